"""Writing DIMACS `max` and `min`. What they have no word for travels in comments that other programs pass over."""

import json
import math
from collections.abc import Iterator
from typing import BinaryIO

import numpy as np

from gainnet_gui.formats.domains.dimacs_reader import OUR_COMMENT
from gainnet_gui.formats.output.columns import rows_of, write_lines
from gainnet_gui.formats.output.writer import COSTS, LONE_NODES, SPACES, Writer
from gainnet_gui.network import Array, Network
from gainnet_gui.network.darts import arc_of
from gainnet_gui.network.numbers import exact

_LARGEST_INTEGER = 2.0**63 - 1024


def _digits(value: float) -> str:
    """Without an exponent, at which a program that reads integers would stop."""
    return text if "e" not in (text := exact(value)) else np.format_float_positional(value, trim="-")


def _stand_in(*amounts: Array) -> float:
    """A whole number that no flow within the finite amounts can reach."""
    with np.errstate(over="ignore"):
        return float(np.ceil(2 * sum(column[column < math.inf].sum() for column in amounts)) + 1)


def _darts(network: Network) -> Array:
    both = network.two_way & (network.tail != network.head)
    return np.flatnonzero(np.column_stack([np.ones(network.arc_count, bool), both]))


def _comments(network: Network, stand_in: float) -> Iterator[str]:
    if (network.capacity == math.inf).any():
        yield f"{OUR_COMMENT}unlimited {_digits(stand_in)}"
    for number, (name, label) in enumerate(zip(network.ids, network.labels, strict=True), 1):
        if name != str(number):
            yield f"{OUR_COMMENT}id {number} {json.dumps(name)}"
        if label:
            yield f"{OUR_COMMENT}label {number} {json.dumps(label)}"


def _arc_lines(network: Network, darts: Array, *numbers: Array) -> Iterator[str]:
    tail, head = network.dart_ends(darts)
    columns = [tail + 1, head + 1, *(column[arc_of(darts)] for column in numbers)]
    return ("a " + " ".join(map(_digits, row)) for row in rows_of(dict(enumerate(columns))))


def _warnings(network: Network, stand_in: float, *numbers: Array) -> Iterator[str]:
    if network.two_way.any():
        yield "Each two-way arc was written as two opposite arcs."
    if (network.capacity == math.inf).any():
        yield f"Other programs will read an unlimited capacity as {exact(stand_in)}."
    if any((column % 1).any() for column in numbers):
        yield "Some numbers are not whole numbers, which many DIMACS programs refuse."
    if any((np.abs(column) > _LARGEST_INTEGER).any() for column in numbers):
        yield "Some numbers are too large for the 64-bit integers of many DIMACS programs."
    if any(name != str(number) for number, name in enumerate(network.ids, 1)):
        yield "The nodes were numbered from 1; their ids are in comments."


def _write_max(network: Network, stream: BinaryIO) -> list[str]:
    darts, stand_in = _darts(network), _stand_in(network.capacity)
    capacity = np.minimum(network.capacity, stand_in)
    write_lines(stream, [*_comments(network, stand_in), f"p max {network.node_count} {len(darts)}"])
    for role, letter in (("source", "s"), ("sink", "t")):
        write_lines(stream, (f"n {network.node(end) + 1} {letter}" for end in network.ends(role)))
    write_lines(stream, _arc_lines(network, darts, capacity))
    warnings = list(_warnings(network, stand_in, capacity))
    if not len(network.ends("source")) == len(network.ends("sink")) == 1:
        warnings.append("Other programs will need exactly one source and one sink.")
    return warnings


def _write_min(network: Network, stream: BinaryIO) -> list[str]:
    supply, demand = network.supply, network.demand
    darts, stand_in = _darts(network), _stand_in(network.capacity, network.minimum, supply, demand)
    capacity = np.minimum(network.capacity, stand_in)
    amount = np.minimum(supply, stand_in) - np.minimum(demand, stand_in)
    inexpressible = np.flatnonzero(((supply > 0) & (demand > 0)) | (supply == math.inf) | (demand == math.inf))
    write_lines(stream, _comments(network, stand_in))
    for node in inexpressible:
        write_lines(stream, [f"{OUR_COMMENT}amounts {node + 1} {exact(supply[node])} {exact(demand[node])}"])
    write_lines(stream, [f"p min {network.node_count} {len(darts)}"])
    write_lines(stream, (f"n {node + 1} {_digits(amount[node])}" for node in np.flatnonzero(amount)))
    write_lines(stream, _arc_lines(network, darts, network.minimum, capacity, network.cost))
    warnings = list(_warnings(network, stand_in, network.minimum, capacity, network.cost, amount))
    if len(inexpressible):
        warnings.append(
            f"Other programs will read a supply less its node's demand, and unlimited as {exact(stand_in)}."
        )
    if not math.isclose(amount[amount > 0].sum(), -amount[amount < 0].sum()):
        warnings.append("Supplies and demands differ in total, which many DIMACS programs refuse.")
    return warnings


_KEPT = frozenset({"ids", "labels", "tail", "head", "capacity", LONE_NODES, SPACES})
WRITER = Writer("DIMACS", _write_max, _KEPT | {"source", "sink", "other_sources", "other_sinks"})
MIN_WRITER = Writer("DIMACS min", _write_min, _KEPT | {"supply", "demand", "minimum", COSTS})
