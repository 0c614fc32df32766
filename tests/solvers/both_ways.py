"""Kernels give the same answer and trace compiled and uncompiled.

`python -m tests.solvers.both_ways COUNT` compares them on that many random networks of each kind.
"""

import sys
from collections import Counter
from contextlib import suppress

import numpy as np

import gainnet_gui as gn
from gainnet_gui.network.compiled import OutOfTime, uncompiled
from gainnet_gui.solvers.catalogue import ALGORITHMS
from gainnet_gui.solvers.first_answer import suits
from gainnet_gui.solvers.problems import PROBLEMS
from gainnet_gui.solvers.recording import tape
from tests.solvers import hard_numbers, plan_trials, trials
from tests.support import CASES, ROOT

KINDS = hard_numbers.exchange_rates, hard_numbers.stand_ins, hard_numbers.wide_capacities, hard_numbers.unit_conversions
FILES = [*sorted((ROOT / "sample_networks").glob("*.gainnet")), *sorted(CASES.rglob("*.gainnet"))]


def networks(algorithm, count):
    yield from map(gn.load, FILES)
    for seed in range(count):
        for network in (trials.awkward(seed), trials.degenerate(seed), KINDS[seed % len(KINDS)](seed)):
            yield network if algorithm.problem in trials.WITH_ENDS else plan_trials.with_plan(network, seed)


def outcome(network, algorithm):
    """Each way gets its own copy, so that neither uses what the other derived."""
    network = network.replace(capacity=network.capacity.copy())
    try:
        solution = gn.solve(network, algorithm.problem, algorithm=algorithm.name, device="cpu", trace=True)
    except gn.InputError as error:
        return str(error)
    trace = solution.trace
    answer = solution.as_json() | {"seconds": 0, "steps": solution.steps, "check": gn.verify(network, solution).text}
    return repr(answer), [trace.sentence(step) for step in range(len(trace))], states(trace)


def states(trace):
    steps = sorted({0, len(trace) // 2, len(trace) - 1}) if len(trace) else []
    return [
        np.nan_to_num(trace.state(field, step), nan=-7).tolist() for step in steps for field in range(tape.FIELD_COUNT)
    ]


def differences(algorithm, count):
    for number, network in enumerate(networks(algorithm, count)):
        if not suits(network) or PROBLEMS[algorithm.problem].obstacle(network):
            continue
        with suppress(OutOfTime):  # the product then compiles too
            with uncompiled(0.3):
                plain = outcome(network, algorithm)
            if plain != (compiled := outcome(network, algorithm)):
                yield number, plain, compiled


if __name__ == "__main__":
    found = Counter({f"{a.problem} by {a.name}": len(list(differences(a, int(sys.argv[1])))) for a in ALGORITHMS})
    print(*(f"{name}: {count} differ" for name, count in found.items()), sep="\n")
    sys.exit(found.total() > 0)
