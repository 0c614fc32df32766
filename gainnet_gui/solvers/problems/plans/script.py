"""The sentences of the playback, in the order of `beats.py`.

A reason's `x` and `y` are its ends' potentials, and `z` is `y` times its gain.
"""

from functools import partial

from gainnet_gui.solvers.problems.plans import pivots_story as story
from gainnet_gui.solvers.problems.plans.pivots_story import PRICE, WORTH
from gainnet_gui.solvers.recording.beats import ask_limit
from gainnet_gui.solvers.recording.trace import Script, Sentence

START = Sentence(
    0,
    "Start with no flow, so {x} is short. A tree of arcs links each node to a supply, its root, by a cheap route. "
    "Whatever is taken from a node is replaced along the tree. Then make any change that helps, until none does.",
    True,
    tell=story.tell_start,
)
RESUME = Sentence(0, "Start from the earlier plan, mended to fit this network.", True)
FILLED = Sentence(
    0, "In so large a network, start by filling all that pays or is required, and rerouting until it balances.", True
)
BLEND = Sentence(1, "To get near the answer quickly, first charge {x} for each unit short.", True, labels=PRICE)
CURE = Sentence(
    1,
    "First cure the shortfall, whatever it costs. If a unit were taken from a node, how much more would be short? "
    "That is the node's worth. It is 0 where the tree can simply fetch another unit from a supply.",
    True,
    labels=WORTH,
)
ALL_MET = Sentence(
    6,
    "Nothing is short, so turn to the cost. A node's price is what a unit there costs, along the tree from its root.",
    True,
    labels=PRICE,
    tell=story.tell_prices,
)
LEAST_SHORT = Sentence(
    6,
    "No change cures more, so {x} stays short. Now lower the cost, by changes that keep it so. Each node gets a price, "
    "along the tree from its root.",
    True,
    labels=PRICE,
    tell=story.tell_prices,
)
SETTLED = Sentence(
    7,
    "No change pays any more: what saves more than it costs can carry no more, and what costs more can carry no less. "
    "So no plan costs less than {x}.",
    True,
    labels=PRICE,
    tell=story.tell_settled,
)
SETTLED_SHORT = SETTLED._replace(
    text="No change lowers the cost without leaving more short. So of the plans that are least short, none costs less "
    "than {x}."
)

_ARRIVES = "{a:gain} × {y} = {z} at {a:head}"
_BY_WORTH = (
    f"A unit is worth {{x}} at {{a:tail}}, and {{a:channel}} turns it into {_ARRIVES}. It has room, so use it.",
    f"A unit is worth {{x}} at {{a:tail}}, and {{a:channel}} turns it into only {_ARRIVES}. So take flow back.",
    f"{{a:Channel}} is below its minimum. A unit in it cures 1 and is then worth {_ARRIVES}. Together that beats "
    "the {x} that it is worth at {a:tail}. So use it.",
    f"A unit in {{a:channel}} cures 1 and is then worth {_ARRIVES}. Together that is less than its {{x}} at "
    "{a:tail}. So take flow back, below the minimum.",
    "A unit is worth {y} at {a:head}, and {a:channel} has more to give. So draw on it.",
    "A unit at {a:head} is in the way of a minimum: it is worth {y}. So draw less on {a:channel}.",
    "{a:Channel} is short. Delivering a unit cures 1, and the unit is worth only {x} there. So deliver more.",
    "A unit given to {a:channel} cures 1, and would cure {x} if sent on. So deliver less.",
    "A unit at {a:tail} is in the way of a minimum: it is worth {x}. So let it go by {a:channel}.",
    "A unit let go by {a:channel} cures nothing, and would cure {x} if sent on. So let less go.",
)
_PAYS = "A unit costs {x} at {a:tail} and {a:cost} more on {a:channel}, and saves "
_BY_PRICE = (
    f"{_PAYS}{_ARRIVES}. It saves more than it costs, and has room, so use it.",
    f"{_PAYS}only {_ARRIVES}. So take flow back.",
    f"{_PAYS}{_ARRIVES}. It is below its minimum, and this is a cheap way to cure shortfall. So use it.",
    f"{_PAYS}only {_ARRIVES}. It is cheaper to be short of this minimum, so take flow back.",
    "A unit costs {y} at {a:head} by the tree, and only {a:cost} from {a:channel}, which has more. So draw on it.",
    "A unit costs {a:cost} from {a:channel}, and only {y} at {a:head} by the tree. So draw less.",
    "{a:Channel} is short, and a unit there costs {x}: a cheap way to cure shortfall. So deliver more.",
    "A unit for {a:channel} costs {x}, so it is cheaper to be short here. Deliver less.",
    "A unit at {a:tail} costs {x}: it pays to be rid of it. So let it go by {a:channel}.",
    "A unit let go by {a:channel} costs {x}, and earns nothing. So let less go.",
)
_SO = " So {y} can move."
_EMPTIES = "{a:Channel} is first to have no more to give back: it has {x}." + _SO
_LIMITS = (
    "{a:Channel} fills first: it has room for {x}." + _SO,
    _EMPTIES,
    "{a:Channel} reaches its minimum first: it lacks {x}." + _SO,
    _EMPTIES,
    "{a:Channel} runs out first: it has {x} left." + _SO,
    _EMPTIES,
    "{a:Channel} is met first: it lacks {x}." + _SO,
    _EMPTIES,
    "",  # an outlet never fills
    _EMPTIES,
)


def _script(reasons: tuple[str, ...], sent: str, labels: str, noun: str, asks: bool = True) -> Script:
    by_price = labels == PRICE
    ask = partial(story.ask_entering, by_price=by_price) if asks else None
    anew = f"That sets the {noun} anew at {{x:nodes}}."
    swap, still = (partial(story.tell_swap, by_price, moved) for moved in (True, False))
    in_tree = partial(Sentence, 5, labels=labels, small_phase=True, tag="swap", tell=still)
    return (
        *(Sentence(2, text, True, "choose", labels, tell=story.tell_choice, ask=ask) for text in reasons),
        *(Sentence(3, text, True, "limit", labels, tell=story.tell_limit, ask=ask_limit) for text in _LIMITS),
        Sentence(4, "Move {x} for {a:channel}. " + sent, True, "send", labels, tell=story.tell_send),
        in_tree("{a:Channel} joins the tree, and {b:channel} leaves it. " + anew, tell=swap),
        in_tree("{a:Channel} would help, but {b:channel} lets nothing move. Swap them in the tree. " + anew, ask=ask),
        in_tree("{a:Channel} would help, but nothing can get to it. It joins the tree. " + anew, ask=ask),
    )


CURING = _script(_BY_WORTH, "The shortfall falls to {y}.", WORTH, "worth")
SAVING = _script(_BY_PRICE, "The cost falls to {z}.", PRICE, "price")
BLENDED = _script(_BY_PRICE, "The shortfall is now {y}, and the cost {z}.", PRICE, "price", asks=False)
