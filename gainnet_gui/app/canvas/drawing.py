"""Painting a scene on any Qt paint device: a still picture, and what moves over it."""

from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import QSizeF, Qt
from PySide6.QtGui import QPainter

from gainnet_gui.app.canvas import shapes
from gainnet_gui.app.canvas.camera import Camera
from gainnet_gui.app.canvas.geometry import FINE_LINKS, Geometry
from gainnet_gui.app.canvas.labels import MOST_LABELS, Labeller, Look, canvas_font
from gainnet_gui.app.canvas.legend import Legend
from gainnet_gui.app.canvas.nodes import MOST_DOTS, ROUND_NODES, NodePainter
from gainnet_gui.app.canvas.scene import Scene, Stroke
from gainnet_gui.app.canvas.shapes import pen, point
from gainnet_gui.app.theme import Theme
from gainnet_gui.network import Array

_NONE = np.empty(0, np.int64)


class Drawing:
    def __init__(self, scene: Scene, camera: Camera, size: QSizeF, theme: Theme) -> None:
        self.scene, self.theme = scene, theme
        self.geometry = geometry = Geometry(scene, camera, size)
        note = scene.note
        if len(geometry.links) < geometry.in_view:
            chosen = "the answer, its surroundings and " if scene.moves else ""
            note = f"Drawing {chosen}{len(geometry.links):,} of the {geometry.in_view:,} arcs in view. {note}"
        self._shown = [(stroke, self._positions_in_view(stroke)) for stroke in scene.strokes]
        self._on_top = self._uncovered() if geometry.fine else self._shown
        hidden = {
            id(stroke)
            for (stroke, positions), (_, top) in zip(self._shown, self._on_top, strict=True)
            if not len(top) and (len(positions) or scene.only_links is not None)
        }
        self.legend = Legend(scene, [stroke for stroke in scene.strokes if id(stroke) not in hidden], size, note)
        self._nodes = NodePainter(geometry, theme)
        labelled = geometry.links if geometry.fine else _NONE
        obstacles = geometry.at[geometry.nodes if self._nodes.detailed else _NONE]
        self.labeller = Labeller(size, obstacles, geometry.radius, geometry.curves(labelled), labelled)

    def _positions_in_view(self, stroke: Stroke) -> Array:
        positions = self.geometry.visible(stroke.links)
        return positions[:: self.geometry.stride(stroke.links[positions], 40_000, 800_000)]

    def _uncovered(self) -> list[tuple[Stroke, Array]]:
        """The positions in each stroke that no later stroke draws, so that a link is drawn once."""
        covered, uncovered = _NONE, []
        for stroke, positions in reversed(self._shown):
            uncovered.append((stroke, positions[~np.isin(stroke.links[positions], covered)]))
            covered = np.append(covered, stroke.links[positions])
        return uncovered[::-1]

    def curves(self, stroke: Stroke, positions: Array) -> Array:
        samples = 17 if self.geometry.fine else 2 if self.geometry.radius < 2 or len(positions) > 2000 else 5
        whole = not self._nodes.detailed and stroke.tone != self.scene.tone  # a path among dots must not fall apart
        return self.geometry.curves(
            stroke.links[positions], None if stroke.back is None else stroke.back[positions], samples, whole
        )

    def moving(self) -> Iterator[tuple[Stroke, Array]]:
        return ((stroke, positions) for stroke, positions in self._shown if stroke.motion != "none")

    def widths(self, stroke: Stroke, positions: Array) -> tuple[Array, Array]:
        start = np.broadcast_to(stroke.width, stroke.links.shape)[positions]
        end = start if stroke.end_width is None else stroke.end_width[positions]
        return np.maximum(start * self.geometry.scale, 1.0), np.maximum(end * self.geometry.scale, 1.0)

    def paint(self, painter: QPainter, nodes: Array = _NONE, arcs: Array = _NONE) -> None:
        """Everything but the background, the text and the motion; `nodes` and `arcs` are selected."""
        geometry, scene = self.geometry, self.scene
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        selected = scene.links.of_arcs(arcs) if len(arcs) else _NONE
        selected = selected[geometry.visible(selected)]
        if len(selected) <= FINE_LINKS:
            self.paint_halos(painter, nodes, selected, 0.5)
        plain = geometry.links
        if geometry.fine:
            plain = np.setdiff1d(
                plain, np.concatenate([_NONE, *(stroke.links[positions] for stroke, positions in self._shown)])
            )
        self._paint_stroke(painter, Stroke(plain, scene.tone, width=1.5 if geometry.fine else 1), np.arange(len(plain)))
        if not self._nodes.detailed:
            self._nodes.paint_dots(painter)
        for stroke, positions in self._on_top:
            self._paint_stroke(painter, stroke, positions)
        if len(selected) > FINE_LINKS:
            crowd = Stroke(selected, "selection", width=1)
            self._paint_stroke(painter, crowd, self._positions_in_view(crowd))
            self.paint_halos(painter, nodes, _NONE, 0.5)
        self._nodes.paint_shapes(painter)
        self._ring_small_marks(painter)
        self._nodes.paint_beacons(painter)
        self._place_labels()

    def paint_text(self, painter: QPainter) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.labeller.draw(painter)
        self.legend.draw(painter, self.theme)

    def paint_halos(self, painter: QPainter, nodes: Array, links: Array, alpha: float) -> None:
        geometry, color = self.geometry, self.theme.color("selection", alpha)
        painter.setPen(pen(color, 13 * geometry.scale, round_cap=True))
        for curve in geometry.curves(links):
            painter.drawPolyline(shapes.polygon(curve))
        nodes = nodes[np.isin(nodes, geometry.nodes)] if len(nodes) > ROUND_NODES else nodes
        diameter = 2 * geometry.radius + 13 if len(nodes) <= ROUND_NODES else 2.5
        shapes.draw_dots(painter, geometry.at[nodes[:: len(nodes) // MOST_DOTS + 1]], color, diameter)

    def _paint_stroke(self, painter: QPainter, stroke: Stroke, positions: Array) -> None:
        if not len(positions):
            return
        geometry, color = self.geometry, self.theme.color(stroke.tone)
        curves, widths = self.curves(stroke, positions), self.widths(stroke, positions)
        both_ways = self.scene.links.two_way[stroke.links[positions]] & (stroke.back is None)
        few = len(positions) <= FINE_LINKS
        if few and self._nodes.detailed:
            shapes.draw_arrows(painter, curves, color, widths, both_ways, geometry.scale, stroke.pattern)
        else:
            # Qt draws one-pixel lines many times faster than wide ones, and smooth wide ones slowest of all.
            pixels = widths[0].round() if len(positions) <= 4000 else np.ones(len(positions))
            ink = shapes.lengths(curves).sum()
            if stroke.tone == self.scene.tone:  # a dense tangle shows its shape, rather than one blot
                color.setAlphaF(float(np.clip(150_000 / ink, 0.2, 1)))
            for width in np.unique(pixels):
                painter.setRenderHint(QPainter.RenderHint.Antialiasing, bool(few or (width == 1 and ink < 400_000)))
                line = pen(
                    color,
                    width if width > 1 else 0,
                    stroke.pattern if few else "solid",
                    few and stroke.pattern == "solid",
                )
                painter.setPen(line)
                shapes.draw_segments(painter, curves[pixels == width, :-1], curves[pixels == width, 1:])
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if geometry.radius >= 2.5 and len(positions) <= 6000 and pixels.max() == 1:
                tips = curves[~both_ways]
                barb = shapes.unit(tips[:, -2] - tips[:, -1]) * min(geometry.radius * 1.3, 8)
                painter.setPen(pen(color, 0))
                for turn in (0.42j, -0.42j):
                    shapes.draw_segments(painter, tips[:, -1], tips[:, -1] + barb * np.exp(turn))
        if stroke.pattern == "barred" and few:
            roomy = (shapes.lengths(curves) > 24) | (stroke.tone == "bottleneck")
            shapes.draw_bars(painter, curves[roomy], color, widths[0][roomy], max(geometry.scale, 0.8))

    def _ring_small_marks(self, painter: QPainter) -> None:
        """On a large network a bottleneck or a cut can be a few pixels long, or lie under the source."""
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for stroke, positions in self._shown:
            if stroke.tone == "bottleneck" and len(positions) <= 40 and not self.geometry.fine:
                painter.setPen(pen(self.theme.color(stroke.tone), 2.2))
                for curve in self.curves(stroke, positions[self.geometry.length(stroke.links[positions]) < 22]):
                    painter.drawEllipse(point(curve.mean()), 12, 12)

    def _place_labels(self) -> None:
        geometry, scene, theme, labeller = self.geometry, self.scene, self.theme, self.labeller
        labeller.reserve(self.legend.area)
        labeller.reserve(self.legend.caption_area)
        size, paper = 12 if geometry.radius >= 13 else 11, theme.color("canvas", 0.92)
        regular, bold = canvas_font(size), canvas_font(size, bold=True)
        self._nodes.place_labels(labeller, size)
        done: set[int] = set()
        for stroke, positions in reversed(self._shown):
            quiet = stroke.tone in ("arc", "faint")
            if stroke.label and len(positions) <= (MOST_LABELS if geometry.fine else 8):
                look = Look(regular if quiet else bold, theme.color("muted" if quiet else stroke.tone), paper)
                for position, curve, width in zip(
                    positions.tolist(), self.curves(stroke, positions), self.widths(stroke, positions)[0], strict=True
                ):
                    if (link := int(stroke.links[position])) not in done:
                        done.add(link)
                        labeller.on_link(link, curve, stroke.label(position), look, not quiet, width)
        if geometry.fine and len(geometry.links) <= MOST_LABELS:
            look = Look(regular, theme.color("text" if scene.tone == "arc" else "muted"), paper)
            width_of = {
                link: width
                for stroke, positions in self._on_top
                for link, width in zip(stroke.links[positions].tolist(), self.widths(stroke, positions)[0], strict=True)
            }
            links = geometry.links[
                np.argsort(geometry.length(geometry.links), kind="stable")
            ]  # short ones have least choice
            for link, curve in zip(links.tolist(), geometry.curves(links), strict=True):
                if link not in done:
                    labeller.on_link(link, curve, scene.label(link), look, False, width_of.get(link, 1.5))
