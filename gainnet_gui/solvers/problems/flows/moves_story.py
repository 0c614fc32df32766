"""The playback of a move of flow, in three beats: choose a route, find what limits it, and send."""

from functools import partial

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.numbers import short, short_gain
from gainnet_gui.solvers.problems.paths.sums import added, same
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.beats import ask_limit, division_text, first_dart, limit_terms, shares
from gainnet_gui.solvers.recording.moment import Choice, Mark, Moment, Telling, of_arcs
from gainnet_gui.solvers.recording.trace import Sentence, route_text
from gainnet_gui.solvers.wording import listed

WORTH, DISTANCE = "a unit's worth at the sink", "arcs to the sink"
_MOST_FACTORS = 6
_PLAIN_SURPLUS = 1.2  # nearer to 1, a gain as it is shown has too few digits to subtract 1 from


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


def surplus_text(moment: Moment, cycle: Array) -> str:
    gain = float(residual_gains(moment, cycle).prod())
    return (
        f"{short_gain(gain)} − 1 = {short(gain - 1)} a unit" if gain > _PLAIN_SURPLUS else f"{short(gain - 1)} a unit"
    )


def _given_back(moment: Moment) -> str:
    if not len(darts := np.flatnonzero(changes(moment) < 0).tolist()):
        return ""
    names = listed(map(moment.network.dart_name, darts), len(darts), 2)
    gain = moment.network.gain[darts[0] >> 1]
    undone = f", and undoes its gain: 1 ÷ {short_gain(gain)} = {short_gain(1 / gain)}" * bool(
        len(darts) == 1 and gain != 1
    )
    return f" It goes backwards over {names}, which cancels flow sent there before{undone}."


def _start(moment: Moment) -> tuple[str, str]:
    """The amount with which the move begins, and where."""
    return short(shares(moment)[1]), moment.network.node_name(moment.ends(first_dart(moment))[0])


def _path(moment: Moment) -> Telling:
    network, route = moment.network, moment.state(t.ROUTE)
    text = f"Of the residual paths, {route_text(network, route)} has the highest gain: {product_text(moment, route)}."
    return Telling(text + _given_back(moment))


def _worths(moment: Moment) -> Telling:
    earlier = next((one for one in moment.earlier() if one.tag in ("start", "cycle", "path")), None)
    if earlier and earlier.tag == "path":
        return Telling("The residual network has changed, so work out each node's worth again, back from the sink.")
    return Telling()


def _ways_on(moment: Moment, node: int) -> dict[int, tuple[float, str]]:
    """By arc, what a unit at the node is worth if it goes on by that residual arc, and the sum."""
    network, worth, flow = moment.network, np.nan_to_num(moment.state(t.LABEL)), moment.state(t.FLOW)
    tails, heads = network.dart_ends(np.arange(len(flow)))
    ways: dict[int, tuple[float, str]] = {}
    for dart in np.flatnonzero(tails == node).tolist():
        arc, there = dart >> 1, worth[heads[dart]]
        has_room = flow[dart] < network.admitted[arc] and (network.two_way[arc] or not dart & 1)
        for gain in [network.gain[arc]] * bool(has_room) + [1 / network.gain[arc]] * bool(flow[dart ^ 1] > 0):
            is_ahead = has_room and gain == network.gain[arc]
            by = f"By {network.dart_name(dart)}" if is_ahead else f"Backwards over {network.dart_name(dart ^ 1)}"
            text = f"{by}, a unit is worth {short_gain(gain)} × {short(there)} = {short(gain * there)}."
            ways[arc] = max(ways.get(arc, (0.0, "")), (float(gain * there), text))
    return ways


def _ask_way_on(coming: Moment, shown: Moment) -> Choice | None:
    """At the path's first node from which some way on is worse."""
    for dart in coming.state(t.ROUTE).tolist() if shown.tag == "worths" else ():
        node = coming.ends(dart)[0]
        ways = _ways_on(shown, node)
        (least, _), (most, _) = min(ways.values()), max(ways.values())
        if not same(least, most) and same(ways[dart >> 1][0], most):
            break
    else:
        return None
    name = coming.network.node_name(node)

    def judge(arc: int) -> tuple[bool, str]:
        if arc not in ways:
            return False, f"{coming.network.arc_name(arc)} gives no residual arc out of {name}."
        worth, why = ways[arc]
        if not same(worth, most):
            return False, f"{why} Another arc makes more of it."
        return True, f"{why} {'No arc makes more of it.' if arc == dart >> 1 else 'The path takes one just as good.'}"

    return of_arcs(
        f"Which residual arc out of {name} makes most of a unit? Multiply its gain by the worth at its end.", judge
    )


def _cycle(moment: Moment) -> Telling:
    network, cycle, route = moment.network, moment.state(t.CYCLE), moment.state(t.ROUTE)
    onward = f"goes on along {route_text(network, route)}" if len(route) else "stays at the sink"
    return Telling(
        f"The residual cycle {route_text(network, cycle)} multiplies by {product_text(moment, cycle)}, so more comes "
        f"back than sets out. That surplus, {surplus_text(moment, cycle)}, {onward}. It costs the source nothing, "
        f"so such generating cycles go first.{_given_back(moment)}"
    )


def _shortest(moment: Moment) -> Telling:
    return Telling(moment.template + _given_back(moment))


def _share_text(moment: Moment, dart: int, share: float) -> str:
    """What a unit that sets out has become at a residual arc, as the product of the gains before it if it is that."""
    route = np.append(moment.state(t.CYCLE), moment.state(t.ROUTE))
    before = route[: int((route == dart).argmax())]
    before = before[moment.network.gain[before >> 1] != 1]
    return product_text(moment, before) if same(residual_gains(moment, before).prod(), share) else short_gain(share)


def _limit(moment: Moment) -> Telling:
    name, (share, room) = moment.network.dart_name(moment.b), (terms[moment.b] for terms in limit_terms(moment))
    division, node = division_text(room, share), _start(moment)[1]
    if share > 0 and not division:
        return Telling(f"{name} fills first: it has room for only {short(room)}.")
    if not division:
        return Telling(f"{name} empties first: there is room for only {short(room)} to go back over it.")
    takes = _share_text(moment, moment.b ^ int(share < 0), abs(share))
    has = f"has room for {short(room)}" if share > 0 else f"delivers {short(room)}, so its backward arc has that room"
    return Telling(
        f"{name} {has}. Each unit that leaves {node} takes {takes} of that room, by the gains on the way. So {name} "
        f"{'fills' if share > 0 else 'empties'} first, when {short(room)} {division} leaves {node}."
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
    text = f"{moment.template} Each round then puts the source further off, and few rounds are needed."
    if moment.x:
        text = f"No path that short is left, so measure again. {moment.template}"
    return Telling(text, marks=[Mark(nearer, "joins", "one step nearer")])


def _ask_left_out(coming: Moment, _shown: Moment) -> Choice | None:
    """Only before any flow, when the picture is the residual network."""
    network, distance = coming.network, coming.state(t.LABEL)
    descent = distance[network.tail] - distance[network.head]
    nearer = (descent == 1) | (network.two_way & (descent == -1))
    is_plain = coming.trace.stand_ins is None and network.capacity.all() and not np.isnan(descent).any()
    if coming.x or nearer.all() or not is_plain:
        return None

    def judge(arc: int) -> tuple[bool, str]:
        tail, head = coming.ends(2 * arc)
        why = f"{network.node_name(tail)} is {short(distance[tail])} from the sink, and {network.node_name(head)} is "
        why += f"{short(distance[head])}. So {network.arc_name(arc)} "
        return (False, why + "goes one step nearer.") if nearer[arc] else (True, why + "is on no shortest path.")

    return of_arcs("Count how many arcs each node is from the sink. Which arc leads no nearer? Click one.", judge)


def _cut_off(moment: Moment) -> Telling:
    """With the full arcs that prove it, if they add up to the flow."""
    network, flow, inside = moment.network, moment.state(t.FLOW), ~np.isnan(moment.state(t.LABEL))
    tail, head = network.dart_ends(used := np.flatnonzero(flow))
    cut = used[~inside[tail] & inside[head]]
    if not len(cut) or not same(flow[cut].sum(), moment.x):
        return Telling()
    return Telling(
        "Only the labelled nodes can still reach the sink, and the source is not one. All flow must cross to them, by "
        f"{listed(map(network.dart_name, cut), len(cut))}. That cut is full, and shows only backwards. It carries "
        f"{added(flow[cut])}, so the flow is maximum.",
        marks=[Mark(cut ^ 1, "limits", "the cut: full")],
    )


def _searched(text: str, tag: str) -> Sentence:
    return Sentence(1, text, beat="search", labels=WORTH, tag=tag, tell=None if tag == "take" else _searching)


START = Sentence(
    0,
    "Start with no flow. Each move is sought in the residual network, which shows the room that is left and the flow "
    "that could be taken back. For now that is the network itself.",
    True,
    tag="start",
)
SEARCH = (
    _searched("Look back from {a:node}, where a unit is worth {x} at the sink.", "take"),
    _searched("By the residual arc {b:dart}, a unit at {a:node} is worth {x}, more than {y}.", "raise"),
    _searched("By the residual arc {b:dart}, a unit at {a:node} is worth {x}, no more than {y}.", "keep"),
)
WORTHS = Sentence(
    1,
    "No generating cycle reaches the sink, so draw on the source, and get the most for each unit. Work back from the "
    "sink to each node's worth: the most that a unit there can deliver, over residual arcs.",
    beat="search",
    labels=WORTH,
    small_phase=True,
    tag="worths",
    tell=_worths,
)
_PATH = "Of the residual paths, {route} has the highest gain: {z:gain}."
PATH = Sentence(3, _PATH, True, "choose", WORTH, tag="path", tell=_path, ask=_ask_way_on)
GAP = Sentence(
    2,
    "The residual cycle {cycle} multiplies by {z:gain}, and its surplus can reach the sink.",
    True,
    "choose",
    tag="cycle",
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
        ask=_ask_left_out,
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
        tell=_cut_off,
    ),
)
