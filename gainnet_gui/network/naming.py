"""Which node a user means by a name, and what they may have meant by a name that is unknown."""

from __future__ import annotations

import difflib
import re
from collections.abc import Callable, Iterable
from decimal import Decimal
from itertools import islice
from typing import TYPE_CHECKING

from gainnet_gui.network.errors import InputError
from gainnet_gui.network.numbers import listed, quoted

if TYPE_CHECKING:
    from gainnet_gui.network.model import Network

# A whole number as pandas, R and spreadsheets write one that they hold as a float.
AS_FLOAT = re.compile(r"-?(?:(?:0|[1-9][0-9]{0,17})\.0{1,20}|[0-9](?:\.[0-9]{1,20})?[eE]\+[01]?[0-9])")
_MOST_COMPARED = 20_000


def whole_spelling(name: str) -> str:
    """ "2" for "2.0" and "100000" for "1e+05". Anything else, such as "007" or "1.10", stays as it is."""
    if AS_FLOAT.fullmatch(name) and (number := Decimal(name)) == int(number):
        return str(int(number))
    return name


def did_you_mean(name: str, names: Iterable[str]) -> str:
    """The end of a message about an unknown name; empty if nothing is close."""
    wanted = name.strip().casefold()[:100]
    by_folded = {other.casefold(): other for other in names if other}
    close = [wanted] if wanted in by_folded else []
    if not close and not wanted.isdecimal():  # 17 is no slip for 171
        alike = (other for other in by_folded if abs(len(other) - len(wanted)) <= 2 + len(wanted) // 3)
        close = difflib.get_close_matches(wanted, list(islice(alike, _MOST_COMPARED)), 3, 0.7)
        if not close and len(wanted) > 2:
            close = list(islice((other for other in by_folded if wanted in other), 3))
    return f"; did you mean {' or '.join(quoted(by_folded[other]) for other in close)}?" if close else ""


def unknown_node(network: Network, name: str, role: str) -> InputError:
    hint = did_you_mean(name, [*network.labels.tolist(), *network.ids.tolist()])
    if name and (bearers := network.ids[network.labels == name].tolist()):
        hint = f"; that is the label of {listed(bearers)}, so give {'one of those ids' if bearers[1:] else 'that id'}"
    if not hint and network.node_count:
        hint = f" (its ids are {', '.join(map(quoted, network.ids[:4]))}{', ...' * (network.node_count > 4)})"
    return InputError(f"the {role} {quoted(name)} is not in the network{hint}")


def node_id_named(network: Network, name: str, role: str, warn: Callable[[str], object]) -> str:
    """A node is named by its id or, failing that, by a label that only it has."""
    bearers = network.ids[network.labels == name].tolist() if name else []
    if name in network.index:
        if others := [node_id for node_id in bearers if node_id != name]:
            own = network.labels[network.index[name]]
            whose = f", that of the node labelled {quoted(own)}" if own else ""
            also = f"It is also the label of another node, whose id is {listed(others)}."
            warn(f"The {role} {quoted(name)} was taken as an id{whose}. {also}")
        return name
    if not bearers:
        whole = whole_spelling(name)
        ids = network.ids.tolist() if whole.lstrip("-").isdecimal() else []
        bearers = [other for other in ids if whole_spelling(other) == whole]
    if len(bearers) != 1:
        raise unknown_node(network, name, role)
    return str(bearers[0])
