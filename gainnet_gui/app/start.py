"""Starting the application."""

import gc
import signal
import sys
import traceback
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from gainnet_gui.app.dialogs.asking import run
from gainnet_gui.app.dialogs.fault import FaultDialog
from gainnet_gui.app.storage.opening import Adjust
from gainnet_gui.app.window import MainWindow
from gainnet_gui.formats import ReadOptions


def _is_unwatched() -> bool:
    return not (QApplication.activeWindow() or any(window.running_workers() for window in MainWindow.open_windows))


class GarbageTimer(QTimer):
    """Runs Python's cycle collector on the window's thread; on a worker it would destroy Qt objects there."""

    def __init__(self, parent: QApplication) -> None:
        super().__init__(parent, interval=250)
        self._ticks = 0
        self.timeout.connect(self._collect)
        gc.disable()
        self.start()

    def _collect(self) -> None:
        self._ticks += 1
        # A full collection takes long once numba is loaded, so it waits until nobody is looking.
        gc.collect(2 if self._ticks % 240 == 0 and _is_unwatched() else int(self._ticks % 8 == 0))


class FaultHandler:
    """As `sys.excepthook`: keep the user's work, and show the error once, after the failed call has unwound."""

    def __init__(self) -> None:
        self._seen: set[str] = set()
        self._showing = False

    def __call__(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        if details in self._seen or self._showing or not MainWindow.open_windows:
            return
        print(details, file=sys.stderr)
        self._seen.add(details)  # a fault in painting would otherwise come back with every frame
        self._showing = True
        safe = all([window.files.autosave.save_now() for window in MainWindow.open_windows])  # noqa: C419 (try them all)
        QTimer.singleShot(0, lambda: self._show(error, safe))

    def _show(self, error: BaseException, safe: bool) -> None:
        if MainWindow.open_windows:
            run(FaultDialog(QApplication.activeWindow() or MainWindow.open_windows[-1], error, safe))
        self._showing = False


def make_application() -> QApplication:
    application = QApplication(["gainnet"])
    application.setApplicationName("GainNet")
    sys.setswitchinterval(0.0005)  # Qt calls give up the GIL often, and must get it back soon from a busy worker
    GarbageTimer(application)
    return application


def run_window(file: str | None, options: ReadOptions, adjust: Adjust) -> int:
    application = make_application()
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # unsaved work is offered back at the next start
    sys.excepthook = FaultHandler()
    window = MainWindow()
    window.show()
    window.files.offer_recovery()
    if file:
        window.files.open(Path(file), options, adjust)
    else:
        window.welcome()
    window.session.compile_ahead()
    window.session.look_for_gpu()
    return application.exec()
