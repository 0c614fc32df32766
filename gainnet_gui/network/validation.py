"""What makes a network valid. Each function raises an `InputError` that names the first fault."""

from __future__ import annotations

from collections.abc import Container
from typing import TYPE_CHECKING

from gainnet_gui.network.errors import InputError, InvalidValue
from gainnet_gui.network.fields import FIELDS, Array, Field, Kind, resource_field
from gainnet_gui.network.numbers import exact, quoted
from gainnet_gui.network.settings import OTHER_ENDS, SETTINGS

if TYPE_CHECKING:
    from gainnet_gui.network.model import Network

MAX_NODES = 50_000_000
MAX_ARCS = 500_000_000  # a residual slot, four to an arc, must fit 32 bits
EVERYTHING = frozenset((*FIELDS, *SETTINGS, "resources"))


def validate(network: Network, changed: Container[str] = EVERYTHING) -> None:
    """Only columns that have `changed` are scanned, so that a small change to a huge network is quick."""
    _validate_shape(network, changed)
    for field in FIELDS.values():
        if field.kind == Kind.NUMBER and field.name in changed:
            _validate_numbers(network, field, getattr(network, field.name), field.name)
    for name, use in network.resources.items() if "resources" in changed else ():
        _validate_numbers(network, resource_field(name), use, f"resource {quoted(name)}")
    validate_combinations(network, changed)
    _validate_settings(network)


def validate_combinations(network: Network, changed: Container[str]) -> None:
    """The rules that tie one field to another."""
    may_clash = ("minimum" in changed or "two_way" in changed) and network.minimum.any()
    if may_clash and (clash := network.two_way & (network.minimum > 0)).any():
        raise _invalid(network, "arc", int(clash.argmax()), "a two-way arc cannot have a minimum")
    for name in network.limits if "limits" in changed or "resources" in changed else ():
        if (use := network.resources[name]).min(initial=0.0) < 0:
            arc = int((use < 0).argmax())
            cause = f"resource {quoted(name)} is {exact(use[arc])}, and one with a negative value cannot be limited"
            raise _invalid(network, "arc", arc, cause)


def _invalid(network: Network, owner: str, row: int, cause: str) -> InvalidValue:
    place = f"arc {row} ({network.arc_ends_name(row)})" if owner == "arc" else f"node {quoted(network.ids[row])}"
    return InvalidValue(place, cause, owner, row)


def _validate_numbers(network: Network, field: Field, column: Array, title: str) -> None:
    if not len(column) or (field.allowed.holds(column.min()) and field.allowed.holds(column.max())):
        return
    if not (valid := field.accepts(column)).all():
        row = int(valid.argmin())
        raise _invalid(network, field.owner, row, f"{title} must be {field.allowed.wording}, not {exact(column[row])}")


def _validate_shape(network: Network, changed: Container[str]) -> None:
    node_count = network.node_count
    if node_count > MAX_NODES or network.arc_count > MAX_ARCS:
        raise InputError(f"a network holds at most {MAX_NODES:,} nodes and {MAX_ARCS:,} arcs")
    columns = [(name, getattr(network, name), field.owner) for name, field in FIELDS.items()]
    for name, column, owner in columns + [(name, use, "arc") for name, use in network.resources.items()]:
        if column.shape != (length := node_count if owner == "node" else network.arc_count,):
            raise InputError(f"{name} has {column.size} values for {length} {owner}s")
    if len(network.index) != node_count:
        twice = next(name for number, name in enumerate(network.ids) if network.index[name] != number)
        raise InputError(f"two nodes have the id {quoted(twice)}")
    for ends in (network.tail, network.head) if any(name in changed for name in ("ids", "tail", "head")) else ():
        if len(ends) and not 0 <= ends.min() <= ends.max() < node_count:
            arc = int(((ends < 0) | (ends >= node_count)).argmax())
            raise InputError(f"arc {arc} names node {ends[arc]}, but there are {node_count} nodes")


def _validate_settings(network: Network) -> None:
    for name, limit in network.limits.items():
        if not limit >= 0:
            raise InputError(f"the limit on {quoted(name)} must be 0 or more, not {exact(limit)}")
    for name, setting in SETTINGS.items():
        if setting.choices and (value := getattr(network, name)) not in setting.choices:
            raise InputError(f"{name} must be {' or '.join(map(quoted, setting.choices))}, not {quoted(str(value))}")
    for role in OTHER_ENDS:
        for node_id in network.ends(role):
            network.node(node_id, role)
