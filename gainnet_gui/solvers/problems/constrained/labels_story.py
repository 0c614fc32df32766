"""The playback of a search over partial paths: their labels, which is next, and why each is kept or dropped."""

from functools import partial
from typing import NamedTuple

from gainnet_gui.network.numbers import short
from gainnet_gui.solvers.problems.constrained.outlook import Outlook, limits_text, totals, totals_text
from gainnet_gui.solvers.problems.paths.sums import fitted, passing, same, worked
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.moment import Choice, Mark, Moment, Telling, of_arcs, of_nodes
from gainnet_gui.solvers.recording.trace import Script, Sentence, route_text
from gainnet_gui.solvers.wording import listed

Route = tuple[int, ...]
_KEPT = ("kept", "improve")
_TRIED = (*_KEPT, "over", "beaten", "hopeless")
_SEARCHING = ("start", "expand", "dominated", "extended", *_TRIED)
_MOST_AT_A_NODE = 3


def _route(moment: Moment) -> Route:
    """The partial path that a step is about."""
    return (*moment.state(t.ROUTE).tolist(), *([moment.b] if moment.tag in _TRIED and moment.b >= 0 else []))


class _Labels(NamedTuple):
    """After a step. A long search is followed only some way back, and they are then not `complete`."""

    kept: list[Route]
    waiting: list[Route]
    complete: bool

    @classmethod
    def after(cls, moment: Moment) -> "_Labels":
        steps, kept, taken = [*moment.run_of(*_SEARCHING), moment], [], set()
        for one in steps:
            if one.tag in _KEPT:
                kept.append(_route(one))
            if one.tag in ("expand", "dominated", "improve"):
                taken.add(_route(one))
            if one.tag == "dominated" and _route(one) in kept:
                kept.remove(_route(one))
        return cls(kept, [route for route in kept if route not in taken], steps[0].tag == "start")


def _beater(outlook: Outlook, moment: Moment) -> Route | None:
    network, loser = moment.network, _route(moment)
    node = outlook.end(loser)
    for other in (_route(one) for one in moment.run_of(*_SEARCHING) if one.tag == "expand" and one.a == node):
        thriftier = all(a <= b for a, b in zip(totals(network, other), totals(network, loser), strict=True))
        if thriftier and (not outlook.gains or outlook.brings(other) >= outlook.brings(loser) * (1 - 1e-9)):
            return other
    return None


def _note(outlook: Outlook, dropped: Moment) -> str:
    """What stands at the end of a dropped partial path."""
    route = _route(dropped)
    if dropped.tag == "over":
        to_go = outlook.to_go(dropped.a, outlook.end(route))
        return f"at least {short(to_go)} of {outlook.resource(dropped.a)} to go" if to_go else ""
    return outlook.ranked(route) if dropped.tag == "hopeless" else f"beats {outlook.label(route)}"


def _picture(outlook: Outlook, moment: Moment, tried: list[Moment]) -> Telling:
    """The labels, and what became of the partial paths of these steps."""
    labels, dropped = _Labels.after(moment), [one for one in tried if one.tag not in _KEPT]
    ranked = {*labels.waiting, *([_route(moment)] if moment.tag == "expand" else [])}
    ends = {route: outlook.end(route) for route in labels.kept}

    def node_label(node: int) -> str:
        here = [route for route in labels.kept if ends[route] == node][-_MOST_AT_A_NODE:]
        text = " · ".join(outlook.ranked(route) if route in ranked else outlook.label(route) for route in here)
        note = next((_note(outlook, one) for one in dropped if outlook.end(_route(one)) == node), "")
        if note.startswith("beats"):
            return f"{text} {note}" if text else ""
        return " · ".join(filter(None, [text, note]))

    beaters = [_beater(outlook, one) for one in dropped if one.tag in ("beaten", "dominated")]
    marks = [
        Mark([dart for route in beaters for dart in route or ()], "plain", "beats it"),
        Mark([one.b for one in tried if one.tag == "kept"], "joins", "kept"),
        Mark([_route(one)[-1] for one in dropped], "dropped", "dropped"),
    ]
    network = moment.network
    legend = f"label: {'amount, ' * outlook.gains}({', '.join(network.limits)}) used"
    telling = Telling(caption=limits_text(network), marks=marks, node_label=node_label, node_legend=legend)
    extending = tuple(moment.state(t.ROUTE).tolist())
    if outlook.gains and labels.complete and (extending or moment.tag == "extended"):
        still_open = [*labels.waiting, *[extending] * (moment.tag not in ("extended", "dominated"))]
        telling.bound = max([moment.state(t.SCALAR)[t.VALUE], *map(outlook.rank, still_open)])
    return telling


def _arrival(outlook: Outlook, route: Route) -> str:
    network, node = outlook.network, outlook.network.node_name(outlook.end(route))
    if outlook.gains:
        amount = worked(passing(network, route[-1], outlook.brings(route[:-1])), "×", outlook.brings(route))
        return f"it brings {amount} to {node}"
    earlier = f"{totals_text(network, route[:-1])} + {totals_text(network, route[-1:])} = " if route[:-1] else ""
    return f"it reaches {node} with {earlier}{totals_text(network, route)}"


def _reason(outlook: Outlook, tried: Moment) -> str:
    network, route = tried.network, _route(tried)
    if tried.tag in _KEPT:
        return _arrival(outlook, route) + f", with {totals_text(network, route)} used" * outlook.gains
    if tried.tag == "hopeless":
        return f"{_arrival(outlook, route)}, which promises {outlook.rank_sum(route)}, no more than the best"
    if tried.tag == "over":
        kind = tried.a
        parts = (
            outlook.used(kind, route[:-1]),
            outlook.used(kind, route[-1:]),
            outlook.to_go(kind, outlook.end(route)),
        )
        terms = [f"{short(part)} {what}" for part, what in zip(parts, ("used", "here", "to go"), strict=True) if part]
        limit = "the limit of" if kind < len(outlook.names) else "the limits' sum of"
        total = worked(terms, "+", sum(parts))
        return f"in {outlook.resource(kind)}, {total} is over {limit} {short(outlook.limit(kind))}"
    node, other = network.node_name(outlook.end(route)), _beater(outlook, tried)
    if other is None:
        return f"it reaches {node} with {outlook.label(route)}, and an earlier label there is as good for every limit"
    return (
        f"it reaches {node} with {outlook.label(route)}, but {route_text(network, other)} got there with "
        f"{outlook.label(other)}, no worse in any way, and can go on wherever this could"
    )


def _fate(outlook: Outlook, tried: Moment) -> str:
    deed = "Keep" if tried.tag in _KEPT else "Drop"
    return f"{deed} {route_text(tried.network, _route(tried))}: {_reason(outlook, tried)}."


def _tried(outlook: Outlook, moment: Moment) -> Telling:
    telling = _picture(outlook, moment, [moment])
    telling.text = _fate(outlook, moment)
    if moment.tag == "improve":
        route = _route(moment)
        telling.text = (
            f"The path {route_text(moment.network, route)} keeps the limits with "
            f"{totals_text(moment.network, route)}, and {_arrival(outlook, route)}: the most so far."
        )
    return telling


def _start(outlook: Outlook, moment: Moment) -> Telling:
    telling, uses = (
        _picture(outlook, moment, []),
        "what it brings and has used" if outlook.gains else "what it has used",
    )
    telling.text = (
        f"Grow partial paths from {moment.network.node_name(moment.a)}, an arc at a time. The label at the end of each "
        f"says {uses}."
    )
    return telling


def _expand(outlook: Outlook, moment: Moment) -> Telling:
    telling, route, labels = _picture(outlook, moment, []), _route(moment), _Labels.after(moment)
    label = f"{outlook.label(route)} at {moment.network.node_name(moment.a)}"
    if labels.complete and not labels.waiting:
        first = f"Only {label} is waiting."
    else:
        better = "promises more" if outlook.gains else "scores less"
        first = f"The label {label} has the best chance: none that waits {better}."
    network, way = moment.network, outlook.way_on(moment.a)
    if outlook.gains:
        rank = f"It promises {outlook.rank_sum(route)}, more than the best."
    else:
        rank = f"At best it ends with {outlook.rank_sum(route)}."
    doubt = " That way breaks a limit, but another might fit." * (not outlook.keeps_limits([*route, *way]))
    telling.text = f"{first} {rank}{doubt} So extend it by each arc."
    telling.marks.append(
        Mark(way, "plain", "the way on that loses least" if outlook.gains else "the thriftiest way on")
    )
    if way:
        telling.caption += f"  ·  {route_text(network, way)} uses {totals_text(network, way)}"
    return telling


def _tried_from(moment: Moment) -> list[Moment]:
    """The arcs tried from the partial path that this step expands, or has."""
    while moment.tag != "extended" and moment.shifted(1).tag in (*_TRIED, "extended"):
        moment = moment.shifted(1)
    return moment.run_of(*_TRIED)


def _extended(outlook: Outlook, moment: Moment) -> Telling:
    network, tried = moment.network, _tried_from(moment)
    telling, kept = _picture(outlook, moment, tried), [one for one in tried if one.tag == "kept"]
    dropped, node = [one for one in tried if one.tag not in _KEPT], network.node_name(moment.a)
    if _route(moment) or not kept:
        others = "the other arcs" if any(one.tag == "improve" for one in tried) else "each arc"
        opening, told = f"Try {others} from {node}.", dropped + kept
        if not told:
            opening = f"No {'other ' * bool(tried)}arc leads on from {node}."
    else:
        names = (f"{outlook.label(_route(one))} at {network.node_name(one.a)}" for one in kept)
        labels = "the labels" if len(kept) > 1 else "the label"
        opening, told = f"The arcs from {node} give {labels} {listed(names, len(kept), 3)}.", dropped
        opening += f" Each label waits its turn with {outlook.ranking}."
    telling.text = fitted(opening, (_fate(outlook, one) for one in told), len(told))
    return telling


def _ask_next(outlook: Outlook, coming: Moment, shown: Moment) -> Choice | None:
    labels, network = _Labels.after(shown), coming.network
    ends = [outlook.end(route) for route in labels.waiting]
    if shown.step != coming.step - 1 or not labels.complete or len(set(ends)) < 2:
        return None
    verb, better = ("promises", "more") if outlook.gains else ("scores", "less")

    def judge(node: int) -> tuple[bool, str]:
        if not (here := [route for route, end in zip(labels.waiting, ends, strict=True) if end == node]):
            return False, f"No label is waiting at {network.node_name(node)}."
        route = (max if outlook.gains else min)(here, key=outlook.rank)
        why = f"It {'promises' if outlook.gains else 'ends at best with'} {outlook.rank_sum(route)}"
        if node == coming.a or same(outlook.rank(route), outlook.rank(_route(coming))):
            return True, f"{why}. None {verb} {better}, so it has the best chance."
        return False, f"{why}. Another {verb} {better}."

    return of_nodes("Which waiting label has the best chance, and is extended next? Click its node.", judge)


def _ask_kept(outlook: Outlook, coming: Moment, shown: Moment) -> Choice | None:
    """It is asked before whichever outcome of an extension is shown first."""
    coming = coming.shifted(-1 - len(coming.run_of(*_TRIED)))
    network, tried = coming.network, {one.b >> 1: one for one in _tried_from(coming)}
    kept = {arc for arc, one in tried.items() if one.tag in _KEPT}
    if not 0 < len(kept) < len(tried) or shown.step > coming.step:
        return None

    def judge(arc: int) -> tuple[bool, str]:
        if arc not in tried:
            return False, f"{network.arc_name(arc)} is not a way on from {network.node_name(coming.a)} in this search."
        return arc in kept, _fate(outlook, tried[arc])

    start = route_text(network, _route(coming)) or network.node_name(coming.a)
    drops = "must break a limit, " + "cannot beat the best, " * outlook.gains + "or is beaten by another at its node"
    return of_arcs(
        f"A label is dropped if it {drops}. By which arc does {start} get one that is kept? Click it.", judge
    )


def label_search_script(line: int, drop_line: int, outlook: Outlook) -> Script:
    """In the order of `kernels/dominance.py`."""
    tried, ask = partial(_tried, outlook), partial(_ask_kept, outlook)
    as_good = "another path to {a:node} is at least as good in every way."
    over = "Going on by {b:dart} would take at least {x} of {a:resource}; the limit is {y}."
    reached = "{best} reaches the sink within the limits, and delivers {x}: the most so far."
    hopeless = "By {b:dart} at most {x} could arrive, no more than the best."
    extend, extended = "Extend a partial path from {a:node}.", "Every arc on from {a:node} has been tried."
    expand, ask_next = partial(_expand, outlook), partial(_ask_next, outlook)
    return (
        Sentence(line, extend, small_phase=True, tag="expand", tell=expand, ask=ask_next),
        Sentence(drop_line, "Drop {route}: " + as_good, small_phase=True, tag="dominated", tell=tried),
        Sentence(drop_line, over, tag="over", tell=tried, ask=ask),
        Sentence(line + 1, reached, True, tag="improve", tell=tried, ask=ask),
        Sentence(line, "Going on by {b:dart} gives {a:node} a label.", tag="kept", tell=tried, ask=ask),
        Sentence(drop_line, "Do not go on by {b:dart}: " + as_good, tag="beaten", tell=tried, ask=ask),
        Sentence(drop_line, hopeless, tag="hopeless", tell=tried, ask=ask),
        Sentence(drop_line, extended, small_phase=True, tag="extended", tell=partial(_extended, outlook), ask=ask),
        # A bisection starts many searches, and says so itself.
        Sentence(line, extend, small_phase=outlook.gains, tag="start", tell=partial(_start, outlook)),
    )
