"""GeoJSON: each line is an arc. Lines meet where two columns of ids say so, or else where their ends coincide."""

import math
from typing import Any, NamedTuple

import numpy as np

from gainnet_gui.formats.errors import ReadError
from gainnet_gui.formats.graphs.networkx_graphs import attribute_texts
from gainnet_gui.formats.parsing import json_document
from gainnet_gui.formats.parsing.arc_table import network_from as network_from_table
from gainnet_gui.formats.parsing.arc_table import with_nodes
from gainnet_gui.formats.parsing.columns import guess_ends
from gainnet_gui.formats.parsing.nodes import Nodes
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.formats.parsing.text_table import MAX_COLUMNS, TextTable, column_names, pack
from gainnet_gui.network import InputError, Network
from gainnet_gui.network.memory import require_memory
from gainnet_gui.network.naming import whole_spelling
from gainnet_gui.network.numbers import counted, plain_name, quoted

Place = tuple[float, float]
_ID_NAMES = ("id", "nodeid", "node", "name")


class _Feature(NamedTuple):
    places: list[Place]  # one for a point, and none without a geometry
    properties: dict[str, str]
    line: int


class _Junctions:
    """Places that lie within a centimetre or so of each other are one."""

    def __init__(self, reach: float) -> None:
        self.reach = reach
        self.places: list[Place] = []
        self._in_cell: dict[tuple[int, int], int] = {}

    def _cell(self, place: Place) -> tuple[int, int]:
        return round(place[0] / self.reach), round(place[1] / self.reach)

    def near(self, place: Place) -> int | None:
        x, y = self._cell(place)
        if (own := self._in_cell.get((x, y))) is not None:
            return own
        around = (self._in_cell.get((x + right, y + up)) for right in (-1, 0, 1) for up in (-1, 0, 1))
        return next(
            (one for one in around if one is not None and math.dist(self.places[one], place) < self.reach), None
        )

    def at(self, place: Place) -> int:
        if (junction := self.near(place)) is None:
            junction = self._in_cell[self._cell(place)] = len(self.places)
            self.places.append(place)
        return junction


def network_from(document: dict[str, Any], text: str, source: Source) -> Network:
    lines, points = _features(document, text, source)
    names = list(dict.fromkeys(name for line in lines for name in line.properties))
    if len(names) > MAX_COLUMNS:
        raise InputError(f"the lines may have at most {MAX_COLUMNS:,} different properties")
    require_memory(16.0 * len(names) * len(lines), "holding the lines' properties")
    columns = [pack(line.properties.get(name, "") for line in lines) for name in names]
    in_degrees = _is_in_degrees(document, lines + points)
    ids = _point_ids(points)
    source.declared = dict.fromkeys(filter(None, ids), "")
    chosen = [source.options.columns.get(end) for end in ("from", "to")]
    by_ids = any(chosen) or (len(guess_ends(names)) == 2 and chosen == [None, None])
    if not by_ids:
        ends = _joined_at_ends(lines, points, ids, _Junctions(1e-7 if in_degrees else 1e-2), source)
        names, columns = ["from", "to", *names], [*map(pack, ends), *columns]
    table = TextTable(column_names(names), columns, np.array([line.line for line in lines], np.int64))
    network = network_from_table(table, source)
    if not by_ids:
        for end in ("from", "to"):
            source.record(end, end, "it is where the line starts" if end == "from" else "it is where the line ends")
        if not network.two_way.any() and not source.options.two_way:
            source.guess(
                f"Each line runs the way it was drawn; for both ways, use {source.options.spelled_switch('two_way')}."
            )
    return _with_places(network, table, lines, dict(zip(ids, points, strict=True)), in_degrees, source)


def _features(document: dict[str, Any], text: str, source: Source) -> tuple[list[_Feature], list[_Feature]]:
    features = document.get("features") if document["type"] == "FeatureCollection" else [document]
    if not isinstance(features, list) or not all(isinstance(feature, dict) for feature in features):
        raise ReadError('GeoJSON needs "features", as a list of objects', json_document.line_of(text, ["features"]))
    lines, points, others, pieces = [], [], 0, 0
    places = json_document.lines_of_items(text, "features", "geometry", len(features))
    for number, (feature, line) in enumerate(zip(features, places, strict=True)):
        if number % 20_000 == 0:
            source.progress(0.25 + number / len(features) / 4)
        geometry, given = (
            part if isinstance(part, dict) else {} for part in map(feature.get, ("geometry", "properties"))
        )
        kind, coordinates, properties = geometry.get("type"), geometry.get("coordinates"), attribute_texts(given)
        if kind == "Point":
            own_id = attribute_texts({"id": feature.get("id")}) if not _id_of(properties) else {}
            points.append(_Feature(_places([coordinates], 1, line), properties | own_id, line))
        elif kind in ("LineString", "MultiLineString") and coordinates:
            parts = coordinates if kind == "MultiLineString" and isinstance(coordinates, list) else [coordinates]
            chains = _chained([_places(part, 2, line) for part in parts])
            pieces += len(chains) > 1
            lines += [_Feature(chain, properties, line) for chain in chains]
        elif kind is None and len(guess_ends(list(properties))) == 2:
            lines.append(_Feature([], properties, line))
        else:
            others += 1
    if not lines:
        raise InputError("there are no lines in the file; open the layer that holds the links")
    if others:
        source.notes.append(f"{counted(others, 'feature that is', 'features that are')} no line or point skipped.")
    if pieces:
        source.guess(f"{counted(pieces, 'line comes', 'lines come')} in separate parts, and each part became an arc.")
    return lines, points


def _places(coordinates: Any, fewest: int, line: int) -> list[Place]:
    def is_place(one: Any) -> bool:
        return (
            isinstance(one, list)
            and len(one) > 1
            and all(isinstance(x, int | float) and abs(x) < 1e12 for x in one[:2])
        )

    if not isinstance(coordinates, list) or len(coordinates) < fewest or not all(map(is_place, coordinates)):
        raise ReadError("a point needs x and y as numbers, and a line needs two or more such pairs", line)
    return [(float(place[0]), float(place[1])) for place in coordinates]


def _chained(parts: list[list[Place]]) -> list[list[Place]]:
    chains = parts[:1]
    for part in parts[1:]:
        if chains[-1][-1] in (part[0], part[-1]):
            chains[-1] += part[1:] if chains[-1][-1] == part[0] else part[-2::-1]
        else:
            chains.append(part)
    return chains


def _is_in_degrees(document: dict[str, Any], features: list[_Feature]) -> bool:
    """The standard says that they are, but QGIS also saves a layer in its own projection."""
    system = str(document.get("crs") or "CRS84")
    fits = all(abs(x) <= 360 and abs(y) <= 90 for feature in features for x, y in feature.places[:1])
    return fits and any(code in system for code in ("CRS84", "4326", "4258", "4269", "4283"))


def _id_of(properties: dict[str, str]) -> str:
    plain = {plain_name(name): text.strip() for name, text in properties.items()}
    return next((plain[name] for name in _ID_NAMES if plain.get(name)), "")


def _point_ids(points: list[_Feature]) -> list[str]:
    ids, seen = [_id_of(point.properties) for point in points], set()
    for node_id, point in zip(ids, points, strict=True):
        if node_id and node_id in seen:
            raise ReadError(f"two points have the id {quoted(node_id)}", point.line)
        seen.add(node_id)
    return ids


def _joined_at_ends(
    lines: list[_Feature], points: list[_Feature], ids: list[str], junctions: _Junctions, source: Source
) -> tuple[list[str], list[str]]:
    """A point there names a junction, and the others are numbered. This fills the gaps in `ids` too."""
    if unplaced := [line for line in lines if not line.places]:
        raise ReadError("a feature has no geometry", unplaced[0].line)
    ends = [(junctions.at(line.places[0]), junctions.at(line.places[-1])) for line in lines]
    count, at_points = len(junctions.places), [junctions.at(point.places[0]) for point in points]
    named = {junction: node_id for junction, node_id in zip(at_points, ids, strict=True) if node_id}
    taken = set(ids)
    numbers = (name for name in map(str, range(1, len(junctions.places) + len(ids) + 1)) if name not in taken)
    names = [named.get(junction) or next(numbers) for junction in range(len(junctions.places))]
    ids[:] = [node_id or names[junction] for junction, node_id in zip(at_points, ids, strict=True)]
    source.guess(f"The lines were joined where their ends meet, at {counted(count, 'node')}.")
    passed = {junctions.near(place) for line in lines for place in line.places[1:-1]} - {None}
    if passed:
        source.notes.append(
            f"{counted(len(passed), 'node lies', 'nodes lie')} along a line that does not end there, and no flow "
            "passes between them; split the lines at their junctions if it should."
        )
    if close := _near_misses(junctions, ends):
        source.notes.append(
            f"{counted(close, 'loose end is', 'loose ends are')} very near another, but not joined to it."
        )
    return [names[tail] for tail, _ in ends], [names[head] for _, head in ends]


def _near_misses(junctions: _Junctions, ends: list[tuple[int, int]]) -> int:
    """Within a metre or so, as lines end that were drawn without snapping."""
    coarse, neighbours = _Junctions(100 * junctions.reach), set(map(frozenset, ends))
    first: dict[int, int] = {}
    pairs = (
        (first.setdefault(coarse.at(place), junction), junction) for junction, place in enumerate(junctions.places)
    )
    return sum(one != other and frozenset((one, other)) not in neighbours for one, other in pairs)


def _with_places(
    network: Network,
    table: TextTable,
    lines: list[_Feature],
    points: dict[str, _Feature],
    in_degrees: bool,
    source: Source,
) -> Network:
    axes = ("longitude", "latitude") if in_degrees else ("x", "y")
    nodes, guesses = Nodes(source, y_is_up=True), source.preview.guesses if source.preview else {}
    places: dict[str, Place] = {}
    for role, end in (("from", 0), ("to", -1)):
        cells = table.columns[table.names.index(guesses[role])].tolist()
        places |= {
            whole_spelling(cell.decode()): line.places[end]
            for cell, line in zip(cells, lines, strict=True)
            if line.places
        }
    for node_id in dict.fromkeys([*network.index, *filter(None, points)]):
        point = points.get(node_id)
        place = point.places[0] if point else places.get(whole_spelling(node_id), ())
        own = {} if point is None else {name: text for name, text in point.properties.items() if text != node_id}
        own = {name: text for name, text in own.items() if plain_name(name) not in ("x", "y", "longitude", "latitude")}
        nodes.describe(node_id, point.line if point else 1, own | dict(zip(axes, map(repr, place), strict=False)))
    columns = nodes.columns()
    for axis in axes:
        if ("node", axis) in source.account:
            source.record(axis, axis, "the geometry gives it", owner="node", roles=())
    return nodes.without_idle(with_nodes(network, list(nodes.index), **columns))
