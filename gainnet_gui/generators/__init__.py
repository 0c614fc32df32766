"""Seeded random networks: the same family, options and seed always give the same network."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gainnet_gui.generators import shapes
from gainnet_gui.network import Array, InputError, Network
from gainnet_gui.network.memory import require_memory
from gainnet_gui.network.numbers import exact, parse_number, quoted

Range = tuple[float, float]


class Option(NamedTuple):
    name: str
    default: float  # an int for a count
    least: float
    most: float
    help: str


class Family(NamedTuple):
    name: str
    description: str
    shape: Callable[..., shapes.Shape]
    options: tuple[Option, ...]
    size: Callable[..., float]  # about how many arcs these options make


_NODES = Option("nodes", 10, 2, 10_000_000, "how many nodes")
_MATRIX = (Option("rows", 3, 1, 100_000, "nodes in each column"), Option("columns", 4, 1, 100_000, "how many columns"))

FAMILIES = {
    family.name: family
    for family in (
        Family(
            "random",
            "Some source-sink paths, some cycles, then every other ordered pair with a probability.",
            shapes.random,
            (
                _NODES,
                Option("paths", 3, 0, 1_000_000, "random paths from source to sink"),
                Option("cycles", 1, 0, 1_000_000, "random cycles"),
                Option("probability", 0.1, 0, 1, "the chance of an arc for each other pair"),
            ),
            lambda nodes, paths, cycles, probability: probability * nodes**2 + (paths + cycles) * nodes**0.5 + nodes,
        ),
        Family(
            "grid",
            "A two-way grid, fed along its left side and drained along its right by unlimited arcs.",
            shapes.grid,
            _MATRIX,
            lambda rows, columns: 6 * rows * columns,
        ),
        Family(
            "transshipment",
            "Columns of nodes, each joined to every node of the next column.",
            shapes.transshipment,
            _MATRIX,
            lambda rows, columns: columns * (rows + 2) ** 2,
        ),
        Family(
            "equipment-replacement",
            "Nodes in a sequence, each joined to every later one.",
            shapes.equipment_replacement,
            (_NODES,),
            lambda nodes: nodes**2 / 2,
        ),
        Family(
            "sparse",
            "A given number of random arcs, by which the source reaches every node.",
            shapes.sparse,
            (_NODES, Option("arcs", 0, 0, 500_000_000, "how many arcs; 0 makes about two a node")),
            lambda nodes, arcs: 2 * max(arcs, 2 * nodes),
        ),
        Family(
            "fully-dense",
            "An arc from every node to every other.",
            shapes.fully_dense,
            (_NODES,),
            lambda nodes: nodes**2,
        ),
    )
}


def parse_range(text: str) -> Range:
    """`1..100`, or one number for a constant."""
    low, dots, high = text.partition("..")
    return parse_number(low), parse_number(high if dots else low)


def generate(
    family: str,
    seed: int = 0,
    *,
    capacity: Range = (1, 100),
    gain: Range = (0.5, 1),
    resources: int = 0,
    resource: Range = (1, 50),
    limit_factor: float = 1.5,
    rounded: bool = True,
    **options: float,
) -> Network:
    """Numbers are uniform in their ranges; `rounded` keeps about two digits of each range.

    Each resource's limit is `limit_factor` times the least that any path uses of it.
    """
    if family not in FAMILIES:
        raise InputError(f"there is no family {quoted(family)}; choose from {', '.join(FAMILIES)}")
    chosen = FAMILIES[family]
    values = _checked_options(chosen, options)
    for name, (low, high), least in (("capacity", capacity, 0), ("gain", gain, 1e-300), ("resource", resource, 0)):
        if not (least <= low <= high < math.inf or (name == "capacity" and low == high == math.inf)):
            rule = "above 0" if least else "0 or more"
            raise InputError(f"the {name} range must be finite, {rule} and rising, not {exact(low)}..{exact(high)}")
    if seed < 0 or not 0 <= resources <= 100 or not 0 <= limit_factor < math.inf:
        raise InputError("the seed and the limit factor must be 0 or more, and the resources from 0 to 100")
    require_memory(chosen.size(**values) * (48 + 8 * resources), f"this {family} network")

    rng = np.random.default_rng(seed)
    shape = chosen.shape(rng, **values)

    def drawn(bounds: Range, unlimited: float) -> Array:
        low, high = bounds
        numbers = rng.uniform(low, high, len(shape.tail)) if low < high else np.full(len(shape.tail), float(low))
        if rounded and low < high:
            np.clip(numbers.round(max(0, 1 - math.floor(math.log10(high - low))), out=numbers), low, high, out=numbers)
        if shape.unlimited is not None:
            numbers[shape.unlimited] = unlimited
        return numbers

    described = ", ".join(f"{name} {exact(value)}" for name, value in values.items())
    network = Network.build(
        map(str, range(1, shape.nodes + 1)),
        shape.tail,
        shape.head,
        capacity=drawn(capacity, math.inf),
        gain=drawn(gain, 1.0),
        resources={f"r{number + 1}": drawn(resource, 0.0) for number in range(resources)},
        two_way=shape.two_way,
        x=shape.x,
        y=shape.y,
        source="1",
        sink=str(shape.nodes),
        notes=f"Generated: {family}, {described}, seed {seed}.",
    )
    return _with_limits(network, limit_factor) if resources else network


def _checked_options(family: Family, given: dict[str, float]) -> dict[str, float]:
    values = {option.name: given.get(option.name, option.default) for option in family.options}
    if unknown := given.keys() - values.keys():
        raise InputError(f"{family.name} has no option {quoted(min(unknown))}; it has {', '.join(values)}")
    for option in family.options:
        value, whole = values[option.name], isinstance(option.default, int)
        if not option.least <= value <= option.most or (whole and value != int(value)):
            kind = "a whole number " if whole else ""
            raise InputError(
                f"{option.name} must be {kind}from {option.least:,} to {option.most:,}, not {exact(value)}"
            )
        values[option.name] = int(value) if whole else value
    if values.get("arcs") == 0:
        values["arcs"] = min(2 * values["nodes"], values["nodes"] * (values["nodes"] - 1))
    return values


def _with_limits(network: Network, factor: float) -> Network:
    from gainnet_gui.solvers.problems.constrained.limits import least_totals

    least = least_totals(network, 0, network.node_count - 1)
    return network.replace_unchecked(
        limits={name: float(f"{factor * use:.12g}") for name, use in least.items() if use < math.inf}
    )
