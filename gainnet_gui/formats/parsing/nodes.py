"""A file's nodes, with whatever attributes it gives them, turned into the model's columns."""

import math
from collections.abc import Mapping

import numpy as np

from gainnet_gui.formats.account import NODE_ROLES, SKIP
from gainnet_gui.formats.errors import NeedsChoice, ReadError
from gainnet_gui.formats.parsing.columns import CHOSEN
from gainnet_gui.formats.parsing.headers import header_of
from gainnet_gui.formats.parsing.positions import north_up, projected
from gainnet_gui.formats.parsing.service import OFTEN_ELSE, STOPPED, serves
from gainnet_gui.formats.parsing.source import Source, is_meant
from gainnet_gui.formats.parsing.table_numbers import Numbers
from gainnet_gui.formats.parsing.text_table import UNCOMPUTED, Point, TextTable, flag_word, pack, uncomputed_cause
from gainnet_gui.network import Array, InputError, Network, edits
from gainnet_gui.network.fields import FIELDS, NODE_FIELDS, Kind
from gainnet_gui.network.numbers import TRUTH, counted, listed, parse_number, plain_name, quoted

_AXES = ("x", "y", "longitude", "latitude")
_OPTIONAL = {field.key: field for field in NODE_FIELDS if field.exported and not field.required}
_AMOUNTS = [key for key, field in _OPTIONAL.items() if field.kind == Kind.NUMBER and key not in _AXES]
_FLAGS = [key for key, field in _OPTIONAL.items() if field.kind == Kind.FLAG]
_SERVICE = ("in_service", "out_of_service")
# An attribute's plain name: its role.
_ROLES = {plain_name(word): key for key, field in _OPTIONAL.items() for word in (key, *field.synonyms)}
_ROLES |= dict.fromkeys(("longitude", "lon", "lng", "long"), "longitude")
_ROLES |= {"latitude": "latitude", "lat": "latitude", "zone": "zone", "xcoord": "x", "ycoord": "y"}


class Nodes:
    def __init__(self, source: Source, y_is_up: bool = False, point: Point = "sure") -> None:
        self.index: dict[str, int] = {}
        self._source, self._y_is_up, self._point = source, y_is_up, point
        self._role_of: dict[str, str] = {}
        self._cells: dict[str, dict[int, str]] = {}  # by attribute and node
        self._lines: dict[int, int] = {}
        self._skipped: dict[str, None] = {}
        self._idle: list[int] = []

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
        if attributes:
            self._lines[node] = line
        for name, text in attributes.items():
            if text and (self._role_of.get(name) or self._take(name)) != SKIP:
                self._cells[name][node] = text

    def reads_amounts(self, names: list[str]) -> bool:
        return any(self._meaning(name)[0] in _AMOUNTS for name in names)

    def has_amounts(self) -> bool:
        return any(role in _AMOUNTS for role in self._role_of.values())

    def _meaning(self, name: str) -> tuple[str, str]:
        """An attribute's role, and why."""
        options, header = self._source.options, header_of(name)
        if chosen := [role for role in NODE_ROLES if is_meant(str(options.columns.get(role, "")), name)]:
            return chosen[0], CHOSEN
        role = _ROLES.get(plain_name(name), "")
        if not role and (header.role in _SERVICE or (header.unit and header.base in _AMOUNTS)):
            role = header.role or header.base
        if role in options.columns.keys() & NODE_ROLES or any(
            is_meant(one.removeprefix("node:"), name) for one in options.skip
        ):
            return SKIP, CHOSEN
        return (role, "its name says so") if role else (SKIP, "it has no role")

    def _take(self, name: str) -> str:
        role, why = self._meaning(name)
        self._role_of[name], self._cells[name] = role, {}
        self._source.record(name, role, why, owner="node")
        if role == SKIP and why != CHOSEN:
            self._skipped[name] = None
        return role

    def _give_up(self, name: str, why: str) -> None:
        self._role_of[name], self._skipped[name] = SKIP, None
        self._source.record(name, SKIP, why, owner="node")

    def _named(self, *roles: str) -> list[str]:
        return [name for name, role in self._role_of.items() if role in roles]

    def _labels(self) -> Array:
        labels, ids = FIELDS["labels"].default_column(len(self.index)), list(self.index)
        best_first = sorted(self._named("label"), key=lambda name: plain_name(name) != "label")
        for name in reversed(best_first):
            given = {node: text for node, text in self._cells[name].items() if text != ids[node]}
            given = {node: text for node, text in given.items() if not text.startswith(UNCOMPUTED)}
            labels[list(given)] = list(given.values())
        return labels

    def _axis(self, role: str) -> Array:
        values = np.full(len(self.index), np.nan)
        for name in self._named(role):
            values[list(self._cells[name])] = list(map(_coordinate, self._cells[name].values()))
        values[np.isinf(values)] = np.nan
        return values

    def _positions(self) -> dict[str, Array]:
        x, y = map(self._axis, _AXES[2:])
        if not (mapped := not np.isnan(x + y).all()):
            x, y = map(self._axis, _AXES[:2])
        placed = ~np.isnan(x + y)
        x[~placed] = y[~placed] = np.nan
        if mapped:
            x[placed], y[placed] = projected(x[placed], y[placed])
        elif self._y_is_up:
            x, y = north_up(x, y)
        if placed.any() and not placed.all():
            unplaced = counted(int((~placed).sum()), "node has", "nodes have")
            self._source.notes.append(f"{unplaced} no position in the file.")
        return {"x": x, "y": y}

    def _amounts(self) -> dict[str, Array]:
        """Read together, as a table's columns are, so that one number's decimal mark settles another's."""
        names, ids = self._named(*_AMOUNTS), list(self.index)
        nodes = np.array(sorted({node for name in names for node in self._cells[name]}), np.int64)
        cells = [pack(self._cells[name].get(node, "") for node in nodes.tolist()) for name in names]
        table = TextTable(names, cells, np.array([self._lines[node] for node in nodes.tolist()]), self._point)
        prices = [place for place, name in enumerate(names) if self._role_of[name] == "price"]
        numbers = Numbers(table, self._source, list(range(len(names))), prices, "node")
        columns = {role: np.full(len(ids), np.nan) for role in _AMOUNTS}
        for place, name in enumerate(names):
            field = _OPTIONAL[role := self._role_of[name]]
            values = numbers.column(place) if place in prices else numbers.flow(place)
            given, earlier = ~np.isnan(values), columns[role][nodes]
            if not (valid := field.accepts(np.abs(values) if role == "demand" else values) | ~given).all():
                whose = f"the {role} of {quoted(ids[nodes[valid.argmin()]])}"
                table.require(place, valid, f"{whose} must be {field.allowed.wording}")
            if (clash := given & ~np.isnan(earlier) & (earlier != values)).any():
                way = self._source.options.spelled_columns(role)
                cause = f"{listed(self._named(role))} each give the {role}"
                raise NeedsChoice(cause, "columns", line=table.lines[clash.argmax()], advice=f"choose one with {way}")
            columns[role][nodes[given]] = values[given]
        for role, values in columns.items():
            values[np.isnan(values)] = _OPTIONAL[role].default
        if (giving := columns["demand"] < 0).any():
            count = counted(int(giving.sum()), "negative demand was", "negative demands were")
            self._source.notes.append(f"{count} read as supply.")
            columns["supply"][giving] -= columns["demand"][giving]
            columns["demand"][giving] = 0.0
        return {_OPTIONAL[role].name: values for role, values in columns.items()}

    def _words(self, name: str) -> dict[int, str]:
        words = {text: flag_word(text) for text in set(self._cells[name].values())}
        for node, text in self._cells[name].items():
            if text.startswith(UNCOMPUTED):
                raise ReadError(uncomputed_cause(text), self._lines[node], quoted(name))
        return {node: words[text] for node, text in self._cells[name].items() if words[text]}

    def _flags(self) -> dict[str, Array]:
        columns = {_OPTIONAL[role].name: _OPTIONAL[role].default_column(len(self.index)) for role in _FLAGS}
        for name in self._named("zone", *_FLAGS):
            role, words = self._role_of[name], self._words(name)
            odd = next((node for node, word in words.items() if word not in TRUTH), None)
            is_guess = role == "zone" and role not in self._source.options.columns
            is_everyone = len(words) == len(self.index) and all(map(TRUTH.get, words.values()))
            if is_guess and (odd is not None or is_everyone):
                self._give_up(name, "it names districts")
                continue
            if odd is not None:
                way = self._source.options.spelled_columns(SKIP, name=name)
                cause = f"{role} should be true or false, not {quoted(self._cells[name][odd])}"
                raise NeedsChoice(cause, "columns", line=self._lines[odd], advice=f"pass over the column with {way}")
            truths = [TRUTH[word] != (role == "zone") for word in words.values()]
            columns["transit" if role == "zone" else _OPTIONAL[role].name][list(words)] = truths
            if is_guess and (zones := truths.count(False)):
                self._source.guess(f"Nothing may pass through the {counted(zones, 'node')} marked as a zone.")
        return columns

    def _find_idle(self) -> None:
        for name in self._named(*_SERVICE):
            negated = self._role_of[name] == "out_of_service"
            serving = {node: serves(word, negated) for node, word in self._words(name).items()}
            if None not in serving.values():
                self._idle += [node for node, truth in serving.items() if not truth]
            elif header_of(name).base in {"status", *OFTEN_ELSE} and not any(
                word in STOPPED for word in self._words(name).values()
            ):
                self._give_up(name, "it holds more than yes and no")
            else:
                node, way = list(serving)[list(serving.values()).index(None)], self._source.options.spelled_columns
                cause = f"it is unclear whether {quoted(self._cells[name][node])} means in service"
                advice = f"write yes or no, or pass over the column with {way(SKIP, name=name)}"
                raise NeedsChoice(cause, "columns", line=self._lines[node], column=quoted(name), advice=advice)

    def columns(self) -> dict[str, Array]:
        """The model's node columns but the ids. This also reports what was skipped."""
        columns = {"labels": self._labels()} | self._positions() | self._amounts() | self._flags()
        self._find_idle()
        if skipped := list(self._skipped):
            verb = "was" if len(skipped) == 1 else "were"
            self._source.notes.append(f"Of the nodes' attributes, {listed(skipped)} {verb} skipped.")
        return columns

    def without_idle(self, network: Network) -> Network:
        """A node that is out of service stays, but takes no part."""
        if not (idle := sorted(set(self._idle))):
            return network
        arcs = np.flatnonzero(np.isin(network.tail, idle) | np.isin(network.head, idle))
        nodes = counted(len(idle), "node is", "nodes are")
        self._source.guess(f"{nodes} out of service, so {counted(len(arcs), 'arc was', 'arcs were')} left out.")
        return edits.remove(edits.assign(network, idle, supply=0.0, demand=0.0), (), arcs)


def _coordinate(text: str) -> float:
    """NaN for no number: such a node counts as unplaced, which is reported."""
    try:
        return float(text)
    except ValueError:
        try:
            return parse_number(text)
        except InputError:
            return math.nan
