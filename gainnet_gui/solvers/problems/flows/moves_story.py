"""The playback of a move of flow, in three beats: choose a route, find what limits it, and send."""

from functools import partial

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.numbers import short, short_gain
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.beats import ask_limit, division_text, first_dart, rooms, shares
from gainnet_gui.solvers.recording.moment import Mark, Moment, Telling
from gainnet_gui.solvers.recording.trace import Sentence, route_text
from gainnet_gui.solvers.wording import listed

WORTH, DISTANCE = "a unit's worth at the sink", "arcs to the sink"
_MOST_FACTORS = 6


def changes(moment: Moment) -> Array:
    """Per dart, for each unit moved."""
    return np.nan_to_num(moment.state(t.CHANGE))[: 2 * moment.network.arc_count]


def residual_gains(moment: Moment, route: Array) -> Array:
    gain = moment.network.gain[route >> 1]
    return np.where(changes(moment)[route] > 0, gain, 1 / gain)


def product_text(moment: Moment, route: Array) -> str:
    gains = residual_gains(moment, route)
    factors = f"{' × '.join(map(short_gain, gains))} = " if 1 < len(gains) <= _MOST_FACTORS else ""
    return factors + short_gain(float(gains.prod()))


def _given_back(moment: Moment) -> str:
    if not len(darts := np.flatnonzero(changes(moment) < 0).tolist()):
        return ""
    names = listed(map(moment.network.dart_name, darts), len(darts), 2)
    return f" It goes backwards over {names}, which cancels flow that was sent there before."


def _start(moment: Moment) -> tuple[str, str]:
    """The amount with which the move begins, and where."""
    return short(shares(moment)[1]), moment.network.node_name(moment.ends(first_dart(moment))[0])


def _path(moment: Moment) -> Telling:
    network, route = moment.network, moment.state(t.ROUTE)
    text = f"Of the residual paths, {route_text(network, route)} has the highest gain: {product_text(moment, route)}."
    return Telling(text + _given_back(moment))


def _cycle(moment: Moment) -> Telling:
    network, cycle, route = moment.network, moment.state(t.CYCLE), moment.state(t.ROUTE)
    onward = f"goes on along {route_text(network, route)}" if len(route) else "stays at the sink"
    return Telling(
        f"The residual cycle {route_text(network, cycle)} multiplies by {product_text(moment, cycle)}, so more comes "
        f"back than sets out. That surplus {onward}, and costs the source nothing.{_given_back(moment)}"
    )


def _shortest(moment: Moment) -> Telling:
    return Telling(moment.template + _given_back(moment))


def _limit(moment: Moment) -> Telling:
    name, room, share = moment.network.dart_name(moment.b), rooms(moment)[moment.b], shares(moment)[0][moment.b]
    has, takes, fills = ("has room for", "takes", "fills") if share > 0 else ("can give back", "gives", "empties")
    if not (division := division_text(room, share)):
        return Telling(f"{name} {fills} first: it {has} only {short(room)}.")
    node = _start(moment)[1]
    return Telling(
        f"{name} {has} {short(room)}. By the gains on the way, it {takes} {short_gain(abs(share))} for each unit that "
        f"leaves {node}. So it {fills} first, when {short(room)} {division} leaves {node}."
    )


def _send(effect: str, moment: Moment) -> Telling:
    change, moved, (amount, node) = changes(moment), moment.state(t.PIVOT)[t.AMOUNT], _start(moment)
    darts = np.flatnonzero(change < 0).tolist()
    back = (f"{moment.network.dart_name(dart)} gives back {short(-change[dart] * moved)}" for dart in darts)
    given = f"{listed(back, len(darts), 3)}. In all, " if len(darts) else "That way, "
    way = f"from {node}"
    if len(cycle := moment.state(t.CYCLE)):
        back_again = shares(moment)[1] * residual_gains(moment, cycle).prod()
        way = f"round the cycle from {node}, and {short(back_again)} comes back"
    return Telling(f"Send {amount} {way}. {given}{effect.format(short(moment.y))}.")


def limit(line: int, labels: str) -> Sentence:
    text = "{b:dart} is the first to fill or to empty, which limits the amount."
    return Sentence(line, text, True, "limit", labels, tell=_limit, ask=ask_limit)


def send(line: int, labels: str, effect: str = "{} more arrives") -> Sentence:
    text = f"Move flow until {{b:dart}} allows no more: {effect.format('{y}')}."
    return Sentence(line, text, True, "send", labels, tell=partial(_send, effect))


def _searching(moment: Moment) -> Telling:
    network, (tail, head) = moment.network, moment.ends(moment.b)
    if not (there := moment.state(t.LABEL)[head]) > 0 or tail == head:
        return Telling()
    outcome = "more than" if moment.tag == "raise" else "no more than"
    return Telling(
        f"By the residual arc {network.dart_name(moment.b)}, a unit at {network.node_name(tail)} is worth "
        f"{short_gain(moment.x / there)} × {short(there)} = {short(moment.x)}, {outcome} {short(max(moment.y, 0))}."
    )


def _levels(moment: Moment) -> Telling:
    network, distance, flow = moment.network, moment.state(t.LABEL), moment.state(t.FLOW)
    darts = np.arange(len(flow))
    tail, head = network.dart_ends(darts)
    has_room = (flow < network.capacity.repeat(2)) & ((darts & 1 == 0) | network.two_way.repeat(2))
    nearer = darts[(has_room | (flow[darts ^ 1] > 0)) & (distance[tail] == distance[head] + 1)]
    again = "No path that short is left, so measure again. " if moment.x else ""
    return Telling(again + moment.template, marks=[Mark(nearer, "joins", "one step nearer")])


def _searched(text: str, tag: str) -> Sentence:
    return Sentence(1, text, beat="search", labels=WORTH, tag=tag, tell=None if tag == "take" else _searching)


START = Sentence(
    0,
    "Start with no flow. Each move is sought in the residual network, which shows the room that is left and the flow "
    "that could be taken back. For now that is the network itself.",
    True,
)
SEARCH = (
    _searched("Look back from {a:node}, where a unit is worth {x} at the sink.", "take"),
    _searched("By the residual arc {b:dart}, a unit at {a:node} is worth {x}, more than {y}.", "raise"),
    _searched("By the residual arc {b:dart}, a unit at {a:node} is worth {x}, no more than {y}.", "keep"),
)
PATH = Sentence(3, "Of the residual paths, {route} has the highest gain: {z:gain}.", True, "choose", WORTH, tell=_path)
GAP = Sentence(
    2,
    "The residual cycle {cycle} multiplies by {z:gain}, and its surplus can reach the sink.",
    True,
    "choose",
    tell=_cycle,
)
DONE = Sentence(
    4,
    "No residual path leads to the sink from the source, or from a generating cycle: the flow of {x} is maximum.",
    True,
    "search",
    WORTH,
)
BLOCKING = (
    Sentence(
        1,
        "Label each node with its distance to the sink, in residual arcs. The source is {a} away. Until that changes, "
        "use only arcs that go one step nearer.",
        True,
        "search",
        DISTANCE,
        tell=_levels,
    ),
    Sentence(2, "{route} goes one step nearer with every arc.", True, "choose", DISTANCE, tell=_shortest),
    limit(2, DISTANCE),
    send(2, DISTANCE),
    Sentence(
        3,
        "Only the labelled nodes can still reach the sink, and the source is not one. No residual arc leads into "
        "them: those that did are full. So the flow of {x} is maximum.",
        True,
        "search",
        DISTANCE,
    ),
)
