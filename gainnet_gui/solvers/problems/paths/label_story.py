"""The playback of label setting and label correcting: each sum, and why a node is next."""

from collections.abc import Callable
from functools import partial

import numpy as np

from gainnet_gui.network.numbers import short, short_gain
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.moment import Choice, Mark, Moment, Telling, of_nodes
from gainnet_gui.solvers.recording.trace import Script, Sentence
from gainnet_gui.solvers.wording import listed

Sum = Callable[[Moment, str], str]  # for a step that tries a dart, and its tail's label: how its amount comes about
_MOST_SUMS, _MOST_WAITING = 3, 10

_ARRIVES = (
    "A node's label is the most that a path found so far brings there; the source {a:node} has ∞. An arc lets in no "
    "more than its capacity, and multiplies that by its gain. "
)
WITH_LOSSES = Sentence(
    0, _ARRIVES + "No gain is above 1, so a lower label can never raise the highest that waits: take that first.", True
)
IN_TURNS = Sentence(
    0,
    _ARRIVES
    + "With a gain above 1, a low label may raise a higher one, so none is final. Nodes take turns in a queue.",
    True,
)
BY_WIDTH = Sentence(
    0,
    "A path is as wide as its narrowest part. A node's label is the width of the best path to it found so far; the "
    "source {a:node} has ∞. Going on never widens a path, so a lower label can never raise the highest that waits: "
    "take that first.",
    True,
)


def with_gains(tried: Moment, label: str) -> str:
    network, arc = tried.network, tried.b >> 1
    gain = "" if network.gain[arc] == 1 else f"{short_gain(network.gain[arc])} × "
    return f"{gain}min({label}, {short(network.admitted[arc])})"


def by_width(tried: Moment, label: str) -> str:
    return f"min({label}, {short(tried.network.capacity[tried.b >> 1])})"


def _worked(how: Sum, tried: Moment) -> str:
    return f"{how(tried, short(tried.state(t.LABEL)[tried.ends(tried.b)[0]]))} = {short(tried.x)}"


def _waiting(by_label: bool, moment: Moment) -> Telling:
    """Where the labels decide, a short list is not put in their order, which would answer Predict's question."""
    queue = moment.trace.queue(moment.step)
    queue = np.sort(queue) if by_label and len(queue) <= _MOST_WAITING else queue
    names = ", ".join(map(moment.network.node_name, queue[:_MOST_WAITING])) + ", …" * (len(queue) > _MOST_WAITING)
    return Telling(caption=f"{'Waiting' if by_label else 'Queue'}: {names or 'none'}")


def _was_taken(tried: Moment) -> bool:
    return bool(tried.shifted(-1).state(t.NODE_MARK)[tried.a] == t.SETTLED)


def _operation(how: Sum, by_label: bool, tried: Moment) -> Telling:
    network, telling = tried.network, _waiting(by_label, tried)
    node, text = network.node_name(tried.a), f"Arc {network.dart_name(tried.b)} brings {_worked(how, tried)}"
    if tried.tag == "keep":
        telling.text = f"{text}, no more than the {short(tried.y)} that node {node} has."
    else:
        again = " It was taken before with less, so it joins the queue again." * _was_taken(tried)
        deed = f", more than {short(tried.y)}: raise the label of" if tried.y > 0 else ": that is the first label of"
        telling.text = f"{text}{deed} node {node}.{again}"
    return telling


def _scanned(how: Sum, opening: str, by_label: bool, moment: Moment) -> Telling:
    network, tried, telling = moment.network, moment.run_of("raise", "keep"), _waiting(by_label, moment)
    name, raised = network.node_name, [one for one in tried if one.tag == "raise"]
    if len(raised) != moment.b:
        return telling
    came_from = moment.ends(back)[0] if (back := int(moment.state(t.PRED)[moment.a])) >= 0 else -1
    kept = [one for one in tried if one.tag == "keep" and one.a != came_from]  # the way back is no news
    text = opening.format(name(moment.a), short(moment.x))
    if raised:
        sums = (f"{name(one.a)} to {_worked(how, one)}" for one in raised)
        text += f" It raises {listed(sums, len(raised), _MOST_SUMS)}."
    if len(kept) == 1 or (kept and not raised):
        sums = (f"{name(one.a)} would get {_worked(how, one)}, but has {short(one.y)} already" for one in kept[:2])
        text += f" {'Node ' if raised else 'It raises no label: '}{'; '.join(sums)}."
    elif not raised:
        text += " It leads only back to where it was reached from." if tried else " It has nothing to pass on."
    if again := [name(one.a) for one in raised if _was_taken(one)]:
        nodes = f"Node{'s' * (len(again) > 1)} {listed(again, len(again))}"
        text += f" {nodes} had been taken with less, and must wait in the queue again."
    if not by_label and not len(moment.trace.queue(moment.step)):
        text += " The queue is empty, so no label can rise any more."
        reached = moment.state(t.PRED)[moment.trace.sink] >= 0
        text += " Follow the predecessors back for the path." if reached else " The sink was never reached."
    elif not by_label and moment.a == moment.trace.sink:
        text += " It is the sink, but the search goes on: a node in the queue may still raise it."
    telling.text = text
    telling.marks = [
        Mark([one.b for one in raised], "tried", "raises a label"),
        Mark([one.b for one in kept], "dropped", "brings too little"),
    ]
    return telling


def _ask_next(by_label: bool, coming: Moment, shown: Moment) -> Choice | None:
    queue, label, name = shown.trace.queue(shown.step).tolist(), shown.state(t.LABEL), shown.network.node_name
    if len(queue) < 2 or coming.a not in queue or (shown.tag in ("take", "raise", "keep") and coming.tag != "take"):
        return None

    def judge(node: int) -> tuple[bool, str]:
        if node not in queue:
            why = "has no label yet" if np.isnan(label[node]) else "has been taken, and its label has not risen since"
            return False, f"{name(node)} {why}, so it is not waiting."
        if not by_label:
            ahead = queue.index(node)
            return not ahead, f"{name(node)} " + (
                f"is waiting, but is number {ahead + 1} in the queue." if ahead else "has waited longest."
            )
        has = f"{name(node)} has {short(label[node])}"
        if label[node] < label[coming.a]:
            return False, f"{has}, and a waiting node with more might still raise that."
        tie = "" if node == coming.a else f" {name(coming.a)} ties with it, and happens to go first."
        return True, f"{has}, the highest waiting label. Every other way to it starts with no more.{tie}"

    return of_nodes("Which node is taken next? Click it.", judge)


def _operations(line: int, how: Sum, by_label: bool) -> Script:
    tell = partial(_operation, how, by_label)
    brings = "Arc {b:dart} brings {x}, "
    return (
        Sentence(line, brings + "more than {y}: raise the label of node {a:node}.", tag="raise", tell=tell),
        Sentence(line, brings + "no more than the {y} that node {a:node} has.", tag="keep", tell=tell),
    )


def _script(opening: str, take_line: int, line: int, how: Sum, by_label: bool) -> Script:
    taken, ask = opening.format("{a:node}", "{x}"), partial(_ask_next, by_label)
    passed = taken + " Passing it along the node's arcs raises {b:labels}."
    return (
        Sentence(take_line, taken, tag="take", tell=partial(_waiting, by_label), ask=ask),
        *_operations(line, how, by_label),
        Sentence(line, passed, True, tell=partial(_scanned, how, opening, by_label), ask=ask),
    )


def setting_script(line: int, how: Sum) -> Script:
    """For pseudocode that takes a node on this line, tests for the sink, and scans the arcs."""
    arrived = (
        "The sink {a:node} has the highest waiting label, {x}. Every path not yet tried passes a waiting node, "
        "which has no more, and no arc adds to that: none can do better. The predecessors lead back to the source."
    )
    return (
        *_script("Node {} has the highest waiting label, {}, so that is final.", line, line + 2, how, True),
        Sentence(line + 1, arrived, True, tag="take", tell=partial(_waiting, True), ask=partial(_ask_next, True)),
    )


def correcting_script(line: int) -> Script:
    return _script("Node {}, with label {}, was first in the queue.", line, line + 1, with_gains, False)
