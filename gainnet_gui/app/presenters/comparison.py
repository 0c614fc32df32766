"""Two answers side by side: what changed in the value, on each arc and at each node."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from gainnet_gui.app.canvas.scene import Beacon, Scene, Stroke
from gainnet_gui.app.panels.attributes import Attribute
from gainnet_gui.app.views.amounts import signed
from gainnet_gui.app.views.network import add_links, recede, widths
from gainnet_gui.network import Array, Network
from gainnet_gui.network.numbers import alike, balanced, counted, short
from gainnet_gui.network.rounding import ACCURACY

if TYPE_CHECKING:
    from gainnet_gui.app.presenters.plain import Presenter

_MANY_ARCS = 100  # from here on, what stays as it was recedes


def difference(after: Any, before: Any) -> Any:
    """Without what is only rounding."""
    with np.errstate(invalid="ignore"):
        change = np.subtract(after, before)
        return np.where(np.abs(change) <= ACCURACY * np.minimum(np.abs(after), np.abs(before)), 0.0, change)


def _earlier_arcs(before: Network, after: Network, earlier_node: Array) -> Array:
    """Per arc, its number before the edits, or -1. Of parallel arcs, those with the same numbers pair up first."""
    tail, head = earlier_node[after.tail], earlier_node[after.head]
    if np.array_equal(tail, before.tail) and np.array_equal(head, before.head):
        return np.arange(after.arc_count)
    earlier, taken = np.full(after.arc_count, -1), np.zeros(before.arc_count, bool)
    old, new = (before.tail, before.head, before.capacity, before.gain), (tail, head, after.capacity, after.gain)
    for depth in (4, 2):
        free, unmatched = np.flatnonzero(~taken), np.flatnonzero(earlier < 0)
        keys = np.array([np.append(one[free], other[unmatched]) for one, other in zip(old, new, strict=True)][:depth])
        order = np.lexsort(keys)  # stable, so each key's old arcs come just before its new ones
        group = np.append(0, np.cumsum((keys[:, order[1:]] != keys[:, order[:-1]]).any(axis=0)))[: len(order)]
        old_count = np.bincount(group, order < len(free)).astype(int)[group]
        rank = np.arange(len(order)) - np.searchsorted(group, group)
        paired = np.flatnonzero((rank >= old_count) & (rank < 2 * old_count))
        partners = free[order[paired - old_count[paired]]]
        earlier[unmatched[order[paired] - len(free)]], taken[partners] = partners, True
    return earlier


def _largest(changes: Array) -> list[int]:
    return [item for item in np.argsort(-np.abs(changes), kind="stable")[:3].tolist() if changes[item]]


def _taken(values: Array, at: Array) -> Array:
    """Zero where `at` is -1."""
    return np.concatenate([values, np.zeros((1, *values.shape[1:]))])[at]


class Comparison:
    """`out` is the arc that has failed, where `after` is the answer without it."""

    def __init__(self, before: Presenter[Any], after: Presenter[Any], out: int | None = None) -> None:
        self.before, self.after, self.out = before, after, out
        old, new = before.network, after.network
        same = old.ids is new.ids
        self._node = np.arange(new.node_count) if same else np.array([old.index.get(name, -1) for name in new.ids], int)
        self._arc = _earlier_arcs(old, new, self._node)
        now, then = after.amounts().reshape(-1, 2), _taken(before.amounts().reshape(-1, 2), self._arc)
        # Each arc is read in the direction in which it is used now, or else was used.
        self.back = np.where(now.any(axis=1), now[:, 1] > now[:, 0], then[:, 1] > then[:, 0])
        self.now, self.then = (np.where(self.back, -1, 1) * (both[:, 0] - both[:, 1]) + 0.0 for both in (now, then))
        self.change = difference(self.now, self.then)

    @cached_property
    def node_changes(self) -> dict[str, Array]:
        earlier = self.before.node_figures()
        return {
            name: difference(values, _taken(earlier[name], self._node))
            for name, values in self.after.node_figures().items()
            if name in earlier
        }

    @cached_property
    def _removed(self) -> Array:
        """The arcs that were in use and are gone, by their earlier numbers."""
        return np.setdiff1d(np.flatnonzero(self.before.carried()), self._arc)

    @cached_property
    def sentence(self) -> str:
        old, new = self.before.solution, self.after.solution
        count = int(np.count_nonzero(self.change)) + len(self._removed)
        arcs = f"The amount changes on {counted(count, 'arc')}." if count else "No arc carries more or less."
        if old.problem != new.problem:
            return f"The pinned answer was to another question, {old.problem}. {arcs}"
        earlier, later = self.before.figures(), self.after.figures()
        told = [_change_text(name, earlier[name], later[name]) for name in later if name in earlier]
        if earlier.keys() != later.keys() or not told:
            told.append(f"The answer was {self._brief(self.before)}, and is now {self._brief(self.after)}.")
        return " ".join([*filter(None, told), arcs])

    @staticmethod
    def _brief(answer: Presenter[Any]) -> str:
        return str(answer.solution.status) if answer.solution.value is None else short(answer.solution.value)

    def columns(self, owner: str) -> list[Attribute]:
        if owner == "node":
            return [Attribute(f"Change in {name}", values) for name, values in self.node_changes.items()]
        if self.out is None:
            other = Attribute("Before", self.then, help="In the pinned answer; below 0 if it ran the other way")
        else:
            other = Attribute("Rerouted", self.now, help="What it carries once the chosen arc is out")
        return [other, Attribute("Change", self.change, help="How much more it carries, in its present direction")]

    def scene(self, drawn: Network) -> Scene:
        scene, change = self.after.drawn_as(drawn).bare_scene(), self.change
        largest = np.abs(change).max(initial=0)
        same = np.flatnonzero((change == 0) & (self.now != 0))
        tone, width = ("arc", 3.0) if len(change) < _MANY_ARCS else ("faint", 1.5)
        scene.tone, back = tone, self.back[same]
        scene.add(Stroke(same, tone, "as before", width, back=back, label=lambda at: short(self.now[same[at]])))
        if scene.terminals and len(change) >= _MANY_ARCS:  # what each has and needs would crowd out what changed
            scene.terminals.lines = lambda _node: []
        scene.named_arcs = [arc for arc in _largest(change) if arc != self.out]
        amounts = [values for name, values in self.node_changes.items() if name in ("supplied", "delivered")]
        scene.named_nodes = _largest(np.abs(amounts).sum(axis=0)) if amounts else []

        def text(arc: int) -> str:
            if self.then[arc] < 0:
                return f"turned round, {short(self.now[arc])}"
            return f"{signed(change[arc])}, to {short(self.now[arc])}"

        def changed(arcs: Array, tone: str, legend: str) -> Stroke:
            arcs = arcs[np.argsort(-np.abs(change[arcs]), kind="stable")]
            width = widths(np.abs(change[arcs]), largest) * 0.7
            return Stroke(arcs, tone, legend, width, back=self.back[arcs], label=lambda at: text(arcs[at]))

        less = changed(np.flatnonzero((change < 0) & (np.arange(len(change)) != self.out)), "other", "less")
        less.pattern = "dashed"
        scene.add(less)
        scene.add(changed(np.flatnonzero(change > 0), "answer", "more"))
        scene.tip = lambda arc: f"Carried {short(self.then[arc])}, and now {short(self.now[arc])}"
        self._add_lost_arcs(scene)
        scene.badge, scene.badge_legend, scene.caption = self._node_text, "change at a node", self.sentence
        return recede(scene)

    def _node_text(self, node: int) -> str:
        changes = {name: values[node] for name, values in self.node_changes.items() if values[node]}
        return "\n".join(f"{name} {signed(change)}" for name, change in changes.items() if not np.isnan(change))

    def _add_lost_arcs(self, scene: Scene) -> None:
        old, new, carried = self.before.network, self.after.network, self.before.carried()
        if (out := self.out) is not None:
            label = f"out: carried {short(carried[out])}"
            scene.add(Stroke(np.array([out]), "error", "out", 3.5, pattern="dotted", label=lambda _: label))
            scene.beacons.append(Beacon((int(new.tail[out]), int(new.head[out])), "error", f"{new.arc_name(out)} out"))
            return
        later_node = np.full(old.node_count + 1, -1)
        later_node[self._node] = np.arange(new.node_count)
        gone = self._removed
        tail, head = later_node[old.tail[gone]], later_node[old.head[gone]]
        placed = (tail >= 0) & (head >= 0)
        texts = [f"removed: carried {short(amount)}" for amount in carried[gone[placed]]]
        links = add_links(scene, tail[placed], head[placed], texts.__getitem__)
        scene.add(Stroke(links, "error", "removed", 2.5, pattern="dotted", label=texts.__getitem__))
        if lost := int((~placed).sum()):
            scene.note = f"{counted(lost, 'used arc')} went with a removed node."


def _change_text(name: str, before: float, after: float) -> str:
    if not (change := float(difference(after, before))):
        return f"The {name} stays {alike(after)[0]}." if after or name != "shortfall" else ""
    higher, lower, step = balanced([max(before, after)], [min(before, after), abs(change)])
    old, new = (lower, higher) if change > 0 else (higher, lower)
    return f"The {name} {'rises' if change > 0 else 'falls'} by {step}, from {old} to {new}."
