"""Numbering the nodes along the thread, so that a large subtree is read from memory in order."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.compiled import kernel
from gainnet_gui.solvers.problems.plans.forest import NEXT, PARENT, Forest
from gainnet_gui.solvers.problems.plans.program import Variables

FITS_CACHE = 20_000  # nodes; up to here their order does not matter, and they keep their numbers for playback


@contextmanager
def renumbering(variables: Variables, forest: Forest) -> Iterator[Callable[[], None]]:
    """Gives a call that renumbers in place. The nodes have their own numbers again afterwards."""
    first = own = np.arange(len(forest.tree), dtype=np.uint32)

    def renumber() -> None:
        nonlocal own
        if len(own) > FITS_CACHE:
            order = _thread_order(forest.tree)
            _permute(variables, forest, order)
            own = own[order]

    try:
        yield renumber
    finally:
        if own is not first:
            _permute(variables, forest, np.argsort(own).astype(np.uint32))


@kernel
def _thread_order(tree: Array) -> Array:
    order, node = np.empty(len(tree), np.uint32), np.uint32(len(tree) - 1)
    for at in range(len(tree)):
        order[at] = node = tree[node, NEXT]
    return order


@kernel
def _permute(variables: Variables, forest: Forest, order: Array) -> None:
    tree, link, potential, previous, on_cycle = forest
    old = Forest(tree.copy(), link.copy(), potential.copy(), previous.copy(), on_cycle.copy())
    new = np.empty_like(order)
    for node in range(len(order)):
        new[order[node]] = node
    for node in range(len(order)):
        was = order[node]
        for cell in range(4):
            tree[node, cell], link[node, cell] = old.tree[was, cell], old.link[was, cell]
        tree[node, PARENT], tree[node, NEXT] = new[tree[node, PARENT]], new[tree[node, NEXT]]
        potential[node], previous[node], on_cycle[node] = old.potential[was], new[old.previous[was]], old.on_cycle[was]
    for variable in range(len(variables.tail)):
        variables.tail[variable], variables.head[variable] = (
            new[variables.tail[variable]],
            new[variables.head[variable]],
        )
