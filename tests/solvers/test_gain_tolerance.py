"""`gain-tolerance` against enumeration and against solving again, and its check against spoiled intervals."""

import json
from dataclasses import replace

import numpy as np
import pytest

import gainnet_gui as gn
from gainnet_gui.cli import main
from gainnet_gui.generators import generate
from gainnet_gui.solvers.checks import gain_tolerance
from gainnet_gui.solvers.problems.paths.load import path_load
from gainnet_gui.solvers.recording import tape as t
from tests.solvers import gain_intervals, hard_numbers, reference
from tests.solvers.gain_intervals import ENDS
from tests.solvers.test_checks import rejected
from tests.solvers.trials import with_losses
from tests.support import CASES, case


def layered(seed):
    """Long paths that share arcs, and round numbers that tie."""
    rng = np.random.default_rng(seed)
    tail = np.append(np.arange(6), rng.integers(0, 6, 7))
    head = np.minimum(tail + np.append(np.ones(6, int), rng.choice([1, 1, 2], 7)), 6)
    capacity, gain = rng.choice([1, 2, 4, 5, 8, 10, 20], 13), rng.choice([0.4, 0.5, 0.8, 0.9, 1, 1], 13)
    return gn.Network.from_arrays(tail, head, capacity, gain, two_way=rng.random(13) < 0.3, source=0, sink=6)


def compare(network, **options):
    solution = gn.solve(network, "gain-tolerance", check=True, **options)
    status, value = reference.best_path(network, "gain-path")
    assert (solution.status, solution.value) == (status, value and pytest.approx(value, rel=1e-11))
    if solution.path:
        found = np.column_stack([getattr(solution.tolerances, end) for end in ENDS])
        assert found == pytest.approx(np.array(gain_intervals.intervals(network, solution.arcs)), rel=1e-9, abs=0)
        assert solution.verdict.proven
    return solution


@pytest.mark.parametrize("family", [layered, *hard_numbers.KINDS.values()], ids=lambda family: family.__name__)
def test_against_enumeration(family):
    for seed in range(40 if family is layered else 12):
        compare(with_losses(family(seed)))


def test_every_best_path_may_be_named():
    tried = 0
    for network in map(layered, range(40, 70)):
        best = gn.solve(network, "gain-path")
        steps = [((arc, j), i, j) for arc, i, j in reference.darts(network)]
        deliveries = {}
        for path in reference.paths(network, steps):
            nodes, value = ("0", *(str(j) for _, j in path)), path_load(network, [2 * a for a, _ in path], True).value
            deliveries[nodes] = max(deliveries.get(nodes, 0), value)
        for nodes, value in deliveries.items():
            if value < best.value * (1 - 1e-9):
                with pytest.raises(gn.InputError, match="the named path delivers"):
                    gn.solve(network, "gain-tolerance", path=nodes)
            elif list(nodes) != best.path:
                assert compare(network, path=nodes).path == list(nodes)
                tried += 1
    assert tried >= 10


def test_a_rival_that_shares_the_arc_sets_its_lower_end():
    network = gn.Network.from_arrays([0, 1, 1], [1, 2, 2], [10, 20, 3], [1, 0.5, 1], source=0, sink=2)
    intervals = compare(network).tolerances
    assert (intervals.low[0], intervals.gain_low[0], intervals.high[2]) == (6, 0.6, 5)


def test_a_two_way_arc_of_the_path_can_serve_a_rival_the_other_way():
    network = gn.Network.from_arrays([0, 1, 2, 0, 1], [1, 2, 3, 2, 3], [1, 1, 1, 9, 9], two_way=[0, 1, 0, 0, 0])
    assert compare(network.replace(source=0, sink=3), path="0123").tolerances.high[1] == 1


def test_without_losses_it_agrees_with_tolerance():
    network = generate("grid", 2, rows=25, columns=25).replace(gain=1)
    widest = gn.solve(network, "tolerance")
    ours = gn.solve(network, "gain-tolerance", path=widest.path, check=True).tolerances
    assert np.array_equal([ours.low, ours.high], [widest.tolerances.low, widest.tolerances.high])


@pytest.mark.parametrize("gain", [(0.999, 1), (0.95, 1), (0.5, 1)])
def test_a_larger_network_against_solving_again(gain):
    network = generate("grid", 5, rows=24, columns=24, gain=gain, rounded=False)
    solution = gn.solve(network, "gain-tolerance", check=True)
    assert solution.verdict.proven and solution.path == gn.solve(network, "gain-path").path
    held = np.flatnonzero((solution.tolerances.high < np.inf) | (solution.tolerances.gain_high < 1))
    for arc in {*solution.arcs, *held[:20]}:
        for end in ENDS:
            name, at = "gain" if "gain" in end else "capacity", getattr(solution.tolerances, end)[arc]
            outwards = 1e-7 if "high" in end else -1e-7
            for factor in (1, 1 + outwards) if 0 < at < (1 if name == "gain" else np.inf) else ():
                column = np.where(np.arange(network.arc_count) == arc, at * factor, getattr(network, name))
                changed = network.replace(**{name: column})
                ratio = gn.solve(changed, "gain-path").value / path_load(changed, solution.darts, True).value
                assert (ratio > 1 + 1e-11) == (factor != 1), (arc, end)


@pytest.mark.parametrize("unit", [1e-9, 1, 1e15])
def test_every_spoiled_end_fails_the_check(unit):
    for network in [case("paper-gain-path"), *map(layered, range(6))]:
        network = network.replace(capacity=network.capacity * unit)
        solution = gn.solve(network, "gain-tolerance")
        rejected(network, replace(solution, tolerances=None), "missing")
        for end in ENDS:
            right = getattr(solution.tolerances, end)
            now, top = (network.gain, 1) if "gain" in end else (network.capacity, np.inf)
            for arc in range(network.arc_count):
                wrongs = {right[arc] * (1 - 1e-6), right[arc] * (1 + 1e-6), now[arc], top if "high" in end else 0}
                for wrong in wrongs - {right[arc]}:
                    column = np.where(np.arange(network.arc_count) == arc, wrong, right)
                    rejected(network, replace(solution, tolerances=replace(solution.tolerances, **{end: column})))


def test_a_check_that_runs_out_of_turns_says_so(monkeypatch):
    monkeypatch.setattr(gain_tolerance, "_TURNS", -(10**6))
    verdict = gn.solve(case("paper-gain-path"), "gain-tolerance", check=True).verdict
    assert not verdict.proven and verdict.text.startswith("Not all proved")


def test_the_rivals_of_the_playback_deliver_what_it_says():
    kinds = set()
    for network in map(layered, range(40)):
        solution = gn.solve(network, "gain-tolerance", trace=True)
        trace = solution.trace
        for step in range(len(trace) - 1):
            if len(route := trace.state(t.ROUTE, step)):
                grows = trace.kind(step).line < 4
                shares = grows or trace.kind(step).tag == "shared"
                tails, heads = network.dart_ends(route)
                assert [*tails, 6] == [0, *heads] and (trace.focus(step)[1][0] in route >> 1) == shares
                assert grows or path_load(network, route, True).value == pytest.approx(trace._steps[step, 3])
                kinds.add((grows, shares))
        for field, end in zip((t.LOW, t.HIGH, t.GAIN_LOW, t.GAIN_HIGH), ENDS, strict=True):
            assert np.array_equal(trace.state(field, -1), getattr(solution.tolerances, end))
    assert kinds == {(True, True), (False, True), (False, False)}


def test_the_command_line(capsys):
    def solve(name, *options):
        status = main(["solve", str(CASES / f"{name}.gainnet"), "--problem", "gain-tolerance", "--json", *options])
        return status, json.loads(capsys.readouterr().out)

    status, answer = solve("paper-gain-path", "--path", "1,4,5,8")
    assert (status, answer["value"], answer["proven"], answer["path"]) == (0, 2, True, ["1", "4", "5", "8"])
    assert all(row.keys() == {*ENDS, "low_factor", "high_factor"} for row in answer["tolerances"])
    status, answer = solve("paper-gain-path", "--path", "1,4,5,6,8")
    assert status == 2 and "but the best path delivers 2" in answer["message"]
    status, answer = solve("slow-gain-cycle")
    assert status == 2 and "every gain to be at most 1" in answer["message"]


def test_a_path_that_loses_nearly_all_is_refused():
    with pytest.raises(gn.InputError, match="too little"):
        gn.solve(gn.Network.from_arrays([0, 1], [1, 2], 5, 1e-200), "gain-tolerance", 0, 2)
