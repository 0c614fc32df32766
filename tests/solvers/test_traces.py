"""Traces follow the papers, can be entered at any step, and end in the answer."""

import numpy as np
import pytest

import gainnet_gui as gn
from gainnet_gui import generators
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.trace import route_text
from tests.solvers.trials import ALGORITHMS_WITH_ENDS, awkward_for
from tests.support import case

INF = float("inf")


def paper_trace(algorithm):
    return gn.solve(case("paper-gain-path"), "gain-path", algorithm=algorithm, trace=True).trace


def table_row(trace, step):
    pred = [int(trace.network.tail[dart >> 1]) + 1 if dart >= 0 else -1 for dart in trace.state(t.PRED, step)]
    return (
        np.nan_to_num(trace.state(t.LABEL, step), posinf=INF).round(2).tolist(),
        (trace.queue(step) + 1).tolist(),
        pred,
    )


def test_algorithm_1_makes_the_papers_four_searches():
    trace = paper_trace("repeated-shortest-path")
    searches = [step for step in trace.phases if trace.sentence(step).startswith("Search")]
    assert [route_text(trace.network, trace.state(t.ROUTE, step)) for step in searches] == [
        "1-4-3-5-6-8",
        "1-4-3-5-8",
        "1-4-5-8",
        "",
    ]
    assert [trace.sentence(step + 2).split("(length ")[1].split(")")[0] for step in searches[:3]] == [
        "0.1054",
        "-0.9821",
        "-0.6931",
    ]
    assert [trace.network.arc_name(arc) for arc in np.flatnonzero(trace.state(t.ARC_MARK, -1))] == ["3→5", "5→6", "5→8"]


def test_algorithm_2_follows_table_1():
    trace = paper_trace("dijkstra")
    rows = [table_row(trace, step) for step in trace.phases[:-1]]
    third = [INF, 6.02, 5.84, 8.2, 5.44, 0, 0, 0], [-1, 1, 1, 1, 4, -1, -1, -1]
    last = [INF, 6.02, 5.84, 8.2, 5.44, 0.9, 1, 2], [-1, 1, 1, 1, 4, 5, 5, 5]
    assert [sorted(queue) for _, queue, _ in rows] == [[1], [2, 3, 4], [2, 3, 5], [3, 5], [5], [6, 7, 8], [6, 7]]
    assert [(label, pred) for label, _, pred in rows] == [
        ([INF, 0, 0, 0, 0, 0, 0, 0], [-1] * 8),
        ([INF, 6.02, 5.84, 8.2, 0, 0, 0, 0], [-1, 1, 1, 1, -1, -1, -1, -1]),
        *[third] * 3,
        *[last] * 2,
    ]


def test_algorithm_3_follows_its_table():
    trace = paper_trace("bellman-ford")
    assert [trace.focus(step)[0][0] + 1 for step in trace.phases[1:-1]] == [1, 2, 3, 4, 5, 6, 7, 8]
    rows = [table_row(trace, step) for step in trace.phases[:-1]]
    assert [queue for _, queue, _ in rows] == [[1], [2, 3, 4], [3, 4, 5], [4, 5], [5], [6, 7, 8], [7, 8], [8], []]
    assert [(label[4], pred[4]) for label, _, pred in rows[1:5]] == [(0, -1), (4.45, 2), (4.45, 2), (5.44, 4)]


def test_augmenting_starts_with_the_path_that_loses_least():
    trace = gn.solve(case("paper-flow"), "flow", algorithm="augmenting", trace=True).trace
    assert trace.sentence(trace.phases[2]).endswith("1-4-5-3-6 has the highest gain: 0.8 × 0.75 × 0.8 × 0.7 = 0.336.")


def replayed(tape_fields, writes_before):
    """Each step's state, by applying the writes one at a time."""
    writes = sorted(
        (when, field, at, value)
        for field, rows in enumerate(tape_fields)
        for when, at, value in zip(*rows[:3], strict=True)
    )
    state, done = [{} for _ in tape_fields], 0
    for end in writes_before:
        for _, field, at, value in writes[done:end]:
            state[field] = {} if at == t.WIPE else {**state[field], at: value}
        done = end
        yield list(state)


@pytest.mark.parametrize("algorithm", ALGORITHMS_WITH_ENDS, ids=lambda a: f"{a.problem}-{a.name}")
def test_stepping_back_equals_stepping_forward_and_the_end_is_the_answer(algorithm):
    networks = [awkward_for(algorithm.problem, seed) for seed in range(60)]
    networks = [network for network in networks if not algorithm.obstacle(network)][:25]
    assert len(networks) >= 8
    for network in networks:
        solution = gn.solve(network, algorithm.problem, algorithm=algorithm.name, trace=True)
        plain = gn.solve(network, algorithm.problem, algorithm=algorithm.name)
        assert (plain.trace, plain.status, plain.value) == (None, solution.status, solution.value)
        trace = solution.trace
        forward = list(replayed(trace._fields, trace._writes_before))
        for step in reversed(range(len(trace))):
            assert trace.sentence(step) and "nan" not in trace.sentence(step)
            assert 0 <= trace.kind(step).line < len(algorithm.pseudocode) or step == len(trace) - 1
            for field, written in enumerate(forward[step]):
                state = trace.state(field, step)
                assert np.array_equal(state[list(written)], list(written.values()), equal_nan=True)
                rest = np.delete(state, list(written))
                assert (np.isnan(rest) | (rest == 0) | (rest == -1)).all()
        assert trace.state(t.BEST, -1).tolist() == solution.darts
        if solution.value is not None:
            assert trace.state(t.SCALAR, -1)[t.VALUE] == solution.value
        if solution.flow is not None:
            assert np.array_equal(trace.state(t.FLOW, -1), np.column_stack([solution.flow, solution.flow_back]).ravel())
        if solution.tolerances:
            assert np.array_equal(
                [trace.state(t.LOW, -1), trace.state(t.HIGH, -1)], [solution.tolerances.low, solution.tolerances.high]
            )


@pytest.mark.parametrize("algorithm", ["simplex", "augmenting"])
def test_flow_is_conserved_at_every_step(algorithm):
    network = generators.generate("grid", 3, rows=4, columns=4, gain=(0.7, 1.2))
    trace = gn.solve(network, "flow", algorithm=algorithm, trace=True).trace
    tail, head = network.dart_ends(np.arange(2 * network.arc_count))
    for step in trace.phases:
        flow = trace.state(t.FLOW, step)
        balance = np.bincount(head, flow * network.gain.repeat(2)) - np.bincount(tail, flow)
        assert np.abs(balance[1:-1]).max() < 1e-9
        assert balance[-1] == pytest.approx(trace.state(t.SCALAR, step)[t.VALUE])


def test_a_million_events_are_kept():
    network = generators.generate("grid", rows=130, columns=130, gain=(0.97, 1), capacity=(90, 100))
    trace = gn.solve(network, "gain-path", algorithm="bellman-ford", trace=True).trace
    assert trace.detailed and sum(len(field[0]) for field in trace._fields) + len(trace) > 1_000_000
    assert trace.state(t.LABEL, len(trace) // 2)[0] == INF


@pytest.mark.parametrize(("size", "words"), [(1000, "Only phases"), (200, "too long to record")])
def test_a_run_that_does_not_fit_records_less_and_says_so(monkeypatch, size, words):
    monkeypatch.setattr(t, "RECORDING_SIZE", size)
    solution = gn.solve(case("paper-gain-path"), "gain-path", algorithm="repeated-shortest-path", trace=True)
    assert solution.value == 2 and words in solution.trace.note and len(solution.trace) == len(solution.trace.phases)
