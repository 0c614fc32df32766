"""Reading DIMACS `max` and `min`, with the comments in which our writer keeps names and unlimited amounts."""

import json
import math
from contextlib import suppress
from typing import Any

import numpy as np

from gainnet_gui.formats.errors import ReadError
from gainnet_gui.formats.parsing.bounds import arcs_within
from gainnet_gui.formats.parsing.graph_builder import declared_count
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.formats.parsing.table_numbers import Numbers
from gainnet_gui.formats.parsing.text_table import TextTable, pack_rows
from gainnet_gui.formats.parsing.tokens import numbered_lines
from gainnet_gui.formats.settings import opening_question
from gainnet_gui.network import Array, InputError, Network
from gainnet_gui.network.model import MAX_ARCS
from gainnet_gui.network.numbers import counted, parse_number, quoted
from gainnet_gui.network.rounding import ACCURACY
from gainnet_gui.network.settings import OTHER_ENDS

_ARC_FIELDS = {"max": ["from", "to", "capacity"], "min": ["from", "to", "lower bound", "capacity", "cost"]}
OUR_COMMENT = "c gainnet "


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.kind, self.nodes, self.arcs, self.last_line = "", 0, 0, 1
        self.cells: list[list[str]] = []
        self.lines: list[int] = []
        self.amounts: dict[int, float] = {}  # by node: above 0 for a source or a supply, below for a sink or a demand
        self.ours: list[str] = []

    def take(self, line: int, text: str) -> None:
        letter, words = text[0].lower(), text.split()
        self.last_line = line
        if letter in "c#%":
            if text.startswith(OUR_COMMENT):
                self.ours.append(text.removeprefix(OUR_COMMENT))
        elif letter == "p" and not self.kind:
            if len(words) != 4 or words[1].lower() not in _ARC_FIELDS:
                raise ReadError(f'expected "p max NODES ARCS" or "p min NODES ARCS", not {quoted(text)}', line)
            self.kind, self.nodes = words[1].lower(), declared_count(words[2], line, self.source)
            if not (words[3].isdecimal() and len(words[3]) < 18 and int(words[3]) <= MAX_ARCS):
                raise ReadError(f"the number of arcs must be from 0 to {MAX_ARCS:,}, not {quoted(words[3])}", line)
            self.arcs = int(words[3])
        elif not self.kind:
            raise ReadError(f"the p line must come before {quoted(text)}", line)
        elif letter == "a" and len(words) == 1 + len(_ARC_FIELDS[self.kind]):
            self.cells.append(words[1:])
            self.lines.append(line)
        elif letter == "n" and len(words) == 3:
            self._end(line, *words[1:])
        else:
            raise ReadError(f'expected "a {" ".join(_ARC_FIELDS[self.kind])}" or an n line, not {quoted(text)}', line)

    def _end(self, line: int, node: str, role: str) -> None:
        if not (node.isdecimal() and len(node) < 18 and 1 <= int(node) <= self.nodes):
            raise ReadError(f"a node is a number from 1 to {self.nodes}, not {quoted(node)}", line)
        try:
            supply = {"s": 1, "t": -1}[role.lower()] if self.kind == "max" else parse_number(role)
        except (KeyError, InputError):
            raise ReadError(
                f"expected {'s or t' if self.kind == 'max' else 'a supply'}, not {quoted(role)}", line
            ) from None
        if self.kind == "min" and math.isinf(supply):
            raise ReadError(f"a supply must be finite, not {quoted(role)}", line)
        if self.amounts.setdefault(int(node) - 1, supply) != supply:
            raise ReadError(f"an earlier n line says something else of node {node}", line)

    def _columns(self) -> dict[str, Array]:
        names = _ARC_FIELDS[self.kind]
        table = TextTable(names, pack_rows(self.cells, len(names)), np.array(self.lines, int))
        numbers = Numbers(table, self.source, [])
        columns = {name: numbers.column(place) for place, name in enumerate(names)}
        for place, (name, values) in enumerate(columns.items()):
            self.source.record(name, name.replace("lower bound", "minimum"), "it stands in that place", roles=())
            valid, rule = np.isfinite(values), "a number"
            if place < 2:
                valid, rule = (
                    (values >= 1) & (values <= self.nodes) & (values == np.floor(values)),
                    f"a node from 1 to {self.nodes}",
                )
            elif name == "capacity":
                valid, rule = values >= 0, "0 or more"
            table.require(place, valid, f"this must be {rule}")
        return columns

    def network(self) -> Network:
        notes = self.source.notes
        if not self.kind:
            raise InputError("there is no p line")
        if len(self.cells) < self.arcs:
            raise ReadError(
                f"only {len(self.cells):,} of {self.arcs:,} arcs follow; the file seems to be cut off", self.last_line
            )
        if len(self.cells) > self.arcs:
            notes.append(f"The file declares {counted(self.arcs, 'arc')}; all {len(self.cells):,} were read.")
        columns = self._columns()
        fields: dict[str, Any] = {"ids": [str(node + 1) for node in range(self.nodes)], "labels": [""] * self.nodes}
        ends = (columns["from"] - 1).astype(np.int32), (columns["to"] - 1).astype(np.int32)
        if self.kind == "max":
            fields |= {"tail": ends[0], "head": ends[1], "capacity": columns["capacity"]}
        else:
            bounds = columns["lower bound"], columns["capacity"]
            fields |= arcs_within(self.source, ends, *bounds, columns["cost"], np.ones(len(self.cells)))
            amount = np.zeros(self.nodes)
            amount[list(self.amounts)] = list(self.amounts.values())
            fields |= {"supply": np.maximum(amount, 0.0), "demand": np.maximum(0.0 - amount, 0.0)}
        for comment in self.ours:
            with suppress(ValueError, KeyError, IndexError, RecursionError):  # a damaged comment is only a comment
                _take_comment(fields, comment)
        network = Network.build(**fields, **self._ends(fields["ids"]))
        if network.supply.sum() > network.demand.sum() * (1 + ACCURACY) and network.supply.max() < math.inf:
            notes.append("The supplies exceed the demands, so each was read as the most that its node may give.")
        return opening_question(network)

    def _ends(self, ids: list[str]) -> dict[str, Any]:
        """In `min`, a lone supply or demand is also the source or the sink of the other problems."""
        ends: dict[str, Any] = {}
        for role, sign in (("source", 1), ("sink", -1)):
            nodes = [ids[node] for node, amount in self.amounts.items() if amount * sign > 0]
            if len(nodes) == 1 or (nodes and self.kind == "max"):
                ends |= {role: nodes[0], OTHER_ENDS[role]: nodes[1:]}
                if len(nodes) > 1:
                    self.source.notes.append(f"The file has {len(nodes):,} {role}s, which act as one in a flow.")
        return ends


def _take_comment(fields: dict[str, Any], comment: str) -> None:
    key, number, *rest = comment.split(" ", 2)
    if key == "unlimited":
        fields["capacity"][fields["capacity"] == float(number)] = math.inf
    elif key == "amounts":
        fields["supply"][int(number) - 1], fields["demand"][int(number) - 1] = map(float, rest[0].split())
    elif isinstance(name := json.loads(rest[0]), str) and name.encode():
        fields[{"id": "ids", "label": "labels"}[key]][int(number) - 1] = name


def read(source: Source) -> Network:
    reader = _Reader(source)
    for line, text in numbered_lines(source.text(has_names=False), source):
        reader.take(line, text)
    return reader.network()
