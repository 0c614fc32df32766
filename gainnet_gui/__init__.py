"""Networks with capacities, gains and resource limits. Importing this loads no Qt, numba or CuPy."""

import warnings
from os import PathLike
from typing import Any

from gainnet_gui import formats
from gainnet_gui.formats.graphs import networkx_graphs
from gainnet_gui.formats.graphs.networkx_graphs import to_networkx
from gainnet_gui.network import InputError, Network
from gainnet_gui.solvers import CheckFailed, Control, Solution, Status, Verdict, solve, verify

__version__ = "0.1.0"
__all__ = [
    "CheckFailed",
    "Control",
    "InputError",
    "Network",
    "Solution",
    "Status",
    "Verdict",
    "from_networkx",
    "load",
    "save",
    "solve",
    "to_networkx",
    "verify",
]


def load(path: str | PathLike[str], **options: Any) -> Network:
    """Read a network in any format. The options are those of `formats.ReadOptions`."""
    return formats.read(path, formats.ReadOptions(**options)).network


def from_networkx(graph: Any, **options: Any) -> Network:
    """Attributes are read as a file's are, with the same options; what was assumed or skipped becomes a warning."""
    network, notes = networkx_graphs.from_networkx(graph, formats.ReadOptions(**options))
    if notes:
        warnings.warn(" ".join(notes), stacklevel=2)
    return network


def save(network: Network, path: str | PathLike[str]) -> list[str]:
    """Write a network in the format that the suffix names; return what that format leaves out."""
    return formats.write(network, path)
