"""Which part of the plane a canvas shows."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QSizeF

from gainnet_gui.layout import SPACING
from gainnet_gui.network import Array

_LEAST_SPACING, _MOST_SPACING = 1e-3, 2e4  # pixels between neighbouring nodes, at the two ends of zooming


class Camera(NamedTuple):
    x: float = 0.0  # the point at the canvas's centre
    y: float = 0.0
    zoom: float = 1.0  # pixels a unit
    spacing: float = SPACING  # the network's usual distance between nodes, which sizes them

    def to_screen(self, x: Array, y: Array, size: QSizeF) -> tuple[Array, Array]:
        return (x - self.x) * self.zoom + size.width() / 2, (y - self.y) * self.zoom + size.height() / 2

    def to_world(self, point: QPointF, size: QSizeF) -> tuple[float, float]:
        return self.x + (point.x() - size.width() / 2) / self.zoom, self.y + (point.y() - size.height() / 2) / self.zoom

    def panned(self, by: QPointF) -> "Camera":
        return self._replace(x=self.x - by.x() / self.zoom, y=self.y - by.y() / self.zoom)

    def zoomed(self, factor: float, about: QPointF, size: QSizeF) -> "Camera":
        """The point under `about` stays there."""
        zoom = min(max(self.zoom * factor, min(_LEAST_SPACING / self.spacing, self.zoom)), _MOST_SPACING / self.spacing)
        x, y = self.to_world(about, size)
        keep = self.zoom / zoom
        return self._replace(x=x + (self.x - x) * keep, y=y + (self.y - y) * keep, zoom=zoom)

    def fitted(self, x: Array, y: Array, size: QSizeF, margin: QSizeF | None = None) -> "Camera":
        """Showing these points, by default with room round them for labels, the caption and the legend."""
        if not len(x):
            return self._replace(x=0.0, y=0.0, zoom=SPACING / self.spacing)
        inner = size - (margin or (QSizeF(150, min(125, 0.4 * size.height())) if len(x) < 60 else QSizeF(90, 96)))
        room = np.maximum([inner.width(), inner.height()], 40)
        spans = np.maximum([np.ptp(x), np.ptp(y)], self.spacing / _MOST_SPACING)
        zoom = float(min(*(room / spans), 1.9 * SPACING / self.spacing))
        return self._replace(x=float(x.min() + x.max()) / 2, y=float(y.min() + y.max()) / 2, zoom=zoom)

    @property
    def grid(self) -> float:
        """The step that positions snap to: a round number near a sixth of the spacing."""
        power = 10 ** np.floor(np.log10(self.spacing / 6))
        return float(power * max(step for step in (1, 2, 5) if step * power <= self.spacing / 6 * 1.001))
