"""Pivots of the generalized network simplex.

A dart from `i` to `j` enters. Flow is *pulled* to `i` from its root and *pushed* from `j` to the goal. Every node
can send a little towards its root: taking the last of the blocking darts, in the direction of flow, keeps that so.
Pivots that move nothing then block on the pulling side, only raise potentials, and cannot cycle.
"""

from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.compiled import kernel, leaf
from gainnet_gui.network.rounding import NEUTRAL, TINY
from gainnet_gui.solvers.problems.flows.basis import (
    AHEAD,
    AT_CAPACITY,
    AT_ZERO,
    BASIC,
    BEHIND,
    DEPTH,
    PARENT,
    RATE,
    STAMP,
    UP,
    Basis,
    Variables,
    basic_flow,
    dart_to_parent,
    hang,
    refresh,
    show_nodes,
)
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.events import put, say, stopping, wipe

PUSH, FLIP, EMPTY_PIVOT, GROW = range(4)


class _Side(NamedTuple):
    """The nodes whose basic darts a pivot changes, and what leaves each for its parent per unit entering."""

    nodes: Array
    sent: Array


@kernel
def pivot_to_optimum(
    variables: Variables, basis: Basis, source: int, sink: int, block: int, value: float, tape: Array
) -> float:
    """Pivot until no variable improves the goal. Return `value` plus the improvement, or NaN if stopped."""
    dart, tail, head, capacity, gain, flow, sign = variables
    tree, link, potential = basis
    count = len(potential)
    pulling, pushing = (
        _Side(np.empty(count, np.int32), np.empty(count)),
        _Side(np.empty(count, np.int32), np.empty(count)),
    )
    below = np.empty(count, np.int32)
    for node in range(count):
        tree[node, STAMP] = -1
    cursor = stamp = 0
    while not stopping(tape):
        entering, cursor = _price(tail, head, gain, sign, potential, block, cursor)
        if entering < 0:
            return value
        stamp += 1
        rising = sign[entering] == AT_ZERO
        i, j = (tail[entering], head[entering]) if rising else (head[entering], tail[entering])
        through = gain[entering] if rising else 1 / gain[entering]
        own = 1.0 if rising else through  # the dart's change of flow per unit that leaves i
        worth = through * potential[j] - potential[i]

        if potential[i] > 0:
            pulled, pushed, meeting, surplus = _walk_to_meeting(tree, link, i, j, through, pulling, pushing)
            cycle_from, shared_from = pulled, pushed
        else:
            pulled, cycle_from = _walk_to_supply(tree, link, i, stamp, pulling)
            pushed, meeting, surplus, shared_from = 0, j, through, count
        root = tree[pulling.nodes[pulled - 1], PARENT] if pulled else i
        amount, last = _pulling_limit(link, pulling, pulled, cycle_from)
        if amount > 0 and tree[root, PARENT] < 0 and root != source and root != sink:
            amount, last = 0.0, root  # nothing feeds this root
        top, under, closes_cycle = i, j, False
        if amount > 0:
            if capacity[entering] / own <= amount:
                amount, last = capacity[entering] / own, -1
            pushed, most, at = _pushing_limit(tree, link, meeting, surplus, pushing, pushed)
            if most <= amount and at >= 0:
                amount, last, closes_cycle = most, pushing.nodes[at], at >= shared_from
                top, under = (i, j) if closes_cycle else (j, i)
        if amount == np.inf:
            sign[entering] = BASIC  # neutral but for rounding, since no flow here is unlimited
            continue

        recording = tape[t.LEVEL] >= (t.PHASE if amount > 0 else t.DETAIL)
        if recording:
            crossing = dart[entering] ^ (not rising)
            _show_route(
                dart, tree, pulling.nodes[:pulled], cycle_from, crossing, pushing.nodes[:pushed], amount > 0, tape
            )
        left = entering if last < 0 else tree[last, UP] >> 1
        if amount > 0:
            value += amount * worth
            _move(link, pulling, pulled, amount)
            _move(link, pushing, pushed, amount)
        if last < 0:
            sign[entering] = -sign[entering]
        elif left >= 0:
            # It leaves at whichever bound has no room.
            sign[left] = AT_CAPACITY if (link[last, AHEAD] < link[last, BEHIND]) != (tree[last, UP] & 1) else AT_ZERO
        if left >= 0:
            flow[left] = 0.0 if sign[left] == AT_ZERO else capacity[left]
        moved, rest = min(amount * own, capacity[entering]), max(capacity[entering] - amount * own, 0.0)
        if recording and amount > 0:
            for nodes in (pulling.nodes[:pulled], pushing.nodes[:pushed]):
                for node in nodes:
                    put(tape, t.FLOW, dart[tree[node, UP] >> 1], basic_flow(tree, link, node))
            put(tape, t.FLOW, dart[entering], moved if rising else rest)
            put(tape, t.FLOW, dart[left], flow[left])
            if potential[sink] > 0:
                put(tape, t.SCALAR, t.VALUE, value)
        if last >= 0:
            sign[entering] = BASIC
            up = 2 * entering + (rising != (top == i))
            hang(tree, link, gain, top, under, up, moved if rising else rest, rest if rising else moved, last)
            changed = refresh(tree, link, potential, top, not closes_cycle and potential[under] > 0, below)
            if tape[t.LEVEL] >= t.DETAIL:
                show_nodes(dart, tree, potential, below[:changed], tape)
        if recording:
            kind = GROW if left < 0 else EMPTY_PIVOT if amount == 0 else FLIP if last < 0 else PUSH
            say(tape, kind, dart[entering], dart[max(left, 0)], moved, amount * worth, potential[i])
    return np.nan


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
            worth = sign[variable] * (gain[variable] * potential[head[variable]] - here) - NEUTRAL * here
            if worth > best_worth:
                best, best_worth = variable, worth
        seen += end - cursor
        cursor = end if end < len(tail) else 0
    return best, cursor


@leaf()
def _walk_to_meeting(
    tree: Array, link: Array, i: int, j: int, through: float, pulling: _Side, pushing: _Side
) -> tuple[int, int, int, float]:
    """Both ends are in the goal's tree. Return how far each side goes, where they meet, and the surplus there.

    It ends early at a dart with nothing to give, since then nothing moves.
    """
    pulled = pushed = 0
    a, b, pull, push = np.int64(i), np.int64(j), -1.0, through
    while a != b:
        if tree[a, DEPTH] >= tree[b, DEPTH]:
            pulling.nodes[pulled], pulling.sent[pulled] = a, pull
            pulled += 1
            if link[a, BEHIND] == 0:
                break
            pull, a = pull * link[a, RATE], tree[a, PARENT]
        else:
            pushing.nodes[pushed], pushing.sent[pushed] = b, push
            pushed, push, b = pushed + 1, push * link[b, RATE], tree[b, PARENT]
    return pulled, pushed, int(b), max(push + pull, 0.0)


@leaf()
def _walk_to_supply(tree: Array, link: Array, i: int, stamp: int, pulling: _Side) -> tuple[int, int]:
    """Outside the goal's tree: walk to a root, or once round a cycle. Return how far, and where the cycle starts."""
    pulled, node, pull = 0, np.int64(i), -1.0
    while tree[node, PARENT] >= 0 and tree[node, STAMP] != stamp:
        tree[node, STAMP] = stamp
        pulling.nodes[pulled], pulling.sent[pulled] = node, pull
        pulled, pull, node = pulled + 1, pull * link[node, RATE], tree[node, PARENT]
    cycle_from, lap = pulled, 1.0
    while tree[node, PARENT] >= 0 and (cycle_from == pulled or pulling.nodes[cycle_from] != node):
        cycle_from -= 1
        lap *= link[pulling.nodes[cycle_from], RATE]
    for at in range(cycle_from, pulled):
        pulling.sent[at] /= -max(lap - 1, NEUTRAL / 10)  # a generating cycle supplies by turning forwards
    return pulled, cycle_from


@leaf()
def _pulling_limit(link: Array, pulling: _Side, pulled: int, cycle_from: int) -> tuple[float, int]:
    """The most that can enter, and the node whose dart then blocks, or -1."""
    amount, last = np.inf, -1
    for at in range(cycle_from, pulled):
        if link[pulling.nodes[at], AHEAD] <= amount * pulling.sent[at]:
            amount, last = link[pulling.nodes[at], AHEAD] / pulling.sent[at], pulling.nodes[at]
    for at in range(cycle_from - 1, -1, -1):
        if link[pulling.nodes[at], BEHIND] <= -amount * pulling.sent[at]:
            amount, last = link[pulling.nodes[at], BEHIND] / -pulling.sent[at], pulling.nodes[at]
    return amount, last


@leaf()
def _pushing_limit(
    tree: Array, link: Array, node: int, push: float, pushing: _Side, pushed: int
) -> tuple[int, float, int]:
    """Go on from `node` to the goal. Return the side's length, the most that can enter, and the place that blocks."""
    amount, blocking = np.inf, -1
    for at in range(pushed):
        if link[pushing.nodes[at], AHEAD] <= amount * pushing.sent[at]:
            amount, blocking = link[pushing.nodes[at], AHEAD] / pushing.sent[at], at
    while tree[node, PARENT] >= 0 and push > 0:
        if link[node, AHEAD] <= amount * push:
            amount, blocking = link[node, AHEAD] / push, pushed
        pushing.nodes[pushed], pushing.sent[pushed] = node, push
        pushed, push, node = pushed + 1, push * link[node, RATE], tree[node, PARENT]
    return pushed, amount, blocking


@leaf()
def _move(link: Array, side: _Side, length: int, amount: float) -> None:
    for at in range(length):
        node, sent = side.nodes[at], amount * side.sent[at]
        link[node, AHEAD], link[node, BEHIND] = max(link[node, AHEAD] - sent, 0.0), max(link[node, BEHIND] + sent, 0.0)


@leaf()
def _show_route(
    dart: Array, tree: Array, pulling: Array, cycle_from: int, crossing: int, pushing: Array, moves: bool, tape: Array
) -> None:
    wipe(tape, t.CYCLE)
    wipe(tape, t.ROUTE)
    if moves:
        for at in range(cycle_from, len(pulling)):
            put(tape, t.CYCLE, at - cycle_from, dart_to_parent(tree, dart, pulling[at]))
        for at in range(cycle_from):
            put(tape, t.ROUTE, at, dart_to_parent(tree, dart, pulling[cycle_from - 1 - at]) ^ 1)
        put(tape, t.ROUTE, cycle_from, crossing)
        for at in range(len(pushing)):
            put(tape, t.ROUTE, cycle_from + 1 + at, dart_to_parent(tree, dart, pushing[at]))
