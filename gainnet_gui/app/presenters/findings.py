"""An explanation whose names can be clicked."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from gainnet_gui.network import Array


class Name(NamedTuple):
    """Words that stand for some nodes and arcs."""

    text: str
    nodes: Sequence[int] = ()
    arcs: Sequence[int] = ()


class Finding(NamedTuple):
    parts: Sequence[str | Name]
    surroundings: Callable[[Name], tuple[Array, Array]]  # the nodes and arcs to show with a clicked name
