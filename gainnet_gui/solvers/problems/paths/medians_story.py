"""The playback of `punnen`: the links that are left, between the nodes as they are merged."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.numbers import short
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.moment import Choice, Contraction, Mark, Moment, Telling, of_arcs
from gainnet_gui.solvers.recording.trace import Sentence

_MOST_LISTED = 24
_GONE = "That link is no longer among those that are left."

START = Sentence(
    0,
    "Start with all {a} links, each as wide one way as the other. A path is as wide as its narrowest link, so one link "
    "sets the answer. Each round will rule out about half, until only that one is left.",
    True,
)
MEDIAN = Sentence(
    1,
    "Split the {a} links into two halves, at the median width. The wider half starts at {x}, the threshold. "
    "Does that half alone join source and sink?",
    True,
)
JOINED = Sentence(
    2,
    "It does, so some path is at least {x} wide. The links outside the lit part cannot make a wider one. Dropping "
    "them leaves {y:links}.",
    True,
)
APART = Sentence(
    3,
    "It does not. So every path needs a link of the narrower half, and is at most {x} wide. A link of the wider "
    "half then never decides the width, and a group of nodes that such links join can count as one node.",
    True,
)
_MERGE = "So merge each such group into one node, and forget the links inside it. "
MERGED = Sentence(3, _MERGE + "That leaves {x:links}.", True)
THINNED = Sentence(
    3, _MERGE + "Of links that now run side by side only the widest matters, which leaves {x:links}.", True
)
LAST = Sentence(
    4,
    "One link is left, which began as {a:arc}. All that was merged is at least as wide, so the widest path has width "
    "{x}.",
    True,
)


class Round(NamedTuple):
    arcs: Array  # two rows: the one or two arcs of each link
    width: Array
    group: Array
    chosen: Array  # per link: whether it is in the wider half, or, once that is decided, whether it stays


def shown(sentence: Sentence, links: Round) -> Sentence:
    ask = partial(_ask_median, links) if sentence is MEDIAN else None
    if sentence in (JOINED, APART):
        ask = partial(_ask_joined, sentence is JOINED, links)
    return sentence._replace(tell=partial(_tell, links, sentence), ask=ask)


def _widths(links: Round, moment: Moment) -> Callable[[int], str]:
    capacity, texts = moment.network.capacity, {}
    for one, other, width in zip(*links.arcs.tolist(), links.width.tolist(), strict=True):
        parts = f"{short(capacity[one])} + {short(capacity[other])} = " if one != other else ""
        texts[one] = parts + short(width)
    return lambda arc: texts.get(arc, "")


def _in_order(widths: Array) -> str:
    return ", ".join(map(short, np.sort(widths)))


def _tell(links: Round, sentence: Sentence, moment: Moment) -> Telling:
    contraction, darts = Contraction(links.arcs[0], links.group), 2 * links.arcs[0, links.chosen]
    telling = Telling(arc_label=_widths(links, moment), arc_legend="width", contraction=contraction)
    chosen, others = links.width[links.chosen], links.width[~links.chosen]
    if sentence is MEDIAN and len(links.width) <= _MOST_LISTED:
        telling.caption = f"Widths in order: {_in_order(others)}  |  {_in_order(chosen)}"
    elif sentence not in (MEDIAN, APART) and 1 < len(chosen) <= _MOST_LISTED:
        telling.caption = f"Widths in order: {_in_order(chosen)}"
    if sentence is MEDIAN and moment.x in others:
        telling.text = moment.template.replace("threshold.", "threshold; of equal links, the later count as wider.")
    if sentence is JOINED:
        telling.marks = [Mark(darts, "tried", "joins source and sink", directed=False)]
    if sentence is LAST:
        telling.marks = [Mark(darts, "limits", "sets the width", directed=False)]
    return telling


def _by_arc(links: Round, column: Array) -> dict[int, Any]:
    """A link answers for both of its arcs."""
    return {arc: value for row in links.arcs.tolist() for arc, value in zip(row, column.tolist(), strict=True)}


def _ask_joined(joined: bool, links: Round, coming: Moment, _shown: Moment) -> Choice:
    wider = coming.shifted(-1).state(t.ARC_MARK) == t.KEPT
    stays, is_wider = _by_arc(links, links.chosen), _by_arc(links, wider[links.arcs[0]])

    def judge(arc: int) -> tuple[bool, str]:
        if arc not in stays:
            return False, _GONE
        if not joined:
            why = "The wider half does not join them, so every path has a link of the narrower half"
            if stays[arc] or is_wider[arc]:
                return not stays[arc], why + (". This might be the one." if stays[arc] else ", which decides.")
            return True, f"{why}. But this one can be avoided, by links that are at least as wide."
        why = f"The wider half joins them, so some path is at least {short(coming.x)} wide"
        return not stays[arc], why + (". This link might be its narrowest." if stays[arc] else " without this link.")

    return of_arcs(
        "See if the wider half joins source and sink. Which links are then not needed to find the width? Click one.",
        judge,
    )


def _ask_median(links: Round, coming: Moment, _shown: Moment) -> Choice:
    width_of, count = _by_arc(links, links.width), len(links.width)

    def judge(arc: int) -> tuple[bool, str]:
        if arc not in width_of:
            return False, _GONE
        narrower, wider = (int(side.sum()) for side in (links.width < width_of[arc], links.width > width_of[arc]))
        verb = "is" if narrower == 1 else "are"
        why = f"Of the {count} links, {narrower} {verb} narrower than {short(width_of[arc])} and {wider} wider"
        if width_of[arc] == coming.x:
            return True, f"{why}."
        if 2 * max(narrower, wider) <= count:
            return True, f"{why}. Two links are in the middle, and the method takes the wider, {short(coming.x)}."
        return False, f"{why}, so it is not in the middle."

    return of_arcs("Which link has the median width, in the middle of the order? Click it.", judge)


def _narrow_links(moment: Moment) -> Telling:
    narrow = np.flatnonzero(moment.network.capacity < moment.x)
    return Telling(marks=[Mark(2 * narrow, "dropped", f"narrower than {short(moment.x)}", directed=False)])


PATH = Sentence(
    5,
    "That gives the width, but no path yet. So take the whole network again, without the links narrower than {x}. "
    "Any path there will do, and a breadth-first search finds {best}.",
    True,
    tell=_narrow_links,
)
