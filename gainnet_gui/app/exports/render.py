"""`gainnet render`: the window's pictures, made without a display."""

import sys
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSize, QSizeF
from PySide6.QtGui import QGuiApplication

from gainnet_gui.app.canvas.camera import Camera
from gainnet_gui.app.exports import writers
from gainnet_gui.app.presenters import problems_with_view, scene_for
from gainnet_gui.app.session import Question, answer
from gainnet_gui.app.theme import theme_named
from gainnet_gui.layout import typical_spacing, with_positions
from gainnet_gui.network import InputError, Network
from gainnet_gui.solvers.description import Ends
from gainnet_gui.solvers.problems import PROBLEMS, opening_problem


def fitted_frame(network: Network, size: QSize, theme: str) -> writers.Frame:
    camera = Camera(spacing=typical_spacing(network.x, network.y)).fitted(network.x, network.y, QSizeF(size))
    return writers.Frame(camera, size, theme_named(theme))


def _problem_to_draw(network: Network, named: str | None, view: str | None, animated: bool) -> str | None:
    """None for the network alone."""
    if suited := [problem.name for problem in problems_with_view(view or "network")]:
        if named not in (None, *suited):
            raise InputError(f"the {view} view needs --problem {' or '.join(suited)}")
        return named or suited[0]
    opening = opening_problem(network)
    has_ends = opening.ends == Ends.NONE or (network.source is not None and network.sink is not None)
    if named is None and ((animated and has_ends) or view not in (None, "network")):
        return opening.name
    return named


def render_file(
    network: Network,
    path: Path,
    problem: str | None,
    asked: dict[str, Any],
    view: str | None,
    theme: str,
    size: tuple[int, int],
) -> None:
    """`asked` holds the other fields of the `Question`."""
    animated = path.suffix.lower() == ".gif"
    if not animated and path.suffix.lower() not in writers.PICTURES:
        raise InputError(f"the output's name must end in {', '.join(writers.PICTURES)} or .gif, and {path} does not")
    problem = _problem_to_draw(network, problem, view, animated)
    network = with_positions(network)
    result = answer(network, Question(problem, **asked), trace=animated) if problem else None
    shown = view or (PROBLEMS[problem].first_view if problem else "network")
    # Qt's offscreen platform finds no fonts on Windows or macOS, whose own platforms need no display.
    platform = ["-platform", "offscreen"] if sys.platform == "linux" else []
    application = QGuiApplication.instance() or QGuiApplication(["gainnet", *platform])
    frame = fitted_frame(network, QSize(size[0], size[1] - (writers.FOOTER if result else 0)), theme)
    if result and (trace := result.solution.trace):
        writers.save_animation(
            path, frame, lambda step: [scene_for(shown, network, result, step)], trace, trace.phases, lambda _: None
        )
    else:
        writers.save_picture(path, frame, [scene_for(shown, network, result)], result.sentence if result else "")
    del application
