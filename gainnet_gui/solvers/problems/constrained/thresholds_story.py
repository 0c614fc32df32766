"""The playback of a search over thresholds: what each is for, and what it settles."""

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.numbers import counted, short
from gainnet_gui.network.rounding import LIMIT_SLACK
from gainnet_gui.solvers.problems.constrained.outlook import summed_use, totals, uses_text
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.moment import Choice, Moment, Teller, Telling, of_arcs
from gainnet_gui.solvers.recording.trace import Sentence
from gainnet_gui.solvers.wording import listed

_MOST_LISTED = 6


def beside_limits(moment: Moment) -> Telling:
    network, route = moment.network, moment.state(t.ROUTE)
    route = route if len(route) or moment.tag != "met" else moment.state(t.BEST)
    return Telling(caption=uses_text(network, route))


def _uses(moment: Moment, name: str) -> str:
    return summed_use(moment.network, moment.state(t.ROUTE), name)


def with_sum(tell: Teller, moment: Moment) -> Telling:
    """Write out the total that the step's route uses of its resource."""
    telling, name = tell(moment), moment.trace.resource(moment.a)
    telling.text = moment.template.replace(f"uses {short(moment.x)} of {name}", f"uses {_uses(moment, name)}")
    return telling


def _widest(moment: Moment) -> Telling:
    network, telling = moment.network, beside_limits(moment)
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
    telling, widths = beside_limits(moment), _open_widths(moment)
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
    text = with_sum(beside_limits, moment).text if moment.tag == "ruled out" else moment.template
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


def told(line: int, text: str, tell: Teller = beside_limits, tag: str = "") -> Sentence:
    return Sentence(line, text, True, tag=tag, tell=tell)


EVEN = "Over these arcs even {route}, the thriftiest in {a:resource}, uses {x} of {a:resource}: over the limit of {y}."
WIDEST = told(
    0, "Without limits the widest path is {route}, of width {x}. That is a bound: no answer is wider.", _widest
)
TRY_ALL = told(
    1,
    "A path's width is one of the capacities. Try one as a threshold: leave out all narrower arcs, and look for a path "
    "within the limits. Start with the lowest, {x}, to have some answer early. Paths grow from the source, and each "
    "one's label is what it has used.",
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
MET = told(4, _MET + "Only wider paths matter now.", _bisecting, "met")
MET_LAST = told(4, _MET + "That reaches the bound, so it is the answer.", _bisecting, "met")
MISSED = told(5, "No label is left waiting, so no path of width {x} or more meets the limits.", _failed)
RULED_OUT = told(5, EVEN, _failed, "ruled out")
PRICED_OUT = told(
    5,
    "Over these arcs, a path saves on one resource only by spending too much of another: even {route}, the best "
    "compromise, is over a weighted sum of the limits.",
    _failed,
)
