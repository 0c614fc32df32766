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
