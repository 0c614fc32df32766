"""`threads` beside `cpu`, with the same algorithm. The smaller networks show where `auto` should switch."""

import gainnet_gui as gn
from gainnet_gui.generators import generate
from gainnet_gui.solvers.catalogue import algorithm_named, device_for
from tests.benchmarks.timing import agree, best_time, duration, header, row

DENSE = [(1000, 0.1), (2000, 0.125), (5000, 0.1), (5000, 0.5)]


def compare(problem, algorithm, network, name):
    seconds, values = {}, []
    for device in ("cpu", "threads"):
        gn.solve(generate("grid"), problem, algorithm=algorithm, device=device)
        seconds[device], solution = best_time(
            lambda device=device: gn.solve(network, problem, algorithm=algorithm, device=device), 4
        )
        gn.verify(network, solution)
        values.append(solution.value)
    agree(*values)
    automatic = device_for(network, algorithm_named(problem, algorithm), "auto")
    row(
        f"`{algorithm}`",
        name,
        *map(duration, seconds.values()),
        f"{seconds['cpu'] / seconds['threads']:.2f}×",
        automatic,
    )


def run():
    header("Threads", "Algorithm", "Network", "`cpu`", "`threads`", "Ratio", "`auto` picks")
    for nodes, probability in DENSE:
        network = generate("random", 1, nodes=nodes, paths=0, cycles=0, probability=probability, rounded=False)
        compare("gain-path", "bellman-ford", network, f"{nodes:,} nodes, {network.arc_count:,} arcs")
    for algorithm, side in (("cuts", 20), ("cuts", 100), ("sweep", 500)):
        compare(
            "tolerance", algorithm, generate("grid", 1, rows=side, columns=side, rounded=False), f"{side} × {side} grid"
        )
