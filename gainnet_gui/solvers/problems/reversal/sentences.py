"""A path with reversals in plain sentences, and as a table."""

from gainnet_gui.network import Array, Network
from gainnet_gui.solvers.problems.paths import sentences as paths
from gainnet_gui.solvers.problems.paths.answer import PathSolution
from gainnet_gui.solvers.problems.paths.load import solution_load
from gainnet_gui.solvers.wording import listed_arcs


def summary(network: Network, solution: PathSolution) -> str:
    def path_text() -> str:
        turned, load = solution.reversed, solution_load(network, solution, gains=False)
        advice = f"Reverse {listed_arcs(network, turned)}. Hop" if turned else "No arc need be reversed. Arc"
        narrowest = paths.narrowest(network, solution, load)
        return f"{paths.path_and_width(network, solution)} {advice} {narrowest} is the bottleneck."

    return paths.summary(network, solution, path_text)


def table(network: Network, solution: PathSolution) -> dict[str, Array]:
    columns = paths.widest_table(network, solution)
    if solution.value is None:
        return columns
    return columns | {"width with reversal": solution_load(network, solution, gains=False).capacity}
