"""Labels, as the path searches share them.

A node's label is the most known to arrive there, or UNREACHED; `pred` holds the slot that brings it, or -1.
"""

from typing import Any

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.compiled import kernel

UNREACHED = -1.0  # not 0, to which a long lossy path can round

# A kernel is compiled anew for each constant that another passes to it, unless the constant goes through one of these.
any_int: Any = np.int64
any_bool: Any = np.bool_

# The steps that label setting and label correcting both record.
TAKE, RAISE, KEEP, SCANNED, ARRIVED = range(5)


def start_labels(node_count: int, start: int, amount: float = np.inf) -> tuple[Array, Array]:
    label = np.full(node_count, UNREACHED)
    label[start] = amount
    return label, np.full(node_count, -1, np.int32)


@kernel
def slots_to(tail: Array, pred: Array, node: int) -> Array:
    """The slots that lead to a node from where its predecessors end, or once round if it lies on their cycle."""
    length, at = 0, node
    while pred[at] >= 0 and (length == 0 or at != node):
        at = tail[pred[at]]
        length += 1
    slots = np.empty(length, np.int32)
    for position in range(length - 1, -1, -1):
        slots[position] = pred[node]
        node = tail[pred[node]]
    return slots
