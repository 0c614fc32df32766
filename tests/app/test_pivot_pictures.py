"""The playbacks of flows, plans and their kin: the numbers of a sentence are in its picture, and the tree is true."""

import re

import numpy as np
import pytest

import gainnet_gui as gn
from gainnet_gui.app.presenters import scene_for
from gainnet_gui.app.session import Question, answer
from gainnet_gui.generators import generate
from gainnet_gui.solvers.catalogue import ALGORITHMS
from tests.support import ROOT

NUMBER = re.compile(r"\d+(?:\.\d+)?")
COUNTS = re.compile(r"Search \d+|\d+ links?|cures 1|(?<![\d.])1 × |× 1(?= )")  # a gain of 1 is not written on its arc
NAMES = ("simplex", "dinic", "punnen", "repeated-shortest-path")
TOLD = [algorithm for algorithm in ALGORITHMS if algorithm.name in NAMES or algorithm.problem == "reversal"]


def watched(sample, problem, algorithm, view="solution"):
    network = gn.load(next((ROOT / "sample_networks").glob(f"*-{sample}.gainnet")))
    result = answer(network, Question(problem, algorithm))
    trace = result.solution.trace
    return [(trace.sentence(step), scene_for(view, network, result, step)) for step in trace.phases[:-1]]


def written(scene):
    """A link shows the label of its last stroke that has one."""
    links = range(len(scene.links.tail)) if scene.only_links is None else scene.only_links.tolist()
    labels = {link: scene.label(link) for link in links}
    for stroke in (stroke for stroke in scene.strokes if stroke.label):
        labels |= {link: stroke.label(at) for at, link in enumerate(stroke.links.tolist())}
    nodes = range(scene.network.node_count)
    beside = [line for node in nodes for line in scene.terminals.lines(node)] if scene.terminals else []
    return " ".join([scene.caption, *labels.values(), *beside, *(map(scene.badge, nodes) if scene.badge else ())])


def arcs_in(scene, *legends):
    links = [link for stroke in scene.strokes if stroke.legend in legends for link in stroke.links]
    return {scene.network.arc_name(arc) for arc in scene.links.arcs(np.array(links, int))}


@pytest.mark.parametrize("algorithm", TOLD, ids=lambda a: f"{a.problem}-{a.name}")
def test_each_number_of_a_sentence_is_in_the_picture_or_worked_out_from_it(qapp, algorithm):
    for sentence, scene in watched(algorithm.sample, algorithm.problem, algorithm.name):
        results = re.findall(rf"= ({NUMBER.pattern})", sentence)
        missing = set(NUMBER.findall(COUNTS.sub("", sentence))) - {*NUMBER.findall(written(scene)), *results}
        assert not missing, sentence


def test_a_plan_draws_its_tree_and_roots_at_every_step(qapp):
    steps = watched("tree-and-prices", "min-cost-flow", "simplex")
    for _, scene in steps:
        roots = [node for node in range(5) if "root" in scene.terminals.lines(node)]
        assert len(arcs_in(scene, "the tree")) + len(roots) == 5
    assert arcs_in(steps[0][1], "the tree") == {"Spring→Town", "Lake→Pump", "Pump→Farm"}
    swap = next(scene for sentence, scene in steps if "Lake→Pump is full" in sentence)
    assert arcs_in(swap, "leaves the tree") == {"Lake→Pump"} and swap.badge(swap.network.node("Pump")) == "0 → 0.8"
    assert arcs_in(steps[-1][1], "would pay, but is full") == {"Lake→Pump"}


def test_the_gain_by_which_a_limit_is_worked_out_stands_on_its_arc(qapp):
    scene = next(scene for text, scene in watched("tree-and-prices", "min-cost-flow", "simplex") if "1 ÷ 0.8" in text)
    assert "room 40\n÷ 1.25 = 32\ngain 0.8" in written(scene)


def test_a_flows_tree_stays_in_view_through_a_move_and_its_draw_is_shown(qapp):
    steps = watched("pivots", "flow", "simplex")
    chosen = next(scene for sentence, scene in steps if "s→b turns it" in sentence)
    assert arcs_in(chosen, "the tree") == {"a→c", "b→c", "c→t", "d→t"} and arcs_in(chosen, "chosen") == {"s→b"}
    assert next(scene for sentence, scene in steps if "5 less" in sentence).caption.endswith("source 95 → 90")


def test_merged_nodes_differ_in_tone_and_a_link_beside_a_wider_one_is_seen_to_go(qapp):
    scene = next(scene for sentence, scene in watched("halving", "widest", "punnen") if "side by side" in sentence)
    assert len({style.tone for style in scene.node_styles}) == 3
    assert sorted(map(scene.label, scene.only_links)) == ["7", "8", "9"]
    (removed,) = (stroke.links for stroke in scene.strokes if stroke.legend == "removed")
    assert [scene.label(link) for link in scene.only_links if link in removed] == ["7"]


def test_the_residual_view_has_the_artificial_arcs_that_a_search_speaks_of(qapp):
    steps = watched("artificial-arcs", "gain-path", "repeated-shortest-path", "residual")
    assert "delivers 32" in written(next(scene for sentence, scene in steps if "with the artificial arc" in sentence))


def test_predicting_a_pivot_of_a_plan(user):
    user.open_sample("tree-and-prices")
    user.solve()
    bar = user.window.playback_bar
    user.press(bar.predict)
    user.canvas.setFocus()
    user.key("Right", "Right")
    user.click(user.node("Farm"))
    assert user.sentence.startswith("Right.") and "takes the demand at Town first" in user.sentence
    user.key("Right", "Right")
    user.click(user.node("Spring"))
    assert "so it allows 55 ÷ 1.25 = 44. Something else allows less." in user.sentence


def test_in_a_larger_network_a_move_is_drawn_without_the_tree(qapp):
    network = generate("grid", 1, rows=7, columns=7, gain=(0.7, 1))
    result = answer(network, Question("flow", "simplex"))
    trace = result.solution.trace
    step = next(
        step for step in range(1, len(trace)) if (trace.kind(step - 1).beat, trace.kind(step).beat) == ("send", "")
    )
    sent, swapped = (scene_for("solution", network, result, at) for at in (step - 1, step))
    assert arcs_in(swapped, "the tree") and not arcs_in(sent, "the tree")
