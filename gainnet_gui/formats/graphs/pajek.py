"""Pajek's .net files."""

import re

from gainnet_gui.formats.errors import ReadError
from gainnet_gui.formats.parsing.graph_builder import GraphBuilder, declared_count
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.formats.parsing.table_numbers import is_number
from gainnet_gui.formats.parsing.text_table import NO_VALUE
from gainnet_gui.formats.parsing.tokens import numbered_lines
from gainnet_gui.network import InputError, Network
from gainnet_gui.network.numbers import counted, listed, parse_number, quoted

_WORD = re.compile(r'"([^"]*)"|(\S+)')
_RELATION = re.compile(r"(\d+)\s*:\s*")
_TIMES = re.compile(r"\s\[[-\d,* ]+\]")
_SECTIONS = ("network", "vertices", "arcs", "edges", "arcslist", "edgeslist", "matrix")
_SHAPES = {"ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman"}
# Pajek's own parameters, which only say how to draw. NetworkX writes other attributes in the same way.
_DRAWING = "c w p s a b ap lp lr lphi lc la fos font h1 h2 a1 k1 a2 k2 s_size x_fact y_fact phi r q ic bc bw url"
_DRAWING_KEYS = frozenset(_DRAWING.split())


def _attributes(words: list[str]) -> dict[str, str]:
    pairs = zip(words[::2], words[1::2], strict=False)
    return {"label" if key == "l" else key: value for key, value in pairs if key.lower() not in _DRAWING_KEYS}


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source, self.builder = source, GraphBuilder(source)
        self.section, self.line = "", 0
        self.count: int | None = None
        self.first_mode = 0  # in a two-mode network, how many vertices are of the first kind
        self.cells = self.unweighted = self.timed = 0
        self.vertices: list[tuple[str, int, dict[str, str]]] = []
        self.skipped: dict[str, None] = {}
        self.relations: set[str] = set()

    def take(self, line: int, text: str) -> None:
        if text.startswith("%") or (self.section == "skip" and not text.startswith("*")):
            return
        if text.endswith("]") or " [" in text:
            text, times = _TIMES.subn("", text) if '"' not in text.rpartition("[")[2] else (text, 0)
            self.timed += bool(times)
        if ":" in text and self.section != "vertices" and (relation := _RELATION.match(text)):
            self.relations.add(relation[1])
            text = text[relation.end() :]
        words = [inside or bare for inside, bare in _WORD.findall(text)] if '"' in text else text.split()
        if text.startswith("*"):
            self._require_whole_matrix()
            self.line = line
            self._begin(words)
            return
        self.line = line
        if self.count is None or not words:
            raise ReadError(
                f"expected {'an arc' if self.count else '*Vertices and their number'}, not {quoted(text)}", line
            )
        if self.section == "vertices":
            self._vertex(words)
        elif self.section == "matrix":
            self._matrix_cells(words)
        elif self.section.endswith("list"):
            for head in words[1:]:
                self._arc(words[0], head, [])
        else:
            self._arc(words[0], "".join(words[1:2]), words[2:])

    def _begin(self, words: list[str]) -> None:
        name, self.cells = words[0][1:].lower().partition(":")[0], 0
        # A project file goes on with partitions and vectors, each with a *Vertices of its own.
        is_later = self.count is not None and (self.section == "skip" or name in _SECTIONS[:2])
        self.section = "skip" if name not in _SECTIONS or is_later else name
        if self.section == "skip":
            self.skipped[words[0]] = None
        elif self.section == "vertices":
            self.count = declared_count("".join(words[1:2]), self.line, self.source)
            if "".join(words[2:3]).isdecimal():
                self.first_mode = declared_count(words[2], self.line, self.source)
                if self.first_mode > self.count:
                    raise ReadError("the first mode has more vertices than the whole network", self.line)
        elif relation := re.search(r":\s*(\d+)", " ".join(words[:3])):
            self.relations.add(relation[1])

    def _vertex(self, words: list[str]) -> None:
        rest = words[2:]
        numbers = next((place for place, word in enumerate(rest[:3]) if not is_number(word)), len(rest[:3]))
        place, rest = rest[:2] if numbers > 1 else [], rest[numbers:]
        has_shape = bool(rest) and (rest[0].lower() in _SHAPES or len(rest) % 2 == 1)
        own = dict(zip(("label", "x", "y"), [*words[1:2], *place], strict=False))
        self.vertices.append((words[0], self.line, _attributes(rest[has_shape:]) | own))

    def _shape(self) -> tuple[int, int]:
        count = self.count or 0
        return (self.first_mode, count - self.first_mode) if self.first_mode else (count, count)

    def _matrix_cells(self, words: list[str]) -> None:
        """A long row may run over several lines."""
        rows, columns = self._shape()
        if self.cells + len(words) > rows * columns or self.cells % columns + len(words) > columns:
            raise ReadError(f"the matrix should have {counted(rows, 'row')} of {counted(columns, 'number')}", self.line)
        for place, cell in enumerate(words, self.cells):
            if cell != "0" and (not is_number(cell) or parse_number(cell)):
                self._arc(str(place // columns + 1), str(place % columns + 1 + self.first_mode), [cell])
        self.cells += len(words)

    def _require_whole_matrix(self) -> None:
        rows, columns = self._shape()
        if self.section == "matrix" and self.cells < rows * columns:
            cause = f"the matrix has only {self.cells:,} of its {rows:,} × {columns:,} numbers; it seems to be cut off"
            raise ReadError(cause, self.line)

    def _arc(self, tail: str, head: str, rest: list[str]) -> None:
        """After the ends comes the weight, and then pairs of a key and a value."""
        has_weight = bool(rest) and (len(rest) == 1 or is_number(rest[0]) or rest[0].lower() in NO_VALUE)
        has_weight |= len(rest) > 1 and not rest[0][:1].isalpha()
        self.unweighted += not has_weight
        attributes = {"weight": rest[0] if has_weight else "1"}
        if len(rest) > 1:
            attributes |= _attributes(rest[has_weight:])
        self.builder.arc(tail, head, self.line, self.section.startswith("edges"), attributes)

    def network(self) -> Network:
        nodes, notes = self.builder.nodes, self.source.notes
        if self.count is None:
            raise InputError("there is no *Vertices line")
        self._require_whole_matrix()
        places = {(attributes.get("x"), attributes.get("y")) for *_, attributes in self.vertices}
        for node_id, line, attributes in self.vertices:
            if len(places) == 1 < len(self.vertices):  # NetworkX puts every unplaced vertex at 0, 0
                attributes = {name: text for name, text in attributes.items() if name not in ("x", "y")}
            nodes.declare(node_id, line, attributes)
        first = 0 if "0" in nodes.index else 1
        for number in range(first, first + self.count) if len(nodes.index) < self.count else ():
            nodes.mention(str(number))
        if self.unweighted and not self.builder.has_better_than_weight():
            notes.append(f"{counted(self.unweighted, 'arc has', 'arcs have')} Pajek's default weight of 1.")
        if len(self.relations) > 1:
            notes.append(f"The file has {len(self.relations):,} relations, which were read as one network.")
        if self.timed:
            notes.append("Times were skipped: every vertex and line was read.")
        if self.skipped:
            notes.append(f"The sections {listed(list(self.skipped))} were skipped.")
        return self.builder.network()


def read(source: Source) -> Network:
    reader = _Reader(source)
    for line, text in numbered_lines(source.text(), source):
        reader.take(line, text)
    return reader.network()
