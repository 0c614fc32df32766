"""The playback of `punnen`: the links that are left, between the nodes as they are merged."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.numbers import short
from gainnet_gui.solvers.recording.moment import Choice, Contraction, Moment, Telling, of_arcs
from gainnet_gui.solvers.recording.trace import Sentence

_MOST_LISTED = 24

START = Sentence(
    0, "Start with all {a} links. Each round will halve them, until one is left that sets the width.", True
)
MEDIAN = Sentence(
    1,
    "Of the {a} links, the median width is {x}. Take the wider half, {b} of them: does it join source and sink?",
    True,
)
JOINED = Sentence(
    2, "It does, so a path is at least {x} wide, and needs no link outside that part. Drop the other {a}.", True
)
APART = Sentence(3, "It does not. So every path needs a link of the other half, and these never hold it back.", True)
MERGED = Sentence(
    3,
    "So merge the nodes that they join, and keep only the widest link between any two. That leaves {x:links}.",
    True,
)
LAST = Sentence(
    4, "One link is left, {a:arc}, and all that was merged is at least as wide. So the widest path has width {x}.", True
)
PATH = Sentence(5, "A breadth-first search over the links of width {x} or more finds {best}.", True)


class Round(NamedTuple):
    arcs: Array  # two rows: the one or two arcs of each link
    width: Array
    group: Array


def shown(sentence: Sentence, links: Round) -> Sentence:
    ask = partial(_ask_median, links) if sentence is MEDIAN else None
    return sentence._replace(tell=partial(_tell, links, sentence is MEDIAN), ask=ask)


def _widths(links: Round, moment: Moment) -> Callable[[int], str]:
    capacity, texts = moment.network.capacity, {}
    for one, other, width in zip(*links.arcs.tolist(), links.width.tolist(), strict=True):
        parts = f"{short(capacity[one])} + {short(capacity[other])} = " if one != other else ""
        texts[one] = parts + short(width)
    return lambda arc: texts.get(arc, "")


def _tell(links: Round, in_order: bool, moment: Moment) -> Telling:
    caption, widths = "", [short(width) for width in np.sort(links.width)[: _MOST_LISTED + 1]]
    if in_order and len(widths) <= _MOST_LISTED:
        half = len(widths) // 2
        caption = f"Widths in order: {', '.join(widths[:half])}  |  {', '.join(widths[half:])}"
    contraction = Contraction(links.arcs[0], links.group)
    return Telling(caption=caption, arc_label=_widths(links, moment), arc_legend="width", contraction=contraction)


def _ask_median(links: Round, coming: Moment, _shown: Moment) -> Choice:
    width_of, count = dict(zip(links.arcs[0].tolist(), links.width.tolist(), strict=True)), len(links.width)

    def judge(arc: int) -> tuple[bool, str]:
        if arc not in width_of:
            return False, "That link has been dropped."
        narrower, wider = (int(side.sum()) for side in (links.width < width_of[arc], links.width > width_of[arc]))
        verb = "is" if narrower == 1 else "are"
        why = f"Of the {count} links, {narrower} {verb} narrower than {short(width_of[arc])} and {wider} wider"
        return (
            (True, f"{why}.") if width_of[arc] == coming.x else (False, f"{why}, so the wider half starts elsewhere.")
        )

    return of_arcs("Which link has the median width, so that it is the narrowest of the wider half? Click it.", judge)
