"""Labels, as the path searches share them.

A node's label is the most known to arrive there, or UNREACHED; `pred` holds the slot that brings it, or -1.
"""

from typing import Any

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.compiled import kernel
from gainnet_gui.solvers.recording.trace import Script, Sentence

UNREACHED = -1.0  # not 0, to which a long lossy path can round

# A kernel is compiled anew for each constant that another passes to it, unless the constant goes through one of these.
any_int: Any = np.int64
any_bool: Any = np.bool_

# The steps that label setting and label correcting both record.
TAKE, RAISE, KEEP, SCANNED, ARRIVED = range(5)


def label_script(take: Sentence, line: int, verb: str = "delivers") -> Script:
    """The single operations. A search that is the whole algorithm adds its phases, SCANNED and ARRIVED."""
    return (
        take,
        Sentence(line, f"Arc {{b:dart}} {verb} {{x}}, more than {{y}}: raise the label of node {{a:node}}."),
        Sentence(line, f"Arc {{b:dart}} {verb} {{x}}, no more than the {{y}} that node {{a:node}} has."),
    )


def setting_script(line: int, verb: str = "delivers") -> Script:
    """For label setting whose pseudocode takes a node on this line, tests for the sink, and scans the arcs."""
    taken = "Node {a:node} has the highest waiting label, {x}, so that is final."
    return (
        *label_script(Sentence(line, taken), line + 2, verb),
        Sentence(line + 2, taken + " Passing it along the node's arcs raises {b:labels}.", True),
        Sentence(line + 1, "The sink {a:node} has the highest waiting label, {x}: no path can do better.", True),
    )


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
