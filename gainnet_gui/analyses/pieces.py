"""Following a plan's basis along one arc's capacity, from one straight piece to the next."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from gainnet_gui.network import Cancelled
from gainnet_gui.network.rounding import ACCURACY, LEAST_IMPROVEMENT
from gainnet_gui.solvers import Control

if TYPE_CHECKING:
    from gainnet_gui.solvers.problems.plans.restarts.restart import Outcome, Restart

_NUDGE = 10 * LEAST_IMPROVEMENT  # past a corner; no piece that is missed can be longer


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


def _sum(one: float, other: float) -> float:
    return one + other if abs(one + other) > LEAST_IMPROVEMENT * abs(other) else 0.0


def tidy(number: float) -> float:
    """Without the last digits, which are rounding: a corner at 5 should read 5."""
    return float(f"{number:.13g}") + 0.0


def smallest_amount(restart: Restart) -> float:
    network = restart.network
    amounts = (network.capacity, network.minimum, network.supply, network.demand)
    least = min(float(np.min(column, initial=math.inf, where=column > 0)) for column in amounts)
    return least if least < math.inf else 1.0


def stretches(
    restart: Restart, arc: int, begin: float, rising: bool, smallest: float, control: Control
) -> Iterator[Stretch]:
    """From `begin`, up without end or down to 0. `smallest` is the scale of the first step up from 0."""
    nudge = _NUDGE
    while begin < math.inf if rising else begin > 0:
        if control.cancelled:
            raise Cancelled
        step = nudge * (begin or smallest)
        at = begin + step if rising else max(begin - step, begin / 2)
        outcome = restart.set_capacity(arc, at)
        piece = restart.piece(arc, at)
        end = piece.high if rising else piece.low if piece.low > ACCURACY * begin else 0.0
        if abs(end - at) <= step and end and nudge < 1:  # beside larger flows, the step was lost in rounding
            nudge *= 10
            continue
        yield Stretch(begin, end, piece.slopes, at, outcome)
        begin, nudge = end, _NUDGE
