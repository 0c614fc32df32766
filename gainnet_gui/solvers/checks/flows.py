"""The check of a flow: within capacity, conserved, and as large as its potentials allow."""

import math

import numpy as np

from gainnet_gui.network import Array, Network
from gainnet_gui.network.rounding import ACCURACY, ARC_SLACK, DUST, UNDERFLOW
from gainnet_gui.solvers.checks.claim import Claim
from gainnet_gui.solvers.checks.verdict import Verdict, close, require
from gainnet_gui.solvers.problems.flows.answer import FlowSolution
from gainnet_gui.solvers.solution import Status


def check_flow(network: Network, solution: FlowSolution) -> Verdict:
    claim = Claim(network, solution)
    if solution.status == Status.UNBOUNDED:
        return _check_unlimited(claim)
    require(solution.status in (Status.OPTIMAL, Status.STOPPED), f"a flow cannot be {solution.status}")
    _check_feasible(claim)
    if solution.status == Status.STOPPED:
        claim.check_bound()
        return Verdict(False, "The flow and its value are confirmed.")
    potentials = solution.potentials or {}
    require(potentials.keys() == network.index.keys(), "there is not one potential a node")
    potential = np.array([potentials[node] for node in network.ids], float)
    require(potential[claim.source] == 0 and potential[claim.sink] == 1, "the ends' potentials are not 0 and 1")
    require(
        _is_best(claim, potential, np.ones(network.node_count, bool), solution.value or 0.0),
        "the potentials allow more flow",
    )
    draw = solution.proof.draw
    if draw is None:
        require(network.max_gain > 1, "the proof of least draw is missing")
        return Verdict(True, "Proved maximum by node potentials.")
    # Every maximum flow agrees on the arcs that leave or enter the nodes of potential 0, so only those inside matter.
    require(claim.per_node(draw)[claim.source] == 1, "the source's draw potential is not 1")
    require(_is_best(claim, draw, potential == 0, solution.sent or 0.0), "a maximum flow could draw less")
    return Verdict(True, "Proved maximum, and least in draw, by node potentials.")


def _check_feasible(claim: Claim[FlowSolution]) -> None:
    network, solution = claim.network, claim.solution
    count = network.node_count
    balance, through = np.zeros(count), np.zeros(count)
    for back, amounts in enumerate((solution.flow, solution.flow_back)):
        require(amounts is not None and np.shape(amounts) == (network.arc_count,), "there is not one amount an arc")
        assert amounts is not None
        arcs = np.flatnonzero(amounts)
        entering = np.asarray(amounts)[arcs]
        tail, head = network.dart_ends(2 * arcs + back)
        fits = (entering > 0) & (entering <= network.admitted[arcs] * (1 + ARC_SLACK)) & (entering < math.inf)
        require(fits.all(), "an amount is negative or above its capacity")
        require(not back or (network.two_way[arcs] & (tail != head)).all(), "flow runs backwards on a one-way arc")
        require(not (claim.closed[tail] | claim.closed[head]).any(), "flow passes through a closed node")
        arriving, leaving = np.bincount(head, entering * network.gain[arcs], count), np.bincount(tail, entering, count)
        balance += arriving - leaving
        through += arriving + leaving
    ends = [claim.source, claim.sink]
    slack = ARC_SLACK * through[ends] + UNDERFLOW
    require(
        close(solution.value, balance[claim.sink], slack[1]),
        f"{balance[claim.sink]} arrives, not {solution.value}",
    )
    require(close(solution.sent, -balance[claim.source], slack[0]), f"the source does not give {solution.sent}")
    balance[ends] = 0
    leaks = np.abs(balance) > ACCURACY * through + DUST / 10 * through.max()
    require(not leaks.any(), f"flow is not conserved at {network.node_name(int(leaks.argmax()))}")


def _is_best(claim: Claim[FlowSolution], potential: Array, inside: Array, scale: float) -> bool:
    """Whether the flow leaves nothing of the potentials' bound unused, on the arcs between `inside` nodes."""
    network, solution = claim.network, claim.solution
    require(np.isfinite(potential).all(), "a potential is not a number")
    unused = 0.0
    for arc, tail, head, back in claim.usable():
        amounts = solution.flow_back if back else solution.flow
        assert amounts is not None
        amounts, here = np.asarray(amounts)[arc], potential[tail]
        worth = network.gain[arc] * potential[head] - here
        counts = (np.abs(worth) > ARC_SLACK * np.abs(here) + UNDERFLOW) & ((worth > 0) | (amounts > 0))
        counts[counts] = inside[tail[counts]] & inside[head[counts]]
        worth, amounts = worth[counts], amounts[counts]
        unused += float((worth * (np.where(worth > 0, network.admitted[arc[counts]], 0.0) - amounts)).sum())
    return unused <= ACCURACY * abs(scale)


def _check_unlimited(claim: Claim[FlowSolution]) -> Verdict:
    solution = claim.solution
    nodes = solution.path or []
    require(nodes[-1:] == [solution.sink], "the unlimited path does not end at the sink")
    arcs = claim.walk(solution.darts, nodes)
    if solution.cycle:
        arcs = np.append(arcs, claim.generating_cycle())
    require(nodes[0] in (solution.cycle or [solution.source]), "the unlimited path starts at no supply")
    require((claim.network.capacity[arcs] == math.inf).all(), "an arc of the unlimited route has a limit")
    return Verdict(True, "Proved: unlimited arcs lead to the sink from an unlimited supply.")
