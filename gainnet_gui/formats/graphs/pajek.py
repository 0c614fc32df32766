"""Pajek's .net files."""

import re

from gainnet_gui.formats.errors import ReadError
from gainnet_gui.formats.parsing.graph_builder import GraphBuilder, declared_count
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.formats.parsing.table_numbers import is_number
from gainnet_gui.formats.parsing.tokens import numbered_lines
from gainnet_gui.network import InputError, Network
from gainnet_gui.network.numbers import counted, listed, parse_number, quoted

_WORD = re.compile(r'"([^"]*)"|(\S+)')
_SECTIONS = ("network", "vertices", "arcs", "edges", "arcslist", "edgeslist", "matrix")


def read(source: Source) -> Network:
    builder = GraphBuilder(source)
    section, count, row, unweighted = "", None, 0, 0
    skipped: dict[str, None] = {}

    def arc(tail: str, head: str, weight: list[str]) -> None:
        nonlocal unweighted
        unweighted += not weight
        builder.arc(tail, head, line, section.startswith("edges"), {"weight": weight[0] if weight else "1"})

    for line, text in numbered_lines(source.text(), source):
        words = [inside or bare for inside, bare in _WORD.findall(text)] if '"' in text else text.split()
        if text.startswith("%"):
            continue
        if text.startswith("*"):
            name, row = words[0][1:].lower(), 0
            # A project file goes on with partitions and vectors, each with a *Vertices of its own.
            section = (
                "skip"
                if name not in _SECTIONS or (count is not None and (section == "skip" or name in _SECTIONS[:2]))
                else name
            )
            if section == "skip":
                skipped[words[0]] = None
            elif section == "vertices":
                count = declared_count("".join(words[1:2]), line, source)
        elif section == "skip":
            continue
        elif count is None:
            raise ReadError(f"expected *Vertices and their number, not {quoted(text)}", line)
        elif section == "vertices":
            placed = len(words) >= 4 and is_number(words[2]) and is_number(words[3])
            builder.nodes.declare(
                words[0], line, dict(zip(("label", "x", "y"), words[1 : 4 if placed else 2], strict=False))
            )
        elif section == "matrix":
            row += 1
            for column, cell in enumerate(words, 1):
                if not is_number(cell) or parse_number(cell):
                    arc(str(row), str(column), [cell])
        elif section.endswith("list"):
            for head in words[1:]:
                arc(words[0], head, [])
        else:
            # After the ends comes the weight, or a styling keyword such as c or l.
            styled = len(words) > 3 and words[2].isalpha() and not is_number(words[2])
            arc(words[0], "".join(words[1:2]), [] if styled else words[2:3])
    if count is None:
        raise InputError("there is no *Vertices line")
    first = 0 if "0" in builder.nodes.index else 1
    for number in range(first, first + count) if len(builder.nodes.index) < count else ():
        builder.nodes.mention(str(number))
    if unweighted:
        source.notes.append(f"{counted(unweighted, 'arc has', 'arcs have')} Pajek's default weight of 1.")
    if skipped:
        source.notes.append(f"The sections {listed(list(skipped))} were skipped.")
    return builder.network()
