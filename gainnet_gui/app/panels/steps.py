"""The run as a table, as the papers print it: a row a step, with the queue and each node's label and predecessor."""

from functools import lru_cache
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt
from PySide6.QtGui import QGuiApplication, QShowEvent
from PySide6.QtWidgets import QAbstractItemView

from gainnet_gui.app.panels.table_model import ROOT, Index
from gainnet_gui.app.panels.table_view import TableView
from gainnet_gui.app.playback import Playback
from gainnet_gui.app.widgets import text_label, tooltip
from gainnet_gui.formats.clipboard import table_text
from gainnet_gui.network.numbers import short
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.trace import Trace

MOST_NODE_COLUMNS = 24  # larger networks have their state in the table of nodes
_Role = Qt.ItemDataRole


def _tabulated(trace: Trace) -> bool:
    return trace.uses(t.LABEL) and trace.network.node_count <= MOST_NODE_COLUMNS


def step_header(trace: Trace) -> list[str]:
    header, network = ["What happens"], trace.network
    if _tabulated(trace):
        if trace.uses(t.TICKET):
            header.append("Queue")
        header += [f"at {network.node_name(node)}" for node in range(network.node_count)]
    return header


def step_row(trace: Trace, step: int) -> list[str]:
    cells, network = [trace.sentence(step)], trace.network
    if _tabulated(trace):
        if trace.uses(t.TICKET):
            cells.append(", ".join(map(network.node_name, trace.queue(step))))
        for node, (label, dart) in enumerate(zip(trace.state(t.LABEL, step), trace.state(t.PRED, step), strict=True)):
            via = ""
            if dart >= 0:
                (tail,), (head,) = network.dart_ends([dart])
                via = f" ← {network.node_name(tail)}" if head == node else f" → {network.node_name(head)}"
            cells.append(("0" if np.isnan(label) else short(label)) + via)
    return cells


class _Model(QAbstractTableModel):
    def __init__(self, playback: Playback) -> None:
        super().__init__(playback)
        self.trace: Trace | None = None
        self.stops, self.header = playback.stops, ["What happens"]
        self.row = lru_cache(200)(self._row)

    def show(self, trace: Trace | None, stops: Any) -> None:
        self.beginResetModel()
        self.trace, self.stops, self.header = trace, stops, step_header(trace) if trace else ["What happens"]
        self.row.cache_clear()
        self.endResetModel()

    def _row(self, row: int) -> list[str]:
        return step_row(self.trace, int(self.stops[row])) if self.trace else []

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.stops)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.header)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        across = orientation == Qt.Orientation.Horizontal
        if role == _Role.ToolTipRole and across and section:
            return (
                "The waiting nodes, next first; then each node's label, and the node that it leads from (←) or to (→)"
            )
        return None if role != _Role.DisplayRole else (self.header[section:] or [""])[0] if across else str(section + 1)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        if role not in (_Role.DisplayRole, _Role.ToolTipRole):
            return None
        text = self.row(index.row())[index.column()]
        return text if role == _Role.DisplayRole else tooltip(text)


class StepsTable(TableView):
    def __init__(self, playback: Playback) -> None:
        self.steps = _Model(playback)
        self.tools = text_label("", "muted", wrap=False)
        super().__init__("Steps of the algorithm", self.steps)
        self._playback = playback
        self._following = False
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.selectionModel().currentRowChanged.connect(self._chosen)
        self.copy_wanted.connect(self._copy)
        playback.mode_changed.connect(self._follow)
        playback.moved.connect(self._follow)

    def showEvent(self, _event: QShowEvent) -> None:
        self._follow()

    def _follow(self) -> None:
        playback = self._playback
        if self._following or (not self.isVisible() and playback.trace):
            return
        self._following = True
        if self.steps.trace is not playback.trace or self.steps.stops is not playback.stops:
            self.steps.show(playback.trace, playback.stops)
            by_node = len(self.steps.header) > 1
            self.tools.setText("At each node: its label, and its neighbour in the tree" if by_node else "")
            self.horizontalHeader().setStretchLastSection(not by_node)
            narrow = self.fontMetrics().horizontalAdvance("8.888 ← 88")
            self.horizontalHeader().setDefaultSectionSize(narrow)
            self.setColumnWidth(0, max(300, self.width() - 55 - narrow * (len(self.steps.header) - 1)))
        if playback.trace:
            self.setCurrentIndex(self.steps.index(playback.position, max(self.currentIndex().column(), 0)))
        self._following = False

    def _chosen(self, current: QModelIndex) -> None:
        if not self._following and current.isValid():
            self._following = True
            self._playback.pause()
            self._playback.go_to(current.row())
            self._following = False

    def _copy(self) -> None:
        rows = map(self.steps.row, self.selected_block()[0].tolist())
        QGuiApplication.clipboard().setText(table_text([self.steps.header, *rows], "\t"))
