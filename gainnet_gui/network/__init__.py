"""The network model: NumPy columns, validation, edits and adjacency."""

from gainnet_gui.network.errors import Cancelled, InputError
from gainnet_gui.network.model import Array, Network

__all__ = ["Array", "Cancelled", "InputError", "Network"]
