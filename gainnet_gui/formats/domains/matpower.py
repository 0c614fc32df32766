"""MATPOWER case files, parsed and never run."""

import math
import re

import numpy as np

from gainnet_gui.formats.parsing.decoding import line_at
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.network import Array, InputError, Network
from gainnet_gui.network.numbers import counted, exact, quoted

_COMMENT = re.compile(r"('[^'\n]*')|^[ \t]*%\{[ \t]*$(?s:.*?)(?:^[ \t]*%\}|\Z)|[%#].*", re.M)
_FROM, _TO, _RESISTANCE, _RATING, _STATUS = 0, 1, 2, 5, 10


def _number(word: str, line: int) -> float:
    try:
        return float(word)
    except ValueError:
        raise InputError(f"line {line}: {quoted(word)} is not a plain number, and the file is never run") from None


def _matrix(text: str, name: str, width: int, source: Source) -> tuple[Array, list[int]]:
    """The first `width` columns, and each row's line."""
    start = re.search(rf"\b{name}\s*=\s*\[", text)
    if not start:
        raise InputError(f"there is no mpc.{name} = [ ... ]")
    first, end = line_at(text, start.end()), text.find("]", start.end())
    if end < 0:
        raise InputError(f"line {first}: mpc.{name} is never closed; the file seems to be cut off")
    rows, lines, carried = [], [], ""
    for line, content in enumerate(text[start.end() : end].split("\n"), first):
        if line % 20_000 == 0:
            source.progress(0.5)
        content, dots, _ = (carried + content).partition("...")
        carried = content + " " if dots else ""
        for words in (row.replace(",", " ").split() for row in ([] if dots else content.split(";"))):
            if words and len(words) < width:
                raise InputError(f"line {line}: a row of mpc.{name} needs at least {width} numbers, not {len(words)}")
            if words:
                rows.append([_number(word, line) for word in words[:width]])
                lines.append(line)
    return np.array(rows).reshape(-1, width), lines


def read(source: Source) -> Network:
    text = _COMMENT.sub(lambda match: match[1] or "\n" * match[0].count("\n"), source.text())
    if not (given := re.search(r"\bbaseMVA\s*=\s*([^;\s]+)", text)):
        raise InputError("there is no mpc.baseMVA, so this is not a MATPOWER case")
    if not 0 < (base := _number(given[1], line := line_at(text, given.start()))) < math.inf:
        raise InputError(f"line {line}: baseMVA must be above 0")
    buses, bus_lines = _matrix(text, "bus", 1, source)
    index: dict[str, int] = {}
    for name, line in zip(map(exact, buses[:, 0]), bus_lines, strict=True):
        if name in index:
            raise InputError(f"line {line}: two buses have the number {name}")
        index[name] = len(index)
    branches, lines = _matrix(text, "branch", _STATUS + 1, source)
    serving = np.flatnonzero(branches[:, _STATUS] != 0)
    rating = np.where(branches[:, _RATING] == math.inf, 0.0, branches[:, _RATING])
    with np.errstate(all="ignore"):
        gain = 1 / (1 + branches[:, _RESISTANCE] * rating / base)
    ends = np.array([[index.get(exact(bus), -1) for bus in row] for row in branches[:, [_FROM, _TO]]], int).reshape(
        -1, 2
    )
    for faulty, cause in (
        ((ends[:, 0] < 0) | (ends[:, 1] < 0), "the branch names a bus that is not in mpc.bus"),
        (~(rating >= 0), "rateA must be 0 or more"),
        (~((gain > 0) & (gain < math.inf)), "r and rateA give no gain above 0"),
    ):
        if faulty[serving].any():
            raise InputError(f"line {lines[serving[faulty[serving].argmax()]]}: {cause}")
    listing = re.search(r"\bbus_name\s*=\s*\{([^}]*)\}", text)
    labels = (
        [label.replace("''", "'").strip() for label in re.findall(r"'((?:[^'\n]|'')*)'", listing[1])] if listing else []
    )
    source.notes.append(
        "This is a transport model, not a power flow: each branch carries up to rateA either way and loses what it "
        "would at rated load. Generators, loads and reactances were skipped."
    )
    if idle := len(branches) - len(serving):
        source.notes.append(f"{counted(idle, 'branch is', 'branches are')} out of service, and skipped.")
    if re.search(r"\bdcline\s*=", text):
        source.notes.append("The DC lines were skipped.")
    if code := re.search(r"\.(branch|baseMVA)\s*\([^=\n]{0,200}=", text):
        source.notes.append(
            f"Line {line_at(text, code.start())} would change the branches, but the file is never run: check the units."
        )
    return Network.build(
        index,
        *ends[serving].T,
        capacity=np.where(rating > 0, rating, math.inf)[serving],
        gain=gain[serving],
        two_way=np.ones(len(serving), bool),
        labels=labels if len(labels) == len(index) else None,
    )
