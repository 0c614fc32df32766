"""`flow` beside the best of the three LP methods of HiGHS."""

import time

import highspy
import numpy as np
from scipy import sparse

import gainnet_gui as gn
from gainnet_gui.generators import generate
from tests.benchmarks.timing import agree, best_time, duration, header, row
from tests.solvers.reference import flow_program

METHODS = {
    "dual": {"solver": "simplex", "simplex_strategy": 1},
    "interior point": {"solver": "ipm"},
    "primal": {"solver": "simplex", "simplex_strategy": 4},
}


def dense(gain, seed=1):
    return generate("random", seed, nodes=2000, paths=0, cycles=0, probability=0.0668, gain=gain, rounded=False)


def grid(gain, seed=1):
    return generate("grid", seed, rows=100, columns=100, gain=gain, rounded=False)


CASES = [(dense, (0.5, 1), 50), (dense, (0.5, 1.2), 50), (grid, (0.95, 1), 5), (grid, (0.9, 1.05), 5)]


def by_highs(network):
    """(seconds, method, value) of the quickest method. Only the solve is timed, and it finds no least draw."""
    arrival, _, conserve, bounds = flow_program(network)
    matrix, program = sparse.csc_array(conserve), highspy.HighsLp()
    program.num_row_, program.num_col_ = matrix.shape
    program.col_cost_, program.col_lower_, program.col_upper_ = -arrival, bounds[:, 0], bounds[:, 1]
    program.row_lower_ = program.row_upper_ = np.zeros(matrix.shape[0])
    program.a_matrix_.start_, program.a_matrix_.index_, program.a_matrix_.value_ = (
        matrix.indptr,
        matrix.indices,
        matrix.data,
    )
    best = (120.0, "none", None)
    for method, options in METHODS.items():
        solver = highspy.Highs()
        for name, value in {"output_flag": False, "time_limit": best[0], **options}.items():
            solver.setOptionValue(name, value)
        solver.passModel(program)
        began = time.perf_counter()
        solver.run()
        if solver.getModelStatus() == highspy.HighsModelStatus.kOptimal:
            best = min(best, (time.perf_counter() - began, method, -solver.getObjectiveValue()))
    return best


def run():
    header("Flow with gains", "Network", "Gains", "GainNet", "HiGHS, best method", "Ratio", "Target")
    for make, gain, target in CASES:
        network = make(gain)
        gn.solve(network, "flow")
        ours, solution = best_time(lambda network=network: gn.solve(network, "flow"))
        gn.verify(network, solution)
        theirs, method, value = by_highs(network)
        agree(solution.value, value)
        name = f"{'random' if make is dense else '100 × 100 grid'}, {network.arc_count:,} arcs"
        row(
            name,
            f"{gain[0]}..{gain[1]}",
            duration(ours),
            f"{duration(theirs)} ({method})",
            f"{theirs / ours:.1f}×",
            f"{target}×",
        )
