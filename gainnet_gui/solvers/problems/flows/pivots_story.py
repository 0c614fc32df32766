"""The playback of the flow's `simplex`: why an arc enters, why another leaves, and what that does to the potentials."""

from functools import partial

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.numbers import short, short_gain
from gainnet_gui.network.rounding import ACCURACY
from gainnet_gui.solvers.problems.flows.moves_story import changes, limit, product_text, send, surplus_text
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.moment import Choice, Mark, Moment, Telling, of_arcs
from gainnet_gui.solvers.recording.potentials import (
    changed_nodes,
    example_sum,
    followers_text,
    link_sum,
    linked_by,
    old_and_new,
    potentials,
)
from gainnet_gui.solvers.recording.trace import Script, Sentence, route_text
from gainnet_gui.solvers.wording import listed

ARRIVAL, SAVING = "potential: a unit's worth at the sink", "potential: what a unit saves the source"


def _with_potentials(moment: Moment, text: str = "", *marks: Mark) -> Telling:
    potential = potentials(moment)
    return Telling(text, marks=list(marks), node_label=lambda node: short(potential[node]))


def _comparison(before: Moment, dart: int) -> tuple[float, str]:
    """What a unit in the dart gains, and the sum that shows it."""
    network, potential, (tail, head) = before.network, potentials(before), before.ends(dart)
    gain = network.gain[dart >> 1]
    there = gain * potential[head]
    worth = 0.0 if abs(there - potential[tail]) <= ACCURACY * potential[tail] else there - potential[tail]
    return float(worth), (
        f"A unit is worth {short(potential[tail])} at {network.node_name(tail)}, and {network.dart_name(dart)} turns "
        f"it into {'only ' if worth < 0 else ''}{short_gain(gain)} × {short(potential[head])} = {short(there)}."
    )


def _route_text(moment: Moment) -> str:
    network, route, cycle = moment.network, moment.state(t.ROUTE), moment.state(t.CYCLE)
    if len(cycle):
        return f"The tree's generating cycle {route_text(network, cycle)} feeds it, by {route_text(network, route)}."
    tails, heads = network.dart_ends(route)
    if not len(back := np.flatnonzero(heads == tails[0])):
        against = [network.dart_name(dart) for dart in np.flatnonzero(changes(moment) < 0).tolist() if dart != moment.a]
        backwards = f", backwards over {listed(against, len(against), 2)}" if against else ""
        return f"The tree's arcs complete the route {route_text(network, route)}{backwards}."
    cycle, rest = route[: back[0] + 1], route[back[0] + 1 :]
    onward = (
        f" Its surplus, {surplus_text(moment, cycle)}, goes on by {route_text(network, rest)}." if len(rest) else ""
    )
    return f"With the tree it closes the cycle {route_text(network, cycle)}: {product_text(moment, cycle)}.{onward}"


def _gains_most(frozen: Array, before: Moment, dart: int) -> str:
    """On a larger network the method takes the best of only some arcs."""
    gains = _improvements(before, frozen)
    return " No other change gains more." * bool(gains[dart] >= gains.max() * (1 - ACCURACY) > 0)


def _choose(frozen: Array, moment: Moment) -> Telling:
    worth, comparison = _comparison(moment, moment.a)
    comparison += _gains_most(frozen, moment, moment.a)
    deed = "The arc has room, so use it." if worth > 0 else "So take flow back from the arc."
    return _with_potentials(moment, f"{comparison} {deed} {_route_text(moment)}")


def _effect(goal: str, moment: Moment) -> str:
    """What a swap does to the potentials."""
    nodes, name = changed_nodes(moment), moment.network.node_name
    if not nodes:
        return "No potential changes."
    if not potentials(moment)[nodes].any():
        falls = "their potentials fall" if len(nodes) > 1 else "its potential falls"
        names = listed(map(name, nodes), len(nodes))
        return f"The tree no longer links {names} to the {goal}, so {falls} to 0."
    top = linked_by(moment, moment.a)
    if top is None or not (worked := link_sum(moment, top)):
        return f"That changes the potential of {listed(map(name, nodes), len(nodes))}."
    return f"Now {name(top)} gets its potential {worked}.{followers_text(moment, top)}"


def _swapped(moment: Moment, text: str) -> Telling:
    marks = [Mark([moment.a], "joins", "joins the tree")]
    marks += [Mark([moment.b], "leaves", "leaves the tree")] * (moment.tag != "grow")
    return Telling(text, marks=marks, node_label=old_and_new(moment))


def _swap(goal: str, moment: Moment) -> Telling:
    name, state = moment.network.dart_name, "full" if moment.state(t.FLOW)[moment.b] > 0 else "empty"
    text = f"{name(moment.b)} is {state}, so it leaves the tree, and {name(moment.a)} takes its place."
    return _swapped(moment, f"{text} {_effect(goal, moment)}")


def _without_flow(goal: str, frozen: Array, moment: Moment) -> Telling:
    network, (worth, comparison) = moment.network, _comparison(moment.shifted(-1), moment.a)
    comparison = comparison.replace("is worth", "was worth", 1) + _gains_most(frozen, moment.shifted(-1), moment.a)
    comparison += " So flow should come back." if worth < 0 else ""
    if moment.tag != "grow":
        deed = f"But {network.dart_name(moment.b)} lets nothing move, so they only change places in the tree."
        return _swapped(moment, f"{comparison} {deed} {_effect(goal, moment)}")
    node = moment.ends(moment.a)[worth < 0]
    deed = f"The tree brings no flow to {network.node_name(node)} yet, so the arc only joins the tree"
    return _swapped(moment, f"{comparison} {deed}, and sets that node's potential.{followers_text(moment, node)}")


def _frozen(frozen: Array, moment: Moment) -> Array:
    return frozen if moment.trace.stand_ins is None else frozen[moment.trace.stand_ins]


def _improvements(shown: Moment, frozen: Array) -> Array:
    """Per dart, what a unit of the change that it allows would gain."""
    network, potential, flow = shown.network, potentials(shown), shown.state(t.FLOW)
    tail, head = network.dart_ends(darts := np.arange(len(flow)))
    worth = network.gain.repeat(2) * potential[head] - potential[tail]
    allowed = np.where(worth > 0, flow < network.admitted.repeat(2) * (1 - ACCURACY), flow > 0)
    allowed &= (darts & 1 == 0) | network.two_way.repeat(2)
    allowed &= np.abs(worth) > ACCURACY * potential[tail]
    frozen = _frozen(frozen, shown)
    return np.abs(worth) * (allowed & ~frozen[tail] & ~frozen[head])


def _ask_entering(frozen: Array, coming: Moment, shown: Moment) -> Choice:
    network, gains, flow = coming.network, _improvements(shown, frozen), shown.state(t.FLOW)

    def judge(arc: int) -> tuple[bool, str]:
        dart = 2 * arc + int(gains[2 * arc + 1] > gains[2 * arc] or (not gains[2 * arc] and flow[2 * arc + 1] > 0))
        dart = coming.a if arc == coming.a >> 1 else dart
        worth, why = _comparison(shown, dart)
        if _frozen(frozen, coming)[list(coming.ends(dart))].any():
            return False, f"{network.arc_name(arc)} is at a node that is closed, or that decides what arrives."
        if dart == coming.a or gains[dart] >= gains[coming.a] * (1 - ACCURACY) > 0:
            other = "" if dart == coming.a else f" {network.dart_name(coming.a)} gains too, and happens to go first."
            return True, f"{why} {'Using it' if worth > 0 else 'Taking flow back'} gains {short(abs(worth))}.{other}"
        if gains[dart]:
            return False, f"{why} That would gain {short(gains[dart])}, but another arc gains more."
        but = "But it is full." if worth > 0 else "It has no flow to take back." if worth else "That gains nothing."
        return False, f"{why} {but}"

    return of_arcs(
        "Which arc gains most by more flow, or by less? Compare the potentials at its ends, and click it.", judge
    )


def _maximum(moment: Moment) -> Telling:
    used = np.flatnonzero(moment.state(t.FLOW))
    full = [dart for dart in used.tolist() if _comparison(moment, dart)[0] > 0]
    return _with_potentials(moment, "", Mark(full, "limits", "would gain, but is full"))


def _beat(sentence: Sentence) -> Sentence:
    return sentence._replace(tell=partial(_beside_potentials, sentence))


def _beside_potentials(sentence: Sentence, moment: Moment) -> Telling:
    text = sentence.tell(moment).text if sentence.tell else ""
    if sentence.beat == "send" and moment.b == moment.state(t.PIVOT)[t.ENTERING]:
        text += " The chosen arc itself set the limit, so the tree and the potentials stay as they are."
    return _with_potentials(moment, text)


def _least_draw(moment: Moment) -> Telling:
    deciding = _maximum(moment.shifted(-1)).marks[0]._replace(legend="decides what arrives")
    return _with_potentials(moment, moment.template + example_sum(moment), deciding)


def _start(moment: Moment) -> Telling:
    grown = (moment.state(t.PRED) >= 0).any()  # as in a larger network
    tree = example_sum(moment) if grown else " The tree is still empty, so the sink has 1 and all others 0."
    return _with_potentials(moment, f"{moment.template}{tree} The source has plenty, and always keeps 0.")


START = Sentence(
    0,
    "Start with no flow. The method keeps a tree of arcs. A node's potential is what a unit there is worth: how much "
    "of it the tree would bring to the sink {a:node}.",
    True,
    labels=ARRIVAL,
    tell=_start,
)
MAXIMUM = Sentence(
    4,
    "Every arc that turns a unit into more worth is full, and every arc that turns it into less is empty. Nothing can "
    "gain, so the flow of {x} is maximum.",
    True,
    labels=ARRIVAL,
    tell=_maximum,
)
LEAST_DRAW = Sentence(
    5,
    "Another flow might deliver as much and draw less. So leave alone the arcs that decide what arrives, and value a "
    "unit anew, by what it saves the source along the tree. The source {a:node} now has 1.",
    True,
    labels=SAVING,
    tell=_least_draw,
)
LEAST_DRAWN = Sentence(
    5,
    "No arc that may still change would save the source anything. So no maximum flow draws less.",
    True,
    labels=SAVING,
    tell=_with_potentials,
)


def pivot_script(frozen: Array, least_draw: bool = False) -> Script:
    """In the order of `pivoting.py`. No arc at a `frozen` node may enter."""
    labels, goal = (SAVING, "source") if least_draw else (ARRIVAL, "sink")
    ask, swapped = partial(_ask_entering, frozen), "{a:dart} joins the tree and {b:dart} leaves it."
    chosen = "The potentials say that changing the flow on {a:dart} gains."
    in_tree = partial(Sentence, 3, labels=labels, small_phase=True)
    still = partial(_without_flow, goal, frozen)
    script = (
        Sentence(1, chosen, True, "choose", labels, tell=partial(_choose, frozen), ask=ask),
        _beat(limit(2, labels)),
        _beat(send(2, labels, "the source gives {} less" if least_draw else "{} more arrives")),
        in_tree(swapped, tell=partial(_swap, goal)),
        in_tree(swapped + " No flow moves.", tell=still, ask=ask),
        in_tree("{a:dart} joins the tree. No flow moves yet.", tag="grow", tell=still, ask=ask),
    )
    return tuple(one._replace(line=LEAST_DRAW.line) for one in script) if least_draw else script
