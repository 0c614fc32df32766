"""The arithmetic of a path, written out for the playbacks."""

from collections.abc import Iterable, Sequence

import numpy as np

from gainnet_gui.network import Array, Network
from gainnet_gui.network.numbers import short, short_gain
from gainnet_gui.solvers.problems.paths.load import path_load

Darts = Sequence[int] | Array
_MOST_TERMS = 5
_MOST_TURNS = 3000  # in listing paths
_ROOM = 290  # characters, in the two lines under the canvas


def same(one: Array | float, other: Array | float) -> Array:
    return np.isclose(one, other, rtol=1e-9, atol=0)


def gains_of(network: Network, darts: Darts) -> list[str]:
    """The gains other than 1; many of them are multiplied into one."""
    gains = network.gain[np.asarray(darts, np.int64) >> 1]
    gains = gains[gains != 1]
    return [short_gain(gain) for gain in (gains if len(gains) <= _MOST_TERMS else [gains.prod()])]


def worked(terms: Sequence[str], sign: str, result: float) -> str:
    """A single term needs no working out, unless it is a minimum."""
    text = f" {sign} ".join(terms)
    return f"{text} = {short(result)}" if len(terms) > 1 or text.startswith("min(") else short(result)


def added(amounts: Array) -> str:
    return worked([short(amount) for amount in amounts] if len(amounts) <= _MOST_TERMS else [], "+", amounts.sum())


def passing(network: Network, dart: int, amount: float) -> list[str]:
    """The factors of what a dart makes of the amount at its tail."""
    return [*gains_of(network, [dart]), f"min({short(amount)}, {short(network.admitted[dart >> 1])})"]


def delivery(network: Network, darts: Darts) -> str:
    """What a path delivers: the capacity of its last full arc, times the gains from there on."""
    load = path_load(network, darts, gains=True)
    if load.bottleneck < 0:
        return short(load.value)
    return worked(
        [short(load.capacity[load.bottleneck]), *gains_of(network, darts[load.bottleneck :])], "×", load.value
    )


def brought(network: Network, darts: Darts) -> dict[int, float]:
    """By node, the most that a path brings there."""
    amount, amounts = np.inf, {}
    for dart, head in zip(darts, network.dart_ends(darts)[1].tolist(), strict=True):
        amounts[head] = amount = network.gain[dart >> 1] * min(amount, network.admitted[dart >> 1])
    return amounts


def way_over(network: Network, darts: Array, start: int, goal: int) -> list[int]:
    """The path with the fewest arcs over these darts; empty if there is none."""
    tails, heads = network.dart_ends(darts)
    ways: dict[int, list[int]] = {start: []}
    for node in (queue := [start]):
        for dart, head in zip(darts[tails == node].tolist(), heads[tails == node].tolist(), strict=True):
            if head not in ways:
                ways[head] = [*ways[node], dart]
                queue.append(head)
    return ways.get(goal, [])


def darts_within(network: Network, arcs: Array) -> Array:
    """Of the arcs of a mask, in order, each direction in which they can be used."""
    return np.flatnonzero(np.column_stack([arcs, arcs & network.two_way]))


def paths_over(network: Network, arcs: Array, source: int, sink: int) -> list[list[int]] | None:
    """Every path over the arcs of a mask; None if there are too many to list."""
    darts, closed = darts_within(network, arcs), network.closed(source, sink)
    onward: dict[int, list[tuple[int, int]]] = {}
    for dart, tail, head in zip(darts.tolist(), *(end.tolist() for end in network.dart_ends(darts)), strict=True):
        if not closed[head]:
            onward.setdefault(tail, []).append((dart, head))
    paths: list[list[int]] = []
    growing: list[tuple[list[int], list[int]]] = [([], [source])]
    for _ in range(_MOST_TURNS):
        if not growing:
            return paths
        route, nodes = growing.pop()
        if nodes[-1] == sink:
            paths.append(route)
        else:
            ways = onward.get(nodes[-1], ())
            growing += [([*route, dart], [*nodes, head]) for dart, head in ways if head not in nodes]
    return None


def ways_round(network: Network, path: Array, left_out: int, arc: int) -> list[list[int]] | None:
    """The paths between the ends of this one that avoid one arc and take another; None if there are too many."""
    (tails, heads), usable = network.dart_ends(path), network.capacity > 0
    usable[left_out] = False
    paths = paths_over(network, usable, int(tails[0]), int(heads[-1]))
    return paths and [one for one in paths if 2 * arc in one or 2 * arc + 1 in one]


def fitted(opening: str, sentences: Iterable[str], count: int, closing: str = "") -> str:
    """As many of `count` sentences, each about one arc, as there is room for; and always the first."""
    parts = [opening]
    for number, sentence in enumerate(sentences):
        if number and len(" ".join([*parts, sentence, closing])) > _ROOM - 20 * (number < count - 1):
            parts.append(f"The picture marks {count - number:,} more.")
            break
        parts.append(sentence)
    return " ".join(filter(None, [*parts, closing]))
