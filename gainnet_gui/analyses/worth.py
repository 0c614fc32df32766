"""What a unit more of each arc's capacity is worth, and over which capacities that holds."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from gainnet_gui.analyses.again import Progress, no_progress, require_finished, require_linear, restart_of
from gainnet_gui.analyses.batches import on_threads
from gainnet_gui.analyses.pieces import stretches, tidy
from gainnet_gui.network import Array, InputError, Network
from gainnet_gui.network.rounding import ACCURACY
from gainnet_gui.solvers import Control, Solution, Status

if TYPE_CHECKING:
    from gainnet_gui.solvers.problems.plans.restarts.restart import Restart


class Worth(NamedTuple):
    """The straight piece of an arc's capacity curve round its present capacity; at a corner, the piece above."""

    arc: int
    worth: float  # for each unit more: what more arrives, or what is saved
    cures: float  # and how much less is short; then the saving is often negative
    low: float
    high: float

    @property
    def helps(self) -> bool:
        return self.cures > 0 or self.worth > 0


def entering(solution: Any) -> Array:
    """Per arc, what enters it in its busier direction."""
    return np.maximum(solution.flow, solution.flow_back)


def full_arcs(network: Network, solution: Solution) -> Array:
    return np.flatnonzero(entering(solution) >= network.admitted * (1 - ACCURACY))


def require_worth(solution: Solution, analysis: str) -> None:
    require_linear(solution.problem, analysis)
    require_finished(solution)
    if solution.status == Status.UNBOUNDED:
        raise InputError("the value has no limit already, so no capacity is worth anything")


def worths_of(
    network: Network,
    solution: Solution,
    control: Control | None = None,
    progress: Progress = no_progress,
    arcs: Array | None = None,
) -> list[Worth]:
    """For every arc, or for these, in their order."""
    require_worth(solution, "worth of a capacity")
    control, arcs = control or Control(), np.arange(network.arc_count) if arcs is None else np.asarray(arcs)
    restart, used = restart_of(network, solution, control), entering(solution)
    needed = used / np.minimum(1 / network.gain, 1.0) if network.capacity_at == "both" else used.copy()
    full = full_arcs(network, solution)
    needed[full] = network.capacity[full]

    def trace(batch: Array, own: Control) -> list[Worth]:
        return [_worth(restart.fork(own), arc, float(needed[arc]), own) for arc in batch.tolist()]

    in_doubt = arcs[(used[arcs] > 0) | np.isin(arcs, full)]
    traced = {worth.arc: worth for worth in on_threads(trace, in_doubt, control, progress)}
    return [traced.get(arc) or Worth(arc, 0.0, 0.0, 0.0, math.inf) for arc in arcs.tolist()]


def _worth(restart: Restart, arc: int, capacity: float, control: Control) -> Worth:
    """`capacity` is the arc's own, or as much of it as is used."""
    upwards = stretches(restart, arc, capacity, True, control)
    first = next(upwards)
    level = not any(first.slopes)  # once level, the curve stays so
    high = math.inf if level else next((one.begin for one in upwards if not one.in_line_with(first)), math.inf)
    downwards = stretches(restart, arc, capacity, False, control)
    low = next((one.begin for one in downwards if not one.in_line_with(first)), 0.0)
    return Worth(arc, tidy(-first.slopes.cost), tidy(-first.slopes.shortfall), min(tidy(low), capacity), tidy(high))
