"""Seeded plans, and their comparison with an LP. `python -m tests.solvers.plan_trials COUNT [KIND...]` runs many."""

import math
import sys
import time
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest

import gainnet_gui as gn
from tests.solvers import exact, plan_reference, trials
from tests.solvers.hard_numbers import KINDS

PLAN = "min-cost-flow"


def with_plan(network, seed):
    """Supplies, demands, outlets, minimums and costs, in amounts like the network's capacities."""
    rng, nodes, arcs = np.random.default_rng([seed, 9]), network.node_count, network.arc_count
    sizes = network.capacity[(network.capacity > 0) & (network.capacity < np.inf)].tolist() or [1.0]
    if rng.random() < 0.6:
        sizes = sorted(sizes)[: len(sizes) // 2 + 1]

    def amounts(count, chance, unlimited=0.0):
        drawn = rng.choice(sizes, count) * rng.choice([0.1, 0.3, 0.5, 1, 1], count)
        return np.where(rng.random(count) < chance, np.where(rng.random(count) < unlimited, np.inf, drawn), 0.0)

    def costs(count):
        low = rng.choice([0, 0, -1, -4])
        options = [
            np.zeros(count),
            *[rng.integers(low, 9, count) * rng.choice([1, 0.1])] * 3,
            rng.uniform(low, 9, count),
        ]
        options.append(10 ** rng.uniform(-3, 6, count) * np.where(rng.random(count) < -low / 10, -1, 1))
        return options[rng.integers(len(options))]

    demand = amounts(nodes, rng.choice([0.2, 0.5]), rng.choice([0, 0.3]))
    demand[-1] = demand[-1] or min(sizes)
    return network.replace(
        supply=amounts(nodes, rng.choice([0, 0.3, 0.3, 0.6]), rng.choice([0, 0.5])),
        price=costs(nodes),
        demand=demand,
        minimum=amounts(arcs, rng.choice([0, 0, 0.1, 0.4])) * ~network.two_way,
        resources={**network.resources, "cost": costs(arcs)},
    )


def outcome(solution):
    return (solution.shortfall, solution.value) if solution.status != "unbounded" else (None, -math.inf)


def compare(network, solution=None):
    """Each number must be exact to 1e-9 or, where that is ill-conditioned, no worse than for gains within 1e-12.

    It can be better, since a neutral cycle needs no feeding; the check has shown that the plan is a true one.
    """
    solution = solution or gn.solve(network, PLAN, time_limit=20)
    assert solution.status != "stopped"
    proven = gn.verify(network, solution).proven
    (shortfall, cost), right = outcome(solution), [plan_reference.exactly(network)]
    required = network.minimum.sum() + network.demand[network.demand < np.inf].sum()
    turnover = 0 if solution.flow is None else np.abs(network.cost) @ (solution.flow + solution.flow_back)
    turnover += sum(abs(network.price[int(node)]) * amount for node, amount in (solution.supplied or {}).items())

    def within(value, part, slack, or_better):
        low, high = (float(end(pair[part] for pair in right)) for end in (min, max))
        if value is None or high == -math.inf:
            return value in (None, high)
        return (or_better or low - 1e-9 * abs(low) - slack <= value) and value <= high + 1e-9 * abs(high) + slack

    def agrees(or_better=False):
        less_short = or_better and shortfall is not None and shortfall < min(right)[0] - 1e-11 * required
        return less_short or (
            within(shortfall, 0, 1e-11 * required, or_better) and within(cost, 1, 1e-9 * turnover, or_better)
        )

    if agrees():
        return str(solution.status) if proven else "unproved"
    right += [
        plan_reference.exactly(network, sign * exact.NEUTRAL) for sign in (-1, 1, Fraction(-1, 1000), Fraction(1, 1000))
    ]
    assert agrees(or_better=True), (shortfall, cost, [tuple(map(float, pair)) for pair in right])
    return "within the rounding rule"


def compare_with_highs(network):
    solution = gn.solve(network, PLAN, time_limit=20, check=True)
    assert solution.status != "stopped"
    if (right := plan_reference.by_highs(network)) is None:
        return "HiGHS gave up"
    for ours, theirs in zip(outcome(solution), right, strict=True):
        assert ours is None or ours == pytest.approx(theirs, rel=1e-6, abs=1e-5), (outcome(solution), right)
    return str(solution.status)


def medium(seed):
    """Up to 150 nodes, full of ties, with gains that HiGHS can tell from 1."""
    rng = np.random.default_rng(seed)
    nodes = rng.integers(20, 150)
    arcs = nodes * rng.choice([2, 4, 8])
    tail, scale = rng.integers(0, nodes, arcs), 2.0 ** rng.integers(-1, 2, nodes)
    head = rng.integers(0, nodes, arcs) if seed % 2 else np.clip(tail + rng.integers(-4, 7, arcs), 0, nodes - 1)
    gains = [1, 0.9, rng.choice([0.5, 1, 2], arcs), scale[head] / scale[tail], rng.uniform(0.5, 1.2, arcs)]
    capacity = np.where(rng.random(arcs) < rng.choice([0, 0.1]), np.inf, rng.integers(1, rng.choice([2, 5, 99]), arcs))
    two_way = rng.random(arcs) < rng.choice([0, 0.5])
    return gn.Network.from_arrays(tail, head, capacity, gains[rng.integers(5)], two_way=two_way, node_count=nodes)


def edited(network, seed):
    """The same arcs and nodes, with some of each kind of number changed, and now and then an arc's end."""
    rng, other = np.random.default_rng([seed, 5]), with_plan(network, seed + 1)

    def mixed(ours, theirs):
        return np.where(rng.random(len(ours)) < rng.choice([0, 0.1, 0.5]), theirs, ours)

    columns = {name: mixed(getattr(network, name), getattr(other, name)) for name in ("supply", "price", "minimum")}
    columns |= {
        name: mixed(getattr(network, name), rng.permutation(getattr(network, name).copy()))
        for name in ("capacity", "gain", "head")
    }
    return network.replace(**columns, resources={**network.resources, "cost": mixed(network.cost, other.cost)})


def trial(kind, seed):
    if kind == "medium":
        return compare_with_highs(with_plan(medium(seed), seed))
    if kind == "large-hard":  # beyond both references, so the check alone decides
        network = with_plan(list(KINDS.values())[seed % 4](seed, 60), seed)
        solution = gn.solve(network, PLAN, time_limit=20, check=True)
        assert solution.status != "stopped"
        return str(solution.status) if solution.verdict.proven else "unproved"
    if kind == "resumed":
        network = with_plan(trials.awkward(seed), seed)
        changed = edited(network, seed)
        return compare(changed, gn.solve(changed, PLAN, start=gn.solve(network, PLAN)))
    return compare(with_plan((KINDS.get(kind) or trials.awkward)(seed), seed))


TRIALS = ["awkward", *KINDS, "resumed", "medium", "large-hard"]

if __name__ == "__main__":
    failed = False
    for kind in sys.argv[2:] or TRIALS:
        outcomes, began = Counter(), time.process_time()
        for seed in range(int(sys.argv[1])):
            try:
                outcomes[trial(kind, seed)] += 1
            except Exception as error:
                outcomes["FAILED"], failed = outcomes["FAILED"] + 1, True
                print(kind, seed, type(error).__name__, str(error)[:200], flush=True)
        print(kind, dict(outcomes), f"{time.process_time() - began:.0f} s of CPU", flush=True)
    sys.exit(failed)
