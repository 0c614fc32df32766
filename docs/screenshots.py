"""Redraw the manual's pictures from the real window: `python docs/screenshots.py`. It needs no display on Linux."""

import os
import sys
import tempfile
from pathlib import Path

from PySide6.QtTest import QTest

from gainnet_gui.app.places import sample_files
from gainnet_gui.app.start import make_application
from gainnet_gui.app.tasks import Worker
from gainnet_gui.app.window import MainWindow

# Picture: sample, theme, algorithm, tab, the words of the step to stop at.
PICTURES = {
    "window": ("power-grid", "light", None, "Charts", None),
    "playback": ("paper-gain-path", "light", "bellman-ford", "Steps", "Node 4"),
    "tolerance": ("paper-tolerance", "dark", None, "Intervals", None),
}


def settle(window: MainWindow) -> None:
    QTest.qWait(50)
    while any(worker.busy for worker in window.findChildren(Worker)):
        QTest.qWait(50)


def redraw(folder: Path) -> None:
    window = MainWindow()
    window.resize(1366, 744)
    window.show()
    for name, (sample, theme, algorithm, tab, words) in PICTURES.items():
        window.set_theme(theme)
        window.files.open(next(path for path in sample_files() if sample in path.name), sample=True)
        settle(window)
        window.session.ask(algorithm=algorithm)
        for _ in range(2):  # the second run's time is without the first's set-up
            window.solve()
            settle(window)
        window.details.page(tab)
        if words and (trace := window.playback.trace):
            window.playback.seek(next(step for step in trace.phases if trace.sentence(step).startswith(words)))
        settle(window)
        window.grab().save(str(folder / f"{name}.png"))
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["GAINNET_HOME"] = home
        if sys.platform == "linux" and "DISPLAY" not in os.environ:
            os.environ["QT_QPA_PLATFORM"] = "offscreen"
        application = make_application()
        redraw(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent / "images")
