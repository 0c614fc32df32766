"""What an engineer meets on a large network or a small screen."""

from itertools import combinations

import numpy as np
import pytest
from PySide6.QtCore import QLineF, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QPainter
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QScrollArea

import gainnet_gui as gn
from gainnet_gui import formats
from gainnet_gui.app.canvas import shapes
from gainnet_gui.app.canvas.glyphs import gauge_colors
from gainnet_gui.app.canvas.scene import SHADES, Glyph
from gainnet_gui.app.theme import current_theme
from gainnet_gui.app.views.columns import shading_of
from gainnet_gui.generators import generate
from gainnet_gui.layout import with_positions
from tests.app.scenes import labels_on
from tests.app.test_legibility import CASE118, CHICAGO
from tests.support import needs_data


def settle(user, *size):
    if size:
        user.window.resize(*size)
    user.qtbot.wait(30)
    user.canvas.repaint()


def colour_at(canvas, at):
    return canvas.grab().toImage().pixelColor(at.toPoint()).name()


def load_hub(user):
    """A supply of 3 million feeds 20 demands through one hub, and a grid beside it makes the network large."""
    grid = generate("grid", rows=12, columns=12)
    hub = grid.node_count
    tail, head = np.append(grid.tail, [hub + 1] + [hub] * 20), np.append(grid.head, [hub, *range(20)])
    supply, demand = np.zeros((2, hub + 2))
    supply[hub + 1], demand[:20] = np.inf, 150_001
    x, y = np.append(grid.x, [-900, -1800]), np.append(grid.y, [0, 0])
    capacity = np.append(np.zeros(grid.arc_count), np.full(21, np.inf))
    user.document.load(gn.Network.from_arrays(tail, head, capacity, supply=supply, demand=demand, x=x, y=y), "hub")
    user.solve("min-cost-flow")
    return hub


@needs_data
def test_labels_leave_the_ends_the_rings_and_their_lines_in_sight(user):
    network = formats.read(CHICAGO).network.replace(source=["400", "600"], sink="900")
    user.document.load(network, "Chicago")
    user.solve("flow")
    user.canvas.fit()
    settle(user)
    drawing = user.canvas.drawing
    areas = [area for area, *_ in drawing.labeller.placed]
    ends = drawing.geometry.at[list(user.canvas.scene.ends)]
    marks = [(centre, 11) for centre in drawing.rings] + [(centre, 4.5) for centre in ends]
    assert len(drawing.rings) and len(drawing.labeller.leaders) > 1
    assert all(abs(one - other) > 7 for one, other in combinations(drawing.rings, 2))
    for centre, radius in marks:
        box = QRectF(centre.real - radius, centre.imag - radius, 2 * radius, 2 * radius)
        assert not any(area.intersects(box) for area in areas)
    for start, end, _ in drawing.labeller.leaders:
        line = QLineF(shapes.point(start), shapes.point(end))
        assert sum(any(area.contains(line.pointAt(t / 20)) for t in range(21)) for area in areas) == 1


@needs_data
def test_a_grid_on_a_full_hd_screen_at_twice_the_scale(user):
    user.open(CASE118)
    settle(user, 960, 516)
    user.solve()
    user.canvas.fit()
    user.canvas.zoom(1.6)  # which leaves no gap between the nodes
    settle(user)
    scene, drawing = user.canvas.scene, user.canvas.drawing
    in_view = [arc for arc in scene.named_arcs if user.canvas.rect().contains(user.arc(arc).toPoint())]
    assert len(in_view) > 1 and set(in_view) <= {link for *_, link in drawing.labeller.placed}
    assert drawing.legend.area.height() < 30

    named = set(scene.named_arcs)
    user.stage.draw_with(arc_colour="Use")
    assert set(user.canvas.scene.named_arcs) == named  # of the many that are full
    outages = user.window.details.page("Outages")
    user.wait()
    user.pick(outages.measure, outages.measure.findText("Outage cost"))
    assert outages.figures.arcs[outages.model.item(0)] == outages.bars[0]
    settle(user)
    axis = outages.plot.getAxis("bottom")
    with QPainter(picture := outages.plot.grab()) as painter:
        assert not picture.isNull() and user.network.arc_name(outages.bars[0]) in [
            text for *_, text in axis.generateDrawSpecs(painter)[2]
        ]
    user.canvas.fit()
    user.canvas.zoom(0.5)
    drawing = user.canvas.drawing
    worst = drawing.geometry.curves(np.array(user.canvas.scene.named_arcs), samples=2).mean(axis=1)
    assert len(drawing.rings) and np.isin(drawing.rings, worst).all()


@needs_data
def test_an_outage_is_coloured_and_exported_with_its_own_figures(user, tmp_path):
    user.open(CASE118)
    user.solve()
    user.selection.set(arcs=[int(user.solution.flow.argmax())])
    user.canvas.setFocus()
    user.key("X")
    user.wait()
    user.key("C")
    before, after = (
        shading_of("", np.array(list(one.solution.potentials.values()))).shade
        for one in (user.stage.display.comparison.before, user.stage.display.comparison.after)
    )
    assert (before != after).any() and (user.canvas.scene.shading.shade == after).all()
    user.expect(tmp_path / "outage.svg")
    user.key("Ctrl+E")
    user.wait()
    text = (tmp_path / "outage.svg").read_text("utf-8")
    assert "What changes if" in text and "The cheapest plan" not in text


def test_a_node_that_gives_nothing_still_shows_that_its_demand_is_met(user):
    network = gn.Network.from_arrays([0], [1], 9, supply=[9, 9], price=[1, 2], demand=[0, 5], x=[0, 300], y=[0, 0])
    user.document.load(network, "pair")
    user.solve("min-cost-flow")
    upper, lower = (colour_at(user.canvas, user.node("1") + QPointF(0, down)) for down in (-13, 13))
    assert upper == current_theme().color("node").name()
    assert lower == gauge_colors(current_theme())[Glyph.DEMAND][0].name()


def test_an_arc_that_is_not_full_is_worth_nothing(user):
    network = gn.Network.from_arrays([0, 2], [1, 1], 5, transit=[True, True, False], x=[0, 200, 0], y=[0, 0, 200])
    user.document.load(network.replace(source="0", sink="1"), "zone")
    user.solve("flow")
    assert user.column("Arcs", "Worth").tolist() == [1, 0]


def test_a_close_up_follows_the_selection_and_says_what_it_leaves_out(user):
    hub = load_hub(user)
    assert "gives 3,000,020" in user.canvas.scene.terminals.lines(hub + 1)
    user.click(user.node(str(hub + 1)))
    user.key("U")
    settle(user)
    assert user.stage.display.close_up.nodes.tolist() == [hub, hub + 1] and "leaves out" not in user.stage.prompt.text
    assert [entry.text for entry, *_ in user.canvas.drawing.legend._entries if entry.glyph] == ["supply"]
    user.click(user.node(str(hub)))
    user.key("U")
    settle(user)
    assert len(user.stage.display.close_up.arcs) == 4 and "leaves out 17 arcs" in user.stage.prompt.text
    assert "gets 150001 of 150001" in labels_on(user.canvas)
    user.click(user.arc(user.stage.display.close_up.arcs[0]))
    user.key("X")
    user.wait()
    assert user.stage.prompt.text.startswith("What if") and "A close-up" in user.stage.prompt.text


def test_prices_show_above_a_tangle_of_flow(user):
    grid = generate("grid", rows=50, columns=50)
    is_source = np.arange(grid.node_count) == grid.node(grid.source)
    supply, demand = np.where(is_source, np.inf, 0), np.where(is_source, 0, 1)
    network = grid.replace(capacity=np.inf, supply=supply, demand=demand, resources={"cost": np.ones(grid.arc_count)})
    user.document.load(network, "grid")
    user.solve("min-cost-flow")
    user.canvas.setFocus()
    user.key("C")
    user.canvas.animated = False
    settle(user)
    node = 1275
    share = user.canvas.scene.shading.shade[node] / (SHADES - 1)
    assert (
        colour_at(user.canvas, user.canvas.node_point(node) - QPointF(0.5, 0.5)) == current_theme().shade(share).name()
    )


def test_the_upgrade_that_cures_a_shortfall_is_tried_before_those_that_save(user, monkeypatch):
    monkeypatch.setattr("gainnet_gui.analyses.upgrades.MOST_TRACED", 1)
    network = gn.Network.from_arrays(
        [0, 0, 0], [1, 1, 2], [1, 9, 3], resources={"cost": [1, 50, 0]}, supply=[99, 0, 0], demand=[0, 5, 4]
    )
    user.document.load(with_positions(network), "short")
    user.solve("min-cost-flow")
    page = user.window.details.page("Capacity").list
    user.wait()
    assert "0→2 cures 1 of the shortfall" in page.toPlainText()


def test_arcs_that_pass_through_do_not_drown_those_in_view(user):
    count = 900
    far = np.linspace(100, 400, count)
    x, y = np.concatenate([[0, 260], np.full(count, -9e4), np.full(count, 9e4)]), np.concatenate([[0, 0], far, far])
    tail = np.append(0, 2 + np.arange(count))
    user.document.load(gn.Network.from_arrays(tail, np.append(1, tail[1:] + count), 1, x=x, y=y), "through")
    user.canvas.look(user.canvas.camera._replace(x=130, y=0.5 - user.canvas.height() % 2 / 2, zoom=1, spacing=130))
    settle(user)
    assert not user.canvas.drawing.geometry.fine
    arrowhead = user.node("1") - QPointF(user.canvas.drawing.geometry.radius + 8, 0)
    assert colour_at(user.canvas, arrowhead) == current_theme().color("arc").name()


@pytest.mark.parametrize("size", [(683, 360), (960, 516)])
def test_the_answer_and_the_steps_are_whole_in_a_small_window(user, size):
    window, bar = user.window, user.window.playback_bar
    user.command("Reset Panels")
    window.docks[1].setVisible(size[1] > 500)
    window.docks[2].hide()
    settle(user, *size)
    user.open("paper-flow")
    user.solve("flow", "simplex")
    settle(user)
    area = window.docks[0].findChild(QScrollArea)
    user.qtbot.waitUntil(lambda: size[1] < 500 or not area.verticalScrollBar().maximum())
    assert not area.horizontalScrollBar().maximum()
    assert bar.speed.width() >= bar.speed.sizeHint().width()
    heights = []
    for _ in range(12):
        user.key("Right" if heights else "Home")
        user.qtbot.wait(1)
        room = bar.sentence.rect()
        needed = bar.sentence.fontMetrics().boundingRect(room, Qt.TextFlag.TextWordWrap, bar.sentence.text()).height()
        assert min(needed, size[1] // 4) <= room.height()
        heights.append(room.height())
    assert heights == sorted(heights) and window.size() == QSize(*size)


def test_a_value_that_does_not_fit_its_box_ends_in_dots(user):
    user.document.load(generate("grid", rows=12, columns=12), "grid")
    user.solve("flow")
    field = user.window.question.source
    assert not field.is_cut_off
    user.type("; ".join(user.network.ids[:12]), field)
    user.canvas.setFocus()
    assert field.is_cut_off and field.cursorPosition() == 0


def test_a_letter_in_an_open_menu_is_the_menus(user, tmp_path):
    user.open("paper-flow")
    count, export = user.network.node_count, user.window.commands["export-nodes"]
    user.expect(tmp_path / "nodes.csv")
    export.associatedObjects()[0].popup(user.window.mapToGlobal(user.canvas.pos()))
    with user.qtbot.waitSignal(export.triggered):
        QTest.keyClick(QApplication.activePopupWidget(), Qt.Key.Key_N)
    user.wait()
    assert user.network.node_count == count and (tmp_path / "nodes.csv").exists()


def test_a_hint_does_not_outlive_its_network(user):
    user.key("F5")
    assert "Draw at least two nodes" in user.window.hint.text()
    user.open("paper-flow")
    assert not user.window.hint.text()
