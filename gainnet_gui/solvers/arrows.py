"""The hint for an empty answer that two-way arcs would change."""

import numpy as np

from gainnet_gui.network import Network
from gainnet_gui.network.reach import only_against_arrows
from gainnet_gui.solvers.solution import Solution, Status
from gainnet_gui.solvers.wording import listed


def against_the_arrows(network: Network, solution: Solution) -> str:
    """A sentence, or nothing if the directions are not at fault."""
    sources, sinks = ([network.node(end) for end in solution.ends(role)] for role in ("source", "sink"))
    is_empty = solution.status in (Status.NO_PATH, Status.INFEASIBLE)
    if sinks and (is_empty or (solution.status == Status.OPTIMAL and solution.value == 0)):
        cut_off = only_against_arrows(network, sources, sinks)
    elif is_empty:
        needy = (network.demand > 0) & (network.demand < np.inf)
        cut_off = only_against_arrows(network, np.flatnonzero(network.supply).tolist(), np.flatnonzero(needy))
    else:
        return ""
    if not len(cut_off):
        return ""
    whose = ("The sink" if sinks else "The demand of") + "s" * bool(sinks and len(cut_off) > 1)
    return f"{whose} {listed(map(network.node_name, cut_off), len(cut_off))} could be reached against the arrows."
