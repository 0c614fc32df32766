"""One small object per drag: it moves, and then it either finishes or is cancelled."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from gainnet_gui.app.canvas import shapes
from gainnet_gui.app.theme import current_theme
from gainnet_gui.network import edits
from gainnet_gui.network.numbers import counted

if TYPE_CHECKING:
    from gainnet_gui.app.canvas.interaction import Interaction


class Gesture:
    hint = ""

    def __init__(self, owner: Interaction, start: QPointF) -> None:
        self.owner, self.canvas, self.document = owner, owner.canvas, owner.document
        self.start = self.point = start

    def move(self, point: QPointF) -> None:
        self.point = point

    def finish(self) -> None:
        """The button came up."""

    def cancel(self) -> None:
        self.document.cancel_preview()

    def paint(self, painter: QPainter) -> None:
        """Draw what is in the hand."""


class Pan(Gesture):
    def __init__(self, owner: Interaction, start: QPointF) -> None:
        super().__init__(owner, start)
        self._before = self.canvas.camera

    def move(self, point: QPointF) -> None:
        self.canvas.look(self.canvas.camera.panned(point - self.point))
        self.point = point

    def cancel(self) -> None:
        self.canvas.look(self._before)


class Band(Gesture):
    hint = "Release to select what is inside. Escape cancels."

    def __init__(self, owner: Interaction, start: QPointF, adding: bool) -> None:
        super().__init__(owner, start)
        self._adding = adding

    def finish(self) -> None:
        nodes, links = self.canvas.drawing.geometry.within(QRectF(self.start, self.point).normalized())
        arcs, selection = self.canvas.scene.links.arcs(links), self.document.selection
        if self._adding:
            nodes, arcs = np.append(nodes, selection.nodes), np.append(arcs, selection.arcs)
        selection.set(nodes, arcs[arcs >= 0])

    def paint(self, painter: QPainter) -> None:
        painter.setPen(shapes.pen(current_theme().color("answer"), 1))
        painter.setBrush(current_theme().color("selection", 0.15))
        painter.drawRect(QRectF(self.start, self.point).normalized())


class Move(Gesture):
    hint = "Release to place. Escape cancels."

    def __init__(self, owner: Interaction, start: QPointF, node: int) -> None:
        super().__init__(owner, start)
        if node not in self.document.selection.nodes:
            self.document.selection.set([node])
        network = self.document.committed
        self._nodes, self._origin = self.document.selection.nodes, np.array([network.x[node], network.y[node]])
        self._grip = self.canvas.node_point(node) - start

    def move(self, point: QPointF) -> None:
        network, nodes = self.document.committed, self._nodes
        dx, dy = self.owner.place(point + self._grip) - self._origin
        self.document.preview(edits.assign(network, nodes, x=network.x[nodes] + dx, y=network.y[nodes] + dy))

    def finish(self) -> None:
        self.document.edit(f"Move {counted(len(self._nodes), 'node')}", self.document.network)


class Bend(Gesture):
    hint = "Release to bend the arc. Escape cancels."

    def __init__(self, owner: Interaction, start: QPointF, arc: int) -> None:
        super().__init__(owner, start)
        self._arc = arc
        self.document.selection.set(arcs=[arc])

    def move(self, point: QPointF) -> None:
        network, at = self.document.committed, self.canvas.drawing.geometry.at
        tail, head = at[network.tail[self._arc]], at[network.head[self._arc]]
        if tail != head:
            local = (complex(point.x(), point.y()) - tail) / (head - tail)
            bend = float(np.clip(local.imag / max(4 * local.real * (1 - local.real), 0.5), -2, 2))
            self.document.preview(edits.assign(network, [self._arc], bend=round(bend, 3) if abs(bend) > 0.03 else 0.0))

    def finish(self) -> None:
        self.document.edit("Bend arc", self.document.network)


class DrawArc(Gesture):
    hint = "Release on a node to join it, or on empty space to add one. Escape cancels."
    _LOOP_REACH = 3.5  # radii to go out before coming back makes a loop

    def __init__(self, owner: Interaction, start: QPointF, node: int) -> None:
        super().__init__(owner, start)
        self._tail, self._head, self._went_out = node, self.canvas.hit(start).node, False

    def move(self, point: QPointF) -> None:
        geometry = self.canvas.drawing.geometry
        self.point, self._head = point, self.canvas.hit(point).node
        self._went_out |= (
            abs(complex(point.x(), point.y()) - geometry.at[self._tail]) > self._LOOP_REACH * geometry.radius
        )

    def finish(self) -> None:
        network, head = self.document.committed, self._head
        if head == self._tail and not self._went_out:
            return
        if head is None:
            network, head = edits.add_node(network, *self.owner.place(self.point)), network.node_count
        self.owner.editor.new_arc(network, self._tail, head)

    def paint(self, painter: QPainter) -> None:
        geometry, color = self.canvas.drawing.geometry, current_theme().color("answer")
        start = geometry.at[self._tail]
        end = complex(self.point.x(), self.point.y()) if self._head is None else geometry.at[self._head]
        painter.setPen(shapes.pen(color, 2, "dashed" if self._head is None else "solid"))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawEllipse(shapes.point(end), geometry.radius + 1, geometry.radius + 1)
        if abs(end - start) > 2.5 * geometry.radius:
            inset = (end - start) / abs(end - start) * (geometry.radius + 2)
            widths = (np.full(1, 2.2), np.full(1, 2.2))
            shapes.draw_arrows(
                painter, np.linspace(start + inset, end - inset, 3)[None], color, widths, np.zeros(1, bool), 1.0
            )
