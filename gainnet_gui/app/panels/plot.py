"""A pyqtgraph plot in the window's theme, with one column an item, tooltips, and a legend beside it."""

import html
import re
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QFontMetricsF, QHelpEvent, QMouseEvent
from PySide6.QtWidgets import QLabel, QToolTip, QWidget

from gainnet_gui.app.theme import current_theme
from gainnet_gui.app.widgets import row, scrolling, tooltip
from gainnet_gui.network import Array
from gainnet_gui.network.numbers import short

_OVERHANG = 45  # pixels by which a name may jut past its axis, or the first column would have none
_MARGIN = 10  # pixels right of a plot
_MOST_FOLDED = 4  # with more columns to a name, naming a few more is not worth a second line


class _Axis(pg.AxisItem):
    """Numbers as the rest of the window writes them, or as many of the columns' names as fit."""

    names: Callable[[int], str] | None = None
    count = 0
    _folded = False  # an arc's name takes two lines

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[float, list[float]]]:
        if self.names is None:
            return list(super().tickValues(low, high, size))[:2]
        first, last = max(int(np.ceil(low)), 0), min(int(high), self.count - 1)
        sample, metrics = range(first, last + 1, max((last - first) // 20, 1)), QFontMetricsF(self.font())

        def width(column: int, folded: bool) -> float:
            return max(map(metrics.horizontalAdvance, self._name(column, folded).split("\n")))

        def stride(folded: bool) -> int:
            widest = max((width(column, folded) for column in sample), default=1)
            return max(int(np.ceil((high - low) * (widest + 5) / max(size, 1))), 1)

        self.fold(not self.labelText and stride(True) < stride(False) <= _MOST_FOLDED)
        every = stride(self._folded)
        named = list(range(first + -first % every, last + 1, every))
        if len(named) > 1 and width(named[-1], self._folded) / 2 > (high - named[-1]) / (high - low) * size + _MARGIN:
            named.pop()  # cut off, it would read as another name
        return [(every, [*map(float, named)])]

    def fold(self, folded: bool) -> None:
        if folded != self._folded:
            self._folded = folded
            self.setHeight(2 * QFontMetricsF(self.font()).lineSpacing() + 8 if folded else None)

    def _name(self, column: int, folded: bool) -> str:
        name = self.names(column) if self.names else ""
        lines = re.split("(?<=[→↔])", name, maxsplit=1) if folded else [name]
        return "\n".join(line if len(line) <= 22 else f"{line[:10]}…{line[-10:]}" for line in lines)

    def tickStrings(self, values: Sequence[float], _scale: float, spacing: float) -> list[str]:
        if self.names:
            return [self._name(int(value), self._folded) for value in values]
        digits = max(6, int(np.log10(max(map(abs, values), default=0) / spacing + 1)) + 2)
        return [
            short(round(value / spacing) * spacing, digits) for value in values
        ]  # a tick at 0 may be a little off it


class Plot(pg.PlotWidget):
    def __init__(self, name: str) -> None:
        self._axes = {"bottom": _Axis("bottom"), "left": _Axis("left")}
        super().__init__(axisItems=self._axes, enableMenu=False)
        self.setAccessibleName(name)
        self._axes["bottom"].setStyle(hideOverlappingLabels=_OVERHANG)
        self.plotItem.ctrlMenu.setParent(self, Qt.WindowType.Popup)  # pyqtgraph makes it anyway, with no owner
        self.setAntialiasing(True)
        self.hideButtons()
        self.setMouseEnabled(x=True, y=False)
        self.plotItem.layout.setContentsMargins(6, 6, _MARGIN, 3)
        self.tip: Callable[[QPointF], str] | None = None
        self.clicked: Callable[[QPointF, bool], None] | None = None  # where, and whether Shift or Ctrl is down
        self._pressed_at = QPointF()

    def reset(
        self, x_title: str = "", y_title: str = "", names: Callable[[int], str] | None = None, count: int = 0
    ) -> None:
        theme = current_theme()
        self.clear()
        self.setBackground(theme.color("canvas"))
        self.plotItem.setOpacity(bool(x_title or y_title))  # bare axes would only puzzle
        self.tip = self.clicked = None
        self._axes["bottom"].names, self._axes["bottom"].count = names, count
        if names is None or x_title:
            self._axes["bottom"].fold(False)
        for axis, title in zip(self._axes.values(), (x_title, y_title), strict=True):
            axis.setPen(theme.color("arc"))
            axis.setTextPen(theme.color("muted"))
            axis.enableAutoSIPrefix(False)
            axis.setLabel(html.escape(title), color=theme.tones["muted"])
            axis.picture = None

    def frame(self, x: tuple[float, float], top: float, keep_x: bool = False, bottom: float = 0.0) -> None:
        """Show `x` and `bottom` to `top`. The user may zoom and pan sideways within that."""
        self.setLimits(xMin=x[0], xMax=x[1])
        if not keep_x:
            self.setXRange(*x, padding=0)
        self.setYRange(bottom, top if bottom < top < np.inf else bottom + 1, padding=0.04)

    def bars(
        self, x: Array, top: Array, tone: str, width: float, bottom: Array | float = 0.0, hollow: bool = False
    ) -> None:
        color = current_theme().color(tone)
        style = (
            {"pen": pg.mkPen(color, width=1.3), "brush": pg.mkBrush(None)}
            if hollow
            else {"pen": pg.mkPen(None), "brush": color}
        )
        if len(x):
            self.addItem(pg.BarGraphItem(x=x, y0=np.broadcast_to(bottom, x.shape), y1=top, width=width, **style))

    def points(self, x: Array, y: Array, tone: str, symbol: str, size: float = 10, fill: str = "") -> None:
        theme = current_theme()
        pen = pg.mkPen(theme.color(tone), width=1.6)
        self.addItem(pg.ScatterPlotItem(x=x, y=y, symbol=symbol, size=size, pen=pen, brush=theme.color(fill or tone)))

    def staircase(self, x: Array, y: Array, tone: str, dashed: bool = False) -> None:
        """`y[k]` holds from `x[k]` to `x[k + 1]`."""
        self.addItem(
            pg.PlotCurveItem(
                np.repeat(x, 2)[1:-1], np.repeat(y, 2), pen=self._pen(tone, dashed, 2 if len(x) < 2000 else 1)
            )
        )

    def line(self, x: Array, y: Array, tone: str, dashed: bool = False) -> None:
        self.addItem(pg.PlotCurveItem(x, y, pen=self._pen(tone, dashed, 2.2), antialias=True))

    def rule(self, position: float, tone: str, upright: bool) -> Any:
        line = pg.InfiniteLine(position, 90 if upright else 0, self._pen(tone, True, 1.3))
        self.addItem(line, ignoreBounds=True)
        return line

    def shade(self, columns: Array, top: float) -> None:
        """Mark selected columns."""
        if len(columns):
            brush = current_theme().color("selection", 0.25)
            self.addItem(item := pg.BarGraphItem(x=columns, y0=0, y1=top, width=1, pen=pg.mkPen(None), brush=brush))
            item.setZValue(-1)

    def _pen(self, tone: str, dashed: bool, width: float) -> Any:
        return pg.mkPen(
            current_theme().color(tone), width=width, style=Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
        )

    def value_at(self, point: QPointF) -> QPointF:
        return self.plotItem.vb.mapSceneToView(self.mapToScene(point.toPoint()))

    def point_of(self, x: float, y: float) -> QPointF:
        return QPointF(self.mapFromScene(self.plotItem.vb.mapViewToScene(QPointF(x, y))))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = event.position()
        super().mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        if self.clicked and (event.position() - self._pressed_at).manhattanLength() < 4:
            self.clicked(self.value_at(event.position()), event.modifiers() != Qt.KeyboardModifier.NoModifier)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            QToolTip.showText(
                event.globalPos(), tooltip(self.tip(self.value_at(QPointF(event.pos()))) if self.tip else ""), self
            )
            return True
        return bool(super().viewportEvent(event))


class Figure(QWidget):
    """A plot with its legend."""

    def __init__(self, plot: Plot) -> None:
        super().__init__()
        self.plot = plot
        self.legend = QLabel(
            wordWrap=True, textFormat=Qt.TextFormat.RichText, margin=6, alignment=Qt.AlignmentFlag.AlignTop
        )
        side = scrolling(self.legend)
        side.setFixedWidth(235)
        layout = row(plot, 1, side)
        layout.setSpacing(0)
        self.setLayout(layout)

    def refresh(self) -> None:
        """Draw it anew."""

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Show, QEvent.Type.PaletteChange) and self.isVisible():
            self.refresh()
        return super().event(event)

    def explain(self, *entries: tuple[str, str, str], remark: str = "") -> None:
        """Each entry is a sign, its tone and its meaning."""
        tones = current_theme().tones
        lines = [f'<span style="color:{tones[tone]}">{sign}</span> {html.escape(text)}' for sign, tone, text in entries]
        if remark:
            lines.append(f'<span style="color:{tones["muted"]}">{html.escape(remark)}</span>')
        self.legend.setText("<br>".join(lines))
