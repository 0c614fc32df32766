"""The open network, its undo history and its selection."""

from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from gainnet_gui.network import Array, Network
from gainnet_gui.network.patch import Patch
from gainnet_gui.solvers.problems import opening_problem


class Selection(QObject):
    """Node and arc numbers, sorted. The canvas, the tables and the charts all show this one."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.nodes: Array = np.empty(0, np.int64)
        self.arcs: Array = np.empty(0, np.int64)

    def __bool__(self) -> bool:
        return bool(len(self.nodes) or len(self.arcs))

    def set(self, nodes: ArrayLike = (), arcs: ArrayLike = ()) -> None:
        chosen = [np.sort(np.asarray(numbers, np.int64)) for numbers in (nodes, arcs)]
        nodes, arcs = (numbers[np.diff(numbers, prepend=-1) > 0] for numbers in chosen)
        if not (np.array_equal(nodes, self.nodes) and np.array_equal(arcs, self.arcs)):
            self.nodes, self.arcs = nodes, arcs
            self.changed.emit()

    def toggle(self, nodes: ArrayLike = (), arcs: ArrayLike = ()) -> None:
        self.set(np.setxor1d(self.nodes, np.asarray(nodes, int)), np.setxor1d(self.arcs, np.asarray(arcs, int)))


class _Edit(QUndoCommand):
    def __init__(self, document: "Document", name: str, patch: Patch, result: Network, live: bool) -> None:
        super().__init__(name)
        self._document, self._patch, self._live = document, patch, live
        self._result: Network | None = result  # only for the first redo; patches are what the history keeps

    def redo(self) -> None:
        result, self._result = self._result, None
        self._settle(result or self._patch.forward(self._document.committed))

    def undo(self) -> None:
        self._settle(self._patch.backward(self._document.committed))

    def _settle(self, network: Network) -> None:
        self._document.settle(network)
        if self._live:
            self._document.changed_live.emit()


class Document(QObject):
    """`network` is what the window shows. During a gesture it is a preview, ahead of the `committed` one."""

    changed = Signal()
    changed_live = Signal()  # by an edit that the answer followed as it was made, or by undoing one
    replaced = Signal()  # by another file
    asked = Signal()  # another question
    flush = Signal()  # editors must apply what is being typed
    renamed = Signal()  # the file, or whether there are unsaved changes

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.network = self.committed = Network.build()
        self.path: Path | None = None  # the .gainnet file that Save writes
        self.name = "Untitled"
        self.problem: str | None = None
        self._saving_changes = False
        self.history = QUndoStack(self)
        self.history.cleanChanged.connect(self.renamed)
        self.selection = Selection(self)

    @property
    def modified(self) -> bool:
        return self._saving_changes or not self.history.isClean()

    @property
    def to_save(self) -> Network:
        """With the question that is being asked, so that the file opens with it."""
        network = self.committed
        if self.problem in (None, opening_problem(network).name):
            return network
        return network.replace_unchecked(problem=self.problem)

    def ask(self, problem: str) -> None:
        self.problem = problem
        self.asked.emit()

    def load(self, network: Network, name: str, path: Path | None = None, unsaved: bool = False) -> None:
        self.selection.set()
        self.network = self.committed = network
        self.name, self.path = name, path
        self.history.clear()
        (self.history.resetClean if unsaved else self.history.setClean)()
        self.replaced.emit()
        self.changed.emit()
        self.renamed.emit()

    def begin_saving(self) -> None:
        """The history can only mark its present step as the saved one, so that is done before the file is whole."""
        self._saving_changes = self.modified
        self.history.setClean()

    def saved_as(self, path: Path) -> None:
        self.name, self.path, self._saving_changes = path.name, path, False
        self.renamed.emit()

    def not_saved(self) -> None:
        if self._saving_changes:
            self.history.resetClean()
        self._saving_changes = False
        self.renamed.emit()

    def edit(self, name: str, network: Network, live: bool = False) -> None:
        """Make one undoable step, if anything differs."""
        patch = Patch(self.committed, network)
        if patch.changed:
            self.history.push(_Edit(self, name, patch, network, live))
        else:
            self.cancel_preview()

    def preview(self, network: Network) -> None:
        old, self.network = self.network, network
        if network.node_count < old.node_count or network.arc_count < old.arc_count or self._renumbers(old):
            self.selection.nodes, self.selection.arcs = self.selection.nodes[:0], self.selection.arcs[:0]
            self.changed.emit()
            self.selection.changed.emit()
        else:
            self.changed.emit()

    def cancel_preview(self) -> None:
        if self.network is not self.committed:
            self.preview(self.committed)

    def settle(self, network: Network) -> None:
        self.committed = network
        self.preview(network)

    def _renumbers(self, old: Network) -> bool:
        """Whether rows came back in the middle, as when a deletion is undone."""
        new = self.network
        if (new.node_count, new.arc_count) == (old.node_count, old.arc_count):
            return False
        return not all(
            np.array_equal(getattr(new, name)[: len(getattr(old, name))], getattr(old, name))
            for name in ("ids", "tail", "head")
        )
