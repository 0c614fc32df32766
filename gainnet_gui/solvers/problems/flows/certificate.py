"""Fitting potentials to doubles, so that `Σ u·max(0, g·π(head) − π(tail))` meets the value as a user computes it.

An arc with room should have `g·π(head) <= π(tail)`, and a huge or unlimited capacity multiplies any rounding error in
that. So potentials are shifted, by at most `NEUTRAL`, until it holds exactly. Round a neutral cycle whose gains
multiply to a hair over 1 it cannot, and the error is then left to the arcs with the least room.
"""

import numpy as np

from gainnet_gui.network import Array, Network
from gainnet_gui.network.compiled import kernel
from gainnet_gui.network.graph import Graph, graph_of
from gainnet_gui.network.rounding import ACCURACY, ARC_SLACK, NEUTRAL

_SCANS_PER_DART = 200  # potentials that are still shifting after this many go round a cycle
_BISECTIONS = 8


def fitted_potentials(
    network: Network, flow: Array, flow_back: Array, potential: Array, sink: int, value: float
) -> Array:
    columns = (network.tail, network.head, network.two_way, network.admitted, network.gain)
    darts, weight, any_over = _delicate(*columns, flow, flow_back, potential, value * ACCURACY / NEUTRAL)
    if not any_over:
        return potential
    (tail, head), gain = network.dart_ends(darts), network.gain[darts >> 1]
    into = graph_of(network.node_count, head, tail, darts, weight, gain)
    out_of = graph_of(network.node_count, tail, head, darts, weight, gain)
    levels = np.unique(weight)
    best, low, high, tried = potential, 0, len(levels), 0
    for _ in range(1 + _BISECTIONS):
        shifted, lightest = potential.copy(), levels[tried]
        # The sink's potential must stay 1, so what cannot be cured by raising tails is cured by lowering heads.
        if all(_shift(graph, graph is into, lightest, sink, potential, shifted) for graph in (into, out_of)):
            best, high = shifted, tried
        else:
            low = tried + 1
        if low >= high:
            break
        tried = (low + high) // 2
    return best


@kernel
def _delicate(
    tail: Array,
    head: Array,
    two_way: Array,
    capacity: Array,
    gain: Array,
    flow: Array,
    flow_back: Array,
    potential: Array,
    heavy: float,
) -> tuple[Array, Array, bool]:
    """The darts that are tight but for rounding and whose *weight*, the worth of their room, is above `heavy`.

    Return them, their weights, and whether any is worth more at its head.
    """
    darts, weights, any_over = [], [], False
    for arc in range(len(tail)):
        here, there = potential[tail[arc]], potential[head[arc]]
        if capacity[arc] * max(here, there) > heavy:
            for back in range(1 + two_way[arc]):
                weight = (capacity[arc] - (flow_back[arc] if back else flow[arc])) * here
                if weight > heavy and abs(gain[arc] * there - here) < ARC_SLACK * here:
                    darts.append(2 * arc + back)
                    weights.append(weight)
                    any_over |= gain[arc] * there > here
                here, there = there, here
    return np.array(darts), np.array(weights), any_over


@kernel
def _shift(graph: Graph, raising: bool, lightest: float, sink: int, original: Array, potential: Array) -> bool:
    """Raise the darts' tails, or lower their heads, until none is worth more at its head. False if that cannot be."""
    start, _, neighbour, _, weight, gain = graph
    count = len(potential)
    queue, waiting = np.arange(count), np.ones(count, np.bool_)
    first, last, scans_left = 0, count, _SCANS_PER_DART * len(weight)
    while first < last and scans_left >= 0:
        node = queue[first % count]
        first, waiting[node] = first + 1, False
        scans_left -= start[node + 1] - start[node]
        for slot in range(start[node], start[node + 1]):
            other = neighbour[slot]
            tail, head = (other, node) if raising else (node, other)
            over = weight[slot] >= lightest and gain[slot] * potential[head] > potential[tail]
            if not over or (raising and tail == sink):
                continue
            if raising:
                potential[tail] = gain[slot] * potential[head]
            else:
                ceiling = potential[tail]
                potential[head] = ceiling / gain[slot]
                if gain[slot] * potential[head] > ceiling:
                    potential[head] = np.nextafter(potential[head], 0.0)
            if other == sink or abs(potential[other] - original[other]) > NEUTRAL * original[other]:
                return False
            if not waiting[other]:
                queue[last % count], waiting[other] = other, True
                last += 1
    return first == last
