"""The playbacks of the searches, the limits and the tolerances: their sums add up, and their claims are true."""

import re
from itertools import pairwise

import numpy as np
import pytest

import gainnet_gui as gn
from gainnet_gui.generators import generate
from gainnet_gui.solvers.catalogue import ALGORITHMS
from gainnet_gui.solvers.problems import PROBLEMS
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.moment import Guess
from tests.solvers.test_stories import NUMBER, assert_holds, choices, name_of, sample_trace, value_of
from tests.solvers.trials import awkward_for

SEARCHES = [one for one in ALGORITHMS if one.name in ("search", "labeling", "k-shortest", "sweep", "cuts", "rivals")]


def networks_for(algorithm, count):
    for seed in range(count):
        gains = (0.6, 1.5) if algorithm.name == "search" and seed % 2 else (0.5, 1)
        grid = generate("grid", seed, rows=3, columns=3, gain=gains)
        uses = np.random.default_rng(seed).integers(0, 9, (2, grid.arc_count)).astype(float)
        grid = grid.replace(resources={"time": uses[0], "cost": uses[1]}, limits={"time": 17, "cost": 15})
        for network in (grid, awkward_for(algorithm.problem, seed)):
            if not (algorithm.obstacle(network) or PROBLEMS[algorithm.problem].obstacle(network)):
                yield network


def traced(network, algorithm):
    return gn.solve(network, algorithm.problem, algorithm=algorithm.name, trace=True).trace


def named(name):
    return next(algorithm for algorithm in SEARCHES if name_of(algorithm) == name)


@pytest.mark.parametrize("algorithm", SEARCHES, ids=name_of)
def test_every_sum_holds(algorithm):
    traces = [sample_trace(algorithm), *(traced(network, algorithm) for network in networks_for(algorithm, 8))]
    assert sum(map(assert_holds, traces)) or algorithm.name == "cuts"


@pytest.mark.parametrize("algorithm", SEARCHES, ids=name_of)
def test_a_sample_is_short_and_asks_early_and_again(algorithm):
    trace = sample_trace(algorithm)
    asked = [trace.phases.tolist().index(step) for step, _ in choices(trace, trace.phases)]
    assert len(trace.phases) <= 20 and asked[0] <= 4 and len(asked) >= 2


@pytest.mark.parametrize("name", ["constrained labeling", "constrained-gain-path search"])
def test_the_label_that_is_extended_ranks_best_in_the_picture(name):
    best, compared = min if "labeling" in name else max, 0
    for trace in (traced(network, named(name)) for network in networks_for(named(name), 20)):
        for step in (step for step in range(len(trace)) if trace.kind(step).tag == "expand"):
            badges = map(trace.telling(step).node_label, range(trace.network.node_count))
            ranks = [list(map(value_of, re.findall(rf"(?:scores|promises) ({NUMBER})", badge))) for badge in badges]
            assert best(rank for here in ranks for rank in here) in ranks[trace.moment(step).a]
            compared += sum(map(len, ranks)) > 1
    assert compared


@pytest.mark.parametrize("name", ["tolerance sweep", "tolerance cuts"])
def test_the_route_named_without_an_arc_has_that_width(name):
    found = 0
    for network in networks_for(named(name), 12):
        trace, ends = traced(network, named(name)), list(zip(network.tail, network.head, strict=True))
        if len({frozenset(pair) for pair in ends}) < len(ends):  # a route's name does not tell parallel arcs apart
            continue
        capacity = {frozenset(map(network.node_name, pair)): network.capacity[arc] for arc, pair in enumerate(ends)}
        for step in trace.phases:
            if match := re.search(r"the widest route is ([\w-]+), of width", trace.sentence(step)):
                nodes = match[1].split("-")
                hops = [frozenset(hop) for hop in pairwise(nodes)]
                moment = trace.moment(step)
                assert min(map(capacity.get, hops)) == moment.x and len(set(nodes)) == len(nodes)
                assert frozenset(map(network.node_name, moment.ends(moment.b))) not in hops
                found += 1
    assert found


def test_a_closed_branch_goes_back_to_the_one_that_waits():
    trace = sample_trace(named("gain-path search"))
    closed = next(step for step in trace.phases if "is closed" in trace.sentence(step))
    waiting = trace.telling(closed).marks[0]
    assert (list(map(trace.network.dart_name, waiting.darts)), waiting.labels) == (["d→t"], ["40 × 2 · promises 72"])
    choice = trace.choice(closed + 1, closed)
    assert [arc for arc in range(9) if choice.judge(Guess(arc=arc))[0]] == [waiting.darts[0] >> 1]


def test_the_rival_that_is_lit_wins_just_past_the_end():
    trace = sample_trace(named("gain-tolerance rivals"))
    network, steps = trace.network, [step for step in trace.phases if "wins once" in trace.sentence(step)]
    assert len(steps) == 3
    for step in steps:
        field, end = re.search(r"(capacity|gain) passes [^=]*= ([\d.]*\d)", trace.sentence(step)).groups()
        for factor, winner in ((0.999, t.BEST), (1.001, t.ROUTE)):
            column = getattr(network, field).copy()
            column[trace.moment(step).b >> 1] = float(end) * factor
            assert gn.solve(network.replace(**{field: column}), "gain-path").darts == trace.state(winner, step).tolist()


@pytest.mark.parametrize(
    ("name", "falls"), [("gain-path search", [80, 72, 64]), ("constrained-gain-path search", [32.4, 28.8, 22.5])]
)
def test_the_bound_falls_as_the_search_goes_on_and_never_below_the_answer(name, falls):
    trace = sample_trace(named(name))
    bounds = (round(trace.telling(step).bound, 6) for step in trace.phases)
    assert [bound for bound in dict.fromkeys(bounds) if bound < np.inf] == falls
    for trace in (traced(network, named(name)) for network in networks_for(named(name), 20)):
        answer = np.nan_to_num(trace.state(t.SCALAR, -1)[t.VALUE], posinf=np.inf)
        assert all(trace.telling(step).bound >= answer * (1 - 1e-6) for step in range(len(trace)))
