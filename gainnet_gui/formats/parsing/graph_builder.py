"""Where the readers of graph formats put nodes and arcs, each with attributes as text, as they come."""

import unicodedata
from array import array
from collections.abc import Container, Iterable, Mapping, Sequence
from itertools import compress, repeat

import numpy as np

from gainnet_gui.formats.errors import ReadError
from gainnet_gui.formats.parsing.arc_table import network_from
from gainnet_gui.formats.parsing.headers import header_of
from gainnet_gui.formats.parsing.ids import with_numbers_joined
from gainnet_gui.formats.parsing.nodes import Nodes
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.formats.parsing.text_table import MAX_COLUMNS, TextTable, column_names, pack
from gainnet_gui.formats.settings import limited_names, with_settings
from gainnet_gui.network import Array, Network
from gainnet_gui.network.fields import COST
from gainnet_gui.network.memory import require_memory
from gainnet_gui.network.model import MAX_NODES
from gainnet_gui.network.naming import did_you_mean, whole_spelling
from gainnet_gui.network.numbers import plain_name, quoted

MAX_DEPTH = 100
MIRROR = "mirror"  # marks the second edge of a two-way arc in a directed graph
_UNLISTED_NODES = 1_000_000


def declared_count(text: str, line: int, source: Source) -> int:
    """A header's number of nodes. Each one takes memory, so a short file may not claim very many."""
    if not (text.isascii() and text.isdecimal()):
        raise ReadError(f"{quoted(text)} is not a number of nodes", line)
    most = min(MAX_NODES, _UNLISTED_NODES + source.file.packed_size)
    if len(text) > 18 or int(text) > most:
        raise ReadError(f"the file declares {text[:30]} nodes; for a file of its size the limit is {most:,}", line)
    return int(text)


def _plain(node_id: str) -> str:
    return whole_spelling(unicodedata.normalize("NFC", node_id))


class GraphBuilder:
    def __init__(self, source: Source, y_is_up: bool = False) -> None:
        self.source = source
        self.nodes = Nodes(source, y_is_up)
        self.settings = ""  # as `settings.py` writes them
        self.columns: dict[str, list[str]] = {}  # each ends at the last arc that has the attribute
        self.tails: list[str] = []
        self.heads: list[str] = []
        self.lines, self.two_way = array("q"), bytearray()

    def arc(self, tail: str | None, head: str | None, line: int, two_way: bool, attributes: Mapping[str, str]) -> None:
        if not tail or not head:
            raise ReadError(f"an edge has no {'target' if tail else 'source'}", line)
        count = len(self.tails)
        for name, text in attributes.items():
            if (column := self.columns.get(name)) is None or len(column) < count:
                column = self.column(name, line)
            column.append(text)
        self.tails.append(tail)
        self.heads.append(head)
        self.lines.append(line)
        self.two_way.append(two_way)

    def arcs(
        self, tails: Sequence[str], heads: Sequence[str], lines: Sequence[int], columns: Mapping[str, Iterable[str]]
    ) -> None:
        """Many one-way arcs at once."""
        for name, texts in columns.items():
            self.column(name, lines[0]).extend(texts)
        self.tails += tails
        self.heads += heads
        self.lines.extend(lines)
        self.two_way += bytes(len(tails))

    def column(self, name: str, line: int | None = None) -> list[str]:
        """An attribute's texts, one for every arc so far."""
        if name not in self.columns:
            if len(self.columns) == MAX_COLUMNS:
                raise ReadError(f"edges may have at most {MAX_COLUMNS:,} different attributes", line)
            require_memory(16.0 * len(self.columns) * len(self.tails), "holding the edges' attributes")
        column = self.columns.setdefault(name, [])
        column += [""] * (len(self.tails) - len(column))
        return column

    def keep(self, stays: Sequence[bool]) -> None:
        for column in (*map(self.column, self.columns), self.tails, self.heads):
            column[:] = compress(column, stays)
        self.lines, self.two_way = array("q", compress(self.lines, stays)), bytearray(compress(self.two_way, stays))

    def has_better_than_weight(self) -> bool:
        return any(header_of(name).outranks_weight for name in self.columns)

    def _take_weight_as_cost(self) -> None:
        """NetworkX's way to state a plan: demands on the nodes, and a capacity and a weight on the edges."""
        options = self.source.options
        has_cost = COST in options.columns or COST in map(plain_name, self.columns)
        has_capacity = options.columns.get("capacity", "weight") != "weight" or self.has_better_than_weight()
        if self.nodes.has_amounts() and "weight" in self.columns and has_capacity and not has_cost:
            self.columns[COST] = self.columns["weight"]
            self.source.guess('The cost was taken from "weight", as NetworkX does.')

    def _numbers(self, names: list[str]) -> Array:
        index = self.nodes.index
        numbers = np.fromiter(map(index.get, names, repeat(-1)), np.int32, len(names))
        unknown = np.flatnonzero(numbers < 0).tolist()
        wholes = {_plain(node_id): node for node_id, node in index.items()} if unknown else {}
        for row in unknown:
            if (node := wholes.get(_plain(names[row]))) is None or self.source.options.keep_ids:
                cause = f"the node {quoted(names[row])} is not among the file's nodes{did_you_mean(names[row], index)}"
                raise ReadError(cause, self.lines[row])
            numbers[row] = node
        if unknown:
            example = f"{quoted(names[unknown[0]])} for {quoted(list(index)[numbers[unknown[0]]])}"
            self.source.note_once("spelled", f"Some edges spell a node's id differently, such as {example}.")
        return numbers

    def _turn_back_undirected(self) -> None:
        """osmnx keeps a street's true ends in attributes when it makes a graph undirected."""
        if {"from", "to", "oneway"} <= self.columns.keys():
            for row, ends in enumerate(zip(self.column("to"), self.column("from"), strict=True)):
                if ends == (self.tails[row], self.heads[row]):
                    self.heads[row], self.tails[row] = ends

    def _own_rows(self) -> Array | slice:
        """Without the second edges that our writers add for other tools."""
        if not {MIRROR, "two_way"} <= self.columns.keys():
            return slice(None)
        marks = [np.isin(pack(self.column(name)), [b"true", b"True", b"1"]) for name in (MIRROR, "two_way")]
        del self.columns[MIRROR]
        return ~(marks[0] & marks[1])

    def network(self, undirected: bool = False, declared: Container[str] | None = None) -> Network:
        """`declared` are the nodes that the file states apart from its edges, where those are not all of them."""
        source, index = self.source, self.nodes.index
        self._take_weight_as_cost()
        self._turn_back_undirected()
        source.limited, rows = limited_names(self.settings), self._own_rows()
        tail, head = self._numbers(self.tails), self._numbers(self.heads)
        require_memory(16.0 * len(self.columns) * len(tail), "holding the edges' attributes")
        ids = pack(index)
        columns = [ids[tail], ids[head], *(pack(self.column(name)) for name in self.columns)]
        table = TextTable(column_names(["from", "to", *self.columns]), columns, np.array(self.lines, np.int64))
        two_way = (np.frombuffer(bytes(self.two_way), bool) | undirected)[rows]
        ends = list(index), tail[rows], head[rows]
        network = network_from(table.rows(rows), source, {"from": 0, "to": 1}, ends=ends, two_way=two_way)
        network = self.nodes.without_idle(network.replace_unchecked(**self.nodes.columns()))
        if not self.settings:
            network = with_numbers_joined(network, index if declared is None else declared, source)
        return with_settings(network, self.settings, source)
