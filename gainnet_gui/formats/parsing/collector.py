"""Where the readers of graph formats put nodes and arcs, each with attributes as text, as they come."""

from array import array
from collections.abc import Mapping

import numpy as np

from gainnet_gui.formats.parsing.arc_table import network_from
from gainnet_gui.formats.parsing.nodes import Nodes
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.formats.parsing.table import Table, column_names, pack
from gainnet_gui.formats.settings import with_settings
from gainnet_gui.formats.tables.csv_layout import MAX_COLUMNS
from gainnet_gui.network import InputError, Network
from gainnet_gui.network.memory import require_memory
from gainnet_gui.network.model import MAX_NODES
from gainnet_gui.network.numbers import quoted

MAX_DEPTH = 100
_UNLISTED_NODES = 1_000_000


def declared_count(text: str, line: int, source: Source) -> int:
    """A header's number of nodes. Each one takes memory, so a short file may not claim very many."""
    if not (text.isascii() and text.isdecimal()):
        raise InputError(f"line {line}: {quoted(text)} is not a number of nodes")
    most = min(MAX_NODES, _UNLISTED_NODES + source.path.stat().st_size)
    if len(text) > 18 or int(text) > most:
        raise InputError(
            f"line {line}: the file declares {text[:30]} nodes; for a file of its size the limit is {most:,}"
        )
    return int(text)


class Collector:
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
            raise InputError(f"line {line}: an edge has no {'target' if tail else 'source'}")
        count = len(self.tails)
        for name, text in attributes.items():
            if (column := self.columns.get(name)) is None:
                if len(self.columns) == MAX_COLUMNS:
                    raise InputError(f"line {line}: edges may have at most {MAX_COLUMNS:,} different attributes")
                require_memory(16.0 * len(self.columns) * count, "holding the edges' attributes")
                column = self.columns[name] = []
            if len(column) < count:
                column += [""] * (count - len(column))
            column.append(text)
        self.tails.append(tail)
        self.heads.append(head)
        self._lines.append(line)
        self._two_way.append(two_way)

    def network(self) -> Network:
        index, count = self.nodes.index, len(self.tails)
        tail, head = (np.array([index.get(name, -1) for name in ends], np.int32) for ends in (self.tails, self.heads))
        if (unknown := (tail < 0) | (head < 0)).any():
            row = int(unknown.argmax())
            name = self.tails[row] if tail[row] < 0 else self.heads[row]
            raise InputError(f"line {self._lines[row]}: the node {quoted(name)} is not among the file's nodes")
        require_memory(16.0 * len(self.columns) * count, "holding the edges' attributes")
        cells = [self.tails, self.heads, *self.columns.values()]
        columns = [pack(column + [""] * (count - len(column))) for column in cells]
        table = Table(column_names(["from", "to", *self.columns]), columns, np.array(self._lines, np.int64))
        network = network_from(table, self.source, {"from": 0, "to": 1}, ends=(list(index), tail, head))
        two_way = network.two_way | np.frombuffer(bytes(self._two_way), bool)
        return with_settings(network.replace(two_way=two_way, **self.nodes.columns()), self.settings, self.source)
