"""Build the wheel, install it read-only outside the checkout, and use its window there.

With `--installed`, only use the window of whichever GainNet this Python has installed.
"""

import os
import stat
import subprocess
import sys
import tempfile
import time
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[1]


def use_the_window() -> None:
    from PySide6.QtTest import QTest

    import gainnet_gui
    from gainnet_gui.app.dialogs.gallery import GalleryDialog
    from gainnet_gui.app.start import make_application
    from gainnet_gui.app.window import MainWindow
    from gainnet_gui.devices import cuda

    assert CHECKOUT not in Path(gainnet_gui.__file__).parents, gainnet_gui.__file__
    faults: list[BaseException] = []  # Qt would only print one that is raised in a handler
    sys.excepthook = lambda *fault: (faults.append(fault[1]), sys.__excepthook__(*fault))
    application = make_application()
    window = MainWindow()
    window.show()
    window.welcome()
    window.set_theme("dark")
    window.solve()
    deadline = time.monotonic() + 300
    while window.session.worker.busy and time.monotonic() < deadline:
        QTest.qWait(20)
    assert window.session.result and window.session.result.verdict.proven, window.session.failure
    for tab in window.details.names:
        window.details.page(tab)
        assert not window.grab().isNull()
    assert not faults, faults
    assert not window.windowIcon().pixmap(32).isNull() and not window.commands["open"].icon().isNull()
    assert application.palette().window().color().lightness() < 100 and "gather" in cuda.SOURCE
    assert GalleryDialog(window).list.count() >= 10
    print(f"GainNet {gainnet_gui.__version__} on Python {sys.version.split()[0]} works outside the checkout.")
    window.close()


def check_wheel(folder: Path) -> None:
    pip, site = [sys.executable, "-m", "pip", "--quiet"], folder / "site"
    subprocess.run([*pip, "wheel", "--no-deps", "--wheel-dir", folder, CHECKOUT], check=True)
    subprocess.run([*pip, "install", "--no-deps", "--no-compile", "--target", site, *folder.glob("*.whl")], check=True)
    files = set(site.rglob("*"))
    for path in files:
        path.chmod(path.stat().st_mode & ~(stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH))
    environment = os.environ | {"PYTHONPATH": str(site), "PYTHONDONTWRITEBYTECODE": "1", "QT_QPA_PLATFORM": "offscreen"}
    environment |= {"GAINNET_HOME": str(folder / "home"), "NUMBA_CACHE_DIR": str(folder / "cache")}
    for arguments in (["-m", "gainnet_gui", "--version"], [str(Path(__file__).resolve()), "--installed"]):
        subprocess.run([sys.executable, *arguments], cwd=folder, env=environment, check=True)
    assert set(site.rglob("*")) == files, "it wrote into its own installation"  # root may, despite the permissions


if __name__ == "__main__":
    if "--installed" in sys.argv:
        use_the_window()
    else:
        with tempfile.TemporaryDirectory() as temporary:
            check_wheel(Path(temporary))
