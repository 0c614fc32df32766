"""The playback of a search over partial paths: their labels, and why each is kept or dropped."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from gainnet_gui.network import Array, Network
from gainnet_gui.network.numbers import short
from gainnet_gui.solvers.problems.paths.load import path_load
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.moment import Choice, Mark, Moment, Telling, of_arcs
from gainnet_gui.solvers.recording.trace import SMALL_ARCS, Script, Sentence, route_text
from gainnet_gui.solvers.wording import listed

Route = tuple[int, ...]
_TRIED = ("kept", "over", "beaten", "hopeless", "improve")
_SEARCHING = ("expand", "dominated", "extended", *_TRIED)
_MOST_AT_A_NODE = 3


def totals(network: Network, route: Sequence[int] | Array) -> list[float]:
    return [float(network.resources[name][np.array(route, int) >> 1].sum()) for name in network.limits]


def totals_text(network: Network, route: Sequence[int] | Array) -> str:
    return f"({', '.join(map(short, totals(network, route)))})"


def limits_text(network: Network) -> str:
    return "Limits: " + ", ".join(f"{name} {short(limit)}" for name, limit in network.limits.items())


def _brings(network: Network, route: Route) -> float:
    return path_load(network, route, gains=True).value if route else np.inf


def _label(gains: bool, network: Network, route: Route) -> str:
    return f"{short(_brings(network, route))} " * gains + totals_text(network, route)


def _route(moment: Moment) -> Route:
    """The partial path that a step is about."""
    return (*moment.state(t.ROUTE).tolist(), *([moment.b] if moment.tag in _TRIED and moment.b >= 0 else []))


def _beater(gains: bool, moment: Moment) -> Route | None:
    network, loser = moment.network, _route(moment)
    node = moment.ends(loser[-1])[1]
    for other in (_route(one) for one in moment.run_of(*_SEARCHING) if one.tag == "expand" and one.a == node):
        thriftier = all(a <= b for a, b in zip(totals(network, other), totals(network, loser), strict=True))
        if thriftier and (not gains or _brings(network, other) >= _brings(network, loser) * (1 - 1e-9)):
            return other
    return None


def _labelled(gains: bool, moment: Moment) -> Telling:
    network = moment.network
    at_node: dict[int, list[Route]] = {}
    for one in [*moment.run_of(*_SEARCHING), moment]:
        if one.tag in ("kept", "improve"):
            at_node.setdefault(one.ends(one.b)[1], []).append(_route(one))
        elif one.tag == "dominated" and _route(one) in at_node.get(one.a, ()):
            at_node[one.a].remove(_route(one))

    def node_label(node: int) -> str:
        routes = at_node.get(node, [])
        return " ".join(_label(gains, network, route) for route in routes[-_MOST_AT_A_NODE:])

    legend = f"a partial path's {'amount and ' * gains}({', '.join(network.limits)})"
    return Telling(caption=limits_text(network), node_label=node_label, node_legend=legend)


def _fate(gains: bool, tried: Moment) -> str:
    network, route = tried.network, _route(tried)
    node, label = network.node_name(tried.ends(route[-1])[1]), _label(gains, network, route)
    if tried.tag in ("kept", "improve"):
        return f"{node} gets the label {label}"
    if tried.tag == "hopeless":
        return f"by {node} at most {short(tried.x)} could arrive, no more than the best"
    if tried.tag == "over":
        if (name := tried.trace.resource(tried.a)) not in network.limits:
            return f"with {label} at {node}, no way on keeps all the limits at once"
        used = totals(network, route)[list(network.limits).index(name)]
        onward = f" and at least {short(tried.x - used)} more" if short(used) != short(tried.x) else ""
        return f"by {node}, {short(used)} of {name}{onward} is over {short(tried.y)}"
    other = _beater(gains, tried)
    return f"at {node}, {label} is beaten" + ("" if other is None else f" by {_label(gains, network, other)}")


def _tried(gains: bool, moment: Moment) -> Telling:
    telling, kept = _labelled(gains, moment), moment.tag == "kept"
    telling.text = f"{'Keep' if kept else 'Drop'} {route_text(moment.network, _route(moment))}: {_fate(gains, moment)}."
    telling.marks = [Mark([moment.b], "joins", "kept") if kept else Mark([moment.b], "dropped", "dropped")]
    return telling


def _beaten(gains: bool, moment: Moment) -> Telling:
    network, telling, loser, winner = moment.network, _labelled(gains, moment), _route(moment), _beater(gains, moment)
    if winner and (labels := telling.node_label):
        node, ours, theirs = moment.ends(loser[-1])[1], _label(gains, network, loser), _label(gains, network, winner)
        telling.text = (
            f"{route_text(network, loser)} reaches {network.node_name(node)} with {ours}, but "
            f"{route_text(network, winner)} got there with {theirs}: no worse in any way. Whatever the first could do "
            "from there, the second can too, so drop the first."
        )
        telling.node_label = lambda other: f"{theirs} beats {ours}" if other == node else labels(other)
        telling.marks = [Mark(loser, "dropped", "beaten"), Mark(winner, "joins", "beats it")]
    return telling


def _opening(gains: bool, moment: Moment) -> str:
    network, route = moment.network, _route(moment)
    if not route:
        uses = "what it brings and has used" if gains else "what it has used"
        return f"Grow partial paths from {network.node_name(moment.a)}. Each one's label is {uses}."
    promise = f"promises most: by the gains and capacities ahead, up to {short(moment.y)} could arrive"
    best = promise if gains else "looks cheapest to finish"
    return f"Of the waiting labels, {_label(gains, network, route)} at {network.node_name(moment.a)} {best}."


def _expand(gains: bool, moment: Moment) -> Telling:
    telling = _labelled(gains, moment)
    telling.text = f"{_opening(gains, moment)} Try each arc on."
    return telling


def _tried_from(moment: Moment) -> list[Moment]:
    """The arcs tried from the partial path that this step expands, or has."""
    while moment.tag != "extended" and moment.shifted(1).tag in (*_TRIED, "extended"):
        moment = moment.shifted(1)
    return moment.run_of(*_TRIED)


def _extended(gains: bool, moment: Moment) -> Telling:
    telling, tried = _labelled(gains, moment), _tried_from(moment)
    kept = [one for one in tried if one.tag in ("kept", "improve")]
    dropped = [one for one in tried if one not in kept]
    network = moment.network
    text = _opening(gains, moment)
    if network.arc_count <= SMALL_ARCS:  # the opening was a phase of its own
        text = f"Each arc on from {network.node_name(moment.a)} has been tried."
    if kept:
        text += f" Kept: {listed((_fate(gains, one) for one in kept), len(kept), 3)}."
    if dropped:
        more = f"; and {len(dropped) - 2} more" if len(dropped) > 2 else ""
        text += f" Dropped: {'; '.join(_fate(gains, one) for one in dropped[:2])}{more}."
    telling.text = text + (" No arc leads on." if not tried else "")
    telling.marks = [
        Mark([one.b for one in kept], "joins", "kept"),
        Mark([one.b for one in dropped], "dropped", "dropped"),
    ]
    return telling


def _ask_kept(gains: bool, coming: Moment, shown: Moment) -> Choice | None:
    """It is asked before whichever outcome of an extension is shown first."""
    coming = coming.shifted(-1 - len(coming.run_of(*_TRIED)))
    network, tried = coming.network, {one.b >> 1: one for one in _tried_from(coming)}
    kept = {arc for arc, one in tried.items() if one.tag in ("kept", "improve")}
    if not 0 < len(kept) < len(tried) or shown.step > coming.step:
        return None

    def judge(arc: int) -> tuple[bool, str]:
        if arc not in tried:
            return False, f"{network.arc_name(arc)} is no usable way on from {network.node_name(coming.a)}."
        return arc in kept, f"Going on by {network.dart_name(tried[arc].b)}: {_fate(gains, tried[arc])}."

    start = route_text(network, _route(coming)) or network.node_name(coming.a)
    return of_arcs(f"Next, {start} is extended. Click an arc by which it is worth going on within the limits.", judge)


def label_search_script(line: int, drop_line: int, improve: Sentence, gains: bool) -> Script:
    """In the order of `kernels/dominance.py`."""
    tried, ask, beaten = partial(_tried, gains), partial(_ask_kept, gains), partial(_beaten, gains)
    as_good = "another path to {a:node} is at least as good in every way."
    over = "Going on by {b:dart} would take at least {x} of {a:resource}; the limit is {y}."
    hopeless = "By {b:dart} at most {x} could arrive, no more than the best."
    extend, extended = "Extend a partial path from {a:node}.", "Every arc on from {a:node} has been tried."
    return (
        Sentence(line, extend, small_phase=True, tag="expand", tell=partial(_expand, gains)),
        Sentence(drop_line, "Drop {route}: " + as_good, small_phase=True, tag="dominated", tell=beaten),
        Sentence(drop_line, over, tag="over", tell=tried, ask=ask),
        improve._replace(tag="improve", tell=partial(_labelled, gains), ask=ask),
        Sentence(line, "Going on by {b:dart} gives {a:node} a label.", tag="kept", tell=tried, ask=ask),
        Sentence(
            drop_line, "Do not go on by {b:dart}: " + as_good, small_phase=True, tag="beaten", tell=beaten, ask=ask
        ),
        Sentence(drop_line, hopeless, tag="hopeless", tell=tried, ask=ask),
        Sentence(line, extended, small_phase=True, tag="extended", tell=partial(_extended, gains), ask=ask),
    )
