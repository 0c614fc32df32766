"""`min-cost-flow` against stated answers, exact fractions and HiGHS."""

import json
import threading

import numpy as np
import pytest

import gainnet_gui as gn
from gainnet_gui.cli import main
from gainnet_gui.network import edits
from gainnet_gui.solvers.problems.plans import numbering, script
from gainnet_gui.solvers.problems.plans.dual import start as dual_start
from tests.solvers import plan_trials
from tests.solvers.plan_trials import PLAN
from tests.support import CASES, DATA, case, over_time

STATED = [(CASES / "plans", row) for row in json.loads((CASES / "plans" / "expected.json").read_text())]
if (REAL := DATA.parent / "expected-plans.json").exists():
    STATED += [(DATA.parent, row) for row in json.loads(REAL.read_text())]


@pytest.mark.parametrize(("folder", "row"), STATED, ids=[row["file"] for _, row in STATED])
def test_stated_answers(folder, row, capsys):
    assert main(["solve", str(folder / row["file"]), "--problem", PLAN, "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert (answer["status"], answer["verified"], answer["proven"]) == (row["status"], True, True)
    for key in ("value", "shortfall"):
        assert answer.get(key) == (row.get(key) and pytest.approx(row[key], rel=1e-8))
    plan_keys = {"flow", "flow_back", "supplied", "delivered", "potentials"}
    assert plan_keys <= answer.keys() or row["status"] == "unbounded"


@pytest.mark.parametrize("kind", plan_trials.TRIALS)
def test_seeded_plans(kind):
    outcomes = {plan_trials.trial(kind, seed) for seed in range(25 if kind == "medium" else 120)}
    assert "infeasible" in outcomes and "optimal" in outcomes


@pytest.mark.parametrize(
    ("kind", "seed"),
    [("exchange_rates", 261), ("unit_conversions", 256), ("resumed", 193), ("large-hard", 595), ("large-hard", 731)],
)
def test_plans_in_which_rounding_decides(kind, seed):
    assert plan_trials.trial(kind, seed) in ("infeasible", "unproved", "within the rounding rule")


@pytest.mark.parametrize("seed", range(3))
def test_a_start_from_dual_pivots_with_renumbered_nodes(seed, monkeypatch):
    for module in (numbering, dual_start):
        monkeypatch.setattr(module, "FITS_CACHE", 100)
    monkeypatch.setattr(dual_start, "_ROUND", 20)
    network = over_time(seed, periods=28)
    trace = gn.solve(network, PLAN, trace=True).trace
    assert trace.sentence(0) == script.FILLED.text
    assert plan_trials.compare_with_highs(network) in ("optimal", "infeasible")


def test_dual_pivots_that_run_out_of_work_are_mended(monkeypatch):
    right = gn.solve(network := over_time(0), PLAN)
    monkeypatch.setattr(dual_start, "_ROUND", 1)
    solution = gn.solve(network, PLAN, check=True)
    assert (solution.shortfall, solution.value) == pytest.approx((right.shortfall, right.value), rel=1e-9)


def test_renumbering_changes_neither_the_plan_nor_its_playback(monkeypatch):
    network = over_time(1, periods=12)
    plain = gn.solve(network, PLAN, trace=True)
    monkeypatch.setattr(numbering, "FITS_CACHE", 100)
    renumbered = gn.solve(network, PLAN, trace=True)
    assert np.array_equal(plain.flow, renumbered.flow) and plain.potentials == renumbered.potentials
    assert len(plain.trace) == len(renumbered.trace) > 500


def test_an_earlier_basis_saves_most_of_the_pivots():
    network = over_time(2, periods=12)
    first = gn.solve(network, PLAN)
    changed = edits.assign(network, [int(first.flow.argmax())], capacity=1.0)
    cold, warm = gn.solve(changed, PLAN), gn.solve(changed, PLAN, start=first, check=True)
    assert (warm.shortfall, warm.value) == pytest.approx((cold.shortfall, cold.value)) and warm.steps < cold.steps / 5
    assert "started from nothing" in gn.solve(case("plans/dry-year"), PLAN, start=first).notes[0]


def test_the_least_shortfall_is_no_guess_at_a_penalty():
    """Curing it costs 1e15 a unit, far beyond any multiple of the costs."""
    network = gn.Network.from_arrays([0], [1], np.inf, 1e-15, supply=[np.inf, 0], price=[1, 0], demand=[0, 2])
    solution = gn.solve(network, PLAN, check=True)
    assert (solution.status, solution.shortfall, solution.value) == ("optimal", 0, pytest.approx(2e15))


def test_a_price_is_the_cost_of_one_more_unit():
    network = case("plans/two-supplies")
    solution = gn.solve(network, PLAN)
    for node in np.flatnonzero(network.demand).tolist():
        more = gn.solve(edits.assign(network, [node], demand=network.demand[node] + 0.01), PLAN)
        assert (more.value - solution.value) / 0.01 == pytest.approx(solution.potentials[network.ids[node]])


@pytest.mark.parametrize("periods", [12, 400], ids=["primal", "dual"])
@pytest.mark.parametrize("steps", [0, 300])
def test_a_cancelled_plan_balances_and_has_a_true_bound(periods, steps):
    network, control, results = over_time(3, periods=periods), gn.Control(), []
    best = gn.solve(network, PLAN)
    if not steps:
        control.cancel()
    thread = threading.Thread(target=lambda: results.append(gn.solve(network, PLAN, control=control, check=True)))
    thread.start()
    while control.steps < steps and thread.is_alive():
        pass
    control.cancel()
    thread.join()
    (solution,) = results
    assert solution.status == "stopped" or (steps and solution.value == best.value)
    assert solution.status != "stopped" or solution.bound <= best.value
    json.dumps(solution.as_json(), allow_nan=False)


def test_a_network_with_nothing_to_plan_is_refused():
    with pytest.raises(gn.InputError, match=r"nothing to plan.*supply"):
        gn.solve(case("paper-flow"), PLAN)
