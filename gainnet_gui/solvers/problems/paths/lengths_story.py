"""The playback of `repeated-shortest-path`, in the lengths that its paper uses."""

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.numbers import arc_text, short, short_gain
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.moment import Choice, Mark, Moment, Telling, of_arcs
from gainnet_gui.solvers.recording.trace import Sentence, route_text

_MOST_FACTORS = 6


def length(amount: float) -> float:
    return 0.0 - float(np.log(amount)) if amount else np.inf


def _lengths(moment: Moment) -> Telling:
    network, source, label = moment.network, moment.trace.moment(0).a, moment.state(t.LABEL)

    def arc_label(arc: int) -> str:
        first = network.tail[arc] == source or (network.two_way[arc] and network.head[arc] == source)
        capacity, gain = network.capacity[arc], network.gain[arc]
        return f"{arc_text(capacity, gain)} ({short(length(gain * capacity if first else gain))})"

    def node_label(node: int) -> str:
        return "" if np.isnan(label[node]) or node == source else f"{short(label[node])} ({short(length(label[node]))})"

    legend = "" if np.isnan(label).all() else "would arrive (distance)"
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


def _product(moment: Moment, amount: float, darts: Array) -> str:
    """What becomes of an amount along these darts, as a sum."""
    gains = [gain for gain in moment.network.gain[darts >> 1].tolist() if gain != 1]
    factors = f"{' × '.join([short(amount), *map(short_gain, gains)])} = " if 0 < len(gains) <= _MOST_FACTORS else ""
    return factors + short(amount * float(np.prod(gains)))


def _from_the_start(moment: Moment) -> str:
    """What the path delivers if only its first arc is full."""
    route, source = moment.state(t.ROUTE), moment.trace.moment(0).a
    first = moment.network.admitted[route[0] >> 1] if moment.b == source else moment.state(t.ARTIFICIAL)[moment.b]
    return _product(moment, first, route)


def _path(moment: Moment) -> Telling:
    telling, route = _lengths(moment), moment.state(t.ROUTE)
    opening = moment.template.partition(" If only its first")[0]
    if moment.tag == "from" and len(route):
        opening += f" It goes on by {route_text(moment.network, route)}."
    telling.text = opening + _WOULD.format(x=_from_the_start(moment))
    return telling


def _load(moment: Moment) -> Telling:
    if not len(moment.state(t.ROUTE)):
        return Telling()
    network, (route, offered) = moment.network, _offers(moment)
    labels = [
        f"{short(amount)} comes, {short(network.capacity[arc]) if amount >= network.capacity[arc] else 'all'} fits"
        + f"\n× {short_gain(network.gain[arc])}" * bool(network.gain[arc] != 1)
        for arc, amount in zip(route >> 1, offered, strict=False)
    ]
    marks, sink = [Mark(route, "tried", "this step's path", labels)], moment.ends(route[-1])[1]
    if moment.tag == "full":
        at = route.tolist().index(moment.b)
        marks.append(Mark([moment.b], "limits", "the last full arc", [labels[at]]))
        text = (
            f"{moment.template.partition(' So this path')[0]}{_JUST.format(y=_product(moment, moment.x, route[at:]))}"
        )
    else:
        text = f"{moment.template.partition(' deliver ')[0]} deliver {_from_the_start(moment)}.{_ENDS}"
    return Telling(
        text, marks=marks, node_label=lambda node: short(offered[-1]) * (node == sink), node_legend="arrives"
    )


def _remembered(moment: Moment, node: int) -> Array:
    """The way that the artificial arc to a node stands for. It may itself have begun with an earlier one."""
    trace, way = moment.trace, np.empty(0, np.int64)
    for earlier in map(trace.moment, trace.phases[trace.phases <= moment.step][::-1]):
        if earlier.tag == "replace" and earlier.a == node:
            route = earlier.shifted(-1).state(t.ROUTE)
            way, node = np.append(route[: route.tolist().index(earlier.b) + 1], way), earlier.ends(route[0])[0]
    return way


def _replace(moment: Moment) -> Telling:
    telling, network, way = _lengths(moment), moment.network, _remembered(moment, moment.a)
    delivered = _product(moment, network.admitted[moment.b >> 1], way[-1:])
    telling.text = (
        f"{network.dart_name(moment.b)} can deliver no more than {delivered}, and the way {route_text(network, way)} "
        f"fills it. So replace it by an artificial arc from the source that delivers as much "
        f"(length {short(moment.y)}), and remember that way. The next search then cannot overlook this capacity."
    )
    telling.marks = [Mark(way[:-1], "tried", "the way that is remembered"), Mark([moment.b], "leaves", "replaced")]
    return telling


def _finish(moment: Moment) -> Telling:
    network, start, best = moment.network, moment.shifted(-1).b, moment.state(t.BEST)
    way = _remembered(moment, start)
    if not len(way) or not np.array_equal(way, best[: len(way)]):
        return Telling()
    return Telling(
        f"The artificial arc to {network.node_name(start)} stands for {route_text(network, way)}. Put that back, and "
        f"the path is {route_text(network, best)}.",
        marks=[Mark(way, "joins", "put back")],
    )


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
    "Gains multiply, but lengths add. So give each arc the length −ln gain: the shorter a path, the more it delivers. "
    "An arc from the source {a:node} starts full, and gets −ln(capacity × gain). Ignore all other capacities for now.",
    True,
    tell=_lengths,
)
SEARCH = (
    Sentence(1, "Node {a:node} is nearest: ignoring capacities, {x} would arrive there.", tag="take", tell=_searching),
    Sentence(1, "Arc {b:dart} would bring {x} to {a:node}, more than {y}.", tag="raise", tell=_searching),
    Sentence(1, "Arc {b:dart} would bring {x} to {a:node}, no more than {y}.", tag="keep", tell=_searching),
)
_WOULD = " If only its first arc held it back, it would deliver {x}. No path can deliver more."
_ENDS = " No path can deliver more, so the search ends."
_JUST = " So this path delivers just {y}, however much comes before that arc."
PATH = Sentence(1, "Search {a}: {route} is shortest, at length {y}." + _WOULD, True, tell=_path)
SHORTCUT = Sentence(
    1,
    "Search {a}: the shortest path, at length {y}, starts with the artificial arc to {b:node}." + _WOULD,
    True,
    tag="from",
    tell=_path,
)
FULL = Sentence(
    2,
    "Now count the capacities. {b:dart} is the last full arc: only {x} fits there, and after it all fits." + _JUST,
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
    tag="replace",
    tell=_replace,
)
NO_BETTER = Sentence(
    3, "A full {b:dart} delivers {x}, no more than the artificial arc to {a:node} does. Remove it.", True, tell=_lengths
)
FITS = Sentence(
    2,
    "Now count the capacities. After the first arc all fits, so the path does deliver {x}." + _ENDS,
    True,
    tag="from",
    tell=_load,
)
FINISH = Sentence(4, "No path can deliver more, so the answer is {best}.", True, tell=_finish)
