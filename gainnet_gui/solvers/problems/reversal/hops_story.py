"""The playback of `reversal`, with each arc labelled by the hop that it is part of."""

from functools import partial

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.hops import hops
from gainnet_gui.network.numbers import counted, short
from gainnet_gui.network.rounding import NEUTRAL
from gainnet_gui.solvers.problems.paths.label_story import BY_WIDTH, setting_script
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.moment import Choice, Mark, Moment, Telling, of_arcs
from gainnet_gui.solvers.recording.trace import Sentence, route_text
from gainnet_gui.solvers.wording import listed_arcs


def _by_hop(tried: Moment, label: str) -> str:
    all_hops, (tail, head) = hops(tried.network), tried.ends(tried.b)
    return f"min({label}, {short(all_hops.width[(all_hops.tail == tail) & (all_hops.head == head)][0])})"


def _with_sums(sentence: Sentence, moment: Moment) -> Telling:
    telling, all_hops = sentence.tell(moment) if sentence.tell else Telling(), hops(moment.network)
    capacity, sums = moment.network.capacity, {}  # type: ignore[var-annotated]
    for dart, turned, width in zip(all_hops.dart.tolist(), all_hops.turned.tolist(), all_hops.width, strict=True):
        if dart >= 0 and turned >= 0:
            sums[dart >> 1] = f"{short(capacity[dart >> 1])} + {short(capacity[turned])} = {short(width)}"
    telling.arc_label = lambda arc: sums.get(arc) or short(capacity[arc])
    telling.arc_legend = "capacity + the opposite arc's"
    return telling


def _scanning(sentence: Sentence, moment: Moment) -> Telling:
    """Say why an arrow has turned."""
    telling, network = _with_sums(sentence, moment), moment.network
    turned = [dart >> 1 for mark in telling.marks for dart in mark.darts if dart & 1 and not network.two_way[dart >> 1]]
    if turned:
        hops_run = (
            "are drawn turned round, as the hops run" if len(turned) > 1 else "is drawn turned round, as the hop runs"
        )
        telling.text += f" {listed_arcs(network, turned)} {hops_run} the other way."
    return telling


def _summed(sentence: Sentence) -> Sentence:
    return sentence._replace(tell=partial(_with_sums, sentence))


def _adding(moment: Moment) -> Telling:
    """With an example of each kind of hop that the network has."""
    network, all_hops, telling = moment.network, hops(moment.network), Telling(moment.template)
    turns = all_hops.turned >= 0
    for hop in np.flatnonzero(turns & (all_hops.dart >= 0))[:1]:
        dart, turned = int(all_hops.dart[hop]), int(all_hops.turned[hop])
        start, end = map(network.node_name, moment.ends(dart))
        parts = f"{short(all_hops.direct[hop])} + {short(network.capacity[turned])} = {short(all_hops.width[hop])}"
        telling.text += f" So the hop from {start} to {end} has width {parts}."
        telling.marks += [Mark([dart], "tried", "its own arc"), Mark([2 * turned], "joins", "could be turned round")]
    for hop in np.flatnonzero(turns & (all_hops.dart < 0))[:1]:
        arc = int(all_hops.turned[hop])
        telling.text += f" A lone arc, such as {network.arc_name(arc)}, gives a hop either way."
    return telling


def _wide_enough(moment: Moment) -> Telling:
    all_hops, enough = hops(moment.network), moment.x * (1 - NEUTRAL)
    own, wide, alone = all_hops.dart >= 0, all_hops.width >= enough, all_hops.direct >= enough
    marks = [
        Mark(all_hops.dart[own & ~wide], "dropped", "too narrow", directed=False),
        Mark(all_hops.dart[own & alone], "plain", "wide enough, this way", directed=False),
        Mark(all_hops.dart[own & wide & ~alone], "joins", "needs a reversal"),
    ]
    return Telling(marks=marks)


def _fewest(reversals: Array, moment: Moment) -> Telling:
    network, route = moment.network, moment.state(t.BEST)
    own = (route & 1 == 0) | network.two_way[route >> 1]
    needing = route[~own | (network.capacity[route >> 1] < moment.x * (1 - NEUTRAL))]
    return Telling(
        marks=[Mark(needing, "joins", "needs a reversal")],
        node_label=lambda node: short(reversals[node]) if np.isfinite(reversals[node]) else "",
        node_legend="fewest reversals to get here",
    )


def _ask_turned(turned: list[int], coming: Moment, _shown: Moment) -> Choice | None:
    network, route = coming.network, coming.state(t.BEST)
    on_path = {frozenset(coming.ends(dart)) for dart in route}
    widened, all_hops = {frozenset(coming.ends(2 * arc)) for arc in turned}, hops(network)
    enough = all_hops.width >= coming.x * (1 - NEUTRAL)
    wide = set(map(frozenset, zip(all_hops.tail[enough].tolist(), all_hops.head[enough].tolist(), strict=True)))

    def judge(arc: int) -> tuple[bool, str]:
        ends, width = frozenset(coming.ends(2 * arc)), short(coming.x)
        if ends in widened:
            return True, f"It is on {route_text(network, route)}, and only a reversal makes that hop {width} wide."
        if ends in on_path:
            return False, f"That hop is on the path, but its own arc is wide enough for {width}."
        if ends not in wide:
            return False, f"Even with a reversal, that hop is narrower than {width}."
        return False, f"A path of width {width} with {counted(len(turned), 'reversal')}, the fewest, does without it."

    question = "Find the path with the fewest reversals. On which hop does it need one? Click an arc of that hop."
    return of_arcs(question, judge) if turned else None


def path(reversals: Array, turned: list[int]) -> Sentence:
    text = (
        "A shortest-path search over the hops of width {x} or more counts the reversals on the way to each node. The "
        "path {best} needs the fewest reversals: {a}."
    )
    return _summed(Sentence(6, text, True, tell=partial(_fewest, reversals), ask=partial(_ask_turned, turned)))


ADD = _summed(
    Sentence(
        0,
        "A hop from one node to another may use the arc that runs that way, plus the opposite arc turned round.",
        True,
        tell=_adding,
    )
)
START = _summed(BY_WIDTH._replace(line=1))
SCRIPT = tuple(one._replace(tell=partial(_scanning, one)) for one in setting_script(2, _by_hop))
WIDE_ENOUGH = _summed(
    Sentence(
        5,
        "The width is {x}. Of the paths that wide, look for the one with the fewest reversals, and leave out the "
        "narrower hops. A hop needs a reversal if its own arc carries less than {x}, or if it runs "
        "against a lone arc.",
        True,
        tell=_wide_enough,
    )
)
