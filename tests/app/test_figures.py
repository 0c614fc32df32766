"""Figures add up as they are written, and those of what is selected can be read at any size."""

import csv
import re
from decimal import Decimal

import numpy as np
import pytest
from PySide6.QtTest import QTest

import gainnet_gui as gn
from gainnet_gui import formats
from gainnet_gui.app.canvas.links import LinkPainter
from gainnet_gui.app.dialogs.asking import run
from gainnet_gui.app.dialogs.gallery import GalleryDialog
from gainnet_gui.app.dialogs.generate import GenerateDialog
from gainnet_gui.network.numbers import apart, balanced, percent
from tests.app.scenes import labels_on
from tests.support import DATA, needs_data

CASE118, CHICAGO = DATA / "pglib" / "pglib_opf_case118_ieee.m", DATA / "tntp" / "ChicagoSketch_net.tntp"


def numbers_in(text):
    return [Decimal(number.replace(",", "")) for number in re.findall(r"-?\d[\d,]*(?:\.\d+)?", text)]


def test_a_sum_adds_up_as_it_is_written():
    assert balanced([2122.72], [1873.31, 249.41]) == ["2122.7", "1873.3", "249.4"]
    assert balanced([110, 0], [20.875, 89.125]) == ["110", "0", "20.875", "89.125"]
    assert balanced([2000.42], [1997.01, 3.41]) == ["2000.4", "1997", "3.4"]
    assert balanced([2 / 3], [1 / 3, 1 / 3]) == ["0.6667", "0.3333", "0.3334"]
    assert balanced([10.0001], [3.0001, 3.0001]) == ["10", "3", "3"]  # what does not balance is not made to
    rng = np.random.default_rng(0)
    for parts in (rng.uniform(1, 9, (500, 2)) * 10.0 ** rng.integers(-2, 9, (500, 1)) * [1, 0.1]).tolist():
        total, *written = numbers_in(" ".join(balanced([sum(parts)], parts)))
        assert total == sum(written)


def test_rounding_hides_no_difference_that_matters():
    assert list(map(percent, (0, 0.0029, 0.344, 0.9996, 1 - 1e-15))) == [
        "0%",
        "0.3%",
        "34%",
        "99.96%",
        "100%",
    ]
    assert (apart(2963.4, 2962.6), apart(170.123, 150), apart(0.1 + 0.2, 0.3)) == ("2963.4", "170.1", "0.3")


@needs_data
def test_a_grids_plan_its_outage_and_its_flow(user, tmp_path):
    user.open(CASE118)
    user.solve("min-cost-flow")
    table = user.window.details.page("Arcs")
    worth, limiting = user.column("Arcs", "Worth"), user.column("Arcs", "Limiting")
    assert worth[154] == pytest.approx(1.624, abs=1e-3) and np.array_equal(worth > 0, limiting)
    user.expect(tmp_path / "plan.csv")
    user.command("Results as CSV")
    user.wait()
    rows = list(csv.DictReader((tmp_path / "plan.csv").read_text("utf-8-sig").splitlines()))
    saved = {int(row["arc"]): float(row["worth"]) for row in rows if row["limiting"] == "yes"}
    assert saved == {arc: worth[arc] for arc in np.flatnonzero(limiting)}

    QTest.keyClicks(table.filter, "use > 90")  # and no Enter
    user.qtbot.waitUntil(lambda: table.model.rowCount() == 18)
    QTest.keyClicks(table.filter, "x")
    user.qtbot.wait(300)
    assert table.model.rowCount() == 18 and not table.filter.complaint
    user.type("", table.filter)

    user.click(user.arc(176))
    assert user.window.inspector.remarks["arc"].text() == "Flow 70.27 · runs forward · use 52%"
    assert {"110→112", "70.27/135 → 68"} <= labels_on(user.canvas)
    user.key("X")
    user.wait()
    fall, before, after = numbers_in(user.canvas.scene.caption)[3:6]
    assert before - fall == after and "Rerouted" in [column.name for column in table.model.columns]
    user.key("Ctrl+2")
    assert "Rerouted" not in [column.name for column in table.model.columns]

    chart = user.window.details.page("Intervals")
    user.wait()
    assert "above the scale" in chart.legend.text()  # the line of 7218
    widened = list(chart.arcs).index(103)
    assert chart.plot.value_at(chart.handle_of(widened)).y() == pytest.approx(user.network.capacity[103], abs=15)

    user.document.edit("ends", user.network.replace(source=["69", "89"], sink=["59", "11", "80"]))
    user.solve("flow")
    sent, lost, delivered = numbers_in(user.canvas.scene.caption)
    assert sent - lost == delivered
    answer = user.window.question.answer
    answer.linkActivated.emit(f"#{[part.text for part in answer.parts].index('18 more')}")
    assert user.window.inspector.remarks["arc"].text().count("↔") == 18


def test_a_route_is_shown_with_its_capacities(user):
    user.open_sample("irrigation")
    user.solve("gain-path")
    assert {"73.68/120 → 70", "70/70 → 59.5"} <= labels_on(user.canvas)
    (bottleneck,) = np.flatnonzero(user.column("Arcs", "Limiting"))
    assert user.network.arc_name(bottleneck) == "Weir→Mill" and user.column("Arcs", "Use")[bottleneck] == 1
    user.click(user.arc(bottleneck))
    user.type("80", user.window.inspector.editors["Capacity"])
    assert user.window.inspector.remarks["arc"].text().startswith("Outdated: on path 2 · enters 70")


@needs_data
def test_a_map_keeps_its_trunk_roads_and_a_close_up_labels_only_what_it_holds(user):
    user.document.load(formats.read(CHICAGO).network.replace(source="400", sink="900"), "Chicago")
    user.solve("flow")
    assert user.canvas.scene.plain_widths.name == "capacity"
    user.window.details.page("Outages")
    user.wait()
    assert "outage loss 1500" in labels_on(user.canvas)
    assert np.array_equal(user.canvas.scene.link_colours.shade >= 0, user.solution.flow > 0)
    user.window.details.page("Arcs")
    user.window.question.answer.linkActivated.emit("#1")
    labels = labels_on(user.canvas)
    assert user.stage.display.close_up and "sink" in labels and not {"400", "source"} & labels


def test_a_large_amount_keeps_its_digits_in_a_table(user):
    network = gn.Network.from_arrays([0], [1], [1e9], resources={"cost": [1.0]}, supply=[1e9, 0], demand=[0, 496283341])
    user.document.load(network.replace(x=[0, 200], y=[0, 0]), "large")
    user.solve("min-cost-flow")
    model = user.window.details.page("Arcs").model
    cells = {column.name: model.index(0, place).data() for place, column in enumerate(model.columns)}
    assert (cells["Total cost"], cells["Use"]) == ("496,283,341", "50%")


def test_a_dialog_fits_the_screen(user):
    dialog, sizes = GalleryDialog(user.window), []
    screen = dialog.screen().availableSize()
    dialog.resize(screen * 2)
    user.expect(lambda shown: (sizes.append(shown.size()), shown.reject()))
    run(dialog)
    assert sizes[0].boundedTo(screen) == sizes[0]


def test_the_dialog_that_generates_fits_a_low_screen(user):
    dialog = GenerateDialog(user.window)
    for family in range(dialog.family.count()):
        dialog.family.setCurrentIndex(family)
        assert dialog.sizeHint().height() < 768 / 2 - 30
    user.expect(lambda shown: shown.reject())
    run(dialog)


def test_the_key_of_the_tables_opens_them_also_when_they_were_closed(user):
    user.window.docks[2].close()
    user.key("Ctrl+T")
    assert user.window.details.isVisible() and not user.window.folding.folded


@needs_data
def test_a_maps_tolerances_name_the_bottleneck(user):
    user.document.load(formats.read(CHICAGO).network.replace(source="400", sink="900"), "Chicago")
    user.solve("widest")
    user.key("Ctrl+4")
    user.wait()
    assert {"888→894", "1000 in [500, ∞)"} <= labels_on(user.canvas)


def test_among_many_lines_only_one_way_arcs_have_arrowheads(user, monkeypatch):
    nodes = np.arange(144).reshape(12, 12)
    left, right, top, bottom = (part.ravel() for part in (nodes[:, :-1], nodes[:, 1:], nodes[:-1], nodes[1:]))
    tail, head = np.concatenate([left, right, top]), np.concatenate([right, left, bottom])
    network = gn.Network.from_arrays(tail, head, np.arange(len(tail)) + 1)
    user.document.load(network.replace(x=nodes.ravel() % 12 * 100.0, y=nodes.ravel() // 12 * 100.0), "streets")
    headed = []
    monkeypatch.setattr(LinkPainter, "_paint_barbs", lambda _self, _painter, curves, *_: headed.extend(curves))
    user.canvas.redraw()
    user.canvas.grab()
    assert len(headed) == len(top) and all(curve[-1].imag > curve[0].imag + 1 for curve in headed)


@needs_data
def test_a_shortfall_adds_up_and_its_labels_hide_no_node(user):
    user.open(CASE118)
    user.solve()
    user.key("Ctrl+P")
    user.click(user.node("59"))
    user.type("2000", user.window.inspector.editors["Demand"])
    user.solve()
    user.canvas.zoom(2.5, user.node("59"))
    user.qtbot.waitUntil(lambda: any(line.startswith("delivered +") for line in labels_on(user.canvas)))
    user.key("Ctrl+2", "Ctrl+0")
    assert user.canvas.scene.terminals.lines(user.network.node("59"))[1:] == ["gets 1358.6 of 2000", "641.4 short"]
    assert {"59", "54", "61"} <= labels_on(user.canvas)
    bold = [area for area, _, look, _ in user.canvas.drawing.labeller.placed if look.font.bold()]
    assert not any(area.contains(user.node(name)) for area in bold for name in ("49", "46", "66"))


def test_an_arc_that_a_closed_zone_keeps_empty_is_worth_nothing(user):
    amounts = {"resources": {"cost": [9.0, 1, 1]}, "supply": [5, 0, 0], "demand": [0, 0, 2]}
    network = gn.Network.from_arrays([0, 0, 1], [2, 1, 2], [4, 4, 4], **amounts)
    user.document.load(network.replace(x=[0, 100, 200], y=[0, 90, 0], transit=[True, False, True]), "zone")
    assert user.solve("min-cost-flow").value == 18 and user.column("Arcs", "Worth").tolist() == [0, 0, 0]


@needs_data
def test_in_a_part_of_a_grid_no_lesser_label_lies_across_another_arc(user):
    user.open(CASE118)
    user.solve()
    user.type("100", user.window.finder)
    user.qtbot.wait(200)  # until the view rests
    user.canvas.grab()
    drawing, named = user.canvas.drawing, user.canvas.scene.named_arcs
    links = drawing.geometry.links
    placed = {link: area for area, _, _, link in drawing.labeller.placed if link is not None and link not in named}
    assert len(placed) > 5
    for other, (_, middle, _) in zip(links, drawing.geometry.curves(links, samples=3), strict=True):
        assert not [link for link, area in placed.items() if link != other and area.contains(middle.real, middle.imag)]
