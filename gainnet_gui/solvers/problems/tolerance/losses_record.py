"""Recording what `gain-tolerance` has found, in the order in which it is told."""

from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.graph import path_graph
from gainnet_gui.solvers.job import Job
from gainnet_gui.solvers.problems.paths.dijkstra import best_path
from gainnet_gui.solvers.problems.paths.load import without_cycles
from gainnet_gui.solvers.problems.tolerance import losses_story as story
from gainnet_gui.solvers.problems.tolerance.answer import GainTolerances
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.trace import TOLD_ARCS

_MOST_TOLD = 12  # arcs off the path, and on it, whose upper ends get a step of their own
_JUST_PAST = 1 + 1e-7


class Findings(NamedTuple):
    intervals: GainTolerances
    darts: Array  # the path's; the last five fields have a value for each
    value: float
    label: Array
    need: Array
    without: Array
    detours: list[Array]
    sharing: Array
    endings: list[Array]
    fed_better: Array


def record(job: Job, found: Findings) -> None:
    job.put(t.LABEL, reached := np.flatnonzero(found.label >= 0), found.label[reached])
    job.say(story.PATH, x=found.value)
    job.put(t.NEED, helpful := np.flatnonzero(found.need < np.inf), found.need[helpful])
    job.say(story.NEEDS, x=found.value)
    if job.network.arc_count <= TOLD_ARCS:
        for dart in story.too_narrow(job.network, np.where(found.need < np.inf, found.need, np.nan))[:1]:
            job.say(story.BLOCKED, b=dart)
    _off_path(job, found)
    job.wipe(t.LABEL, t.NEED)
    _on_path(job, found)
    for position in range(len(found.darts)):
        _lower_ends(job, found, position)
    job.wipe(t.ROUTE)


def _show(job: Job, intervals: GainTolerances, arcs: Array) -> None:
    ends = (intervals.low, intervals.high, intervals.gain_low, intervals.gain_high)
    for field, column in zip((t.LOW, t.HIGH, t.GAIN_LOW, t.GAIN_HIGH), ends, strict=True):
        job.put(field, arcs, column[arcs])


def _upper_ends(intervals: GainTolerances, arc: int) -> dict[str, float]:
    """Those that there are, by field."""
    ends = {"capacity": (intervals.high[arc], np.inf), "gain": (intervals.gain_high[arc], 1.0)}
    return {field: end for field, (end, top) in ends.items() if end < top}


def _is_held(intervals: GainTolerances, arcs: Array) -> Array:
    return (intervals.high[arcs] < np.inf) | (intervals.gain_high[arcs] < 1)


def _show_winners(job: Job, arc: int, ends: dict[str, float]) -> None:
    """Light the path that is best just past these upper ends, if it is the same for all."""
    winners = set()
    for field, end in ends.items() if job.network.arc_count <= TOLD_ARCS else ():
        column = getattr(job.network, field).copy()
        column[arc] = min(end * _JUST_PAST, 1.0 if field == "gain" else np.inf)
        changed = job.network.replace_unchecked(**{field: column})
        winners.add(tuple(best_path(job, path_graph(changed, gains=True)).darts.tolist()))
    darts = winners.pop() if len(winners) == 1 else ()
    job.show(t.ROUTE, darts if any(dart >> 1 == arc for dart in darts) else ())


def _off_path(job: Job, found: Findings) -> None:
    network, intervals = job.network, found.intervals
    off_path = np.setdiff1d(np.arange(network.arc_count), found.darts >> 1)
    held = off_path[_is_held(intervals, off_path)]
    for arc in held[:_MOST_TOLD]:
        darts = 2 * arc + np.arange(1 + network.two_way[arc])
        tails, heads = network.dart_ends(darts)
        at = (found.label[tails] > found.need[heads]).argmax()  # at most one direction can help
        _show(job, intervals, np.array([arc]))
        _show_winners(job, arc, _upper_ends(intervals, arc))
        job.say(story.OFF_PATH, b=darts[at], x=found.label[tails[at]], y=found.need[heads[at]])
    job.wipe(t.ROUTE)
    _show(job, intervals, off_path)
    if len(off_path) > min(len(held), _MOST_TOLD):
        job.say(story.OTHERS)


def _on_path(job: Job, found: Findings) -> None:
    intervals, arcs = found.intervals, found.darts >> 1
    job.put(t.HIGH, arcs, intervals.high[arcs])
    job.put(t.GAIN_HIGH, arcs, intervals.gain_high[arcs])
    held = found.darts[_is_held(intervals, arcs)]
    for dart in held[:_MOST_TOLD]:
        for field, end in _upper_ends(intervals, dart >> 1).items():
            _show_winners(job, dart >> 1, {field: end})
            job.say(story.HELD[field], b=dart, z=end)
    job.wipe(t.ROUTE)
    if len(held) > _MOST_TOLD:
        job.say(story.MORE_HELD, x=len(held) - _MOST_TOLD)
    elif len(held) < len(arcs):
        job.say(story.REST_FREE if len(held) else story.ALL_FREE)


def _lower_ends(job: Job, found: Findings, position: int) -> None:
    dart, intervals = found.darts[position], found.intervals
    arc, without, sharing = dart >> 1, found.without[position], found.sharing[position]
    ends = {"b": dart, "y": intervals.low[arc], "z": intervals.gain_low[arc]}
    shares, rival = sharing > without, max(sharing, without)
    job.wipe(t.ROUTE)
    if rival > 0:
        route = (found.endings if shares else found.detours)[position]
        job.show(t.ROUTE, without_cycles(job.network, route.tolist()))
        job.say(story.SHARES if shares else story.AVOIDS, b=dart, x=rival)
    _show(job, intervals, np.array([arc]))
    if rival > 0:
        job.say(story.SHARED if shares else story.DETOUR, x=rival, **ends)
    elif not found.fed_better[position]:
        job.say(story.UNAVOIDABLE, **ends)
    if found.fed_better[position] and rival < found.value:
        job.wipe(t.ROUTE)
        job.say(story.FED_BETTER, **ends)
