"""The presenters of one path: plain, with reversed arcs, and within limits."""

from functools import cached_property, partial
from typing import ClassVar, TypeVar

import numpy as np

from gainnet_gui.app.canvas.scene import NodeStyle, Scene, Stroke
from gainnet_gui.app.charts.frame import Chart
from gainnet_gui.app.charts.paths import amounts_along, best_by_limit, resource_use
from gainnet_gui.app.panels.attributes import Attribute
from gainnet_gui.app.presenters.findings import linked
from gainnet_gui.app.presenters.plain import Display, Presenter
from gainnet_gui.app.views.amounts import add_unlimited, amount_text, balance_text, use_column
from gainnet_gui.app.views.network import along_darts, recede, widths
from gainnet_gui.app.views.residual import residual_arcs, residual_scene
from gainnet_gui.app.views.step import add_node_state
from gainnet_gui.app.views.threshold import add_threshold_cut
from gainnet_gui.app.views.told import add_mark, on_residual
from gainnet_gui.network import Array
from gainnet_gui.network.darts import arc_of, dart_of
from gainnet_gui.solvers import Status
from gainnet_gui.solvers.problems.paths.answer import PathSolution
from gainnet_gui.solvers.problems.paths.load import Load, path_load, solution_load
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.moment import Mark
from gainnet_gui.solvers.wording import Mention

Path = TypeVar("Path", bound=PathSolution)


class PathPresenter(Presenter[Path]):
    has_intervals = True
    by_hops: ClassVar[bool] = False  # whether opposite arcs add up
    labels_are_widths: ClassVar[bool] = True  # so that the last settled label is how far the search has come down

    @cached_property
    def load(self) -> Load:
        return solution_load(self.network, self.solution, self.problem.uses_gains)

    @property
    def value_name(self) -> str:
        return super().value_name if self.problem.uses_gains else "width"

    @cached_property
    def named(self) -> list[Mention]:
        if self.solution.value is None:
            return []
        darts = np.array(self.solution.darts)
        nodes = self.network.dart_ends(darts)[1][:-1].tolist()
        arcs = [int(arc_of(darts[self.load.bottleneck])), *(self.solution.reversed or [])[:4]]
        return [Mention("", nodes if len(nodes) <= 10 else nodes[:2] + nodes[-2:], arcs)]

    def headline(self, sentence: str) -> list[Mention]:
        """The bottleneck and the reversed arcs become links."""
        if self.solution.value is None:
            return [Mention(sentence)]
        network, dart, turned = self.network, self.solution.darts[self.load.bottleneck], self.solution.reversed or []
        names = [Mention(network.arc_name(arc), arcs=[arc]) for arc in turned[:4]]
        names += [Mention(f"{len(turned) - 4:,} more", arcs=turned[4:])] if len(turned) > 4 else []
        return linked(sentence, [*names, Mention(network.dart_name(dart), arcs=[int(arc_of(dart))])])

    def amounts(self) -> Array:
        amounts = np.zeros(2 * self.network.arc_count)
        if self.solution.value is not None:
            amounts[self.solution.darts] = self.load.entering
        return amounts

    def answer_scene(self, display: Display) -> Scene:
        scene, solution = self.bare_scene(), self.solution
        if solution.value is None:
            add_unlimited(scene, solution)
            if solution.proof.side is not None:
                scene.mark(NodeStyle(np.flatnonzero(solution.proof.side), "answer", "reached from the source"))
        else:
            self._add_path(scene)
            scene.caption = balance_text(self.load.totals) if self.problem.uses_gains else ""
        return recede(scene)

    def _add_path(self, scene: Scene) -> None:
        gains, load, darts = self.problem.uses_gains, self.load, np.array(self.solution.darts)
        arcs, turned = arc_of(darts), self.solution.reversed or []
        capacity = self.network.capacity[arcs] if gains else np.full(len(arcs), np.inf)
        largest = max(load.entering.max(), load.arriving.max()) * (1 if gains else 2)
        start, end = widths(load.entering, largest), widths(load.arriving, largest)

        def carried(position: int) -> str:
            return amount_text(load.entering[position], load.arriving[position], capacity[position])

        def label(position: int) -> str:
            return carried(position) if gains else scene.label(arcs[position])

        legend = "path: enters / capacity → arrives" if gains and scene.network.has_gains else "path"
        scene.add(along_darts(darts, "answer", legend, width=start, end_width=end, motion="journey", label=label))
        reversals = along_darts(dart_of(turned, back=True), "other", "reversed", width=start[0], motion="turn")
        reversals.label = lambda position: f"{scene.label(turned[position])} reversed"
        scene.add(reversals)
        at = slice(load.bottleneck, load.bottleneck + 1)
        full = along_darts(darts[at], "bottleneck", "bottleneck", width=start[at], end_width=end[at], pattern="barred")
        if full.links[0] not in turned:
            full.label = lambda _: label(load.bottleneck)
        scene.add(full)
        position_of = {arc: position for position, arc in enumerate(arcs.tolist())}
        scene.tip = lambda arc: f"Carries {carried(position_of[arc])}" if arc in position_of else ""

    def residual_scene(self, step: int | None, display: Display) -> Scene:
        if step is not None and self.trace.uses(t.ARTIFICIAL):  # it sends nothing, and changes the network instead
            scene = self.step_scene(step, display)
            scene.caption = "  ·  ".join(filter(None, ["Nothing is sent yet: the network as searched", scene.caption]))
            return scene
        network = self.network
        ends = network.node(self.solution.source), network.node(self.solution.sink)
        if self.problem.uses_gains:
            residual = residual_arcs(network, network.closed(*ends), self._carried(step))
            scene = residual_scene(self.bare_scene(), residual)
            for mark in self._named_marks(step):
                add_mark(scene, mark, on_residual(residual))
            if step is not None and not self.trace.telling(step).node_label:
                add_node_state(scene, self.trace, step, "label")
            return scene
        scene = self.bare_scene()
        add_threshold_cut(scene, ends, self._threshold(step), self.by_hops, self.despite_a_route(step))
        for mark in self._named_marks(step):
            add_mark(scene, mark)
        return scene

    def _named_marks(self, step: int | None) -> list[Mark]:
        """The path and the arcs that a step speaks of, for its residual view."""
        if step is None:
            return []
        trace, moment = self.trace, self.trace.moment(step)
        named = [moment.b] if moment.b >> 1 in trace.focus(step)[1] else []
        marks = [mark for mark in trace.telling(step).marks if mark.role != "plain"]
        return [
            Mark(moment.state(t.ROUTE), "tried", "this step's path"),
            *(marks or [Mark(named, "joins", "named in this step")]),
        ]

    def despite_a_route(self, step: int | None) -> str:
        """Why a route wider than the threshold is no better answer."""
        return ""

    def _carried(self, step: int | None) -> Array:
        """Per dart, what the best path so far carries."""
        flow = np.zeros(2 * self.network.arc_count)
        darts = np.array(self.solution.darts, int) if step is None else self.trace.state(t.BEST, step)
        if len(darts) and (load := path_load(self.network, darts, gains=True)).bottleneck >= 0:
            flow[darts] = load.entering
        return flow

    def _threshold(self, step: int | None) -> float:
        if step is not None:
            if not np.isnan(threshold := self.trace.state(t.SCALAR, step)[t.THRESHOLD]):
                return float(threshold)
            if self.labels_are_widths:
                settled = self.trace.state(t.NODE_MARK, step) == t.SETTLED
                return float(self.trace.state(t.LABEL, step)[settled].min(initial=np.inf))
        return self.solution.value or 0.0

    def answer_arcs(self) -> Array:
        return arc_of([*self.solution.darts, *self.solution.cycle_darts])

    def arc_columns(self, step: int | None) -> list[Attribute]:
        if self.solution.value is None:
            return []
        arcs = arc_of(self.solution.darts)
        columns = {"On path": np.arange(1, len(arcs) + 1)}
        if self.problem.uses_gains:
            columns |= {"Enters": self.load.entering, "Arrives": self.load.arriving}
        use = self.arc_column("Use", arcs, self.load.use).values
        return [
            *(self.arc_column(name, arcs, values) for name, values in columns.items()),
            use_column(use),
            self.limiting_column(np.array(self.solution.darts)[self.load.limiting]),
        ]

    def charts(self) -> dict[str, Chart]:
        return self.path_charts() | super().charts()

    def path_charts(self) -> dict[str, Chart]:
        if not self.solution.darts or self.solution.value is None:
            return {}
        return {
            "Amount along the path": partial(amounts_along, self.solution.darts, self.load, self.problem.uses_gains)
        }


class ReversalPresenter(PathPresenter[PathSolution]):
    by_hops, has_intervals = True, False

    def node_columns(self, step: int | None) -> list[Attribute]:
        """Once the width is known, a second search counts reversals."""
        trace = self.solution.trace
        counts = trace and not np.isnan(trace.state(t.SCALAR, -1 if step is None else step)[t.THRESHOLD])
        return self.search_columns(step, "Reversals" if counts else "Search label", "Predecessor", towards_root=False)


class ConstrainedPresenter(PathPresenter[PathSolution]):
    has_intervals = False
    labels_are_widths = False

    def add_background(self, scene: Scene, step: int) -> None:
        if not self.problem.uses_gains:
            narrow = np.flatnonzero(self.network.capacity < self.trace.state(t.SCALAR, step)[t.THRESHOLD])
            scene.add(Stroke(narrow, "faint", "below the threshold", 1.2, label=lambda at: scene.label(narrow[at])))

    def step_scene(self, step: int, display: Display) -> Scene:
        scene = super().step_scene(step, display)
        if not self.problem.uses_gains:
            best, threshold = self.trace.state(t.BEST, step), self.trace.state(t.SCALAR, step)[t.THRESHOLD]
            narrow = best[self.network.capacity[arc_of(best)] < threshold]
            scene.add(along_darts(narrow, "answer", "best path, left out", width=2.2, pattern="dotted"))
        return scene

    def despite_a_route(self, step: int | None) -> str:
        return ", but not within the limits" if step is None and self.solution.status != Status.STOPPED else ""

    def path_charts(self) -> dict[str, Chart]:
        charts = super().path_charts()
        if self.solution.darts and self.network.limits:
            charts["Use of each resource"] = partial(resource_use, self.solution.darts)
        best = "delivery" if self.problem.uses_gains else "width"
        for name in self.network.resources:
            charts[f"Best {best} as the limit on {name[:30]} varies"] = partial(best_by_limit, name)
        return charts
