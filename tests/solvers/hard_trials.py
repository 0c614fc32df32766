"""Every flow and path algorithm against exact fractions, on the networks of `hard_numbers`.

`python -m tests.solvers.hard_trials COUNT [FIRST]` tries that many networks, the kinds in turn.
"""

import math
import sys
import time
from collections import Counter
from fractions import Fraction

import gainnet_gui as gn
from gainnet_gui.solvers.catalogue import algorithms_for
from tests.solvers import exact, reference
from tests.solvers.hard_numbers import KINDS

ACCURACY = Fraction(1, 10**9)
ROUNDING = Fraction(1, 10**15)  # of a gain, by a few operations in doubles


def near(value, right):
    return value == right if math.inf in (value, right) else abs(Fraction(value) - right) <= ACCURACY * abs(right)


def answers(network, problem):
    """The checked answer of each algorithm that applies."""
    for name in [algorithm.name for algorithm in algorithms_for(problem) if not algorithm.obstacle(network)]:
        solution = gn.solve(network, problem, algorithm=name)
        try:
            gn.verify(network, solution)
        except gn.CheckFailed as failure:
            raise AssertionError(f"{problem} by {name}: {failure}") from failure
        if (solution.status, name) != ("gain-cycle", "bellman-ford"):
            yield solution


def compare_flows(network):
    """Each value must be exact to 1e-9 or, where that is ill-conditioned, exact for gains within 1e-12."""
    best, draw = exact.best_flow(network)
    outcome, lowest, highest = "exact", None, None
    for solution in answers(network, "flow"):
        assert solution.status in ("optimal", "unbounded"), solution
        value = math.inf if solution.status == "unbounded" else solution.value
        if not near(value, best):
            if lowest is None:
                outcome, lowest = "within the rounding rule", exact.best_flow(network, -exact.NEUTRAL)[0]
                # Neutral cycles generate nothing, however much they may carry.
                highest = exact.best_flow(network, ROUNDING)[0] if exact.has_generating_cycle(network) else lowest
            assert lowest <= value <= highest or near(value, lowest) or near(value, highest), (solution, float(best))
        if draw is not None:
            assert near(solution.sent, draw), (solution, float(draw))
    return outcome


def best_delivery(network):
    """What the best path delivers, or None if there is no path."""
    capacity, gain = reference.admitted(network).tolist(), network.gain.tolist()

    def delivered(path):
        amount = math.inf
        for arc in path:
            amount = min(amount, capacity[arc])
            amount = amount if amount == math.inf else Fraction(amount) * Fraction(gain[arc])
        return amount

    return max(filter(None, map(delivered, reference.paths(network))), default=None)


def compare_paths(network):
    most = best_delivery(network)
    widest = max(filter(None, (network.capacity[path].min() for path in reference.paths(network))), default=None)
    for problem, right in {"gain-path": most, "constrained-gain-path": most, "widest": widest}.items():
        for solution in answers(network, problem):
            assert solution.status == {None: "no-path", math.inf: "unbounded"}.get(right, "optimal"), solution
            assert solution.status != "optimal" or near(solution.value, Fraction(right)), (solution, float(right))


if __name__ == "__main__":
    count, first = int(sys.argv[1]), int(sys.argv[2]) if sys.argv[2:] else 0
    outcomes = Counter()
    for number in range(first, first + count):
        seed, kind = divmod(number, len(KINDS))
        name = list(KINDS)[kind]
        network = KINDS[name](seed)
        try:
            outcome = compare_flows(network)
            compare_paths(network)
        except Exception as error:
            outcome = "FAILED"
            print(name, seed, type(error).__name__, str(error)[:260], flush=True)
        outcomes[outcome] += 1
    print(dict(outcomes), f"{time.process_time():.0f} s of CPU")
    sys.exit("FAILED" in outcomes)
