"""What commands need before they apply, each with what to say if it is missing."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gainnet_gui.app.commands import Need

if TYPE_CHECKING:
    from gainnet_gui.app.window import MainWindow


def selected(window: MainWindow) -> Need:
    return lambda: window.document.selection, "Select something first."


def arcs(window: MainWindow) -> Need:
    return lambda: len(window.document.selection.arcs), "Select an arc first."


def nodes(window: MainWindow, least: int, most: float, reason: str) -> Need:
    return lambda: least <= len(window.document.selection.nodes) <= most, reason


def drawn(window: MainWindow) -> Need:
    return lambda: window.document.network.node_count, "The network is empty."


def answer(window: MainWindow) -> Need:
    return lambda: window.session.result, "Solve first."


def traced(window: MainWindow) -> Need:
    return lambda: window.playback.trace, "Solve first."
