"""The playback of `gain-tolerance`: each end of an interval, beside the labels or the rival path that set it."""

from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.numbers import short
from gainnet_gui.solvers.job import Job
from gainnet_gui.solvers.problems.paths.load import without_cycles
from gainnet_gui.solvers.problems.tolerance.answer import GainTolerances
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.moment import Choice, Moment, of_arcs
from gainnet_gui.solvers.recording.trace import Sentence

_MOST_TOLD = 12  # arcs off the path that get a step of their own


def _ask_helpful(coming: Moment, shown: Moment) -> Choice | None:
    if shown.tag != "needs":
        return None
    network, label, need = shown.network, np.nan_to_num(shown.state(t.LABEL), posinf=np.inf), shown.state(t.NEED)
    high, gain_high = (shown.trace.state(field, -1) for field in (t.HIGH, t.GAIN_HIGH))

    def judge(arc: int) -> tuple[bool, str]:
        if arc in shown.state(t.BEST) >> 1:
            return False, f"{network.arc_name(arc)} is on the path, whose own arcs come later."
        tail, head = coming.ends(2 * arc)
        if network.two_way[arc] and label[head] > need[tail]:
            tail, head = head, tail
        if np.isnan(need[head]):
            return (
                False,
                f"{network.node_name(head)} has no need: however much got there, the arcs after it are too narrow.",
            )
        why = f"{short(label[tail])} can get to {network.node_name(tail)}, "
        why += f"and {network.node_name(head)} needs over {short(need[head])}"
        if high[arc] < np.inf or gain_high[arc] < 1:
            return True, f"{why}. A better arc would bring that."
        return False, f"{why}. Neither more capacity alone nor a gain of 1 brings that."

    return of_arcs("Which arc off the path could let a rival win, by more capacity or less loss? Click one.", judge)


PATH = Sentence(0, "{best} delivers most: {x}. Each node's label is the most that any path brings to it.", True)
NEEDS = Sentence(
    1,
    "Work back from the sink: a node's need is the amount above which more than {x} could arrive from there. "
    "A node without one is held back by a narrow arc, however much it gets.",
    True,
    tag="needs",
)
_OFF = "{b:dart} is off the path. Node {b:tail} has {x} to give and {b:head} needs over {y}"
WIDER = Sentence(2, _OFF + ", so a rival wins once its capacity passes {y} ÷ {b:gain} = {z}.", True, ask=_ask_helpful)
THRIFTIER = Sentence(2, _OFF + ", so a rival wins once its gain passes {z:gain}.", True, ask=_ask_helpful)
OTHERS = Sentence(
    2,
    "Every other arc off the path may grow likewise, until it brings its head's need. If it never can, it is free.",
    True,
)
ON_PATH = Sentence(
    3,
    "Raising an arc of the path helps the path as much as any rival through it, until another of its arcs is full. "
    "Only {x:arcs} can then help a rival ahead.",
    True,
)
ALL_FREE = Sentence(3, "Raising an arc of the path never helps a rival ahead of it, so each may grow freely.", True)
_SHRINKS = "The path keeps up with that down to a capacity of {y}, or a gain of {z:gain}."
DETOUR = Sentence(4, "Without {b:dart}, {route} is best and delivers {x}. " + _SHRINKS, True)
LONG_DETOUR = Sentence(4, "Without {b:dart}, the best path delivers {x}. " + _SHRINKS, True)
SHARED = Sentence(
    5,
    "{route} also takes {b:dart} but loses less after it, so it needs less there to deliver its {x}. " + _SHRINKS,
    True,
)
FED_BETTER = Sentence(
    5, "Another path brings more to {b:dart}, so it wins once the gain falls below {z:gain}, where ours drops.", True
)
UNAVOIDABLE = Sentence(4, "Every path takes {b:dart} and none loses less after it, so it may shrink to 0.", True)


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


def tell_story(job: Job, found: Findings) -> None:
    intervals, arcs = found.intervals, found.darts >> 1
    job.put(t.LABEL, reached := np.flatnonzero(found.label >= 0), found.label[reached])
    job.say(PATH, x=found.value)
    job.put(t.NEED, helpful := np.flatnonzero(found.need < np.inf), found.need[helpful])
    job.say(NEEDS, x=found.value)
    _tell_off_path(job, found)
    job.wipe(t.LABEL, t.NEED)
    job.put(t.HIGH, arcs, intervals.high[arcs])
    job.put(t.GAIN_HIGH, arcs, intervals.gain_high[arcs])
    held = ((intervals.high[arcs] < np.inf) | (intervals.gain_high[arcs] < 1)).sum()
    job.say(ON_PATH if held else ALL_FREE, x=held)
    for position in range(len(arcs)):
        _tell_lower_ends(job, found, position)
    job.wipe(t.ROUTE, t.ARC_MARK)


def _show(job: Job, intervals: GainTolerances, arcs: Array) -> None:
    ends = (intervals.low, intervals.high, intervals.gain_low, intervals.gain_high)
    for field, column in zip((t.LOW, t.HIGH, t.GAIN_LOW, t.GAIN_HIGH), ends, strict=True):
        job.put(field, arcs, column[arcs])


def _tell_off_path(job: Job, found: Findings) -> None:
    network, intervals = job.network, found.intervals
    off_path = np.setdiff1d(np.arange(network.arc_count), found.darts >> 1)
    held = off_path[(intervals.high[off_path] < np.inf) | (intervals.gain_high[off_path] < 1)]
    for arc in held[:_MOST_TOLD]:
        darts = 2 * arc + np.arange(1 + network.two_way[arc])
        tails, heads = network.dart_ends(darts)
        at = (found.label[tails] > found.need[heads]).argmax()  # at most one direction can help
        amounts = {"b": darts[at], "x": found.label[tails[at]], "y": found.need[heads[at]]}
        _show(job, intervals, np.array([arc]))
        if intervals.high[arc] < np.inf:
            job.say(WIDER, **amounts, z=intervals.high[arc])
        if intervals.gain_high[arc] < 1:
            job.say(THRIFTIER, **amounts, z=intervals.gain_high[arc])
    _show(job, intervals, off_path)
    if len(off_path) > min(len(held), _MOST_TOLD):
        job.say(OTHERS)


def _tell_lower_ends(job: Job, found: Findings, position: int) -> None:
    dart, intervals = found.darts[position], found.intervals
    arc, without, sharing = dart >> 1, found.without[position], found.sharing[position]
    ends = {"b": dart, "y": intervals.low[arc], "z": intervals.gain_low[arc]}
    _show(job, intervals, np.array([arc]))
    job.wipe(t.ARC_MARK, t.ROUTE)
    if sharing > without:
        job.show(t.ROUTE, without_cycles(job.network, found.endings[position].tolist()))
        job.say(SHARED, x=sharing, **ends)
    elif without > 0:
        job.put(t.ARC_MARK, arc, t.REMOVED)
        job.show(t.ROUTE, without_cycles(job.network, found.detours[position].tolist()))
        job.say(DETOUR if len(found.detours[position]) else LONG_DETOUR, x=without, **ends)
    elif not found.fed_better[position]:
        job.say(UNAVOIDABLE, **ends)
    if found.fed_better[position] and max(without, sharing) < found.value:
        job.wipe(t.ARC_MARK, t.ROUTE)
        job.say(FED_BETTER, **ends)
