"""The tables under the canvas fold down to their tabs, which leaves the canvas the height."""

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QDockWidget, QMainWindow, QStackedWidget, QToolButton, QWidget

from gainnet_gui.app.panels.details import Details
from gainnet_gui.app.properties import with_properties

OPEN_HEIGHT = 185
_NO_LIMIT = (1 << 24) - 1  # Qt's largest size of a widget


class Folding(QObject):
    """A click on a tab opens the panel, and another on the same tab folds it."""

    changed = Signal()

    def __init__(self, window: QMainWindow, dock: QDockWidget, details: Details) -> None:
        super().__init__(window)
        self._window, self._dock, self._details = window, dock, details
        self.folded, self._height = False, OPEN_HEIGHT
        self._no_title = QWidget(dock)
        self.button = with_properties(QToolButton(), accessibleName="Fold or open the tables")
        self.button.clicked.connect(self.toggle)
        details.setCornerWidget(self.button, Qt.Corner.TopLeftCorner)
        details.wanted.connect(lambda: self.set_folded(False))
        details.tabBarClicked.connect(lambda tab: self.toggle() if tab == details.currentIndex() else None)

    def toggle(self) -> None:
        was_closed = self._dock.isHidden()  # as in a low window, where it starts so
        self._dock.show()
        self.set_folded(not (self.folded or was_closed))

    def set_folded(self, folded: bool) -> None:
        dock, details = self._dock, self._details
        self.button.setArrowType(Qt.ArrowType.UpArrow if folded else Qt.ArrowType.DownArrow)
        self.button.setToolTip("Open the tables and charts" if folded else "Fold the tables and charts away")
        if folded == self.folded:
            return
        self.folded, pages = folded, details.findChild(QStackedWidget)
        assert pages
        if folded and dock.isVisible():
            self._height = max(dock.height(), OPEN_HEIGHT)
        # The title bar stands upright, and needs more height than the tabs have.
        dock.setTitleBarWidget(self._no_title if folded else None)  # type: ignore[arg-type]
        pages.setVisible(not folded)
        details.corner.setVisible(not folded)
        details.setMaximumHeight(details.tabBar().sizeHint().height() + 1 if folded else _NO_LIMIT)
        if not folded:
            if layout := dock.layout():
                layout.activate()  # or the dock would still be held to its folded height
            self._window.resizeDocks([dock], [self._height], Qt.Orientation.Vertical)
        self.changed.emit()
