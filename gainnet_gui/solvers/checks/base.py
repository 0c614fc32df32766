"""What all checks share."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array, Network
from gainnet_gui.solvers.solution import Solution

ACCURACY = 1e-9  # relative, on a value
ROUNDING = 4e-12  # relative, on one arc of a proof
_CHUNK = 1 << 21  # arcs at a time, so that the check needs little memory


class CheckFailed(AssertionError):
    """An answer is wrong: a fault of the program, unless the answer or the network was changed."""


class Verdict(NamedTuple):
    proven: bool  # whether nothing better can exist; if not, only what the answer claims to achieve was confirmed
    text: str


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise CheckFailed(complaint)


def close(one: float | None, other: float, slack: float = 0.0) -> bool:
    return one is not None and math.isclose(one, other, rel_tol=ACCURACY, abs_tol=slack)


class Darts(NamedTuple):
    arc: Array
    tail: Array
    head: Array
    back: bool


class Question:
    def __init__(self, network: Network, solution: Solution) -> None:
        self.network, self.solution = network, solution
        self.source, self.sink = network.index[solution.source], network.index[solution.sink]
        self.closed = network.closed(self.source, self.sink)

    def usable(self) -> Iterator[Darts]:
        """The darts with capacity between open nodes, a batch at a time. A two-way loop counts once."""
        network, any_closed = self.network, self.closed.any()
        for begin in range(0, network.arc_count, _CHUNK):
            part = slice(begin, begin + _CHUNK)
            tail, head, keep = network.tail[part], network.head[part], network.capacity[part] > 0
            if any_closed:
                keep &= ~self.closed[tail] & ~self.closed[head]
            yield Darts(begin + np.flatnonzero(keep), tail[keep], head[keep], False)
            keep &= network.two_way[part] & (tail != head)
            yield Darts(begin + np.flatnonzero(keep), head[keep], tail[keep], True)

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
        require(self.network.gain[arcs].prod() > 1 + 0.99e-12, "the cycle generates nothing")
        return arcs

    def check_bound(self) -> None:
        bound, value = self.solution.bound, self.solution.value or 0.0
        require(bound is not None and bound >= value * (1 - ACCURACY), "the bound is missing or below the value")
