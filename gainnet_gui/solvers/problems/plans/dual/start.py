"""A first basis from dual pivots: fill whatever pays or is required, and then make the nodes balance."""

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.solvers.problems.plans.balance import read_flows
from gainnet_gui.solvers.problems.plans.dual.cut import empty_cut
from gainnet_gui.solvers.problems.plans.dual.pivots import mend
from gainnet_gui.solvers.problems.plans.forest import AHEAD, BEHIND, Forest, thread
from gainnet_gui.solvers.problems.plans.numbering import FITS_CACHE, renumbering
from gainnet_gui.solvers.problems.plans.pivots import Workspace
from gainnet_gui.solvers.problems.plans.program import AT_CAPACITY, Variables
from gainnet_gui.solvers.recording import tape as t

_ROUND = 60  # of work for each node, between renumberings
_MOST_ROUNDS = 50
_LEAST_VARIABLES = 5000


def starts_better_full(variables: Variables, cost: Array) -> bool:
    """It does where much pays, and parallel arcs stand for the pieces of a curve: one dual pivot passes many."""
    if len(cost) < _LEAST_VARIABLES or 4 * np.count_nonzero((cost < 0) & (variables.capacity < np.inf)) < len(cost):
        return False
    ends = np.sort(variables.tail.astype(np.int64) << 32 | variables.head)
    return bool(5 * np.count_nonzero(ends[1:] == ends[:-1]) >= len(cost))


def start_from_full(variables: Variables, cost: Array, forest: Forest, space: Workspace, tape: Array) -> None:
    """The forest must be bare. If the pivots stall, the flows are left for `balance` to mend."""
    size = len(forest.tree)
    cost = np.where(variables.capacity < np.inf, cost, np.maximum(cost, 0.0))
    full = np.flatnonzero(cost < 0)
    amounts = variables.flow[full] = variables.capacity[full]
    variables.sign[full] = AT_CAPACITY
    thread(forest, variables.gain)
    excess = np.bincount(variables.head[full], amounts * variables.gain[full], size)
    excess -= np.bincount(variables.tail[full], amounts, size)
    forest.link[:-1, AHEAD], forest.link[:-1, BEHIND] = -excess[:-1], excess[:-1]
    scratch, typical = (empty_cut(size - 1, len(cost)), space.sides, space.stem), float(np.median(amounts[::7]))
    rounds = _MOST_ROUNDS if size > FITS_CACHE else 1
    with renumbering(variables, forest) as renumber:
        for _ in range(rounds):
            work = _ROUND * size * _MOST_ROUNDS // rounds
            if mend(variables, cost, forest, scratch, typical, work, tape) or tape[t.STOP]:
                break
            renumber()
    read_flows(variables, forest)
    np.maximum(variables.flow, 0.0, out=variables.flow)
