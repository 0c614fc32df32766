"""Checks of paths: that one is real and has its value, and that a cut or labels allow no better."""

import math
from collections.abc import Callable

import numpy as np

from gainnet_gui.network import Array, Network
from gainnet_gui.network.rounding import ACCURACY, ARC_SLACK
from gainnet_gui.solvers.checks.claim import Claim
from gainnet_gui.solvers.checks.verdict import Verdict, close, present, require
from gainnet_gui.solvers.problems.paths.answer import PathSolution
from gainnet_gui.solvers.solution import Status

FEASIBLE = Verdict(False, "The path and its value are confirmed; that none is better rests on the search.")
BY_CUT = Verdict(True, "Proved optimal by a cut that no wider arc crosses.")


def check_widest(network: Network, solution: PathSolution) -> Verdict:
    return check_path(Claim(network, solution), path_width, check_cut)


def check_gain_path(network: Network, solution: PathSolution) -> Verdict:
    def prove(claim: Claim[PathSolution], value: float) -> Verdict:
        unproved = solution.proof.labels is None and network.max_gain > 1
        return FEASIBLE if unproved else check_labels(claim, value)

    return check_path(Claim(network, solution), path_delivery, prove)


def check_path(
    claim: Claim[PathSolution],
    value_of: Callable[[Claim[PathSolution]], float],
    prove: Callable[[Claim[PathSolution], float], Verdict],
    cut: Callable[[Claim[PathSolution], float], Verdict] | None = None,
) -> Verdict:
    """`value_of` walks the path, `prove` shows that none is better, and `cut` that none exists."""
    solution = claim.solution
    require(solution.status != Status.INFEASIBLE, "there is no limit to break")
    if solution.status in (Status.NO_PATH, Status.GAIN_CYCLE):
        require_no_path(solution)
        if solution.status == Status.GAIN_CYCLE:
            claim.generating_cycle()
            return Verdict(False, "The cycle is confirmed to generate flow.")
        (cut or check_cut)(claim, 0.0)
        return Verdict(True, "Proved by a cut that no arc crosses.")
    if solution.status == Status.STOPPED:
        claim.check_bound()
        if not solution.path:
            require(solution.value is None, "there is a value without a path")
            return Verdict(False, "There is no path to check yet.")
    nodes = solution.path or []
    require(nodes[:1] == [solution.source] and nodes[-1] == solution.sink, "the path does not join source and sink")
    require(len(set(nodes)) == len(nodes), "the path visits a node twice")
    value = value_of(claim)
    if solution.status == Status.UNBOUNDED:
        require(value == math.inf, "the path is not unlimited")
        return Verdict(True, "Proved: the path is unlimited.")
    require(close(solution.value, value) and value < math.inf, f"the path gives {value}, not {solution.value}")
    if solution.status == Status.STOPPED:
        return Verdict(False, "The path and its value are confirmed.")
    return prove(claim, value)


def require_no_path(solution: PathSolution) -> None:
    require(solution.value is None and not solution.path, f"a {solution.status} answer has a path or a value")


def path_arcs(claim: Claim[PathSolution]) -> Array:
    solution = claim.solution
    arcs = claim.walk(solution.darts, solution.path or [])
    require(list(solution.arcs or ()) == arcs.tolist(), "the arc numbers are not the path's")
    return arcs


def path_width(claim: Claim[PathSolution]) -> float:
    return float(claim.network.capacity[path_arcs(claim)].min())


def path_delivery(claim: Claim[PathSolution]) -> float:
    network, arcs, amount = claim.network, path_arcs(claim), math.inf
    for capacity, gain in zip(network.admitted[arcs].tolist(), network.gain[arcs].tolist(), strict=True):
        amount = gain * min(amount, capacity)
    return amount


def source_side(claim: Claim[PathSolution]) -> Array:
    side = claim.per_node(present(claim.solution.proof.side))
    require(side[claim.source] and not side[claim.sink], "the cut does not part source and sink")
    return side


def check_cut(claim: Claim[PathSolution], width: float) -> Verdict:
    side = source_side(claim)
    for darts in claim.usable():
        crossing = darts.arc[side[darts.tail] & ~side[darts.head]]
        require((claim.network.capacity[crossing] <= width).all(), "a wider arc crosses the cut")
    return BY_CUT


def check_labels(claim: Claim[PathSolution], value: float) -> Verdict:
    network, label = claim.network, present(claim.solution.proof.labels)
    require(claim.per_node(label)[claim.source] == math.inf, "the source's label is not unlimited")
    require(label[claim.sink] <= value * (1 + ACCURACY), "the labels allow a better path")
    for arc, tail, head, _ in claim.usable():
        arriving = network.gain[arc] * np.minimum(label[tail], network.admitted[arc])
        holds = (label[head] * (1 + ARC_SLACK) >= arriving) | (label[tail] < 0) | (tail == claim.sink) | (tail == head)
        require(holds.all(), "an arc delivers more than its head's label")
    return Verdict(True, "Proved optimal by labels that no arc can raise.")
