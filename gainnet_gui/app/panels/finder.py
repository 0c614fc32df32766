"""The toolbar's box that finds a node, or names the far end of an arc drawn with the keyboard."""

import numpy as np
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSizePolicy

from gainnet_gui.app.panels.node_field import NodeField
from gainnet_gui.app.stage import Stage
from gainnet_gui.layout import SPACING

_FIND = ("Find a node by id or label", "Find a node", "Find")  # the first that fits


class Finder(NodeField):
    def __init__(self, stage: Stage) -> None:
        super().__init__("Find a node", stage.document, self._chosen, _FIND[0])
        self.setMinimumWidth(80)
        self.setMaximumWidth(240)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._stage = stage
        self._tail: int | None = None
        self.finished.connect(self._done)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self._tail is None:
            self._invite()

    def _invite(self) -> None:
        room = self.width() - 20
        self.setPlaceholderText(
            next((text for text in _FIND if self.fontMetrics().horizontalAdvance(text) <= room), "")
        )

    def start_finding(self) -> None:
        self._tail = None
        self._invite()
        self.setFocus()

    def start_joining(self) -> None:
        document = self._stage.document
        self._tail = int(document.selection.nodes[0])
        self.setPlaceholderText(f"Arc from {document.network.node_name(self._tail)} to which node?")
        self.setFocus()

    def _chosen(self, nodes: list[int]) -> None:
        node = nodes[0] if nodes else None
        stage, tail, self._tail = self._stage, self._tail, None
        if node is not None:
            stage.leave_close_up()
        network, camera = stage.document.committed, stage.canvas.camera
        self.show_value("")
        if node is not None and tail is not None:
            stage.interaction.editor.new_arc(network, tail, node)
        elif node is not None:
            stage.document.selection.set([node])
            geometry = stage.canvas.drawing.geometry
            if geometry.radius < 7 or not stage.canvas.rect().contains(stage.canvas.node_point(node).toPoint()):
                zoom = float(np.maximum(camera.zoom, 0.6 * SPACING / camera.spacing))
                stage.canvas.look(camera._replace(x=float(network.x[node]), y=float(network.y[node]), zoom=zoom))

    def _done(self) -> None:
        self._tail = None
        self._invite()
        if self.hasFocus():
            self._stage.canvas.setFocus()
