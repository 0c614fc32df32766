"""`flow` with all gains 1, beside the maximum-flow codes of SciPy and OR-Tools."""

import json

import numpy as np
from ortools.graph.python.max_flow import SimpleMaxFlow
from scipy import sparse
from scipy.sparse.csgraph import maximum_flow

import gainnet_gui as gn
from tests.benchmarks.timing import agree, best_time, duration, header, row
from tests.support import DATA


def compare(name, network, source, sink):
    """The peers need whole capacities, and know no zones; their graphs are built before the clock starts."""
    network = network.replace(capacity=network.capacity.round(), source=source, sink=sink)
    ends = network.node(source), network.node(sink)
    closed = network.closed(*ends)
    usable = ~closed[network.tail] & ~closed[network.head] & (network.tail != network.head)
    tail, head, capacity = network.tail[usable], network.head[usable], network.capacity[usable].astype(np.int32)
    matrix = sparse.csr_array((capacity, (tail, head)), shape=(network.node_count,) * 2)
    tools = SimpleMaxFlow()
    tools.add_arcs_with_capacity(tail, head, capacity)
    gn.verify(network, gn.solve(network, "flow"))
    ours, solution = best_time(lambda: gn.solve(network, "flow"), most=30)
    scipy_seconds, found = best_time(lambda: maximum_flow(matrix, *ends), most=30)
    tools_seconds, _ = best_time(lambda: tools.solve(*ends), most=30)
    agree(solution.value, found.flow_value)
    agree(solution.value, tools.optimal_flow())
    times = map(duration, (ours, scipy_seconds, tools_seconds))
    row(name, f"{network.arc_count:,}", *times, f"{ours / min(scipy_seconds, tools_seconds):.1f}")


def run():
    header("Flow without gains", "File", "Arcs", "GainNet", "SciPy", "OR-Tools", "Ours ÷ the faster")
    for case in json.loads((DATA / "expected.json").read_text()) if DATA.is_dir() else ():
        if case["problem"] == "flow" and case["file"].startswith(("tntp", "dimacs")):
            compare(case["file"].split("/")[1], gn.load(DATA / case["file"]), *case["options"][1::2])
