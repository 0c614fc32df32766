"""`min-cost-flow` beside HiGHS on California's water, and beside OR-Tools and LEMON on networks without gains."""

import statistics
import subprocess
import sys
import warnings

import numpy as np
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow
from pylmcf.pylmcf_cpp import lmcf, lmcf_cost_scaling

import gainnet_gui as gn
from tests.benchmarks.highs import best_method
from tests.benchmarks.netgen import netgen_arrays
from tests.benchmarks.plan_program import charged_program
from tests.benchmarks.timing import agree, best_time, duration, header, row
from tests.support import DATA

PLAN = "min-cost-flow"
CALVIN = {"one year": "linksWY1922.csv", "ten years": "links1987-1996.csv.xz"}
WHOLE_COMMAND = f"""
import contextlib, io, sys
from gainnet_gui.cli import main
with contextlib.redirect_stdout(io.StringIO()):
    main(["solve", sys.argv[1], "--problem", "{PLAN}", "--json"])
print(next(line.split()[1] for line in open("/proc/self/status") if line.startswith("VmHWM")))
"""


def peak_memory(file):
    """Of the whole command: reading, solving, checking and printing."""
    if sys.platform != "linux":
        return ""
    done = subprocess.run([sys.executable, "-c", WHOLE_COMMAND, file], capture_output=True, check=True)
    return f"{int(done.stdout) / 1024:.0f} MiB"


def calvin():
    header("Plans with gains", "CALVIN", "Arcs", "GainNet", "HiGHS, best method", "Ratio", "Peak memory")
    for name, file in CALVIN.items():
        if not (path := DATA.parent / "calvin" / file).exists():
            continue
        with warnings.catch_warnings(action="ignore"):
            network = gn.load(path)
        gn.solve(network, PLAN, check=True)
        ours, solution = best_time(lambda network=network: gn.solve(network, PLAN))
        program = charged_program(network)
        theirs, method, amounts = best_method(*program.arrays)
        agree(solution.value, program.cost @ amounts)
        agree(solution.shortfall, program.shortfall(amounts), 1e-4)
        times = duration(ours), f"{duration(theirs)} ({method})"
        row(name, f"{network.arc_count:,}", *times, f"{theirs / ours:.1f}×", peak_memory(path))


def netgen_times(arc_count, seed):
    tail, head, capacity, cost, balance = netgen_arrays(arc_count, seed)
    trade = {"supply": np.maximum(balance, 0), "demand": np.maximum(-balance, 0)}
    network = gn.Network.from_arrays(tail, head, capacity, resources={"cost": cost}, **trade)
    ours, solution = best_time(lambda: gn.solve(network, PLAN))
    gn.verify(network, solution)
    tools = SimpleMinCostFlow()
    tools.add_arcs_with_capacity_and_unit_cost(tail, head, capacity, cost)
    tools.set_nodes_supplies(np.arange(len(balance)), balance)
    by_tools, _ = best_time(tools.solve)
    agree(solution.value, tools.optimal_cost(), 1e-12)
    by_lemon = [best_time(lambda f=f: f(balance, tail, head, capacity, cost))[0] for f in (lmcf, lmcf_cost_scaling)]
    return ours, by_tools, min(by_lemon)


def netgen():
    header("Plans without gains", "Arcs", "GainNet", "OR-Tools", "LEMON", "Ours ÷ the faster, median", "Worst")
    netgen_times(200_000, 0)  # compiles
    for arc_count in (100_000, 300_000, 1_000_000):
        runs = [netgen_times(arc_count, seed) for seed in (1, 2, 3)]
        ratios = [ours / min(peers) for ours, *peers in runs]
        times = (duration(statistics.median(column)) for column in zip(*runs, strict=True))
        row(f"{arc_count:,}", *times, f"{statistics.median(ratios):.2f}", f"{max(ratios):.2f}")


def run():
    calvin()
    netgen()
