"""The optional table of nodes that goes with a list of arcs."""

import csv
import io
import re
from collections.abc import Iterable
from pathlib import Path

from gainnet_gui.formats.errors import ReadError, as_read_error
from gainnet_gui.formats.formulas import unguarded
from gainnet_gui.formats.parsing.arc_table import with_nodes
from gainnet_gui.formats.parsing.files import File
from gainnet_gui.formats.parsing.nodes import Nodes
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.formats.parsing.text_table import point_beside
from gainnet_gui.network import InputError, Network
from gainnet_gui.network.numbers import counted, plain_name

_ID_NAMES = ("id", "nodeid", "node", "vertex", "bus", "name")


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


def _header_and_body(text: str) -> tuple[str, list[str], int, Iterable[tuple[int, list[str]]]]:
    """The delimiter, the header, its id column, and the rows below it with their lines."""
    for delimiter in ",;\t":
        reader = csv.reader(io.StringIO(text), delimiter=delimiter)
        for header in reader:
            plain = [plain_name(cell) for cell in header]
            column = next((plain.index(name) for name in _ID_NAMES if name in plain), None)
            if column is not None and (len(header) > 1 or not set(",;\t") & set(text)):
                return delimiter, header, column, ((reader.line_num, row) for row in reader)
            if reader.line_num > 20:
                break
    raise InputError('there is no header with an "id" column')


def with_node_table(network: Network, text: str, name: str, source: Source) -> Network:
    """`name` says where the table is, in messages."""
    try:
        delimiter, header, column, body = _header_and_body(text)
        nodes = Nodes(source, point=point_beside(delimiter))
        for line, row in body:
            cells = [unguarded(cell.strip()) for cell in row]
            if any(cells[len(header) :]) and nodes.reads_amounts(header):
                raise ReadError(f"the row has {len(cells)} cells, but there are {len(header)} columns", line)
            if any(cells):
                attributes = dict(zip(header, cells, strict=False))
                attributes.pop(header[column], None)
                nodes.declare("".join(cells[column : column + 1]), line, attributes)
        declared = len(nodes.index)
        for node_id in network.ids.tolist():
            nodes.mention(node_id)
        columns = nodes.columns()
    except csv.Error as error:
        raise ReadError(str(error)).within(f"in the node table {name}") from None
    except InputError as error:
        raise as_read_error(error).within(f"in the node table {name}") from None
    if unlisted := len(nodes.index) - declared:
        source.notes.append(
            f"{counted(unlisted, 'node')} that the arcs name {'is' if unlisted == 1 else 'are'} not in {name}."
        )
    return with_nodes(network, list(nodes.index), **columns)
