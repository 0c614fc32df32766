"""Adding, renaming, limiting and removing resources, and deriving gains from one. Each change is an undo step."""

from functools import partial
from itertools import pairwise

import numpy as np
from PySide6.QtWidgets import QDialog, QGridLayout, QVBoxLayout, QWidget

from gainnet_gui.app.document import Document
from gainnet_gui.app.text_field import TextField
from gainnet_gui.app.widgets import button, clear, combo, row, scrolling, text_label
from gainnet_gui.network import edits
from gainnet_gui.network.numbers import counted, exact, parse_number


def set_limit(document: Document, name: str, text: str) -> None:
    limit = parse_number(text) if text.strip() else None
    document.edit(f"Change the limit on {name}", edits.with_limit(document.committed, name, limit))


class ResourcesDialog(QDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent)
        self.setWindowTitle("Resources and limits")
        self.resize(470, 380)
        self._document = document
        self.controls: dict[str, tuple[TextField, TextField, QWidget]] = {}
        self._grid, listing = QGridLayout(), QWidget()
        column = QVBoxLayout(listing)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(self._grid)
        column.addStretch(1)
        self.new_name = TextField("Name of a new resource", self._add, "New resource, such as time or cost")
        self._add_button = button("Add", self.new_name.commit)
        self.loss = TextField("Loss per unit", parse_number, "0.2%")
        self.per = combo("Resource that the loss is per", narrow=True)
        self.derive_button = button("Set gains", self._derive)
        self._outcome = text_label(role="muted")
        layout = QVBoxLayout(self)
        layout.addWidget(
            text_label("A path uses the sum of its arcs' amounts. Enter those in the table of arcs.", "muted")
        )
        layout.addLayout(row(self.new_name, 1, self._add_button))
        layout.addWidget(scrolling(listing), 1)
        layout.addWidget(text_label("Derive gains from a resource", "headline"))
        layout.addLayout(row(self.loss, 1, text_label("lost per unit of", wrap=False), self.per, 1, self.derive_button))
        layout.addWidget(self._outcome)
        layout.addLayout(row(0, button("Close", self.accept)))
        self.loss.returnPressed.connect(self.derive_button.click)
        document.changed.connect(self.refresh)
        self.refresh()

    def _arcs(self) -> np.ndarray:
        selected = self._document.selection.arcs
        return selected if len(selected) else np.arange(self._document.network.arc_count)

    def refresh(self) -> None:
        network = self._document.network
        if list(network.resources) != list(self.controls):
            clear(self._grid)
            self.controls = {}
            for line, name in enumerate(network.resources):
                self.controls[name] = (
                    TextField(f"Name of {name}", partial(self._rename, name)),
                    TextField(f"Limit on {name}", partial(set_limit, self._document, name), "no limit"),
                    button("Remove", partial(self._remove, name)),
                )
                for place, widget in zip((0, 2, 3), self.controls[name], strict=True):
                    self._grid.addWidget(widget, line, place)
                self._grid.addWidget(text_label("at most", wrap=False), line, 1)
            chain = [
                self.new_name,
                self._add_button,
                *(w for widgets in self.controls.values() for w in widgets),
                self.loss,
            ]
            for first, second in pairwise(chain):
                self.setTabOrder(first, second)
            self.per.clear()
            self.per.addItems(list(self.controls))
        for name, (title, limit, _) in self.controls.items():
            title.show_value(name)
            limit.show_value(exact(network.limits[name]) if name in network.limits else "")
        self.derive_button.setEnabled(bool(self.controls))
        scope = (
            f"the {counted(len(self._arcs()), 'selected arc')}" if len(self._document.selection.arcs) else "every arc"
        )
        self._outcome.setText(
            f"The loss compounds along an arc. It sets the gain of {scope}."
            if self.controls
            else "Add a resource first."
        )

    def _add(self, name: str) -> None:
        self._document.edit(f"Add resource {name}", edits.add_resource(self._document.committed, name))
        self.new_name.show_value("")

    def _rename(self, old: str, new: str) -> None:
        self._document.edit(f"Rename resource {old}", edits.rename_resource(self._document.committed, old, new))

    def _remove(self, name: str) -> None:
        self._document.edit(f"Remove resource {name}", edits.remove_resource(self._document.committed, name))

    def _derive(self) -> None:
        name, arcs = self.per.currentText(), self._arcs()

        def derive() -> None:
            self._document.edit(
                f"Derive gains from {name}",
                edits.derive_gains(self._document.committed, arcs, name, parse_number(self.loss.text())),
            )
            self._outcome.setText(f"Set the gain of {counted(len(arcs), 'arc')}.")

        self.loss.attempt(derive)
