"""The selected arcs and nodes, any number at once; or, with nothing selected, the network's own settings."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFocusEvent
from PySide6.QtWidgets import QCheckBox, QLabel, QPlainTextEdit, QWidget

from gainnet_gui.app.document import Document
from gainnet_gui.app.panels.attributes import Attribute, attributes_of
from gainnet_gui.app.panels.selected_figures import SelectedFigures
from gainnet_gui.app.properties import with_properties
from gainnet_gui.app.stage import Stage
from gainnet_gui.app.tasks import describe
from gainnet_gui.app.text_field import TextField
from gainnet_gui.app.widgets import clear, combo, form, row, short_label, text_label, tooltip
from gainnet_gui.network import Array, InputError
from gainnet_gui.network.fields import FIELDS
from gainnet_gui.network.numbers import counted, exact


class _Notes(QPlainTextEdit):
    def __init__(self, document: Document) -> None:
        super().__init__(placeholderText="Notes on this network", tabChangesFocus=True)
        with_properties(self, accessibleName="Notes")
        self.setMinimumHeight(50)
        self.setAcceptDrops(False)  # a dropped file is for the window
        self._document = document

    def commit(self) -> None:
        if self.document().isModified():
            self.document().setModified(False)
            self._document.edit(
                "Change the notes", self._document.committed.replace_unchecked(notes=self.toPlainText())
            )

    def show_notes(self) -> None:
        if not self.document().isModified() and self.toPlainText() != self._document.network.notes:
            self.setPlainText(self._document.network.notes)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.commit()


class Inspector(QWidget):
    refused = Signal(str)  # why a check box could not be changed

    def __init__(self, stage: Stage) -> None:
        super().__init__()
        self._document = document = stage.document
        self._figures = SelectedFigures(stage)
        self.remarks: dict[str, QLabel] = {}  # under the headings, by kind
        self._form = form(self, margin=10)
        self.editors: dict[str, QWidget] = {}
        self._updates: list[Callable[[], None]] = []
        self._shape: object = None
        document.changed.connect(self.refresh)
        document.selection.changed.connect(self.refresh)
        document.flush.connect(self.commit)
        stage.session.result_changed.connect(self._show_remarks)
        stage.playback.moved.connect(self._show_remarks)
        self.refresh()

    def commit(self) -> None:
        """Apply notes that are still being typed."""
        if isinstance(notes := self.editors.get("Notes"), _Notes):
            notes.commit()

    def _selected_items(self, kind: str) -> Array:
        return self._document.selection.arcs if kind == "arc" else self._document.selection.nodes

    def _attributes(self, kind: str) -> list[Attribute]:
        return attributes_of(self._document.network, kind)

    def refresh(self) -> None:
        counts = {kind: min(len(self._selected_items(kind)), 2) for kind in ("arc", "node")}
        shape = (counts, [attribute.name for attribute in self._attributes("arc")])
        if shape != self._shape:
            self.commit()
            self._shape, self._updates, self.editors, self.remarks = shape, [], {}, {}
            clear(self._form)
            for kind in (kind for kind, count in counts.items() if count):
                self._add_section(kind, counts[kind] == 1)
            if not self._document.selection:
                self._add_network()
        for update in self._updates:
            update()
        self._show_remarks()

    def _show_remarks(self) -> None:
        for kind, label in self.remarks.items():
            label.setText(self._figures.text(kind, self._selected_items(kind)))
            self._form.setRowVisible(label, bool(label.text()))

    def _add_section(self, kind: str, single: bool) -> None:
        heading = text_label(role="headline")
        self._form.addRow(heading)
        self._updates.append(lambda: heading.setText(self._heading(kind)))
        self.remarks[kind] = text_label()
        self._form.addRow(self.remarks[kind])
        flags = []
        for column, attribute in enumerate(self._attributes(kind)):
            if attribute.names is not None or (attribute.field is FIELDS["ids"] and not single):
                continue
            write = partial(self._write, kind, column)
            if attribute.is_flag:
                editor: QWidget = (box := QCheckBox(attribute.name))
                box.clicked.connect(lambda checked, write=write: self._toggle(write, checked))
                flags.append(box)
            else:
                editor = TextField(attribute.name, write)
                self._form.addRow(short_label(attribute.name), editor)
            editor.setToolTip(tooltip(attribute.help))
            self.editors[attribute.name] = editor
            self._updates.append(partial(self._show, kind, column, editor))
        self._form.addRow("", row(*flags, 0))

    def _toggle(self, write: Callable[[str], None], checked: bool) -> None:
        try:
            write("yes" if checked else "no")
        except InputError as error:
            self.refresh()
            self.refused.emit(describe(error))

    def _heading(self, kind: str) -> str:
        network, items = self._document.network, self._selected_items(kind)
        if len(items) > 1:
            return counted(len(items), kind)
        return (
            f"Arc {items[0]}: {network.arc_ends_name(items[0])}"
            if kind == "arc"
            else f"Node {network.node_name(items[0])}"
        )[:80]

    def _show(self, kind: str, column: int, editor: QWidget) -> None:
        values = self._attributes(kind)[column].at(self._selected_items(kind))
        same = bool((values == values[0]).all())
        if isinstance(editor, QCheckBox):
            editor.setTristate(False)
            editor.setCheckState(Qt.CheckState(2 * int(values[0]) if same else 1))
        elif isinstance(editor, TextField):
            editor.show_value("" if not same else values[0] if values.dtype == object else exact(values[0]))
            editor.setPlaceholderText("" if same else "several values")

    def _write(self, kind: str, column: int, text: str) -> None:
        attribute, items = self._attributes(kind)[column], self._selected_items(kind)
        if attribute.write and len(items):
            changed = attribute.write(self._document.committed, items, [text])
            self._document.edit(f"Change {attribute.name.lower()} of {counted(len(items), kind)}", changed)

    def _add_network(self) -> None:
        document = self._document
        notes = _Notes(document)
        reading = combo("What capacity limits", ["what enters an arc", "what enters and arrives"], narrow=True)
        self._form.addRow(notes)
        self._form.addRow("Capacity limits", reading)
        self.editors |= {"Notes": notes, "Capacity limits": reading}

        def set_reading(index: int) -> None:
            document.edit(
                "Change what capacity limits",
                document.committed.replace_unchecked(capacity_at=("entry", "both")[index]),
            )

        reading.activated.connect(set_reading)
        self._updates += [notes.show_notes, lambda: reading.setCurrentIndex(document.network.capacity_at == "both")]
