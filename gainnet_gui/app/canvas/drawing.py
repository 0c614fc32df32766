"""Painting a scene on any Qt paint device: a still picture, and what moves over it."""

from collections.abc import Iterator, Sequence

import numpy as np
from PySide6.QtCore import QSizeF, Qt
from PySide6.QtGui import QPainter

from gainnet_gui.app.canvas import shapes
from gainnet_gui.app.canvas.camera import Camera
from gainnet_gui.app.canvas.geometry import FINE_LINKS, Geometry
from gainnet_gui.app.canvas.labels import MOST_LABELS, Labeller, Look, Urgency, canvas_font
from gainnet_gui.app.canvas.legend import Legend
from gainnet_gui.app.canvas.links import LinkPainter
from gainnet_gui.app.canvas.nodes import MOST_DOTS, MOST_SELECTED, ROUND_NODES, NodePainter
from gainnet_gui.app.canvas.scene import Scene, Stroke
from gainnet_gui.app.canvas.shapes import pen, point
from gainnet_gui.app.theme import Theme
from gainnet_gui.network import Array
from gainnet_gui.network.darts import dart_of

_NONE = np.empty(0, np.int64)
_LONG_NAME, _MOST_LINES = 26, 4  # an arc's name with more letters takes two lines of its label
_QUIET = ("arc", "faint")
_FEW_LINES = 1500
_RING_RADIUS = 12
_QUICKLY_LABELLED = 30  # nodes
_MOST_AMONG_LINES = 30  # labels of one stroke, where links are mere lines


def _wrapped(name: str) -> str:
    return name.replace("→", " →\n").replace("↔", " ↔\n") if len(name) > _LONG_NAME else name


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
        self.links = LinkPainter(geometry, theme, not self._nodes.detailed)
        self.rings = self._small_marks()
        whole = len(geometry.links) <= 2 * FINE_LINKS
        avoided = geometry.links if whole else self._highlights()
        obstacles = geometry.at[geometry.nodes if self._nodes.detailed else _NONE]
        curves = geometry.curves(avoided) if whole else geometry.curves(avoided, samples=2)
        self.labeller = Labeller(size, obstacles, geometry.radius, curves, avoided, whole, self._nodes.crowded)

    def _highlights(self) -> Array:
        """The links of the strokes that are few enough to be told apart."""
        strokes = (
            stroke.links[at] for stroke, at in self._shown if stroke.tone not in _QUIET and len(at) <= _FEW_LINES
        )
        return np.concatenate([_NONE, *strokes])

    def _small_marks(self) -> Array:
        """On a large network a bottleneck or a cut can be a few pixels long, or lie under the source."""
        scene, geometry = self.scene, self.geometry
        if geometry.fine:
            marked = []
        elif scene.link_colours:  # which leave a bottleneck no colour of its own
            named = scene.links.of_arcs(np.array(scene.named_arcs, int))
            marked = [named[np.isin(named, stroke.links)] for stroke in scene.strokes if stroke.label]
        else:
            marked = [stroke.links[at] for stroke, at in self._shown if stroke.tone == "bottleneck" and len(at) <= 40]
        links, centres = np.concatenate([_NONE, *marked]), list[complex]()
        for centre in geometry.curves(links[geometry.length(links) < 22], samples=2).mean(axis=1):
            if all(abs(centre - other) > _RING_RADIUS * 0.6 for other in centres):  # or that ring holds it
                centres.append(centre)
        return np.array(centres, complex)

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

    def moving(self) -> Iterator[tuple[Stroke, Array]]:
        return ((stroke, positions) for stroke, positions in self._shown if stroke.motion != "none")

    def paint(self, painter: QPainter, nodes: Array = _NONE, arcs: Array = _NONE, hurried: bool = False) -> None:
        """Everything but the background, the text and the motion; `nodes` and `arcs` are selected.

        A `hurried` drawing of many nodes has only the main labels, since placing the rest takes longest.
        """
        geometry, scene = self.geometry, self.scene
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if scene.only_nodes is not None:
            nodes = np.intersect1d(nodes, scene.only_nodes)
        selected = scene.links.of_arcs(arcs) if len(arcs) else _NONE
        selected = selected[geometry.visible(selected)]
        if len(selected) <= FINE_LINKS:
            self.paint_halos(painter, nodes, selected, 0.5)
        plain = geometry.links_on_top()
        if geometry.fine:
            plain = np.setdiff1d(
                plain, np.concatenate([_NONE, *(stroke.links[positions] for stroke, positions in self._shown)])
            )
        self.links.paint(
            painter, Stroke(plain, scene.tone, width=1.5 if geometry.fine else 1, plain=True), np.arange(len(plain))
        )
        # A tangle of lines would bury the colours of dots.
        tangles = [place + 1 for place, (_, at) in enumerate(self._on_top) if scene.shading and len(at) > _FEW_LINES]
        beneath = max(tangles, default=0)
        for stroke, positions in self._on_top[:beneath]:
            self.links.paint(painter, stroke, positions)
        if not self._nodes.detailed:
            self._nodes.paint_dots(painter)
        for stroke, positions in self._on_top[beneath:]:
            self.links.paint(painter, stroke, positions)
        if len(selected) > FINE_LINKS:
            crowd = Stroke(selected, "selection", width=1)
            self.links.paint(painter, crowd, self._positions_in_view(crowd))
            self.paint_halos(painter, nodes, _NONE, 0.5)
        self._nodes.paint_shapes(painter)
        self._paint_rings(painter)
        self._nodes.paint_beacons(painter)
        self._place_labels(nodes, selected, hurried and len(geometry.nodes) > _QUICKLY_LABELLED)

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

    def _paint_rings(self, painter: QPainter) -> None:
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.setPen(pen(self.theme.color("text" if self.scene.link_colours else "bottleneck"), 2.2))
        for centre in self.rings:
            painter.drawEllipse(point(centre), _RING_RADIUS, _RING_RADIUS)

    def _place_labels(self, nodes: Array, links: Array, only_main: bool) -> None:
        """In order of importance, since a label that finds no room is left out. `nodes` and `links` are selected."""
        labeller, size = self.labeller, 12 if self.geometry.radius >= 13 else 11
        labeller.reserve(self.legend.area)
        labeller.reserve(self.legend.caption_area)
        labeller.reserve_round(self.rings, _RING_RADIUS)
        self._nodes.place_main_labels(labeller, size, nodes)
        done: set[int] = set()
        self._label_strokes(size, done, self.scene.named_arcs)
        if 0 < len(links) <= MOST_SELECTED and (self._nodes.crowded or not self._nodes.readable):
            self._label_selected(size, done, links)
        if only_main:
            return
        self._nodes.place_other_labels(labeller, size, nodes)
        self._label_strokes(size, done)
        self._nodes.place_least_labels(labeller)
        if self.geometry.fine:
            self._label_plain_links(size, done)

    def _label_selected(self, size: int, done: set[int], links: Array) -> None:
        scene, theme = self.scene, self.theme
        arcs = scene.links.arcs(links).tolist()
        self._label_strokes(size, done, arcs)
        look = Look(canvas_font(size, bold=True), theme.color("text"), theme.color("canvas", 0.92))
        title = "capacity " if scene.strokes and scene.legend.startswith("capacity") else ""  # or it reads as a flow
        for link, arc, curve in zip(links.tolist(), arcs, self.geometry.curves(links), strict=True):
            if link not in done:
                done.add(link)
                lines = f"{_wrapped(scene.network.arc_name(arc))}\n{title}{scene.label(link)}".strip().splitlines()
                self.labeller.on_link(link, curve, lines[:_MOST_LINES], look, Urgency.LAST, 1.5)

    def _label_strokes(self, size: int, done: set[int], arcs: Sequence[int] | None = None) -> None:
        """Of these arcs at any cost, or else of all as room allows."""
        geometry, scene, theme, named = self.geometry, self.scene, self.theme, arcs is not None
        for stroke, positions in reversed(self._shown):
            quiet = stroke.tone in _QUIET
            if not stroke.label or (quiet and not (geometry.fine or named)):
                continue
            if named:
                positions = positions[np.isin(scene.links.arcs(stroke.links[positions]), arcs or ())]
            elif len(positions) > (most := MOST_LABELS if geometry.fine else _MOST_AMONG_LINES):
                room = self.links.widths(stroke, positions)[0] * geometry.length(stroke.links[positions])
                positions = positions[np.argsort(-room, kind="stable")[:most]]
            tone = "muted" if quiet else "text" if scene.link_colours else stroke.tone
            look = Look(canvas_font(size, bold=not quiet), theme.color(tone), theme.color("canvas", 0.92))
            urgency = (
                Urgency.MUST
                if named
                else Urgency.MAY
                if quiet or ((self._nodes.crowded or not self._nodes.readable) and len(positions) > 8)
                else Urgency.SHOULD
            )
            curves, widths = self.links.curves(stroke, positions), self.links.widths(stroke, positions)[0]
            for position, curve, width in zip(positions.tolist(), curves, widths, strict=True):
                if (link := int(stroke.links[position])) not in done:
                    done.add(link)
                    name = self._link_name(stroke, position) if named and not self._nodes.readable else ""
                    text = f"{_wrapped(name)}\n{stroke.label(position)}".strip()
                    narrower = text.replace(" → ", "\n→ ")
                    tries = [(form, urgency) for form in dict.fromkeys([text, narrower])]
                    for form, how in tries + [(text, Urgency.LAST)] * named:
                        if self.labeller.on_link(link, curve, form.splitlines()[:_MOST_LINES], look, how, width):
                            break

    def _link_name(self, stroke: Stroke, position: int) -> str:
        network, arc = self.scene.network, int(self.scene.links.arcs(stroke.links[position]))
        return network.arc_name(arc) if stroke.back is None else network.dart_name(dart_of(arc, stroke.back[position]))

    def _label_plain_links(self, size: int, done: set[int]) -> None:
        geometry, scene, theme = self.geometry, self.scene, self.theme
        ink = theme.color("text" if scene.tone == "arc" else "muted")
        look = Look(canvas_font(size), ink, theme.color("canvas", 0.92))
        width_of = {
            link: width
            for stroke, positions in self._on_top
            for link, width in zip(
                stroke.links[positions].tolist(), self.links.widths(stroke, positions)[0], strict=True
            )
        }
        # The longest have room; and of those, the short ones have least choice.
        links = geometry.links[np.argsort(geometry.length(geometry.links), kind="stable")][-MOST_LABELS:]
        for link, curve in zip(links.tolist(), geometry.curves(links), strict=True):
            if link not in done:
                self.labeller.on_link(link, curve, scene.label(link), look, Urgency.MAY, width_of.get(link, 1.5))
