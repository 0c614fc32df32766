"""A compact table that copies and pastes as a spreadsheet does."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QAbstractItemModel, QEvent, QItemSelectionModel, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QHeaderView, QTableView

from gainnet_gui.app.panels.attributes import Attribute
from gainnet_gui.app.properties import with_properties
from gainnet_gui.network import Array

_Key = QKeySequence.StandardKey


def _extremes(values: Array) -> list[float]:
    sample = values[:: len(values) // 100_000 + 1]
    finite = sample[np.isfinite(sample)]
    return [finite.min(), finite.max()] if len(finite) else []


class TableView(QTableView):
    copy_wanted = Signal()
    paste_wanted = Signal()

    def __init__(self, name: str, model: QAbstractItemModel) -> None:
        super().__init__(wordWrap=False, cornerButtonEnabled=False)
        with_properties(self, accessibleName=name, tabKeyNavigation=False)
        self.setModel(model)
        self.setMinimumHeight(60)
        rows = self.verticalHeader()
        rows.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        rows.setMinimumSectionSize(1)
        rows.setDefaultSectionSize(self.fontMetrics().height() + 6)
        rows.setDefaultAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        # A header that shares the selection asks every row whether it is selected, on every repaint.
        for header in (rows, self.horizontalHeader()):
            header.setSelectionModel(QItemSelectionModel(model, self))

    def fit_columns(self, columns: Sequence[Attribute]) -> None:
        """Wide enough for the heading, the first values and the extremes, so that the answer's columns are in sight."""
        width_of = self.fontMetrics().horizontalAdvance
        for number, column in enumerate(columns):
            first = column.at(np.arange(min(len(column.values), 30)))
            texts = (
                [*map(str, first), "Mmm"]
                if column.is_text
                else []
                if column.is_flag
                else [*(f"8{column.glance(value)}" for value in (*first, *_extremes(column.values))), "88.88"]
            )
            self.setColumnWidth(number, min(max(map(width_of, [column.name, *texts])) + 22, 220))

    def selected_block(self) -> tuple[Array, Array]:
        """The rows and the columns that have a selected cell."""
        rows, columns = np.zeros(self.model().rowCount(), bool), np.zeros(self.model().columnCount(), bool)
        for block in self.selectionModel().selection():  # type: ignore[attr-defined]
            rows[block.top() : block.bottom() + 1] = columns[block.left() : block.right() + 1] = True
        return np.flatnonzero(rows), np.flatnonzero(columns)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            own = any(event.matches(key) for key in (_Key.Copy, _Key.Paste, _Key.Cut, _Key.SelectAll))
            if own or event.key() == Qt.Key.Key_F2:
                event.accept()
                return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(_Key.Copy) or event.matches(_Key.Cut):
            self.copy_wanted.emit()
        elif event.matches(_Key.Paste):
            self.paste_wanted.emit()
        else:
            super().keyPressEvent(event)
