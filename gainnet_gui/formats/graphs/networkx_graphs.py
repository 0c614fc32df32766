"""To and from NetworkX graphs."""

import json
import numbers
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from gainnet_gui.formats import settings
from gainnet_gui.formats.options import ReadOptions
from gainnet_gui.formats.output.columns import (
    arc_columns,
    node_columns,
    present,
    rows_of,
)
from gainnet_gui.formats.parsing.files import File
from gainnet_gui.formats.parsing.graph_builder import GraphBuilder
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.network import Network

MIRROR = "mirror"  # marks the second edge of a two-way arc in a directed NetworkX graph


def value_text(value: Any) -> str:
    if isinstance(value, str) or value is None:
        return value or ""
    if isinstance(value, list | dict):
        return json.dumps(value, default=str)
    return (
        repr(float(value))
        if isinstance(value, numbers.Real) and not isinstance(value, numbers.Integral)
        else str(value)
    )


def attribute_texts(attributes: Mapping[Any, Any], *leave: str) -> dict[str, str]:
    texts = {str(name): value_text(value) for name, value in attributes.items() if name not in leave}
    position = attributes.get("pos")
    if isinstance(position, Iterable) and not isinstance(position, str) and len(point := list(position)) >= 2:
        del texts["pos"]
        if all(isinstance(number, numbers.Real) for number in point):  # as NetworkX draws it, with y upwards
            texts = {"x": value_text(point[0]), "y": value_text(0.0 - point[1])} | texts
    return texts


def from_networkx(graph: Any, options: ReadOptions) -> tuple[Network, list[str]]:
    """The network, and what was assumed or skipped. In messages, a "line" counts the nodes or the edges from 1."""
    source = Source(File(Path()), options, lambda _fraction: None)
    builder = GraphBuilder(source)
    for number, (node, attributes) in enumerate(graph.nodes(data=True), 1):
        builder.nodes.declare(str(node), number, attribute_texts(attributes))
    for number, (tail, head, attributes) in enumerate(graph.edges(data=True), 1):
        if attributes.get(MIRROR) is not True:
            builder.arc(str(tail), str(head), number, not graph.is_directed(), attribute_texts(attributes, MIRROR))
    builder.settings = value_text(graph.graph.get(settings.KEY))
    return builder.network(), source.notes


def to_networkx(network: Network) -> Any:
    import networkx  # the caller has it, but GainNet does not depend on it

    undirected = bool(network.arc_count and network.two_way.all())
    graph = networkx.MultiGraph() if undirected else networkx.MultiDiGraph()
    graph.graph[settings.KEY] = settings.settings_text(network)
    columns = node_columns(network)
    graph.add_nodes_from((row[0], dict(present(list(columns)[1:], row[1:]))) for row in rows_of(columns))
    columns = arc_columns(network, two_way=not undirected)
    for arc, (tail, head, *values) in enumerate(rows_of(columns)):
        attributes = dict(zip(list(columns)[2:], values, strict=True))
        graph.add_edges_from([(tail, head, arc, attributes)])
        if attributes.get("two_way") and tail != head:
            graph.add_edges_from([(head, tail, arc, attributes | {MIRROR: True})])
    return graph
