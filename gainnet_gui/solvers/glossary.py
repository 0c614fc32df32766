"""The terms that the playbacks use, each in a sentence."""

import re

# By name: the words that bring it up, and its meaning.
_TERMS = {
    "Label": (r"labels?", "What the search has found out about a node so far. It stands beside the node."),
    "Predecessor": (r"predecessors?", "The node before this one, on the best path known to it."),
    "Waiting": (r"waiting (label|node)s?", "Reached, but not yet passed on along the node's arcs."),
    "Width": (r"width|wide(r|st)", "The smallest capacity on a path."),
    "Bottleneck": (r"bottleneck", "The full arc that decides how much a path carries."),
    "Threshold": (r"threshold", "The least capacity that an arc must have to be used in this attempt."),
    "Bound": (r"bounds?", "A number that no answer of this kind can beat, found without trying them all."),
    "Promise": (r"promises?", "The most that could still be delivered this way. The truth may be less, never more."),
    "Score": (r"scores?", "The least that a partial path could use in all, with its resources added into one number."),
    "Partial path": (r"partial paths?", "A path that is still being grown, and does not yet join source and sink."),
    "Thriftiest": (r"thriftiest", "Using the least of a resource, however much that takes of the others."),
    "Detour": (r"detours?", "A way that leaves the path before an arc, and rejoins it after."),
    "Rival": (r"rivals?", "Another path, which could become the best if one number changed."),
    "Branch": (r"branch(es)?", "All the paths that end in the same arcs, looked at together."),
    "Walk": (r"walks?", "Like a path, but it may come back to a node, and so go round a cycle."),
    "Generating cycle": (
        r"generating|surplus",
        "A cycle whose gains multiply to more than 1. What it adds is its surplus.",
    ),
    "Median": (r"median", "The middle value, when they are put in order. Of two in the middle, here the higher."),
    "Hop": (r"hops?", "A step between two nodes, which may use the arc that runs that way and the opposite one."),
    "Cut": (
        r"cut",
        "The arcs that lead from the source's side to the sink's. Every path must cross from one to the other.",
    ),
    "Need": (
        r"needs?(?= over|:| is)|'s need",
        "The amount at a node above which a path from there would beat the best.",
    ),
    "Length": (
        r"lengths?(?= −ln|: −ln| -?\d)",
        "In brackets. It is −ln of what arrives, so it is below 0 where more than 1 does.",
    ),
    "Artificial arc": (r"artificial", "An added arc from the source, which stands for a whole stretch of path."),
    "Residual network": (
        r"residual",
        "What can still change: an arc's unused room, and, backwards, the flow that it could give back.",
    ),
    "Potential": (
        r"potentials?|worth",
        "What one more unit at a node is worth to the goal, such as how much of it would reach the sink.",
    ),
    "Tree": (
        r"tree",
        "One arc for each node, by which that node's amounts are balanced. Every other arc is empty or full.",
    ),
    "Root": (r"roots?", "A node whose own supply or demand takes up whatever changes in its part of the tree."),
    "Draw": (
        r"draws?(?! on| less on| another| \d)",
        "The total that the source gives. Flows that deliver the same can differ in it.",
    ),
    "Shortfall": (r"shortfall", "The sum of what all demands and minimums still lack."),
}
_PATTERNS = {name: re.compile(rf"\b({words})\b", re.IGNORECASE) for name, (words, _) in _TERMS.items()}


def terms_in(text: str) -> dict[str, str]:
    """Each term that the text uses, with its meaning, in the order of their first use."""
    found = {name: match.start() for name, pattern in _PATTERNS.items() if (match := pattern.search(text))}
    return {name: _TERMS[name][1] for name in sorted(found, key=found.__getitem__)}
