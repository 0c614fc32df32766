"""The toolbar."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolButton, QWidget

from gainnet_gui.app.menus.columns import add_column_menus
from gainnet_gui.app.presenters import VIEWS
from gainnet_gui.app.properties import with_properties
from gainnet_gui.app.widgets import row

if TYPE_CHECKING:
    from gainnet_gui.app.window import MainWindow


def fill_toolbar(window: MainWindow) -> None:
    commands = window.commands
    bar = window.addToolBar("Toolbar")
    bar.setObjectName("toolbar")
    bar.setMovable(False)
    bar.toggleViewAction().setVisible(False)
    bar.setIconSize(QSize(18, 18))
    commands["prices"].setIconText("Prices")
    views = [f"view-{view}" for view in VIEWS]
    worded = [*views, "prices"]
    for group in (
        ["new", "open", "save", "samples"],
        ["undo", "redo"],
        [*views, "pin", "beside"],
        ["fit", "prices"],
    ):
        for command_id in group:
            bar.addAction(commands[command_id])
            made = bar.widgetForAction(commands[command_id])
            assert isinstance(made, QToolButton)
            made.setAccessibleName(commands[command_id].data())
            made.setProperty("view", command_id in worded)
            made.setToolButtonStyle(
                Qt.ToolButtonStyle.ToolButtonIconOnly
                if command_id not in worded
                else Qt.ToolButtonStyle.ToolButtonTextOnly
            )
        if "prices" not in group:
            bar.addSeparator()
    columns = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
    with_properties(columns, text="Draw by", toolTip="Show any column of the tables as width or colour")
    columns.setProperty("view", True)
    columns.setMenu(menu := QMenu(columns))
    add_column_menus(menu, window.stage)
    bar.addWidget(columns)
    search = QWidget()
    search.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
    search.setLayout(row(0, window.finder, 100))
    bar.addWidget(search)
