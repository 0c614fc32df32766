"""The Export menu: choose a file, and write it in the background."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject

from gainnet_gui import formats
from gainnet_gui.app.dialogs.asking import Filters, choose_output
from gainnet_gui.app.exports import writers
from gainnet_gui.app.presenters import scene_for
from gainnet_gui.app.stage import Stage
from gainnet_gui.app.tasks import Task, Worker
from gainnet_gui.app.theme import current_theme
from gainnet_gui.formats import FORMATS


class Exporting(QObject):
    def __init__(self, stage: Stage) -> None:
        super().__init__(stage)
        self._stage, self._document = stage, stage.document
        self.worker = Worker(self)

    def _export(
        self, title: str, filters: Filters, work: Callable[[Path, Task], list[str] | None], ending: str = ""
    ) -> None:
        def tell(path: Path, warnings: list[str] | None) -> None:
            self._stage.banner.tell(" ".join([f"Wrote {path}.", *(warnings or ())]))

        if path := choose_output(self._stage, self._document, title, filters, ending):
            self.worker.start(f"Writing {path.name}", partial(work, path), partial(tell, path))

    def network(self) -> None:
        network, writable = self._document.committed, [format for format in FORMATS if format.writable]
        self._export(
            "Export the network",
            {format.name: format.suffixes for format in [*writable[1:], writable[0]]},
            lambda path, _task: formats.write(network, path),
        )

    def _frame(self) -> writers.Frame:
        return writers.Frame(self._stage.canvas.camera, self._stage.canvas.size(), current_theme())

    def _sentence(self) -> str:
        """What the picture shows."""
        stage, playback, failed = self._stage, self._stage.playback, self._stage.what_if.failed_arc
        if stage.view == "change" and failed is not None and stage.display.comparison and playback.at_end:
            return f"What changes if {self._document.network.arc_name(failed)} fails."
        return playback.trace.sentence(playback.step) if playback.trace and stage.view != "network" else ""

    def picture(self) -> None:
        stage, frame = self._stage, self._frame()
        scenes = [canvas.scene for canvas in (stage.twin, stage.canvas) if not canvas.isHidden()]
        sentence = self._sentence()
        filters: Filters = {suffix[1:].upper(): (suffix,) for suffix in writers.PICTURES}
        self._export(
            "Export the view", filters, lambda path, _task: writers.save_picture(path, frame, scenes, sentence, scale=2)
        )

    def animation(self) -> None:
        stage, frame, network = self._stage, self._frame(), self._document.committed
        result, trace, stops, display = stage.session.shown, stage.playback.trace, stage.playback.stops, stage.display
        view = "solution" if stage.view == "network" else stage.view
        views = [view] if stage.twin.isHidden() else ["solution", view]
        assert trace

        def work(path: Path, task: Task) -> list[str]:
            writers.save_animation(
                path,
                frame,
                lambda step: [scene_for(view, network, result, step, display) for view in views],
                trace,
                stops,
                task.progress,
            )
            if len(stops) > writers.MOST_FRAMES:
                return [f"It shows {writers.MOST_FRAMES} of the {len(stops):,} steps."]
            return []

        self._export("Export the playback", {"GIF": (".gif",)}, work)

    def results(self) -> None:
        result = self._stage.session.result
        assert result
        self._export(
            "Export the results",
            {"CSV": (".csv",)},
            lambda path, task: writers.save_results(path, result, task.progress),
            "-results",
        )

    def table(self, owner: str) -> None:
        columns = self._stage.table_columns(owner)
        self._export(
            f"Export the table of {owner}s",
            {"CSV": (".csv",)},
            lambda path, task: writers.save_table(path, owner, columns, task.progress),
            f"-{owner}s",
        )

    def steps(self) -> None:
        trace, stops = self._stage.playback.trace, self._stage.playback.stops
        assert trace
        self._export(
            "Export the steps",
            {"CSV": (".csv",)},
            lambda path, task: writers.save_steps(path, trace, stops, task.progress),
            "-steps",
        )
