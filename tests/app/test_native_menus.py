"""macOS fires any key that a menu item carries, wherever the focus is."""

import re

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu

from gainnet_gui.app import commands


@pytest.fixture(autouse=True)
def as_on_a_mac(monkeypatch):
    monkeypatch.setattr(commands, "MENUS_IGNORE_CONTEXT", True)


def test_no_menu_item_carries_a_key_that_is_meant_for_the_canvas(user):
    items = [action for menu in user.window.menuBar().findChildren(QMenu) for action in menu.actions()]
    keyed = [action for action in items if action.shortcuts()]
    assert len(keyed) > 20 and all(action.shortcutContext() == Qt.WindowShortcut for action in keyed)
    assert user.window.commands["reverse"].text().endswith("(R)")
    assert "R" in [action.shortcut().toString() for action in user.window.commands.with_keys()]


def test_such_keys_still_work_on_the_canvas_and_only_there(user):
    user.open("paper-flow")
    user.click(user.arc(0))
    user.key("W")
    assert user.network.two_way[0] and user.window.commands["two_way"].isChecked()
    user.window.show_details("Arcs")
    user.key("W")
    assert user.network.two_way[0]


def test_no_two_items_of_a_menu_share_a_letter(user):
    for menu in user.window.menuBar().findChildren(QMenu):
        letters = [letter.lower() for action in menu.actions() for letter in re.findall(r"&(\w)", action.text())]
        assert len(letters) == len(set(letters)), menu.title()
