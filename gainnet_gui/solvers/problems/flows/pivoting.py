"""Pivots of the generalized network simplex.

A dart from `i` to `j` enters. Flow is *pulled* to `i` from its root and *pushed* from `j` to the goal. Every node
can send a little towards its root: taking the last of the blocking darts, in the direction of flow, keeps that so.
Pivots that move nothing then block on the pulling side, only raise potentials, and cannot cycle.
"""

from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.compiled import inlined, kernel, leaf, signed, unsigned
from gainnet_gui.network.rounding import NEUTRAL, TINY
from gainnet_gui.solvers.problems.flows.basis import (
    AHEAD,
    AT_CAPACITY,
    AT_ZERO,
    BASIC,
    BEHIND,
    CLOSING,
    UP,
    Basis,
    Variables,
    basic_flow,
    clear_potentials,
    dart_to_parent,
    detach,
    set_potentials,
    show_subtree,
    turn_links,
)
from gainnet_gui.solvers.problems.flows.preorder import PARENT, SIZE, graft, meeting_of
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.events import put, say, stopping, wipe

CHOOSE, LIMIT, SEND, SWAP, EMPTY_PIVOT, GROW = range(6)


class _Side(NamedTuple):
    """The nodes whose basic darts a pivot changes, and what leaves each for its parent per unit entering."""

    nodes: Array
    sent: Array


class _Entering(NamedTuple):
    variable: int
    rising: bool  # from 0; otherwise it falls from its capacity, and i is its head
    i: int
    j: int
    through: float  # what reaches j per unit that leaves i
    own: float  # the change of its own flow per such unit
    worth: float


class _Route(NamedTuple):
    pulled: int  # the length of the pulling side
    cycle_from: int  # where that side turns into a generating cycle
    pushed: int  # the length of the pushing side, up to `meeting`
    meeting: int  # from here the surplus goes on to the goal
    surplus: float
    in_goal_tree: bool  # whether i is, so that the dart closes a cycle
    root: int  # where the pulling side ends


class _Limit(NamedTuple):
    amount: float  # the most that can leave i
    last: int  # the node whose basic dart then blocks, or -1 for the entering one
    pushed: int  # the length of the pushing side, up to the goal
    turns_j: bool  # whether the tree is cut on j's own branch, so that j hangs under i and not i under j
    closes_cycle: bool  # whether it is cut beyond the meeting, which leaves a generating cycle
    opens_cycle: bool  # whether it is cut on the cycle that supplies


@kernel
def pivot_to_optimum(
    variables: Variables, basis: Basis, source: int, sink: int, block: int, value: float, tape: Array
) -> tuple[float, int]:
    """Pivot until no variable improves the goal, or until one would do so without limit.

    Return `value` plus the improvement, or NaN if stopped; and that variable, or -1.
    """
    count = len(basis.potential)
    pulling = _Side(np.empty(count, np.uint32), np.empty(count))
    pushing = _Side(np.empty(count, np.uint32), np.empty(count))
    cursor = 0
    while not stopping(tape):
        variable, cursor = _price(variables, basis.potential, block, cursor)
        if variable < 0:
            return value, -1
        entering = _orient(variables, basis.potential, variable)
        route = _walk(basis, entering, pulling, pushing)
        limit = _limit(basis, entering, variables.capacity[variable], route, pulling, pushing, source, sink)
        if limit.amount == np.inf:
            return value, variable
        recording = tape[t.LEVEL] >= (t.PHASE if limit.amount > 0 else t.DETAIL)
        if limit.amount > 0:
            value += limit.amount * entering.worth
            _move(basis.link, pulling, route.pulled, limit.amount)
            _move(basis.link, pushing, limit.pushed, limit.amount)
        if recording:
            _record_move(variables, basis, entering, route, limit, pulling, pushing, tape)
        left = _swap(variables, basis, entering, route, limit)
        if recording:
            _record_swap(variables, basis, entering, limit, left, sink, value, tape)
    return np.nan, -1


@inlined
def _price(variables: Variables, potential: Array, block: int, cursor: int) -> tuple[int, int]:
    """The best variable of the next block that has one, or -1; and where to go on."""
    _, tail, head, _, gain, _, sign = variables
    best, best_worth, seen = -1, TINY, 0
    while seen < len(tail) and best < 0:
        end = min(cursor + block, len(tail))
        for variable in range(unsigned(cursor), unsigned(end)):
            here = potential[unsigned(tail[variable])]
            worth = sign[variable] * (gain[variable] * potential[unsigned(head[variable])] - here) - NEUTRAL * here
            if worth > best_worth:
                best, best_worth = int(np.int64(variable)), worth
        seen += end - cursor
        cursor = end if end < len(tail) else 0
    return best, cursor


@inlined
def _orient(variables: Variables, potential: Array, variable: int) -> _Entering:
    tail, head = np.int64(variables.tail[variable]), np.int64(variables.head[variable])
    gain = variables.gain[variable]
    rising = variables.sign[variable] == AT_ZERO
    i, j, through, own = (tail, head, gain, 1.0) if rising else (head, tail, 1 / gain, 1 / gain)
    return _Entering(variable, rising, int(i), int(j), through, own, through * potential[j] - potential[i])


@inlined
def _walk(basis: Basis, entering: _Entering, pulling: _Side, pushing: _Side) -> _Route:
    if basis.potential[entering.i] > 0:
        return _walk_to_meeting(basis, entering, pulling, pushing)
    return _walk_to_supply(basis, entering, pulling)


@inlined
def _walk_to_meeting(basis: Basis, entering: _Entering, pulling: _Side, pushing: _Side) -> _Route:
    """Both ends are in the goal's tree. The pulling side ends early at a dart with nothing to give."""
    tree, link, rate, _ = basis
    pulled = pushed = 0
    a, b, pull, push = unsigned(entering.i), unsigned(entering.j), -1.0, entering.through
    while a != b:
        if tree[SIZE, a] <= tree[SIZE, b]:
            pulling.nodes[unsigned(pulled)], pulling.sent[unsigned(pulled)] = a, pull
            pulled += 1
            if link[a, BEHIND] == 0 and pull < 0:  # a pull that has underflowed asks for nothing
                break
            pull, a = pull * rate[a], unsigned(tree[PARENT, a])
        else:
            pushing.nodes[unsigned(pushed)], pushing.sent[unsigned(pushed)] = b, push
            pushed, push, b = pushed + 1, push * rate[b], unsigned(tree[PARENT, b])
    meeting = meeting_of(tree, signed(a), signed(b))
    return _Route(pulled, pulled, pushed, meeting, max(push + pull, 0.0), True, meeting)


@inlined
def _walk_to_supply(basis: Basis, entering: _Entering, pulling: _Side) -> _Route:
    """Outside the goal's tree: walk to a root, or once round a cycle."""
    tree, _, rate, _ = basis
    pulled, node, pull = 0, unsigned(entering.i), -1.0
    while tree[PARENT, node] >= 0:
        pulling.nodes[unsigned(pulled)], pulling.sent[unsigned(pulled)] = node, pull
        pulled, pull, node = pulled + 1, pull * rate[node], unsigned(tree[PARENT, node])
    if tree[CLOSING, node] < 0:
        return _Route(pulled, pulled, 0, entering.j, entering.through, False, signed(node))
    pulling.nodes[pulled], pulling.sent[pulled] = node, pull
    pulled, pull, node, cycle_from = pulled + 1, pull * rate[node], unsigned(tree[CLOSING, node]), 0
    while True:
        while tree[SIZE, pulling.nodes[unsigned(cycle_from)]] < tree[SIZE, node]:
            cycle_from += 1
        if pulling.nodes[unsigned(cycle_from)] == node:
            break
        pulling.nodes[unsigned(pulled)], pulling.sent[unsigned(pulled)] = node, pull
        pulled, pull, node = pulled + 1, pull * rate[node], unsigned(tree[PARENT, node])
    lap = 1.0
    for at in range(pulled - 1, cycle_from - 1, -1):
        lap *= rate[pulling.nodes[unsigned(at)]]
    for at in range(cycle_from, pulled):
        pulling.sent[unsigned(at)] /= -max(lap - 1, NEUTRAL / 10)  # a generating cycle supplies by turning forwards
    return _Route(pulled, cycle_from, 0, entering.j, entering.through, False, signed(node))


@inlined
def _limit(
    basis: Basis,
    entering: _Entering,
    capacity: float,
    route: _Route,
    pulling: _Side,
    pushing: _Side,
    source: int,
    sink: int,
) -> _Limit:
    root = route.root
    amount, at = _pulling_limit(basis.link, pulling, route.pulled, route.cycle_from)
    last, opens_cycle = signed(pulling.nodes[at] if at >= 0 else -1), at >= route.cycle_from
    if amount > 0 and basis.tree[UP, root] < 0 and root != source and root != sink:
        amount, last = 0.0, root  # nothing feeds this root
    pushed, turns_j, closes_cycle = route.pushed, False, False
    if amount > 0:
        if capacity / entering.own <= amount:
            amount, last = capacity / entering.own, -1
        pushed, most, at = _pushing_limit(basis, route.meeting, route.surplus, pushing, route.pushed)
        if most <= amount and at >= 0:
            amount, last, closes_cycle = most, signed(pushing.nodes[at]), route.in_goal_tree and at >= route.pushed
            turns_j, opens_cycle = not closes_cycle, False
    return _Limit(amount, last, pushed, turns_j, closes_cycle, opens_cycle)


@inlined
def _pulling_limit(link: Array, pulling: _Side, pulled: int, cycle_from: int) -> tuple[float, int]:
    """The most that can enter, and the place that blocks, or -1. With `min`, no step waits for the last one's test."""
    amount, blocking = np.inf, -1
    for at in range(unsigned(cycle_from), unsigned(pulled)):
        most = link[pulling.nodes[at], AHEAD] / pulling.sent[at]
        blocking, amount = signed(at) if most <= amount else blocking, min(amount, most)
    for place in range(cycle_from - 1, -1, -1):
        most = link[pulling.nodes[unsigned(place)], BEHIND] / -pulling.sent[unsigned(place)]
        blocking, amount = place if most <= amount else blocking, min(amount, most)
    return amount, blocking


@inlined
def _pushing_limit(basis: Basis, node: int, push: float, pushing: _Side, pushed: int) -> tuple[int, float, int]:
    """Go on from `node` to the goal. Return the side's length, the most that can enter, and the place that blocks."""
    tree, link, rate, _ = basis
    amount, blocking = np.inf, -1
    for at in range(pushed):
        most = link[pushing.nodes[at], AHEAD] / pushing.sent[at]
        blocking, amount = at if most <= amount else blocking, min(amount, most)
    here = unsigned(node)
    while tree[PARENT, here] >= 0 and push > 0:
        most = link[here, AHEAD] / push
        blocking, amount = pushed if most <= amount else blocking, min(amount, most)
        pushing.nodes[unsigned(pushed)], pushing.sent[unsigned(pushed)] = here, push
        pushed, push, here = pushed + 1, push * rate[here], unsigned(tree[PARENT, here])
    return pushed, amount, blocking


@inlined
def _move(link: Array, side: _Side, length: int, amount: float) -> None:
    for at in range(length):
        node, sent = side.nodes[at], amount * side.sent[at]
        link[node, AHEAD], link[node, BEHIND] = max(link[node, AHEAD] - sent, 0.0), max(link[node, BEHIND] + sent, 0.0)


@inlined
def _flow_and_room(entering: _Entering, capacity: float, amount: float) -> tuple[float, float]:
    moved, rest = min(amount * entering.own, capacity), max(capacity - amount * entering.own, 0.0)
    return (moved, rest) if entering.rising else (rest, moved)


@inlined
def _swap(variables: Variables, basis: Basis, entering: _Entering, route: _Route, limit: _Limit) -> int:
    """Put the entering variable in the place of the one that blocks. Return that one, or -1 if a root gave way."""
    _, _, _, capacity, gain, flow, sign = variables
    tree, link, rate, potential = basis
    variable, last = entering.variable, limit.last
    if last < 0:
        sign[variable], flow[variable] = (AT_CAPACITY, capacity[variable]) if entering.rising else (AT_ZERO, 0.0)
        return variable
    left = tree[UP, last] >> 1
    if left >= 0:
        full = (link[last, AHEAD] < link[last, BEHIND]) != (tree[UP, last] & 1)  # whichever bound has no room
        sign[left], flow[left] = (AT_CAPACITY, capacity[left]) if full else (AT_ZERO, 0.0)
    sign[variable] = BASIC
    top, under = (entering.j, entering.i) if limit.turns_j else (entering.i, entering.j)
    its_flow, room = _flow_and_room(entering, capacity[variable], limit.amount)
    meeting = route.meeting if route.in_goal_tree and not limit.closes_cycle else -1
    detach(tree, last, limit.opens_cycle, meeting)
    turn_links(basis, gain, top, 2 * variable + (entering.rising != (top == entering.i)), its_flow, room)
    if limit.closes_cycle:
        tree[CLOSING, top] = under
    else:
        graft(tree, top, under, meeting)
    if potential[under] > 0 and not limit.closes_cycle:
        set_potentials(tree, rate, potential, top)
    else:
        clear_potentials(tree, potential, top)
    return left


@leaf()
def _record_move(
    variables: Variables,
    basis: Basis,
    entering: _Entering,
    route: _Route,
    limit: _Limit,
    pulling: _Side,
    pushing: _Side,
    tape: Array,
) -> None:
    """The route, each dart's change and its new flow, while the tree still holds them."""
    wipe(tape, t.CYCLE)
    wipe(tape, t.ROUTE)
    wipe(tape, t.CHANGE)
    if limit.amount == 0:
        return
    dart, tree, variable, cycle_from = variables.dart, basis.tree, entering.variable, route.cycle_from
    for at in range(cycle_from, route.pulled):
        put(tape, t.CYCLE, at - cycle_from, dart_to_parent(tree, dart, pulling.nodes[at]))
    for at in range(cycle_from):
        put(tape, t.ROUTE, at, dart_to_parent(tree, dart, pulling.nodes[cycle_from - 1 - at]) ^ 1)
    put(tape, t.ROUTE, cycle_from, dart[variable] ^ (not entering.rising))
    for at in range(limit.pushed):
        put(tape, t.ROUTE, cycle_from + 1 + at, dart_to_parent(tree, dart, pushing.nodes[at]))
    for side, length in ((pulling, route.pulled), (pushing, limit.pushed)):
        for at in range(length):
            node = side.nodes[at]
            put(
                tape,
                t.CHANGE,
                dart[tree[UP, node] >> 1],
                side.sent[at] * (-basis.rate[node] if tree[UP, node] & 1 else 1),
            )
    put(tape, t.CHANGE, dart[variable], entering.own if entering.rising else -entering.own)
    blocking = dart[variable if limit.last < 0 else tree[UP, limit.last] >> 1]
    put(tape, t.PIVOT, t.ENTERING, dart[variable])
    put(tape, t.PIVOT, t.BLOCKING, blocking)
    put(tape, t.PIVOT, t.AMOUNT, limit.amount)
    if tape[t.LEVEL] >= t.DETAIL:
        say(tape, CHOOSE, dart[variable], -1, 0.0, 0.0, 0.0)
        say(tape, LIMIT, -1, blocking, 0.0, 0.0, 0.0)
    for nodes in (pulling.nodes[: route.pulled], pushing.nodes[: limit.pushed]):
        for node in nodes:
            put(tape, t.FLOW, dart[tree[UP, node] >> 1], basic_flow(basis, signed(node)))
    put(tape, t.FLOW, dart[variable], _flow_and_room(entering, variables.capacity[variable], limit.amount)[0])


@leaf()
def _record_swap(
    variables: Variables,
    basis: Basis,
    entering: _Entering,
    limit: _Limit,
    left: int,
    sink: int,
    value: float,
    tape: Array,
) -> None:
    dart, amount = variables.dart, limit.amount
    if amount > 0:
        put(tape, t.FLOW, dart[left], variables.flow[left])
        if basis.potential[sink] > 0:
            put(tape, t.SCALAR, t.VALUE, value)
        say(tape, SEND, -1, dart[left], 0.0, amount * entering.worth, 0.0)
    if tape[t.LEVEL] >= t.DETAIL and limit.last >= 0:
        show_subtree(dart, basis.tree, basis.potential, entering.j if limit.turns_j else entering.i, tape)
        kind = GROW if left < 0 else EMPTY_PIVOT if amount == 0 else SWAP
        say(tape, kind, dart[entering.variable], dart[max(left, 0)], 0.0, 0.0, 0.0)
