"""Solving in the background."""

import subprocess
import sys
import threading

import pytest

import gainnet_gui as gn
from gainnet_gui.app import session
from gainnet_gui.devices import Availability
from gainnet_gui.layout import with_positions
from tests.app.user import PATIENCE
from tests.support import DATA, ROOT, endless, needs_data


def start_endless(user):
    user.document.load(with_positions(endless()), "endless")
    user.press(user.window.question.solve_button)
    user.qtbot.waitUntil(lambda: user.session.worker.task.control.steps > 5000, timeout=PATIENCE)


def test_cancel_gives_the_best_so_far_and_a_bound(user):
    start_endless(user)
    user.qtbot.waitUntil(user.window.question.progress.isVisible)
    assert user.window.question.solve_button.text() == "Cancel"
    user.press(user.window.question.solve_button)
    user.wait()
    assert user.solution.status == "stopped" and 0 < user.solution.value <= user.solution.bound
    assert "Stopped" in user.window.question.answer.text()


def test_closing_during_a_solve_leaves_nothing_running(user):
    start_endless(user)
    thread = user.session.worker.task.thread
    user.key("Ctrl+W")
    assert not thread.is_alive()


def test_the_process_exits_cleanly_during_a_solve():
    script = """
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication
from gainnet_gui.app.window import MainWindow
from gainnet_gui.devices import Availability
from gainnet_gui.layout import with_positions
from tests.support import endless
application = QApplication([])
window = MainWindow()
window.show()
window.document.load(with_positions(endless()), "endless")
window.solve()
worker = window.session.worker
timer = QTimer(interval=10, timeout=lambda: worker.task.control.steps > 5000 and (timer.stop(), window.close()))
timer.start()
raise SystemExit(application.exec())
"""
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0 and "Traceback" not in done.stderr, done.stderr


def test_an_edit_outdates_the_answer_but_a_move_does_not(user):
    user.open("paper-gain-path")
    user.solve()
    user.drag(user.node("7"), (800, 60))
    assert not user.session.outdated
    user.double_click(user.arc(0))
    user.type("1")
    assert "Outdated" in user.window.question.status.text() and "outdated" in user.canvas.scene.note
    user.key("Ctrl+Z")
    assert not user.session.outdated and not user.canvas.scene.note
    user.click(user.node("4"))
    user.key("Delete")
    assert user.session.outdated and not user.canvas.scene.strokes


def test_a_late_result_never_overwrites_a_newer_one(user, monkeypatch):
    user.open("paper-gain-path")
    user.solve()
    release, real = threading.Event(), session.solve

    def slow_for_gains(network, problem, **options):
        if problem == "gain-path":
            release.wait(60)
        return real(network, problem, **options)

    monkeypatch.setattr(session, "solve", slow_for_gains)
    user.key("F5")
    late = user.session.worker.task.thread
    user.session.ask(problem="widest")
    user.key("F5")
    user.wait()
    release.set()
    late.join()
    user.qtbot.wait(50)
    assert (user.solution.problem, user.solution.value) == ("widest", 4)


@pytest.mark.parametrize(
    ("name", "error", "words"),
    [("solve", ZeroDivisionError("oops"), "oops"), ("verify", gn.CheckFailed("off"), "failed its check")],
)
def test_a_fault_becomes_a_message(user, monkeypatch, name, error, words):
    def fail(*_, **__):
        raise error

    user.open("paper-gain-path")
    monkeypatch.setattr(session, name, fail)
    user.key("F5")
    user.wait()
    assert words in user.window.question.status.text() and user.session.result is None


def test_disabled_controls_say_why(user):
    question = user.window.question
    assert not question.solve_button.isEnabled() and "two nodes" in question.status.text()
    user.open("slow-gain-cycle")
    item = question.algorithm.model().item(question.algorithm.findData("dijkstra"))
    assert not item.isEnabled() and "at most 1" in item.toolTip()
    user.type("", question.source)
    assert "Choose a source" in question.solve_button.toolTip()
    assert all(action.toolTip() for action in user.window.commands if not action.isEnabled())


def test_solve_as_i_edit(user):
    user.open("paper-gain-path")
    user.press(user.window.question.live)
    user.wait()
    assert user.solution.value == 2
    user.double_click(user.arc(12))
    user.type("5 x 0.5")
    user.qtbot.waitUntil(lambda: user.solution.value == 2.5)
    assert not user.session.outdated


def test_limits_and_a_named_path(user):
    user.open("compromise-path")
    assert user.solve().value == 4
    user.type("18", user.window.question.limits["cost"])
    assert user.solve().value == 9
    user.session.ask(problem="tolerance")
    user.type("s, b, t", user.window.question.path)
    assert user.solve().path == ["s", "b", "t"]
    user.type("s-c-t", user.window.question.path)
    user.key("F5")
    user.wait()
    assert "has width 4" in user.window.question.status.text()


def test_generate_dialog(user):
    def fill(dialog):
        user.pick(dialog.family, dialog.family.findText("grid"))
        user.type("9..1", dialog.fields["capacity"])
        user.qtbot.waitUntil(lambda: "rising" in dialog.message.text())
        user.type("5..6", dialog.fields["capacity"])

    user.expect(fill)
    user.key("Ctrl+G")
    assert user.network.node_count == 14 and user.network.capacity.min() >= 5


@needs_data
def test_chicago(user):
    user.open(DATA / "tntp" / "ChicagoRegional_net.tntp")
    assert len(user.canvas.drawing.geometry.links) == 39018
    user.type("1", user.window.question.source)
    user.type("1700", user.window.question.sink)
    assert user.solve("widest").value == 450


def test_a_device_that_cannot_be_used_is_greyed_out_with_the_reason(user, monkeypatch):
    monkeypatch.setattr(session, "availability", lambda _: Availability(False, "run pip install cupy"))
    user.open("paper-flow")
    user.session.look_for_gpu()
    user.wait()
    box = user.window.question.device
    item = box.model().item(box.findData("cuda"))
    assert not item.isEnabled() and "pip install cupy" in item.toolTip()
    user.pick(box, box.findData("threads"))
    assert user.solve().device == "threads" and "bellman-ford on threads" in user.window.question.details.text()
