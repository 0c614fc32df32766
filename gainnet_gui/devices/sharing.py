"""Sharing out whole searches among the CPU's cores."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import numpy as np

from gainnet_gui.devices import core_count

Part = TypeVar("Part")


def shared_out(work: Callable[[int, int], Part], count: int, device: str) -> Sequence[Part]:
    """`work(first, end)` for consecutive parts of `range(count)`: one part on `cpu`, and one a core on `threads`."""
    parts = min(core_count(), count) if device == "threads" else 1
    if parts <= 1:
        return [work(0, count)]
    cuts = np.linspace(0, count, parts + 1).astype(int).tolist()
    with ThreadPoolExecutor(parts) as pool:
        return list(pool.map(work, cuts[:-1], cuts[1:]))
