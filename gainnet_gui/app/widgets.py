"""Small widgets that the whole window shares. None of them reads a user's text as markup."""

import html
from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QPaintEvent
from PySide6.QtWidgets import (
    QComboBox,
    QFormLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QScrollArea,
    QStyle,
    QStyleOptionComboBox,
    QStylePainter,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from gainnet_gui.app.properties import with_properties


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
    made = with_properties(QToolButton(), accessibleName=action.iconText())
    made.setDefaultAction(action)
    return made


def combo(name: str, items: Sequence[str] = (), narrow: bool = False) -> QComboBox:
    made = with_properties(QComboBox(), accessibleName=name)
    if narrow:  # its longest item must not widen the panel
        made.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        made.setMinimumContentsLength(6)
    else:
        made.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
    made.addItems(items)
    return made


class WrappingCombo(QComboBox):
    """Two lines high, for choices that are whole sentences."""

    def __init__(self, name: str) -> None:
        super().__init__(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        with_properties(self, accessibleName=name, minimumHeight=2 * self.fontMetrics().lineSpacing() + 8)

    def paintEvent(self, _event: QPaintEvent) -> None:
        option, control = QStyleOptionComboBox(), QStyle.ComplexControl.CC_ComboBox
        self.initStyleOption(option)
        area = self.style().subControlRect(control, option, QStyle.SubControl.SC_ComboBoxEditField, self)
        with (painter := QStylePainter(self)):
            painter.drawComplexControl(control, option)
            painter.setPen(self.palette().buttonText().color())
            flags = Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextWordWrap
            painter.drawText(area.adjusted(2, -3, 0, 3), flags, self.currentText())


def row(*parts: QWidget | int, margin: int = 0) -> QHBoxLayout:
    """Widgets side by side. A number is a stretch: of the widget before it, or of empty space if it is 0."""
    layout = with_properties(QHBoxLayout(), spacing=6)
    layout.setContentsMargins(margin, margin // 2, margin, margin // 2)
    for part in parts:
        if isinstance(part, QWidget):
            layout.addWidget(part)
        elif part:
            layout.setStretch(layout.count() - 1, part)
        else:
            layout.addStretch(1)
    return layout


def column(*parts: QWidget) -> QWidget:
    """Widgets one above the other, with no room between. The last takes what height is left."""
    holder = QWidget()
    layout = with_properties(QVBoxLayout(holder), spacing=0)
    layout.setContentsMargins(0, 0, 0, 0)
    for part in parts:
        layout.addWidget(part, part is parts[-1])
    return holder


def form(parent: QWidget | None = None, margin: int = 0) -> QFormLayout:
    layout = with_properties(QFormLayout(parent), verticalSpacing=4, horizontalSpacing=8)
    layout.setContentsMargins(margin, margin // 2, margin, margin // 2)
    layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    return layout


def scrolling(widget: QWidget) -> QScrollArea:
    area = with_properties(
        QScrollArea(widgetResizable=True), frameShape=QFrame.Shape.NoFrame, focusPolicy=Qt.FocusPolicy.NoFocus
    )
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
