"""Any column of the tables as colour or width, with its scale in the legend."""

import numpy as np

from gainnet_gui.app.canvas.scene import SHADES, Scene, Shading
from gainnet_gui.app.panels.attributes import Attribute
from gainnet_gui.network import Array, Network
from gainnet_gui.network.numbers import short

_OUTLIERS = 0.02  # of a long column, this share at each end does not stretch the scale
_STAND_IN = 1.5  # a largest capacity that many arcs share, and is this far above the next, only means unlimited


def _places(values: Array) -> tuple[Array, str, str]:
    """Each value's place from 0 to 1, or NaN, and the words for the two ends."""
    finite = values[np.isfinite(values)]
    if not len(finite):
        return np.where(np.isnan(values), np.nan, values > 0), "", "∞" if np.isinf(values).any() else ""
    low, high = finite.min(), finite.max()
    if len(finite) > 100:
        probe = finite[:: len(finite) // 50_000 + 1]
        inner = np.quantile(probe, [_OUTLIERS, 1 - _OUTLIERS], method="nearest")
        low, high = inner if inner[0] < inner[1] else (low, high)
    with np.errstate(invalid="ignore", over="ignore"):
        place = np.clip((values - low) / ((high - low) or 1), 0, 1)
    below, above = ("≤ " if (values < low).any() else ""), ("≥ " if (values > high).any() else "")
    return place, below + short(low), above + short(high)


def shading_of(name: str, values: Array) -> Shading:
    place, low, high = _places(values.astype(float))
    return Shading(np.nan_to_num((place * (SHADES - 1)).round(), nan=-1).astype(np.int8), name.lower(), low, high)


def _by_link(scene: Scene, shading: Shading) -> Shading:
    arcs = scene.links.arc
    return shading if arcs is None else shading._replace(shade=np.append(shading.shade, -1)[arcs])


def colour_nodes(scene: Scene, column: Attribute) -> None:
    scene.shading = shading_of(column.name, column.values)
    if not scene.badge and not column.is_flag:
        scene.badge = lambda node: "" if np.isnan(column.values[node]) else short(column.values[node])


def colour_arcs(scene: Scene, column: Attribute) -> None:
    scene.link_colours = _by_link(scene, shading_of(column.name, column.values))


def widen_arcs(scene: Scene, column: Attribute) -> None:
    scene.link_widths = _by_link(scene, shading_of(column.name, np.abs(column.values.astype(float))))


def _ranked_capacities(network: Network) -> Shading | None:
    """Without the arcs that only connect: those of zones, and those that are unlimited or as good as that."""
    capacity = network.capacity
    counts = (capacity < np.inf) & network.transit[network.tail] & network.transit[network.head]
    top = capacity[counts].max(initial=0)
    below = counts & (capacity < top)
    if (
        top > _STAND_IN * capacity[below].max(initial=np.inf if not below.any() else 0)
        and below.sum() < 0.95 * counts.sum()
    ):
        counts = below
    if counts.sum() < network.arc_count / 2 or not np.ptp(capacity[counts]):
        return None
    return shading_of("capacity", np.where(counts, capacity, np.nan))


def weigh_by_capacity(scene: Scene) -> None:
    """Among many plain arcs, the trunk lines stand out."""
    if ranked := _ranked_capacities(scene.network):
        scene.plain_widths = _by_link(scene, ranked)
