"""The optional table of nodes that goes with a list of arcs."""

import csv
import io
import re
from collections.abc import Iterable
from pathlib import Path

from gainnet_gui.formats.formulas import unguarded
from gainnet_gui.formats.parsing.arc_table import with_nodes
from gainnet_gui.formats.parsing.columns import plain_name
from gainnet_gui.formats.parsing.nodes import Nodes
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.network import InputError, Network
from gainnet_gui.network.numbers import counted

_ID_NAMES = ("id", "nodeid", "node", "vertex", "bus", "name")


def file_beside(path: Path) -> Path | None:
    """For roads.csv or roads_edges.csv: roads_nodes.csv. For edges.csv: nodes.csv."""
    stem = path.stem.lower()
    swapped = re.sub(r"(?<![a-z])(edge|arc|link)(?=s?(?![a-z]))", "node", stem)
    wanted = {
        f"{name}{path.suffix.lower()}" for name in (swapped, *(f"{stem}{mark}nodes" for mark in "_-. ")) if name != stem
    }
    return next(
        (other for other in sorted(path.parent.iterdir()) if other.name.lower() in wanted and other.is_file()), None
    )


def _rows(text: str) -> tuple[list[str], int, Iterable[tuple[int, list[str]]]]:
    """The header, its id column, and the rows below it with their lines."""
    for delimiter in ",;\t":
        reader = csv.reader(io.StringIO(text), delimiter=delimiter)
        for header in reader:
            plain = [plain_name(cell) for cell in header]
            column = next((plain.index(name) for name in _ID_NAMES if name in plain), None)
            if column is not None and (len(header) > 1 or not set(",;\t") & set(text)):
                return header, column, ((reader.line_num, row) for row in reader)
            if reader.line_num > 20:
                break
    raise InputError('there is no header with an "id" column')


def with_node_table(network: Network, text: str, name: str, source: Source) -> Network:
    nodes = Nodes(source)
    try:
        header, column, rows = _rows(text)
        for line, row in rows:
            cells = [unguarded(cell.strip()) for cell in row]
            if any(cells):
                attributes = dict(zip(header, cells, strict=False))
                attributes.pop(header[column], None)
                nodes.declare("".join(cells[column : column + 1]), line, attributes)
    except (InputError, csv.Error) as error:
        raise InputError(f"in the node table {name}, {error}") from None
    listed = len(nodes.index)
    for node_id in network.ids.tolist():
        nodes.mention(node_id)
    if unlisted := len(nodes.index) - listed:
        source.notes.append(
            f"{counted(unlisted, 'node')} that the arcs name {'is' if unlisted == 1 else 'are'} not in {name}."
        )
    return with_nodes(network, list(nodes.index), **nodes.columns())
