"""Amounts on arcs: a flow drawn wider where it carries more, and its figures as text."""

from collections.abc import Mapping

import numpy as np

from gainnet_gui.app.canvas.scene import Scene, Stroke, Text
from gainnet_gui.app.panels.attributes import Attribute
from gainnet_gui.app.views.network import add_links, along_darts, is_crowded, widths
from gainnet_gui.network import Array, Network
from gainnet_gui.network.darts import arc_of, opposite
from gainnet_gui.network.numbers import alike, short
from gainnet_gui.network.rounding import ACCURACY
from gainnet_gui.solvers import Solution
from gainnet_gui.solvers.problems.flows.answer import share_used
from gainnet_gui.solvers.problems.paths.answer import RouteSolution
from gainnet_gui.solvers.problems.paths.load import Totals
from gainnet_gui.solvers.recording import tape as t


def amount_text(entering: float, arriving: float, capacity: float = np.inf) -> str:
    before, after = short(entering), short(arriving)
    return before + (f"/{short(capacity)}" if capacity < np.inf else "") + ("" if before == after else f" → {after}")


def signed(amount: float) -> str:
    return f"{'−' if amount < 0 else '+'}{short(abs(amount))}"


def figures_text(figures: Mapping[str, float]) -> str:
    """For a caption. They are rounded alike, and an unknown one is left out."""
    known = {name: value for name, value in figures.items() if not np.isnan(value)}
    return _caption(dict(zip(known, alike(*known.values()), strict=True)))


def balance_text(totals: Totals, cost: float | None = None, shortfall: float | None = None) -> str:
    """For a caption. With a `cost` it is a plan's."""
    texts = {} if cost is None else {"cost": alike(cost)[0]}
    texts |= zip(("supplied" if texts else "sent", *Totals._fields[1:]), totals.texts(), strict=True)
    if not totals.generated:
        del texts["generated"]
    return _caption(texts | ({"short": short(shortfall)} if shortfall else {}))


def _caption(texts: Mapping[str, str]) -> str:
    return "  ·  ".join(f"{name} {text}" for name, text in texts.items()).capitalize()


def is_full(amount: Array, limit: Array) -> Array:
    return amount >= limit * (1 - ACCURACY)


def flow_by_dart(network: Network, solution: Solution, step: int | None) -> Array:
    if step is not None and solution.trace:
        return solution.trace.state(t.FLOW, step)
    flow = np.zeros(2 * network.arc_count)
    darts, entering = solution.used_darts()
    flow[darts] = entering
    return flow


def flow_columns(network: Network, flow: Array) -> list[Attribute]:
    """Flow comes first and use last. Both ways count, so that sorting and filtering miss nothing on a two-way arc."""
    forward, back = flow.reshape(-1, 2).T
    columns = [Attribute("Flow", forward + back, help="What enters it, at either end")]
    if network.two_way.any():
        ways = np.array(["", "forward", "back", "both ways"], object)
        columns.append(Attribute("Runs", (forward > 0) + 2 * (back > 0), names=ways, help="Back is from To to From"))
    if np.any((forward > 0) & (back > 0)):
        columns.append(Attribute("Of it back", back, help="The part of the flow that enters at To"))
    return [*columns, use_column(share_used(np.maximum(forward, back), network.admitted))]


def use_column(use: Array) -> Attribute:
    return Attribute("Use", use, help="The share of its capacity that is used", is_share=True)


def add_unlimited(scene: Scene, solution: RouteSolution) -> None:
    scene.add(along_darts(solution.darts, "answer", "unlimited route", width=5, motion="journey"))
    scene.add(along_darts(solution.cycle_darts, "gain", "generating cycle", width=5, motion="flow"))


def add_given_back(scene: Scene, darts: Array, tone: str, label: Text) -> None:
    """Each dart keeps its direction, and gets a second, thinner arrow that runs against it."""
    links = add_links(scene, *scene.network.dart_ends(opposite(darts)), label, arc_of(darts))
    scene.add(Stroke(links, tone, "given back", 2.2, pattern="dashed", motion="flow", label=label))


def add_flow(
    scene: Scene, darts: Array, entering: Array, limiting: Array, limits: str = "full and limiting", quiet: bool = False
) -> None:
    """`limits` is the legend of the `limiting` darts. A `quiet` flow is the background of something else."""
    network, arcs = scene.network, arc_of(darts)
    arriving = entering * network.gain[arcs]
    largest = max(entering.max(initial=0), arriving.max(initial=0))
    if len(darts) > 100:  # a few huge amounts must not make all the others look alike
        largest = float(np.quantile(entering, 0.98))
    full, cut = is_full(entering, network.admitted[arcs]), np.isin(darts, limiting)

    def text(arc: int) -> str:
        amounts = (amount_text(entering[at], arriving[at], network.capacity[arc]) for at in np.flatnonzero(arcs == arc))
        return " and back ".join(amounts)

    def stroke(chosen: Array, tone: str, legend: str) -> Stroke:
        made = along_darts(darts[chosen], tone, legend, motion="none" if tone == "arc" else "flow")
        made.label = lambda position: text(made.links[position])
        made.width, made.end_width = widths(entering[chosen], largest), widths(arriving[chosen], largest)
        made.pattern = "barred" if full[chosen].all() else "solid"
        return made

    if quiet and is_crowded(network):
        scene.add(along_darts(darts[~cut], "arc", "flow", width=1))
    else:
        tone = "arc" if quiet else "answer"
        scene.add(stroke(~full & ~cut, tone, f"flow / capacity{' → arrives' if network.has_gains else ''}"))
        scene.add(stroke(full & ~cut, tone, "full"))
    scene.add(stroke(cut, "bottleneck", limits))
    scene.tip = lambda arc: f"Carries {amounts}" if (amounts := text(arc)) else "Carries nothing"
