"""GraphML, with yEd's positions, labels and groups."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, BinaryIO
from xml.sax.saxutils import escape, quoteattr

import numpy as np

from gainnet_gui.formats import settings
from gainnet_gui.formats.errors import ReadError
from gainnet_gui.formats.output.columns import (
    arc_columns,
    node_columns,
    present,
    require_printable,
    rows_of,
    write_lines,
)
from gainnet_gui.formats.output.writer import EXPORTED, Writer
from gainnet_gui.formats.parsing import xml_elements
from gainnet_gui.formats.parsing.graph_builder import MIRROR, GraphBuilder
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.formats.parsing.xml_elements import Element
from gainnet_gui.network import Array, InputError, Network
from gainnet_gui.network.numbers import TRUTH, counted, exact, quoted

# On the tags themselves: what is no attribute of the network, and what Graph Online calls the rest.
_STRUCTURE = {"id", "source", "target", "directed", "isDirect", "sourceport", "targetport", "is a group"}
_ON_TAGS = {"mainText": "label", "text": "label", "positionX": "x", "positionY": "y"}
_DRAWING = ("model_", "arrayStyle", "parse.", "yfiles.", "xlink:", "xmlns", "useWeight", "upText", "size")
_DIRECTED = TRUTH | {"directed": True, "undirected": False}


class _Reader:
    def __init__(self, source: Source) -> None:
        self.builder = GraphBuilder(source)
        self.names: dict[str, str] = {}
        self.defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self.groups: list[tuple[str, int, dict[str, str]]] = []
        self.counts: Counter[str] = Counter(graphs=0)
        self.has_drawings = False

    def key(self, key: Element) -> None:
        name = self.names[key.get("id")] = "" if key.get("yfiles.type") else key.get("attr.name") or key.get("id")
        self.has_drawings |= not name
        for kind, defaults in self.defaults.items():
            if name and key.get("for", "all") in (kind, "all"):
                for default in key.below("default"):
                    defaults[name] = default.text

    def _attributes(self, element: Element) -> dict[str, str]:
        attributes = dict(self.defaults.get(element.tag, {}))
        if not element.attributes.keys() <= _STRUCTURE and element.tag != "graph":
            for name, text in element.attributes.items():
                if name not in _STRUCTURE and not name.startswith(_DRAWING):
                    attributes[_ON_TAGS.get(name, name)] = text
        for data in element.children:
            if data.tag != "data":
                continue
            if not data.children:
                attributes[self.names.get(data.get("key"), data.get("key"))] = data.text
                continue
            labels = (label.text.strip() for label in data.below("NodeLabel" if element.tag == "node" else "EdgeLabel"))
            attributes["label"] = attributes.get("label") or next(filter(None, labels), "")
            if box := next(data.below("Geometry"), None):
                with suppress(ValueError):
                    for axis, size in (("x", "width"), ("y", "height")):
                        attributes[axis] = repr(float(box.get(axis)) + float(box.get(size, "0")) / 2)
        attributes.pop("", None)
        return attributes

    def node(self, node: Element) -> None:
        if self.counts["graphs"]:
            return
        entry = (node.get("id"), node.line, self._attributes(node))
        if node.get("is a group") or node.get("yfiles.foldertype"):
            self.groups.append(entry)
        else:
            self.builder.nodes.declare(*entry)

    def edge(self, edge: Element) -> None:
        if self.counts["graphs"]:
            return
        given = edge.attributes
        said = given.get("directed") or given.get("isDirect") or (edge.parent or edge).get("edgedefault") or "true"
        if (directed := _DIRECTED.get(said.strip().lower())) is None:
            raise ReadError(f"it is unclear whether {quoted(said)} means directed or undirected", edge.line)
        for arrows in edge.below("Arrows") if self.has_drawings else ():
            self.counts["odd arrows"] += directed and (
                arrows.get("source", "none") != "none" or arrows.get("target") == "none"
            )
        self.builder.arc(given.get("source"), given.get("target"), edge.line, not directed, self._attributes(edge))

    def graph(self, graph: Element) -> None:
        if graph.parent and graph.parent.tag != "graphml":
            graph.parent.attributes["is a group"] = "yes"
            return
        if not self.counts["graphs"]:
            self.builder.settings = self._attributes(graph).get(settings.KEY, "")
        self.counts["graphs"] += 1

    def hyperedge(self, _edge: Element) -> None:
        self.counts["hyperedges"] += 1

    def network(self) -> Network:
        builder, counts, notes = self.builder, self.counts, self.builder.source.notes
        if not counts["graphs"]:
            raise InputError("there is no <graph> in the file")
        joined = {*builder.tails, *builder.heads} if self.groups else set()
        for group in self.groups:
            if group[0] in joined:
                builder.nodes.declare(*group)
        if self.groups:
            names = ", ".join(quoted(attributes.get("label") or name) for name, _, attributes in self.groups[:5])
            notes.append(
                f"{counted(len(self.groups), 'group')} ({names}) opened up; "
                "a group stays a node only if an edge ends at it."
            )
        if counts["graphs"] > 1:
            notes.append(f"The file holds {counts['graphs']:,} graphs, and only the first was read.")
        if counts["hyperedges"]:
            notes.append(f"{counted(counts['hyperedges'], 'hyperedge was', 'hyperedges were')} skipped.")
        if counts["odd arrows"]:
            edges = counted(counts["odd arrows"], "directed edge is", "directed edges are")
            notes.append(f"{edges} drawn with other arrowheads in yEd, but read from source to target.")
        return builder.network()


def read(source: Source) -> Network:
    reader = _Reader(source)
    xml_elements.parse(
        source, "graphml", {tag: getattr(reader, tag) for tag in ("key", "node", "edge", "graph", "hyperedge")}
    )
    return reader.network()


def _value(value: Any) -> str:
    if isinstance(value, str):
        return escape(value)
    return str(value).lower() if isinstance(value, bool) else exact(value).replace("inf", "INF")


def _with_mirrors(columns: dict[str, Array], arcs: Array) -> dict[str, Array]:
    """These arcs once more, the other way round, after all the others."""
    count, other = len(columns["from"]), {"from": "to", "to": "from"}
    longer = {name: np.concatenate([column, columns[other.get(name, name)][arcs]]) for name, column in columns.items()}
    return longer | {MIRROR: np.arange(count + len(arcs)) >= count}


def _lines(network: Network) -> Iterator[str]:
    # NetworkX refuses a mix of directed and undirected edges, so in a mixed network a two-way arc is two edges.
    undirected = bool(network.arc_count and network.two_way.all())
    tables = {
        "node": node_columns(network),
        "edge": arc_columns(network, two_way=not undirected),
    }
    if not undirected and network.two_way.any():
        tables["edge"] = _with_mirrors(tables["edge"], np.flatnonzero(network.two_way & (network.tail != network.head)))
    ends = {"node": ["id"], "edge": ["source", "target"]}
    yield '<?xml version="1.0" encoding="UTF-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    yield f' <key id="g" for="graph" attr.name="{settings.KEY}" attr.type="string"/>'
    keys = {}
    for tag, columns in tables.items():
        names = list(columns)[len(ends[tag]) :]
        keys[tag] = [f"{tag[0]}{number}" for number in range(len(names))]
        for key, name in zip(keys[tag], names, strict=True):
            kind = {"O": "string", "b": "boolean"}.get(columns[name].dtype.kind, "double")
            yield f' <key id="{key}" for="{tag}" attr.name={quoteattr(name)} attr.type="{kind}"/>'
    yield f' <graph edgedefault="{"undirected" if undirected else "directed"}">'
    yield f'  <data key="g">{escape(settings.settings_text(network))}</data>'
    for tag, columns in tables.items():
        for row in rows_of(columns):
            named = " ".join(f"{name}={quoteattr(value)}" for name, value in zip(ends[tag], row, strict=False))
            data = present(keys[tag], row[len(ends[tag]) :])
            yield (
                f"  <{tag} {named}>"
                + "".join(f'<data key="{key}">{_value(value)}</data>' for key, value in data)
                + f"</{tag}>"
            )
    yield " </graph>\n</graphml>"


def write(network: Network, stream: BinaryIO) -> None:
    require_printable(network, "GraphML")
    write_lines(stream, _lines(network))


WRITER = Writer("GraphML", write, EXPORTED)
