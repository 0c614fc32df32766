"""Amounts on arcs: a flow drawn wider where it carries more, and its figures as text."""

from collections.abc import Mapping

import numpy as np

from gainnet_gui.app.canvas.scene import Scene, Stroke
from gainnet_gui.app.views.network import along_darts, widths
from gainnet_gui.network import Array, Network
from gainnet_gui.network.darts import arc_of
from gainnet_gui.network.numbers import short
from gainnet_gui.network.rounding import ACCURACY
from gainnet_gui.solvers import Solution
from gainnet_gui.solvers.problems.paths.answer import RouteSolution
from gainnet_gui.solvers.recording import tape as t


def amount_text(entering: float, arriving: float) -> str:
    before, after = short(entering), short(arriving)
    return before if before == after else f"{before} → {after}"


def figures_text(figures: Mapping[str, float]) -> str:
    """For a caption; a figure that is not known is left out."""
    return "  ·  ".join(f"{name} {short(value)}" for name, value in figures.items() if not np.isnan(value)).capitalize()


def is_full(amount: Array, limit: Array) -> Array:
    return amount >= limit * (1 - ACCURACY)


def flow_by_dart(network: Network, solution: Solution, step: int | None) -> Array:
    if step is not None and solution.trace:
        return solution.trace.state(t.FLOW, step)
    flow = np.zeros(2 * network.arc_count)
    darts, entering = solution.used_darts()
    flow[darts] = entering
    return flow


def flow_columns(network: Network, flow: Array) -> dict[str, Array]:
    forward, back = flow.reshape(-1, 2).T
    return {"Flow": forward, "Flow back": back} if network.two_way.any() else {"Flow": forward}


def add_unlimited(scene: Scene, solution: RouteSolution) -> None:
    scene.add(along_darts(solution.darts, "answer", "unlimited route", width=5, motion="journey"))
    scene.add(along_darts(solution.cycle_darts, "gain", "generating cycle", width=5, motion="flow"))


def add_flow(scene: Scene, darts: Array, entering: Array, limiting: Array) -> None:
    network, arcs = scene.network, arc_of(darts)
    arriving = entering * network.gain[arcs]
    largest = max(entering.max(initial=0), arriving.max(initial=0))
    full, cut = is_full(entering, network.admitted[arcs]), np.isin(darts, limiting)

    def text(arc: int) -> str:
        return " and back ".join(amount_text(entering[at], arriving[at]) for at in np.flatnonzero(arcs == arc))

    def stroke(chosen: Array, tone: str, legend: str) -> Stroke:
        made = along_darts(darts[chosen], tone, legend, motion="flow")
        made.label = lambda position: text(made.links[position])
        made.width, made.end_width = widths(entering[chosen], largest), widths(arriving[chosen], largest)
        made.pattern = "barred" if full[chosen].all() else "solid"
        return made

    scene.add(stroke(~full & ~cut, "answer", "flow: enters → arrives" if network.has_gains else "flow"))
    scene.add(stroke(full & ~cut, "answer", "full"))
    scene.add(stroke(cut, "bottleneck", "full and limiting (the cut)"))
    scene.tip = lambda arc: f"Carries {amounts}" if (amounts := text(arc)) else "Carries nothing"
