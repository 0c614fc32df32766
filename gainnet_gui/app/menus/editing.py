"""The menus File, Edit, Network and Arrange."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QApplication, QMenu

from gainnet_gui.app.commands import Need
from gainnet_gui.app.menus.needs import answer, arcs, drawn, nodes, selected, traced
from gainnet_gui.app.storage.files import recent_files
from gainnet_gui.app.widgets import menu_text

if TYPE_CHECKING:
    from gainnet_gui.app.window import MainWindow

_Key = QKeySequence.StandardKey


def fill_file(window: MainWindow, menu: QMenu) -> None:
    add, files, exporting = window.commands.add, window.files, window.exporting
    add(menu, "new", "&New", files.new, _Key.New, icon="new")
    add(menu, "new-window", "New &Window", window.open_another, "Ctrl+Shift+N")
    add(menu, "open", "&Open…", files.choose_and_open, _Key.Open, icon="open")
    recent = menu.addMenu("Open &Recent")
    menu.aboutToShow.connect(partial(_list_recent, window, recent))
    imported: Need = (lambda: files.opener.imported_by, "This network did not come from another program's file.")
    add(menu, "read-again", "Rea&d Again Differently…", files.opener.read_again, need=imported)
    add(menu, "samples", "Sa&mples…", window.show_gallery, "Ctrl+Shift+O", icon="samples")
    add(menu, "generate", "&Generate…", window.generate, "Ctrl+G")
    menu.addSeparator()
    add(menu, "save", "&Save", files.save, _Key.Save, icon="save")
    add(menu, "save-as", "Save &As…", files.save_as, "Ctrl+Shift+S")
    export = menu.addMenu("&Export")
    add(export, "export-view", "&View as PNG, SVG or PDF…", exporting.picture, "Ctrl+E", need=drawn(window))
    add(export, "export-playback", "&Playback as GIF…", exporting.animation, need=traced(window))
    add(
        export,
        "export-results",
        "&Results as CSV…",
        exporting.results,
        need=answer(window),
    )
    for owner in ("arc", "node"):
        text = f"Table of &{owner.title()}s as CSV…"
        add(export, f"export-{owner}s", text, partial(exporting.table, owner), need=drawn(window))
    add(export, "export-steps", "&Steps as CSV…", exporting.steps, need=traced(window))
    add(export, "export-network", "Network in Another &Format…", exporting.network, need=drawn(window))
    menu.addSeparator()
    add(menu, "close-window", "&Close Window", window.close, "Ctrl+W")
    add(menu, "quit", "&Quit", QApplication.closeAllWindows, "Ctrl+Q")


def _list_recent(window: MainWindow, menu: QMenu) -> None:
    menu.clear()
    for name in recent_files():
        menu.addAction(menu_text(name)).triggered.connect(lambda _=False, name=name: window.files.open(Path(name)))
    menu.setEnabled(not menu.isEmpty())


def fill_edit(window: MainWindow, menu: QMenu) -> None:
    add, editing, history = window.commands.add, window.editing, window.document.history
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
    add(menu, "cut", "Cu&t", editing.cut, _Key.Cut, need=selected(window))
    add(menu, "copy", "&Copy", editing.copy, _Key.Copy, need=selected(window))
    add(menu, "paste", "&Paste", editing.paste, _Key.Paste)
    add(menu, "duplicate", "Dupl&icate", editing.duplicate, "Ctrl+D", need=selected(window))
    add(menu, "delete", "&Delete", editing.delete, _Key.Delete, "Backspace", need=selected(window))
    menu.addSeparator()
    add(menu, "select-all", "Select &All", editing.select_all, _Key.SelectAll, need=drawn(window))
    add(menu, "select-nothing", "Select Nothin&g", window.document.selection.set, "Esc", need=selected(window))
    has_arcs: Need = (lambda: window.document.network.arc_count, "There are no arcs.")
    add(menu, "select-next-node", "Select &Next Node", partial(editing.select_next, 1), ".", need=drawn(window))
    add(
        menu,
        "select-previous-node",
        "Select Pre&vious Node",
        partial(editing.select_next, -1),
        ",",
        need=drawn(window),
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
    add(menu, "find-node", "&Find Node…", window.finder.start_finding, _Key.Find, need=drawn(window))


def fill_network(window: MainWindow, menu: QMenu) -> None:
    add, editing = window.commands.add, window.editing
    one = nodes(window, 1, 1, "Select one node first.")
    add(menu, "add-node", "Add &Node", editing.add_node, "N", "Ins")
    add(
        menu,
        "join",
        "&Join the Selected Nodes",
        editing.join,
        "J",
        need=nodes(window, 2, 2, "Select two nodes first."),
    )
    add(menu, "draw-arc", "Draw an &Arc to…", window.finder.start_joining, "A", need=one)
    add(menu, "edit-in-place", "Rename or &Change Numbers", editing.edit_in_place, "F2", need=selected(window))
    menu.addSeparator()
    some = nodes(window, 1, float("inf"), "Select a node first.")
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
        ("&Two-way", "two_way", "W", arcs(window), "Usable in either direction"),
        ("Re&versible", "reversible", "V", arcs(window), "May be turned round when the question allows reversals"),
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
    add(menu, "reverse", "&Reverse", editing.reverse, "R", need=arcs(window))
    menu.addSeparator()
    add(menu, "resources", "Resources and &Limits…", window.edit_resources, "Ctrl+L")


def fill_arrange(window: MainWindow, menu: QMenu) -> None:
    add, editing = window.commands.add, window.editing
    for text, layout in (
        ("&Layered, Source to Sink", "layered"),
        ("&Stress Layout", "stress"),
        ("&Circle", "circle"),
    ):
        add(menu, f"layout-{layout}", text, partial(editing.lay_out, layout), need=drawn(window))
    menu.addSeparator()
    some, two, three = (
        nodes(window, least, float("inf"), f"Select {words} first.")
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
    add(menu, "bend-left", "Bend L&eft", partial(editing.bend, -0.15), "B", need=arcs(window))
    add(menu, "bend-right", "Bend R&ight", partial(editing.bend, 0.15), "Shift+B", need=arcs(window))
    add(menu, "straighten", "S&traighten", partial(editing.bend, None), need=arcs(window))
