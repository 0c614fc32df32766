"""Whether some path keeps within the resource limits, and what would do when none does."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array, Network
from gainnet_gui.network.graph import Graph, path_graph
from gainnet_gui.network.rounding import DUST, LIMIT_SLACK
from gainnet_gui.solvers.job import Job
from gainnet_gui.solvers.kernels.branching import Budget
from gainnet_gui.solvers.kernels.dominance import MOST_CELLS, search_labels
from gainnet_gui.solvers.kernels.shortest import ANY_WIDTH, above, shortest
from gainnet_gui.solvers.problems.constrained.outlook import Outlook
from gainnet_gui.solvers.problems.paths.answer import PathSolution
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.trace import Script
from gainnet_gui.solvers.solution import Proof, Status

OUT_OF_ROOM = "The search stopped because its partial paths filled the 2 GB set aside for them."
NO_DARTS = np.empty(0, np.int32)
_PRICING_ROUNDS = 8
_DIAGNOSIS_CELLS = 4_000_000


def least_totals(network: Network, source: int, sink: int) -> dict[str, float]:
    """For each resource by itself, the least that a path uses; inf if there is no path."""
    graph, closed, tape = path_graph(network), network.closed(source, sink), t.new_tape(t.OFF)
    return {
        name: float(shortest(graph, closed, use.copy(), ANY_WIDTH, source, sink, tape)[0][sink])
        for name, use in network.resources.items()
    }


class Attempt(NamedTuple):
    darts: Array = NO_DARTS  # a path within the limits, if one was found
    halted: bool = False
    proof: Proof | None = None  # that there is none, where a short proof exists


class Limits:
    """The finite limits of a job's network."""

    def __init__(self, job: Job) -> None:
        network = job.network
        self.job = job
        self.names = [name for name, limit in network.limits.items() if limit < math.inf]
        self.use = np.array([network.resources[name] for name in self.names]).reshape(
            len(self.names), network.arc_count
        )
        self.limit = np.array([network.limits[name] * (1 + LIMIT_SLACK) for name in self.names], float)
        self.graph = path_graph(network)
        self._weights = np.ones(len(self.names))  # of the latest budget's sum
        job.resources = [*self.names, "the limits' weighted sum"]

    def totals(self, darts: Array) -> Array:
        return self.use[:, darts >> 1].sum(axis=1)

    def width(self, darts: Array) -> float:
        return float(self.job.network.capacity[darts >> 1].min())

    def thriftiest(self, length: Array, threshold: float) -> tuple[Array, Array]:
        """Each node's distance to the sink by a length per arc, and the source's shortest path."""
        job, graph = self.job, path_graph(self.job.network, backward=True)
        distance, pred = shortest(graph, job.closed, length, threshold, job.sink, -1, job.tape)
        node, darts = job.source, []
        while pred[node] >= 0:
            darts.append(graph.dart[pred[node]])
            node = graph.tail[pred[node]]
        return distance, np.array(darts, np.int32)

    def floors(self, threshold: float) -> Array:
        """Per resource and node, the least use from there to the sink."""
        return np.array([self.thriftiest(use, threshold)[0] for use in self.use]).reshape(-1, len(self.job.closed))

    def refutation(self, floors: Array) -> Proof | None:
        """A proof that one resource by itself rules out every path."""
        over = floors[:, self.job.source] > self.limit
        if not over.any():
            return None
        return Proof(weights=np.eye(len(over))[over.argmax()], distances=floors[over.argmax()])

    def _priced(self, threshold: float) -> tuple[Array, Array]:
        """Prices for the resources that make their weighted sum a tight bound, and the distances at those prices."""
        scale = np.where(self.limit > 0, self.limit, 1.0)
        weights, tried = 1 / scale, []
        for _ in range(_PRICING_ROUNDS):
            distances, darts = self.thriftiest(weights @ self.use, threshold)
            allowed, share = weights @ self.limit, self.totals(darts) / scale
            tried.append((distances[self.job.source] / allowed if allowed else 0.0, weights, distances))
            if tried[-1][0] > 1 or not len(darts) or share.max(initial=0) <= 1:
                break
            weights = weights * np.clip(share, 0.5, 2.0)
        return max(tried, key=lambda entry: entry[0])[1:]

    def budget(self, threshold: float) -> Budget | Proof:
        """The limits and their weighted sum with lower bounds to the sink, or a proof that no path meets them."""
        floors = self.floors(threshold)
        if proof := self.refutation(floors):
            return proof
        weights, distances = self._priced(threshold)
        self._weights = weights
        allowed = weights @ self.limit * (1 + DUST)
        if distances[self.job.source] > allowed:
            return Proof(weights=weights, distances=distances)
        return Budget(
            np.vstack([self.use, weights @ self.use]), np.append(self.limit, allowed), np.vstack([floors, distances])
        )

    def outlook(self, graph: Graph, threshold: float, budget: Budget, *bounds: Array) -> Outlook:
        """For the playback of a search with the latest budget."""
        job = self.job
        usable = (graph.capacity >= threshold) & ~job.closed[graph.head]
        return Outlook(job.network, graph, usable, job.sink, self.names, self._weights, budget, *bounds)

    def attempt(self, threshold: float, script: Callable[[Outlook], Script] | None = None) -> Attempt:
        """Look for a path within the limits among the arcs of at least this capacity."""
        budget = self.budget(threshold)
        if self.job.stopping():
            return Attempt(halted=True)
        if isinstance(budget, Proof):
            return Attempt(proof=budget)
        if script and self.job.detailed:
            self.job.tell(script(self.outlook(self.graph, threshold, budget)))
        attempt = self._search(threshold, budget, MOST_CELLS, t.DETAIL if script else t.NEVER)
        if attempt.halted and not self.job.stopping():
            self.job.notes.append(OUT_OF_ROOM)
        return attempt

    def _search(self, threshold: float, budget: Budget, cells: int, level: int) -> Attempt:
        job, unused = self.job, np.empty(0)
        question = (self.graph, job.closed, job.source, job.sink, threshold)
        slots, bound = search_labels(*question, budget, unused, unused, -1.0, cells, job.tape, level)
        return Attempt(self.graph.dart[slots], bound >= 0)

    def proof_above(self, width: float) -> Proof:
        """A proof that no wider path is within the limits, if there is a short one."""
        outcome = self.budget(above(width))
        return outcome if isinstance(outcome, Proof) and not self.job.stopping() else Proof()

    def infeasible(self) -> PathSolution:
        """The answer when no path is within the limits, with the least that each limit would have to be."""
        job, floors = self.job, self.floors(ANY_WIDTH)
        solution = PathSolution(Status.INFEASIBLE, proof=self.proof_above(0.0))
        if job.stopping():
            return solution
        solution.least_totals = dict(zip(self.names, floors[:, job.source].tolist(), strict=True))
        for kind, name in enumerate(self.names):
            order = [*range(kind), *range(kind + 1, len(self.names)), kind]
            relaxed = Budget(self.use[order], np.append(self.limit[order[:-1]], np.inf), floors[order])
            darts = self._search(ANY_WIDTH, relaxed, _DIAGNOSIS_CELLS, t.NEVER).darts
            if len(darts):
                solution.least_limits[name] = float(self.totals(darts)[kind])
        return solution
