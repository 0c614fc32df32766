"""The window's commands as Qt actions, each of which knows when it applies and says why when it does not."""

import re
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from gainnet_gui.app.theme import current_theme
from gainnet_gui.app.widgets import tooltip

Keys = str | QKeySequence.StandardKey
Need = tuple[Callable[[], object], str]  # a test, and what to say when it fails
# macOS fires a menu item's key wherever the focus is, so there a plain key is kept off the item.
MENUS_IGNORE_CONTEXT = sys.platform == "darwin"


@dataclass
class _Command:
    action: QAction
    keyed: QAction  # the one that has the shortcuts
    need: Need | None
    checked: Callable[[], object] | None
    icon: str
    tip: str


class Commands(QObject):
    def __init__(self, window: QWidget, stage: QWidget) -> None:
        super().__init__(window)
        self._window, self._stage = window, stage
        self._commands: dict[str, _Command] = {}

    def __getitem__(self, command_id: str) -> QAction:
        return self._commands[command_id].action

    def __iter__(self) -> Iterator[QAction]:
        return (command.action for command in self._commands.values())

    def with_keys(self) -> Iterator[QAction]:
        return (command.keyed for command in self._commands.values() if command.keyed.shortcuts())

    def add(
        self,
        menu: QMenu,
        command_id: str,
        text: str,
        run: Callable[[], object],
        *keys: Keys,
        need: Need | None = None,
        checked: Callable[[], object] | None = None,
        icon: str = "",
        tip: str = "",
    ) -> QAction:
        """The id stays when the text is reworded. The action's data is its title: the text without mnemonic or dots."""
        action = QAction(text, self, checkable=checked is not None, iconVisibleInMenu=False)
        action.setData(text.replace("&", "").rstrip("…"))
        shortcuts = [
            s for key in keys for s in ([QKeySequence(key)] if isinstance(key, str) else QKeySequence.keyBindings(key))
        ]
        keyed = action
        if keys and isinstance(keys[0], str) and not re.match(r"Ctrl|Alt|F\d", keys[0]):
            if MENUS_IGNORE_CONTEXT:
                keyed = QAction(text, self)
                keyed.setData(action.data())
                keyed.triggered.connect(action.trigger)
                action.setIconText(action.data())
                action.setText(f"{text}  ({shortcuts[0].toString(QKeySequence.SequenceFormat.NativeText)})")
            # A plain key is also text, or a move in a table, so it works on the canvas and the charts only.
            keyed.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
            self._stage.addAction(keyed)
        keyed.setShortcuts(list({shortcut.toString(): shortcut for shortcut in shortcuts}.values()))
        action.triggered.connect(lambda: self._run(run))
        menu.addAction(action)
        menu.setToolTipsVisible(True)
        self._commands[command_id] = _Command(action, keyed, need, checked, icon, tip)
        return action

    def _run(self, run: Callable[[], object]) -> None:
        run()
        self.refresh()

    def refresh(self) -> None:
        for command in self._commands.values():
            reason = command.need[1] if command.need and not command.need[0]() else ""
            command.action.setEnabled(not reason)
            command.keyed.setEnabled(not reason)
            key = command.keyed.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
            about = (command.tip or command.action.data()) if command.icon or command.tip else ""
            about = f"{about} ({key})" if about and key else about
            command.action.setToolTip(tooltip("\n".join(filter(None, [about, reason]))))
            if command.checked:
                command.action.setChecked(bool(command.checked()))

    def set_icon(self, command_id: str, icon: str) -> None:
        self._commands[command_id].icon = icon
        self[command_id].setIcon(current_theme().icon(icon))

    def recolour(self) -> None:
        for command_id, command in self._commands.items():
            if command.icon:
                self.set_icon(command_id, command.icon)
