"""DIMACS `max` and `min`. Comments that other programs pass over carry our names and the stand-in for unlimited."""

import json
import math
from collections.abc import Iterator
from contextlib import suppress
from typing import BinaryIO

import numpy as np

from gainnet_gui.formats import written_columns
from gainnet_gui.formats.parsing.collector import declared_count
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.formats.parsing.table import Table, pack_rows
from gainnet_gui.formats.parsing.table_numbers import Numbers
from gainnet_gui.formats.parsing.tokens import numbered_lines
from gainnet_gui.network import Array, InputError, Network
from gainnet_gui.network.model import MAX_ARCS
from gainnet_gui.network.numbers import counted, exact, parse_number, quoted

_ARC_FIELDS = {"max": ["from", "to", "capacity"], "min": ["from", "to", "lower bound", "capacity", "cost"]}
_OURS = "c gainnet "


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.kind, self.nodes, self.arcs, self.last_line = "", 0, 0, 1
        self.cells: list[list[str]] = []
        self.lines: list[int] = []
        self.ends: dict[str, list[int]] = {"source": [], "sink": []}
        self.ours: list[str] = []

    def take(self, line: int, text: str) -> None:
        letter, words = text[0].lower(), text.split()
        self.last_line = line
        if letter in "c#%":
            self.ours += [text.removeprefix(_OURS)] * text.startswith(_OURS)
        elif letter == "p" and not self.kind:
            if len(words) != 4 or words[1].lower() not in _ARC_FIELDS:
                raise InputError(f'line {line}: expected "p max NODES ARCS" or "p min NODES ARCS", not {quoted(text)}')
            self.kind, self.nodes = words[1].lower(), declared_count(words[2], line, self.source)
            if not (words[3].isdecimal() and len(words[3]) < 18 and int(words[3]) <= MAX_ARCS):
                raise InputError(
                    f"line {line}: the number of arcs must be from 0 to {MAX_ARCS:,}, not {quoted(words[3])}"
                )
            self.arcs = int(words[3])
        elif not self.kind:
            raise InputError(f"line {line}: the p line must come before {quoted(text)}")
        elif letter == "a" and len(words) == 1 + len(_ARC_FIELDS[self.kind]):
            self.cells.append(words[1:])
            self.lines.append(line)
        elif letter == "n" and len(words) == 3:
            self._end(line, *words[1:])
        else:
            raise InputError(
                f'line {line}: expected "a {" ".join(_ARC_FIELDS[self.kind])}" or an n line, not {quoted(text)}'
            )

    def _end(self, line: int, node: str, role: str) -> None:
        if not (node.isdecimal() and len(node) < 18 and 1 <= int(node) <= self.nodes):
            raise InputError(f"line {line}: a node is a number from 1 to {self.nodes}, not {quoted(node)}")
        try:
            supply = {"s": 1, "t": -1}[role.lower()] if self.kind == "max" else parse_number(role)
        except (KeyError, InputError):
            raise InputError(
                f"line {line}: expected {'s or t' if self.kind == 'max' else 'a supply'}, not {quoted(role)}"
            ) from None
        if supply:
            self.ends["source" if supply > 0 else "sink"].append(int(node) - 1)

    def _columns(self) -> dict[str, Array]:
        names = _ARC_FIELDS[self.kind]
        table = Table(names, pack_rows(self.cells, len(names)), np.array(self.lines, int))
        numbers = Numbers(table, self.source, [])
        numbers.done = 0.5
        columns = {name: numbers.column(place) for place, name in enumerate(names)}
        for place, (name, values) in enumerate(columns.items()):
            valid, rule = np.isfinite(values), "a number"
            if place < 2:
                valid, rule = (
                    (values >= 1) & (values <= self.nodes) & (values == np.floor(values)),
                    f"a node from 1 to {self.nodes}",
                )
            elif name == "capacity":
                valid, rule = values >= 0, "0 or more"
            if not valid.all():
                row = int(valid.argmin())
                raise table.fault(row, place, f"this must be {rule}, not {quoted(table.text(row, place))}")
        return columns

    def network(self) -> Network:
        notes = self.source.notes
        if not self.kind:
            raise InputError("there is no p line")
        if len(self.cells) < self.arcs:
            raise InputError(
                f"line {self.last_line}: only {len(self.cells):,} of {self.arcs:,} arcs follow; "
                "the file seems to be cut off"
            )
        if len(self.cells) > self.arcs:
            notes.append(f"The file declares {counted(self.arcs, 'arc')}; all {len(self.cells):,} were read.")
        columns, resources = self._columns(), {}
        if self.kind == "min":
            if (columns["cost"] >= 0).all():
                resources["cost"] = columns["cost"]
            else:
                notes.append("The costs were skipped, since some are negative.")
            if columns["lower bound"].any():
                notes.append("The lower bounds were skipped.")
            notes.append("The amounts of supply and demand were skipped.")
        names = {"id": [str(node + 1) for node in range(self.nodes)], "label": [""] * self.nodes}
        for comment in self.ours:
            with suppress(ValueError, KeyError, IndexError, RecursionError):  # a damaged comment is only a comment
                key, number, *rest = comment.split(" ", 2)
                if key == "unlimited":
                    columns["capacity"][columns["capacity"] == float(number)] = math.inf
                elif isinstance(name := json.loads(rest[0]), str) and name.encode():
                    names[key][int(number) - 1] = name
        ends = {role: names["id"][nodes[0]] for role, nodes in self.ends.items() if len(nodes) == 1}
        notes += [
            f"The file has {len(nodes):,} {role}s, so none was chosen."
            for role, nodes in self.ends.items()
            if len(nodes) > 1
        ]
        arcs = columns["from"] - 1, columns["to"] - 1
        return Network.build(
            names["id"], *arcs, capacity=columns["capacity"], labels=names["label"], resources=resources, **ends
        )


def read(source: Source) -> Network:
    reader = _Reader(source)
    for line, text in numbered_lines(source.text(has_names=False), source):
        reader.take(line, text)
    return reader.network()


def _lines(network: Network, darts: Array, stand_in: float) -> Iterator[str]:
    if (network.capacity == math.inf).any():
        yield f"{_OURS}unlimited {exact(stand_in)}"
    for number, (name, label) in enumerate(zip(network.ids, network.labels, strict=True), 1):
        yield from [f"{_OURS}id {number} {json.dumps(name)}"] * (name != str(number))
        yield from [f"{_OURS}label {number} {json.dumps(label)}"] * bool(label)
    yield f"p max {network.node_count} {len(darts)}"
    for end, letter in ((network.source, "s"), (network.sink, "t")):
        yield from [f"n {network.node(end) + 1} {letter}"] if end is not None else []
    tail, head = network.dart_ends(darts)
    columns = {"from": tail + 1, "to": head + 1, "capacity": np.minimum(network.capacity[darts >> 1], stand_in)}
    yield from (f"a {i} {j} {exact(capacity)}" for i, j, capacity in written_columns.rows_of(columns))


def write(network: Network, stream: BinaryIO) -> list[str]:
    both = network.two_way & (network.tail != network.head)
    darts = np.flatnonzero(np.column_stack([np.ones(network.arc_count, bool), both]))
    finite = network.capacity[network.capacity < math.inf]
    with np.errstate(over="ignore"):
        stand_in = float(np.ceil(2 * finite.sum()) + 1)
    written_columns.write_lines(stream, _lines(network, darts, stand_in))
    warnings = written_columns.dropped(
        network, "DIMACS", "gains", "resources", "reversible", "positions", "zones", "bends", "settings"
    )
    for applies, warning in (
        (network.two_way.any(), "Each two-way arc was written as two opposite arcs."),
        (len(finite) < network.arc_count, f"Other programs will read an unlimited capacity as {exact(stand_in)}."),
        ((finite % 1).any(), "Some capacities are not whole numbers, which many DIMACS programs refuse."),
        (
            any(name != str(number) for number, name in enumerate(network.ids, 1)),
            "The nodes were numbered from 1; their ids are in comments.",
        ),
        (
            network.source is None or network.sink is None,
            "Other programs will need a source and a sink, and one is not set.",
        ),
    ):
        warnings += [warning] * bool(applies)
    return warnings
