"""The path that a user names by its nodes."""

import math
from itertools import pairwise

import numpy as np

from gainnet_gui.network import Array, InputError
from gainnet_gui.network.graph import Graph
from gainnet_gui.network.numbers import quoted
from gainnet_gui.solvers.job import Job


def named_slots(job: Job, graph: Graph) -> Array:
    """Of parallel arcs it takes the widest or, where gains count, the one that delivers most."""
    network, names = job.network, list(job.named_path or ())
    nodes = [network.node(name, "path's node") for name in names]
    if nodes[:1] != [job.source] or nodes[-1] != job.sink:
        ends = f"{quoted(network.ids[job.source])} to the sink {quoted(network.ids[job.sink])}"
        raise InputError(f"the named path must run from the source {ends}")
    if len(set(nodes)) < len(nodes):
        raise InputError("the named path visits a node twice")
    slots, amount = [], math.inf
    for i, j in pairwise(nodes):
        if job.closed[j]:
            raise InputError(f"the named path passes through {quoted(network.ids[j])}, which is closed to transit")
        options = graph.start[i] + np.flatnonzero(graph.head[graph.start[i] : graph.start[i + 1]] == j)
        if not len(options):
            ends = f"{quoted(network.ids[i])} to {quoted(network.ids[j])}"
            raise InputError(f"the named path needs an arc from {ends} with a capacity above 0, and there is none")
        arriving = graph.gain[options] * np.minimum(graph.capacity[options], amount)
        slots.append(options[arriving.argmax()])
        amount = arriving.max() if job.problem.uses_gains else math.inf
    return np.array(slots, np.int32)
