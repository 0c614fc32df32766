"""Networks with capacities, gains and resource limits. Importing this loads no Qt, numba or CuPy."""

from gainnet_gui.network import InputError, Network

__version__ = "0.1.0"
__all__ = ["InputError", "Network"]
