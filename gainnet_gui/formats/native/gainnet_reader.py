"""Reading `.gainnet`. Every fault is reported with its line and its key."""

import math
import sys
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from gainnet_gui.formats.parsing import json_document
from gainnet_gui.formats.parsing.json_document import described
from gainnet_gui.formats.parsing.source import Source, listed, require_room_for_resources
from gainnet_gui.network import Array, InputError, Network
from gainnet_gui.network.model import default_column
from gainnet_gui.network.numbers import exact, quoted

VERSION = 1

_LARGEST = sys.float_info.max
_SETTINGS = {"problem", "source", "sink", "capacity_at", "notes", "resources", "limits"}
_KEYS = {
    "file": {"format", "version", "nodes", "arcs"} | _SETTINGS,
    "nodes": {"id", "label", "x", "y", "transit"},
    "arcs": {"from", "to", "capacity", "gain", "resources", "two_way", "reversible", "bend"},
}

Object = dict[str, Any]


class _Range(NamedTuple):
    low: float
    high: float
    wording: str


_ANY = _Range(-_LARGEST, _LARGEST, "a finite number")
_AMOUNT = _Range(0.0, math.inf, 'a number, 0 or more, or "inf"')
_GAIN = _Range(math.ulp(0.0), _LARGEST, "a number above 0 and finite")
_USE = _Range(0.0, _LARGEST, "a number, 0 or more and finite")


class _Fault(Exception):
    """What is wrong, and the keys and positions that lead to it."""

    def __init__(self, message: str, *path: str | int) -> None:
        super().__init__(message)
        self.path = path

    def within(self, *path: str | int, name: str = "") -> "_Fault":
        return _Fault(f"{name}: {self}" if name else str(self), *path, *self.path)


def read(source: Source) -> Network:
    text = source.text()
    document = json_document.parse(text, lambda share: source.progress(share / 2))
    try:
        return _Reader(source, text).network(document)
    except _Fault as fault:
        raise InputError(f"line {json_document.line_of(text, fault.path)}: {fault}") from None


def _wrong(item: Object, key: str, wanted: str) -> _Fault:
    if key not in item:
        return _Fault(f"{quoted(key)} is missing")
    return _Fault(f"{quoted(key)} must be {wanted}, not {described(item[key])}", key)


def _number(item: Object, key: str, allowed: _Range) -> float:
    value: Any = item.get(key)
    if type(value) in (int, float):  # not isinstance, which would let true pass for 1
        if abs(value) > _LARGEST:
            raise _Fault(f"{quoted(key)} is too large; it must be {allowed.wording}", key)
        if allowed.low <= value <= allowed.high:
            return value + 0.0
    elif allowed.high == math.inf and isinstance(value, str) and value.strip().lower() in ("inf", "infinity", "∞"):
        return math.inf
    raise _wrong(item, key, allowed.wording)


def _typed(item: Object, key: str, kind: type, default: Any = ...) -> Any:
    value = item.get(key)
    if type(value) is kind:
        return value
    if value is None and default is not ...:
        return default
    raise _wrong(item, key, {str: "text", bool: "true or false", list: "a list", dict: "an object"}[kind])


def _name(item: Object, key: str) -> str:
    value: Any = item.get(key)
    if type(value) is str:
        return value
    if type(value) is int:
        return str(value)
    if type(value) is float and math.isfinite(value):
        return exact(value)
    raise _wrong(item, key, "text")


def _check_version(document: Any) -> None:
    if not isinstance(document, dict) or document.get("format") != "gainnet":
        raise _Fault('this is not a GainNet file: it lacks "format": "gainnet"', "format")
    version = document.get("version")
    if isinstance(version, bool) or not isinstance(version, int | float) or not version >= VERSION:
        raise _wrong(document, "version", str(VERSION))
    if version > VERSION:
        raise _Fault(
            f"the file has version {described(version)}, which is newer than this GainNet reads ({VERSION}); "
            "update GainNet to open it",
            "version",
        )


class _Reader:
    def __init__(self, source: Source, text: str) -> None:
        self.source = source
        self.text = text
        self.index: dict[str, int] = {}
        self.columns: dict[str, Array] = {}
        self.resources: dict[str, Array] = {}
        self.without_capacity: list[int] = []

    def network(self, document: Any) -> Network:
        _check_version(document)
        nodes, arcs = _typed(document, "nodes", list), _typed(document, "arcs", list)
        self.columns = {name: default_column(name, len(nodes)) for name in ("labels", "x", "y", "transit")}
        for name in ("tail", "head", "capacity", "gain", "two_way", "reversible", "bend"):
            self.columns[name] = default_column(name, len(arcs))
        self._note_unknown(document.keys() - _KEYS["file"], "at the top of the file")
        for name in _typed(document, "resources", list, []):
            if not isinstance(name, str):
                raise _Fault(f'"resources" must list names, not {described(name)}', "resources")
            self._resource(name)
        self._each("nodes", nodes, self._node, 0.5, 0.1)
        self._each("arcs", arcs, self._arc, 0.6, 0.4)
        if self.without_capacity:
            self._fill_capacities()
        if self.source.options.columns:
            self.source.notes.append("A GainNet file has no columns to choose from, so --column was not used.")
        settings = dict(self._settings(document))
        return Network.build(self.index, **self.columns, resources=self.resources, **settings)

    def _each(self, key: str, items: list[Any], take: Callable[[int, Object], None], done: float, share: float) -> None:
        keys: set[str] = set()
        for number, item in enumerate(items):
            if number % 20_000 == 0:
                self.source.progress(done + share * number / len(items))
            try:
                if type(item) is not dict:
                    raise _Fault(f"it must be an object, not {described(item)}")
                take(number, item)
            except _Fault as fault:
                raise fault.within(key, number, name=f"{key}[{number}]") from None
            keys.update(item)
        self._note_unknown(keys - _KEYS[key], f"on {key}")

    def _note_unknown(self, keys: set[str], where: str) -> None:
        if keys:
            subject = "key {} {} was" if len(keys) == 1 else "keys {} {} were"
            self.source.notes.append(f"The unknown {subject.format(listed(sorted(keys)), where)} skipped.")

    def _node(self, number: int, node: Object) -> None:
        node_id = _name(node, "id")
        if not node_id.strip():
            raise _Fault('"id" is empty', "id")
        if self.index.setdefault(node_id, number) != number:
            raise _Fault(f"the id {quoted(node_id)} is already that of nodes[{self.index[node_id]}]", "id")
        if node.get("label") is not None:
            self.columns["labels"][number] = _name(node, "label")
        if node.get("x") is not None or node.get("y") is not None:
            self.columns["x"][number], self.columns["y"][number] = _number(node, "x", _ANY), _number(node, "y", _ANY)
        if "transit" in node:
            self.columns["transit"][number] = _typed(node, "transit", bool, True)

    def _known_node(self, item: Object, key: str) -> int:
        if (number := self.index.get(node_id := _name(item, key))) is None:
            raise _Fault(f"{quoted(key)} names the node {quoted(node_id)}, which is not among the nodes", key)
        return number

    def _arc(self, number: int, arc: Object) -> None:
        columns = self.columns
        columns["tail"][number], columns["head"][number] = self._known_node(arc, "from"), self._known_node(arc, "to")
        if arc.get("capacity") is None:
            self.without_capacity.append(number)
        else:
            columns["capacity"][number] = _number(arc, "capacity", _AMOUNT)
        for key, allowed in (("gain", _GAIN), ("bend", _ANY)):
            if arc.get(key) is not None:
                columns[key][number] = _number(arc, key, allowed)
        for key in ("two_way", "reversible"):
            if arc.get(key) is not None:
                columns[key][number] = _typed(arc, key, bool)
        if arc.get("resources") is not None:
            for name in (uses := _typed(arc, "resources", dict)):
                try:
                    self._resource(name)[number] = _number(uses, name, _USE)
                except _Fault as fault:
                    raise fault.within("resources", name="resources") from None

    def _resource(self, name: str) -> Array:
        if name not in self.resources:
            arc_count = len(self.columns["tail"])
            require_room_for_resources(len(self.resources) + 1, arc_count)
            self.resources[name] = np.zeros(arc_count)
        return self.resources[name]

    def _fill_capacities(self) -> None:
        first = self.without_capacity[0]
        line = json_document.line_of(self.text, ("arcs", first))
        capacity = self.source.missing_capacity(len(self.without_capacity), line)
        self.columns["capacity"][self.without_capacity] = capacity

    def _settings(self, document: Object) -> Iterator[tuple[str, Any]]:
        for role in ("source", "sink"):
            if document.get(role) is not None:
                self._known_node(document, role)
                yield role, _name(document, role)
        if document.get("capacity_at") not in (None, "entry", "both"):
            raise _wrong(document, "capacity_at", '"entry" or "both"')
        yield "capacity_at", document.get("capacity_at") or "entry"
        yield "notes", _typed(document, "notes", str, "")
        yield "problem", _typed(document, "problem", str, None)
        limits = _typed(document, "limits", dict, {})
        try:
            amounts = {name: _number(limits, name, _AMOUNT) for name in limits}
        except _Fault as fault:
            raise fault.within("limits", name="limits") from None
        yield "limits", amounts
        if unused := [name for name in limits if name not in self.resources]:
            self.source.notes.append(f"No arc uses {listed(unused)}, so a limit on that has no effect.")
            for name in unused:
                self._resource(name)
