"""HiGHS as a peer. Only its solving is timed."""

import time

import highspy
import numpy as np
from scipy import sparse

METHODS = {
    "dual": {"solver": "simplex", "simplex_strategy": 1},
    "interior point": {"solver": "ipm"},
    "primal": {"solver": "simplex", "simplex_strategy": 4},
}


def solver_for(cost, matrix, totals, bounds, **options):
    matrix, program, solver = sparse.csc_array(matrix), highspy.HighsLp(), highspy.Highs()
    program.num_row_, program.num_col_ = matrix.shape
    program.col_cost_, program.col_lower_, program.col_upper_ = cost, bounds[:, 0], bounds[:, 1]
    program.row_lower_ = program.row_upper_ = totals
    entries = program.a_matrix_
    entries.start_, entries.index_, entries.value_ = matrix.indptr, matrix.indices, matrix.data
    for name, value in {"output_flag": False, **options}.items():
        solver.setOptionValue(name, value)
    solver.passModel(program)
    return solver


def best_method(*program):
    """(seconds, method, amounts) of the quickest method. Each is cut off at the best time so far."""
    best = (300.0, "none", None)
    for method, options in METHODS.items():
        solver = solver_for(*program, time_limit=best[0], **options)
        began = time.perf_counter()
        solver.run()
        seconds = time.perf_counter() - began
        if solver.getModelStatus() == highspy.HighsModelStatus.kOptimal and seconds < best[0]:
            best = (seconds, method, np.array(solver.getSolution().col_value))
    return best
