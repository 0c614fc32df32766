"""The check's search of every path, by rising number of arcs, within a budget of steps."""

import math
from operator import add, le

from gainnet_gui.network import Array
from gainnet_gui.solvers.checks.routes import Routes

MOST_DARTS = 5000
# A step tries one arc. Among few nodes the search is likely to end, and gets enough for a table of 14 currencies.
_FEW_NODES, _STEPS_AMONG_FEW, _STEPS = 16, 800_000, 80_000
_STEPS_TO_KEEP_A_PATH = 5
_STEPS_A_THINNED_LENGTH = 1000

Use = tuple[float, ...]
Partial = tuple[float, Use]  # what a path so far brings, and uses
Place = tuple[int, int]  # its last node, and a bit for each node that it may not visit again


def list_paths(routes: Routes, room: Array, above: float) -> tuple[float | None, bool]:
    """What some path within the limits delivers, if more than `above`; and whether every path was considered.

    With no gain above 1, going round a cycle never helps, and the nodes visited need not be kept.
    """
    leaving: dict[int, list[tuple[int, float, float, Use, Use]]] = {}
    columns = (routes.head, routes.capacity, routes.gain, routes.use.T, room.T[routes.head])
    for tail, *dart in zip(routes.tail.tolist(), *(column.tolist() for column in columns), strict=True):
        leaving.setdefault(tail, []).append(tuple(dart))
    only_losses = bool(routes.gain.max() <= 1)
    bit = {node: int(not only_losses) << number for number, node in enumerate({routes.sink, *routes.head.tolist()})}
    paths: list[tuple[Place, Partial]] = [((routes.source, 0), (math.inf, (0.0,) * len(room)))]
    unbeaten: dict[Place, list[Partial]] = {}
    budget = _STEPS_AMONG_FEW if len(bit) <= _FEW_NODES else _STEPS
    steps, complete = 0, True
    while paths:
        cost = sum(len(leaving.get(node, ())) for (node, _), _ in paths)
        if cost > (budget // 10 if complete else _STEPS_A_THINNED_LENGTH):
            paths, complete = _fullest(paths, _STEPS_A_THINNED_LENGTH / cost), False
        longer = []
        for (node, visited), (amount, used) in paths:
            steps += len(leaving.get(node, ()))
            if steps > budget:
                return None, False
            for head, capacity, gain, use, most in leaving.get(node, ()):
                if visited & bit[head]:
                    continue
                arriving = gain * (amount if amount < capacity else capacity)
                total = tuple(map(add, used, use)) if used else used
                if (only_losses and arriving <= above) or (total and not all(map(le, total, most))):
                    continue
                if head == routes.sink:
                    if arriving > above:
                        return arriving, False
                    continue
                place = (head, visited | bit[head])
                others = unbeaten.setdefault(place, [])
                steps += len(others) if total else 0
                for other in others:
                    if other[0] >= arriving and (not total or all(map(le, other[1], total))):
                        break
                else:
                    others[:] = [other for other in others if other[0] > arriving or not all(map(le, total, other[1]))]
                    steps += _STEPS_TO_KEEP_A_PATH
                    others.append((arriving, total))
                    longer.append((place, others[-1]))
        paths = [(place, partial) for place, partial in longer if partial in unbeaten[place]]
    return None, complete


def _fullest(paths: list[tuple[Place, Partial]], share: float) -> list[tuple[Place, Partial]]:
    """That share of the paths to each node, and at least one. Amounts at different nodes do not compare."""
    by_node: dict[int, list[tuple[Place, Partial]]] = {}
    for path in sorted(paths, key=lambda path: -path[1][0]):
        by_node.setdefault(path[0][0], []).append(path)
    return [path for group in by_node.values() for path in group[: math.ceil(share * len(group))]]
