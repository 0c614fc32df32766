"""The papers' algorithms beside our defaults, on the papers' kinds of network."""

import statistics

import gainnet_gui as gn
from gainnet_gui.generators import generate
from tests.benchmarks.timing import agree, best_time, duration, header, row

# Nodes, paths, cycles and probability; the gains; the number of seeds.
CASES = {
    ("gain-path", "repeated-shortest-path"): [
        ((1000, 500, 100, 0.5), (0.5, 1), 3),
        ((5000, 2500, 1000, 0.1), (0.5, 1), 1),
    ],
    ("flow", "augmenting"): [
        ((2000, 0, 0, 0.0668), (0.5, 1), 3),
        ((2000, 0, 0, 0.0668), (0.5, 1.2), 3),
        ((2000, 0, 0, 0.256), (0.5, 1), 1),
        ((5000, 0, 0, 0.2477), (0.5, 1), 1),
    ],
}


def seconds_of(network, problem, algorithm, device):
    """From a network that has no adjacency yet."""

    def solve():
        network.derived.clear()
        return gn.solve(network, problem, algorithm=algorithm, device=device)

    seconds, solution = best_time(solve, most=3)
    assert gn.verify(network, solution).proven and algorithm in (None, solution.algorithm)
    return seconds, solution.value


def run():
    titles = (
        "Algorithm",
        "Nodes",
        "Arcs",
        "Gains",
        "Seeds",
        "Default",
        "On `cpu`",
        "÷ default, worst",
        "`threads` gains",
    )
    header("The papers' algorithms", *titles)
    for (problem, algorithm), cases in CASES.items():
        ways = [(None, "cpu"), (algorithm, "cpu"), (algorithm, "threads")]
        for way in ways:
            seconds_of(generate("random", 1, nodes=200, probability=0.2), problem, *way)  # compiles
        for size, gain, seeds in cases:
            shape, runs = dict(zip(("nodes", "paths", "cycles", "probability"), size, strict=True)), []
            for seed in range(1, seeds + 1):
                network = generate("random", seed, **shape, gain=gain, rounded=False)
                times, values = zip(*(seconds_of(network, problem, *way) for way in ways), strict=True)
                agree(min(values), max(values))
                runs.append(times)
            default, cpu, threads = map(statistics.median, zip(*runs, strict=True))
            worst = max(times[1] / times[0] for times in runs)
            network_cells = f"{size[0]:,}", f"{network.arc_count:,}", f"{gain[0]}..{gain[1]}", seeds
            row(
                f"`{algorithm}`",
                *network_cells,
                duration(default),
                duration(cpu),
                f"{worst:.0f}",
                f"{cpu / threads:.2f}×",
            )
