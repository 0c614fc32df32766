"""Networks like those of the NETGEN-8 family (Király and Kovács 2012), which have no gains."""

import numpy as np


def netgen_arrays(arc_count, seed):
    """(tail, head, capacity, cost, balance). Dear chains from each supply make it feasible; the rest is random."""
    rng, nodes = np.random.default_rng(seed), arc_count // 8
    ends = round(nodes**0.5)
    supply = 1 + np.diff(np.sort(rng.integers(0, 999 * ends, ends - 1)), prepend=0, append=999 * ends)
    balance, skeleton = np.zeros(nodes, np.int64), []
    balance[:ends] = supply
    for source, inner in enumerate(np.array_split(rng.permutation(np.arange(ends, nodes - ends)), ends)):
        chain, sinks = np.append(source, inner), rng.choice(np.arange(nodes - ends, nodes), 3, replace=False)
        balance[sinks] -= rng.multinomial(supply[source], [1 / 3] * 3)
        tails, heads = np.append(chain[:-1], [chain[-1], *rng.choice(chain, 2)]), np.append(chain[1:], sinks)
        skeleton.append([tails, heads, np.full(len(tails), supply[source]), np.full(len(tails), 10_000)])
    rest = arc_count - sum(len(part[0]) for part in skeleton)
    tail, head = rng.integers(0, nodes - ends, rest), rng.integers(ends, nodes, rest)
    skeleton.append([tail, head + (tail == head), rng.integers(1, 1001, rest), rng.integers(1, 10_001, rest)])
    columns = np.concatenate(skeleton, axis=1)
    return *columns[:, np.argsort(columns[0], kind="stable")].copy(), balance
