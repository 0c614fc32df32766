"""The panel that shows the presenter's charts, and solves again in the background for those that need it."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QWidget

from gainnet_gui.app.panels.plot import Figure, Plot
from gainnet_gui.app.playback import Playback
from gainnet_gui.app.presenters import presenter_of
from gainnet_gui.app.session import Question, Result, Session, with_kernels
from gainnet_gui.app.study import Study
from gainnet_gui.app.tasks import Task
from gainnet_gui.app.widgets import combo, row
from gainnet_gui.network import Array


class Charts(Figure):
    def __init__(self, session: Session, playback: Playback, study: Study) -> None:
        super().__init__(Plot("Chart"))
        self._session, self.playback, self._selection = session, playback, session.document.selection
        self._study = study
        self.choice = combo("Chart")
        self.tools = QWidget()
        self.tools.setLayout(row(self.choice, margin=2))
        self._wanted, self._cursor = "", None
        self.choice.activated.connect(self._chosen)
        study.changed.connect(self.refresh)
        session.result_changed.connect(self.refresh)
        self._selection.changed.connect(self.refresh)
        playback.moved.connect(self._move_cursor)

    def _chosen(self) -> None:
        self._wanted = self.choice.currentText()
        self._study.forget()
        self.refresh()

    def refresh(self) -> None:
        result = self._session.shown
        if not self.isVisible():
            return
        charts = presenter_of(result).charts() if result else {}
        self.choice.clear()
        self.choice.addItems(list(charts))
        self.choice.setCurrentText(self._wanted)
        self.choice.setVisible(bool(charts))
        self._cursor = None
        self.plot.reset()
        self.explain(remark="Solve, to see charts of the answer.")
        if result and charts:
            charts[self.choice.currentText()](self, result)

    def by_arcs(self, arcs: Array, names: list[str], title: str, top: float, tip: Callable[[int], str]) -> None:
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

    def follow_playback(self) -> None:
        """Mark the phase that playback is at, on a chart by phase."""
        self._cursor = self.plot.rule(0, "bottleneck", upright=True)
        self._move_cursor()

    def _move_cursor(self) -> None:
        if self._cursor is not None and (trace := self.playback.trace):
            self._cursor.setValue(int(np.searchsorted(trace.phases, self.playback.step, side="right")))

    def solved_again(self, result: Result, compute: Callable[..., Any]) -> Any:
        """This chart's figures; or None, while they are being found or if that failed."""

        def work(task: Task) -> Any:
            figures = partial(compute, control=task.control, progress=task.progress)
            return with_kernels(figures, result.network, Question(result.solution.problem), task)

        figures = self._study.want((result, self.choice.currentText()), "Solving again for the chart", work)
        if figures is None:
            self.explain(remark=self._study.remark)
        return figures
