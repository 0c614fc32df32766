"""Capacity curves, worths and upgrades against plain solving again."""

import json
import math

import numpy as np
import pytest

import gainnet_gui as gn
from gainnet_gui.cli import main
from gainnet_gui.network import edits
from tests.analyses import trials
from tests.solvers.plan_trials import PLAN
from tests.support import CASES, DATA, case, needs_data


def flow_of(*arcs, **more):
    """From (tail, head, capacity, gain). The source is node 0 and the sink node 1."""
    return gn.Network.from_arrays(*zip(*arcs, strict=True), source=0, sink=1, **more)


@pytest.mark.parametrize("kind", ["awkward", "medium", "stand_ins", "wide_capacities"])
def test_seeded_flows_and_plans(kind):
    outcomes = {trials.trial(kind, seed) for seed in range(8 if kind == "medium" else 40)}
    assert {"flow optimal", f"{PLAN} infeasible"} <= outcomes


@pytest.mark.parametrize("seed", [94, 109, 143])
def test_a_first_piece_far_shorter_than_any_capacity(seed):
    assert trials.trial("unit_conversions", seed)


@needs_data
@pytest.mark.filterwarnings("ignore:.*transport model")
def test_every_corner_on_a_power_grid():
    network = gn.load(DATA / "pglib" / "pglib_opf_case118_ieee.m")
    worths = gn.worths(network, PLAN)
    for arc in (7, 95, 154, 182):
        trials.compare_worth(network, curve := trials.compare_curve(network, PLAN, arc, most=999), worths[arc])
        assert len(curve.points) > 1


def test_corners_are_exact_and_none_is_spare():
    network = flow_of((0, 2, 7, 1), (2, 1, 2, 0.9), (2, 1, 3, 0.5), (2, 1, 1, 0.5), (2, 1, math.inf, 0.1))
    curve = gn.curve(network, "flow", 0)
    assert [point[:2] for point in curve.points] == [(0, 0), (2, 1.8), (6, 3.8)] and curve.slope == 0.1
    assert gn.worths(network, "flow")[0] == (0, 0.1, 0, 6, math.inf)


def test_without_a_limit():
    network = flow_of((0, 1, math.inf, 0.5), (0, 1, 3, 1))
    limiting, idle = (gn.curve(network, "flow", arc) for arc in (0, 1))
    assert (limiting.points, limiting.slope) == ([(0, 3, None)], 0.5) and idle.points == [(0, math.inf, None)]
    with pytest.raises(gn.InputError, match="no limit already"):
        gn.upgrades(network, "flow")


def test_equal_bottlenecks_must_be_widened_together():
    network = flow_of((0, 2, 5, 1), (2, 3, 9, 1), (3, 1, 5, 1), (0, 4, 2, 1), (4, 5, 2, 1), (5, 1, 2, 1))
    upgrades = gn.upgrades(network, "flow")
    assert not upgrades.singles and upgrades.together in ([0, 2], [3, 4, 5])


def test_upgrades_keep_their_promise():
    kinds = set()
    for seed in range(60):
        network, problem = trials.question("awkward", seed)
        if seed % 3 == 0:  # equal bottlenecks
            network = network.replace(capacity=2, gain=1, minimum=0)
        if (solution := gn.solve(network, problem)).status == "unbounded":
            continue
        singles, together, _ = gn.upgrades(network, problem)
        kinds.add((bool(singles), bool(together)))

        def outcome(arcs, capacity, network=network, problem=problem):
            wider = gn.solve(edits.assign(network, arcs, capacity=capacity), problem)
            return np.array([-getattr(wider, "shortfall", 0), wider.value * (1 if problem == "flow" else -1)])

        before, size = outcome([], []), trials.turnover(network, solution)
        for arc, worth, cures, _, high in singles:
            more = min(high - network.capacity[arc], network.capacity[arc])
            gained = outcome([arc], network.capacity[arc] + more) - before
            assert gained == trials.near([cures * more, worth * more], size, before[0])
        for left_out in together:
            assert tuple(outcome(together, 2 * network.capacity[together])) > tuple(before)
            rest = [arc for arc in together if arc != left_out]
            assert outcome(rest, 2 * network.capacity[rest]) == trials.near(before, size)
    assert kinds == {(True, False), (False, True), (False, False)}


@pytest.mark.parametrize(
    ("problem", "arc", "words"),
    [
        ("flow", 8, "there is no arc 8: they are numbered from 0 to 7"),
        ("flow", -1, "there is no arc -1"),
        ("flow", "1→2", "given by its number"),
        ("widest", 0, "widest has no capacity curve; that is for flow and min-cost-flow"),
    ],
)
def test_refusals(problem, arc, words):
    with pytest.raises(gn.InputError, match=words):
        gn.curve(case("paper-flow"), problem, arc=arc)


def test_cancel():
    control = gn.Control()
    with pytest.raises(gn.Cancelled):
        gn.curve(case("paper-flow"), "flow", 2, control=control, progress=lambda _: control.cancel())


def test_the_commands(capsys):
    plan, flow = str(CASES / "plans" / "two-supplies.gainnet"), str(CASES / "paper-flow.gainnet")
    assert main(["curve", plan, "--problem", PLAN, "--arc", "0", "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert answer["points"][0] == {"capacity": 0, "value": 240, "shortfall": 39} and answer["slope"] == 0
    assert answer["points"][-1].keys() == {"capacity", "value"} and answer["status"] == "optimal"
    assert main(["curve", flow, plan, "--problem", "flow", "--arc", "99", "--json"]) == 2
    assert [json.loads(line)["status"] for line in capsys.readouterr().out.splitlines()] == ["error", "error"]
    assert main(["upgrades", flow, "--problem", "flow"]) == 0
    assert "Each unit more on 3→6 delivers 0.3875, up to a capacity of 35.8." in capsys.readouterr().out
    assert main(["upgrades", flow, "--problem", "flow", "--all", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["upgrades"][1] == {
        "arc": 1,
        "worth": 0,
        "cures": 0,
        "low": 20,
        "high": "inf",
    }
