"""A network as the writers of other formats need it: named columns, and a warning for what they leave out."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, BinaryIO

import numpy as np

from gainnet_gui.formats.parsing.arc_table import resource_header
from gainnet_gui.formats.settings import settings_of
from gainnet_gui.network import Array, InputError, Network
from gainnet_gui.network.numbers import counted, quoted

_AT_ONCE = 20_000
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_SETTING_NAMES = {
    "capacity_at": "the setting that capacity also limits what arrives",
    "problem": "the opening question",
}


def arc_columns(network: Network, two_way: bool = True) -> dict[str, Array]:
    """Without the columns that hold only defaults."""
    columns = {"from": network.ids[network.tail], "to": network.ids[network.head], "capacity": network.capacity}
    if network.has_gains:
        columns["gain"] = network.gain
    if two_way and network.two_way.any():
        columns["two_way"] = network.two_way
    if not network.reversible.all():
        columns["reversible"] = network.reversible
    return columns | {resource_header(name): use for name, use in network.resources.items()}


def node_columns(network: Network) -> dict[str, Array]:
    columns = {"id": network.ids}
    if network.labels.any():
        columns["label"] = network.labels
    if not np.isnan(network.x).all():
        columns |= {"x": network.x, "y": network.y}
    if not network.transit.all():
        columns["transit"] = network.transit
    return columns


def rows_of(columns: Mapping[str, Array]) -> Iterator[tuple[Any, ...]]:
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


def dropped(network: Network, format: str, *lost: str) -> list[str]:
    """A warning that names whichever of the `lost` things this network has."""
    touched = np.bincount(np.concatenate([network.tail, network.head]), minlength=network.node_count) > 0
    has = {
        "bends": ["the arcs' bends"] * bool(network.bend.any()),
        "gains": ["the gains"] * network.has_gains,
        "resources": [f"the resource {quoted(name)}" for name in network.resources],
        "reversible": ["which arcs may not be reversed"] * (not network.reversible.all()),
        "positions": ["the nodes' positions"] * (not np.isnan(network.x).all()),
        "zones": ["which nodes are zones"] * (not network.transit.all()),
        "lone nodes": [f"{counted(int((~touched).sum()), 'node')} without arcs"] * (not touched.all()),
        "ends": [f"the {name}" for name in settings_of(network) if name in ("source", "sink")],
        "settings": [
            _SETTING_NAMES.get(name, f"the {name}") for name in settings_of(network) if name not in ("source", "sink")
        ],
        "spaces": ["the spaces round names"] * any(text != text.strip() for text in (*network.ids, *network.labels)),
    }
    names = [name for kind in lost for name in has[kind]]
    return [f"{format} does not keep {', '.join(names)}."] if names else []
