"""A table over NumPy columns: only the cells in view are ever made, and sorting and filtering are array operations."""

import operator
import re
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt, Signal

from gainnet_gui.app.panels.attributes import Attribute
from gainnet_gui.app.theme import current_theme
from gainnet_gui.app.widgets import tooltip
from gainnet_gui.network import Array, InputError
from gainnet_gui.network.numbers import exact, parse_number, quoted

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()
_Role, _Flag, _Align = Qt.ItemDataRole, Qt.ItemFlag, Qt.AlignmentFlag
_COMPARISON = re.compile(r"(.+?)\s*(<=|>=|!=|<|>|=)\s*(.+)")
_OPERATORS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "!=": operator.ne,
}


def _text_ranks(texts: Array) -> Array:
    """Numbers in order of value if all are whole, and otherwise the alphabet's order."""
    words = texts.tolist()
    if "".join(words).isdecimal() and all(words) and max(map(len, words), default=0) < 19:
        return np.array(list(map(int, words)))
    ranks = np.empty(len(words), np.int64)
    ranks[sorted(range(len(words)), key=[word.casefold() for word in words].__getitem__)] = np.arange(len(words))
    return ranks


def _alignment(attribute: Attribute) -> int:
    return int(
        (_Align.AlignLeft if attribute.is_text or attribute.is_flag else _Align.AlignRight) | _Align.AlignVCenter
    )


class ArrayModel(QAbstractTableModel):
    """A *row* is a place in the table, and an *item* is the number of the arc or node shown there."""

    flag_toggled = Signal(int, int, bool)  # item, column, state

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.columns: list[Attribute] = []
        self.count = 0
        self.items: Array | None = None  # None while every item is shown in its own order
        self.marked = np.empty(0, np.int64)  # selected items, where they are too scattered for Qt's own selection
        self._sorting: tuple[int, bool] = (-1, False)
        self._filter = ""

    def show(self, columns: list[Attribute], count: int, anew: bool = False) -> bool:
        """Return whether the rows were laid out anew. An edit alone leaves them where they are."""
        if count == self.count and [c.name for c in columns] == [c.name for c in self.columns] and not anew:
            self.columns = columns
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, 0)
            return False
        if 0 <= (sorted_by := self._sorting[0]) < len(self.columns):  # the order goes with its column
            names, name = [column.name for column in columns], self.columns[sorted_by].name
            self._sorting = (names.index(name) if name in names else -1, self._sorting[1])
        self._rearrange(columns, count)
        return True

    @property
    def goes_by_answer(self) -> bool:
        compared = match[1].casefold() if (match := _COMPARISON.fullmatch(self._filter)) else None
        return any(
            not column.write and (place == self.sorted_column or column.name.casefold() == compared)
            for place, column in enumerate(self.columns)
        )

    @property
    def sorted_column(self) -> int:
        return self._sorting[0]

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorting = (column, order == Qt.SortOrder.DescendingOrder)
        self._rearrange(self.columns, self.count)

    def set_filter(self, text: str) -> None:
        """Raise `InputError`, and change nothing, if the text is a comparison that makes no sense."""
        self._matching(text.strip())
        if text.strip() != self._filter:
            self._filter = text.strip()
            self._rearrange(self.columns, self.count)

    def items_at(self, rows: Array) -> Array:
        return rows if self.items is None else self.items[rows]

    def rows_of(self, items: Array) -> Array:
        return items if self.items is None else np.flatnonzero(np.isin(self.items, items))

    def _rearrange(self, columns: list[Attribute], count: int) -> None:
        self.beginResetModel()
        self.columns, self.count = columns, count
        try:
            self.items = self._matching(self._filter)
        except InputError:  # the filter's column is gone
            self.items = None
        column, descending = self._sorting
        if 0 <= column < len(columns):
            attribute = columns[column]
            keys = attribute.values
            if attribute.is_text:
                keys = _text_ranks(keys) if attribute.names is None else _text_ranks(attribute.names)[keys]
            keys = (keys if self.items is None else keys[self.items]) * (-1.0 if descending else 1.0)
            self.items = self.items_at(np.argsort(keys, kind="stable" if len(keys) < 200_000 else None))
        self.endResetModel()

    def _matching(self, text: str) -> Array | None:
        if not text:
            return None
        if comparison := _COMPARISON.fullmatch(text):
            name, sign, value = comparison.groups()
            attribute = next((c for c in self.columns if c.name.casefold() == name.casefold()), None)
            if attribute and attribute.is_text:
                equal = (
                    attribute.values == value
                    if attribute.names is None
                    else (attribute.names == value)[attribute.values]
                )
                return np.flatnonzero(equal != (sign == "!="))
            if attribute:
                number = {"yes": 1, "no": 0}.get(value.lower()) if attribute.is_flag else None
                bound = parse_number(value) if number is None else number
                if attribute.is_share and bound > 1 and "%" not in value:  # as the cells show it
                    bound /= 100
                return np.flatnonzero(_OPERATORS[sign](attribute.values, bound))
        matching, wanted = np.zeros(self.count, bool), text.casefold()
        for attribute in (column for column in self.columns if column.is_text):
            texts = attribute.values if attribute.names is None else attribute.names
            holds = np.array([wanted in word.casefold() for word in texts.tolist()], bool)
            matching |= holds if attribute.names is None else holds[attribute.values]
        if comparison and not matching.any():
            raise InputError(f"there is no column {quoted(comparison[1])}")
        return np.flatnonzero(matching)

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self.count if self.items is None else len(self.items)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def item(self, row: int) -> int:
        return row if self.items is None else int(self.items[row])

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if role == _Role.TextAlignmentRole and orientation == Qt.Orientation.Horizontal and section < len(self.columns):
            return _alignment(self.columns[section])
        if role == _Role.ToolTipRole and orientation == Qt.Orientation.Horizontal and section < len(self.columns):
            return tooltip(self.columns[section].help)
        if role != _Role.DisplayRole:
            return None
        if orientation == Qt.Orientation.Horizontal:
            return self.columns[section].name if section < len(self.columns) else None
        return str(self.item(section)) if section < self.rowCount() else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = _Flag.ItemIsEnabled | _Flag.ItemIsSelectable
        if index.isValid() and (attribute := self.columns[index.column()]).write:
            flags |= _Flag.ItemIsUserCheckable if attribute.is_flag else _Flag.ItemIsEditable
        return flags

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        attribute, item = self.columns[index.column()], self.item(index.row())
        if role in (_Role.DisplayRole, _Role.EditRole) and not attribute.is_flag:
            value: Any = attribute.at(item)
            if attribute.is_text:
                return str(value)
            return "" if np.isnan(value) else exact(value) if role == _Role.EditRole else attribute.glance(value)
        if role == _Role.CheckStateRole and attribute.is_flag:
            return Qt.CheckState.Checked if attribute.values[item] else Qt.CheckState.Unchecked
        if role == _Role.TextAlignmentRole:
            return _alignment(attribute)
        if role == _Role.ForegroundRole and not attribute.write:
            return current_theme().color("answer")
        if role == _Role.BackgroundRole and len(self.marked):
            is_marked = self.marked[min(int(np.searchsorted(self.marked, item)), len(self.marked) - 1)] == item
            return current_theme().color("selection", 0.35) if is_marked else None
        return None

    def setData(self, index: Index, value: Any, role: int = _Role.EditRole) -> bool:
        """Only for check boxes: text is applied by its editor, which can then complain in place."""
        if role == _Role.CheckStateRole:
            self.flag_toggled.emit(
                self.item(index.row()), index.column(), Qt.CheckState(value) == Qt.CheckState.Checked
            )
        return role == _Role.CheckStateRole
