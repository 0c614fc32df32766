"""Kernels: functions that numba compiles at their first call, or that run as they are within `uncompiled`.

Importing a kernel loads no numba.
"""

import functools
import importlib
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar, cast

import numpy as np

unsigned: Any = np.uint32  # such an index spares a hot loop the test for negative ones
signed: Any = np.int64  # undoes that, so that a kernel is compiled for one type of index
Function = TypeVar("Function", bound=Callable[..., Any])
_CALLS_BETWEEN_LOOKS = 500  # at the clock


class OutOfTime(BaseException):
    """Uncompiled kernels have used up their time. No handler of errors may take this for one."""


class _Thread(threading.local):
    deadline: float | None = None  # in this thread's processor time, while kernels run uncompiled
    calls = 0


_thread = _Thread()


@contextmanager
def uncompiled(seconds: float) -> Iterator[None]:
    """Run this thread's kernels as plain Python. After so many seconds they raise `OutOfTime`."""
    before, _thread.deadline = _thread.deadline, time.thread_time() + seconds
    try:
        with np.errstate(all="ignore"):  # as compiled code has it
            yield
    finally:
        _thread.deadline = before


def is_uncompiled() -> bool:
    return _thread.deadline is not None


def compiler() -> Any:
    return importlib.import_module("gainnet_gui.network.compiler")


class Kernel:
    def __init__(self, function: Callable[..., Any], signature: str | None = None, **options: Any) -> None:
        functools.update_wrapper(self, function)
        self._function, self._signature, self._options = function, signature, options
        self._dispatcher: Any = None

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        if (deadline := _thread.deadline) is None:
            return (self._dispatcher or self.dispatcher)(*arguments, **named)
        _thread.calls += 1
        if not _thread.calls % _CALLS_BETWEEN_LOOKS and time.thread_time() > deadline:
            raise OutOfTime
        return self._function(*arguments, **named)

    @property
    def dispatcher(self) -> Any:
        if self._dispatcher is None:  # not `cached_property`, whose lock could deadlock with the compiler's
            self._dispatcher = compiler().dispatcher_for(self._function, self._signature, self._options)
        return self._dispatcher

    @property
    def _numba_type_(self) -> Any:
        """What numba asks of a global that another kernel calls."""
        return self.dispatcher._numba_type_

    def __reduce__(self) -> str:
        return self._function.__qualname__


def kernel(function: Function) -> Function:
    return cast(Function, Kernel(function))


def parallel_kernel(function: Function) -> Function:
    return cast(Function, Kernel(function, parallel=True))


def leaf(signature: str | None = None) -> Callable[[Function], Function]:
    """For a kernel that allocates nothing, and so can skip counting references to its arrays.

    A signature keeps numba from compiling it anew for each constant argument.
    """
    return lambda function: cast(Any, Kernel(function, signature, _nrt=False))


def inlined(function: Function) -> Function:
    """For a small `leaf` in a hot loop, where passing its tuples of arrays would cost more than its work."""
    return cast(Function, Kernel(function, _nrt=False, forceinline=True))


def load_first(array: Any) -> float:
    """Compiled, this is an atomic load. A plain one would be hoisted out of a loop, which then never sees Cancel."""
    return array[0]
