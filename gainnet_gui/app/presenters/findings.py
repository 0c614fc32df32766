"""An explanation whose names can be clicked, and what to show with each."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array, Network
from gainnet_gui.network.edits import mask
from gainnet_gui.solvers.wording import Mention

_HUB = 12  # a node with more arcs than this shows only a few of them
_AT_A_HUB = 4
_LONGEST_TIE = 14  # arcs


class Finding(NamedTuple):
    parts: Sequence[Mention]
    surroundings: Callable[[Mention], tuple[Array, Array]]  # the nodes and arcs to show with a clicked name


def linked(sentence: str, names: Sequence[Mention]) -> list[Mention]:
    """The sentence in pieces, with each of these names where it stands as a word of its own."""
    by_text = {name.text: name for name in names}
    pattern = "|".join(map(re.escape, sorted(by_text, key=len, reverse=True)))
    pieces = re.split(rf"(?<= )({pattern})(?=[ ,.])", sentence)
    return [by_text[piece] if place % 2 else Mention(piece) for place, piece in enumerate(pieces)]


def ends_of(network: Network, nodes: Sequence[int], arcs: Sequence[int]) -> Array:
    return np.unique(np.concatenate([nodes, network.tail[list(arcs)], network.head[list(arcs)]])).astype(np.int64)


def arcs_at(network: Network, nodes: Array, weight: Array) -> Array:
    """The arcs that meet these nodes; at a hub, only the weightiest."""
    kept = [np.empty(0, int)]
    for node in nodes:
        arcs = np.flatnonzero((network.tail == node) | (network.head == node))
        kept.append(arcs if len(arcs) <= _HUB else arcs[np.argsort(-weight[arcs], kind="stable")[:_AT_A_HUB]])
    return np.unique(np.concatenate(kept))


def ties(network: Network, origins: Array, targets: Array, through: Sequence[int]) -> Array:
    """The arcs of a shortest chain, in either direction, from the origins to each target that is near enough."""
    allowed = mask(network.node_count, [*through, *origins])
    inner = np.flatnonzero(allowed[network.tail] & allowed[network.head])
    ends = network.tail[inner], network.head[inner]
    reached, by_arc = mask(network.node_count, origins), np.full(network.node_count, -1)
    for _ in range(_LONGEST_TIE):
        before = reached.copy()
        for near, far in (ends, ends[::-1]):
            onward = before[near] & ~reached[far]
            by_arc[far[onward]], reached[far[onward]] = inner[onward], True
    chain = []
    for node in targets:
        while (arc := by_arc[node]) >= 0:
            chain.append(arc)
            node = network.tail[arc] + network.head[arc] - node
    return np.unique(np.array(chain, int))
