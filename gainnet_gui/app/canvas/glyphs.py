"""The outlines of nodes. A supply points up, a demand down, and an outlet is a double ring."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen

from gainnet_gui.app.canvas import shapes
from gainnet_gui.app.canvas.scene import Glyph
from gainnet_gui.app.theme import Theme

_CORNERS = {
    Glyph.SUPPLY: np.array([-1.25j, 1.2 + 0.8j, -1.2 + 0.8j]),
    Glyph.DEMAND: np.array([1.25j, 1.2 - 0.8j, -1.2 - 0.8j]),
    Glyph.BOTH: np.array([-1.2j, 1.2, 1.2j, -1.2]),
}
Gauge = tuple[float, QColor]
_GAUGE_TONES = {
    Glyph.SUPPLY: ["gain"],
    Glyph.DEMAND: ["answer"],
    Glyph.BOTH: ["gain", "answer"],
    Glyph.OUTLET: ["answer"],
}
_GAUGE_TINT = 0.42


def gauge_colors(theme: Theme) -> dict[int, list[QColor]]:
    return {glyph: [theme.tint(tone, _GAUGE_TINT) for tone in tones] for glyph, tones in _GAUGE_TONES.items()}


@lru_cache(64)
def _outline(glyph: int, radius: float) -> QPainterPath:
    path = QPainterPath()
    if glyph in _CORNERS:
        path.addPolygon(shapes.polygon(_CORNERS[Glyph(glyph)] * radius))
        path.closeSubpath()
    elif glyph == Glyph.ZONE:
        half = radius * 8 / 9
        path.addRoundedRect(QRectF(-half, -half, 2 * half, 2 * half), radius / 4, radius / 4)
    else:
        path.addEllipse(QPointF(), radius, radius)
    return path


def _level(glyph: int, share: float) -> float:
    """The height, as a share of the whole, below which lies this share of a triangle's area."""
    if glyph == Glyph.SUPPLY:
        return 1 - (1 - share) ** 0.5
    return share**0.5 if glyph == Glyph.DEMAND else share


def _fill(painter: QPainter, outline: QPainterPath, box: QRectF, level: float, color: QColor) -> None:
    """What lies of the outline in the lower part of a box."""
    if level > 0:
        below = QPainterPath()
        below.addRect(box.adjusted(-1, box.height() * (1 - min(level, 1)), 1, 0))
        painter.fillPath(outline.intersected(below), color)


def draw_glyph(
    painter: QPainter, glyph: int, centre: QPointF, radius: float, rim: QPen, fill: QColor, gauges: Sequence[Gauge]
) -> None:
    """A gauge fills a share of it from below. Of two, one is for a diamond's upper half and one for its lower."""
    outline = _outline(glyph, radius).translated(centre)
    box, is_full = outline.boundingRect(), len(gauges) == 1 and gauges[0][0] >= 1
    painter.fillPath(outline, gauges[0][1] if is_full else fill)
    if len(gauges) == 2:
        halves = box.adjusted(0, 0, 0, -box.height() / 2), box.adjusted(0, box.height() / 2, 0, 0)
        for half, shape, (share, color) in zip(halves, (Glyph.SUPPLY, Glyph.DEMAND), gauges, strict=True):
            _fill(painter, outline, half, _level(shape, min(max(share, 0), 1)), color)
    elif gauges and 0 < gauges[0][0] < 1:
        _fill(painter, outline, box, _level(glyph, gauges[0][0]), gauges[0][1])
    painter.setPen(rim)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawPath(outline)
    if glyph == Glyph.OUTLET:
        painter.drawEllipse(centre, radius * 0.72, radius * 0.72)
