"""The darts on which the check looks for paths of its own."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.rounding import ARC_SLACK, LIMIT_SLACK
from gainnet_gui.solvers.checks import loops
from gainnet_gui.solvers.checks.claim import Claim
from gainnet_gui.solvers.problems.paths.answer import PathSolution


@dataclass(frozen=True)
class Routes:
    node_count: int
    source: int
    sink: int
    tail: Array
    head: Array
    capacity: Array
    gain: Array
    use: Array  # finite limit, dart
    limit: Array  # a total up to this surely meets its limit, however it was summed

    @classmethod
    def of(cls, claim: Claim[PathSolution], above: float, gains: bool, limited: bool) -> "Routes":
        """The darts that a path which gives more than `above` might use."""
        network, parts = claim.network, []
        capacity = network.admitted if gains else network.capacity
        for arc, tail, head, _ in claim.usable():
            keep = (tail != head) & (tail != claim.sink) & (head != claim.source)
            if not gains:
                keep &= capacity[arc] > above
            elif network.max_gain <= 1:
                keep &= capacity[arc] * network.gain[arc] > above
            else:
                keep &= (head != claim.sink) | (capacity[arc] * network.gain[arc] > above)
            parts.append((arc[keep], tail[keep], head[keep]))
        arc, tail, head = (np.concatenate([np.empty(0, np.int32), *(part[at] for part in parts)]) for at in range(3))
        limits = finite_limits(claim) if limited else {}
        return cls(
            *(network.node_count, claim.source, claim.sink, tail, head, capacity[arc]),
            network.gain[arc] if gains else np.ones(len(arc)),
            np.array([network.resources[name][arc] for name in limits]).reshape(len(limits), len(arc)),
            np.array(list(limits.values()), float) * (1 + LIMIT_SLACK - ARC_SLACK),
        )

    @cached_property
    def by_tail(self) -> tuple[Array, Array]:
        return self._sized(loops.grouped)(self.tail, self.node_count)

    @cached_property
    def by_head(self) -> tuple[Array, Array]:
        return self._sized(loops.grouped)(self.head, self.node_count)

    def _sized(self, loop: loops.Loop) -> loops.Loop:
        return loops.sized(loop, len(self.tail))

    def only(self, keep: Array) -> "Routes":
        if keep.all():
            return self
        columns = {name: getattr(self, name)[keep] for name in ("tail", "head", "capacity", "gain")}
        return replace(self, use=np.ascontiguousarray(self.use[:, keep]), **columns)

    def leads_to_sink(self) -> Array:
        """Per node."""
        flood, usable = self._sized(loops.first_origins), np.ones(len(self.tail), bool)
        return flood(*self.by_head, self.tail, usable, np.array([self.sink])) == 0

    def shortest(self, length: Array, wanted: float = 0.0) -> tuple[Array, list[int]]:
        """Each node's distance to the sink, and the source's path; see `distances_to`."""
        columns = (self.tail, length, self.capacity, self.gain)
        distance, onward = self._sized(loops.distances_to)(*self.by_head, *columns, self.sink, float(wanted))
        return distance, _followed(onward, self.head, self.source)

    def greedy_amount(self, room: Array) -> float:
        columns = (self.head, self.capacity, self.gain, self.use, room, np.array([self.source, self.sink]))
        return float(self._sized(loops.greedy_amount)(*self.by_tail, *columns))

    def best_without_limits(self, most_turns: int) -> list[int] | None:
        """The path that delivers most; None if a generating cycle, or the turns, leave that open."""
        columns = (self.tail, self.head, self.capacity, self.gain)
        settled, last = self._sized(loops.best_walks)(*self.by_tail, *columns, self.source, most_turns)
        return _followed(last, self.tail, self.sink)[::-1] if settled else None

    def totals(self, path: Sequence[int]) -> Array:
        return self.use[:, path].sum(axis=1)

    def delivery(self, path: Sequence[int]) -> float:
        return delivery(self.capacity[path], self.gain[path])


def finite_limits(claim: Claim[PathSolution]) -> dict[str, float]:
    return {name: limit for name, limit in claim.network.limits.items() if limit < math.inf}


def delivery(capacities: Array, gains: Array) -> float:
    amount = math.inf
    for capacity, gain in zip(capacities.tolist(), gains.tolist(), strict=True):
        amount = gain * min(amount, capacity)
    return amount


def _followed(dart_at: Array, far_end: Array, node: int) -> list[int]:
    darts = []
    while dart_at[node] >= 0:
        darts.append(int(dart_at[node]))
        node = far_end[darts[-1]]
    return darts


def compile_loops() -> None:
    """Fill the kernel cache with what the check of a large network needs."""
    count = loops.COMPILED_FROM
    nodes, ones = np.arange(count + 1, dtype=np.int32), np.ones(count)
    chain = Routes(count + 1, 0, count, nodes[:-1], nodes[1:], ones, ones, np.empty((0, count)), np.empty(0))
    chain.leads_to_sink()
    chain.shortest(ones)
    chain.greedy_amount(np.empty((0, count + 1)))
    chain.best_without_limits(count)
    loops.amounts_from(*chain.by_tail, chain.head, ones, ones, 0, 1.0, np.zeros(count + 1), 1.0, count, 1.0)
    loops.needs_to(*chain.by_head, chain.tail, ones, ones, count, 0.5, np.ones(count + 1), 0)
