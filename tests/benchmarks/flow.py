"""`flow` beside the best of the three LP methods of HiGHS."""

import statistics

import numpy as np

import gainnet_gui as gn
from gainnet_gui.generators import generate
from tests.benchmarks.highs import best_method
from tests.benchmarks.timing import agree, best_time, duration, header, row
from tests.solvers.reference import flow_program


def dense(gain, seed=1):
    return generate("random", seed, nodes=2000, paths=0, cycles=0, probability=0.0668, gain=gain, rounded=False)


def grid(gain, seed=1):
    return generate("grid", seed, rows=100, columns=100, gain=gain, rounded=False)


def chain(arc_count, gain=1.01):
    nodes = np.arange(arc_count)
    capacity = np.random.default_rng(1).uniform(1, 100, arc_count)
    return gn.Network.from_arrays(nodes, nodes + 1, capacity, gain, source=0, sink=arc_count)


def paired_grid(gain, seed=1):
    """Each direction of a link has numbers of its own."""
    one, other = grid(gain, seed), grid(gain, seed + 100)
    back = np.flatnonzero(one.two_way)
    pairs = ((one.tail, one.head), (one.head, one.tail), (one.capacity, other.capacity), (one.gain, other.gain))
    columns = (np.append(ahead, behind[back]) for ahead, behind in pairs)
    return gn.Network.from_arrays(*columns, source=one.index[one.source], sink=one.index[one.sink])


NAMES = {grid: "two-way grid", paired_grid: "grid of opposite arcs", dense: "random, 267,000 arcs"}
CASES = [
    (grid, (0.95, 1), 5),
    (grid, (0.9, 1.05), 5),
    (paired_grid, (0.9, 1.05), 5),
    (dense, (0.5, 1), 1),
    (dense, (0.5, 1.2), 1),
]


def times(network):
    """Ours and HiGHS', which finds no least draw."""
    gn.solve(network, "flow", check=True)
    ours, solution = best_time(lambda: gn.solve(network, "flow"))
    arrival, _, conserve, bounds = flow_program(network)
    theirs, _, amounts = best_method(-arrival, conserve, np.zeros(conserve.shape[0]), bounds)
    agree(solution.value, arrival @ amounts)
    return ours, theirs


def run():
    header("Flow with gains", "Network", "Gains", "Seeds", "GainNet", "HiGHS", "Ratio, median", "Worst")
    for make, gain, seeds in CASES:
        runs = [times(make(gain, seed)) for seed in range(1, seeds + 1)]
        ratios = [theirs / ours for ours, theirs in runs]
        medians = (duration(statistics.median(column)) for column in zip(*runs, strict=True))
        row(
            NAMES[make],
            f"{gain[0]}..{gain[1]}",
            seeds,
            *medians,
            f"{statistics.median(ratios):.1f}×",
            f"{min(ratios):.1f}×",
        )
    header("A chain of gain 1.01", "Arcs", "simplex", "augmenting")
    for network in map(chain, (10_000, 20_000, 40_000)):
        solves = (
            lambda name=name, n=network: gn.solve(n, "flow", algorithm=name) for name in ("simplex", "augmenting")
        )
        row(f"{network.arc_count:,}", *(duration(best_time(solve)[0]) for solve in solves))
