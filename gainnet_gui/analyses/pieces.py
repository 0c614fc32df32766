"""Following a plan's basis along one arc's capacity, from one straight piece to the next."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from gainnet_gui.network import Cancelled
from gainnet_gui.network.rounding import ACCURACY, LEAST_IMPROVEMENT
from gainnet_gui.solvers import Control

if TYPE_CHECKING:
    from gainnet_gui.solvers.problems.plans.restarts.restart import Outcome, Restart

_NUDGE = 10 * LEAST_IMPROVEMENT  # past a corner; no piece that is missed can be longer
_LEAST_NUDGE = 1e-40


class Stretch(NamedTuple):
    """A basis holds from one capacity to another, which may be lower, or infinite."""

    begin: float
    end: float
    slopes: Outcome
    at: float  # a capacity on it
    outcome: Outcome  # there

    def outcome_at(self, capacity: float) -> tuple[float, float]:
        """The cost and the shortfall."""
        (cost, shortfall), (saving, cure) = self.outcome, (slope * (capacity - self.at) for slope in self.slopes)
        return _sum(cost, saving), max(_sum(shortfall, cure), 0.0)

    def in_line_with(self, other: Stretch) -> bool:
        return all(math.isclose(a, b, rel_tol=ACCURACY) for a, b in zip(self.slopes, other.slopes, strict=True))

    def meets(self, other: Stretch) -> bool:
        """Whether this begins where the other ends, with no steep piece between them that was too short to see."""
        sizes = (max(abs(a), abs(b)) for a, b in zip(self.outcome, other.outcome, strict=True))
        ends = zip(self.outcome_at(self.begin), other.outcome_at(self.begin), sizes, strict=True)
        return all(abs(a - b) <= ACCURACY * size for a, b, size in ends)


def _sum(one: float, other: float) -> float:
    return one + other if abs(one + other) > LEAST_IMPROVEMENT * abs(other) else 0.0


def tidy(number: float) -> float:
    """Without the last digits, which are rounding: a corner at 5 should read 5."""
    return float(f"{number:.13g}") + 0.0


def stretches(restart: Restart, arc: int, begin: float, rising: bool, control: Control) -> Iterator[Stretch]:
    """From `begin`, up without end or down to 0."""
    nudge = _NUDGE
    while begin < math.inf if rising else begin > 0:
        if control.cancelled:
            raise Cancelled
        step = nudge * (begin or restart.smallest_amount)
        at = begin + step if rising else max(begin - step, begin / 2)
        outcome = restart.set_capacity(arc, at)
        piece = restart.piece(arc, at)
        if not begin and piece.low > ACCURACY * at and nudge > _LEAST_NUDGE:  # a large gain makes a short first piece
            nudge *= piece.low / at / 1000
            continue
        end = piece.high if rising else piece.low if piece.low > ACCURACY * begin else 0.0
        if abs(end - at) <= step and end and _NUDGE <= nudge < 1:  # beside larger flows, the step was lost in rounding
            nudge *= 10
            continue
        yield Stretch(begin, end, piece.slopes, at, outcome)
        begin, nudge = end, _NUDGE
