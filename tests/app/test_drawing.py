"""Drawing with the mouse and the keys."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import gainnet_gui as gn
from gainnet_gui.network.numbers import exact
from tests.app.user import RIGHT, SHIFT
from tests.support import CASES

PLACES = [(100, 200), (300, 60), (300, 200), (300, 340), (520, 200), (700, 60), (700, 340), (880, 200)]


def test_draw_the_papers_example_solve_save_and_reopen(user, tmp_path):
    paper = gn.load(CASES / "paper-gain-path.gainnet")
    for place in PLACES:
        user.double_click(place)
    for tail, head, capacity, gain in zip(
        paper.ids[paper.tail], paper.ids[paper.head], paper.capacity, paper.gain, strict=True
    ):
        user.drag(user.rim(tail), user.node(head))
        user.type(f"{exact(capacity)} x {gain}")
    user.context(user.node("1"), "Make Source")
    user.click(user.node("8"))
    user.key("T", "Ctrl+Return")
    user.wait()
    assert (user.solution.path, user.solution.value) == (["1", "4", "5", "8"], 2)
    assert user.window.question.answer.text() == "Send 7.174 along 1-4-5-8 and 2 arrives. Arc 5→8 is the bottleneck."
    assert user.stage.view == "solution" and user.canvas.scene.moves
    assert user.network.gain.tolist() == paper.gain.tolist()

    drawn = user.text
    user.expect(tmp_path / "mine")
    user.key("Ctrl+S")
    user.activate()
    assert user.window.windowTitle().startswith("mine.gainnet") and not user.window.isWindowModified()
    user.key("Ctrl+N")
    assert user.network.node_count == 0
    user.expect(tmp_path / "mine.gainnet")
    user.key("Ctrl+O")
    user.wait()
    assert user.text == drawn
    assert QApplication.focusWidget() is user.canvas


@pytest.mark.parametrize(
    ("typed", "numbers"),
    [("40", (40, 1)), ("40 x 0,9", (40, 0.9)), ("40 -10%", (40, 0.9)), ("inf", (np.inf, 1)), ("∞ × 2", (np.inf, 2))],
)
def test_dragging_into_space_makes_node_and_arc_in_one_step(user, typed, numbers):
    user.double_click((200, 200))
    user.drag(user.rim("1"), (400, 200))
    user.type(typed)
    assert (user.network.node_count, user.network.capacity[0], user.network.gain[0]) == (2, *numbers)
    assert user.undo_name == "Add node and arc"
    user.key("Ctrl+Z")
    assert (user.network.node_count, user.network.arc_count) == (1, 0)


def test_out_and_back_draws_a_loop_but_a_wobble_does_not(user):
    user.double_click((200, 200))
    user.drag(user.rim("1"), user.rim("1") + QPointF(0, 8))
    assert user.network.arc_count == 0
    user.drag(user.rim("1"), (330, 200), user.node("1"))
    user.type("3")
    assert (user.network.tail[0], user.network.head[0]) == (0, 0)


@pytest.mark.parametrize("start", ["rim", "node", "arc", "space"])
def test_escape_cancels_any_gesture(user, start):
    user.open("paper-flow")
    before = user.text
    user.drag(
        {"rim": user.rim("2"), "node": user.node("2"), "arc": user.arc(0), "space": (5, 40)}[start],
        (700, 380),
        release=False,
    )
    assert user.stage.interaction.gesture
    user.key("Delete", "Escape")
    user.release((700, 380))
    assert user.text == before and not user.document.history.canUndo()


def test_a_bad_value_is_explained_in_place_and_changes_nothing(user):
    user.open("paper-flow")
    before, editor = user.text, user.stage.interaction.editor
    user.double_click(user.arc(0))
    user.type("40 x 0")
    assert editor.isVisible() and "gain must be above 0" in editor.complaint
    user.key("Escape")
    assert not editor.isVisible() and user.text == before
    user.drag(user.rim("2"), (900, 60))
    user.key("Escape")
    assert user.text == before


def test_a_gain_survives_editing_untouched(user):
    user.open("paper-flow")
    user.double_click(user.arc(0))
    user.type("40 x 0.9995")
    user.key("F2")
    assert user.stage.interaction.editor.text() == "40 x 0.9995"
    user.key("Return")
    assert user.network.gain[0] == 0.9995 and user.document.history.count() == 1


def test_renaming_keeps_the_source_and_refuses_a_twin(user):
    user.open("paper-flow")
    user.double_click(user.node("1"))
    user.type("2")
    assert 'two nodes have the id "2"' in user.stage.interaction.editor.complaint.lower()
    user.type("<b>dam</b>")
    assert user.network.source == "<b>dam</b>"


def test_hover_says_what_a_drag_would_do(user):
    user.open("paper-flow")
    for at, words in ((user.rim("2"), "draw an arc from"), (user.node("2"), "to move"), (user.arc(0), "bend")):
        QTest.mouseMove(user.canvas, at.toPoint())
        assert words in user.window.hint.text()
    assert "Capacity 40, gain 0.5" in user.canvas.tip_at(user.arc(0))


def test_selecting_and_moving(user):
    user.open("paper-flow")
    user.drag((2, 2), (user.canvas.width() - 2, user.canvas.height() - 2))
    assert (len(user.selection.nodes), len(user.selection.arcs)) == (6, 8)
    user.key("Escape")
    user.click(user.node("2"))
    user.click(user.node("3"), SHIFT)
    user.click(user.arc(3), SHIFT)
    assert (user.selection.nodes.tolist(), user.selection.arcs.tolist()) == ([1, 2], [3])
    before = [user.node(name) for name in "123"]
    user.drag(before[1], before[1] + QPointF(20, 0), before[1] + QPointF(40, 30))
    shifts = [(user.node(name) - old).toPoint() for name, old in zip("123", before, strict=True)]
    assert shifts[0].isNull() and all((shift - QPoint(40, 30)).manhattanLength() <= 3 for shift in shifts[1:])
    assert (user.document.history.count(), user.undo_name) == (1, "Move 2 nodes")
    x = user.network.x[1]
    user.key("Right", "Shift+Right")
    assert user.network.x[1] == pytest.approx(x + 6 * user.canvas.camera.grid / 4)


def test_undoing_a_deletion_restores_everything(user):
    user.open("compromise-path")
    before = user.text
    user.click(user.node("s"))
    user.click(user.arc(3), SHIFT)
    user.key("Delete")
    assert (user.network.source, user.network.arc_count, user.undo_name) == (None, 2, "Delete 1 node and 1 arc")
    user.key("Ctrl+Z")
    assert user.text == before
    user.key("Ctrl+A", "Delete")
    assert user.network.node_count == 0


def test_snap_align_and_distribute(user):
    user.key("G")
    for place in ((103, 107), (251, 163), (607, 89)):
        user.double_click(place)
    assert not (user.network.x % 20).any() and not (user.network.y % 20).any()
    user.key("Ctrl+A")
    user.command("Align in a Row")
    user.command("Distribute Horizontally")
    assert np.ptp(user.network.y) == 0 and np.ptp(np.diff(user.network.x)) == 0


def test_copy_paste_and_duplicate_also_between_windows(user, qtbot):
    user.open("compromise-path")
    user.click(user.node("s"))
    user.click(user.node("a"), SHIFT)
    user.key("Ctrl+C", "Ctrl+D")
    assert user.network.ids[-2:].tolist() == ["s 2", "a 2"] and user.network.resources["cost"][-1] == 9
    user.key("Ctrl+X")
    assert user.network.node_count == 5
    user.key("Ctrl+Shift+N")
    other = type(user.window).open_windows[-1]
    other.activateWindow()
    qtbot.waitUntil(other.isActiveWindow)
    user.key("Ctrl+V")
    assert other.document.network.arc_count == 1 and other.document.history.undoText() == "Paste 2 nodes"
    QApplication.clipboard().setText("not a network")
    user.key("Ctrl+V")
    assert "no copied nodes" in other.stage.banner.text


def test_context_menus(user):
    user.open("paper-flow")
    for name in ("Reverse", "Two-way", "Reversible", "Bend Left"):
        user.context(user.arc(0), name)
    user.context(user.node("4"), "Zone")
    user.context(user.node("1"), "Make Sink")
    network = user.network
    assert network.arc_name(0) == "2↔1" and not network.reversible[0] and network.bend[0] < 0
    assert not network.transit[network.node("4")] and (network.source, network.sink) == ("6", "1")


def test_dragging_bends_an_arc_through_the_pointer(user):
    user.open("paper-flow")
    tail, head = user.node("1"), user.node("2")
    target = (tail + head) / 2 + QPointF((head - tail).y(), -(head - tail).x()) * 0.2
    user.drag(user.arc(0), target)
    assert user.undo_name == "Bend arc" and (user.arc(0) - target).manhattanLength() < 5


def test_pan_zoom_at_the_pointer_and_fit(user):
    user.open("paper-flow")
    fitted, at = user.canvas.camera, user.node("3")
    wheel = QWheelEvent(at, at, QPoint(), QPoint(0, 360), Qt.NoButton, Qt.NoModifier, Qt.NoScrollPhase, False)
    QApplication.sendEvent(user.canvas, wheel)
    assert user.canvas.camera.zoom > 1.5 * fitted.zoom and (user.node("3") - at).manhattanLength() < 0.01
    user.drag((5, 40), (55, 60), button=RIGHT)
    assert (user.node("3") - at).toPoint() == QPoint(50, 20)
    user.key("Ctrl+0")
    assert user.canvas.camera == fitted


@pytest.mark.parametrize("name", ["Layered, Source to Sink", "Stress Layout", "Circle"])
def test_a_layout_is_one_undo_step(user, name):
    user.open("paper-gain-path")
    user.drag(user.node("1"), (600, 30))
    before = user.text
    user.command(name)
    user.wait()
    assert user.text != before and user.network.x[0] == user.network.x.min()
    user.key("Ctrl+Z")
    assert user.text == before


def test_everything_by_keyboard(user):
    user.key("N", "S", "N", "T", ".", "A")
    user.type("2")
    user.type("7 -50%")
    user.key("]", "W", "F5")
    user.wait()
    assert user.network.arc_name(0) == "1↔2" and user.solution.value == 3.5


def test_find_and_pick_ends_by_typing(user):
    user.open("paper-flow")
    user.click(user.node("5"))
    user.type("Upper dam", user.window.inspector.editors["Label"])
    user.click((5, 40))
    user.key("Ctrl+F")
    user.type("nowhere")
    assert "No node" in user.window.finder.complaint
    user.type("upper")
    assert user.network.ids[user.selection.nodes].tolist() == ["5"]
    user.type("dam", user.window.question.source)
    assert user.network.source == "5"
