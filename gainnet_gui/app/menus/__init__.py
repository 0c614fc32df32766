"""What is in the menus and the toolbar."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QMenu

from gainnet_gui.app.menus import editing, viewing
from gainnet_gui.app.menus.toolbar import fill_toolbar

if TYPE_CHECKING:
    from gainnet_gui.app.window import MainWindow

_MENUS = {
    "&File": editing.fill_file,
    "&Edit": editing.fill_edit,
    "&Network": editing.fill_network,
    "&Arrange": editing.fill_arrange,
    "&View": viewing.fill_view,
    "&Solve": viewing.fill_solve,
    "What &If": viewing.fill_what_if,
    "&Help": viewing.fill_help,
}


class _Letters(QObject):
    """In an open menu a plain key chooses an item. Qt would run the canvas's command for that key."""

    def eventFilter(self, _menu: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            event.setAccepted(not event.modifiers() & Qt.KeyboardModifier.ControlModifier)
            return event.isAccepted()
        return False


def add_menus(window: MainWindow) -> None:
    for title, fill in _MENUS.items():
        fill(window, window.menuBar().addMenu(title))
    fill_toolbar(window)
    letters = _Letters(window)
    for menu in window.findChildren(QMenu):
        menu.installEventFilter(letters)
