"""What every move of three beats shares: each channel's room, and the question of which one limits the amount."""

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.channels import channel_name, delivery_channel, supply_channel
from gainnet_gui.network.numbers import short, short_gain
from gainnet_gui.network.rounding import ACCURACY
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.moment import Choice, Guess, Moment


def rooms(moment: Moment) -> Array:
    """Per channel, how far it can go in the direction of its change. A plain flow's follow from its amounts."""
    room = moment.state(t.ROOM)
    if not moment.trace.uses(t.ROOM):
        flow = moment.state(t.FLOW)
        rises = moment.state(t.CHANGE)[: len(flow)] > 0
        room[: len(flow)] = np.where(rises, np.maximum(moment.network.admitted.repeat(2) - flow, 0), flow)
    return room


def first_dart(moment: Moment) -> int:
    """Where a move along a route or a cycle sets out; -1 in a plan, whose moves have neither."""
    return int(next(iter([*moment.state(t.CYCLE)[:1], *moment.state(t.ROUTE)[:1]]), -1))


def shares(moment: Moment) -> tuple[Array, float]:
    """Each channel's signed change for a unit that sets out, and how much does. In a plan that is what was chosen."""
    change, unit = np.nan_to_num(moment.state(t.CHANGE)), 1.0
    if (first := first_dart(moment)) >= 0:
        unit = (change[first] if change[first] > 0 else -change[first ^ 1] * moment.network.gain[first >> 1]) or 1.0
    return change / unit, float(unit * moment.state(t.PIVOT)[t.AMOUNT])


def counts_at_heads(moment: Moment) -> bool:
    """Whether flow that goes back is counted where it arrived, as on the backward arcs of a flow with gains."""
    return first_dart(moment) >= 0 and moment.network.has_gains


def limit_terms(moment: Moment) -> tuple[Array, Array]:
    """Each channel's share and room, in the units in which the step before shows them."""
    share, room = shares(moment)[0], rooms(moment)
    if counts_at_heads(moment):
        back = np.flatnonzero(share < 0)
        share[back] *= moment.network.gain[back >> 1]
        room[back] *= moment.network.gain[back >> 1]
    return share, room


def division_text(room: float, share: float) -> str:
    """What follows a room to give the amount that it allows; empty where that is the room itself."""
    allows = short(room / abs(share))
    return "" if allows == short(room) else f"÷ {short_gain(abs(share))} = {allows}"


def ask_limit(coming: Moment, _shown: Moment) -> Choice:
    network, (change, room) = coming.network, limit_terms(coming)
    allows = np.divide(room, np.abs(change), out=np.full(len(room), np.inf), where=change != 0)

    def judge(guess: Guess) -> tuple[bool, str]:
        if guess.arc >= 0:
            channels, name = [2 * guess.arc, 2 * guess.arc + 1], network.arc_name(guess.arc)
        else:
            channels = [supply_channel(network, guess.node), delivery_channel(network, guess.node)]
            name = network.node_name(guess.node)
        if not (channels := [channel for channel in channels if change[channel]]):
            return False, f"This move changes nothing {'on' if guess.arc >= 0 else 'at'} {name}."
        at = min(channels, key=allows.__getitem__)
        has, takes = (f"has room for {short(room[at])}", "takes")
        if change[at] < 0:
            has, takes = (
                (f"{has} backwards", takes)
                if counts_at_heads(coming)
                else (f"can give back {short(room[at])}", "gives")
            )
        if division := division_text(room[at], change[at]):
            has += f", and {takes} {short_gain(abs(change[at]))} for each unit moved"
        name = channel_name(network, at)
        name = f"Arc {name}" if guess.arc >= 0 else name[0].upper() + name[1:]
        why = f"{name} {has}, so it allows {short(room[at])} {division}".rstrip()
        if allows[at] <= allows.min() * (1 + ACCURACY):
            return True, f"{why}. Nothing allows less."
        return False, f"{why}. Something else allows less."

    what = "arc, supply or demand" if change[supply_channel(network, 0) :].any() else "arc"
    return Choice(f"What limits the amount? Click the lit {what} that fills, or empties, first.", judge)
