"""`gainnet render`: the window's pictures, made without a display."""

import sys
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSize, QSizeF
from PySide6.QtGui import QGuiApplication

from gainnet_gui.app.canvas.camera import Camera
from gainnet_gui.app.canvas.scene import Scene
from gainnet_gui.app.exports import writers
from gainnet_gui.app.presenters import Display, drawable_columns, presenter_of, problems_with_view, scene_for
from gainnet_gui.app.session import Question, Result, answer
from gainnet_gui.app.theme import theme_named
from gainnet_gui.app.what_if import tolerances_of
from gainnet_gui.layout import typical_spacing, with_positions
from gainnet_gui.network import InputError, Network
from gainnet_gui.network.numbers import listed, quoted
from gainnet_gui.solvers.description import Ends
from gainnet_gui.solvers.problems import PROBLEMS, opening_problem


def fitted_frame(network: Network, size: QSize, theme: str) -> writers.Frame:
    camera = Camera(spacing=typical_spacing(network.x, network.y)).fitted(network.x, network.y, QSizeF(size))
    return writers.Frame(camera, size, theme_named(theme))


def _problem_to_draw(network: Network, named: str | None, view: str | None, animated: bool) -> str | None:
    """None for the network alone."""
    opening = opening_problem(network)
    if suited := [problem.name for problem in problems_with_view(view or "network")]:
        if animated and named not in (None, *suited):
            raise InputError(f"a .gif of the {view} view needs --problem {' or '.join(suited)}")
        return named or (opening.name if opening.ends == Ends.NONE and not animated else suited[0])
    has_ends = opening.ends == Ends.NONE or (network.source is not None and network.sink is not None)
    if named is None and ((animated and has_ends) or view not in (None, "network")):
        return opening.name
    return named


def _needs_answer(network: Network, columns: dict[str, str | None]) -> bool:
    try:
        _display(network, None, columns)
    except InputError:
        return True
    return False


def _display(network: Network, result: Result | None, columns: dict[str, str | None]) -> Display:
    chosen: dict[str, Any] = {}
    for choice, wanted in columns.items():
        if wanted is not None:
            owner = choice.partition("_")[0]
            names = {one.name.casefold(): one.name for one in drawable_columns(owner, network, result, None, Display())}
            if wanted.casefold() not in names:
                raise InputError(f"the {owner}s have no column {quoted(wanted)}; they have {listed(list(names), 30)}")
            chosen[choice] = names[wanted.casefold()]
    return Display(**chosen)


def render_file(
    network: Network,
    path: Path,
    problem: str | None,
    asked: dict[str, Any],
    view: str | None,
    theme: str,
    size: tuple[int, int],
    columns: dict[str, str | None] | None = None,
) -> None:
    """`asked` holds the other fields of the `Question`, and `columns` the names for those of `Display`."""
    animated = path.suffix.lower() == ".gif"
    if not animated and path.suffix.lower() not in writers.PICTURES:
        raise InputError(f"the output's name must end in {', '.join(writers.PICTURES)} or .gif, and {path} does not")
    problem = _problem_to_draw(network, problem, view, animated)
    if problem is None and _needs_answer(network, columns or {}):
        problem = network.problem or None
    network = with_positions(network)
    result = answer(network, Question(problem, **asked), trace=animated) if problem else None
    shown = view or (PROBLEMS[problem].first_view if problem else "network")
    # Qt's offscreen platform finds no fonts on Windows or macOS, whose own platforms need no display.
    platform = ["-platform", "offscreen"] if sys.platform == "linux" else []
    application = QGuiApplication.instance() or QGuiApplication(["gainnet", *platform])
    display, trace = _display(network, result, columns or {}), result.solution.trace if result else None
    if shown == "tolerance" and result and presenter_of(result).own_view != shown:
        display = display._replace(tolerances=tolerances_of(result))
    sentence, steps = result.sentence if result else "", writers.frame_sentences(trace, trace.phases) if trace else {}
    footer = writers.footer_height(size[0], [sentence, *steps.values()]) if result else 0
    frame = fitted_frame(network, QSize(size[0], size[1] - footer), theme)._replace(footer=footer)

    def scenes_at(step: int | None) -> list[Scene]:
        return [scene_for(shown, network, result, step, display)]

    if trace:
        writers.save_animation(path, frame, scenes_at, trace, trace.phases, lambda _: None)
    else:
        writers.save_picture(path, frame, scenes_at(None), sentence)
    del application
