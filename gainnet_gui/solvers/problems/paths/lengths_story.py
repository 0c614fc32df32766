"""The playback of `repeated-shortest-path`, in the lengths that its paper uses."""

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.numbers import arc_text, short
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.moment import Choice, Mark, Moment, Telling, of_arcs
from gainnet_gui.solvers.recording.trace import Sentence


def length(amount: float) -> float:
    return 0.0 - float(np.log(amount)) if amount else np.inf


def _lengths(moment: Moment) -> Telling:
    network, source, label = moment.network, moment.trace.moment(0).a, moment.state(t.LABEL)

    def arc_label(arc: int) -> str:
        first = network.tail[arc] == source or (network.two_way[arc] and network.head[arc] == source)
        capacity, gain = network.capacity[arc], network.gain[arc]
        return f"{arc_text(capacity, gain)} ({short(length(gain * capacity if first else gain))})"

    def node_label(node: int) -> str:
        return "" if np.isnan(label[node]) or node == source else short(length(label[node]))

    legend = "" if np.isnan(label).all() else "distance"
    return Telling(
        arc_label=arc_label, arc_legend="capacity × gain (length)", node_label=node_label, node_legend=legend
    )


def _searching(moment: Moment) -> Telling:
    network, telling = moment.network, _lengths(moment)
    node, found, known = network.node_name(moment.a), short(length(moment.x)), short(length(max(moment.y, 0)))
    if moment.tag == "take":
        at_start = moment.a == moment.trace.moment(0).a
        telling.text = f"Start from {node}." if at_start else f"Node {node} is the nearest that waits, at {found}."
    else:
        outcome = f"less than {known}: take that way" if moment.tag == "raise" else f"no less than its {known}"
        telling.text = f"By {network.dart_name(moment.b)}, the distance to {node} is {found}, {outcome}."
    return telling


def _offers(moment: Moment) -> tuple[Array, list[float]]:
    """The path's darts, and what is offered to each when as much as possible is sent."""
    network, route = moment.network, moment.state(t.ROUTE)
    offered = [float(np.nan_to_num(moment.state(t.ARTIFICIAL)[moment.ends(route[0])[0]], nan=np.inf, posinf=np.inf))]
    for arc in route >> 1:
        offered.append(network.gain[arc] * min(offered[-1], network.capacity[arc]))
    return route, offered


def _load(moment: Moment) -> Telling:
    if not len(moment.state(t.ROUTE)):
        return Telling()
    (route, offered), capacity = _offers(moment), moment.network.capacity
    labels = [
        f"{short(amount)} comes, {short(capacity[arc])} fits"
        if amount > capacity[arc]
        else f"{short(amount)} comes, all fits"
        for arc, amount in zip(route >> 1, offered, strict=False)
    ]
    marks = [Mark(route, "tried", "this step's path", labels)]
    if moment.tag == "full":
        marks.append(Mark([moment.b], "limits", "the last full arc", [labels[route.tolist().index(moment.b)]]))
    return Telling(marks=marks, node_label=lambda _node: "")


def _ask_last_full(coming: Moment, _shown: Moment) -> Choice:
    network, (route, offered) = coming.network, _offers(coming)
    arcs = (route >> 1).tolist()

    def judge(arc: int) -> tuple[bool, str]:
        if arc not in arcs:
            return False, f"{network.arc_name(arc)} is not on this path."
        amount, capacity = offered[arcs.index(arc)], network.capacity[arc]
        why = f"{short(amount)} comes to {network.arc_name(arc)}, whose capacity is {short(capacity)}"
        if arc == coming.b >> 1:
            return True, f"{why}. After it, all that comes fits."
        return False, f"{why}, so it is " + ("full. But so is a later arc." if amount >= capacity else "not full.")

    return of_arcs("Send as much as possible along this path. Which is the last arc that is full? Click it.", judge)


START = Sentence(
    0,
    "Give each arc the length −ln gain, so that a shorter path loses less. An arc from {a:node} starts full, and gets "
    "−ln(gain × capacity). Ignore all other capacities for now.",
    True,
    tell=_lengths,
)
SEARCH = (
    Sentence(1, "Node {a:node} is nearest: ignoring capacities, {x} would arrive there.", tag="take", tell=_searching),
    Sentence(1, "Arc {b:dart} would bring {x} to {a:node}, more than {y}.", tag="raise", tell=_searching),
    Sentence(1, "Arc {b:dart} would bring {x} to {a:node}, no more than {y}.", tag="keep", tell=_searching),
)
_WOULD = "at length {y}. If no capacity held it back, it would deliver {x}, and no path can deliver more."
PATH = Sentence(1, "Search {a}: {route} is shortest, " + _WOULD, True, tell=_lengths)
SHORTCUT = Sentence(
    1,
    "Search {a}: the shortest path starts with the artificial arc to {b:node}, " + _WOULD,
    True,
    tag="from",
    tell=_lengths,
)
FULL = Sentence(
    2,
    "Now count the capacities. {b:dart} is the last full arc: only {x} fits there, and after it all fits. So this path "
    "delivers just {y}, however much comes before that arc.",
    True,
    tag="full",
    tell=_load,
    ask=_ask_last_full,
)
REPLACE = Sentence(
    3,
    "A full {b:dart} delivers {x}, and we know a way to fill it. Replace it by an artificial arc from the source to "
    "{a:node} that delivers as much (length {y}), and remember that way.",
    True,
    tell=_lengths,
)
NO_BETTER = Sentence(
    3, "A full {b:dart} delivers {x}, no more than the artificial arc to {a:node} does. Remove it.", True, tell=_lengths
)
FITS = Sentence(
    2,
    "Now count the capacities. After the first arc all fits, so the path does deliver {x}.",
    True,
    tag="from",
    tell=_load,
)
FINISH = Sentence(4, "No path can deliver more. With the way that was remembered, if any, it is {best}.", True)
