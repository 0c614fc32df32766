"""What a network holds, in a few lines, so that a misread number stands out."""

from collections.abc import Iterator

import numpy as np

from gainnet_gui.network.model import Array, Network
from gainnet_gui.network.numbers import counted, listed, quoted, short


def outline(network: Network) -> Iterator[str]:
    def span(name: str, values: Array) -> str:
        low, high = short(values.min(), 6), short(values.max(), 6)
        return f"{name} {low}" if low == high else f"{name} {low} to {high}"

    if network.arc_count:
        spans = [span("capacity", network.capacity)]
        spans += [span(name, getattr(network, name)) for name in ("gain", "minimum") if network.uses(name)]
        yield f"Arcs: {int(network.two_way.sum()):,} two-way; {'; '.join(spans)}"
    if network.resources:
        yield f"Resources: {'; '.join(span(quoted(name), use) for name, use in network.resources.items() if len(use))}"
    parts = [] if network.transit.all() else [counted(int((~network.transit).sum()), "zone")]
    for name in ("supply", "demand"):
        if (amounts := getattr(network, name)).any():
            parts.append(f"{np.count_nonzero(amounts):,} with a {name}, {short(amounts.sum(), 6)} in all")
    if parts:
        yield f"Nodes: {'; '.join(parts)}"
    asked = [f"problem {network.problem}"] * bool(network.problem)
    asked += [f"{role} {listed(list(network.ends(role)))}" for role in ("source", "sink") if network.ends(role)]
    asked += [f"{quoted(name)} at most {short(limit, 6)}" for name, limit in network.limits.items()]
    if asked:
        yield f"Question: {'; '.join(asked)}"
