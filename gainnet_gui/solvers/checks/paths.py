"""Checks of the path problems: that the path is real and has its value, and that a cut or labels allow no better."""

import math

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.hops import hops
from gainnet_gui.network.numbers import LIMIT_SLACK, NEUTRAL
from gainnet_gui.solvers.checks.base import ACCURACY, ROUNDING, Question, Verdict, close, require
from gainnet_gui.solvers.problems import PROBLEMS
from gainnet_gui.solvers.solution import Status

_FEASIBLE = Verdict(False, "The path and its value are confirmed; that none is better rests on the search.")


def check_path_problem(question: Question) -> Verdict:
    solution, proof = question.solution, question.solution.proof
    problem = PROBLEMS[solution.problem]
    if solution.status in (Status.NO_PATH, Status.INFEASIBLE, Status.GAIN_CYCLE):
        require(solution.value is None and not solution.path, f"a {solution.status} answer has a path or a value")
        return _check_no_answer(question)
    if solution.status == Status.STOPPED:
        question.check_bound()
        if not solution.path:
            require(solution.value is None, "there is a value without a path")
            return Verdict(False, "There is no path to check yet.")
    value = _path_value(question)
    if solution.status == Status.UNBOUNDED:
        require(value == math.inf, "the path is not unlimited")
        verdict = Verdict(True, "Proved: the path is unlimited.")
    else:
        require(close(solution.value, value) and value < math.inf, f"the path gives {value}, not {solution.value}")
        if solution.status == Status.STOPPED:
            return Verdict(False, "The path and its value are confirmed.")
        verdict = _FEASIBLE
        if proof.labels is not None and problem.uses_gains:
            verdict = _check_labels(question, value)
        elif proof.distances is not None and problem.uses_limits and not problem.uses_gains:
            _check_distances(question, value)
            verdict = Verdict(True, "Proved optimal: shortest distances show that every wider path breaks a limit.")
        elif not problem.uses_gains and (proof.side is not None or not problem.uses_limits):
            _check_cut(question, value * (1 + 2 * NEUTRAL) if solution.problem == "reversal" else value)
            verdict = Verdict(True, "Proved optimal by a cut that no wider arc crosses.")
        require(verdict.proven or problem.uses_limits or question.network.max_gain > 1, "the proof is missing")
    if solution.problem == "reversal":
        _check_fewest(question, value)
    if solution.problem == "tolerance":
        from gainnet_gui.solvers.checks.intervals import check_intervals  # loads numba

        check_intervals(question)
        return Verdict(True, "Proved: the path by a cut, and both ends of every interval by reachability.")
    return verdict


def _check_no_answer(question: Question) -> Verdict:
    solution = question.solution
    if solution.status == Status.GAIN_CYCLE:
        question.generating_cycle()
        return Verdict(False, "The cycle is confirmed to generate flow.")
    if solution.status == Status.NO_PATH:
        _check_cut(question, 0.0)
        return Verdict(True, "Proved by a cut that no arc crosses.")
    limited = any(limit < math.inf for limit in question.network.limits.values())
    require(PROBLEMS[solution.problem].uses_limits and limited, "there is no limit to break")
    if solution.proof.distances is None:
        return Verdict(False, "There is no short proof here; the answer rests on the complete search.")
    _check_distances(question, 0.0)
    return Verdict(True, "Proved: shortest distances show that every path breaks a limit.")


def _path_value(question: Question) -> float:
    network, solution = question.network, question.solution
    problem, nodes = PROBLEMS[solution.problem], solution.path or []
    require(nodes[:1] == [solution.source] and nodes[-1] == solution.sink, "the path does not join source and sink")
    require(len(set(nodes)) == len(nodes), "the path visits a node twice")
    if solution.problem == "reversal":
        return _reversal_width(question, question.walk(solution.darts, nodes, solution.reversed or ()))
    arcs = question.walk(solution.darts, nodes)
    require(list(solution.arcs or ()) == arcs.tolist(), "the arc numbers are not the path's")
    for name, limit in network.limits.items() if problem.uses_limits else ():
        require(
            network.resources[name][arcs].sum() <= limit * (1 + LIMIT_SLACK + ROUNDING),
            f"the limit on {name} is broken",
        )
    if not problem.uses_gains:
        return float(network.capacity[arcs].min())
    amount = math.inf
    for capacity, gain in zip(network.admitted[arcs].tolist(), network.gain[arcs].tolist(), strict=True):
        amount = gain * min(amount, capacity)
    return amount


def _reversal_width(question: Question, arcs: Array) -> float:
    network, solution = question.network, question.solution
    tail, head = network.dart_ends(solution.darts)
    runs = network.two_way[arcs] | (network.tail[arcs] == tail)
    width = np.where(runs, network.capacity[arcs], 0.0)
    unturned = {ends: hop for hop, ends in enumerate(zip(head.tolist(), tail.tolist(), strict=True))}
    for arc in solution.reversed or ():
        require(0 <= arc < network.arc_count, "a reversed arc is not in the network")
        require(network.reversible[arc] and not network.two_way[arc], "an arc that may not be reversed is")
        hop = unturned.pop((int(network.tail[arc]), int(network.head[arc])), None)
        require(hop is not None, "a reversed arc is not opposite a hop of the path, or is the second there")
        width[hop] += network.capacity[arc]
    return float(width.min())


def _check_cut(question: Question, width: float) -> None:
    network, side = question.network, question.solution.proof.side
    require(side is not None, "the proof is missing")
    assert side is not None
    require(
        question.per_node(side)[question.source] and not side[question.sink], "the cut does not part source and sink"
    )
    if question.solution.problem == "reversal":
        rows = hops(network)
        crossing = side[rows.tail] & ~side[rows.head] & ~question.closed[rows.head]
        require((rows.width[crossing] <= width).all(), "a wider hop crosses the cut")
        return
    for darts in question.usable():
        crossing = darts.arc[side[darts.tail] & ~side[darts.head]]
        require((network.capacity[crossing] <= width).all(), "a wider arc crosses the cut")


def _check_labels(question: Question, value: float) -> Verdict:
    network, label = question.network, question.solution.proof.labels
    assert label is not None
    require(question.per_node(label)[question.source] == math.inf, "the source's label is not unlimited")
    require(label[question.sink] <= value * (1 + ACCURACY), "the labels allow a better path")
    for arc, tail, head, _ in question.usable():
        arriving = network.gain[arc] * np.minimum(label[tail], network.admitted[arc])
        holds = (
            (label[head] * (1 + ROUNDING) >= arriving) | (label[tail] < 0) | (tail == question.sink) | (tail == head)
        )
        require(holds.all(), "an arc delivers more than its head's label")
    return Verdict(True, "Proved optimal by labels that no arc can raise.")


def _check_distances(question: Question, width: float) -> None:
    """Every path wider than `width` costs more, at the proof's prices, than the limits allow."""
    network, weights, distance = question.network, question.solution.proof.weights, question.solution.proof.distances
    limits = {name: limit for name, limit in network.limits.items() if limit < math.inf}
    assert distance is not None
    require(
        weights is not None and len(weights) == len(limits) and (weights >= 0).all(), "the prices do not fit the limits"
    )
    assert weights is not None
    allowed = float(weights @ np.array(list(limits.values()))) * (1 + LIMIT_SLACK - ROUNDING)
    require(question.per_node(distance)[question.sink] == 0, "the sink's distance is not 0")
    require(distance[question.source] > allowed, "the distances allow a wider path")
    for arc, tail, head, _ in question.usable():
        price = sum(weight * network.resources[name][arc] for weight, name in zip(weights, limits, strict=True))
        holds = (distance[tail] <= (price + distance[head]) * (1 + ROUNDING)) | (network.capacity[arc] <= width)
        require(holds.all(), "an arc is shorter than the distances say")


def _check_fewest(question: Question, width: float) -> None:
    solution, rows = question.solution, hops(question.network)
    least = solution.proof.reversals
    require(
        least is not None and question.per_node(least)[question.source] == 0, "the proof of fewest reversals is missing"
    )
    assert least is not None
    usable = (rows.width >= width) & ~question.closed[rows.head]
    holds = least[rows.head] <= least[rows.tail] + (rows.direct < width)
    require(holds[usable].all() and least[question.sink] >= len(solution.reversed or ()), "fewer reversals may do")
