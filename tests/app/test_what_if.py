"""Outages, capacity curves, upgrades, tolerances of the present question, and before and after."""

import csv
import threading

import numpy as np
import pytest
from PySide6.QtCore import QPointF

import gainnet_gui as gn
from gainnet_gui.app import what_if
from gainnet_gui.app.presenters import presenter_of
from gainnet_gui.app.presenters.comparison import Comparison
from gainnet_gui.app.session import Question, answer
from gainnet_gui.network import edits
from tests.app.scenes import lit


def opened(user, tmp_path, network):
    gn.save(network, tmp_path / "made.gainnet")
    user.open(tmp_path / "made.gainnet")


def tab(user, name):
    bar = user.window.details.tabBar()
    user.click(bar.tabRect(user.window.details.names.index(name)).center(), on=bar)
    user.wait()
    user.qtbot.wait(20)
    return user.window.details.page(name)


def without(network, arc):
    return edits.remove(network, [], [arc])


def test_outages_are_ranked_charted_coloured_and_rerouted(user):
    user.open("paper-flow")
    intact, network = user.solve("flow"), user.network
    losses = np.array([intact.value - gn.solve(without(network, arc), "flow").value for arc in range(8)])
    user.window.question.leads.linkActivated.emit("Outages")
    user.wait()
    panel, worst = user.window.details.page("Outages"), int(losses.argmax())
    assert panel.model.columns[3].values == pytest.approx(np.sort(losses)[::-1]) and panel.bars[0] == worst
    assert user.canvas.scene.link_colours.shade.argmax() == worst
    user.click(panel.view.visualRect(panel.model.index(0, 1)).center(), on=panel.view.viewport())
    user.wait()
    assert user.stage.view == "change" and lit(user.canvas.scene, "out") == {network.arc_name(worst)}
    assert f"falls by {losses[worst]:g}, from 20.875" in user.canvas.scene.caption
    user.click(panel.plot.point_of(1, 0.1), on=panel.plot.viewport())
    user.wait()
    second = panel.bars[1]
    assert panel.view.currentIndex().row() == 1 and user.selection.arcs.tolist() == [second]
    assert user.column("Arcs", "Outage loss") == pytest.approx(losses)
    rerouted = user.column("Arcs", "Rerouted")
    into_sink = network.head == network.node(network.sink)
    assert rerouted[second] == 0 and (rerouted * network.gain)[into_sink].sum() == pytest.approx(
        20.875 - losses[second]
    )
    user.press_named(user.stage.prompt, "Back to the intact answer")
    assert user.stage.view == "solution" and user.canvas.scene.link_colours is None and not user.document.modified


def test_one_arc_of_a_path_fails_from_its_menu(user):
    user.open("paper-gain-path")
    user.solve()
    user.context(user.arc(12), "What if This Arc Fails?")
    user.wait()
    detour = gn.solve(without(user.network, 12), "gain-path")
    assert user.stage.what_if.comparison.after.solution.path == detour.path and lit(user.canvas.scene, "more")


def test_the_arc_that_is_out_can_be_deleted(user):
    user.open("paper-flow")
    user.solve("flow")
    user.click(user.arc(7))
    user.key("X")
    user.wait()
    user.key("Del")
    assert user.network.arc_count == 7 and user.stage.what_if.failed_arc is None and user.stage.view == "solution"


def test_a_study_shows_progress_and_is_cancelled_and_tried_again(user, monkeypatch):
    real, may_finish = what_if.outages_of, threading.Event()

    def slow(*arguments, progress, **options):
        while not may_finish.wait(0.005):
            progress(0.5)
        return real(*arguments, progress=progress, **options)

    monkeypatch.setattr(what_if, "outages_of", slow)
    user.open("paper-gain-path")
    user.solve()
    panel = user.window.details.page("Outages")
    user.qtbot.waitUntil(lambda: panel.notice.progress.value() == 50)
    assert user.window.cancel_button.isVisible()
    user.press_named(panel, "Cancel")
    assert panel.notice.label.text() == "Cancelled." and not user.window.running_workers()
    may_finish.set()
    user.press_named(panel, "Try again")
    user.wait()
    assert panel.model.rowCount() == user.network.arc_count and not panel.notice.isVisible()


def test_a_question_without_an_analysis_says_so(user):
    user.open("paper-tolerance")
    user.solve("tolerance")
    assert "has no outages" in tab(user, "Outages").notice.label.text()
    assert "has no upgrades" in tab(user, "Capacity").list_notice.label.text()
    user.open("compromise-path")
    user.solve("constrained")
    user.key("Ctrl+4")
    user.wait()
    assert user.stage.prompt.text.startswith("This question has no tolerance intervals.")


def test_upgrades_lead_to_a_curve_that_is_dragged_to_a_corner_and_undone(user):
    user.open_sample("generators")
    before = user.solve().value
    panel = tab(user, "Capacity")
    assert "Each unit more on Cedar↔City saves 33.94, up to a capacity of 245." in panel.list.toPlainText()
    assert panel.plot.curve.arc == 8
    user.follow("Coal↔Port", panel.list)
    user.wait()
    plot, curve = panel.plot, panel.plot.curve
    assert user.selection.arcs.tolist() == [curve.arc] == [7]
    corner = next(point for point in curve.points if point.capacity > 70)
    target = plot.point_of(corner.capacity, corner.value) + QPointF(2, 0)
    user.drag(plot.handle(), target, on=plot.viewport(), release=False)
    user.qtbot.waitUntil(lambda: not user.session.outdated)
    assert user.network.capacity[7] == corner.capacity and user.solution.value == pytest.approx(corner.value)
    user.release(target, on=plot.viewport())
    user.wait()
    assert user.document.history.count() == 1 and plot.curve is curve
    user.key("Ctrl+Z")
    user.wait()
    assert user.solution.value == pytest.approx(before) and user.canvas.scene.network.capacity[7] == 70
    user.drag(plot.handle(), plot.point_of(20, corner.value), on=plot.viewport(), release=False)
    user.key("Esc")
    user.release(target, on=plot.viewport())
    user.wait()
    assert user.network.capacity[7] == 70 and not user.session.outdated


def test_equal_bottlenecks_must_be_widened_together(user, tmp_path):
    opened(user, tmp_path, gn.Network.from_arrays([0, 1], [1, 2], [5, 5], source="0", sink="2"))
    user.solve("flow")
    panel = tab(user, "Capacity")
    assert panel.list.toPlainText() == "No single arc helps: 0→1 and 1→2 must be widened together."
    user.follow("widened together", panel.list)
    assert user.selection.arcs.tolist() == [0, 1]


def test_the_tolerance_view_of_a_flow_has_the_range_of_each_worth(user, tmp_path):
    opened(user, tmp_path, gn.Network.from_arrays([0, 1], [1, 2], [10, 8], [0.5, 1], source="0", sink="2"))
    user.solve("flow")
    user.key("Ctrl+4")
    user.wait()
    assert [user.canvas.scene.label(arc) for arc in (0, 1)] == ["delivers 0.5 a unit\n10 in [0, 16]", "8 in [5, ∞)"]
    assert user.column("Arcs", "High").tolist() == [16, np.inf]
    chart = tab(user, "Intervals")
    column = chart.arcs.tolist().index(0)
    user.drag(chart.handle_of(column), chart.plot.point_of(column, 16), on=chart.plot.viewport())
    user.wait()
    assert user.session.question.problem == "flow" and user.solution.value == 8
    assert user.canvas.scene.label(0) == "16 in [16, ∞)"


def test_the_tolerance_view_of_a_path_with_losses_has_its_gains_too(user):
    user.open("paper-gain-path")
    user.key("Ctrl+4")
    user.wait()
    expected = gn.solve(user.network, "gain-tolerance").tolerances
    assert user.session.question.problem == "gain-path" and "still delivers most" in user.canvas.scene.caption
    assert user.column("Arcs", "Gain low") == pytest.approx(expected.gain_low)


def test_a_pinned_answer_is_compared_on_the_canvas_and_in_the_tables(user, tmp_path):
    user.open_sample("generators")
    before = user.solve()
    user.key("Ctrl+P")
    user.click(user.arc(1))
    user.key("Del")
    after, network = user.solve(), user.network
    assert (
        user.stage.view == "change" and "cost rises by 6414, from 11685 to 18099" in user.window.question.change.text()
    )
    scene = user.canvas.scene
    assert [stroke.label(0) for stroke in scene.strokes if stroke.legend == "removed"] == ["removed: carried 150"]
    assert "Gas↔City" in lit(scene, "more") and scene.badge(network.node("Gas")) == "supplied +90.86"
    net_change = (after.flow - after.flow_back) - np.delete(before.flow - before.flow_back, 1)
    assert np.abs(user.column("Arcs", "Change")) == pytest.approx(np.abs(net_change))
    user.expect(tmp_path / "nodes.csv")
    user.command("Table of Nodes as CSV")
    user.wait()
    rows = {row["Id"]: row for row in csv.DictReader((tmp_path / "nodes.csv").read_text("utf-8-sig").splitlines())}
    assert float(rows["Hydro"]["Change in supplied"]) == pytest.approx(after.supplied["Hydro"] - 220)
    user.command("Unpin")
    assert user.stage.view == "solution" and not user.window.question.change.isVisible()


@pytest.mark.parametrize("seed", range(12))
def test_arcs_are_recognised_after_others_are_removed_and_added(seed):
    rng = np.random.default_rng(seed)
    tail, head = rng.integers(0, 5, (2, 30))
    old = gn.Network.from_arrays([*tail, 0], [*head, 4], rng.permutation(31) + 1.0, source="0", sink="4")
    new = edits.remove(old, [rng.integers(1, 4)], rng.choice(30, 6, replace=False))
    new = edits.assign(edits.add_arc(new, 0, 0), [new.arc_count], capacity=99.0)
    before, after = (answer(network, Question("flow"), trace=False) for network in (old, new))
    carried = dict(zip(old.capacity, before.solution.flow, strict=True))
    compared = Comparison(presenter_of(before), presenter_of(after))
    assert compared.then.tolist() == [carried.get(capacity, 0) for capacity in new.capacity]


def test_the_list_of_upgrades_says_how_many_arcs_were_not_tried(user, monkeypatch):
    monkeypatch.setattr("gainnet_gui.analyses.upgrades.MOST_TRACED", 1)
    user.open("paper-flow")
    user.solve("flow")
    page = user.window.details.page("Capacity").list
    user.wait()
    assert page.toPlainText().startswith("1 arc worth widening among the most promising (3 more not tried):")
    assert page.verticalScrollBar().value() == 0
