"""Messages that block nothing."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QFrame

from gainnet_gui.app.properties import with_properties
from gainnet_gui.app.widgets import button, clear, restyle, row, text_label

Choice = tuple[str, Callable[[], object]]


class Banner(QFrame):
    """A message above the canvas that blocks nothing, with buttons if there is something to do about it."""

    def __init__(self, closable: bool = True) -> None:
        super().__init__()
        with_properties(self, objectName="banner", visible=False, minimumWidth=1)
        self.label = text_label()
        self.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._buttons = row()
        self._closable, self._whole = closable, ""
        self._layout = row(self.label, 1, margin=10)
        self._layout.addLayout(self._buttons)
        self.setLayout(self._layout)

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
        self._arrange()
        self.show()

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self._arrange()

    def _arrange(self) -> None:
        narrow = self.width() < 100 * self.fontMetrics().averageCharWidth()
        self._layout.setDirection(QBoxLayout.Direction.TopToBottom if narrow else QBoxLayout.Direction.LeftToRight)

    def _chosen(self, action: Callable[[], object]) -> None:
        if self._closable:
            self.hide()
        action()
