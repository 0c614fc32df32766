"""The exact reference itself, against HiGHS on ordinary numbers."""

import math

import numpy as np
import pytest
from scipy.optimize import linprog

from tests.solvers import exact, reference, trials


def test_linear_programs():
    statuses = set()
    for seed in range(150):
        rng = np.random.default_rng(seed)
        matrix, totals, cost = rng.integers(-3, 4, (3, 7)) / 2, rng.integers(-4, 5, 3) / 4, rng.integers(-3, 4, 7) / 2
        low = rng.integers(-1, 2, 7).astype(float)
        bounds = list(zip(low.tolist(), (low + rng.choice([0, 1, 4, math.inf, math.inf], 7)).tolist(), strict=True))
        rows = [dict(enumerate(row)) for row in matrix.tolist()]
        ours = exact.minimise([dict(enumerate(cost.tolist()))], rows, bounds, totals.tolist())
        theirs = linprog(cost, A_eq=matrix, b_eq=totals, bounds=bounds, options={"presolve": False})
        assert ours.status == {0: "optimal", 2: "infeasible", 3: "unbounded"}[theirs.status]
        assert list(map(float, ours.values)) == ([] if theirs.status else [pytest.approx(theirs.fun, abs=1e-9)])
        statuses.add(ours.status)
    assert len(statuses) == 3


def test_flows_and_their_least_draw():
    for network in map(trials.awkward, range(60)):
        status, value, sent = reference.best_flow(network)
        ours, draw = exact.best_flow(network, -exact.NEUTRAL)
        assert float(ours) == (math.inf if status == "unbounded" else pytest.approx(value, rel=1e-8))
        if sent:
            assert float(draw) == pytest.approx(sent, rel=1e-6)
