"""The arcs and the positions of each family. The first node is the source and the last is the sink."""

from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array, InputError

SPACING = 130.0


class Shape(NamedTuple):
    nodes: int
    tail: Array
    head: Array
    x: Array | None = None
    y: Array | None = None
    two_way: Array | None = None
    unlimited: Array | None = None  # the arcs that only feed or drain the network


def _between_ends(rows: int, columns: int, width: float) -> tuple[Array, Array, Array]:
    """Node numbers by column and row, and positions, for a matrix between a source and a sink."""
    column, row = np.divmod(np.arange(rows * columns), rows)
    middle = [(rows - 1) / 2]
    x = np.concatenate([[-1], column, [columns]]) * SPACING * width
    return np.arange(1, rows * columns + 1).reshape(columns, rows), x, np.concatenate([middle, row, middle]) * SPACING


def _with_ends(matrix: Array, tail: Array, head: Array) -> tuple[Array, Array]:
    rows = matrix.shape[1]
    return (
        np.concatenate([np.zeros(rows, int), tail, matrix[-1]]),
        np.concatenate([matrix[0], head, np.full(rows, matrix.size + 1)]),
    )


def _on_circle(nodes: int, tail: Array, head: Array) -> Shape:
    angle, radius = np.pi * (1 + 2 * np.arange(nodes) / nodes), max(nodes * SPACING / 5, SPACING)
    return Shape(nodes, tail, head, radius * np.cos(angle), radius * np.sin(angle))


def transshipment(_rng: np.random.Generator, rows: int, columns: int) -> Shape:
    matrix, x, y = _between_ends(rows, columns, 1.7)
    tail, head = _with_ends(matrix, np.repeat(matrix[:-1], rows), np.tile(matrix[1:], rows).ravel())
    return Shape(matrix.size + 2, tail, head, x, y)


def grid(_rng: np.random.Generator, rows: int, columns: int) -> Shape:
    matrix, x, y = _between_ends(rows, columns, 1.0)
    inner_tail = np.concatenate([matrix[:-1].ravel(), matrix[:, :-1].ravel()])
    tail, head = _with_ends(matrix, inner_tail, np.concatenate([matrix[1:].ravel(), matrix[:, 1:].ravel()]))
    outer = (tail == 0) | (head == matrix.size + 1)
    return Shape(matrix.size + 2, tail, head, x, y, ~outer, outer)


def equipment_replacement(_rng: np.random.Generator, nodes: int) -> Shape:
    return _on_circle(nodes, *np.triu_indices(nodes, 1))


def _pairs(nodes: int, numbers: Array) -> tuple[Array, Array]:
    """The ordered pairs of different nodes with these numbers."""
    tail, other = np.divmod(numbers, nodes - 1)
    return tail, other + (other >= tail)


def fully_dense(_rng: np.random.Generator, nodes: int) -> Shape:
    return _on_circle(nodes, *_pairs(nodes, np.arange(nodes * (nodes - 1))))


def sparse(rng: np.random.Generator, nodes: int, arcs: int) -> Shape:
    if not nodes - 1 <= arcs <= nodes * (nodes - 1):
        raise InputError(f"{nodes:,} nodes take from {nodes - 1:,} to {nodes * (nodes - 1):,} arcs, not {arcs:,}")
    # A random tree from the source reaches every node; a node's parent comes before it.
    children = np.arange(1, nodes)
    tree = rng.integers(0, children) * (nodes - 1) + children - 1
    others = rng.choice(nodes * (nodes - 1), arcs, replace=False)
    others = others[~np.isin(others, tree)][: arcs - len(tree)]
    return Shape(nodes, *_pairs(nodes, np.sort(np.concatenate([tree, others]))))


def random(rng: np.random.Generator, nodes: int, paths: int, cycles: int, probability: float) -> Shape:
    longest = max(2, int(np.sqrt(nodes)))
    walks = [np.zeros(1, int)]
    for _ in range(paths):
        inner = 1 + rng.choice(nodes - 2, min(nodes - 2, int(rng.integers(1, longest + 1))), replace=False)
        walks.append(np.concatenate([[0], inner, [nodes - 1]]))
    for _ in range(cycles):
        members = rng.choice(nodes, min(nodes, int(rng.integers(2, longest + 2))), replace=False)
        walks.append(np.append(members, members[0]))
    planted = np.unique(np.concatenate([walk[:-1] * nodes + walk[1:] for walk in walks]))
    planted_from = np.searchsorted(planted, np.arange(nodes + 1) * nodes)
    heads = []
    for node in range(nodes):
        chosen = rng.choice(nodes - 1, rng.binomial(nodes - 1, probability), replace=False, shuffle=False)
        row = np.concatenate([chosen + (chosen >= node), planted[planted_from[node] : planted_from[node + 1]] % nodes])
        row = np.sort(row.astype(np.int32))
        heads.append(row[np.diff(row, prepend=-1) > 0])
    tail = np.repeat(np.arange(nodes, dtype=np.int32), [len(row) for row in heads])
    return Shape(nodes, tail, np.concatenate(heads))
