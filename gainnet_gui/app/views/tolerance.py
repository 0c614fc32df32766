"""How near each arc is to changing the answer, for the canvas and the chart of intervals."""

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.numbers import short
from gainnet_gui.solvers.problems.tolerance.answer import Tolerances

_FAR = 1e9  # a margin that would overflow is only very large

# By the margin up to which each applies: tone, pattern, legend.
NEARNESS = (
    (0.0, "bottleneck", "barred", "at an end of its interval"),
    (0.25, "trial", "dashed", "within 25% of an end"),
    (np.finfo(float).max, "answer", "solid", "further from an end"),
    (np.inf, "arc", "solid", "no change matters"),
)


def margins(intervals: Tolerances) -> Array:
    """The least change that reaches an end, as a share of the capacity; inf where no change matters."""
    capacity, low, high = intervals.capacity, intervals.low, intervals.high
    with np.errstate(divide="ignore", invalid="ignore"):
        down = np.where(low > 0, np.where(low == capacity, 0, 1 - low / capacity), np.inf)
        up = np.where(high < np.inf, np.minimum(high / capacity - 1, _FAR), np.inf)
    return np.minimum(down, up)


def nearness(intervals: Tolerances) -> Array:
    """Per arc, its row of `NEARNESS`."""
    return np.searchsorted([row[0] for row in NEARNESS], margins(intervals))


def interval_text(low: float, high: float) -> str:
    """An end that is not known yet shows as a question mark."""
    ends = ["?" if np.isnan(end) else short(end) for end in (low, high)]
    return f"[{ends[0]}, {ends[1]}{')' if high == np.inf else ']'}"
