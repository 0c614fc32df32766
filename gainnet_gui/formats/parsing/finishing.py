"""What the options ask of any network, once its format's reader is done."""

import numpy as np

from gainnet_gui.formats.account import NODE_ROLES
from gainnet_gui.formats.errors import NeedsChoice
from gainnet_gui.formats.parsing.source import Source, is_meant
from gainnet_gui.network import Network
from gainnet_gui.network.naming import did_you_mean
from gainnet_gui.network.numbers import counted, listed, quoted


def finished(network: Network, source: Source) -> Network:
    options = source.options
    if any(column.roles for column in source.account.values()):
        _require_named_columns(source)
    elif set(options.columns) - {"from", "to"} or options.units or options.skip or options.resources:
        source.notes.append("This format fixes what its numbers mean, so the choice of columns and units was not used.")
    if source.options.two_way is False:
        return network.replace_unchecked(two_way=None)
    return _all_two_way(network, source) if source.options.two_way else network


def _require_named_columns(source: Source) -> None:
    options, columns = source.options, source.account.values()
    names = list(dict.fromkeys(column.name for column in columns))
    wanted = [name.removeprefix("arc:").removeprefix("node:") for name in options.skip]
    wanted += [*options.resources, *(str(options.columns.get(role, "")) for role in NODE_ROLES)]
    wanted += [str(key) for key in options.units if key not in {column.role for column in columns}]
    for name in filter(None, wanted):
        if not any(is_meant(name, other) for other in names) and not (name.isdecimal() and len(name) < 6):
            hint = did_you_mean(name, names) or f"; the columns are {listed(names)}"
            raise NeedsChoice(f"there is no column {quoted(name)}{hint}", "columns")
    for key in map(str, options.units):
        if not any(column.units for column in columns if key == column.role or is_meant(key, column.name)):
            raise NeedsChoice(f"{quoted(key)} is no gain, loss or capacity, so its unit cannot be chosen", "units")


def _all_two_way(network: Network, source: Source) -> Network:
    if (bound := network.minimum > 0).any():
        arc = network.arc_name(int(bound.argmax()))
        raise NeedsChoice(f"the arc {arc} has a minimum, so it cannot be two-way", "two_way")
    tail, head = (ends[~network.two_way].astype(np.int64) for ends in (network.tail, network.head))
    opposed = np.isin(tail * network.node_count + head, head * network.node_count + tail) & (tail != head)
    if opposed.any():
        arcs = counted(int(opposed.sum()), "arc")
        source.notes.append(f"{arcs} already had an opposite arc; now each of them carries its capacity both ways.")
    return network.replace_unchecked(two_way=np.ones(network.arc_count, bool))
