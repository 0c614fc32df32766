"""The menus that choose which column of the tables is drawn as colour or width."""

from functools import partial

from PySide6.QtWidgets import QMenu

from gainnet_gui.app.presenters import drawable_columns
from gainnet_gui.app.stage import Stage
from gainnet_gui.app.widgets import menu_text

# A field of `Display`: its title, and whose columns it takes.
CHOICES = {
    "arc_width": ("Arc &Width by", "arc"),
    "arc_colour": ("&Arc Colour by", "arc"),
    "node_colour": ("&Node Colour by", "node"),
}


def add_column_menus(parent: QMenu, stage: Stage) -> None:
    for choice, (title, owner) in CHOICES.items():
        menu = parent.addMenu(title)
        menu.aboutToShow.connect(partial(_list_columns, menu, stage, choice, owner))


def _list_columns(menu: QMenu, stage: Stage, choice: str, owner: str) -> None:
    menu.clear()
    columns = drawable_columns(owner, stage.document.network, stage.session.shown, None, stage.display)
    names, chosen = [column.name for column in columns], getattr(stage.display, choice)
    for name in ("", *names):
        action = menu.addAction(menu_text(name[:60]) or "As Usual")
        action.setCheckable(True)
        action.setChecked(name == (chosen if chosen in names else ""))
        action.triggered.connect(lambda _=False, name=name: stage.draw_with(**{choice: name}))
