"""`search` on tables of exchange rates, beside dynamic programming over the sets of currencies visited."""

import time

import gainnet_gui as gn
from tests.benchmarks.timing import agree, duration, header, row
from tests.solvers.currencies import best_delivery, rate_table

SEEDS = range(5)
TABLES = {
    "ample capacities": {},
    "unlimited capacities": {"capacities": "unlimited"},
    "half the capacities bind": {"capacities": "some binding"},
    "all capacities bind": {"capacities": "binding"},
    "a spread of 0.001%": {"spread": 1e-5},
    "rates off by up to 0.1%": {"noise": 1e-3},
    "at most 8 trades": {"trades": 8},
}


def cpu_time(work, *arguments, **options):
    began = time.process_time()
    result = work(*arguments, **options)
    return time.process_time() - began, result


def solved(network, time_limit):
    problem = "constrained-gain-path" if network.limits else "gain-path"
    seconds, solution = cpu_time(gn.solve, network, problem, time_limit=time_limit)
    return seconds, solution, cpu_time(gn.verify, network, solution)[0]


def eighteen(options):
    ours, theirs = [], []
    for seed in SEEDS:
        network = rate_table(18, 5, seed, **options)
        seconds, solution, _ = solved(network, 30)
        peers_seconds, best = cpu_time(best_delivery, network)
        assert solution.status == "optimal"
        agree(solution.value, best, 1e-10)
        ours.append(seconds)
        theirs.append(peers_seconds)
    return duration(max(ours)), f"{sum(theirs) / sum(ours):.2g}×"


def forty(options):
    _, solutions, checks = zip(*(solved(rate_table(40, 5, seed, **options), 2) for seed in SEEDS), strict=True)
    gaps = [solution.bound / solution.value - 1 for solution in solutions if solution.status == "stopped"]
    return f"{len(SEEDS) - len(gaps)} of {len(SEEDS)}", f"{max(gaps):.4%}" if gaps else "", duration(max(checks))


def run():
    solved(rate_table(12, 4, 0, trades=5), None)  # loads the kernels
    solved(rate_table(40, 4, 0), 0.5)
    columns = ("18: slowest", "Ratio", "40: finished in 2 s", "Widest gap if stopped", "Slowest check")
    header(f"Exchange rates at 5 digits, {len(SEEDS)} seeds", "Table", *columns)
    for name, options in TABLES.items():
        row(name, *eighteen(options), *forty(options))
