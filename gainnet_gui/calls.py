"""The calls of a Python program. They take a NetworkX graph wherever they take a network, and warn as Python does."""

import math
import warnings
from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from os import PathLike
from typing import Any

import numpy as np

from gainnet_gui import formats, solvers
from gainnet_gui.analyses.again import Progress, no_progress, require_linear
from gainnet_gui.analyses.curve import Curve, curve_of
from gainnet_gui.analyses.outages import Outages, outages_of, require_outages
from gainnet_gui.analyses.upgrades import Upgrades, upgrades_of
from gainnet_gui.analyses.worth import Worth, worths_of
from gainnet_gui.formats.graphs import networkx_graphs
from gainnet_gui.network import Array, InputError, Network
from gainnet_gui.network.darts import arc_of, dart_of
from gainnet_gui.network.naming import node_id_named
from gainnet_gui.solvers import Control, Solution, Verdict
from gainnet_gui.solvers.arrows import against_the_arrows
from gainnet_gui.solvers.problems import problem_named

_COLUMN_OPTIONS = tuple(field for field in formats.FIELDS if field not in ("from", "to"))
_READING_OPTIONS: tuple[str, ...] = (*_COLUMN_OPTIONS, "columns", "missing_capacity", "decimal", "encoding", "limited")
_READING_OPTIONS += ("units", "resources", "skip", "two_way", "keep_ids")
_SOLVING_OPTIONS = ("sources", "sinks", "start", "check")


def load(path: str | PathLike[str], **options: Any) -> Network:
    """Read a network in any format; what was assumed or skipped becomes a warning.

    The options are those of `formats.ReadOptions`, and `capacity="NAME"` is short for `columns={"capacity": "NAME"}`.
    """
    imported = formats.read(_checked_path(path), _read_options(options))
    if imported.notes:
        warnings.warn(f"{path}: {' '.join(imported.notes)}", stacklevel=2)
    return imported.network


def save(network: Network, path: str | PathLike[str]) -> list[str]:
    """Write a network in the format that the suffix names; return what that format leaves out."""
    return formats.write(_as_network(network, {}), _checked_path(path))


def from_networkx(graph: Any, **options: Any) -> Network:
    """Attributes are read as a file's are, with the options of `load`."""
    if not networkx_graphs.is_graph(graph):
        raise InputError(f"from_networkx takes a NetworkX graph, not a {type(graph).__name__}")
    return _as_network(graph, options)


def to_networkx(network: Network) -> Any:
    """A multigraph, with the nodes of the graph that the network came from, or else with its ids."""
    return networkx_graphs.to_networkx(_as_network(network, {}))


def solve(
    network: Any,
    problem: str,
    source: Any = None,
    sink: Any = None,
    algorithm: str | None = None,
    device: str = "auto",
    *,
    time_limit: float | None = None,
    path: Sequence[Any] | None = None,
    trace: bool = False,
    control: Control | None = None,
    **options: Any,
) -> Any:
    """Answer a problem on a network or a NetworkX graph, or raise `InputError`.

    `source` and `sink` are ids or the graph's own nodes, by default the network's own; a list names several.
    `path` names the path for tolerances. With `trace`, the solution carries a recording of the run.
    `check=True` verifies the answer. A graph also takes `limits` and the options of `from_networkx`.
    """
    reading = {name: options.pop(name) for name in (*_READING_OPTIONS, "limits") if name in options}
    if unknown := [name for name in options if name not in _SOLVING_OPTIONS]:
        known = ", ".join(("algorithm", "device", "time_limit", "path", "trace", "control", *_SOLVING_OPTIONS))
        raise InputError(f"solve has no option {unknown[0]}=; its options are {known}, limits and those of load")
    network = _as_network(network, reading)
    if network.node_objects:
        options |= {name: networkx_graphs.ids_of(network, options[name]) for name in {"sources", "sinks"} & {*options}}
        source, sink = (networkx_graphs.ids_of(network, end) for end in (source, sink))
        path = networkx_graphs.ids_of(network, list(path)) if isinstance(path, list | tuple) else path
    source, sink = (_by_id_or_label(network, *end) for end in ((source, "source"), (sink, "sink")))
    solution = solvers.solve(
        network, problem, source, sink, algorithm, device,
        time_limit=time_limit, path=path, trace=trace, control=control, **options,
    )  # fmt: skip
    if hint := against_the_arrows(network, solution):
        solution.notes.append(f"{hint} If the arcs run both ways, read them with two_way=True.")
    return solution


def _by_id_or_label(network: Network, end: Any, role: str) -> Any:
    """An id is taken without a search of the labels, which a loop of many calls would feel."""
    if isinstance(end, list):
        return [_by_id_or_label(network, one, role) for one in end]
    return (
        node_id_named(network, end, role, warnings.warn) if isinstance(end, str) and end not in network.index else end
    )


def outages(
    network: Any,
    problem: str,
    source: Any = None,
    sink: Any = None,
    *,
    executor: Executor | None = None,
    progress: Progress = no_progress,
    **options: Any,
) -> Outages:
    """The answer without each arc in turn, the worst first, worked out on all cores or on `executor`.

    This and the next three take the options of `solve`, and call `progress` with the share that is done.
    """
    require_outages(problem)
    if executor is not None and not hasattr(executor, "submit"):
        raise InputError(f"executor must be a concurrent.futures.Executor, not a {type(executor).__name__}")
    if hasattr(executor, "get_executor"):  # a Dask client, whose own futures are of another kind
        executor = executor.get_executor(pure=False)  # type: ignore[union-attr]
    each = {name: options[name] for name in ("algorithm", "time_limit") if name in options}
    network, solution = _solved(network, problem, source, sink, options)
    return outages_of(network, solution, options.get("control"), progress, executor, **each)


def curve(
    network: Any,
    problem: str,
    arc: int,
    source: Any = None,
    sink: Any = None,
    *,
    progress: Progress = no_progress,
    **options: Any,
) -> Curve:
    """The value of a flow or a plan as this arc's capacity runs from 0 upwards."""
    require_linear(problem, "capacity curve")
    network, solution = _solved(network, problem, source, sink, options)
    return curve_of(network, solution, arc, options.get("control"), progress)


def worths(
    network: Any,
    problem: str,
    source: Any = None,
    sink: Any = None,
    *,
    progress: Progress = no_progress,
    **options: Any,
) -> list[Worth]:
    """For each arc of a flow or a plan, what a unit more capacity is worth, and over which capacities."""
    require_linear(problem, "worth of a capacity")
    network, solution = _solved(network, problem, source, sink, options)
    return worths_of(network, solution, options.get("control"), progress)


def upgrades(
    network: Any,
    problem: str,
    source: Any = None,
    sink: Any = None,
    *,
    progress: Progress = no_progress,
    **options: Any,
) -> Upgrades:
    """The arcs of a flow or a plan that are worth widening, or else some that must be widened together."""
    require_linear(problem, "upgrades")
    network, solution = _solved(network, problem, source, sink, options)
    return upgrades_of(network, solution, options.get("control"), progress)


def _solved(given: Any, problem: str, source: Any, sink: Any, options: dict[str, Any]) -> tuple[Network, Solution]:
    network = _as_network(given, {name: options.pop(name) for name in (*_READING_OPTIONS, "limits") if name in options})
    options["check"] = True
    return network, solve(network, problem, source, sink, **options)


def verify(network: Any, solution: Solution, **options: Any) -> Verdict:
    """Raise `CheckFailed` if the answer is wrong, or say how much was proved. A graph takes its options again."""
    return solvers.verify(_as_network(network, options, warn=False), _checked_solution(solution))


def flow_dict(network: Any, solution: Solution, **options: Any) -> dict[Any, dict[Any, Any]]:
    """What enters each arc, as NetworkX gives it: `flows[u][v]`, or `flows[u][v][key]` for a NetworkX multigraph.

    Otherwise parallel arcs are summed. For a path, it is the least that delivers the path's value.
    """
    is_graph = networkx_graphs.is_graph(network)
    keys = networkx_graphs.edge_keys(network) if is_graph else None
    network = _as_network(network, {"missing_capacity": math.inf} | options if is_graph else options, warn=False)
    return networkx_graphs.by_node(network, *_carried(network, _checked_solution(solution)), keys)


def _carried(network: Network, solution: Any) -> tuple[Array, Array]:
    """The darts that an answer uses, and what enters each."""
    if not getattr(solution, "path", None) or solution.value is None or len(solution.used_darts()[0]):
        return solution.used_darts()
    if "gain" in problem_named(solution.problem).fields:
        darts = np.array(solution.darts, np.int64)
        return darts, solution.value / network.gain[arc_of(darts)][::-1].cumprod()[::-1]
    turned = dart_of(solution.reversed or [], True).tolist()
    darts = np.array(list(dict.fromkeys([*solution.darts, *turned])), np.int64)
    amounts = np.zeros(len(darts))
    unsent: dict[int, float] = {}
    for place, tail in enumerate(network.dart_ends(darts)[0].tolist()):  # a reversed arc takes what its hop has left
        amounts[place] = min(unsent.get(tail, solution.value), network.capacity[arc_of(darts[place])])
        unsent[tail] = 0.0 if amounts[place] == math.inf else solution.value - amounts[place]
    return darts, amounts


def _as_network(given: Any, options: dict[str, Any], warn: bool = True) -> Network:
    limits = options.pop("limits", None)
    if networkx_graphs.is_graph(given):
        limited = {"limited": tuple(map(str, limits))} if isinstance(limits, Mapping) else {}
        given, notes = networkx_graphs.from_networkx(given, _read_options(limited | options))
        if notes and warn:
            warnings.warn(" ".join(notes), stacklevel=3)
    elif not isinstance(given, Network):
        hint = "; read a file with load first" if isinstance(given, str | PathLike) else ""
        raise InputError(f"expected a Network or a NetworkX graph, not a {type(given).__name__}{hint}")
    elif options:
        raise InputError(f"{next(iter(options))}= is for reading a graph or a file; change a Network with replace")
    given = given.revalidated(stacklevel=3)
    return given if limits is None else given.replace(limits=limits)


def _read_options(options: Mapping[str, Any]) -> formats.ReadOptions:
    if unknown := [name for name in options if name not in _READING_OPTIONS]:
        raise InputError(f"there is no option {unknown[0]}=; the options are {', '.join(_READING_OPTIONS)}")
    if not isinstance(columns := options.get("columns", {}), Mapping):
        raise InputError(f"columns must be a dict such as {{'capacity': 'NAME'}}, not a {type(columns).__name__}")
    columns = {**columns, **{field: options[field] for field in _COLUMN_OPTIONS if field in options}}
    names = {field: "" if name is None else str(name) for field, name in columns.items()}
    others = {name: value for name, value in options.items() if name not in (*_COLUMN_OPTIONS, "columns")}
    return formats.ReadOptions(names, **others, in_python=True)


def _checked_path(path: Any) -> str | PathLike[str]:
    if not isinstance(path, str | PathLike):
        raise InputError(f"a file is named by a text or a Path, not by a {type(path).__name__}")
    return path


def _checked_solution(solution: Any) -> Solution:
    if not isinstance(solution, Solution):
        raise InputError(f"expected a Solution, as solve gives it, not a {type(solution).__name__}")
    return solution
