"""What is in the menus and the toolbar."""

from __future__ import annotations

from typing import TYPE_CHECKING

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


def add_menus(window: MainWindow) -> None:
    for title, fill in _MENUS.items():
        fill(window, window.menuBar().addMenu(title))
    fill_toolbar(window)
