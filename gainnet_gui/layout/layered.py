"""Layouts by distance from the source: in columns, or round a circle."""

import numpy as np

from gainnet_gui.layout.skeleton import Skeleton
from gainnet_gui.network import Array

_SWEEPS = 24


def layered(skeleton: Skeleton) -> Array:
    """Columns from source to sink, each ordered by where its nodes' neighbours are."""
    layer = skeleton.hops_from(skeleton.source or 0)
    if skeleton.sink is not None and skeleton.count > 1:
        layer[skeleton.sink] = np.delete(layer, skeleton.sink).max() + 1
    apart = np.flatnonzero(layer < 0)
    layer[apart] = np.arange(len(apart)) % (layer.max() + 1)
    size = np.bincount(layer)
    first = size.cumsum() - size

    def heights(preference: Array) -> Array:
        rank = np.empty(skeleton.count)
        rank[np.lexsort((preference, layer))] = np.arange(skeleton.count)
        return rank - first[layer] - (size[layer] - 1) / 2

    height = heights(np.arange(skeleton.count))
    degree = np.maximum(np.diff(skeleton.start), 1)
    for sweep in range(_SWEEPS):
        skeleton.progress(sweep / _SWEEPS)
        wanted = np.bincount(skeleton.tail, height[skeleton.head], skeleton.count) / degree
        # Moving every other column at a time keeps two columns from chasing each other.
        preference = np.where(layer % 2 == sweep % 2, wanted + height * 1e-3, height)
        preference[apart] = np.inf
        height = heights(preference)
    return np.column_stack([layer * max(1.5, size.max() / len(size)), height])


def circle(skeleton: Skeleton) -> Array:
    """The upper halves of the columns run over the top, and the lower halves along the bottom."""
    x, y = layered(skeleton).T
    order = np.argsort(np.where(y <= 0, x, 2 * x.max() + 1 - x), kind="stable")
    angle = np.empty(skeleton.count)
    angle[order] = np.pi * (1 + 2 * np.arange(skeleton.count) / skeleton.count)
    return max(skeleton.count / 5, 0.7) * np.column_stack([np.cos(angle), np.sin(angle)])
