"""Opening other tools' files in the window."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

import gainnet_gui as gn
from gainnet_gui import formats
from gainnet_gui.app.storage import loading
from tests.app.user import PATIENCE
from tests.formats.contents import sketch
from tests.support import DATA, needs_data

REAL = [path for path in sorted(DATA.glob("*/*")) if path.parent.name != "rcsp" and "_node" not in path.name]


def settled(user, dialog):
    user.qtbot.waitUntil(lambda: not dialog.worker.busy, timeout=PATIENCE)
    return dialog.summary.text()


def choose(user, dialog, box, value):
    """From the open list, so that the entries on the way are not chosen too."""
    box.showPopup()
    box.view().setCurrentIndex(box.model().index(box.findData(value), 0))
    QTest.keyClick(box.view(), Qt.Key.Key_Return)
    return settled(user, dialog)


def test_a_clear_file_opens_at_once_and_can_be_read_again(user, tmp_path):
    assert not user.action("Read Again Differently").isEnabled()
    (tmp_path / "a.csv").write_text("Source,Target,capacity,km\na,b,3,9\n")
    user.open(tmp_path / "a.csv")
    assert user.stage.banner.text == 'Read 2 nodes and 1 arc from CSV, with "km" as a resource.'

    def change(dialog):
        choose(user, dialog, dialog.account.role_box("km"), "capacity")
        assert dialog.account.role_box("capacity").currentText() == "resource"
        user.press(dialog.open_button)

    def switch(dialog):
        assert dialog.account.role_box("km").currentText() == "capacity" and not dialog.two_way.isChecked()
        user.press(dialog.two_way)
        settled(user, dialog)
        user.press(dialog.open_button)

    user.expect(change, switch)
    user.press_named(user.stage.banner, "How it was read…")
    user.wait()
    assert sketch(user.network) == "a>b 9"
    user.command("Read Again Differently")
    user.wait()
    assert sketch(user.network) == "a=b 9"
    user.command("New")
    assert not user.action("Read Again Differently").isEnabled()


def test_guesses_are_shown_first_and_each_can_be_undone(user, tmp_path):
    (tmp_path / "a.csv").write_text("bus0,bus1,cap,loss_pct,status\n1,2.0,5,2,1\n2,3,4,1,0\n")

    def correct(dialog):
        assert dialog.account.unit_box("loss_pct").currentText() == "percent" and dialog.two_way.isChecked()
        assert "power lines" in dialog.summary.text() and "--" not in dialog.summary.text()
        choose(user, dialog, dialog.account.unit_box("loss_pct"), "permille")
        choose(user, dialog, dialog.account.role_box("status"), "skip")
        for box in (dialog.two_way, dialog.keep_ids):
            user.press(box)
            settled(user, dialog)
        user.press(dialog.open_button)

    user.expect(lambda dialog: user.press(dialog.open_button), correct)
    user.open(tmp_path / "a.csv")
    assert sketch(user.network) == "1=2 5 x0.98"
    user.open(tmp_path / "a.csv")
    assert sketch(user.network) == "1>2.0 5 x0.998; 2>3 4 x0.999"


def test_the_dialog_asks_until_nothing_is_open(user, tmp_path):
    (tmp_path / "a.csv").write_text("p;q;capacity;efficiency\na;b;1.200;95\nb;c;;90\n")

    def decide(dialog):
        assert not dialog.open_button.isEnabled() and dialog.model.item(0, 2).text() == "1.200"
        assert "Choose the columns" in dialog.summary.text() and "--" not in dialog.summary.text()
        choose(user, dialog, dialog.account.role_box("p"), "from")
        said = choose(user, dialog, dialog.account.role_box("q"), "to")
        assert "could be 1.2 or 1200. Choose the decimal mark" in said
        user.pick(dialog.decimal, 2)
        assert "1 arc has no capacity. " in settled(user, dialog)
        user.type("∞", dialog.missing)
        assert "Choose the column's unit" in settled(user, dialog)
        assert "3 nodes and 2 arcs" in choose(user, dialog, dialog.account.unit_box("efficiency"), "percent")
        user.press(dialog.open_button)

    user.expect(decide)
    user.open(tmp_path / "a.csv")
    assert sketch(user.network) == "a>b 1200 x0.95; b>c inf x0.9"


def test_a_fault_in_a_column_leads_to_the_dialog(user, tmp_path):
    (tmp_path / "a.csv").write_text("from,to,capacity,gain\na,b,5,-20\n")
    user.open(tmp_path / "a.csv")
    assert "a gain must be above 0" in user.stage.banner.text

    def skip(dialog):
        choose(user, dialog, dialog.account.role_box("gain"), "skip")
        user.press(dialog.open_button)

    user.expect(skip)
    user.press_named(user.stage.banner, "Change columns…")
    assert sketch(user.network) == "a>b 5"


def test_a_sink_against_the_arrows_brings_an_offer(user, tmp_path):
    gn.save(gn.Network.from_arrays([1, 1], [0, 2], [5, 4], source="0", sink="2"), tmp_path / "a.gainnet")
    user.open(tmp_path / "a.gainnet")
    assert user.solve("widest").status == "no-path" and "2 could be reached against" in user.stage.banner.text
    user.press_named(user.stage.banner, "Make all arcs two-way")
    user.wait()
    assert user.solution.value == 4 and user.undo_name == "Make all arcs two-way" and not user.stage.banner.text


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
    elif formats.read(path).guessed:
        user.expect(lambda dialog: user.press(dialog.open_button))
    user.open(path)
    assert len(user.canvas.drawing.geometry.nodes) == user.network.node_count > 1
