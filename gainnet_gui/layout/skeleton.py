"""A network as the layouts see it: who is next to whom, in either direction."""

from collections.abc import Callable

import numpy as np

from gainnet_gui.network import Array, Network
from gainnet_gui.network.edits import distinct

SPACING = 130.0
Progress = Callable[[float], None]
_MOST_ARCS = 600_000  # a sample this large shapes a drawing as well as all arcs would
_HUB_NEIGHBOURS, _HUB_RATIO = 30, 8  # a hub has at least this many neighbours, and this many times the mean


class Skeleton:
    def __init__(self, count: int, tail: Array, head: Array, progress: Progress) -> None:
        self.count, self.progress = count, progress
        self.source: int | None = None
        self.sink: int | None = None
        self.ids: Array = np.empty(0, object)
        tail, head = np.concatenate([tail, head]), np.concatenate([head, tail])
        order = np.argsort(tail)
        self.tail, self.head = tail[order], head[order]
        self.start = np.searchsorted(self.tail, np.arange(self.count + 1))

    @classmethod
    def of(cls, network: Network, progress: Progress) -> "Skeleton":
        stride = network.arc_count // _MOST_ARCS + 1
        skeleton = cls(network.node_count, network.tail[::stride], network.head[::stride], progress)
        skeleton.source, skeleton.sink = (network.index.get(end or "") for end in (network.source, network.sink))
        skeleton.ids = network.ids
        return skeleton

    def merged(self, group: Array) -> "Skeleton":
        """With one node for each group, from 0, and one arc for each pair of neighbours. Group -1 is left out."""
        count = int(group.max()) + 1
        tail, head = group[self.tail].astype(np.int64), group[self.head]
        pairs = distinct((tail * count + head)[(tail >= 0) & (tail < head)])
        return Skeleton(count, pairs // count, pairs % count, self.progress)

    def hubs(self) -> Array:
        """Per node, whether it touches so many others that it would pull the drawing together."""
        if np.diff(self.start).max(initial=0) < _HUB_NEIGHBOURS:
            return np.zeros(self.count, bool)
        neighbours = np.diff(self.merged(np.arange(self.count)).start)
        return neighbours >= max(_HUB_NEIGHBOURS, _HUB_RATIO * neighbours.mean())

    def hops_from(self, origin: int) -> Array:
        """Each node's distance in arcs, or -1."""
        hops = np.full(self.count, -1)
        frontier, depth = np.array([origin]), 0
        while len(frontier):
            hops[frontier] = depth
            degree = self.start[frontier + 1] - self.start[frontier]
            slots = np.repeat(self.start[frontier] - degree.cumsum() + degree, degree) + np.arange(degree.sum())
            nearby = self.head[slots]
            frontier, depth = distinct(nearby[hops[nearby] < 0]), depth + 1
            if depth % 500 == 0:
                self.progress(0.0)
        return hops


def typical_spacing(x: Array, y: Array) -> float:
    """About how far a node is from the nearest other one."""
    stride = len(x) // 20_000 + 1
    x, y = x[::stride].copy(), y[::stride].copy()
    squares = ((x - x[node]) ** 2 + (y - y[node]) ** 2 for node in range(0, len(x), len(x) // 40 + 1))
    nearest = np.array([np.where(row > 0, row, np.inf).min() for row in squares])
    nearest = nearest[np.isfinite(nearest)]
    return float(np.sqrt(np.median(nearest) / stride)) if len(nearest) else SPACING
