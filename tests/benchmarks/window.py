"""The window without OpenGL: frame rates, the longest stall during background work, Cancel, and starting up."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.benchmarks.timing import duration, header, row
from tests.support import DATA, ROOT

STARTING = """
import sys
from PySide6.QtWidgets import QApplication
import gainnet_gui.cli
from gainnet_gui.app.window import MainWindow
application = QApplication([])
window = MainWindow()
window.show()
application.processEvents()
print("numba" in sys.modules, flush=True)
"""


def run():
    """In a process of its own with an empty kernel cache, so that compiling is measured too."""
    with tempfile.TemporaryDirectory() as folder:
        fresh = os.environ | {"GAINNET_HOME": folder, "NUMBA_CACHE_DIR": folder}
        fresh.setdefault("QT_QPA_PLATFORM", "xcb" if "DISPLAY" in fresh else "offscreen")
        subprocess.run([sys.executable, "-m", "tests.benchmarks.window", folder], env=fresh, cwd=ROOT, check=True)
        began = time.perf_counter()
        with subprocess.Popen([sys.executable, "-c", STARTING], env=fresh, stdout=subprocess.PIPE, text=True) as child:
            loaded = child.stdout.readline().strip()
            print(f"\nThe window appears after {duration(time.perf_counter() - began)}; numba loaded: {loaded}.")


def measure(folder):
    from PySide6.QtCore import QEventLoop, QPoint, QPointF, Qt, QTimer
    from PySide6.QtTest import QTest

    import gainnet_gui as gn
    from gainnet_gui.app.start import make_application
    from gainnet_gui.app.tasks import Worker
    from gainnet_gui.app.window import MainWindow
    from gainnet_gui.generators import generate

    files = {}
    if DATA.is_dir():
        files["Chicago"] = DATA / "tntp" / "ChicagoRegional_net.tntp", "1", "1700"
    for name, suffix, network in (
        ("1,000,000-arc grid", "npz", generate("grid", rows=708, columns=708, gain=(0.95, 1))),
        ("1,000,000 random arcs", "csv", generate("sparse", nodes=20_000, arcs=1_000_000)),
    ):
        gn.save(network, folder / f"large.{suffix}")
        files[name] = folder / f"large.{suffix}", network.source, network.sink
    del network
    application = make_application()
    window = MainWindow()
    window.resize(1366, 744)
    window.show()
    QTest.qWait(500)
    canvas, session, playback = window.stage.canvas, window.session, window.playback

    def longest_stall(action):
        beats, loop = [time.perf_counter()], QEventLoop()
        idle = 0

        def beat():
            nonlocal idle
            beats.append(time.perf_counter())
            idle = 0 if any(worker.busy for worker in window.findChildren(Worker)) else idle + 1
            if idle > 10:
                loop.quit()

        timer = QTimer(interval=4, timeout=beat)
        timer.start()
        action()
        loop.exec()
        timer.stop()
        return duration(max(later - earlier for earlier, later in zip(beats, beats[1:], strict=False)))  # noqa: RUF007

    def frames_a_second(change, count=40):
        began = time.perf_counter()
        for frame in range(count):
            change(frame)
            application.processEvents()
        return f"{count / (time.perf_counter() - began):.0f}"

    def cancel_delay():
        session.ask(problem="flow", algorithm="augmenting")
        session.solve()
        while (task := session.worker.task) and task.control.steps < 1000:
            QTest.qWait(5)
        assert task, session.failure or "the run ended before it could be cancelled"
        began = time.perf_counter()
        window.question.solve_button.click()
        while session.worker.busy:
            QTest.qWait(1)
        return duration(time.perf_counter() - began)

    header(
        f"The window ({application.platformName()})",
        "Network",
        "Pan",
        "Zoom",
        "Playback",
        "Loading",
        "Solving",
        "Laying out",
        "Cancel",
    )
    for name, (path, source, sink) in files.items():
        window.document.history.setClean()
        loading = longest_stall(lambda path=path: window.files.open(path))
        window.document.load(window.document.network.replace(source=source, sink=sink), name)
        QTest.qWait(100)
        solving = longest_stall(window.solve)
        assert session.result and not session.failure, session.failure
        canvas.fit()
        middle = canvas.rect().center()
        QTest.mousePress(canvas, Qt.MiddleButton, Qt.NoModifier, middle)
        pan = frames_a_second(
            lambda frame, middle=middle: QTest.mouseMove(canvas, middle + QPoint(8 + 3 * frame, frame))
        )
        QTest.mouseRelease(canvas, Qt.MiddleButton, Qt.NoModifier, middle)
        canvas.fit()
        zoom = frames_a_second(
            lambda frame, middle=middle: canvas.zoom(1.2 if frame < 20 else 1 / 1.2, QPointF(middle))
        )
        canvas.fit()
        playing = frames_a_second(lambda frame: playback.go_to(len(playback.stops) * frame // 41))
        cancel = cancel_delay()
        laying_out = longest_stall(lambda: window.editing.lay_out("stress"))
        row(name, *(f"{rate} fps" for rate in (pan, zoom, playing)), loading, solving, laying_out, cancel)
    window.document.history.setClean()
    window.close()


if __name__ == "__main__":
    measure(Path(sys.argv[1]))
