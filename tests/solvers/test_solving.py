"""The front door: choosing, refusing, stopping and explaining."""

import json
import subprocess
import sys
import threading

import numpy as np
import pytest

import gainnet_gui as gn
from gainnet_gui import generators
from gainnet_gui.analyses.limit_range import value_by_limit
from gainnet_gui.network import edits
from gainnet_gui.solvers import job
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.report import summary
from tests.solvers.trials import ALGORITHMS_WITH_ENDS
from tests.support import case, endless


def test_the_python_interface():
    tail, head = np.array([0, 1, 0]), np.array([1, 9, 9])
    network = gn.Network.from_arrays(tail, head, np.array([10, 4, 1]), gain=np.array([0.5, 1, 2]))
    tail[0] = 5  # the network has its own copy
    solution = gn.solve(network, "flow", source="0", sink="9", algorithm=None, device="auto")
    assert (solution.status, solution.value, solution.sent) == ("optimal", 6, 9)
    assert gn.verify(network, solution).proven


def test_importing_loads_no_heavy_library():
    script = "import sys, gainnet_gui.cli; assert not {'PySide6', 'cupy', 'numba'} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.mark.parametrize(
    ("name", "arguments", "words"),
    [
        ("slow-gain-cycle", {"problem": "gain-path", "algorithm": "dijkstra"}, "a→b has 1.0001. Use bellman-ford"),
        ("paper-flow", {"problem": "widest", "algorithm": "punnen"}, "one-way. Use dijkstra"),
        ("paper-flow", {"problem": "widest", "algorithm": "simplex"}, "choose from dijkstra, punnen"),
        ("paper-flow", {"problem": "longest"}, "choose from gain-path"),
        ("paper-flow", {"problem": "flow", "source": "6"}, "must differ"),
        ("paper-flow", {"problem": "flow", "sink": "x"}, 'sink "x" is not in'),
        ("paper-flow", {"problem": "flow", "time_limit": -1}, "time limit"),
        ("paper-tolerance", {"problem": "tolerance", "path": ["1", "3", "7", "9"]}, "has width 1"),
        ("paper-tolerance", {"problem": "tolerance", "path": ["1", "9"]}, "there is none"),
        ("paper-tolerance", {"problem": "tolerance", "path": ["1", "5"]}, "must run from"),
    ],
)
def test_refusals_name_the_cause(name, arguments, words):
    with pytest.raises(gn.InputError, match=words):
        gn.solve(case(name), **arguments)


def test_the_default_goes_on_with_search_at_a_generating_cycle():
    assert gn.solve(case("neutral-cycle"), "gain-path").algorithm == "bellman-ford"
    assert gn.solve(case("slow-gain-cycle"), "gain-path").algorithm == "search"


@pytest.mark.parametrize("algorithm", ALGORITHMS_WITH_ENDS, ids=lambda a: f"{a.problem}-{a.name}")
def test_cancelled_at_any_moment_it_gives_a_true_bound(algorithm, monkeypatch):
    network = generators.generate("grid", 2, rows=5, columns=5, resources=2, limit_factor=1.3)
    network = network.replace(two_way=np.ones(network.arc_count, bool))
    if algorithm.obstacle(network):
        network = network.replace(gain=np.ones(network.arc_count))
    best = gn.solve(network, algorithm.problem).value
    real = job.stopping
    for polls in (0, 1, 2, 4, 8):
        control, countdown = gn.Control(), iter(range(polls, -(10**9), -1))
        monkeypatch.setattr(
            job, "stopping", lambda tape, c=control, n=countdown: (next(n) <= 0 and c.cancel()) or real(tape)
        )
        if not polls:
            control.cancel()
        solution = gn.solve(network, algorithm.problem, algorithm=algorithm.name, control=control, trace=True)
        gn.verify(network, solution)
        assert solution.status == "stopped" or (polls and solution.value == pytest.approx(best))
        assert solution.status != "stopped" or (solution.value or 0) * (1 - 1e-12) <= best <= solution.bound * (
            1 + 1e-12
        )
        json.dumps(solution.as_json(), allow_nan=False)


def test_the_time_limit_stops_a_search_with_its_best_path():
    network = endless()
    solution = gn.solve(network, "gain-path", time_limit=0.3)
    gn.verify(network, solution)
    assert solution.status == "stopped" and 1 < solution.value < solution.bound < np.inf


def test_a_kernel_lets_other_threads_run_and_cancel_it():
    control, results = gn.Control(), []
    thread = threading.Thread(target=lambda: results.append(gn.solve(endless(), "gain-path", control=control)))
    thread.start()
    while control.steps < 10_000 and thread.is_alive():
        thread.join(0.01)
    control.cancel()
    thread.join()
    assert results[0].status == "stopped" and control._tape[t.STOP]


@pytest.mark.parametrize(
    ("name", "problem", "words"),
    [
        ("against-the-arrows", "widest", "Nothing can leave s. a→s points the other way."),
        ("cycle-away-from-sink", "gain-path", "The capacity of s→c is 0."),
        ("limits-too-tight", "constrained", "not all together. Raising time to 9 or cost to 18 would do."),
        (
            "unlimited-cycle",
            "flow",
            "multiplies an amount by 2, and every arc on it and on b-t to the sink is unlimited",
        ),
    ],
)
def test_no_answer_comes_with_its_reason(name, problem, words):
    assert words in summary(case(name), gn.solve(case(name), problem))


def test_reasons_name_a_zone_a_limit_and_an_unlimited_path():
    line = gn.Network.from_arrays([0, 1, 2], [1, 2, 3], np.inf, resources={"time": 2}, source="0", sink="3")
    for network, problem, words in (
        (edits.assign(line, [2], transit=False), "widest", "only as far as 1. Nothing may pass through 2."),
        (line.replace(limits={"time": 5}), "constrained", "at least 6 of time, and the limit is 5"),
        (line, "flow", "every hop of 0-1-2-3 is unlimited"),
    ):
        assert words in summary(network, gn.solve(network, problem))


def test_best_width_as_a_limit_varies():
    network = case("compromise-path")
    steps = value_by_limit(network, gn.solve(network, "constrained"), "cost", gn.Control(), lambda _: None)
    assert steps == [(10, 4), (18, 9)]


def test_an_amount_too_large_for_a_number_is_refused():
    with pytest.raises(gn.InputError, match="multiply to more than"):
        gn.solve(gn.Network.from_arrays([0, 1], [1, 2], [1, np.inf], 1e200), "gain-path", "0", "2")
