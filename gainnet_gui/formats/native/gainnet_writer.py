"""Writing `.gainnet`: one node or arc to a line, defaults left out, every number exact."""

import json
import math
from collections.abc import Callable, Iterator
from typing import BinaryIO

from gainnet_gui.formats.native.gainnet_reader import VERSION
from gainnet_gui.network import Network
from gainnet_gui.network.numbers import exact

_ROWS_AT_ONCE = 20_000
_json = json.JSONEncoder(ensure_ascii=False).encode


def write(network: Network, stream: BinaryIO) -> list[str]:
    for piece in _pieces(network):
        stream.write(piece.encode("utf-8", "backslashreplace"))
    return []


def _pieces(network: Network) -> Iterator[str]:
    yield f'{{"format": "gainnet", "version": {VERSION},\n'
    for key, value in _settings(network):
        yield f' "{key}": {value},\n'
    ids = [_json(node_id) for node_id in network.ids.tolist()]
    yield from _list("nodes", network.node_count, lambda rows: _nodes(network, ids, rows))
    yield ",\n"
    yield from _list("arcs", network.arc_count, lambda rows: _arcs(network, ids, rows))
    yield "}\n"


def _settings(network: Network) -> Iterator[tuple[str, str]]:
    for key, default in (("problem", None), ("source", None), ("sink", None), ("capacity_at", "entry"), ("notes", "")):
        if (value := getattr(network, key)) != default:
            yield key, _json(value)
    if network.resources:  # the arcs alone would not tell their order, nor name one that is 0 everywhere
        yield "resources", _json(list(network.resources))
    if network.limits:
        limits = ", ".join(f"{_json(name)}: {_number(limit)}" for name, limit in network.limits.items())
        yield "limits", f"{{{limits}}}"


def _list(key: str, count: int, lines: Callable[[slice], Iterator[str]]) -> Iterator[str]:
    yield f' "{key}": ['
    for start in range(0, count, _ROWS_AT_ONCE):
        yield (",\n  " if start else "\n  ") + ",\n  ".join(lines(slice(start, start + _ROWS_AT_ONCE)))
    yield "\n ]" if count else "]"


def _number(value: float) -> str:
    return '"inf"' if value == math.inf else exact(value)


def _nodes(network: Network, ids: list[str], rows: slice) -> Iterator[str]:
    columns = (column[rows].tolist() for column in (network.labels, network.x, network.y, network.transit))
    for node_id, label, x, y, transit in zip(ids[rows], *columns, strict=True):
        line = f'{{"id": {node_id}'
        if label:
            line += f', "label": {_json(label)}'
        if math.isfinite(x) and math.isfinite(y):
            line += f', "x": {exact(x)}, "y": {exact(y)}'
        if not transit:
            line += ', "transit": false'
        yield line + "}"


def _arcs(network: Network, ids: list[str], rows: slice) -> Iterator[str]:
    names = [_json(name) for name in network.resources]
    columns = [getattr(network, name) for name in ("tail", "head", "capacity", "gain", "two_way", "reversible", "bend")]
    values = (column[rows].tolist() for column in (*columns, *network.resources.values()))
    for tail, head, capacity, gain, two_way, reversible, bend, *uses in zip(*values, strict=True):
        line = f'{{"from": {ids[tail]}, "to": {ids[head]}, "capacity": {_number(capacity)}'
        if gain != 1:
            line += f', "gain": {exact(gain)}'
        if any(uses):
            used = ", ".join(f"{name}: {exact(use)}" for name, use in zip(names, uses, strict=True) if use)
            line += f', "resources": {{{used}}}'
        if two_way:
            line += ', "two_way": true'
        if not reversible:
            line += ', "reversible": false'
        if bend:
            line += f', "bend": {exact(bend)}'
        yield line + "}"
