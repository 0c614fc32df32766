"""The devices, whether each can be used, and which one `auto` picks."""

import importlib.util
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import NamedTuple

from gainnet_gui.network import InputError, Network
from gainnet_gui.network.numbers import counted, quoted

DEVICES = ("cpu", "threads", "cuda")

# Where `threads` overtakes `cpu` on two cores; `python -m tests.benchmarks threads` measures it.
THREADS_FROM_ARCS, THREADS_FROM_DEGREE = 500_000, 100
SEARCH_THREADS_FROM_ARCS = 20_000


class DeviceFailure(RuntimeError):
    """A device gave up in the middle of a run, which the CPU can repeat. The message says why."""


class Availability(NamedTuple):
    usable: bool
    text: str  # what it is, or why it cannot be used and what to do


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@cache
def availability(device: str) -> Availability:
    if device == "cpu":
        return Availability(True, "one core")
    if device == "threads":
        return Availability(True, counted(core_count(), "core"))
    if device != "cuda":
        raise InputError(f"there is no device {quoted(str(device))}; choose from auto, {', '.join(DEVICES)}")
    if sys.platform == "darwin":
        return Availability(False, "CUDA needs an NVIDIA GPU, which macOS does not support")
    if importlib.util.find_spec("cupy") is None:
        command = f'{sys.executable} -m pip install "cupy-cuda12x[ctk]>=14"'
        return Availability(False, f"CuPy is not installed. With an NVIDIA GPU, run {command} (cuda13x for CUDA 13)")
    from gainnet_gui.devices.cuda import probe

    return Availability(*probe())


def require(device: str) -> None:
    if device != "auto" and not availability(device).usable:
        raise InputError(f"the device {device} cannot be used: {availability(device).text}")


@contextmanager
def using(device: str) -> Iterator[None]:
    """Round a whole solve, whose arrays are gone at its end."""
    try:
        yield
    finally:
        if device == "cuda":
            from gainnet_gui.devices.cuda import release_memory

            release_memory()


def rounds_pay(network: Network) -> bool:
    """Whether raising labels in rounds on threads beats doing it on one core."""
    return network.arc_count >= max(THREADS_FROM_ARCS, THREADS_FROM_DEGREE * network.node_count) and core_count() > 1


def searches_pay(network: Network) -> bool:
    """Whether sharing out whole searches among threads does."""
    return network.arc_count >= SEARCH_THREADS_FROM_ARCS and core_count() > 1
