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
)
from gainnet_gui.network import Network
from gainnet_gui.network.numbers import parse_number
from gainnet_gui.solvers import solve, verify
from gainnet_gui.solvers.problems import PROBLEMS
from gainnet_gui.solvers.report import report

HELP = "solve files and check the answers"


def add_solving_options(parser: argparse.ArgumentParser) -> None:
    names = "; ".join(f"{name}: {', '.join(a.name for a in problem.algorithms)}" for name, problem in PROBLEMS.items())
    parser.add_argument("--algorithm", metavar="A", help=f"by default the fastest exact one. {names}")
    parser.add_argument("--device", choices=["auto", *devices.DEVICES], default="auto")
    parser.add_argument("--time-limit", metavar="SECONDS", type=argument_type(parse_number))
    parser.add_argument("--path", metavar="ID,ID,...", type=lambda text: text.split(","), help="for tolerance")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_solving_options(parser)
    add_reading_options(parser)
    add = parser.add_argument
    add("files", metavar="FILE", nargs="+")
    add("--problem", metavar="P", choices=list(PROBLEMS), required=True, help=", ".join(PROBLEMS))
    add("--json", action="store_true", help="one JSON object per file, one to a line")


def run(options: argparse.Namespace) -> int:
    def answer(network: Network) -> str | dict[str, Any]:
        asked = {name: getattr(options, name) for name in ("algorithm", "device", "time_limit", "path")}
        solution = solve(network, options.problem, **asked)
        verdict = verify(network, solution)
        if not options.json:
            return report(network, solution, verdict)
        return solution.as_json() | {"verified": True, "proven": verdict.proven, "check": verdict.text}

    return answer_each(options, answer)
