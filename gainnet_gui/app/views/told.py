"""Drawing what a step tells beyond the algorithm's state: marked arcs, labels of its own, and merged nodes."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from gainnet_gui.app.canvas.scene import Scene, Stroke
from gainnet_gui.app.views.residual import ResidualArcs
from gainnet_gui.network import Array
from gainnet_gui.network.darts import arc_of, opposite, runs_back
from gainnet_gui.solvers.recording.moment import Contraction, Mark, Role, Telling

# Tone, width, pattern.
_LOOKS: dict[Role, tuple[str, float, Any]] = {
    "plain": ("rim", 2.8, "solid"),
    "tried": ("trial", 4, "solid"),
    "chosen": ("answer", 4.5, "solid"),
    "joins": ("gain", 4, "solid"),
    "limits": ("bottleneck", 4.5, "barred"),
    "leaves": ("bottleneck", 3.5, "dotted"),
    "dropped": ("other", 2.8, "dotted"),
}
_MOST_NAMES = 6


class Placed(NamedTuple):
    """Darts among a scene's links."""

    drawn: Array  # the positions of those that have one
    links: Array
    back: Array
    backward: Array  # whether the link takes flow back


Placing = Callable[[Array], Placed]


def _on_arcs(darts: Array) -> Placed:
    return Placed(np.arange(len(darts)), arc_of(darts), runs_back(darts), np.zeros(len(darts), bool))


def on_residual(residual: ResidualArcs) -> Placing:
    def place(darts: Array) -> Placed:
        link_of = np.full(max(residual.dart.max(initial=0), darts.max(initial=0)) + 2, -1)
        link_of[opposite(residual.dart[residual.two_way])] = np.flatnonzero(residual.two_way)
        link_of[residual.dart[::-1]] = np.arange(len(residual.dart))[::-1]
        drawn = np.flatnonzero(link_of[darts] >= 0)
        links = link_of[darts[drawn]]
        return Placed(drawn, links, residual.dart[links] != darts[drawn], residual.backward[links])

    return place


def add_mark(scene: Scene, mark: Mark, place: Placing = _on_arcs) -> None:
    """A backward residual arc stays dashed."""
    (tone, width, pattern), placed = _LOOKS[mark.role], place(np.asarray(mark.darts, np.int64))
    for backward in (True, False):
        drawn, links, back = (column[placed.backward == backward] for column in placed[:3])
        look: Any = "dashed" if backward and pattern == "solid" else pattern
        stroke = Stroke(links, tone, mark.legend, width, back=back if mark.directed else None, pattern=look)
        if mark.labels:
            stroke.label = [mark.labels[position] for position in drawn].__getitem__
        scene.add(stroke)


def relabel_arcs(scene: Scene, telling: Telling) -> None:
    """Before anything is drawn that takes its labels from the scene's."""
    if telling.arc_label:
        scene.label, scene.legend = telling.arc_label, telling.arc_legend


def add_telling(scene: Scene, telling: Telling, place: Placing = _on_arcs) -> None:
    for mark in telling.marks:
        add_mark(scene, mark, place)
    if telling.node_label:
        scene.badge = telling.node_label
    scene.badge_legend = telling.node_legend or scene.badge_legend
    scene.caption = "  ·  ".join(filter(None, [scene.caption, telling.caption]))


def contracted(scene: Scene, contraction: Contraction) -> Scene:
    """Each group of nodes as one, in their middle. It is the source or the sink if it holds that."""
    network, group = scene.network, contraction.group
    acting, x, y, labels = np.arange(len(group)), network.x.copy(), network.y.copy(), network.labels.copy()
    for number in np.unique(group[group >= 0]):
        if len(members := np.flatnonzero(group == number)) > 1:
            first = next((node for node in members.tolist() if node in scene.ends), members[0])
            names = [network.node_name(node) for node in members[:_MOST_NAMES]]
            more = ", …" * (len(members) > _MOST_NAMES)
            acting[members], labels[first] = first, f"{{{', '.join(names)}{more}}}"
            x[first], y[first] = network.x[members].mean(), network.y[members].mean()
    links = scene.links._replace(
        tail=acting[network.tail], head=acting[network.head], two_way=np.ones(network.arc_count, bool)
    )
    return replace(
        scene,
        network=network.replace_unchecked(x=x, y=y, labels=labels),
        links=links,
        only_links=contraction.arcs,
        only_nodes=np.unique(acting[group >= 0]),
        badge=None,
        badge_legend="",
    )
