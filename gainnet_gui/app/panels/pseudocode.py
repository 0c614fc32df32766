"""The algorithm's pseudocode, with the present step's line marked."""

from PySide6.QtWidgets import QLabel, QVBoxLayout, QWidget

from gainnet_gui.app.playback import Playback
from gainnet_gui.app.properties import with_properties
from gainnet_gui.app.session import Session
from gainnet_gui.app.widgets import clear, restyle, text_label


class Pseudocode(QWidget):
    def __init__(self, session: Session, playback: Playback) -> None:
        super().__init__()
        with_properties(self, accessibleName="Pseudocode")
        self._session, self._playback = session, playback
        self._column = with_properties(QVBoxLayout(self), spacing=0)
        self._column.setContentsMargins(6, 6, 6, 6)
        self._text: tuple[str, ...] = ()
        self.lines: list[QLabel] = []
        for signal in (session.question_changed, session.result_changed, playback.moved):
            signal.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        trace = self._playback.trace
        if trace and self._session.outdated and self._playback.at_end:
            trace = None  # show what would run next
        text = tuple(trace.pseudocode if trace else self._session.algorithm().pseudocode)
        if text != self._text:
            clear(self._column)
            self._text, self.lines = text, [text_label(line.strip(), "code") for line in text]
            for label, line in zip(self.lines, text, strict=True):
                label.setIndent(4 * (len(line) - len(line.lstrip())))
                self._column.addWidget(label)
            self._column.addStretch(1)
        marked = trace.kind(self._playback.step).line if trace else -1
        for number, label in enumerate(self.lines):
            restyle(label, "marked", number == marked)
