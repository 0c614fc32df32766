"""The plain network, which every other view starts from."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gainnet_gui.app.canvas.scene import Links, Scene, Shading, Stroke, Text
from gainnet_gui.app.canvas.typed import shows_cost
from gainnet_gui.app.views.terminals import stated_terminals
from gainnet_gui.network import Array, Network
from gainnet_gui.network.darts import arc_of, runs_back
from gainnet_gui.network.edits import distinct
from gainnet_gui.network.numbers import arc_text, short
from gainnet_gui.solvers.description import Ends, Problem

MOST_ARCS = 2_000_000  # past this, a scene holds its highlighted arcs and a sample of the rest
_SAMPLE = 200_000


def network_scene(network: Network, problem: Problem | None = None) -> Scene:
    """With a problem, what that problem ignores is left out."""

    def reads(name: str) -> bool:
        return problem is None or name in problem.fields

    limited = list(network.limits)[:3] if reads("limits") else []
    costs = shows_cost(network) if problem is None else network.cost_name is not None and reads("price")
    gains, minimums = reads("gain") and network.has_gains, reads("minimum")

    def label(arc: int) -> str:
        text = arc_text(network.capacity[arc], network.gain[arc] if gains else 1.0)
        if costs and network.cost[arc]:
            text += f" @ {short(network.cost[arc])}"
        if minimums and network.minimum[arc]:
            text += f" min {short(network.minimum[arc])}"
        return f"{text} ({', '.join(short(network.resources[name][arc]) for name in limited)})" if limited else text

    legend = "capacity × gain" if gains else "capacity"
    legend += " @ cost" if costs else ""
    legend += f" ({', '.join(name[:20] for name in limited)})" if limited else ""
    legend += "; no arrowhead: two-way" if network.two_way.any() else ""
    links = Links(network.tail, network.head, network.two_way, network.bend)
    scene = Scene(network, links, label, legend=legend if network.arc_count else "", ends=_ends(network, problem))
    scene.terminals = stated_terminals(network) if reads("supply") else None
    return scene


def _ends(network: Network, problem: Problem | None) -> dict[int, str]:
    most = {Ends.NONE: 0, Ends.ONE: 1}.get(problem.ends) if problem else None
    return {network.index[end]: role for role in ("source", "sink") for end in network.ends(role)[:most]}


def along_darts(darts: ArrayLike, tone: str, legend: str, **style: Any) -> Stroke:
    return Stroke(arc_of(darts), tone, legend, back=runs_back(darts), **style)


def add_links(scene: Scene, tail: Array, head: Array, label: Text, arcs: Array | None = None) -> Array:
    """Append one-way links, each beside one of `arcs` or standing for none. `label` is by position among them."""
    links, plain, tip, count = scene.links, scene.label, scene.tip, len(scene.links.tail)
    if len(tail):
        own = (links.tail, links.head, links.two_way, links.bend, links.arcs(np.arange(count)))
        arcs = np.full(len(tail), -1) if arcs is None else arcs
        bend = np.append(scene.network.bend, 0)[arcs] * np.where(
            tail == np.append(scene.network.tail, 0)[arcs], 0.4, -0.4
        )
        added = (tail, head, np.zeros(len(tail), bool), bend, arcs)
        scene.links = Links(*map(np.concatenate, zip(own, added, strict=True)))
        scene.label = lambda link: plain(link) if link < count else label(link - count)
        scene.tip = tip and (lambda link: tip(link) if link < count else label(link - count))
    return count + np.arange(len(tail))


def is_crowded(network: Network) -> bool:
    return network.arc_count >= 200


def recede(scene: Scene) -> Scene:
    """Fade a crowd of plain arcs, so that what is drawn over them stands out."""
    if is_crowded(scene.network) and (scene.strokes or scene.node_styles):
        scene.tone = "faint"
    return scene


def widths(amounts: Array, largest: float) -> Array:
    """Width by amount; the least stays visible."""
    return 2.0 + 8.0 * (np.minimum(amounts / largest, 1) if 0 < largest < np.inf else np.full(len(amounts), 0.4))


def reduced(scene: Scene) -> Scene:
    links = scene.links
    if len(links.tail) <= MOST_ARCS:
        return scene
    sample = np.arange(0, len(links.tail), len(links.tail) // _SAMPLE)
    kept = distinct(np.concatenate([sample, *(stroke.links for stroke in scene.strokes)]))
    tip = scene.tip

    def thinned(scale: Shading | None) -> Shading | None:
        return scale and scale._replace(shade=scale.shade[kept])

    return replace(
        scene,
        links=Links(links.tail[kept], links.head[kept], links.two_way[kept], links.bend[kept], links.arcs(kept)),
        label=lambda link: scene.label(kept[link]),
        tip=tip and (lambda link: tip(kept[link])),
        link_colours=thinned(scene.link_colours),
        link_widths=thinned(scene.link_widths),
        strokes=[replace(stroke, links=np.searchsorted(kept, stroke.links)) for stroke in scene.strokes],
        note=f"The canvas holds {'the answer and ' if scene.strokes else ''}a sample of the {len(links.tail):,} arcs.",
    )
