"""The presenters of a path with each arc's tolerance intervals."""

from typing import ClassVar

import numpy as np

from gainnet_gui.app.canvas.scene import Scene, Stroke
from gainnet_gui.app.panels.attributes import Attribute
from gainnet_gui.app.presenters.paths import PathPresenter
from gainnet_gui.app.presenters.plain import Display
from gainnet_gui.app.views.network import recede
from gainnet_gui.app.views.tolerance import NEARNESS, Intervals, Ranges, all_ranges, shown_ranges
from gainnet_gui.network.edits import mask
from gainnet_gui.network.numbers import short
from gainnet_gui.solvers.problems.tolerance.answer import Tolerances, ToleranceSolution
from gainnet_gui.solvers.recording import tape as t

_RECORDED = {"capacity": (t.LOW, t.HIGH), "gain": (t.GAIN_LOW, t.GAIN_HIGH)}
_COLUMNS = {"capacity": ("Low", "High"), "gain": ("Gain low", "Gain high")}


class TolerancePresenter(PathPresenter[ToleranceSolution]):
    own_view = "tolerance"
    labels_are_widths = False
    best_legend = "the path"
    stays: ClassVar[str] = "stays a widest path"

    def first_tab(self) -> str:
        return "Intervals"

    def intervals(self) -> Intervals | None:
        tolerances = self.solution.tolerances
        return Intervals(all_ranges(tolerances), np.array(self.solution.arcs), "on the path") if tolerances else None

    def scene(self, view: str, step: int | None, display: Display) -> Scene:
        if view == self.own_view and step is None and self.solution.tolerances:
            return self._intervals_scene(self.solution.tolerances, display)
        return super().scene(view, step, display)

    def _intervals_scene(self, intervals: Tolerances, display: Display) -> Scene:
        scene, ranges = self.bare_scene(), shown_ranges(intervals, display.gains)
        scene.label, scene.legend = lambda arc: ranges.label(arc, display.factors), NEARNESS[-1][3]
        on_path, levels = mask(self.network.arc_count, self.solution.arcs or []), ranges.nearness()
        for level, (margin, tone, pattern, legend) in reversed(list(enumerate(NEARNESS))):
            arcs = np.flatnonzero((levels == level) & (on_path | (margin < np.inf)))
            stroke = Stroke(arcs, tone, legend, np.where(on_path[arcs], 5.5, 2.0), pattern=pattern)  # type: ignore[arg-type]
            stroke.label = lambda position, arcs=arcs: scene.label(arcs[position])  # type: ignore[misc]
            scene.add(stroke)
        scene.tip = lambda arc: (
            f"The path {self.stays} for "
            + ", or ".join(f"a {one.field} in {one.interval(arc)}" for one in all_ranges(intervals))
        )
        scene.caption = f"The thick path {self.stays} while any one {ranges.field} stays in its interval"
        return recede(scene)

    def _ranges_at(self, step: int | None) -> list[Ranges]:
        final = all_ranges(self.solution.tolerances) if self.solution.tolerances else []
        if step is None:
            return final
        recorded = ([self.trace.state(field, step) for field in _RECORDED[ranges.field]] for ranges in final)
        return [ranges._replace(low=low, high=high) for ranges, (low, high) in zip(final, recorded, strict=True)]

    def step_scene(self, step: int, display: Display) -> Scene:
        scene = super().step_scene(step, display)
        known, plain, named = self._ranges_at(step), scene.label, self.trace.focus(step)[1]

        scene.caption = ""
        if len(known) == 1 and not np.isnan(known[0].high).all():
            scene.label = lambda arc: plain(arc) if np.isnan(known[0].high[arc]) else known[0].label(arc)
            scene.legend = "capacity in [lowest, highest]"
        elif len(known) > 1 and named:  # two intervals are too long for a label
            both = (f"{ranges.field} {ranges.label(named[0])}" for ranges in known)
            scene.caption = f"{self.network.arc_name(named[0])}:  {'  ·  '.join(both)}"
        return scene

    def arc_columns(self, step: int | None) -> list[Attribute]:
        return [
            Attribute(name, end)
            for ranges in self._ranges_at(step)
            for name, end in zip(_COLUMNS[ranges.field], (ranges.low, ranges.high), strict=True)
        ] or super().arc_columns(step)


class GainTolerancePresenter(TolerancePresenter):
    stays = "still delivers most"

    def step_scene(self, step: int, display: Display) -> Scene:
        scene, need = super().step_scene(step, display), self.trace.state(t.NEED, step)
        if (label := scene.badge) and not np.isnan(need).all():
            scene.badge = lambda node: "\n".join(
                [f"has {label(node) or 0}"] + [f"needs over {short(need[node])}"] * (not np.isnan(need[node]))
            )
        if not self.trace.telling(step).node_legend:
            scene.badge_legend = "label: the most that arrives" if label else ""
        return scene
