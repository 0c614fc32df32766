"""An answer as a table, and as the text that the command line prints."""

import textwrap
from collections.abc import Mapping

import numpy as np

from gainnet_gui.network import Array, Network
from gainnet_gui.network.numbers import short
from gainnet_gui.solvers.checks import Verdict
from gainnet_gui.solvers.explain import summary
from gainnet_gui.solvers.routes import solution_load
from gainnet_gui.solvers.solution import Solution

_MOST_ROWS = 30


def result_table(network: Network, solution: Solution) -> Mapping[str, Array]:
    """One row for each arc that the answer says something about: all for tolerances, else those in use."""
    columns: dict[str, Array] = {}
    if solution.tolerances:
        darts = 2 * np.arange(network.arc_count)
        columns = {"low": solution.tolerances.low, "high": solution.tolerances.high}
        columns["low factor"], columns["high factor"] = solution.tolerances.factors()
    elif solution.flow is not None:
        darts, entering = solution.used_darts()
        columns = {
            "gain": network.gain[darts >> 1],
            "entering": entering,
            "arriving": entering * network.gain[darts >> 1],
        }
    else:
        darts = np.array(solution.cycle_darts + solution.darts, int)
        if solution.value is not None:
            load = solution_load(network, solution)
            if solution.reversed is not None:
                columns = {"width with reversal": load.capacity}
            elif "gain-path" in solution.problem:
                columns = {"gain": network.gain[darts >> 1], "entering": load.entering, "arriving": load.arriving}
            if solution.problem.startswith("constrained"):
                columns |= {f"{name} used": network.resources[name][darts >> 1] for name in network.limits}
    tail, head = network.dart_ends(darts)
    arcs = darts >> 1
    return {
        "arc": arcs,
        "from": network.ids[tail],
        "to": network.ids[head],
        "capacity": network.capacity[arcs],
        **columns,
    }


def report(network: Network, solution: Solution, verdict: Verdict) -> str:
    value = "" if solution.value is None else f", value {short(solution.value, 10)}"
    lines = [
        f"{solution.problem}: {solution.status}{value}",
        summary(network, solution),
        *solution.notes,
        f"{solution.algorithm} on {solution.device} took {solution.seconds:.3g} s. {verdict.text}",
    ]
    table = result_table(network, solution)
    if count := len(table["arc"]):
        cells = [[name, *map(_cell, column[:_MOST_ROWS].tolist())] for name, column in table.items()]
        widths = [max(map(len, column)) for column in cells]
        lines += ["", *("  ".join(map(str.rjust, row, widths)) for row in zip(*cells, strict=True))]
    if count > _MOST_ROWS:
        lines.append(f"... and {count - _MOST_ROWS:,} more arcs; --json lists them all")
    return textwrap.indent("\n".join(lines), "  ")


def _cell(value: object) -> str:
    if isinstance(value, float):
        return "" if np.isnan(value) else short(value, 6)
    return str(value)
