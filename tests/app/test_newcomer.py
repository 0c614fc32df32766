"""The first minute, help, unexpected errors, and that no command is idle."""

import pytest
from PySide6.QtWidgets import QApplication

from gainnet_gui.app.start import FaultHandler
from gainnet_gui.app.storage.autosave import Autosave
from gainnet_gui.solvers.catalogue import ALGORITHMS


def test_the_first_start_shows_a_sample_and_the_gallery_is_one_click_away(user):
    user.window.welcome()
    assert user.document.path is None and not user.document.modified and user.session.obstacle() is None

    def choose(dialog):
        assert dialog.list.count() >= 10
        user.click(dialog.list.visualItemRect(dialog.list.item(3)).center(), on=dialog.list.viewport())
        user.press(dialog.open_button)

    user.expect(choose)
    user.press_named(user.stage.banner, "Samples…")
    user.wait()
    assert user.session.question.problem == "reversal" and user.document.path is None
    assert user.solve().value == 2400
    user.key("Ctrl+N")
    user.window.welcome()
    assert user.network.node_count == 0


@pytest.mark.parametrize(
    ("command", "words"), [("This Problem and Algorithm", "Ford and Fulkerson"), ("About GainNet", "Nath 2022")]
)
def test_help(user, command, words):
    user.session.ask(problem="flow", algorithm="augmenting")
    pages = []
    user.expect(lambda dialog: (pages.append(dialog.text.toPlainText()), dialog.accept()))
    user.command(command)
    assert words in pages[0]


def test_an_unexpected_error_is_shown_with_details_and_the_work_is_kept(user):
    def copy(dialog):
        user.press(dialog.copy_button)
        dialog.accept()

    user.double_click((100, 100))
    QApplication.clipboard().clear()
    user.expect(copy)
    handler, error = FaultHandler(), ZeroDivisionError("oops")
    for _ in range(2):
        handler(ZeroDivisionError, error, None)
        user.qtbot.waitUntil(lambda: "ZeroDivisionError: oops" in QApplication.clipboard().text())
    assert user.window.findChild(Autosave).copy.exists() and user.network.node_count == 1


def test_every_command_without_a_dialog_changes_something(user):
    window = user.window

    def state():
        shown = (
            user.stage.view,
            user.stage.display,
            user.stage.twin.isVisible(),
            user.canvas.camera,
            user.playback.step,
        )
        modes = (
            user.playback.playing,
            user.playback.by_phase,
            user.session.live,
            user.canvas.shows_grid,
            user.canvas.animated,
        )
        chosen = (user.selection.nodes.tolist(), user.selection.arcs.tolist(), QApplication.clipboard().text())
        frame = (
            window.theme_choice,
            window.details.currentIndex(),
            QApplication.focusWidget(),
            window.docks[1].isVisible(),
            window.folding.folded,
            window.prediction.on,
            user.stage.what_if.pinned,
        )
        return user.text, shown, modes, chosen, frame, user.session.result

    elsewhere = {
        "New",
        "New Window",
        "Save",
        "Close Window",
        "Quit",
        "Cancel",
        "This Problem and Algorithm",
        "Mouse and Keyboard",
        "About GainNet",
        "Colour by Price",
        "Unpin",
        "Watch This Algorithm on Its Sample",
        "Capacity Curve and Upgrades",
        *(f"{one.name}  ({one.problem})" for one in ALGORITHMS),
    }
    names = [
        action.data()
        for action in window.commands
        if not action.text().endswith("…") and action.data() not in elsewhere
    ]
    assert len(names) > 60
    user.open("paper-gain-path")
    user.solve()
    network, history = user.network, user.document.history
    for name in names:
        user.stage.interaction.editor.dismiss()
        user.session.set_live(False)
        user.wait()
        history.setIndex(0)
        user.document.edit("bend", network.replace(bend=network.bend + 0.1))
        user.document.edit("note", user.network.replace(notes=""))
        history.undo()
        window.set_theme("dark" if name == "Light" else "light")
        window.details.page("Nodes" if name == "Arcs" else "Arcs")
        window.docks[1].hide()
        user.stage.configure(view="network" if name == "Solution" else "solution")
        user.playback.pause()
        user.playback.go_to(3)
        user.canvas.zoom(1.01)
        window.finder.setFocus() if name == "Canvas" else user.canvas.setFocus()
        user.selection.set([1, 2, 6][: 1 if name.startswith("Make") else 2 if name.startswith("Join") else 3], [0])
        QApplication.clipboard().clear()
        if name == "Paste":
            window.editing.copy()
        before = state()
        user.command(name)
        user.wait()
        assert state() != before, name
