"""Adjacency: the darts that a path may use, grouped by the node that they leave, in the file's order."""

from typing import NamedTuple

import numpy as np

from gainnet_gui.network.compiled import kernel
from gainnet_gui.network.model import Array, Network


class Graph(NamedTuple):
    """Node `i` owns the slots `start[i]` to `start[i + 1]`; the other columns have one value a slot."""

    start: Array
    tail: Array
    head: Array
    dart: Array
    capacity: Array
    gain: Array


def path_graph(network: Network, gains: bool = False, backward: bool = False) -> Graph:
    """The network without loops and arcs of capacity 0, built once per snapshot.

    Without `gains` every gain is 1. A `backward` graph has its ends exchanged; `dart` stays the real direction.
    """
    gains = gains and network.has_gains
    key = ("graph", gains, backward)
    if key not in network.derived:
        ends = (network.head, network.tail) if backward else (network.tail, network.head)
        capacity = network.admitted if gains else network.capacity
        network.derived[key] = Graph(*_group(network.node_count, *ends, network.two_way, capacity, network.gain, gains))
    return network.derived[key]


def graph_of(node_count: int, tail: Array, head: Array, dart: Array, capacity: Array, gain: Array) -> Graph:
    """A graph of exactly these one-way rows."""
    order = np.argsort(tail, kind="stable")
    start = np.concatenate([[0], np.bincount(tail, minlength=node_count).cumsum()]).astype(np.int64)
    return Graph(
        start,
        tail[order].astype(np.int32),
        head[order].astype(np.int32),
        dart[order].astype(np.int32),
        capacity[order],
        gain[order],
    )


@kernel
def subgraph(graph: Graph, slots: Array, backward: bool) -> Graph:
    """Of these slots. A `backward` one has its ends exchanged."""
    tail, head = (graph.head, graph.tail) if backward else (graph.tail, graph.head)
    start, size = np.zeros(len(graph.start) + 1, np.int64), len(slots)
    for slot in slots:
        start[tail[slot] + 2] += 1
    for node in range(2, len(start)):
        start[node] += start[node - 1]
    tails, heads, darts = np.empty(size, np.int32), np.empty(size, np.int32), np.empty(size, np.int32)
    capacities, gains = np.empty(size), np.empty(size)
    for slot in slots:
        place = start[tail[slot] + 1]
        start[tail[slot] + 1] += 1
        tails[place], heads[place], darts[place] = tail[slot], head[slot], graph.dart[slot]
        capacities[place], gains[place] = graph.capacity[slot], graph.gain[slot]
    return Graph(start[:-1], tails, heads, darts, capacities, gains)


@kernel
def _group(
    node_count: int, tail: Array, head: Array, two_way: Array, capacity: Array, gain: Array, gains: bool
) -> tuple[Array, Array, Array, Array, Array, Array]:
    start = np.zeros(node_count + 2, np.int64)
    for arc in range(len(tail)):
        if capacity[arc] > 0 and tail[arc] != head[arc]:
            start[tail[arc] + 2] += 1
            if two_way[arc]:
                start[head[arc] + 2] += 1
    for node in range(node_count):
        start[node + 2] += start[node + 1]
    size = start[-1]
    tails, heads, darts = np.empty(size, np.int32), np.empty(size, np.int32), np.empty(size, np.int32)
    capacities, factors = np.empty(size), np.empty(size)
    for arc in range(len(tail)):
        if capacity[arc] > 0 and tail[arc] != head[arc]:
            i, j = tail[arc], head[arc]
            for back in range(1 + two_way[arc]):
                slot = start[i + 1]
                start[i + 1] += 1
                tails[slot], heads[slot], darts[slot] = i, j, 2 * arc + back
                capacities[slot] = capacity[arc]
                factors[slot] = gain[arc] if gains else 1.0
                i, j = j, i
    return start[:-1], tails, heads, darts, capacities, factors
