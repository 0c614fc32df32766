"""Playback, the views, the charts and exports."""

import csv
import xml.etree.ElementTree as ET

import numpy as np
import pytest
from PIL import Image
from PySide6.QtCore import QPointF, QSize, QSizeF
from PySide6.QtGui import QImage, QPainter

import gainnet_gui as gn
from gainnet_gui.app.canvas.drawing import Drawing
from gainnet_gui.app.exports.render import fitted_frame
from gainnet_gui.app.exports.writers import picture
from gainnet_gui.app.presenters import VIEWS, scene_for
from gainnet_gui.app.session import Question, answer
from gainnet_gui.app.views.residual import residual_arcs
from gainnet_gui.layout import with_positions
from gainnet_gui.solvers.catalogue import ALGORITHMS
from gainnet_gui.solvers.problems import PROBLEMS
from gainnet_gui.solvers.recording import tape as t
from tests.app.user import PATIENCE
from tests.solvers.plan_trials import with_plan
from tests.solvers.trials import awkward
from tests.support import case

PASSING = "It raises 5 to 0.68 × min(8.2, 8) = 5.44. Node 3 would get 0.8 × min(8.2, 6) = 4.8, but has 5.84 already."


def legends(user):
    return [stroke.legend for stroke in user.canvas.scene.strokes]


def test_stepping_with_the_keys(user):
    user.open("paper-gain-path")
    user.solve()
    lines = user.window.pseudocode.lines
    assert user.playback.at_end
    user.key("Home", "Right", "Right")
    assert user.sentence == "Node 4 has the highest waiting label, 8.2, so that is final. " + PASSING
    assert [bool(line.property("marked")) for line in lines] == [False, False, False, True]
    assert user.canvas.scene.badge(user.network.node("3")) == "5.84"
    picture_then = user.canvas.grab().toImage()
    user.key("O", "Left")
    assert user.sentence == "Arc 4→5 brings 0.68 × min(8.2, 8) = 5.44: that is the first label of node 5."
    user.key("O", "Left", "Right")
    assert user.canvas.grab().toImage() == picture_then
    user.key("End")
    assert user.sentence == user.session.result.sentence


def test_play_pause_speed_and_scrub(user):
    user.open("paper-flow")
    user.solve("flow", "augmenting")
    bar = user.window.playback_bar
    user.key("Space")
    assert user.playback.playing and user.playback.step == 0
    user.key("Space")
    assert not user.playback.playing
    user.drag((5, bar.slider.height() // 2), (bar.slider.width() // 2, 5), on=bar.slider)
    assert 0 < user.playback.position < len(user.playback.stops) - 1
    user.pick(bar.speed, 6)
    user.canvas.setFocus()
    user.key("Space")
    user.qtbot.waitUntil(lambda: not user.playback.playing)
    assert user.playback.at_end


def test_the_table_of_steps_is_like_the_papers_and_drives_playback(user):
    user.open("paper-gain-path")
    user.solve(algorithm="bellman-ford")
    user.key("Alt+3")
    table = user.window.details.page("Steps")
    assert table.steps.row(4)[1:7] == ["5", "∞", "6.02 ← 1", "5.84 ← 1", "8.2 ← 1", "5.44 ← 4"]
    table.scrollToTop()
    user.click(table.visualRect(table.steps.index(2, 0)).center(), on=table.viewport())
    assert user.playback.position == 2


@pytest.mark.parametrize(
    ("name", "problem", "algorithm", "words", "legend"),
    [
        ("paper-gain-path", "gain-path", "repeated-shortest-path", "So replace", "artificial"),
        ("paper-tolerance", "widest", "punnen", "median", "wider half"),
        ("paper-tolerance", "widest", "punnen", "It does not", "inside a merged node"),
        ("cycle-away-from-sink", "flow", "augmenting", "surplus", "the cycle, and its way on"),
        ("compromise-path", "constrained", "k-shortest", "over the limit", "below the threshold"),
        ("paper-flow", "flow", "simplex", "joins the tree", "joins the tree"),
    ],
)
def test_each_algorithm_shows_its_own_idea(user, name, problem, algorithm, words, legend):
    user.open(name)
    trace = user.solve(problem, algorithm).trace
    user.playback.seek(next(step for step in range(len(trace)) if words in trace.sentence(step)))
    assert legend in legends(user)


@pytest.mark.parametrize("algorithm", ALGORITHMS, ids=lambda a: f"{a.problem}-{a.name}")
def test_every_view_draws_awkward_networks_at_any_step(qapp, algorithm):
    networks = (with_positions(with_plan(awkward(seed), seed)) for seed in range(100))
    statuses = set()

    def applies(network):
        return not (algorithm.obstacle(network) or PROBLEMS[algorithm.problem].obstacle(network))

    for _, network in zip(range(7), filter(applies, networks), strict=False):
        result = answer(network, Question(algorithm.problem, algorithm.name))
        statuses.add(result.solution.status)
        frame, steps = fitted_frame(network, QSize(500, 300), "dark"), len(result.solution.trace)
        for view in VIEWS:
            for step in [*range(0, steps - 1, steps // 4 + 1), None]:
                scene = scene_for(view, network, result, step)
                assert all(stroke.links.max() < len(scene.links.tail) for stroke in scene.strokes)
                assert picture(frame, [scene], seconds=0.5).size() == frame.size
    assert "optimal" in statuses


@pytest.mark.parametrize(
    ("name", "problem"),
    [
        ("paper-gain-path", "gain-path"),
        ("paper-flow", "flow"),
        ("paper-reversal", "reversal"),
        ("paper-tolerance", "tolerance"),
        ("compromise-path", "constrained"),
    ],
)
def test_on_the_papers_examples_every_arc_has_a_label_and_none_overlap(qapp, name, problem):
    network = with_positions(case(name))
    result, frame = answer(network, Question(problem)), fitted_frame(network, QSize(1028, 420), "light")
    for view in VIEWS:
        scene = scene_for(view, network, result)
        drawing, image = (
            Drawing(scene, frame.camera, QSizeF(frame.size), frame.theme),
            QImage(frame.size, QImage.Format_RGB32),
        )
        with QPainter(image) as painter:
            drawing.paint(painter)
        placed = drawing.labeller.placed
        assert sum(link is not None for *_, link in placed) >= len(scene.links.tail) - 2 * (view == "residual")
        assert not any(one[0].intersects(other[0]) for at, one in enumerate(placed) for other in placed[:at])


@pytest.mark.parametrize("algorithm", ["simplex", "augmenting"])
def test_a_flows_residual_network_is_right_at_each_step(algorithm):
    for network in [case("paper-flow"), case("cycle-away-from-sink"), *map(awkward, range(25))]:
        trace = gn.solve(network, "flow", algorithm=algorithm, trace=True).trace
        closed = network.closed(network.node(network.source), network.node(network.sink))
        for step in trace.phases:
            flow, expected = trace.state(t.FLOW, step), []
            for arc in np.flatnonzero(~closed[network.tail] & ~closed[network.head]):
                for dart in [2 * arc, 2 * arc + 1][
                    : 1 + (network.two_way[arc] and network.tail[arc] != network.head[arc])
                ]:
                    x, u, g = flow[dart], network.admitted[arc], network.gain[arc]
                    if x < u * (1 - 1e-9):
                        expected.append((dart, False, u - x, g))
                    if x:
                        expected.append((dart ^ 1, True, g * x, 1 / g))
            rows = residual_arcs(network, closed, flow)
            found = list(zip(rows.dart, rows.backward, rows.capacity, rows.gain, strict=True))
            found += [(dart ^ 1, *rest) for (dart, *rest), both in zip(found, rows.two_way, strict=True) if both]
            assert sorted(found) == sorted(expected)


def test_residual_beside_the_solution(user):
    user.open("paper-flow")
    user.solve("flow")
    assert "full and limiting" in legends(user) and "lost 89.125  ·  delivered 20.875" in user.canvas.scene.caption
    user.key("Ctrl+5")
    assert user.stage.twin.isVisible() and user.stage.twin.scene.moves and user.stage.twin.camera == user.canvas.camera
    assert "17.5 × 1.429" in map(user.canvas.scene.label, range(len(user.canvas.scene.links.tail)))


def test_the_tolerance_view_answers_with_no_further_click(user):
    user.open("paper-tolerance")
    user.key("Ctrl+4")
    user.wait()
    assert user.session.question.problem == "widest"
    assert user.canvas.scene.label(0) == "6 in [4, ∞)"
    user.press(user.window.details.page("Intervals").factors)
    assert user.canvas.scene.label(3) == "4 × [0, 1.25]"
    user.key("Ctrl+3")
    assert user.canvas.scene.strokes[-1].links.tolist() == [2, 3, 4, 5]


def test_dragging_a_capacity_switches_the_path_at_the_boundary(user):
    user.open("paper-tolerance")
    path = user.solve("tolerance").path
    chart = user.window.details.page("Intervals")
    user.pick(chart.order, 2)
    assert (np.diff(user.network.capacity[chart.arcs]) >= 0).all()
    user.qtbot.wait(20)
    column, viewport = chart.arcs.tolist().index(3), chart.plot.viewport()
    user.drag(chart.handle_of(column), chart.plot.point_of(column, 5), on=viewport, release=False)
    user.qtbot.waitUntil(lambda: not user.session.outdated)
    assert user.network.capacity[3] == 5 and user.solution.path == path and user.selection.arcs.tolist() == [3]
    beyond = chart.plot.point_of(column, 7)
    user.drag(beyond, beyond + QPointF(1, 0), on=viewport, release=False)
    user.qtbot.waitUntil(lambda: not user.session.outdated)
    assert user.solution.path[1] == "2" and user.solution.value == 6
    user.release(beyond, on=viewport)
    assert user.document.history.count() == 1
    user.wait()
    user.key("Ctrl+Z")
    user.wait()
    assert user.network.capacity[3] == 4 and user.canvas.scene.label(3) == "4 in [0, 5]"


def test_every_chart_draws_and_shares_the_selection(user):
    seen = set()
    for name, problem in (("paper-flow", "flow"), ("compromise-path", "constrained"), ("paper-gain-path", "gain-path")):
        user.open(name)
        user.solve(problem)
        charts = user.window.details.page("Charts")
        for index in reversed(range(charts.choice.count())):
            user.pick(charts.choice, index)
            user.wait()
            assert charts.plot.plotItem.items and charts.plot.tip
            seen.add(charts.choice.currentText())
    assert len(seen) == 5
    user.qtbot.wait(20)
    user.click(charts.plot.point_of(2, 1), on=charts.plot.viewport())
    assert user.selection.arcs.tolist() == [12]
    assert charts.plot.tip(QPointF(2, 1)) == "5→8: capacity 4; 4 enters, 2 arrives"


def test_compare(user):
    user.open("paper-gain-path")
    panel = user.window.details.page("Compare")
    user.press(panel.run_button)
    user.qtbot.waitUntil(lambda: not panel.worker.busy, timeout=PATIENCE)
    ran = [at for at in range(panel.model.rowCount()) if panel.model.item(at).isEnabled()]
    assert len(ran) >= 4 and {panel.model.item(at, 3).text() for at in ran} == {"2"}
    assert all(int(panel.model.item(at, 4).text()) > 0 and panel.model.item(at, 5).text() for at in ran)


def test_exports_keep_text_as_text(user, tmp_path):
    user.open("paper-gain-path")
    user.double_click(user.node("4"))
    user.type("=<b>x</b>")
    trace = user.solve().trace
    for command, name in (
        *(("View as PNG, SVG or PDF", f"view.{kind}") for kind in ("png", "svg", "pdf")),
        ("Playback as GIF", "run.gif"),
        ("Results as CSV", "results.csv"),
        ("Steps as CSV", "steps.csv"),
    ):
        user.expect(tmp_path / name)
        user.command(command)
        user.wait()
        assert user.stage.banner.text.startswith("Wrote")
        user.stage.banner.hide()
    assert Image.open(tmp_path / "view.png").width == 2 * user.canvas.width()
    assert "=<b>x</b>" in [element.text for element in ET.parse(tmp_path / "view.svg").iter()]
    assert (tmp_path / "view.pdf").read_bytes().startswith(b"%PDF")
    assert Image.open(tmp_path / "run.gif").n_frames > len(trace.phases)
    results = list(csv.DictReader((tmp_path / "results.csv").read_text("utf-8-sig").splitlines()))
    assert [row["to"] for row in results] == ["'=<b>x</b>", "5", "8"] and results[-1]["arriving"] == "2"
    assert [row["limiting"] for row in results] == ["no", "no", "yes"] and results[-1]["use"] == "1"
    assert len((tmp_path / "steps.csv").read_text("utf-8-sig").splitlines()) == len(trace.phases) + 1
