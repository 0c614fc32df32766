"""What a label must keep clear of. Each query first narrows to what is near, since a frame asks hundreds."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QSizeF

from gainnet_gui.network import Array

_FAR = 1e9  # pixels


def _bounds(spots: Array, half: complex) -> tuple[float, float, float, float]:
    """Left, right, top and bottom of boxes round these spots."""
    x, y = spots.real.tolist(), spots.imag.tolist()
    return min(x) - half.real, max(x) + half.real, min(y) - half.imag, max(y) + half.imag


class Room:
    """The boxes that are taken: all beyond the canvas's edges, the nodes, and the labels so far."""

    def __init__(self, size: QSizeF, nodes: Array, radius: float) -> None:
        # A box is its left, -right, top and -bottom, so that one comparison tests all four sides.
        beyond = np.full((4, 4), -_FAR)
        beyond[[1, 0, 3, 2], range(4)] = 0, size.width(), 0, size.height()
        self._boxes = np.hstack([np.array([nodes.real, -nodes.real, nodes.imag, -nodes.imag]) - radius, beyond])
        self._node_count = len(nodes)

    def take(self, centres: Array | complex, half: complex) -> None:
        low, high = np.atleast_1d(centres - half, centres + half)
        self._boxes = np.concatenate([self._boxes, [low.real, -high.real, low.imag, -high.imag]], axis=1)

    def is_free(self, spots: Array, half: complex, over_nodes: bool = False) -> Array:
        left, right, top, bottom = _bounds(spots, half)
        boxes = self._boxes[:, self._node_count * over_nodes :]
        near = boxes.compress((boxes < [[right], [-left], [bottom], [-top]]).all(axis=0), axis=1)
        high, low = spots + half, half - spots
        sides = np.array([high.real, low.real, high.imag, low.imag])
        return np.logical_not((near[:, :, None] < sides[:, None]).all(axis=0).any(axis=0))


class Ink:
    """Points along the links."""

    def __init__(self, points: Array, links: Array) -> None:
        order = np.argsort(points.real)
        self._x, self._y, self._links = points.real[order], points.imag[order], links[order]

    def round(self, spots: Array, most: complex, link: int | None) -> Callable[[complex], Array]:
        """For a half size up to `most`: per spot, how many points of links other than `link` a box there holds."""
        left, right, top, bottom = _bounds(spots, most)
        strip = slice(*self._x.searchsorted((left, right)))
        y = self._y[strip]
        near = (y > top) & (y < bottom) & (self._links[strip] != (-1 if link is None else link))
        across, down = np.abs(self._x[strip][near, None] - spots.real), np.abs(y[near, None] - spots.imag)
        return lambda half: ((across < half.real) & (down < half.imag)).sum(axis=0)
