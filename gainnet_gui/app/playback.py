"""Where in the recorded run the window is."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QObject, QTimer, Signal

from gainnet_gui.app.session import Session
from gainnet_gui.solvers.recording.trace import Trace

READING = 0  # as a speed: each step stays for as long as its sentence takes to read
SPEEDS = (READING, 0.5, 1, 2, 5, 20, 100, 1000)  # steps a second
_FRAME_MS = 25
_LOOK_MS, _LETTER_MS = 1500, 50
_ONWARD_MS = 300  # whoever presses Play has read the present step


class Playback(QObject):
    """A *stop* is a step that the user can land on: every step, or every phase."""

    moved = Signal()
    mode_changed = Signal()  # playing, by phase, or the trace itself

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self.trace: Trace | None = None
        self.step = 0
        self.by_phase = True
        self.speed: float = 1
        self._speed_is_chosen = self._is_lesson = False
        self.stops = np.empty(0, int)
        self.waits_before: Callable[[int], bool] = lambda _step: False  # asked before going on to a step
        self.one_by_one = False  # so that no speed skips a stop
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._tick)
        session.result_changed.connect(self._follow)

    @property
    def playing(self) -> bool:
        return self._timer.isActive()

    @property
    def at_end(self) -> bool:
        return self.trace is None or self.step == len(self.trace) - 1

    @property
    def shown_step(self) -> int | None:
        """None for the final answer."""
        return None if self.at_end else self.step

    @property
    def position(self) -> int:
        """The number of the last stop at or before the present step."""
        return max(int(np.searchsorted(self.stops, self.step, side="right")) - 1, 0)

    def seek(self, step: int) -> None:
        if self.trace and (step := min(max(step, 0), len(self.trace) - 1)) != self.step:
            self.step = int(step)
            self.moved.emit()

    def go_to(self, position: int) -> None:
        if self.trace:
            self.seek(self.stops[min(max(position, 0), len(self.stops) - 1)])

    def move(self, stops: int) -> None:
        self.pause()
        if self.trace and not (stops == 1 and self._waits(self.position + 1)):
            self.go_to(self.position + stops + int(stops < 0 and self.step > self.stops[self.position]))

    def _waits(self, position: int) -> bool:
        return position < len(self.stops) and self.waits_before(int(self.stops[position]))

    def toggle(self) -> None:
        if self.playing:
            self.pause()
        elif self.trace:
            if again := self.at_end:
                self.go_to(0)
            self._timer.start(_ONWARD_MS if self.speed == READING and not again else self._interval())
            self.mode_changed.emit()

    def pause(self) -> None:
        if self.playing:
            self._timer.stop()
            self.mode_changed.emit()

    def set_speed(self, speed: float) -> None:
        self.speed, self._speed_is_chosen = speed, True
        self._timer.setInterval(self._interval())

    def begin_lesson(self) -> None:
        """From the first step, at reading pace unless the user has chosen a speed."""
        self._is_lesson = True
        self.set_by_phase(self.by_phase)
        self.go_to(0)

    def set_by_phase(self, by_phase: bool) -> None:
        self.by_phase = by_phase
        if self.trace:
            self.stops = self.trace.phases if by_phase else np.arange(len(self.trace))
        if not self._speed_is_chosen:  # the slowest that takes about a minute at most
            brisk = (speed for speed in SPEEDS if speed >= 1 and len(self.stops) <= 70 * speed)
            self.speed = READING if self._is_lesson else next(brisk, SPEEDS[-1])
            self._timer.setInterval(self._interval())
        self.mode_changed.emit()

    def _interval(self) -> int:
        if self.speed == READING:
            return _LOOK_MS + _LETTER_MS * len(self.trace.sentence(self.step) if self.trace else "")
        return max(round(1000 / self.speed), _FRAME_MS)

    def _tick(self) -> None:
        stops = max(1, round(self.speed * self._interval() / 1000))
        if self._waits(self.position + 1):
            self.pause()
            return
        self.go_to(self.position + (1 if self.one_by_one else stops))
        if self.at_end:
            self.pause()
        elif self.speed == READING:
            self._timer.setInterval(self._interval())

    def _follow(self) -> None:
        result = self._session.shown
        trace = result.solution.trace if result else None
        if trace is not self.trace:
            self._timer.stop()
            self._is_lesson = False
            self.trace, self.step, self.stops = trace, len(trace) - 1 if trace else 0, self.stops[:0]
            self.set_by_phase(self.by_phase)
            self.moved.emit()
