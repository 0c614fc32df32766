"""The check of intervals with losses against their definition: the path is best at each end, and not just beyond it.

That settles an interval, because the values at which the path is best have no gap.
"""

import math
from typing import Any

import numpy as np

from gainnet_gui.network import Array, Network
from gainnet_gui.network.rounding import ACCURACY, NEUTRAL, UNDERFLOW
from gainnet_gui.solvers.checks import loops
from gainnet_gui.solvers.checks.claim import Claim
from gainnet_gui.solvers.checks.paths import check_gain_path
from gainnet_gui.solvers.checks.verdict import CheckFailed, Verdict, require
from gainnet_gui.solvers.problems.tolerance.answer import GainTolerances, ToleranceSolution
from gainnet_gui.solvers.solution import Status

_AT, _BEYOND = 1 + ACCURACY, 1 + NEUTRAL / 4  # the factor by which a rival may not win at an end, and must beyond it
_STEP = 1 + 10 * ACCURACY  # from an end to beyond it
_HUGE = 1e280  # just below an unlimited end
_TURNS, _TURNS_A_NODE = 5_000_000, 20  # of the searches for the path's own arcs


def check_gain_tolerance(network: Network, solution: ToleranceSolution) -> Verdict:
    require(network.max_gain <= 1, "a gain is above 1")
    verdict = check_gain_path(network, solution)
    if solution.status not in (Status.OPTIMAL, Status.UNBOUNDED):
        return verdict
    if not isinstance(intervals := solution.tolerances, GainTolerances):
        raise CheckFailed("the list of intervals is missing")
    for now, low, high, top in (
        (network.capacity, intervals.low, intervals.high, math.inf),
        (network.gain, intervals.gain_low, intervals.gain_high, 1),
    ):
        require(low.shape == high.shape == now.shape, "there is not one interval an arc")
        require(((low >= 0) & (low <= now) & (now <= high) & (high <= top)).all(), "an interval lacks today's value")
        require(not np.delete(low, solution.arcs or []).any(), "a lower end is wrong")
    with np.errstate(all="ignore"):
        trials = _Trials(Claim(network, solution), intervals)
        trials.check_off_path()
        checked, length = trials.check_path(), len(solution.darts)
    if checked < length:
        return Verdict(
            False,
            f"Not all proved: the path is best and the intervals off it are right, but the check had time for only "
            f"{checked:,} of the path's own {length:,} arcs.",
        )
    return Verdict(True, "Proved: the path by labels, and each interval by searching at its ends and just beyond them.")


class _Trials:
    def __init__(self, claim: Claim[ToleranceSolution], intervals: GainTolerances) -> None:
        self.claim, self.network, self.intervals = claim, claim.network, intervals
        network, count = claim.network, claim.network.node_count
        self.arc, self.tail, self.head = (np.concatenate([part[at] for part in claim.usable()]) for at in range(3))
        self.capacity, self.gain = network.capacity[self.arc], network.gain[self.arc]
        by_tail, by_head = (self._sized(loops.grouped)(end, count) for end in (self.tail, self.head))
        self.forward: Any = (*by_tail, self.head, self.capacity, self.gain)
        self.backward = (*by_head, self.tail, self.capacity, self.gain)
        self.turns = 0
        self.darts = np.array(claim.solution.darts)
        self.arcs, (self.tails, self.heads) = self.darts >> 1, network.dart_ends(self.darts)
        # The path brings `brought[p]` to its arc p, and turns what that delivers into min(ceiling[p], rate[p]·it).
        self.brought, self.rate, self.ceiling = [math.inf], [1.0], [math.inf]
        for arc in self.arcs:
            self.brought.append(network.gain[arc] * min(self.brought[-1], network.capacity[arc]))
        for arc in self.arcs[:0:-1]:
            self.rate.append(self.rate[-1] * network.gain[arc])
            self.ceiling.append(min(self.ceiling[-1], network.capacity[arc] * self.rate[-1]))
        self.rate, self.ceiling, self.value = self.rate[::-1], self.ceiling[::-1], self.brought[-1]
        self.label = self._amounts(claim.source, math.inf, np.zeros(count), 1.0, math.inf)
        self.label[claim.closed] = 0.0
        self.need = {margin: self._needs(self.value * margin, np.full(count, np.inf), -1) for margin in (_AT, _BEYOND)}

    def _sized(self, loop: loops.Loop) -> loops.Loop:
        return loops.sized(loop, len(self.arc))

    def _amounts(self, origin: int, amount: float, floor: Array, factor: float, enough: float) -> Array:
        question: Any = (int(origin), float(amount), floor, float(factor), self.claim.sink, float(enough))
        amounts, turns = self._sized(loops.amounts_from)(*self.forward, *question)
        self.turns += turns + len(floor) // 500
        return amounts

    def _needs(self, to_beat: float, most: Array, goal: int) -> Array:
        need, turns = self._sized(loops.needs_to)(*self.backward, self.claim.sink, float(to_beat), most, int(goal))
        self.turns += turns + len(most) // 500
        return need

    def check_off_path(self) -> None:
        network, intervals = self.network, self.intervals

        def overtakes(capacity: Array, gain: Array, margin: float) -> Array:
            along, back = (
                gain * np.minimum(self.label[tail], capacity) > self.need[margin][head]
                for tail, head in ((network.tail, network.head), (network.head, network.tail))
            )
            return np.delete(along | (back & network.two_way), self.arcs)

        too_high = overtakes(intervals.high, network.gain, _AT) | overtakes(network.capacity, intervals.gain_high, _AT)
        require(not too_high.any(), "an upper end is too high")
        for beyond, at_top in (
            (overtakes(intervals.high * _STEP, network.gain, _BEYOND), intervals.high == np.inf),
            (overtakes(network.capacity, intervals.gain_high * _STEP, _BEYOND), intervals.gain_high == 1),
        ):
            require((beyond | np.delete(at_top, self.arcs)).all(), "an upper end is too low")

    def check_path(self) -> int:
        """How many of the path's arcs were checked before the turns ran out."""
        network, intervals = self.network, self.intervals
        on_path = np.flatnonzero(np.isin(self.arc, self.arcs))
        on_path = on_path[np.argsort(self.arc[on_path], kind="stable")]
        first, end = (np.searchsorted(self.arc[on_path], self.arcs, side) for side in ("left", "right"))
        for at, arc in enumerate(self.arcs):
            if self.turns > _TURNS + _TURNS_A_NODE * network.node_count:
                return at
            capacity, gain, darts = network.capacity[arc], network.gain[arc], on_path[first[at] : end[at]]
            high, gain_high = intervals.high[arc], intervals.gain_high[arc]
            beaten = self._beaten_raised(at, high, gain, _AT) or self._beaten_raised(at, capacity, gain_high, _AT)
            require(not beaten, "an upper end is too high")
            beaten = high == math.inf or self._beaten_raised(at, high * _STEP, gain, _BEYOND)
            beaten &= gain_high == 1 or self._beaten_raised(at, capacity, gain_high * _STEP, _BEYOND)
            require(beaten, "an upper end is too low")
            # An end of 0 is tried where the path delivers next to nothing.
            low, gain_low, entering = intervals.low[arc], intervals.gain_low[arc], min(self.brought[at], capacity)
            least, least_gain = UNDERFLOW / (gain * self.rate[at]), max(UNDERFLOW / (entering * self.rate[at]), 1e-300)
            beaten = self._beaten_lowered(at, darts, max(low, least), gain, _AT)
            beaten |= self._beaten_lowered(at, darts, capacity, max(gain_low, least_gain), _AT)
            require(not beaten, "a lower end is too low")
            beaten = low == 0 or self._beaten_lowered(at, darts, min(low / _STEP, _HUGE), gain, _BEYOND)
            beaten &= gain_low == 0 or self._beaten_lowered(at, darts, capacity, gain_low / _STEP, _BEYOND)
            require(beaten, "a lower end is too high")
        return len(self.arcs)

    def _delivery(self, at: int, capacity: float, gain: float) -> float:
        return min(self.ceiling[at], gain * min(self.brought[at], capacity) * self.rate[at])

    def _beaten_raised(self, at: int, capacity: float, gain: float, margin: float) -> bool:
        """Only a path through the raised arc can have gained."""
        ours, ends = self._delivery(at, capacity, gain), (self.tails[at], self.heads[at])
        for tail, head in (ends, ends[::-1]) if self.network.two_way[self.arcs[at]] else (ends,):
            amount, floor, factor = gain * min(self.label[tail], capacity), self.need[margin], ours / self.value
            promising = amount > floor[head] * factor
            if promising and self._amounts(head, amount, floor, factor, ours * margin)[self.claim.sink] > ours * margin:
                return True
        return False

    def _beaten_lowered(self, at: int, darts: Array, capacity: float, gain: float, margin: float) -> bool:
        """No node gets more than before, so a search back from the sink may leave out those that need more."""
        to_beat, arc = self._delivery(at, capacity, gain) * margin, self.arcs[at]
        if to_beat >= self.label[self.claim.sink]:
            return False
        self.capacity[darts], self.gain[darts] = capacity, gain
        need = self._needs(to_beat, self.label, self.claim.source)
        self.capacity[darts], self.gain[darts] = self.network.capacity[arc], self.network.gain[arc]
        return bool(need[self.claim.source] < math.inf)
