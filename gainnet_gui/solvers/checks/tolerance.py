"""The check of tolerance intervals against their definition, by a plain reachability search of its own."""

import numpy as np

from gainnet_gui.network import Array, Network
from gainnet_gui.solvers.checks.claim import Claim
from gainnet_gui.solvers.checks.loops import first_origins, grouped, sized
from gainnet_gui.solvers.checks.paths import check_widest
from gainnet_gui.solvers.checks.verdict import Verdict, present, require
from gainnet_gui.solvers.problems.tolerance.answer import ToleranceSolution
from gainnet_gui.solvers.solution import Status


class _Reach:
    def __init__(self, claim: Claim[ToleranceSolution], backward: bool = False) -> None:
        arc, tail, head = (np.concatenate([darts[part] for darts in claim.usable()]) for part in range(3))
        if backward:
            tail, head = head, tail
        self.by_tail = sized(grouped, len(arc))(tail, claim.network.node_count)
        self.head, self.arc, self.capacity = head, arc, claim.network.capacity[arc]

    def first_origin(self, origins: Array, width: float, strictly: bool) -> Array:
        """Per node, the position of the first origin from which arcs this wide (or `strictly` wider) lead to it."""
        usable = self.capacity > width if strictly else self.capacity >= width
        return sized(first_origins, len(usable))(*self.by_tail, self.head, usable, origins)


def check_tolerance(network: Network, solution: ToleranceSolution) -> Verdict:
    verdict = check_widest(network, solution)
    if solution.status not in (Status.OPTIMAL, Status.UNBOUNDED):
        return verdict
    _check_intervals(Claim(network, solution))
    return Verdict(True, "Proved: the path by a cut, and both ends of every interval by reachability.")


def _check_intervals(claim: Claim[ToleranceSolution]) -> None:
    network, solution = claim.network, claim.solution
    intervals = present(solution.tolerances, "the list of intervals")
    require(intervals.low.shape == intervals.high.shape == (network.arc_count,), "there is not one interval an arc")
    arcs = np.array(solution.arcs)
    forward, backward = _Reach(claim), _Reach(claim, backward=True)

    # An arc's upper end is the width of the rest of the path, if that arc is all that a wider route lacks.
    capacity = network.capacity[arcs]
    width, second = np.partition(np.append(capacity, np.inf), 1)[:2]
    rest = np.full(network.arc_count, width)
    rest[arcs[capacity.argmin()]] = second
    expected = np.full(network.arc_count, np.inf)
    for threshold in {width, second}:
        near = forward.first_origin(np.array([claim.source]), threshold, True) == 0
        far = backward.first_origin(np.array([claim.sink]), threshold, True) == 0
        lacking = (near[network.tail] & far[network.head]) | (network.two_way & near[network.head] & far[network.tail])
        expected[lacking & (rest == threshold) & (network.capacity <= threshold)] = threshold
    require(np.array_equal(intervals.high, expected), "an upper end is wrong")

    # A path arc's lower end is the widest that a detour round it can be, up to the path's own width.
    low = intervals.low[arcs]
    require(not np.delete(intervals.low, arcs).any() and ((low >= 0) & (low <= width)).all(), "a lower end is wrong")
    forward.capacity[np.isin(forward.arc, arcs)] = 0
    nodes = np.array([network.index[node] for node in solution.path or ()])

    def bypassed(threshold: float, strictly: bool) -> Array:
        first = forward.first_origin(nodes, threshold, strictly)[nodes]
        return np.minimum.accumulate(first[::-1])[::-1][1:] <= np.arange(len(arcs))

    for end in np.unique(low):
        require(end == 0 or bypassed(end, False)[low == end].all(), "a lower end is too high")
        require(end == width or not bypassed(end, True)[low == end].any(), "a lower end is too low")
