"""A scene as it falls on the screen: which links are in view, and the curve of each. Points are complex numbers."""

from typing import Any, NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSizeF

from gainnet_gui.app.canvas.camera import Camera
from gainnet_gui.app.canvas.scene import Scene
from gainnet_gui.app.canvas.shapes import HAIR
from gainnet_gui.network import Array, Network
from gainnet_gui.network.edits import distinct, mask

FINE_LINKS = 350  # up to here each link is a shaped arrow; past it they are batched lines
FANNED_LINKS = 6_000
MOST_LINKS = 60_000
MOST_INK = 1_500_000  # pixels of line in one frame
_SAMPLES = 17
_MARGIN = 60  # pixels beyond the canvas within which a node counts as in view
_BOWS = np.outer(np.arange(1, 15) * 0.6, [-1, 1]).ravel()  # in radii, the gentlest first
FULL_RADIUS = 18.0


class Hit(NamedTuple):
    node: int | None = None
    link: int | None = None
    on_rim: bool = False


class _Places:
    """The nodes on the screen, indexed like an array. A frame of a large network needs only few of them."""

    def __init__(self, network: Network, camera: Camera, size: QSizeF) -> None:
        self._network, self._camera, self._size = network, camera, size
        self._all = self._placed(slice(None)) if network.node_count <= MOST_LINKS else None

    def __len__(self) -> int:
        return self._network.node_count

    def __getitem__(self, nodes: Any) -> Any:
        return self._placed(nodes) if self._all is None else self._all[nodes]

    def _placed(self, nodes: Any) -> Any:
        x, y = self._camera.to_screen(self._network.x[nodes], self._network.y[nodes], self._size)
        return x + 1j * y


def _is_hidden(network: Network) -> Array:
    """Per arc, whether one between the same nodes lies over it, since it is as wide or wider."""
    if _is_hidden not in network.derived:
        low, high = np.minimum(network.tail, network.head), np.maximum(network.tail, network.head)
        pair = low.astype(np.int64) * network.node_count + high
        order = np.lexsort((-np.nan_to_num(network.capacity, posinf=0), pair))
        network.derived[_is_hidden] = mask(network.arc_count, order[1:][np.diff(pair[order]) == 0])
    return network.derived[_is_hidden]


class Geometry:
    def __init__(self, scene: Scene, camera: Camera, size: QSizeF) -> None:
        self.scene, self.size = scene, size
        self.at, x, y = _Places(scene.network, camera, size), scene.network.x, scene.network.y
        left, top = camera.to_world(QPointF(-_MARGIN, -_MARGIN), size)
        right, bottom = camera.to_world(QPointF(size.width() + _MARGIN, size.height() + _MARGIN), size)
        outside = (x < left).view(np.uint8) | (x > right).view(np.uint8) * 2
        outside |= (y < top).view(np.uint8) * 4 | (y > bottom).view(np.uint8) * 8
        if scene.only_nodes is not None:
            outside[~mask(len(outside), scene.only_nodes)] = 15
        self._outside = outside
        self.nodes = np.flatnonzero(outside == 0)
        elbow_room = min(camera.zoom * camera.spacing, np.sqrt(size.width() * size.height() / max(len(self.nodes), 1)))
        share = np.interp(len(self.nodes), [70, 120], [0.28, 0.2])  # many nodes leave room for their names
        self.radius = float(np.clip(min(elbow_room * share, 8 + elbow_room * 0.08), 0.6, FULL_RADIUS))
        self.scale = float(np.clip(self.radius / FULL_RADIUS, 0.45, 1.0))  # of widths and arrowheads
        links = scene.links
        if scene.only_links is not None:
            self.links = np.sort(scene.only_links[self.visible(scene.only_links)])
        elif outside.any():
            self.links = np.flatnonzero(outside.take(links.tail) & outside.take(links.head) == 0)
        else:
            self.links = np.arange(len(links.tail))
        self.in_view = len(self.links)
        self.links = self._affordable(self.links)
        self.fine = self.in_view <= FINE_LINKS and self.radius >= 3.5
        self._fan = self._fan_out() if self.in_view <= FANNED_LINKS and self.radius >= 2 else None

    def visible(self, links: Array) -> Array:
        """Positions in `links` of those that may be in view."""
        ends = self.scene.links
        near = self._outside.take(ends.tail.take(links)) & self._outside.take(ends.head.take(links)) == 0
        return np.flatnonzero(near if self.scene.only_links is None else near & np.isin(links, self.scene.only_links))

    def links_on_top(self) -> Array:
        """Of `links`. Where they are mere straight lines, the two directions of a road need only one."""
        scene = self.scene
        alike = scene.links.arc is None and not (scene.link_colours or scene.link_widths)
        if alike and self._fan is None and self.radius < 2.5 and FINE_LINKS < scene.network.arc_count < MOST_LINKS:
            return self.links[~_is_hidden(scene.network)[self.links]] if len(self.links) == self.in_view else self.links
        return self.links

    def is_local(self, links: Array) -> Array:
        """Per link, whether both its ends are in view."""
        return self._outside[self.scene.links.tail[links]] | self._outside[self.scene.links.head[links]] == 0

    def length(self, links: Array) -> Array:
        return np.abs(self.at[self.scene.links.head[links]] - self.at[self.scene.links.tail[links]])

    def stride(self, links: Array, most: int = MOST_LINKS, ink: float = MOST_INK) -> int:
        """Every how many of these links one frame can draw."""
        probe = links[:: len(links) // 500 + 1]
        pixels = np.minimum(self.length(probe), self.size.width()).mean() * len(links) if len(links) else 0
        return int(max(pixels // ink, len(links) // most)) + 1

    def _affordable(self, links: Array) -> Array:
        """An even sample if there are too many, with the arcs round a highlighted path before the rest."""
        stride = self.stride(links)
        if stride == 1:
            return links
        if not self.scene.moves:
            return links[::stride]
        around = self.scene.surroundings[self.visible(self.scene.surroundings)]
        return distinct(np.append(around[:: 2 * self.stride(around) - 1], links[:: 2 * stride]))

    def _fan_out(self) -> Array:
        """How far each link in view bows out, so that opposite and parallel ones keep apart. Loops count their turn."""
        ends = self.scene.links
        tail, head = ends.tail[self.links].astype(np.int64), ends.head[self.links]
        pair = np.minimum(tail, head) * len(self.at) + np.maximum(tail, head)
        # A link that the user has bent keeps out of the fan.
        pair = np.where((ends.bend[self.links] != 0) & (tail != head), -1 - np.arange(len(pair)), pair)
        order = np.lexsort((tail > head, pair))
        first = np.searchsorted(pair[order], pair)
        count = np.searchsorted(pair[order], pair, side="right") - first
        rank = np.empty(len(pair))
        rank[order] = np.arange(len(pair))
        gap = np.minimum(self.length(self.links) * 0.24, self.radius * 1.9)
        fan = (rank - first - (count - 1) / 2) * gap * np.where(tail > head, 1, -1)
        if self.radius >= 8 and len(self.nodes) <= 150 and self.in_view <= 120:
            fan += self._round_nodes(tail, head) * (pair >= 0) * np.where(count > 1, 1.3, 1.0)
        return np.where(tail == head, rank - first, fan)

    def _round_nodes(self, tail: Array, head: Array) -> Array:
        """The bow that takes each link clear of a node that lies in its way."""
        if not len(self.nodes):
            return np.zeros(len(tail))
        low, high = self.at[np.minimum(tail, head)], self.at[np.maximum(tail, head)]
        length = np.maximum(np.abs(high - low), HAIR)[:, None]
        local = (self.at[self.nodes] - low[:, None]) * np.conj(high - low)[:, None] / length
        between = (local.real > self.radius * 1.5) & (local.real < length - self.radius * 1.5)
        bows = np.zeros(len(tail))
        for row in np.flatnonzero((between & (np.abs(local.imag) < self.radius * 1.15)).any(axis=1)):
            near = local[row, between[row]]
            along, options = near.real / length[row], _BOWS * self.radius
            clearance = np.abs(near.imag - 4 * along * (1 - along) * options[:, None]).min(axis=1)
            bows[row] = options[np.minimum(clearance, self.radius * 1.7).argmax()]
        return bows * np.where(tail > head, -1, 1)

    def curves(self, links: Array, back: Array | None = None, samples: int = _SAMPLES, whole: bool = False) -> Array:
        """One row of points a link, from rim to rim or, if `whole`, from centre to centre."""
        ends = self.scene.links
        start, end = self.at[ends.tail[links]], self.at[ends.head[links]]
        if self._fan is None or not len(self.links):
            points = np.column_stack(
                [start, *(start + (end - start) * (k / (samples - 1)) for k in range(1, samples - 1)), end]
            )
        else:
            fan = self._fan[np.minimum(np.searchsorted(self.links, links), len(self.links) - 1)]
            length = np.maximum(np.abs(end - start), HAIR)
            bow = fan + ends.bend[links] * length
            control = (start + end) / 2 + 2j * bow * (end - start) / length
            inset = np.minimum((self.radius + 1) / np.hypot(length, 4 * bow), 0.45)
            for _ in range(2):
                reached = np.abs(2 * inset * (1 - inset) * (control - start) + inset**2 * (end - start))
                inset = np.minimum(inset * (self.radius + 1) / np.maximum(reached, HAIR), 0.45)
            inset *= not whole
            t = inset[:, None] + (1 - 2 * inset)[:, None] * np.linspace(0, 1, samples)
            points = (1 - t) ** 2 * start[:, None] + 2 * t * (1 - t) * control[:, None] + t**2 * end[:, None]
            loops = np.flatnonzero(ends.tail[links] == ends.head[links])
            points[loops] = self._loops(start[loops], fan[loops], samples)
        return points if back is None else np.where(back[:, None], points[:, ::-1], points)

    def _loops(self, centre: Array, turn: Array, samples: int) -> Array:
        side = np.exp(1j * (turn * 2.1 - np.pi / 2))[:, None]
        circle = 1.6 + 1.05 * np.exp(1j * np.linspace(-2.45, 2.45, samples))
        return centre[:, None] + side * circle * self.radius

    def hit(self, point: complex) -> Hit:
        if len(self.nodes):
            distance = np.abs(self.at[self.nodes] - point)
            nearest = len(distance) - 1 - int(distance[::-1].argmin())  # of equals, the one drawn on top
            if distance[nearest] <= max(self.radius + 7 * (self.radius >= 6), 4):
                on_rim = self.radius >= 6 and distance[nearest] > self.radius * 0.7
                return Hit(int(self.nodes[nearest]), on_rim=bool(on_rim))
        if len(self.links):
            points = self.curves(self.links, samples=2 if self._fan is None else 9)
            start, span = points[:, :-1], np.diff(points, axis=1)
            along = np.clip(((point - start) * span.conj()).real / np.maximum(np.abs(span) ** 2, HAIR**2), 0, 1)
            distance = np.abs(start + along * span - point).min(axis=1)
            if distance.min() <= 6:
                return Hit(link=int(self.links[distance.argmin()]))
        return Hit()

    def within(self, area: QRectF) -> tuple[Array, Array]:
        """The nodes inside an area, and the links whose middles are."""

        def inside(points: Array) -> Array:
            x, y = points.real, points.imag
            return (x >= area.left()) & (x <= area.right()) & (y >= area.top()) & (y <= area.bottom())

        chosen, ends = inside(self.at[:]), self.scene.links
        if self.fine:
            return np.flatnonzero(chosen), self.links[inside(self.curves(self.links, samples=3)[:, 1])]
        return np.flatnonzero(chosen), np.flatnonzero(chosen[ends.tail] & chosen[ends.head])
