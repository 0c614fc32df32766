"""The check of a path within limits."""

import math

import numpy as np

from gainnet_gui.network import Network
from gainnet_gui.network.rounding import ARC_SLACK, LIMIT_SLACK
from gainnet_gui.solvers.checks.claim import Claim
from gainnet_gui.solvers.checks.paths import (
    FEASIBLE,
    check_cut,
    check_labels,
    check_path,
    path_arcs,
    path_delivery,
    path_width,
    require_no_path,
)
from gainnet_gui.solvers.checks.verdict import Verdict, require
from gainnet_gui.solvers.problems.paths.answer import PathSolution
from gainnet_gui.solvers.solution import Status


def check_widest(network: Network, solution: PathSolution) -> Verdict:
    def prove(claim: Claim[PathSolution], width: float) -> Verdict:
        if solution.proof.distances is None:
            return FEASIBLE if solution.proof.side is None else check_cut(claim, width)
        _check_distances(claim, width)
        return Verdict(True, "Proved optimal: shortest distances show that every wider path breaks a limit.")

    claim = Claim(network, solution)
    return _check_limits(claim) or check_path(claim, path_width, prove)


def check_gain_path(network: Network, solution: PathSolution) -> Verdict:
    def prove(claim: Claim[PathSolution], value: float) -> Verdict:
        return FEASIBLE if solution.proof.labels is None else check_labels(claim, value)

    claim = Claim(network, solution)
    return _check_limits(claim) or check_path(claim, path_delivery, prove)


def _check_limits(claim: Claim[PathSolution]) -> Verdict | None:
    """The verdict on an `infeasible`; for any other answer, only that its path keeps within the limits."""
    network, solution = claim.network, claim.solution
    if solution.status != Status.INFEASIBLE:
        for name, limit in network.limits.items() if solution.path else ():
            used = network.resources[name][path_arcs(claim)].sum()
            require(used <= limit * (1 + LIMIT_SLACK + ARC_SLACK), f"the limit on {name} is broken")
        return None
    require_no_path(solution)
    require(any(limit < math.inf for limit in network.limits.values()), "there is no limit to break")
    if solution.proof.distances is None:
        return Verdict(False, "There is no short proof here; the answer rests on the complete search.")
    _check_distances(claim, 0.0)
    return Verdict(True, "Proved: shortest distances show that every path breaks a limit.")


def _check_distances(claim: Claim[PathSolution], width: float) -> None:
    """Every path wider than `width` costs more, at the proof's prices, than the limits allow."""
    network, weights, distance = claim.network, claim.solution.proof.weights, claim.solution.proof.distances
    limits = {name: limit for name, limit in network.limits.items() if limit < math.inf}
    assert distance is not None
    require(
        weights is not None and len(weights) == len(limits) and (weights >= 0).all(), "the prices do not fit the limits"
    )
    assert weights is not None
    allowed = float(weights @ np.array(list(limits.values()))) * (1 + LIMIT_SLACK - ARC_SLACK)
    require(claim.per_node(distance)[claim.sink] == 0, "the sink's distance is not 0")
    require(distance[claim.source] > allowed, "the distances allow a wider path")
    for arc, tail, head, _ in claim.usable():
        price = sum(weight * network.resources[name][arc] for weight, name in zip(weights, limits, strict=True))
        holds = (distance[tail] <= (price + distance[head]) * (1 + ARC_SLACK)) | (network.capacity[arc] <= width)
        require(holds.all(), "an arc is shorter than the distances say")
