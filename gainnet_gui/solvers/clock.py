"""A solve's clock and time limit. Neither counts the time that numba spends compiling or loading kernels."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext

from gainnet_gui.network.compiled import compiler, is_uncompiled


class Clock:
    def __init__(self) -> None:
        self._thread = threading.get_ident()
        self._depth = 0
        self._state: tuple[float, float | None] = (0.0, time.perf_counter())  # banked seconds, running since

    @property
    def seconds(self) -> float:
        banked, since = self._state
        return banked if since is None else banked + time.perf_counter() - since

    def pause(self) -> None:
        if threading.get_ident() == self._thread:
            self._depth += 1
            self._state = (self.seconds, None)

    def resume(self) -> None:
        if threading.get_ident() == self._thread:
            self._depth -= 1
            if not self._depth:
                self._state = (self.seconds, time.perf_counter())


@contextmanager
def timed(limit: float | None, on_timeout: Callable[[], None]) -> Iterator[Clock]:
    watching = None if is_uncompiled() else compiler().watching  # loads numba, before the clock starts
    clock, finished = Clock(), threading.Event()

    def watch(limit: float) -> None:
        while (left := limit - clock.seconds) > 0:
            if finished.wait(min(max(left, 0.001), 60)):
                return
        on_timeout()

    watcher = None if limit is None else threading.Thread(target=watch, args=(limit,), daemon=True)
    with watching(clock.pause, clock.resume) if watching else nullcontext():
        if watcher:
            watcher.start()
        try:
            yield clock
        finally:
            finished.set()
            if watcher:
                watcher.join()
