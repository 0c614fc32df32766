"""Supplies, demands and costs in the window, and a shortfall that explains itself."""

import csv
import re

import numpy as np
import pytest
from PIL import Image
from PySide6.QtWidgets import QApplication

import gainnet_gui as gn
from gainnet_gui.app.canvas.scene import Glyph
from gainnet_gui.app.presenters import scene_for
from gainnet_gui.app.session import Question, answer
from gainnet_gui.cli import main
from tests.app.scenes import labels_on, lit, ringed
from tests.support import DATA, ROOT, needs_data

WATER, GRID = (next((ROOT / "sample_networks").glob(f"*{words}*")) for words in ("dry-season", "generators"))
NUMBER = re.compile(r"\d+(?:\.\d+)?(?:e-?\d+)?")


def set_at(user, node, key, text):
    user.click(user.node(node))
    user.key(key)
    user.type(text)


def test_a_plan_is_drawn_from_nothing_with_undo(user):
    user.double_click((200, 200))
    user.drag(user.rim("1"), (400, 200), (600, 200))
    user.type("50 x 0.8 @ 2 min 5")
    set_at(user, "1", "P", "100 @ 3")
    set_at(user, "2", "D", "20")
    assert user.canvas.scene.terminals.glyph.tolist() == [Glyph.SUPPLY, Glyph.DEMAND]
    assert user.solve("min-cost-flow").value == pytest.approx(25 * (3 + 2))
    assert user.window.question.answer.text().endswith("costs 125: 25 is supplied, 5 lost and 20 delivered.")
    terminals = user.canvas.scene.terminals
    assert terminals.share.tolist() == pytest.approx([0.25, 1]) and terminals.lines(0) == ["gives 25 of 100 @ 3"]
    set_at(user, "2", "D", "-1")
    assert "0 or more" in user.stage.interaction.editor.complaint
    user.type("inf")
    assert user.canvas.scene.network.demand[1] == 20 and user.network.demand[1] == np.inf
    user.key("Ctrl+Z")
    assert user.network.demand[1] == 20 and not user.session.outdated


def test_demands_are_pasted_into_the_table(user):
    user.open(GRID)
    table = user.window.details.page("Nodes")
    user.window.show_details("Nodes")
    column = [column.name for column in table.model.columns].index("Demand")
    user.click(table.view.visualRect(table.model.index(0, column)).center(), on=table.view.viewport())
    QApplication.clipboard().setText("1,5\ninf\n")
    user.key("Ctrl+V")
    assert user.network.demand[:2].tolist() == [1.5, np.inf]


def test_prices_use_and_reduced_costs_are_on_the_canvas_in_the_tables_and_exported(user, tmp_path):
    user.open(GRID)
    assert user.window.question.problem.currentText().startswith("What is the cheapest way to meet every demand?")
    plan, network = user.solve(), user.network
    user.key("C")
    shade = user.canvas.scene.shading.shade
    assert shade[network.node("Wind")] == 0 and shade[network.node("Port")] == shade.max() > 0
    assert user.canvas.scene.badge(network.node("Gas")) == "70"
    assert user.column("Nodes", "Marginal price")[network.node("City")] == pytest.approx(70 / 0.99)
    assert user.column("Arcs", "Use") == pytest.approx((plan.flow + plan.flow_back) / network.capacity)
    assert user.column("Arcs", "Reduced cost")[8] == pytest.approx(35 / 0.99 - 0.98 * 70 / 0.99)
    user.expect(tmp_path / "plan.csv")
    user.command("Results as CSV")
    user.wait()
    rows = {int(row["arc"]): row for row in csv.DictReader((tmp_path / "plan.csv").read_text("utf-8-sig").splitlines())}
    assert len(rows) == network.arc_count and rows[8]["use"] == "1" and rows[8]["cost"] == "0"
    assert float(rows[8]["reduced cost"]) == pytest.approx(user.column("Arcs", "Reduced cost")[8])


def test_a_shortfall_explains_itself_and_each_name_can_be_clicked(user):
    user.open(WATER)
    set_at(user, "July town", "D", "110")
    assert user.solve().status == "infeasible"
    panel, scene = user.window.details.page("Shortfall"), user.canvas.scene
    assert panel.isVisible() and "The demand at July town is 10.52 short." in panel.toPlainText()
    assert lit(scene, "full, causing the shortfall") == {"May lake→June lake", "Wells→July town"}
    assert ringed(scene, "used up") == {"Wells", "June lake", "July lake"}
    assert ringed(scene, "short of its demand") == {"July town"}
    user.follow("May lake→June lake", panel)
    assert user.selection.arcs.tolist() == [1]
    user.follow("Wells", panel)
    assert user.selection.nodes.tolist() == [user.network.node("Wells")] and not len(user.selection.arcs)


def test_places_with_one_cause_each_say_what_they_lack(user, tmp_path):
    network = gn.Network.from_arrays([0, 0], [1, 2], [9.0, 9.0], [1, 0.5], supply=[2, 0, 0], demand=[0, 5, 4])
    gn.save(network, tmp_path / "two.gainnet")
    user.open(tmp_path / "two.gainnet")
    user.solve()
    told = user.window.details.page("Shortfall").toPlainText()
    assert "The demands at 2 (4) and 1 (3) are 7 short in all. The supply at 0 is used up." in told


def test_a_name_with_markup_stays_text_in_the_explanation(user, tmp_path):
    network = gn.Network.from_arrays([0], [1], [1.0], supply=[5, 0], demand=[0, 2])
    gn.save(network.replace(labels=["<b>a</b>", "<img src=x>"]), tmp_path / "markup.gainnet")
    user.open(tmp_path / "markup.gainnet")
    user.solve()
    assert "The arc <b>a</b>→<img src=x> is full." in user.window.details.page("Shortfall").toPlainText()


@needs_data
def test_the_short_link_of_californias_water_is_found_among_35846(user):
    user.open(DATA.parent / "calvin" / "linksWY1922.csv")
    plan, network = user.solve(), user.network
    (arc,) = np.flatnonzero(network.minimum - plan.flow > 1e-6)
    assert {"6.9 short", "2963/2963", "min 2940", "min 8.424"} <= labels_on(user.canvas)
    user.follow(network.arc_name(arc), user.window.details.page("Shortfall"))
    texts = labels_on(user.canvas)
    assert user.selection.arcs.tolist() == [arc] and user.canvas.drawing.geometry.fine
    assert {network.ids[network.tail[arc]], network.ids[network.head[arc]], "6.9 short of 8.152"} <= texts
    user.press_named(user.stage.prompt, "Show the whole network")
    assert user.canvas.drawing.geometry.in_view == network.arc_count


@pytest.mark.parametrize("file", [WATER, GRID], ids=["water", "grid"])
def test_each_beat_shows_the_amount_that_its_sentence_names(file):
    network = gn.load(file)
    result, beats = answer(network, Question("min-cost-flow")), set()
    trace = result.solution.trace
    for step in trace.phases[:-1]:
        scene, beat = scene_for("solution", network, result, step), trace.kind(step).beat
        beats.add(beat)
        texts = [stroke.label(at) for stroke in scene.strokes if stroke.label for at in range(len(stroke.links))]
        texts += [line for node in range(network.node_count) for line in scene.terminals.lines(node)]
        legends = {part.legend for part in (*scene.strokes, *scene.node_styles)}
        if beat == "choose":
            assert "chosen" in legends and scene.caption.startswith("Residual")
        elif beat:
            assert NUMBER.search(trace.sentence(step))[0] in NUMBER.findall(" ".join(texts)), trace.sentence(step)
            assert ("limits the amount" in legends) == (beat == "limit")
    assert beats == {"", "choose", "limit", "send"}


def test_render_draws_a_plan_its_residual_network_and_its_run(qapp, tmp_path):
    def render(name, *options):
        assert main(["render", str(GRID), "--problem", "min-cost-flow", "-o", str(tmp_path / name), *options]) == 0
        return tmp_path / name

    assert "gets 300 of 300" in render("plan.svg").read_text("utf-8")
    assert "marginal price" in render("residual.svg", "--view", "residual").read_text("utf-8")
    coloured = render("priced.svg", "--node-colour", "marginal price", "--arc-width", "USE").read_text("utf-8")
    assert "marginal price: 33.95 to 71.42" in coloured and "use: " in coloured
    assert main(["render", str(GRID), "-o", str(tmp_path / "none.svg"), "--arc-colour", "taste"]) == 2
    with Image.open(render("run.gif", "--size", "400x300")) as run:
        assert run.n_frames > 40 and run.size == (400, 300)


def test_a_flow_takes_several_sources_and_sinks(user):
    user.open(GRID)
    question = user.window.question
    user.pick(question.problem, question.problem.findData("flow"))
    user.type("Hydro, Wind", question.source)
    user.type("City", question.sink)
    user.click(user.node("Port"))
    user.key("Shift+T")
    assert question.sink.text() == "City, Port"
    assert user.solve().value == gn.solve(gn.load(GRID), "flow", ["Hydro", "Wind"], ["City", "Port"]).value
    assert sorted(user.canvas.scene.ends.values()) == ["sink", "sink", "source", "source"]
    user.key("Ctrl+Z")
    assert question.sink.text() == "City"


@pytest.mark.parametrize(
    ("sample", "options", "words"),
    [
        ("14-several-generators", [], "saves"),
        ("09-paper-flow", ["--problem", "flow"], "delivers"),
        ("11-paper-tolerance", ["--problem", "widest"], "4 in [0, 5]"),
    ],
)
def test_render_draws_the_tolerances_of_any_answer_that_has_them(qapp, tmp_path, sample, options, words):
    file, picture = str(GRID.with_stem(sample)), tmp_path / "tolerance.svg"
    assert main(["render", file, *options, "--view", "tolerance", "-o", str(picture)]) == 0
    assert words in picture.read_text("utf-8")


def test_the_first_demand_asks_for_a_plan_unless_a_question_was_chosen(user):
    session = user.window.session
    for chosen, expected in (({}, "min-cost-flow"), ({"problem": "flow"}, "flow")):
        user.window.document.load(gn.load(GRID).replace(demand=np.zeros(9), problem=None), "grid")
        assert session.problem.name != "min-cost-flow"
        session.ask(**chosen)
        set_at(user, user.network.ids[4], "D", "40")
        assert session.problem.name == expected
