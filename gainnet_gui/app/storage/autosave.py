"""A copy of unsaved work, kept until it is saved or given up, and offered back if its window died."""

import json
import time
import uuid
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QLockFile, QObject, QTimer

from gainnet_gui import formats
from gainnet_gui.app.document import Document
from gainnet_gui.app.places import home
from gainnet_gui.app.tasks import Task, Worker
from gainnet_gui.formats.writing import saving
from gainnet_gui.network import InputError, Network

DELAY_MS = 1000
_SUFFIX = ".npz"  # keeps everything, and is quick for any size


class Leftover(NamedTuple):
    copy: Path
    name: str
    path: Path | None  # the file that it was an edit of
    when: str

    def discard(self) -> None:
        _remove(self.copy)


def _remove(copy: Path) -> None:
    for file in (copy, copy.with_suffix(".json"), *copy.parent.glob(f".{copy.stem}*.tmp")):
        with suppress(OSError):
            file.unlink()


def _lock_for(copy: Path) -> QLockFile:
    lock = QLockFile(str(copy.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # stale only once its process is gone
    return lock


def leftovers() -> list[Leftover]:
    """The copies that no running window holds, the newest first."""
    orphans = []
    for copy in (home() / "autosave").glob(f"*{_SUFFIX}"):
        lock = _lock_for(copy)
        if lock.tryLock(0):
            lock.unlock()
            about = {}
            with suppress(OSError, ValueError):
                about = json.loads(copy.with_suffix(".json").read_bytes())
            when = time.strftime("%Y-%m-%d %H:%M", time.localtime(copy.stat().st_mtime))
            orphans.append(
                Leftover(copy, about.get("name", "Untitled"), Path(about["path"]) if about.get("path") else None, when)
            )
    return sorted(orphans, key=lambda leftover: leftover.copy.stat().st_mtime, reverse=True)


def _write(copy: Path, network: Network, about: dict[str, str], task: Task | None = None) -> None:
    with saving(copy.with_suffix(".json")) as stream:
        stream.write(json.dumps(about).encode())
    formats.write(network, copy)
    if task and task.control.cancelled:  # the work was saved or given up meanwhile
        _remove(copy)


class Autosave(QObject):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.worker = Worker(self)
        self.copy: Path | None = None
        self._lock: QLockFile | None = None
        self._written: tuple[Network, str | None] | None = None
        self._timer = QTimer(self, singleShot=True, interval=DELAY_MS)
        self._timer.timeout.connect(self._save)
        document.history.indexChanged.connect(self._schedule)
        document.renamed.connect(self._schedule)
        document.asked.connect(self._schedule)

    def adopt(self, leftover: Leftover) -> None:
        """Take over a recovered copy, so that the work is never without one."""
        self.clear()
        self._hold(leftover.copy)
        self._schedule()

    def clear(self) -> None:
        self._timer.stop()
        self.worker.abandon()
        if self.copy and self._lock:
            _remove(self.copy)
            self._lock.unlock()
        self.copy = self._lock = self._written = None

    def save_now(self) -> bool:
        """Write the copy in this thread; return whether unsaved work is safe."""
        try:
            if self._document.modified:
                _write(*self._job())
        except InputError:
            return False
        return True

    def _hold(self, copy: Path) -> Path:
        with suppress(OSError):  # the write then says what is wrong
            copy.parent.mkdir(parents=True, exist_ok=True)
        self.copy, self._lock = copy, _lock_for(copy)
        self._lock.tryLock(0)
        return copy

    def _job(self) -> tuple[Path, Network, dict[str, str]]:
        document = self._document
        copy = self.copy or self._hold(home() / "autosave" / f"{uuid.uuid4().hex}{_SUFFIX}")
        return copy, document.to_save, {"name": document.name, "path": str(document.path or "")}

    def _schedule(self) -> None:
        if not self._document.modified:
            self.clear()
        elif not self._timer.isActive():
            self._timer.start()

    def _save(self) -> None:
        if self.worker.busy:
            self._timer.start()
        elif (state := (self._document.committed, self._document.problem)) != self._written:
            self._written = state
            self.worker.start("Autosaving", partial(_write, *self._job()))
