import gc
import threading

import pytest
from PySide6.QtCore import QCoreApplication, QEvent, QTimer
from PySide6.QtWidgets import QApplication

from gainnet_gui.app.window import MainWindow
from tests.app.user import User


def _running_timers():
    import shiboken6

    return [timer for timer in shiboken6.getAllValidWrappers() if isinstance(timer, QTimer) and timer.isActive()]


@pytest.fixture
def user(qtbot):
    """A person at a new window. The test fails if it leaves a widget, a thread or a running timer behind."""
    widgets, threads = set(QApplication.topLevelWidgets()), set(threading.enumerate())
    gc.disable()  # as in the application: the collector must not run on a worker
    person = User(qtbot, MainWindow())
    yield person
    unanswered = person.leave()
    for window in list(MainWindow.open_windows):
        window.document.flush.emit()
        window.document.history.setClean()
        assert window.close()
    for _ in range(2):
        QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        gc.collect()
        qtbot.wait(1)
    gc.enable()
    assert not unanswered
    # Qt keeps one tooltip and one drag proxy for itself.
    assert not [w for w in set(QApplication.topLevelWidgets()) - widgets if not w.objectName().startswith("qt")]
    assert not set(threading.enumerate()) - threads
    assert not _running_timers()
