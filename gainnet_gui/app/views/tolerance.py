"""Each arc's tolerance interval, coloured by how near the arc is to changing the answer."""

import numpy as np

from gainnet_gui.app.canvas.scene import Scene, Stroke
from gainnet_gui.app.views.solution import problem_scene
from gainnet_gui.app.views.step import interval_text, step_scene
from gainnet_gui.network import Array, Network
from gainnet_gui.network.edits import mask
from gainnet_gui.network.numbers import short
from gainnet_gui.solvers import Solution
from gainnet_gui.solvers.problems.tolerance.answer import Tolerances

# By the margin up to which each applies: tone, pattern, legend.
NEARNESS = (
    (0.0, "bottleneck", "barred", "at an end of its interval"),
    (0.25, "trial", "dashed", "within 25% of an end"),
    (np.finfo(float).max, "answer", "solid", "further from an end"),
    (np.inf, "arc", "solid", "no change matters"),
)


def margins(intervals: Tolerances) -> Array:
    """The least change that reaches an end, as a share of the capacity; inf where no change matters."""
    capacity, low, high = intervals.capacity, intervals.low, intervals.high
    with np.errstate(divide="ignore", invalid="ignore"):
        down = np.where(low > 0, np.where(low == capacity, 0, 1 - low / capacity), np.inf)
        up = np.where(high < np.inf, np.minimum(high / capacity - 1, 1e9), np.inf)
    return np.minimum(down, up)


def nearness(intervals: Tolerances) -> Array:
    """Per arc, its row of `NEARNESS`."""
    return np.searchsorted([row[0] for row in NEARNESS], margins(intervals))


def tolerance_scene(network: Network, solution: Solution, step: int | None, factors: bool) -> Scene:
    if step is not None:
        return step_scene(network, solution, step)
    intervals = solution.tolerances
    assert intervals is not None
    scene = problem_scene(network, solution)
    low, high = intervals.factors() if factors else (intervals.low, intervals.high)

    def label(arc: int) -> str:
        capacity = short(network.capacity[arc])
        return (
            capacity
            if np.isnan(low[arc])
            else f"{capacity} {'×' if factors else 'in'} {interval_text(low[arc], high[arc])}"
        )

    on_path, level = mask(network.arc_count, solution.arcs or []), nearness(intervals)
    for row, (margin, tone, pattern, legend) in reversed(list(enumerate(NEARNESS))):
        arcs = np.flatnonzero((level == row) & (on_path | (margin < np.inf)))
        stroke = Stroke(arcs, tone, legend, np.where(on_path[arcs], 5.5, 2.0), pattern=pattern)  # type: ignore[arg-type]
        stroke.label = lambda position, arcs=arcs: label(arcs[position])  # type: ignore[misc]
        scene.add(stroke)
    scene.label, scene.legend = label, NEARNESS[-1][3]
    scene.tone = "arc" if network.arc_count < 200 else "faint"
    scene.tip = lambda arc: (
        f"The path stays widest for a capacity in {interval_text(intervals.low[arc], intervals.high[arc])}"
    )
    scene.caption = "The thick path stays a widest path while any one capacity stays in its interval"
    return scene
