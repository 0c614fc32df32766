"""The darts that can matter soon.

A dart's *loss* is -ln(gain), a node's *height* is -ln(what a unit is worth there), and a dart's *slack* is its loss
less the height that it descends. All are whole numbers of `UNIT`, so no error gathers. No slack changes by more than
the shortest path lengthens, so a dart with much slack need not be looked at for long. Bands of ever less slack are
kept, each picked from the one before, and paths are sought in the last.
"""

import math
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from gainnet_gui.devices.sharing import shared_out
from gainnet_gui.network import Array
from gainnet_gui.network.compiled import kernel, unsigned
from gainnet_gui.network.graph import Graph

UNIT = 2.0**-48
FARTHEST = 2**59  # a longer path leaves nothing of any double
BARRED = 2**61  # as a loss
WIDTHS = (FARTHEST, *(2**power for power in range(46, 17, -2)))
_SHARED_FROM = 200_000  # darts


class Band(NamedTuple):
    slot: Array  # in the whole graph
    tail: Array
    head: Array
    loss: Array


class Bands:
    """Each core of the device keeps the bands of its own share of the graph."""

    def __init__(self, graph: Graph, usable: Array, source: int, height: Array, device: str) -> None:
        self._height, self._device = height, device if len(graph.dart) >= _SHARED_FROM else "cpu"
        self._whole = shared_out(partial(_with_losses, graph, usable, source), len(graph.dart), self._device)
        self._kept: list[tuple[Sequence[Band], int]] = []  # each with the length of path up to which it serves

    def at(self, depth: int, length: int) -> Band:
        """The darts that can matter while the path lengthens from `length` by `WIDTHS[depth]`."""
        kept = self._kept
        del kept[depth:]
        while kept and kept[-1][1] < min(length + WIDTHS[len(kept)], FARTHEST):
            kept.pop()
        for width in WIDTHS[len(kept) : depth + 1]:
            kept.append((self._narrowed(kept[-1][0] if kept else self._whole, width), length + width))
        shares = kept[-1][0]
        return shares[0] if len(shares) == 1 else Band(*map(np.concatenate, zip(*shares, strict=True)))

    def size_at(self, depth: int) -> int:
        """Of the band as it was last picked."""
        return sum(len(share.slot) for share in self._kept[depth][0])

    def _narrowed(self, shares: Sequence[Band], width: int) -> Sequence[Band]:
        if len(shares[0].slot) * len(shares) < _SHARED_FROM:
            return [_within(share, self._height, width) for share in shares]
        return shared_out(lambda at, _: _within(shares[at], self._height, width), len(shares), self._device)


@kernel
def _with_losses(graph: Graph, usable: Array, source: int, first: int, end: int) -> Band:
    """No way leads on through the source, where a path can simply begin."""
    tail, head, gain = graph.tail[first:end], graph.head[first:end], graph.gain[first:end]
    slot, loss = np.empty(end - first, np.int32), np.empty(end - first, np.int64)
    for row in range(end - first):
        allowed = usable[unsigned(tail[row])] and usable[unsigned(head[row])] and head[row] != source
        slot[row], loss[row] = first + row, round(-math.log(gain[row]) / UNIT) if allowed else BARRED
    return Band(slot, tail, head, loss)


@kernel
def _within(band: Band, height: Array, width: int) -> Band:
    """A dart with negative slack is full, and its way back has as much positive slack."""
    slot, tail, head, loss = band
    rows, count = np.empty(len(slot), np.uint32), 0
    for row in range(len(slot)):
        rows[unsigned(count)] = row
        count += abs(loss[row] + height[unsigned(head[row])] - height[unsigned(tail[row])]) <= width
    if count == len(slot):
        return band
    slots, tails, heads = np.empty(count, np.int32), np.empty(count, np.int32), np.empty(count, np.int32)
    losses = np.empty(count, np.int64)
    for at in range(count):
        slots[at], tails[at], heads[at], losses[at] = slot[rows[at]], tail[rows[at]], head[rows[at]], loss[rows[at]]
    return Band(slots, tails, heads, losses)
