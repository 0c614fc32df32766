"""The tables of arcs and of nodes, with the answer's columns beside the network's own."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

import numpy as np
from PySide6.QtCore import (
    QAbstractItemModel,
    QEvent,
    QItemSelection,
    QItemSelectionModel,
    QObject,
    QSignalBlocker,
    Qt,
    QTimer,
    Signal,
)
from PySide6.QtGui import QGuiApplication, QShowEvent
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem, QVBoxLayout, QWidget

from gainnet_gui.app.panels.attributes import attributes_of
from gainnet_gui.app.panels.table_model import ArrayModel, Index
from gainnet_gui.app.panels.table_view import TableView
from gainnet_gui.app.stage import Stage
from gainnet_gui.app.tasks import describe
from gainnet_gui.app.text_field import TextField
from gainnet_gui.app.widgets import row, text_label
from gainnet_gui.formats.clipboard import cells_from_text, table_text
from gainnet_gui.layout import with_positions
from gainnet_gui.network import Array, InputError, Network, edits
from gainnet_gui.network.numbers import counted

MOST_ROWS = 5_000_000
_MOST_RANGES = 300
_PAUSE_MS = 250  # in typing, after which the filter applies


class _Delegate(QStyledItemDelegate):
    """Edits a cell as text. Qt's own editor would round a gain of 0.9995."""

    def __init__(self, table: "NetworkTable") -> None:
        super().__init__(table)
        self._table = table

    def createEditor(self, parent: QWidget, _option: QStyleOptionViewItem, index: Index) -> QWidget:
        table, column = self._table, index.column()
        items = np.array([table.model.item(index.row())])
        editor = TextField(
            table.model.columns[column].name, lambda text: table.write(column, items, [text]), parent=parent
        )
        editor.finished.connect(lambda _accepted: self.closeEditor.emit(editor), Qt.ConnectionType.SingleShotConnection)
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        assert isinstance(editor, TextField)
        editor.show_value(index.data(Qt.ItemDataRole.EditRole))
        editor.selectAll()

    def setModelData(self, editor: QWidget, _model: QAbstractItemModel, _index: Index) -> None:
        assert isinstance(editor, TextField)
        editor.commit()

    def eventFilter(self, _editor: QObject, _event: QEvent) -> bool:
        return False  # the field handles Enter, Escape and losing the focus


class NetworkTable(QWidget):
    failed = Signal(str)
    activated = Signal()  # a row's number was double-clicked

    def __init__(self, kind: str, stage: Stage) -> None:
        """`kind` is "arc" or "node"."""
        super().__init__()
        self.kind, self._stage, self._document = kind, stage, stage.document
        self.model = ArrayModel(self)
        self.view = TableView(f"Table of {kind}s", self.model)
        self.view.setItemDelegate(_Delegate(self))
        self.view.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.view.horizontalHeader().setSortIndicatorClearable(True)
        self.view.setSortingEnabled(True)
        example = "capacity < 10" if kind == "arc" else "zone = yes"
        self.filter = TextField(f"Filter the {kind}s", self.model.set_filter, f"Filter: a name, or {example}")
        self.filter.setMinimumWidth(210)
        self.filter.always_applies = True
        self._typing = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._typing.timeout.connect(self._filter_as_typed)
        self.filter.textChanged.connect(lambda: self._typing.start())
        self._count = text_label(role="muted", wrap=False)
        self.tools = QWidget()  # the window shows it beside the tabs
        self.tools.setLayout(row(self._count, self.filter, margin=2))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.view)
        self._syncing = False
        self._result: object = None
        self.model.modelReset.connect(self._rows_changed)
        self.model.flag_toggled.connect(self._toggle)
        self.view.selectionModel().selectionChanged.connect(self._rows_selected)
        self.view.copy_wanted.connect(self.copy)
        self.view.paste_wanted.connect(self.paste)
        self.view.verticalHeader().sectionDoubleClicked.connect(self.activated)
        self._document.selection.changed.connect(self._show_selection)
        self._document.replaced.connect(self._forget_widths)
        self._sized_for: list[str] = []
        for signal in (self._document.changed, stage.session.result_changed, stage.playback.moved, stage.view_changed):
            signal.connect(self.refresh)

    @property
    def _selected(self) -> Array:
        return self._document.selection.arcs if self.kind == "arc" else self._document.selection.nodes

    def showEvent(self, _event: QShowEvent) -> None:
        self.refresh()
        self._show_selection()

    def refresh(self) -> None:
        network = self._document.network
        count = network.arc_count if self.kind == "arc" else network.node_count
        if not self.isVisible():
            count, columns = 0, self.model.columns  # so that no row outlives its network
        elif count > MOST_ROWS:
            count = MOST_ROWS
            columns = [replace(column, values=column.values[:count]) for column in attributes_of(network, self.kind)]
        else:
            columns = self._stage.table_columns(self.kind)
        # A filter or an order by the answer's columns must hold for a new answer too.
        earlier, self._result = self._result, self._stage.session.shown
        if self.model.show(columns, count, anew=earlier is not self._result and self.model.goes_by_answer):
            header = self.view.horizontalHeader()
            with QSignalBlocker(header):
                header.setSortIndicator(self.model.sorted_column, header.sortIndicatorOrder())
        if self.isVisible() and self._sized_for != (names := [column.name for column in columns]):
            self._sized_for = names
            self.view.fit_columns(columns)
        self.view.viewport().update()

    def _filter_as_typed(self) -> None:
        """Half a comparison is no mistake yet, so only Enter complains."""
        if not (text := self.filter.text().strip()).endswith(("<", ">", "=", "!")):
            with suppress(InputError):
                self.model.set_filter(text)

    def _forget_widths(self) -> None:
        self._sized_for = []

    def write(self, column: int, items: Array, texts: Sequence[str]) -> None:
        attribute = self.model.columns[column]
        assert attribute.write
        changed = attribute.write(self._document.committed, items, texts)
        self._document.edit(f"Change {attribute.name.lower()} of {counted(len(items), self.kind)}", changed)

    def _toggle(self, item: int, column: int, checked: bool) -> None:
        try:
            self.write(column, np.array([item]), ["yes" if checked else "no"])
        except InputError as error:
            self.failed.emit(describe(error))

    def copy(self) -> None:
        rows, columns = self.view.selected_block()
        if len(self.model.marked):
            rows, columns = self.model.rows_of(self.model.marked), np.arange(len(self.model.columns))
        attributes = [self.model.columns[column] for column in columns]
        cells = list(zip(*(attribute.at(self.model.items_at(rows)).tolist() for attribute in attributes), strict=True))
        whole = len(rows) == self.model.rowCount() > 1 and len(attributes) == len(self.model.columns)
        header = [tuple(attribute.name for attribute in attributes)] if whole else []
        QGuiApplication.clipboard().setText(table_text(header + cells, "\t"))

    def paste(self) -> None:
        try:
            if block := cells_from_text(QGuiApplication.clipboard().text()):
                network, items = self._pasted(block)
                self._document.edit(f"Paste into the {self.kind}s", network)
                if not np.array_equal(np.sort(items), self._selected):
                    self._document.selection.set(**{f"{self.kind}s": items})
        except InputError as error:
            self.failed.emit(f"Nothing was pasted: {describe(error)}")

    def _pasted(self, block: list[list[str]]) -> tuple[Network, Array]:
        """One cell fills the selection. A block starts at the selection's corner, and may run on into new rows."""
        network, names = self._document.committed, [column.name.casefold() for column in self.model.columns]
        rows, columns = self.view.selected_block()
        if len(block) == 1 == len(block[0]) and len(rows):
            block = [block[0] * len(columns)] * len(rows)
        else:
            columns = (columns[0] if len(columns) else 0) + np.arange(max(map(len, block)))
            if len(block) > 1 and all(cell.strip().casefold() in names for cell in block[0]):
                columns, block = np.array([names.index(cell.strip().casefold()) for cell in block[0]]), block[1:]
            rows = (rows[0] if len(rows) else self.model.rowCount()) + np.arange(len(block))
        cells = {int(column): [(line[place:] or [""])[0] for line in block] for place, column in enumerate(columns)}
        if columns.max() >= len(names):
            raise InputError("the cells run past the last column")
        items = self.model.items_at(rows[rows < self.model.rowCount()])
        if new := len(rows) - len(items):
            items = np.append(items, self.model.count + np.arange(new))
            network = self._extended(network, {column: texts[-new:] for column, texts in cells.items()})
        for column, texts in cells.items():
            attribute = self.model.columns[column]
            try:
                network = attribute.write(network, items, texts) if attribute.write else network
            except InputError as error:
                raise InputError(f"in the column {attribute.name}, {error}") from None
        return with_positions(network), items

    def _extended(self, network: Network, cells: dict[int, list[str]]) -> Network:
        """With new rows for these cells, and the nodes that they name."""
        needed = [number for number, column in enumerate(self.model.columns) if column.field and column.field.required]
        if not set(needed) <= cells.keys():
            raise InputError(
                f"new rows need the columns {', '.join(self.model.columns[column].name for column in needed)}"
            )
        named = [text.strip() for line in zip(*(cells[column] for column in needed[:2]), strict=True) for text in line]
        if not all(named):
            raise InputError("a node's id is missing")
        ids = [name for name in dict.fromkeys(named) if name not in network.index] if self.kind == "arc" else named
        return edits.with_rows(network, ids, len(cells[0]) if self.kind == "arc" else 0)

    def _rows_changed(self) -> None:
        network = self._document.network
        total = network.arc_count if self.kind == "arc" else network.node_count
        shown = self.model.rowCount()
        self._count.setText(
            counted(total, self.kind) if shown == total else f"{shown:,} of {counted(total, self.kind)}"
        )
        self._show_selection()

    def _rows_selected(self) -> None:
        if not self._syncing:
            self._syncing, self.model.marked = True, self.model.marked[:0]
            self._document.selection.set(**{f"{self.kind}s": self.model.items_at(self.view.selected_block()[0])})
            self._syncing = False

    def _show_selection(self) -> None:
        if self._syncing or not self.isVisible():
            return
        model, selected = self.model, self._selected
        rows = model.rows_of(selected[selected < model.count])
        breaks = np.flatnonzero(np.diff(rows, prepend=-2, append=-2) != 1) if len(rows) else rows
        model.marked = selected if len(breaks) > _MOST_RANGES else selected[:0]
        ranges = QItemSelection()
        for first, end in pairwise(breaks) if not len(model.marked) else ():
            ranges.select(model.index(int(rows[first]), 0), model.index(int(rows[end - 1]), len(model.columns) - 1))
        self._syncing = True
        self.view.selectionModel().select(ranges, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        if len(rows):
            first_cell = model.index(int(rows[0]), 0)
            self.view.selectionModel().setCurrentIndex(first_cell, QItemSelectionModel.SelectionFlag.NoUpdate)
            self.view.scrollTo(first_cell)
        self._syncing = False
        self.view.viewport().update()
