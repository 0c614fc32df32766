"""The playback of `labeling` and `k-shortest`: what each threshold is for, and the list of paths at it."""

from functools import partial

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.numbers import counted, short
from gainnet_gui.network.rounding import LIMIT_SLACK
from gainnet_gui.solvers.problems.constrained.outlook import limits_text, totals, totals_text
from gainnet_gui.solvers.problems.paths.sums import added
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.moment import Choice, Mark, Moment, Teller, Telling, of_arcs
from gainnet_gui.solvers.recording.trace import Sentence, route_text
from gainnet_gui.solvers.wording import listed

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


def _uses(moment: Moment, name: str) -> str:
    return f"{added(moment.network.resources[name][moment.state(t.ROUTE) >> 1])} of {name}"


def _with_sum(tell: Teller, moment: Moment) -> Telling:
    """Write out the total that the step's route uses of its resource."""
    telling, name = tell(moment), moment.trace.resource(moment.a)
    telling.text = moment.template.replace(f"uses {short(moment.x)} of {name}", f"uses {_uses(moment, name)}")
    return telling


def _widest(moment: Moment) -> Telling:
    network, telling = moment.network, _limits(moment)
    used = dict(zip(network.limits, totals(network, moment.state(t.ROUTE)), strict=True))
    broken = next((name for name, limit in network.limits.items() if used[name] > limit * (1 + LIMIT_SLACK)), None)
    if broken is None:
        telling.text = f"{moment.template} It keeps every limit, so it is the answer."
    else:
        telling.text = f"{moment.template} But it uses {_uses(moment, broken)}, over the limit of "
        telling.text += f"{short(network.limits[broken])}."
    return telling


def _open_widths(moment: Moment) -> Array:
    """The capacities that the answer's width could still be, other than that of the best path so far."""
    network, (found, bound) = moment.network, moment.state(t.SCALAR)[[t.VALUE, t.BOUND]]
    widths = np.unique(network.capacity[network.tail != network.head])
    return widths[(widths > np.nan_to_num(found, posinf=np.inf)) & (widths <= bound)]


def _widths_text(widths: Array) -> str:
    if len(widths) > _MOST_LISTED:
        return f"{len(widths):,} capacities from {short(widths[0])} to {short(widths[-1])}"
    return listed(map(short, widths), len(widths), _MOST_LISTED)


def _bisecting(moment: Moment) -> Telling:
    telling, widths = _limits(moment), _open_widths(moment)
    telling.caption += f"  ·  Widths still open: {_widths_text(widths) or 'none'}"
    return telling


def _try(moment: Moment) -> Telling:
    telling, widths = _bisecting(moment), _open_widths(moment)
    if len(widths) == 1:
        why = f"Only the width {short(moment.x)} is still open, so make it the threshold"
    else:
        why = (
            f"A better path has one of the widths still open: {_widths_text(widths)}. Trying the middle one settles "
            f"half of them, so set the threshold to {short(moment.x)}"
        )
    telling.text = f"{why}. Leave out the narrower arcs, and search again for a path within the limits."
    return telling


def _failed(moment: Moment) -> Telling:
    telling, bound = _bisecting(moment), moment.state(t.SCALAR)[t.BOUND]
    text = _with_sum(_limits, moment).text if moment.tag == "ruled out" else moment.template
    if np.isnan(bound):
        telling.text = f"{text} No arc was left out, so there is no answer."
    else:
        last = "" if len(_open_widths(moment)) else " The best path is that wide, so it is the answer."
        telling.text = f"{text} The bound comes down to the next capacity, {short(bound)}.{last}"
    return telling


def _ask_threshold(coming: Moment, _shown: Moment) -> Choice | None:
    network, widths = coming.network, _open_widths(coming)
    if not 2 < len(widths) <= _MOST_LISTED:
        return None

    def judge(arc: int) -> tuple[bool, str]:
        capacity = network.capacity[arc]
        if capacity not in widths:
            return False, f"The width {short(capacity)} is not among those still open."
        above, below = int((widths > capacity).sum()), int((widths < capacity).sum())
        why = f"A path found at {short(capacity)} would leave {counted(above, 'width')} open, and a failure {below}"
        if capacity == coming.x or abs(above - below) <= 1:
            return True, f"{why}. The middle is safest."
        return False, f"{why}. Another splits them more evenly."

    question = "Which threshold settles most of the open widths, whether it succeeds or fails?"
    return of_arcs(f"{question} Click an arc of that capacity.", judge)


def _told(line: int, text: str, tell: Teller = _limits, tag: str = "") -> Sentence:
    return Sentence(line, text, True, tag=tag, tell=tell)


_SUMMED = partial(_with_sum, _limits)
_EVEN = "Over these arcs even {route}, the thriftiest in {a:resource}, uses {x} of {a:resource}: over the limit of {y}."
WIDEST = _told(
    0, "Without limits the widest path is {route}, of width {x}. That is a bound: no answer is wider.", _widest
)
TRY_ALL = _told(
    1,
    "A path's width is one of the capacities, so try those as thresholds. To have some answer early, start with the "
    "lowest, {x}, which leaves no arc out. Grow partial paths from the source; each one's label is what it has used.",
    _bisecting,
)
TRY = Sentence(
    1,
    "The answer is at least {y}, as found, and at most the bound {z}. Set the threshold to the middle capacity, {x}.",
    True,
    tell=_try,
    ask=_ask_threshold,
)
_MET = "The sink's label is next, which ends this search: {best} meets every limit, and has width {x}. "
MET = _told(4, _MET + "Only wider paths matter now.", _bisecting, "met")
MET_LAST = _told(4, _MET + "That reaches the bound, so it is the answer.", _bisecting, "met")
MISSED = _told(5, "No label is left waiting, so no path of width {x} or more meets the limits.", _failed)
RULED_OUT = _told(5, _EVEN, _failed, "ruled out")
PRICED_OUT = _told(
    5,
    "Over these arcs, a path saves on one resource only by spending too much of another: even {route}, the best "
    "compromise, is over a weighted sum of the limits.",
    _failed,
)

THRIFTIEST = _told(
    0,
    "Can the limit of {y} on {a:resource} be met at all? {route}, the thriftiest path in that, uses {x} of "
    "{a:resource}.",
    _SUMMED,
)
START_HIGH = _told(
    1,
    "Without limits the widest path is {route}. No answer is wider, so start the threshold at {x}, and leave out the "
    "narrower arcs.",
)
LIST = _told(
    2,
    "Over the arcs of capacity {x} or more, each limit can be met by itself, but perhaps not all by one path. So list "
    "the paths, the thriftiest in {a:resource} first: that limit is the tightest, which keeps the list short.",
)
TOO_MUCH = _told(3, _EVEN, _SUMMED)
_PASSED_OVER = "Path {b}, {route}, uses {x} of {a:resource}: over the limit of {y}. Go on to the next."
LISTING = (Sentence(3, _PASSED_OVER, small_phase=True, tag="listed", tell=partial(_with_sum, _list)),)
LIST_ENDS = Sentence(
    3,
    "The list ends here. Every other path over these arcs is over the limit of {y} on {a:resource}, or begins with "
    "arcs after which another limit must break.",
    True,
    tell=_list,
)
LISTED_MET = Sentence(
    4,
    "{best} meets every limit. No wider threshold is left to try, so its width, {x}, is the answer.",
    True,
    tag="met",
    tell=_list,
)
LOWER = Sentence(
    5,
    "No wider path meets every limit, so lower the threshold to the next capacity, {x}.",
    True,
    tell=_lowered,
    ask=_ask_let_in,
)
