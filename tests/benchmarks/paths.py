"""`gain-path` beside SciPy's Dijkstra, and all tolerances beside one widest-path search."""

from functools import partial

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

import gainnet_gui as gn
from gainnet_gui.generators import generate
from gainnet_gui.network.graph import path_graph
from gainnet_gui.solvers.kernels.labels import start_labels
from gainnet_gui.solvers.kernels.setting import set_labels
from gainnet_gui.solvers.recording import tape
from tests.benchmarks.timing import best_time, duration, header, row
from tests.support import DATA

PAIRS = 20


def gain_paths(name, network):
    """SciPy finds the path that loses least, on the same arcs. That is another problem, so ours are checked instead."""
    graph = path_graph(network, gains=True)
    matrix = sparse.csr_array(
        (1e-12 - np.log(graph.gain), graph.head, graph.start.astype(np.int32)), shape=(network.node_count,) * 2
    )
    ours = theirs = 0.0
    for source, sink in np.random.default_rng(0).choice(network.node_count - 2, (PAIRS, 2), replace=False) + 1:
        ends = network.ids[[source, sink]]
        seconds, solution = best_time(lambda ends=ends: gn.solve(network, "gain-path", *ends), most=3)
        assert gn.verify(network, solution).proven
        ours += seconds
        theirs += best_time(lambda source=source: dijkstra(matrix, indices=source, return_predecessors=True), most=3)[0]
    row(name, duration(ours / PAIRS), duration(theirs / PAIRS), f"{theirs / ours:.1f}×")


def one_search(network, gains=False):
    """The time of one search of the whole network."""
    graph, source = path_graph(network, gains), network.node(network.source)
    closed = network.closed(source, network.node(network.sink))

    def search_everything():
        return set_labels(
            graph, closed, *start_labels(network.node_count, source), -1, tape.new_tape(tape.OFF), tape.NEVER
        )

    return best_time(search_everything)[0]


def gain_tolerances(name, networks):
    costs, checks, lengths = [], [], []
    for network in networks:
        search = one_search(network, gains=True)
        ours, solution = best_time(lambda network=network: gn.solve(network, "gain-tolerance"), most=3)
        checking, verdict = best_time(partial(gn.verify, network, solution), most=2)
        costs.append(ours / search)
        checks.append(checking if verdict.proven else np.inf)
        lengths.append(len(solution.arcs))
    proved = [seconds for seconds in checks if seconds < np.inf]
    checked = f"{len(proved)} of {len(checks)}" + (f", in at most {duration(max(proved))}" if proved else "")
    row(name, f"{min(lengths)} to {max(lengths)}", f"{np.median(costs):.0f}", f"{max(costs):.0f}", checked)


def tolerances(name, network):
    search = one_search(network)
    ours, solution = best_time(lambda: gn.solve(network, "tolerance", device="cpu"))
    gn.verify(network, solution)
    papers = best_time(lambda: gn.solve(network, "tolerance", algorithm="cuts", device="cpu"), most=2)[0]
    row(
        name,
        duration(search),
        f"{duration(ours)} ({ours / search:.1f})",
        f"{duration(papers)} ({papers / search:.0f})",
    )


def run():
    grid = generate("grid", 1, rows=500, columns=500, gain=(0.95, 1), rounded=False)
    header(f"Gain paths, the mean of {PAIRS} random pairs", "Network", "GainNet", "SciPy Dijkstra", "Ratio")
    gain_paths(
        "5,000 nodes, 2.5 million arcs",
        generate("random", 1, nodes=5000, paths=0, cycles=0, probability=0.1, rounded=False),
    )
    gain_paths("500 × 500 grid", grid)
    header("All tolerances (and their cost in searches)", "Network", "One search", "`sweep`", "`cuts`")
    chicago = gn.load(DATA / "tntp" / "ChicagoRegional_net.tntp") if DATA.is_dir() else None
    if chicago:
        tolerances("Chicago, 1 to 1700", chicago.replace(source="1", sink="1700"))
    tolerances("500 × 500 grid", grid)
    header("`gain-tolerance`, in searches", "Network", "Arcs on the path", "Median", "Most", "Wholly proved")
    pairs = [(1, 1700), *np.random.default_rng(0).choice(1790, (9, 2), replace=False) + 1]
    for loss in (0.001, 0.01, 0.05) if chicago else ():
        lossy = chicago.replace(gain=(1 - loss) ** chicago.resources["length"])
        gain_tolerances(f"Chicago, {loss:.1%} a mile", [lossy.replace(source=s, sink=t) for s, t in pairs])
    gain_tolerances("500 × 500 grid", [grid])
