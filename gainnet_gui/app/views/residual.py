"""What room is left: a flow's residual network, or the arcs above a threshold with their cut."""

from typing import NamedTuple

import numpy as np

from gainnet_gui.app.canvas.scene import Links, Scene, Stroke
from gainnet_gui.app.views.solution import problem_scene
from gainnet_gui.app.views.step import add_node_state, add_sides
from gainnet_gui.network import Array, Network
from gainnet_gui.network.numbers import arc_text, short
from gainnet_gui.solvers import Solution
from gainnet_gui.solvers.problems import PROBLEMS
from gainnet_gui.solvers.problems.paths.load import path_load
from gainnet_gui.solvers.recording import tape as t


class ResidualArcs(NamedTuple):
    dart: Array  # the direction in which each runs
    capacity: Array
    gain: Array
    backward: Array  # whether it takes flow back
    two_way: Array  # an unused two-way arc stays one link


def residual_arcs(network: Network, closed: Array, flow: Array) -> ResidualArcs:
    """For an amount per dart: `u - x` forward with gain `g`, and `g·x` backward with gain `1/g`."""
    unused = ~flow.reshape(-1, 2).any(axis=1)
    is_open = ~closed[network.tail] & ~closed[network.head]
    both = network.two_way & (network.tail != network.head)
    darts = np.flatnonzero(np.column_stack([is_open, is_open & both & ~unused]))
    room = network.admitted[darts >> 1] - flow[darts]
    spare = room > flow[darts] * 1e-12
    darts, used = darts[spare], np.flatnonzero(flow)
    gain = network.gain[used >> 1]
    return ResidualArcs(
        np.concatenate([darts, used ^ 1]),
        np.concatenate([room[spare], gain * flow[used]]),
        np.concatenate([network.gain[darts >> 1], 1 / gain]),
        np.arange(len(darts) + len(used)) >= len(darts),
        np.concatenate([(both & unused)[darts >> 1], np.zeros(len(used), bool)]),
    )


def residual_scene(network: Network, solution: Solution, step: int | None) -> Scene:
    ends = network.node(solution.source), network.node(solution.sink)
    if PROBLEMS[solution.problem].uses_gains:
        return _after_flow(network, solution, step, network.closed(*ends))
    return _above_threshold(network, solution, step, ends)


def _flow_at(network: Network, solution: Solution, step: int | None) -> Array:
    """Per dart: the flow, or what the best path so far carries."""
    trace = solution.trace
    if solution.problem == "flow" and trace and step is not None:
        return trace.state(t.FLOW, step)
    flow = np.zeros(2 * network.arc_count)
    if solution.flow is not None:
        darts, amounts = solution.used_darts()
        flow[darts] = amounts
    elif len(darts := trace.state(t.BEST, step) if trace and step is not None else np.array(solution.darts, int)):
        load = path_load(network, darts, gains=True)
        flow[darts] = load.entering if load.bottleneck >= 0 else 0
    return flow


def _after_flow(network: Network, solution: Solution, step: int | None, closed: Array) -> Scene:
    flow = _flow_at(network, solution, step)
    rows = residual_arcs(network, closed, flow)
    arcs = rows.dart >> 1
    bend = network.bend[arcs] * np.where(rows.dart & 1, -1, 1)
    links = Links(*network.dart_ends(rows.dart), rows.two_way, bend * np.where(rows.backward, 0.4, 1.0), arcs)
    scene = Scene(
        network, links, lambda link: arc_text(rows.capacity[link], rows.gain[link]), legend="forward: room left × gain"
    )
    scene.tone = "arc" if network.arc_count < 200 else "faint"
    backward = np.flatnonzero(rows.backward)
    legend = "backward: can be taken back × 1/gain"
    scene.add(Stroke(backward, "other", legend, 2, pattern="dashed", label=lambda row: scene.label(backward[row])))
    scene.tip = lambda link: f"{'Backward' if rows.backward[link] else 'Forward'} residual arc: {scene.label(link)}"
    scene.caption = (
        "Residual network" if flow.any() else "Nothing is sent, so the residual network is the network itself"
    )
    if solution.problem == "flow" and solution.trace and step is not None:
        add_node_state(scene, solution.trace, step, "potential")
    elif potentials := solution.potentials:
        scene.badge, scene.badge_legend = (
            lambda node: short(potentials[network.ids[node]]),
            "a unit's worth at the sink",
        )
    return scene


def _threshold_at(solution: Solution, step: int | None) -> float:
    trace = solution.trace
    if trace and step is not None:
        if not np.isnan(threshold := trace.state(t.SCALAR, step)[t.THRESHOLD]):
            return float(threshold)
        if solution.problem in ("widest", "reversal"):  # label setting has come down to its last settled label
            return float(trace.state(t.LABEL, step)[trace.state(t.NODE_MARK, step) == t.SETTLED].min(initial=np.inf))
    return solution.value or 0.0


def _above_threshold(network: Network, solution: Solution, step: int | None, ends: tuple[int, int]) -> Scene:
    from gainnet_gui.solvers.problems.paths.threshold import threshold_cut  # loads numba, which the solve has done

    threshold = _threshold_at(solution, step)
    cut = threshold_cut(network, *ends, threshold, solution.problem == "reversal")
    scene = problem_scene(network, solution)
    scene.tone, scene.legend = "faint", f"{short(threshold)} or less"
    scene.add(
        Stroke(
            np.flatnonzero(cut.wider), "rim", f"wider than {short(threshold)}", 2.6 if network.arc_count < 200 else 1
        )
    )
    scene.caption = f"Using only {'hops' if solution.problem == 'reversal' else 'arcs'} wider than {short(threshold)}"
    if cut.near[ends[1]]:
        scene.caption += ", the source still reaches the sink"
        if solution.problem == "constrained" and step is None and solution.status != "stopped":
            scene.caption += ", but not within the limits"
        add_sides(scene, cut.near, np.zeros_like(cut.far))
        return scene
    if network.arc_count >= 200:  # the nodes are too small to show their side
        scene.strokes[0].tone = "arc"
        for side, tone in ((cut.near, "answer"), (cut.far, "other")):
            scene.add(Stroke(np.flatnonzero(cut.wider & side[network.tail] & side[network.head]), tone, width=1))
    scene.add(
        Stroke(np.flatnonzero(cut.leaving & ~cut.between), "trial", "also leaves the source side", 2, pattern="dashed")
    )
    between = np.flatnonzero(cut.between)
    legend = "cut: widening one would join the sides"
    scene.add(Stroke(between, "bottleneck", legend, 3, pattern="barred", label=lambda row: scene.label(between[row])))
    scene.caption += ", the source cannot reach the sink"
    add_sides(scene, cut.near, cut.far)
    return scene
