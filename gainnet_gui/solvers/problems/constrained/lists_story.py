"""The playback of `k-shortest`: the list of paths at each threshold, which comes next, and why the list ends."""

from functools import partial

import numpy as np

from gainnet_gui.network.numbers import short
from gainnet_gui.network.rounding import LIMIT_SLACK
from gainnet_gui.solvers.problems.constrained.outlook import limits_text, summed_use, totals_text
from gainnet_gui.solvers.problems.constrained.thresholds_story import EVEN, beside_limits, told, with_sum
from gainnet_gui.solvers.problems.paths.sums import Darts, paths_over, same
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.moment import Choice, Mark, Moment, Telling, of_arcs
from gainnet_gui.solvers.recording.trace import Sentence, route_text

_MOST_LISTED = 6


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
    telling = beside_limits(moment)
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


def _opening(moment: Moment) -> Moment | None:
    """The step that began this list; None if that is too long ago."""
    opening = moment.shifted(-1 - len(moment.run_of("listed")))
    return opening if opening.tag == "list" else None


def _use(opening: Moment, route: Darts) -> float:
    """Of the resource by which the list is ordered."""
    return float(opening.network.resources[opening.trace.resource(opening.a)][np.array(route) >> 1].sum())


def _use_text(opening: Moment, route: Darts) -> str:
    return summed_use(opening.network, route, opening.trace.resource(opening.a))


def _unlisted(opening: Moment, moment: Moment) -> list[list[int]] | None:
    """The paths that were not listed before this step, in the list's order; None if there are too many."""
    network, listed = moment.network, [one.state(t.ROUTE).tolist() for one in moment.run_of("listed")]
    paths = paths_over(network, network.capacity >= opening.x, moment.trace.source, moment.trace.sink)
    return paths and sorted((path for path in paths if path not in listed), key=partial(_use, opening))


def _can_be_met(moment: Moment) -> Telling:
    telling = with_sum(beside_limits, moment)
    telling.text += " So it can." if moment.x <= moment.y * (1 + LIMIT_SLACK) else " So it cannot."
    return telling


def _passed_over(moment: Moment) -> Telling:
    telling, route = with_sum(_list, moment), moment.state(t.ROUTE)
    if (opening := _opening(moment)) and opening.a != moment.a:
        telling.text = telling.text.replace(", uses ", f", takes {_use_text(opening, route)}. But it uses ", 1)
    return telling


def _list_ends(moment: Moment) -> Telling:
    telling, opening = _list(moment), _opening(moment)
    if not opening or (rest := _unlisted(opening, moment)) is None:
        return telling
    if not rest:
        telling.text = "The list ends here: there is no other path over these arcs."
    elif _use(opening, rest[0]) > moment.y * (1 + LIMIT_SLACK):
        telling.text = (
            f"The list ends here. The next path, {route_text(moment.network, rest[0])}, would take "
            f"{_use_text(opening, rest[0])}, over the limit of {short(moment.y)}, and no later one takes less."
        )
        telling.marks = [Mark(rest[0], "dropped", "the next path")]
    return telling


def _ask_next(coming: Moment, shown: Moment) -> Choice | None:
    opening, route = _opening(coming), coming.state(t.BEST if coming.tag == "met" else t.ROUTE)
    if shown.step != coming.step - 1 or not opening or not (rest := _unlisted(opening, coming)):
        return None
    network, name, least = coming.network, coming.trace.resource(opening.a), _use(opening, route)
    seen = {arc: one.b for one in coming.run_of("listed") for arc in (one.state(t.ROUTE) >> 1).tolist()}
    if not same(_use(opening, rest[0]), least) or all(arc in seen for arc in route >> 1):
        return None  # a hopeless path was skipped, or no arc tells this one apart

    def judge(arc: int) -> tuple[bool, str]:
        named = network.arc_name(arc)
        if arc in seen:
            return False, f"{named} is on path {seen[arc]}, so it does not tell the next one apart."
        if network.capacity[arc] < opening.x:
            return False, f"{named} has capacity {short(network.capacity[arc])}, below the threshold."
        if not (path := next((path for path in rest if arc in np.array(path) >> 1), None)):
            return False, f"No path over these arcs takes {named}."
        why = f"By {named}, the thriftiest path is {route_text(network, path)}, with {_use_text(opening, path)}"
        if same(_use(opening, path), least):
            return True, f"{why}. None that is left takes less."
        return False, f"{why}. Another that is left takes less."

    if seen:
        return of_arcs(f"Which path comes next by {name}? Click an arc of it that is on no listed path.", judge)
    return of_arcs(f"Which path takes least {name}, and so opens the list? Click one of its arcs.", judge)


THRIFTIEST = told(
    0,
    "Can the limit of {y} on {a:resource} be met at all? The path that uses least, {route}, uses {x} of {a:resource}.",
    _can_be_met,
)
START_HIGH = told(
    1,
    "Without limits the widest path is {route}. No answer is wider, so start the threshold at {x}, and leave out the "
    "narrower arcs.",
)
LIST = told(
    2,
    "Over the arcs of capacity {x} or more, each limit can be met by itself, but perhaps not all by one path. So list "
    "the paths in order of {a:resource}, up to its limit, and test each. No other limit is tighter, so this list "
    "should be the shortest.",
    tag="list",
)
TOO_MUCH = told(3, EVEN, partial(with_sum, beside_limits))
_PASSED_OVER = "Path {b}, {route}, uses {x} of {a:resource}: over the limit of {y}. Go on to the next."
LISTING = (Sentence(3, _PASSED_OVER, small_phase=True, tag="listed", tell=_passed_over, ask=_ask_next),)
LIST_ENDS = Sentence(
    3,
    "The list ends here. Every other path over these arcs is over the limit of {y} on {a:resource}, or begins with "
    "arcs after which another limit must break.",
    True,
    tell=_list_ends,
)
LISTED_MET = Sentence(
    4,
    "{best} meets every limit. No wider path does, so its width, {x}, is the answer.",
    True,
    tag="met",
    tell=_list,
    ask=_ask_next,
)
LOWER = Sentence(
    5,
    "No path over the arcs so far meets every limit. So lower the threshold to the next capacity, {x}, and no "
    "further, so that the first path to succeed is the widest.",
    True,
    tell=_lowered,
    ask=_ask_let_in,
)
