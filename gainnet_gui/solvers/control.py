"""Cancelling and watching a solve from another thread."""

from gainnet_gui.network import Array
from gainnet_gui.solvers.recording.tape import OFF, PROGRESS, STOP, TURNS, new_tape


class Control:
    """Pass one to `solve`; any thread may then read its progress or cancel it."""

    def __init__(self) -> None:
        self.cancelled = False
        self._out_of_time = False
        self._tape = new_tape(OFF)

    def cancel(self) -> None:
        self.cancelled = True
        self._tape[STOP] = 1

    @property
    def progress(self) -> float:
        """From 0 to 1; it stays 0 where the algorithm cannot tell."""
        return float(self._tape[PROGRESS])

    @property
    def steps(self) -> int:
        return int(self._tape[TURNS])

    @property
    def stopping(self) -> bool:
        return self.cancelled or self._out_of_time

    def begin(self) -> None:
        """Cancelling holds for every later run, and a time limit only for its own."""
        self._out_of_time = False

    def time_out(self) -> None:
        self._out_of_time = True
        self._tape[STOP] = 1

    def attach(self, tape: Array) -> None:
        self._tape = tape
        if self.stopping:
            tape[STOP] = 1
