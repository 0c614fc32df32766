"""What a view wants drawn, as arrays and tones. It knows nothing of pixels."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from gainnet_gui.network import Array, Network

Text = Callable[[int], str]
SHADES = 9
RECOLOURED = ("arc", "faint", "answer", "bottleneck", "other")  # the tones that a column's colours replace


class Links(NamedTuple):
    """The lines of a scene: the network's arcs, and any artificial or residual ones."""

    tail: Array
    head: Array
    two_way: Array
    bend: Array
    arc: Array | None = None  # the arc that each stands for, or -1; None if link k is arc k

    def arcs(self, links: Array) -> Array:
        return links if self.arc is None else self.arc[links]

    def of_arcs(self, arcs: Array) -> Array:
        return arcs if self.arc is None else np.flatnonzero(np.isin(self.arc, arcs))


@dataclass
class Stroke:
    """Some links in one style, over the plain ones. A link shows the label of its last stroke that has one."""

    links: Array
    tone: str
    legend: str = ""
    width: float | Array = 2.5  # pixels at full size
    end_width: Array | None = None  # where it tapers
    back: Array | None = (
        None  # per link, whether it runs from head to tail; None leaves a two-way arc without an arrowhead
    )
    pattern: Literal["solid", "dashed", "dotted", "barred"] = "solid"  # barred: crossed by two short bars
    motion: Literal["none", "flow", "journey", "turn"] = "none"  # journey: one bead travels all links in order
    label: Text | None = None  # by position in `links`
    plain: bool = False  # it is the scene's own links, beneath all the strokes


@dataclass
class NodeStyle:
    nodes: Array
    tone: str
    legend: str = ""
    shape: Literal["fill", "ring", "dashed"] = "fill"


class Glyph(IntEnum):
    PLAIN, ZONE, SUPPLY, DEMAND, BOTH, OUTLET = range(6)


@dataclass
class Terminals:
    """The nodes that supply or demand."""

    glyph: Array  # per node
    lines: Callable[[int], list[str]]  # by node: the words beside it
    share: Array | None = None  # per node, how far its shape is filled
    tones: dict[int, str] = field(default_factory=dict)  # of the words that must stand out
    met: Array | None = None  # of a node that does both, how far its lower half is filled


class Shading(NamedTuple):
    """A number at each node or link, as a step of a scale."""

    shade: Array  # from 0 to `SHADES` - 1; -1 for none
    name: str
    low: str  # the ends of the scale
    high: str


class Beacon(NamedTuple):
    """A place that must be found at any zoom: a node, or the middle of two."""

    nodes: tuple[int, ...]
    tone: str
    text: str


@dataclass
class Scene:
    network: Network  # gives the nodes and their positions
    links: Links
    label: Text  # by link
    tone: str = "arc"
    legend: str = ""  # for the plain links
    strokes: list[Stroke] = field(default_factory=list)
    node_styles: list[NodeStyle] = field(default_factory=list)
    badge: Text | None = None  # by node
    badge_legend: str = ""
    caption: str = ""
    tip: Callable[[int], str] | None = None  # by link: what this view adds to its tooltip
    note: str = ""
    ends: dict[int, str] = field(default_factory=dict)  # "source" or "sink", by node
    terminals: Terminals | None = None
    shading: Shading | None = None
    link_colours: Shading | None = None
    link_widths: Shading | None = None
    plain_widths: Shading | None = None  # of the links that no stroke covers
    named_nodes: Sequence[int] = ()  # by the answer, and so labelled at any zoom
    named_arcs: Sequence[int] = ()
    beacons: list[Beacon] = field(default_factory=list)
    only_nodes: Array | None = None  # of a close-up, whose positions are not the document's
    only_links: Array | None = None

    @property
    def positions(self) -> tuple[Array, Array]:
        """Of the nodes that are drawn."""
        drawn = slice(None) if self.only_nodes is None else self.only_nodes
        return self.network.x[drawn], self.network.y[drawn]

    @property
    def moves(self) -> bool:
        return any(stroke.motion != "none" and len(stroke.links) for stroke in self.strokes)

    @cached_property
    def surroundings(self) -> Array:
        """The links that touch a moving one. Ask only when the scene is complete."""
        links, near = self.links, np.zeros(self.network.node_count, bool)
        for stroke in self.strokes:
            if stroke.motion != "none":
                near[links.tail[stroke.links]] = near[links.head[stroke.links]] = True
        return np.flatnonzero(near.take(links.tail) | near.take(links.head))

    def add(self, stroke: Stroke) -> None:
        if len(stroke.links):
            self.strokes.append(stroke)

    def mark(self, style: NodeStyle) -> None:
        if len(style.nodes):
            self.node_styles.append(style)
