"""Runs of plain DOT statements, matched whole. Programs write millions that look alike, and tokens are slow."""

import re
from collections.abc import Iterable, Sequence
from itertools import accumulate, repeat
from typing import NamedTuple

_KEYWORD = r"(?i:graph|digraph|subgraph|node|edge|strict)\b"
_WORD = r"(?:-?(?:[0-9]++\.?[0-9]*+|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|[A-Za-z_][A-Za-z_0-9]*+)(?![\w.\x80-\U0010ffff])"
_NAME = rf'("[^"\\]++"|(?!{_KEYWORD}){_WORD})'
_VALUE = rf'("[^"\\]++"|{_WORD})'
_END = r"\s*+(?:;|(?=[\w\"}]))"  # anything else may go on with the statement, or be a comment
_AT_ONCE = 5_000
_MOST_SHAPES, _MOST_NAMES = 30, 40


class Run(NamedTuple):
    ends: list[list[str]]  # one list for nodes, two for edges
    attributes: dict[str, list[str]]  # empty where a statement does not give it
    lines: list[int]
    end: int


class Shape:
    """Matches statements of nodes, or of edges, whose attributes are among those seen so far and in their order."""

    def __init__(self, edge_mark: str = "") -> None:
        self._ends = rf"{_NAME}\s*+{edge_mark}\s*+{_NAME}" if edge_mark else _NAME
        self._names: list[str] = []
        self._shapes = 0
        self._pattern: re.Pattern[str] | None = None

    def learn(self, names: Iterable[str]) -> None:
        merged, place = list(self._names), 0
        for name in names:
            if name not in merged:
                merged.insert(place, name)
            place = merged.index(name) + 1
        is_new = self._pattern is None or merged != self._names
        if (
            is_new
            and self._shapes < _MOST_SHAPES
            and len(merged) <= _MOST_NAMES
            and not set('"\\') & set("".join(merged))
        ):
            self._names, self._shapes = merged, self._shapes + 1
            entries = "".join(rf"(?:{_spellings(name)}\s*+=\s*+{_VALUE}\s*+[,;]?\s*+)?+" for name in merged)
            self._pattern = re.compile(rf"{self._ends}\s*+(?:\[\s*+{entries}\])?+{_END}\s*+")

    def run(self, text: str, start: int, line: int) -> Run | None:
        if self._pattern is None or not (found := self._pattern.match(text, start)):
            return None
        match, width, starts = self._pattern.match, self._pattern.groups, [start]
        cells: list[str] = []  # flat, since rows of tuples would keep the cycle collector busy
        for _ in range(_AT_ONCE):
            cells += found.groups("")
            starts.append(end := found.end())
            if not (found := match(text, end)):
                break
        columns = [_unquoted(cells[place::width]) for place in range(width)]
        ends = len(columns) - len(self._names)
        lines = list(accumulate(map(text.count, repeat("\n"), starts, starts[1:-1]), initial=line))
        given = {name: column for name, column in zip(self._names, columns[ends:], strict=True) if any(column)}
        return Run(columns[:ends], given, lines, end)


def _spellings(name: str) -> str:
    return f'(?:{re.escape(name)}|"{re.escape(name)}")' if re.fullmatch(_WORD, name) else f'"{re.escape(name)}"'


def _unquoted(texts: Sequence[str]) -> list[str]:
    return "\0".join(texts).replace('"', "").split("\0")  # decoding lets no such character through
