"""Which bounds `search` uses in a branch and bound that its first few branches did not finish."""

import math

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.graph import Graph
from gainnet_gui.solvers.job import Job
from gainnet_gui.solvers.kernels.branching import MARGIN, Budget, Plan
from gainnet_gui.solvers.kernels.ends_seen import new_ends_seen
from gainnet_gui.solvers.kernels.labels import slots_to
from gainnet_gui.solvers.kernels.rescaling import LARGEST_FACTOR, Rescaling, new_assignments, rescaled_labels
from gainnet_gui.solvers.kernels.shortest import ANY_WIDTH, reach
from gainnet_gui.solvers.problems.paths.load import path_load
from gainnet_gui.solvers.recording import tape as t

_FIRST_BRANCHES = 8  # most searches end within these, and need no assignment
_MOST_NODES, _MOST_WORK = 2000, 30_000_000  # an assignment is kept for each depth; the first takes nodes × slots
_FAR_LOOSER = 4  # a bound whose gap is this many times the other's is not worth its time
_PRICE_SHARES = 2 ** (-np.arange(16) / 2)


def plan_by_walks(job: Job, budget: Budget, branches: int = -1, bound: float = math.inf) -> Plan:
    seen = new_ends_seen(len(budget.limit))
    nothing = np.empty(0)
    rescaling = Rescaling(nothing, nothing, nothing, nothing)
    return Plan(job.closed, bound, branches, True, rescaling, new_assignments(0, 0), seen)


def first_plan(job: Job, graph: Graph, budget: Budget) -> Plan:
    """Walks alone: for a few branches if rescaling could follow, and otherwise to the end."""
    count = len(job.closed)
    if count > _MOST_NODES or count * len(graph.head) > _MOST_WORK:
        return plan_by_walks(job, budget)
    numbers = np.append(graph.gain, graph.capacity[graph.capacity < np.inf])
    moderate = numbers.min() > 1 / LARGEST_FACTOR and numbers.max() < LARGEST_FACTOR
    return plan_by_walks(job, budget, _FIRST_BRANCHES if moderate else -1)


def second_plan(
    job: Job, graph: Graph, backward: Graph, budget: Budget, darts: Array, walk_bound: float
) -> tuple[Plan, Array]:
    """The bound by walks, by rescaling or by both, whichever comes near the best path; and that path, if improved."""
    from_source = reach(graph, job.closed, job.source, job.sink, ANY_WIDTH)[0]
    closed = ~(from_source & reach(backward, job.closed, job.sink, job.source, ANY_WIDTH)[0])
    root = _Root(job, graph, closed, budget, darts)
    rescaling, bound = root.tightest()
    plan = plan_by_walks(job, budget, bound=walk_bound)
    if job.stopping():
        return plan, root.darts
    with np.errstate(all="ignore"):
        gap, walk_gap = np.log(np.maximum([bound, walk_bound], root.value * MARGIN) / root.value)
    if not gap < _FAR_LOOSER * walk_gap:
        return plan, root.darts
    plan = plan._replace(
        closed=closed,
        bound=min(bound, walk_bound),
        by_walks=bool(walk_gap < _FAR_LOOSER * gap),
        rescaling=rescaling,
        assignments=new_assignments(len(closed), len(closed)),
    )
    return plan, root.darts


class _Root:
    """The rescaled bound on all paths, at any prices of the limits, and the best path met on the way."""

    def __init__(self, job: Job, graph: Graph, closed: Array, budget: Budget, darts: Array) -> None:
        self.job, self.graph, self.closed, self.limit = job, graph, closed, budget.limit
        self.darts, self.value = darts, path_load(job.network, darts, gains=True).value
        self.use = budget.use[:, graph.dart >> 1] if len(budget.limit) else np.empty((0, len(graph.dart)))
        self.most = np.full(len(graph.dart), np.inf)
        # An arc from the source is worth what it brings when full.
        widest = graph.capacity[graph.capacity < np.inf].max(initial=1.0)
        self.entering = np.where(graph.tail == job.source, np.minimum(graph.capacity, widest), 1.0)

    def tightest(self) -> tuple[Rescaling, float]:
        graph, price = self.graph, np.zeros(len(self.limit))
        self.most = graph.capacity * graph.gain * self._bound(price)[2][graph.head]
        rescaling, bound, onward = self._bound(price)
        # A limit is worth no more than all the prizes.
        prizes = math.log(min(max(onward[self.job.sink], 1.0), LARGEST_FACTOR))
        for kind in np.flatnonzero(self.limit > 0):
            for share in _PRICE_SHARES:
                if self.job.stopping():
                    break
                price = rescaling.price.copy()
                price[kind] = share * prizes / self.limit[kind]
                priced, priced_bound, _ = self._bound(price)
                if priced_bound < bound:
                    rescaling, bound = priced, priced_bound
        return rescaling, bound

    def _bound(self, price: Array) -> tuple[Rescaling, float, Array]:
        job, graph = self.job, self.graph
        gain = graph.gain * np.maximum(np.exp(-price @ self.use), 1 / LARGEST_FACTOR)
        rescaling = Rescaling(price, gain, np.log(gain * self.entering), self.most)
        assignments = new_assignments(1, len(self.closed))
        label, pred, onward = rescaled_labels(
            graph, self.closed, job.source, job.sink, rescaling, assignments, 0, self.value, job.tape, t.NEVER
        )
        slots = slots_to(graph.tail, pred, job.sink)
        if len(slots) and (self.use[:, slots].sum(axis=1) <= self.limit).all():
            value = path_load(job.network, graph.dart[slots], gains=True).value
            if value > self.value:
                self.darts, self.value = graph.dart[slots], value
        with np.errstate(over="ignore"):
            return rescaling, max(float(label[job.sink] * np.exp(price @ self.limit)), self.value), onward
