"""A question about the present answer that is worked out in the background."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, Signal

from gainnet_gui.app.tasks import Task, Worker, describe

_CANCELLED = "Cancelled."


class Study(QObject):
    """It keeps the figures of one `subject`, such as a result and an arc, and works on no other."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.worker = Worker(self)
        self.subject: object = None
        self.figures: Any = None
        self.failure = ""
        self._job: tuple[str, Callable[[Task], Any]] | None = None
        self.worker.failed.connect(lambda error: self._fail(describe(error)))

    @property
    def remark(self) -> str:
        """Why there are no figures."""
        return f"{self.worker.task.stage}…" if self.worker.task else self.failure

    @property
    def cancelled(self) -> bool:
        return self.failure == _CANCELLED

    def want(self, subject: object, stage: str, work: Callable[[Task], Any]) -> Any:
        """The figures; or None, while they are being found or if that failed."""
        if subject != self.subject:
            self.subject, self._job = subject, (stage, work)
            self._start()
        return self.figures

    def retry(self) -> None:
        self._start()
        self.changed.emit()

    def cancel(self) -> None:
        if self.worker.busy:
            self.worker.abandon()
            self._end(None, _CANCELLED)

    def forget(self) -> None:
        self.worker.abandon()
        self.subject, self.figures, self.failure, self._job = None, None, "", None

    def _start(self) -> None:
        if self._job:
            self.figures, self.failure = None, ""
            self.worker.start(*self._job, self._end)

    def _fail(self, reason: str) -> None:
        self._end(None, reason[0].upper() + reason[1:])

    def _end(self, figures: Any, failure: str = "") -> None:
        self.figures, self.failure = figures, failure
        self.changed.emit()
