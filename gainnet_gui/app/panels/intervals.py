"""The chart of tolerance intervals. Dragging an arc's capacity or gain along its interval solves again, live."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QEvent, QObject, QPointF, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QCheckBox, QWidget

from gainnet_gui.app.panels.plot import Figure, Plot
from gainnet_gui.app.stage import Stage
from gainnet_gui.app.views.tolerance import NEARNESS, Intervals, Ranges
from gainnet_gui.app.widgets import combo, row
from gainnet_gui.network import Array, edits

ORDERS = ("nearest to an end first", "thick ones first", "by size", "by arc number")
_ALL_UP_TO, _MOST = 60, 3000  # arcs


@dataclass
class _Drag:
    field: str
    column: int
    ends: tuple[float, float]  # of its interval when the drag began
    most: float


class IntervalChart(Figure):
    def __init__(self, stage: Stage) -> None:
        super().__init__(Plot("Tolerance intervals"))
        self._stage, self._session, self._document = stage, stage.session, stage.document
        self.order, self.factors = combo("Order of the arcs", ORDERS), QCheckBox("As factors")
        self.field = combo("Intervals of", ["capacities", "gains"])
        self.tools = QWidget()
        self.tools.setLayout(row(self.field, self.factors, self.order, margin=2))
        self.arcs = np.empty(0, int)  # by column
        self._unit, self._top = np.empty(0), 1.0  # what 1 on the chart is for each column; where unlimited is drawn
        self._bottom = 0.0
        self._shown_field = "capacity"
        self._drag: _Drag | None = None
        self.field.hide()
        self.field.activated.connect(lambda index: stage.draw_with(gains=bool(index)))
        self.order.activated.connect(self.refresh)
        self.factors.toggled.connect(lambda on: stage.draw_with(factors=on))
        self.plot.viewport().installEventFilter(self)
        self.plot.installEventFilter(self)
        for signal in (stage.view_changed, self._session.result_changed, self._document.selection.changed):
            signal.connect(self.refresh)

    def _intervals(self) -> Intervals | None:
        presenter = self._stage.what_if.tolerances()
        return presenter.intervals() if presenter else None

    def _shown(self, intervals: Intervals) -> Ranges:
        return intervals.ranges[-1 if self._stage.display.gains else 0]

    def refresh(self) -> None:
        if not self.isVisible():
            return
        intervals, plot = self._intervals(), self.plot
        self.field.setVisible(intervals is not None and len(intervals.ranges) > 1)
        if not intervals:
            if not self._drag:
                self.arcs = self.arcs[:0]
                plot.reset()
                self.explain(remark=self._stage.what_if.tolerance_study.remark or "Solve, to see each arc's interval.")
            return
        before, display = self.arcs, self._stage.display
        ranges = self._shown(intervals)
        self.field.setCurrentIndex(display.gains)
        if not self._drag:
            self._arrange(ranges, intervals.thick)
        arcs, top, network = self.arcs, self._top, self._document.network
        plot.reset(
            "",
            f"× {ranges.field}" if display.factors else ranges.field,
            lambda at: network.arc_name(arcs[at]),
            len(arcs),
        )
        plot.frame(
            (-0.6, len(arcs) - 0.4), top + (top - self._bottom) * 0.06, np.array_equal(before, arcs), self._bottom
        )
        columns, level = np.arange(len(arcs)), ranges.nearness()[arcs]
        low, high = ranges.low[arcs] / self._unit, ranges.high[arcs] / self._unit
        thick = np.isin(arcs, intervals.thick)
        for number, (_, tone, _, _) in enumerate(NEARNESS):
            for chosen, width in (((level == number) & thick, 0.22), ((level == number) & ~thick, 0.07)):
                plot.bars(
                    columns[chosen],
                    np.minimum(high[chosen], top),
                    tone,
                    width * min(len(arcs) / 12, 2),
                    np.minimum(low[chosen], top),
                )
            plot.points(
                columns[(level == number) & (high == np.inf)],
                np.full(((level == number) & (high == np.inf)).sum(), top),
                tone,
                "t1",
                13 if len(arcs) < 40 else 8,
            )
        heights, beyond = self._heights(), getattr(network, ranges.field)[arcs] / self._unit > top
        for chosen, fill in ((~beyond, "canvas"), (beyond, "text")):
            plot.points(columns[chosen], heights[chosen], "text", "o", 10 if len(arcs) < 100 else 6, fill=fill)
        plot.shade(np.flatnonzero(np.isin(arcs, self._document.selection.arcs)), top * 1.1)
        plot.tip, plot.clicked = lambda at: self._tip(ranges, at), self._select
        left_out = network.arc_count - len(arcs)
        self.explain(
            ("○", "text", f"{ranges.field}: drag it"),
            *([("●", "text", "above the scale: point at it")] if beyond.any() else []),
            ("▲", "text", f"no upper end; thick: {intervals.thick_means}")
            if ranges.top == np.inf
            else ("▮", "text", f"thick: {intervals.thick_means}"),
            *(("■", tone, text) for _, tone, _, text in NEARNESS),
            remark=f"{left_out:,} other arcs are left out; select one to add it." if left_out else "",
        )

    def _arrange(self, ranges: Ranges, path: Array) -> None:
        margin, now, self._shown_field = ranges.margins(), ranges.now, ranges.field
        arcs = np.arange(len(margin))
        if len(arcs) > _ALL_UP_TO:
            near = np.flatnonzero(margin < np.inf)
            near = near[np.argsort(margin[near], kind="stable")[:_MOST]]
            arcs = np.unique(np.concatenate([near, path, self._document.selection.arcs[:_ALL_UP_TO]]))
        if self._stage.display.factors:  # a capacity of 0 or unlimited has no factors
            arcs = arcs[(now[arcs] > 0) & (now[arcs] < np.inf)]
        place = np.full(len(margin), len(path))
        place[path] = np.arange(len(path))
        self.arcs = arcs = arcs[
            np.argsort((margin, place, now, np.zeros(len(margin)))[self.order.currentIndex()][arcs], kind="stable")
        ]
        self._unit = now[arcs] if self._stage.display.factors else np.ones(len(arcs))
        finite = np.concatenate([values[arcs] / self._unit for values in (now, ranges.high)])
        finite = finite[finite < np.inf]
        # A few huge capacities, such as those of a road network's zone connectors, must not flatten the rest.
        self._top = 1.2 * float(min(finite.max(), 3 * np.median(finite)) or finite.max() or 1) if len(finite) else 1.0
        main = (now[arcs] / self._unit)[np.isin(arcs, path)]
        self._top = max(self._top, 1.2 * float(main[main < 3 * self._top].max(initial=0)))
        self._bottom = 0.0
        if ranges.top < np.inf and len(arcs):  # gains and their ends are often all near 1
            self._top = min(self._top, float(finite.max()))
            ends = np.concatenate([values[arcs] / self._unit for values in (now, ranges.low)])
            least = float(ends[ends > 0].min())
            self._bottom = max(least - 0.3 * (self._top - least or least), 0.0)

    def _heights(self) -> Array:
        values = getattr(self._document.network, self._shown_field)
        return np.clip(values[self.arcs] / self._unit, self._bottom, self._top)

    def _column(self, at: QPointF) -> int | None:
        return round(at.x()) if 0 <= round(at.x()) < len(self.arcs) else None

    def _tip(self, ranges: Ranges, at: QPointF) -> str:
        if (column := self._column(at)) is None:
            return ""
        arc = self.arcs[column]
        return f"{self._document.network.arc_name(arc)}: {ranges.field} {ranges.label(arc)}"

    def _select(self, at: QPointF, adding: bool) -> None:
        column, selection = self._column(at), self._document.selection
        (selection.toggle if adding else selection.set)(arcs=[] if column is None else [self.arcs[column]])

    def handle_of(self, column: int) -> QPointF:
        return self.plot.point_of(column, self._heights()[column])

    def _handle_under(self, point: QPointF) -> int | None:
        column = self._column(self.plot.value_at(point))
        return column if column is not None and (self.handle_of(column) - point).manhattanLength() <= 12 else None

    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        kind = event.type()
        if isinstance(event, QKeyEvent) and self._drag:
            event.accept()
            if kind == QEvent.Type.KeyPress and event.key() == Qt.Key.Key_Escape:
                self._document.cancel_preview()
                self._end_drag()
            return True
        if not isinstance(event, QMouseEvent):
            return False
        if not self._drag:
            column = self._handle_under(event.position())
            self.plot.viewport().setCursor(
                Qt.CursorShape.ArrowCursor if column is None else Qt.CursorShape.SizeVerCursor
            )
            if column is None or kind != QEvent.Type.MouseButtonPress or not (intervals := self._intervals()):
                return False
            arc, ranges = self.arcs[column], self._shown(intervals)
            self._drag = _Drag(ranges.field, column, (ranges.low[arc], ranges.high[arc]), ranges.top)
            self._document.selection.set(arcs=[arc])
            self._stage.configure(view="tolerance")
            self.plot.setFocus()
        elif kind == QEvent.Type.MouseMove:
            self._drag_to(self._drag, event.position())
        elif kind == QEvent.Type.MouseButtonRelease:
            name = self._document.network.arc_name(self.arcs[self._drag.column])
            self._document.edit(f"Change {self._drag.field} of {name}", self._document.network, live=True)
            self._end_drag()
        return True

    def _drag_to(self, drag: _Drag, point: QPointF) -> None:
        unit = self._unit[drag.column]
        step = 10 ** np.floor(np.log10((self._top - self._bottom) * unit / 60))
        value = float(f"{round(max(self.plot.value_at(point).y(), 0) * unit / step) * step:.12g}")
        for end in drag.ends:
            if end < np.inf and abs(self.plot.point_of(drag.column, end / unit).y() - point.y()) <= 2:
                value = end
        if drag.field == "gain":  # which must stay above 0
            value = min(value or step, drag.most)
        self._document.preview(edits.assign(self._document.committed, [self.arcs[drag.column]], **{drag.field: value}))
        self._session.ask(path=None)
        self._session.follow_edit()
        self.refresh()

    def _end_drag(self) -> None:
        self._drag = None
        self._session.follow_edit()
        self.refresh()
