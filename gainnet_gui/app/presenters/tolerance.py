"""The presenter of a path with each arc's tolerance interval."""

import numpy as np

from gainnet_gui.app.canvas.scene import Scene, Stroke
from gainnet_gui.app.panels.attributes import Attribute
from gainnet_gui.app.presenters.paths import PathPresenter
from gainnet_gui.app.presenters.plain import Display
from gainnet_gui.app.views.network import recede
from gainnet_gui.app.views.tolerance import NEARNESS, interval_text, nearness
from gainnet_gui.network.edits import mask
from gainnet_gui.network.numbers import short
from gainnet_gui.solvers.problems.tolerance.answer import Tolerances, ToleranceSolution
from gainnet_gui.solvers.recording import tape as t


class TolerancePresenter(PathPresenter[ToleranceSolution]):
    own_view = "tolerance"
    invitation = ("How far can each capacity change before another path is widest?", "Find the tolerances")
    labels_are_widths = False

    def first_tab(self) -> str:
        return "Intervals"

    def scene(self, view: str, step: int | None, display: Display) -> Scene:
        if view == self.own_view and step is None and self.solution.tolerances:
            return self._intervals_scene(self.solution.tolerances, display.factors)
        return super().scene(view, step, display)

    def _intervals_scene(self, intervals: Tolerances, factors: bool) -> Scene:
        scene, network = self.bare_scene(), self.network
        low, high = intervals.factors() if factors else (intervals.low, intervals.high)

        def label(arc: int) -> str:
            if np.isnan(low[arc]):
                return short(network.capacity[arc])
            return f"{short(network.capacity[arc])} {'×' if factors else 'in'} {interval_text(low[arc], high[arc])}"

        on_path, levels = mask(network.arc_count, self.solution.arcs or []), nearness(intervals)
        for level, (margin, tone, pattern, legend) in reversed(list(enumerate(NEARNESS))):
            arcs = np.flatnonzero((levels == level) & (on_path | (margin < np.inf)))
            stroke = Stroke(arcs, tone, legend, np.where(on_path[arcs], 5.5, 2.0), pattern=pattern)  # type: ignore[arg-type]
            stroke.label = lambda position, arcs=arcs: label(arcs[position])  # type: ignore[misc]
            scene.add(stroke)
        scene.label, scene.legend = label, NEARNESS[-1][3]
        scene.tip = lambda arc: (
            f"The path stays widest for a capacity in {interval_text(intervals.low[arc], intervals.high[arc])}"
        )
        scene.caption = "The thick path stays a widest path while any one capacity stays in its interval"
        return recede(scene)

    def step_scene(self, step: int, display: Display) -> Scene:
        scene = super().step_scene(step, display)
        low, high, plain = self.trace.state(t.LOW, step), self.trace.state(t.HIGH, step), scene.label
        scene.label = lambda arc: (
            plain(arc) if np.isnan(high[arc]) else f"{plain(arc)} in {interval_text(low[arc], high[arc])}"
        )
        return scene

    def arc_columns(self, step: int | None) -> list[Attribute]:
        if not (intervals := self.solution.tolerances):
            return super().arc_columns(step)
        if step is None:
            return [Attribute("Low", intervals.low), Attribute("High", intervals.high)]
        return [Attribute("Low", self.trace.state(t.LOW, step)), Attribute("High", self.trace.state(t.HIGH, step))]
