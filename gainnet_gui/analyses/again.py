"""Asking an answer's question again, of a changed network."""

from __future__ import annotations

from collections.abc import Callable
from numbers import Integral
from typing import TYPE_CHECKING, Any

from gainnet_gui.network import Cancelled, InputError, Network, edits
from gainnet_gui.solvers import Control, Solution, Status, solve, verify
from gainnet_gui.solvers.problems import PROBLEMS, problem_named
from gainnet_gui.solvers.wording import listed

if TYPE_CHECKING:
    from gainnet_gui.solvers.problems.plans.restarts.restart import Restart

Progress = Callable[[float], None]


def no_progress(_share: float) -> None:
    """For a caller that shows none."""


def solved_like(network: Network, like: Solution, control: Control, **options: Any) -> Any:
    """Only a `time_limit` among the options can give an answer that is `stopped`."""
    ends = like.ends("source"), like.ends("sink")
    options.setdefault("start", like)
    solution = solve(network, like.problem, *ends, control=control, **options)
    if solution.status == Status.STOPPED and (control.cancelled or options.get("time_limit") is None):
        raise Cancelled
    verify(network, solution)
    return solution


def without_arc(network: Network, arc: int) -> Network:
    """The arc keeps its number, but carries nothing and needs nothing."""
    return edits.assign(network, [arc], capacity=0.0, minimum=0.0)


def arc_number(network: Network, arc: object) -> int:
    if not isinstance(arc, Integral) or isinstance(arc, bool):
        raise InputError(f"an arc is given by its number, counted from 0, not by {arc!r}")
    if not 0 <= (number := int(arc)) < network.arc_count:
        numbered = f"they are numbered from 0 to {network.arc_count - 1}" if network.arc_count else "there are none"
        raise InputError(f"there is no arc {number}: {numbered}")
    return number


def require_linear(problem: str, analysis: str) -> None:
    if not problem_named(problem).as_plan:
        names = [other.name for other in PROBLEMS.values() if other.as_plan]
        raise InputError(f"{problem} has no {analysis}; that is for {listed(names, len(names))}")


def require_finished(solution: Solution) -> None:
    if solution.status == Status.STOPPED:
        raise InputError("the network as it is was not solved to the end, so there is nothing to compare with")


def restart_of(network: Network, solution: Solution, control: Control, start: Solution | None = None) -> Restart:
    """The answer's question as a plan, solved and kept open. Its cost is the value, negated if that is a maximum."""
    from gainnet_gui.solvers.problems.plans.restarts.restart import Restart

    as_plan = PROBLEMS[solution.problem].as_plan
    assert as_plan
    return Restart(as_plan(network, solution), start or solution, control)
