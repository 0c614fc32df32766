"""Reading `.gainnet`. Every fault is reported with its line and its key."""

import math
import sys
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from gainnet_gui.formats.errors import ReadError
from gainnet_gui.formats.native import NEWEST_VERSION
from gainnet_gui.formats.parsing import json_document
from gainnet_gui.formats.parsing.json_document import described
from gainnet_gui.formats.parsing.source import Source, require_room_for_resources
from gainnet_gui.network import Array, Network
from gainnet_gui.network.errors import InvalidValue
from gainnet_gui.network.fields import AMOUNT, ARC_FIELDS, FINITE, NODE_FIELDS, Field, Kind, Range
from gainnet_gui.network.limits import matched_limits
from gainnet_gui.network.numbers import exact, listed, quoted
from gainnet_gui.network.settings import SETTINGS, Holds, Setting

_LARGEST = sys.float_info.max
_FIELDS = {"nodes": {field.key: field for field in NODE_FIELDS}, "arcs": {field.key: field for field in ARC_FIELDS}}
_KEYS = {
    "file": {"format", "version", "nodes", "arcs", "resources", *SETTINGS},
    "nodes": set(_FIELDS["nodes"]),
    "arcs": {"resources", *_FIELDS["arcs"]},
}

Object = dict[str, Any]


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
        raise ReadError(str(fault), json_document.line_of(text, fault.path)) from None


def _wrong(item: Object, key: str, wanted: str) -> _Fault:
    if key not in item:
        return _Fault(f"{quoted(key)} is missing")
    return _Fault(f"{quoted(key)} must be {wanted}, not {described(item[key])}", key)


def _wording(allowed: Range) -> str:
    if allowed == FINITE:
        return "a finite number"
    return f"a number, {allowed.wording}" + (', or "inf"' if allowed.high == math.inf else "")


def _number(item: Object, key: str, allowed: Range) -> float:
    value: Any = item.get(key)
    if type(value) in (int, float):  # not isinstance, which would let true pass for 1
        if abs(value) > _LARGEST:
            raise _Fault(f"{quoted(key)} is too large; it must be {_wording(allowed)}", key)
        if allowed.low <= value <= allowed.high:
            return value + 0.0
    elif allowed.high == math.inf and isinstance(value, str) and value.strip().lower() in ("inf", "infinity", "∞"):
        return math.inf
    raise _wrong(item, key, _wording(allowed))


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
    if isinstance(version, bool) or not isinstance(version, int | float) or not version >= 1:
        raise _wrong(document, "version", f"from 1 to {NEWEST_VERSION}")
    if version > NEWEST_VERSION:
        raise _Fault(
            f"the file has version {described(version)}, which is newer than this GainNet reads ({NEWEST_VERSION}); "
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
        self.columns = {field.name: field.default_column(len(nodes)) for field in NODE_FIELDS if field.name != "ids"}
        self.columns |= {field.name: field.default_column(len(arcs)) for field in ARC_FIELDS}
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
            self.source.notes.append("A GainNet file has no columns to choose from, so the choice was not used.")
        settings = dict(self._settings(document))
        try:
            return Network.build(self.index, **self.columns, resources=self.resources, **settings)
        except InvalidValue as error:
            key = f"{error.owner}s"
            raise _Fault(error.cause).within(key, error.row, name=f"{key}[{error.row}]") from None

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
        if (node.get("x") is None) != (node.get("y") is None):
            raise _wrong(node, "x" if node.get("x") is None else "y", _wording(FINITE))
        self._take(number, node, _FIELDS["nodes"])

    def _take(self, number: int, item: Object, fields: dict[str, Field]) -> None:
        """The optional fields that a node or an arc gives."""
        for key, value in item.items():
            if value is None or (field := fields.get(key)) is None or field.required:
                continue
            if field.kind == Kind.NUMBER:
                self.columns[field.name][number] = _number(item, key, field.allowed)
            elif field.kind == Kind.FLAG:
                self.columns[field.name][number] = _typed(item, key, bool)
            else:
                self.columns[field.name][number] = _name(item, key)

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
            columns["capacity"][number] = _number(arc, "capacity", AMOUNT)
        self._take(number, arc, _FIELDS["arcs"])
        if arc.get("resources") is not None:
            for name in (uses := _typed(arc, "resources", dict)):
                try:
                    self._resource(name)[number] = _number(uses, name, FINITE)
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
        for name, setting in SETTINGS.items():
            if document.get(name) is not None:
                yield name, self._setting(document, setting)

    def _setting(self, document: Object, setting: Setting) -> Any:
        name = setting.name
        if setting.holds == Holds.LIMITS:
            return self._limits(document)
        if setting.holds == Holds.NODE:
            return self._known_id(document, name)
        if setting.holds == Holds.NODES:
            return tuple(self._known_id({name: node_id}, name) for node_id in _typed(document, name, list))
        if setting.choices and document[name] not in setting.choices:
            raise _wrong(document, name, " or ".join(map(quoted, setting.choices)))
        return _typed(document, name, str)

    def _known_id(self, item: Object, key: str) -> str:
        self._known_node(item, key)
        return _name(item, key)

    def _limits(self, document: Object) -> dict[str, float]:
        limits = _typed(document, "limits", dict, {})
        try:
            amounts = {name: _number(limits, name, AMOUNT) for name in limits}
        except _Fault as fault:
            raise fault.within("limits", name="limits") from None
        matched, unused = matched_limits(amounts, self.resources, self.columns["minimum"])
        if unused:
            self.source.notes.append(f"No arc uses {listed(unused)}, so a limit on that has no effect.")
            for name in unused:
                self._resource(name)
        return matched["limits"]
