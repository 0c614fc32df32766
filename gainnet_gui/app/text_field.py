"""The text box used everywhere, which explains a bad value in place."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QPoint, QRect, Qt, Signal
from PySide6.QtGui import QFocusEvent, QHideEvent, QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QDialog,
    QLabel,
    QLineEdit,
    QWidget,
)

from gainnet_gui.app.properties import with_properties
from gainnet_gui.app.tasks import describe
from gainnet_gui.app.theme import current_theme
from gainnet_gui.app.widgets import restyle, text_label
from gainnet_gui.network import InputError

# With Ctrl these are commands, although on Linux a text box would take them as keys of Emacs.
_WINDOW_KEYS = (Qt.Key.Key_E, Qt.Key.Key_D)
_PADDING = 12  # pixels, of both sides


class TextField(QLineEdit):
    """Text that is applied on Enter or on leaving. If `apply` raises `InputError`, the reason shows in place."""

    finished = Signal(bool)  # whether the text was accepted rather than given up

    def __init__(self, name: str, apply: Callable[[str], object], placeholder: str = "", parent: QWidget | None = None):
        super().__init__(parent, placeholderText=placeholder)
        with_properties(self, accessibleName=name)
        self.setAcceptDrops(False)  # a dropped file is for the window
        self.apply = apply
        self.always_applies = False  # also when the text is unchanged
        self._value = ""
        self._bubble: QLabel | None = None
        self.textEdited.connect(self._withdraw)

    @property
    def complaint(self) -> str:
        return self._bubble.text() if self._bubble else ""

    def show_value(self, text: str) -> None:
        """What the document says. It does not overwrite typing, unless the document itself has changed."""
        if text != self._value or not self.hasFocus():
            self._value = text
            self.give_up()

    def give_up(self) -> None:
        self._withdraw()
        self.setText(self._value)
        self.setCursorPosition(0)

    def commit(self) -> bool:
        if self.text() == self._value and not self.always_applies:
            return True
        before, self._value = self._value, self.text()
        if not (accepted := self.attempt(lambda: self.apply(self.text()))):
            self._value = before
        return accepted

    def attempt(self, action: Callable[[], object]) -> bool:
        try:
            action()
        except InputError as error:
            self.complain(describe(error))
            return False
        return True

    def complain(self, message: str) -> None:
        self._withdraw()
        restyle(self, "invalid", True)
        window = self.window()
        self._bubble = bubble = text_label(message[0].upper() + message[1:], "complaint")
        bubble.setParent(window)
        bubble.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        bubble.ensurePolished()
        width = min(300, window.width(), bubble.fontMetrics().horizontalAdvance(message) + 28)
        bubble.resize(width, bubble.heightForWidth(width))
        corner = self.mapTo(window, QPoint(0, self.height() + 2))
        fits_below = corner.y() + bubble.height() <= window.height()
        bubble.move(
            min(corner.x(), window.width() - width),
            corner.y() - (0 if fits_below else self.height() + bubble.height() + 4),
        )
        bubble.show()

    def _withdraw(self) -> None:
        if self._bubble:
            self._bubble.hide()
            self._bubble.deleteLater()
            self._bubble = None
            restyle(self, "invalid", False)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            if event.key() == Qt.Key.Key_Escape:
                event.accept()
                return True
            if event.modifiers() & Qt.KeyboardModifier.ControlModifier and event.key() in (Qt.Key.Key_Z, Qt.Key.Key_Y):
                if self.text() == self._value:
                    return False  # nothing is being typed, so undo means the document
            elif event.modifiers() == Qt.KeyboardModifier.ControlModifier and event.key() in _WINDOW_KEYS:
                return False
            elif (
                event.key() in (Qt.Key.Key_S, Qt.Key.Key_Return)
                and event.modifiers() & Qt.KeyboardModifier.ControlModifier
            ):
                self._enter()  # Save and Solve must see what was just typed
        return super().event(event)

    def _enter(self) -> None:
        if self.commit():
            self.finished.emit(True)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._enter()
            self.returnPressed.emit()
        elif event.key() == Qt.Key.Key_Escape:
            if self.text() == self._value and isinstance(self.window(), QDialog):
                event.ignore()  # there is nothing to give up, so it closes the dialog
            self.give_up()
            self.finished.emit(False)
        else:
            super().keyPressEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if (
            event.reason() not in (Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason)
            and self.isVisible()
        ):
            self._enter()
            if not self.complaint:
                self.setCursorPosition(0)  # so that its start shows

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.is_cut_off:  # "9000" that shows as "900" would be believed
            with QPainter(self) as painter:
                width = self.fontMetrics().horizontalAdvance("…") + 4
                end = QRect(self.width() - width - 3, 3, width, self.height() - 6)
                painter.fillRect(end, current_theme().color("field"))
                painter.drawText(end, Qt.AlignmentFlag.AlignCenter, "…")

    @property
    def is_cut_off(self) -> bool:
        return not self.hasFocus() and self.fontMetrics().horizontalAdvance(self.text()) > self.width() - _PADDING

    def hideEvent(self, event: QHideEvent) -> None:
        self._withdraw()
        super().hideEvent(event)
