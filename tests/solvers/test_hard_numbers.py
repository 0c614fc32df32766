"""Flows and paths on the numbers that strain doubles, against exact fractions."""

import json
import math
import sys
from fractions import Fraction

import numpy as np
import pytest

import gainnet_gui as gn
from gainnet_gui.cli import main
from gainnet_gui.solvers.problems.flows.conserving import Flow, conserve
from tests.solvers import exact, hard_numbers
from tests.solvers.hard_trials import answers, compare_flows, compare_paths
from tests.support import ROOT

FAULTS = ROOT / "tests" / "faults" / "numbers"
FLOW_FAULTS = [row for row in json.loads((FAULTS / "expected.json").read_text()) if row["problem"] == "flow"]


def network_of(*arcs):
    """From (tail, head, capacity, gain). The source is node 0 and the sink node 1."""
    return gn.Network.from_arrays(*zip(*arcs, strict=True), source="0", sink="1")


def certificate(network, solution):
    """The bound as a user would compute it."""
    potential = [solution.potentials[node] for node in network.ids]
    worths = ((capacity, gain * potential[j] - potential[i]) for i, j, capacity, gain in exact.usable(network))
    return sum(capacity * worth for capacity, worth in worths if worth > 0)


@pytest.mark.parametrize("algorithm", ["simplex", "augmenting"])
@pytest.mark.parametrize("row", FLOW_FAULTS, ids=lambda row: row["file"])
def test_files_that_ended_in_a_fault(row, algorithm, capsys):
    status = main(["solve", str(FAULTS / row["file"]), "--problem", "flow", "--algorithm", algorithm, "--json"])
    answer = json.loads(capsys.readouterr().out)
    assert answer["status"] == row["status"]
    if row["status"] == "error":
        assert status == 2 and "1e308" in answer["message"]
    else:
        assert (status, answer["verified"], answer["algorithm"]) == (0, True, algorithm)
        assert answer["value"] == pytest.approx(row["value"], rel=1e-6 if "1e-6" in row["why"] else 1e-9, abs=0)


@pytest.mark.parametrize("kind", ["stand_ins", "wide_capacities", "unit_conversions"])
def test_small_networks(kind):
    for network in map(hard_numbers.KINDS[kind], range(150)):
        compare_flows(network)
        compare_paths(network)


@pytest.mark.parametrize("digits", range(4, 18))
def test_small_tables_of_rates(digits):
    for seed in range(20 * digits, 20 * digits + 20):
        network = hard_numbers.exchange_rates(seed, digits=digits)
        compare_flows(network)
        compare_paths(network)


@pytest.mark.parametrize("digits", range(4, 18))
def test_full_tables_of_rates(digits):
    """Too large for fractions, so the check judges them, and the certificate as far as neutral cycles let it."""
    rng = np.random.default_rng(digits)
    for currencies in (10, 25, 40):
        tail, head = np.nonzero(~np.eye(currencies, dtype=bool))
        price = 10 ** rng.uniform(-2, 2, currencies)
        gain = hard_numbers.rounded(price[tail] / price[head], digits)
        network = gn.Network.from_arrays(tail, head, 10 ** rng.uniform(5, 8, len(tail)) / price[tail], gain)
        network = network.replace(source="0", sink="1")
        solution = gn.solve(network, "flow")
        assert gn.verify(network, solution).proven
        assert certificate(network, solution) == pytest.approx(solution.value, rel=1e-9)


@pytest.mark.parametrize("kind", hard_numbers.KINDS)
def test_larger_networks_are_proved(kind):
    for seed in range(25):
        network = hard_numbers.KINDS[kind](seed, 300)
        assert gn.verify(network, gn.solve(network, "flow")).proven


@pytest.mark.parametrize("kind", ["stand_ins", "wide_capacities"])
def test_the_certificate_meets_the_value_in_doubles(kind):
    for network in map(hard_numbers.KINDS[kind], range(100)):
        for solution in answers(network, "flow"):
            if solution.status == "optimal":
                assert certificate(network, solution) == pytest.approx(solution.value, rel=1e-9, abs=0)


@pytest.mark.parametrize("capacity", [1e9, 1e20, math.inf])
@pytest.mark.parametrize("surplus", [1e-15, 9e-13, 2e-12, 1e-10])
def test_a_cycle_generates_only_beyond_the_neutral_margin(capacity, surplus):
    network = network_of((0, 2, 1, 1), (2, 3, capacity, 4), (3, 2, capacity, (1 + surplus) / 4), (2, 1, math.inf, 1))
    right = 1 if surplus < 1e-12 else 1 + capacity / 4 * float(Fraction(1 + surplus) - 1)
    for solution in answers(network, "flow"):
        assert (solution.value or math.inf) == pytest.approx(right, rel=1e-3 if surplus > 1e-12 else 1e-12)


def test_an_unlimited_cycle_that_gains_less_than_the_margin_on_each_arc():
    ring = [(2 + k, 2 + (k + 1) % 9, math.inf, 1 + 9e-13) for k in range(9)]
    network = network_of(*ring, *((2 + k, 1, math.inf, 1) for k in range(9)))
    solution = gn.solve(network, "flow", algorithm="simplex")
    assert solution.status == "unbounded" and gn.verify(network, solution).proven


@pytest.mark.parametrize(
    ("arcs", "algorithms"),
    [
        ([(0, 1, 1e308, 1), (0, 1, 1e308, 1)], ["dinic", "simplex", "augmenting"]),
        ([(0, 1, 1e308, 10)], ["simplex", "augmenting"]),
        ([(0, 2, 1, 1e200), (2, 1, math.inf, 1e200)], ["simplex", "augmenting"]),
    ],
)
def test_a_value_beyond_a_double_is_refused(arcs, algorithms):
    for algorithm in algorithms:
        with pytest.raises(gn.InputError, match="1e308"):
            gn.solve(network_of(*arcs), "flow", algorithm=algorithm)


def test_the_largest_double_may_stand_for_unlimited():
    most = sys.float_info.max
    network = network_of((0, 2, most, 2), (2, 3, 5, 0.9), (3, 1, most, 3))
    assert [solution.value for solution in answers(network, "flow")] == [pytest.approx(13.5)] * 2


@pytest.mark.parametrize(
    ("arcs", "spoiled", "right"),
    [
        ([(0, 2, 9, 1), (2, 1, 5, 1)], [5.125, 5], [5, 5]),  # the full arc is left alone
        ([(0, 2, 9, 1), (2, 3, 9, 2), (3, 1, 9, 1)], [0, 0.125, 0.25], [0, 0, 0]),  # flow from nowhere
        ([(2, 3, 99, 1.5), (3, 2, 99, 1), (2, 1, 5, 1)], [11, 16.5, 5], [10, 15, 5]),  # only the cycle can give way
        ([(2, 3, 11, 1.5), (3, 2, 99, 1), (2, 1, 5, 1)], [11, 16.5, 5], [10, 15, 5]),  # and it is full
    ],
)
def test_an_imbalance_is_cleared(arcs, spoiled, right):
    network, amounts = network_of(*arcs), np.array(spoiled, float)
    ends = np.column_stack([network.tail, network.head]).ravel()
    conserve(Flow(ends, network.capacity.copy(), network.gain.copy(), amounts), network.node_count, 0, 1)
    assert amounts.tolist() == pytest.approx(right, rel=1e-14, abs=0)
