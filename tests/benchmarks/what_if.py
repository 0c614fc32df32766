"""Outages beside HiGHS restarting from its intact basis, and capacity curves beside solving from nothing."""

import statistics
import time
import warnings

import numpy as np

import gainnet_gui as gn
from tests.benchmarks.highs import solver_for
from tests.benchmarks.plan_program import charged_program
from tests.benchmarks.timing import agree, best_time, duration, header, row
from tests.support import DATA

PLAN = "min-cost-flow"
DEVEX = {"simplex_dual_edge_weight_strategy": 1}  # its quickest from a given basis, as no weights must be computed


def outages_by_highs(network):
    """(seconds, the shortfall without each used arc)"""
    program, shortfalls = charged_program(network), {}
    solver, bounds = solver_for(*program.arrays, solver="simplex", **DEVEX), program.arrays[3]
    began = time.perf_counter()
    solver.run()
    basis, amounts = solver.getBasis(), np.array(solver.getSolution().col_value)
    seconds = time.perf_counter() - began
    for arc in np.unique(program.arc[(amounts > 0) & (program.arc < network.arc_count)]).tolist():
        columns = np.flatnonzero(program.arc == arc).astype(np.int32)
        began = time.perf_counter()
        solver.changeColsBounds(len(columns), columns, bounds[columns, 0], bounds[columns, 0])
        solver.setBasis(basis)
        solver.run()
        seconds += time.perf_counter() - began
        shortfalls[arc] = program.shortfall(np.array(solver.getSolution().col_value))
        solver.changeColsBounds(len(columns), columns, bounds[columns, 0], bounds[columns, 1])
    return seconds, shortfalls


def run():
    if not DATA.is_dir():
        return
    with warnings.catch_warnings(action="ignore"):
        network = gn.load(DATA / "pglib" / "pglib_opf_case1354_pegase.m")
    gn.outages(network, PLAN)
    ours, rows = best_time(lambda: gn.outages(network, PLAN))
    theirs, shortfalls = outages_by_highs(network)
    for arc, _, _, shortfall in rows:
        agree(1 + shortfall, 1 + shortfalls.get(arc, 0), 1e-4)
    header("Outages", "Arcs", "In use", "GainNet", "HiGHS", "Ratio")
    row(f"{network.arc_count:,}", f"{len(shortfalls):,}", duration(ours), duration(theirs), f"{theirs / ours:.1f}×")

    header("Capacity curves", "Arcs", "Corners, median", "Most", "Solves' time, median", "Worst")
    gn.curve(network, PLAN, 0)
    once, solution = best_time(lambda: gn.solve(network, PLAN))
    used = np.flatnonzero(solution.flow + solution.flow_back)
    busiest = np.argsort(-solution.flow - solution.flow_back)[:10]
    for name, arcs in (
        ("30 in use, at random", np.random.default_rng(1).choice(used, 30)),
        ("The 10 busiest", busiest),
    ):
        runs = [best_time(lambda arc=arc: gn.curve(network, PLAN, arc), most=3) for arc in arcs.tolist()]
        corners, solves = [len(curve.points) for _, curve in runs], [seconds / once for seconds, _ in runs]
        row(
            name,
            f"{statistics.median(corners):g}",
            max(corners),
            f"{statistics.median(solves):.1f}",
            f"{max(solves):.1f}",
        )
