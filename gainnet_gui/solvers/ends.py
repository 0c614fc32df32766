"""A question's source and sink."""

from typing import Any

from gainnet_gui.network import InputError, Network
from gainnet_gui.network.numbers import quoted


class MissingEnd(InputError):
    def __init__(self, role: str) -> None:
        super().__init__(f"no {role} is set")
        self.role = role  # "source" or "sink"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.role,)


def question_ends(network: Network, source: str | None = None, sink: str | None = None) -> tuple[int, int]:
    ends = []
    for role, given, own in (("source", source, network.source), ("sink", sink, network.sink)):
        if given is None and own is None:
            raise MissingEnd(role)
        ends.append(network.node(str(own if given is None else given), role))
    if ends[0] == ends[1]:
        raise InputError(f"source and sink must differ, and both are {quoted(network.ids[ends[0]])}")
    return ends[0], ends[1]
