"""To and from NetworkX graphs."""

import json
import numbers
from collections.abc import Hashable, Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from gainnet_gui.formats import settings
from gainnet_gui.formats.errors import ReadError
from gainnet_gui.formats.options import ReadOptions
from gainnet_gui.formats.output.columns import (
    arc_columns,
    node_columns,
    present,
    rows_of,
)
from gainnet_gui.formats.parsing.files import File
from gainnet_gui.formats.parsing.finishing import finished
from gainnet_gui.formats.parsing.graph_builder import MIRROR, GraphBuilder
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.network import Array, Network
from gainnet_gui.network.darts import arc_of, dart_of


def value_text(value: Any) -> str:
    if type(value) in (float, int):
        return repr(value)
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
    if position is None:
        return texts
    if isinstance(position, Iterable) and not isinstance(position, str) and len(point := list(position)) >= 2:
        del texts["pos"]
        if all(isinstance(number, numbers.Real) for number in point):  # as NetworkX draws it, with y upwards
            texts = {"x": value_text(point[0]), "y": value_text(0.0 - point[1])} | texts
    return texts


def is_graph(thing: Any) -> bool:
    return all(hasattr(thing, name) for name in ("nodes", "edges", "is_directed", "is_multigraph"))


def _node_ids(graph: Any) -> dict[Any, str]:
    """Each node as text. Where two read alike, as 1 and "1" do, the one that is no text is told by its type."""
    ids = {node: node for node in graph if isinstance(node, str) and node}
    taken = set(ids)
    for node in graph:
        if node not in ids:
            node_id = str(node)
            while not node_id or node_id in taken:
                node_id += f"<{type(node).__name__}>"
            taken.add(ids.setdefault(node, node_id))
    return {node: str(ids[node]) for node in graph}


def ids_of(network: Network, nodes: Any) -> Any:
    """The id of one of the user's node objects, or the ids of a list of them. Anything else is left as it is."""
    ids = {node: node_id for node_id, node in network.node_objects.items()}

    def id_of(node: Any) -> Any:
        try:
            return ids.get(node, node)
        except TypeError:  # it cannot be a node
            return node

    if isinstance(nodes, tuple) and any(isinstance(node, tuple) for node in ids):
        if not nodes or not all(isinstance(node, tuple) for node in nodes) or id_of(nodes) is not nodes:
            return str(id_of(nodes))  # one node, even if the graph lacks it
    elif id_of(nodes) is not nodes:
        return id_of(nodes)
    return [id_of(node) for node in nodes] if isinstance(nodes, list | set | tuple) else nodes


def _node_objects(network: Network) -> dict[str, Hashable]:
    return {node_id: network.node_objects.get(node_id, node_id) for node_id in network.ids.tolist()}


def from_networkx(graph: Any, options: ReadOptions) -> tuple[Network, list[str]]:
    """The network, and what was assumed or skipped."""
    options.check()
    ids = _node_ids(graph)
    edges = [edge for edge in graph.edges(data=True) if edge[2].get(MIRROR) is not True]

    def row_name(row: int) -> str:
        """The nodes, and then the edges, stand where a file has lines."""
        return f"node {list(ids)[row]!r:.80}" if row < len(ids) else f"edge {edges[row - len(ids)][:2]!r:.160}"

    source = Source(File(Path()), options, lambda _fraction: None, row_name=row_name)
    builder = GraphBuilder(source)
    builder.settings = value_text(graph.graph.get(settings.KEY))
    try:
        for row, (node, attributes) in enumerate(graph.nodes(data=True)):
            builder.nodes.declare(ids[node], row, attribute_texts(attributes))
        for row, (tail, head, attributes) in enumerate(edges, len(ids)):
            builder.arc(ids[tail], ids[head], row, not graph.is_directed(), attribute_texts(attributes, MIRROR))
        network = finished(builder.network(), source)
    except ReadError as error:
        raise error.with_rows_named(row_name) from None
    objects = {node_id: node for node, node_id in ids.items() if node != node_id}
    return network.replace_unchecked(node_objects=objects), source.notes


def edge_keys(graph: Any) -> list[Hashable] | None:
    """For a multigraph, the key of each arc's edge."""
    if not graph.is_multigraph():
        return None
    return [key for *_, key, mirror in graph.edges(keys=True, data=MIRROR) if mirror is not True]


def by_node(network: Network, darts: Array, amounts: Array, keys: list[Hashable] | None) -> dict[Any, dict[Any, Any]]:
    """Amounts on darts as NetworkX's dict of dicts, with a 0 for every other way that an arc can be used."""
    nodes = list(_node_objects(network).values())
    usable = np.concatenate([dart_of(np.arange(network.arc_count)), dart_of(np.flatnonzero(network.two_way), True)])
    darts, amounts = np.concatenate([usable, darts]), np.concatenate([np.zeros(len(usable)), amounts])
    flows: dict[Any, dict[Any, Any]] = {node: {} for node in nodes}
    columns = (*network.dart_ends(darts), arc_of(darts), amounts)
    for tail, head, arc, amount in zip(*(column.tolist() for column in columns), strict=True):
        leaving = flows[nodes[tail]]
        totals, key = (leaving, nodes[head]) if keys is None else (leaving.setdefault(nodes[head], {}), keys[arc])
        totals[key] = totals.get(key, 0.0) + amount
    return flows


def to_networkx(network: Network) -> Any:
    import networkx  # the caller has it, but GainNet does not depend on it

    undirected = bool(network.arc_count and network.two_way.all())
    graph = networkx.MultiGraph() if undirected else networkx.MultiDiGraph()
    graph.graph[settings.KEY] = settings.settings_text(network)
    nodes, columns = _node_objects(network), node_columns(network)
    graph.add_nodes_from((nodes[row[0]], dict(present(list(columns)[1:], row[1:]))) for row in rows_of(columns))
    columns = arc_columns(network, two_way=not undirected)
    for arc, (tail, head, *values) in enumerate(rows_of(columns)):
        attributes = dict(zip(list(columns)[2:], values, strict=True))
        graph.add_edges_from([(nodes[tail], nodes[head], arc, attributes)])
        if attributes.get("two_way") and tail != head:
            graph.add_edges_from([(nodes[head], nodes[tail], arc, attributes | {MIRROR: True})])
    return graph
