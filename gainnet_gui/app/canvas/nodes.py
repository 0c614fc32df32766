"""Painting a scene's nodes: shaped and named when there is room, and otherwise as dots."""

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter

from gainnet_gui.app.canvas import shapes
from gainnet_gui.app.canvas.geometry import Geometry
from gainnet_gui.app.canvas.glyphs import draw_glyph, gauge_colors
from gainnet_gui.app.canvas.labels import MOST_LABELS, Labeller, Look, canvas_font
from gainnet_gui.app.canvas.legend import NODE_TINT
from gainnet_gui.app.canvas.scene import SHADES, Glyph
from gainnet_gui.app.canvas.shapes import pen, point
from gainnet_gui.app.theme import Theme
from gainnet_gui.network import Array

ROUND_NODES = 700  # past this many in view, nodes are batched dots
MOST_DOTS = 30_000
_MOST_SMALL_GLYPHS = 1200  # among dots, this many supplies and demands still keep their shapes
_END_RADIUS = 5.5  # of a source or sink among dots
_BEACON_RADIUS = 15
_ALL_NAMED = 200  # up to this many nodes in view, each is offered a name
_LEAST_NAMED_RADIUS = 2.5  # among smaller nodes, nobody could tell whose a name is
MOST_SELECTED = 12  # up to this many selected nodes, or arcs, are labelled at any zoom
_MOST_LINES, _FEW_NODES = 3, 40


class NodePainter:
    def __init__(self, geometry: Geometry, theme: Theme) -> None:
        self._geometry, self._scene, self._theme = geometry, geometry.scene, theme
        self.detailed = geometry.radius >= 3.5 and len(geometry.nodes) <= ROUND_NODES
        self.crowded = self._scene.network.node_count > _FEW_NODES and self._scene.only_nodes is None
        self._font = canvas_font(max(9, 4 + geometry.radius / 2))
        self._named: set[int] = set()
        self._least: list[tuple[complex, float, list[str], Look]] = []  # labels that wait for those of the arcs
        # Some words inside their nodes and others outside would look untidy.
        self._words_fit = self.detailed and all(map(self._has_room, geometry.nodes[:MOST_LABELS].tolist()))

    def paint_dots(self, painter: QPainter) -> None:
        geometry, theme, scene = self._geometry, self._theme, self._scene
        crowds = [(style.nodes, theme.color(style.tone)) for style in scene.node_styles]
        if scene.shading:
            shade = scene.shading.shade[geometry.nodes]
            crowds[:0] = [(geometry.nodes[shade == step], theme.shade(step / (SHADES - 1))) for step in range(SHADES)]
        elif geometry.radius >= 1.2 or len(geometry.nodes) <= 3000:
            crowds.insert(0, (geometry.nodes, theme.color("rim" if scene.tone == "arc" else scene.tone)))
        for nodes, color in crowds:
            diameter = max(1.5 * geometry.radius, 9 if len(nodes) < 4 else 2) if len(nodes) <= 3000 else 1
            if scene.shading:
                diameter = max(2 * geometry.radius, 3.5)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, len(nodes) <= 3000)
            shapes.draw_dots(painter, geometry.at[nodes[:: len(nodes) // MOST_DOTS + 1]], color, diameter)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def _shaped(self) -> Array:
        in_view, terminals = self._geometry.nodes, self._scene.terminals
        if self.detailed:
            return in_view
        marked = in_view[terminals.glyph[in_view] != Glyph.PLAIN] if terminals else in_view[:0]
        return np.union1d(
            marked if len(marked) <= _MOST_SMALL_GLYPHS else marked[:0], np.array([*self._scene.ends], int)
        )

    def _glyph(self, node: int) -> int:
        if (terminals := self._scene.terminals) and terminals.glyph[node]:
            return int(terminals.glyph[node])
        return Glyph.PLAIN if self._scene.network.transit[node] else Glyph.ZONE

    def paint_shapes(self, painter: QPainter) -> None:
        geometry, theme, scene, shaped = self._geometry, self._theme, self._scene, self._shaped()
        radius = geometry.radius if self.detailed else _END_RADIUS if len(shaped) < 60 else max(geometry.radius, 3)
        fills, rims = {}, dict.fromkeys(scene.ends, pen(theme.color("text"), max(3 * geometry.scale, 2)))
        for node in shaped.tolist() if scene.shading else ():
            if scene.shading and (shade := scene.shading.shade[node]) >= 0:
                fills[node] = theme.shade(shade / (SHADES - 1))
        for style in scene.node_styles:
            for node in shaped[np.isin(shaped, style.nodes)].tolist():
                if style.shape == "fill":
                    fills[node] = theme.tint(style.tone, NODE_TINT)
                else:
                    pattern = "dotted" if style.shape == "dashed" else ""
                    rims[node] = pen(theme.color(style.tone), 3.2 * geometry.scale, pattern)
        plain, ink, rim = theme.color("node"), theme.color("text"), pen(theme.color("rim"), 1.5 * geometry.scale)
        colors, terminals = gauge_colors(theme), None if scene.shading else scene.terminals
        shares = [share for share in (terminals.share, terminals.met) if share is not None] if terminals else []
        painter.setFont(self._font)
        for node in shaped.tolist():
            centre, glyph = point(geometry.at[node]), self._glyph(node)
            gauges = [(float(share[node]), color) for share, color in zip(shares, colors.get(glyph, ()), strict=False)]
            draw_glyph(painter, glyph, centre, radius, rims.get(node, rim), fills.get(node, plain), gauges)
            if self._name_fits(node):
                painter.setPen(ink)
                box = QRectF(centre.x() - radius, centre.y() - radius, 2 * radius, 2 * radius)
                painter.drawText(box, Qt.AlignmentFlag.AlignCenter, scene.network.node_name(node))

    def _beacon_points(self) -> list[tuple[complex, str, str]]:
        """Where nodes are labelled, what a beacon would point out can be read in place."""
        at, beacons = self._geometry.at, [] if self.readable else self._scene.beacons
        return [(complex(at[list(beacon.nodes)].mean()), beacon.tone, beacon.text) for beacon in beacons]

    def paint_beacons(self, painter: QPainter) -> None:
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for centre, tone, _ in self._beacon_points():
            for color, width in ((self._theme.color("canvas"), 7), (self._theme.color(tone), 3.2)):
                painter.setPen(pen(color, width))
                painter.drawEllipse(point(centre), _BEACON_RADIUS, _BEACON_RADIUS)

    @property
    def readable(self) -> bool:
        """Whether every node has room for its name and its figures."""
        most = MOST_LABELS if self._geometry.radius >= 9 else MOST_LABELS // 3
        return self.detailed and len(self._geometry.nodes) <= most

    def _name_fits(self, node: int) -> bool:
        return (self._words_fit or not self._scene.network.node_name(node)[2:3].isalpha()) and self._has_room(node)

    def _has_room(self, node: int) -> bool:
        name, radius = self._scene.network.node_name(node), self._geometry.radius
        if not self.detailed or radius < 7 or len(name) > 8 or not name.isprintable():
            return False
        room = 2 * radius - 4 if self._glyph(node) in (Glyph.PLAIN, Glyph.ZONE) else 1.25 * radius
        return QFontMetricsF(self._font).horizontalAdvance(name) <= room

    def _own_lines(self, node: int) -> list[str]:
        return [] if node in self._named or self._name_fits(node) else [self._scene.network.node_name(node)]

    def _figures(self, node: int) -> list[str]:
        """What is said of a node where the others only get their names."""
        scene = self._scene
        if scene.badge and (text := scene.badge(node)):
            return text.splitlines()[:_MOST_LINES]
        return scene.terminals.lines(node) if scene.terminals and scene.terminals.glyph[node] else []

    def place_main_labels(self, labeller: Labeller, size: int, selected: Array) -> None:
        """Of what must be found at any zoom: beacons, the ends, and the nodes that are named or selected."""
        geometry, scene, theme = self._geometry, self._scene, self._theme
        bold = canvas_font(size, bold=True)
        look, reach = Look(bold, theme.color("text"), theme.color("canvas", 0.92)), max(geometry.radius, _END_RADIUS)
        labeller.reserve_round(np.array([centre for centre, _, _ in self._beacon_points()], complex), _BEACON_RADIUS)
        labeller.reserve_round(geometry.at[np.array([*scene.ends][:MOST_LABELS], int)], reach * 0.92)
        for centre, tone, text in self._beacon_points():
            lit = Look(bold, theme.color("on_accent"), theme.color(tone))
            labeller.by_node(centre, _BEACON_RADIUS + 4, text, lit, above=True, must=True)
        for node, role in list(scene.ends.items())[:MOST_LABELS]:
            name = scene.network.node_name(node)
            texts = [role] if self._name_fits(node) else [name, role] if self.readable else [f"{name} ({role})"]
            for text in texts:
                labeller.by_node(geometry.at[node], reach, text, look, above=text != texts[0], must=True)
            self._named.add(node)
        for node in (
            []
            if self.readable
            else dict.fromkeys([*scene.named_nodes, *(selected.tolist() if len(selected) <= MOST_SELECTED else ())])
        ):
            if lines := self._own_lines(node) + self._figures(node):
                # Its name alone is better than figures that hide its neighbours.
                brief = len(lines) == 1 or not self._own_lines(node)
                if not labeller.by_node(geometry.at[node], reach, lines, look, must=True, insist=brief):
                    labeller.by_node(geometry.at[node], reach, lines[0], look, must=True)
                self._named.add(node)

    def place_other_labels(self, labeller: Labeller, size: int, selected: Array) -> None:
        geometry, scene, theme = self._geometry, self._scene, self._theme
        regular, bold, paper = canvas_font(size), canvas_font(size, bold=True), theme.color("canvas", 0.92)
        if not self.readable:
            self._place_names(labeller, Look(canvas_font(10), theme.color("text"), theme.color("canvas", 0.75)))
            return
        badge = Look(bold, theme.color("text"), theme.color("panel"), theme.color("border"))
        crowded, selected = self.crowded, selected[: 0 if len(selected) > MOST_SELECTED else None]
        main = {*scene.named_nodes, *selected.tolist()} if crowded else set()  # among few, a click must move no label
        for node in sorted(geometry.nodes.tolist(), key=lambda node: node not in main):
            centre, lines, tone = geometry.at[node], self._own_lines(node), "text"
            reach = geometry.radius * (1 if self._glyph(node) in (Glyph.PLAIN, Glyph.ZONE) else 1.2)
            if scene.terminals and scene.terminals.glyph[node]:
                lines += scene.terminals.lines(node)
                tone = scene.terminals.tones.get(node, tone)
            look = Look(regular if tone == "text" else bold, theme.color(tone), paper)
            must = tone != "text" or node in scene.named_nodes
            if crowded and lines and not (must or node in main or self._own_lines(node)):
                self._least.append((centre, reach, lines, look))
                lines = []
            if (
                lines
                and not labeller.by_node(centre, reach, lines, look, must=must, crowded=crowded)
                and self._own_lines(node)
            ):
                labeller.by_node(centre, reach, lines[0], look)
            if scene.badge and (text := scene.badge(node)):
                lines = text.splitlines()[:_MOST_LINES]
                if labeller.by_node(centre, reach, lines, badge, above=True, must=node in main, crowded=crowded):
                    labeller.last_stands_for(node)

    def place_least_labels(self, labeller: Labeller) -> None:
        """Among many nodes, a demand that is simply met matters less than what the arcs carry."""
        while self._least:
            labeller.by_node(*self._least.pop(), crowded=True)

    def _place_names(self, labeller: Labeller, look: Look) -> None:
        """Where there is no room for all: of the largest supplies and demands, and then of the best connected."""
        geometry, network, size = self._geometry, self._scene.network, self._geometry.size
        nodes, area = geometry.nodes, size.width() * size.height()
        if not len(nodes) or geometry.radius < _LEAST_NAMED_RADIUS:
            return
        links = self._scene.links
        ends = np.append(links.tail[geometry.links], links.head[geometry.links])
        amount = network.supply[nodes] + network.demand[nodes] if self._scene.terminals else np.zeros(len(nodes))
        order = nodes[np.lexsort((-np.bincount(ends, minlength=network.node_count)[nodes], -amount))]
        if not self.detailed or len(nodes) > _ALL_NAMED:  # one a tile, so that the names spread over the picture
            tile = (geometry.at[order].real // 110) * 1000 + geometry.at[order].imag // 70
            order = order[np.sort(np.unique(tile, return_index=True)[1])]
        for node in order[: min(_ALL_NAMED, int(area // 2000))].tolist():
            if lines := self._own_lines(node):
                labeller.by_node(geometry.at[node], geometry.radius - 1, lines, look, crowded=True)
