"""A path within limits in plain sentences and as a table, and what would do where there is none."""

from collections.abc import Callable

from gainnet_gui.network import Array, Network
from gainnet_gui.network.numbers import short
from gainnet_gui.network.rounding import LIMIT_SLACK
from gainnet_gui.solvers.problems.paths import sentences as paths
from gainnet_gui.solvers.problems.paths.answer import PathSolution
from gainnet_gui.solvers.problems.paths.load import resource_totals
from gainnet_gui.solvers.solution import Status
from gainnet_gui.solvers.wording import listed


def widest_summary(network: Network, solution: PathSolution) -> str:
    return _summary(network, solution, lambda: paths.width_text(network, solution, " within the limits"))


def gain_path_summary(network: Network, solution: PathSolution) -> str:
    return _summary(network, solution, lambda: paths.delivery_text(network, solution))


def _summary(network: Network, solution: PathSolution, path_text: Callable[[], str]) -> str:
    if solution.status == Status.INFEASIBLE:
        return _infeasible(network, solution)
    return paths.summary(network, solution, lambda: path_text() + _uses(network, solution))


def _uses(network: Network, solution: PathSolution) -> str:
    used = resource_totals(network, solution.darts)
    uses = (f"{short(used[name])} of {short(limit)} {name}" for name, limit in network.limits.items())
    return f" It uses {listed(uses, len(network.limits))}." if network.limits else ""


def _infeasible(network: Network, solution: PathSolution) -> str:
    text = (
        "No path keeps within the limits."
        if paths.has_proof(solution)
        else "The search found no path within the limits."
    )
    over = {name: use for name, use in solution.least_totals.items() if use > network.limits[name] * (1 + LIMIT_SLACK)}
    for name, least in over.items():
        limit = short(network.limits[name], 10)
        text += f" Every path takes at least {short(least, 10)} of {name}, and the limit is {limit}."
    if solution.least_totals and not over:
        text += " Each can be met by itself, but not all together."
    if solution.least_limits:
        options = " or ".join(f"{name} to {short(least, 10)}" for name, least in solution.least_limits.items())
        text += f" Raising {options} would do."
    return text


def widest_table(network: Network, solution: PathSolution) -> dict[str, Array]:
    return _with_uses(network, solution, paths.widest_table(network, solution))


def gain_path_table(network: Network, solution: PathSolution) -> dict[str, Array]:
    return _with_uses(network, solution, paths.gain_path_table(network, solution))


def _with_uses(network: Network, solution: PathSolution, columns: dict[str, Array]) -> dict[str, Array]:
    limited = () if solution.value is None else network.limits
    return columns | {f"{name} used": network.resources[name][columns["arc"]] for name in limited}
