"""The pivots of a plan's playback: which change helps by the numbers at the nodes, and how those then change."""

from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.channels import (
    channel_name,
    channel_node,
    closed_nodes,
    delivery_channel,
    supply_channel,
    unit_prices,
)
from gainnet_gui.network.numbers import short, short_gain
from gainnet_gui.network.rounding import ACCURACY
from gainnet_gui.solvers.problems.paths.sums import same
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.beats import division_text, shares
from gainnet_gui.solvers.recording.moment import Choice, Guess, Mark, Moment, Telling
from gainnet_gui.solvers.recording.potentials import (
    changed_nodes,
    example_sum,
    followers_text,
    link_sum,
    linked_by,
    old_and_new,
    potentials,
)
from gainnet_gui.solvers.wording import listed

WORTH, PRICE = "worth: shortfall for each unit taken from here", "price of a unit here"
_MOST_FACTORS = 4


class _Channel(NamedTuple):
    """An end that lies outside the network is None."""

    number: int
    tail: int | None
    head: int | None
    gain: float
    cost: float
    amount: float
    required: float
    most: float

    def margin(self, potential: Array, extra: float) -> float:
        """What a unit more gains by these potentials, with `extra` for the channel itself."""
        here = 0.0 if self.tail is None else potential[self.tail]
        there = 0.0 if self.head is None else self.gain * potential[self.head]
        margin = there - here + extra
        return 0.0 if abs(margin) <= ACCURACY * (abs(here) + abs(there) + abs(extra)) else float(margin)

    def can_move(self, way: int) -> bool:
        return self.amount < self.most * (1 - ACCURACY) if way > 0 else self.amount > 0

    def cures(self, way: int) -> bool:
        """Whether a move this way is within what is required."""
        return self.amount < self.required * (1 - way * ACCURACY)


def _channels(moment: Moment, guess: Guess) -> list[_Channel]:
    network, arc, node = moment.network, guess.arc, guess.node
    if arc >= 0:
        flow, numbers = moment.state(t.FLOW), (network.gain[arc], network.cost[arc])
        darts = {2 * arc: network.minimum[arc]} | ({2 * arc + 1: 0.0} if network.two_way[arc] else {})
        return [
            _Channel(dart, *moment.ends(dart), *numbers, flow[dart], least, network.admitted[arc])
            for dart, least in darts.items()
        ]
    given, got, demand = moment.state(t.SUPPLIED)[node], moment.state(t.DELIVERED)[node], network.demand[node]
    both = (
        _Channel(
            supply_channel(network, node), None, node, 1, unit_prices(network)[node], given, 0, network.supply[node]
        ),
        _Channel(delivery_channel(network, node), node, None, 1, 0, got, demand if demand < np.inf else 0, demand),
    )
    return [channel for channel in both if channel.most > 0]


def _last_worths(moment: Moment) -> Array:
    """Those with which the shortfall was settled. They rule out the changes that would raise it again."""
    trace = moment.trace
    return potentials(trace.moment(next(at for at in range(moment.step, -1, -1) if trace.kind(at).labels == WORTH)))


def _sum_text(shown: Moment, channel: _Channel, cures: bool, by_price: bool) -> str:
    potential, name = potentials(shown), channel_name(shown.network, channel.number)
    there = "" if channel.head is None else short(potential[channel.head])
    there = f"{short_gain(channel.gain)} × {there}" if channel.gain != 1 else there
    spent = [] if channel.tail is None else [short(potential[channel.tail])]
    if by_price:
        spent += [short(channel.cost)] if channel.cost else []
        return f"A unit more for {name} costs {' + '.join(spent) or 0} and saves {there or 0}."
    effects = [f"is worth {worth} where it starts" for worth in spent]
    effects += ["cures 1"] if cures else []
    effects += [f"is worth {there} where it arrives"] if there else []
    return f"A unit more for {name} {listed(effects, len(effects))}."


def _weigh(shown: Moment, channel: _Channel, by_price: bool) -> tuple[bool, str]:
    """Whether changing it helps, and why or why not."""
    potential, but = potentials(shown), "So a change gains nothing."
    for way, deed in ((1, "More"), (-1, "Less")):
        cures = channel.cures(way)
        if (gained := way * channel.margin(potential, -channel.cost if by_price else cures)) <= 0:
            continue
        if not channel.can_move(way):
            but = "More would help, but it is at its limit." if way > 0 else "That is a loss, and it is unused already."
        elif by_price and channel.margin(_last_worths(shown), cures):
            but = f"{deed} would be cheaper, but would leave more short."
        else:
            effect = f"So {deed.lower()} {'saves' if by_price else 'helps by'} {short(gained)} a unit."
            return True, f"{_sum_text(shown, channel, cures, by_price)} {effect}"
    return False, f"{_sum_text(shown, channel, channel.cures(1 if channel.can_move(1) else -1), by_price)} {but}"


def ask_entering(coming: Moment, shown: Moment, by_price: bool) -> Choice | None:
    """The method may take any change that helps, so each of those is right."""
    if not np.array_equal(potentials(shown), potentials(coming.shifted(-1))):
        return None  # steps in between are skipped, so the numbers on show are not the ones that decide
    network = coming.network
    closed, chosen = closed_nodes(network), channel_name(network, coming.a)

    def judge(guess: Guess) -> tuple[bool, str]:
        if guess.arc >= 0 and closed[list(coming.ends(2 * guess.arc))].any():
            return False, f"{network.arc_name(guess.arc)} is at a node that is closed to transit."
        if not (channels := _channels(shown, guess)):
            return False, f"{network.node_name(guess.node)} has neither a supply nor a demand."
        channels.sort(key=lambda channel: (channel.number != coming.a, -channel.amount))
        verdicts = [(channel, *_weigh(shown, channel, by_price)) for channel in channels]
        channel, helps, why = next((verdict for verdict in verdicts if verdict[1]), verdicts[0])
        if channel.number == coming.a:
            return True, why
        if not helps and guess.arc >= 0 and linked_by(shown, 2 * guess.arc) is not None:
            return False, f"{network.arc_name(guess.arc)} is in the tree, which only balances a change made elsewhere."
        return helps, why + f" Any such change will do; the method takes {chosen} first." * helps

    goal = "lower the cost" if by_price else "cure some shortfall"
    return Choice(f"What would {goal}, by carrying more or less? Click an arc, a supply or a demand.", judge)


def _channel(moment: Moment, number: int) -> _Channel:
    node = channel_node(moment.network, number)
    guess = Guess(arc=number >> 1) if node is None else Guess(node=node)
    return next(channel for channel in _channels(moment, guess) if channel.number == number)


def _opening(moment: Moment, number: int) -> str:
    name = channel_name(moment.network, number)
    return name if channel_node(moment.network, number) is None else name[0].upper() + name[1:]


def tell_start(moment: Moment) -> Telling:
    unfed = np.flatnonzero((moment.state(t.PRED) < 0) & (moment.state(t.NODE_MARK) == 0)).tolist()
    names = listed(map(moment.network.node_name, unfed), len(unfed), 3)
    return Telling(moment.template + f" No supply has a route to {names}." * bool(len(unfed)))


def tell_prices(moment: Moment) -> Telling:
    return Telling(moment.template + example_sum(moment, "price", costs=True))


def _from_plenty(moment: Moment) -> str:
    """The commonest ways to cure shortfall, which start where a unit is worth 0. Empty for the others."""
    network, chosen = moment.network, _channel(moment, moment.a)
    if chosen.tail is None or potentials(moment)[chosen.tail] or shares(moment)[0][moment.a] < 0:
        return ""
    if chosen.head is None and chosen.cures(1):
        return (
            f"{_opening(moment, moment.a)} gets {short(chosen.amount)} of {short(chosen.required)}. The worth there is "
            "0, so it can have more and leave nothing else short."
        )
    if chosen.head is None or chosen.cures(1):
        return ""
    return (
        f"A unit can be spared at {network.node_name(chosen.tail)}, where the worth is 0. Sent by "
        f"{network.dart_name(moment.a)}, it cures {short_gain(chosen.gain)} × {short(moment.y)} = {short(moment.z)} of "
        "the shortfall. The arc has room, so use it."
    )


def _share_text(moment: Moment, chosen: _Channel, share: float) -> str:
    """How the gains between the chosen channel and the limiting one give that one's share."""
    moved = [_channel(moment, at) for at in np.flatnonzero(shares(moment)[0]).tolist()]
    ways: dict[int, tuple[list[float], list[float]]] = {chosen.number: ([], [])}
    for one in (queue := [chosen]):
        for other in moved:
            if other.number not in ways and (met := {one.tail, one.head} & {other.tail, other.head} - {None}):
                (times, over), node = ways[one.number], met.pop()
                ways[other.number] = (
                    times + [one.gain] * bool(node == one.head and one.gain != 1),
                    over + [other.gain] * bool(node == other.head and other.gain != 1),
                )
                queue.append(other)
    times, over = ways.get(moment.a, ([], []))
    is_plain = same(float(np.prod(times) / np.prod(over)), share)  # a cycle in the tree makes it otherwise
    if not is_plain or len(times) + len(over) > _MOST_FACTORS or (len(times) < 2 and not over):
        return short_gain(share)
    return " ÷ ".join([" × ".join(map(short_gain, times)) or "1", *map(short_gain, over)]) + f" = {short_gain(share)}"


def tell_choice(moment: Moment) -> Telling:
    """Add how the tree keeps the nodes in balance."""
    network, change = moment.network, shares(moment)[0]
    ends = [at for at in np.flatnonzero(change).tolist() if at != moment.a and channel_node(network, at) is not None]
    deeds = (
        f"{channel_name(network, at)} {'gives' if at < delivery_channel(network, 0) else 'gets'} "
        + ("more" if change[at] > 0 else "less")
        for at in ends
    )
    name = channel_name(network, moment.a)
    reason = moment.template.replace(f" and 0 more on {name}, and saves", f", and by {name} it saves")
    if moment.trace.kind(moment.step).labels == WORTH:
        reason = _from_plenty(moment) or reason
    if ends:
        return Telling(f"{reason} Along the tree, {listed(deeds, len(ends))}.")
    return Telling(f"{reason} The tree balances that round a cycle.")


def tell_limit(moment: Moment) -> Telling:
    """Where the limit and the amount differ, say why."""
    share = shares(moment)[0][moment.a]
    if not (division := division_text(moment.x, share)):
        return Telling()
    chosen = _channel(moment, int(moment.state(t.PIVOT)[t.ENTERING]))
    unit = "drawn on" if chosen.tail is None else "delivered to" if chosen.head is None else "sent by"
    unit += f" {channel_name(moment.network, chosen.number)}"
    unit = unit if shares(moment)[0][chosen.number] > 0 else f"no longer {unit}"
    return Telling(
        f"{moment.template.rpartition(' So ')[0]} Each unit {unit} takes {_share_text(moment, chosen, abs(share))} of "
        f"that, by the gains on the way. So {short(moment.x)} {division} can move."
    )


def tell_send(moment: Moment) -> Telling:
    channel, amount = _channel(moment, moment.a), short(moment.x)
    name, way = channel_name(moment.network, moment.a), "more" if shares(moment)[0][moment.a] > 0 else "less"
    deed = "Draw {} on" if channel.tail is None else "Deliver {} to" if channel.head is None else "Send {} by"
    own = " What was chosen set the limit itself, so the tree stays as it is." * bool(moment.shifted(1).tag != "swap")
    effect, saved = moment.template.rpartition(". ")[2], moment.shifted(-1).state(t.SCALAR)[t.VALUE] - moment.z
    if effect.startswith("The cost falls") and saved > ACCURACY * abs(moment.z) and moment.x > 0:
        each = short(saved / moment.x)
        effect = (
            f"Each unit saves {each}, so the cost falls by {amount} × {each} = {short(saved)}, to {short(moment.z)}."
        )
    return Telling(f"{deed.format(f'{amount} {way}')} {name}. {effect}{own}")


def _at_bound(channel: _Channel) -> str:
    if channel.amount <= 0:
        return "is unused" if channel.tail is None else "gets nothing" if channel.head is None else "is empty"
    if channel.tail is None or channel.head is None:
        return "is used up" if channel.tail is None else "is met"
    return "is at its minimum" if channel.can_move(1) else "is full"


def _effect(moment: Moment, by_price: bool) -> str:
    """What a swap does to the numbers at the nodes."""
    network, noun, nodes = moment.network, "price" if by_price else "worth", changed_nodes(moment)
    if not nodes:
        return f"No node's {noun} changes."
    if (top := channel_node(network, moment.a)) is not None:
        value, why = short(potentials(moment)[top]), ""
        if moment.a < delivery_channel(network, 0):
            why = "a unit taken from there is drawn from its supply, so "
        elif network.demand[top] < np.inf and not by_price:
            why = "a unit taken from there leaves its demand short, so "
        text = f"{network.node_name(top)} is now a root: {why}its {noun} is {value}."
    elif (top := linked_by(moment, moment.a)) is not None and (worked := link_sum(moment, top, by_price)):
        text = f"Now {network.node_name(top)} gets its {noun} {worked}."
    else:
        return f"That changes the {noun} of {listed(map(network.node_name, nodes), len(nodes), 3)}."
    return text + followers_text(moment, top, by_price)


def tell_swap(by_price: bool, moved: bool, moment: Moment) -> Telling:
    deed = moment.template.rpartition(" That sets ")[0]
    if moment.a == moment.b:  # the parts of an arc below and above its minimum
        deed = f"{_opening(moment, moment.a)} is at its minimum. It stays in the tree, on the other side of that."
    elif moved:
        leaves = f"{_opening(moment, moment.b)} {_at_bound(_channel(moment, moment.b))}, so it leaves the tree"
        deed = f"{leaves}, and {channel_name(moment.network, moment.a)} takes its place."
    elif moment.b >= 0:
        blocked = f"{channel_name(moment.network, moment.b)} {_at_bound(_channel(moment, moment.b))}"
        deed = f"{_opening(moment, moment.a)} would help, but {blocked}, so nothing moves. Swap them in the tree."
    return Telling(f"{deed} {_effect(moment, by_price)}", node_label=old_and_new(moment))


def tell_settled(moment: Moment) -> Telling:
    potential = potentials(moment)
    used = (_channel(moment, dart) for dart in np.flatnonzero(moment.state(t.FLOW)).tolist())
    full = [one for one in used if one.margin(potential, -one.cost) > 0 and not one.can_move(1)]
    example = "".join(f" {_sum_text(moment, one, False, True)[:-1]}, but the arc is full." for one in full[:1])
    return Telling(
        moment.template + example, marks=[Mark([one.number for one in full], "limits", "would pay, but is full")]
    )
