"""Charts of the answer. Two of them solve again in the background to get their figures."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QWidget

from gainnet_gui.analyses.limit_range import value_by_limit
from gainnet_gui.analyses.upgrades import MOST_TRIED, UPGRADE, best_upgrades
from gainnet_gui.app.panels.plot import Figure, Plot
from gainnet_gui.app.playback import Playback
from gainnet_gui.app.session import Question, Result, Session, compile_for
from gainnet_gui.app.tasks import Task, Worker, describe
from gainnet_gui.app.widgets import combo, row
from gainnet_gui.network import Array
from gainnet_gui.network.numbers import short
from gainnet_gui.solvers.problems import PROBLEMS
from gainnet_gui.solvers.problems.paths.load import resource_totals, solution_load

Chart = Callable[[Result], None]


def _top(*series: Array) -> float:
    finite = np.concatenate(series)
    return float(finite[np.isfinite(finite)].max(initial=0)) * 1.08 or 1.0


class Charts(Figure):
    def __init__(self, session: Session, playback: Playback) -> None:
        super().__init__(Plot("Chart"))
        self._session, self._playback, self._selection = session, playback, session.document.selection
        self.worker = Worker(self)
        self.choice = combo("Chart")
        self.tools = QWidget()
        self.tools.setLayout(row(self.choice, margin=2))
        self._result: Result | None = None
        self._figures: dict[str, Any] = {}  # by chart: what solving again found, or why it failed
        self._wanted, self._cursor = "", None
        self.choice.activated.connect(self._chosen)
        self.worker.failed.connect(lambda error: self._computed(self.choice.currentText(), describe(error)))
        session.result_changed.connect(self.refresh)
        self._selection.changed.connect(self.refresh)
        playback.moved.connect(self._move_cursor)

    def _chosen(self) -> None:
        self._wanted = self.choice.currentText()
        self.worker.abandon()
        self.refresh()

    def _charts(self, result: Result) -> dict[str, Chart]:
        solution = result.solution
        charts: dict[str, Chart] = {}
        if solution.potentials and solution.value:
            charts["Extra capacity worth most"] = self._upgrades
        if solution.darts and solution.value is not None:
            charts["Amount along the path"] = self._along_path
        if PROBLEMS[solution.problem].uses_limits:
            if solution.darts and result.network.limits:
                charts["Use of each resource"] = self._resource_use
            best = "delivery" if PROBLEMS[solution.problem].uses_gains else "width"
            for name in result.network.resources:
                charts[f"Best {best} as the limit on {name[:30]} varies"] = partial(self._by_limit, name)
        if solution.trace:
            charts["Value by iteration"] = self._by_iteration
        return charts

    def refresh(self) -> None:
        if (result := self._session.shown) is not self._result:
            self.worker.abandon()
            self._result, self._figures = result, {}
        if not self.isVisible():
            return
        charts = self._charts(result) if result else {}
        self.choice.clear()
        self.choice.addItems(list(charts))
        self.choice.setCurrentText(self._wanted)
        self.choice.setVisible(bool(charts))
        self._cursor = None
        self.plot.reset()
        self.explain(remark="Solve, to see charts of the answer.")
        if result and charts:
            charts[self.choice.currentText()](result)

    def _by_arcs(self, arcs: Array, names: list[str], title: str, top: float, tip: Callable[[int], str]) -> None:
        """Frame a chart with one column an arc, which shares the selection."""
        plot = self.plot
        plot.reset("", title, names.__getitem__, len(arcs))
        plot.frame((-0.6, max(len(arcs), 4) - 0.4), top)
        plot.shade(np.flatnonzero(np.isin(arcs, self._selection.arcs)), top)

        def columns(at: QPointF) -> list[int]:
            return [round(at.x())] if 0 <= round(at.x()) < len(arcs) else []

        plot.tip = lambda at: "".join(f"{names[column]}: {tip(column)}" for column in columns(at))
        plot.clicked = lambda at, adding: (self._selection.toggle if adding else self._selection.set)(
            arcs=arcs[columns(at)]
        )

    def _along_path(self, result: Result) -> None:
        darts = np.array(result.solution.darts)
        load, columns = (
            solution_load(result.network, result.solution, PROBLEMS[result.solution.problem].uses_gains),
            np.arange(len(darts)),
        )
        top = min(_top(load.capacity, load.arriving), 6 * _top(load.entering, load.arriving))

        def tip(at: int) -> str:
            amounts = f"{short(load.entering[at])} enters, {short(load.arriving[at])} arrives"
            return f"capacity {short(load.capacity[at])}; {amounts}"

        self._by_arcs(darts >> 1, [result.network.dart_name(dart) for dart in darts], "amount", top, tip)
        full = columns == load.bottleneck
        self.plot.bars(columns, np.minimum(load.capacity, 2 * top), "arc", 0.6, hollow=True)
        self.plot.bars(columns[~full], load.entering[~full], "answer", 0.6)
        self.plot.bars(columns[full], load.entering[full], "bottleneck", 0.6)
        entries = [
            ("□", "arc", "capacity"),
            ("■", "answer", "what enters"),
            ("■", "bottleneck", "the bottleneck, which is full"),
        ]
        if PROBLEMS[result.solution.problem].uses_gains:
            self.plot.points(columns, load.arriving, "text", "d", fill="canvas")
            entries.append(("◇", "text", "what arrives"))
        self.explain(*entries)

    def _resource_use(self, result: Result) -> None:
        limits, used = result.network.limits, resource_totals(result.network, result.solution.darts)
        texts = [f"{name}: {short(used[name])} of {short(limit)}" for name, limit in limits.items()]
        share = np.array([100 * used[name] / limit if limit else 100.0 for name, limit in limits.items()])
        self.plot.reset("", "% of limit", texts.__getitem__, len(texts))
        self.plot.frame((-0.6, max(len(texts), 4) - 0.4), 108)
        self.plot.bars(np.arange(len(texts)), share, "answer", 0.5)
        self.plot.rule(100, "bottleneck", upright=False)
        self.plot.tip = lambda at: texts[round(at.x())] if 0 <= round(at.x()) < len(texts) else ""
        self.explain(("■", "answer", "what the path uses"), ("- -", "bottleneck", "the limit"))

    def _by_iteration(self, result: Result) -> None:
        trace, plot = result.solution.trace, self.plot
        assert trace is not None
        (steps, values), (bound_steps, bounds) = trace.progress()
        top, last = _top(values, bounds), len(trace.phases)

        def phase_of(at: Array) -> Array:
            return np.append(np.searchsorted(trace.phases, at) + 1, last + 0.5)

        plot.reset("phase", "value")
        plot.frame((0.5, last + 0.5), top)
        for at, series, tone, dashed in ((steps, values, "answer", False), (bound_steps, bounds, "other", True)):
            kept = slice((len(at) - 1) % (len(at) // 5000 + 1), None, len(at) // 5000 + 1)
            if len(at):
                plot.staircase(phase_of(at[kept]), np.minimum(series[kept], 2 * top), tone, dashed)
        if 0 < len(steps) <= 100:
            plot.points(phase_of(steps)[:-1], np.minimum(values, 2 * top), "answer", "o", 5)
        self._cursor = plot.rule(0, "bottleneck", upright=True)
        self._move_cursor()

        def step_at(at: QPointF) -> int:
            return int(trace.phases[min(max(round(at.x()) - 1, 0), last - 1)])

        plot.tip, plot.clicked = (
            lambda at: trace.sentence(step_at(at)),
            lambda at, _adding: self._playback.seek(step_at(at)),
        )
        entries = [("━", "answer", "best value so far"), *[("- -", "other", "upper bound")] * bool(len(bounds))]
        self.explain(*entries, ("¦", "bottleneck", "where playback is"), remark="Click to go to a phase.")

    def _move_cursor(self) -> None:
        if self._cursor is not None and (trace := self._playback.trace):
            self._cursor.setValue(int(np.searchsorted(trace.phases, self._playback.step, side="right")))

    def _solved_again(self, result: Result, compute: Callable[..., Any]) -> Any:
        """This chart's figures; or None, while they are being found or if that failed."""
        name = self.choice.currentText()

        def work(task: Task) -> Any:
            compile_for(result.network, Question(result.solution.problem), task)
            return compute(control=task.control, progress=task.progress)

        figures = self._figures.get(name)
        if figures is None and not self.worker.busy:
            self.worker.start("Solving again for the chart", work, partial(self._computed, name))
        if figures is None or isinstance(figures, str):
            self.explain(remark=figures or "Solving again…")
            return None
        return figures

    def _computed(self, name: str, figures: Any) -> None:
        self._figures[name] = figures
        self.refresh()

    def _upgrades(self, result: Result) -> None:
        if (upgrades := self._solved_again(result, partial(best_upgrades, result.network, result.solution))) is None:
            return
        arcs, extra, promised, confirmed = np.array(upgrades).reshape(-1, 4).T
        arcs = arcs.astype(int)

        def tip(at: int) -> str:
            return f"{short(extra[at])} more capacity delivers {short(extra[at] * confirmed[at])} more"

        self._by_arcs(arcs, [result.network.arc_name(arc) for arc in arcs], "per unit added", _top(promised), tip)
        self.plot.bars(np.arange(len(arcs)), confirmed, "answer", 0.6)
        self.plot.bars(np.arange(len(arcs)), promised, "arc", 0.6, hollow=True)
        self.explain(
            ("■", "answer", f"what more arrives, solved again with {UPGRADE:.0%} more capacity"),
            ("□", "arc", "the most that the potentials allow"),
            remark=f"The {len(arcs)} most promising arcs were tried." if len(arcs) == MOST_TRIED else "",
        )

    def _by_limit(self, name: str, result: Result) -> None:
        if (
            steps := self._solved_again(result, partial(value_by_limit, result.network, result.solution, name))
        ) is None:
            return
        if not steps:
            self.explain(remark=f"No limit on {name} would do, with the other limits as they are.")
            return
        limits, values = np.array(steps).T
        now, top = result.network.limits.get(name, np.inf), _top(values)
        marks = np.append(limits, now if now < np.inf else limits[0])
        margin = 0.12 * (np.ptp(marks) or marks.max() or 1)
        self.plot.reset(f"limit on {name}", "best value")
        self.plot.frame((max(marks.min() - margin, 0), marks.max() + margin), top)
        self.plot.staircase(np.append(limits, marks.max() + margin), np.minimum(values, top), "answer")
        self.plot.points(limits, np.minimum(values, top), "answer", "o", 7)
        if now < np.inf:
            self.plot.rule(now, "bottleneck", upright=True)

        def tip(at: QPointF) -> str:
            step = np.searchsorted(limits, at.x(), side="right") - 1
            return f"From a limit of {short(limits[step], 8)}: {short(values[step])}" if step >= 0 else ""

        self.plot.tip = tip
        self.explain(
            ("━", "answer", "the best within that limit"),
            ("¦", "bottleneck", "the present limit"),
            remark="The other limits stay as they are.",
        )
