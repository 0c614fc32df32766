"""A plan as one LP that charges for shortfall, with no more rows than nodes."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from gainnet_gui.network.darts import arc_of
from gainnet_gui.solvers.problems.plans.program import variables_of

CHARGE = 100  # for a unit short, times the dearest cost


class Charged(NamedTuple):
    arrays: tuple  # as `highs.solver_for` takes them
    cost: np.ndarray
    required: np.ndarray
    always_short: float
    arc: np.ndarray  # of each column; past the last arc for a supply or a demand

    def shortfall(self, amounts):
        return self.always_short + (self.arrays[3][:, 1] - amounts)[self.required].sum()


def charged_program(network):
    tail, head, gain, capacity, _, _, cost, _, channel = variables = variables_of(network)
    count, nodes, required = len(tail), network.node_count, variables.required
    entries = np.append(-np.ones(count), gain), (np.append(tail, head), np.tile(np.arange(count), 2))
    matrix = sparse.csr_array(entries, shape=(nodes + 1, count))[:nodes]
    charged = cost - CHARGE * np.abs(cost).max() * required
    arrays = charged, matrix, np.zeros(nodes), np.column_stack([np.zeros(count), capacity])
    return Charged(arrays, cost, required, np.maximum(network.minimum - network.admitted, 0).sum(), arc_of(channel))
