"""Timing and printing, for all benchmarks."""

import math
import time

from gainnet_gui.network.compiled import compiler


def _timed(work):
    began = time.perf_counter()
    result = work()
    return time.perf_counter() - began, result


def best_time(work, budget=2.0, most=7):
    """(the shortest of up to `most` runs within a budget of seconds, the last result), not counting compiling."""
    compiled = []
    with compiler().watching(lambda: compiled.append(True), lambda: None):
        seconds, result = _timed(work)
    times = [] if compiled else [seconds]
    while len(times) < most and (not times or sum(times) < budget):
        seconds, result = _timed(work)
        times.append(seconds)
    return min(times), result


def agree(ours, theirs, accuracy=1e-6):
    assert ours == theirs or math.isclose(ours, theirs, rel_tol=accuracy), f"{ours} differs from {theirs}"


def duration(seconds):
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(title, *cells):
    print(f"\n### {title}\n")
    row(*cells)
    row(*["---"] * len(cells))
