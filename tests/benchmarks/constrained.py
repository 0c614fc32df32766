"""The 160 experiments of Charnsethikul and Virojsailee, Section 5, and four tight OR-Library instances."""

import itertools
import math
import time

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

import gainnet_gui as gn
from gainnet_gui.generators import generate
from tests.benchmarks.timing import agree, duration, header, row
from tests.support import DATA

COMMON = {
    "limit_factor": (5, 10),
    "capacity": ((1, 50), (1, 50_000)),
    "resource": ((1, 50), (1, 50_000)),
    "resources": (1, 5),
}
DESIGNS = {
    "transshipment": {"columns": (5, 10), "rows": (5, 10)},
    "equipment-replacement": {"nodes": (10, 100)},
    "sparse": {"arcs": (250, 1250)},
    "fully-dense": {"nodes": (10, 100)},
}
TIGHT = {"rcsp1": 56, "rcsp6": 75, "rcsp13": 120, "rcsp21": 357}
MILP_SECONDS = 60


def experiments(family):
    """The paper's half-fraction of the two-level design (80 settings in all), each with two seeds."""
    factors = DESIGNS[family] | COMMON
    runs = [levels for levels in itertools.product((0, 1), repeat=len(factors)) if sum(levels) % 2 == len(factors) % 2]
    for seed, levels in enumerate(runs * 2):
        settings = {name: factors[name][level] for name, level in zip(factors, levels, strict=True)}
        network = generate(
            family, seed, gain=(1, 1), rounded=False, **{"nodes": 50} if family == "sparse" else {}, **settings
        )
        yield network.replace(capacity=network.capacity.round())


def tight_instance(name):
    numbers = np.array((DATA / "rcsp" / f"{name}.txt").read_text().split(), float)
    nodes, arcs, kinds = numbers[:3].astype(int)
    rows = numbers[3 + 2 * kinds + nodes * kinds :].reshape(arcs, 3 + kinds)
    return gn.Network.from_arrays(
        rows[:, 0] - 1,
        rows[:, 1] - 1,
        rows[:, 2] + 1,
        resources={f"r{kind}": rows[:, 3 + kind] for kind in range(kinds)},
        limits={f"r{kind}": numbers[3 + kinds + kind] for kind in range(kinds)},
        source="0",
        sink=str(nodes - 1),
    )


def by_milp(network):
    """(seconds, width or None, whether it finished). One row a node bounds the width, tighter than one an arc."""
    arcs, nodes, top = np.arange(network.arc_count), network.node_count, network.capacity.max()
    source, sink = network.node(network.source), network.node(network.sink)

    def by_node(ends, values):
        return sparse.csr_array((values, (ends, arcs)), shape=(nodes, len(arcs)))

    def rows(matrix, width, low, high):
        return LinearConstraint(sparse.hstack([matrix, np.full((matrix.shape[0], 1), width)]), low, high)

    supply, ones = np.zeros(nodes), np.ones(len(arcs))
    supply[[source, sink]] = 1, -1
    use = sparse.csr_array(np.array([network.resources[name] for name in network.limits]))
    constraints = [
        rows(by_node(network.tail, ones) - by_node(network.head, ones), 0, supply, supply),
        rows(by_node(network.tail, ones), 0, 0, 1),
        rows(by_node(network.tail, top - network.capacity), 1, -np.inf, top),
        rows(use, 0, 0, list(network.limits.values())),
    ]
    began = time.perf_counter()
    found = milp(
        np.append(0 * ones, -1),
        constraints=constraints,
        integrality=np.append(ones, 0),
        bounds=Bounds(0, np.append(ones, top)),
        options={"time_limit": MILP_SECONDS, "mip_rel_gap": 0},
    )
    return time.perf_counter() - began, -found.fun if found.status == 0 else None, found.status in (0, 2)


def run():
    sets = {family: list(experiments(family)) for family in DESIGNS}
    if DATA.is_dir():
        sets["OR-Library"] = [tight_instance(name) for name in TIGHT]
        assert [gn.solve(network, "constrained").value for network in sets["OR-Library"]] == list(TIGHT.values())
    gn.solve(generate("fully-dense", resources=5, limit_factor=1), "constrained")  # loads the kernels
    header(
        "Within limits",
        "Networks",
        "Count",
        "Optimal",
        "Infeasible",
        "GainNet",
        "HiGHS MILP",
        "MILP unfinished",
        "Ratio",
    )
    totals = np.zeros(6)
    for name, networks in sets.items():
        sums = np.zeros(6)
        for network in networks:
            began = time.perf_counter()
            solution = gn.solve(network.replace(capacity=network.capacity), "constrained")
            seconds = time.perf_counter() - began
            gn.verify(network, solution)
            assert solution.status in ("optimal", "infeasible")
            peer, width, finished = by_milp(network)
            if finished:
                agree(solution.value or math.inf, width or math.inf, 1e-5)
            sums += 1, solution.status == "optimal", solution.status == "infeasible", seconds, peer, not finished
        totals += sums
        report(name, sums)
    report("All", totals)


def report(name, sums):
    row(name, *sums[:3].astype(int), duration(sums[3]), duration(sums[4]), int(sums[5]), f"{sums[4] / sums[3]:.0f}×")
