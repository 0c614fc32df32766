"""The basis of the generalized network simplex.

Each node has one basic dart, to its parent, so parents lead to the source, the sink, a generating cycle, or a node
with no supply at all. Only the tree of the *goal* (the sink, or the source while the draw is lessened) has
potentials above 0. A basic dart's flow is kept with its node, as the room to send towards the parent and from it.
"""

from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.compiled import kernel, leaf, unsigned
from gainnet_gui.network.rounding import DUST, NEUTRAL, TINY
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.events import put

# A node's cells. UP is twice its basic variable, plus 1 if that points down from the parent.
PARENT, UP, DEPTH, CHILD, NEXT, PREVIOUS, STAMP = range(7)
RATE, AHEAD, BEHIND = range(3)  # the gain to the parent; how much more can leave for it; how much more can come from it
AT_ZERO, BASIC, AT_CAPACITY = 1, 0, -1
_FLOOR = TINY * NEUTRAL  # of a potential: too low to make any arc worth entering


class Variables(NamedTuple):
    """The darts that pivots may use."""

    dart: Array
    tail: Array
    head: Array
    capacity: Array
    gain: Array
    flow: Array  # out of date while basic
    sign: Array  # AT_ZERO, BASIC or AT_CAPACITY


class Basis(NamedTuple):
    tree: Array  # node, cell
    link: Array  # node, cell
    potential: Array


def empty_basis(node_count: int) -> Basis:
    tree = np.full((node_count, 8), -1, np.int32)
    tree[:, DEPTH] = 0
    return Basis(tree, np.zeros((node_count, 4)), np.zeros(node_count))


@leaf("f8(i4[:, ::1], f8[:, ::1], i8)")
def basic_flow(tree: Array, link: Array, node: int) -> float:
    return float(link[node, AHEAD] * link[node, RATE] if tree[node, UP] & 1 else link[node, BEHIND])


@leaf("i8(i4[:, ::1], i4[::1], i8)")
def dart_to_parent(tree: Array, dart: Array, node: int) -> int:
    up = tree[node, UP]
    return int(dart[up >> 1] ^ (up & 1)) if up >= 0 else -1


@leaf("void(i4[:, ::1], i8, i8)")
def _attach(tree: Array, node: int, parent: int) -> None:
    if tree[node, PARENT] >= 0:
        before, after = tree[node, PREVIOUS], tree[node, NEXT]
        if before >= 0:
            tree[before, NEXT] = after
        else:
            tree[tree[node, PARENT], CHILD] = after
        if after >= 0:
            tree[after, PREVIOUS] = before
    first = tree[parent, CHILD]
    tree[node, PARENT], tree[node, NEXT], tree[node, PREVIOUS], tree[parent, CHILD] = parent, first, -1, node
    if first >= 0:
        tree[first, PREVIOUS] = node


@leaf("void(i4[:, ::1], f8[:, ::1], f8[::1], i8, i8, i8, f8, f8, i8)")
def hang(
    tree: Array, link: Array, gain: Array, node: int, parent: int, up: int, flow: float, room: float, last: int
) -> None:
    """Hang `node` under `parent`, turning round the way from it up to `last`, whose basic dart is dropped."""
    ahead, behind = (flow * gain[up >> 1], room * gain[up >> 1]) if up & 1 else (room, flow)
    while True:
        old_parent, old_up, old_rate = tree[node, PARENT], tree[node, UP], link[node, RATE]
        turned = link[node, BEHIND] * old_rate, link[node, AHEAD] * old_rate
        _attach(tree, node, parent)
        tree[node, UP], link[node, RATE] = up, 1 / gain[up >> 1] if up & 1 else gain[up >> 1]
        link[node, AHEAD], link[node, BEHIND] = ahead, behind
        if node == last:
            return
        node, parent, up, (ahead, behind) = old_parent, node, old_up ^ 1, turned


@leaf("i8(i4[:, ::1], f8[:, ::1], f8[::1], i8, b1, i4[::1])")
def refresh(tree: Array, link: Array, potential: Array, top: int, priced: bool, below: Array) -> int:
    """Set the potentials of `top` and of all below it: from their parents' if `priced`, else to 0.

    Return how many those are, having listed them in `below`, which needs a spare cell. On a cycle, `top` is below
    itself and is listed once.
    """
    if not priced:
        potential[top] = 0.0
    elif tree[top, PARENT] >= 0:
        potential[top] = max(link[top, RATE] * potential[tree[top, PARENT]], _FLOOR)
        tree[top, DEPTH] = tree[tree[top, PARENT], DEPTH] + 1
    # Each node lists its first child and its next sibling, there or not, so no branch depends on the tree's shape.
    first = tree[top, CHILD]
    below[0], below[1] = top, tree[top, NEXT] if first == top else first
    done, count, floor = 1, 1 + (below[1] >= 0), _FLOOR if priced else 0.0
    while done < count:
        node = unsigned(below[unsigned(done)])
        parent, child, sibling = unsigned(tree[node, PARENT]), tree[node, CHILD], tree[node, NEXT]
        potential[node], tree[node, DEPTH] = max(link[node, RATE] * potential[parent], floor), tree[parent, DEPTH] + 1
        if child == top or sibling == top:
            child, sibling = (tree[top, NEXT], sibling) if child == top else (child, tree[top, NEXT])
        below[unsigned(count)] = sibling
        count += sibling >= 0
        below[unsigned(count)] = child
        done, count = done + 1, count + (child >= 0)
    return count


@kernel
def grow_tree(variables: Variables, basis: Basis, source: int) -> None:
    """Hang each node that is alone from the goal's tree, breadth first, by its best empty dart.

    Pivots would do it too, but in a long network each would first price nearly every dart.
    """
    _, tail, head, capacity, gain, _, sign = variables
    tree, link, potential = basis
    first, following = np.full(len(tree), -1, np.int32), np.empty(len(tail), np.int32)
    for variable in range(len(tail)):
        following[variable], first[head[variable]] = first[head[variable]], variable
    queue, best, count = np.empty(len(tree) + 1, np.int32), np.full(len(tree), -1), 0
    for node in range(len(tree)):
        queue[count] = node
        count += potential[node] > 0
    done = 0
    while done < count:
        node, done = queue[done], done + 1
        if best[node] >= 0:
            sign[best[node]], tree[node, DEPTH] = BASIC, tree[head[best[node]], DEPTH] + 1
            hang(tree, link, gain, node, head[best[node]], 2 * best[node], 0.0, capacity[best[node]], node)
        variable = first[node]
        while variable >= 0:
            other, worth = tail[variable], max(gain[variable] * potential[node], _FLOOR)
            alone = tree[other, PARENT] < 0 and tree[other, CHILD] < 0 and other != source and other != node
            if (
                alone
                and sign[variable] == AT_ZERO
                and worth > potential[other]
                and (best[other] >= 0 or not potential[other])
            ):
                queue[count] = other
                count += best[other] < 0
                potential[other], best[other] = worth, variable
            variable = following[variable]


@leaf("void(i4[::1], i4[:, ::1], f8[::1], i4[::1], f8[::1])")
def show_nodes(dart: Array, tree: Array, potential: Array, nodes: Array, tape: Array) -> None:
    for node in nodes:
        put(tape, t.LABEL, node, potential[node])
        put(tape, t.PRED, node, dart_to_parent(tree, dart, node))


@kernel
def derive_basic_flows(variables: Variables, basis: Basis) -> None:
    """Derive the basic flows from the others, leaves first, which clears what rounding has gathered.

    A cycle keeps the flows that it has: solving for them would magnify rounding by 1 / (its gain - 1).
    """
    _, tail, head, capacity, gain, flow, _ = variables
    tree = basis.tree
    count = len(tree)
    children, order, last = np.zeros(count, np.int32), np.empty(count, np.int32), 0
    for node in range(count):
        if tree[node, PARENT] >= 0:
            children[tree[node, PARENT]] += 1
            flow[tree[node, UP] >> 1] = min(basic_flow(tree, basis.link, node), capacity[tree[node, UP] >> 1])
    for start in range(count):
        node = start
        while children[node] == 0 and tree[node, PARENT] >= 0:
            children[node], order[last] = -1, node
            last += 1
            flow[tree[node, UP] >> 1] = 0.0
            node = tree[node, PARENT]
            children[node] -= 1
    excess, through = np.zeros(count), np.zeros(count)
    for variable in range(len(flow)):
        if flow[variable] > 0:
            _book(excess, through, tail[variable], head[variable], flow[variable], gain[variable])
    for node in order[:last]:
        if abs(excess[node]) > DUST / 10 * through[node]:
            variable = tree[node, UP] >> 1
            wanted = -excess[node] / gain[variable] if tree[node, UP] & 1 else excess[node]
            flow[variable] = min(max(wanted, 0.0), capacity[variable])
            _book(excess, through, tail[variable], head[variable], flow[variable], gain[variable])


@leaf("void(f8[::1], f8[::1], i8, i8, f8, f8)")
def _book(excess: Array, through: Array, tail: int, head: int, flow: float, gain: float) -> None:
    excess[tail] -= flow
    excess[head] += flow * gain
    through[tail] += flow
    through[head] += flow * gain
