"""All that the rest of the program knows of a problem and its algorithms."""

from __future__ import annotations

import importlib
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import TYPE_CHECKING, Any

from gainnet_gui.network import Array, Network

if TYPE_CHECKING:
    from gainnet_gui.solvers.checks.verdict import Verdict
    from gainnet_gui.solvers.job import Job
    from gainnet_gui.solvers.solution import Solution


@dataclass(frozen=True)
class Lazy:
    """A function whose module is imported at its first call, so that starting is quick."""

    module: str
    function: str = "run"

    def load(self) -> Callable[..., Any]:
        return getattr(importlib.import_module(self.module), self.function)

    def __call__(self, *arguments: Any) -> Any:
        return self.load()(*arguments)


class Ends(Enum):
    """How many sources, and sinks, a problem takes."""

    NONE = auto()
    ONE = auto()
    SEVERAL = auto()


def _no_obstacle(_network: Network) -> str | None:
    return None


@dataclass(frozen=True)
class Algorithm:
    name: str
    run: Callable[[Job], Solution]
    origin: str
    idea: str
    pseudocode: tuple[str, ...]
    obstacle: Callable[[Network], str | None] = _no_obstacle  # why it does not apply, if it does not
    devices: tuple[str, ...] = ("cpu",)
    threads_pay: Callable[[Network], bool] = lambda _network: False  # whether `auto` should pick threads
    successor: str | None = None  # what takes over at a generating cycle, unless this one was asked for by name
    bytes_per_dart: int = 70  # the most memory that a run takes beside the network, for each direction of an arc
    sample: str = ""  # the end of the name of a sample network on which its whole idea shows
    problem: str = ""  # set by the problem that lists it


@dataclass(frozen=True)
class Problem:
    name: str
    question: str  # in a user's words
    explanation: str
    algorithms: tuple[Algorithm, ...]  # the fastest first: without a name, the first that applies is taken
    check: Callable[[Network, Any], Verdict]
    summary: Callable[[Network, Any], str]
    fields: frozenset[str] = frozenset({"capacity"})  # the network's fields that it reads, beyond its shape
    ends: Ends = Ends.ONE
    with_several: Callable[..., Solution] | None = None  # (job, ends, algorithm's run), where there are several
    maximises: bool = True
    takes_path: bool = False
    obstacle: Callable[[Network], str | None] = _no_obstacle  # why it cannot be asked of a network
    suits: Callable[[Network], int] = lambda _network: 0  # a file that names no problem opens with the highest
    quick_bound: Callable[[Network, int], float] | None = None  # on the value, from the network and its sink
    # Where it is a linear program: a plan with the same arcs first, whose cost is the value, negated for a maximum.
    as_plan: Callable[[Network, Solution], Network] | None = None
    table: Callable[[Network, Any], Mapping[str, Array]] = lambda _network, _solution: {}  # the answer by arc
    presenter: str = "plain"  # the kind of answer, by which the window chooses how to show it
    first_view: str = "solution"

    def __post_init__(self) -> None:
        object.__setattr__(self, "algorithms", tuple(replace(one, problem=self.name) for one in self.algorithms))

    @property
    def uses_gains(self) -> bool:
        return "gain" in self.fields

    @property
    def uses_limits(self) -> bool:
        return "limits" in self.fields

    @property
    def loosest_bound(self) -> float:
        return math.inf if self.maximises else -math.inf
