"""The menus View, Solve, What If and Help."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu

from gainnet_gui.app.commands import Need
from gainnet_gui.app.dialogs import help
from gainnet_gui.app.menus.columns import add_column_menus
from gainnet_gui.app.menus.needs import answer, selected, traced
from gainnet_gui.app.presenters import VIEWS

if TYPE_CHECKING:
    from gainnet_gui.app.window import MainWindow

_Key = QKeySequence.StandardKey


def _is(owner: object, attribute: str, value: str) -> bool:
    return bool(getattr(owner, attribute) == value)


def fill_view(window: MainWindow, menu: QMenu) -> None:
    add, stage = window.commands.add, window.stage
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
        "Tolerances as Factors",
        lambda: stage.draw_with(factors=not stage.display.factors),
        checked=lambda: stage.display.factors,
    )
    add(
        menu,
        "prices",
        "Colo&ur by Price",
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
        need=selected(window),
    )
    add(
        menu,
        "close-up",
        "Close-up of t&he Selection",
        stage.show_close_up,
        "U",
        need=(lambda: window.session.shown and window.document.selection, "Solve, and select something first."),
        tip="Lay out the selection and its neighbours by themselves",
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


def fill_solve(window: MainWindow, menu: QMenu) -> None:
    add, session, playback = window.commands.add, window.session, window.playback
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
    menu.addSeparator()
    add(menu, "first-step", "&First Step", partial(playback.move, -(10**9)), "Home", need=traced(window), icon="first")
    add(menu, "step-back", "Step &Back", partial(playback.move, -1), "Left", need=traced(window), icon="back")
    add(menu, "play", "&Play or Pause", playback.toggle, "Space", need=traced(window), icon="play")
    add(menu, "step-forward", "Step For&ward", partial(playback.move, 1), "Right", need=traced(window), icon="forward")
    add(menu, "last-step", "&Last Step", partial(playback.move, 10**9), "End", need=traced(window), icon="last")
    add(
        menu,
        "by-operation",
        "Step by Single &Operation",
        lambda: playback.set_by_phase(not playback.by_phase),
        "O",
        checked=lambda: not playback.by_phase,
    )
    window.lessons.add_commands(menu)


def fill_what_if(window: MainWindow, menu: QMenu) -> None:
    add, session, what_if, selection = (
        window.commands.add,
        window.session,
        window.stage.what_if,
        window.document.selection,
    )
    one_arc: Need = (lambda: session.shown and len(selection.arcs) == 1, "Solve, and select one arc first.")
    linear: Need = (lambda: session.problem.as_plan, "Ask for a flow or a plan first.")
    add(menu, "outages", "&Outage of Each Arc", partial(window.show_details, "Outages"))
    add(
        menu,
        "fail",
        "What if This Arc &Fails?",
        lambda: window.stage.show_outage(int(selection.arcs[0])),
        "X",
        need=one_arc,
    )
    add(menu, "curve", "&Capacity Curve and Upgrades", partial(window.show_details, "Capacity"), "K", need=linear)
    menu.addSeparator()
    add(
        menu,
        "pin",
        "&Pin This Answer",
        lambda: what_if.unpin() if what_if.is_pinned() else what_if.pin(),
        "Ctrl+P",
        need=answer(window),
        checked=what_if.is_pinned,
        icon="pin",
        tip="Pin this answer, to compare later ones with it",
    )
    add(menu, "unpin", "&Unpin", what_if.unpin, need=(lambda: what_if.pinned, "No answer is pinned."))


def fill_help(window: MainWindow, menu: QMenu) -> None:
    add = window.commands.add
    add(
        menu,
        "help",
        "This &Problem and Algorithm",
        lambda: window.show_page("Help", help.algorithm_page(window.session.algorithm())),
        "F1",
    )
    window.lessons.add_list(menu.addMenu("&Lessons"))
    add(
        menu,
        "shortcuts",
        "&Mouse and Keyboard",
        lambda: window.show_page("Mouse and keyboard", help.shortcuts_page(window.commands.with_keys())),
        "Ctrl+/",
    )
    add(menu, "about", "&About GainNet", lambda: window.show_page("About GainNet", help.about_page()))
