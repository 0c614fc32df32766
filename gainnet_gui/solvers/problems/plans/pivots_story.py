"""The pivots of a plan's playback: which change helps by the numbers at the nodes, and how those then change."""

from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.channels import (
    channel_name,
    closed_nodes,
    delivery_channel,
    supply_channel,
    unit_prices,
)
from gainnet_gui.network.numbers import short, short_gain
from gainnet_gui.network.rounding import ACCURACY
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.moment import Choice, Guess, Moment, Telling
from gainnet_gui.solvers.wording import listed

WORTH, PRICE = "shortfall that a unit here would cure", "price of a unit here"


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


def _potentials(moment: Moment) -> Array:
    return np.nan_to_num(moment.state(t.LABEL))


def _last_worths(moment: Moment) -> Array:
    """Those with which the shortfall was settled. They rule out the changes that would raise it again."""
    trace = moment.trace
    return _potentials(trace.moment(next(at for at in range(moment.step, -1, -1) if trace.kind(at).labels == WORTH)))


def _sum_text(shown: Moment, channel: _Channel, cures: bool, by_price: bool) -> str:
    potential, name = _potentials(shown), channel_name(shown.network, channel.number)
    there = "" if channel.head is None else short(potential[channel.head])
    there = f"{short_gain(channel.gain)} × {there}" if channel.gain != 1 else there
    spent = [] if channel.tail is None else [short(potential[channel.tail])]
    if by_price:
        spent += [short(channel.cost)] if channel.cost else []
        return f"A unit more for {name} costs {' + '.join(spent) or 0} and saves {there or 0}."
    effects = [f"uses up a worth of {worth}" for worth in spent]
    effects += ["cures 1"] if cures else []
    effects += [f"is worth {there} where it arrives"] if there else []
    return f"A unit more for {name} {listed(effects, len(effects))}."


def _weigh(shown: Moment, channel: _Channel, by_price: bool) -> tuple[bool, str]:
    """Whether changing it helps, and why or why not."""
    potential, but = _potentials(shown), "So a change gains nothing."
    for way, deed in ((1, "More"), (-1, "Less")):
        cures = channel.cures(way)
        if (gained := way * channel.margin(potential, -channel.cost if by_price else cures)) <= 0:
            continue
        if not channel.can_move(way):
            but = "More would help, but it is at its limit." if way > 0 else "Less would help, but it carries nothing."
        elif by_price and channel.margin(_last_worths(shown), cures):
            but = f"{deed} would be cheaper, but would leave more short."
        else:
            effect = f"So {deed.lower()} {'saves' if by_price else 'helps by'} {short(gained)} a unit."
            return True, f"{_sum_text(shown, channel, cures, by_price)} {effect}"
    return False, f"{_sum_text(shown, channel, channel.cures(1 if channel.can_move(1) else -1), by_price)} {but}"


def ask_entering(coming: Moment, shown: Moment, by_price: bool) -> Choice | None:
    """The method may take any change that helps, so each of those is right."""
    if not np.array_equal(_potentials(shown), _potentials(coming.shifted(-1))):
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
        return helps, why + f" Any such change will do; the method takes {chosen} first." * helps

    goal = "lower the cost" if by_price else "cure some shortfall"
    return Choice(f"What would {goal}, by carrying more or less? Click an arc, a supply or a demand.", judge)


def tell_limit(moment: Moment) -> Telling:
    """Where the limit and the amount differ, say why."""
    if short(moment.x) == short(moment.y):
        return Telling()
    chosen = channel_name(moment.network, int(moment.state(t.PIVOT)[t.ENTERING]))
    reason = moment.template.rpartition(" So ")[0]
    return Telling(f"{reason} Counting the gains on the way, that lets {short(moment.y)} move for {chosen}.")


def tell_swap(noun: str, moment: Moment) -> Telling:
    before, after, name = _potentials(moment.shifted(-1)), _potentials(moment), moment.network.node_name
    nodes = [node for node in np.flatnonzero(before != after).tolist() if short(before[node]) != short(after[node])]
    moves = listed(
        (f"{name(node)} from {short(before[node])} to {short(after[node])}" for node in nodes), len(nodes), 3
    )
    effect = f"The tree sets each node's {noun}, which changes at {moves}." if nodes else f"No node's {noun} changes."
    return Telling(f"{moment.template.rpartition(' That sets ')[0]} {effect}")
