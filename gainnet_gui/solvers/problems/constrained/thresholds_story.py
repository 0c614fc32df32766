"""The playback of `labeling` and `k-shortest`: what each threshold is for, and the list of paths at it."""

import numpy as np

from gainnet_gui.network.numbers import short
from gainnet_gui.solvers.problems.constrained.labels_story import limits_text, totals_text
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.moment import Choice, Mark, Moment, Telling, of_arcs
from gainnet_gui.solvers.recording.trace import Sentence, route_text

_MOST_LISTED = 6


def _limits(moment: Moment) -> Telling:
    network, route = moment.network, moment.state(t.ROUTE)
    route = route if len(route) or moment.tag != "met" else moment.state(t.BEST)
    uses = f"  ·  {route_text(network, route)} uses {totals_text(network, route)}" if len(route) else ""
    return Telling(caption=limits_text(network) + uses if network.limits else "")


def _list(moment: Moment) -> Telling:
    network, entries = moment.network, []
    steps = [*moment.run_of("listed"), moment]
    for one in steps[-_MOST_LISTED:]:
        if one.tag in ("listed", "met"):
            route = one.state(t.BEST if one.tag == "met" else t.ROUTE)
            number = one.b if one.tag == "listed" else steps[-2].b + 1 if len(steps) > 1 else 1
            fate = "within the limits" if one.tag == "met" else f"too much {one.trace.resource(one.a)}"
            entries.append(f"{number}. {route_text(network, route)} {totals_text(network, route)}: {fate}")
    return Telling(caption="  ·  ".join([limits_text(network), *entries]))


def _lowered(moment: Moment) -> Telling:
    telling = _limits(moment)
    telling.marks = [Mark(2 * np.flatnonzero(moment.network.capacity == moment.x), "joins", "let in", directed=False)]
    return telling


def _ask_let_in(coming: Moment, shown: Moment) -> Choice:
    network, threshold = coming.network, shown.state(t.SCALAR)[t.THRESHOLD]

    def judge(arc: int) -> tuple[bool, str]:
        capacity = network.capacity[arc]
        why = f"{network.arc_name(arc)} has capacity {short(capacity)}"
        if capacity == coming.x:
            return True, f"{why}, the next below {short(threshold)}. No path has a width between the two."
        if capacity >= threshold or capacity > coming.x:
            return False, f"{why}, and " + ("is in already." if capacity >= threshold else "is on no path.")
        return False, f"{why}. Going down that far would skip a wider path, if there is one."

    return of_arcs("The threshold must come down. Which arc does that let in next? Click it.", judge)


def _told(line: int, text: str, tag: str = "") -> Sentence:
    return Sentence(line, text, True, tag=tag, tell=_limits)


WIDEST = _told(0, "Without limits the widest path is {route}, of width {x}. That is a bound: no answer is wider.")
TRY_ALL = _told(1, "It breaks a limit. To have some answer early, first set the threshold as low as it goes, to {x}.")
TRY = _told(
    1,
    "The answer is at least {y}, as found, and at most the bound {z}. Take the middle capacity of those: set the "
    "threshold to {x}, and look for a path within the limits over the arcs that wide.",
)
MET = _told(4, "{best} meets every limit and has width {x}. Only wider paths matter now.", "met")
MISSED = _told(5, "No label is left, so no path of width {x} or more meets the limits. The bound comes down.")
RULED_OUT = _told(
    5,
    "Over these arcs even {route}, the thriftiest in {a:resource}, uses {x}. The limit is {y}, so the bound comes "
    "down.",
)
PRICED_OUT = _told(
    5,
    "Over these arcs, a path saves on one resource only by spending too much of another: even {route}, the best "
    "compromise, is over a weighted sum of the limits. The bound comes down.",
)

THRIFTIEST = _told(0, "{route} uses least {a:resource} of all paths: {x}, with a limit of {y}.")
START_HIGH = _told(1, "Without limits the widest path is {route}. No answer is wider, so start the threshold at {x}.")
LIST = _told(2, "List the paths over arcs of capacity {x} or more, in order of {a:resource}, the tightest limit.")
TOO_MUCH = _told(3, "Over these arcs even {route}, the thriftiest in {a:resource}, uses {x}: over the limit of {y}.")
_PASSED_OVER = "Path {b}, {route}, uses {x} of {a:resource}: over the limit of {y}. Go on to the next."
LISTING = (Sentence(3, _PASSED_OVER, small_phase=True, tag="listed", tell=_list),)
LIST_ENDS = Sentence(
    3,
    "The list ends here: every other path over these arcs takes more {a:resource} than {y}, or starts so that another "
    "limit cannot be kept.",
    True,
    tell=_list,
)
LISTED_MET = Sentence(
    4,
    "{best} meets every limit. All wider thresholds failed, so its width, {x}, is the answer.",
    True,
    tag="met",
    tell=_list,
)
LOWER = Sentence(
    5,
    "No path this wide meets every limit: lower the threshold to the next capacity, {x}.",
    True,
    tell=_lowered,
    ask=_ask_let_in,
)
