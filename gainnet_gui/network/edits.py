"""Changes to a network. Each returns a new network, or raises `InputError` and changes nothing."""

import itertools
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gainnet_gui.network.errors import InputError
from gainnet_gui.network.fields import ARC_FIELDS, FIELDS, NODE_FIELDS, Field, Kind, resource_field
from gainnet_gui.network.limits import matched_limits, no_such_resource
from gainnet_gui.network.model import Array, Network
from gainnet_gui.network.numbers import quoted
from gainnet_gui.network.settings import OTHER_ENDS, SETTINGS, Holds
from gainnet_gui.network.validation import validate, validate_combinations


def with_question(network: Network, source: str | None, sink: str | None, limits: Mapping[str, float]) -> Network:
    """The network with whichever of these are given in place of its own."""
    changes: dict[str, Any] = {role: end for role, end in (("source", source), ("sink", sink)) if end is not None}
    if limits:
        matched, unknown = matched_limits(limits, network.resources, network.minimum)
        if unknown:
            raise InputError(no_such_resource(unknown[0], network.resources))
        changes |= matched | {"limits": {**network.limits, **matched["limits"]}}
    changes |= {OTHER_ENDS[role]: () for role in OTHER_ENDS if role in changes}
    return _checked(network, **changes) if changes else network


def _checked(network: Network, **changes: Any) -> Network:
    changed = network.replace_unchecked(**changes)
    validate(changed, changes)
    return changed


def _with_ends(network: Network, ends: Mapping[str, Sequence[str]]) -> Network:
    changes: dict[str, Any] = {role: next(iter(ids), None) for role, ids in ends.items()}
    return network.replace_unchecked(**changes, **{OTHER_ENDS[role]: tuple(ids[1:]) for role, ids in ends.items()})


def with_end(network: Network, role: str, node: int | None) -> Network:
    """Make a node the first "source" or "sink". If it was the first of the other role, the two change places."""
    other = "sink" if role == "source" else "source"
    if node is None:
        return _with_ends(network, {role: getattr(network, OTHER_ENDS[role])})
    node_id = network.ids[node]
    ends = {role: [node_id, *(end for end in getattr(network, OTHER_ENDS[role]) if end != node_id)]}
    ends[other] = [end for end in network.ends(other) if end != node_id]
    if getattr(network, other) == node_id and (former := getattr(network, role)) not in (None, node_id):
        ends[other].insert(0, former)
    return _with_ends(network, ends)


def with_other_end(network: Network, role: str, node: int, present: bool = True) -> Network:
    """Add a node to the sources or the sinks, or take it from them. It cannot be both."""
    node_id = network.ids[node]
    if present == (node_id in network.ends(role)):
        return network
    ends = {name: [end for end in network.ends(name) if end != node_id] for name in OTHER_ENDS}
    if present:
        ends[role].append(node_id)
    return _with_ends(network, ends)


def _followed(network: Network, new_id: Callable[[int], str | None]) -> dict[str, Any]:
    """The settings that name nodes, once each node has a new id or none."""
    changes: dict[str, Any] = {}
    for name, setting in SETTINGS.items():
        if setting.holds == Holds.NODE and (node_id := getattr(network, name)) is not None:
            changes[name] = new_id(network.index[node_id])
        elif setting.holds == Holds.NODES:
            ids = (new_id(network.index[node_id]) for node_id in getattr(network, name))
            changes[name] = tuple(node_id for node_id in ids if node_id is not None)
    for role, others in OTHER_ENDS.items():
        if changes.get(role) is None and changes[others]:
            changes[role], changes[others] = changes[others][0], changes[others][1:]
    return changes


def _is_zeros(column: Array) -> bool:
    return column.dtype == np.float64 and not column[:1].any() and not column.view(np.int64).any()


def joined(*parts: Array) -> Array:
    """Like `np.concatenate`, but a column of zeros still takes no memory."""
    return np.zeros(sum(map(len, parts))) if all(map(_is_zeros, parts)) else np.concatenate(parts)


def _chosen(column: Array, rows: Array) -> Array:
    return np.zeros(np.count_nonzero(rows)) if _is_zeros(column) else column[rows]


def _free_ids(network: Network) -> Iterator[str]:
    return (name for name in map(str, itertools.count(network.node_count + 1)) if name not in network.index)


def _appended(network: Network, fields: Sequence[Field], count: int, given: Mapping[str, Any]) -> dict[str, Array]:
    added = {field.name: field.default_column(count) for field in fields}
    for name, values in given.items():
        added[name][:] = values
    return {name: joined(getattr(network, name), column) for name, column in added.items()}


def add_node(network: Network, x: float, y: float) -> Network:
    return network.replace_unchecked(
        **_appended(network, NODE_FIELDS, 1, {"ids": next(_free_ids(network)), "x": x, "y": y})
    )


def add_arc(network: Network, tail: int, head: int, capacity: float = 1.0, gain: float = 1.0) -> Network:
    columns = _appended(network, ARC_FIELDS, 1, {"tail": tail, "head": head, "capacity": capacity, "gain": gain})
    return network.replace_unchecked(
        **columns, resources={name: np.append(use, 0.0) for name, use in network.resources.items()}
    )


def with_rows(network: Network, ids: list[str], arc_count: int) -> Network:
    """With new nodes that have no position yet, and new arcs that wait for their ends and numbers."""
    resources = {name: np.append(use, np.zeros(arc_count)) for name, use in network.resources.items()}
    nodes = _appended(network, NODE_FIELDS, len(ids), {"ids": ids})
    return network.replace_unchecked(
        **nodes, **_appended(network, ARC_FIELDS, arc_count, {}), resources=resources
    ).validated()


def _kept(network: Network, nodes: Array, arcs: Array) -> Network:
    """Only these nodes, and those of these arcs that run between them; both are masks."""
    arcs = arcs & nodes[network.tail] & nodes[network.head]
    changes: dict[str, Any] = {field.name: _chosen(getattr(network, field.name), arcs) for field in ARC_FIELDS}
    changes["resources"] = {name: use[arcs] for name, use in network.resources.items()}
    if not nodes.all():
        number = nodes.cumsum() - 1
        changes |= {field.name: _chosen(getattr(network, field.name), nodes) for field in NODE_FIELDS}
        changes |= {"tail": number[changes["tail"]], "head": number[changes["head"]]}
        changes |= _followed(network, lambda node: network.ids[node] if nodes[node] else None)
    return network.replace_unchecked(**changes)


def mask(length: int, rows: ArrayLike) -> Array:
    chosen = np.zeros(length, bool)
    chosen[np.asarray(rows, np.int64)] = True
    return chosen


def distinct(numbers: Array) -> Array:
    """As `np.unique`, which from NumPy 2.3 hashes instead of sorting: many times slower, and holding the GIL."""
    ordered = np.sort(numbers)
    return ordered[np.append(True, ordered[1:] != ordered[:-1])[: len(ordered)]]


def remove(network: Network, nodes: ArrayLike, arcs: ArrayLike) -> Network:
    """Without these nodes, their arcs, and these arcs."""
    return _kept(network, ~mask(network.node_count, nodes), ~mask(network.arc_count, arcs))


def excerpt(network: Network, nodes: ArrayLike, arcs: ArrayLike) -> Network:
    """These nodes with the arcs between them, and these arcs with their ends."""
    chosen = mask(network.node_count, nodes)
    between = mask(network.arc_count, arcs) | (chosen[network.tail] & chosen[network.head])
    chosen[network.tail[between]] = chosen[network.head[between]] = True
    return _kept(network, chosen, between).replace_unchecked(notes="", limits={}, problem=None)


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

    nodes = {field.name: getattr(other, field.name) for field in NODE_FIELDS}
    nodes |= {"ids": [renamed(name) for name in other.ids], "x": other.x + dx, "y": other.y + dy}
    arcs = {field.name: getattr(other, field.name) for field in ARC_FIELDS}
    arcs |= {"tail": other.tail + network.node_count, "head": other.head + network.node_count}
    resources = {
        name: np.concatenate([part.resources.get(name, np.zeros(part.arc_count)) for part in (network, other)])
        for name in {**network.resources, **other.resources}
    }
    return _checked(
        network,
        **_appended(network, NODE_FIELDS, other.node_count, nodes),
        **_appended(network, ARC_FIELDS, other.arc_count, arcs),
        resources=resources,
    )


def _assigned(column: Array, rows: ArrayLike, values: ArrayLike) -> Array:
    changed = column.copy()
    changed[np.asarray(rows, np.int64)] = values
    return changed


def assign(network: Network, rows: ArrayLike, **values: ArrayLike) -> Network:
    """Set columns, named as in the model, on some nodes or arcs. Each value must be valid for its field."""
    changed = network.replace_unchecked(
        **{name: _assigned(getattr(network, name), rows, new) for name, new in values.items()}
    )
    validate_combinations(changed, values)
    return changed


def assign_texts(network: Network, name: str, rows: ArrayLike, texts: Sequence[str]) -> Network:
    """Set a field from what was typed or pasted: one text for each row, or one for all."""
    values = [FIELDS[name].parse(text) for text in texts]
    if name == "ids":
        return rename_nodes(network, rows, values)
    if FIELDS[name].kind == Kind.NODE:
        values = [network.node(node_id) for node_id in values]
    return assign(network, rows, **{name: np.array(values, FIELDS[name].dtype)})


def assign_resource(network: Network, name: str, arcs: ArrayLike, values: ArrayLike) -> Network:
    """A resource that the network lacks is added."""
    use = network.resources.get(name, resource_field(name).default_column(network.arc_count))
    changed = network.replace_unchecked(resources={**network.resources, name: _assigned(use, arcs, values)})
    validate_combinations(changed, ["resources"])
    return changed


def reverse(network: Network, arcs: Array) -> Network:
    return assign(network, arcs, tail=network.head[arcs], head=network.tail[arcs], bend=0.0 - network.bend[arcs])


def rename_nodes(network: Network, nodes: ArrayLike, names: ArrayLike) -> Network:
    ids = _assigned(network.ids, nodes, np.array(names, object))
    if not all(name.strip() for name in ids[np.asarray(nodes, np.int64)]):
        raise InputError("an id cannot be empty")
    return _checked(network, ids=ids, **_followed(network, ids.__getitem__))


def _new_resource_name(network: Network, name: str) -> str:
    if not (name := name.strip()):
        raise InputError("a resource needs a name")
    if name in network.resources:
        raise InputError(f"there is already a resource {quoted(name)}")
    return name


def add_resource(network: Network, name: str) -> Network:
    return network.replace_unchecked(
        resources={**network.resources, _new_resource_name(network, name): np.zeros(network.arc_count)}
    )


def rename_resource(network: Network, old: str, new: str) -> Network:
    if new.strip() == old:
        return network
    new = _new_resource_name(network, new)
    return network.replace_unchecked(
        resources={new if name == old else name: use for name, use in network.resources.items()},
        limits={new if name == old else name: limit for name, limit in network.limits.items()},
    )


def remove_resource(network: Network, name: str) -> Network:
    resources = {other: use for other, use in network.resources.items() if other != name}
    return with_limit(network, name, None).replace_unchecked(resources=resources)


def with_limit(network: Network, name: str, limit: float | None) -> Network:
    if limit is None:
        return network.replace_unchecked(
            limits={other: value for other, value in network.limits.items() if other != name}
        )
    return with_question(network, None, None, {name: limit})


def derive_gains(network: Network, arcs: Array, resource: str, loss_per_unit: float) -> Network:
    """Give arcs the gain that a steady loss per unit of a resource compounds to, such as 0.2% per km."""
    if not -np.inf < loss_per_unit < 1:
        raise InputError("the loss per unit must be below 100%")
    with np.errstate(over="ignore", under="ignore"):
        gain = (1 - loss_per_unit) ** network.resources[resource][arcs]
    return assign(network, arcs, gain=gain).validated()
