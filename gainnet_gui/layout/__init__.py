"""Positions for nodes. Neighbours end up about `SPACING` apart, with the source on the left."""

from collections.abc import Callable

import numpy as np

from gainnet_gui.layout.layered import circle, layered
from gainnet_gui.layout.periods import by_period
from gainnet_gui.layout.skeleton import SPACING, Progress, Skeleton, typical_spacing
from gainnet_gui.layout.stress import stress
from gainnet_gui.network import Array, Network

__all__ = ["LAYOUTS", "SPACING", "laid_out", "typical_spacing", "with_positions"]


def _by_distance(skeleton: Skeleton) -> Array:
    points = by_period(skeleton)
    return stress(skeleton) if points is None else points


LAYOUTS: dict[str, Callable[[Skeleton], Array]] = {"layered": layered, "stress": _by_distance, "circle": circle}


def _quiet(_fraction: float) -> None:
    pass


def laid_out(network: Network, layout: str, progress: Progress = _quiet) -> Network:
    """The network with every node placed anew. `progress` may raise to cancel."""
    if not network.node_count:
        return network
    points = LAYOUTS[layout](Skeleton.of(network, progress))
    points = ((points - points.min(axis=0)) * SPACING).round(1)
    return network.replace_unchecked(x=points[:, 0], y=points[:, 1])


def with_positions(network: Network, progress: Progress = _quiet) -> Network:
    """Place the nodes that have no position, and leave the others where they are."""
    points = np.column_stack([network.x, network.y])
    missing = ~np.isfinite(points).all(axis=1)
    if missing.all() or (len(points) > 1 and not np.ptp(points[~missing], axis=0).any()):
        return laid_out(network, "stress", progress)
    if not missing.any():
        return network
    skeleton, spacing = Skeleton.of(network, progress), typical_spacing(*points[~missing].T)
    turn = np.arange(len(points)) * 2.4  # the golden angle keeps neighbours of one node apart
    aside = 1.5 * spacing * np.column_stack([np.cos(turn), np.sin(turn)])
    for _ in range(50):
        links = missing[skeleton.tail] & ~missing[skeleton.head]
        if not links.any():
            break
        node, known = skeleton.tail[links], points[skeleton.head[links]]
        placed = np.unique(node)
        sums = np.column_stack([np.bincount(node, axis)[placed] for axis in known.T])
        points[placed] = sums / np.bincount(node)[placed, None] + aside[placed]
        missing[placed] = False
    # Nodes that no arc ties to a position go in rows below the rest.
    row, column = np.divmod(np.arange(missing.sum()), int(np.sqrt(len(points))) + 1)
    corner = points[~missing, 0].min(), points[~missing, 1].max()
    points[missing] = corner + 1.5 * spacing * np.column_stack([column, row + 1])
    return network.replace_unchecked(x=points[:, 0], y=points[:, 1])
