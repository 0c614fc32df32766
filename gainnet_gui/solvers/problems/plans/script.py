"""The sentences of the playback, in the order of `beats.py`. A reason's `x` and `y` are its ends' potentials."""

from functools import partial

from gainnet_gui.solvers.problems.plans.pivots_story import PRICE, WORTH, ask_entering, tell_limit, tell_swap
from gainnet_gui.solvers.recording.beats import ask_limit
from gainnet_gui.solvers.recording.trace import Script, Sentence

START = Sentence(0, "Start with no flow, {x} short. Link each node to a supply by a cheap route.", True)
RESUME = Sentence(0, "Start from the earlier plan, mended to fit this network.", True)
FILLED = Sentence(
    0, "In so large a network, start by filling all that pays or is required, and rerouting until it balances.", True
)
BLEND = Sentence(0, "To get near the answer quickly, first charge {x} for each unit short.", True, labels=PRICE)
CURE = Sentence(
    0,
    "First the shortfall, whatever it costs. A unit's worth at a node is the shortfall that it would cure.",
    True,
    labels=WORTH,
)
ALL_MET = Sentence(
    5, "Nothing is short. Now the cost: a node's price is what one more unit there costs.", True, labels=PRICE
)
LEAST_SHORT = Sentence(
    5, "No change cures more, so {x} stays short. Now lower the cost, by changes that keep it so.", True, labels=PRICE
)

_ARRIVES = "{a:gain} × {y} at {a:head}"
_BY_WORTH = (
    f"A unit is worth {{x}} at {{a:tail}}, and {{a:channel}} turns it into {_ARRIVES}. It has room, so use it.",
    f"A unit is worth {{x}} at {{a:tail}}, and {{a:channel}} turns it into only {_ARRIVES}. So take flow back.",
    f"{{a:Channel}} is below its minimum. A unit in it cures 1 and is then worth {_ARRIVES}, which beats the {{x}} "
    "that it is worth at {a:tail}. So use it.",
    f"A unit in {{a:channel}} cures 1 and is then worth {_ARRIVES}. It is worth more, {{x}}, at {{a:tail}}. So take "
    "flow back, below the minimum.",
    "A unit is worth {y} at {a:head}, and {a:channel} has more to give. So draw on it.",
    "A unit at {a:head} is in the way of a minimum: it is worth {y}. So draw less on {a:channel}.",
    "{a:Channel} is short. A unit delivered there cures 1, and is worth only {x} otherwise. So deliver more.",
    "A unit given to {a:channel} cures 1, and would cure {x} if sent on. So deliver less.",
    "A unit at {a:tail} is in the way of a minimum: it is worth {x}. So let it go by {a:channel}.",
    "A unit let go by {a:channel} cures nothing, and would cure {x} if sent on. So let less go.",
)
_PAYS = "A unit costs {x} at {a:tail} and {a:cost} more on {a:channel}, and saves "
_BY_PRICE = (
    f"{_PAYS}{_ARRIVES}. That pays, and there is room, so use it.",
    f"{_PAYS}only {_ARRIVES}. So take flow back.",
    f"{_PAYS}{_ARRIVES}. It is below its minimum, and this is a cheap way to cure shortfall. So use it.",
    f"{_PAYS}only {_ARRIVES}. It is cheaper to be short of this minimum, so take flow back.",
    "A unit costs {y} at {a:head}, and only {a:cost} from {a:channel}, which has more to give. So draw on it.",
    "A unit costs {a:cost} from {a:channel}, and only {y} at {a:head} otherwise. So draw less.",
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
    ask = partial(ask_entering, by_price=labels == PRICE) if asks else None
    anew = f"That sets the {noun} anew at {{x:nodes}}."
    in_tree = partial(Sentence, 4, labels=labels, small_phase=True, tell=partial(tell_swap, noun))
    return (
        *(Sentence(1, text, True, "choose", labels, ask=ask) for text in reasons),
        *(Sentence(2, text, True, "limit", labels, tell=tell_limit, ask=ask_limit) for text in _LIMITS),
        Sentence(3, "Move {x} for {a:channel}. " + sent, True, "send", labels),
        in_tree("{a:Channel} joins the tree of links in use, and {b:channel} leaves it. " + anew),
        in_tree("{a:Channel} would help, but {b:channel} lets nothing move. Swap them in the tree. " + anew, ask=ask),
        in_tree("{a:Channel} would help, but nothing can get to it. It joins the tree. " + anew, ask=ask),
    )


CURING = _script(_BY_WORTH, "The shortfall falls to {y}.", WORTH, "worth")
SAVING = _script(_BY_PRICE, "The cost falls to {z}.", PRICE, "price")
BLENDED = _script(_BY_PRICE, "The shortfall is now {y}, and the cost {z}.", PRICE, "price", asks=False)
