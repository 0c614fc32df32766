"""Changes to a network. Each returns a new network, or raises `InputError` and changes nothing."""

import itertools
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gainnet_gui.network.errors import InputError
from gainnet_gui.network.model import ARC_COLUMNS, NODE_COLUMNS, Array, Network, default_column
from gainnet_gui.network.numbers import quoted


def with_question(network: Network, source: str | None, sink: str | None, limits: Mapping[str, float]) -> Network:
    """The network with whichever of these are given in place of its own."""
    changes: dict[str, Any] = {role: end for role, end in (("source", source), ("sink", sink)) if end is not None}
    for name, limit in limits.items():
        matches = [name] if name in network.resources else [r for r in network.resources if r.lower() == name.lower()]
        if len(matches) != 1:
            known = ", ".join(map(quoted, network.resources)) or "none"
            raise InputError(f"there is no resource {quoted(name)} to limit (the network has {known})")
        changes["limits"] = {**changes.get("limits", network.limits), matches[0]: limit}
    return network.replace(**changes).validated() if changes else network


def with_end(network: Network, role: str, node: int | None) -> Network:
    """Make a node the "source" or the "sink". If it was the other, the two change places."""
    other = "sink" if role == "source" else "source"
    changes = {role: None if node is None else network.ids[node]}
    if node is not None and getattr(network, other) == network.ids[node]:
        changes[other] = getattr(network, role)
    return network.replace(**changes)


def _free_ids(network: Network) -> Iterator[str]:
    return (name for name in map(str, itertools.count(network.node_count + 1)) if name not in network.index)


def _appended(network: Network, columns: Mapping[str, Any], count: int, given: Mapping[str, Any]) -> dict[str, Array]:
    added = {name: default_column(name, count) for name in columns}
    for name, values in given.items():
        added[name][:] = values
    return {name: np.concatenate([getattr(network, name), added[name]]) for name in columns}


def add_node(network: Network, x: float, y: float) -> Network:
    return network.replace(**_appended(network, NODE_COLUMNS, 1, {"ids": next(_free_ids(network)), "x": x, "y": y}))


def add_arc(network: Network, tail: int, head: int, capacity: float = 1.0, gain: float = 1.0) -> Network:
    columns = _appended(network, ARC_COLUMNS, 1, {"tail": tail, "head": head, "capacity": capacity, "gain": gain})
    return network.replace(**columns, resources={name: np.append(use, 0.0) for name, use in network.resources.items()})


def with_rows(network: Network, ids: list[str], arc_count: int) -> Network:
    """With new nodes that have no position yet, and new arcs that wait for their ends and numbers."""
    resources = {name: np.append(use, np.zeros(arc_count)) for name, use in network.resources.items()}
    nodes = _appended(network, NODE_COLUMNS, len(ids), {"ids": ids})
    return network.replace(**nodes, **_appended(network, ARC_COLUMNS, arc_count, {}), resources=resources).validated()


def _kept(network: Network, nodes: Array, arcs: Array) -> Network:
    """Only these nodes, and those of these arcs that run between them; both are masks."""
    arcs = arcs & nodes[network.tail] & nodes[network.head]
    changes: dict[str, Any] = {name: getattr(network, name)[arcs] for name in ARC_COLUMNS}
    changes["resources"] = {name: use[arcs] for name, use in network.resources.items()}
    if not nodes.all():
        number = nodes.cumsum() - 1
        changes |= {name: getattr(network, name)[nodes] for name in NODE_COLUMNS}
        changes |= {"tail": number[changes["tail"]], "head": number[changes["head"]]}
        for role in ("source", "sink"):
            if (end := getattr(network, role)) is not None and not nodes[network.index[end]]:
                changes[role] = None
    return network.replace(**changes)


def mask(length: int, rows: ArrayLike) -> Array:
    chosen = np.zeros(length, bool)
    chosen[np.asarray(rows, np.int64)] = True
    return chosen


def remove(network: Network, nodes: ArrayLike, arcs: ArrayLike) -> Network:
    """Without these nodes, their arcs, and these arcs."""
    return _kept(network, ~mask(network.node_count, nodes), ~mask(network.arc_count, arcs))


def excerpt(network: Network, nodes: ArrayLike, arcs: ArrayLike) -> Network:
    """These nodes with the arcs between them, and these arcs with their ends."""
    chosen = mask(network.node_count, nodes)
    between = mask(network.arc_count, arcs) | (chosen[network.tail] & chosen[network.head])
    chosen[network.tail[between]] = chosen[network.head[between]] = True
    return _kept(network, chosen, between).replace(notes="", limits={}, problem=None)


def merge(network: Network, other: Network, dx: float, dy: float) -> Network:
    """Add another network's nodes, shifted and renamed where their ids are taken, and its arcs."""
    free = (name for name in _free_ids(network) if name not in other.index)
    taken = set(network.index) | set(other.index)

    def renamed(name: str) -> str:
        if name not in network.index:
            return name
        options = free if name.isdecimal() else (f"{name} {copy}" for copy in itertools.count(2))
        taken.add(new := next(option for option in options if option not in taken))
        return new

    nodes = {name: getattr(other, name) for name in NODE_COLUMNS}
    nodes |= {"ids": [renamed(name) for name in other.ids], "x": other.x + dx, "y": other.y + dy}
    arcs = {name: getattr(other, name) for name in ARC_COLUMNS}
    arcs |= {"tail": other.tail + network.node_count, "head": other.head + network.node_count}
    resources = {
        name: np.concatenate([part.resources.get(name, np.zeros(part.arc_count)) for part in (network, other)])
        for name in {**network.resources, **other.resources}
    }
    return network.replace(
        **_appended(network, NODE_COLUMNS, other.node_count, nodes),
        **_appended(network, ARC_COLUMNS, other.arc_count, arcs),
        resources=resources,
    )


def _assigned(column: Array, rows: ArrayLike, values: ArrayLike) -> Array:
    changed = column.copy()
    changed[np.asarray(rows, np.int64)] = values
    return changed


def assign(network: Network, rows: ArrayLike, **values: ArrayLike) -> Network:
    """Set columns, named as in the model, on some nodes or arcs. The values must be valid."""
    return network.replace(**{name: _assigned(getattr(network, name), rows, new) for name, new in values.items()})


def assign_resource(network: Network, name: str, arcs: ArrayLike, values: ArrayLike) -> Network:
    return network.replace(resources={**network.resources, name: _assigned(network.resources[name], arcs, values)})


def reverse(network: Network, arcs: Array) -> Network:
    return assign(network, arcs, tail=network.head[arcs], head=network.tail[arcs], bend=0.0 - network.bend[arcs])


def rename_nodes(network: Network, nodes: ArrayLike, names: ArrayLike) -> Network:
    ids = _assigned(network.ids, nodes, np.array(names, object))
    if not all(name.strip() for name in ids[np.asarray(nodes, np.int64)]):
        raise InputError("an id cannot be empty")
    ends = {role: end and ids[network.index[end]] for role, end in (("source", network.source), ("sink", network.sink))}
    return network.replace(ids=ids, **ends).validated()


def _new_resource_name(network: Network, name: str) -> str:
    if not (name := name.strip()):
        raise InputError("a resource needs a name")
    if name in network.resources:
        raise InputError(f"there is already a resource {quoted(name)}")
    return name


def add_resource(network: Network, name: str) -> Network:
    return network.replace(
        resources={**network.resources, _new_resource_name(network, name): np.zeros(network.arc_count)}
    )


def rename_resource(network: Network, old: str, new: str) -> Network:
    if new.strip() == old:
        return network
    new = _new_resource_name(network, new)
    return network.replace(
        resources={new if name == old else name: use for name, use in network.resources.items()},
        limits={new if name == old else name: limit for name, limit in network.limits.items()},
    )


def remove_resource(network: Network, name: str) -> Network:
    resources = {other: use for other, use in network.resources.items() if other != name}
    return with_limit(network, name, None).replace(resources=resources)


def with_limit(network: Network, name: str, limit: float | None) -> Network:
    if limit is None:
        return network.replace(limits={other: value for other, value in network.limits.items() if other != name})
    return with_question(network, None, None, {name: limit})


def derive_gains(network: Network, arcs: Array, resource: str, loss_per_unit: float) -> Network:
    """Give arcs the gain that a steady loss per unit of a resource compounds to, such as 0.2% per km."""
    if not -np.inf < loss_per_unit < 1:
        raise InputError("the loss per unit must be below 100%")
    with np.errstate(over="ignore", under="ignore"):
        gain = (1 - loss_per_unit) ** network.resources[resource][arcs]
    return assign(network, arcs, gain=gain).validated()
