"""Reading Graphviz's DOT language."""

import re
from dataclasses import dataclass, field
from itertools import chain, filterfalse

from gainnet_gui.formats import settings
from gainnet_gui.formats.errors import ReadError
from gainnet_gui.formats.graphs.dot_runs import Shape
from gainnet_gui.formats.parsing.graph_builder import MAX_DEPTH, GraphBuilder
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.formats.parsing.tokens import Tokens, unescaped
from gainnet_gui.network import InputError, Network
from gainnet_gui.network.numbers import counted, listed, quoted

_TOKEN = re.compile(
    r'(?P<skip>\s+|//.*|^#.*|/\*(?s:.*?)\*/)|(?P<text>"(?:[^"\\]++|\\[\s\S])*+")|(?P<edge>->|--)'
    r"|(?P<word>-?(?:\d++\.?\d*+|\.\d+)(?:[eE][-+]?\d+)?(?!\w)|[\w\x80-\U0010ffff]+)|(?P<mark>.)",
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
    if "\\" not in raw and "&" not in raw:
        return raw
    escapes = {"n": "\n", "l": "\n", "r": "\n", "N": name}
    return unescaped(re.sub(r"\\(.)", lambda match: escapes.get(match[1], match[1]), raw))


def _name(raw: str) -> str:
    return raw.replace("\\\\", "\\")


@dataclass
class _Graph:
    """A subgraph that is opened again still has its members, its defaults and its own subgraphs."""

    defaults: dict[str, Attributes] = field(default_factory=lambda: {"graph": {}, "node": {}, "edge": {}})
    members: dict[str, None] = field(default_factory=dict)
    subgraphs: dict[str, "_Graph"] = field(default_factory=dict)


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source, self.builder = source, GraphBuilder(source, y_is_up=True)
        self.tokens = Tokens(source.text(), _TOKEN, source)
        self.directed = self.strict = False
        self.shapes = Shape(), Shape()  # of nodes and of edges
        self.edge_defaults: list[tuple[int, Attributes]] = []  # each with the first edge that it applies to
        self.declared: set[str] = set()
        self.skipped: dict[str, None] = {}
        self.expanded = 0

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

    def _is_drawing(self, name: str) -> bool:
        if (drawing := name.lower() in DRAWING) and name not in ("pos", "dir"):
            self.skipped[name] = None
        return drawing

    def _describe(self, name: str, line: int, attributes: Attributes) -> None:
        texts = {key: text for key, text in attributes.items() if text and not self._is_drawing(key)}
        if "label" in texts:
            texts["label"] = _label(texts["label"], name)
        if attributes.get("pos"):
            texts |= dict(zip("xy", attributes["pos"].rstrip("!").split(","), strict=False))
        self.builder.nodes.describe(name, line, texts)

    def _block(self, graph: _Graph, inherited: dict[str, Attributes], depth: int) -> None:
        """Read `{ ... }`."""
        if depth > MAX_DEPTH:
            raise ReadError(f"subgraphs are nested more than {MAX_DEPTH} levels deep", self.tokens.line)
        if not self._takes("{"):
            raise self._fault("{")
        defaults = {kind: inherited[kind] | given for kind, given in graph.defaults.items()}
        while not self._takes("}"):
            if kind := self._takes("graph", "node", "edge"):
                graph.defaults[kind] |= self._attributes()
                defaults[kind] = inherited[kind] | graph.defaults[kind]
            elif not self._run(graph, defaults, depth):
                self._statement(graph, defaults, depth)
            self._takes(";", ",")

    def _run(self, graph: _Graph, defaults: dict[str, Attributes], depth: int) -> bool:
        """Read as many plain statements of one kind as follow, if any do."""
        tokens, builder = self.tokens, self.builder
        runs = (shape.run(tokens.text, tokens.start, tokens.line) for shape in reversed(self.shapes))
        if (run := next(filter(None, runs), None)) is None:
            return False
        names = list(chain.from_iterable(zip(*run.ends, strict=True)))
        for name in filterfalse(builder.nodes.index.__contains__, names):
            self._mention(name, tokens.line, defaults["node"])
        if depth:
            graph.members |= dict.fromkeys(names)
        if len(run.ends) == 2:
            self._use_edge_defaults(defaults["edge"])
            builder.arcs(run.ends[0], run.ends[1], run.lines, run.attributes)
        else:
            self.declared.update(names)
            for name, line, *texts in zip(run.ends[0], run.lines, *run.attributes.values(), strict=True):
                self._describe(name, line, dict(zip(run.attributes, texts, strict=True)))
        tokens.end = run.end
        tokens.advance()
        self.source.progress(run.end / len(tokens.text) / 2)
        return True

    def _mention(self, name: str, line: int, defaults: Attributes) -> None:
        self._describe(name, line, defaults) if defaults else self.builder.nodes.mention(name)

    def _use_edge_defaults(self, defaults: Attributes) -> None:
        if not self.edge_defaults or self.edge_defaults[-1][1] is not defaults:
            self.edge_defaults.append((len(self.builder.tails), defaults))

    def _statement(self, graph: _Graph, defaults: dict[str, Attributes], depth: int) -> None:
        line, is_node = self.tokens.line, self.tokens.value.lower() not in ("subgraph", "{")
        ends = [self._end(graph, defaults, depth)]
        while self.tokens.kind == "edge":
            if (self.tokens.value == "->") != self.directed:
                raise self._fault("-> in a digraph" if self.directed else "-- in an undirected graph")
            self.tokens.advance()
            ends.append(self._end(graph, defaults, depth))
        attributes = self._attributes()
        if is_node and ends[0]:
            self.shapes[len(ends) > 1].learn(attributes)
        for name in ends[0] if len(ends) == 1 and is_node else ():
            self.declared.add(name)
            self._describe(name, line, attributes)
        self._use_edge_defaults(defaults["edge"])
        attributes = {name: text or " " for name, text in attributes.items()}  # an empty value overrides a default
        for place in range(len(ends) - 1):
            self.expanded += max(len(ends[place]) * len(ends[place + 1]) - 1, 0)
            if self.expanded > _MOST_EXPANDED:
                raise ReadError(f"edges between subgraphs may stand for at most {_MOST_EXPANDED:,} edges", line)
            for tail in ends[place]:
                for head in ends[place + 1]:
                    self.builder.arc(tail, head, line, False, attributes)
        for end in ends if depth else ():
            graph.members |= end

    def _end(self, graph: _Graph, defaults: dict[str, Attributes], depth: int) -> dict[str, None]:
        """A subgraph's nodes, or a list of nodes; none for `name = value`."""
        if self._takes("subgraph") or self.tokens.value == "{":
            inner = _Graph()
            if self.tokens.value != "{":
                inner = graph.subgraphs.setdefault(self._identifier("a name"), inner)
            if self.tokens.value == "{":
                self._block(inner, defaults, depth + 1)
            return inner.members
        nodes: dict[str, None] = {}
        while not nodes or self._takes(","):
            line, name = self.tokens.line, _name(self._identifier("a node, or }"))
            if self._takes("="):
                graph.defaults["graph"][name] = self._identifier("a value")
                break
            while self._takes(":"):
                self._identifier("a port")
            if not name:
                raise ReadError("a node has an empty name", line)
            if name not in self.builder.nodes.index:
                self._mention(name, line, defaults["node"])
            nodes[name] = None
        return nodes

    def _merge_repeats(self) -> list[bool] | None:
        """Edges with the same ends are one if the graph is strict, or if they have the same key. Return which stay."""
        builder = self.builder
        if not self.strict and "key" not in builder.columns:
            return None
        keys = [" "] * len(builder.tails) if self.strict else builder.column("key")
        builder.columns.pop("key", None)
        columns, stays = [builder.column(name) for name in builder.columns], [True] * len(keys)
        firsts: dict[tuple[str, str, str], int] = {}
        for row, (tail, head, key) in enumerate(zip(builder.tails, builder.heads, keys, strict=True)):
            edge = (tail, head, key) if self.directed or tail < head else (head, tail, key)
            if key and (first := firsts.setdefault(edge, row)) != row:
                stays[row] = False
                for column in columns:
                    column[first] = column[row] or column[first]
        if not (merged := stays.count(False)):
            return None
        why = "The graph is strict" if self.strict else "Edges with the same ends and key are one"
        self.source.notes.append(f"{why}, so {counted(merged, 'repeated edge was', 'repeated edges were')} merged.")
        return stays

    def _apply_defaults(self) -> None:
        ends = [first for first, _ in self.edge_defaults[1:]] + [len(self.builder.tails)]
        for (first, defaults), end in zip(self.edge_defaults, ends, strict=False):
            for name, default in defaults.items() if end > first else ():
                if name != "key" and not (name not in ("dir", "xlabel") and self._is_drawing(name)):
                    column = self.builder.column(name)
                    column[first:end] = [text or default for text in column[first:end]]

    def _finish_edges(self) -> None:
        builder = self.builder
        stays = self._merge_repeats()
        self._apply_defaults()
        arrows = builder.column("dir") if "dir" in builder.columns else []
        if turned := arrows.count("back"):
            self.source.guess(f"{counted(turned, 'edge is', 'edges are')} drawn with dir=back, but read as written.")
        ways = {"both": True, "none": True, "forward": False, "back": False}
        builder.two_way = bytearray([not self.directed]) * len(builder.tails)
        builder.two_way[: len(arrows)] = bytes(ways.get(arrow, not self.directed) for arrow in arrows)
        if "xlabel" in builder.columns:  # a label that is only placed otherwise
            pairs = zip(builder.column("label"), builder.column("xlabel"), strict=True)
            builder.columns["label"] = [label or other for label, other in pairs]
            del builder.columns["xlabel"]
        for name in list(builder.columns):
            if self._is_drawing(name) or (name == "label" and builder.settings):  # ours only repeat the numbers
                del builder.columns[name]
        if stays:
            builder.keep(stays)

    def network(self) -> Network:
        self.strict = bool(self._takes("strict"))
        if not (kind := self._takes("graph", "digraph")):
            raise self._fault("graph or digraph")
        self.directed = kind == "digraph"
        self.shapes = Shape(), Shape("->" if self.directed else "--")
        if self.tokens.value != "{":
            self._identifier("{")
        self._block(graph := _Graph(), _Graph().defaults, 0)
        self.builder.settings = _name(graph.defaults["graph"].get(settings.KEY, ""))
        if self.tokens.kind:
            self.source.notes.append(f"What follows the first graph, from line {self.tokens.line}, was skipped.")
        self._finish_edges()
        if self.skipped:
            self.source.notes.append(f"The drawing attributes {listed(list(self.skipped))} were skipped.")
        return self.builder.network(declared=self.declared)


def read(source: Source) -> Network:
    return _Reader(source).network()
