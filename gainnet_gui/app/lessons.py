"""The commands for learning an algorithm: its own sample, and Predict."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QMenu

from gainnet_gui import formats
from gainnet_gui.app.places import sample_files
from gainnet_gui.solvers.catalogue import algorithms_for
from gainnet_gui.solvers.description import Algorithm
from gainnet_gui.solvers.problems import PROBLEMS

if TYPE_CHECKING:
    from gainnet_gui.app.window import MainWindow


class Lessons:
    def __init__(self, window: MainWindow) -> None:
        self._window, self._starting = window, False
        window.session.solved.connect(self._begin)
        window.document.replaced.connect(lambda: setattr(self, "_starting", False))

    def add_commands(self, menu: QMenu) -> None:
        window, prediction = self._window, self._window.prediction
        window.commands.add(
            menu,
            "predict",
            "P&redict",
            prediction.toggle,
            "Ctrl+Shift+P",
            need=(lambda: prediction.on or prediction.possible, "Solve first, on a network of up to 1,000 arcs."),
            checked=lambda: prediction.on,
            tip="Playback waits before each choice, for you to click what comes next",
        )
        window.commands.add(
            menu,
            "lesson",
            "Watch This &Algorithm on Its Sample",
            lambda: self.open_sample(window.session.algorithm()),
            need=(lambda: window.session.algorithm().sample, "This algorithm has no sample."),
            tip="Open a small network on which the whole idea of the chosen algorithm shows",
        )
        window.session.question_changed.connect(window.commands.refresh)

    def add_list(self, menu: QMenu) -> None:
        """Every lesson, also of the algorithms that do not apply to the open network."""
        for problem in PROBLEMS.values():
            if algorithms := [algorithm for algorithm in algorithms_for(problem.name) if algorithm.sample]:
                lessons = menu.addMenu(problem.question.replace("&", "&&"))
                for one in algorithms:
                    name, watch = f"lesson-{problem.name}-{one.name}", partial(self.open_sample, one)
                    self._window.commands.add(lessons, name, f"{one.name}  ({problem.name})", watch, tip=one.idea)

    def open_sample(self, algorithm: Algorithm) -> None:
        window = self._window
        path = next(path for path in sample_files() if path.stem.endswith(algorithm.sample))
        if window.files.may_discard():
            window.document.load(formats.read(path).network, path.name)
            window.session.ask(problem=algorithm.problem, algorithm=algorithm.name)
            self._starting = True
            window.solve()

    def _begin(self) -> None:
        if self._starting:
            self._starting = False
            self._window.folding.set_folded(True)  # their charts would give the answer away
            self._window.playback.begin_lesson()
