"""Opening other tools' files in the window."""

import numpy as np
import pytest

from gainnet_gui.app.storage import loading
from tests.app.user import PATIENCE
from tests.support import DATA, needs_data

REAL = [path for path in sorted(DATA.glob("*/*")) if path.parent.name != "rcsp" and "_node" not in path.name]


def settled(user, dialog):
    user.qtbot.waitUntil(lambda: not dialog.worker.busy, timeout=PATIENCE)
    return dialog.summary.text()


def test_a_clear_file_opens_with_a_summary_and_its_columns_can_be_changed(user, tmp_path):
    (tmp_path / "a.csv").write_text("Source,Target,Weight,km\na,b,3,9\n")
    user.open(tmp_path / "a.csv")
    assert "Read 2 nodes and 1 arc" in user.stage.banner.text and '"Weight"' in user.stage.banner.text

    def change(dialog):
        assert dialog.columns["capacity"].currentText() == "Weight"
        user.pick(dialog.columns["capacity"], 4)
        settled(user, dialog)
        user.press(dialog.open_button)

    user.expect(change)
    user.press_named(user.stage.banner, "Change columns…")
    assert user.network.capacity[0] == 9 and list(user.network.resources) == ["Weight"]


def test_the_dialog_asks_until_nothing_is_open(user, tmp_path):
    (tmp_path / "a.csv").write_text("p;q;capacity\na;b;1.200\nb;c;\n")

    def decide(dialog):
        assert not dialog.open_button.isEnabled() and dialog.model.item(0, 2).text() == "1.200"
        assert "Choose the columns" in dialog.summary.text() and "--" not in dialog.summary.text()
        for field, index in (("from", 1), ("to", 2)):
            user.pick(dialog.columns[field], index)
            settled(user, dialog)
        assert "could be 1.2 or 1200. Choose the decimal mark" in dialog.summary.text()
        user.pick(dialog.decimal, 2)
        assert "1 arc has no capacity. " in settled(user, dialog)
        user.type("∞", dialog.missing)
        assert "3 nodes and 2 arcs" in settled(user, dialog)
        user.press(dialog.open_button)

    user.expect(decide)
    user.open(tmp_path / "a.csv")
    assert user.network.capacity.tolist() == [1200, np.inf]


def test_a_large_file_loads_in_a_child_and_can_be_cancelled(user, tmp_path):
    path = tmp_path / "a.csv"
    path.write_text("from,to,capacity\n" + "a,b,1\n" * (loading.LARGE_FILE // 5))
    user.window.files.open(path)
    user.qtbot.waitUntil(user.window.cancel_button.isVisible)
    user.press(user.window.cancel_button)
    user.wait()
    assert user.network.arc_count == 0 and not user.stage.banner.text
    path.write_text(path.read_text() + "a,b,-1\n")
    user.open(path)
    assert f"line {loading.LARGE_FILE // 5 + 2}" in user.stage.banner.text


@needs_data
@pytest.mark.parametrize("path", REAL, ids=lambda path: path.name)
def test_every_real_file_opens_and_is_drawn(user, path):
    if path.parent.name == "yed" or path.stem == "Geant2012":
        user.expect(
            lambda dialog: (user.type("1", dialog.missing), settled(user, dialog), user.press(dialog.open_button))
        )
    user.open(path)
    assert len(user.canvas.drawing.geometry.nodes) == user.network.node_count > 1
