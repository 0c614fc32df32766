"""From a new process with nothing compiled to a first answer, beside importing numba, NumPy and Qt."""

import os
import statistics
import subprocess
import sys
import tempfile
import time

from gainnet_gui.solvers.problems import PROBLEMS
from tests.benchmarks.timing import duration, header, row
from tests.support import ROOT

IMPORTING = "import numba, numpy, PySide6.QtWidgets; print(flush=True)"
# As the application starts, with the child that compiles ahead.
IN_THE_WINDOW = """
import sys
from pathlib import Path
from PySide6.QtCore import QTimer
from gainnet_gui.app.start import make_application
from gainnet_gui.app.window import MainWindow
application, window = make_application(), MainWindow()
window.show()
window.files.opener.opened.connect(lambda: (window.session.ask(problem=sys.argv[2]), window.solve()))
window.session.solved.connect(lambda: (window.repaint(), print(flush=True), QTimer.singleShot(0, window.close)))
window.files.open(Path(sys.argv[1]), sample=True)
window.session.compile_ahead()
application.exec()
"""
RUNS = 3


def until_first_line(bytecode, *arguments):
    with tempfile.TemporaryDirectory() as folder:
        fresh = os.environ | {"GAINNET_HOME": folder, "NUMBA_CACHE_DIR": folder}
        fresh |= {"PYTHONPYCACHEPREFIX": bytecode, "PYTHONDONTWRITEBYTECODE": ""}
        fresh.setdefault("QT_QPA_PLATFORM", "xcb" if "DISPLAY" in fresh else "offscreen")
        began = time.perf_counter()
        with subprocess.Popen([sys.executable, *arguments], env=fresh, cwd=ROOT, stdout=subprocess.PIPE) as child:
            assert child.stdout.readline()
            seconds = time.perf_counter() - began
            child.stdout.read()
        assert child.returncode == 0
        return seconds


def run():
    """Python's own bytecode is there, as after an installation: a first round writes it, and is not counted."""
    with tempfile.TemporaryDirectory() as bytecode:
        measure(bytecode)


def measure(bytecode):
    header("The first answer", "Problem", "Importing", "Command line ÷ importing", "Window ÷ importing")
    for problem in PROBLEMS:
        sample = "14-several-generators" if problem == "min-cost-flow" else "06-cold-chain"
        file = f"sample_networks/{sample}.gainnet"
        ways = (
            ("-c", IMPORTING),
            ("-m", "gainnet_gui", "solve", file, "--problem", problem),
            ("-c", IN_THE_WINDOW, file, problem),
        )
        runs = [[until_first_line(bytecode, *way) for way in ways] for _ in range(1 + RUNS)][1:]
        importing, *ours = map(statistics.median, zip(*runs, strict=True))
        row(f"`{problem}`", duration(importing), *(f"{seconds / importing:.1f}×" for seconds in ours))
