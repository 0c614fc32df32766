"""The playback controls under the canvas, and the sentence for the present step."""

import re
from collections.abc import Sequence

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QFrame, QSizePolicy, QSlider, QVBoxLayout

from gainnet_gui.app.playback import READING, SPEEDS, Playback
from gainnet_gui.app.predict import Prediction
from gainnet_gui.app.properties import with_properties
from gainnet_gui.app.widgets import combo, restyle, row, text_label, tool_button, tooltip
from gainnet_gui.solvers.glossary import terms_in

_LEAST_WIDTH, _MARGIN, _SPACING = 330, 8, 4
_SPACES_IN_SUMS = re.compile(r"(?<=[\d∞)]) [×÷+−=] (?=[\d∞(m])|\([\d.∞]+, ")


def _with_whole_sums(text: str) -> str:
    """A sum that breaks across two lines is hard to check."""
    return _SPACES_IN_SUMS.sub(lambda found: found[0].replace(" ", "\N{NO-BREAK SPACE}"), text)


class PlaybackBar(QFrame):
    def __init__(
        self, playback: Playback, actions: Sequence[QAction], prediction: Prediction, predict: QAction
    ) -> None:
        super().__init__()
        with_properties(self, objectName="playback")
        self._begun: object = None  # the trace that the user has stepped into
        self._playback, self._prediction = playback, prediction
        self.predict = tool_button(predict)
        self.predict.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # the arrow keys stay with the canvas
        self.slider = with_properties(QSlider(Qt.Orientation.Horizontal), accessibleName="Step")
        self.counter = text_label(role="muted", wrap=False)
        self.grain = combo("Step by", ["by phase", "by operation"])
        self.speed = combo("Speed", ["time to read" if speed == READING else f"{speed:g} a second" for speed in SPEEDS])
        self.slider.setMinimumWidth(50)
        self.setMinimumWidth(_LEAST_WIDTH)
        self._buttons = [*map(tool_button, actions)]
        self.sentence = text_label()
        self.sentence.setAccessibleName("What this step does")
        self.sentence.setAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop)
        self.sentence.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        layout = with_properties(QVBoxLayout(self), spacing=1)
        layout.setContentsMargins(_MARGIN, 2, _MARGIN, 0)
        controls = row(*self._buttons, self.slider, 1, self.counter, self.predict, self.grain, self.speed)
        controls.setSpacing(_SPACING)
        layout.addLayout(controls)
        layout.addWidget(self.sentence)
        self.slider.valueChanged.connect(playback.go_to)
        self.slider.sliderPressed.connect(playback.pause)
        self.grain.activated.connect(lambda index: playback.set_by_phase(index == 0))
        self.speed.activated.connect(lambda index: playback.set_speed(SPEEDS[index]))
        prediction.changed.connect(self.refresh)
        playback.moved.connect(self.refresh)
        playback.mode_changed.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        playback, trace = self._playback, self._playback.trace
        self.slider.blockSignals(True)
        self.slider.setMaximum(max(len(playback.stops) - 1, 0))
        self.slider.setValue(playback.position)
        self.slider.blockSignals(False)
        for control in (self.slider, self.speed, self.sentence):
            control.setEnabled(trace is not None)
        self.speed.setCurrentIndex(SPEEDS.index(playback.speed))
        self.grain.setEnabled(bool(trace and trace.detailed))
        self.grain.setCurrentIndex(not playback.by_phase and bool(trace is None or trace.detailed))
        self.grain.setToolTip(tooltip(trace.note if trace else ""))
        total = f"{len(playback.stops):,}"
        self.counter.setMinimumWidth(self.fontMetrics().horizontalAdvance(f"{total} / {total} "))
        self.counter.setText(f"{playback.position + 1:,} / {total}" if trace else "")
        if trace is None:
            text = "Solve, then play the algorithm here step by step."
        else:
            text = trace.sentence(playback.step) + (f" {trace.note}" if playback.at_end and trace.note else "")
        # The answer's own sentence is in the Question panel, so this line takes room only once playback has begun.
        if is_new := trace is not self._begun:
            self._begun = trace if not playback.at_end else None
        self.sentence.setVisible(self._begun is not None)
        self.slider.setToolTip(tooltip(trace.note if trace else text))
        prediction, text = self._prediction, self._prediction.text or text
        role = "" if not prediction.choice else "headline"
        restyle(
            self.sentence, "role", role if not prediction.verdict else "good" if prediction.verdict[0] else "warning"
        )
        self.sentence.setText(_with_whole_sums(text))
        self.sentence.setToolTip(tooltip("\n\n".join([text, *map(": ".join, terms_in(text).items())])))
        self._fit_controls()
        self._fit_sentence(anew=is_new)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self._fit_controls()
            self._fit_sentence(anew=True)

    def _fit_controls(self) -> None:
        """On a small screen some give way. Those that do something are also in the Solve menu."""
        room = self.width() - 2 * _MARGIN - self.slider.minimumWidth()
        room -= sum(control.sizeHint().width() + _SPACING for control in (*self._buttons, self.speed))
        for control in (self.counter, self.predict, self.grain):
            room -= max(control.sizeHint().width(), control.minimumWidth()) + _SPACING
            control.setVisible(room >= 0)

    def _fit_sentence(self, anew: bool) -> None:
        """Within one run it only grows, so that the canvas does not jump as sentences come and go."""
        sentence, room = self.sentence, QRect(0, 0, self.width() - 2 * _MARGIN, 0)
        needed = sentence.fontMetrics().boundingRect(room, Qt.TextFlag.TextWordWrap, sentence.text()).height() + 2
        least = 2 * self.fontMetrics().lineSpacing() + 2 if anew else sentence.minimumHeight()
        sentence.setFixedHeight(max(min(needed, self.window().height() // 4), least))
