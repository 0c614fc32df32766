"""Real networks can be read, and what the window says is true."""

import numpy as np
from PySide6.QtCore import QPointF, QSize
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu

import gainnet_gui as gn
from gainnet_gui import formats
from gainnet_gui.app.storage.autosave import leftovers
from gainnet_gui.network.numbers import alike
from tests.app.scenes import labels_on
from tests.app.user import RIGHT
from tests.support import DATA, needs_data

CASE118, CHICAGO = DATA / "pglib" / "pglib_opf_case118_ieee.m", DATA / "tntp" / "ChicagoSketch_net.tntp"


def test_figures_that_stand_together_are_rounded_alike():
    assert alike(12.9375, 4.9375, 8) == ["12.94", "4.94", "8"]
    assert alike(110, 89.125, 20.875) == ["110", "89.125", "20.875"]
    assert alike(3338211.4, 25541.2, 0.04) == ["3,338,211", "25,541", "0.04"]


def test_the_question_is_saved_and_recovered(user, tmp_path):
    user.open("paper-gain-path")
    question = user.window.question.problem
    user.pick(question, question.findData("flow"))
    user.expect(tmp_path / "asked.gainnet")
    user.command("Save As")
    assert gn.load(tmp_path / "asked.gainnet").problem == "flow"
    user.double_click((30, 60))
    autosave = user.window.files.autosave
    for problem in ("flow", "widest"):
        user.pick(question, question.findData(problem))
        user.qtbot.waitUntil(
            lambda problem=problem: (
                bool(autosave.copy and autosave.copy.exists()) and gn.load(autosave.copy).problem == problem
            )
        )
    user.wait()
    autosave._lock.unlock()  # as if its window had died
    user.pick(question, question.findData("reversal"))
    autosave._timer.stop()
    user.expect("Discard")
    user.window.files.recover(leftovers()[0])
    user.wait()
    assert user.session.question.problem == "widest"


def test_a_mistyped_new_arc_stays_until_it_is_mended(user):
    for at in ((200, 200), (500, 200), (500, 330)):
        user.double_click(at)
    user.drag(user.rim("1"), (300, 200), user.node("2"))
    editor = user.stage.interaction.editor
    QTest.keyClicks(editor, "4o")
    user.drag(user.rim("2"), (560, 260), user.node("3"))
    assert editor.isVisible() and editor.text() == "4o" and '"4o" is not a number' in editor.complaint
    user.type("40", editor)
    assert user.document.committed.capacity.tolist() == [40]
    user.drag(user.rim("2"), (560, 260), user.node("3"))
    QTest.keyClicks(editor, "x")
    user.canvas.zoom(1.2)
    assert user.stage.banner.text.startswith('"x" was not applied.')


def test_keys_work_from_a_chart_and_from_the_filter(user, tmp_path):
    user.open("paper-gain-path")
    user.solve()
    user.window.details.page("Arcs").filter.setFocus()
    user.expect(tmp_path / "view.png")
    user.key("Ctrl+E")
    user.wait()
    assert (tmp_path / "view.png").exists()
    plot, before = user.window.details.page("Charts").plot, user.canvas.camera
    user.qtbot.wait(20)
    user.click(plot.point_of(2, 1), on=plot.viewport())
    user.key("F")
    assert QApplication.focusWidget() is plot and user.canvas.camera != before


def test_the_arcs_that_a_paths_answer_names_are_links(user):
    for name, problem, arcs in (
        ("paper-gain-path", "gain-path", lambda _: [12]),
        ("paper-reversal", "reversal", lambda path: path.reversed),
    ):
        user.open(name)
        path, label = user.solve(problem), user.window.question.answer
        assert label.text() == user.session.result.sentence
        links = {part.arcs[0]: place for place, part in enumerate(label.parts) if part.arcs}
        assert arcs(path) and set(arcs(path)) <= links.keys()
        label.linkActivated.emit(f"#{links[arcs(path)[0]]}")
        assert user.selection.arcs.tolist() == arcs(path)[:1]


def test_the_canvas_has_the_height_until_a_tab_is_clicked(user):
    user.command("Reset Panels")
    user.open("paper-flow")
    user.solve()
    user.qtbot.wait(20)
    assert user.canvas.height() > 0.75 * user.window.height()
    bar, table = user.window.details.tabBar(), user.window.details.page("Arcs")
    for shown in (False, True):
        user.click(bar.tabRect(0).center(), on=bar)
        user.qtbot.wait(20)
        assert table.isVisible() == shown
    assert table.view.height() > 100 and user.canvas.height() > 0.6 * user.window.height()


def test_nothing_is_cut_off_on_a_full_hd_screen_at_twice_the_scale(user):
    window = user.window
    window.resize(960, 516)
    user.open_sample("generators")
    user.solve()
    for name in window.details.names:
        window.details.page(name)
        user.wait()
        user.qtbot.wait(20)
        tabs = window.details.tabBar()
        assert window.size() == QSize(960, 516) and tabs.width() >= tabs.sizeHint().width(), name
    assert window.finder.isVisible() and window.finder.mapTo(window, window.finder.rect().topRight()).x() < 960


@needs_data
def test_a_grid_shows_its_buses_and_its_filter_counts_both_ways(user):
    user.command("Reset Panels")
    user.open(CASE118)
    user.stage.banner.hide()
    user.drag((20, 20), (30, 20), (34, 22), button=RIGHT)  # the names give way to a pan, and come back
    user.qtbot.waitUntil(lambda: len(labels_on(user.canvas) & set(user.network.ids)) > 100)
    user.document.edit("ends", user.network.replace(source=["69", "89", "100"], sink=["8", "12", "15", "59"]))
    flow, table = user.solve("flow"), user.window.details.page("Arcs")
    user.type("flow > 100", table.filter)
    assert (flow.flow_back > 100).any() and set(table.model.items) == set(
        np.flatnonzero(flow.flow + flow.flow_back > 100)
    )
    assert len(table.model.index(0, 3).data()) <= 6 and table.model.columns[3].name == "Gain"
    answer_label = user.window.question.answer
    place, more = next((place, part) for place, part in enumerate(answer_label.parts) if part.text.endswith(" more"))
    answer_label.linkActivated.emit(f"#{place}")
    assert (
        len(user.selection.arcs) == int(more.text.split()[0])
        and user.column("Arcs", "Limiting")[user.selection.arcs].all()
    )


@needs_data
def test_chicago_shows_its_trunk_roads_its_named_arcs_and_any_column(user):
    user.open(CHICAGO)
    network = user.network
    shade = user.canvas.scene.plain_widths.shade
    assert shade[network.capacity == 49500].max() < 0  # the zones' connectors
    assert (
        shade[(network.capacity > 8000) & (network.capacity < 49500)].min() > shade[network.capacity < 3000].max() + 2
    )
    user.document.edit("ends", network.replace(source="400", sink="900"))
    user.solve("flow")
    for zoom in (1, 0.3):
        user.canvas.fit()
        user.canvas.zoom(zoom, QPointF(500, 150))
        assert {"400 (source)", "900 (sink)", "898→900", "901→900", "1500/1500"} <= labels_on(user.canvas)
    for title, column in (("Arc &Width by", "Capacity"), ("&Arc Colour by", "Use")):
        menu = next(menu for menu in user.window.findChildren(QMenu) if menu.title() == title)
        menu.aboutToShow.emit()
        menu.popup(user.window.pos())
        action = next(action for action in menu.actions() if action.text() == column)
        menu.setActiveAction(action)
        QTest.keySequence(menu, "Return")
    scene = user.canvas.scene
    assert scene.link_colours[1:] == ("use", "0%", "100%") and scene.link_widths.name == "capacity"
    assert (scene.link_colours.shade[user.solution.flow == network.capacity] == 8).all()


def test_what_was_zoomed_to_stays_in_view_when_the_tables_open(user):
    user.open("paper-flow")
    user.window.folding.set_folded(True)
    QTest.qWait(20)
    nodes = np.array([user.network.y.argmin(), user.network.y.argmax()])
    user.canvas.fit(nodes)
    height = user.canvas.height()
    user.window.folding.set_folded(False)
    QTest.qWait(20)
    assert user.canvas.height() < height - 100
    assert all(30 < user.canvas.node_point(node).y() < user.canvas.height() - 30 for node in nodes)


@needs_data
def test_the_view_that_was_zoomed_to_one_answer_follows_the_next(user):
    user.window.document.load(formats.read(CHICAGO).network.replace(source="20", sink="300"), "Chicago")
    for problem in ("tolerance", "flow"):
        user.solve(problem)
    used = np.flatnonzero(user.solution.flow)
    assert all(user.canvas.rect().contains(user.canvas.node_point(node).toPoint()) for node in user.network.head[used])
