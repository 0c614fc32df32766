"""The playback of `reversal`, with each arc labelled by the hop that it is part of."""

from functools import partial

from gainnet_gui.network.hops import hops
from gainnet_gui.network.numbers import short
from gainnet_gui.solvers.problems.paths.label_story import setting_script
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.moment import Mark, Moment, Telling
from gainnet_gui.solvers.recording.trace import Sentence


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


def _summed(sentence: Sentence) -> Sentence:
    return sentence._replace(tell=partial(_with_sums, sentence))


def _reversals(moment: Moment) -> Telling:
    network, route = moment.network, moment.state(t.BEST)
    own = (route & 1 == 0) | network.two_way[route >> 1]
    needing = route[~own | (network.capacity[route >> 1] < moment.x * (1 - 1e-12))]
    return Telling(marks=[Mark(needing, "joins", "needs a reversal")])


ADD = _summed(
    Sentence(
        0,
        "A hop from one node to another may use the arc that runs that way, plus the opposite arc turned round. Add "
        "them up. An arc that has no opposite can be turned too, so it gives a hop either way.",
        True,
    )
)
START = _summed(
    Sentence(1, "A node's label is the widest known to reach it. Start with ∞ at the source, {a:node}.", True)
)
SCRIPT = tuple(map(_summed, setting_script(2, _by_hop)))
PATH = _summed(Sentence(5, "Of the paths of width {x}, {best} needs the fewest reversals: {a}.", True, tell=_reversals))
