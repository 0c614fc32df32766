"""Small widgets that the whole window shares. None of them reads a user's text as markup."""

import html
from collections.abc import Callable, Sequence

from PySide6.QtCore import QEvent, QPoint, Qt, Signal
from PySide6.QtGui import QAction, QFocusEvent, QHideEvent, QKeyEvent
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QFormLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QToolButton,
    QWidget,
)

from gainnet_gui.app.properties import having
from gainnet_gui.app.tasks import describe
from gainnet_gui.network import InputError

Choice = tuple[str, Callable[[], object]]


def tooltip(text: str) -> str:
    """Qt guesses whether a tooltip is markup, so say that it is and escape it."""
    return f"<qt>{html.escape(text[:2000]).replace(chr(10), '<br>')}</qt>" if text else ""


def menu_text(text: str) -> str:
    return text.replace("&", "&&")


def restyle(widget: QWidget, name: str, value: object) -> None:
    """Set a property that the style sheet selects on."""
    if widget.property(name) != value:
        widget.setProperty(name, value)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def text_label(text: str = "", role: str = "", wrap: bool = True) -> QLabel:
    label = QLabel(wordWrap=wrap, textFormat=Qt.TextFormat.PlainText)
    label.setText(text)
    label.setProperty("role", role)
    return label


def short_label(text: str) -> QLabel:
    """A user's name for something, as the label of a form's row."""
    label = text_label(wrap=False)
    label.setText(label.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, 110))
    label.setToolTip(tooltip(text))
    return label


def button(text: str, action: Callable[[], object], primary: bool = False) -> QPushButton:
    made = QPushButton(text, autoDefault=False)
    made.setProperty("primary", primary)
    made.clicked.connect(lambda: action())
    return made


def tool_button(action: QAction) -> QToolButton:
    made = having(QToolButton(), accessibleName=action.iconText())
    made.setDefaultAction(action)
    return made


def combo(name: str, items: Sequence[str] = (), narrow: bool = False) -> QComboBox:
    made = having(QComboBox(), accessibleName=name)
    if narrow:  # its longest item must not widen the panel
        made.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        made.setMinimumContentsLength(6)
    else:
        made.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
    made.addItems(items)
    return made


def row(*parts: QWidget | int, margin: int = 0) -> QHBoxLayout:
    """Widgets side by side. A number is a stretch: of the widget before it, or of empty space if it is 0."""
    layout = having(QHBoxLayout(), spacing=6)
    layout.setContentsMargins(margin, margin // 2, margin, margin // 2)
    for part in parts:
        if isinstance(part, QWidget):
            layout.addWidget(part)
        elif part:
            layout.setStretch(layout.count() - 1, part)
        else:
            layout.addStretch(1)
    return layout


def form(parent: QWidget | None = None, margin: int = 0) -> QFormLayout:
    layout = having(QFormLayout(parent), verticalSpacing=4, horizontalSpacing=8)
    layout.setContentsMargins(margin, margin // 2, margin, margin // 2)
    layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    return layout


def scrolling(widget: QWidget) -> QScrollArea:
    area = having(
        QScrollArea(widgetResizable=True), frameShape=QFrame.Shape.NoFrame, focusPolicy=Qt.FocusPolicy.NoFocus
    )
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setWidget(widget)
    return area


def clear(layout: QLayout) -> None:
    """Remove a layout's widgets, safely also from inside one of their own handlers."""
    while layout.count() and (item := layout.takeAt(0)):
        if widget := item.widget():
            widget.hide()
            widget.deleteLater()
        elif inner := item.layout():
            clear(inner)


class Field(QLineEdit):
    """Text that is applied on Enter or on leaving. If `apply` raises `InputError`, the reason shows in place."""

    finished = Signal(bool)  # whether the text was accepted rather than given up

    def __init__(self, name: str, apply: Callable[[str], object], placeholder: str = "", parent: QWidget | None = None):
        super().__init__(parent, placeholderText=placeholder)
        having(self, accessibleName=name)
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

    def hideEvent(self, event: QHideEvent) -> None:
        self._withdraw()
        super().hideEvent(event)


class Banner(QFrame):
    """A message above the canvas that blocks nothing, with buttons if there is something to do about it."""

    def __init__(self, closable: bool = True) -> None:
        super().__init__()
        having(self, objectName="banner", visible=False)
        self.label = text_label()
        self.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._buttons = row()
        self._closable, self._whole = closable, ""
        layout = row(self.label, 1, margin=10)
        layout.addLayout(self._buttons)
        self.setLayout(layout)

    @property
    def text(self) -> str:
        return "" if self.isHidden() else self._whole

    def tell(self, text: str, *choices: Choice, error: bool = False) -> None:
        self._whole, cut = text, len(text) > 240 and not error
        self.label.setText(text[:220].rpartition(" ")[0] + " …" if cut else text[:1500])
        restyle(self, "error", error)
        clear(self._buttons)
        if cut:
            more = button("More", lambda: self.label.setText(text[:1500]))
            more.clicked.connect(more.hide)
            self._buttons.addWidget(more)
        for name, action in (*choices, *([("Close", self.hide)] if self._closable else [])):
            self._buttons.addWidget(button(name, lambda action=action: self._chosen(action)))  # type: ignore[misc]
        self.show()

    def _chosen(self, action: Callable[[], object]) -> None:
        if self._closable:
            self.hide()
        action()
