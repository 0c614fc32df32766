"""Choosing among a problem's algorithms and devices."""

from gainnet_gui.network import InputError, Network
from gainnet_gui.network.numbers import quoted
from gainnet_gui.solvers.description import Algorithm
from gainnet_gui.solvers.problems import PROBLEMS, problem_named

ALGORITHMS = tuple(algorithm for problem in PROBLEMS.values() for algorithm in problem.algorithms)  # those built in


def algorithms_for(problem: str) -> list[Algorithm]:
    return list(problem_named(problem).algorithms)


def algorithm_named(problem: str, name: str) -> Algorithm:
    options = {algorithm.name: algorithm for algorithm in algorithms_for(problem)}
    if name not in options:
        raise InputError(f"{problem} has no algorithm {quoted(str(name))}; choose from {', '.join(options)}")
    return options[name]


def choose_algorithm(network: Network, problem: str, name: str | None = None, device: str = "auto") -> Algorithm:
    """The named algorithm, refused if it does not apply; or else the fastest that does, on the device if any can."""
    options = sorted(algorithms_for(problem), key=lambda algorithm: device not in algorithm.devices)
    fastest = next((algorithm for algorithm in options if not algorithm.obstacle(network)), None)
    algorithm = (fastest or options[0]) if name is None else algorithm_named(problem, name)
    if algorithm is not fastest and (reason := algorithm.obstacle(network)):
        advice = f". Use {fastest.name}" if fastest else ""
        raise InputError(f"{algorithm.name} does not apply: {reason}{advice}")
    return algorithm


def line_up(network: Network, problem: str, name: str | None, device: str) -> list[tuple[Algorithm, str]]:
    """What a solve may run, and on which device: the chosen algorithm, and any that would take over from it."""
    algorithms = [choose_algorithm(network, problem, name, device)]
    if name is None and algorithms[0].successor:
        algorithms.append(algorithm_named(problem, algorithms[0].successor))
    return [(algorithm, device_for(network, algorithm, device)) for algorithm in algorithms]


def device_for(network: Network, algorithm: Algorithm, device: str) -> str:
    """`auto` is never `cuda`, whose threshold nobody has measured."""
    if device == "auto":
        return "threads" if algorithm.threads_pay(network) else "cpu"
    return device if device in algorithm.devices else "cpu"
