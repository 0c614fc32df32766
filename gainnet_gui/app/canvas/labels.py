"""Placing text so that it keeps clear of nodes, of other text and, where it can, of other links."""

from enum import Enum, auto
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter

from gainnet_gui.app.canvas.shapes import HAIR, along, draw_dots, lengths, pen, point, unit
from gainnet_gui.network import Array

_ALONG = np.array([0.5, 0.41, 0.59, 0.32, 0.68, 0.24, 0.76])
_AROUND = np.exp(1j * np.pi * np.array([0.5, -0.5, 1, 0, 0.75, 0.25, -0.75, -0.25, 0.62, 0.38, -0.62, -0.38]))
_MOST_WIDTH, _LEADER = 230, 14
MOST_LABELS = 110
_FURTHER = np.outer([26, 50, 80, 120], _AROUND).ravel()  # where a label may go that must be shown


class Urgency(Enum):
    MAY = auto()  # only on a link that is long enough to be seen beside it
    SHOULD = auto()
    MUST = auto()  # further off if need be, at the end of a line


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


def _overlaps(spots: Array, half: complex, centres: Array, halves: Array | complex) -> Array:
    gap, reach = spots[:, None] - centres, np.add(halves, half)
    return (np.abs(gap.real) < reach.real) & (np.abs(gap.imag) < reach.imag)


class Labeller:
    """Takes labels in order of importance, and drops any that finds no free place."""

    def __init__(self, size: QSizeF, nodes: Array, radius: float, curves: Array, links: Array) -> None:
        self._size = size
        self._shortest = 26 if radius >= 9 else 70  # among small nodes, numbers on short links are clutter
        self._roomy, self._few = 0 < len(links) <= 60, len(links) <= 30
        self._centres, self._halves = nodes, np.full(len(nodes), radius * (0.92 + 0.92j))
        # Points along every link, for a label to avoid if it has the choice.
        steps = np.linspace(0, 1, 30 if len(links) < 120 else 10)
        curve_of = np.repeat(np.arange(len(links)), len(steps))
        self._ink, self._ink_link = along(curves, np.tile(steps, len(links)), curve_of), links[curve_of]
        self.placed: list[tuple[QRectF, str, Look, int | None]] = []
        self._leaders: list[tuple[complex, complex, QColor]] = []  # from a label to what it stands for

    def reserve(self, area: QRectF) -> None:
        self._take(complex(area.center().x(), area.center().y()), complex(area.width(), area.height()) / 2)

    def on_link(
        self, link: int, curve: Array, lines: str | list[str], look: Look, urgency: Urgency, width: float
    ) -> bool:
        length = lengths(curve[None])[0]
        if not lines or (length < self._shortest and urgency == Urgency.MAY):
            return False
        text, half = self._measured(lines, look)
        direction = unit(curve[-1:] - curve[:1])[0]
        hidden = 2 * min(half.real / max(abs(direction.real), HAIR), half.imag / max(abs(direction.imag), HAIR))
        spots = along(curve[None], _ALONG, np.zeros(len(_ALONG), int))
        across = 1j * direction * (-1 if direction.real > 0 else 1)
        reach = abs(direction.imag) * half.real + abs(direction.real) * half.imag + width / 2 + 1
        offsets = np.array([0, reach, -reach, reach + _LEADER, -reach - _LEADER])
        choices, order = (spots + across * offsets[:, None]).ravel(), np.arange(len(_ALONG)) * 0.3
        # On the line is clearest, if that leaves the arrowhead and most of the shaft showing.
        on_line = np.where(np.minimum(_ALONG, 1 - _ALONG) * length > hidden / 2 + 15, 0.0, np.inf) + 3 * (width > 3)
        costs = np.concatenate([on_line + order, order + 2, order + 2.1, order + 5.5, order + 5.6])
        # Beside its own link and another, a label could be either's. Further off, a line says whose it is.
        beside = slice(len(spots), 3 * len(spots))
        costs[beside] += 6 * self._covered(choices[beside], half + 9 + 9j, link).any(axis=1)
        # Off its own link and squarely on another, it would be read as the other's.
        astray = self._covered(choices[len(spots) :], half.real * 0.6 + 5j, link).any(axis=1)
        costs[len(spots) :][astray] += 8 if self._few else np.inf
        chosen = self._place(choices, costs, half, text, look, link, clear=urgency == Urgency.MAY and not self._roomy)
        if chosen is None:
            return urgency == Urgency.MUST and self._place_further(spots[0], 0, half, text, look, link)
        anchor = spots[chosen % len(spots)]
        gap = choices[chosen] - anchor
        if max(abs(gap.real) - half.real, abs(gap.imag) - half.imag) > width / 2 + _LEADER / 2:
            self._leaders.append((choices[chosen], anchor, look.text))
        return True

    def by_node(
        self,
        centre: complex,
        radius: float,
        lines: str | list[str],
        look: Look,
        above: bool = False,
        must: bool = False,
    ) -> bool:
        text, half = self._measured(lines, look)
        around = _AROUND.conj() if above else _AROUND
        reach, gap = around / np.maximum(np.abs(around.real), np.abs(around.imag)), radius * 0.93 + 2
        spots = centre + reach.real * (half.real + gap) + 1j * reach.imag * (half.imag + gap)
        if self._place(spots, np.arange(len(spots)) * 0.2, half, text, look, None) is not None:
            return True
        return must and self._place_further(centre, radius, half, text, look, None)

    def _place_further(
        self, centre: complex, radius: float, half: complex, text: str, look: Look, link: int | None
    ) -> bool:
        outward = unit(_FURTHER)
        spots = centre + _FURTHER + outward.real * half.real + 1j * outward.imag * half.imag
        in_view = 0 <= centre.real <= self._size.width() and 0 <= centre.imag <= self._size.height()
        if not in_view or (chosen := self._place(spots, np.abs(_FURTHER) / 8, half, text, look, link)) is None:
            return False
        self._leaders.append((spots[chosen], centre + outward[chosen] * radius, look.text))
        return True

    def _covered(self, spots: Array, half: complex, link: int | None) -> Array:
        """Per spot and nearby point of another link, whether a box there would hold it."""
        near = np.abs(self._ink - spots[0]) < np.abs(spots - spots[0]).max() + abs(half)
        return _overlaps(spots, half, self._ink[near & (self._ink_link != link)], 0)

    def link_at(self, x: float, y: float) -> int | None:
        return next((link for area, _, _, link in self.placed if link is not None and area.contains(x, y)), None)

    def draw(self, painter: QPainter) -> None:
        for start, end, color in self._leaders:
            painter.setPen(pen(color, 1))
            painter.drawLine(point(start), point(end))
            draw_dots(painter, np.array([end]), color, 4)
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

    def _place(
        self, spots: Array, costs: Array, half: complex, text: str, look: Look, link: int | None, clear: bool = False
    ) -> int | None:
        """Take the cheapest free spot and return its number. A `clear` label may cover no other link."""

        x, y = spots.real, spots.imag
        shown = (
            (x > half.real)
            & (x < self._size.width() - half.real)
            & (y > half.imag)
            & (y < self._size.height() - half.imag)
        )
        covered = self._covered(spots, half + 2 + 2j, link).sum(axis=1)
        costs = costs + np.minimum(covered, 4) * 1.5
        costs[_overlaps(spots, half, self._centres, self._halves).any(axis=1) | ~shown | (clear & (covered > 0))] = (
            np.inf
        )
        if costs.min() == np.inf:
            return None
        spot = spots[chosen := int(costs.argmin())]
        self._take(spot, half + 1 + 1j)
        area = QRectF(spot.real - half.real, spot.imag - half.imag, 2 * half.real, 2 * half.imag)
        self.placed.append((area, text, look, link))
        return chosen

    def _take(self, centre: complex, half: complex) -> None:
        self._centres, self._halves = np.append(self._centres, centre), np.append(self._halves, half)
