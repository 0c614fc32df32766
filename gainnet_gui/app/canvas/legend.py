"""The caption at the top of a canvas, and the legend along its bottom."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter

from gainnet_gui.app.canvas.glyphs import draw_glyph, gauge_colors
from gainnet_gui.app.canvas.labels import canvas_font
from gainnet_gui.app.canvas.scene import RECOLOURED, Glyph, Scene, Stroke
from gainnet_gui.app.canvas.shapes import pen, polygon
from gainnet_gui.app.theme import Theme

_ROW, _SWATCH, _EDGE = 18, 26, 8
NODE_TINT = 0.3
_GLYPHS = {Glyph.SUPPLY: "supply", Glyph.DEMAND: "demand", Glyph.BOTH: "both", Glyph.OUTLET: "outlet"}


class _Entry(NamedTuple):
    text: str
    tone: str
    look: str  # a stroke's pattern, "node " and a node style's shape, "badge", "glyph", "gauge", or a kind of scale
    glyph: Glyph = Glyph.PLAIN


def _rows(entries: list[_Entry], metrics: QFontMetricsF, room: float) -> tuple[list[tuple[_Entry, float, int]], float]:
    """Each entry with its x and its row, and the width of the widest row."""
    placed, x, row, width = [], 0.0, 0, 0.0
    for entry in entries:
        needed = _SWATCH + metrics.horizontalAdvance(entry.text) + 12
        if x and x + needed > room - _EDGE:
            x, row = 0.0, row + 1
        placed.append((entry, x, row))
        x += needed
        width = max(width, x)
    return placed, width


class Legend:
    def __init__(self, scene: Scene, strokes: list[Stroke], size: QSizeF, note: str) -> None:
        self._font, self._caption_font = canvas_font(11), canvas_font(12)
        metrics = QFontMetricsF(self._font)
        entries = [
            _Entry(
                stroke.legend,
                "rim" if scene.link_colours and stroke.tone in RECOLOURED else stroke.tone,
                stroke.pattern,
            )
            for stroke in strokes
        ]
        entries += [_Entry(style.legend, style.tone, f"node {style.shape}") for style in scene.node_styles]
        if terminals := scene.terminals:
            gauged = terminals.share is not None and not scene.shading
            glyphs = terminals.glyph if scene.only_nodes is None else terminals.glyph[scene.only_nodes]
            for glyph, name in _GLYPHS.items():
                if (glyphs == glyph).any():
                    entries.append(_Entry(name, "node", "gauge" if gauged else "glyph", glyph))
        both = scene.link_colours and scene.link_widths and scene.link_colours.name == scene.link_widths.name
        for scale, look in (
            (scene.shading, "scale"),
            (scene.link_colours, "line"),
            (None if both else scene.link_widths or scene.plain_widths, "width"),
        ):
            if scale:
                span = " to ".join(dict.fromkeys(filter(None, [scale.low, scale.high]))) or "none"
                entries.append(_Entry(f"{scale.name}: {span}", "rim", look))
        plain = "" if scene.plain_widths and scene.legend == scene.plain_widths.name else scene.legend
        entries += [_Entry(scene.badge_legend, "muted", "badge"), _Entry(plain, scene.tone, "solid")]
        entries = list({entry.text: entry for entry in entries if entry.text}.values())
        # On a small canvas, the drawing matters more than what needs least explaining.
        shapes = [entry for entry in entries if entry.glyph]
        for spare in ([], [plain], [plain, *(entry.text for entry in shapes)]):
            self._entries, width = _rows([entry for entry in entries if entry.text not in spare], metrics, size.width())
            if (rows := self._entries[-1][2] + 1 if self._entries else 1) <= max(size.height() // 130, 1):
                break
        height = rows * _ROW + 4
        self.area = QRectF(0, size.height() - height, width + _EDGE if width else 0, height)
        self._caption = "\n".join(filter(None, [scene.caption, note]))
        room = QRectF(_EDGE, 5, size.width() - 2 * _EDGE, size.height())
        self._caption_text = QFontMetricsF(self._caption_font).boundingRect(
            room, Qt.TextFlag.TextWordWrap, self._caption
        )
        self.caption_area = self._caption_text.adjusted(-_EDGE, -5, 6, 3) if self._caption else QRectF()

    def draw(self, painter: QPainter, theme: Theme) -> None:
        for area in (self.area, self.caption_area):
            painter.fillRect(area, theme.color("canvas"))
        painter.setPen(theme.color("text"))
        painter.setFont(self._caption_font)
        painter.drawText(self._caption_text.adjusted(0, 0, 2, 2), Qt.TextFlag.TextWordWrap, self._caption)
        painter.setFont(self._font)
        for entry, x, row in self._entries:
            middle = QPointF(_EDGE + x + 10, self.area.top() + (row + 0.5) * _ROW + 1)
            _draw_swatch(painter, theme, entry, middle)
            painter.setPen(theme.color("muted"))
            painter.drawText(middle + QPointF(_SWATCH - 10, 4), entry.text)


def _draw_swatch(painter: QPainter, theme: Theme, entry: _Entry, middle: QPointF) -> None:
    color = theme.color(entry.tone)
    if entry.look == "badge":
        painter.setPen(pen(theme.color("border"), 1))
        painter.setBrush(theme.color("panel"))
        painter.drawRoundedRect(QRectF(middle.x() - 9, middle.y() - 5, 18, 10), 3, 3)
    elif entry.look == "width":
        wedge = complex(middle.x(), middle.y()) + np.array([-10 - 0.5j, 10 - 4j, 10 + 4j, -10 + 0.5j])
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(color)
        painter.drawPolygon(polygon(wedge))
    elif entry.look in ("scale", "line"):
        half = 5 if entry.look == "scale" else 2
        for step in range(6):
            painter.fillRect(
                QRectF(middle.x() - 12 + 4 * step, middle.y() - half, 4.2, 2 * half), theme.shade(step / 5, entry.look)
            )
    elif entry.look in ("glyph", "gauge"):
        gauges = [(0.6, color) for color in gauge_colors(theme)[entry.glyph] if entry.look == "gauge"]
        draw_glyph(painter, entry.glyph, middle, 5.5, pen(theme.color("rim"), 1), theme.color("node"), gauges)
    elif entry.look.startswith("node"):
        shape = entry.look.split()[1]
        painter.setPen(
            pen(theme.color("rim"), 1) if shape == "fill" else pen(color, 2, "dotted" if shape == "dashed" else "")
        )
        painter.setBrush(theme.tint(entry.tone, NODE_TINT) if shape == "fill" else Qt.BrushStyle.NoBrush)
        painter.drawEllipse(middle, 5.5, 5.5)
    else:
        painter.setPen(
            pen(color, 3 if entry.look in ("solid", "barred") and entry.tone not in ("arc", "faint") else 2, entry.look)
        )
        painter.drawLine(middle - QPointF(10, 0), middle + QPointF(10, 0))
        painter.setPen(pen(color, 1.6))
        for shift in (-2, 2) if entry.look == "barred" else ():
            painter.drawLine(middle + QPointF(shift, -6), middle + QPointF(shift, 6))
