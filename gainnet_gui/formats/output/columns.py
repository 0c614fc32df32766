"""A network as the writers of other formats need it: named columns."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, BinaryIO

from gainnet_gui.formats.parsing.resources import resource_header
from gainnet_gui.network import Array, InputError, Network
from gainnet_gui.network.fields import ARC_FIELDS, NODE_FIELDS, Field, Kind
from gainnet_gui.network.numbers import quoted

_AT_ONCE = 20_000
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")


def _columns(network: Network, fields: Iterable[Field]) -> dict[str, Array]:
    """Without the columns that hold only defaults."""
    return {
        field.key: network.ids[getattr(network, field.name)]
        if field.kind == Kind.NODE
        else getattr(network, field.name)
        for field in fields
        if field.required or (field.exported and network.uses(field.name))
    }


def arc_columns(network: Network, two_way: bool = True) -> dict[str, Array]:
    columns = _columns(network, (field for field in ARC_FIELDS if two_way or field.name != "two_way"))
    return columns | {resource_header(name, use): use for name, use in network.resources.items()}


def node_columns(network: Network) -> dict[str, Array]:
    return _columns(network, NODE_FIELDS)


def rows_of(columns: Mapping[Any, Array]) -> Iterator[tuple[Any, ...]]:
    for start in range(0, len(next(iter(columns.values()))), _AT_ONCE):
        yield from zip(*(column[start : start + _AT_ONCE].tolist() for column in columns.values()), strict=True)


def present(names: Iterable[str], values: Iterable[Any]) -> Iterator[tuple[str, Any]]:
    """A row's attributes, without empty labels and missing positions."""
    return ((name, value) for name, value in zip(names, values, strict=True) if value == value and value != "")


def write_lines(stream: BinaryIO, lines: Iterable[str]) -> None:
    stream.writelines(f"{line}\n".encode() for line in lines)


def require_printable(network: Network, format: str) -> None:
    for text in (*network.ids, *network.labels, *network.resources):
        if _CONTROL.search(text):
            raise InputError(f"{format} cannot hold the control character in {quoted(ascii(text)[1:-1])}")
    if "" in network.index:
        raise InputError(f"{format} cannot hold a node with an empty id")
