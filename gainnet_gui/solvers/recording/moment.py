"""What a step says, shows and asks beyond its template. It is worked out from the trace, only when it is looked at."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, NamedTuple

from gainnet_gui.network import Array, Network

if TYPE_CHECKING:
    from gainnet_gui.solvers.recording.trace import Trace

Text = Callable[[int], str]
Role = Literal["plain", "tried", "chosen", "joins", "limits", "leaves", "dropped"]
_LOOK_BACK = 500  # steps


class Mark(NamedTuple):
    darts: Sequence[int] | Array
    role: Role
    legend: str
    labels: Sequence[str] = ()  # one a dart, in place of its arc's
    directed: bool = True  # whether a two-way arc is drawn in the dart's direction


class Contraction(NamedTuple):
    """Only these arcs are drawn, as undirected links between groups of nodes."""

    arcs: Array
    group: Array  # per node; -1 for one that is left out


@dataclass
class Telling:
    text: str = ""  # in place of the template's
    caption: str = ""
    marks: list[Mark] = field(default_factory=list)
    arc_label: Text | None = None
    arc_legend: str = ""
    node_label: Text | None = None
    node_legend: str = ""
    contraction: Contraction | None = None
    bound: float = math.inf  # on the answer, by what is still open; it may be tighter than the recorded one


class Guess(NamedTuple):
    """A clicked node or arc; the other is -1."""

    node: int = -1
    arc: int = -1


class Choice(NamedTuple):
    """What the algorithm is about to decide. `judge` says whether a guess is right, and why or why not."""

    question: str
    judge: Callable[[Guess], tuple[bool, str]]


def of_nodes(question: str, judge: Callable[[int], tuple[bool, str]]) -> Choice:
    return Choice(question, lambda guess: judge(guess.node) if guess.node >= 0 else (False, "That is an arc."))


def of_arcs(question: str, judge: Callable[[int], tuple[bool, str]]) -> Choice:
    return Choice(question, lambda guess: judge(guess.arc) if guess.arc >= 0 else (False, "That is a node."))


class Moment(NamedTuple):
    """One step, with its arguments."""

    trace: Trace
    step: int
    a: int
    b: int
    x: float
    y: float
    z: float

    @property
    def network(self) -> Network:
        return self.trace.network

    @property
    def tag(self) -> str:
        return self.trace.kind(self.step).tag

    @property
    def template(self) -> str:
        return self.trace.filled(self.step)

    def state(self, field: int) -> Array:
        return self.trace.state(field, self.step)

    def shifted(self, steps: int) -> Moment:
        return self.trace.moment(min(max(self.step + steps, 0), len(self.trace) - 1))

    def run_of(self, *tags: str) -> list[Moment]:
        """The steps with these tags that come straight before this one, in order."""
        run = []
        for earlier in self.earlier():
            if earlier.tag not in tags:
                break
            run.append(earlier)
        return run[::-1]

    def earlier(self) -> Iterator[Moment]:
        return map(self.trace.moment, range(self.step - 1, max(self.step - _LOOK_BACK, -1), -1))

    def ends(self, dart: int) -> tuple[int, int]:
        (tail,), (head,) = self.network.dart_ends([dart])
        return int(tail), int(head)


Teller = Callable[[Moment], Telling]
Asker = Callable[[Moment, Moment], Choice | None]  # the step to come, and the one that is shown
