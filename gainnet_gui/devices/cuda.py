"""Rounds on an NVIDIA GPU, through CuPy. The arcs are uploaded once; a round moves only a few bytes."""

import importlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import numpy as np

from gainnet_gui.devices import DeviceFailure
from gainnet_gui.network import Array
from gainnet_gui.network.graph import Graph
from gainnet_gui.network.rounding import NEUTRAL

SOURCE = Path(__file__).with_name("rounds.cu").read_text("utf-8")
OPTIONS = ("--fmad=false",)  # round as the CPU does
_BLOCK = 256


def _first_line(error: Exception) -> str:
    return (str(error).strip().splitlines() or [type(error).__name__])[0]


def probe() -> tuple[bool, str]:
    """Whether a GPU answers and the kernels compile for it."""
    try:
        cupy = importlib.import_module("cupy")
        if not cupy.cuda.runtime.getDeviceCount():
            return False, "there is no NVIDIA GPU"
        cupy.RawModule(code=SOURCE, options=OPTIONS).get_function("gather")
        return True, cupy.cuda.runtime.getDeviceProperties(cupy.cuda.runtime.getDevice())["name"].decode()
    except Exception as error:  # without a driver, each layer fails in its own way
        advice = 'It needs an NVIDIA GPU, its driver, and pip install "cupy-cuda12x[ctk]>=14" (cuda13x for CUDA 13)'
        return False, f"CuPy found no usable GPU ({_first_line(error)}). {advice}"


@contextmanager
def _giving_up() -> Iterator[None]:
    """CuPy's errors of the driver, the runtime and NVRTC are all `RuntimeError`s."""
    cuda = importlib.import_module("cupy").cuda
    try:
        yield
    except cuda.memory.OutOfMemoryError:
        raise DeviceFailure("The GPU ran out of memory") from None
    except (RuntimeError, cuda.compiler.CompileException) as error:
        raise DeviceFailure(f"The GPU failed ({_first_line(error)})") from None


def release_memory() -> None:
    """CuPy keeps what its arrays have freed, and other programs would go without."""
    with suppress(DeviceFailure), _giving_up():
        cupy = importlib.import_module("cupy")
        cupy.get_default_memory_pool().free_all_blocks()
        cupy.get_default_pinned_memory_pool().free_all_blocks()


class CudaRounds:
    def __init__(self, graph: Graph, closed: Array) -> None:
        self._cupy: Any = importlib.import_module("cupy")
        cupy, count = self._cupy, len(closed)
        self._order = np.argsort(graph.head, kind="stable").astype(np.int32)  # per slot here, the caller's slot
        self._place = np.empty_like(self._order)
        self._place[self._order] = np.arange(len(self._order), dtype=np.int32)
        start = np.concatenate([[0], np.bincount(graph.head, minlength=count).cumsum()]).astype(np.int64)
        self._count, self._lanes = (
            count,
            32 if len(graph.head) > 64 * count else 4 if len(graph.head) > 8 * count else 1,
        )
        with _giving_up():
            module = cupy.RawModule(code=SOURCE, options=OPTIONS)
            self._gather, self._commit = module.get_function("gather"), module.get_function("commit")
            self._start, self._closed = cupy.asarray(start), cupy.asarray(closed.astype(np.uint8))
            self._tail, self._capacity, self._gain = (
                cupy.asarray(column[self._order]) for column in (graph.tail, graph.capacity, graph.gain)
            )
            self._lane_best = cupy.empty(count * self._lanes, np.float64)
            self._lane_slot = cupy.empty(count * self._lanes, np.int32)
            self._label, self._offer = cupy.empty(count, np.float64), cupy.empty(count, np.float64)
            self._pred, self._rose = cupy.empty(count, np.int32), cupy.empty(1, np.int32)

    @_giving_up()
    def set_capacity(self, slots: Array, capacity: Array) -> None:
        self._capacity[self._cupy.asarray(self._place[slots])] = self._cupy.asarray(capacity)

    @_giving_up()
    def begin(self, label: Array, terminal: int, settling: bool) -> None:
        self._terminal, self._settling, self._active = terminal, settling, True
        self._label.set(label)
        self._offer.set(np.where(np.arange(self._count) == terminal, -1.0, label))
        self._pred.fill(-1)

    @_giving_up()
    def advance(self) -> int:
        if not self._active:
            return 0
        sizes = np.int64(self._count), np.int64(self._lanes)
        arcs, lanes = (self._start, self._tail, self._capacity, self._gain), (self._lane_best, self._lane_slot)
        floor = self._label[self._terminal : self._terminal + 1].get()[0] if self._settling else -1.0
        rule = np.int64(self._terminal), np.float64(1.0 if self._settling else 1 + NEUTRAL), np.float64(floor)
        self._rose.fill(0)
        self._gather((-(-self._count * self._lanes // _BLOCK),), (_BLOCK,), (*arcs, self._offer, *lanes, *sizes))
        nodes = self._closed, self._label, self._pred, self._offer, self._rose
        self._commit((-(-self._count // _BLOCK),), (_BLOCK,), (*lanes, *nodes, *sizes, *rule))
        self._active = bool(self._rose.get()[0])
        return self._count

    @_giving_up()
    def state(self) -> tuple[Array, Array]:
        pred = self._pred.get()
        pred[pred >= 0] = self._order[pred[pred >= 0]]
        return self._label.get(), pred
