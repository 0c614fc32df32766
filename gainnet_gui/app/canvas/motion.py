"""What moves over a still drawing: flow along arcs, a bead from source to sink, and arcs that turn round."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from gainnet_gui.app.canvas import shapes
from gainnet_gui.app.canvas.drawing import Drawing
from gainnet_gui.app.canvas.scene import RECOLOURED, Stroke
from gainnet_gui.network import Array

_SPEED, _GAP = 32.0, 24.0  # of the dots, in pixels a second and pixels
_MOST_DOTS = 2500
_TURN_SECONDS = 2.4


def paint_motion(painter: QPainter, drawing: Drawing, seconds: float) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for stroke, positions in drawing.moving():
        positions = positions[:: len(positions) // _MOST_DOTS + 1]
        if not len(positions):
            continue
        curves = drawing.links.curves(stroke, positions)
        if stroke.motion == "turn":
            _paint_turning(painter, drawing, stroke, curves[:100], seconds)
            continue
        widths = drawing.links.widths(stroke, positions)
        recoloured = drawing.scene.link_colours and stroke.tone in RECOLOURED
        _paint_dots(painter, drawing, "rim" if recoloured else stroke.tone, curves, np.minimum(*widths), seconds)
        if stroke.motion == "journey":
            _paint_bead(painter, drawing, stroke, curves, widths, seconds)


def _paint_dots(painter: QPainter, drawing: Drawing, tone: str, curves: Array, width: Array, seconds: float) -> None:
    length = shapes.lengths(curves)
    gap = max(_GAP, length.sum() / _MOST_DOTS)
    counts = (length // gap).astype(int) + 1
    row = np.repeat(np.arange(len(curves)), counts)
    # Each arc's dots start where those of the arc before it leave off.
    distance = (np.arange(len(row)) - (counts.cumsum() - counts)[row]) * gap + (
        seconds * _SPEED - length.cumsum() + length
    )[row] % gap
    on_shaft = distance < length[row] - (12 * drawing.geometry.scale if drawing.geometry.fine else 0)
    row, points = row[on_shaft], shapes.along(curves, (distance / length[row])[on_shaft], row[on_shaft])
    # Dots are holes in a wide arc. They would cut a thin one apart, so there they are beads on it.
    diameter = np.where(width < 3, 0, np.minimum(width * 0.55, 4.5).round())[row]
    for size in np.unique(diameter):
        color = drawing.theme.color("canvas", 0.9) if size else drawing.theme.color(tone)
        shapes.draw_dots(painter, points[diameter == size], color, size or 2 + 2.5 * drawing.geometry.scale)


def _paint_bead(
    painter: QPainter, drawing: Drawing, stroke: Stroke, curves: Array, widths: tuple[Array, Array], seconds: float
) -> None:
    length = shapes.lengths(curves)
    ends = length.cumsum()
    duration = float(np.clip(ends[-1] / 170, 1.2, 6))
    travelled = seconds % (duration + 0.6) / duration * ends[-1]
    if travelled < ends[-1]:
        row = np.searchsorted(ends, [travelled], side="right")
        fraction = 1 - (ends[row] - travelled) / length[row]
        radius = float((widths[0][row] + (widths[1] - widths[0])[row] * fraction)[0]) / 2 + 3.5
        painter.setPen(shapes.pen(drawing.theme.color(stroke.tone), 2))
        painter.setBrush(drawing.theme.color("canvas"))
        painter.drawEllipse(shapes.point(shapes.along(curves, fraction, row)[0]), radius, radius)


def _paint_turning(painter: QPainter, drawing: Drawing, stroke: Stroke, curves: Array, seconds: float) -> None:
    """A pointer on each arc swings from its old direction to its new one, and rests there."""
    swing = float(np.clip((seconds % _TURN_SECONDS - 0.4) / 0.8, 0, 1))
    at = np.full(len(curves), 0.25)
    centres = shapes.along(curves, at)
    heading = shapes.unit(shapes.along(curves, at + 0.02) - centres) * np.exp(
        0.5j * np.pi * (1 + np.cos(np.pi * swing))
    )
    color, size = drawing.theme.color(stroke.tone), 10 * max(drawing.geometry.scale, 0.7)
    for centre, direction in zip(centres, heading, strict=True):
        painter.setPen(shapes.pen(color, 1.5))
        painter.setBrush(drawing.theme.color("canvas"))
        painter.drawEllipse(shapes.point(centre), size, size)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(color)
        painter.drawPolygon(
            shapes.polygon(centre + size * direction * np.array([0.8, -0.55 + 0.5j, -0.2, -0.55 - 0.5j]))
        )
