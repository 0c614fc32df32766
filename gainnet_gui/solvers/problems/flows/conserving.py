"""Clearing what rounding leaves of a large flow at a node that carries little.

An arc that once carried 1e15 and then gave it back keeps an error of 0.1. That is nothing beside the value, but all
that a small node has. Each such imbalance is moved along the arcs that carry flow: to the source or the sink, to a
node so busy that it is rounding there, or into a cycle that gains or loses.
"""

from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.compiled import kernel, leaf
from gainnet_gui.network.rounding import DUST, EPSILON, NEUTRAL, TINY

_MOVES_PER_ARC = 10  # each move settles a node or takes an arc to a bound, so few are needed


class Flow(NamedTuple):
    """The darts that carry something. Dart `d` has the *ends* `2·d` at its tail and `2·d + 1` at its head."""

    node: Array  # per end
    capacity: Array
    gain: Array
    amount: Array


class _Nodes(NamedTuple):
    start: Array  # of each node's part of `ends`
    ends: Array
    excess: Array
    slack: Array  # the excess that is rounding; any at the source and the sink


class _Search(NamedTuple):
    queue: Array
    via: Array  # the end by which the excess left the node before
    carried: Array  # what it has become at each node; NaN where it has not come


def conserve(flow: Flow, node_count: int, source: int, sink: int) -> None:
    """Change the amounts, by about their rounding errors, until every node balances at its own scale."""
    excess, slack = _balances(flow, node_count)
    slack[[source, sink]] = np.inf
    if (np.abs(excess) > slack).any():
        start = np.append(0, np.bincount(flow.node, minlength=node_count).cumsum())
        _settle(flow, _Nodes(start, np.argsort(flow.node, kind="stable"), excess, slack))


@leaf("f8(f8, i8)")
def _slack(through: float, degree: int) -> float:
    """A quarter of what the check allows."""
    return (DUST / 4 + degree * EPSILON) * through + TINY


@leaf()
def _brought(flow: Flow, end: int) -> float:
    return float(flow.amount[end >> 1] * (flow.gain[end >> 1] if end & 1 else -1.0))


@kernel
def _balances(flow: Flow, count: int) -> tuple[Array, Array]:
    excess, slack, degree = np.zeros(count), np.zeros(count), np.zeros(count, np.int64)
    for end in range(len(flow.node)):
        node, brought = flow.node[end], _brought(flow, end)
        excess[node] += brought
        slack[node] += abs(brought)
        degree[node] += 1
    for node in range(count):
        slack[node] = _slack(slack[node], degree[node])
    return excess, slack


@leaf()
def _measure(flow: Flow, nodes: _Nodes, node: int) -> None:
    """Add the node up afresh: a running total would keep the very error that is being cleared."""
    if nodes.slack[node] < np.inf:
        excess = through = 0.0
        for end in nodes.ends[nodes.start[node] : nodes.start[node + 1]]:
            excess += _brought(flow, end)
            through += abs(_brought(flow, end))
        nodes.excess[node], nodes.slack[node] = excess, _slack(through, nodes.start[node + 1] - nodes.start[node])


@kernel
def _settle(flow: Flow, nodes: _Nodes) -> None:
    count = len(nodes.excess)
    search = _Search(np.empty(count, np.int64), np.empty(count, np.int64), np.full(count, np.nan))
    change, changed = np.zeros(len(flow.amount)), np.empty(2 * count + 1, np.int64)
    moves_left, moved = _MOVES_PER_ARC * len(change), True
    while moved:
        moved = False
        for node in range(count):
            while abs(nodes.excess[node]) > nodes.slack[node] and moves_left:
                # A full arc may be what limits the value, so the others are tried first.
                length = _plan(flow, nodes, search, node, False, change, changed)
                length = length or _plan(flow, nodes, search, node, True, change, changed)
                if not length:
                    break
                _apply(flow, nodes, change, changed[:length])
                moves_left, moved = moves_left - 1, True


@leaf()
def _across(flow: Flow, end: int, carried: float) -> tuple[float, float]:
    """To take an excess away by this end: the dart's change of flow, and the excess at its other end."""
    gain = flow.gain[end >> 1]
    return (-carried / gain, carried / gain) if end & 1 else (carried, carried * gain)


@leaf()
def _plan(
    flow: Flow, nodes: _Nodes, search: _Search, origin: int, at_bounds: bool, change: Array, changed: Array
) -> int:
    """Search breadth first for a place for the excess. Fill in `change`, and list the darts; return how many."""
    queue, via, carried = search
    queue[0], via[origin], carried[origin] = origin, -1, nodes.excess[origin]
    first, last, outlet, closing, widest_gap = 0, 1, -1, -1, NEUTRAL / 2
    while first < last and outlet < 0:
        node = queue[first]
        first += 1
        for end in nodes.ends[nodes.start[node] : nodes.start[node + 1]]:
            step, arriving = _across(flow, end, carried[node])
            may_rise, may_fall = flow.amount[end >> 1] < flow.capacity[end >> 1], flow.amount[end >> 1] > 0
            if not (may_rise and may_fall) and not (at_bounds and (may_rise if step > 0 else may_fall)):
                continue
            other = flow.node[end ^ 1]
            if np.isnan(carried[other]):
                queue[last], via[other], carried[other] = other, end, arriving
                last += 1
                if abs(nodes.excess[other] + arriving) <= max(nodes.slack[other], abs(nodes.excess[other])):
                    outlet = other
                    break
            elif abs(arriving / carried[other] - 1) > widest_gap:
                closing, widest_gap = end, abs(arriving / carried[other] - 1)
    length = 0
    if outlet >= 0:
        length = _trace(flow, search, via[outlet], 1.0, change, changed, length)
    elif closing >= 0:
        # Two ways lead to one node with different gains: share the excess so that they cancel there.
        meeting = flow.node[closing ^ 1]
        share = carried[meeting] / (carried[meeting] - _across(flow, closing, carried[flow.node[closing]])[1])
        length = _trace(flow, search, closing, share, change, changed, length)
        length = _trace(flow, search, via[meeting], 1 - share, change, changed, length)
    for node in queue[:last]:
        carried[node] = np.nan
    return length


@leaf()
def _trace(flow: Flow, search: _Search, end: int, share: float, change: Array, changed: Array, length: int) -> int:
    while end >= 0:
        change[end >> 1] += share * _across(flow, end, search.carried[flow.node[end]])[0]
        changed[length] = end >> 1
        length, end = length + 1, search.via[flow.node[end]]
    return length


@leaf()
def _apply(flow: Flow, nodes: _Nodes, change: Array, changed: Array) -> None:
    """Make as much of the change as the bounds allow, and clear it."""
    amount, share = flow.amount, 1.0
    for dart in changed:
        room = flow.capacity[dart] - amount[dart] if change[dart] > 0 else amount[dart]
        if room < share * abs(change[dart]):
            share = room / abs(change[dart])
    for dart in changed:
        moved = amount[dart] + share * change[dart]
        amount[dart] = min(moved, flow.capacity[dart]) if moved > 4 * EPSILON * amount[dart] else 0.0
        change[dart] = 0.0
    for dart in changed:
        _measure(flow, nodes, flow.node[2 * dart])
        _measure(flow, nodes, flow.node[2 * dart + 1])
