"""What the commands that solve many times share."""

import argparse
import textwrap
from collections.abc import Mapping
from typing import Any

from gainnet_gui.cli.solve import named_ends
from gainnet_gui.network import Array, Network
from gainnet_gui.solvers import Solution, solve
from gainnet_gui.solvers.report import summary, table_lines


def solved_as_it_is(network: Network, problem: str, options: argparse.Namespace, **more: Any) -> Solution:
    return solve(network, problem, **named_ends(network, options), check=True, **more)


def own_answer(solution: Solution) -> dict[str, Any]:
    keys = ("status", "problem", "value", "shortfall")
    return {key: value for key, value in solution.as_json().items() if key in keys}


def readable(network: Network, solution: Solution, sentence: str, table: Mapping[str, Array], rows_are: str) -> str:
    return textwrap.indent("\n".join([summary(network, solution), sentence, *table_lines(table, rows_are)]), "  ")
