"""The Tolerance view of a flow or a plan: what each arc's capacity is worth, and how far that holds."""

from typing import Any

import numpy as np

from gainnet_gui.analyses.worth import Worth
from gainnet_gui.app.canvas.scene import Scene, Stroke
from gainnet_gui.app.panels.attributes import Attribute
from gainnet_gui.app.presenters.plain import Display, Presenter
from gainnet_gui.app.views.network import recede
from gainnet_gui.app.views.tolerance import NEARNESS, Intervals, Ranges
from gainnet_gui.network import Network
from gainnet_gui.network.numbers import short
from gainnet_gui.solvers import Solution


class WorthPresenter(Presenter[Any]):
    def __init__(self, network: Network, solution: Solution, worths: list[Worth]) -> None:
        super().__init__(network, solution)
        _, self._worth, self._cures, low, high = np.array(worths, float).reshape(-1, len(Worth._fields)).T
        self._helps = (self._cures > 0) | (self._worth > 0)
        self._ranges = Ranges("capacity", network.capacity, low, high, np.inf)

    def intervals(self) -> Intervals:
        return Intervals([self._ranges], np.flatnonzero(self._helps), "worth widening")

    def _worth_text(self, arc: int) -> str:
        if self._cures[arc]:
            return f"cures {short(self._cures[arc])}"
        return f"{'delivers' if self.problem.maximises else 'saves'} {short(self._worth[arc])}"

    def scene(self, view: str, step: int | None, display: Display) -> Scene:
        scene, ranges, helps = self.bare_scene(), self._ranges, self._helps

        def label(arc: int) -> str:
            return (f"{self._worth_text(arc)} a unit\n" if helps[arc] else "") + ranges.label(arc, display.factors)

        scene.label, scene.legend, levels = label, NEARNESS[-1][3], ranges.nearness()
        for thick in (False, True):
            for level, (margin, tone, pattern, legend) in reversed(list(enumerate(NEARNESS))):
                arcs = np.flatnonzero((levels == level) & (helps == thick) & (helps | (margin < np.inf)))
                stroke = Stroke(arcs, tone, legend, 5.5 if thick else 2.0, pattern=pattern)  # type: ignore[arg-type]
                stroke.label = lambda position, arcs=arcs: label(arcs[position])  # type: ignore[misc]
                scene.add(stroke)
        scene.named_arcs = np.lexsort((-self._worth, -self._cures))[: min(4, helps.sum())].tolist()
        scene.tip = lambda arc: f"Each unit more {self._worth_text(arc)}, for a capacity in {ranges.interval(arc)}"
        scene.caption = "What a unit more of an arc is worth holds while its capacity stays in its interval. " + (
            "Only on a thick arc is it worth anything." if helps.any() else "Here no single arc is worth widening."
        )
        return recede(scene)

    def arc_columns(self, step: int | None) -> list[Attribute]:
        name = "Delivers" if self.problem.maximises else "Saves"
        columns = [Attribute(name, self._worth, help="For each unit more of its capacity, from Low to High")]
        if self._cures.any():
            columns.insert(0, Attribute("Cures", self._cures, help="Of the shortfall, for each unit more"))
        return [*columns, Attribute("Low", self._ranges.low), Attribute("High", self._ranges.high)]
