"""The questions that can be asked of a network."""

from dataclasses import dataclass

from gainnet_gui.network import InputError
from gainnet_gui.network.numbers import quoted


@dataclass(frozen=True)
class Problem:
    name: str
    question: str
    explanation: str
    uses_gains: bool = False
    uses_limits: bool = False


PROBLEMS = {
    problem.name: problem
    for problem in (
        Problem(
            "gain-path",
            "Which single route delivers most?",
            "Start with an unlimited amount. Each arc lets in no more than its capacity and multiplies that by its "
            "gain. Find the path on which the most arrives.",
            uses_gains=True,
        ),
        Problem(
            "flow",
            "How much can arrive in all?",
            "Use any number of routes at once, and maximise the net arrival at the sink. Cycles whose gains multiply "
            "to more than 1 count as supplies. With no gain above 1, the flow also draws least from the source.",
            uses_gains=True,
        ),
        Problem(
            "widest",
            "Which route is widest?",
            "Find the path whose smallest capacity is largest. Gains are ignored.",
        ),
        Problem(
            "reversal",
            "How wide, if arcs may be reversed?",
            "Each hop may use its own arc plus the widest opposite arc, turned round, as with contraflow lanes. Find "
            "the widest path, with the fewest reversals. Gains are ignored.",
        ),
        Problem(
            "tolerance",
            "How far can capacities change?",
            "For each arc, find the range of its capacity over which a widest path stays a widest path, all else "
            "fixed. Gains are ignored.",
        ),
        Problem(
            "constrained",
            "Which is widest within limits?",
            "Find the widest path whose total of each limited resource, such as time or cost, is at most its limit. "
            "Gains are ignored.",
            uses_limits=True,
        ),
        Problem(
            "constrained-gain-path",
            "Which delivers most within limits?",
            "Of the paths that keep within every resource limit, find the one on which the most arrives.",
            uses_gains=True,
            uses_limits=True,
        ),
    )
}


def problem_named(name: str) -> Problem:
    if name not in PROBLEMS:
        raise InputError(f"there is no problem {quoted(str(name))}; choose from {', '.join(PROBLEMS)}")
    return PROBLEMS[name]
