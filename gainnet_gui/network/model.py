"""An immutable network held as NumPy columns, at 34 bytes an arc plus 8 per resource.

An edit makes a new `Network` that shares the untouched columns, so every network is its own snapshot.
A *dart* is one direction of an arc: `2 * arc` runs from tail to head and `2 * arc + 1` runs back.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gainnet_gui.network.errors import InputError
from gainnet_gui.network.numbers import counted, exact, quoted

Array = NDArray[Any]

MAX_NODES = 50_000_000
MAX_ARCS = 500_000_000  # a residual slot, four to an arc, must fit 32 bits

# Column name: (type, value of a new row).
NODE_COLUMNS: dict[str, tuple[Any, Any]] = {
    "ids": (object, ""),
    "labels": (object, ""),
    "x": (np.float64, np.nan),
    "y": (np.float64, np.nan),
    "transit": (np.bool_, True),
}
ARC_COLUMNS: dict[str, tuple[Any, Any]] = {
    "tail": (np.int32, 0),
    "head": (np.int32, 0),
    "capacity": (np.float64, 1.0),
    "gain": (np.float64, 1.0),
    "two_way": (np.bool_, False),
    "reversible": (np.bool_, True),
    "bend": (np.float64, 0.0),
}
COLUMNS = NODE_COLUMNS | ARC_COLUMNS


def default_column(name: str, length: int) -> Array:
    dtype, value = COLUMNS[name]
    # Untouched zeros take no memory.
    return np.zeros(length, dtype) if value == 0 else np.full(length, value, dtype)


def _frozen(values: ArrayLike, dtype: Any) -> Array:
    column = np.ascontiguousarray(values, dtype)
    column.flags.writeable = False
    return column


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """Make one with `from_arrays`, `build` or `gainnet_gui.load`; the constructor does not validate."""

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

    def __post_init__(self) -> None:
        for name, (dtype, _) in COLUMNS.items():
            object.__setattr__(self, name, _frozen(getattr(self, name), dtype))
        resources = {name: _frozen(column, np.float64) for name, column in self.resources.items()}
        for name in self.limits:
            if name not in resources:
                resources[name] = _frozen(np.zeros(self.arc_count), np.float64)
        object.__setattr__(self, "resources", resources)

    @classmethod
    def build(cls, ids: Iterable[str] = (), tail: ArrayLike = (), head: ArrayLike = (), **fields: Any) -> Network:
        """A validated network; columns left out get their defaults. Arrays are taken over, not copied."""
        fields |= {"ids": np.fromiter(ids, object), "tail": np.asarray(tail), "head": np.asarray(head)}
        for columns, length in ((NODE_COLUMNS, len(fields["ids"])), (ARC_COLUMNS, len(fields["tail"]))):
            for name in columns:
                if fields.get(name) is None:
                    fields[name] = default_column(name, length)
        return cls(**fields).validated()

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
        resources: Mapping[str, ArrayLike] | None = None,
        transit: ArrayLike | None = None,
        node_count: int | None = None,
        **settings: Any,
    ) -> Network:
        """Node `i` gets the id `str(i)`. The arrays are copied, and a single value stands for every arc."""
        tails, heads = node_numbers("tail", tail), node_numbers("head", head)
        if node_count is None:
            node_count = int(max(tails.max(initial=-1), heads.max(initial=-1))) + 1

        def copied(name: str, values: ArrayLike | None, dtype: Any, length: int = len(tails)) -> Array | None:
            if values is None:
                return None
            try:
                column = np.array(values, dtype)
            except (TypeError, ValueError):
                raise InputError(f"{name} must hold numbers") from None
            return np.full(length, column) if column.ndim == 0 else column

        return cls.build(
            map(str, range(node_count)),
            tails,
            heads,
            capacity=copied("capacity", capacity, np.float64),
            gain=copied("gain", gain, np.float64),
            two_way=copied("two_way", two_way, np.bool_),
            reversible=copied("reversible", reversible, np.bool_),
            transit=copied("transit", transit, np.bool_, node_count),
            resources={name: copied(name, values, np.float64) for name, values in (resources or {}).items()},
            **settings,
        )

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
        """A copy with some fields changed, not validated."""
        changed = dataclasses.replace(self, **changes)
        if "ids" not in changes and "index" in self.__dict__:
            changed.__dict__["index"] = self.index
        if changes.keys() <= {"source", "sink", "limits", "notes", "problem", "labels", "x", "y", "bend"}:
            changed.__dict__["derived"] = self.derived
        return changed

    def node(self, node_id: str, role: str = "node") -> int:
        try:
            return self.index[node_id]
        except KeyError:
            known = ", ".join(quoted(name) for name in self.ids[:4]) + (", ..." if self.node_count > 4 else "")
            hint = f" (its ids are {known})" if known else ""
            raise InputError(f"the {role} {quoted(node_id)} is not in the network{hint}") from None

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
        return f"{self.node_name(start[0])}→{self.node_name(end[0])}"

    def arc_name(self, arc: int) -> str:
        return f"{self.node_name(self.tail[arc])}{'↔' if self.two_way[arc] else '→'}{self.node_name(self.head[arc])}"

    def validated(self) -> Network:
        """Return the network, or raise an `InputError` that names its first fault."""
        self._validate_shape()
        for name, column, valid, rule in (
            ("capacity", self.capacity, self.capacity >= 0, "0 or more"),
            ("gain", self.gain, (self.gain > 0) & (self.gain < np.inf), "above 0 and finite"),
            *(
                (f"resource {quoted(name)}", use, (use >= 0) & (use < np.inf), "0 or more and finite")
                for name, use in self.resources.items()
            ),
        ):
            if not valid.all():
                arc = int(valid.argmin())
                raise InputError(f"arc {arc} ({self.arc_name(arc)}): {name} must be {rule}, not {exact(column[arc])}")
        for name, limit in self.limits.items():
            if not limit >= 0:
                raise InputError(f"the limit on {quoted(name)} must be 0 or more, not {exact(limit)}")
        if self.capacity_at not in ("entry", "both"):
            raise InputError(f'capacity_at must be "entry" or "both", not {quoted(str(self.capacity_at))}')
        for role, node_id in (("source", self.source), ("sink", self.sink)):
            if node_id is not None:
                self.node(node_id, role)
        return self

    def _validate_shape(self) -> None:
        if self.node_count > MAX_NODES or self.arc_count > MAX_ARCS:
            raise InputError(f"a network holds at most {MAX_NODES:,} nodes and {MAX_ARCS:,} arcs")
        columns = [(name, getattr(self, name), self.node_count, "nodes") for name in NODE_COLUMNS]
        columns += [(name, getattr(self, name), self.arc_count, "arcs") for name in ARC_COLUMNS]
        columns += [(name, column, self.arc_count, "arcs") for name, column in self.resources.items()]
        for name, column, length, rows in columns:
            if column.shape != (length,):
                raise InputError(f"{name} has {column.size} values for {length} {rows}")
        if len(self.index) != self.node_count:
            twice = next(name for number, name in enumerate(self.ids) if self.index[name] != number)
            raise InputError(f"two nodes have the id {quoted(twice)}")
        for ends in (self.tail, self.head):
            if len(ends) and not 0 <= ends.min() <= ends.max() < self.node_count:
                arc = int(((ends < 0) | (ends >= self.node_count)).argmax())
                raise InputError(f"arc {arc} names node {ends[arc]}, but there are {self.node_count} nodes")


def node_numbers(name: str, values: ArrayLike, copy: bool = True) -> Array:
    numbers = np.asarray(values)
    whole = numbers.dtype.kind in "iu" or (numbers.dtype.kind == "f" and bool((numbers == np.floor(numbers)).all()))
    if numbers.ndim != 1 or not whole or (numbers.size and not 0 <= numbers.min() <= numbers.max() < MAX_NODES):
        raise InputError(f"{name} must be a flat array of whole node numbers from 0 to {MAX_NODES - 1:,}")
    return numbers.astype(np.int32, copy=copy)
