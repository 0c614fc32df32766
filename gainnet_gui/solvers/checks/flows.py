"""The check of a flow: within capacity, conserved, and as large as its potentials allow.

Every allowance for rounding is relative to what the node or the arc itself carries, so a huge flow elsewhere hides
nothing.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array, Network
from gainnet_gui.network.rounding import ACCURACY, ARC_SLACK, DUST, EPSILON, UNDERFLOW
from gainnet_gui.solvers.checks.claim import Claim
from gainnet_gui.solvers.checks.verdict import Verdict, close, present, require
from gainnet_gui.solvers.problems.flows.answer import FlowSolution
from gainnet_gui.solvers.solution import Status


class _Carrying(NamedTuple):
    """The darts that have flow."""

    tail: Array
    head: Array
    gain: Array
    entering: Array


class _Priced(NamedTuple):
    """Darts on which the two potentials differ by more than rounding."""

    tail: Array
    head: Array
    capacity: Array
    entering: Array
    worth: Array


def check_flow(network: Network, solution: FlowSolution) -> Verdict:
    claim = Claim(network, solution)
    if solution.status == Status.UNBOUNDED:
        return _check_unlimited(claim)
    require(solution.status in (Status.OPTIMAL, Status.STOPPED), f"a flow cannot be {solution.status}")
    carrying = _within_capacity(claim)
    _check_balances(claim, carrying)
    if solution.status == Status.STOPPED:
        _check_bound(claim, carrying)
        return Verdict(False, "Feasible, but not proved maximum: the flow, its value and the bound are confirmed.")
    potentials = solution.potentials or {}
    require(potentials.keys() == network.index.keys(), "there is not one potential a node")
    potential = np.array([potentials[node] for node in network.ids], float)
    _check_maximum(claim, carrying, potential)
    draw = solution.proof.draw
    if draw is None:
        require(network.max_gain > 1, "the proof of least draw is missing")
        return Verdict(True, "Proved maximum by node potentials.")
    # Every maximum flow agrees on the arcs that leave or enter the nodes of potential 0, so only those inside matter.
    require(claim.per_node(draw)[claim.source] == 1, "the source's draw potential is not 1")
    require(
        _unused(claim, draw, potential == 0) <= ACCURACY * abs(solution.sent or 0.0), "a maximum flow could draw less"
    )
    return Verdict(True, "Proved maximum, and least in draw, by node potentials.")


def _within_capacity(claim: Claim[FlowSolution]) -> _Carrying:
    network, solution, parts = claim.network, claim.solution, []
    for back, amounts in enumerate((solution.flow, solution.flow_back)):
        require(amounts is not None and np.shape(amounts) == (network.arc_count,), "there is not one amount an arc")
        arcs = np.flatnonzero(present(amounts))
        entering = np.asarray(amounts)[arcs]
        tail, head = network.dart_ends(2 * arcs + back)
        fits = (entering > 0) & (entering / (1 + ARC_SLACK) <= network.admitted[arcs]) & (entering < math.inf)
        require(fits.all(), "an amount is negative or above its capacity")
        require(not back or (network.two_way[arcs] & (tail != head)).all(), "flow runs backwards on a one-way arc")
        require(not (claim.closed[tail] | claim.closed[head]).any(), "flow passes through a closed node")
        parts.append((tail, head, network.gain[arcs], entering))
    return _Carrying(*map(np.concatenate, zip(*parts, strict=True)))


def _check_balances(claim: Claim[FlowSolution], carrying: _Carrying) -> None:
    network, solution, count = claim.network, claim.solution, claim.network.node_count
    node = np.concatenate([carrying.head, carrying.tail])
    with np.errstate(over="ignore"):
        brought = np.concatenate([carrying.entering * carrying.gain, -carrying.entering])
    through = np.bincount(node, np.abs(brought), count)
    require(np.isfinite(through).all(), "an amount is too large to add up")
    arrival, returned = (math.fsum(brought[node == end].tolist()) for end in (claim.sink, claim.source))
    slack = 2 * EPSILON * through + UNDERFLOW
    require(close(solution.value, arrival, slack[claim.sink]), f"{arrival} arrives, not {solution.value}")
    require(close(solution.sent, -returned, slack[claim.source]), f"the source does not give {solution.sent}")
    slack = (DUST + 4 * EPSILON * np.bincount(node, minlength=count)) * through + UNDERFLOW
    leaks = np.abs(np.bincount(node, brought, count)) > slack
    leaks[[claim.source, claim.sink]] = False
    require(not leaks.any(), f"flow is not conserved at {network.node_name(int(leaks.argmax()))}")


def _check_maximum(claim: Claim[FlowSolution], carrying: _Carrying, potential: Array) -> None:
    value = claim.solution.value or 0.0
    require(potential[claim.source] == 0 and potential[claim.sink] == 1, "the ends' potentials are not 0 and 1")
    require(_unused(claim, potential) <= ACCURACY * abs(value), "the potentials allow more flow")
    # What the arcs earn must add up to the value, or the rounding of a busy node has been passed off as flow.
    here, there = potential[carrying.tail], carrying.gain * potential[carrying.head]
    rounded = (carrying.gain != 1) | (here != there)
    entering, here, there = carrying.entering[rounded], here[rounded], there[rounded]
    slack = float((DUST * entering * np.abs(there)).sum()) + UNDERFLOW
    earned = float((entering * (there - here)).sum())
    require(close(value, earned, slack), f"the potentials account for {earned}, not {value}")


def _priced(claim: Claim[FlowSolution], potential: Array) -> Iterator[_Priced]:
    """Those that count in the bound, or that carry flow."""
    network, solution = claim.network, claim.solution
    require(np.isfinite(potential).all(), "a potential is not a number")
    for arc, tail, head, back in claim.usable():
        entering, here = np.asarray(solution.flow_back if back else solution.flow)[arc], potential[tail]
        worth = network.gain[arc] * potential[head] - here
        counts = (np.abs(worth) > ARC_SLACK * np.abs(here) + UNDERFLOW) & ((worth > 0) | (entering > 0))
        yield _Priced(tail[counts], head[counts], network.admitted[arc[counts]], entering[counts], worth[counts])


def _unused(claim: Claim[FlowSolution], potential: Array, inside: Array | None = None) -> float:
    """How much of the potentials' bound the flow leaves unused, on the arcs between `inside` nodes."""
    unused = 0.0
    for tail, head, capacity, entering, worth in _priced(claim, potential):
        gap = np.where(worth > 0, np.maximum(capacity * (1 - DUST) - entering, 0.0), entering)
        counts = slice(None) if inside is None else inside[tail] & inside[head]
        unused += float((np.abs(worth[counts]) * gap[counts]).sum())
    return unused


def _check_bound(claim: Claim[FlowSolution], carrying: _Carrying) -> None:
    """The bound must cover all that can enter the sink, unless the answer proves that the flow is maximum already."""
    claim.check_bound()
    if (potential := claim.solution.proof.labels) is not None:
        _check_maximum(claim, carrying, claim.per_node(potential))
        return
    at_sink = np.zeros(claim.network.node_count)
    at_sink[claim.sink] = 1
    with np.errstate(over="ignore"):
        most = sum(float((d.capacity * d.worth)[d.worth > 0].sum()) for d in _priced(claim, at_sink))
    require(present(claim.solution.bound) >= most * (1 - ACCURACY), f"nothing proves a bound below {most}")


def _check_unlimited(claim: Claim[FlowSolution]) -> Verdict:
    solution = claim.solution
    nodes = solution.path or []
    require(nodes[-1:] == [solution.sink], "the unlimited path does not end at the sink")
    require(solution.value in (None, math.inf), "an unlimited flow has no finite value")
    arcs = claim.walk(solution.darts, nodes)
    if solution.cycle:
        arcs = np.append(arcs, claim.generating_cycle())
    require(nodes[0] in (solution.cycle or [solution.source]), "the unlimited path starts at no supply")
    require((claim.network.capacity[arcs] == math.inf).all(), "an arc of the unlimited route has a limit")
    return Verdict(True, "Proved: unlimited arcs lead to the sink from an unlimited supply.")
