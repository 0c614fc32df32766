"""A pivot or an augmentation in three beats: choose what to use, find its limit, and send.

Any algorithm whose trace has these beats is drawn so. A beat's arrays have one value a channel (`network/channels.py`).
"""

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
from gainnet_gui.solvers.recording.beats import rooms
from gainnet_gui.solvers.recording.trace import Trace

_LIT, _THIN = 4.5, 2.2


class Beat(NamedTuple):
    name: str  # "choose", "limit" or "send"
    change: Array  # signed, for each unit pushed; 0 where nothing moves
    room: Array  # in the direction of the change
    entering: int
    blocking: int
    amount: float


def beat_at(trace: Trace, step: int) -> Beat | None:
    if (name := trace.kind(step).beat) not in ("choose", "limit", "send"):
        return None
    entering, blocking, amount = np.nan_to_num(
        trace.state(t.PIVOT, step)[[t.ENTERING, t.BLOCKING, t.AMOUNT]], nan=-1, posinf=np.inf
    )
    change = np.nan_to_num(trace.state(t.CHANGE, step))
    return Beat(name, change, rooms(trace.moment(step)), int(entering), int(blocking), float(amount))


def light_residual(
    scene: Scene, residual: ResidualArcs, beat: Beat, costs: bool, legend: str = "changes with it"
) -> None:
    """For "choose" and "limit", on the residual network as it stands before the change."""
    network = scene.network
    dart = np.where(residual.backward, opposite(residual.dart), residual.dart)  # whose flow each link changes
    lit = np.flatnonzero(np.where(residual.backward, beat.change[dart] < 0, beat.change[dart] > 0))

    def label(link: int) -> str:
        arc = arc_of(dart[link])
        if beat.name == "limit":
            words = "can give back" if residual.backward[link] else "lacks" if residual.lacking[link] else "room"
            return f"{words} {short(beat.room[dart[link]])}"
        if not scene.terminals:  # a plain flow's sentences multiply the residual gains
            return scene.label(link)
        gain = f" × {short_gain(network.gain[arc])}" if network.gain[arc] != 1 else ""
        cost = f" @ {short(network.cost[arc])}" if costs and network.cost[arc] else ""
        room = "gives back" if residual.backward[link] else f"room {short(residual.capacity[link])}"
        return f"{room}{gain}{cost}{lack_text(residual, link)}"

    def add(links: Array, tone: str, legend: str, pattern: str) -> None:
        for backward in (False, True):
            chosen = links[residual.backward[links] == backward]
            stroke = Stroke(chosen, tone, legend, _THIN + 0.6 if backward else _LIT, motion="flow")
            stroke.pattern = "dashed" if backward and pattern == "solid" else pattern  # type: ignore[assignment]
            stroke.label = lambda position, chosen=chosen: label(chosen[position])  # type: ignore[misc]
            scene.add(stroke)

    add(lit, "trial", legend, "solid")
    add(lit[dart[lit] == beat.entering], "answer", "chosen", "solid")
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

    added = along_darts(more, "trial", "change: enters → arrives", width=_LIT, motion="flow")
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
    marks = {"choose": [(beat.entering, "answer")], "limit": [(beat.entering, "answer"), (beat.blocking, "bottleneck")]}
    for channel, tone in marks.get(beat.name, ()):
        if (node := channel_node(network, channel)) is not None:
            terminals.tones[node] = tone
            scene.mark(NodeStyle(np.array([node]), tone, "chosen" if tone == "answer" else "limits the amount", "ring"))


def _terminal_lines(network: Network, beat: Beat, node: int) -> list[str]:
    channels = [at for at in (supply_channel(network, node), delivery_channel(network, node)) if beat.change[at]]
    if beat.name == "send":
        return [signed(beat.change[channel] * beat.amount) for channel in channels]
    if beat.name == "limit":
        return [f"{'room' if beat.change[at] > 0 else 'can give back'} {short(beat.room[at])}" for at in channels]
    return []
