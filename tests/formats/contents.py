"""Networks as plain values that compare with ==."""

from gainnet_gui.network.fields import FIELDS
from gainnet_gui.network.settings import SETTINGS


def contents(network):
    columns = {name: [None if v != v else v for v in getattr(network, name).tolist()] for name in FIELDS}
    settings = {name: getattr(network, name) for name in SETTINGS}
    resources = [(name, use.tolist()) for name, use in network.resources.items()]
    return columns | settings | {"resources": resources, "limits": list(network.limits.items())}


def arcs(network):
    ends = network.ids[network.tail], network.ids[network.head]
    return list(zip(*ends, network.capacity.tolist(), strict=True))


def sketch(network):
    """The arcs in a line, as in "a>b 5 x0.9; b=c 4", where = is two-way."""
    columns = network.ids[network.tail], network.two_way, network.ids[network.head], network.capacity, network.gain
    return "; ".join(
        f"{tail}{'=' if both else '>'}{head} {capacity:.10g}" + f" x{gain:.6g}" * bool(gain != 1)
        for tail, both, head, capacity, gain in zip(*columns, strict=True)
    )
