"""How near each arc is to changing the answer, for the canvas and the chart of intervals."""

from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.numbers import short, short_gain
from gainnet_gui.solvers.problems.tolerance.answer import GainTolerances, Tolerances

_FAR = 1e9  # a margin that would overflow is only very large

# By the margin up to which each applies: tone, pattern, legend.
NEARNESS = (
    (0.0, "bottleneck", "barred", "at an end of its interval"),
    (0.25, "trial", "dashed", "within 25% of an end"),
    (np.finfo(float).max, "answer", "solid", "further from an end"),
    (np.inf, "arc", "solid", "no change matters"),
)


class Ranges(NamedTuple):
    """The intervals of one field of the arcs."""

    field: str
    now: Array
    low: Array
    high: Array
    top: float  # the most that the field can be; an interval that reaches it has no upper end

    def margins(self) -> Array:
        """The least change that reaches an end, as a share of the present value; inf where no change matters."""
        now, low, high = self.now, self.low, self.high
        with np.errstate(divide="ignore", invalid="ignore"):
            down = np.where(low > 0, np.where(low == now, 0, 1 - low / now), np.inf)
            up = np.where(high < self.top, np.minimum(high / now - 1, _FAR), np.inf)
        return np.minimum(down, up)

    def nearness(self) -> Array:
        """Per arc, its row of `NEARNESS`."""
        return np.searchsorted([row[0] for row in NEARNESS], self.margins())

    def number(self, value: float) -> str:
        return "?" if np.isnan(value) else short_gain(value) if self.field == "gain" else short(value)

    def interval(self, arc: int, unit: float = 1.0) -> str:
        """An end that is not known yet shows as a question mark."""
        low, high = self.low[arc] / unit, self.high[arc] / unit
        return f"[{self.number(low)}, {self.number(high)}{')' if high == np.inf else ']'}"

    def label(self, arc: int, factors: bool = False) -> str:
        now = self.now[arc]
        if not factors:
            return f"{self.number(now)} in {self.interval(arc)}"
        return f"{self.number(now)} × {self.interval(arc, now)}" if 0 < now < np.inf else self.number(now)


class Intervals(NamedTuple):
    """What the chart of intervals shows."""

    ranges: list[Ranges]  # of the capacities and, if there are any, of the gains
    thick: Array  # arcs, in their own order
    thick_means: str


def all_ranges(intervals: Tolerances) -> list[Ranges]:
    ranges = [Ranges("capacity", intervals.capacity, intervals.low, intervals.high, np.inf)]
    if isinstance(intervals, GainTolerances):
        ranges.append(Ranges("gain", intervals.gain, intervals.gain_low, intervals.gain_high, 1.0))
    return ranges


def shown_ranges(intervals: Tolerances, gains: bool) -> Ranges:
    return all_ranges(intervals)[-1 if gains else 0]
