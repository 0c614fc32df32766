"""As much of MATLAB's syntax as a data file needs: matrices, statements, and arithmetic on numbers. Nothing is run."""

import math
import operator
import re
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from gainnet_gui.formats.errors import ReadError
from gainnet_gui.formats.parsing.decoding import line_at
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.network.numbers import quoted

_COMMENT = re.compile(r"('[^'\n]*')|^[ \t]*%\{[ \t]*$(?s:.*?)(?:^[ \t]*%\}|\Z)|[%#].*", re.M)
_PIECE = re.compile(r"(?<![\w)\]])'[^'\n]*'|\.\.\.[^\n]*\n?|[][(){};,\n]")
_TOKEN = re.compile(r"(?:\d++\.?\d*+|\.\d+)(?:[eE][-+]?\d+)?|[A-Za-z_][\w.]*\w|\.?[*/^]|\S")
_LONGEST_SUM = 200  # characters, which also bounds the nesting
_LEVELS: list[dict[str, Callable[[float, float], float]]] = [
    {"+": operator.add, "-": operator.sub},
    {"*": operator.mul, "/": operator.truediv},
]


class Statement(NamedTuple):
    line: int
    text: str


class Row(NamedTuple):
    line: int
    cells: list[str]


def without_comments(text: str) -> str:
    return _COMMENT.sub(lambda match: match[1] or "".join(re.findall("\n", match[0])), text)


def statements(text: str) -> Iterator[Statement]:
    start, depth, line = 0, 0, 1
    for piece in _PIECE.finditer(text + "\n"):
        depth += (piece[0] in "[({") - (piece[0] in "])}")
        if depth <= 0 and piece[0] in ";,\n":
            if statement := text[start : piece.start()].strip():
                yield Statement(line, statement)
            line, start, depth = line + text.count("\n", start, piece.end()), piece.end(), 0
    if depth:
        raise ReadError("a bracket is never closed; the file seems to be cut off", line_at(text, start))


def matrix_rows(content: str, first_line: int, source: Source) -> Iterator[Row]:
    """From what stands between a matrix's brackets."""
    carried = ""
    for line, text in enumerate(content.split("\n"), first_line):
        if line % 20_000 == 0:
            source.progress(0.5)
        text, dots, _ = (carried + text).partition("...")
        carried = text + " " if dots else ""
        for row in () if dots else text.split(";"):
            if cells := row.replace(",", " ").split():
                yield Row(line, cells)


def number(text: str, line: int) -> float:
    try:
        return float(text)
    except ValueError:
        if (value := arithmetic(text, {})) is None:
            raise ReadError(f"{quoted(text)} is not a plain number, and the file is never run", line) from None
        return value


def arithmetic(text: str, names: Mapping[str, float], functions: Mapping[str, Callable] | None = None) -> float | None:
    """The value of sums, products and powers of numbers, `names` and calls; None for anything else."""
    if len(text) > _LONGEST_SUM:
        return None
    tokens = [token.lstrip(".") if token[-1] in "*/^" else token for token in reversed(_TOKEN.findall(text))]
    calls: dict[str, Callable] = {"sqrt": math.sqrt, **(functions or {})}

    def takes(*marks: str) -> str:
        return tokens.pop() if tokens and tokens[-1] in marks else ""

    def chain(level: int = 0) -> float:
        if level == len(_LEVELS):
            return power()
        value = chain(level + 1)
        while mark := takes(*_LEVELS[level]):
            value = _LEVELS[level][mark](value, chain(level + 1))
        return value

    def power() -> float:
        sign = -1 if takes("-", "+") == "-" else 1
        value = atom()
        while takes("^"):
            value = math.pow(value, -atom() if takes("-") else atom())
        return sign * value

    def bracketed() -> list[float]:
        values = [chain()]
        while takes(","):
            values.append(chain())
        if not takes(")"):
            raise ValueError
        return values

    def atom() -> float:
        if (token := tokens.pop()) == "(":
            return float(*bracketed())
        if takes("("):
            return calls[token](*bracketed())
        return names[token] if token in names else float(token)

    try:
        value = chain()
    except (ArithmeticError, ValueError, LookupError, TypeError, RecursionError):
        return None
    return None if tokens else value
