"""One row per node count from Table 2 of Tayyebi et al. 2024 and Table 1 of Spridon et al. 2025.

Each row runs in a process of its own, for its peak memory. `docs/images/scale.png` is redrawn.
"""

import json
import os
import subprocess
import sys
import time

import gainnet_gui as gn
from gainnet_gui.generators import generate
from tests.benchmarks.timing import duration, header, row
from tests.support import ROOT

MINUTE = 60
# Nodes, paths, cycles, probability. The flow paper gives arc counts; these are its densest rows.
PATH_ROWS = [(1000, 500, 100, 0.5), (2000, 1000, 100, 0.1), (5000, 2500, 1000, 0.1), (10_000, 5000, 2500, 0.15)]
PATH_ROWS += [(15_000, 7500, 1000, 0.15), (20_000, 7500, 1000, 0.15), (25_000, 8000, 1500, 0.15)]
FLOW_ARCS = {
    2000: 1_024_298,
    5000: 6_193_292,
    10_000: 24_094_464,
    15_000: 54_199_030,
    20_000: 89_281_904,
    25_000: 135_731_348,
}
FLOW_ROWS = [(nodes, 0, 0, arcs / nodes / (nodes - 1)) for nodes, arcs in FLOW_ARCS.items()]
TABLES = {
    "gain-path": (PATH_ROWS, ["dijkstra", "bellman-ford"]),
    "flow": (FLOW_ROWS, ["simplex"]),
}


def measure(problem, size, algorithms):
    """Seconds by algorithm, each from a network with no adjacency yet; None past a minute."""
    import resource

    network = generate(
        "random", 1, **dict(zip(("nodes", "paths", "cycles", "probability"), size, strict=True)), rounded=False
    )
    result = {"arcs": network.arc_count}
    runs = [(problem, algorithm) for algorithm in algorithms] + [("gain-path", "dijkstra")] * (problem == "flow")
    for asked, algorithm in runs:
        network.derived.clear()
        solution = gn.solve(
            network, asked, algorithm=algorithm, device="cpu", time_limit=None if algorithm == algorithms[0] else MINUTE
        )
        began = time.perf_counter()
        assert gn.verify(network, solution).proven or solution.status == "stopped"
        result.setdefault("check", time.perf_counter() - began)
        result[algorithm] = solution.seconds if solution.status == "optimal" else None
    print(json.dumps(result | {"memory": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20}))


def run():
    curves = {}
    for problem, (sizes, algorithms) in TABLES.items():
        columns = algorithms + ["dijkstra"] * (problem == "flow")
        titles = [f"`{name}`" for name in algorithms] + ["`gain-path`"] * (problem == "flow")
        header(f"Scale: {problem}", "Nodes", "Arcs", *titles, "Check", "Peak memory")
        for size in sizes:
            command = [sys.executable, "-m", "tests.benchmarks.scale", json.dumps([problem, size, algorithms])]
            found = json.loads(subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout)
            cells = [
                duration(found[name]) if found.get(name) else "over a minute" if name in found else "not run"
                for name in columns
            ]
            row(f"{size[0]:,}", f"{found['arcs']:,}", *cells, duration(found["check"]), f"{found['memory']:.1f} GiB")
            algorithms = [name for name in algorithms if found[name]]  # a larger network would only take longer
            for name in algorithms:
                curves.setdefault(f"{problem}: {name}", []).append((found["arcs"], found[name]))
    plot(curves)


def plot(curves):
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    import pyqtgraph as pg

    pg.mkQApp()
    pg.setConfigOptions(background="w", foreground="k", antialias=True)
    widget = pg.PlotWidget(labels={"bottom": "million arcs", "left": "seconds"})
    widget.resize(760, 420)
    widget.setLogMode(True, True)
    widget.showGrid(True, True, 0.1)
    for side in ("bottom", "left"):
        widget.getAxis(side).enableAutoSIPrefix(False)
        widget.getAxis(side).setTicks([[(power, f"{10.0**power:g}") for power in range(-3, 4)]])
    widget.addLegend(offset=(-10, -10))
    for (name, points), color, symbol in zip(
        curves.items(), ("#0068b0", "#00835f", "#b07800", "#cc4f00", "#a8508a"), "otsd+", strict=False
    ):
        arcs, seconds = zip(*sorted(points), strict=True)
        widget.plot(
            [count / 1e6 for count in arcs],
            seconds,
            name=name,
            pen=pg.mkPen(color, width=2),
            symbol=symbol,
            symbolBrush=color,
        )
    (ROOT / "docs" / "images").mkdir(exist_ok=True)
    widget.grab().save(str(ROOT / "docs" / "images" / "scale.png"))


if __name__ == "__main__":
    measure(*json.loads(sys.argv[1]))
