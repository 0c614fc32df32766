"""Reading a TNTP road network, with the positions from the node file beside it."""

import dataclasses
import math
import re
import statistics
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from gainnet_gui.formats.errors import ReadError
from gainnet_gui.formats.parsing import positions
from gainnet_gui.formats.parsing.arc_table import network_from, with_nodes
from gainnet_gui.formats.parsing.files import File
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.formats.parsing.text_table import TextTable, column_names, pack_rows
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
    links: list[list[str]]
    lines: list[int]
    with_gaps: dict[int, list[str]]  # by link, its cells where two tabs in a row mean an empty one


def read(source: Source) -> Network:
    contents = _contents(source)
    table = _table(contents, source)
    resources = {name: column for name, column in _RESOURCES.items() if column < len(table.names)}
    network = network_from(table, source, _FIELDS, resources)
    for node_id in network.ids.tolist():
        if not _NODE_NUMBER.fullmatch(node_id):
            node = network.index[node_id]
            line = table.lines[((network.tail == node) | (network.head == node)).argmax()]
            raise ReadError(f"{quoted(node_id)} is not a node number", line)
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
    contents, has_tags = _Contents({}, [], [], [], {}), False
    for number, line in _numbered_lines(text):
        if number % 20_000 == 0:
            source.progress(number / line_count / 2)
        if tag := _TAG.match(line):
            has_tags = True
            if (name := " ".join(tag[1].upper().split())) in _COUNT_LIMITS:
                contents.counts[name] = _count(name, " ".join(_cells(tag[2])), number)
        elif line.startswith("~"):
            if not contents.links:
                names = line.strip("~; \t")
                contents.header = [
                    name.strip() for name in names.split("\t" if "\t" in names else None) if name.strip()
                ]
        elif cells := _cells(line):
            if not has_tags or cells[0].lower() == "origin":
                raise ReadError(
                    "this is not a TNTP network, which starts with tags such as <NUMBER OF LINKS>; "
                    "in place of a file of nodes, trips or flows, open the one with _net in its name",
                    number,
                )
            if "\t\t" in line.replace(" ", ""):
                tabbed = line.partition("~")[0].rstrip(" ").removesuffix(";").rstrip(" ").removesuffix("\t")
                contents.with_gaps[len(contents.links)] = tabbed.split("\t")
            contents.links.append(cells)
            contents.lines.append(number)
    declared, present = contents.counts.get("NUMBER OF LINKS"), len(contents.links)
    if present < (1 if declared is None else declared):
        expected = "" if declared is None else f" of the {declared:,} declared"
        last = text.rstrip().count("\n") + 1
        raise ReadError(f"the file ends after {counted(present, 'link')}{expected}; it seems to be cut off", last)
    if declared is not None and present > declared:
        source.notes.append(f"The file declares {counted(declared, 'link')} but lists {present:,}; all were read.")
    return contents


def _count(tag: str, text: str, line: int) -> int:
    if not re.fullmatch(r"[0-9]+", text):
        raise ReadError(f"<{tag}> must be a whole number, not {quoted(text)}", line)
    if len(text) > 20 or int(text) > _COUNT_LIMITS[tag]:
        raise ReadError(f"<{tag}> is {quoted(text)}, but the limit is {_COUNT_LIMITS[tag]:,}", line)
    return int(text)


def _restore_gaps(contents: _Contents) -> None:
    """Tabs also line values up, so they leave an empty cell only in a link that would otherwise be short."""
    widths = [len(cells) for cells in contents.links]
    tabbed = [len(cells) for cells in contents.with_gaps.values()]
    named = len(contents.header) if contents.header else len(_USUAL_NAMES)
    expected = named if named in (*widths, *tabbed) and named >= max(widths) else statistics.mode(widths)
    for link, cells in contents.with_gaps.items():
        if widths[link] < expected == len(cells):
            contents.links[link] = cells


def _table(contents: _Contents, source: Source) -> TextTable:
    if contents.with_gaps:
        _restore_gaps(contents)
    widths = [len(cells) for cells in contents.links]
    width = max(widths, default=len(_USUAL_NAMES))
    if width > _MAX_COLUMNS:
        raise ReadError(f"a link may have at most {_MAX_COLUMNS:,} values", contents.lines[widths.index(width)])
    # Runs of blanks part the values, so a gap would shift the later ones into the wrong columns.
    usual = max(statistics.mode(widths or [width]), len(_FIELDS))
    for line, count in zip(contents.lines, widths, strict=True):
        if count != usual:
            raise ReadError(f"the link has {counted(count, 'value')} where {usual} are expected", line)
    names = contents.header if len(contents.header) >= width else _USUAL_NAMES + [""] * width
    source.progress(0.5)
    return TextTable(column_names(names[:width]), pack_rows(contents.links, width), np.array(contents.lines, np.int64))


def _node_file(file: File) -> File | None:
    path = Path(file.name)
    stem = path.stem.lower()
    matches = list(_NET_IN_NAME.finditer(stem))
    before, after = (stem[: matches[-1].start()], stem[matches[-1].end() :]) if matches else (stem + "_", "")
    beside = file.beside()
    suffixes = (path.suffix.lower(), ".tntp", ".txt")
    names = (before + word + after + suffix for suffix in suffixes for word in ("node", "nodes"))
    return next((beside[name] for name in names if name in beside and beside[name].path.is_file()), None)


def _places(source: Source) -> dict[str, tuple[float, float]]:
    """Each node's position. The network is of use without them, so a bad node file only earns a note."""
    file = None
    try:
        if (file := _node_file(source.file)) is None:
            source.notes.append("There is no node file beside it, so the nodes have no positions.")
            return {}
        places = _coordinates(source.of(file))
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
            raise ReadError(str(error), number) from None
        places[cells[0]] = x, y
    if not places:
        raise InputError("it lists no nodes")
    return places
