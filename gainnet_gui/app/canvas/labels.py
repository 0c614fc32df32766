"""Placing text so that it keeps clear of nodes, of other text and, where it can, of other links."""

from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter

from gainnet_gui.app.canvas.room import Ink, Room
from gainnet_gui.app.canvas.shapes import HAIR, along, draw_dots, lengths, pen, point, unit
from gainnet_gui.network import Array

_ALONG = np.array([0.5, 0.41, 0.59, 0.32, 0.68, 0.24, 0.76])
_TO_AN_END = np.minimum(_ALONG, 1 - _ALONG)
# A link's label goes on it, beside it to the left or right, or further off to the left or right.
_LINK_COSTS = np.add.outer([0, 2, 2.1, 5.5, 5.6], np.arange(len(_ALONG)) * 0.3).ravel()
_BESIDE = np.repeat([False, True, True, False, False], len(_ALONG))
_AROUND = np.exp(1j * np.pi * np.array([0.5, -0.5, 1, 0, 0.75, 0.25, -0.75, -0.25, 0.62, 0.38, -0.62, -0.38]))
_SQUARE = _AROUND / np.maximum(np.abs(_AROUND.real), np.abs(_AROUND.imag))
_NODE_COSTS = np.arange(len(_AROUND)) * 0.2
_MOST_WIDTH, _LEADER = 230, 14
MOST_LABELS = 110
_FURTHER = np.outer([20, 34, 54, 80, 120, 160, 210], _AROUND).ravel()  # where a label may go that must be shown
_NEARBY = _FURTHER[: 2 * len(_AROUND)]  # tried first, which is quicker


class Urgency(Enum):
    MAY = auto()  # only on a link that is long enough to be seen beside it
    SHOULD = auto()
    MUST = auto()  # further off if need be, at the end of a line
    LAST = auto()  # as MUST, and then even over nodes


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


@lru_cache(4096)
def _measured(lines: tuple[str, ...], pixels: int, bold: bool) -> tuple[str, complex]:
    """The text as it is shown, and half its size."""
    metrics = QFontMetricsF(font := canvas_font(pixels, bold))
    shown = [one_line(line, font, _MOST_WIDTH) for line in lines]
    height = pixels + 5 + (len(shown) - 1) * metrics.lineSpacing()
    return "\n".join(shown), complex(max(map(metrics.horizontalAdvance, shown)) + 7, height) / 2


class _Label(NamedTuple):
    text: str
    half: complex  # of its width and height
    look: Look
    link: int | None


def _label(lines: str | list[str], look: Look, link: int | None = None) -> _Label:
    lines = [lines] if isinstance(lines, str) else lines
    return _Label(*_measured(tuple(lines), look.font.pixelSize(), look.font.bold()), look, link)


class Labeller:
    """Takes labels in order of importance, and drops any that finds no free place."""

    def __init__(
        self, size: QSizeF, nodes: Array, radius: float, curves: Array, links: Array, whole: bool, crowded: bool
    ) -> None:
        """Labels avoid the `curves` of `links`: the `whole` drawing, or else only its highlights.

        In a part of a `crowded` network, a label that could be taken for another link's is left out.
        """
        self._size, self._whole, self._crowded = size, whole, crowded and whole
        self._shortest = 26 if radius >= 9 else 70  # among small nodes, numbers on short links are clutter
        self._roomy, self._few = whole and 0 < len(links) <= 60, not whole or len(links) <= 30
        self._room = Room(size, nodes, radius * 0.92)
        # Points along every link, for a label to avoid if it has the choice.
        steps = np.linspace(0, 1, 30 if len(links) < 120 else 10 if whole else 4)
        curve_of = np.repeat(np.arange(len(links)), len(steps))
        self._ink = Ink(along(curves, np.tile(steps, len(links)), curve_of), links[curve_of])
        self.placed: list[tuple[QRectF, str, Look, int | None]] = []
        self._badges: list[tuple[QRectF, int]] = []
        self.leaders: list[tuple[complex, complex, QColor]] = []  # from a label to what it stands for

    def reserve(self, area: QRectF) -> None:
        self._room.take(complex(area.center().x(), area.center().y()), complex(area.width(), area.height()) / 2)

    def reserve_round(self, centres: Array, radius: float) -> None:
        self._room.take(centres, radius * (1 + 1j))

    def on_link(
        self, link: int, curve: Array, lines: str | list[str], look: Look, urgency: Urgency, width: float
    ) -> bool:
        length = lengths(curve[None])[0]
        if not lines or (length < self._shortest and urgency == Urgency.MAY):
            return False
        label = _label(lines, look, link)
        half, direction = label.half, complex(curve[-1] - curve[0])
        direction /= max(abs(direction), HAIR)
        hidden = 2 * min(half.real / max(abs(direction.real), HAIR), half.imag / max(abs(direction.imag), HAIR))
        spots = np.interp(_ALONG * (len(curve) - 1), np.arange(len(curve)), curve)
        across = 1j * direction * (-1 if direction.real > 0 else 1)
        reach = abs(direction.imag) * half.real + abs(direction.real) * half.imag + width / 2 + 1
        offsets = np.array([0, reach, -reach, reach + _LEADER, -reach - _LEADER])
        choices, costs = (spots + across * offsets[:, None]).ravel(), _LINK_COSTS.copy()
        # On the line is clearest, if that leaves the arrowhead and most of the shaft showing.
        costs[: len(spots)] += np.where(_TO_AN_END * length > hidden / 2 + 15, 3 * (width > 3), np.inf)
        must = urgency in (Urgency.MUST, Urgency.LAST)
        clear = not self._whole if must else self._crowded or (urgency == Urgency.MAY and not self._roomy)
        chosen = self._place(choices, costs, label, clear, by_link=True)
        if chosen is None:
            return must and self._place_further(spots[0], 0, label, urgency == Urgency.LAST)
        anchor = spots[chosen % len(spots)]
        gap = choices[chosen] - anchor
        if max(abs(gap.real) - half.real, abs(gap.imag) - half.imag) > width / 2 + _LEADER / 2:
            self._lead(choices[chosen], anchor, look.text)
        return True

    def by_node(
        self,
        centre: complex,
        radius: float,
        lines: str | list[str],
        look: Look,
        above: bool = False,
        must: bool = False,
        crowded: bool = False,
        insist: bool = True,
    ) -> bool:
        """Among `crowded` nodes a long name must stand square to its own, since it reaches to others.

        One that `must` be shown goes further off, and then, if it `insist`s, over other nodes.
        """
        label = _label(lines, look)
        half, reach, gap = label.half, _SQUARE.conj() if above else _SQUARE, radius * 0.93 + 2
        spots = centre + reach.real * (half.real + gap) + 1j * reach.imag * (half.imag + gap)
        spots = spots[: 4 if crowded and (half.real > 2 * radius + 8 or "\n" in label.text) else None]
        if self._place(spots, _NODE_COSTS[: len(spots)], label) is not None:
            return True
        return must and self._place_further(centre, radius, label, insist)

    def _place_further(self, centre: complex, radius: float, label: _Label, insist: bool) -> bool:
        if not (0 <= centre.real <= self._size.width() and 0 <= centre.imag <= self._size.height()):
            return False
        for offsets, over_nodes in [(_NEARBY, False), (_FURTHER, False)] + [(_FURTHER, True)] * insist:
            outward = unit(offsets)
            spots = centre + offsets + outward.real * label.half.real + 1j * outward.imag * label.half.imag
            ends, is_first = centre + outward * radius, offsets is _NEARBY
            costs = np.abs(offsets) / 8 + np.where(
                self._crosses_label(centre + offsets, ends), np.inf if is_first else 40, 0
            )
            if (chosen := self._place(spots, costs, label, clear=is_first, over_nodes=over_nodes)) is not None:
                self._lead(spots[chosen], ends[chosen], label.look.text)
                return True
        return False

    def _crosses_label(self, starts: Array, ends: Array) -> Array:
        points = starts + (ends - starts) * np.linspace(0, 1, 12)[:, None]
        crosses = np.zeros(len(starts), bool)
        for area, *_ in self.placed:
            gap = points - complex(area.center().x(), area.center().y())
            if abs(gap[-1, 0]) < 400:
                crosses |= ((np.abs(gap.real) < area.width() / 2) & (np.abs(gap.imag) < area.height() / 2)).any(axis=0)
        return crosses

    def _lead(self, start: complex, end: complex, color: QColor) -> None:
        """A line from a label to what it stands for, which later labels leave in sight."""
        self.leaders.append((start, end, color))
        if (length := abs(end - start)) > _LEADER:
            self._room.take(end + (start - end) * np.arange(_LEADER, length, 8) / length, 0j)

    def link_at(self, x: float, y: float) -> int | None:
        return next((link for area, _, _, link in self.placed if link is not None and area.contains(x, y)), None)

    def last_stands_for(self, node: int) -> None:
        """A click on the label just placed then counts as one on the node."""
        self._badges.append((self.placed[-1][0], node))

    def node_at(self, x: float, y: float) -> int | None:
        return next((node for area, node in self._badges if area.contains(x, y)), None)

    def draw(self, painter: QPainter) -> None:
        for start, end, color in self.leaders:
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

    def _place(
        self,
        spots: Array,
        costs: Array,
        label: _Label,
        clear: bool = False,
        by_link: bool = False,
        over_nodes: bool = False,
    ) -> int | None:
        """Take the cheapest free spot and return its number. A `clear` label may cover no other link."""
        half = label.half
        free = (self._room.is_free(spots, half, over_nodes) & (costs < np.inf)).nonzero()[0]
        if not len(free):
            return None
        points_within = self._ink.round(spots[free], half + 9 + 9j, label.link)
        covered = points_within(half + 2 + 2j)
        weight = 1.5 if self._whole else 3
        costs = costs[free] + (np.where(covered, np.inf, 0) if clear else np.minimum(covered, 4) * weight)
        if by_link:
            # Beside its own link and another, a label could be either's. Further off, a line says whose it is.
            costs[_BESIDE[free] & (points_within(half + 9 + 9j) > 0)] += 6
            # Off its own link and squarely on another, it would be read as the other's.
            costs[(free >= len(_ALONG)) & (points_within(half.real * 0.6 + 5j) > 0)] += 8 if self._few else np.inf
        if costs[best := costs.argmin()] == np.inf:
            return None
        spot = complex(spots[chosen := int(free[best])])
        self._room.take(spot, half + 1 + 1j)
        area = QRectF(spot.real - half.real, spot.imag - half.imag, 2 * half.real, 2 * half.imag)
        self.placed.append((area, label.text, label.look, label.link))
        return chosen
