"""`widest` on two-way arcs by medians and contraction (Punnen 1991; Algorithm 1 in Nath 2022). O(m).

Each round halves the edges: if the wider half joins source and sink the rest is dropped, and otherwise that half's
components become single nodes. Ties are broken by arc number, and the upper median is taken so that
two edges become one.
"""

from typing import NamedTuple

import numpy as np

from gainnet_gui.network import Array
from gainnet_gui.network.compiled import kernel, leaf
from gainnet_gui.network.graph import path_graph
from gainnet_gui.solvers.job import Job
from gainnet_gui.solvers.kernels.shortest import ANY_WIDTH, above, reach
from gainnet_gui.solvers.problems.paths import medians_story as story
from gainnet_gui.solvers.problems.paths.dijkstra import fewest_arcs
from gainnet_gui.solvers.problems.paths.outcomes import no_path, path_answer, stopped
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.trace import Sentence
from gainnet_gui.solvers.solution import Proof, Solution


class Links(NamedTuple):
    """Undirected edges, in order of number. `arcs` has two rows: the one or two arcs that each stands for."""

    first: Array
    second: Array
    width: Array
    arcs: Array


def run(job: Job) -> Solution:
    network = job.network
    graph = path_graph(network)
    reached = reach(graph, job.closed, job.source, job.sink, ANY_WIDTH)[0]
    if not reached[job.sink]:
        return no_path(reached)
    arcs = np.flatnonzero((network.capacity > 0) & (network.tail != network.head))
    width = bottleneck_width(
        job, Links(network.tail[arcs], network.head[arcs], network.capacity[arcs], np.array([arcs, arcs]))
    )
    if width is None:
        return stopped(job)
    side = reach(graph, job.closed, job.source, job.sink, above(width))[0]
    solution = path_answer(job, graph.dart[fewest_arcs(job, graph, width)], Proof(side=side))
    job.say(story.PATH, x=width)
    return solution


def bottleneck_width(job: Job, links: Links) -> float | None:
    """The width of the widest path between the job's ends, which must be joined; None if stopped."""
    left = np.flatnonzero(~job.closed[links.first] & ~job.closed[links.second])
    first, second = links.first[left].astype(np.int64), links.second[left].astype(np.int64)
    count, source, sink = job.network.node_count, job.source, job.sink
    group = np.arange(count)  # for the playback: each node's merged node
    group[job.closed] = -1

    def say(sentence: Sentence, drawn: Array, chosen: Array | bool, a: int, x: float = 0, y: float = 0) -> None:
        if job.recording:
            picture = story.Round(links.arcs[:, drawn], links.width[drawn], group, np.full(len(drawn), chosen))
            job.say(story.shown(sentence, picture), a, x=x, y=y)

    say(story.START, left, True, len(left))
    while len(left) > 1:
        if job.stopping():
            return None
        width = links.width[left]
        median = np.partition(width, len(left) // 2)[len(left) // 2]
        upper = width > median
        ties = np.flatnonzero(width == median)
        upper[ties[len(ties) - (len(left) - len(left) // 2 - upper.sum()) :]] = True
        job.put(t.ARC_MARK, links.arcs[:, left[upper]].ravel(), t.KEPT)
        job.put(t.SCALAR, t.THRESHOLD, median)
        say(story.MEDIAN, left, upper, len(left), median)
        component, components = _components(count, first[upper], second[upper])
        job.put(t.ARC_MARK, links.arcs[:, left].ravel(), t.PLAIN)
        joined = component[source] == component[sink]
        if joined:
            keep = upper & (component[first] == component[source])
            # Numbering the component's nodes afresh keeps each round linear in its own edges.
            inside = component == component[source]
            renamed, count = np.where(inside, inside.cumsum() - 1, -1), int(inside.sum())
            job.put(t.SCALAR, t.VALUE, median)
            job.put(t.ARC_MARK, links.arcs[:, left[~keep]].ravel(), t.REMOVED)
        else:
            keep = _widest_between(components, component[first], component[second], width)
            renamed, count = component, components
            job.put(t.ARC_MARK, links.arcs[:, left[upper]].ravel(), t.MERGED)
            job.put(t.SCALAR, t.BOUND, median)
        regrouped = np.where(group >= 0, renamed[group], -1) if job.recording else group
        if job.recording and not joined:
            _show_groups(job, regrouped)
        say(story.JOINED if joined else story.APART, left, keep, -1, median, keep.sum())
        job.put(t.ARC_MARK, links.arcs[:, left[~keep & ~upper]].ravel(), t.REMOVED)
        source, sink, group = renamed[source], renamed[sink], regrouped
        if job.recording and not joined:
            between = renamed[first] != renamed[second]
            say(story.MERGED if keep[between].all() else story.THINNED, left[between], keep[between], -1, keep.sum())
        left, first, second = left[keep], renamed[first[keep]], renamed[second[keep]]
    answer = float(links.width[left[0]])
    job.put(t.SCALAR, [t.THRESHOLD, t.VALUE, t.BOUND], answer)
    say(story.LAST, left, True, links.arcs[0, left[0]], answer)
    job.wipe(t.ARC_MARK, t.GROUP)
    return answer


def _show_groups(job: Job, group: Array) -> None:
    """Name each merged node after its first member."""
    _, firsts, members, sizes = np.unique(group, return_index=True, return_inverse=True, return_counts=True)
    merged = np.flatnonzero((sizes[members] > 1) & (group >= 0))
    job.wipe(t.GROUP)
    job.put(t.GROUP, merged, firsts[members[merged]])


@leaf("i8(i8[::1], i8)")
def _root(parent: Array, node: int) -> int:
    while parent[node] != node:
        parent[node] = parent[parent[node]]
        node = parent[node]
    return node


@kernel
def _components(count: int, first: Array, second: Array) -> tuple[Array, int]:
    parent = np.arange(count)
    for edge in range(len(first)):
        one, other = _root(parent, first[edge]), _root(parent, second[edge])
        parent[max(one, other)] = min(one, other)
    component, components = np.empty(count, np.int64), 0
    for node in range(count):
        if parent[node] == node:
            component[node] = components
            components += 1
        else:
            component[node] = component[parent[node]]
    return component, components


@kernel
def _widest_between(count: int, first: Array, second: Array, width: Array) -> Array:
    """Per edge, whether it is the widest between two different nodes."""
    newest, earlier = np.full(count, -1), np.empty(len(first), np.int64)
    for edge in range(len(first)):
        if first[edge] != second[edge]:
            low = min(first[edge], second[edge])
            earlier[edge], newest[low] = newest[low], edge
    keep, chosen = np.zeros(len(first), np.bool_), np.full(count, -1)
    for low in range(count):
        edge = newest[low]
        while edge >= 0:
            high = max(first[edge], second[edge])
            rival = chosen[high]
            if rival < 0 or min(first[rival], second[rival]) != low:
                keep[edge], chosen[high] = True, edge
            elif width[edge] > width[rival]:
                keep[edge], keep[rival], chosen[high] = True, False, edge
            edge = earlier[edge]
    return keep
