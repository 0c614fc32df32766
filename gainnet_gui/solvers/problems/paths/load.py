"""The arithmetic of one path."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array, Network
from gainnet_gui.network.numbers import balanced
from gainnet_gui.network.rounding import ACCURACY
from gainnet_gui.solvers.problems.paths.answer import PathSolution


class Totals(NamedTuple):
    """The balance of an answer that uses gains."""

    sent: float
    lost: float
    generated: float
    delivered: float

    @classmethod
    def of(cls, sent: float, change: Array, delivered: float) -> "Totals":
        """`change` is, per arc, what arrives less what enters."""
        return cls(sent, abs(float(change[change < 0].sum())), float(change[change > 0].sum()), delivered)

    def texts(self) -> tuple[str, str, str, str]:
        """In the order of the fields, rounded so that they add up."""
        sent, generated, delivered, lost = balanced([self.sent, self.generated], [self.delivered, self.lost])
        return sent, lost, generated, delivered


class Load(NamedTuple):
    """The most that a path delivers, sending no more than it must."""

    value: float
    entering: Array  # per arc of the path
    arriving: Array
    capacity: Array
    bottleneck: int  # the position of the last full arc, or -1 if all are unlimited

    @property
    def totals(self) -> Totals:
        return Totals.of(float(self.entering[0]), self.arriving - self.entering, self.value)

    @property
    def use(self) -> Array:
        """Per arc of a path that has a bottleneck, the share of its capacity."""
        return self.entering / self.capacity

    @property
    def limiting(self) -> Array:
        return self.use >= 1 - ACCURACY


def load_of(capacity: Array, gain: Array) -> Load:
    amount, bottleneck = math.inf, -1
    for position, (limit, factor) in enumerate(zip(capacity.tolist(), gain.tolist(), strict=True)):
        if limit <= amount and limit < math.inf:
            amount, bottleneck = limit, position
        amount *= factor
    if bottleneck < 0:
        return Load(amount, capacity, capacity, capacity, -1)
    with np.errstate(over="ignore", under="ignore"):
        after = np.cumprod([capacity[bottleneck], *gain[bottleneck:-1]])
        before = np.cumprod([capacity[bottleneck], *(1 / gain[:bottleneck][::-1])])[:0:-1]
        entering = np.concatenate([before, after])
        return Load(amount, entering, entering * gain, capacity, bottleneck)


def path_load(network: Network, darts: Sequence[int] | Array, gains: bool) -> Load:
    arcs = np.asarray(darts, np.int64) >> 1
    if gains:
        return load_of(network.admitted[arcs], network.gain[arcs])
    return load_of(network.capacity[arcs], np.ones(len(arcs)))


def solution_load(network: Network, solution: PathSolution, gains: bool) -> Load:
    """The load of an answer's path; a reversed arc widens the hop that it joins."""
    if not solution.reversed:
        return path_load(network, solution.darts, gains)
    arcs = np.array(solution.darts) >> 1
    width = np.where(np.isin(arcs, solution.reversed), 0.0, network.capacity[arcs])
    hop_from = {node: hop for hop, node in enumerate(network.dart_ends(solution.darts)[0].tolist())}
    for arc in solution.reversed:
        width[hop_from[network.head[arc]]] += network.capacity[arc]
    return load_of(width, np.ones(len(width)))


def resource_totals(network: Network, darts: Sequence[int]) -> dict[str, float]:
    arcs = np.asarray(darts, np.int64) >> 1
    return {name: float(use[arcs].sum()) for name, use in network.resources.items()}


def without_cycles(network: Network, darts: Sequence[int]) -> list[int]:
    """The path that remains of a walk when each return to a node is cut out."""
    tails = network.dart_ends(darts)[0].tolist()
    last_exit = {node: position for position, node in enumerate(tails)}
    path, position = [], 0
    while position < len(darts):
        position = last_exit[tails[position]]
        path.append(darts[position])
        position += 1
    return path


def arcs_into(network: Network, node: int) -> Array:
    return np.flatnonzero((network.head == node) | ((network.tail == node) & network.two_way))


def widest_into(network: Network, sink: int) -> float:
    return float(network.capacity[arcs_into(network, sink)].max(initial=0.0))


def most_into(network: Network, sink: int) -> float:
    arcs = arcs_into(network, sink)
    return float((network.admitted[arcs] * network.gain[arcs]).max(initial=0.0))
