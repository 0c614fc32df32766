"""One run of one algorithm: its question, and the Python side of its tape."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from gainnet_gui.network import Array, Network
from gainnet_gui.solvers.description import Problem
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.events import put_all, say, stopping, wipe
from gainnet_gui.solvers.recording.trace import Script, Sentence
from gainnet_gui.solvers.solution import Solution


@dataclass
class Job:
    network: Network
    problem: Problem
    source: int  # -1, like the sink, for a problem without ends
    sink: int
    tape: Array
    device: str = "cpu"
    named_path: Sequence[str] | None = None
    start: Solution | None = None  # an earlier answer, for an algorithm that can go on from one
    stand_ins: Array | None = None  # per node, the one that acts for it, where several ends are merged
    notes: list[str] = field(default_factory=list)
    script: list[Sentence] = field(default_factory=list)
    resources: list[str] = field(default_factory=list)  # the names behind `{a:resource}`
    only_line: int | None = None  # the line that stands for another algorithm, once that has taken over
    _offsets: dict[tuple[Sentence, ...], int] = field(default_factory=dict)

    @cached_property
    def closed(self) -> Array:
        return self.network.closed(self.source, self.sink) if self.source >= 0 else ~self.network.transit

    @property
    def recording(self) -> bool:
        return bool(self.tape[t.LEVEL] >= t.PHASE)

    @property
    def detailed(self) -> bool:
        return bool(self.tape[t.LEVEL] >= t.DETAIL)

    def stopping(self) -> bool:
        return stopping(self.tape)

    def report(self, progress: float) -> None:
        self.tape[t.PROGRESS] = progress

    def tell(self, script: Script) -> None:
        """Choose the sentences that the next kernel's step numbers stand for."""
        if self.recording:
            key = tuple(kind if self.only_line is None else kind._replace(line=self.only_line) for kind in script)
            if key not in self._offsets:
                self._offsets[key] = len(self.script)
                self.script += key
            self.tape[t.SCRIPT] = self._offsets[key]

    def say(self, sentence: Sentence, a: int = -1, b: int = -1, x: float = 0, y: float = 0, z: float = 0) -> None:
        if self.detailed or (self.recording and sentence.phase):
            self.tell([sentence])
            say(self.tape, 0, int(a), int(b), float(x), float(y), float(z))

    def put(self, field: int, indices: ArrayLike, values: ArrayLike) -> None:
        if self.recording:
            where = np.array(indices, np.int64, ndmin=1)
            put_all(self.tape, field, where, np.array(np.broadcast_to(values, where.shape), np.float64))

    def wipe(self, *fields: int) -> None:
        for wiped in fields if self.recording else ():
            wipe(self.tape, wiped)

    def show(self, field: int, darts: Sequence[int] | Array) -> None:
        """Set the route, the cycle or the best path."""
        self.wipe(field)
        self.put(field, range(len(darts)), darts)
