"""Any answer as a sentence, as a table, and as the text that the command line prints."""

import textwrap
from collections.abc import Mapping

import numpy as np

from gainnet_gui.network import Array, Network
from gainnet_gui.network.numbers import short
from gainnet_gui.solvers.checks import Verdict
from gainnet_gui.solvers.problems import PROBLEMS
from gainnet_gui.solvers.solution import Solution

_MOST_ROWS = 30


def summary(network: Network, solution: Solution) -> str:
    return PROBLEMS[solution.problem].summary(network, solution)


def result_table(network: Network, solution: Solution) -> Mapping[str, Array]:
    """One row for each arc that the answer says something about."""
    return PROBLEMS[solution.problem].table(network, solution)


def report(network: Network, solution: Solution, verdict: Verdict) -> str:
    value = "" if solution.value is None else f", value {short(solution.value, 10)}"
    lines = [
        f"{solution.problem}: {solution.status}{value}",
        summary(network, solution),
        *solution.notes,
        f"{solution.algorithm} on {solution.device} took {solution.seconds:.3g} s. {verdict.text}",
        *table_lines(result_table(network, solution), "arcs"),
    ]
    return textwrap.indent("\n".join(lines), "  ")


def table_lines(table: Mapping[str, Array], rows_are: str) -> list[str]:
    """The top of a table, below an empty line; nothing if it has no rows."""
    if not (count := max(map(len, table.values()), default=0)):
        return []
    cells = [[name, *map(_cell, column[:_MOST_ROWS].tolist())] for name, column in table.items()]
    widths = [max(map(len, column)) for column in cells]
    lines = ["", *("  ".join(map(str.rjust, row, widths)) for row in zip(*cells, strict=True))]
    if count > _MOST_ROWS:
        lines.append(f"... and {count - _MOST_ROWS:,} more {rows_are}; --json lists them all")
    return lines


def _cell(value: object) -> str:
    if isinstance(value, float):
        return "" if np.isnan(value) else short(value, 6)
    return str(value)
