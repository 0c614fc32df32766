"""`gainnet curve`"""

import argparse
from typing import Any

from gainnet_gui.analyses.again import arc_number, require_linear
from gainnet_gui.analyses.curve import curve_of
from gainnet_gui.analyses.report import curve_table, curve_text
from gainnet_gui.cli.console import shown_progress
from gainnet_gui.cli.files import answer_each
from gainnet_gui.cli.solve import add_question, problem_for
from gainnet_gui.cli.what_if import own_answer, readable, solved_as_it_is
from gainnet_gui.network import Network

HELP = "give a flow's or a plan's value against one arc's capacity"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_question(parser)
    parser.add_argument("--arc", metavar="NUMBER", type=int, required=True, help="counted from 0, in the file's order")


def run(options: argparse.Namespace) -> int:
    def answer(network: Network) -> str | dict[str, Any]:
        require_linear(problem := problem_for(network, options), "capacity curve")
        arc = arc_number(network, options.arc)
        solution = solved_as_it_is(network, problem, options)
        with shown_progress("curve") as progress:
            curve = curve_of(network, solution, arc, None, progress)
        if options.json:
            points = [point.as_json() for point in curve.points]
            return own_answer(solution) | {"arc": arc, "points": points, "slope": curve.slope}
        return readable(network, solution, curve_text(network, curve), curve_table(curve), "corners")

    return answer_each(options, answer)
