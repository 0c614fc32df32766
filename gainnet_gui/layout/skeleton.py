"""A network as the layouts see it: who is next to whom, in either direction."""

from collections.abc import Callable

import numpy as np

from gainnet_gui.network import Array, Network

SPACING = 130.0
Progress = Callable[[float], None]
_MOST_ARCS = 600_000  # a sample this large shapes a drawing as well as all arcs would


class Skeleton:
    def __init__(self, network: Network, progress: Progress) -> None:
        self.count, self.progress = network.node_count, progress
        self.source, self.sink = (None if end is None else network.index[end] for end in (network.source, network.sink))
        stride = network.arc_count // _MOST_ARCS + 1
        tail, head = network.tail[::stride], network.head[::stride]
        tail, head = np.concatenate([tail, head]), np.concatenate([head, tail])
        order = np.argsort(tail)
        self.tail, self.head = tail[order], head[order]
        self.start = np.searchsorted(self.tail, np.arange(self.count + 1))

    def hops_from(self, origin: int) -> Array:
        """Each node's distance in arcs, or -1."""
        hops = np.full(self.count, -1)
        frontier, depth = np.array([origin]), 0
        while len(frontier):
            hops[frontier] = depth
            degree = self.start[frontier + 1] - self.start[frontier]
            slots = np.repeat(self.start[frontier] - degree.cumsum() + degree, degree) + np.arange(degree.sum())
            nearby = self.head[slots]
            frontier, depth = np.unique(nearby[hops[nearby] < 0]), depth + 1
            if depth % 500 == 0:
                self.progress(0.0)
        return hops


def typical_spacing(x: Array, y: Array) -> float:
    """About how far a node is from the nearest other one."""
    stride = len(x) // 20_000 + 1
    x, y = x[::stride], y[::stride]
    some = slice(None, None, len(x) // 40 + 1)
    squares = (x[some, None] - x) ** 2 + (y[some, None] - y) ** 2
    nearest = np.where(squares > 0, squares, np.inf).min(axis=1, initial=np.inf)
    nearest = nearest[np.isfinite(nearest)]
    return float(np.sqrt(np.median(nearest) / stride)) if len(nearest) else SPACING
