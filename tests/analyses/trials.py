"""What-if answers beside plain solving again. `python -m tests.analyses.trials COUNT [KIND...]` runs many."""

import math
import sys
from collections import Counter
from itertools import pairwise

import numpy as np
import pytest

import gainnet_gui as gn
from gainnet_gui.network import edits
from tests.solvers import trials
from tests.solvers.hard_numbers import KINDS
from tests.solvers.plan_trials import PLAN, medium, with_plan


def question(kind, seed):
    """(network, problem): flows and plans in turn."""
    if kind == "medium":
        network = medium(seed).replace(source=0, sink=[1, 7][: 1 + seed % 3 // 2])
    else:
        network = (KINDS.get(kind) or trials.awkward)(seed)
    return (with_plan(network, seed), PLAN) if seed // 2 % 2 else (network, "flow")


def again(network, problem, arc, **numbers):
    changed = edits.assign(network, [arc], **numbers)
    return gn.solve(changed, problem)


def near(expected, *others):
    """To the rounding of the largest number that took part."""
    scale = max((abs(number) for number in others if number is not None and abs(number) < math.inf), default=0)
    return expected if expected is None else pytest.approx(expected, rel=1e-8, abs=1e-10 * scale)


def between(expected, values, *others):
    return min(max(expected, min(values)), max(values)) == near(expected, *others)


def turnover(network, solution):
    if solution.problem != PLAN or solution.flow is None:
        return solution.value
    bought = sum(abs(network.price[network.index[node]]) * amount for node, amount in solution.supplied.items())
    return bought + np.abs(network.cost) @ (solution.flow + solution.flow_back)


def compare_outages(network, problem, arcs=None, **options):
    rows = gn.outages(network, problem, **options)
    assert sorted(row.arc for row in rows) == list(range(network.arc_count))
    for row in rows if arcs is None else [row for row in rows if row.arc in arcs]:
        right = again(network, problem, row.arc, capacity=0.0, minimum=0.0)
        assert (row.status, row.value) == (right.status, near(right.value, turnover(network, right))), row
        assert row.shortfall == near(getattr(right, "shortfall", None), largest_need(network)), row
    for worse, better in pairwise(rows):
        assert (rows.added_shortfall(worse), rows.loss(worse)) >= (rows.added_shortfall(better), rows.loss(better))
    return rows


def largest_need(network):
    return max(network.minimum.max(initial=0), network.demand.max(initial=0, where=network.demand < np.inf))


def compare_curve(network, problem, arc, most=12):
    """Right at each corner and halfway between, a convex piece is right all along."""
    curve = gn.curve(network, problem, arc)
    corners = [point.capacity for point in curve.points]
    assert corners[0] == 0 and all(one < other for one, other in pairwise(corners))
    tried = [*corners, *((one + other) / 2 for one, other in pairwise(corners)), 3 * corners[-1] + 1]
    for capacity in np.random.default_rng(0).permutation(tried)[:most].tolist():
        right, ours = again(network, problem, arc, capacity=capacity), curve.at(capacity)
        if right.status == "unbounded":
            assert math.isinf(ours.value)
            continue
        nearby = [curve.at(capacity * share).value for share in (0, 2)]
        beside = [curve.at(capacity * (1 + step)) for step in (-1e-9, 1e-9)]  # on a steep piece, the last digits count
        assert between(right.value, [one.value for one in (ours, *beside)], turnover(network, right), *nearby), curve
        if problem == PLAN:
            assert between(right.shortfall, [one.shortfall for one in (ours, *beside)], largest_need(network)), curve
    return curve


def compare_worth(network, curve, worth):
    capacity = network.capacity[curve.arc]
    corners = np.array([point.capacity for point in curve.points] + [math.inf])
    above = min(np.searchsorted(corners, capacity * (1 + 1e-10), "right"), len(corners) - 1)
    assert (worth.low, worth.high) == pytest.approx(corners[above - 1 : above + 1], rel=1e-7), (worth, curve)
    end = worth.high if worth.high < math.inf else 2 * worth.low + 1
    one, other = curve.at(worth.low), curve.at(end)
    gained = other.value - one.value if curve.solution.problem == "flow" else one.value - other.value
    assert worth.worth * (end - worth.low) == near(gained, 100 * one.value, 100 * other.value), (worth, curve)


def trial(kind, seed):
    network, problem = question(kind, seed)
    arcs = np.random.default_rng(seed).permutation(network.arc_count)[:12].tolist()
    rows = compare_outages(network, problem, [*arcs, *(row.arc for row in gn.outages(network, problem)[:5])])
    worths = None if rows.solution.status == "unbounded" else gn.worths(network, problem)
    for arc in {*arcs[:2], *(row.arc for row in rows[:2])}:
        curve = compare_curve(network, problem, arc)
        if worths and kind in ("awkward", "medium"):
            compare_worth(network, curve, worths[arc])
    return f"{problem} {rows.solution.status}"


if __name__ == "__main__":
    failed = False
    for kind in sys.argv[2:] or ["awkward", "medium", *KINDS]:
        outcomes = Counter()
        for seed in range(int(sys.argv[1])):
            try:
                outcomes[trial(kind, seed)] += 1
            except Exception as error:
                outcomes["FAILED"], failed = outcomes["FAILED"] + 1, True
                print(kind, seed, type(error).__name__, str(error)[:300], flush=True)
        print(kind, dict(outcomes), flush=True)
    sys.exit(failed)
