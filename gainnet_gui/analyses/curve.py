"""The value, and the shortfall, as one arc's capacity runs from 0 upwards."""

import math
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from gainnet_gui.analyses.again import (
    Progress,
    arc_number,
    no_progress,
    require_finished,
    require_linear,
    restart_of,
)
from gainnet_gui.analyses.pieces import stretches, tidy
from gainnet_gui.network import Network, edits
from gainnet_gui.solvers import Control, Solution, Status
from gainnet_gui.solvers.problems import PROBLEMS
from gainnet_gui.solvers.solution import json_number


class Point(NamedTuple):
    capacity: float
    value: float
    shortfall: float | None  # only a plan has one

    def as_json(self) -> dict[str, Any]:
        shortfall = {"shortfall": self.shortfall} if self.shortfall else {}
        return {"capacity": self.capacity, "value": json_number(self.value)} | shortfall


@dataclass
class Curve:
    """If the value has no limit at any capacity, the only point is infinite."""

    arc: int
    points: list[Point]  # the corners, by rising capacity from 0
    slope: float  # of the value beyond the last; the shortfall is level there
    solution: Solution = field(repr=False)  # at the present capacity

    def at(self, capacity: float) -> Point:
        capacities, values, shortfalls = zip(*self.points, strict=True)
        beyond = self.slope * max(capacity - capacities[-1], 0.0) if self.slope else 0.0
        shortfall = None if shortfalls[0] is None else float(np.interp(capacity, capacities, shortfalls))
        return Point(capacity, float(np.interp(capacity, capacities, values)) + beyond, shortfall)


def curve_of(
    network: Network, solution: Solution, arc: int, control: Control | None = None, progress: Progress = no_progress
) -> Curve:
    """`solution` answers the network as it is."""
    require_linear(solution.problem, "capacity curve")
    require_finished(solution)
    arc, control = arc_number(network, arc), control or Control()
    sign, is_plan = -1.0 if PROBLEMS[solution.problem].maximises else 1.0, hasattr(solution, "shortfall")

    def point(capacity: float, cost: float, shortfall: float) -> Point:
        return Point(tidy(capacity), tidy(sign * cost), tidy(shortfall) if is_plan else None)

    unlimited = solution.status == Status.UNBOUNDED
    restart = restart_of(edits.assign(network, [arc], capacity=0.0) if unlimited else network, solution, control)
    if restart.solution.status == Status.UNBOUNDED:
        return Curve(arc, [Point(0.0, -sign * math.inf, None)], 0.0, solution)
    points, last = [point(0.0, *restart.set_capacity(arc, 0.0))], None
    for done, stretch in enumerate(stretches(restart, arc, 0.0, True, control)):
        progress(done / (done + 20))  # nothing says how many corners are to come
        if last and not stretch.meets(last):
            points += [point(stretch.begin, *last.outcome_at(stretch.begin)), point(stretch.at, *stretch.outcome)]
        elif last and not stretch.in_line_with(last):
            points.append(point(stretch.begin, *stretch.outcome_at(stretch.begin)))
        last = stretch
    return Curve(arc, points, tidy(sign * last.slopes.cost) if last else 0.0, solution)
