"""Seeded awkward networks, and the comparison of every algorithm with the reference on one of them.

`python -m tests.solvers.trials COUNT [PROBLEM...]` runs many more than the tests do.
"""

import sys
import time

import numpy as np
import pytest

import gainnet_gui as gn
from gainnet_gui.solvers.catalogue import algorithms_for
from gainnet_gui.solvers.description import Ends
from gainnet_gui.solvers.problems import PROBLEMS
from tests.solvers import gain_intervals, reference

WITH_ENDS = [name for name, problem in PROBLEMS.items() if problem.ends != Ends.NONE]
ALGORITHMS_WITH_ENDS = [algorithm for name in WITH_ENDS for algorithm in algorithms_for(name)]


def awkward(seed):
    """Up to 7 nodes, with parallel and two-way arcs, loops, ties, zero and unlimited capacities, zones, any unit."""
    rng = np.random.default_rng(seed)
    nodes = rng.integers(2, 8)
    arcs = rng.integers(2 * nodes, 3 * nodes + 3) if rng.random() < 0.9 else rng.integers(nodes)

    def some(chances, count=arcs):
        return rng.random(count) < rng.choice(chances)

    capacity = rng.integers(1, rng.choice([3, 6, 100]), arcs) * rng.choice([1, 1, 0.1, 1e-6, 1e12])
    capacity[some([0, 0.1])] = 0
    capacity[some([0, 0, 0.2, 0.6])] = np.inf
    gains = [
        [1],
        [0.5, 1],
        [0.3, 0.5, 0.8, 0.9, 1],
        [0.5, 1, 2],
        [0.8, 1.25, 1, 1.1, 1 / 1.1],
        rng.uniform(0.5, 1.6, 20),
    ]
    resources = {name: rng.integers(0, 6, arcs) * 0.1 for name in "abc"[: rng.integers(0, 4)]}
    return gn.Network.from_arrays(
        rng.integers(0, nodes, arcs),
        rng.integers(0, nodes, arcs),
        capacity,
        rng.choice(gains[rng.integers(len(gains))], arcs),
        two_way=some([0, 0.3, 0.6, 1]),
        reversible=~some([0, 0.3]),
        transit=~some([0, 0, 0.2], nodes),
        resources=resources,
        limits={name: rng.choice([0, 0.3, 0.5, 0.6, 0.7, 1, np.inf]) for name in resources},
        capacity_at=str(rng.choice(["entry", "both"])),
        node_count=nodes,
        source="0",
        sink=str(nodes - 1),
    )


def with_losses(network):
    return network.replace(gain=np.minimum(network.gain, 1 / network.gain))


def awkward_for(problem, seed):
    """With every gain above 1 turned into a loss, for a problem that needs that."""
    network = awkward(seed)
    return with_losses(network) if PROBLEMS[problem].obstacle(network) else network


def degenerate(seed):
    """Up to 150 nodes, with equal gains and capacities, gains within 1e-6 of 1, or capacities over nine orders."""
    rng = np.random.default_rng(seed)
    nodes = rng.integers(20, 150)
    arcs = nodes * rng.choice([2, 4, 8, 30])
    tail = rng.integers(0, nodes, arcs)
    head = (
        rng.integers(0, nodes, arcs) if rng.random() < 0.5 else np.clip(tail + rng.integers(-4, 7, arcs), 0, nodes - 1)
    )
    capacity = [
        np.ones(arcs),
        rng.integers(1, 4, arcs),
        10 ** rng.uniform(-3, 6, arcs),
        10.0 ** rng.integers(0, 10, arcs),
    ]
    scale = rng.uniform(0.5, 2, nodes)
    gains = [
        np.ones(arcs),
        np.full(arcs, rng.choice([0.5, 0.9, 1.1])),
        rng.choice([0.5, 1, 2], arcs),
        1 + rng.uniform(-1e-6, 1e-6, arcs),
        1 - rng.uniform(0, 1e-6, arcs),
        1 + rng.integers(-1, 2, arcs) * 1e-6,
        scale[head] / scale[tail],  # every cycle is neutral
        rng.uniform(0.5, 1, arcs),
    ]
    return gn.Network.from_arrays(
        tail,
        head,
        capacity[rng.integers(len(capacity))],
        gains[rng.integers(len(gains))],
        two_way=rng.random(arcs) < rng.choice([0, 0.5]),
        node_count=nodes,
        source="0",
        sink=str(nodes - 1),
    )


def solutions(network, problem, **options):
    """The checked answer of the default and of every algorithm that applies."""
    for name in [None, *(a.name for a in algorithms_for(problem) if not a.obstacle(network))]:
        solution = gn.solve(network, problem, algorithm=name, time_limit=20, **options)
        gn.verify(network, solution)
        if not (solution.status == "gain-cycle" and name == "bellman-ford"):
            yield solution


def compare(network, problem, accuracy=1e-9):
    """Return how the reference judged the network."""
    slack = 0
    if problem == "flow":
        status, value, sent = reference.best_flow(network)
        slack = 1e-9 * np.median(network.capacity[(network.capacity > 0) & (network.capacity < np.inf)].tolist() or 1)
    elif problem == "reversal":
        status, value, reversals = reference.best_reversal(network)
    else:
        status, value = reference.best_path(network, problem)
    for solution in solutions(network, problem):
        if status is None:
            assert solution.status == "optimal"  # the check has proved it
            continue
        assert solution.status == status, solution
        assert solution.value == (value if value is None else pytest.approx(value, rel=accuracy, abs=slack)), solution
        if problem == "flow" and sent is not None and accuracy < 1e-6:
            assert solution.sent == pytest.approx(sent, rel=1e-6, abs=100 * slack), solution
        if problem == "reversal" and solution.path:
            assert len(solution.reversed) == reversals, solution
        if problem == "tolerance" and status == "optimal":
            found = list(zip(solution.tolerances.low, solution.tolerances.high, strict=True))
            assert found == reference.intervals(network, solution.arcs), solution
        if problem == "gain-tolerance" and solution.path:
            found = np.column_stack([getattr(solution.tolerances, end) for end in gain_intervals.ENDS])
            assert found == pytest.approx(np.array(gain_intervals.intervals(network, solution.arcs)), rel=1e-9, abs=0)
            break  # it has one algorithm, and fractions are slow
    return status or "HiGHS gave up"


def trial(kind, seed):
    if kind == "degenerate-flow":
        return compare(degenerate(seed), "flow", accuracy=1e-5)  # the limit is HiGHS's; the check holds 1e-9
    return compare(awkward_for(kind, seed), kind)


if __name__ == "__main__":
    failures = 0
    for kind in sys.argv[2:] or [*WITH_ENDS, "degenerate-flow"]:
        outcomes, began = {}, time.time()
        for seed in range(int(sys.argv[1])):
            try:
                outcome = trial(kind, seed)
            except Exception as error:
                outcome, failures = "FAILED", failures + 1
                print(kind, seed, type(error).__name__, str(error)[:260], flush=True)
            outcomes[outcome] = outcomes.get(outcome, 0) + 1
        print(kind, outcomes, f"{time.time() - began:.0f} s", flush=True)
    sys.exit(bool(failures))
