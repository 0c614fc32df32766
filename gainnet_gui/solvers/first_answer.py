"""On a small network, the kernels give their answer as plain Python sooner than numba could even be loaded."""

import time
from collections.abc import Callable
from typing import TypeVar

from gainnet_gui.network import Cancelled, InputError, Network
from gainnet_gui.network.compiled import OutOfTime, uncompiled

SMALL = 600  # nodes and arcs
PATIENCE = 1.5  # seconds of processor time
Answer = TypeVar("Answer")


def suits(network: Network, device: str = "auto", time_limit: float | None = None) -> bool:
    """A time limit must not stop a run that would have ended in time, had it been compiled."""
    has_time = time_limit is None or time_limit > 3 * PATIENCE
    return network.node_count + network.arc_count <= SMALL and device in ("auto", "cpu") and has_time


class Allowance:
    """Time for running uncompiled. Once it is spent, on one hard network or on many easy ones, compiling pays."""

    def __init__(self) -> None:
        self.left = PATIENCE

    def attempt(self, work: Callable[[], Answer]) -> Answer | None:
        """None if the work must be done again, compiled. So it may change nothing that it was given."""
        if self.left <= 0:
            return None
        began = time.thread_time()
        try:
            with uncompiled(self.left):
                return work()
        except (InputError, Cancelled):
            raise
        except (OutOfTime, Exception):  # Python raises on a division by 0 or an overflow, where compiled code goes on
            return None
        finally:
            self.left -= time.thread_time() - began

    def run(self, work: Callable[[], Answer], is_small: bool) -> Answer:
        answer = self.attempt(work) if is_small else None
        return work() if answer is None else answer
