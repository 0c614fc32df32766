"""The one heavy operation that devices share: a round of raising labels along many arcs at once."""

from typing import Protocol

from gainnet_gui.network import Array
from gainnet_gui.network.graph import Graph


class Rounds(Protocol):
    """A graph that stays on its device. An arc turns a label `f` into `g·min(f, u)`, and one of capacity 0 is shut."""

    def set_capacity(self, slots: Array, capacity: Array) -> None: ...

    def begin(self, label: Array, terminal: int, settling: bool) -> None:
        """Start from the nodes with a label of 0 or more. Nothing leaves `terminal`.

        `settling` says that no gain is above 1, so that a node below the terminal's label need not pass anything on.
        Otherwise a label must rise by more than rounding.
        """

    def advance(self) -> int:
        """Make one or more rounds; return how many nodes they took in, or 0 if none had anything to pass on."""

    def state(self) -> tuple[Array, Array]:
        """The labels, and the slot that brought each."""


def rounds_on(device: str, graph: Graph, closed: Array) -> Rounds:
    if device == "cuda":
        from gainnet_gui.devices.cuda import CudaRounds

        return CudaRounds(graph, closed)
    from gainnet_gui.devices.threads import ThreadRounds

    return ThreadRounds(graph, closed)
