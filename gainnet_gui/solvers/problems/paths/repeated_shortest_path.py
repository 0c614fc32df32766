"""`gain-path` by repeated shortest paths, for gains of at most 1 (Tayyebi et al. 2024, Algorithm 1).

Each search ignores the capacities beyond the source's arcs. If a later arc of its path is full, that arc becomes an
artificial arc from the source; otherwise the path is the answer. At most m searches. Lengths of -ln(gain) are kept as
products of gains, which order paths the same way and need no shift for the source's negative lengths.
"""

import numpy as np

from gainnet_gui.network.graph import path_graph
from gainnet_gui.solvers.job import Job
from gainnet_gui.solvers.kernels.labels import UNREACHED, slots_to, start_labels
from gainnet_gui.solvers.kernels.searcher import Searcher
from gainnet_gui.solvers.problems.paths import lengths_story as story
from gainnet_gui.solvers.problems.paths.load import load_of, without_cycles
from gainnet_gui.solvers.problems.paths.outcomes import no_path, path_answer, stopped
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.solution import Proof, Solution


def run(job: Job) -> Solution:
    network = job.network
    graph = path_graph(network, gains=True)
    searcher = Searcher(job, graph._replace(capacity=np.where(graph.tail == job.source, graph.capacity, np.inf)))
    seeds = start_labels(network.node_count, job.source)[0]  # what each node's artificial arc delivers
    prefixes: dict[int, list[int]] = {job.source: []}
    best: list[int] = []
    best_value, bound = -1.0, np.inf
    job.say(story.START, job.source)
    for search in range(1, len(graph.dart) + 2):
        label = seeds.copy()
        job.wipe(t.ROUTE)
        pred = searcher.settle(label, job.sink, story.SEARCH)
        if pred is None:
            break
        if label[job.sink] == UNREACHED:
            return no_path(label != UNREACHED)
        slots = slots_to(graph.tail, pred, job.sink)
        first = int(graph.tail[slots[0]]) if len(slots) else job.sink
        darts, bound = graph.dart[slots].tolist(), float(label[job.sink])
        # An artificial arc is the path's first arc, as a real one from the source would be.
        artificial = first != job.source
        capacity, gain = graph.capacity[slots], graph.gain[slots]
        load = (
            load_of(np.append(seeds[first], capacity), np.append(1.0, gain)) if artificial else load_of(capacity, gain)
        )
        if load.value > best_value:
            best, best_value = without_cycles(network, prefixes[first] + darts), load.value
        job.wipe(t.TICKET, t.NODE_MARK)
        job.show(t.ROUTE, darts)
        job.put(t.SCALAR, t.BOUND, bound)
        job.say(story.SHORTCUT if artificial else story.PATH, search, first, x=bound, y=story.length(bound))
        job.put(t.SCALAR, t.VALUE, best_value)
        job.wipe(t.LABEL, t.PRED)
        if load.bottleneck <= 0:
            job.say(story.FITS, b=first, x=load.value)
            solution = path_answer(
                job, without_cycles(network, prefixes[first] + darts), Proof(labels=np.maximum(label, bound))
            )
            job.say(story.FINISH)
            return solution
        position = load.bottleneck - 1 if artificial else load.bottleneck
        slot = slots[position]
        node, delivered = int(graph.head[slot]), float(graph.capacity[slot] * graph.gain[slot])
        searcher.set_capacity(np.array([slot]), np.zeros(1))
        job.say(story.FULL, b=darts[position], x=graph.capacity[slot], y=load.value)
        if is_better := delivered > seeds[node]:
            seeds[node], prefixes[node] = delivered, without_cycles(network, prefixes[first] + darts[: position + 1])
        job.wipe(t.ROUTE)
        job.put(t.ARC_MARK, darts[position] >> 1, t.REMOVED)
        job.put(t.ARTIFICIAL, node, seeds[node])
        job.say(
            story.REPLACE if is_better else story.NO_BETTER,
            node,
            darts[position],
            x=delivered,
            y=story.length(delivered),
        )
    return stopped(job, best, bound)
