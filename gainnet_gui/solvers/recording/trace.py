"""A recorded run, from which the algorithm's state at any step is rebuilt at once."""

from __future__ import annotations

import string
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from gainnet_gui.network import Array, Network
from gainnet_gui.network.channels import channel_count, channel_name, channel_node, unit_prices
from gainnet_gui.network.numbers import counted, short, short_gain
from gainnet_gui.network.parallel import is_parallel
from gainnet_gui.solvers.recording import tape as t
from gainnet_gui.solvers.recording.moment import Asker, Choice, Moment, Teller, Telling

DETAILED_ARCS = 200_000  # larger networks record phases only
TOLD_ARCS = 1000  # the steps of larger ones have only their templates, and ask nothing
SMALL_ARCS = 60


class Sentence(NamedTuple):
    """One kind of step.

    `text` may use the step's whole numbers as `{a}`, or as `{a:node}` and likewise `dart`, `arc`, `resource` and
    `labels` (and so `b`); its amounts as `{x}` or `{x:gain}` (and so `y`, `z`); and `{route}`, `{cycle}`, `{best}`.
    A channel is named by `{a:channel}`, or `{a:Channel}` to open a sentence, and has a `tail`, `head`, `gain`, `cost`.
    """

    line: int  # of the pseudocode, from 0
    text: str
    phase: bool = False
    beat: str = ""  # "choose", "limit" or "send", for the steps of a move; "search" for one in the residual network
    labels: str = ""  # what the nodes' labels stand for, where that changes during a run
    small_phase: bool = False  # whether it counts as a phase on a small network, where there are few such steps
    tag: str = ""  # by which other steps know it
    tell: Teller | None = None
    ask: Asker | None = None  # for Predict


Script = Sequence[Sentence]


def route_text(network: Network, darts: Sequence[int] | Array, most: int = 12) -> str:
    if not len(darts):
        return ""
    tails, heads = network.dart_ends(darts)
    nodes = [tails[0], *heads]
    skipped = len(nodes) > most
    names = [network.node_name(node) for node in (nodes[:3] + nodes[-3:] if skipped else nodes)]
    joint = "-" if all(name.isalnum() for name in names) else " → "
    if skipped:
        return joint.join([*names[:3], "…", *names[3:]]) + f" ({len(darts):,} arcs)"
    parallel = [f"#{dart >> 1}" for dart in darts if is_parallel(network, int(dart) >> 1)]
    return joint.join(names) + (f" (by {', '.join(parallel)})" if parallel else "")


class Trace:
    """Steps are numbered from 0; the last one states the answer."""

    def __init__(
        self,
        network: Network,
        pseudocode: Sequence[str],
        tape: Array,
        script: Script,
        resources: Sequence[str],
        detailed: bool,
    ) -> None:
        self.network = network
        self.pseudocode = pseudocode
        self.detailed = detailed
        self.truncated = bool(tape[t.FULL])
        self.closing = ""  # the last step's sentence
        self.source = self.sink = -1  # as asked, which may differ from the network's own
        self.stand_ins: Array | None = None  # per node, the one whose label it shares
        self._script = [*script, Sentence(-1, "", True)]
        self._resources = resources
        last = [len(script), -1, -1, 0, 0, 0, tape[t.FRONT]]
        self._steps = np.vstack([tape[int(tape[t.BACK]) :].reshape(-1, t.STEP_SIZE)[::-1], last])
        self._writes_before = ((self._steps[:, -1] - t.HEADER) // t.WRITE_SIZE).astype(np.int64)
        is_phase = np.array(
            [kind.phase or (kind.small_phase and network.arc_count <= SMALL_ARCS) for kind in self._script]
        )
        self.phases = np.flatnonzero(is_phase[self._steps[:, 0].astype(int)])
        self.told = detailed and network.arc_count <= TOLD_ARCS
        writes = tape[t.HEADER : int(tape[t.FRONT])].reshape(-1, t.WRITE_SIZE)
        fields = writes[:, 0].astype(np.int8)
        self._fields = []
        for field in range(t.FIELD_COUNT):
            when = np.flatnonzero(fields == field)
            index = writes[when, 1].astype(np.int32)
            self._fields.append((when, index, writes[when, 2], np.flatnonzero(index == t.WIPE)))

    def __len__(self) -> int:
        return len(self._steps)

    @property
    def note(self) -> str:
        """What the recording leaves out, if anything."""
        if self.truncated:
            return f"The run was too long to record: it shows the first {len(self) - 1:,} phases, then the answer."
        if self.detailed:
            return ""
        reason = f"over {DETAILED_ARCS:,} arcs" if self.network.arc_count > DETAILED_ARCS else "over a million steps"
        return f"Only phases were recorded ({reason})."

    def uses(self, field: int) -> bool:
        return bool((self._fields[field][1] != t.WIPE).any())

    def state(self, field: int, step: int) -> Array:
        """A field of `tape.py` as it stands after a step. Unset numbers are NaN, and an unset predecessor is -1."""
        when, index, value, wipes = self._fields[field]
        end = int(np.searchsorted(when, self._writes_before[step]))
        earlier_wipes = int(np.searchsorted(wipes, end))
        begin = wipes[earlier_wipes - 1] + 1 if earlier_wipes else 0
        if field in (t.ROUTE, t.CYCLE, t.BEST):
            return value[begin:end].astype(np.int64)
        state = np.full(self._size(field), _DEFAULTS.get(field, np.nan))
        state[index[begin:end]] = value[begin:end]
        return state[self.stand_ins] if self.stand_ins is not None and field in (t.LABEL, t.NODE_MARK) else state

    def _size(self, field: int) -> int:
        network = self.network
        if field <= t.ARTIFICIAL or field in (t.SUPPLIED, t.DELIVERED, t.NEED):
            return network.node_count
        if field in (t.CHANGE, t.ROOM):
            return channel_count(network)
        return {t.FLOW: 2 * network.arc_count, t.SCALAR: 3, t.PIVOT: 4}.get(field, network.arc_count)

    def queue(self, step: int) -> Array:
        """The waiting nodes, the next one first."""
        ticket = self.state(t.TICKET, step)
        waiting = np.flatnonzero(~np.isnan(ticket))
        return waiting[np.argsort(ticket[waiting], kind="stable")]

    def progress(self) -> list[tuple[Array, Array]]:
        """For the best value so far and for its upper bound: the steps that set it, and what to."""
        when, index, value, _ = self._fields[t.SCALAR]
        steps = np.searchsorted(self._writes_before, when, side="right")
        return [(steps[index == scalar], value[index == scalar]) for scalar in (t.VALUE, t.BOUND)]

    def kind(self, step: int) -> Sentence:
        return self._script[int(self._steps[step, 0])]

    def focus(self, step: int) -> tuple[list[int], list[int]]:
        """The nodes and the arcs that a step's sentence names."""
        arguments = dict(zip("ab", self._steps[step, 1:3].astype(int).tolist(), strict=True))
        named = [(spec, arguments[name]) for _, name, spec, _ in _parse(self.kind(step).text) if name in arguments]
        for channel in [number for spec, number in named if spec in ("channel", "Channel")]:
            node = channel_node(self.network, channel)
            named.append(("dart", channel) if node is None else ("node", node))
        arcs = [number >> (spec == "dart") for spec, number in named if spec in ("dart", "arc")]
        return [number for spec, number in named if spec == "node"], arcs

    def sentence(self, step: int) -> str:
        if step in (-1, len(self) - 1):
            return self.closing
        return self.telling(step).text or self.filled(step)

    def moment(self, step: int) -> Moment:
        a, b, x, y, z = self._steps[step, 1:6].tolist()
        return Moment(self, int(step) % len(self), int(a), int(b), x, y, z)

    def telling(self, step: int) -> Telling:
        tell = self.kind(step).tell
        with np.errstate(all="ignore"):  # unlimited amounts meet
            return tell(self.moment(step)) if tell and self.told else Telling()

    def choice(self, step: int, shown: int) -> Choice | None:
        """What can be guessed of a step, by someone who sees an earlier one."""
        ask = self.kind(step).ask
        with np.errstate(all="ignore"):
            return ask(self.moment(step), self.moment(shown)) if ask and self.told else None

    def resource(self, number: int) -> str:
        return self._resources[number]

    def filled(self, step: int) -> str:
        """The step's template, with its arguments."""
        return "".join(
            literal + (self._fill(step, name, spec) if name else "")
            for literal, name, spec, _ in _parse(self.kind(step).text)
        )

    def _fill(self, step: int, name: str, spec: str | None) -> str:
        if name in _ROUTES:
            return route_text(self.network, self.state(_ROUTES[name], step))
        number = self._steps[step, 1 + "abxyz".index(name)]
        if name in "xyz":
            if spec in ("nodes", "arcs", "links"):
                return counted(int(number), spec[:-1])
            return short_gain(number) if spec == "gain" else short(number)
        if spec in ("channel", "Channel", "tail", "head", "gain", "cost"):
            return _about_channel(self.network, int(number), spec)
        names: dict[str | None, Any] = {
            "node": self.network.node_name,
            "dart": self.network.dart_name,
            "arc": self.network.arc_name,
            "labels": lambda count: counted(count, "label") if count else "no label",
            "resource": self.resource,
        }
        return str(names.get(spec, "{:,}".format)(int(number)))


def _about_channel(network: Network, channel: int, what: str) -> str:
    node = channel_node(network, channel)
    if what in ("channel", "Channel"):
        name = channel_name(network, channel)
        return name if what == "channel" or node is None else name[0].upper() + name[1:]
    if what in ("tail", "head"):
        return network.node_name(network.dart_ends([channel])[what == "head"][0] if node is None else node)
    if what == "gain":
        return short_gain(network.gain[channel >> 1])
    return short(network.cost[channel >> 1] if node is None else unit_prices(network)[node])


_DEFAULTS = {t.PRED: -1, t.GROUP: -1, t.NODE_MARK: 0, t.ARC_MARK: 0, t.FLOW: 0.0, t.SUPPLIED: 0.0, t.DELIVERED: 0.0}
_ROUTES = {"route": t.ROUTE, "cycle": t.CYCLE, "best": t.BEST}
_parse = string.Formatter().parse
