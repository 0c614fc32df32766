"""Any column of the tables as colour or width, with its scale in the legend."""

import numpy as np

from gainnet_gui.app.canvas.scene import SHADES, Scene, Shading
from gainnet_gui.app.panels.attributes import Attribute
from gainnet_gui.network import Array
from gainnet_gui.network.numbers import short

_OUTLIERS = 0.05  # of a long column, this share at each end does not stretch the scale


def _scale(values: Array) -> tuple[Array, str, str]:
    """Each value's place from 0 to 1, or NaN, and the words for the two ends."""
    finite = values[np.isfinite(values)]
    if not len(finite):
        return np.where(np.isnan(values), np.nan, values > 0), "none", "∞" if np.isinf(values).any() else "none"
    low, high = finite.min(), finite.max()
    if len(finite) > 100:
        low, high = np.quantile(finite, [_OUTLIERS, 1 - _OUTLIERS], method="nearest")
        low, high = (low, high) if low < high else (finite.min(), finite.max())
    with np.errstate(invalid="ignore", over="ignore"):
        place = np.clip((values - low) / ((high - low) or 1), 0, 1)
    below, above = ("≤ " if (values < low).any() else ""), ("≥ " if (values > high).any() else "")
    return place, below + short(low), above + short(high)


def _shading(column: Attribute) -> Shading:
    place, low, high = _scale(column.values.astype(float))
    return Shading(
        np.nan_to_num((place * (SHADES - 1)).round(), nan=-1).astype(np.int8), column.name.lower(), low, high
    )


def colour_nodes(scene: Scene, column: Attribute) -> None:
    scene.shading = _shading(column)
    if not scene.badge:
        scene.badge = lambda node: "" if np.isnan(column.values[node]) else short(column.values[node])
        scene.badge_legend = column.name.lower()
