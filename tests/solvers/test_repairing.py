"""The searches that large networks repair, and the simplex's first tree, tried on small networks."""

import math
from fractions import Fraction

import numpy as np
import pytest

import gainnet_gui as gn
from gainnet_gui.generators import generate
from gainnet_gui.solvers.kernels import searcher
from gainnet_gui.solvers.problems.flows import simplex
from gainnet_gui.solvers.recording import tape as t
from tests.solvers import hard_numbers, trials
from tests.solvers.hard_trials import compare_flows, compare_paths
from tests.solvers.plan_trials import medium

PAPERS = [("gain-path", "repeated-shortest-path"), ("flow", "augmenting")]


def as_if_large(monkeypatch):
    monkeypatch.setattr(searcher, "AFRESH_UP_TO", -1)
    monkeypatch.setattr(simplex, "_GROWN_FROM", -1)


def dense(seed, gain=(0.5, 1), nodes=40):
    return generate("random", seed, nodes=nodes, paths=0, cycles=0, probability=0.6, gain=gain, rounded=False)


@pytest.mark.parametrize("kind", [trials.awkward, *hard_numbers.KINDS.values()], ids=lambda kind: kind.__name__)
def test_against_exact_fractions(kind, monkeypatch):
    as_if_large(monkeypatch)
    for network in map(kind, range(80)):
        compare_flows(network)
        compare_paths(network.replace(limits={}))


@pytest.mark.parametrize("device", ["cpu", "threads"])
@pytest.mark.parametrize(("problem", "algorithm"), PAPERS)
def test_against_the_default(problem, algorithm, device, monkeypatch):
    networks = [medium(seed).replace(source=0, sink=1) for seed in range(30)]
    networks += [dense(seed, gain) for seed in range(4) for gain in ((0.5, 1), (1, 1), (0.5, 1.2), (0.99, 1))]
    networks = [network for network in networks if problem == "flow" or network.max_gain <= 1]
    right = [gn.solve(network, problem) for network in networks]
    as_if_large(monkeypatch)
    for network, best in zip(networks, right, strict=True):
        solution = gn.solve(network, problem, algorithm=algorithm, device=device, check=True)
        assert (solution.status, solution.value) == (best.status, pytest.approx(best.value))
        assert solution.verdict.proven and (solution.algorithm == algorithm or network.max_gain > 1)


@pytest.mark.parametrize(("problem", "algorithm"), PAPERS)
def test_the_phases_are_those_of_searching_afresh(problem, algorithm, monkeypatch):
    def phases(network):
        solution = gn.solve(network, problem, algorithm=algorithm, trace=True)
        assert solution.value == gn.solve(network, problem, algorithm=algorithm).value
        return [solution.trace.sentence(step) for step in solution.trace.phases]

    networks = [dense(seed, nodes=25) for seed in range(4)]
    afresh = list(map(phases, networks))
    as_if_large(monkeypatch)
    assert list(map(phases, networks)) == afresh and max(map(len, afresh)) > 15


@pytest.mark.parametrize(("problem", "algorithm"), PAPERS)
def test_stopped_part_way_it_gives_a_true_bound(problem, algorithm):
    network, control = dense(1, nodes=400), gn.Control()
    best = gn.solve(network, problem).value
    gn.solve(dense(1, nodes=70), problem, algorithm=algorithm)
    for limit in (0, 0.002, 0.01):
        solution = gn.solve(network, problem, algorithm=algorithm, time_limit=limit, control=control, check=True)
        bound = solution.value if solution.bound is None else solution.bound
        assert (solution.value or 0) * (1 - 1e-9) <= best <= bound * (1 + 1e-9)
    control.cancel()
    assert gn.solve(network, problem, algorithm=algorithm, control=control).status == "stopped"


@pytest.mark.parametrize("algorithm", ["simplex", "augmenting"])
def test_the_work_on_a_chain_grows_as_the_chain_does(algorithm):
    nodes = np.arange(5000)
    chain = gn.Network.from_arrays(nodes, nodes + 1, 7.0, 1.01, source=0, sink=5000)
    solution = gn.solve(chain, "flow", algorithm=algorithm, check=True)
    assert solution.value == pytest.approx(7.07) and solution.steps < (10 if algorithm == "simplex" else 15_000)


def best_residual_path(network, flow):
    """Its exact gain, and minus its number of arcs."""
    moves = []
    for tail, head, capacity, gain, sent in zip(
        network.tail, network.head, network.capacity, network.gain, flow, strict=True
    ):
        moves += [(tail, head, Fraction(str(gain)))] * int(sent < capacity)
        moves += [(head, tail, 1 / Fraction(str(gain)))] * int(sent > 0)
    best, before = {network.index[network.source]: (1, 0)}, None
    while best != before:
        before = dict(best)
        for tail, head, gain in moves:
            if tail in best:
                best[head] = max(best.get(head, (0, 0)), (best[tail][0] * gain, best[tail][1] - 1))
    return best[network.index[network.sink]]


@pytest.mark.parametrize("gains", [(1,), (1, 0.9), (1, 0.9, 0.8, 0.72), (1, 1, 0.999999, 0.001)])
def test_among_paths_that_lose_least_augmenting_takes_the_fewest_arcs(gains, monkeypatch):
    as_if_large(monkeypatch)
    for seed in range(3):
        network = generate("random", seed, nodes=30, paths=0, cycles=0, probability=0.3, rounded=False)
        network = network.replace(gain=np.random.default_rng(seed).choice(gains, network.arc_count))
        watched, hurried = (gn.solve(network, "flow", algorithm="augmenting", trace=trace) for trace in (True, False))
        assert np.array_equal(watched.flow, hurried.flow)
        trace = watched.trace
        sends = [step for step in range(len(trace)) if trace.kind(step).beat == "send"]
        assert len(sends) > 5
        for step in sends:
            route = trace.state(t.ROUTE, step)
            gain = math.prod(Fraction(str(network.gain[dart >> 1])) ** (-1 if dart & 1 else 1) for dart in route)
            assert (gain, -len(route)) == best_residual_path(network, np.nan_to_num(trace.state(t.FLOW, step - 1)[::2]))
