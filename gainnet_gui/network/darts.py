"""A dart is one direction of an arc: `2·arc` runs from tail to head, and `2·arc + 1` back.

Each function takes one number or an array. Kernels, which cannot call these, shift the bits themselves.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike


def arc_of(darts: ArrayLike) -> Any:
    return np.asarray(darts, np.int64) >> 1


def runs_back(darts: ArrayLike) -> Any:
    return np.asarray(darts, np.int64) & 1 == 1


def opposite(darts: ArrayLike) -> Any:
    return np.asarray(darts, np.int64) ^ 1


def dart_of(arcs: ArrayLike, back: ArrayLike = False) -> Any:
    return 2 * np.asarray(arcs, np.int64) + np.asarray(back, np.int64)
