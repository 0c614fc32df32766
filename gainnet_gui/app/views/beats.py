"""A pivot or an augmentation in three beats: choose what to use, find its limit, and send.

Any algorithm whose trace has these beats is drawn so. A beat's arrays have one value a channel (`network/channels.py`).
"""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from gainnet_gui.app.canvas.scene import NodeStyle, Scene, Stroke
from gainnet_gui.app.views.amounts import add_given_back, signed
from gainnet_gui.app.views.network import along_darts
from gainnet_gui.app.views.residual import ResidualArcs, lack_text
from gainnet_gui.network import Array, Network
from gainnet_gui.network.channels import by_channel, channel_node, delivery_channel, supply_channel
from gainnet_gui.network.darts import arc_of, opposite
from gainnet_gui.network.numbers import short, short_gain
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.beats import counts_at_heads, division_text, limit_terms, rooms, shares
from gainnet_gui.solvers.recording.trace import Trace

_LIT, _THIN = 4.5, 2.2


class Beat(NamedTuple):
    name: str  # "choose", "limit" or "send"
    change: Array  # signed, for each unit pushed; 0 where nothing moves
    room: Array  # in the direction of the change
    entering: int
    blocking: int
    amount: float
    at_heads: bool  # whether a limit counts flow that goes back where it arrived


def beat_at(trace: Trace, step: int) -> Beat | None:
    if (name := trace.kind(step).beat) not in ("choose", "limit", "send"):
        return None
    moment = trace.moment(step)
    entering, blocking = np.nan_to_num(moment.state(t.PIVOT)[[t.ENTERING, t.BLOCKING]], nan=-1)
    change, amount = shares(moment)
    change, room = limit_terms(moment) if name == "limit" else (change, rooms(moment))
    return Beat(name, change, room, int(entering), int(blocking), amount, counts_at_heads(moment))


def step_figures(trace: Trace, step: int, figures: Mapping[str, Callable[[int], float]]) -> str:
    """For a caption, from each figure by step. A move shows them as they were and as they are."""
    steps = (step - 1, step) if trace.kind(step).beat == "send" and step else (step,)
    values = {name: [value for value in map(figure, steps) if not np.isnan(value)] for name, figure in figures.items()}
    texts = (f"{name} {' → '.join(dict.fromkeys(map(short, known)))}" for name, known in values.items() if known)
    caption = "  ·  ".join(texts).capitalize()
    if trace.kind(step).beat == "limit":
        change = limit_terms(trace.moment(step))[0]
        if not np.allclose(np.abs(change[change != 0]), 1):
            caption += "  ·  room ÷ change for each unit moved = how much can move"
    return caption


def _room_lines(beat: Beat, channel: int, words: str) -> list[str]:
    room = float(beat.room[channel])
    return [f"{words} {short(room)}", *filter(None, [division_text(room, float(beat.change[channel]))])]


def light_residual(
    scene: Scene, residual: ResidualArcs, beat: Beat, costs: bool, legend: str = "part of the tree that balances it"
) -> None:
    """For "choose" and "limit", on the residual network as it stands before the change."""
    network = scene.network
    dart = np.where(residual.backward, opposite(residual.dart), residual.dart)  # whose flow each link changes
    lit = np.flatnonzero(np.where(residual.backward, beat.change[dart] < 0, beat.change[dart] > 0))

    def label(link: int) -> str:
        arc = arc_of(dart[link])
        if beat.name == "limit":
            gives_back = residual.backward[link] and not beat.at_heads
            words = "can give back" if gives_back else "lacks" if residual.lacking[link] else "room"
            lines = _room_lines(beat, dart[link], words)
            onward = residual.gain[link] if beat.at_heads else network.gain[arc]
            if onward != 1 and len(_room_lines(beat, beat.blocking, "")) > 1:  # the sentence multiplies the gains
                lines.append(f"gain {short_gain(onward)}")
            return "\n".join(lines)
        if not scene.terminals:  # a plain flow's sentences multiply the residual gains
            return scene.label(link)
        gain = f" × {short_gain(network.gain[arc])}" if network.gain[arc] != 1 else ""
        cost = f" @ {short(network.cost[arc])}" if costs and network.cost[arc] else ""
        room = f"room {short(residual.capacity[link])}"
        if residual.backward[link]:
            room = f"can give back {short(residual.capacity[link] * residual.gain[link])}"
        return f"{room}{gain}{cost}{lack_text(residual, link)}"

    def add(links: Array, tone: str, legend: str, pattern: str) -> None:
        for backward in (True, False):
            chosen = links[residual.backward[links] == backward]
            stroke = Stroke(chosen, tone, legend, _THIN + 0.6 if backward else _LIT, motion="flow")
            stroke.pattern = "dashed" if backward and pattern == "solid" else pattern  # type: ignore[assignment]
            stroke.label = lambda position, chosen=chosen: label(chosen[position])  # type: ignore[misc]
            scene.add(stroke)

    add(lit, "trial", legend, "solid")
    add(lit[dart[lit] == beat.entering], "gain", "chosen", "solid")
    if beat.name == "limit":
        add(lit[dart[lit] == beat.blocking], "bottleneck", "limits the amount", "barred")
    _light_terminals(scene, beat)


def add_changes(scene: Scene, beat: Beat) -> None:
    """For "send", over the flow as it stands after the change."""
    network = scene.network
    change = by_channel(network, beat.change).darts
    more, less = np.flatnonzero(change > 0), np.flatnonzero(change < 0)

    def text(dart: int) -> str:
        entering = change[dart] * beat.amount
        before, after = signed(entering), signed(entering * network.gain[arc_of(dart)])
        return before if before == after else f"{before} → {after}"

    legend = "change: enters → arrives" if network.has_gains else "change"
    added = along_darts(more, "trial", legend, width=_LIT, motion="flow")
    added.label = lambda position: text(more[position])
    scene.add(added)
    add_given_back(scene, less, "other", lambda position: text(less[position]))
    _light_terminals(scene, beat)


def _light_terminals(scene: Scene, beat: Beat) -> None:
    if not (terminals := scene.terminals):
        return
    network, lines = scene.network, terminals.lines
    _, supplies, deliveries = by_channel(network, beat.change)
    moved = np.flatnonzero((supplies != 0) | (deliveries != 0))
    terminals.lines = lambda node: lines(node) + _terminal_lines(network, beat, node)
    terminals.tones |= dict.fromkeys(moved.tolist(), "trial")
    scene.mark(NodeStyle(moved, "trial", shape="ring"))
    marks = {"choose": [(beat.entering, "gain")], "limit": [(beat.entering, "gain"), (beat.blocking, "bottleneck")]}
    for channel, tone in marks.get(beat.name, ()):
        if (node := channel_node(network, channel)) is not None:
            terminals.tones[node] = tone
            scene.mark(NodeStyle(np.array([node]), tone, "chosen" if tone == "gain" else "limits the amount", "ring"))


def _terminal_lines(network: Network, beat: Beat, node: int) -> list[str]:
    channels = [at for at in (supply_channel(network, node), delivery_channel(network, node)) if beat.change[at]]
    if beat.name == "send":
        return [signed(beat.change[channel] * beat.amount) for channel in channels]
    if beat.name == "limit":
        lacks = delivery_channel(network, node) if network.demand[node] < np.inf else -1
        words = {at: "can give back" if beat.change[at] < 0 else "lacks" if at == lacks else "room" for at in channels}
        return [line for at in channels for line in _room_lines(beat, at, words[at])]
    return []
