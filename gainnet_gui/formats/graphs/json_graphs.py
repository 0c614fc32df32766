"""Graphs in JSON: node-link as NetworkX and D3 write it, and Cytoscape's elements. GeoJSON is passed on."""

import re
from typing import Any

from gainnet_gui.formats import settings
from gainnet_gui.formats.errors import ReadError
from gainnet_gui.formats.graphs import geojson
from gainnet_gui.formats.graphs.networkx_graphs import attribute_texts, value_text
from gainnet_gui.formats.parsing import json_document
from gainnet_gui.formats.parsing.graph_builder import MIRROR, GraphBuilder
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.network import Network
from gainnet_gui.network.naming import whole_spelling
from gainnet_gui.network.numbers import TRUTH, quoted

Items = list[dict[str, Any]]
_ENDS = (("source", "target"), ("from", "to"))
_CYTOSCAPE_STATE = ("SUID", "selected", "shared_name", "shared_interaction")


def read(source: Source) -> Network:
    text = source.text()
    document = json_document.parse(text, lambda share: source.progress(share / 4))
    try:
        if isinstance(document, dict) and document.get("type") in ("FeatureCollection", "Feature"):
            source.format_name = "GeoJSON"
            return geojson.network_from(document, text, source)
        if (elements := _cytoscape_elements(document)) is not None:
            source.format_name = "Cytoscape JSON"
            return _cytoscape(document if isinstance(document, dict) else {}, elements, text, source)
        source.format_name = "node-link JSON"
        return _node_link(document, text, source)
    except (RecursionError, OverflowError):
        raise ReadError("a value is nested too deeply, or too large") from None


def _are_objects(items: Any) -> bool:
    return isinstance(items, list) and all(isinstance(item, dict) for item in items)


def _is_directed(document: dict[str, Any], default: bool) -> bool:
    if (said := document.get("directed")) is None:
        return default
    if (directed := TRUTH.get(str(said).lower())) is None:
        raise ReadError(f'"directed" should be true or false, not {quoted(str(said))}')
    return directed


def _node_link(document: Any, text: str, source: Source) -> Network:
    document = document if isinstance(document, dict) else {}
    key = "links" if "links" in document else "edges"
    nodes, edges = document.get("nodes", []), document.get(key)
    for name, items in (("nodes", nodes), (key, edges)):
        if not _are_objects(items):
            where = json_document.line_of(text, [name])
            raise ReadError('node-link JSON needs "nodes", and "edges" or "links", as lists of objects', where)
    ends = next((pair for pair in _ENDS if edges and pair[0] in edges[0]), _ENDS[0])
    directed = _is_directed(document, ends == ("from", "to"))
    lines = json_document.lines_of_items(text, "nodes", "id", len(nodes))
    builder = _built(nodes, lines, edges, json_document.lines_of_items(text, key, ends[0], len(edges)), ends, source)
    if "directed" not in document:
        way = "one-way" if directed else "two-way, as NetworkX does"
        source.guess(f'The file does not say "directed", so its edges were read as {way}.')
    if isinstance(graph := document.get("graph"), dict):
        builder.settings = value_text(graph.get(settings.KEY))
    return builder.network(not directed, None if nodes else ())


def _cytoscape_elements(document: Any) -> Items | None:
    """Cytoscape.js takes them in one list or in two, and with or without a document round them."""
    elements = document.get("elements", document) if isinstance(document, dict) else document
    if isinstance(elements, dict) and all(isinstance(elements.get(name, []), list) for name in ("nodes", "edges")):
        elements = elements.get("nodes", []) + elements.get("edges", [])
    if not _are_objects(elements) or not all(isinstance(element.get("data"), dict) for element in elements):
        return None
    is_wrapped = isinstance(document, dict) and "elements" in document
    is_bare = bool(elements) and not any("id" in element or "source" in element for element in elements)
    return list(elements) if is_wrapped or is_bare else None


def _cytoscape(document: dict[str, Any], elements: Items, text: str, source: Source) -> Network:
    nodes, edges = [], []
    for element in elements:
        data = {name: value for name, value in element["data"].items() if name not in _CYTOSCAPE_STATE}
        if element.get("group") == "edges" or (element.get("group") != "nodes" and {"source", "target"} <= data.keys()):
            edges.append({name: value for name, value in data.items() if name != "id"})
        else:
            position = element.get("position")
            repeats = {"value"} if value_text(data.get("value")) == value_text(data.get("id")) else set()
            nodes.append(
                (position if isinstance(position, dict) else {}) | {k: data[k] for k in data if k not in repeats}
            )
    node_lines = json_document.lines_of_items(text, "nodes", "id", len(nodes))
    edge_lines = json_document.lines_of_items(text, "edges", "source", len(edges))
    builder = _built(nodes, node_lines, edges, edge_lines, _ENDS[0], source)
    if isinstance(about := document.get("data"), dict):
        builder.settings = value_text(about.get(settings.KEY))
    return builder.network(not _is_directed(document, True), None if nodes else ())


def _built(
    nodes: Items, node_lines: list[int], edges: Items, edge_lines: list[int], ends: tuple[str, str], source: Source
) -> GraphBuilder:
    builder = GraphBuilder(source)
    named = [[_end(edge.get(end)) for edge in edges] for end in ends]
    ids, meant = _ids(nodes, {*named[0], *named[1]} - {""}, source)
    for node_id, node, line in zip(ids, nodes, node_lines, strict=True):
        builder.nodes.declare(node_id, line, attribute_texts(node, "id"))
    for number, (edge, tail, head, line) in enumerate(zip(edges, *named, edge_lines, strict=True)):
        if number % 20_000 == 0:
            source.progress(0.25 + number / len(edges) / 4)
        if edge.get(MIRROR) is not True:
            texts = attribute_texts(edge, *ends, "key", MIRROR)
            builder.arc(meant.get(tail, tail), meant.get(head, head), line, False, texts)
            for end in () if nodes else (tail, head):
                builder.nodes.mention(end)
    return builder


def _end(value: Any) -> str:
    """D3 replaces an end by the whole node."""
    if isinstance(value, dict):
        value = next((value[key] for key in ("id", "index", "name") if key in value), None)
    return value_text(value)


def _ids(nodes: Items, ends: set[str], source: Source) -> tuple[list[str], dict[str, str]]:
    """The nodes' ids, and which id each end stands for where the links go by position or by name."""
    ids = [value_text(node.get("id", number)) for number, node in enumerate(nodes)]
    has_ids = any("id" in node for node in nodes)
    if not nodes or set(map(whole_spelling, ends - set(ids))) <= set(map(whole_spelling, ids)):
        return ids, {}
    for key in ("name", "label", "key"):
        names = [value_text(node.get(key)) for node in nodes]
        if ends <= set(names) and len(set(names)) == len(names):
            source.notes.append(f"The links name their nodes by {quoted(key)}.")
            return (ids, dict(zip(names, ids, strict=True))) if has_ids else (names, {})
    if all(re.fullmatch(r"0|[1-9][0-9]{0,9}", end) and int(end) < len(ids) for end in ends):
        source.guess("The links name their nodes by position, counting from 0.")
        return ids, {str(position): node_id for position, node_id in enumerate(ids)}
    return ids, {}
