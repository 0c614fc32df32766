"""Any column of the tables as colour or width, with its scale in the legend."""

from collections.abc import Callable

import numpy as np

from gainnet_gui.app.canvas.scene import RECOLOURED, SHADES, Scene, Shading
from gainnet_gui.app.panels.attributes import Attribute
from gainnet_gui.app.views.network import is_crowded
from gainnet_gui.network import Array, Network
from gainnet_gui.network.edits import mask
from gainnet_gui.network.numbers import percent, short

_OUTLIERS = 0.02  # of a long column, this share at each end does not stretch the scale
_FEW_ARCS = 60  # among more, a label of 0 is clutter
_STAND_IN = 1.5  # a largest capacity that many arcs share, and is this far above the next, only means unlimited


def _places(values: Array, text: Callable[[float], str]) -> tuple[Array, str, str]:
    """Each value's place from 0 to 1, or NaN, and the words for the two ends."""
    finite = values[np.isfinite(values)]
    if not len(finite):
        return np.where(np.isnan(values), np.nan, values > 0), "", "∞" if np.isinf(values).any() else ""
    low, high = finite.min(), finite.max()
    # An end that many share, such as a loss of 0, is no outlier, and says nothing about those at the other end.
    if len(inner := finite[(finite > low) & (finite < high)]) > 100:
        least, most = np.quantile(inner[:: len(inner) // 50_000 + 1], [_OUTLIERS, 1 - _OUTLIERS], method="nearest")
        if least < most:
            low, high = (
                end if (finite == end).mean() > _OUTLIERS else near for end, near in ((low, least), (high, most))
            )
    with np.errstate(invalid="ignore", over="ignore"):
        place = np.clip((values - low) / ((high - low) or 1), 0, 1)
    below, above = ("≤ " if (values < low).any() else ""), ("≥ " if (values > high).any() else "")
    return place, below + text(low), above + text(high)


def shading_of(name: str, values: Array, is_share: bool = False) -> Shading:
    place, low, high = _places(values.astype(float), percent if is_share else short)
    return Shading(np.nan_to_num((place * (SHADES - 1)).round(), nan=-1).astype(np.int8), name.lower(), low, high)


def _by_link(scene: Scene, shading: Shading) -> Shading:
    arcs = scene.links.arc
    return shading if arcs is None else shading._replace(shade=np.append(shading.shade, -1)[arcs])


def colour_nodes(scene: Scene, column: Attribute) -> None:
    scene.shading = shading_of(column.name, column.values)
    if not scene.badge and not column.is_flag:
        scene.badge = lambda node: "" if np.isnan(column.values[node]) else short(column.values[node])


def colour_arcs(scene: Scene, column: Attribute) -> None:
    scene.link_colours = _by_link(scene, shading_of(column.name, column.values, column.is_share))
    if column.field or column.is_flag:
        return
    # A column of the answer is on no label yet, so its numbers take the labels' place.
    values, links, size = column.values, scene.links, np.nan_to_num(np.abs(column.values))
    is_named = mask(len(size), scene.named_arcs)  # of the many that may be equal, those that the answer names
    scene.named_arcs = named = [arc for arc in np.lexsort((~is_named, -size))[:4].tolist() if size[arc]]
    if is_crowded(scene.network) and scene.strokes and scene.link_colours.low == column.glance(0):
        # The arcs that the answer leaves alone must not hide those that it uses.
        is_used = mask(len(links.tail), np.concatenate([stroke.links for stroke in scene.strokes]))
        scene.link_colours.shade[~is_used & (np.append(size, 0)[links.arcs(np.arange(len(is_used)))] == 0)] = -1

    def label(link: int) -> str:
        arc = int(links.arcs(np.array(link)))
        is_idle = arc < 0 or np.isnan(values[arc]) or (values[arc] == 0 and len(values) > _FEW_ARCS)
        title = f"{column.name.lower()} " if arc in named and len(values) > _FEW_ARCS else ""
        return "" if is_idle else title + column.glance(values[arc])

    scene.label, scene.legend = label, ""
    for stroke in scene.strokes:
        if stroke.tone in RECOLOURED:
            stroke.label = lambda position, links=stroke.links: label(links[position])  # type: ignore[misc]
            stroke.legend = "full" if stroke.pattern == "barred" else ""


def widen_arcs(scene: Scene, column: Attribute) -> None:
    scene.link_widths = _by_link(scene, shading_of(column.name, np.abs(column.values.astype(float)), column.is_share))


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
