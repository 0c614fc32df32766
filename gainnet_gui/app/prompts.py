"""The line above the canvas that says what a view lacks or shows, and offers the next step."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from gainnet_gui.app.banner import Choice
from gainnet_gui.app.study import Study
from gainnet_gui.network.numbers import counted

if TYPE_CHECKING:
    from gainnet_gui.app.stage import Stage

Prompt = tuple[str, list[Choice]]


def prompt_for(stage: Stage) -> Prompt | None:
    session = stage.session
    if close_up := stage.display.close_up:
        part, whole = counted(len(close_up.arcs), "arc"), stage.document.network.arc_count
        text = f"A close-up of {part} among {whole:,}, laid out by themselves."
        text += f" It leaves out {counted(close_up.left_out, 'arc')} at the selection." if close_up.left_out else ""
        choices: list[Choice] = [("Show the whole network", stage.leave_close_up)]
        if stage.view == "change" and (changes := _about_changes(stage)):
            return f"{changes[0]} {text}", changes[1] + choices
        return text, choices
    if stage.view != "network" and not session.result:
        return "There is no answer to show yet.", [("Solve", session.solve)]
    if stage.view == "tolerance":
        return _about_failure(stage.what_if.tolerance_study)
    return _about_changes(stage) if stage.view == "change" else None


def _about_failure(study: Study) -> Prompt | None:
    return (study.failure, [("Try again", study.retry)] if study.cancelled else []) if study.failure else None


def _about_changes(stage: Stage) -> Prompt | None:
    what_if = stage.what_if
    if what_if.failed_arc is not None:
        text = what_if.reroute_study.failure or f"What if {stage.document.network.arc_name(what_if.failed_arc)} fails?"
        return text, [("Back to the intact answer", partial(stage.show_outage, None))]
    if not what_if.pinned:
        return "Pin this answer, edit, and solve again: this view then shows what changed.", [("Pin", what_if.pin)]
    if not what_if.comparison:
        return "This answer is pinned. Edit the network, and solve again.", [("Unpin", what_if.unpin)]
    return None
