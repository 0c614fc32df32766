"""The threaded trees of the flow simplex, against what their parents alone say."""

import numpy as np
import pytest

from gainnet_gui.solvers.problems.flows import preorder as p


def way_up(parent, node):
    return [node] if parent[node] < 0 else [node, *way_up(parent, int(parent[node]))]


def assert_each_subtree_is_one_run(tree):
    ways = [way_up(tree[p.PARENT], node) for node in range(tree.shape[1])]
    for top, way in enumerate(ways):
        run = [top]
        while len(run) < tree[p.SIZE, top]:
            run.append(int(tree[p.NEXT, run[-1]]))
        assert sorted(run) == [node for node, other in enumerate(ways) if top in other]
        assert tree[p.LAST, top] == run[-1] and tree[p.PREVIOUS, tree[p.NEXT, top]] == top
        assert len(way) > 1 or tree[p.NEXT, run[-1]] == top


@pytest.mark.parametrize("seed", range(5))
def test_cutting_turning_and_grafting(seed):
    rng, tree = np.random.default_rng(seed), p.lone_nodes(14, p.ROWS)
    for _ in range(150):
        node, under = rng.choice(14, 2, replace=False).tolist()
        way, other = way_up(tree[p.PARENT], node), way_up(tree[p.PARENT], under)
        if not (own := [above for above in way if above not in other]):
            continue
        meeting = p.meeting_of(tree, node, under) if way[-1] == other[-1] else -1
        assert meeting == [*way[len(own) :], -1][0]
        top = int(rng.choice(own))
        if top != way[-1]:
            p.cut(tree, top, meeting)
        p.make_root(tree, node, top)
        p.graft(tree, node, under, meeting)
        assert tree[p.PARENT, node] == under and node in way_up(tree[p.PARENT], top)
        assert_each_subtree_is_one_run(tree)
