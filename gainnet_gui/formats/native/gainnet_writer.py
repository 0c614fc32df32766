"""Writing `.gainnet`: one node or arc to a line, defaults left out, every number exact."""

import json
import math
from collections.abc import Callable, Iterator
from typing import BinaryIO

import numpy as np

from gainnet_gui.formats.output.writer import EVERYTHING, Writer
from gainnet_gui.network import Array, Network
from gainnet_gui.network.fields import ARC_FIELDS, NODE_FIELDS, Field, Kind
from gainnet_gui.network.numbers import exact
from gainnet_gui.network.settings import SETTINGS, Holds

_ROWS_AT_ONCE = 20_000
_json = json.JSONEncoder(ensure_ascii=False).encode


def write(network: Network, stream: BinaryIO, progress: Callable[[float], object] = lambda _share: None) -> None:
    lines, total = 0, network.node_count + network.arc_count + 1
    for piece in _pieces(network):
        stream.write(piece.encode("utf-8", "backslashreplace"))
        progress(min((lines := lines + piece.count("\n")) / total, 1.0))


def _pieces(network: Network) -> Iterator[str]:
    yield f'{{"format": "gainnet", "version": {network.format_version},\n'
    for key, value in _settings(network):
        yield f' "{key}": {value},\n'
    ids = np.array([_json(node_id) for node_id in network.ids.tolist()], object)
    yield from _list("nodes", network.node_count, lambda rows: _nodes(network, ids, rows))
    yield ",\n"
    yield from _list("arcs", network.arc_count, lambda rows: _arcs(network, ids, rows))
    yield "}\n"


def _settings(network: Network) -> Iterator[tuple[str, str]]:
    for name, setting in SETTINGS.items():
        if setting.holds != Holds.LIMITS and network.uses(name):
            yield name, _json(getattr(network, name))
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


def _members(field: Field, column: Array, ids: Array) -> list[str]:
    """Per row, the field's key and value after a comma, or nothing where it has its default."""
    given = slice(None) if field.required else field.differs(column)
    if field.kind == Kind.NODE:
        texts = ids[column].tolist()
    else:
        texts = map(_number if field.kind == Kind.NUMBER else _json, column[given].tolist())
    members = np.full(len(column), "", object)
    start = f', "{field.key}": '
    members[given] = np.array([start + text for text in texts], object)
    return members.tolist()


def _objects(members: list[list[str]]) -> Iterator[str]:
    return ("{" + "".join(row)[2:] + "}" for row in zip(*members, strict=True))


def _nodes(network: Network, ids: Array, rows: slice) -> Iterator[str]:
    columns = {field.name: getattr(network, field.name)[rows] for field in NODE_FIELDS}
    placed = np.isfinite(columns["x"]) & np.isfinite(columns["y"])
    columns |= {axis: np.where(placed, columns[axis], np.nan) for axis in "xy"}
    return _objects([_members(field, columns[field.name], ids) for field in NODE_FIELDS])


def _arcs(network: Network, ids: Array, rows: slice) -> Iterator[str]:
    members = [_members(field, getattr(network, field.name)[rows], ids) for field in ARC_FIELDS]
    if network.resources:
        after_numbers = next(place for place, field in enumerate(ARC_FIELDS) if field.kind == Kind.FLAG)
        members.insert(after_numbers, list(_resources(network, rows)))
    return _objects(members)


def _resources(network: Network, rows: slice) -> Iterator[str]:
    names = [_json(name) for name in network.resources]
    for uses in zip(*(column[rows].tolist() for column in network.resources.values()), strict=True):
        used = ", ".join(f"{name}: {exact(use)}" for name, use in zip(names, uses, strict=True) if use)
        yield f', "resources": {{{used}}}' if used else ""


WRITER = Writer("GainNet", write, EVERYTHING)
