"""The window takes up the settings and the recovery copy that a release left in its home folder."""

import shutil
from pathlib import Path

import numpy as np
import pytest
from PySide6.QtCore import QSize, Qt

from gainnet_gui.app.storage.files import recent_files
from gainnet_gui.app.theme import current_theme
from gainnet_gui.app.window import MainWindow
from tests.app.conftest import user  # noqa: F401
from tests.released.test_saved_files import WHOLE


@pytest.fixture(autouse=True)
def left_by_the_release(home):
    shutil.copytree(Path(__file__).parent / "a463dbe-home", home)


def test_its_settings_still_hold(user):  # noqa: F811
    window = MainWindow()
    window.show()
    window.welcome()
    assert window.document.network.node_count == 0 and window.size() == QSize(700, 500)
    assert current_theme().name == "dark" and window.stage.canvas.shows_grid and not window.stage.canvas.animated
    assert window.dockWidgetArea(window.docks[0]) == Qt.LeftDockWidgetArea and not window.docks[2].isVisible()
    assert recent_files() == ["/networks/Zürich, dry.gainnet", "/networks/roads.tntp"]


def test_its_recovery_copy_comes_back_whole(user):  # noqa: F811
    assert user.window.files.offer_recovery() and "dry.gainnet" in user.stage.recovery.text
    user.press_named(user.stage.recovery, "Recover")
    user.wait()
    assert user.document.modified and user.document.path == Path("/networks/dry.gainnet")
    for field, expected in WHOLE.items():
        value = getattr(user.network, field)
        if field in ("x", "y"):  # the last node had no position, and is given one
            value, expected = value[:-1], expected[:-1]
        np.testing.assert_equal(dict(value) if isinstance(expected, dict) else value, expected, err_msg=field)
