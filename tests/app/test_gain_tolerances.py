"""The intervals of a path with losses, on the canvas and dragged in their chart."""

import pytest
from PySide6.QtCore import QPointF


@pytest.fixture
def chart(user):
    user.open("paper-gain-path")
    user.solve("gain-tolerance")
    return user.window.details.page("Intervals")


def dragged(user, chart, arc, value):
    user.qtbot.wait(20)
    column, viewport = chart.arcs.tolist().index(arc), chart.plot.viewport()
    user.drag(chart.handle_of(column), chart.plot.point_of(column, value), on=viewport)
    user.wait()
    user.qtbot.waitUntil(lambda: not user.session.outdated)
    return user.solution.path


def test_the_canvas_shows_capacities_or_gains(user, chart):
    assert user.canvas.scene.label(12) == "4 in [1.26, ∞)"
    user.pick(chart.field, 1)
    assert user.canvas.scene.label(12) == "0.5 in [0.1575, 1]"
    assert "capacity in [1.26, ∞), or a gain in [0.1575, 1]" in user.canvas.scene.tip(12)
    assert chart.plot.tip(QPointF(chart.arcs.tolist().index(12), 0)) == "5→8: gain 0.5 in [0.1575, 1]"
    user.solve("tolerance")
    assert not chart.field.isVisible() and user.canvas.scene.label(12).startswith("4 in")


@pytest.mark.parametrize(("field", "beyond"), [("capacity", 0.5), ("gain", 0.08)])
def test_dragging_switches_the_path_just_beyond_the_end(user, chart, field, beyond):
    user.pick(chart.field, int(field == "gain"))
    path, before = user.solution.path, getattr(user.network, field)[12]
    end = getattr(user.solution.tolerances, "gain_low" if field == "gain" else "low")[12]
    assert dragged(user, chart, 12, end) == path and getattr(user.network, field)[12] == end
    assert dragged(user, chart, 12, beyond) != path and user.undo_name == f"Change {field} of 5→8"
    user.key("Ctrl+Z", "Ctrl+Z")
    assert getattr(user.network, field)[12] == before


def test_a_dragged_gain_stays_above_0_and_at_most_1(user, chart):
    user.pick(chart.field, 1)
    dragged(user, chart, 12, 1.3)
    assert user.network.gain[12] == 1
    dragged(user, chart, 12, -0.3)
    assert 0 < user.network.gain[12] < 0.1 and not user.session.failure
