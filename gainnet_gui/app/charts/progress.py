"""How a run's value moves from phase to phase."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QPointF

from gainnet_gui.app.charts.frame import top_of
from gainnet_gui.network import Array
from gainnet_gui.solvers.problems import PROBLEMS

if TYPE_CHECKING:
    from gainnet_gui.app.panels.charts import Charts
    from gainnet_gui.app.session import Result


def value_by_phase(panel: Charts, result: Result) -> None:
    trace, plot = result.solution.trace, panel.plot
    assert trace is not None
    (steps, values), (bound_steps, bounds) = trace.progress()
    top, last = top_of(values, bounds), len(trace.phases)

    def phase_of(at: Array) -> Array:
        return np.append(np.searchsorted(trace.phases, at) + 1, last + 0.5)

    plot.reset("phase", "value")
    plot.frame((0.5, last + 0.5), top, bottom=-top_of(-values) if (values < 0).any() else 0)
    for at, series, tone, dashed in ((steps, values, "answer", False), (bound_steps, bounds, "other", True)):
        kept = slice((len(at) - 1) % (len(at) // 5000 + 1), None, len(at) // 5000 + 1)
        if len(at):
            plot.staircase(phase_of(at[kept]), np.minimum(series[kept], 2 * top), tone, dashed)
    if 0 < len(steps) <= 100:
        plot.points(phase_of(steps)[:-1], np.minimum(values, 2 * top), "answer", "o", 5)
    panel.follow_playback()

    def step_at(at: QPointF) -> int:
        return int(trace.phases[min(max(round(at.x()) - 1, 0), last - 1)])

    plot.tip, plot.clicked = (
        lambda at: trace.sentence(step_at(at)),
        lambda at, _adding: panel.playback.seek(step_at(at)),
    )
    entries = [("━", "answer", "best value so far")]
    if len(bounds):
        entries.append(
            ("- -", "other", "upper bound" if PROBLEMS[result.solution.problem].maximises else "lower bound")
        )
    panel.explain(*entries, ("¦", "bottleneck", "where playback is"), remark="Click to go to a phase.")
