"""The playback of `search`: each branch, the bounds on the ways into it, and which are dropped."""

from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array, Network
from gainnet_gui.network.numbers import short, short_gain
from gainnet_gui.network.rounding import LEAST_IMPROVEMENT, NEUTRAL
from gainnet_gui.solvers.problems.constrained.outlook import uses_text
from gainnet_gui.solvers.problems.paths.load import path_load
from gainnet_gui.solvers.problems.paths.sums import (
    brought,
    darts_within,
    delivery,
    fitted,
    gains_of,
    passing,
    same,
    way_over,
    worked,
)
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.moment import Choice, Mark, Moment, Role, Telling, of_arcs
from gainnet_gui.solvers.recording.trace import Sentence, route_text
from gainnet_gui.solvers.wording import listed

_MOST_FULL_ARCS = 20  # through which a cycle is looked for


class _Way(NamedTuple):
    """A dart that would lengthen a branch's end."""

    dart: int
    promise: float  # -1 if it breaks a limit
    bounded: Moment  # the step that found it

    def beats(self, best: float) -> bool:
        return self.promise > best * (1 + LEAST_IMPROVEMENT)

    @property
    def end(self) -> list[int]:
        return [self.dart, *self.bounded.state(t.ROUTE).tolist()]

    @property
    def name(self) -> str:
        return route_text(self.bounded.network, self.end)

    @property
    def label(self) -> str:
        network, arc = self.bounded.network, self.dart >> 1
        own = " × ".join([short(network.capacity[arc]), *gains_of(network, [self.dart])])
        return f"{own} · " + (f"promises {short(self.promise)}" if self.promise >= 0 else "over a limit")

    @property
    def claim(self) -> str:
        """Its promise, as a sum."""
        network, end, opening = self.bounded.network, self.end, f"Paths that end in {self.name}"
        if self.promise < 0:
            return f"{opening} must break a limit"
        label = self.bounded.state(t.LABEL)[self.bounded.ends(self.dart)[0]]
        entering = np.minimum(label, network.admitted[self.dart >> 1])
        if same(entering * network.gain[np.array(end) >> 1].prod(), self.promise):
            terms = [*passing(network, self.dart, label), *gains_of(network, end[1:])]
            return f"{opening} deliver at most {worked(terms, '×', self.promise)}"
        if same(path_load(network, end, gains=True).value, self.promise):
            return f"{opening} deliver at most {delivery(network, end)}"
        return f"{opening} deliver at most {short(self.promise)}"


def _best(moment: Moment) -> float:
    return float(moment.state(t.SCALAR)[t.VALUE])


def _ways_in(bounded: Moment) -> list[_Way]:
    """The most promising first."""
    promise = bounded.state(t.ROOM)
    darts = np.flatnonzero(~np.isnan(promise))
    return [_Way(int(dart), promise[dart], bounded) for dart in darts[np.argsort(-promise[darts], kind="stable")]]


def _parents(moment: Moment) -> list[Moment]:
    """The steps that bounded the branches of which this one is a part, the nearest first."""
    parents, end = [], moment.state(t.ROUTE).tolist()
    for one in moment.earlier() if end else ():
        if one.tag == "bounded" and one.state(t.ROUTE).tolist() == end[1:]:
            parents.append(one)
            if not (end := end[1:]):
                break
    return parents


def _waiting(moment: Moment) -> list[_Way]:
    """The branches that are still to be opened, beside this one and its parents."""
    end, best, ways = moment.state(t.ROUTE).tolist(), _best(moment), []
    for parent, dart in zip(_parents(moment), end, strict=False):
        opened = set()
        for one in moment.earlier():
            if one.step == parent.step:
                break
            if one.tag == "open" and one.state(t.ROUTE)[1:].tolist() == parent.state(t.ROUTE).tolist():
                opened.add(one.b)
        siblings = _ways_in(parent)
        taken = next(way.promise for way in siblings if way.dart == dart)
        ways += [w for w in siblings if w.dart not in {dart, *opened} and w.promise <= taken and w.beats(best)]
    return ways


def _mark(ways: list[_Way], role: Role, legend: str) -> Mark:
    return Mark([way.dart for way in ways], role, legend, [way.label for way in ways])


def _still_possible(moment: Moment, waiting: list[_Way]) -> float:
    """The most that this branch, one that waits or the best path promises."""
    end, parents = moment.state(t.ROUTE), _parents(moment)
    if len(parents) < len(end) or not (parents or moment.tag == "bounded"):
        return np.inf
    own = _ways_in(moment) if moment.tag == "bounded" else [way for way in _ways_in(parents[0]) if way.dart == end[0]]
    return max([_best(moment), *(way.promise for way in (*own, *waiting))])


def _in_branch(moment: Moment, text: str, *marks: Mark) -> Telling:
    waiting = _waiting(moment)
    return Telling(
        text,
        marks=[_mark(waiting, "plain", "a branch that waits"), *marks],
        node_legend="bound on what arrives" * (moment.tag != "open"),
        bound=_still_possible(moment, waiting),
    )


def _found(moment: Moment) -> Telling:
    network, best = moment.network, moment.state(t.BEST)
    amounts, text = brought(network, best), moment.template
    if (full := path_load(network, best, gains=True).bottleneck) >= 0:
        sum_text = f"fills {network.dart_name(best[full])} and delivers {delivery(network, best)}"
        text = text.replace(f"delivers {short(moment.x)}", sum_text, 1)
    elif moment.x == np.inf:
        text = f"A quick search finds {route_text(network, best)}. It delivers without limit, so no path can beat it."
    telling = _in_branch(moment, text)
    telling.node_label = lambda node: short(amounts[node]) if node in amounts else ""
    telling.node_legend = "what the path brings"
    if moment.tag == "within":
        telling.caption = uses_text(network, best)
    return telling


def _feeding_cycle(network: Network, label: Array) -> list[int]:
    """A generating cycle on which each bound follows from the one before, and so an arc is full; or none."""
    darts = darts_within(network, np.ones(network.arc_count, bool))
    tails, heads = network.dart_ends(darts)
    capacity, gain = network.admitted[darts >> 1], network.gain[darts >> 1]
    tight = same(gain * np.minimum(label[tails], capacity), label[heads]) & (tails != heads)
    for at in np.flatnonzero(tight & (label[tails] > capacity))[:_MOST_FULL_ARCS]:
        cycle = [int(darts[at]), *way_over(network, darts[tight], heads[at], tails[at])]
        if len(cycle) > 1 and network.gain[np.array(cycle) >> 1].prod() > 1 + NEUTRAL:
            return cycle
    return []


def _labelled(moment: Moment) -> Telling:
    network, label, end = moment.network, moment.state(t.LABEL), moment.state(t.ROUTE)
    parents, cycle = _parents(moment), _feeding_cycle(network, label)
    before = parents[0].state(t.LABEL) if parents else label
    fell = (label < before) & ~same(label, before)
    if len(end):
        later = [moment.a, *network.dart_ends(end)[1]]
        avoided = listed(map(network.node_name, later), len(later))
        text = (
            f"This branch passes {avoided} only at its end, so bound the other nodes again, by ways that avoid those."
        )
        if cycle:
            text += f" The cycle {route_text(network, cycle)} can still be circled."
        elif parents and (broken := _feeding_cycle(network, before)):
            text += f" That breaks the cycle {route_text(network, broken)}."
        if count := int(fell.sum()):
            names = listed(map(network.node_name, np.flatnonzero(fell).tolist()), count, 3)
            text += f" The bounds of {names} fall." if count > 1 else f" The bound of {names} falls."
        elif parents:
            text += " No bound falls."
    elif any(one.tag == "rescale" for one in moment.earlier()):
        text = "Start again from the sink, with the tighter bounds that these units give."
    else:
        text = "Bound each node by the most that a walk brings there: that is quick to find, and no path brings more."
        if cycle:
            gain = short_gain(network.gain[np.array(cycle) >> 1].prod())
            factors = " × ".join(gains_of(network, cycle))
            text += (
                f" Unlike a path, a walk can circle {route_text(network, cycle)}, which multiplies by "
                f"{gain if factors == gain else f'{factors} = {gain}'}, until {network.dart_name(cycle[0])} is full. "
                "So these bounds may be too high."
            )
    telling = _in_branch(moment, text, Mark(cycle, "joins", "generating cycle"))
    telling.node_label = lambda node: (
        "" if np.isnan(label[node]) else short(label[node]) + f", was {short(before[node])}" * bool(fell[node])
    )
    return telling


def _bounded(moment: Moment) -> Telling:
    ways, best = _ways_in(moment), short(moment.x)
    stay, dropped = [way for way in ways if way.beats(moment.x)], [way for way in ways if not way.beats(moment.x)]
    node = moment.network.node_name(moment.a)
    if not ways:
        closing = f"No way is left into {node}, so this branch is closed."
    elif not stay:
        closing = (
            f"{'That promises no' if len(ways) == 1 else 'None promises'} more than {best}, so this branch is closed."
        )
    elif not dropped:
        closing = f"{'That' if len(ways) == 1 else 'Each'} promises more than {best}, so it becomes a branch."
    else:
        closing = f"Those that promise more than {best} become branches; drop the rest."
    opening = f"Split the paths by their arc into {node}." if len(ways) > 1 else ""
    text = fitted(opening, (f"{way.claim}." for way in ways), len(ways), closing)
    return _in_branch(moment, text, _mark(stay, "joins", "becomes a branch"), _mark(dropped, "dropped", "dropped"))


def _opened(moment: Moment) -> Telling:
    network, parents = moment.network, _parents(moment)
    if not parents:
        return Telling()
    ways = _ways_in(parents[0])
    way = next(way for way in ways if way.dart == moment.b)
    back = "Go back to a branch that waits. " * (parents[0].step != moment.step - 1)
    first = f" No other way into {network.node_name(parents[0].a)} that is left promises more." * (len(ways) > 1)
    text = (
        f"{back}Paths that end in {way.name} promise up to {short(moment.x)}, and the best so far is "
        f"{short(moment.y)}.{first} So open their branch."
    )
    return _in_branch(moment, text, _mark([way], "tried", "this step's path"))


def _ask_promising(coming: Moment, shown: Moment) -> Choice | None:
    network, ways = coming.network, _ways_in(coming)
    if shown.tag != "labelled" or len(ways) < 2 or ways[0].promise < 0 or np.isnan(shown.state(t.LABEL)).all():
        return None
    node = network.node_name(coming.a)

    def judge(arc: int) -> tuple[bool, str]:
        if not (way := next((way for way in ways if way.dart >> 1 == arc), None)):
            return False, f"{network.arc_name(arc)} does not lead into {node} from a node that this branch can use."
        if same(way.promise, ways[0].promise):
            return True, f"{way.claim}. No other way promises more."
        return False, f"{way.claim}. Another way promises more."

    return of_arcs(f"By these bounds, over which arc into {node} could most be delivered? Click it.", judge)


def _ask_return(coming: Moment, shown: Moment) -> Choice | None:
    if shown.tag != "bounded" or any(way.beats(shown.x) for way in _ways_in(shown)):
        return None
    network, waiting, end = coming.network, _waiting(shown), coming.state(t.ROUTE).tolist()
    if not (taken := next((way for way in waiting if way.end == end), None)):
        return None

    def judge(arc: int) -> tuple[bool, str]:
        if not (way := next((way for way in [taken, *waiting] if way.dart >> 1 == arc), None)):
            return False, f"No branch that could beat {short(shown.x)} waits at {network.arc_name(arc)}."
        why = f"Paths that end in {way.name} promise up to {short(way.promise)}"
        if way.bounded.step == taken.bounded.step and same(way.promise, taken.promise):
            return True, f"{why}, so the best so far may not be the answer."
        return False, f"{why}, but the newest branches go first, and of those the most promising."

    return of_arcs("This branch is closed. Where does the search go on? Click the arc.", judge)


FIRST = Sentence(
    0,
    "A quick search, which follows only one way to each node, finds {best}. It delivers {x}. That may not be the best, "
    "but from now on only paths that could deliver more matter.",
    True,
    tell=_found,
)
FIRST_WITHIN = FIRST._replace(
    text="Start with any path within the limits, here {best}. It delivers {x}. From now on, only paths that could "
    "deliver more matter.",
    tag="within",
)
IMPROVE = Sentence(3, "A quick search turns up {best}, which delivers {x}: the most so far.", True, tell=_found)
RESCALE = Sentence(
    2,
    "Branches are still open, so try a second bound. A path enters a node only once, so it gains at most the "
    "product of each node's best entering gain. With a well chosen unit for each node, that allows no more than {x}.",
    True,
    tag="rescale",
)
DONE = Sentence(
    5, "Nothing waits that promises more than {x}. So every better path is ruled out, and {best} is the answer.", True
)
_OPEN = "Open the branch that runs from {a:node} along {route}. It delivers at most {x}, which might beat {y}."
_BOUNDED = "Bound the ways into {a:node}: {b} of them could beat {x}."
_LABELLED = "Bound what each node can get on the way to {a:node}."
BRANCH_SCRIPT = (
    Sentence(2, _OPEN, small_phase=True, tag="open", tell=_opened, ask=_ask_return),
    IMPROVE,
    Sentence(4, _BOUNDED, small_phase=True, tag="bounded", tell=_bounded, ask=_ask_promising),
    Sentence(2, _LABELLED, small_phase=True, tag="labelled", tell=_labelled),
)
