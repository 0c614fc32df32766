"""A compact table that copies and pastes as a spreadsheet does."""

import numpy as np
from PySide6.QtCore import QAbstractItemModel, QEvent, QItemSelectionModel, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QHeaderView, QTableView

from gainnet_gui.app.properties import with_properties
from gainnet_gui.network import Array

_Key = QKeySequence.StandardKey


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
