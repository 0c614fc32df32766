"""A run that reaches every kernel of the restarts and of a large plan, to fill the cache."""

import numpy as np

from gainnet_gui.network import Network
from gainnet_gui.solvers.control import Control
from gainnet_gui.solvers.problems.plans.forest import bare_forest, thread
from gainnet_gui.solvers.problems.plans.numbering import FITS_CACHE, renumbering
from gainnet_gui.solvers.problems.plans.program import variables_of
from gainnet_gui.solvers.problems.plans.restarts.restart import Restart


def run() -> None:
    network = Network.from_arrays([0, 0], [1, 1], [2, 3], supply=[9, 0], demand=[0, 4])
    restart = Restart(network, None, Control())
    Restart(network, restart.solution, Control()).without_each(np.arange(2), Control())
    restart.set_capacity(0, 1.0)
    restart.piece(0, 1.0)
    variables, forest = variables_of(network), bare_forest(FITS_CACHE)
    thread(forest, variables.gain)
    with renumbering(variables, forest) as renumber:
        renumber()
