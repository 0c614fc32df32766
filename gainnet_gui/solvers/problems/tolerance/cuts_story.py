"""The playback of the upper ends of `tolerance`: the two sides at a threshold, and the cut between them."""

import numpy as np

from gainnet_gui.network.numbers import short
from gainnet_gui.solvers.problems.paths.sums import darts_within, way_over
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.moment import Choice, Mark, Moment, Telling, of_arcs
from gainnet_gui.solvers.recording.trace import Sentence, route_text
from gainnet_gui.solvers.wording import listed_arcs


def _sides(moment: Moment) -> Telling:
    wider = np.setdiff1d(np.flatnonzero(moment.network.capacity > moment.x), moment.state(t.BEST) >> 1)
    return Telling(marks=[Mark(2 * wider, "plain", f"wider than {short(moment.x)}", directed=False)])


def _cut(moment: Moment) -> Telling:
    telling, cut = _sides(moment), np.flatnonzero(moment.state(t.ARC_MARK) == t.CUT)
    if moment.x == np.inf:
        telling.text = "No route can be wider than an unlimited path. So the arcs off it may grow or shrink freely."
    elif len(cut):
        telling.text = (
            "The cut is the arcs from the source side to the sink side. Off the path, that is "
            f"{listed_arcs(moment.network, cut)}. Widened past {short(moment.x)}, such an arc opens a wider route, so "
            "it may grow only that far. The other arcs off the path may grow freely, and none matters if it shrinks."
        )
    else:
        telling.text = (
            "No arc off the path leads from the source side to the sink side, so no single one can open a wider route. "
            "All may grow freely, and none matters if it shrinks."
        )
    return telling


def _bottleneck(moment: Moment) -> Telling:
    telling = _sides(moment)
    telling.marks.append(Mark([moment.b], "limits", "the bottleneck"))
    return telling


def _grows(moment: Moment) -> Telling:
    network, path = moment.network, moment.state(t.BEST)
    holding = path[network.capacity[path >> 1] == moment.x]
    return Telling(
        moment.template.replace("another of its arcs", network.dart_name(holding[0])),
        marks=[Mark([moment.b], "joins", "grows"), Mark(holding, "limits", "holds the path back")],
    )


def _overtaken(moment: Moment) -> Telling:
    """With the route that would be wider."""
    network, telling, ends = moment.network, _bottleneck(moment), (moment.trace.source, moment.trace.sink)
    darts = np.append(darts_within(network, network.capacity > moment.x), moment.b)
    darts = darts[~network.closed(*ends)[network.dart_ends(darts)[1]]]
    if route := way_over(network, darts, *ends):
        telling.text = moment.template.replace("another route", f"the route {route_text(network, route)}")
        telling.marks.insert(1, Mark(route, "tried", "would be wider"))
    return telling


def _ask_holding(coming: Moment, _shown: Moment) -> Choice:
    network, path, grows = coming.network, coming.state(t.BEST) >> 1, coming.network.dart_name(coming.b)

    def judge(arc: int) -> tuple[bool, str]:
        name, capacity = network.arc_name(arc), network.capacity[arc]
        if arc not in path or arc == coming.b >> 1:
            return False, f"{name} is " + ("the one that grows." if arc in path else "not on the path.")
        if capacity == coming.x:
            return True, f"{name} has capacity {short(capacity)}, the least of the path's other arcs."
        return False, f"{name} has capacity {short(capacity)}, and another arc of the path has less."

    return of_arcs(f"Let the bottleneck {grows} grow and grow. Which arc then holds the path back? Click it.", judge)


def _ask_cut(coming: Moment, _shown: Moment) -> Choice | None:
    network, side, on_path = coming.network, coming.state(t.NODE_MARK), coming.state(t.BEST) >> 1
    if not (cut := coming.state(t.ARC_MARK) == t.CUT).any():
        return None

    def judge(arc: int) -> tuple[bool, str]:
        name, sides = network.arc_name(arc), [side[network.tail[arc]], side[network.head[arc]]]
        if cut[arc]:
            return True, f"{name} leads from the source side to the sink side, so it is all that a wider route lacks."
        if arc in on_path:
            return False, f"{name} is on the path, whose own arcs come later."
        if sides == [t.SINK_SIDE, t.SOURCE_SIDE]:
            return False, f"{name} joins the sides, but runs the wrong way."
        where = "lies inside one side" if sides[0] == sides[1] != 0 else "has an end on neither side"
        return False, f"{name} {where}, so a route over it would still need another narrow arc."

    return of_arcs("Which arc off the path would open a wider route, if it alone were widened? Click one.", judge)


PATH = Sentence(
    0, "{best} is a widest path, of width {x}. How far can each capacity move before another path is wider?", True
)
SIDES = Sentence(
    1,
    "A wider route could use only arcs wider than {x}. The nodes that the source reaches over those are its side, and "
    "the nodes that reach the sink are the other. The sides do not meet, so there is no such route now.",
    True,
    tell=_sides,
)
CUT = Sentence(
    1,
    "Off the path, {y:arcs} lead from one side to the other, and may grow only to {x}. The rest may grow freely.",
    True,
    tell=_cut,
    ask=_ask_cut,
)
GROWS = Sentence(
    2,
    "Now the path's own arcs. Only the bottleneck {b:dart} matters by growing, and the others may grow freely. The "
    "path widens with it, until another of its arcs holds it at {x}. From there on, a route that shares {b:dart} might "
    "overtake.",
    True,
    tell=_grows,
    ask=_ask_holding,
)
_AGAIN = "So find the two sides again, over the arcs wider than {x}. "
FREE = Sentence(
    2, _AGAIN + "{b:dart} does not join them, so no route overtakes, and it may grow freely.", True, tell=_bottleneck
)
HELD = Sentence(
    2,
    _AGAIN + "{b:dart} joins them: past {x}, another route would be wider. So it may grow only to {x}.",
    True,
    tell=_overtaken,
)
ALONE = Sentence(
    2,
    "Only {b:dart} limits the path, which therefore grows with it for ever. No route can overtake.",
    True,
    tell=_bottleneck,
)
TIED = Sentence(
    2,
    "The path has several bottlenecks, so widening one leaves its width at {x}. None of them joins the two sides, so "
    "no route overtakes, and the path's arcs may grow freely.",
    True,
    tell=_sides,
)
TIED_HELD = Sentence(
    2,
    "The path has several bottlenecks, so widening one leaves its width at {x}. But {b:dart} joins the two sides: "
    "past {x}, another route over it would be wider.",
    True,
    tell=_overtaken,
)
