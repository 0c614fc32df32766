"""Paths through tables of exchange rates, where every cycle is nearly neutral."""

import itertools

import numpy as np
import pytest

import gainnet_gui as gn
from gainnet_gui.solvers import job
from gainnet_gui.solvers.problems.paths import plan
from gainnet_gui.solvers.recording import tape as t
from tests.solvers import hard_numbers, trials
from tests.solvers.currencies import CAPACITIES, best_delivery, rate_table
from tests.support import ROOT


def assert_best(network):
    best = best_delivery(network)
    for solution in trials.solutions(network, "constrained-gain-path" if network.limits else "gain-path"):
        assert (solution.status, solution.value) == ("optimal", pytest.approx(best, rel=1e-10))


def test_fourteen_currencies_are_solved_and_proved():
    network = gn.load(ROOT / "tests" / "faults" / "numbers" / "currency-search-14.gainnet")
    solution = gn.solve(network, "gain-path", time_limit=10)
    assert (solution.status, solution.value) == ("optimal", pytest.approx(139272.2738, rel=1e-9))
    assert gn.verify(network, solution).proven


@pytest.mark.parametrize("digits", range(4, 18))
def test_any_number_of_digits(digits):
    kinds = itertools.product(CAPACITIES, (0, 0.1**digits), (None, 4))
    for seed, (capacities, spread, trades) in enumerate(kinds, 100 * digits):
        assert_best(rate_table(9, digits, seed, capacities, spread, trades=trades))


@pytest.mark.parametrize("capacities", CAPACITIES)
def test_eighteen_currencies(capacities):
    assert_best(rate_table(18, 5, 1, capacities))


@pytest.mark.parametrize("capacities", CAPACITIES)
@pytest.mark.parametrize("trades", [None, 8])
def test_forty_currencies_come_within_a_per_cent(capacities, trades):
    network = rate_table(40, 4, 1, capacities, trades=trades)
    solution = gn.solve(network, "constrained-gain-path", time_limit=0.5)
    gn.verify(network, solution)
    assert solution.status == "optimal" or solution.bound < 1.01 * solution.value


@pytest.mark.parametrize("problem", ["gain-path", "constrained-gain-path"])
@pytest.mark.parametrize("walks_too", [False, True])
def test_the_rescaled_bound_on_awkward_networks(problem, walks_too, monkeypatch):
    monkeypatch.setattr(plan, "_FIRST_BRANCHES", 0)
    monkeypatch.setattr(plan, "_FAR_LOOSER", 1e300 if walks_too else 4)
    for seed in range(120):
        network = trials.awkward(seed)
        trials.compare(network.replace(gain=network.gain * 1.3), problem)


def test_a_long_cycle_that_gains_only_rounding_at_each_arc_is_not_gone_round():
    ring = np.arange(1, 41)
    network = gn.Network.from_arrays(
        [0, *ring, *ring, 1],
        [1, *np.roll(ring, -1), *np.full(40, 41), 41],
        [1, *np.full(40, np.inf), *np.full(40, 9), 9],
        [1, *np.full(40, 1 + 9e-13), *np.full(40, 0.5), 1],
        resources={"toll": [0] * 81 + [5]},
        limits={"toll": 1},
    )
    solution = gn.solve(network, "constrained-gain-path", "0", "41", time_limit=5)
    assert (solution.status, solution.value) == ("optimal", pytest.approx(0.5)) and gn.verify(network, solution).proven


def test_the_rescaled_search_is_recorded():
    network = rate_table(10, 4, 0)
    solution = gn.solve(network, "gain-path", trace=True)
    trace = solution.trace
    sentences = [trace.sentence(step) for step in range(len(trace))]
    rescaled = next(step for step, sentence in enumerate(sentences) if "try a second bound" in sentence)
    assert any("So open their branch" in sentence for sentence in sentences[rescaled:])
    assert solution.value <= trace.state(t.SCALAR, rescaled)[t.BOUND] < 1.01 * solution.value
    assert trace.state(t.BEST, -1).tolist() == solution.darts


def test_cancelled_while_it_rescales_it_gives_a_true_bound(monkeypatch):
    network, real = rate_table(11, 4, 0, trades=5), job.stopping
    best, statuses = best_delivery(network), set()
    for polls in range(24):
        control, countdown = gn.Control(), itertools.count(polls, -1)
        monkeypatch.setattr(
            job, "stopping", lambda tape, c=control, n=countdown: (next(n) <= 0 and c.cancel()) or real(tape)
        )
        solution = gn.solve(network, "constrained-gain-path", control=control)
        gn.verify(network, solution)
        statuses.add(solution.status)
        assert (solution.value or 0) * (1 - 1e-10) <= best <= (solution.bound or solution.value) * (1 + 1e-10)
    assert statuses == {"stopped", "optimal"}


@pytest.mark.parametrize("kind", hard_numbers.KINDS)
def test_paths_on_hard_numbers(kind):
    for seed in range(40):
        for problem in ("gain-path", "widest"):
            trials.compare(hard_numbers.KINDS[kind](seed, 6), problem)
