"""A file's nodes, with whatever attributes it gives them, turned into the model's columns."""

import math
from collections import defaultdict
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from gainnet_gui.formats.errors import ReadError
from gainnet_gui.formats.parsing.positions import north_up, projected
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.formats.parsing.table_numbers import Numbers
from gainnet_gui.formats.parsing.text_table import Point, TextTable, pack
from gainnet_gui.network import Array, InputError
from gainnet_gui.network.fields import FIELDS, NODE_FIELDS, Kind
from gainnet_gui.network.numbers import TRUTH, counted, listed, parse_number, plain_name, quoted

_AXES = ("x", "y", "longitude", "latitude")
_OPTIONAL = [field for field in NODE_FIELDS if field.exported and not field.required]
_AMOUNTS = [field.name for field in _OPTIONAL if field.kind == Kind.NUMBER and field.name not in _AXES]
# An attribute's plain name: the field that it gives, or one of the axes, or "zone".
_MEANINGS = {plain_name(word): field.name for field in _OPTIONAL for word in (field.key, *field.synonyms)}
_MEANINGS |= dict.fromkeys(("longitude", "lon", "lng", "long"), "longitude")
_MEANINGS |= {"latitude": "latitude", "lat": "latitude", "zone": "zone"}


class Nodes:
    def __init__(self, source: Source, y_is_up: bool = False, point: Point = "sure") -> None:
        self.index: dict[str, int] = {}
        self._source, self._y_is_up, self._point = source, y_is_up, point
        self._values: dict[str, dict[int, Any]] = defaultdict(dict)  # by meaning and node
        self._meaning_of: dict[str, str | None] = {}
        self._lines: dict[int, int] = {}  # of the nodes that have an amount

    def mention(self, node_id: str) -> int:
        return self.index.setdefault(node_id, len(self.index))

    def declare(self, node_id: str | None, line: int, attributes: Mapping[str, str]) -> None:
        if not node_id:
            raise ReadError("a node has no id", line)
        if node_id in self.index:
            raise ReadError(f"two nodes have the id {quoted(node_id)}", line)
        self.describe(node_id, line, attributes)

    def describe(self, node_id: str, line: int, attributes: Mapping[str, str]) -> None:
        node = self.mention(node_id)
        for name, text in attributes.items():
            if not text or not (meaning := self._meaning(name)):
                continue
            values = self._values[meaning]
            if meaning in _AMOUNTS:
                if len(names := [other for other in attributes if self._meaning_of.get(other) == meaning]) > 1:
                    self._require_one_value(names, attributes, line)
                values[node], self._lines[node] = text, line
            elif meaning in _AXES:
                with suppress(InputError):  # such a node counts as unplaced, which is reported
                    if math.isfinite(number := parse_number(text)):
                        values[node] = number
            elif meaning == "zone":
                if (truth := TRUTH.get(text.strip().casefold())) is None:
                    self._meaning_of[name] = None  # some other kind of zone
                else:
                    self._values["transit"][node] = not truth
            elif FIELDS[meaning].kind == Kind.FLAG:
                if (truth := TRUTH.get(text.strip().casefold())) is None:
                    raise ReadError(f"{meaning} should be true or false, not {quoted(text)}", line)
                values[node] = truth
            elif text != node_id and (plain_name(name) == FIELDS[meaning].key or node not in values):
                values[node] = text

    def reads_amounts(self, names: list[str]) -> bool:
        return any(_MEANINGS.get(plain_name(name)) in _AMOUNTS for name in names)

    def has_amounts(self) -> bool:
        return bool(self._lines)

    def _meaning(self, name: str) -> str | None:
        if name not in self._meaning_of:
            self._meaning_of[name] = _MEANINGS.get(plain_name(name))
        return self._meaning_of[name]

    def _require_one_value(self, names: list[str], attributes: Mapping[str, str], line: int) -> None:
        if len({attributes[name] for name in names} - {""}) > 1:
            raise ReadError(f"{listed(names)} each give the {self._meaning_of[names[0]]}; rename all but one", line)

    def _column(self, meaning: str, described_as: str = "") -> Array:
        column = FIELDS[described_as or meaning].default_column(len(self.index))
        column[list(self._values[meaning])] = list(self._values[meaning].values())
        return column

    def _positions(self) -> dict[str, Array]:
        mapped = bool(self._values["longitude"] and self._values["latitude"])
        x, y = (self._column(axis, "x") for axis in (_AXES[2:] if mapped else _AXES[:2]))
        placed = ~np.isnan(x + y)
        x[~placed] = y[~placed] = np.nan
        if mapped and placed.any():
            x[placed], y[placed] = projected(x[placed], y[placed])
        elif self._y_is_up:
            x, y = north_up(x, y)
        if placed.any() and not placed.all():
            unplaced = counted(int((~placed).sum()), "node has", "nodes have")
            self._source.notes.append(f"{unplaced} no position in the file.")
        return {"x": x, "y": y}

    def _amounts(self) -> dict[str, Array]:
        """Read together, as a table's columns are, so that one number's decimal mark settles another's."""
        nodes, ids = list(self._lines), list(self.index)
        cells = [pack(self._values[name].get(node, "") for node in nodes) for name in _AMOUNTS]
        table = TextTable(_AMOUNTS, cells, np.array(list(self._lines.values()), np.int64), self._point)
        numbers = Numbers(table, self._source, list(range(len(_AMOUNTS))), money=[_AMOUNTS.index("price")])
        numbers.done = 0.95
        columns = {name: FIELDS[name].default_column(len(ids)) for name in _AMOUNTS}
        for place, name in enumerate(_AMOUNTS):
            field, values = FIELDS[name], numbers.column(place)
            values[np.isnan(values)] = field.default
            if not (valid := field.accepts(np.abs(values) if name == "demand" else values)).all():
                whose = f"the {name} of {quoted(ids[nodes[valid.argmin()]])}"
                table.require(place, valid, f"{whose} must be {field.allowed.wording}")
            columns[name][nodes] = values
        if (giving := columns["demand"] < 0).any():
            count = counted(int(giving.sum()), "negative demand was", "negative demands were")
            self._source.notes.append(f"{count} read as supply.")
            columns["supply"][giving] -= columns["demand"][giving]
            columns["demand"][giving] = 0.0
        return columns

    def columns(self) -> dict[str, Array]:
        """The model's node columns but the ids. This also reports what was skipped."""
        notes = self._source.notes
        columns = self._positions() | self._amounts()
        columns |= {field.name: self._column(field.name) for field in _OPTIONAL if field.name not in columns}
        if skipped := [name for name, meaning in self._meaning_of.items() if meaning is None]:
            verb = "was" if len(skipped) == 1 else "were"
            notes.append(f"Of the nodes' attributes, {listed(skipped)} {verb} skipped.")
        if "zone" in self._meaning_of.values() and (zones := int((~columns["transit"]).sum())):
            notes.append(f"Nothing may pass through the {counted(zones, 'node')} marked as a zone.")
        return columns
