"""A flow with several sources or sinks, solved as if those of each kind were one node."""

from collections.abc import Callable

import numpy as np

from gainnet_gui.network.darts import dart_of
from gainnet_gui.network.merging import inner_links, merged, stand_ins
from gainnet_gui.solvers.ends import EndNodes
from gainnet_gui.solvers.job import Job
from gainnet_gui.solvers.problems.flows.answer import FlowSolution
from gainnet_gui.solvers.problems.paths.outcomes import cycle_ids
from gainnet_gui.solvers.recording import tape as t


def run(job: Job, ends: EndNodes, algorithm: Callable[[Job], FlowSolution]) -> FlowSolution:
    network = job.network
    sources, sinks = (network.ids[list(nodes)].tolist() for nodes in ends)
    job.stand_ins = acting = stand_ins(network, sources, sinks)
    job.network = merged(network, acting)
    solution = algorithm(job)
    job.network = network
    solution.other_sources, solution.other_sinks = tuple(sources[1:]), tuple(sinks[1:])
    if solution.potentials:
        potential = np.array(list(solution.potentials.values()))[acting]
        solution.potentials = dict(zip(network.index, potential.tolist(), strict=True))
    if solution.darts:
        solution.path = [*cycle_ids(job, solution.darts), network.ids[network.dart_ends(solution.darts[-1:])[1][0]]]
    if solution.cycle:
        solution.cycle = cycle_ids(job, solution.cycle_darts)
    if solution.flow is not None and solution.flow_back is not None:
        links = inner_links(network, acting)
        links = links[(acting[network.tail[links]] == job.sink) & (network.gain[links] > 1)]
        solution.flow_back[links] = solution.flow[links]  # between two sinks, each direction generates
        solution.value = (solution.value or 0.0) + float((solution.flow[links] * (network.gain[links] - 1)).sum())
        job.put(t.FLOW, dart_of(links, True), solution.flow[links])
        job.put(t.SCALAR, t.VALUE, solution.value)
    return solution
