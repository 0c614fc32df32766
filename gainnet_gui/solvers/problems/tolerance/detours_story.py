"""The playback of the lower ends of `tolerance`: each arc's widest detour, found afresh or in one sweep."""

from functools import partial

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.numbers import short
from gainnet_gui.solvers.problems.paths.sums import ways_round
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.moment import Choice, Mark, Moment, Telling, of_arcs, of_nodes
from gainnet_gui.solvers.recording.trace import Sentence, route_text
from gainnet_gui.solvers.wording import listed


def _removed(moment: Moment) -> int:
    """The dart of the path that is left out."""
    path = moment.state(t.BEST)
    return int(path[(moment.state(t.ARC_MARK)[path >> 1] == t.REMOVED).argmax()])


def _left_out(dart: int) -> Mark:
    return Mark([dart], "leaves", "left out")


def _whole(moment: Moment, detour: Array) -> list[int]:
    """A detour with the path before and after it."""
    path, network = moment.state(t.BEST), moment.network
    if not len(detour):
        return []
    tails, heads = network.dart_ends(path)
    leaves, rejoins = (tails == moment.ends(detour[0])[0]).argmax(), (heads == moment.ends(detour[-1])[1]).argmax()
    return [*path[:leaves], *detour, *path[rejoins + 1 :]]


def _verdict(moment: Moment, route: list[int]) -> str:
    name, width = moment.network.dart_name(moment.b), short(moment.x)
    if not route:
        return moment.template
    return (
        f"Without {name}, the widest route is {route_text(moment.network, route)}, of width {width}. It wins only if "
        f"{name} gets narrower than that, so the arc may shrink to {width}."
    )


def _taken_out(moment: Moment) -> Telling:
    return Telling(marks=[_left_out(moment.b)])


def _searched(moment: Moment) -> Telling:
    return Telling(_verdict(moment, moment.state(t.ROUTE).tolist()), marks=[_left_out(moment.b)])


def _ask_narrowest(coming: Moment, shown: Moment) -> Choice | None:
    network, route = coming.network, coming.state(t.ROUTE)
    if shown.tag != "remove" or not len(route):
        return None

    def judge(arc: int) -> tuple[bool, str]:
        named, capacity = network.arc_name(arc), network.capacity[arc]
        why = f"{named} has capacity {short(capacity)}"
        if arc == coming.b >> 1:
            return False, f"{named} is left out."
        ways = [route] if arc in route >> 1 else ways_round(network, coming.state(t.BEST), coming.b >> 1, arc)
        if ways is None:
            return False, f"{why}, and is not on the route that is found."
        if not ways:
            return False, f"No route that is left takes {named}."
        widths = [network.capacity[np.array(way) >> 1].min() for way in ways]
        text = route_text(network, ways[int(np.argmax(widths))])
        if max(widths) < coming.x:
            return False, f"The widest route by {named} is {text}, of width {short(max(widths))}. Another is wider."
        if capacity == coming.x:
            return True, f"{why}, the least on {text}."
        return False, f"{why}. It is on a widest route, but another arc there is narrower."

    name = network.dart_name(coming.b)
    return of_arcs(f"Find the widest route without {name}. Which is its narrowest arc? Click it.", judge)


def _waiting(moment: Moment) -> Array:
    return np.flatnonzero(moment.state(t.NODE_MARK) == t.QUEUED)


def _sweeping(moment: Moment, text: str, *marks: Mark) -> Telling:
    """Each arc of the path that is still to be settled shows its widest detour so far."""
    network, path, removed = moment.network, moment.state(t.BEST), _removed(moment)
    width, settled = moment.state(t.ROOM), ~np.isnan(moment.state(t.LOW))
    known = path[~np.isnan(width[path]) & ~settled[path >> 1]].tolist()
    labels = {dart: f"{short(network.capacity[dart >> 1])}, detour {short(width[dart])}" for dart in known}
    out = _left_out(removed)._replace(labels=[labels.pop(removed)] if removed in labels else ())
    ahead = Mark(list(labels), "chosen", "the path", list(labels.values()))
    return Telling(text, marks=[ahead, out, *marks], node_legend="label: width so far")


def _scanned(moment: Moment) -> Telling:
    network, label, pred = moment.network, moment.state(t.LABEL), moment.state(t.PRED)
    node, reach, name = network.node_name(moment.a), short(moment.x), network.dart_name(moment.b)
    known = moment.state(t.ROOM)[moment.b]
    if moment.a not in network.dart_ends(moment.state(t.BEST))[0]:
        several = len(_waiting(moment.shifted(-1))) > 1
        text = f"Of the waiting nodes, {node} has the highest label," if several else f"Only {node} is waiting, with"
        text += f" {reach}, so the search goes on from there."
    elif moment.shifted(-1).tag != "settled":
        text = (
            f"How far may {name} shrink? Until a route that avoids it is wider. So leave it out, and look for a "
            f"detour. It may start at {node}, with the path's width, {reach}, since more would not matter."
        )
    else:
        text = f"Now leave out {name}. The search keeps all that it has found"
        text += "" if np.isnan(known) else f", so the width to beat is {short(known)}"
        text += f". A detour may now also start at {node}, with the path's width, {reach}."
    before = moment.shifted(-1).state(t.LABEL)
    raised = [int(j) for j in _waiting(moment) if pred[j] >= 0 and label[j] != before[j]]
    sums = (
        f"{network.node_name(j)} with min({reach}, {short(network.capacity[pred[j] >> 1])}) = {short(label[j])}"
        for j in raised
    )
    text += f" That reaches {listed(sums, len(raised), 3)}." if raised else ""
    return _sweeping(moment, text)


def _rejoined(moment: Moment) -> Telling:
    network, path, detour = moment.network, moment.state(t.BEST), moment.state(t.ROUTE)
    first, last = path.tolist().index(_removed(moment)), (network.dart_ends(path)[1] == moment.a).argmax()
    bypassed = [network.dart_name(dart) for dart in path[first : last + 1]]
    reach, capacity = moment.state(t.LABEL)[moment.ends(moment.b)[0]], network.capacity[moment.b >> 1]
    text = (
        f"{network.dart_name(moment.b)} rejoins the path with min({short(reach)}, {short(capacity)}) = "
        f"{short(moment.x)}. So {route_text(network, detour)} is a detour of that width round "
        f"{listed(bypassed, len(bypassed))}{' alike' * (len(bypassed) > 1)}."
    )
    return _sweeping(moment, text)


def _settled(moment: Moment) -> Telling:
    network, label, waiting = moment.network, moment.state(t.LABEL), _waiting(moment)
    if moment.x == network.capacity[moment.state(t.BEST) >> 1].min():
        why = "A detour as wide as the path itself is known, and none can do better."
    elif len(waiting):
        why = f"No waiting node has more than {short(label[waiting].max())}, so none leads to a wider detour."
    else:
        why = "No node is waiting."
    route = _whole(moment, moment.state(t.ROUTE))
    telling = _sweeping(moment, f"{why} {_verdict(moment, route)}")
    ahead = dict(zip(telling.marks[0].darts, telling.marks[0].labels, strict=True))
    on_route = [dart for dart in route if dart in ahead]
    lit = partial(Mark, role="tried", legend="this step's path")
    telling.marks += [lit(route), lit(on_route, labels=[ahead[dart] for dart in on_route])]
    return telling


def _ask_next(coming: Moment, shown: Moment) -> Choice | None:
    network, label, waiting = coming.network, shown.state(t.LABEL), _waiting(shown)
    if shown.tag not in ("scan", "rejoin") or shown.step != coming.step - 1 or len(waiting) < 2:
        return None

    def judge(node: int) -> tuple[bool, str]:
        if node not in waiting:
            return False, f"{network.node_name(node)} is not waiting: the search has " + (
                "not reached it." if np.isnan(label[node]) else "gone on from it already."
            )
        why = f"{network.node_name(node)} is reached with width {short(label[node])}"
        if label[node] == coming.x:
            return True, f"{why}. None that waits has more, so the widest detour may lead through it."
        return False, f"{why}, and a waiting node with more goes first."

    return of_nodes("From which waiting node does the search go on? Click it.", judge)


def _ask_rejoin(coming: Moment, shown: Moment) -> Choice | None:
    if shown.tag != "scan":
        return None
    network, path = coming.network, coming.state(t.BEST)
    later = network.dart_ends(path[path.tolist().index(_removed(coming)) :])[1]

    def judge(arc: int) -> tuple[bool, str]:
        name = network.arc_name(arc)
        if arc not in path >> 1:
            for dart in range(2 * arc, 2 * arc + 1 + network.two_way[arc]):
                if coming.ends(dart)[0] == shown.a and coming.ends(dart)[1] in later and network.capacity[arc] > 0:
                    return True, f"{name} leads back to the path, beyond the arc that is left out."
        return False, f"{name} does not lead from {network.node_name(shown.a)} round the gap and back to the path."

    return of_arcs(f"Which arc from {network.node_name(shown.a)} completes a detour? Click it.", judge)


_DETOUR = (
    "Without {b:dart}, the widest way round has width {x}. It wins only if the arc gets narrower than that, so the "
    "arc may shrink to {x}."
)
_NO_DETOUR = "Without {b:dart} no path is left. All routes shrink with it, so it may shrink to 0."
_REMOVE = "How far may {b:dart} shrink? Until a route that avoids it is wider. So leave it out, and search afresh."
_SCAN = "Go on from {a:node}, which a detour reaches with width {x}."
_REJOIN = "A detour of width {x} rejoins the path at {a:node} by {b:dart}; it serves every arc up to there."
REMOVE = Sentence(3, _REMOVE, small_phase=True, tag="remove", tell=_taken_out)
DETOUR = Sentence(4, _DETOUR, True, tell=_searched, ask=_ask_narrowest)
NO_DETOUR = Sentence(4, _NO_DETOUR, True, tell=_taken_out)
SWEEP = (
    Sentence(3, _SCAN, small_phase=True, tag="scan", tell=_scanned, ask=_ask_next),
    Sentence(3, _REJOIN, small_phase=True, tag="rejoin", tell=_rejoined, ask=_ask_rejoin),
    Sentence(4, _DETOUR, True, tag="settled", tell=_settled),
    Sentence(4, _NO_DETOUR, True, tag="settled", tell=_settled),
)
