"""The answer with each arc, in turn, removed."""

from __future__ import annotations

import copy
import math
from collections.abc import Iterable
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from gainnet_gui.analyses.again import Progress, no_progress, require_finished, restart_of, solved_like, without_arc
from gainnet_gui.analyses.batches import on_executor, on_threads
from gainnet_gui.network import Array, InputError, Network
from gainnet_gui.network.rounding import ACCURACY, LEAST_IMPROVEMENT
from gainnet_gui.solvers import CheckFailed, Control, Solution, Status
from gainnet_gui.solvers.problems import PROBLEMS, problem_named
from gainnet_gui.solvers.solution import json_number

if TYPE_CHECKING:
    from gainnet_gui.solvers.problems.plans.restarts.restart import Restart


class Outage(NamedTuple):
    arc: int
    status: Status
    value: float | None
    shortfall: float | None  # only a plan has one

    def as_json(self) -> dict[str, Any]:
        row = {"arc": self.arc, "status": str(self.status), "value": json_number(self.value)}
        return {key: value for key, value in (row | {"shortfall": self.shortfall or None}).items() if value is not None}


class Outages(list[Outage]):
    """One row for every arc, the worst first. `solution` is the intact network's answer."""

    def __init__(self, rows: Iterable[Outage], solution: Solution) -> None:
        self.solution, self._maximises = solution, PROBLEMS[solution.problem].maximises
        super().__init__(sorted(rows, key=self._order))

    def loss(self, row: Outage) -> float:
        """How much less arrives, or how much more it costs. Without a path, all is lost."""
        before, after = self._badness(_row(-1, self.solution)), self._badness(row)
        return 0.0 if before == after else after - before

    def added_shortfall(self, row: Outage) -> float:
        return (row.shortfall or 0.0) - (getattr(self.solution, "shortfall", None) or 0.0)

    def _badness(self, row: Outage) -> float:
        if row.status == Status.UNBOUNDED:
            return -math.inf
        return -(row.value or 0.0) if self._maximises else row.value or 0.0

    def _order(self, row: Outage) -> tuple[float, ...]:
        return -(row.shortfall or 0.0), -self._badness(row), row.status != Status.NO_PATH, row.arc


def require_outages(problem: str) -> None:
    if problem_named(problem).takes_path:
        raise InputError(f"{problem} has no outages, as its answer is about one fixed path; ask for a path or a flow")


def outages_of(
    network: Network,
    solution: Solution,
    control: Control | None = None,
    progress: Progress = no_progress,
    executor: Executor | None = None,
    **options: Any,
) -> Outages:
    """`solution` answers the intact network. The options are `solve`'s, for each arc that needs a whole solve."""
    require_outages(solution.problem)
    require_finished(solution)
    control, intact = control or Control(), copy.copy(solution)
    intact.trace = None
    task, restart = _Task(network, intact, options), _trusted_restart(network, intact, control)
    arcs = solution.relied_on(network)
    if executor:
        task.plan = restart.solution if restart else None
        rows = on_executor(executor, task, arcs, control, progress)
    else:
        rows = on_threads(lambda batch, own: task.rows(batch, restart, own), arcs, control, progress)
    same = _row(-1, solution)[1:]
    others = np.delete(np.arange(network.arc_count), arcs).tolist()
    return Outages([*rows, *(Outage(arc, *same) for arc in others)], solution)


def _trusted_restart(network: Network, solution: Solution, control: Control) -> Restart | None:
    """None where each outage needs a whole solve: for a path, without a bound, or on numbers too hard for a plan."""
    problem = PROBLEMS[solution.problem]
    if not problem.as_plan or solution.status == Status.UNBOUNDED:
        return None
    try:
        restart = restart_of(network, solution, control)
    except (InputError, CheckFailed):
        return None
    cost, value = restart.solution.value, solution.value or 0.0
    agrees = cost is not None and math.isclose(-cost if problem.maximises else cost, value, rel_tol=ACCURACY)
    return restart if agrees and not restart.is_spread else None


def _row(arc: int, solution: Solution) -> Outage:
    return Outage(arc, solution.status, solution.value, getattr(solution, "shortfall", None))


@dataclass
class _Task:
    """All that a worker needs for a batch."""

    network: Network
    intact: Solution
    options: dict[str, Any]
    plan: Solution | None = None  # whose basis a worker elsewhere starts from

    def __call__(self, arcs: Array) -> list[Outage]:
        control = Control()
        restart = restart_of(self.network, self.intact, control, self.plan) if self.plan else None
        return self.rows(arcs, restart, control)

    def rows(self, arcs: Array, restart: Restart | None, control: Control) -> list[Outage]:
        outcomes = restart.without_each(arcs, control) if restart else [None] * len(arcs)
        before, maximises = _row(-1, self.intact), PROBLEMS[self.intact.problem].maximises
        rows = []
        for arc, outcome in zip(arcs.tolist(), outcomes, strict=True):
            if outcome is None:
                changed = without_arc(self.network, arc)
                row = _row(arc, solved_like(changed, self.intact, control, start=None, device="cpu", **self.options))
            else:
                status = Status.INFEASIBLE if outcome.shortfall else Status.OPTIMAL
                shortfall = None if before.shortfall is None else outcome.shortfall
                row = Outage(arc, status, 0.0 - outcome.cost if maximises else outcome.cost, shortfall)
            rows.append(Outage(arc, row.status, _or_same(row.value, before.value), _or_same(row[3], before.shortfall)))
        return rows


def _or_same(after: float | None, before: float | None) -> float | None:
    """Rounding must not rank an arc that changes nothing."""
    return before if after and before and math.isclose(after, before, rel_tol=LEAST_IMPROVEMENT) else after
