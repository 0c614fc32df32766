"""The basis of the generalized network simplex.

Each node has one basic dart, to its parent, so parents lead to the source, the sink, a generating cycle, or a node
with no supply at all. Only the tree of the *goal* (the sink, or the source while the draw is lessened) has
potentials above 0. A basic dart's flow is kept with its node, as the room to send towards the parent and from it.
"""

from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.compiled import inlined, kernel, leaf, signed, unsigned
from gainnet_gui.network.rounding import DUST, NEUTRAL, TINY
from gainnet_gui.solvers.problems.flows.preorder import (
    LAST,
    NEXT,
    PARENT,
    PREVIOUS,
    ROWS,
    SIZE,
    cut,
    graft,
    lone_nodes,
    make_root,
    recount,
    splice,
)
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.events import put

# More rows of the tree. UP is twice a node's basic variable, plus 1 if that points down from the parent. A cycle is
# threaded as a tree, whose root has its parent in CLOSING instead.
UP, CLOSING = range(ROWS, ROWS + 2)
# How much more can leave for the parent; how much more can come from it; and the gain from it.
AHEAD, BEHIND, _BACK = range(3)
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
    tree: Array  # cell, node
    link: Array  # node, cell
    rate: Array  # the gain to the parent
    potential: Array


def empty_basis(node_count: int) -> Basis:
    return Basis(lone_nodes(node_count, CLOSING + 1), np.zeros((node_count, 3)), *np.zeros((2, node_count)))


@inlined
def parent_of(tree: Array, node: int) -> int:
    return signed(max(tree[PARENT, node], tree[CLOSING, node]))


@inlined
def basic_flow(basis: Basis, node: int) -> float:
    tree, link, rate, _ = basis
    return float(link[node, AHEAD] * rate[node] if tree[UP, node] & 1 else link[node, BEHIND])


@leaf("i8(i4[:, ::1], i4[::1], i8)")
def dart_to_parent(tree: Array, dart: Array, node: int) -> int:
    up = tree[UP, node]
    return int(dart[up >> 1] ^ (up & 1)) if up >= 0 else -1


@inlined
def detach(tree: Array, node: int, on_cycle: bool, meeting: int) -> None:
    """Make a node the root of all that is below it, which on a cycle is all that hangs from that."""
    if tree[PARENT, node] < 0:
        tree[CLOSING, node] = -1
        return
    top = cut(tree, node, meeting)
    if on_cycle:
        graft(tree, top, signed(tree[CLOSING, top]), -1)
        tree[CLOSING, top] = -1


@inlined
def turn_links(basis: Basis, gain: Array, node: int, up: int, flow: float, room: float) -> None:
    """Give a node a new basic dart, and make it the root of its tree. The old root's dart is dropped."""
    tree, link, rate, _ = basis
    ahead, behind = (flow * gain[up >> 1], room * gain[up >> 1]) if up & 1 else (room, flow)
    forth, back = (1 / gain[up >> 1], gain[up >> 1]) if up & 1 else (gain[up >> 1], 1 / gain[up >> 1])
    joint = unsigned(node)
    while True:
        old_up, old_rate, old_back = signed(tree[UP, joint]), rate[joint], link[joint, _BACK]
        turned = link[joint, BEHIND] * old_rate, link[joint, AHEAD] * old_rate
        tree[UP, joint], rate[joint], link[joint, _BACK] = up, forth, back
        link[joint, AHEAD], link[joint, BEHIND] = ahead, behind
        if tree[PARENT, joint] < 0:
            break
        joint, up, forth, back, (ahead, behind) = unsigned(tree[PARENT, joint]), old_up ^ 1, old_back, old_rate, turned
    make_root(tree, node, signed(joint))


@leaf("void(i4[:, ::1], f8[::1], f8[::1], i8)")
def set_potentials(tree: Array, rate: Array, potential: Array, top: int) -> None:
    """Of `top`, unless it is a root, and of all below it, from their parents'."""
    parent, following, is_root = tree[PARENT], tree[NEXT], tree[PARENT, top] < 0
    node = unsigned(following[top] if is_root else top)
    for _ in range(tree[SIZE, top] - is_root):
        potential[node] = max(rate[node] * potential[unsigned(parent[node])], _FLOOR)
        node = unsigned(following[node])


@leaf("void(i4[:, ::1], f8[::1], i8)")
def clear_potentials(tree: Array, potential: Array, top: int) -> None:
    """From both ends of the run at once, so that neither waits for memory alone."""
    following, preceding, first, last = tree[NEXT], tree[PREVIOUS], unsigned(top), unsigned(tree[LAST, top])
    for _ in range((tree[SIZE, top] + 1) // 2):
        potential[first] = potential[last] = 0.0
        first, last = unsigned(following[first]), unsigned(preceding[last])


@kernel
def grow_tree(variables: Variables, basis: Basis, goal: int, source: int) -> None:
    """Hang each node that is alone from the goal's tree, breadth first, by its best empty dart.

    Pivots would do it too, but in a long network each would first price nearly every dart.
    """
    _, tail, head, capacity, gain, _, sign = variables
    tree, _, _, potential = basis
    first, following = np.full(len(potential), -1, np.int32), np.empty(len(tail), np.int32)
    for variable in range(len(tail)):
        following[variable], first[head[variable]] = first[head[variable]], variable
    queue, best, count = np.empty(len(potential) + 1, np.int32), np.full(len(potential), -1), 0
    for node in range(len(potential)):
        queue[count] = node
        count += potential[node] > 0
    done = 0
    while done < count:
        node, done = queue[done], done + 1
        if best[node] >= 0:
            sign[best[node]] = BASIC
            turn_links(basis, gain, signed(node), 2 * best[node], 0.0, capacity[best[node]])
            splice(tree, node, head[best[node]])
        variable = first[node]
        while variable >= 0:
            other, worth = tail[variable], max(gain[variable] * potential[node], _FLOOR)
            alone = tree[UP, other] < 0 and tree[NEXT, other] == other and other != source and other != node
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
    recount(tree, goal)


@leaf("void(i4[::1], i4[:, ::1], f8[::1], i8, f8[::1])")
def show_subtree(dart: Array, tree: Array, potential: Array, node: int, tape: Array) -> None:
    for _ in range(tree[SIZE, node]):
        put(tape, t.LABEL, node, potential[node])
        put(tape, t.PRED, node, dart_to_parent(tree, dart, node))
        node = signed(tree[NEXT, node])


@kernel
def derive_basic_flows(variables: Variables, basis: Basis) -> None:
    """Derive the basic flows from the others, leaves first, which clears what rounding has gathered.

    A cycle keeps the flows that it has: solving for them would magnify rounding by 1 / (its gain - 1).
    """
    _, tail, head, capacity, gain, flow, _ = variables
    tree = basis.tree
    count = len(basis.potential)
    children, order, last = np.zeros(count, np.int32), np.empty(count, np.int32), 0
    for node in range(count):
        if tree[UP, node] >= 0:
            children[parent_of(tree, node)] += 1
            flow[tree[UP, node] >> 1] = min(basic_flow(basis, node), capacity[tree[UP, node] >> 1])
    for start in range(count):
        node = start
        while children[node] == 0 and tree[UP, node] >= 0:
            children[node], order[last] = -1, node
            last += 1
            flow[tree[UP, node] >> 1] = 0.0
            node = parent_of(tree, node)
            children[node] -= 1
    excess, through = np.zeros(count), np.zeros(count)
    for variable in range(len(flow)):
        if flow[variable] > 0:
            _book(excess, through, tail[variable], head[variable], flow[variable], gain[variable])
    for node in order[:last]:
        if abs(excess[node]) > DUST / 10 * through[node]:
            variable = tree[UP, node] >> 1
            wanted = -excess[node] / gain[variable] if tree[UP, node] & 1 else excess[node]
            flow[variable] = min(max(wanted, 0.0), capacity[variable])
            _book(excess, through, tail[variable], head[variable], flow[variable], gain[variable])


@leaf("void(f8[::1], f8[::1], i8, i8, f8, f8)")
def _book(excess: Array, through: Array, tail: int, head: int, flow: float, gain: float) -> None:
    excess[tail] -= flow
    excess[head] += flow * gain
    through[tail] += flow
    through[head] += flow * gain
