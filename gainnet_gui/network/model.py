"""An immutable network held as NumPy columns, at 25 bytes an arc plus 8 for each further number in use.

An edit makes a new `Network` that shares the untouched columns, so every network is its own snapshot.
A *dart* is one direction of an arc: `2 * arc` runs from tail to head and `2 * arc + 1` runs back.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gainnet_gui.network.arguments import converted, node_numbers
from gainnet_gui.network.errors import InputError
from gainnet_gui.network.fields import COST, FIELDS, NEGATIVE_RESOURCES_VERSION, Array, Field
from gainnet_gui.network.limits import with_matched_limits
from gainnet_gui.network.naming import unknown_node
from gainnet_gui.network.numbers import counted, plain_name
from gainnet_gui.network.parallel import is_parallel
from gainnet_gui.network.settings import OTHER_ENDS, SETTINGS
from gainnet_gui.network.validation import MAX_ARCS, MAX_NODES, validate

__all__ = ["MAX_ARCS", "MAX_NODES", "Array", "Network"]

_LEAVE_ADJACENCY = {name for name, described in FIELDS.items() if described.cosmetic} | {
    name for name, setting in SETTINGS.items() if not setting.shapes_arcs
}
_DEFAULTS: Any = None  # stands for a column of defaults, so that a program need not give the later fields


def _frozen(values: ArrayLike, dtype: Any) -> Array:
    column = np.ascontiguousarray(values, dtype)
    column.flags.writeable = False
    return column


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """Make one with `from_arrays`, `build` or `gainnet_gui.load`; the constructor does not validate.

    `fields.py` describes the columns, and `settings.py` the rest.
    """

    ids: Array
    labels: Array  # "" shows the id
    x: Array  # NaN where a node has no position
    y: Array  # grows downwards, as on a screen
    transit: Array
    tail: Array
    head: Array
    capacity: Array
    gain: Array
    two_way: Array
    reversible: Array
    bend: Array  # the drawn middle's distance from the straight line, as a share of the arc's length
    resources: Mapping[str, Array] = field(default_factory=dict)
    limits: Mapping[str, float] = field(default_factory=dict)
    source: str | None = None
    sink: str | None = None
    capacity_at: str = "entry"
    notes: str = ""
    problem: str | None = None  # the question that the window opens with
    supply: Array = _DEFAULTS
    price: Array = _DEFAULTS
    demand: Array = _DEFAULTS
    minimum: Array = _DEFAULTS
    other_sources: tuple[str, ...] = ()  # in a flow, these act as one with `source`
    other_sinks: tuple[str, ...] = ()
    node_objects: Mapping[str, Any] = field(default_factory=dict)  # by id, a NetworkX graph's nodes; never saved

    def __post_init__(self) -> None:
        for name, described in FIELDS.items():
            column, length = getattr(self, name), self.count(described)
            # A program that changes the number of nodes or arcs may know nothing of the later fields.
            if column is None or (described.version > 1 and len(column) != length and not np.any(column)):
                column = described.default_column(length)
            object.__setattr__(self, name, _frozen(column, described.dtype))
        resources = {name: _frozen(column, np.float64) for name, column in self.resources.items()}
        for name in self.limits:
            if name not in resources:
                resources[name] = self._zeros
        object.__setattr__(self, "resources", resources)
        object.__setattr__(self, "limits", dict(self.limits))
        for name in OTHER_ENDS.values():
            object.__setattr__(self, name, tuple(getattr(self, name)))

    def __getstate__(self) -> dict[str, Any]:
        """A copy or a pickle takes nothing derived along, and no column of zeros."""
        state = {entry.name: getattr(self, entry.name) for entry in dataclasses.fields(self)}
        optional = (entry for entry in FIELDS.values() if entry.default == 0 and not entry.required)
        return state | {entry.name: None for entry in optional if not state[entry.name].any()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        names = {entry.name for entry in dataclasses.fields(self)}
        Network.__init__(self, **{name: value for name, value in state.items() if name in names})

    @classmethod
    def build(cls, ids: Iterable[str] = (), tail: ArrayLike = (), head: ArrayLike = (), **fields: Any) -> Network:
        """A validated network; columns left out get their defaults. Arrays are taken over, not copied."""
        return cls._built(ids, tail, head, fields)

    @classmethod
    def _built(cls, ids: Iterable[str], tail: ArrayLike, head: ArrayLike, fields: dict[str, Any]) -> Network:
        fields |= {"ids": np.fromiter(ids, object), "tail": np.asarray(tail), "head": np.asarray(head)}
        limits = fields.pop("limits", {})
        network = cls(**dict.fromkeys(FIELDS, _DEFAULTS) | fields)
        if limits:
            network = network.replace_unchecked(**with_matched_limits(vars(network) | {"limits": limits}, 3))
        return network.validated()

    @classmethod
    def from_arrays(
        cls,
        tail: ArrayLike,
        head: ArrayLike,
        capacity: ArrayLike,
        gain: ArrayLike | None = None,
        *,
        two_way: ArrayLike | None = None,
        reversible: ArrayLike | None = None,
        minimum: ArrayLike | None = None,
        resources: Mapping[str, ArrayLike] | None = None,
        transit: ArrayLike | None = None,
        supply: ArrayLike | None = None,
        price: ArrayLike | None = None,
        demand: ArrayLike | None = None,
        node_count: int | None = None,
        **settings: Any,
    ) -> Network:
        """Node `i` gets the id `str(i)`. The arrays are copied, and a single value stands for every arc or node."""
        tails, heads = node_numbers("tail", tail), node_numbers("head", head)
        per_node = {"transit": transit, "supply": supply, "price": price, "demand": demand}
        per_arc = {"capacity": capacity, "gain": gain, "two_way": two_way, "reversible": reversible, "minimum": minimum}
        if node_count is None:
            named = int(max(tails.max(initial=-1), heads.max(initial=-1))) + 1
            node_count = max(named, *map(_length, per_node.values()))  # the last nodes may have no arcs
        if not isinstance(node_count, Integral) or not 0 <= int(node_count) <= MAX_NODES:
            raise InputError(f"node_count must be a whole number from 0 to {MAX_NODES:,}, not {node_count!r}")
        if "ids" in settings:
            raise InputError("from_arrays numbers the nodes itself; name them with labels=, or with replace(ids=)")
        fields = converted(per_arc | per_node | {"resources": resources} | settings, node_count, len(tails))
        return cls._built(map(str, range(node_count)), tails, heads, fields)

    def __repr__(self) -> str:
        return f"<Network of {self.size_text}>"

    @property
    def size_text(self) -> str:
        return f"{counted(self.node_count, 'node')} and {counted(self.arc_count, 'arc')}"

    @property
    def node_count(self) -> int:
        return len(self.ids)

    @property
    def arc_count(self) -> int:
        return len(self.tail)

    def count(self, described: Field) -> int:
        """How many values a column of this field has."""
        return self.node_count if described.owner == "node" else self.arc_count

    def uses(self, name: str) -> bool:
        """Whether a field or a setting is anything but its default."""
        if name in SETTINGS:
            return bool(getattr(self, name) != SETTINGS[name].default)
        return not FIELDS[name].is_default(getattr(self, name))

    def ends(self, role: str) -> tuple[str, ...]:
        """The ids of every "source" or every "sink", the first one first."""
        first = getattr(self, role)
        return tuple(dict.fromkeys((() if first is None else (first,)) + getattr(self, OTHER_ENDS[role])))

    @property
    def format_version(self) -> int:
        """The oldest version of the native formats that holds all of this network."""
        versions = [entry.version for entry in FIELDS.values() if entry.version > 1 and self.uses(entry.name)]
        versions += [setting.version for setting in SETTINGS.values() if self.uses(setting.name)]
        versions += [NEGATIVE_RESOURCES_VERSION for use in self.resources.values() if use.min(initial=0.0) < 0]
        return max(versions, default=1)

    @property
    def cost_name(self) -> str | None:
        """The resource that is the cost: "cost", or else the first such as "Cost" or "Cost (EUR)"."""
        spellings = (str, str.lower, plain_name)
        return next((name for spelled in spellings for name in self.resources if spelled(name) == COST), None)

    @property
    def cost(self) -> Array:
        """Per arc, the cost of each unit that enters."""
        return self._zeros if (name := self.cost_name) is None else self.resources[name]

    @cached_property
    def _zeros(self) -> Array:
        return _frozen(np.zeros(self.arc_count), np.float64)

    @cached_property
    def index(self) -> dict[str, int]:
        return {node_id: number for number, node_id in enumerate(self.ids.tolist())}

    @cached_property
    def max_gain(self) -> float:
        return float(self.gain.max(initial=0.0))

    @cached_property
    def has_gains(self) -> bool:
        """Whether any gain differs from 1."""
        return self.max_gain > 1 or bool(self.gain.min(initial=1.0) < 1)

    @cached_property
    def admitted(self) -> Array:
        """The most that may enter each arc, in the problems that use gains."""
        if self.capacity_at == "both" and self.max_gain > 1:
            return _frozen(self.capacity / np.maximum(self.gain, 1.0), np.float64)
        return self.capacity

    @cached_property
    def derived(self) -> dict[Any, Any]:
        """Room for what is costly to derive, such as adjacency; it lives as long as this snapshot."""
        return {}

    def replace(self, **changes: Any) -> Network:
        """A validated network with these fields changed. They are taken as `from_arrays` takes them."""
        counts = [_length(changes.get(name, getattr(self, name))) for name in ("ids", "tail")]
        changes = converted(changes, *counts)
        if changes.keys() & {"limits", "resources"}:
            changes |= with_matched_limits(vars(self) | changes, 2)
        changed = self.replace_unchecked(**changes)
        validate(changed, changes)
        return changed._noted_valid() if self._known_valid() else changed

    def replace_unchecked(self, **changes: Any) -> Network:
        """The quick `replace`, for values known to be valid: whole columns, which are taken over and not copied."""
        if "resources" in changes and _same_columns(changes["resources"], self.resources):
            del changes["resources"]
        changed = dataclasses.replace(self, **changes)
        if "ids" not in changes and "index" in self.__dict__:
            changed.__dict__["index"] = self.index
        if changes.keys() <= _LEAVE_ADJACENCY:
            changed.__dict__["derived"] = self.derived
        return changed

    def node(self, node_id: str, role: str = "node") -> int:
        try:
            return self.index[node_id]
        except KeyError:
            raise unknown_node(self, node_id, role) from None

    def closed(self, source: int, sink: int) -> Array:
        """Per node, whether nothing may pass through it between these ends."""
        closed = ~self.transit
        closed[[source, sink]] = False
        return closed

    def dart_ends(self, darts: ArrayLike) -> tuple[Array, Array]:
        arcs, back = np.divmod(np.asarray(darts, np.int64), 2)
        tail, head = self.tail[arcs], self.head[arcs]
        return np.where(back, head, tail), np.where(back, tail, head)

    def node_name(self, node: int) -> str:
        return str(self.labels[node] or self.ids[node])

    def dart_name(self, dart: int) -> str:
        start, end = self.dart_ends([dart])
        return f"{self.node_name(start[0])}→{self.node_name(end[0])}{self._number_if_parallel(dart >> 1)}"

    def arc_name(self, arc: int) -> str:
        """Its ends, and its number too where another arc runs the same way, as in `a→b #3`."""
        return self.arc_ends_name(arc) + self._number_if_parallel(arc)

    def _number_if_parallel(self, arc: int) -> str:
        return f" #{arc}" if is_parallel(self, int(arc)) else ""

    def arc_ends_name(self, arc: int) -> str:
        return f"{self.node_name(self.tail[arc])}{'↔' if self.two_way[arc] else '→'}{self.node_name(self.head[arc])}"

    def validated(self) -> Network:
        """Return the network, or raise an `InputError` that names its first fault."""
        validate(self)
        return self._noted_valid()

    def revalidated(self, stacklevel: int = 1) -> Network:
        """For a program that may have gone round `replace`, by `dataclasses.replace` or by editing a dict in place."""
        if self._known_valid():
            return self
        given = converted({"limits": self.limits, "resources": self.resources}, self.node_count, self.arc_count)
        changes = with_matched_limits(vars(self) | given, stacklevel + 1)
        unchanged = changes["limits"] == self.limits and _same_columns(changes["resources"], self.resources)
        return (self if unchanged else self.replace_unchecked(**changes)).validated()

    def _noted_valid(self) -> Network:
        self.__dict__["_valid_with"] = dict(self.limits), dict(self.resources)
        return self

    def _known_valid(self) -> bool:
        limits, resources = self.__dict__.get("_valid_with", (None, {}))
        return bool(limits == self.limits) and _same_columns(resources, self.resources)


def _length(values: Any) -> int:
    """0 for a single value."""
    is_single = isinstance(values, str) or getattr(values, "ndim", 1) == 0 or not hasattr(values, "__len__")
    return 0 if is_single else len(values)


def _same_columns(ours: Mapping[str, Array], theirs: Mapping[str, Array]) -> bool:
    return list(ours) == list(theirs) and all(ours[name] is theirs[name] for name in ours)
