"""The line above the canvas that says what a view lacks or shows, and offers the next step."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from gainnet_gui.app.banner import Choice
from gainnet_gui.app.presenters import presenter_class, problems_with_view
from gainnet_gui.network.numbers import counted

if TYPE_CHECKING:
    from gainnet_gui.app.stage import Stage

Prompt = tuple[str, list[Choice]]


def prompt_for(stage: Stage) -> Prompt | None:
    session, suited = stage.session, problems_with_view(stage.view)
    if suited and not (session.result and session.result.problem in suited):
        text, button = presenter_class(suited[0]).invitation
        return text, [(button, partial(stage.ask_and_solve, suited[0].name))]
    if close_up := stage.display.close_up:
        part, whole = counted(len(close_up.arcs), "arc"), stage.document.network.arc_count
        text = f"A close-up of {part} among {whole:,}, laid out by themselves."
        return text, [("Show the whole network", stage.leave_close_up)]
    if stage.view != "network" and not session.result:
        return "There is no answer to show yet.", [("Solve", session.solve)]
    return _about_changes(stage) if stage.view == "change" else None


def _about_changes(stage: Stage) -> Prompt | None:
    what_if = stage.what_if
    if not what_if.pinned:
        return "Pin this answer, edit, and solve again: this view then shows what changed.", [("Pin", what_if.pin)]
    if not what_if.comparison:
        return "This answer is pinned. Edit the network, and solve again.", [("Unpin", what_if.unpin)]
    return None
