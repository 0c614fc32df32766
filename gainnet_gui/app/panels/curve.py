"""The answer against one arc's capacity. Dragging along the curve changes that capacity, and solves again, live."""

import numpy as np
from PySide6.QtCore import QEvent, QObject, QPointF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent

from gainnet_gui.analyses.curve import Curve
from gainnet_gui.app.panels.plot import Plot
from gainnet_gui.app.session import Session
from gainnet_gui.network import Array, edits
from gainnet_gui.network.numbers import alike, short

_REACH, _SNAP = 12, 5  # pixels: from the curve to take hold of it, and from a corner to land on it
_FURTHEST = 20  # times the present capacity; a corner beyond would squeeze the rest into the margin


class CurvePlot(Plot):
    dragged = Signal()  # a drag has ended

    def __init__(self, session: Session) -> None:
        self.curve: Curve | None = None
        self.dragging = False
        super().__init__("Capacity curve")
        self._session, self._document = session, session.document
        self._of_shortfall, self._right = False, 1.0
        self.setMouseEnabled(x=False, y=False)
        self.viewport().installEventFilter(self)
        self.installEventFilter(self)

    def _height(self, capacity: float) -> float:
        assert self.curve
        point = self.curve.at(capacity)
        return point.shortfall or 0.0 if self._of_shortfall else point.value

    def _corners(self) -> Array:
        assert self.curve
        return np.array([point.capacity for point in self.curve.points])

    def _present(self) -> float:
        """An unlimited capacity stands at the right edge."""
        assert self.curve
        return min(float(self._document.network.capacity[self.curve.arc]), self._right)

    def handle(self) -> QPointF:
        return self.point_of(self._present(), self._height(self._present()))

    def draw(self, curve: Curve, value_name: str, of_shortfall: bool) -> None:
        self.curve, self._of_shortfall, network = curve, of_shortfall, self._document.network
        corners, now = self._corners(), float(network.capacity[curve.arc])
        if not self.dragging:
            last = min(corners[-1], _FURTHEST * now) if now else corners[-1]
            self._right = 1.3 * max(last, now if now < np.inf else 0.0) or 1.0
        corners = corners[corners <= self._right]
        x = np.append(corners, self._right)
        y, lacking = np.array([*map(self._height, x)]), np.array([bool(curve.at(at).shortfall) for at in x])
        unlimited = " (unlimited)" if now == np.inf else ""
        dashed = "; dashed: short" if lacking.any() and not of_shortfall else ""
        self.reset(f"capacity{unlimited}: drag ○{dashed}", "shortfall" if of_shortfall else value_name)
        margin = 0.08 * (np.ptp(y) or abs(y[0]) or 1.0)
        self.frame((-0.02 * self._right, 1.02 * self._right), y.max() + margin, bottom=y.min() - margin)
        # The shortfall only falls as the capacity grows, so the short stretch comes first.
        turn = min(int(lacking.sum()), len(x) - 1)
        self.line(x[: turn + 1], y[: turn + 1], "error", dashed=not of_shortfall)
        self.line(x[turn:], y[turn:], "answer")
        self.points(corners, y[:-1], "answer", "s", 6)
        self.rule(self._present(), "bottleneck", upright=True)
        self.points(np.array([self._present()]), np.array([self._height(self._present())]), "text", "o", 12, "canvas")
        self.tip = lambda at: self._tip(value_name, self._capacity_at(self.point_of(at.x(), at.y())))

    def _tip(self, value_name: str, capacity: float) -> str:
        assert self.curve
        _, value, shortfall = self.curve.at(capacity)
        lack = f", {short(shortfall)} short" if shortfall else ""
        return f"At a capacity of {short(capacity, 7)}: {value_name} {alike(value)[0]}{lack}. Drag to change it."

    def _capacity_at(self, point: QPointF) -> float:
        """A corner that is near, or else a round number."""
        capacity, corners = min(max(self.value_at(point).x(), 0.0), self._right), self._corners()
        nearest = float(corners[np.abs(corners - capacity).argmin()])
        if abs(self.point_of(min(nearest, 2 * self._right), self._height(capacity)).x() - point.x()) <= _SNAP:
            return nearest
        step = 10 ** np.floor(np.log10(self._right / 60))
        return float(f"{round(capacity / step) * step:.12g}")

    def _is_on_curve(self, point: QPointF) -> bool:
        capacity = min(max(self.value_at(point).x(), 0.0), self._right)
        near = (self.point_of(capacity, self._height(capacity)), self.handle())
        return min((spot - point).manhattanLength() for spot in near) <= _REACH

    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        kind = event.type()
        if isinstance(event, QKeyEvent) and self.dragging:
            event.accept()
            if kind == QEvent.Type.KeyPress and event.key() == Qt.Key.Key_Escape:
                self._document.cancel_preview()
                self._end_drag()
            return True
        if not isinstance(event, QMouseEvent) or not (curve := self.curve):
            return False
        document = self._document
        if not self.dragging:
            held = self._is_on_curve(event.position())
            self.viewport().setCursor(Qt.CursorShape.SizeHorCursor if held else Qt.CursorShape.ArrowCursor)
            if not held or kind != QEvent.Type.MouseButtonPress or event.button() != Qt.MouseButton.LeftButton:
                return False
            self.dragging = True
            document.selection.set(arcs=[curve.arc])
            self.setFocus()
        elif kind == QEvent.Type.MouseMove:
            document.preview(
                edits.assign(document.committed, [curve.arc], capacity=self._capacity_at(event.position()))
            )
            self._session.follow_edit()
        elif kind == QEvent.Type.MouseButtonRelease:
            document.edit(f"Change capacity of {document.network.arc_name(curve.arc)}", document.network, live=True)
            self._end_drag()
        return True

    def _end_drag(self) -> None:
        self.dragging = False
        self._session.follow_edit()
        self.dragged.emit()
