"""Networks with capacities, gains and resource limits. Importing this loads no Qt, numba or CuPy."""

from gainnet_gui.analyses.batches import WorkerFailed
from gainnet_gui.calls import (
    curve,
    flow_dict,
    from_networkx,
    load,
    outages,
    save,
    solve,
    to_networkx,
    upgrades,
    verify,
    worths,
)
from gainnet_gui.network import Cancelled, InputError, Network
from gainnet_gui.solvers import CheckFailed, Control, Solution, Status, Verdict

__version__ = "0.1.0"
__all__ = [
    "Cancelled",
    "CheckFailed",
    "Control",
    "InputError",
    "Network",
    "Solution",
    "Status",
    "Verdict",
    "WorkerFailed",
    "curve",
    "flow_dict",
    "from_networkx",
    "load",
    "outages",
    "save",
    "solve",
    "to_networkx",
    "upgrades",
    "verify",
    "worths",
]
