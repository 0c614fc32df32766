"""Every arc's outage, ranked, as a table and a chart. The chosen arc's rerouted answer shows on the canvas."""

import numpy as np
from PySide6.QtCore import QEvent, QItemSelectionModel, QModelIndex, QPointF, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QAbstractItemView, QSplitter, QVBoxLayout, QWidget

from gainnet_gui.app.charts.frame import top_of
from gainnet_gui.app.panels.attributes import Attribute
from gainnet_gui.app.panels.notice import Notice
from gainnet_gui.app.panels.plot import Plot
from gainnet_gui.app.panels.table_model import ArrayModel
from gainnet_gui.app.panels.table_view import TableView
from gainnet_gui.app.presenters.outages import OutageFigures
from gainnet_gui.app.stage import Stage
from gainnet_gui.app.widgets import combo, row, text_label
from gainnet_gui.formats.clipboard import table_text

_MOST_BARS = 60


class OutagesPanel(QWidget):
    def __init__(self, stage: Stage) -> None:
        super().__init__()
        self._stage, self._what_if = stage, stage.what_if
        self.figures: OutageFigures | None = None
        self.notice = Notice(
            stage.session, stage.what_if.outage_study, "Solve, to see what each arc's failure would do."
        )
        self.model = ArrayModel(self)
        self.view = TableView("Outages, the worst first", self.model)
        self.view.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.view.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.view.verticalHeader().hide()
        self.view.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.view.horizontalHeader().setSortIndicatorClearable(True)
        self.view.setSortingEnabled(True)
        self.plot, self.sentence = Plot("Chart of the worst outages"), text_label(role="muted")
        self.sentence.setContentsMargins(8, 2, 8, 2)
        self.measure = combo("What the chart and the canvas show")
        self.measure.setMinimumContentsLength(len("Outage shortfall"))
        self.tools = QWidget()
        self.tools.setLayout(row(self.measure, margin=2))
        self._split = QSplitter(childrenCollapsible=False)
        for widget in (self.view, self.plot):
            self._split.addWidget(widget)
        self._split.setSizes([5800, 4200])
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.notice)
        layout.addWidget(self.sentence)
        layout.addWidget(self._split, 1)
        self.bars = np.empty(0, int)  # the arc of each
        self.view.selectionModel().selectionChanged.connect(self._row_chosen)
        self.view.copy_wanted.connect(self._copy)
        self.measure.activated.connect(self._measure_chosen)
        stage.what_if.changed.connect(self.refresh)
        stage.session.result_changed.connect(self.refresh)

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Show, QEvent.Type.PaletteChange):
            if self._stage.view == "tolerance":  # whose colours are its own
                self._stage.configure(view="solution")
            self.refresh()
        elif event.type() == QEvent.Type.Hide and not event.spontaneous() and self.figures:
            if self._stage.display.arc_colour == self._measured().name:
                self._stage.draw_with(arc_colour="", arc_width="")
            self.figures = None
        return super().event(event)

    def _measured(self) -> Attribute:
        assert self.figures
        return self.figures.measures[self.measure.currentIndex()]

    def refresh(self) -> None:
        if not self.isVisible():
            return
        earlier, figures = self.figures, self._what_if.outages()
        self.figures = figures
        self.notice.refresh()
        self.notice.setVisible(not figures)
        for widget in (self._split, self.sentence):
            widget.setVisible(bool(figures))
        self.measure.setVisible(bool(figures and len(figures.measures) > 1))
        if not figures:
            return
        advice = (
            "It is outdated: solve again."
            if self._stage.session.outdated
            else "Choose a row to see the rerouted answer."
        )
        self.sentence.setText(f"{figures.sentence} {advice}")
        if figures is not earlier:
            self._list(figures)
        self._show_failed_arc(figures)
        self._draw_chart(figures)

    def _list(self, figures: OutageFigures) -> None:
        self.model.show(figures.columns, len(figures.arcs), anew=True)
        self.view.fit_columns(figures.columns)
        self.measure.clear()
        self.measure.addItems([measure.name for measure in figures.measures])
        self._colour_canvas()

    def _colour_canvas(self) -> None:
        self._stage.draw_with(arc_colour=self._measured().name, arc_width=self._measured().name)

    def _measure_chosen(self) -> None:
        names = [column.name for column in self.model.columns]
        self.view.sortByColumn(names.index(self._measured().name), Qt.SortOrder.DescendingOrder)
        self.view.scrollToTop()
        self._colour_canvas()
        self.refresh()

    def _show_failed_arc(self, figures: OutageFigures) -> None:
        if (arc := self._what_if.failed_arc) is None:
            self.view.clearSelection()
        else:
            cell = self.model.index(int(self.model.rows_of(figures.rank[[arc]])[0]), 0)
            flag = QItemSelectionModel.SelectionFlag
            self.view.selectionModel().setCurrentIndex(cell, flag.ClearAndSelect | flag.Rows)

    def _draw_chart(self, figures: OutageFigures) -> None:
        measure, network, plot = self._measured(), self._stage.document.network, self.plot
        order = figures.arcs[np.argsort(-measure.values[figures.arcs], kind="stable")]
        self.bars = arcs = order[measure.values[order] != 0][:_MOST_BARS]
        values, columns = measure.values[arcs], np.arange(len(arcs))
        top, bottom = top_of(values), -top_of(-values) if (values < 0).any() else 0.0
        plot.reset("", measure.name.split()[-1], lambda at: network.arc_name(arcs[at]), len(arcs))
        plot.frame((-0.6, max(len(arcs), 4) - 0.4), top, bottom=bottom)
        chosen = arcs == self._what_if.failed_arc
        for which, tone in ((~chosen, "answer"), (chosen, "bottleneck")):
            plot.bars(columns[which], np.clip(values[which], bottom, top), tone, 0.7)

        def arcs_under(at: QPointF) -> list[int]:
            return [int(arcs[round(at.x())])] if 0 <= round(at.x()) < len(arcs) else []

        plot.tip = lambda at: "".join(map(figures.text, arcs_under(at)))
        plot.clicked = lambda at, _adding: self._stage.show_outage(next(iter(arcs_under(at)), None))

    def _row_chosen(self) -> None:
        rows: list[QModelIndex] = self.view.selectionModel().selectedRows()
        if (
            rows
            and self.figures
            and (arc := int(self.figures.arcs[self.model.item(rows[0].row())])) != self._what_if.failed_arc
        ):
            self._stage.show_outage(arc)

    def _copy(self) -> None:
        """The whole table, as it is sorted."""
        columns, items = self.model.columns, self.model.items_at(np.arange(self.model.rowCount()))
        cells = zip(*(column.at(items).tolist() for column in columns), strict=True)
        QGuiApplication.clipboard().setText(table_text([[column.name for column in columns], *cells], "\t"))
