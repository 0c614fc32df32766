"""Opening a file: in the background, and by way of the import dialog wherever something is open or was guessed."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from gainnet_gui.app.dialogs.asking import run
from gainnet_gui.app.dialogs.importing import ImportDialog
from gainnet_gui.app.stage import Stage
from gainnet_gui.app.storage.loading import Outcome, Stamp, load_or_ask, stamp_of
from gainnet_gui.app.tasks import Worker, describe
from gainnet_gui.formats import Imported, NeedsChoice, ReadOptions
from gainnet_gui.network import InputError, Network
from gainnet_gui.network.numbers import listed

Adjust = Callable[[Network, Callable[[str], object]], Network]  # it is given a way to warn


@dataclass(frozen=True)
class Request:
    path: Path
    options: ReadOptions
    adjust: Adjust | None = None
    sample: bool = False


class Opener(QObject):
    """`install` puts a network in the document, or returns False if the user would rather keep what is there."""

    opened = Signal()

    def __init__(self, stage: Stage, loader: Worker, install: Callable[[Request, Stamp, Imported], bool]) -> None:
        super().__init__(stage)
        self._stage, self._loader, self._install = stage, loader, install
        self.imported_by: Request | None = None  # if the document came from another program's file
        stage.document.replaced.connect(self._forget)

    def _forget(self) -> None:
        self.imported_by = None

    def open(self, request: Request, review: bool = False) -> None:
        request = replace(request, options=replace(request.options, in_window=True))
        self._loader.start(
            f"Opening {request.path.name}",
            lambda task: load_or_ask(request.path, request.options, task.progress),
            partial(self._decide, request, stamp_of(request.path), review),
        )

    def read_again(self) -> None:
        if self.imported_by:
            self.open(self.imported_by, review=True)

    def _decide(self, request: Request, stamp: Stamp, review: bool, outcome: Outcome) -> None:
        if review or isinstance(outcome, NeedsChoice) or (isinstance(outcome, Imported) and outcome.guessed):
            dialog = ImportDialog(self._stage, request.path, request.options, outcome)
            if run(dialog) and dialog.imported:
                self._show(replace(request, options=dialog.options), stamp, dialog.imported, was_reviewed=True)
        elif isinstance(outcome, Imported):
            self._show(request, stamp, outcome, was_reviewed=False)
        else:  # the fault may lie in a column that was taken for the wrong thing
            choice = ("Change columns…", partial(self._decide, request, stamp, True, outcome))
            self._stage.banner.tell(describe(outcome), choice, error=True)

    def _show(self, request: Request, stamp: Stamp, imported: Imported, was_reviewed: bool) -> None:
        network, complaint, notes = imported.network, "", [] if was_reviewed else list(imported.notes)
        try:
            network = request.adjust(network, partial(notes.insert, 0)) if request.adjust else network
        except InputError as error:
            complaint = f"{request.path.name}: {describe(error)}"
        if not self._install(request, stamp, replace(imported, network=network)):
            return
        is_foreign = imported.format != "GainNet"
        self.imported_by = request if is_foreign else None
        self.opened.emit()
        choices = [("How it was read…", self.read_again)] if is_foreign else []
        if complaint:
            self._stage.banner.tell(complaint, *choices, error=True)
        elif notes or is_foreign:
            resources = f", with {listed(list(network.resources), 4)} as resources" if network.resources else ""
            resources = resources.replace("as resources", "as a resource") if len(network.resources) == 1 else resources
            self._stage.banner.tell(
                " ".join([f"Read {network.size_text} from {imported.format}{resources}.", *notes]), *choices
            )
