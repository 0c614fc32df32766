"""The one way that kernels are compiled: without the GIL, and cached where a folder is writable."""

from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager, suppress
from typing import Any

import numba
from numba import types
from numba.core import event
from numba.core.compiler_lock import global_compiler_lock
from numba.extending import lower_builtin, type_callable

from gainnet_gui.network.cache import cache_folder, fingerprint
from gainnet_gui.network.compiled import load_first

_config: Any = numba.config  # its settings are made at run time
_dispatchers: dict[Callable[..., Any], Any] = {}


def dispatcher_for(function: Callable[..., Any], signature: str | None, options: Mapping[str, Any]) -> Any:
    if _config.DISABLE_JIT:
        return function
    with global_compiler_lock:  # which also stops a solve's clock
        if function not in _dispatchers:
            dispatcher = numba.njit(nogil=True, error_model="numpy", **options)(function)
            _enable_caching(dispatcher, function.__module__)
            if signature:
                dispatcher.compile(signature)
                dispatcher.disable_compile()
            _dispatchers[function] = dispatcher
        return _dispatchers[function]


def _enable_caching(dispatcher: Any, module: str) -> None:
    users_folder = _config.CACHE_DIR
    _config.CACHE_DIR = str(cache_folder() / (fingerprint(module) + fingerprint(__name__)[:4]))
    with suppress(RuntimeError):  # no folder is writable, so each run compiles
        dispatcher.enable_caching()
    _config.CACHE_DIR = users_folder


def watching(began: Callable[[], None], ended: Callable[[], None]) -> AbstractContextManager[Any]:
    """Call these whenever any thread begins and ends compiling or loading a kernel."""
    return event.install_listener("numba:compiler_lock", _Watcher(began, ended))


class _Watcher(event.Listener):
    def __init__(self, began: Callable[[], None], ended: Callable[[], None]) -> None:
        self._began, self._ended = began, ended

    def on_start(self, _event: Any) -> None:
        self._began()

    def on_end(self, _event: Any) -> None:
        self._ended()


@type_callable(load_first)
def _type_of_load(_context: Any) -> Any:
    return lambda array: types.float64


@lower_builtin(load_first, types.Array)
def _atomic_load(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
    return builder.load_atomic(data, "monotonic", 8)
