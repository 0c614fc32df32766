"""GML: nested lists of keys and values."""

import re
from collections.abc import Iterator

from gainnet_gui.formats.errors import ReadError
from gainnet_gui.formats.parsing.graph_builder import MAX_DEPTH, GraphBuilder
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.formats.parsing.tokens import Tokens, unescaped
from gainnet_gui.network import InputError, Network
from gainnet_gui.network.numbers import quoted

_TOKEN = re.compile(
    r'(?P<skip>\s+|#.*)|(?P<text>"[^"]*")|(?P<open>\[)|(?P<close>\])|(?P<word>[^\s\[\]"]+)|(?P<stray>")'
)


def _keys(tokens: Tokens, depth: int) -> Iterator[str]:
    """The keys of the present list. The caller must take each one's value."""
    if depth > MAX_DEPTH:
        raise ReadError(f"the lists are nested more than {MAX_DEPTH} levels deep", tokens.line)
    if depth:
        tokens.advance()
    while tokens.kind != ("close" if depth else ""):
        if not tokens.kind:
            raise ReadError("a list is never closed; the file seems to be cut off", tokens.line)
        if tokens.kind != "word" or not (tokens.value[0].isalpha() or tokens.value[0] == "_"):
            raise ReadError(f"expected a key, not {quoted(tokens.value)}", tokens.line)
        yield tokens.advance()
    tokens.advance()


def _value(tokens: Tokens, depth: int) -> str | dict[str, str]:
    """A text, or a list whose inner lists are flattened, with keys such as "graphics.x"."""
    if tokens.kind == "word":
        return tokens.advance()
    if tokens.kind == "text":
        return unescaped(tokens.advance()[1:-1])
    if tokens.kind != "open":
        cause = "a quote is never closed" if tokens.kind == "stray" else "a key has no value"
        raise ReadError(cause if tokens.kind == "close" else f"{cause}; the file seems to be cut off", tokens.line)
    members: dict[str, str] = {}
    for key in _keys(tokens, depth + 1):
        value = _value(tokens, depth + 1)
        members |= {key: value} if isinstance(value, str) else {f"{key}.{inner}": text for inner, text in value.items()}
    return members


def _own(attributes: dict[str, str], name: str) -> str | None:
    key = next((key for key in (name, *attributes) if key in attributes and key.lower() == name), None)
    return None if key is None else attributes.pop(key)


def read(source: Source) -> Network:
    tokens, builder = Tokens(source.text(), _TOKEN, source), GraphBuilder(source)
    graphs, directed = 0, False
    for outer in _keys(tokens, 0):
        is_graph = outer.lower() == "graph" and tokens.kind == "open"
        graphs += is_graph
        if not is_graph or graphs > 1:
            _value(tokens, 0)
            continue
        for key in _keys(tokens, 1):
            line, value = tokens.line, _value(tokens, 1)
            if isinstance(value, str):
                directed = value.lower() in ("1", "true") if key.lower() == "directed" else directed
                continue
            # Of an editor's styling, only the position matters.
            plain = {name: text for name, text in value.items() if "graphics." not in name.lower()}
            if key.lower() == "node":
                position = {axis: value[f"graphics.{axis}"] for axis in "xy" if f"graphics.{axis}" in value}
                builder.nodes.declare(_own(plain, "id"), line, position | plain)
            elif key.lower() == "edge":
                builder.arc(_own(plain, "source"), _own(plain, "target"), line, False, plain)
    if not graphs:
        raise InputError("there is no graph [ ... ] in the file")
    if graphs > 1:
        source.notes.append(f"The file holds {graphs:,} graphs, and only the first was read.")
    return builder.network(undirected=not directed)
