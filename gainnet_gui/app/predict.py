"""Predict: playback waits before a choice, and the user's click is judged with a reason."""

from PySide6.QtCore import QObject, Signal

from gainnet_gui.app.document import Document
from gainnet_gui.app.playback import Playback
from gainnet_gui.solvers.recording.moment import Choice, Guess


class Prediction(QObject):
    """A guess is whatever single node or arc gets selected, so a row of a table does as well as a click."""

    changed = Signal()

    def __init__(self, playback: Playback, document: Document) -> None:
        super().__init__(playback)
        self._playback, self._selection = playback, document.selection
        self.on = False
        self.choice: Choice | None = None  # the open question
        self.verdict: tuple[bool, str] | None = None  # on the latest guess at it
        self.asked = self.right_at_once = 0
        self._answer_wanted = False
        self._trace = playback.trace
        playback.waits_before = self._ask
        playback.moved.connect(self._close)
        self._selection.changed.connect(self._judge)

    @property
    def possible(self) -> bool:
        return self._playback.trace is not None and self._playback.trace.told

    @property
    def holds_answer(self) -> bool:
        """The final answer would give the questions away."""
        return self.on and self.possible and not (self._playback.at_end or self._answer_wanted)

    def show_answer(self) -> None:
        self._answer_wanted = True
        self.changed.emit()

    @property
    def text(self) -> str:
        """In place of the step's sentence, while a question is open."""
        if not self.choice:
            return ""
        if not self.verdict:
            return f"Predict: {self.choice.question} Or step on to be shown."
        (right, why), question = self.verdict, self.choice.question
        if right:
            return f"Right. {why} Step on to see it. ({self.right_at_once} of {self.asked} at the first try.)"
        return f"Not that one. {why} Try again. {question}"

    def toggle(self) -> None:
        """Turned on at the answer, it goes back to the start."""
        self.on, self.asked, self.right_at_once = not self.on, 0, 0
        self._playback.one_by_one, self._answer_wanted = self.on, False
        if self.on and self._playback.at_end:
            self._playback.go_to(0)
        self._close()

    def _ask(self, step: int) -> bool:
        """Whether playback must wait. Asking to go on a second time passes the question."""
        playback = self._playback
        if self.choice or not (self.on and playback.trace):
            return False
        if not (choice := playback.trace.choice(step, playback.step)):
            return False
        self._selection.set()
        self.choice, self.verdict, self.asked = choice, None, self.asked + 1
        self.changed.emit()
        return True

    def _judge(self) -> None:
        nodes, arcs = self._selection.nodes, self._selection.arcs
        if self.choice and len(nodes) + len(arcs) == 1:
            verdict = self.choice.judge(Guess(node=int(nodes[0])) if len(nodes) else Guess(arc=int(arcs[0])))
            self.right_at_once += verdict[0] and self.verdict is None
            self.verdict = verdict
            self.changed.emit()

    def _close(self) -> None:
        if self._playback.trace is not self._trace:
            self._trace, self.asked, self.right_at_once = self._playback.trace, 0, 0
            self._answer_wanted = False
        guessed, self.choice, self.verdict = self.verdict, None, None
        if guessed:
            self._selection.set()
        self.changed.emit()
