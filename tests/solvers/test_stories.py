"""What the playbacks say and ask: each sample shows its idea, and every sum and every question holds."""

import math
import re
from functools import cache
from itertools import pairwise

import numpy as np
import pytest

import gainnet_gui as gn
from gainnet_gui.generators import generate
from gainnet_gui.network.channels import channel_node
from gainnet_gui.solvers.catalogue import ALGORITHMS
from gainnet_gui.solvers.glossary import terms_in
from gainnet_gui.solvers.problems.plans.pivots_story import ask_entering
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.moment import Guess
from tests.solvers.plan_trials import with_plan
from tests.solvers.trials import ALGORITHMS_WITH_ENDS, awkward, awkward_for
from tests.support import ROOT, case

IDEAS = {
    "widest dijkstra": ["It raises", "would get", "Every path not yet tried"],
    "widest punnen": ["median", "It does,", "It does not", "So merge", "side by side"],
    "gain-path dijkstra": ["0.85 × min(114, 70) = 59.5", "raises no label", "none can do better"],
    "gain-path bellman-ford": ["must wait in the queue again", "raises no label", "search goes on", "queue is empty"],
    "gain-path repeated-shortest-path": [
        "last full arc",
        "way s-b-d fills it",
        "with the artificial arc",
        "stands for s-b-d",
    ],
    "gain-path search": ["a walk can circle", "breaks the cycle", "turns up", "Go back to", "branch is closed"],
    "flow dinic": ["measure again", "cancels flow", "fills first", "It carries 5 + 2 = 7"],
    "flow simplex": ["only joins the tree", "closes the cycle", "leaves the tree", "gives back", "the source gives 5"],
    "flow augmenting": ["2.4 − 1 = 1.4", "No generating cycle", "highest gain", "cancels flow", "takes 1.5 × 2 = 3"],
    "min-cost-flow simplex": ["fills first", "is now a root", "(1 + 1) ÷ 0.8 = 2.5", "5 × 1 = 5", "No change pays"],
    "reversal dijkstra": ["c→a is drawn turned round", "min(∞, 12) = 12", "fewest reversals"],
    "reversal punnen": ["median", "It does,", "So merge", "fewest reversals"],
    "tolerance sweep": ["The cut is", "keeps all that it has found", "s→a and a→b alike", "none leads to a wider"],
    "tolerance cuts": ["The cut is", "s-a-b-z-t would be wider", "search afresh", "may shrink to 40"],
    "gain-tolerance rivals": ["No amount", "capacity passes", "gain passes", "shares the", "also takes", "Without it"],
    "constrained labeling": ["no worse in any way", "to go = 10 is over", "The bound comes down", "Only wider paths"],
    "constrained k-shortest": ["Path 2,", "The next path, s-m-b-t,", "lower the threshold", "is the answer"],
    "constrained-gain-path search": ["no worse in any way", "is over", "no more than the best", "the most so far"],
}
NUMBER = r"(?:∞|\d+(?:\.\d+)?(?:e-?\d+)?)"
FACTOR = rf"(?:min\({NUMBER}, {NUMBER}\)|\({NUMBER}(?: [×+−] {NUMBER})+\)|{NUMBER})"
SUM = re.compile(rf"(?<![\w.−-])(?<![×÷+−] )({FACTOR}(?: [×÷+−] {FACTOR})*) = ({NUMBER})")
VECTOR = rf"\(({NUMBER}(?:, {NUMBER})*)\)"
VECTOR_SUM = re.compile(rf"{VECTOR} \+ {VECTOR} = {VECTOR}")


def value_of(expression):
    """Of what the patterns above match."""
    return eval(expression.translate({ord("×"): "*", ord("÷"): "/", ord("−"): "-", ord("∞"): "inf"}), {"inf": math.inf})


def name_of(algorithm):
    return f"{algorithm.problem} {algorithm.name}"


@cache
def sample_trace(algorithm):
    (path,) = (ROOT / "sample_networks").glob(f"*-{algorithm.sample}.gainnet")
    return gn.solve(gn.load(path), algorithm.problem, algorithm=algorithm.name, trace=True).trace


def guesses(network):
    return [
        *(Guess(node=node) for node in range(network.node_count)),
        *(Guess(arc=a) for a in range(network.arc_count)),
    ]


def choices(trace, stops):
    return [(step, choice) for shown, step in pairwise(stops) if (choice := trace.choice(step, shown))]


def assert_holds(trace):
    """Returns how many sums there were."""
    texts = [trace.sentence(step) for step in range(len(trace))]
    for stops in (trace.phases, range(len(trace))):
        for _, choice in choices(trace, stops):
            verdicts = [choice.judge(guess) for guess in guesses(trace.network)]
            assert any(right for right, _ in verdicts), choice.question
            texts += [why for _, why in verdicts]
    assert all(texts) and not [text for text in texts if re.search(r"\bnan\b|\{|\binf\b", text)]
    texts = [re.sub(r" (used|here|to go)(?= [+=])", "", text) for text in texts]
    sums = [found for text in texts for found in SUM.findall(text)]
    for terms, result in sums:
        assert value_of(terms) == pytest.approx(value_of(result), rel=4e-3), terms
    for one, other, total in (map(value_of, found) for text in texts for found in VECTOR_SUM.findall(text)):
        assert np.add(one, other) == pytest.approx(total, rel=4e-3)
    return len(sums)


@pytest.mark.parametrize("algorithm", ALGORITHMS, ids=name_of)
def test_its_sample_shows_the_whole_idea_and_has_something_to_guess(algorithm):
    trace = sample_trace(algorithm)
    sentences = [trace.sentence(step) for step in trace.phases]
    assert [words for words in IDEAS[name_of(algorithm)] if words not in " ".join(sentences)] == []
    assert max(map(len, sentences)) <= 300  # two lines of the window
    assert choices(trace, trace.phases) and choices(trace, range(len(trace)))
    assert_holds(trace)


@pytest.mark.parametrize("algorithm", ALGORITHMS_WITH_ENDS, ids=name_of)
def test_sums_and_questions_hold_on_awkward_networks(algorithm):
    networks = (awkward_for(algorithm.problem, seed) for seed in range(60))
    for network in [network for network in networks if not algorithm.obstacle(network)][:12]:
        assert_holds(gn.solve(network, algorithm.problem, algorithm=algorithm.name, trace=True).trace)


@pytest.mark.parametrize("algorithm", ["simplex", "augmenting", "dinic"])
def test_the_three_beats_tell_what_happens_to_the_flow(algorithm):
    for seed in range(12):
        network = generate("grid", seed, rows=3, columns=4, gain=(1, 1) if algorithm == "dinic" else (0.7, 1.2))
        network = network.replace(source=[network.source, "6"][: 1 + (seed % 4 == 0)])
        trace = gn.solve(network, "flow", algorithm=algorithm, trace=True).trace
        limits = [step for step in range(len(trace)) if trace.kind(step).beat == "limit"]
        assert limits and (assert_holds(trace) or algorithm == "dinic")
        for step in limits:
            assert (trace.kind(step - 1).beat, trace.kind(step + 1).beat) == ("choose", "send")
            before, after = trace.state(t.FLOW, step - 1), trace.state(t.FLOW, step + 1)
            change = np.nan_to_num(trace.state(t.CHANGE, step))[: len(before)]
            blocking, amount = trace.state(t.PIVOT, step)[[t.BLOCKING, t.AMOUNT]]
            assert after == pytest.approx(before + amount * change, abs=1e-7)
            assert after[int(blocking)] == pytest.approx(
                network.capacity[int(blocking) >> 1] if change[int(blocking)] > 0 else 0
            )
            assert trace.choice(step, step - 1).judge(Guess(arc=int(blocking) >> 1))[0]


def test_an_arc_from_a_second_source_that_is_a_zone_is_a_right_guess():
    network = gn.Network.build("abt", [0, 1], [2, 2], capacity=[1, 2], gain=[0.5, 0.8], transit=[False, False, True])
    trace = gn.solve(network.replace(source=["a", "b"], sink="t"), "flow", algorithm="simplex", trace=True).trace
    assert trace.choice(1, 0).judge(Guess(arc=1))[0]


@pytest.mark.parametrize("algorithm", ["dijkstra", "bellman-ford"])
def test_the_best_so_far_is_the_sinks_label(algorithm):
    trace = gn.solve(case("paper-gain-path"), "gain-path", algorithm=algorithm, trace=True).trace
    for step in range(len(trace)):
        assert np.nan_to_num(trace.state(t.SCALAR, step)[t.VALUE]) == np.nan_to_num(trace.state(t.LABEL, step)[7])


def test_no_sentence_says_that_a_gain_loses_or_that_a_full_arc_would_not_gain():
    network = gn.load(ROOT / "sample_networks" / "03-currency-exchange.gainnet")
    for algorithm in ("simplex", "augmenting"):
        trace = gn.solve(network, "flow", algorithm=algorithm, trace=True).trace
        text = " ".join(map(trace.sentence, range(len(trace))))
        assert "loses least" not in text and "changes by" not in text and "gives back" in text
    trace = gn.solve(case("paper-flow"), "flow", algorithm="simplex", trace=True).trace
    last = next(step for step in trace.phases if "is maximum" in trace.sentence(step))
    (full,) = trace.telling(last).marks
    assert sorted(map(trace.network.dart_name, full.darts)) == ["1→2", "1→4", "3→6", "4→5"]


@pytest.mark.parametrize("sample", ["13-wet-and-dry-season", "14-several-generators"])
@pytest.mark.parametrize("demands", [1, 2])  # doubled, they fall short
def test_in_a_plan_what_enters_is_a_right_guess_and_at_the_end_none_is(sample, demands):
    network = gn.load(ROOT / "sample_networks" / f"{sample}.gainnet")
    network = network.replace(demand=network.demand * demands)
    trace = gn.solve(network, "min-cost-flow", trace=True).trace
    asked = [
        (step, choice) for step, choice in choices(trace, trace.phases) if choice.question.startswith("What would")
    ]
    assert {step for step in trace.phases if trace.kind(step).beat == "choose"} <= {step for step, _ in asked}
    for step, choice in asked:
        node = channel_node(network, entering := trace.moment(step).a)
        right, why = choice.judge(Guess(arc=entering >> 1) if node is None else Guess(node=node))
        assert right and why.endswith(" a unit."), why
    last = trace.moment(len(trace) - 2)
    settled = ask_entering(last._replace(step=last.step + 1), last, by_price=True)
    assert not [why for _, why in map(settled.judge, guesses(network)) if " a unit." in why]


def test_a_large_network_keeps_to_templates():
    trace = gn.solve(generate("grid", 1, rows=25, columns=25), "flow", algorithm="simplex", trace=True).trace
    assert not choices(trace, trace.phases[:50]) and trace.sentence(trace.phases[3]).startswith("Move flow until")


def sample_of(name):
    return sample_trace(next(one for one in ALGORITHMS if name_of(one) == name))


def verdicts(trace, opening):
    """For each question that opens so, what a click on each arc is told."""
    arcs = range(trace.network.arc_count)
    asked = (choice for _, choice in choices(trace, trace.phases) if choice.question.startswith(opening))
    return [{trace.network.arc_name(arc): choice.judge(Guess(arc=arc)) for arc in arcs} for choice in asked]


def test_bellman_fords_sample_raises_a_label_that_was_the_highest():
    trace = sample_of("gain-path bellman-ford")
    a, label = trace.network.node("a"), trace.state(t.LABEL, trace.phases[1])
    assert label[a] == label[trace.queue(trace.phases[1])].max() < trace.state(t.LABEL, -1)[a]


def test_the_list_of_waiting_nodes_does_not_say_which_is_next():
    trace = sample_of("widest dijkstra")
    assert trace.telling(trace.phases[2]).caption == "Waiting: b, c, d" and trace.moment(trace.phases[3]).x == 9


def test_either_middle_link_is_a_median_and_either_of_its_arcs_stands_for_a_link():
    first = verdicts(sample_of("reversal punnen"), "Which link has the median")[0]
    assert [name for name, (right, _) in first.items() if right] == ["b→c", "c→t", "t→c"]


def test_dinic_asks_which_arc_its_first_round_leaves_out():
    (asked,) = verdicts(sample_of("flow dinic"), "Count how many")
    assert [name for name, (right, _) in asked.items() if right] == ["a→d"]


def test_augmenting_asks_which_residual_arc_makes_most_of_a_unit():
    first = verdicts(sample_of("flow augmenting"), "Which residual arc out of b")[0]
    assert [name for name, (right, _) in first.items() if right] == ["c→b", "b→a"]
    assert "Backwards over c→b" in first["c→b"][1] and "0.5 × 2 = 1. Another" in first["b→d"][1]


def test_a_plan_works_out_what_a_move_takes_and_the_worth_that_follows():
    trace = sample_of("min-cost-flow simplex")
    text = " ".join(map(trace.sentence, trace.phases))
    assert "takes 1 ÷ 0.8 = 1.25" in text and "Pump→Farm: 0.8 × 1 = 0.8" in text and "cures 0.5 × 1 = 0.5" in text
    assert "is in the tree" in verdicts(trace, "What would cure")[0]["Spring→Town"][1]


@pytest.mark.parametrize(
    ("name", "capacity", "untrue"),
    [
        ("gain-path bellman-ford", [1, 0, 0], "Follow the predecessors"),
        ("gain-path search", [np.inf, np.inf, 1], "may not be the best"),
        ("tolerance cuts", [np.inf, np.inf, 1], "past ∞"),
        ("gain-tolerance rivals", [np.inf, np.inf, 1], "must deliver over ∞"),
    ],
)
def test_nothing_untrue_is_said_of_an_unlimited_or_a_missing_path(name, capacity, untrue):
    network = gn.Network.build("sat", [0, 1, 0], [1, 2, 2], capacity=capacity).replace(source="s", sink="t")
    problem, algorithm = name.split()
    trace = gn.solve(network, problem, algorithm=algorithm, trace=True).trace
    assert len(trace) > 2 and untrue not in " ".join(map(trace.sentence, range(len(trace))))


@pytest.mark.parametrize("algorithm", ALGORITHMS_WITH_ENDS, ids=name_of)
def test_the_playback_goes_by_the_ends_that_were_asked_for(algorithm):
    network = sample_trace(algorithm).network
    source, sink = network.source, network.sink

    def told(network, **ends):
        trace = gn.solve(network, algorithm.problem, algorithm=algorithm.name, trace=True, **ends).trace
        return [trace.sentence(step) for step in range(len(trace))]

    for other in (network.replace(source=None, sink=None), network.replace(source=sink, sink=source)):
        assert told(other, source=source, sink=sink) == told(network)


def test_a_price_whose_terms_nearly_cancel_is_not_given_as_exact():
    trace = gn.solve(with_plan(awkward(641), 641), "min-cost-flow", trace=True).trace
    assert assert_holds(trace) and "0.3035 − 0.3 ≈" in " ".join(map(trace.sentence, trace.phases))


def test_k_shortest_asks_for_the_next_path():
    second = verdicts(sample_of("constrained k-shortest"), "Which path comes next")[0]
    assert [name for name, (right, _) in second.items() if right] == ["s→a", "a→m"]
    assert "s-m-b-t, with 2 + 4 + 4 = 10 of time" in second["m→b"][1] and "below the threshold" in second["m→t"][1]


def test_a_wrong_way_round_is_told_what_it_comes_to():
    assert "s-y-t, of width 20" in verdicts(sample_of("tolerance cuts"), "Find the widest")[0]["y→t"][1]
    assert "= 12.8. Another" in verdicts(sample_of("gain-tolerance rivals"), "Which path delivers")[0]["a→c"][1]


def test_reversal_ends_with_the_predecessors_of_its_path():
    trace = sample_of("reversal dijkstra")
    best = trace.state(t.BEST, -1)
    heads = trace.network.dart_ends(best)[1]
    assert trace.state(t.PRED, -1)[heads].tolist() == best.tolist()
    assert trace.state(t.LABEL, -1)[heads].tolist() == [0, 0, 1]


def test_terms_are_found_as_whole_words():
    assert list(terms_in("Pivot to draw least, by the potentials.")) == ["Draw", "Potential"]
    assert not terms_in("A shortcut down the street. So draw on it.")
