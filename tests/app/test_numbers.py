"""The tables, the inspector and resources."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication

import gainnet_gui as gn
from tests.app.user import SHIFT


def cell(user, table, row, column):
    index = table.model.index(row, column)
    table.view.scrollTo(index)
    return table.view.visualRect(index).center()


def click_cell(user, table, row, column, keys=Qt.NoModifier):
    user.click(cell(user, table, row, column), keys, on=table.view.viewport())
    table.view.setFocus()


def sort_by(user, table, column):
    header = table.view.horizontalHeader()
    user.click((header.sectionViewportPosition(column) + 20, 5), on=header.viewport())


def test_sort_filter_and_the_shared_selection(user):
    user.open("paper-flow")
    table = user.window.details.page("Arcs")
    sort_by(user, table, 2)
    assert table.model.index(0, 2).data() == "20"
    user.type("capacity >= 45", table.filter)
    assert table.model.items.tolist() == [1, 7, 3]
    click_cell(user, table, 1, 0)
    assert user.selection.arcs.tolist() == [7]
    user.click(user.arc(3))
    assert table.view.selected_block()[0].tolist() == [2]
    user.type("speed > 3", table.filter)
    assert "no column" in table.filter.complaint and table.model.rowCount() == 3
    user.type("6", table.filter)
    assert table.model.items.tolist() == [5, 2]


def test_editing_a_cell_keeps_every_digit_and_explains_a_bad_value(user):
    user.open("paper-flow")
    table = user.window.details.page("Arcs")
    click_cell(user, table, 0, 3)
    user.key("F2")
    user.type("-1")
    assert "above 0" in QApplication.focusWidget().complaint and not user.document.modified
    user.type("99,95%")
    assert user.network.gain[0] == 0.9995 and table.model.index(0, 3).data() == "0.9995"
    table.view.setFocus()
    user.key("F2", "Return")
    assert user.document.history.count() == 1
    box = table.view.visualRect(table.model.index(1, 6))
    user.click(QPoint(box.left() + 28, box.center().y()), on=table.view.viewport())
    assert user.network.two_way.tolist()[:2] == [False, True]


def test_copy_and_paste_with_a_spreadsheet(user):
    user.open("paper-flow")
    table, clipboard = user.window.details.page("Arcs"), QApplication.clipboard()
    click_cell(user, table, 0, 2)
    click_cell(user, table, 1, 3, SHIFT)
    user.key("Ctrl+C")
    assert clipboard.text() == "40\t0.5\n45\t0.75\n"
    clipboard.setText("1,5\t90%\r\n∞\t2e-1\r\n")
    user.key("Ctrl+V")
    assert user.network.capacity[:2].tolist() == [1.5, np.inf] and user.network.gain[:2].tolist() == [0.9, 0.2]
    clipboard.setText("3\t1\n4\tx\n")
    user.key("Ctrl+V")
    assert "column Gain" in user.stage.banner.text and user.document.history.count() == 1
    click_cell(user, table, 0, 2)
    click_cell(user, table, 1, 2, SHIFT)
    clipboard.setText("7")
    user.key("Ctrl+V")
    assert user.network.capacity[:3].tolist() == [7, 7, 25]


def test_pasting_a_list_of_arcs_makes_a_network_that_copies_back(user):
    table, clipboard = user.window.details.page("Arcs"), QApplication.clipboard()
    text = (
        "From\tTo\tCapacity\tGain\tMinimum\tcost\tTwo-way\tReversible\n"
        "007\t'=1+1\t4\t0.5\t0\t2\tyes\tno\n'=1+1\tZürich\tinf\t1\t3\t0\tno\tyes\n"
    )
    clipboard.setText(text)
    table.view.setFocus()
    user.key("Ctrl+V")
    assert user.network.ids.tolist() == ["007", "=1+1", "Zürich"] and np.isfinite(user.network.x).all()
    clipboard.clear()
    user.key("Ctrl+A", "Ctrl+C")
    assert clipboard.text() == text


def test_a_million_rows(user):
    rng = np.random.default_rng(0)
    network = gn.Network.from_arrays(*rng.integers(0, 5000, (2, 1_000_000)), rng.permutation(1_000_000))
    user.document.load(network.replace(x=rng.random(5000), y=rng.random(5000)), "large")
    table = user.window.details.page("Arcs")
    sort_by(user, table, 2)
    assert table.model.index(999_999, 2).data() == "999999"
    user.type("capacity < 1000", table.filter)
    table.view.setFocus()
    user.key("Ctrl+A")
    assert (user.network.capacity[user.selection.arcs] < 1000).sum() == len(user.selection.arcs) == 1000
    user.type("", table.filter)
    sort_by(user, table, 3)
    assert len(table.model.marked) == 1000
    assert len(user.canvas.drawing.geometry.links) < 60_000


def test_the_inspector_edits_many_at_once(user):
    user.open("compromise-path")
    user.click(user.arc(0))
    user.click(user.arc(4), SHIFT)
    editors = user.window.inspector.editors
    assert (editors["Capacity"].text(), editors["Gain"].text()) == ("", "1")
    user.type("2,5", editors["time"])
    user.press(editors["Two-way"])
    assert user.network.resources["time"].tolist() == [2.5, 1, 9, 9, 2.5, 5]
    assert np.flatnonzero(user.network.two_way).tolist() == [0, 4] and user.document.history.count() == 2


def test_notes_being_typed_are_saved(user, tmp_path):
    user.qtbot.keyClicks(user.window.inspector.editors["Notes"], "Dry season")
    user.pick(user.window.inspector.editors["Capacity limits"], 1)
    user.expect(tmp_path / "notes.gainnet")
    user.key("Ctrl+S")
    saved = gn.load(tmp_path / "notes.gainnet")
    assert (saved.notes, saved.capacity_at) == ("Dry season", "both")


def test_resources_and_derived_gains(user):
    def edit(dialog):
        user.type("time", dialog.new_name)
        assert "already" in dialog.new_name.complaint
        user.type("toll", dialog.new_name)
        user.type("3", dialog.controls["toll"][1])
        user.type("km", dialog.controls["time"][0])
        user.press(dialog.controls["cost"][2])
        user.type("0.2%", dialog.loss)
        user.qtbot.keyClick(dialog.loss, Qt.Key_Escape)
        assert not dialog.isVisible()

    user.open("compromise-path")
    before = user.text
    user.expect(edit)
    user.key("Ctrl+L")
    user.activate()
    assert dict(user.network.limits) == {"km": 10, "toll": 3} and list(user.network.resources) == ["km", "toll"]
    assert user.network.gain[2] == pytest.approx(0.998**9)
    user.key(*["Ctrl+Z"] * 5)
    assert user.text == before
