"""Compiling an algorithm's kernels in a child process, which fills the cache without holding this one's GIL."""

import os
import subprocess
import sys
import threading
import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import cast

import numpy as np

from gainnet_gui.network import Network
from gainnet_gui.network.cache import cache_folder, fingerprint
from gainnet_gui.solvers.catalogue import algorithm_named, line_up
from gainnet_gui.solvers.checks import verify
from gainnet_gui.solvers.description import Algorithm, Ends, Lazy
from gainnet_gui.solvers.problems import PROBLEMS
from gainnet_gui.solvers.solving import solve

_one_child = threading.Lock()
# The check searches a small network in plain Python, so only a large one waits for this.
_CHECK = Algorithm("the check", Lazy("gainnet_gui.solvers.checks.routes", "compile_loops"), "", "", (), problem="any")
_CHECK_COMPILED_FROM = 500  # arcs, each of which may run both ways
# Dual pivots serve outages, curves and upgrades, and the start of a large plan.
WHAT_IF = Algorithm(
    "dual pivots", Lazy("gainnet_gui.solvers.problems.plans.restarts.compiling"), "", "", (), problem="any"
)
_LARGE_PLAN = 2500  # arcs and nodes; each gives at most two variables


def _module(algorithm: Algorithm) -> str:
    return algorithm.run.module if isinstance(algorithm.run, Lazy) else ""


@cache
def _marker(algorithm: Algorithm, device: str) -> Path:
    # numba keeps a cache for each place that the package is installed, and each version of itself.
    place = zlib.crc32(f"{__file__}{Path(__file__).stat().st_mtime}".encode())
    build = f"{sys.implementation.cache_tag}-{version('numba')}-{place}"
    digest = fingerprint(_module(algorithm))
    digest += fingerprint(f"gainnet_gui.devices.{device}")
    return cache_folder() / "compiled" / f"{algorithm.problem}-{algorithm.name}-{device}-{digest}-{build}"


def is_compiled(algorithm: Algorithm, device: str = "cpu") -> bool:
    """Another package's algorithm counts as compiled, since the child process would not know it."""
    return not _module(algorithm).startswith("gainnet_gui.") or _marker(algorithm, device).exists()


def uncompiled(network: Network, problem: str, algorithm: str | None, device: str) -> list[tuple[Algorithm, str]]:
    """What a solve may need and the cache lacks."""
    needed = list(line_up(network, problem, algorithm, device))
    if PROBLEMS[problem].ends == Ends.ONE and network.arc_count >= _CHECK_COMPILED_FROM:
        needed.append((_CHECK, "cpu"))
    if "demand" in PROBLEMS[problem].fields and network.arc_count + network.node_count >= _LARGE_PLAN:
        needed.append((WHAT_IF, "cpu"))
    return [entry for entry in needed if not is_compiled(*entry)]


def compile_in_child(algorithm: Algorithm, device: str, checkpoint: Callable[[], None]) -> None:
    """Return once the cache is filled, or at once if it cannot be. `checkpoint` may raise to cancel."""
    while not _one_child.acquire(timeout=0.02):
        checkpoint()
    try:
        marker = _marker(algorithm, device)
        with suppress(OSError):
            marker.parent.mkdir(parents=True, exist_ok=True)
        if marker.exists() or not os.access(marker.parent, os.W_OK):
            return
        command = [sys.executable, "-m", "gainnet_gui.solvers.precompile", algorithm.problem, algorithm.name, device]
        # Any fault in the child shows again, with its message, when this process solves.
        with subprocess.Popen(command, cwd=Path(__file__).parents[2], stderr=subprocess.DEVNULL) as child:
            try:
                while child.poll() is None:
                    checkpoint()
                    with suppress(subprocess.TimeoutExpired):
                        child.wait(0.02)
            finally:
                child.kill()
    finally:
        _one_child.release()


def _exercise(algorithm: Algorithm, device: str) -> None:
    """Solve small networks that between them reach every kernel of the algorithm."""
    from gainnet_gui.solvers.problems.paths.threshold import threshold_cut  # the residual view needs it

    rng = np.random.default_rng(0)
    for arcs, gains, limit in ((40, (0.5, 1), 1), (40, (1, 1), 0), (40, (0.5, 2), 1.5), (2400, (0.5, 1), 0.3)):
        tail, head = rng.integers(0, 12, (2, arcs))
        network = Network.from_arrays(
            tail,
            head,
            rng.uniform(1, 9, arcs),
            rng.uniform(gains[0], gains[1], arcs),
            two_way=True,
            resources={"a": rng.random(arcs), "b": rng.random(arcs)},
            limits={"a": limit, "b": limit},
            supply=np.arange(12) % 3 * 9,
            demand=np.arange(12) % 4,
        )
        applies = not (algorithm.obstacle(network) or PROBLEMS[algorithm.problem].obstacle(network))
        for sink in range(1, 12) if applies else ():
            verify(network, solve(network, algorithm.problem, "0", str(sink), algorithm.name, device, trace=sink > 1))
    threshold_cut(network, 0, 1, 5.0)


if __name__ == "__main__":
    chosen = {_CHECK.name: _CHECK, WHAT_IF.name: WHAT_IF}.get(sys.argv[2]) or algorithm_named(*sys.argv[1:3])
    if chosen in (_CHECK, WHAT_IF):
        cast(Lazy, chosen.run)()
    else:
        _exercise(chosen, sys.argv[3])
    _marker(chosen, sys.argv[3]).touch()
