"""A solved plan that is kept open for changes of capacity."""

from __future__ import annotations

import copy
import math
from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array, Cancelled, Network, edits
from gainnet_gui.network.channels import closed_nodes
from gainnet_gui.network.darts import arc_of, dart_of, runs_back
from gainnet_gui.solvers.control import Control
from gainnet_gui.solvers.job import Job
from gainnet_gui.solvers.problems.plans.answer import PlanSolution
from gainnet_gui.solvers.problems.plans.description import MIN_COST_FLOW
from gainnet_gui.solvers.problems.plans.dual.cut import empty_cut
from gainnet_gui.solvers.problems.plans.forest import Forest
from gainnet_gui.solvers.problems.plans.pivots import workspace
from gainnet_gui.solvers.problems.plans.program import ARC, MINIMUM, Variables, joined, some_variables
from gainnet_gui.solvers.problems.plans.restarts.ranging import basis_range
from gainnet_gui.solvers.problems.plans.restarts.resizing import Bench, State, remove_each, resize
from gainnet_gui.solvers.problems.plans.simplex import Simplex
from gainnet_gui.solvers.problems.plans.start import hold_basics
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.solution import Solution, Status

_LEAST, _REST, _BACK = range(3)  # an arc's variables
# Past either of these, a change is solved from nothing.
_WIDEST_SPREAD = 1e11
_COLLAPSE = 1e-4  # a cost that falls to this share of itself keeps too few digits


class Outcome(NamedTuple):
    cost: float
    shortfall: float


class Piece(NamedTuple):
    """The capacities of an arc over which one basis stays best, and what a unit more capacity changes there."""

    low: float
    high: float
    slopes: Outcome


def _has_collapsed(before: float, after: float) -> bool:
    return 0 < abs(after) < _COLLAPSE * abs(before)


class Restart:
    """One thread uses it at a time, and `fork` gives another its own. There is no basis if the plan is unbounded."""

    def __init__(self, network: Network, start: Solution | None, control: Control) -> None:
        self.network, self._control = network, control
        amounts = (network.capacity, network.minimum, network.supply, network.demand)
        least = min(float(np.min(column, initial=math.inf, where=column > 0)) for column in amounts)
        self.smallest_amount = least if least < math.inf else 1.0
        self._solve(network, start if isinstance(start, PlanSolution) else None)

    def _solve(self, network: Network, start: PlanSolution | None) -> None:
        self._tape = t.new_tape(t.OFF)
        self._control.attach(self._tape)
        simplex = Simplex(Job(network, MIN_COST_FLOW, -1, -1, self._tape, start=start))
        self.solution = simplex.solve()
        if self.solution.status == Status.STOPPED:
            raise Cancelled
        MIN_COST_FLOW.check(network, self.solution)
        self._cost = self.solution.value or 0.0
        if self.solution.basis:
            variables, self._parts = _with_every_part(network, simplex.variables)
            self._state, self._charge = State(variables, simplex.forest), simplex.charge
            hold_basics(*self._state)
            self._beyond = network.minimum - variables.capacity[self._parts[:, _LEAST]]  # short in any plan
            self._bench = self._new_bench()

    def _new_bench(self) -> Bench:
        variables, nodes = self._state.variables, self.network.node_count
        shortfall = -variables.required.astype(float)
        blended, cut = variables.cost + self._charge * shortfall, empty_cut(nodes, len(shortfall))
        return Bench(shortfall, blended, workspace(nodes), cut, self._tape)

    def fork(self, control: Control) -> Restart:
        other, (variables, forest) = copy.copy(self), self._state
        changing = {name: getattr(variables, name).copy() for name in ("capacity", "flow", "sign")}
        other._state = State(variables._replace(**changing), Forest(*(array.copy() for array in forest)))
        other._control, other._tape, other._beyond = control, t.new_tape(t.OFF), self._beyond.copy()
        other._bench = other._new_bench()
        control.attach(other._tape)
        return other

    def without_each(self, arcs: Array, control: Control) -> list[Outcome]:
        """This one stays as it is, so several threads may ask at once."""
        spare = self.fork(control)
        totals = remove_each(self._state, spare._state, spare._bench, self._parts[arcs])
        outcomes, beyond = [], np.flatnonzero(self._beyond)
        for arc, (cost, shortfall) in zip(arcs.tolist(), totals.tolist(), strict=True):
            if math.isnan(cost) or _has_collapsed(self._cost, cost):
                spare._solve(edits.assign(self.network, [arc], capacity=0.0, minimum=0.0), None)
                outcomes.append(spare.outcome)
            else:
                always = float(self._beyond[beyond[beyond != arc]].sum()) if len(beyond) else 0.0
                outcomes.append(Outcome(cost, shortfall + always))
        return outcomes

    @property
    def is_spread(self) -> bool:
        """Whether what rounding leaves of the largest flow would show beside the smallest amount."""
        return bool(self._state.variables.flow.max() > _WIDEST_SPREAD * self.smallest_amount)

    @property
    def outcome(self) -> Outcome:
        """Of the last whole solve."""
        return Outcome(self.solution.value or 0.0, self.solution.shortfall or 0.0)

    def set_capacity(self, arc: int, capacity: float) -> Outcome:
        """Only ever for one arc, to a finite capacity."""
        admitted, minimum, parts = capacity * self._admits(arc), float(self.network.minimum[arc]), self._parts[arc]
        least = min(admitted, minimum) if parts[_LEAST] else 0.0
        cost = shortfall = math.nan
        if not self.is_spread:
            cost, shortfall = resize(self._state, self._bench, parts, np.array([least, admitted - least, admitted]))
        if math.isnan(cost) or _has_collapsed(self._cost, cost):
            self._solve(edits.assign(self.network, [arc], capacity=capacity), None)
            return self.outcome
        self._cost = cost
        self._beyond[arc] = minimum - least
        return Outcome(cost, shortfall + float(self._beyond.sum()))

    def piece(self, arc: int, capacity: float) -> Piece:
        """After `set_capacity`, to more than 0 and not just the minimum."""
        share, parts = self._admits(arc), self._parts[arc].copy()
        kink = float(self.network.minimum[arc]) / share
        below = capacity < kink
        parts[_REST if below else _LEAST] = 0
        fall, rise, cost, shortfall = basis_range(self._state, self._bench, parts)
        low, high = (0.0, kink) if below else (kink, math.inf)
        slopes = Outcome(cost * share, shortfall * share)
        return Piece(max(capacity - fall / share, low), min(capacity + rise / share, high), slopes)

    def _admits(self, arc: int) -> float:
        """For each unit of capacity."""
        return min(1 / float(self.network.gain[arc]), 1.0) if self.network.capacity_at == "both" else 1.0


def _with_every_part(network: Network, variables: Variables) -> tuple[Variables, Array]:
    """Add the variables that were left out for want of capacity, and list each arc's; 0 where it cannot have one."""
    parts, closed = np.zeros((network.arc_count, 3), np.int64), closed_nodes(network)
    present = np.flatnonzero((variables.kind == ARC) | (variables.kind == MINIMUM))
    darts = variables.channel[present]
    column = np.where(variables.kind[present] == MINIMUM, _LEAST, np.where(runs_back(darts), _BACK, _REST))
    parts[arc_of(darts), column] = present
    is_open = ~(closed[network.tail] | closed[network.head])
    possible = [network.minimum > 0, is_open, network.two_way & (network.tail != network.head)]
    arcs, column = np.nonzero(np.column_stack(possible) & is_open[:, None] & (parts == 0))
    parts[arcs, column] = len(variables.tail) + np.arange(len(arcs))
    darts, kind = dart_of(arcs, column == _BACK), np.where(column == _LEAST, MINIMUM, ARC)
    added = some_variables(kind, darts, *network.dart_ends(darts), network.gain[arcs], 0.0, network.cost[arcs])
    return joined(variables, added), parts
