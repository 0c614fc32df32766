"""NetworkX's node-link JSON."""

import re

from gainnet_gui.formats import settings
from gainnet_gui.formats.errors import ReadError
from gainnet_gui.formats.graphs.networkx_graphs import MIRROR, attribute_texts, value_text
from gainnet_gui.formats.parsing import json_document
from gainnet_gui.formats.parsing.graph_builder import GraphBuilder
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.network import Network


def _lines_of(text: str, list_key: str, member_key: str, count: int) -> list[int]:
    """The line of each object of a list, going by a key that each has; or else the list's own line for all."""
    lines, line, counted_to = [], 1, 0
    start = re.search(rf'"{list_key}"\s*:\s*\[', text)
    for match in re.compile(rf'"{member_key}"\s*:').finditer(text, start.end() if start else 0):
        line, counted_to = line + text.count("\n", counted_to, match.start()), match.start()
        lines.append(line)
    return lines[:count] if len(lines) >= count else [json_document.line_of(text, [list_key])] * count


def read(source: Source) -> Network:
    text = source.text()
    document = json_document.parse(text, lambda share: source.progress(share / 4))
    key = "links" if isinstance(document, dict) and "links" in document else "edges"
    for name in ("nodes", key):
        items = document.get(name) if isinstance(document, dict) else None
        if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
            where = json_document.line_of(text, [name])
            raise ReadError('node-link JSON needs "nodes", and "edges" or "links", as lists of objects', where)
    builder, nodes, edges = GraphBuilder(source), document["nodes"], document[key]
    try:
        for number, (node, line) in enumerate(zip(nodes, _lines_of(text, "nodes", "id", len(nodes)), strict=True)):
            builder.nodes.declare(value_text(node.get("id", number)), line, attribute_texts(node, "id"))
        for number, (edge, line) in enumerate(zip(edges, _lines_of(text, key, "source", len(edges)), strict=True)):
            if number % 20_000 == 0:
                source.progress(0.25 + number / len(edges) / 4)
            if edge.get(MIRROR) is not True:
                ends = value_text(edge.get("source")), value_text(edge.get("target"))
                builder.arc(
                    *ends, line, not document.get("directed"), attribute_texts(edge, "source", "target", "key", MIRROR)
                )
    except (RecursionError, OverflowError):
        raise ReadError("a value is nested too deeply, or too large", line) from None
    if "directed" not in document:
        source.notes.append('The file does not say "directed", so its edges were read as two-way, as NetworkX does.')
    if isinstance(graph := document.get("graph"), dict):
        builder.settings = value_text(graph.get(settings.KEY))
    return builder.network()
