"""Redraw the manual's pictures from the real window: `python docs/screenshots.py`. It needs no display on Linux."""

import os
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from PySide6.QtTest import QTest

from gainnet_gui import cli
from gainnet_gui.app.places import sample_files
from gainnet_gui.app.start import make_application
from gainnet_gui.app.tasks import Worker
from gainnet_gui.app.window import MainWindow
from gainnet_gui.network import edits


class Picture(NamedTuple):
    sample: str
    tab: str
    theme: str = "light"
    algorithm: str | None = None
    before: Callable[[MainWindow], object] = lambda _window: None  # solving
    after: Callable[[MainWindow], object] = lambda _window: None


def raise_demand(window: MainWindow) -> None:
    network = window.document.network
    window.document.edit("Change demand", edits.assign(network, [network.node("July town")], demand=110.0))


PICTURES = {
    "window": Picture("generators", "Capacity", after=lambda window: window.stage.toggle_prices()),
    "shortfall": Picture("dry-season", "Shortfall", before=raise_demand),
    "outages": Picture("generators", "Outages", after=lambda window: window.stage.show_outage(8)),
    "playback": Picture(
        "paper-gain-path", "Steps", "light", "bellman-ford", after=lambda window: window.playback.go_to(4)
    ),
    "tolerance": Picture("paper-tolerance", "Intervals", "dark"),
}


def sample_file(words: str) -> Path:
    return next(path for path in sample_files() if words in path.name)


def redraw_animation(folder: Path) -> None:
    options = ["--problem", "flow", "--algorithm", "augmenting", "--size", "880x376"]
    if status := cli.main(["render", str(sample_file("irrigation")), *options, "-o", str(folder / "canals.gif")]):
        sys.exit(status)


def settle(window: MainWindow) -> None:
    QTest.qWait(50)
    while any(worker.busy for worker in window.findChildren(Worker)):
        QTest.qWait(50)


def redraw(folder: Path) -> None:
    window = MainWindow()
    window.resize(1366, 744)
    window.show()
    for name, (sample, tab, theme, algorithm, before, after) in PICTURES.items():
        window.set_theme(theme)
        window.files.open(sample_file(sample), sample=True)
        settle(window)
        before(window)
        window.session.ask(algorithm=algorithm)
        for _ in range(2):  # the second run's time is without the first's set-up
            window.solve()
            settle(window)
        window.details.page(tab)
        settle(window)
        after(window)
        settle(window)
        window.repaint()  # a chart's axes find their width only once drawn
        settle(window)
        window.grab().save(str(folder / f"{name}.png"))
        window.document.history.setClean()
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["GAINNET_HOME"] = home
        if sys.platform == "linux" and "DISPLAY" not in os.environ:
            os.environ["QT_QPA_PLATFORM"] = "offscreen"
        application = make_application()
        images = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent / "images"
        redraw(images)
        redraw_animation(images)
