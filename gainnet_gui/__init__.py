"""Networks with capacities, gains and resource limits. Importing this loads no Qt, numba or CuPy."""

from gainnet_gui.calls import flow_dict, from_networkx, load, save, solve, to_networkx, verify
from gainnet_gui.network import InputError, Network
from gainnet_gui.solvers import CheckFailed, Control, Solution, Status, Verdict

__version__ = "0.1.0"
__all__ = [
    "CheckFailed",
    "Control",
    "InputError",
    "Network",
    "Solution",
    "Status",
    "Verdict",
    "flow_dict",
    "from_networkx",
    "load",
    "save",
    "solve",
    "to_networkx",
    "verify",
]
