"""The check rejects doctored answers, and says how much it proved."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest

import gainnet_gui as gn
from gainnet_gui.network import edits
from gainnet_gui.solvers.solution import Proof
from tests.solvers.trials import WITH_ENDS, awkward_for
from tests.support import case, endless


def rejected(network, solution, match=None):
    with pytest.raises(gn.CheckFailed, match=match):
        gn.verify(network, solution)


def optimal_answers(problem, count=60):
    answers = ((network, gn.solve(network, problem)) for network in map(partial(awkward_for, problem), range(count)))
    return [(network, solution) for network, solution in answers if solution.value]


@pytest.mark.parametrize("problem", WITH_ENDS)
def test_a_changed_value_status_or_path(problem):
    for network, solution in optimal_answers(problem):
        for factor in (1 + 1e-6, 1 - 1e-6, np.nan):
            rejected(network, replace(solution, value=solution.value * factor))
        for status in (gn.Status.NO_PATH, gn.Status.UNBOUNDED, gn.Status.STOPPED, gn.Status.INFEASIBLE):
            rejected(network, replace(solution, status=status))
        rejected(network, replace(solution, status=gn.Status.NO_PATH, value=None, path=None))
        if solution.path:
            rejected(network, replace(solution, path=solution.path[::-1]))
            rejected(network, replace(solution, path=[solution.source, "nowhere", solution.sink]))
            rejected(network, replace(solution, darts=[dart + 2 * network.arc_count for dart in solution.darts]))


@pytest.mark.parametrize("problem", ["widest", "gain-path", "flow", "reversal", "tolerance", "constrained"])
def test_a_feasible_answer_that_is_not_the_best(problem):
    tried = 0
    for network, best in optimal_answers(problem, 150):
        arc = int(best.used_darts()[0][0] if problem == "flow" else best.darts[0]) >> 1
        worse = gn.solve(edits.assign(network, [arc], capacity=0), problem)
        if (
            worse.value
            and worse.value < 0.99 * best.value
            and gn.verify(edits.assign(network, [arc], capacity=0), worse).proven
        ):
            rejected(network, worse)
            tried += 1
    assert tried >= 3


def test_doctored_flows():
    network = case("paper-flow")
    good = gn.solve(network, "flow")
    rejected(network, replace(good, flow=good.flow * 1.1, value=good.value * 1.1), "capacity")
    rejected(network, replace(good, flow=good.flow - np.eye(8)[1]), "not conserved")
    rejected(network, replace(good, flow_back=np.eye(8)[1]), "backwards")
    rejected(network, replace(good, sent=100), "source")
    rejected(network, replace(good, potentials=good.potentials | {"3": 0.9}), "allow more")
    rejected(edits.assign(network, [1], transit=False), good, "closed")


def test_a_maximum_flow_that_draws_too_much():
    network = case("wasteful-flow")
    wasteful = replace(gn.solve(network, "flow"), flow=np.array([90.0, 0, 9, 0, 9]), sent=90.0)
    rejected(network, wasteful, "draw less")


def test_any_changed_interval():
    network = case("paper-tolerance")
    good = gn.solve(network, "tolerance")
    for end in ("low", "high"):
        for arc in range(network.arc_count):
            for value in {0, 3, 4.5, 5, 6, np.inf} - {getattr(good.tolerances, end)[arc]}:
                column = getattr(good.tolerances, end).copy()
                column[arc] = value
                rejected(network, replace(good, tolerances=replace(good.tolerances, **{end: column})))


def test_needless_or_forbidden_reversals():
    network = gn.Network.from_arrays([0, 1, 2], [1, 2, 1], [3, 5, 1], source="0", sink="2")
    rejected(network, replace(gn.solve(network, "reversal"), reversed=[2]), "fewer")
    network = case("against-the-arrows")
    rejected(edits.assign(network, [0], reversible=False), gn.solve(network, "reversal"), "may not be reversed")


def test_a_broken_limit_and_a_false_infeasibility():
    network = case("compromise-path")
    rejected(network, gn.solve(network.replace(limits={}), "constrained"), "limit")
    rejected(network, gn.solve(network.replace(limits={"time": 1, "cost": 10}), "constrained"), "allow")


def test_it_proves_a_small_hard_case_and_requires_labels_for_losses():
    assert gn.verify(endless(7), gn.solve(endless(7), "gain-path")).proven
    network = case("paper-gain-path")
    solution = gn.solve(network, "gain-path")
    assert gn.verify(network, solution).proven
    rejected(network, replace(solution, proof=Proof()), "proof is missing")
