"""Each kind of path answer, spoiled in each way, at each scale, with its proof and without."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import gainnet_gui as gn
from gainnet_gui.generators import generate
from gainnet_gui.solvers.checks import listing, loops, rivals
from gainnet_gui.solvers.report import summary
from gainnet_gui.solvers.solution import Proof
from tests.solvers.currencies import rate_table
from tests.solvers.test_checks import rejected
from tests.solvers.trials import awkward
from tests.support import case

LIMITED = ("constrained", "constrained-gain-path")
PATH_PROBLEMS = ("widest", "gain-path", "reversal", "tolerance", *LIMITED)
UNITS = (1e-9, 1, 1e15)
NO_PATH = {"value": None, "path": None, "arcs": None, "darts": [], "reversed": None}


@cache
def small_answers(problem, unit):
    """Beside each network lies an arc of 1e20 that no path can use, and that must loosen nothing."""
    networks = [awkward(seed) for seed in range(70)]
    networks += [
        generate("fully-dense", seed, nodes=8, gain=(0.6, 1.5), resources=3, limit_factor=2.5) for seed in range(10)
    ]
    networks = [with_huge_loop(network, unit) for network in networks]
    return [(network, gn.solve(network, problem)) for network in networks]


def with_huge_loop(network, unit):
    return gn.Network.from_arrays(
        np.append(network.tail, 1),
        np.append(network.head, 1),
        np.append(network.capacity * unit, 1e20),
        np.append(network.gain, 1),
        two_way=np.append(network.two_way, False),
        reversible=np.append(network.reversible, True),
        transit=network.transit,
        resources={name: np.append(use * unit, 0) for name, use in network.resources.items()},
        limits={name: limit * unit for name, limit in network.limits.items()},
        capacity_at=network.capacity_at,
        node_count=network.node_count,
        source=str(network.index[network.source]),
        sink=str(network.index[network.sink]),
    )


def worse_answers(network, best, most=8):
    """The answers when one arc of the best path is shut. They are real paths of the whole network."""
    for dart in best.darts[:: len(best.darts) // most + 1]:
        shut = network.replace(capacity=np.where(np.arange(network.arc_count) == dart >> 1, 0, network.capacity))
        worse = gn.solve(shut, best.problem)
        if worse.value and worse.value < best.value * (1 - 1e-8):
            yield worse


def stopped(solution, bound):
    return replace(solution, status=gn.Status.STOPPED, bound=bound, proof=Proof())


def assert_spoiled_answers_fail(network, best):
    """Returns how many worse paths there were to try."""
    for proof in (best.proof, Proof()):
        for status in (gn.Status.INFEASIBLE, gn.Status.NO_PATH, gn.Status.GAIN_CYCLE):
            rejected(network, replace(best, status=status, proof=proof, **NO_PATH))
        rejected(network, replace(best, status=gn.Status.UNBOUNDED, value=None, proof=proof))
        for factor in (1 - 1e-8, 1 + 1e-8):
            rejected(network, replace(best, value=best.value * factor, proof=proof))
    for bound in (None, np.nan, -1, 0, best.value * (1 - 1e-8)):
        rejected(network, stopped(replace(best, **NO_PATH), bound))
    assert not gn.verify(network, stopped(best, best.value)).proven
    all_worse = list(worse_answers(network, best))
    for worse in all_worse:
        for proof in (best.proof, worse.proof, Proof()):
            rejected(network, replace(worse, proof=proof))
        rejected(network, stopped(worse, (worse.value + best.value) / 2))
        assert not gn.verify(network, stopped(worse, best.value)).proven
    return len(all_worse)


@pytest.mark.parametrize("unit", UNITS)
@pytest.mark.parametrize("problem", PATH_PROBLEMS)
def test_small_networks(problem, unit):
    optimal = [(network, best) for network, best in small_answers(problem, unit) if best.value]
    assert sum(assert_spoiled_answers_fail(network, best) for network, best in optimal) >= 10


@pytest.mark.parametrize("unit", UNITS)
@pytest.mark.parametrize("problem", PATH_PROBLEMS)
def test_every_small_answer_is_proved_and_no_status_passes_for_another(problem, unit):
    for network, solution in small_answers(problem, unit):
        assert gn.verify(network, solution).proven
        if problem in LIMITED and solution.status != "no-path":
            assert gn.verify(network, replace(solution, proof=Proof())).proven
        for status in {gn.Status.INFEASIBLE, gn.Status.NO_PATH} - {solution.status}:
            for proof in (solution.proof, Proof()):
                rejected(network, replace(solution, status=status, proof=proof, **NO_PATH))
        if solution.status == "unbounded":
            rejected(network, stopped(replace(solution, **NO_PATH), 1e300))


def large_grid(problem, gain):
    """Too large to list its paths. With gains above 1 its arcs all run one way, so no cycle generates."""
    network = generate("grid", 3, rows=60, columns=60, gain=gain, rounded=False, resources=1, limit_factor=1.2)
    if gain[1] > 1:
        network = network.replace(two_way=np.zeros(network.arc_count, bool))
    return network.replace(limits={}) if problem == "constrained-gain-path" else network


@pytest.mark.parametrize(
    ("problem", "gain"),
    [*((problem, (0.95, 1)) for problem in PATH_PROBLEMS), ("gain-path", (0.9, 1.1)), (LIMITED[1], (0.9, 1.1))],
)
def test_large_networks_where_a_proof_is_always_possible(problem, gain, monkeypatch):
    monkeypatch.setattr(rivals, "MOST_DARTS", 0)
    network = large_grid(problem, gain)
    best = gn.solve(network, problem)
    assert network.arc_count > loops.COMPILED_FROM and gn.verify(network, best).proven
    assert assert_spoiled_answers_fail(network, best)
    if problem in LIMITED or gain[1] > 1:
        assert gn.verify(network, replace(best, proof=Proof())).proven


@pytest.mark.parametrize("problem", LIMITED)
def test_large_hard_networks_are_tested_against_quick_paths(problem):
    network = generate("grid", 3, rows=40, columns=40, gain=(0.95, 1), resources=3, limit_factor=1.6)
    best = gn.solve(network, problem)
    gn.verify(network, best)
    rejected(network, replace(best, status=gn.Status.INFEASIBLE, proof=Proof(), **NO_PATH), "check found one")
    rejected(network, stopped(replace(best, **NO_PATH), best.value / 2), "check found one")
    narrow = gn.solve(network.replace(capacity=np.minimum(network.capacity, best.value / 4)), problem)
    assert narrow.status == "optimal"
    rejected(network, stopped(replace(narrow, **NO_PATH), narrow.value), "check found one")


def test_a_large_table_of_rates_is_feasible_and_says_that_this_is_no_proof():
    network = rate_table(30, 4, 0)
    best = gn.solve(network, "gain-path")
    verdict = gn.verify(network, best)
    assert best.status == "optimal" and not verdict.proven and verdict.text.startswith("Not proved best")
    assert "leaves no short proof" in summary(network, best)
    assert "bound is not proved" in gn.verify(network, stopped(best, best.value)).text
    few_trades = gn.solve(network.replace(limits={"trades": 3}), "constrained-gain-path")
    rejected(network, replace(few_trades, problem="gain-path", proof=Proof()), "check found one")
    rejected(network, stopped(replace(few_trades, problem="gain-path"), few_trades.value), "check found one")


def test_an_infeasibility_that_is_not_proved_says_so(monkeypatch):
    network = gn.Network.from_arrays(
        [0, 0, 1, 1], [1, 1, 2, 2], 1, resources={"a": [2, 0, 4, 0], "b": [0, 2, 0, 4]}, limits={"a": 3, "b": 3}
    )
    solution = gn.solve(network, "constrained", "0", "2")
    assert gn.verify(network, solution).proven and summary(network, solution).startswith("The search found no path")
    monkeypatch.setattr(listing, "_STEPS_AMONG_FEW", 0)
    verdict = gn.verify(network, solution)
    assert not verdict.proven and verdict.text.startswith("Not proved infeasible")


def test_an_overflow_is_not_an_unlimited_path():
    network = gn.Network.from_arrays([0, 1], [1, 2], [1, np.inf], 1e200, source="0", sink="2")
    rejected(network, gn.solve(network.replace(capacity=np.full(2, np.inf)), "gain-path"), "not unlimited")


def test_a_generating_cycle_answers_only_gain_path():
    network = case("slow-gain-cycle")
    cycle = gn.solve(network, "gain-path", algorithm="bellman-ford")
    assert cycle.status == "gain-cycle" and not gn.verify(network, cycle).proven
    for problem in set(PATH_PROBLEMS) - {"gain-path"}:
        rejected(network, replace(cycle, problem=problem), "no cycle stops")
