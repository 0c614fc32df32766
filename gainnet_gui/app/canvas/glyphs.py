"""The outlines of nodes. A supply points up, a demand down, and an outlet is a double ring."""

from functools import lru_cache

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen

from gainnet_gui.app.canvas import shapes
from gainnet_gui.app.canvas.scene import Glyph

_CORNERS = {
    Glyph.SUPPLY: np.array([-1.25j, 1.2 + 0.8j, -1.2 + 0.8j]),
    Glyph.DEMAND: np.array([1.25j, 1.2 - 0.8j, -1.2 - 0.8j]),
    Glyph.BOTH: np.array([-1.2j, 1.2, 1.2j, -1.2]),
}
GAUGE_TONES = {Glyph.SUPPLY: "gain", Glyph.DEMAND: "answer", Glyph.BOTH: "gain", Glyph.OUTLET: "answer"}
GAUGE_TINT = 0.42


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


def draw_glyph(
    painter: QPainter, glyph: int, centre: QPointF, radius: float, rim: QPen, fill: QColor, gauge: tuple[float, QColor]
) -> None:
    """`gauge` fills a share of it from below."""
    outline, (share, color) = _outline(glyph, radius).translated(centre), gauge
    painter.fillPath(outline, color if share >= 1 else fill)
    if 0 < share < 1:
        box, below = outline.boundingRect(), QPainterPath()
        below.addRect(box.adjusted(-1, box.height() * (1 - _level(glyph, share)), 1, 1))
        painter.fillPath(outline.intersected(below), color)
    painter.setPen(rim)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawPath(outline)
    if glyph == Glyph.OUTLET:
        painter.drawEllipse(centre, radius * 0.72, radius * 0.72)
