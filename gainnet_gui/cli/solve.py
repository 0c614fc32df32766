"""`gainnet solve`"""

import argparse
from typing import Any

from gainnet_gui import devices
from gainnet_gui.cli.console import (
    argument_type,
)
from gainnet_gui.cli.files import (
    add_reading_options,
    answer_each,
    path_ids,
)
from gainnet_gui.network import InputError, Network
from gainnet_gui.network.numbers import parse_number
from gainnet_gui.solvers import solve, verify
from gainnet_gui.solvers.arrows import against_the_arrows
from gainnet_gui.solvers.problems import PROBLEMS
from gainnet_gui.solvers.report import report

HELP = "solve files and check the answers"


def add_solving_options(parser: argparse.ArgumentParser) -> None:
    names = "; ".join(f"{name}: {', '.join(a.name for a in problem.algorithms)}" for name, problem in PROBLEMS.items())
    parser.add_argument("--algorithm", metavar="A", help=f"by default the fastest exact one. {names}")
    parser.add_argument("--device", choices=["auto", *devices.DEVICES], default="auto", help="see gainnet devices")
    parser.add_argument(
        "--time-limit",
        metavar="SECONDS",
        type=argument_type(parse_number),
        help="then stop, with the best answer so far and a bound",
    )
    parser.add_argument(
        "--path", metavar="ID,ID,...", type=lambda text: text.split(","), help="the best path whose tolerances to give"
    )


def problem_for(network: Network, options: argparse.Namespace) -> str:
    if problem := options.problem or network.problem:
        return str(problem)
    raise InputError(f"the file names no problem; choose one with --problem: {', '.join(PROBLEMS)}")


def named_ends(network: Network, options: argparse.Namespace) -> dict[str, Any]:
    """Ends that were asked for as lists, so that a problem that takes only one refuses them."""
    return {role: network.ends(role) for role in ("source", "sink") if getattr(options, f"{role}s")}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_solving_options(parser)
    add_question(parser)


def add_question(parser: argparse.ArgumentParser) -> None:
    add_reading_options(parser)
    add = parser.add_argument
    add("files", metavar="FILE", nargs="+")
    add(
        "--problem",
        metavar="P",
        choices=list(PROBLEMS),
        help=f"{', '.join(PROBLEMS)}; by default the one that the file names",
    )
    add("--json", action="store_true", help="one JSON object per file, one to a line")


def run(options: argparse.Namespace) -> int:
    def answer(network: Network) -> str | dict[str, Any]:
        asked = {name: getattr(options, name) for name in ("algorithm", "device", "time_limit")}
        problem = problem_for(network, options)
        solution = solve(network, problem, **asked, path=path_ids(network, options), **named_ends(network, options))
        verdict = verify(network, solution)
        if hint := against_the_arrows(network, solution):
            solution.notes.append(f"{hint} If the arcs run both ways, add --two-way.")
        if not options.json:
            return report(network, solution, verdict)
        return solution.as_json() | {"verified": True, "proven": verdict.proven, "check": verdict.text}

    return answer_each(options, answer)
