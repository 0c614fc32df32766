"""Work in a background thread. The thread touches no Qt object: the window's thread polls it."""

import threading
import time
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from gainnet_gui.network import Cancelled, InputError
from gainnet_gui.solvers import CheckFailed, Control


class Task:
    """What running work can see of its task."""

    def __init__(self, work: Callable[["Task"], Any], stage: str) -> None:
        self.control = Control()
        self.stage = stage
        self.fraction = 0.0
        self.result: Any = None
        self.error: Exception | None = None
        self._began = time.monotonic()
        self.thread = threading.Thread(target=self._run, args=(work,), name="gainnet task", daemon=True)

    @property
    def age(self) -> float:
        return time.monotonic() - self._began

    def checkpoint(self) -> None:
        if self.control.cancelled:
            raise Cancelled

    def progress(self, fraction: float) -> None:
        self.fraction = fraction
        self.checkpoint()

    def _run(self, work: Callable[["Task"], Any]) -> None:
        try:
            self.result = work(self)
        except Exception as error:
            self.error = error


def describe(error: BaseException) -> str:
    if isinstance(error, InputError):
        return str(error).rstrip(".") + "."
    if isinstance(error, MemoryError):
        return "There is not enough memory for this."
    if isinstance(error, CheckFailed):
        return f"The answer failed its check, so it is not shown: {error}. This is a fault in GainNet."
    return f"GainNet met an internal fault: {type(error).__name__}: {error}"


class Worker(QObject):
    """Runs one task at a time. A new task cancels the one before, whose result is then dropped."""

    progressed = Signal()  # also when work starts and ends
    failed = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.task: Task | None = None
        self._on_done: Callable[[Any], None] | None = None
        self._dropped: list[Task] = []
        self._timer = QTimer(self, interval=15)
        self._timer.timeout.connect(self._poll)

    @property
    def busy(self) -> bool:
        return self.task is not None

    def start(self, stage: str, work: Callable[[Task], Any], on_done: Callable[[Any], None] | None = None) -> None:
        self._drop()
        self.task, self._on_done = Task(work, stage), on_done
        self.task.thread.start()
        self._timer.start()
        self.progressed.emit()

    def wait(self, patience: float) -> None:
        """Deliver the result now, if it comes within this many seconds."""
        if self.task:
            self.task.thread.join(patience)
            self._poll()

    def cancel(self) -> None:
        """Ask the work to stop; whatever it then returns is still delivered."""
        if self.task:
            self.task.control.cancel()

    def abandon(self) -> None:
        if self.task:
            self._drop()
            self.progressed.emit()

    def shut_down(self, patience: float = 2.0) -> None:
        self._drop()
        deadline = time.monotonic() + patience
        for task in self._dropped:
            task.thread.join(max(0.0, deadline - time.monotonic()))

    def _drop(self) -> None:
        self.cancel()
        self._dropped = [task for task in (*self._dropped, self.task) if task and task.thread.is_alive()]
        self.task = self._on_done = None
        self._timer.stop()

    def _poll(self) -> None:
        task, on_done = self.task, self._on_done
        if task and not task.thread.is_alive():
            self.task = self._on_done = None
            self._timer.stop()
            self.progressed.emit()  # `on_done` may open a dialog, which must not show this as still running
            if task.error is None and on_done:
                on_done(task.result)
            elif task.error is not None and not isinstance(task.error, Cancelled):
                self.failed.emit(task.error)
        self.progressed.emit()
