"""A problem from outside the package, with no source or sink, that minimises: which arc is narrowest?"""

from contextlib import contextmanager
from dataclasses import dataclass

from gainnet_gui import Solution, Status, Verdict
from gainnet_gui.solvers.checks.verdict import require
from gainnet_gui.solvers.description import Algorithm, Ends, Problem
from gainnet_gui.solvers.problems import PROBLEMS, register
from gainnet_gui.solvers.recording.trace import Sentence


@dataclass(eq=False)
class Narrowest(Solution):
    arc: int | None = None

    def json_details(self):
        return {"arc": self.arc}


def scan(job):
    if job.stopping():
        return Narrowest(Status.STOPPED)
    arc = int(job.network.capacity.argmin())
    job.say(Sentence(0, "{a:arc} is narrowest.", phase=True), arc)
    return Narrowest(Status.OPTIMAL, float(job.network.capacity[arc]), arc=arc)


def check(network, solution):
    if solution.status == Status.STOPPED:
        return Verdict(False, "There is nothing to check yet.")
    require(network.capacity[solution.arc] == solution.value == min(network.capacity), "another arc is narrower")
    return Verdict(True, "Proved by looking at every arc.")


def summary(network, solution):
    return "Stopped." if solution.arc is None else f"The narrowest arc is {network.arc_name(solution.arc)}."


NARROWEST = Problem(
    "narrowest",
    "Which arc is narrowest?",
    "Find the arc of least capacity.",
    (Algorithm("scan", scan, "a toy", "Look at each arc.", ("keep the narrowest arc seen",)),),
    check,
    summary,
    ends=Ends.NONE,
    maximises=False,
    obstacle=lambda network: None if network.arc_count else "there is no arc to look at",
)


@contextmanager
def registered():
    register(NARROWEST)
    try:
        yield NARROWEST
    finally:
        del PROBLEMS[NARROWEST.name]
