"""The account of a reading as a table: a row for each of the file's columns, whose role and unit can be changed."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QComboBox, QHeaderView, QTableWidget, QTableWidgetItem

from gainnet_gui.app.properties import with_properties
from gainnet_gui.app.widgets import tooltip
from gainnet_gui.formats.account import AMOUNT, Column, role_title

_NAME, _ROLE, _UNIT, _WHY = range(4)
_MOST_ROWS = 200  # a matrix may have thousands of columns
_UNIT_TITLES = {AMOUNT: "amount at full load"}


class _Choice(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # scrolling the table must not change a role


class AccountTable(QTableWidget):
    role_chosen = Signal(object, str)  # the `Column`, and its new role
    unit_chosen = Signal(object, str)

    def __init__(self) -> None:
        super().__init__(0, 4)
        with_properties(self, accessibleName="How each column is read", tabKeyNavigation=False, wordWrap=False)
        self.setHorizontalHeaderLabels(["Column", "Role", "Unit", "Why"])
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 12)
        self.horizontalHeader().setDefaultSectionSize(self.fontMetrics().averageCharWidth() * 25)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.horizontalHeader().setSectionResizeMode(_WHY, QHeaderView.ResizeMode.Stretch)
        self.account: list[Column] = []

    def role_box(self, name: str) -> QComboBox | None:
        return self._box(name, _ROLE)

    def unit_box(self, name: str) -> QComboBox | None:
        return self._box(name, _UNIT)

    def _box(self, name: str, place: int) -> QComboBox | None:
        boxes = (self.cellWidget(row, place) for row, column in enumerate(self.account) if column.name == name)
        return next((box for box in boxes if isinstance(box, QComboBox)), None)

    def show_account(self, account: Sequence[Column]) -> None:
        """The boxes are kept where they can be, so that the keyboard stays where it is."""
        self.account = list(account[:_MOST_ROWS])
        self.setRowCount(len(self.account))
        for row, column in enumerate(self.account):
            name = f"{column.name} (of nodes)" if column.owner == "node" else column.name
            self._write(row, _NAME, name, column.guessed)
            self._write(row, _WHY, f"Guessed: {column.why}" if column.guessed else _as_sentence(column.why))
            roles = {role: role_title(role) or "not yet known" for role in (*column.roles, column.role)}
            self._offer(row, _ROLE, roles if column.roles else {}, column.role, roles[column.role])
            units = {unit: _UNIT_TITLES.get(unit, unit) for unit in column.units}
            units = {"": column.unit if column.unit and column.unit not in units else "as the file shows"} | units
            self._offer(row, _UNIT, units if column.units else {}, column.unit, column.unit)

    def _write(self, row: int, place: int, text: str, bold: bool = False) -> None:
        item = QTableWidgetItem(text)
        item.setToolTip(tooltip(text))
        font = self.font()
        font.setBold(bold)
        item.setFont(font)
        self.setItem(row, place, item)

    def _offer(self, row: int, place: int, titles: dict[str, str], value: str, fixed_text: str) -> None:
        self._write(row, place, "" if titles else fixed_text)
        if not titles:
            self.removeCellWidget(row, place)
            return
        if not isinstance(box := self.cellWidget(row, place), QComboBox):
            self.setCellWidget(row, place, box := with_properties(_Choice(), maxVisibleItems=20))
            box.activated.connect(partial(self._chosen, row, place, box))
        box.setAccessibleName(f"{'Role' if place == _ROLE else 'Unit'} of {self.account[row].name}")
        box.clear()
        for data, title in titles.items():
            box.addItem(title, data)
        box.setCurrentIndex(max(box.findData(value), 0))

    def _chosen(self, row: int, place: int, box: QComboBox, index: int) -> None:
        (self.role_chosen if place == _ROLE else self.unit_chosen).emit(self.account[row], box.itemData(index))


def _as_sentence(text: str) -> str:
    return text[:1].upper() + text[1:]
