"""The playback of `gain-tolerance`: each end of an interval as a sum, beside the rival path that sets it."""

from functools import partial

import numpy as np

from gainnet_gui.network import Array, Network
from gainnet_gui.network.numbers import short, short_gain
from gainnet_gui.solvers.problems.paths.load import path_load
from gainnet_gui.solvers.problems.paths.sums import (
    brought,
    darts_within,
    delivery,
    fitted,
    gains_of,
    same,
    ways_round,
    worked,
)
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.moment import Choice, Mark, Moment, Role, Telling, of_arcs
from gainnet_gui.solvers.recording.trace import Sentence, route_text
from gainnet_gui.solvers.wording import listed


def _label(moment: Moment) -> Array:
    return np.nan_to_num(moment.state(t.LABEL), posinf=np.inf)


def _darts_of(network: Network, arc: int) -> range:
    return range(2 * arc, 2 * arc + 1 + network.two_way[arc])


def _divided(network: Network, amount: float, darts: Array) -> str:
    """What must enter these darts for an amount to arrive."""
    gains = gains_of(network, darts)
    divisor = [f"({' × '.join(gains)})"] if len(gains) > 1 else gains
    return worked([short(amount), *divisor], "÷", amount / network.gain[darts >> 1].prod())


def _path(moment: Moment) -> Telling:
    network, best = moment.network, moment.state(t.BEST)
    return Telling(moment.template.replace(f"most: {short(moment.x)}.", f"most: {delivery(network, best)}."))


def _ways_back(network: Network, need: Array) -> tuple[Array, Array, Array]:
    """The darts, what must enter each to meet its head's need, and whether it is too narrow for that."""
    darts = darts_within(network, network.tail != network.head)
    entering, capacity = need[network.dart_ends(darts)[1]] / network.gain[darts >> 1], network.capacity[darts >> 1]
    return darts, entering, (capacity < entering) | same(capacity, entering)


def too_narrow(network: Network, need: Array) -> Array:
    """The narrow darts out of one node that has no need."""
    darts, _, narrow = _ways_back(network, need)
    tails = network.dart_ends(darts)[0]
    blocks = np.isnan(need[tails]) & narrow
    return darts[blocks & (tails == tails[blocks.argmax()])]


def _needs(moment: Moment) -> Telling:
    if moment.x == np.inf:
        return Telling("The path delivers without limit, so no amount at any node lets a rival deliver more.")
    network, need, sink = moment.network, moment.state(t.NEED), moment.ends(moment.state(t.BEST)[-1])[1]
    darts, entering, narrow = _ways_back(network, need)
    tails, heads = network.dart_ends(darts)
    shown = np.flatnonzero(same(entering, need[tails]) & ~narrow & (heads == sink))[:2]
    sums = [f"{network.node_name(tails[at])} needs over {_divided(network, need[sink], darts[[at]])}" for at in shown]
    text = f"A rival must deliver over {short(moment.x)}. Work back from the sink to what each node needs for that"
    return Telling(
        ": ".join(filter(None, [text, listed(sums, len(sums))])) + ".",
        marks=[Mark(darts[shown], "joins", "sets a need")],
    )


def _blocked(moment: Moment) -> Telling:
    network, need = moment.network, moment.state(t.NEED)
    darts, (tail, head) = too_narrow(network, need), moment.ends(moment.b)
    leaving = (network.dart_ends(_ways_back(network, need)[0])[0] == tail).sum()
    others = " No other arc from there serves either." * bool(leaving > 1)
    return Telling(
        f"No amount at {network.node_name(tail)} will do. {network.dart_name(moment.b)} would have to take over "
        f"{_divided(network, need[head], darts[:1])}, and holds only {short(network.capacity[moment.b >> 1])}.{others}",
        marks=[Mark(darts, "limits", "too narrow to beat the path")],
    )


def _supply_and_need(moment: Moment, arc: int) -> str:
    """Of the arc's more helpful direction."""
    network, label, need = moment.network, _label(moment), moment.state(t.NEED)
    tail, head = max(
        map(moment.ends, _darts_of(network, arc)), key=lambda e: (label[e[0]] > need[e[1]], need[e[1]] > 0)
    )
    if np.isnan(need[head]):
        return f"no amount at {network.node_name(head)} will do"
    return (
        f"{network.node_name(tail)} has {short(label[tail])} to give, and {network.node_name(head)} needs over "
        f"{short(need[head])}"
    )


def _ask_helpful(coming: Moment, shown: Moment) -> Choice | None:
    if shown.tag != "needs":
        return None
    network, (high, gain_high) = shown.network, (shown.trace.state(field, -1) for field in (t.HIGH, t.GAIN_HIGH))

    def judge(arc: int) -> tuple[bool, str]:
        if arc in shown.state(t.BEST) >> 1:
            return False, f"{network.arc_name(arc)} is on the path, whose own arcs come later."
        why = f"On {network.arc_name(arc)}, {_supply_and_need(shown, arc)}"
        if high[arc] < np.inf or gain_high[arc] < 1:
            return True, f"{why}. A better arc would bring that."
        return False, f"{why}. Neither more capacity alone nor a gain of 1 helps a rival to win."

    return of_arcs("Which arc off the path could let a rival win, by more capacity or less loss? Click one.", judge)


def _marks(moment: Moment, role: Role = "joins", legend: str = "grows") -> list[Mark]:
    return [Mark(moment.state(t.ROUTE), "tried", "the rival"), Mark([moment.b], role, legend)]


def _rival(moment: Moment) -> str:
    return route_text(moment.network, moment.state(t.ROUTE)) or "a rival"


def _off_path(moment: Moment) -> Telling:
    network, arc = moment.network, moment.b >> 1
    high, gain_high = moment.state(t.HIGH)[arc], moment.state(t.GAIN_HIGH)[arc]
    has, needs, gain = short(moment.x), short(moment.y), network.gain[arc]
    entering = min(moment.x, network.capacity[arc])
    text = f"On {network.dart_name(moment.b)}, {_supply_and_need(moment, arc)}. So {_rival(moment)} wins once the arc's"
    by_capacity = f"capacity passes {_divided(network, moment.y, np.array([moment.b]))}"
    by_gain = f"gain passes {needs} ÷ {short(entering)} = {short_gain(gain_high)}"
    if high < np.inf and gain_high < 1:
        text += f" {by_capacity}, or its {by_gain}."
    elif high < np.inf:
        text += f" {by_capacity}. Not even a gain of 1 does that, since only {short(entering)} enters."
    else:
        most = worked([*gains_of(network, [moment.b]), has], "×", gain * moment.x)
        text += f" {by_gain}. No capacity does that, since at most {most} arrives."
    return Telling(text, marks=_marks(moment))


def _others(moment: Moment) -> Telling:
    network = moment.network
    arcs = np.flatnonzero(np.isnan(moment.shifted(-1).state(t.HIGH)) & ~np.isnan(moment.state(t.HIGH))).tolist()
    if (moment.state(t.HIGH)[arcs] < np.inf).any() or (moment.state(t.GAIN_HIGH)[arcs] < 1).any():
        return Telling()
    reasons = (f"On {network.arc_name(arc)}, {_supply_and_need(moment, arc)}." for arc in arcs)
    names = listed(map(network.arc_name, arcs), len(arcs), 3)
    closing = f"Neither more capacity nor a gain of 1 is enough alone, so {names} may grow freely."
    marks = [Mark([2 * arc for arc in arcs], "joins", "may grow freely", directed=False)]
    return Telling(fitted("", reasons, len(arcs), closing), marks=marks)


def _held(field: str, moment: Moment) -> Telling:
    """An arc of the path, at the upper end of its capacity or gain."""
    network, best, rival, arc = moment.network, moment.state(t.BEST), moment.state(t.ROUTE), moment.b >> 1
    column = getattr(network, field).copy()
    column[arc] = moment.z
    at_the_end = network.replace_unchecked(**{field: column})
    load, telling = path_load(at_the_end, best, gains=True), Telling(marks=_marks(moment))
    full = [dart for dart in best[same(load.entering, load.capacity)] if dart != moment.b]
    if not full or moment.b not in rival:
        return telling
    held_by, onward = best[best.tolist().index(full[-1]) :], rival[rival.tolist().index(moment.b) :]
    if not same(path_load(network, held_by, gains=True).value, load.value):
        return telling
    end = short_gain(moment.z)
    if field == "capacity" and same(load.value, moment.z * network.gain[onward >> 1].prod()):
        end = _divided(network, load.value, onward)
    telling.text = (
        f"More {field} on the path's own arc {network.dart_name(moment.b)} helps the path only until "
        f"{network.dart_name(full[-1])} is full, when it delivers {delivery(network, held_by)}. The rival "
        f"{_rival(moment)} shares the arc and can deliver more, so it wins once the {field} passes {end}."
    )
    telling.marks.append(Mark(full[-1:], "limits", "holds the path back"))
    sink, most = moment.ends(best[-1])[1], f"path: at most {short(load.value)}"
    telling.node_label, telling.node_legend = lambda node: most * (node == sink), "amount"
    return telling


def _rest_free(moment: Moment) -> Telling:
    best = moment.state(t.BEST)
    free = best[(moment.state(t.HIGH)[best >> 1] == np.inf) & (moment.state(t.GAIN_HIGH)[best >> 1] >= 1)]
    names = listed(map(moment.network.dart_name, free), len(free), 3)
    return Telling(
        f"On the path, that leaves {names}. Improving such an arc helps only the paths that share it, and none of "
        "those would overtake ours. So it may grow freely.",
        marks=[Mark(free, "joins", "may grow freely")],
    )


def _shrinking(moment: Moment, text: str, badges: dict[int, str]) -> Telling:
    """With what the rival delivers, at the sink."""
    badges = {moment.ends(moment.state(t.BEST)[-1])[1]: f"rival: {short(moment.x)}"} | badges
    shared = moment.tag == "shared"
    marks = _marks(moment, "joins", "shrinks, on both") if shared else _marks(moment, "leaves", "shrinks")
    return Telling(text, marks=marks, node_label=lambda node: badges.get(node, ""), node_legend="amount")


def _after(route: Array, dart: int) -> Array:
    return route[route.tolist().index(dart) + 1 :]


def _catches_up(moment: Moment) -> Telling:
    network, best, rival = moment.network, moment.state(t.BEST), moment.state(t.ROUTE)
    name, delivers = network.dart_name(moment.b), short(moment.x)
    if len(rival) and same(path_load(network, rival, gains=True).value, moment.x):
        delivers = delivery(network, rival)
    text = f"How far may {name} shrink? "
    if moment.tag != "shared":
        return _shrinking(moment, f"{text}Without it, {_rival(moment)} is best, and delivers {delivers}.", {})
    text += f"The rival {_rival(moment)} also takes it, but loses less after it"
    if moment.b in rival:
        theirs, ours = (" × ".join(gains_of(network, _after(route, moment.b))) or "1" for route in (rival, best))
        text += f": {theirs}, against {ours}"
    return _shrinking(moment, f"{text}. So it still delivers {delivers} when the path has fallen to that.", {})


def _keeps_up(moment: Moment) -> Telling:
    network, best, (tail, head) = moment.network, moment.state(t.BEST), moment.ends(moment.b)
    after = _after(best, moment.b)
    needed, has = moment.x / network.gain[after >> 1].prod(), brought(network, best).get(tail, np.inf)
    entering = min(has, network.capacity[moment.b >> 1])
    text = (
        f"To keep up with {_rival(moment)}, the path must bring {_divided(network, moment.x, after)} to "
        f"{network.node_name(head)}. So {network.dart_name(moment.b)} may shrink to a capacity of "
        f"{_divided(network, needed, np.array([moment.b]))}."
    )
    if entering == np.inf:
        text += " Any gain will do, since an unlimited amount enters."
    elif same(needed / entering, moment.z):
        text += f" Or, since {short(entering)} enters it, to a gain of {short(needed)} ÷ {short(entering)} = "
        text += f"{short_gain(moment.z)}."
    return _shrinking(moment, text, {tail: f"has {short(has)}", head: f"must get {short(needed)}"})


def _ask_rival(coming: Moment, shown: Moment) -> Choice | None:
    network, best, rival = coming.network, coming.state(t.BEST), coming.state(t.ROUTE)
    if np.array_equal(rival, shown.state(t.ROUTE)) or not len(own := np.setdiff1d(rival >> 1, best >> 1)):
        return None

    def judge(arc: int) -> tuple[bool, str]:
        name = network.arc_name(arc)
        if arc in own:
            return True, f"{name} is on {_rival(coming)}, which delivers {delivery(network, rival)}."
        if arc in best >> 1:
            return False, f"{name} is on the path itself."
        if (ways := ways_round(network, best, coming.b >> 1, arc)) is None:
            return False, f"No path by {name} that avoids {network.dart_name(coming.b)} beats the one that is found."
        if not ways:
            return False, f"No path that avoids {network.dart_name(coming.b)} takes {name}."
        values = [path_load(network, way, gains=True).value for way in ways]
        way = ways[int(np.argmax(values))]
        why = f"The best by {name} is {route_text(network, way)}, which delivers {delivery(network, way)}."
        return (True, why) if same(max(values), coming.x) else (False, f"{why} Another delivers more.")

    question = f"Which path delivers most without {network.dart_name(coming.b)}?"
    return of_arcs(f"{question} Click one of its arcs that is off the present path.", judge)


PATH = Sentence(
    0,
    "{best} delivers most: {x}. How far can one capacity or gain move before another path, a rival, delivers more? "
    "A gain may rise to 1, and no further. Each node's label is the most that any path brings to it.",
    True,
    tell=_path,
)
NEEDS = Sentence(
    1,
    "Work back from the sink: a node's need is the amount above which more than {x} could arrive from there. "
    "A node without one is held back by a narrow arc, however much it gets.",
    True,
    tag="needs",
    tell=_needs,
)
BLOCKED = Sentence(1, "A narrow arc leaves some node without a need.", small_phase=True, tag="needs", tell=_blocked)
OFF_PATH = Sentence(
    2,
    "{b:dart} is off the path. Node {b:tail} has {x} to give and {b:head} needs over {y}, so the arc may grow only "
    "until it brings that.",
    True,
    tell=_off_path,
    ask=_ask_helpful,
)
OTHERS = Sentence(
    2,
    "Every other arc off the path may grow until it brings its head's need. If it never can, it may grow freely.",
    True,
    tell=_others,
)
_HELD = "The path cannot use all that a better {b:dart} would bring. A rival that shares the arc wins once its "
HELD = {
    "capacity": Sentence(3, _HELD + "capacity passes {z}.", True, tell=partial(_held, "capacity")),
    "gain": Sentence(3, _HELD + "gain passes {z:gain}.", True, tell=partial(_held, "gain")),
}
MORE_HELD = Sentence(3, "Likewise, {x:arcs} more of the path can let a rival overtake.", True)
REST_FREE = Sentence(
    3, "Improving another arc of the path lets no rival overtake, so those may grow freely.", True, tell=_rest_free
)
ALL_FREE = Sentence(
    3,
    "A better arc on the path helps only the paths that share it. None of those would get ahead of ours, so the "
    "path's arcs may grow freely.",
    True,
)
_SHRINKS = "The path stays best down to a capacity of {y}, or a gain of {z:gain}."
_AVOIDS = "Without {b:dart}, the best path delivers {x}."
_SHARES = "{route} also takes {b:dart} but loses less after it, so it needs less there to deliver its {x}."
AVOIDS = Sentence(4, _AVOIDS, small_phase=True, tell=_catches_up, ask=_ask_rival)
SHARES = Sentence(5, _SHARES, small_phase=True, tag="shared", tell=_catches_up)
DETOUR = Sentence(4, f"{_AVOIDS} {_SHRINKS}", True, tell=_keeps_up, ask=_ask_rival)
SHARED = Sentence(5, f"{_SHARES} {_SHRINKS}", True, tag="shared", tell=_keeps_up)
FED_BETTER = Sentence(
    5, "Another path brings more to {b:dart}, so it wins once the gain falls below {z:gain}, where ours drops.", True
)
UNAVOIDABLE = Sentence(4, "Every path takes {b:dart} and none loses less after it, so it may shrink to 0.", True)
