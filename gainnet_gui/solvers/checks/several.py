"""The check of a flow with any number of sources and sinks, as one with a single source and sink."""

from dataclasses import replace

import numpy as np

from gainnet_gui.network import Network
from gainnet_gui.network.fields import ARC_FIELDS
from gainnet_gui.network.merging import inner_links, merged, stand_ins
from gainnet_gui.solvers.checks.flows import check_flow
from gainnet_gui.solvers.checks.verdict import Verdict, require
from gainnet_gui.solvers.problems.flows.answer import FlowSolution


def check_any_flow(network: Network, solution: FlowSolution) -> Verdict:
    sources, sinks = solution.ends("source"), solution.ends("sink")
    if len(sources) + len(sinks) <= 2:
        return check_flow(network, solution)
    named = [*sources, *sinks, *(solution.path or ()), *(solution.cycle or ())]
    require(all(node in network.index for node in named), "the answer names a node that is not in the network")
    require(not set(sources) & set(sinks), "a node is both a source and a sink")
    acting = stand_ins(network, sources, sinks)
    for group in (sources, sinks):
        require(len({(solution.potentials or {}).get(node) for node in group}) == 1, "the ends' potentials differ")

    def renamed(nodes: list[str] | None) -> list[str] | None:
        return nodes and [network.ids[acting[network.index[node]]] for node in nodes]

    single = replace(solution, path=renamed(solution.path), cycle=renamed(solution.cycle))
    links, one = inner_links(network, acting), merged(network, acting)
    # The way back along each such link becomes a loop of its own.
    rows = np.append(np.arange(network.arc_count), links)
    one = one.replace_unchecked(
        **{field.name: getattr(one, field.name)[rows] for field in ARC_FIELDS}, resources={}, limits={}
    )
    if single.flow is not None and single.flow_back is not None:
        require(
            np.shape(single.flow) == np.shape(single.flow_back) == (network.arc_count,),
            "there is not one amount an arc",
        )
        single.flow, single.flow_back = np.append(single.flow, single.flow_back[links]), single.flow_back[rows]
        single.flow_back[np.isin(rows, links)] = 0.0
    return check_flow(one, single)
