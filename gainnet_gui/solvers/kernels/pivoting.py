"""Pivots of the generalized network simplex.

Each node has one basic dart, to its parent, so parents lead to the source, the sink, a generating cycle, or a node
with no supply at all. Only the tree of the *goal* (the sink, or the source while the draw is lessened) has
potentials above 0. Every node can send a little towards its root: taking the last of the blocking arcs, in the
direction of flow, keeps that so, and then pivots that move nothing only raise potentials and cannot cycle.
"""

from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.compiled import kernel, leaf
from gainnet_gui.network.numbers import NEUTRAL
from gainnet_gui.solvers import tape as t
from gainnet_gui.solvers.kernels.recording import put, say, stopping, wipe

PUSH, FLIP, EMPTY_PIVOT, GROW = range(4)
PARENT, UP, DEPTH, CHILD, NEXT, PREVIOUS, STAMP = range(7)  # a node's cells; UP is 2 * variable + (1 if it points down)
AT_ZERO, BASIC, AT_CAPACITY = 1, 0, -1
TINY = 1e-280  # potentials never fall to 0 by underflow


class Variables(NamedTuple):
    """The darts that pivots may use."""

    dart: Array
    tail: Array
    head: Array
    capacity: Array
    gain: Array
    flow: Array
    sign: Array  # AT_ZERO, BASIC or AT_CAPACITY


class Basis(NamedTuple):
    tree: Array  # node, cell
    rate: Array  # the gain from a node to its parent
    potential: Array


def empty_basis(node_count: int) -> Basis:
    tree = np.full((node_count, 8), -1, np.int32)
    tree[:, DEPTH] = 0
    return Basis(tree, np.ones(node_count), np.zeros(node_count))


@kernel
def pivot_to_optimum(variables: Variables, basis: Basis, source: int, sink: int, value: float, tape: Array) -> float:
    """Pivot until no variable improves the goal. Return `value` plus the improvement, or NaN if stopped."""
    dart, tail, head, capacity, gain, flow, sign = variables
    tree, rate, potential = basis
    count, size = len(potential), len(dart)
    # The nodes whose basic darts change, and by how much per unit entering. Those on the pulling side come first.
    nodes, change = np.empty(2 * count, np.int32), np.empty(2 * count)
    for node in range(count):
        tree[node, STAMP] = -1
    block, cursor, stamp = max(10, int(np.sqrt(size)) // 2), 0, 0
    while True:
        if stopping(tape):
            return np.nan
        entering, cursor = _price(tail, head, gain, sign, potential, block, cursor)
        if entering < 0:
            return value
        stamp += 1
        if sign[entering] == AT_ZERO:
            i, j, through, own = tail[entering], head[entering], gain[entering], 1.0
        else:
            i, j, through, own = head[entering], tail[entering], 1 / gain[entering], -1 / gain[entering]
        worth = through * potential[j] - potential[i]

        # Per unit entering, `pull` leaves a node on i's side for its parent, and `push` one on j's side.
        pulled, pushed = 0, count
        a, b, pull, push = np.int64(i), np.int64(j), -1.0, through
        cycle_from, dry = -1, False
        if potential[i] > 0:
            while a != b:
                if tree[a, DEPTH] >= tree[b, DEPTH]:
                    nodes[pulled], change[pulled] = a, pull
                    pulled, pull, a = pulled + 1, pull * rate[a], tree[a, PARENT]
                else:
                    nodes[pushed], change[pushed] = b, push
                    pushed, push, b = pushed + 1, push * rate[b], tree[b, PARENT]
            push = max(push + pull, 0.0)
        else:
            while tree[a, PARENT] >= 0 and tree[a, STAMP] != stamp:
                tree[a, STAMP] = stamp
                nodes[pulled], change[pulled] = a, pull
                pulled, pull, a = pulled + 1, pull * rate[a], tree[a, PARENT]
            if tree[a, PARENT] >= 0:
                cycle_from, lap = pulled, 1.0
                while cycle_from == pulled or nodes[cycle_from] != a:
                    cycle_from -= 1
                    lap *= rate[nodes[cycle_from]]
                for at in range(cycle_from, pulled):
                    change[at] /= -max(lap - 1, NEUTRAL / 10)  # a generating cycle supplies by turning forwards
            else:
                dry = a != source and a != sink
        shared_from = pushed if potential[i] > 0 else 2 * count  # where the two sides run together
        while tree[b, PARENT] >= 0 and not dry:
            nodes[pushed], change[pushed] = b, push
            pushed, push, b = pushed + 1, push * rate[b], tree[b, PARENT]

        # The ratio test runs in the direction of flow: round the cycle, down to i, the entering dart, up from j.
        amount, leaving = np.inf, -1
        if dry:
            amount, leaving = 0.0, pulled
        tree_end = pulled if cycle_from < 0 else cycle_from
        for order in range(pulled + 1 + pushed - count):
            if order == pulled:
                at, room = -1, capacity[entering] / abs(own)
            else:
                if order > pulled:
                    at = count + order - pulled - 1
                else:
                    at = tree_end + order if order < pulled - tree_end else pulled - 1 - order
                up = tree[nodes[at], UP]
                if up & 1:
                    change[at] *= -rate[nodes[at]]
                if change[at] == 0:
                    continue
                room = (capacity[up >> 1] - flow[up >> 1] if change[at] > 0 else flow[up >> 1]) / abs(change[at])
            if room <= amount and not (dry and at >= count):
                amount, leaving = room, at
        if amount == np.inf:
            sign[entering] = BASIC  # neutral but for rounding, since no flow here is unlimited
            continue

        recording = tape[t.LEVEL] >= (t.PHASE if amount > 0 else t.DETAIL)
        if recording:
            _show_route(variables, tree, nodes, pulled, cycle_from, count, pushed, entering, tape)
        if amount > 0:
            value += amount * worth
            flow[entering] = min(max(flow[entering] + amount * own, 0.0), capacity[entering])
            for order in range(pulled + pushed - count):
                at = order if order < pulled else count + order - pulled
                variable = tree[nodes[at], UP] >> 1
                flow[variable] = min(max(flow[variable] + amount * change[at], 0.0), capacity[variable])
        left = entering
        if leaving < 0:
            sign[entering] = -sign[entering]
        elif dry and leaving == pulled:
            left = -1
        else:
            left = tree[nodes[leaving], UP] >> 1
            sign[left] = AT_CAPACITY if change[leaving] > 0 else AT_ZERO
        if left >= 0:
            flow[left] = 0.0 if sign[left] == AT_ZERO else capacity[left]
        if recording and amount > 0:
            put(tape, t.FLOW, dart[entering], flow[entering])
            for order in range(pulled + pushed - count):
                variable = tree[nodes[order if order < pulled else count + order - pulled], UP] >> 1
                put(tape, t.FLOW, dart[variable], flow[variable])
            if potential[sink] > 0:
                put(tape, t.SCALAR, t.VALUE, value)

        if leaving >= 0:
            last = a if left < 0 else nodes[leaving]
            top, under = (j, i) if count <= leaving < shared_from else (i, j)
            up = 2 * entering + (top != tail[entering] or (i == j and sign[entering] == AT_CAPACITY))
            sign[entering] = BASIC
            _hang(tree, rate, gain, top, under, up, int(last))
            refresh(tree, rate, potential, top, leaving < shared_from and potential[under] > 0)
            if tape[t.LEVEL] >= t.DETAIL:
                show_subtree(dart, tree, potential, top, tape)
        if recording:
            kind = GROW if left < 0 else EMPTY_PIVOT if amount == 0 else FLIP if leaving < 0 else PUSH
            say(tape, kind, dart[entering], dart[max(left, 0)], amount * abs(own), amount * worth, potential[i])


@leaf()
def _price(
    tail: Array, head: Array, gain: Array, sign: Array, potential: Array, block: int, cursor: int
) -> tuple[int, int]:
    """The best variable of the next block that has one, or -1; and where to go on."""
    best, best_worth, seen = -1, TINY, 0
    while seen < len(tail) and best < 0:
        end = min(cursor + block, len(tail))
        for variable in range(cursor, end):
            here = potential[tail[variable]]
            worth = sign[variable] * (gain[variable] * potential[head[variable]] - here)
            if worth > best_worth and worth > NEUTRAL * here:
                best, best_worth = variable, worth
        seen += end - cursor
        cursor = end if end < len(tail) else 0
    return best, cursor


@leaf("void(i4[:, ::1], i8, i8)")
def attach(tree: Array, node: int, parent: int) -> None:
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


@leaf("void(i4[:, ::1], f8[::1], f8[::1], i8, i8, i8, i8)")
def _hang(tree: Array, rate: Array, gain: Array, node: int, parent: int, up: int, last: int) -> None:
    """Hang `node` under `parent`, turning round the way from it up to `last`, whose basic dart is dropped."""
    while True:
        old_parent, old_up = tree[node, PARENT], tree[node, UP]
        attach(tree, node, parent)
        tree[node, UP], rate[node] = up, 1 / gain[up >> 1] if up & 1 else gain[up >> 1]
        if node == last:
            return
        node, parent, up = old_parent, node, old_up ^ 1


@leaf("i8(i4[:, ::1], i8, i8)")
def _after(tree: Array, node: int, top: int) -> int:
    """The next node below `top` in depth-first order, or -1. On a cycle, `top` is below itself and is passed over."""
    following = tree[node, CHILD]
    while True:
        if following == top:
            following = tree[top, NEXT]
        if following >= 0 or node == top:
            return following
        node, following = tree[node, PARENT], tree[node, NEXT]


@leaf("void(i4[:, ::1], f8[::1], f8[::1], i8, b1)")
def refresh(tree: Array, rate: Array, potential: Array, top: int, priced: bool) -> None:
    """Set the potentials of `top` and of all below it: from their parents' if `priced`, else to 0."""
    node = top
    while node >= 0:
        parent = tree[node, PARENT]
        if not priced:
            potential[node] = 0.0
        elif parent >= 0:
            potential[node] = max(rate[node] * potential[parent], TINY * 1e-10)
            tree[node, DEPTH] = tree[parent, DEPTH] + 1
        node = _after(tree, node, top)


@leaf("void(i4[::1], i4[:, ::1], f8[::1], i8, f8[::1])")
def show_subtree(dart: Array, tree: Array, potential: Array, top: int, tape: Array) -> None:
    node = top
    while node >= 0:
        up = tree[node, UP]
        put(tape, t.LABEL, node, potential[node])
        put(tape, t.PRED, node, dart[up >> 1] ^ (up & 1) if up >= 0 else -1)
        node = _after(tree, node, top)


@leaf()
def _show_route(
    variables: Variables,
    tree: Array,
    nodes: Array,
    pulled: int,
    cycle_from: int,
    first_pushed: int,
    pushed: int,
    entering: int,
    tape: Array,
) -> None:
    dart = variables.dart
    tree_end = pulled if cycle_from < 0 else cycle_from
    wipe(tape, t.CYCLE)
    for at in range(tree_end, pulled):
        up = tree[nodes[at], UP]
        put(tape, t.CYCLE, at - tree_end, dart[up >> 1] ^ (up & 1))
    wipe(tape, t.ROUTE)
    for at in range(tree_end):
        up = tree[nodes[tree_end - 1 - at], UP]
        put(tape, t.ROUTE, at, dart[up >> 1] ^ (up & 1) ^ 1)
    put(tape, t.ROUTE, tree_end, dart[entering] ^ (variables.sign[entering] == AT_CAPACITY))
    for at in range(first_pushed, pushed):
        up = tree[nodes[at], UP]
        put(tape, t.ROUTE, tree_end + 1 + at - first_pushed, dart[up >> 1] ^ (up & 1))


@kernel
def recompute_flows(variables: Variables, basis: Basis) -> None:
    """Derive the basic flows from the others, leaves first, which clears what rounding has gathered."""
    _, tail, head, capacity, gain, flow, _ = variables
    tree = basis.tree
    count = len(tree)
    children, order, last = np.zeros(count, np.int32), np.empty(count, np.int32), 0
    for node in range(count):
        if tree[node, PARENT] >= 0:
            children[tree[node, PARENT]] += 1
    for leaf_node in range(count):
        node = leaf_node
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
        if abs(excess[node]) > 1e-14 * through[node]:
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
