"""The algorithm's pseudocode, with the present step's line marked and the terms of its sentence explained."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QVBoxLayout, QWidget

from gainnet_gui.app.playback import Playback
from gainnet_gui.app.properties import with_properties
from gainnet_gui.app.session import Session
from gainnet_gui.app.widgets import clear, restyle, text_label
from gainnet_gui.solvers.glossary import terms_in

_MOST_TERMS = 3


class Pseudocode(QWidget):
    def __init__(self, session: Session, playback: Playback) -> None:
        super().__init__()
        with_properties(self, accessibleName="Pseudocode")
        self._session, self._playback = session, playback
        self._column, self.terms = with_properties(QVBoxLayout(), spacing=0), text_label(role="muted")
        self.terms.setTextFormat(Qt.TextFormat.RichText)
        whole = QVBoxLayout(self)
        whole.setContentsMargins(6, 6, 6, 6)
        whole.addLayout(self._column)
        whole.addWidget(self.terms)
        whole.addStretch(1)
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
        marked = trace.kind(self._playback.step).line if trace else -1
        for number, label in enumerate(self.lines):
            restyle(label, "marked", number == marked)
        said = trace.sentence(self._playback.step) if trace and marked >= 0 else ""
        terms = list(terms_in(f"{said} {text[marked] if said else ' '.join(text)}").items())[:_MOST_TERMS]
        self.terms.setText("<br>".join(f"<b>{name}.</b> {meaning}" for name, meaning in terms))
