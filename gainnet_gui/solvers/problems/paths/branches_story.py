"""The playback of `search`: each branch, the bounds on the ways into it, and which are dropped."""

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.numbers import short
from gainnet_gui.network.rounding import LEAST_IMPROVEMENT
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.moment import Choice, Mark, Moment, Telling, of_arcs
from gainnet_gui.solvers.recording.trace import Sentence
from gainnet_gui.solvers.wording import listed


def _ways_in(moment: Moment) -> tuple[Array, Array, Array]:
    """The darts, the most promising first; what each promises, or -1 if it breaks a limit; and which stay open."""
    promise = moment.state(t.ROOM)
    darts = np.flatnonzero(~np.isnan(promise))
    darts = darts[np.argsort(-promise[darts], kind="stable")]
    return darts, promise[darts], promise[darts] > moment.x * (1 + LEAST_IMPROVEMENT)


def _promise_text(promise: float) -> str:
    return f"at most {short(promise)}" if promise >= 0 else "over a limit"


def _bounded(moment: Moment) -> Telling:
    network, (darts, promise, stays) = moment.network, _ways_in(moment)
    node = network.node_name(moment.a)
    if len(moment.state(t.ROUTE)):
        text = "Bound the other nodes again, now by ways that avoid the nodes of this branch."
    elif any(one.tag == "rescale" for one in moment.earlier()):
        text = "Start again from the sink, with the tighter bounds that these units give."
    else:
        text = "Give each node a bound on what a path brings there. Walks, which may go round cycles, give one quickly."

    def ways(chosen: Array) -> str:
        names = (
            f"{network.dart_name(d)} ({_promise_text(p)})" for d, p in zip(darts[chosen], promise[chosen], strict=True)
        )
        return listed(names, int(chosen.sum()), 3)

    if stays.any():
        text += f" Into {node}, {ways(stays)} could still beat {short(moment.x)}."
    if not stays.all():
        text += f" Drop {ways(~stays)}" + ("." if stays.any() else f": no way into {node} can beat {short(moment.x)}.")
    elif not len(darts):
        text += f" No way leads into {node}: drop the branch."
    marks = [
        Mark(darts[chosen], role, legend, [_promise_text(one) for one in promise[chosen]])  # type: ignore[arg-type]
        for chosen, role, legend in ((stays, "joins", "opens a branch"), (~stays, "dropped", "dropped"))
    ]
    return Telling(text, marks=marks, node_legend="bound on what arrives")


def _ask_branch(coming: Moment, shown: Moment) -> Choice | None:
    if shown.tag != "bounded":
        return None
    network, (darts, promise, stays) = coming.network, _ways_in(shown)
    if coming.b not in darts[stays] or len(darts) < 2:
        return None
    arcs, taken = (darts >> 1).tolist(), promise[darts.tolist().index(coming.b)]

    def judge(arc: int) -> tuple[bool, str]:
        if arc not in arcs:
            return False, f"{network.arc_name(arc)} is no way into {network.node_name(shown.a)} that is left."
        at = arcs.index(arc)
        why = f"Paths by {network.dart_name(darts[at])} are {_promise_text(promise[at])}"
        if promise[at] >= taken:
            return True, f"{why}. The highest bound goes first, since a good path found early drops more branches."
        return False, f"{why}, " + ("so it waits for one that promises more." if stays[at] else "so it is dropped.")

    return of_arcs("Which branch is opened next? Click its arc.", judge)


FIRST = Sentence(
    0, "A quick first path, {best}, delivers {x}. From now on, only paths that could deliver more matter.", True
)
IMPROVE = Sentence(3, "That turns up {best}, which delivers {x}: the most so far.", True)
REACHED = Sentence(3, "{best} reaches the sink within the limits, and delivers {x}: the most so far.", True)
RESCALE = Sentence(
    2, "With each node's amounts in a unit of its own, no path delivers more than {x}.", True, tag="rescale"
)
DONE = Sentence(5, "Nothing is left to try that could deliver more than {x}.", True)
BRANCH_SCRIPT = (
    Sentence(
        2,
        "Open the branch of the paths that end in {route}. They deliver at most {x}, which might beat the best so "
        "far, {y}. Look for a good way to {a:node}.",
        small_phase=True,
        ask=_ask_branch,
    ),
    IMPROVE,
    Sentence(
        4, "Bound the ways into {a:node}: {b} of them could beat {x}.", small_phase=True, tag="bounded", tell=_bounded
    ),
)
