"""What the window has found out about the present answer, beyond the answer itself."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import QObject, Signal

from gainnet_gui.analyses.again import solved_like, without_arc
from gainnet_gui.analyses.curve import Curve, curve_of
from gainnet_gui.analyses.outages import outages_of
from gainnet_gui.analyses.upgrades import Upgrades, upgrades_of
from gainnet_gui.analyses.worth import worths_of
from gainnet_gui.app.compiling import promptly
from gainnet_gui.app.panels.attributes import Attribute
from gainnet_gui.app.presenters import presenter_class, presenter_of, problems_with_view
from gainnet_gui.app.presenters.comparison import Comparison
from gainnet_gui.app.presenters.outages import OutageFigures
from gainnet_gui.app.presenters.plain import Presenter
from gainnet_gui.app.presenters.worth import WorthPresenter
from gainnet_gui.app.session import COSMETIC, Question, Result, Session, answer, with_kernels
from gainnet_gui.app.study import Study
from gainnet_gui.app.tasks import Task
from gainnet_gui.network import InputError
from gainnet_gui.network.patch import Patch
from gainnet_gui.solvers.first_answer import Allowance, suits
from gainnet_gui.solvers.precompile import WHAT_IF, is_compiled, uncompiled


def analysed(analysis: Callable[..., Any], result: Result, task: Task | None, **options: Any) -> Any:
    """Run a function of `analyses` on a result, in the calling thread."""
    is_small = suits(result.network, time_limit=result.question.time_limit)
    if task is None:
        return Allowance().run(partial(analysis, result.network, result.solution, **options), is_small)
    missing = uncompiled(result.network, result.problem.name, None, "auto")
    missing += [(WHAT_IF, "cpu")] if result.problem.as_plan and not is_compiled(WHAT_IF) else []
    work = partial(analysis, result.network, result.solution, control=task.control, progress=task.progress, **options)
    return promptly(work, missing, is_small, task)


def _outages(result: Result, task: Task) -> OutageFigures:
    return OutageFigures(
        presenter_of(result), analysed(outages_of, result, task, time_limit=result.question.time_limit)
    )


def _rerouted(result: Result, arc: int, task: Task) -> Comparison:
    network = without_arc(result.network, arc)
    limit = result.question.time_limit
    work = partial(solved_like, network, result.solution, task.control, time_limit=limit)
    solution = with_kernels(work, network, Question(result.problem.name, time_limit=limit), task)
    return Comparison(presenter_of(result), presenter_class(result.problem)(network, solution), arc)


def tolerances_of(result: Result, task: Task | None = None) -> Presenter[Any]:
    """Who fills the Tolerance view, for an answer whose own view is another."""
    network, solution = result.network, result.solution
    if result.problem.as_plan:
        return WorthPresenter(network, solution, analysed(worths_of, result, task))
    if not presenter_of(result).has_intervals:
        raise InputError(
            "This question has no tolerance intervals. The widest route, the route that delivers most, a flow and a "
            "plan have them"
        )
    if solution.value is None:
        raise InputError("This answer has no path with a value, so it has no tolerance intervals")
    gains = result.problem.uses_gains and network.has_gains
    problem = next(problem for problem in problems_with_view("tolerance") if problem.uses_gains == gains)
    question = replace(Question(problem.name), path=tuple(getattr(solution, "path", ())))
    return presenter_class(problem)(network, answer(network, question, task, trace=False).solution)


def _differs_only_at(arc: int, old: Result, new: Result) -> bool:
    """Whether nothing but this arc's capacity has changed, which leaves its curve as it is."""
    if old.problem is not new.problem or not Patch(old.network, new.network).changed <= COSMETIC | {"capacity"}:
        return False
    return set(np.flatnonzero(old.network.capacity != new.network.capacity).tolist()) <= {arc}


class WhatIf(QObject):
    """Each method that gives figures starts their study if need be, and gives None until `changed` is emitted."""

    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self.studies = [Study(self) for _ in range(6)]
        self.outage_study, self.reroute_study, self.upgrade_study = self.studies[:3]
        self.curve_study, self.tolerance_study, self.chart_study = self.studies[3:]
        self.pinned: Result | None = None
        self.since_pinned: Comparison | None = None
        self.failed_arc: int | None = None
        self._result: Result | None = None
        self._last_tolerances: Presenter[Any] | None = None
        self._curve_of: tuple[Result, int] | None = None
        for study in self.studies:
            study.changed.connect(self.changed)
        session.result_changed.connect(self.follow_result)
        session.document.replaced.connect(self.unpin)

    @property
    def comparison(self) -> Comparison | None:
        """What the Change view shows."""
        return self.since_pinned if self.failed_arc is None else self.reroute_study.figures

    @property
    def arc_columns(self) -> tuple[Attribute, ...]:
        outages, tolerances = self.outage_study.figures, self.tolerance_study.figures
        return (*(tolerances.arc_columns(None) if tolerances else ()), *(outages.measures if outages else ()))

    def is_pinned(self) -> bool:
        """Whether the present answer is the pinned one."""
        result = self._session.result
        return bool(result and self.pinned and result.solution is self.pinned.solution)

    def pin(self) -> None:
        self.pinned, self.since_pinned = self._session.result, None
        self.changed.emit()

    def unpin(self) -> None:
        self.pinned = self.since_pinned = None
        self.changed.emit()

    def outages(self) -> OutageFigures | None:
        result = self._result
        return self.outage_study.want(result, "Taking out each arc", partial(_outages, result)) if result else None

    def fail(self, arc: int | None) -> None:
        """Compare the answer with the one that lacks this arc."""
        if arc != self.failed_arc and (result := self._result):
            self.failed_arc = arc
            if arc is None:
                self.reroute_study.forget()
            else:
                self.reroute_study.want((result, arc), "Rerouting", partial(_rerouted, result, arc))
            self.changed.emit()

    def upgrades(self) -> Upgrades | None:
        if not (result := self._result):
            return None
        return self.upgrade_study.want(result, "Trying upgrades", partial(analysed, upgrades_of, result))

    def curve(self, arc: int) -> Curve | None:
        if not (result := self._result):
            return None
        known = self._curve_of
        if not (known and known[1] == arc and self.curve_study.figures and _differs_only_at(arc, known[0], result)):
            self._curve_of = known = (result, arc)
        return self.curve_study.want(known, "Tracing the curve", partial(analysed, curve_of, known[0], arc=arc))

    def tolerances(self) -> Presenter[Any] | None:
        """Who fills the Tolerance view. While that is found anew, the last stays, so that a drag does not flicker."""
        if not (result := self._result):
            return None
        if presenter_of(result).own_view == "tolerance":
            return presenter_of(result)
        study = self.tolerance_study
        if study.want(result, "Finding the tolerances", partial(tolerances_of, result)) or study.failure:
            self._last_tolerances = study.figures
        return self._last_tolerances

    def follow_result(self) -> None:
        """Drop what belongs to an earlier answer, if there is a new one."""
        earlier, self._result = self._result, self._session.shown
        if (result := self._result) is earlier:
            return
        if not (earlier and result and earlier.problem is result.problem):
            self._last_tolerances = self._curve_of = None
            self.curve_study.forget()
        for study in self.studies:
            if study is not self.curve_study:
                study.forget()
        self.since_pinned = self.failed_arc = None
        if result and self.pinned and not self.is_pinned():
            self.since_pinned = Comparison(presenter_of(self.pinned), presenter_of(result))
        self.changed.emit()
