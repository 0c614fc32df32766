"""Reading a TNTP road network, with the positions from the node file beside it."""

import dataclasses
import math
import re
import statistics
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from gainnet_gui.formats.parsing import positions
from gainnet_gui.formats.parsing.arc_table import network_from, with_nodes
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.formats.parsing.table import Table, column_names, pack_rows
from gainnet_gui.network import InputError, Network
from gainnet_gui.network.model import MAX_ARCS, MAX_NODES
from gainnet_gui.network.numbers import counted, parse_number, quoted

# The format fixes the order of the columns; the comment that names them differs from file to file.
_USUAL_NAMES = ["init_node", "term_node", "capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "type"]
_FIELDS = {"from": 0, "to": 1, "capacity": 2}
_RESOURCES = {"length": 3, "time": 4}
_COUNT_LIMITS = {"NUMBER OF NODES": MAX_NODES, "NUMBER OF LINKS": MAX_ARCS, "FIRST THRU NODE": 10**18}
_MAX_COLUMNS = 1_000
_TAG = re.compile(r"<([^>]*)>(.*)")
_NODE_NUMBER = re.compile(r"[0-9]{1,18}")
_NET_IN_NAME = re.compile(r"(?<![a-z])net(work)?(?![a-z])|net(work)?$")


@dataclasses.dataclass
class _Contents:
    counts: dict[str, int]
    header: list[str]
    rows: list[list[str]]
    lines: list[int]


def read(source: Source) -> Network:
    contents = _contents(source)
    table = _table(contents, source)
    resources = {name: column for name, column in _RESOURCES.items() if column < len(table.names)}
    network = network_from(table, source, _FIELDS, resources)
    for node_id in network.ids.tolist():
        if not _NODE_NUMBER.fullmatch(node_id):
            node = network.index[node_id]
            line = table.lines[((network.tail == node) | (network.head == node)).argmax()]
            raise InputError(f"line {line}: {quoted(node_id)} is not a node number")
    places = _places(source)
    ids = sorted(dict.fromkeys([*network.index, *places]), key=int)
    x, y = np.array([places.get(node_id, (math.nan, math.nan)) for node_id in ids]).reshape(-1, 2).T
    if places and (unplaced := len(ids) - len(places)):
        source.notes.append(f"The node file gives no position for {counted(unplaced, 'node')}.")
    if (declared := contents.counts.get("NUMBER OF NODES", len(ids))) != len(ids):
        source.notes.append(f"The file declares {counted(declared, 'node')}; the {len(ids):,} that it names were read.")
    first_through = contents.counts.get("FIRST THRU NODE", 0)
    return with_nodes(network, ids, x=x, y=y, transit=np.array([int(node) >= first_through for node in ids], bool))


def _numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    return ((number, line) for number, raw in enumerate(text.split("\n"), 1) if (line := raw.strip()))


def _cells(line: str) -> list[str]:
    return line.partition("~")[0].replace(";", " ").split()


def _contents(source: Source) -> _Contents:
    text = source.text(has_names=False)
    line_count = text.count("\n") + 1
    contents, has_tags = _Contents({}, [], [], []), False
    for number, line in _numbered_lines(text):
        if number % 20_000 == 0:
            source.progress(number / line_count / 2)
        if tag := _TAG.match(line):
            has_tags = True
            if (name := " ".join(tag[1].upper().split())) in _COUNT_LIMITS:
                contents.counts[name] = _count(name, " ".join(_cells(tag[2])), number)
        elif line.startswith("~"):
            if not contents.rows:
                names = line.strip("~; \t")
                contents.header = [
                    name.strip() for name in names.split("\t" if "\t" in names else None) if name.strip()
                ]
        elif cells := _cells(line):
            if not has_tags or cells[0].lower() == "origin":
                raise InputError(
                    f"line {number}: this is not a TNTP network, which starts with tags such as <NUMBER OF LINKS>; "
                    "in place of a file of nodes, trips or flows, open the one with _net in its name"
                )
            contents.rows.append(cells)
            contents.lines.append(number)
    declared, found = contents.counts.get("NUMBER OF LINKS"), len(contents.rows)
    if found < (1 if declared is None else declared):
        expected = "" if declared is None else f" of the {declared:,} declared"
        last = text.rstrip().count("\n") + 1
        raise InputError(f"line {last}: the file ends after {counted(found, 'link')}{expected}; it seems to be cut off")
    if declared is not None and found > declared:
        source.notes.append(f"The file declares {counted(declared, 'link')} but lists {found:,}; all were read.")
    return contents


def _count(tag: str, text: str, line: int) -> int:
    if not re.fullmatch(r"[0-9]+", text):
        raise InputError(f"line {line}: <{tag}> must be a whole number, not {quoted(text)}")
    if len(text) > 20 or int(text) > _COUNT_LIMITS[tag]:
        raise InputError(f"line {line}: <{tag}> is {quoted(text)}, but the limit is {_COUNT_LIMITS[tag]:,}")
    return int(text)


def _table(contents: _Contents, source: Source) -> Table:
    widths = [len(cells) for cells in contents.rows]
    width = max(widths, default=len(_USUAL_NAMES))
    if width > _MAX_COLUMNS:
        raise InputError(f"line {contents.lines[widths.index(width)]}: a link may have at most {_MAX_COLUMNS:,} values")
    # Runs of blanks part the values, so a gap would shift the later ones into the wrong columns.
    usual = max(statistics.mode(widths or [width]), len(_FIELDS))
    for line, count in zip(contents.lines, widths, strict=True):
        if count != usual:
            raise InputError(f"line {line}: the link has {counted(count, 'value')} where {usual} are expected")
    names = contents.header if len(contents.header) >= width else _USUAL_NAMES + [""] * width
    source.progress(0.5)
    return Table(column_names(names[:width]), pack_rows(contents.rows, width), np.array(contents.lines, np.int64))


def _node_file(path: Path) -> Path | None:
    stem = path.stem.lower()
    matches = list(_NET_IN_NAME.finditer(stem))
    before, after = (stem[: matches[-1].start()], stem[matches[-1].end() :]) if matches else (stem + "_", "")
    beside = {other.name.lower(): other for other in sorted(path.parent.iterdir())}
    suffixes = (path.suffix.lower(), ".tntp", ".txt")
    names = (before + word + after + suffix for suffix in suffixes for word in ("node", "nodes"))
    return next((beside[name] for name in names if name in beside and beside[name].is_file()), None)


def _places(source: Source) -> dict[str, tuple[float, float]]:
    """Each node's position. The network is of use without them, so a bad node file only earns a note."""
    file = None
    try:
        if (file := _node_file(source.path)) is None:
            source.notes.append("There is no node file beside it, so the nodes have no positions.")
            return {}
        places = _coordinates(Source(file, source.options, source.progress, source.notes))
    except (InputError, OSError) as error:
        cause = error.strerror if isinstance(error, OSError) else error
        source.notes.append(f"The node file {file.name + ' ' if file else ''}gave no positions ({cause}).")
        return {}
    x, y = np.array(list(places.values())).T
    if positions.look_like_degrees(x, y):
        source.notes.append(f"The positions in {file.name} were taken as longitude and latitude.")
        x, y = positions.projected(x, y)
    else:
        x, y = positions.north_up(x, y)
    return dict(zip(places, zip(x.tolist(), y.tolist(), strict=True), strict=True))


def _coordinates(source: Source) -> dict[str, tuple[float, float]]:
    places: dict[str, tuple[float, float]] = {}
    order = slice(1, 3)
    for number, line in _numbered_lines(source.text(has_names=False)):
        if not (cells := _cells(line)):
            continue
        if not places and not _NODE_NUMBER.fullmatch(cells[0]):  # the header
            if len(cells) > 2 and cells[1].lower().startswith(("y", "lat")):
                order = slice(2, 0, -1)
            continue
        try:
            if len(cells) < 3 or not _NODE_NUMBER.fullmatch(cells[0]):
                raise InputError("expected a node number, x and y")
            if cells[0] in places:
                raise InputError(f"node {cells[0]} is listed twice")
            x, y = map(parse_number, cells[order])
            if math.isinf(x) or math.isinf(y):
                raise InputError("a position must be finite")
        except InputError as error:
            raise InputError(f"line {number}: {error}") from None
        places[cells[0]] = x, y
    if not places:
        raise InputError("it lists no nodes")
    return places
