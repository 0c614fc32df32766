"""The canvas's context menu."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu

if TYPE_CHECKING:
    from gainnet_gui.app.window import MainWindow

_CONTEXT = {
    "node": (
        "supply",
        "demand",
        "make-source",
        "make-sink",
        "also-source",
        "also-sink",
        "transit",
        "join",
        "edit-in-place",
    ),
    "arc": ("edit-in-place", "reverse", "two_way", "reversible", "bend-left", "bend-right", "straighten"),
    "answer": ("fail", "curve"),
    "any": ("cut", "copy", "duplicate", "delete", "zoom-to-selection", "close-up"),
    "none": ("add-node", "paste", "select-all", "fit"),
}


def context_menu(window: MainWindow) -> QMenu:
    selection, commands = window.document.selection, window.commands
    present = {
        "node": len(selection.nodes),
        "arc": len(selection.arcs),
        "answer": len(selection.arcs),
        "any": selection,
        "none": not selection,
    }
    menu = QMenu(window, toolTipsVisible=True)
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    for kind, command_ids in _CONTEXT.items():
        for command_id in command_ids if present[kind] else ():
            if commands[command_id].isEnabled():
                menu.addAction(commands[command_id])
        menu.addSeparator()
    return menu
