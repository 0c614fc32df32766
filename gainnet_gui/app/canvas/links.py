"""Painting a scene's links: as shaped arrows when they are few, and otherwise as batched lines."""

from collections.abc import Iterator

import numpy as np
from PySide6.QtGui import QColor, QPainter

from gainnet_gui.app.canvas import shapes
from gainnet_gui.app.canvas.geometry import FINE_LINKS, Geometry
from gainnet_gui.app.canvas.scene import RECOLOURED, SHADES, Shading, Stroke
from gainnet_gui.app.canvas.shapes import pen
from gainnet_gui.app.theme import Theme
from gainnet_gui.network import Array
from gainnet_gui.network.edits import mask

_MOST_WIDE_LINES = 4000  # Qt draws one-pixel lines many times faster than wide ones


def _ink(curves: Array) -> float:
    """About how many pixels long they are together."""
    return float(shapes.lengths(curves[:: len(curves) // 1000 + 1]).mean()) * len(curves)


class LinkPainter:
    def __init__(self, geometry: Geometry, theme: Theme, among_dots: bool) -> None:
        self._geometry, self._scene, self._theme, self._among_dots = geometry, geometry.scene, theme, among_dots

    def curves(self, stroke: Stroke, positions: Array) -> Array:
        geometry = self._geometry
        samples = 17 if geometry.fine else 2 if geometry.radius < 2 or len(positions) > 2000 else 5
        whole = self._among_dots and stroke.tone != self._scene.tone  # a path among dots must not fall apart
        back = None if stroke.back is None else stroke.back[positions]
        return geometry.curves(stroke.links[positions], back, samples, whole)

    def _width_scale(self, stroke: Stroke) -> Shading | None:
        return self._scene.link_widths or (self._scene.plain_widths if stroke.plain else None)

    def widths(self, stroke: Stroke, positions: Array) -> tuple[Array, Array]:
        if scale := self._width_scale(stroke):
            share = np.maximum(scale.shade[stroke.links[positions]], 0) / (SHADES - 1)
            width = 1 + (8 * share if self._scene.link_widths else 4.5 * share**1.5) * max(self._geometry.scale, 0.65)
            if stroke.motion != "none" and not self._geometry.fine:  # an answer stays in sight among many lines
                width = np.maximum(width, 2.5)
            return width, width
        start = np.broadcast_to(stroke.width, stroke.links.shape)[positions]
        end = start if stroke.end_width is None else stroke.end_width[positions]
        return np.maximum(start * self._geometry.scale, 1.0), np.maximum(end * self._geometry.scale, 1.0)

    def _batches(self, stroke: Stroke, positions: Array) -> Iterator[tuple[Array, QColor]]:
        """Positions that share a colour, those that matter most last."""
        theme, colours = self._theme, self._scene.link_colours if stroke.tone in RECOLOURED else None
        if not (scale := colours or (None if self._geometry.fine else self._width_scale(stroke))):
            recedes = self._among_dots and (stroke.tone, self._scene.tone) == ("arc", "faint")
            yield positions, theme.mix("faint", "arc", 0.3) if recedes else theme.color(stroke.tone)
            return
        shades = scale.shade[stroke.links[positions]]
        for shade in np.unique(shades).tolist():
            share = max(shade, 0) / (SHADES - 1)
            if colours:
                color = theme.color("faint") if shade < 0 else theme.shade(share, "line")
            else:  # a line that must stay thin can still be darker
                color = (
                    theme.mix("faint", "text", share * 0.9 + 0.1 * (shade >= 0))
                    if stroke.tone == "arc"
                    else theme.mix(stroke.tone, "arc", share * 0.35 * stroke.plain)
                )
            yield positions[shades == shade], color

    def paint(self, painter: QPainter, stroke: Stroke, positions: Array) -> None:
        if len(positions) > FINE_LINKS and not self._among_dots:
            # Arcs that only pass through must not drown those between the nodes in view.
            local = self._geometry.is_local(stroke.links[positions])
            self._paint(painter, stroke, positions[~local], few=False)
            self._paint(painter, stroke, positions[local], few=local.sum() <= FINE_LINKS)
        else:
            self._paint(painter, stroke, positions, few=len(positions) <= FINE_LINKS)

    def _paint(self, painter: QPainter, stroke: Stroke, positions: Array, few: bool) -> None:
        if not len(positions):
            return
        geometry, as_arrows = self._geometry, few and not self._among_dots
        has_barbs = not as_arrows and geometry.radius >= 2.5 and len(positions) <= 6000
        paired = self._paired(stroke, positions) if has_barbs and stroke.plain else None
        for batch, color in self._batches(stroke, positions):
            curves, widths = self.curves(stroke, batch), self.widths(stroke, batch)
            headless = self._scene.links.two_way[stroke.links[batch]] & (stroke.back is None)
            if as_arrows:
                shapes.draw_arrows(painter, curves, color, widths, headless, geometry.scale, stroke.pattern)
            else:
                is_ground = stroke.tone in (self._scene.tone, "arc")
                if is_ground:  # a dense tangle shows its shape, rather than one blot
                    ink = _ink(curves) * (1 if self._scene.link_colours else len(positions) / len(batch))
                    color.setAlphaF(float(np.clip(150_000 / ink, 0.2, 1)))
                self._paint_lines(painter, curves, widths[0], color, stroke.pattern if few else "solid", few, is_ground)
                if has_barbs:
                    wide = widths[0] >= 1.5
                    if paired is not None:  # a road of two opposite arcs needs no arrowheads either
                        headless = headless | paired[batch]
                    self._paint_barbs(painter, curves[~headless & ~wide], color, 0)
                    if not self._among_dots:  # without one, it would pass for a two-way arc
                        self._paint_barbs(painter, curves[~headless & wide], color, 2)
            if stroke.pattern == "barred" and few:
                roomy = (shapes.lengths(curves) > 24) | (stroke.tone == "bottleneck")
                shapes.draw_bars(painter, curves[roomy], color, widths[0][roomy], max(geometry.scale, 0.8))

    def _paired(self, stroke: Stroke, positions: Array) -> Array:
        """Per link of the stroke, whether it and an opposite one are both among `positions`."""
        links, count = stroke.links[positions], np.int64(self._scene.network.node_count)
        tail, head = self._scene.links.tail[links], self._scene.links.head[links]
        return mask(len(stroke.links), positions[np.isin(head * count + tail, tail * count + head)])

    def _paint_lines(
        self, painter: QPainter, curves: Array, widths: Array, color: QColor, pattern: str, few: bool, is_ground: bool
    ) -> None:
        batches, ink = [(1.0, curves)], _ink(curves)
        if len(curves) <= _MOST_WIDE_LINES:
            batches = [(width, curves[widths.round() == width]) for width in np.unique(widths.round())]
        for width, batch in batches:
            smooth = few or ink < (400_000 if width == 1 else 15_000)  # smooth wide lines are the slowest of all
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, smooth)
            is_hair = width == 1 and (is_ground or len(curves) > _MOST_WIDE_LINES)  # one dot wide at any scaling
            painter.setPen(pen(color, 0 if is_hair else width, pattern, few and pattern == "solid"))
            shapes.draw_segments(painter, batch[:, :-1], batch[:, 1:])
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def _paint_barbs(self, painter: QPainter, curves: Array, color: QColor, width: float) -> None:
        barb = shapes.unit(curves[:, -2] - curves[:, -1]) * min(self._geometry.radius * 1.3, 8 + width)
        painter.setPen(pen(color, width))
        for turn in (0.42j, -0.42j):
            shapes.draw_segments(painter, curves[:, -1], curves[:, -1] + barb * np.exp(turn))
