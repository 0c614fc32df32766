"""An answer about a source and a sink, beside the network that it is checked against."""

from collections.abc import Iterator, Sequence
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from gainnet_gui.network import Array, Network
from gainnet_gui.network.rounding import ACCURACY, NEUTRAL
from gainnet_gui.solvers.checks.verdict import require
from gainnet_gui.solvers.problems.paths.answer import RouteSolution

_CHUNK = 1 << 21  # arcs at a time, so that the check needs little memory
Kind = TypeVar("Kind", bound=RouteSolution, covariant=True)


class DartBatch(NamedTuple):
    arc: Array
    tail: Array
    head: Array
    back: bool


class Claim(Generic[Kind]):
    def __init__(self, network: Network, solution: Kind) -> None:
        named = [solution.source, solution.sink, *(solution.path or ()), *(solution.cycle or ())]
        require(all(node in network.index for node in named), "the answer names a node that is not in the network")
        self.network, self.solution = network, solution
        self.source, self.sink = network.index[solution.source], network.index[solution.sink]
        self.closed = network.closed(self.source, self.sink)

    def usable(self) -> Iterator[DartBatch]:
        """The darts with capacity between open nodes, a batch at a time. A two-way loop counts once."""
        network, any_closed = self.network, self.closed.any()
        for begin in range(0, network.arc_count, _CHUNK):
            part = slice(begin, begin + _CHUNK)
            tail, head, keep = network.tail[part], network.head[part], network.capacity[part] > 0
            if any_closed:
                keep &= ~self.closed[tail] & ~self.closed[head]
            yield DartBatch(begin + np.flatnonzero(keep), tail[keep], head[keep], False)
            keep &= network.two_way[part] & (tail != head)
            yield DartBatch(begin + np.flatnonzero(keep), head[keep], tail[keep], True)

    def per_node(self, values: Array) -> Array:
        require(values.shape == (self.network.node_count,), "the proof does not fit the network")
        return values

    def walk(self, darts: Sequence[int], nodes: Sequence[str], may_turn: Sequence[int] = ()) -> Array:
        """The arcs of darts that are usable and join these nodes in order."""
        network, codes = self.network, np.array(darts, np.int64)
        arcs = codes >> 1
        require(len(codes) == len(nodes) - 1, "the arcs and the nodes differ in number")
        require(((arcs >= 0) & (arcs < network.arc_count)).all(), "the answer names an arc that is not in the network")
        order = np.array([network.index[node] for node in nodes])
        tail, head = network.dart_ends(codes)
        require((tail == order[:-1]).all() and (head == order[1:]).all(), "the arcs do not join the nodes in order")
        allowed = network.two_way[arcs] | (codes & 1 == 0) | np.isin(arcs, may_turn)
        require(allowed.all(), "a one-way arc is used backwards")
        require((network.capacity[arcs] > 0).all(), "an arc of capacity 0 is used")
        require(not self.closed[order].any(), "a closed node is passed through")
        return arcs

    def generating_cycle(self) -> Array:
        nodes = self.solution.cycle or []
        require(nodes and len(set(nodes)) == len(nodes), "the cycle is empty or repeats a node")
        arcs = self.walk(self.solution.cycle_darts, [*nodes, nodes[0]])
        require(self.network.gain[arcs].prod() > 1 + 0.99 * NEUTRAL, "the cycle generates nothing")
        return arcs

    def check_bound(self) -> None:
        bound, value = self.solution.bound, self.solution.value or 0.0
        require(bound is not None and bound >= value * (1 - ACCURACY), "the bound is missing or below the value")
