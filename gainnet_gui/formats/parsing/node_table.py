"""The optional table of nodes that goes with a list of arcs."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from gainnet_gui.formats.errors import ReadError, as_read_error
from gainnet_gui.formats.formulas import unguarded
from gainnet_gui.formats.parsing.arc_table import with_nodes
from gainnet_gui.formats.parsing.files import File
from gainnet_gui.formats.parsing.nodes import Nodes
from gainnet_gui.formats.parsing.remarks import FOOTNOTE, TOTAL
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.formats.parsing.text_table import UNCOMPUTED, column_names, point_beside, uncomputed_cause
from gainnet_gui.network import InputError, Network
from gainnet_gui.network.numbers import counted, plain_name

_ID_NAMES = ("id", "nodeid", "node", "vertex", "bus", "busid", "name")


def file_beside(file: File) -> File | None:
    """For roads.csv or roads_edges.csv: roads_nodes.csv. For edges.csv: nodes.csv."""
    path = Path(file.name)
    stem = path.stem.lower()
    swapped = re.sub(r"(?<![a-z])(edge|arc|link)(?=s?(?![a-z]))", "node", stem)
    wanted = {
        f"{name}{path.suffix.lower()}" for name in (swapped, *(f"{stem}{mark}nodes" for mark in "_-. ")) if name != stem
    }
    return next(
        (other for name, other in sorted(file.beside().items()) if name in wanted and other.path.is_file()), None
    )


class NodeTable:
    """Made before the arcs are read, since its ids settle which nodes they mean. `name` is for messages."""

    def __init__(self, text: str, name: str, source: Source) -> None:
        self._name, self._source = name, source
        with self._placing_faults():
            self._delimiter, header, self._id, self._rows = _cut(text)
        self._header = column_names(header)
        label = next((place for place, cell in enumerate(header) if plain_name(cell) in ("label", "name")), self._id)
        source.declared = {cells[self._id]: cells[label] for _, cells in self._rows if cells[self._id]}

    @contextmanager
    def _placing_faults(self) -> Iterator[None]:
        try:
            yield
        except csv.Error as error:
            raise ReadError(str(error)).within(f"in the node table {self._name}") from None
        except InputError as error:
            fault = as_read_error(error).with_rows_named(self._source.row_name)
            raise fault.within(f"in the node table {self._name}") from None

    def joined_with(self, network: Network) -> Network:
        source, header = self._source, self._header
        nodes = Nodes(source, point=point_beside(self._delimiter))
        source.record(header[self._id], "id", "its name says so", owner="node", roles=())
        with self._placing_faults():
            self._drop_remarks(network)
            for line, cells in self._rows:
                if any(cells[len(header) :]) and nodes.reads_amounts(header):
                    raise ReadError(f"the row has {len(cells)} cells, but there are {len(header)} columns", line)
                attributes = dict(zip(header, cells, strict=False))
                if (node_id := attributes.pop(header[self._id])).startswith(UNCOMPUTED):
                    raise ReadError(uncomputed_cause(node_id), line)
                nodes.declare(node_id, line, attributes)
            declared = len(nodes.index)
            for node_id in network.ids.tolist():
                nodes.mention(node_id)
            columns = nodes.columns()
        if unlisted := len(nodes.index) - declared:
            verb = "is" if unlisted == 1 else "are"
            source.notes.append(f"{counted(unlisted, 'node')} that the arcs name {verb} not in {self._name}.")
        return nodes.without_idle(with_nodes(network, list(nodes.index), **columns))

    def _drop_remarks(self, network: Network) -> None:
        """A row of totals would be a node that demands everything once more. Our own sheets have none."""
        count = len(self._rows)
        while self._rows and not self._source.is_ours and (cells := self._rows[-1][1])[self._id] not in network.index:
            first = next(filter(None, cells))
            if not (TOTAL.fullmatch(first) or FOOTNOTE.match(first)):
                break
            self._rows.pop()
        if dropped := count - len(self._rows):
            self._source.notes.append(f"{counted(dropped, 'line')} of totals or notes in {self._name} skipped.")


def _cut(text: str) -> tuple[str, list[str], int, list[tuple[int, list[str]]]]:
    """The delimiter, the header, its id column, and the rows below it with their lines."""
    for delimiter in ",;\t ":
        reader = csv.reader(io.StringIO(text), delimiter=delimiter)
        for header in reader:
            plain = [plain_name(cell) for cell in header]
            column = next((plain.index(name) for name in _ID_NAMES if name in plain), None)
            if column is not None and (len(header) > 1 or not set(",;\t") & set(text)):
                rows = ((reader.line_num, [unguarded(cell.strip()) for cell in row]) for row in reader)
                body = [(line, cells + [""] * (len(header) - len(cells))) for line, cells in rows if any(cells)]
                if body and all(
                    cells[0] == str(row) and cells[len(header) :] for row, (_, cells) in enumerate(body, 1)
                ):
                    body = (
                        [(line, cells[1:]) for line, cells in body] if text.startswith('"') else body
                    )  # R's row names
                return delimiter, header, column, body
            if reader.line_num > 20:
                break
    raise InputError('there is no header with an "id" column')
