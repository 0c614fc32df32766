"""Running batches of arcs on this machine's threads, or on any executor, so that none goes missing."""

from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, CancelledError, Executor, Future, ThreadPoolExecutor, wait
from typing import Any

import numpy as np

from gainnet_gui.analyses.again import Progress
from gainnet_gui.devices import core_count
from gainnet_gui.network import Array, Cancelled, InputError
from gainnet_gui.network.compiled import is_uncompiled
from gainnet_gui.solvers import CheckFailed, Control

_TRIES = 3
_BATCHES_A_THREAD = 25  # for even progress
_SENT_BATCHES, _LEAST_SENT = 64, 16  # each takes the network along, and a solve of it
_PATIENCE = 0.02  # seconds between looks at Cancel


class WorkerFailed(RuntimeError):
    """A batch failed on every try."""


def on_threads(work: Callable[[Array, Control], list[Any]], arcs: Array, control: Control, progress: Progress) -> list:
    """One result for each arc, in order."""
    if is_uncompiled() and len(arcs):  # which holds for this thread only, and others would wait for the GIL
        results = work(arcs, control)
        if control.cancelled:
            raise Cancelled
        progress(1.0)
        return results
    batches = _split(arcs, min(_BATCHES_A_THREAD * core_count(), len(arcs)))
    controls = [Control() for _ in batches]
    with ThreadPoolExecutor(core_count(), "what-if") as pool:
        try:
            return _collect(lambda at: pool.submit(work, batches[at], controls[at]), batches, control, progress, 1)
        finally:
            for own in controls:
                own.cancel()


def on_executor(
    executor: Executor, work: Callable[[Array], list[Any]], arcs: Array, control: Control, progress: Progress
) -> list:
    """`work` must pickle. A batch that fails is tried again."""
    batches = _split(arcs, min(_SENT_BATCHES, -(-len(arcs) // _LEAST_SENT)))
    return _collect(lambda at: executor.submit(work, batches[at]), batches, control, progress, _TRIES)


def _split(arcs: Array, count: int) -> list[Array]:
    return np.array_split(arcs, count) if count else []


def _collect(
    submit: Callable[[int], Future], batches: Sequence[Array], control: Control, progress: Progress, tries: int
) -> list:
    running: dict[Future, int] = {}
    results: dict[int, list] = {}
    failures: Counter[int] = Counter()

    def start(at: int, cause: BaseException | None = None) -> None:
        try:
            running[submit(at)] = at
        except Exception as error:
            raise WorkerFailed(f"the workers take no more work: {cause or error}") from error

    try:
        for at in range(len(batches)):
            start(at)
        while running:
            if control.cancelled:
                raise Cancelled
            for future in wait(running, _PATIENCE, FIRST_COMPLETED).done:
                at = running.pop(future)
                try:
                    results[at] = _whole(future.result(), batches[at])
                except (InputError, CheckFailed, Cancelled):
                    raise
                except (Exception, CancelledError) as error:
                    failures[at] += 1
                    if tries == 1:
                        raise
                    if failures[at] == tries:
                        raise WorkerFailed(f"a worker failed {tries} times: {error!r}") from error
                    start(at, error)
            progress(len(results) / len(batches))
    finally:
        for future in running:
            future.cancel()
    return [result for at in range(len(batches)) for result in results[at]]


def _whole(results: list, batch: Array) -> list:
    if len(results) != len(batch):
        raise WorkerFailed(f"{len(results)} results came back for {len(batch)} arcs")
    return results
