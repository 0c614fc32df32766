"""Work is never lost."""

import errno
import os
import random
import shutil
import subprocess
import sys

import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QAbstractButton, QAbstractItemView, QApplication, QComboBox, QLineEdit, QMenu, QSlider

import gainnet_gui as gn
from gainnet_gui.app.storage.autosave import leftovers
from gainnet_gui.app.storage.files import recent_files
from gainnet_gui.app.theme import current_theme
from gainnet_gui.app.window import MainWindow
from gainnet_gui.layout import with_positions
from gainnet_gui.solvers.problems import PROBLEMS, opening_problem
from tests.app.user import SHIFT
from tests.support import CASES, ROOT, case


@pytest.fixture
def mine(tmp_path):
    gn.save(with_positions(case("compromise-path")), tmp_path / "mine.gainnet")
    return tmp_path / "mine.gainnet"


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"capacity": 45', '"capacity": -45', "line 4"),
        ('"capacity": 45', '"capacity": NaN', "line 4"),
        ('"gain": 0.5', '"gain": 0', "line 3"),
        ('"to": "6"', '"to": "nowhere"', "nowhere"),
        (" ]}", "", "line"),
    ],
)
def test_a_bad_file_gets_a_message_and_the_network_stays(user, tmp_path, old, new, words):
    user.double_click((100, 100))
    before = user.text
    (tmp_path / "bad.gainnet").write_text((CASES / "paper-flow.gainnet").read_text().replace(old, new))
    user.open(tmp_path / "bad.gainnet")
    assert "bad.gainnet" in user.stage.banner.text and words in user.stage.banner.text
    assert user.text == before


def test_it_asks_before_discarding(user, mine):
    user.open(mine)
    user.double_click((30, 60))
    user.expect("Cancel")
    user.key("Ctrl+W")
    user.activate()
    assert user.window.isVisible() and user.network.node_count == 6
    user.expect("Save")
    user.key("Ctrl+N")
    user.activate()
    assert gn.load(mine).node_count == 6
    user.double_click((30, 60))
    user.expect("Discard")
    user.open("paper-flow")
    assert user.network.arc_count == 8


def test_it_asks_before_overwriting_a_changed_file(user, mine):
    user.open(mine)
    user.double_click((30, 60))
    mine.write_text("someone else's")
    for answer in ("Cancel", "Overwrite"):
        assert mine.read_text() == "someone else's"
        user.expect(answer)
        user.key("Ctrl+S")
        user.wait()
    assert gn.load(mine).node_count == 6


def test_a_full_disk_leaves_the_old_file_whole(user, mine, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    user.open(mine)
    before = mine.read_bytes()
    user.double_click((30, 60))
    monkeypatch.setattr(os, "fsync", full)
    user.key("Ctrl+S")
    user.wait()
    assert "disk is full" in user.stage.banner.text and mine.read_bytes() == before and user.document.modified


def test_saving_an_import_asks_for_a_gainnet_name(user, tmp_path):
    table = tmp_path / "arcs.csv"
    table.write_text("from,to,capacity\na,b,3\n")
    user.open(table)
    user.expect(tmp_path / "arcs")
    user.key("Ctrl+S")
    user.wait()
    assert gn.load(tmp_path / "arcs.gainnet").arc_count == 1 and table.read_text().startswith("from")


KILLED = """
import os, sys
from pathlib import Path
from PySide6.QtCore import QPointF, QTimer
from PySide6.QtWidgets import QApplication
import gainnet_gui as gn
from gainnet_gui.app.window import MainWindow

def hang(*_):
    print("ready", flush=True)
    sys.stdin.read()

def when_autosaved():
    if (autosave := window.files.autosave).copy and autosave.copy.exists() and not autosave.worker.busy:
        if len(sys.argv) > 1:
            os.fsync = hang
            timer.stop()
            window.files.save()
        else:
            hang()

application = QApplication([])
window = MainWindow()
if len(sys.argv) > 1:
    window.files.open(Path(sys.argv[1]))
    while window.files.loader.busy:
        application.processEvents()
window.stage.interaction.add_node(QPointF(5, 5))
timer = QTimer(interval=20, timeout=when_autosaved)
timer.start()
application.exec()
"""


@pytest.mark.parametrize("while_saving", [False, True])
def test_after_a_kill_the_work_is_offered_back(user, mine, while_saving):
    before = mine.read_bytes()
    command = [sys.executable, "-c", KILLED, *([str(mine)] if while_saving else [])]
    with subprocess.Popen(command, cwd=ROOT, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as child:
        try:
            assert child.stdout.readline() == "ready\n"
            assert not leftovers()  # its window is still alive
        finally:
            child.kill()
    assert mine.read_bytes() == before
    assert user.window.files.offer_recovery()
    user.press_named(user.stage.recovery, "Recover")
    user.wait()
    assert user.network.node_count == (6 if while_saving else 1) and user.document.modified
    assert user.document.path == (mine if while_saving else None)
    user.expect("Discard")
    user.key("Ctrl+N")
    assert not leftovers() and not user.window.files.autosave.copy


def test_drop_recent_files_theme_and_panels_are_remembered(user, mine):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(mine))])
    for kind, at in ((QDragEnterEvent, QPoint(50, 200)), (QDropEvent, QPointF(50, 200))):
        QApplication.sendEvent(user.window, kind(at, Qt.CopyAction, data, Qt.LeftButton, Qt.NoModifier))
    user.wait()
    assert user.network.node_count == 5 and recent_files() == [str(mine)]
    user.command("Dark")
    user.window.docks[2].close()
    user.window.close()
    again = MainWindow()
    again.show()
    assert current_theme().name == "dark" and not again.docks[2].isVisible()
    file_menu, recent = (
        next(m for m in again.findChildren(QMenu) if m.title() == title) for title in ("&File", "Open &Recent")
    )
    file_menu.aboutToShow.emit()
    recent.actions()[0].trigger()
    user.qtbot.waitUntil(lambda: again.document.path == mine)


def test_controls_have_names_and_shortcuts_are_listed_and_distinct(user):
    user.open("compromise-path")
    for name in user.window.details.names:
        user.window.details.page(name)
    for kind in (QLineEdit, QComboBox, QSlider, QAbstractItemView, QAbstractButton):
        for control in user.window.findChildren(kind):
            own = control.window() is user.window and not control.objectName() and control.focusPolicy() != Qt.NoFocus
            assert not own or control.accessibleName() or (kind is QAbstractButton and control.text()), control
    keys = [key.toString() for action in user.window.commands for key in action.shortcuts()]
    assert len(keys) == len(set(keys))
    pages = []
    user.expect(lambda dialog: (pages.append(dialog.text.toPlainText()), dialog.accept()))
    user.key("Ctrl+/")
    assert all(action.data() in pages[0] for action in user.window.commands if action.shortcuts())


@pytest.mark.parametrize("seed", [1, 2])
def test_hundreds_of_random_edits_undo_to_the_same_bytes(user, mine, tmp_path, seed):
    rng = random.Random(seed)
    original = shutil.copy(mine, tmp_path / "original")
    user.open(mine)

    def anywhere():
        return rng.randrange(10, user.canvas.width() - 10), rng.randrange(10, user.canvas.height() - 10)

    def some_node():
        return rng.choice(user.network.ids.tolist()) if user.network.node_count else None

    def draw():
        if (tail := some_node()) is not None:
            user.drag(user.rim(tail), anywhere(), rng.choice([anywhere(), user.node(some_node())]))

    def select():
        at = (
            user.arc(rng.randrange(user.network.arc_count))
            if user.network.arc_count and rng.random() < 0.5
            else anywhere()
        )
        user.click(
            user.node(some_node()) if user.network.node_count and rng.random() < 0.5 else at,
            rng.choice([Qt.NoModifier, SHIFT]),
        )

    def inspect():
        fields = [field for field in user.window.inspector.editors.values() if isinstance(field, QLineEdit)]
        if fields:
            user.type(rng.choice(["0", "3", "0,5", "inf", "-1", "x"]), rng.choice(fields))

    def solve():
        user.session.ask(problem=rng.choice(list(PROBLEMS)))
        user.key("F5")
        if rng.random() < 0.7:
            user.wait()

    keys = [
        "Delete",
        "R",
        "W",
        "V",
        "Z",
        "S",
        "S",
        "T",
        "T",
        "B",
        "P",
        "D",
        "Shift+S",
        "Shift+T",
        "Left",
        "Right",
        "Home",
        "Space",
        "Ctrl+D",
        "Ctrl+C",
        "Ctrl+X",
        "Ctrl+V",
        "Ctrl+Z",
        "Ctrl+Z",
        "Ctrl+Y",
        "F2",
        "Ctrl+0",
    ]
    keys += [f"Ctrl+{view}" for view in range(1, 7)] + [f"Alt+{tab}" for tab in range(1, 10)] + ["X", "C", "Ctrl+P"]
    actions = [draw, draw, select, select, select, inspect, solve, lambda: user.double_click(anywhere())]
    actions += [lambda: user.drag(anywhere(), anywhere()), *[lambda: user.key(rng.choice(keys))] * 7]
    for _ in range(400):
        rng.choice(actions)()
        if user.stage.interaction.editor.isVisible():
            user.type(
                rng.choice(["4", "9 x 0.8", "inf", "2 +10%", "0", "5 @ -1", "8 min 2", "no good"]),
                user.stage.interaction.editor,
            )
            user.key("Escape")
        user.canvas.setFocus()
        user.qtbot.wait(0)
        user.network.validated()
    assert user.document.history.count() > 50
    user.wait()
    last = user.text
    steps = user.document.history.index()
    user.key(*["Ctrl+Z"] * steps)
    user.session.ask(problem=opening_problem(user.network).name)  # another would be saved with the file
    user.key("Ctrl+S")
    user.wait()
    assert mine.read_bytes() == original.read_bytes()
    user.key(*["Ctrl+Y"] * steps)
    assert user.text == last
