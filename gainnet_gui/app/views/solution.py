"""The answer: a path with its amounts, or a flow."""

import numpy as np

from gainnet_gui.app.canvas.scene import NodeStyle, Scene, Stroke
from gainnet_gui.app.views.network import along_darts, network_scene, widths
from gainnet_gui.network import Array, Network
from gainnet_gui.network.numbers import short
from gainnet_gui.solvers import Solution
from gainnet_gui.solvers.problems import PROBLEMS
from gainnet_gui.solvers.problems.flows.answer import flow_totals, limiting_darts
from gainnet_gui.solvers.problems.paths.load import solution_load


def problem_scene(network: Network, solution: Solution) -> Scene:
    problem = PROBLEMS[solution.problem]
    return network_scene(network, problem.uses_gains, problem.uses_limits)


def solution_scene(network: Network, solution: Solution) -> Scene:
    scene = problem_scene(network, solution)
    if solution.flow is not None:
        add_flow(scene, *solution.used_darts(), limiting_darts(network, solution))
    elif solution.value is not None:
        _add_path(scene, solution)
    else:
        scene.add(along_darts(solution.darts, "answer", "unlimited route", width=5, motion="journey"))
        scene.add(along_darts(solution.cycle_darts, "gain", "generating cycle", width=5, motion="flow"))
        if solution.proof.side is not None:
            scene.mark(NodeStyle(np.flatnonzero(solution.proof.side), "answer", "reached from the source"))
    if scene.strokes:
        scene.tone = "arc" if network.arc_count < 200 else "faint"
    if solution.value is not None and PROBLEMS[solution.problem].uses_gains:
        is_path = solution.flow is None
        balance = solution_load(network, solution, True).totals if is_path else flow_totals(network, solution)
        scene.caption = "  ·  ".join(
            f"{name} {short(amount)}" for name, amount in balance._asdict().items()
        ).capitalize()
    return scene


def _amount_text(entering: float, arriving: float) -> str:
    before, after = short(entering), short(arriving)
    return before if before == after else f"{before} → {after}"


def _add_path(scene: Scene, solution: Solution) -> None:
    gains = PROBLEMS[solution.problem].uses_gains
    load, darts = solution_load(scene.network, solution, gains), np.array(solution.darts)
    largest = max(load.entering.max(), load.arriving.max()) * (1 if gains else 2)
    start, end = widths(load.entering, largest), widths(load.arriving, largest)

    def label(position: int) -> str:
        if gains:
            return _amount_text(load.entering[position], load.arriving[position])
        return scene.label(darts[position] >> 1)

    legend = "path: enters → arrives" if gains and scene.network.has_gains else "path"
    scene.add(along_darts(darts, "answer", legend, width=start, end_width=end, motion="journey", label=label))
    if solution.reversed:
        turned = np.array(solution.reversed)
        text = [f"{scene.label(arc)} reversed" for arc in solution.reversed]
        scene.add(
            along_darts(2 * turned + 1, "other", "reversed", width=start[0], motion="turn", label=text.__getitem__)
        )
    at = slice(load.bottleneck, load.bottleneck + 1)
    full = along_darts(darts[at], "bottleneck", "bottleneck", width=start[at], end_width=end[at], pattern="barred")
    if full.links[0] not in (solution.reversed or ()):
        full.label = lambda _: label(load.bottleneck)
    scene.add(full)
    position = {arc: place for place, arc in enumerate((darts >> 1).tolist())}
    scene.tip = lambda arc: (
        f"Carries {_amount_text(load.entering[position[arc]], load.arriving[position[arc]])}" if arc in position else ""
    )


def add_flow(scene: Scene, darts: Array, entering: Array, limiting: Array) -> None:
    network = scene.network
    arcs = darts >> 1
    arriving = entering * network.gain[arcs]
    largest = max(entering.max(initial=0), arriving.max(initial=0))
    full = entering >= network.admitted[arcs] * (1 - 1e-9)
    cut = np.isin(darts, limiting)

    def text(arc: int) -> str:
        rows = np.flatnonzero(arcs == arc)
        return " and back ".join(_amount_text(entering[row], arriving[row]) for row in rows)

    def stroke(chosen: Array, tone: str, legend: str) -> Stroke:
        rows = np.flatnonzero(chosen)
        made = along_darts(darts[rows], tone, legend, motion="flow", label=lambda row: text(int(arcs[rows[row]])))
        made.width, made.end_width = widths(entering[rows], largest), widths(arriving[rows], largest)
        made.pattern = "barred" if full[rows].all() else "solid"
        return made

    scene.add(stroke(~full & ~cut, "answer", "flow: enters → arrives" if network.has_gains else "flow"))
    scene.add(stroke(full & ~cut, "answer", "full"))
    scene.add(stroke(cut, "bottleneck", "full and limiting (the cut)"))
    scene.tip = lambda arc: f"Carries {amounts}" if (amounts := text(arc)) else "Carries nothing"
