"""Writing Graphviz's DOT language."""

from collections.abc import Iterable, Iterator
from typing import Any, BinaryIO

from gainnet_gui.formats import settings
from gainnet_gui.formats.graphs.dot_reader import DRAWING
from gainnet_gui.formats.output.columns import (
    arc_columns,
    node_columns,
    present,
    require_printable,
    rows_of,
    write_lines,
)
from gainnet_gui.formats.output.writer import EXPORTED, Writer
from gainnet_gui.formats.parsing.resources import RESOURCE_PREFIX
from gainnet_gui.network import Network
from gainnet_gui.network.numbers import arc_text, exact

_PIECE = 3000  # characters; Graphviz refuses a quoted text of more than 16,384 bytes


def _quoted(value: Any) -> str:
    if not isinstance(value, str):
        return f'"{str(value).lower() if isinstance(value, bool) else exact(value)}"'
    pieces = (value[start : start + _PIECE] for start in range(0, len(value) or 1, _PIECE))
    return " + ".join('"' + piece.replace("\\", "\\\\").replace('"', '\\"') + '"' for piece in pieces)


def _listed(attributes: Iterable[tuple[str, Any]]) -> str:
    text = ", ".join(
        f"{name if name in ('label', 'pos', 'dir', 'capacity', 'gain') else _quoted(name)}={_quoted(value)}"
        for name, value in attributes
    )
    return f" [{text}]" if text else ""


def _lines(network: Network) -> Iterator[str]:
    yield f"digraph {{\n rankdir=LR;\n {settings.KEY}={_quoted(settings.settings_text(network))};"
    columns = node_columns(network)
    for row in rows_of(columns):
        node = dict(present(columns, row))
        name = node.pop("id")
        if "label" in node or "&" in name:  # Graphviz would read &lt; in a label as <
            node["label"] = node.get("label", name).replace("&", "&amp;")
        if "x" in node and "y" in node:
            node["pos"] = f"{exact(node.pop('x'))},{exact(0.0 - node.pop('y'))}"
        yield f" {_quoted(name)}{_listed(node.items())};"
    columns = arc_columns(network)
    names = [RESOURCE_PREFIX + name if name.lower() in DRAWING else name for name in columns]
    for row in rows_of(columns):
        arc = dict(zip(names, row, strict=True))
        ends = f"{_quoted(arc.pop('from'))} -> {_quoted(arc.pop('to'))}"
        arc["label"] = arc_text(arc["capacity"], arc.get("gain", 1.0))
        if arc.pop("two_way", False):
            arc["dir"] = "both"
        yield f" {ends}{_listed(arc.items())};"
    yield "}"


def write(network: Network, stream: BinaryIO) -> None:
    require_printable(network, "DOT")
    write_lines(stream, _lines(network))


WRITER = Writer("DOT", write, EXPORTED)
