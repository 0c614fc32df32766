"""Finishing a drawing: places for the nodes that it left out, and room between all."""

import numpy as np

from gainnet_gui.layout.skeleton import Skeleton
from gainnet_gui.network import Array
from gainnet_gui.network.edits import distinct

_MOST_STEPS = 50


def amid_neighbours(skeleton: Skeleton, points: Array, placed: Array) -> Array:
    """Each other node goes to the middle of its placed neighbours, or else to the drawing's corner."""
    points, placed = points.copy(), placed.copy()
    for _ in range(_MOST_STEPS):
        links = ~placed[skeleton.tail] & placed[skeleton.head]
        if not links.any():
            break
        node, known = skeleton.tail[links], points[skeleton.head[links]]
        reached = distinct(node)
        sums = np.column_stack([np.bincount(node, axis)[reached] for axis in known.T])
        points[reached], placed[reached] = sums / np.bincount(node)[reached, None], True
    points[~placed] = points[placed].min(axis=0)
    return points


def apart(points: Array) -> Array:
    """Each node in a cell of its own in a honeycomb of unit spacing: the one that it is in, or a free one nearby."""
    height = np.sqrt(3) / 2
    cells = np.zeros((len(points), 2), np.int64)
    waiting, taken = np.arange(len(points)), np.empty(0, np.int64)
    rng, reach = np.random.default_rng(0), 0.0
    while len(waiting):
        wanted = points[waiting] + rng.normal(0, reach, (len(waiting), 2))
        row = np.round(wanted[:, 1] / height).astype(np.int64)
        column = np.round(wanted[:, 0] - row % 2 / 2).astype(np.int64)
        keys, first = np.unique(row * 2**32 + column, return_index=True)
        free = ~np.isin(keys, taken, assume_unique=True)
        cells[waiting[first[free]]] = np.column_stack([column, row])[first[free]]
        waiting, taken = np.delete(waiting, first[free]), np.concatenate([taken, keys[free]])
        reach = reach * 1.1 + 0.05
    return np.column_stack([cells[:, 0] + cells[:, 1] % 2 / 2, cells[:, 1] * height])
