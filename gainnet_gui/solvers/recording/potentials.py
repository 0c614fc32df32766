"""What the playbacks of both simplexes share: the potentials, how they change, and the sum that sets each."""

import math

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.numbers import short, short_gain
from gainnet_gui.network.rounding import ACCURACY
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.moment import Moment, Text
from gainnet_gui.solvers.wording import listed


def potentials(moment: Moment) -> Array:
    return np.nan_to_num(moment.state(t.LABEL))


def changed_nodes(moment: Moment) -> list[int]:
    """Those whose potential reads differently than a step before."""
    before, after = potentials(moment.shifted(-1)), potentials(moment)
    return [node for node in np.flatnonzero(before != after).tolist() if short(before[node]) != short(after[node])]


def old_and_new(moment: Moment) -> Text:
    before, after, changed = potentials(moment.shifted(-1)), potentials(moment), set(changed_nodes(moment))
    return lambda node: f"{short(before[node])} → " * (node in changed) + short(after[node])


def linked_by(moment: Moment, dart: int) -> int | None:
    """The node that hangs in the tree by this dart's arc."""
    link = moment.state(t.PRED)
    return next((node for way in (dart, dart ^ 1) for node in moment.ends(dart) if link[node] == way), None)


def link_sum(moment: Moment, node: int, costs: bool = False) -> str:
    """How a node's potential follows from its neighbour's in the tree; empty where no plain sum says it."""
    network, potential, link = moment.network, potentials(moment), int(moment.state(t.PRED)[node])
    if link < 0:
        return ""
    gain, cost = network.gain[link >> 1], network.cost[link >> 1] if costs else 0.0
    for dart in (link, link ^ 1) if network.two_way[link >> 1] else (link & ~1,):
        tail, head = moment.ends(dart)
        here, there = potential[tail], potential[head]
        if tail == head or abs(gain * there - here - cost) > ACCURACY * (abs(here) + abs(cost)):
            continue
        by = f"from {network.node_name(tail + head - node)}, by {network.dart_name(dart)}"
        if gain == 1 and not cost:
            return f"{by}: the same, {short(potential[node])}"
        if node == tail:
            terms = f"{short_gain(gain)} × " * bool(gain != 1) + short(there) + _term(-cost)
        else:
            terms = short(here) + _term(cost)
            terms = terms if gain == 1 else f"{f'({terms})' if cost else terms} ÷ {short_gain(gain)}"
        equals = _equals(there if node == tail else here, gain, cost, node == tail)
        return f"{by}: {terms} {equals} {short(potential[node])}"
    return ""


def _equals(known: float, gain: float, cost: float, at_tail: bool) -> str:
    """Where two terms nearly cancel, their rounded forms no longer give the result."""
    result = gain * known - cost if at_tail else known + cost
    rounded = any(not math.isclose(float(f"{number:.4g}"), number) for number in (known, gain, cost))
    return "≈" if rounded and abs(result) < abs(cost) / 4 else "="


def _term(number: float) -> str:
    return f" {'+' if number > 0 else '−'} {short(abs(number))}" if number else ""


def followers_text(moment: Moment, top: int, costs: bool = False) -> str:
    """For the other nodes whose potentials change."""
    others = [node for node in changed_nodes(moment) if node != top]
    if len(others) == 1 and (worked := link_sum(moment, others[0], costs)):
        return f" {moment.network.node_name(others[0])} follows {worked}."
    names = listed(map(moment.network.node_name, others), len(others), 3)
    return f" Along the tree, that also changes {names}." if others else ""


def example_sum(moment: Moment, noun: str = "potential", costs: bool = False) -> str:
    """For a step that sets all the potentials: the sum at the node where it shows most."""
    sums = {node: link_sum(moment, node, costs) for node in np.flatnonzero(potentials(moment)).tolist()}
    node = max(sums, key=lambda node: ("÷" in sums[node], sum(map(sums[node].count, "×+−"))), default=-1)
    return f" For example, {moment.network.node_name(node)} gets its {noun} {sums[node]}." if sums.get(node) else ""
