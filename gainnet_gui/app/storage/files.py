"""New, Open and Save, and the questions that guard unsaved work."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QMessageBox

from gainnet_gui import formats
from gainnet_gui.app.dialogs.asking import ask, choose_input, choose_output
from gainnet_gui.app.places import settings
from gainnet_gui.app.stage import Stage
from gainnet_gui.app.storage.autosave import Autosave, Leftover, leftovers
from gainnet_gui.app.storage.loading import Stamp, load, stamp_of
from gainnet_gui.app.storage.opening import Adjust, Opener, Request
from gainnet_gui.app.storage.saving import Saver
from gainnet_gui.app.tasks import Worker, describe
from gainnet_gui.formats import FORMATS, Imported, ReadOptions
from gainnet_gui.network import Cancelled, Network

_Button = QMessageBox.StandardButton
_MOST_RECENT = 10


def recent_files() -> list[str]:
    return [name for name in str(settings().value("recent", "")).split("\n") if name]


def _remember(path: Path) -> None:
    names = dict.fromkeys([str(path.absolute()), *recent_files()])
    settings().setValue("recent", "\n".join(list(names)[:_MOST_RECENT]))


class Files(QObject):
    def __init__(self, stage: Stage) -> None:
        super().__init__(stage)
        self._stage, self._document = stage, stage.document
        self.loader = Worker(self)
        self.opener = Opener(stage, self.loader, self._install)
        self.autosave = Autosave(self._document)
        self.saver = Saver(self._document)
        self.saver.saved.connect(self._saved)
        self.saver.failed.connect(self._not_saved)
        self._saves_again = False  # Save was chosen while a save was running
        self._on_disk: Stamp = None  # the file as it was opened or last saved
        self.autosave.worker.failed.connect(lambda error: self._complain(f"Autosave failed. {describe(error)}"))

    def _complain(self, message: str) -> None:
        self._stage.banner.tell(message, error=True)

    def may_discard(self) -> bool:
        self._document.flush.emit()
        if not self.saver.wait(self._stage):
            return False
        if not self._document.modified:
            return True
        choice = ask(
            self._stage, f"Save the changes to {self._document.name}?", _Button.Save, _Button.Discard, _Button.Cancel
        )
        if choice == _Button.Save:
            self.save()
        elif choice != _Button.Discard:
            return False
        return self.saver.wait(self._stage) and (choice == _Button.Discard or not self._document.modified)

    def new(self) -> None:
        if self.may_discard():
            self.loader.abandon()
            self._document.load(Network.build(), "Untitled")

    def choose_and_open(self) -> None:
        readable = {format.name: format.suffixes for format in FORMATS if format.readable}
        readable["Compressed"] = formats.COMPRESSED_SUFFIXES
        filters = {
            "All networks": tuple(suffix for suffixes in readable.values() for suffix in suffixes),
            **readable,
            "All files": ("",),
        }
        if path := choose_input(self._stage, filters):
            self.open(path)

    def open(
        self, path: Path, options: ReadOptions | None = None, adjust: Adjust | None = None, sample: bool = False
    ) -> None:
        """Read in the background. Unsaved work is asked about only once there is a network to replace it."""
        self.opener.open(Request(path, options or ReadOptions(), adjust, sample))

    def _install(self, request: Request, stamp: Stamp, imported: Imported) -> bool:
        path = request.path
        if not self.may_discard():
            return False
        if stamp != stamp_of(path) and path.absolute() == self._document.path:  # that answer saved over this very file
            return False
        own = imported.format == "GainNet" and path.suffix.lower() == ".gainnet" and not request.sample
        self._document.load(imported.network, path.name, path.absolute() if own else None)
        self._on_disk = stamp
        if not request.sample:
            _remember(path)
        return True

    def show_made(self, name: str, network: Network) -> None:
        """Show a network that is in no file."""
        if self.may_discard():
            self._document.load(network, name)

    def save(self) -> None:
        path = self._document.path
        if self.saver.worker.busy:
            self._saves_again = True
        elif path is None:
            self.save_as()
        elif stamp_of(path) in (self._on_disk, None):
            self._save_to(path)
        else:
            question = f"{path.name} has changed on disk since it was opened. Overwrite those changes?"
            names = {_Button.No: "Save As…", _Button.Yes: "Overwrite"}
            choice = ask(self._stage, question, _Button.No, _Button.Yes, _Button.Cancel, names=names)
            if choice == _Button.Yes:
                self._save_to(path)
            elif choice == _Button.No:
                self.save_as()

    def save_as(self) -> None:
        if path := choose_output(self._stage, self._document, "Save As", {"GainNet": (".gainnet",)}):
            self._save_to(path)

    def _save_to(self, path: Path) -> None:
        if self.saver.wait(self._stage):
            self._document.flush.emit()
            self.saver.start(path)

    def _saved(self, path: Path, stamp: Stamp) -> None:
        self._on_disk = stamp
        _remember(path)
        again, self._saves_again = self._saves_again, False
        if again and self._document.modified:
            self.save()

    def _not_saved(self, error: Exception) -> None:
        self._saves_again = False
        cancelled = isinstance(error, Cancelled)
        self._complain("Saving was cancelled, and the file is as it was." if cancelled else describe(error))

    def offer_recovery(self) -> bool:
        if not (copies := leftovers()):
            return False
        leftover = copies[0]

        def discard() -> None:
            leftover.discard()
            self.offer_recovery()

        others = len(copies) - 1
        more = f" There {'is' if others == 1 else 'are'} {others} more after this." if others else ""
        text = f"GainNet ended without saving {leftover.name}. Your work from {leftover.when} is still here.{more}"
        self._stage.recovery.tell(text, ("Recover", partial(self.recover, leftover)), ("Discard", discard))
        return True

    def recover(self, leftover: Leftover) -> None:
        def show(imported: Imported) -> None:
            if self.may_discard():
                self._document.load(imported.network, leftover.name, leftover.path, unsaved=True)
                # A file that is newer than the copy has changed since, and saving over it must ask.
                stamp, copied = leftover.path and stamp_of(leftover.path), stamp_of(leftover.copy)
                self._on_disk = stamp if stamp and copied and stamp[0] <= copied[0] else None
                self.autosave.adopt(leftover)
            self.offer_recovery()

        self.loader.start("Recovering", lambda task: load(leftover.copy, ReadOptions(), task.progress), show)
