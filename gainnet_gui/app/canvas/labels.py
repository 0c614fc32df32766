"""Placing text so that it keeps clear of nodes, of other text and, where it can, of other links."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter

from gainnet_gui.app.canvas.shapes import HAIR, along, lengths, pen, unit
from gainnet_gui.network import Array

_ALONG = np.array([0.5, 0.41, 0.59, 0.32, 0.68, 0.24, 0.76])
_AROUND = np.exp(1j * np.pi * np.array([0.5, -0.5, 1, 0, 0.75, 0.25, -0.75, -0.25, 0.62, 0.38, -0.62, -0.38]))
_MOST_WIDTH = 210
MOST_LABELS = 110


class Look(NamedTuple):
    font: QFont
    text: QColor
    fill: QColor
    border: QColor | None = None


def canvas_font(pixels: float, bold: bool = False) -> QFont:
    font = QFont()
    font.setPixelSize(round(pixels))
    font.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    return font


def one_line(text: str, font: QFont, width: float) -> str:
    printable = "".join(letter if letter >= " " else " " for letter in text[:300])  # SVG cannot hold the others
    return QFontMetricsF(font).elidedText(" ".join(printable.split()), Qt.TextElideMode.ElideRight, width)


class Labeller:
    """Takes labels in order of importance, and drops any that finds no free place."""

    def __init__(self, size: QSizeF, nodes: Array, radius: float, curves: Array, links: Array) -> None:
        self._size = size
        self._shortest = 26 if radius >= 9 else 130  # among small nodes, numbers on short links are clutter
        self._centres, self._halves = nodes, np.full(len(nodes), radius * (0.92 + 0.92j))
        # Points along every link, for a label to avoid if it has the choice.
        steps = np.linspace(0, 1, 30 if len(links) < 120 else 10)
        curve_of = np.repeat(np.arange(len(links)), len(steps))
        self._ink, self._ink_link = along(curves, np.tile(steps, len(links)), curve_of), links[curve_of]
        self.placed: list[tuple[QRectF, str, Look, int | None]] = []

    def reserve(self, area: QRectF) -> None:
        self._take(complex(area.center().x(), area.center().y()), complex(area.width(), area.height()) / 2)

    def on_link(self, link: int, curve: Array, text: str, look: Look, important: bool, width: float) -> None:
        text, half = self._measured(text, look)
        direction = unit(curve[-1:] - curve[:1])[0]
        hidden = 2 * min(half.real / max(abs(direction.real), HAIR), half.imag / max(abs(direction.imag), HAIR))
        length = lengths(curve[None])[0]
        if length < self._shortest and not important:
            return
        spots = along(curve[None], _ALONG, np.zeros(len(_ALONG), int))
        aside = 1j * direction * (abs(direction.imag) * half.real + abs(direction.real) * half.imag + width / 2 + 1)
        aside *= -1 if aside.imag > 0 else 1
        # On the line is clearest, if that leaves the arrowhead and most of the shaft showing.
        on_line = np.where(np.minimum(_ALONG, 1 - _ALONG) * length > hidden / 2 + 15, 0.0, np.inf) + 3 * (width > 3)
        order = np.arange(len(_ALONG)) * 0.3
        costs = np.concatenate([on_line + order, order + 2, order + 2.1])
        self._place(np.concatenate([spots, spots + aside, spots - aside]), costs, half, text, look, link)

    def by_node(self, centre: complex, radius: float, lines: str | list[str], look: Look, above: bool = False) -> None:
        text, half = self._measured(lines, look)
        around = _AROUND.conj() if above else _AROUND
        reach = around / np.maximum(np.abs(around.real), np.abs(around.imag))
        spots = (
            centre + reach.real * (half.real + radius * 0.93 + 2) + 1j * reach.imag * (half.imag + radius * 0.93 + 2)
        )
        self._place(spots, np.arange(len(spots)) * 0.2, half, text, look, None)

    def link_at(self, x: float, y: float) -> int | None:
        return next((link for area, _, _, link in self.placed if link is not None and area.contains(x, y)), None)

    def draw(self, painter: QPainter) -> None:
        for area, text, look, _ in self.placed:
            painter.setPen(pen(look.border, 1) if look.border else Qt.PenStyle.NoPen)
            painter.setBrush(look.fill)
            painter.drawRoundedRect(area, 4, 4)
            painter.setPen(look.text)
            painter.setFont(look.font)
            painter.drawText(area, Qt.AlignmentFlag.AlignCenter, text)

    def _measured(self, lines: str | list[str], look: Look) -> tuple[str, complex]:
        lines = [one_line(line, look.font, _MOST_WIDTH) for line in ([lines] if isinstance(lines, str) else lines)]
        metrics = QFontMetricsF(look.font)
        height = look.font.pixelSize() + 5 + (len(lines) - 1) * metrics.lineSpacing()
        return "\n".join(lines), complex(max(map(metrics.horizontalAdvance, lines)) + 7, height) / 2

    def _place(self, spots: Array, costs: Array, half: complex, text: str, look: Look, link: int | None) -> None:
        def overlaps(centres: Array, halves: Array | complex) -> Array:
            gap, reach = spots[:, None] - centres, np.add(halves, half)
            return (np.abs(gap.real) < reach.real) & (np.abs(gap.imag) < reach.imag)

        x, y = spots.real, spots.imag
        shown = (
            (x > half.real)
            & (x < self._size.width() - half.real)
            & (y > half.imag)
            & (y < self._size.height() - half.imag)
        )
        near = (np.abs(self._ink - spots[0]) < np.abs(spots - spots[0]).max() + abs(half) + 2) & (
            self._ink_link != link
        )
        costs = costs + np.minimum(overlaps(self._ink[near], 2 + 2j).sum(axis=1), 4) * 1.5
        costs[overlaps(self._centres, self._halves).any(axis=1) | ~shown] = np.inf
        if costs.min() < np.inf:
            spot = spots[costs.argmin()]
            self._take(spot, half + 1 + 1j)
            area = QRectF(spot.real - half.real, spot.imag - half.imag, 2 * half.real, 2 * half.imag)
            self.placed.append((area, text, look, link))

    def _take(self, centre: complex, half: complex) -> None:
        self._centres, self._halves = np.append(self._centres, centre), np.append(self._halves, half)
