"""Saving in the background. What is written is a snapshot, so editing may go on meanwhile."""

import time
from contextlib import suppress
from functools import partial
from glob import escape
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QDialog, QProgressBar, QVBoxLayout, QWidget

from gainnet_gui.app.dialogs.asking import run
from gainnet_gui.app.document import Document
from gainnet_gui.app.storage.loading import Stamp, stamp_of
from gainnet_gui.app.tasks import Task, Worker
from gainnet_gui.app.widgets import button, row, text_label
from gainnet_gui.formats.native import gainnet_writer
from gainnet_gui.formats.writing import saving, temporary_name
from gainnet_gui.network import Network

SMALL = 5_000  # nodes and arcs; so few are saved before the next key press, unless the disk is slow
PATIENCE = 1.0  # seconds
_ABANDONED_AFTER = 600  # seconds without a write


def _write(network: Network, path: Path, task: Task) -> Stamp | Exception:
    try:
        with saving(path) as stream:
            gainnet_writer.write(network, stream, task.progress)
    except Exception as error:  # also a cancellation, after which the document must be marked as unsaved again
        return error
    stamp = stamp_of(path)
    with suppress(OSError):
        for left in path.resolve().parent.glob(temporary_name(escape(path.resolve().name[:40]), "[0-9a-f]" * 8)):
            if left.stat().st_mtime < time.time() - _ABANDONED_AFTER:  # by a save that was killed
                left.unlink()
    return stamp


class Saver(QObject):
    """One save runs at a time, so an older one can never overtake a newer."""

    saved = Signal(object, object)  # the path and its stamp
    failed = Signal(object)
    ended = Signal()  # after either

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.worker = Worker(self)

    def start(self, path: Path) -> None:
        document, network = self._document, self._document.to_save
        document.begin_saving()
        self.worker.start(f"Saving {path.name}", partial(_write, network, path), partial(self._end, path))
        if network.node_count + network.arc_count <= SMALL:
            self.worker.wait(PATIENCE)

    def _end(self, path: Path, outcome: Stamp | Exception) -> None:
        if isinstance(outcome, Exception):
            self._document.not_saved()
            self.failed.emit(outcome)
        else:
            self._document.saved_as(path)
            self.saved.emit(path, outcome)
        self.ended.emit()

    def wait(self, parent: QWidget) -> bool:
        """Until no save is running. False if the user would rather go back to work; the save then goes on."""
        while self.worker.busy:
            if not run(_Waiting(parent, self)):
                return False
        return True


class _Waiting(QDialog):
    def __init__(self, parent: QWidget, saver: Saver) -> None:
        super().__init__(parent)
        self.setWindowTitle("Saving")
        self._worker, self._label, self._bar = saver.worker, text_label(), QProgressBar(textVisible=False)
        self._bar.setAccessibleName("Progress")
        layout = QVBoxLayout(self)
        layout.addWidget(self._label)
        layout.addWidget(self._bar)
        layout.addLayout(row(0, button("Keep Working", self.reject)))
        self.setMinimumWidth(360)
        saver.worker.progressed.connect(self._show)
        saver.ended.connect(self.accept)
        self._show()

    def _show(self) -> None:
        if task := self._worker.task:
            self._label.setText(f"{task.stage}…")
            self._bar.setValue(int(100 * task.fraction))
