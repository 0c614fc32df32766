"""The one way that kernels are compiled: without the GIL, and cached where a folder is writable."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba import types
from numba.extending import intrinsic

from gainnet_gui.network.cache import cache_folder, fingerprint

_config: Any = numba.config  # its settings are made at run time
unsigned: Any = np.uint32  # such an index spares a hot loop the test for negative ones
signed: Any = np.int64  # undoes that, so that a kernel is compiled for one type of index
Function = TypeVar("Function", bound=Callable[..., Any])


def _compiled(function: Function, signature: str | None = None, **options: Any) -> Function:
    dispatcher = numba.njit(nogil=True, error_model="numpy", **options)(function)
    if _config.DISABLE_JIT:
        return function
    users_folder = _config.CACHE_DIR
    _config.CACHE_DIR = str(cache_folder() / fingerprint(function.__module__))
    with suppress(RuntimeError):  # no folder is writable, so each run compiles
        dispatcher.enable_caching()
    _config.CACHE_DIR = users_folder
    if signature:
        dispatcher.compile(signature)
        dispatcher.disable_compile()
    return cast(Function, dispatcher)


def kernel(function: Function) -> Function:
    return _compiled(function)


def parallel_kernel(function: Function) -> Function:
    return _compiled(function, parallel=True)


def leaf(signature: str | None = None) -> Callable[[Function], Function]:
    """For a kernel that allocates nothing, and so can skip counting references to its arrays.

    A signature keeps numba from compiling it anew for each constant argument.
    """
    return lambda function: _compiled(function, signature, _nrt=False)


def inlined(function: Function) -> Function:
    """For a small `leaf` in a hot loop, where passing its tuples of arrays would cost more than its work."""
    return _compiled(function, _nrt=False, forceinline=True)


def _load_first(_context: Any, array: Any) -> Any:
    """`array[0]` as an atomic load. The compiler hoists a plain load out of a loop, which then never sees Cancel."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        return builder.load_atomic(data, "monotonic", 8)

    return types.float64(array), generate


load_first: Any = intrinsic(_load_first)
