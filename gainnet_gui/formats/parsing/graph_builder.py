"""Where the readers of graph formats put nodes and arcs, each with attributes as text, as they come."""

from array import array
from collections.abc import Mapping

import numpy as np

from gainnet_gui.formats.errors import ReadError
from gainnet_gui.formats.parsing.arc_table import network_from
from gainnet_gui.formats.parsing.columns import outranks_weight
from gainnet_gui.formats.parsing.nodes import Nodes
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.formats.parsing.text_table import MAX_COLUMNS, TextTable, column_names, pack
from gainnet_gui.formats.settings import limited_names, with_settings
from gainnet_gui.network import Network
from gainnet_gui.network.fields import COST
from gainnet_gui.network.memory import require_memory
from gainnet_gui.network.model import MAX_NODES
from gainnet_gui.network.numbers import plain_name, quoted

MAX_DEPTH = 100
_UNLISTED_NODES = 1_000_000


def declared_count(text: str, line: int, source: Source) -> int:
    """A header's number of nodes. Each one takes memory, so a short file may not claim very many."""
    if not (text.isascii() and text.isdecimal()):
        raise ReadError(f"{quoted(text)} is not a number of nodes", line)
    most = min(MAX_NODES, _UNLISTED_NODES + source.file.packed_size)
    if len(text) > 18 or int(text) > most:
        raise ReadError(f"the file declares {text[:30]} nodes; for a file of its size the limit is {most:,}", line)
    return int(text)


class GraphBuilder:
    def __init__(self, source: Source, y_is_up: bool = False) -> None:
        self.source = source
        self.nodes = Nodes(source, y_is_up)
        self.settings = ""  # as `settings.py` writes them
        self.columns: dict[str, list[str]] = {}
        self.tails: list[str] = []
        self.heads: list[str] = []
        self._lines, self._two_way = array("q"), bytearray()

    def arc(self, tail: str | None, head: str | None, line: int, two_way: bool, attributes: Mapping[str, str]) -> None:
        if not tail or not head:
            raise ReadError(f"an edge has no {'target' if tail else 'source'}", line)
        count = len(self.tails)
        for name, text in attributes.items():
            if (column := self.columns.get(name)) is None:
                if len(self.columns) == MAX_COLUMNS:
                    raise ReadError(f"edges may have at most {MAX_COLUMNS:,} different attributes", line)
                require_memory(16.0 * len(self.columns) * count, "holding the edges' attributes")
                column = self.columns[name] = []
            if len(column) < count:
                column += [""] * (count - len(column))
            column.append(text)
        self.tails.append(tail)
        self.heads.append(head)
        self._lines.append(line)
        self._two_way.append(two_way)

    def _take_weight_as_cost(self) -> None:
        """NetworkX's way to state a plan: demands on the nodes, and a capacity and a weight on the edges."""
        has_cost = COST in self.source.options.columns or COST in map(plain_name, self.columns)
        has_capacity = self.source.options.columns.get("capacity", "weight") != "weight" or any(
            map(outranks_weight, self.columns)
        )
        if self.nodes.has_amounts() and "weight" in self.columns and has_capacity and not has_cost:
            self.columns[COST] = self.columns["weight"]
            self.source.notes.append('The cost was taken from "weight", as NetworkX does.')

    def network(self, undirected: bool = False) -> Network:
        self._take_weight_as_cost()
        self.source.limited = limited_names(self.settings)
        index, count = self.nodes.index, len(self.tails)
        tail, head = (np.array([index.get(name, -1) for name in ends], np.int32) for ends in (self.tails, self.heads))
        if (unknown := (tail < 0) | (head < 0)).any():
            row = int(unknown.argmax())
            name = self.tails[row] if tail[row] < 0 else self.heads[row]
            raise ReadError(f"the node {quoted(name)} is not among the file's nodes", self._lines[row])
        require_memory(16.0 * len(self.columns) * count, "holding the edges' attributes")
        cells = [self.tails, self.heads, *self.columns.values()]
        columns = [pack(column + [""] * (count - len(column))) for column in cells]
        table = TextTable(column_names(["from", "to", *self.columns]), columns, np.array(self._lines, np.int64))
        two_way = np.frombuffer(bytes(self._two_way), bool) | undirected
        network = network_from(
            table, self.source, {"from": 0, "to": 1}, ends=(list(index), tail, head), two_way=two_way
        )
        return with_settings(network.replace_unchecked(**self.nodes.columns()), self.settings, self.source)
