"""What is in the menus, the toolbar and the canvas's context menu."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QApplication, QMenu, QSizePolicy, QToolButton, QWidget

from gainnet_gui.app.column_menus import add_column_menus
from gainnet_gui.app.commands import Need
from gainnet_gui.app.dialogs import help
from gainnet_gui.app.presenters import VIEWS
from gainnet_gui.app.properties import with_properties
from gainnet_gui.app.storage.files import recent_files
from gainnet_gui.app.widgets import menu_text

if TYPE_CHECKING:
    from gainnet_gui.app.window import MainWindow

_Key = QKeySequence.StandardKey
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
    "any": ("cut", "copy", "duplicate", "delete", "zoom-to-selection"),
    "none": ("add-node", "paste", "select-all", "fit"),
}


def _is(owner: object, attribute: str, value: str) -> bool:
    return bool(getattr(owner, attribute) == value)


class Menus:
    def __init__(self, window: MainWindow) -> None:
        self._window, self._add = window, window.commands.add
        selection = window.document.selection
        self._any: Need = (lambda: selection, "Select something first.")
        self._arcs: Need = (lambda: len(selection.arcs), "Select an arc first.")
        self._drawn: Need = (lambda: window.document.network.node_count, "The network is empty.")
        self._traced: Need = (lambda: window.playback.trace, "Solve first.")
        for title, fill in (
            ("&File", self._file),
            ("&Edit", self._edit),
            ("&Network", self._network),
            ("&Arrange", self._arrange),
            ("&View", self._view),
            ("&Solve", self._solve),
            ("&Help", self._help),
        ):
            fill(window.menuBar().addMenu(title))
        self._toolbar()

    def _nodes(self, least: int, most: float, reason: str) -> Need:
        return lambda: least <= len(self._window.document.selection.nodes) <= most, reason

    def _file(self, menu: QMenu) -> None:
        window, add, files, exporting = self._window, self._add, self._window.files, self._window.exporting
        add(menu, "new", "&New", files.new, _Key.New, icon="new")
        add(menu, "new-window", "New &Window", window.open_another, "Ctrl+Shift+N")
        add(menu, "open", "&Open…", files.choose_and_open, _Key.Open, icon="open")
        recent = menu.addMenu("Open &Recent")
        menu.aboutToShow.connect(partial(self._list_recent, recent))
        imported: Need = (lambda: files.opener.imported_by, "This network did not come from another program's file.")
        add(menu, "read-again", "Rea&d Again Differently…", files.opener.read_again, need=imported)
        add(menu, "samples", "Sa&mples…", window.show_gallery, "Ctrl+Shift+O", icon="samples")
        add(menu, "generate", "&Generate…", window.generate, "Ctrl+G")
        menu.addSeparator()
        add(menu, "save", "&Save", files.save, _Key.Save, icon="save")
        add(menu, "save-as", "Save &As…", files.save_as, "Ctrl+Shift+S")
        export = menu.addMenu("&Export")
        add(export, "export-view", "&View as PNG, SVG or PDF…", exporting.picture, "Ctrl+E", need=self._drawn)
        add(export, "export-playback", "&Playback as GIF…", exporting.animation, need=self._traced)
        add(
            export,
            "export-results",
            "&Results as CSV…",
            exporting.results,
            need=(lambda: window.session.result, "Solve first."),
        )
        for owner in ("arc", "node"):
            text = f"Table of &{owner.title()}s as CSV…"
            add(export, f"export-{owner}s", text, partial(exporting.table, owner), need=self._drawn)
        add(export, "export-steps", "&Steps as CSV…", exporting.steps, need=self._traced)
        add(export, "export-network", "Network in Another &Format…", exporting.network, need=self._drawn)
        menu.addSeparator()
        add(menu, "close-window", "&Close Window", window.close, "Ctrl+W")
        add(menu, "quit", "&Quit", QApplication.closeAllWindows, "Ctrl+Q")

    def _list_recent(self, menu: QMenu) -> None:
        menu.clear()
        for name in recent_files():
            menu.addAction(menu_text(name)).triggered.connect(
                lambda _=False, name=name: self._window.files.open(Path(name))
            )
        menu.setEnabled(not menu.isEmpty())

    def _edit(self, menu: QMenu) -> None:
        window, add, editing, history = self._window, self._add, self._window.editing, self._window.document.history
        undo = add(
            menu,
            "undo",
            "&Undo",
            history.undo,
            _Key.Undo,
            need=(history.canUndo, "There is nothing to undo."),
            icon="undo",
        )
        redo = add(
            menu,
            "redo",
            "&Redo",
            history.redo,
            "Ctrl+Shift+Z",
            "Ctrl+Y",
            need=(history.canRedo, "There is nothing to redo."),
            icon="redo",
        )
        history.undoTextChanged.connect(lambda text: undo.setText(f"&Undo {menu_text(text[:60])}".strip()))
        history.redoTextChanged.connect(lambda text: redo.setText(f"&Redo {menu_text(text[:60])}".strip()))
        menu.addSeparator()
        add(menu, "cut", "Cu&t", editing.cut, _Key.Cut, need=self._any)
        add(menu, "copy", "&Copy", editing.copy, _Key.Copy, need=self._any)
        add(menu, "paste", "&Paste", editing.paste, _Key.Paste)
        add(menu, "duplicate", "Dupl&icate", editing.duplicate, "Ctrl+D", need=self._any)
        add(menu, "delete", "&Delete", editing.delete, _Key.Delete, "Backspace", need=self._any)
        menu.addSeparator()
        add(menu, "select-all", "Select &All", editing.select_all, _Key.SelectAll, need=self._drawn)
        add(menu, "select-nothing", "Select Nothin&g", window.document.selection.set, "Esc", need=self._any)
        has_arcs: Need = (lambda: window.document.network.arc_count, "There are no arcs.")
        add(menu, "select-next-node", "Select &Next Node", partial(editing.select_next, 1), ".", need=self._drawn)
        add(
            menu,
            "select-previous-node",
            "Select Pre&vious Node",
            partial(editing.select_next, -1),
            ",",
            need=self._drawn,
        )
        add(menu, "select-next-arc", "Select Ne&xt Arc", partial(editing.select_next, 1, arcs=True), "]", need=has_arcs)
        add(
            menu,
            "select-previous-arc",
            "Select Previou&s Arc",
            partial(editing.select_next, -1, arcs=True),
            "[",
            need=has_arcs,
        )
        add(menu, "find-node", "&Find Node…", window.finder.start_finding, _Key.Find, need=self._drawn)

    def _network(self, menu: QMenu) -> None:
        window, add, editing = self._window, self._add, self._window.editing
        one = self._nodes(1, 1, "Select one node first.")
        add(menu, "add-node", "Add &Node", editing.add_node, "N", "Ins")
        add(
            menu,
            "join",
            "&Join the Selected Nodes",
            editing.join,
            "J",
            need=self._nodes(2, 2, "Select two nodes first."),
        )
        add(menu, "draw-arc", "Draw an &Arc to…", window.finder.start_joining, "A", need=one)
        add(menu, "edit-in-place", "Rename or &Change Numbers", editing.edit_in_place, "F2", need=self._any)
        menu.addSeparator()
        some = self._nodes(1, float("inf"), "Select a node first.")
        add(menu, "supply", "Set Su&pply and Price…", editing.edit_supply, "P", need=some)
        add(menu, "demand", "Set &Demand…", editing.edit_demand, "D", need=some)
        menu.addSeparator()
        add(menu, "make-source", "Make &Source", partial(editing.make_end, "source"), "S", need=some)
        add(menu, "make-sink", "Make Sin&k", partial(editing.make_end, "sink"), "T", need=some)
        for role, key in (("source", "Shift+S"), ("sink", "Shift+T")):
            toggle, checked = partial(editing.toggle_end, role), partial(editing.are_ends, role)
            tip = f"In a flow, several {role}s act as one"
            add(menu, f"also-{role}", f"One of the {role.title()}s", toggle, key, need=some, checked=checked, tip=tip)
        for text, flag, key, need, tip in (
            (
                "&Zone",
                "transit",
                "Z",
                some,
                "Nothing may pass through a zone",
            ),
            ("&Two-way", "two_way", "W", self._arcs, "Usable in either direction"),
            ("Re&versible", "reversible", "V", self._arcs, "May be turned round when the question allows reversals"),
        ):
            add(
                menu,
                flag,
                text,
                partial(editing.toggle_flag, flag),
                key,
                need=need,
                checked=partial(editing.flag_is_on, flag),
                tip=tip,
            )
        add(menu, "reverse", "&Reverse", editing.reverse, "R", need=self._arcs)
        menu.addSeparator()
        add(menu, "resources", "Resources and &Limits…", window.edit_resources, "Ctrl+L")

    def _arrange(self, menu: QMenu) -> None:
        window, add, editing = self._window, self._add, self._window.editing
        for text, layout in (
            ("&Layered, Source to Sink", "layered"),
            ("&Stress Layout", "stress"),
            ("&Circle", "circle"),
        ):
            add(menu, f"layout-{layout}", text, partial(editing.lay_out, layout), need=self._drawn)
        menu.addSeparator()
        some, two, three = (
            self._nodes(least, float("inf"), f"Select {words} first.")
            for least, words in enumerate(("a node", "two or more nodes", "three or more nodes"), 1)
        )
        add(menu, "align-row", "Align in a &Row", partial(editing.align, "y"), need=two)
        add(menu, "align-column", "Align in a Colu&mn", partial(editing.align, "x"), need=two)
        add(menu, "distribute-horizontally", "Distribute &Horizontally", partial(editing.distribute, "x"), need=three)
        add(menu, "distribute-vertically", "Distribute &Vertically", partial(editing.distribute, "y"), need=three)
        menu.addSeparator()
        add(
            menu,
            "grid",
            "Snap to &Grid",
            partial(window.toggle_setting, "grid"),
            "G",
            checked=lambda: window.stage.canvas.shows_grid,
        )
        add(menu, "snap", "Move Selection &onto the Grid", editing.snap, need=some)
        menu.addSeparator()
        add(menu, "bend-left", "Bend L&eft", partial(editing.bend, -0.15), "B", need=self._arcs)
        add(menu, "bend-right", "Bend R&ight", partial(editing.bend, 0.15), "Shift+B", need=self._arcs)
        add(menu, "straighten", "S&traighten", partial(editing.bend, None), need=self._arcs)

    def _view(self, menu: QMenu) -> None:
        window, add, stage = self._window, self._add, self._window.stage
        for number, (view, tip) in enumerate(VIEWS.items(), 1):
            add(
                menu,
                f"view-{view}",
                f"&{view.title()}",
                partial(stage.configure, view=view),
                f"Ctrl+{number + (number > 4)}",
                checked=partial(_is, stage, "view", view),
                tip=tip,
            )
        add(
            menu,
            "beside",
            "Residual &Beside the Solution",
            stage.toggle_beside,
            "Ctrl+5",
            checked=lambda: not stage.twin.isHidden(),
            icon="beside",
        )
        add(
            menu,
            "factors",
            "Tolerances as Fa&ctors",
            lambda: stage.draw_with(factors=not stage.display.factors),
            checked=lambda: stage.display.factors,
        )
        add(
            menu,
            "prices",
            "Colour by P&rice",
            stage.toggle_prices,
            "C",
            need=(stage.price_column, "Solve a question that has prices first."),
            checked=stage.shows_prices,
            tip="Colour each node by what one more unit would cost there",
        )
        add_column_menus(menu.addMenu("&Draw by Column"), stage)
        menu.addSeparator()
        add(menu, "zoom-in", "Zoom &In", partial(stage.canvas.zoom, 1.3), _Key.ZoomIn, "Ctrl+=")
        add(menu, "zoom-out", "Zoom &Out", partial(stage.canvas.zoom, 1 / 1.3), _Key.ZoomOut)
        add(menu, "fit", "&Fit", stage.canvas.fit, "Ctrl+0", icon="fit", tip="Show the whole network")
        add(
            menu,
            "zoom-to-selection",
            "Zoom to Se&lection",
            stage.zoom_to_selection,
            "F",
            need=self._any,
        )
        add(
            menu,
            "zoom-to-answer",
            "Zoom to &Answer",
            stage.zoom_to_answer,
            "Shift+F",
            need=(stage.has_drawn_answer, "No path or flow is shown."),
        )
        menu.addSeparator()
        add(
            menu,
            "motion",
            "&Moving Flow",
            partial(window.toggle_setting, "motion"),
            checked=lambda: stage.canvas.animated,
        )
        themes = menu.addMenu("Th&eme")
        for name in ("system", "light", "dark"):
            add(
                themes,
                f"theme-{name}",
                f"&{name.title()}",
                partial(window.set_theme, name),
                checked=partial(_is, window, "theme_choice", name),
            )
        panels = menu.addMenu("&Panels")
        for dock in window.docks:
            panels.addAction(dock.toggleViewAction())
        add(
            panels,
            "fold",
            "&Fold the Tables Away",
            window.folding.toggle,
            "Ctrl+T",
            checked=lambda: window.folding.folded,
        )
        add(panels, "reset-panels", "&Reset Panels", window.reset_panels)
        go = menu.addMenu("&Go to")
        add(go, "go-canvas", "&Canvas", stage.canvas.setFocus, "F6")
        for number, name in enumerate(window.details.names, 1):
            add(go, f"go-{name.lower()}", name, partial(window.show_details, name), f"Alt+{number}")

    def _solve(self, menu: QMenu) -> None:
        window, add, session, playback = self._window, self._add, self._window.session, self._window.playback
        add(menu, "solve", "&Solve", window.solve, "Ctrl+Return", "F5")
        add(
            menu,
            "cancel",
            "&Cancel",
            window.cancel_work,
            "Ctrl+.",
            need=(window.running_workers, "Nothing is running."),
        )
        add(menu, "live", "Solve as I &Edit", window.question.live.toggle, checked=lambda: session.live)
        what_if = window.stage.what_if
        add(
            menu,
            "pin",
            "Pi&n This Answer",
            lambda: what_if.unpin() if what_if.is_pinned() else what_if.pin(),
            "Ctrl+P",
            need=(lambda: session.result, "Solve first."),
            checked=what_if.is_pinned,
            icon="pin",
            tip="Pin this answer, to compare later ones with it",
        )
        one_arc: Need = (
            lambda: session.shown and len(window.document.selection.arcs) == 1,
            "Solve, and select one arc first.",
        )
        add(
            menu,
            "fail",
            "What if This Arc Fa&ils?",
            lambda: window.stage.show_outage(int(window.document.selection.arcs[0])),
            "X",
            need=one_arc,
        )
        add(
            menu,
            "curve",
            "Capacity Cur&ve",
            partial(window.show_details, "Capacity"),
            "K",
            need=(
                lambda: one_arc[0]() and session.problem.as_plan,
                "Solve a flow or a plan, and select one arc first.",
            ),
        )
        add(menu, "unpin", "&Unpin", what_if.unpin, need=(lambda: what_if.pinned, "No answer is pinned."))
        menu.addSeparator()
        add(
            menu, "first-step", "&First Step", partial(playback.move, -(10**9)), "Home", need=self._traced, icon="first"
        )
        add(menu, "step-back", "Step &Back", partial(playback.move, -1), "Left", need=self._traced, icon="back")
        add(menu, "play", "&Play or Pause", playback.toggle, "Space", need=self._traced, icon="play")
        add(
            menu, "step-forward", "Step For&ward", partial(playback.move, 1), "Right", need=self._traced, icon="forward"
        )
        add(menu, "last-step", "&Last Step", partial(playback.move, 10**9), "End", need=self._traced, icon="last")
        add(
            menu,
            "by-operation",
            "Step by Single &Operation",
            lambda: playback.set_by_phase(not playback.by_phase),
            "O",
            checked=lambda: not playback.by_phase,
        )
        window.lessons.add_commands(menu)

    def _help(self, menu: QMenu) -> None:
        window, add = self._window, self._add
        add(
            menu,
            "help",
            "This &Problem and Algorithm",
            lambda: window.show_page("Help", help.algorithm_page(window.session.algorithm())),
            "F1",
        )
        add(
            menu,
            "shortcuts",
            "&Mouse and Keyboard",
            lambda: window.show_page("Mouse and keyboard", help.shortcuts_page(window.commands.with_keys())),
            "Ctrl+/",
        )
        add(menu, "about", "&About GainNet", lambda: window.show_page("About GainNet", help.about_page()))

    def _toolbar(self) -> None:
        window, commands = self._window, self._window.commands
        bar = window.addToolBar("Toolbar")
        bar.setObjectName("toolbar")
        bar.setMovable(False)
        bar.toggleViewAction().setVisible(False)
        bar.setIconSize(QSize(18, 18))
        views = [f"view-{view}" for view in VIEWS]
        worded = [*views, "prices"]
        for group in (
            ["new", "open", "save", "samples"],
            ["undo", "redo"],
            [*views, "pin", "beside"],
            ["fit"],
            ["prices"],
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
            bar.addSeparator()
        columns = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        with_properties(columns, text="Draw by…", toolTip="Show any column of the tables as width or colour")
        columns.setProperty("view", True)
        columns.setMenu(menu := QMenu(columns))
        add_column_menus(menu, window.stage)
        bar.addWidget(columns)
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        bar.addWidget(gap)
        bar.addWidget(window.finder)

    def context_menu(self) -> QMenu:
        selection, commands = self._window.document.selection, self._window.commands
        present = {
            "node": len(selection.nodes),
            "arc": len(selection.arcs),
            "answer": len(selection.arcs),
            "any": selection,
            "none": not selection,
        }
        menu = QMenu(self._window, toolTipsVisible=True)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for kind, command_ids in _CONTEXT.items():
            for command_id in command_ids if present[kind] else ():
                if commands[command_id].isEnabled():
                    menu.addAction(commands[command_id])
            menu.addSeparator()
        return menu
