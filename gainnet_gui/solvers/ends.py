"""A question's sources and sinks."""

from collections.abc import Sequence, Set
from typing import Any, NamedTuple

import numpy as np

from gainnet_gui.network import InputError, Network
from gainnet_gui.network.numbers import quoted
from gainnet_gui.solvers.description import Ends, Problem

End = str | Sequence[str] | None  # an id, several, or the network's own


class MissingEnd(InputError):
    def __init__(self, role: str) -> None:
        super().__init__(f"no {role} is set")
        self.role = role  # "source" or "sink"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.role,)


class EndNodes(NamedTuple):
    sources: tuple[int, ...] = ()
    sinks: tuple[int, ...] = ()


def question_ends(network: Network, problem: Problem, source: End = None, sink: End = None) -> EndNodes:
    """A problem that takes one source takes the first of the network's own, and likewise the sink."""
    if problem.ends == Ends.NONE:
        return EndNodes()
    ends = EndNodes(_nodes(network, problem, "source", source), _nodes(network, problem, "sink", sink))
    if both := set(ends.sources) & set(ends.sinks):
        raise InputError(f"source and sink must differ, and both are {quoted(network.ids[min(both)])}")
    return ends


def _nodes(network: Network, problem: Problem, role: str, given: End) -> tuple[int, ...]:
    several = problem.ends == Ends.SEVERAL
    if given is None:
        names: Any = network.ends(role) if several else network.ends(role)[:1]
    elif isinstance(given, Set):
        names = sorted(map(str, given))
    else:
        listed = isinstance(given, list | tuple | range | np.ndarray) and str(given) not in network.index
        names = given if listed else [given]
    nodes = tuple(dict.fromkeys(network.node(str(name), role) for name in names))
    if not nodes:
        raise MissingEnd(role)
    if len(nodes) > 1 and not several:
        raise InputError(f"{problem.name} takes one {role}, not {len(nodes)}")
    return nodes
