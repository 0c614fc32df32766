"""Reading Graphviz's DOT language."""

import html
import re

from gainnet_gui.formats import settings
from gainnet_gui.formats.errors import ReadError
from gainnet_gui.formats.parsing.graph_builder import MAX_DEPTH, GraphBuilder
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.formats.parsing.tokens import Tokens
from gainnet_gui.network import InputError, Network
from gainnet_gui.network.numbers import counted, listed, quoted

_TOKEN = re.compile(
    r'(?P<skip>\s+|//.*|^#.*|/\*(?s:.*?)\*/)|(?P<text>"(?:[^"\\]++|\\[\s\S])*+")|(?P<edge>->|--)'
    r"|(?P<word>-?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?(?!\w)|[\w\x80-\U0010ffff]+)|(?P<mark>.)",
    re.M,
)
_BRACKET = re.compile(r"[<>]")
_MOST_EXPANDED = 2_000_000  # edges that `{...} -> {...}` may stand for
# Attributes that only say how to draw; their numbers are no resources.
_DRAWING = """arrowhead arrowsize arrowtail class color colorscheme comment constraint decorate dir fillcolor fixedsize
    fontcolor fontname fontsize head_lp headlabel headport height href labelangle labeldistance labelfontsize len lhead
    lp ltail margin minlen penwidth peripheries pos shape style tail_lp taillabel tailport tooltip url width xlabel
    xlp"""
DRAWING = frozenset(_DRAWING.split())
Attributes = dict[str, str]


def _label(raw: str, name: str) -> str:
    escapes = {"n": "\n", "l": "\n", "r": "\n", "N": name}
    return html.unescape(re.sub(r"\\(.)", lambda match: escapes.get(match[1], match[1]), raw))


def _name(raw: str) -> str:
    return raw.replace("\\\\", "\\")


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source, self.builder = source, GraphBuilder(source, y_is_up=True)
        self.tokens = Tokens(source.text(), _TOKEN, source)
        self.directed = self.strict = False
        self.edges: dict[object, tuple[str, str, int, Attributes]] = {}
        self.subgraphs: dict[str, dict[str, None]] = {}
        self.skipped: dict[str, None] = {}
        self.merged = self.expanded = 0

    def _fault(self, wanted: str) -> InputError:
        tokens = self.tokens
        if not tokens.kind or tokens.value == '"':
            return ReadError(f"expected {wanted}, but the text runs out; the file seems to be cut off", tokens.line)
        return ReadError(f"expected {wanted}, not {quoted(tokens.value)}", tokens.line)

    def _takes(self, *words: str) -> str:
        """Take the present token if it is one of these marks or keywords."""
        return self.tokens.advance().lower() if self.tokens.value.lower() in words else ""

    def _identifier(self, wanted: str) -> str:
        """Backslashes stay as they are, since names and labels read them differently."""
        tokens = self.tokens
        if tokens.kind == "word":
            return tokens.advance()
        if tokens.value == "<":
            depth = 0
            for bracket in _BRACKET.finditer(tokens.text, tokens.start):
                if not (depth := depth + (1 if bracket[0] == "<" else -1)):
                    markup, tokens.end = tokens.text[tokens.start + 1 : bracket.start()], bracket.end()
                    tokens.advance()
                    return " ".join(re.sub(r"<[^<>]*>", " ", markup).split()).replace("\\", "\\\\")
        parts: list[str] = []
        while not parts or self._takes("+"):
            if tokens.kind != "text":
                raise self._fault(wanted)
            parts.append(
                re.sub(
                    r"\\[\s\S]", lambda match: {'\\"': '"', "\\\n": ""}.get(match[0], match[0]), tokens.advance()[1:-1]
                )
            )
        return "".join(parts)

    def _attributes(self) -> Attributes:
        texts = {}
        while self._takes("["):
            while not self._takes("]"):
                name = _name(self._identifier("an attribute or ]"))
                texts[name] = self._identifier("a value") if self._takes("=") else "true"
                self._takes(",", ";")
        return texts

    def _meaningful(self, attributes: Attributes) -> Attributes:
        self.skipped |= {name: None for name in attributes if name.lower() in DRAWING and name not in ("pos", "dir")}
        return {name: text for name, text in attributes.items() if name.lower() not in DRAWING}

    def _describe(self, name: str, line: int, attributes: Attributes) -> None:
        texts = self._meaningful(attributes)
        if "label" in texts:
            texts["label"] = _label(texts["label"], name)
        if "pos" in attributes:
            texts |= dict(zip("xy", attributes["pos"].rstrip("!").split(","), strict=False))
        self.builder.nodes.describe(name, line, texts)

    def _block(self, defaults: dict[str, Attributes], depth: int) -> dict[str, None]:
        """Read `{ ... }`, and return the nodes in it."""
        if depth > MAX_DEPTH:
            raise ReadError(f"subgraphs are nested more than {MAX_DEPTH} levels deep", self.tokens.line)
        if not self._takes("{"):
            raise self._fault("{")
        defaults = {kind: dict(given) for kind, given in defaults.items()}
        members: dict[str, None] = {}
        while not self._takes("}"):
            if kind := self._takes("graph", "node", "edge"):
                defaults[kind] |= self._attributes()
            else:
                members |= self._statement(defaults, depth)
            self._takes(";", ",")
        if not depth:
            self.builder.settings = _name(defaults["graph"].get(settings.KEY, ""))
        return members

    def _statement(self, defaults: dict[str, Attributes], depth: int) -> dict[str, None]:
        line, is_node = self.tokens.line, self.tokens.value.lower() not in ("subgraph", "{")
        ends = [self._end(defaults, depth)]
        while self.tokens.kind == "edge":
            if (self.tokens.value == "->") != self.directed:
                raise self._fault("-> in a digraph" if self.directed else "-- in an undirected graph")
            self.tokens.advance()
            ends.append(self._end(defaults, depth))
        attributes = self._attributes()
        for name in ends[0] if len(ends) == 1 and is_node else ():
            self._describe(name, line, attributes)
        for place in range(len(ends) - 1):
            self.expanded += max(len(ends[place]) * len(ends[place + 1]) - 1, 0)
            if self.expanded > _MOST_EXPANDED:
                raise ReadError(f"edges between subgraphs may stand for at most {_MOST_EXPANDED:,} edges", line)
            for tail in ends[place]:
                for head in ends[place + 1]:
                    self._edge(tail, head, line, defaults["edge"], attributes)
        return {name: None for end in ends for name in end}

    def _edge(self, tail: str, head: str, line: int, defaults: Attributes, attributes: Attributes) -> None:
        key = len(self.edges) if not self.strict else (tail, head) if self.directed else frozenset((tail, head))
        if key in self.edges:
            self.merged += 1
            self.edges[key][3].update(attributes)
        else:
            self.edges[key] = (tail, head, line, defaults | attributes)

    def _end(self, defaults: dict[str, Attributes], depth: int) -> dict[str, None]:
        """A subgraph's nodes, or a list of nodes; none for `name = value`."""
        if self._takes("subgraph") or self.tokens.value == "{":
            members = {} if self.tokens.value == "{" else self.subgraphs.setdefault(self._identifier("a name"), {})
            members |= self._block(defaults, depth + 1) if self.tokens.value == "{" else {}
            return members
        nodes: dict[str, None] = {}
        while not nodes or self._takes(","):
            line, name = self.tokens.line, _name(self._identifier("a node, or }"))
            if self._takes("="):
                defaults["graph"][name] = self._identifier("a value")
                break
            while self._takes(":"):
                self._identifier("a port")
            if not name:
                raise ReadError("a node has an empty name", line)
            if name not in self.builder.nodes.index:
                self._describe(name, line, defaults["node"])
            nodes[name] = None
        return nodes

    def network(self) -> Network:
        self.strict = bool(self._takes("strict"))
        if not (kind := self._takes("graph", "digraph")):
            raise self._fault("graph or digraph")
        self.directed = kind == "digraph"
        if self.tokens.value != "{":
            self._identifier("{")
        self._block({"graph": {}, "node": {}, "edge": {}}, 0)
        notes, turned = self.source.notes, 0
        if self.tokens.kind:
            notes.append(f"What follows the first graph, from line {self.tokens.line}, was skipped.")
        for tail, head, line, attributes in self.edges.values():
            if self.builder.settings:  # our own labels only repeat the numbers
                attributes.pop("label", None)
            turned += attributes.get("dir") == "back"
            two_way = attributes.get("dir", "forward" if self.directed else "none") in ("both", "none")
            self.builder.arc(tail, head, line, two_way, self._meaningful(attributes))
        if turned:
            notes.append(f"{counted(turned, 'edge is', 'edges are')} drawn with dir=back, but read as written.")
        if self.merged:
            notes.append(
                f"The graph is strict, so {counted(self.merged, 'repeated edge was', 'repeated edges were')} merged."
            )
        if self.skipped:
            notes.append(f"The drawing attributes {listed(list(self.skipped))} were skipped.")
        return self.builder.network()


def read(source: Source) -> Network:
    return _Reader(source).network()
