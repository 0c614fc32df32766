"""Arrays of points, handed to Qt without a Python loop."""

import numpy as np
import shiboken6
from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from gainnet_gui.network import Array

HAIR = 1e-6  # pixels: lengths are held above this, so that dividing by one is safe
_PATTERNS = {"dashed": [4.0, 2.5], "dotted": [1.0, 2.0]}


def point(z: complex) -> QPointF:
    return QPointF(z.real, z.imag)


def polygon(points: Array) -> QPolygonF:
    shape = QPolygonF()
    shape.resize(points.size)
    if points.size:
        memory = shiboken6.VoidPtr(shape.data(), 16 * points.size, True)  # type: ignore[call-arg, arg-type]
        np.frombuffer(memory, np.complex128)[:] = points.ravel()  # type: ignore[call-overload]
    return shape


def pen(color: QColor, width: float, pattern: str = "solid", round_cap: bool = False) -> QPen:
    made = QPen(color, width)
    made.setCapStyle(Qt.PenCapStyle.RoundCap if round_cap else Qt.PenCapStyle.FlatCap)
    if pattern in _PATTERNS:
        made.setDashPattern(_PATTERNS[pattern])
    return made


def draw_segments(painter: QPainter, start: Array, end: Array) -> None:
    lines = np.column_stack([start.ravel(), end.ravel()]).astype(np.complex128, copy=False)  # laid out as QLineFs are
    if start.size:
        painter.drawLines(shiboken6.wrapInstance(lines.ctypes.data, QLineF), start.size)  # type: ignore[call-overload]


def draw_dots(painter: QPainter, points: Array, color: QColor, diameter: float) -> None:
    painter.setPen(pen(color, diameter, round_cap=diameter > 2.5))
    painter.drawPoints(polygon(points))


def along(curves: Array, fractions: Array, chosen: Array | None = None) -> Array:
    """The point at a fraction of the way along each of the chosen curves, by default all."""
    chosen = np.arange(len(curves)) if chosen is None else chosen
    place = np.clip(fractions, 0, 1) * (curves.shape[1] - 1)
    before = np.minimum(place.astype(int), curves.shape[1] - 2)
    return curves[chosen, before] + (curves[chosen, before + 1] - curves[chosen, before]) * (place - before)


def unit(vectors: Array) -> Array:
    return vectors / np.maximum(np.abs(vectors), HAIR)


def lengths(curves: Array) -> Array:
    return np.maximum(np.abs(np.diff(curves, axis=1)).sum(axis=1), HAIR)


def draw_arrows(
    painter: QPainter,
    curves: Array,
    color: QColor,
    widths: tuple[Array, Array],
    headless: Array,
    scale: float,
    pattern: str = "solid",
) -> None:
    """Each curve as an arrow whose shaft runs from one width to another and whose tip touches its end.

    A `headless` one is a plain line, which stands for a two-way arc.
    """
    count, samples = curves.shape
    length = lengths(curves)
    head = np.where(headless, HAIR, np.minimum(8 * scale + 1.3 * widths[1], length * 0.4))
    steps = np.linspace(0, 1, samples)
    fractions = (1 - head / length)[:, None] * steps
    shaft = along(curves, fractions.ravel(), np.repeat(np.arange(count), samples)).reshape(count, samples)

    base, tip = shaft[:, -1], curves[:, -1]
    wing = 1j * unit(tip - base) * (3.2 * scale + 0.8 * widths[1]) * ~headless
    front = np.column_stack([base + wing, tip, base - wing])
    side = (
        1j
        * unit(np.asarray(np.gradient(shaft, axis=1)))
        * (widths[0][:, None] + (widths[1] - widths[0])[:, None] * steps)
        / 2
    )
    outlines = np.hstack([shaft + side, front, (shaft - side)[:, ::-1]])
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(color)
    for row in range(count):
        if pattern in _PATTERNS:
            painter.setPen(pen(color, widths[0][row], pattern))
            painter.drawPolyline(polygon(shaft[row]))
            painter.setPen(Qt.PenStyle.NoPen)
        painter.drawPolygon(polygon(front[row] if pattern in _PATTERNS else outlines[row]), Qt.FillRule.WindingFill)


def draw_bars(painter: QPainter, curves: Array, color: QColor, widths: Array, scale: float) -> None:
    """Two short bars across each curve: the mark of a limit that does not rest on colour."""
    at = np.full(len(curves), 0.17)
    middle = along(curves, at)
    direction = unit(along(curves, at + 0.02) - middle)
    across = 1j * direction * (widths / 2 + 5.5 * scale)
    painter.setPen(pen(color, 2.2 * scale))
    for shift in (-2.4 * scale, 2.4 * scale):
        centres = middle + shift * direction
        for start, end in zip(centres - across, centres + across, strict=True):
            painter.drawLine(point(start), point(end))
