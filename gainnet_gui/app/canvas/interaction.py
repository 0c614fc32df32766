"""What the mouse does on a canvas: hover, select, and choose the gesture that a drag begins."""

import numpy as np
from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QMouseEvent, QPainter
from PySide6.QtWidgets import QApplication

from gainnet_gui.app.canvas import gestures, shapes
from gainnet_gui.app.canvas.geometry import Hit
from gainnet_gui.app.canvas.inline import InlineEditor
from gainnet_gui.app.canvas.widget import Canvas
from gainnet_gui.app.document import Document
from gainnet_gui.app.theme import current_theme
from gainnet_gui.network import Array, edits

_Cursor, _Button, _Type = Qt.CursorShape, Qt.MouseButton, QEvent.Type
_ADDING = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier


class Interaction(QObject):
    hinted = Signal(str)
    menu_wanted = Signal(QPoint)  # on the screen; what was clicked is selected by then

    def __init__(self, canvas: Canvas, document: Document) -> None:
        super().__init__(canvas)
        self.canvas, self.document = canvas, document
        self.editor = InlineEditor(canvas, document)
        self.gesture: gestures.Gesture | None = None
        self._press: tuple[QPointF, Hit, Qt.MouseButton, Qt.KeyboardModifier] | None = None
        self._hover, self._pointer = Hit(), QPointF()
        self.editor.finished.connect(lambda: self.hinted.emit(""))
        self.editor.hinted.connect(self.hinted)
        canvas.overlay = self._paint
        canvas.installEventFilter(self)
        document.changed.connect(self._forget_hover)
        document.history.indexChanged.connect(self._forget_press)

    @property
    def _close_up(self) -> bool:
        """Its positions are not the document's, so nothing is placed or moved in it."""
        return self.canvas.scene.only_nodes is not None

    def place(self, point: QPointF) -> Array:
        """Where a node put at this point goes: on the grid if that is shown, and else to a sensible precision."""
        camera = self.canvas.camera
        at = np.array(camera.to_world(point, self.canvas.area))
        if self.canvas.shows_grid:
            at = (at / camera.grid).round() * camera.grid
        return at.round(max(0, int(np.ceil(np.log10(max(camera.zoom, 1 / camera.grid)))))) + 0.0

    def add_node(self, point: QPointF) -> None:
        network = self.document.network
        self.canvas.look(self.canvas.camera)
        self.document.edit("Add node", edits.add_node(network, *self.place(point)))
        self.document.selection.set([network.node_count])

    def cancel(self) -> bool:
        gesture, self.gesture, self._press = self.gesture, None, None
        if gesture:
            gesture.cancel()
            self.canvas.update()
        return gesture is not None

    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        kind = event.type()
        if isinstance(event, QMouseEvent):
            handlers = {_Type.MouseButtonPress: self._pressed, _Type.MouseMove: self._moved}
            handlers |= {_Type.MouseButtonRelease: self._released, _Type.MouseButtonDblClick: self._double_clicked}
            if kind in handlers:
                handlers[kind](event)
                return True
        elif isinstance(event, QKeyEvent) and self.gesture:
            # While the button is down, keys do nothing but cancel.
            event.accept()
            if kind == _Type.KeyPress and event.key() == Qt.Key.Key_Escape:
                self.cancel()
            return True
        elif isinstance(event, QContextMenuEvent):
            if event.reason() != QContextMenuEvent.Reason.Mouse:
                self.menu_wanted.emit(event.globalPos())
            return True
        elif kind == _Type.Leave:
            self._forget_hover()
            self.hinted.emit("")
        return False

    def _pressed(self, event: QMouseEvent) -> None:
        if not self.cancel() and self.editor.settle():
            self._press = (event.position(), self.canvas.hit(event.position()), event.button(), event.modifiers())

    def _moved(self, event: QMouseEvent) -> None:
        point = event.position()
        if (
            self._press
            and not self.gesture
            and (point - self._press[0]).manhattanLength() > QApplication.startDragDistance() / 2
        ):
            self.gesture = self._begin(*self._press)
            self.hinted.emit(self.gesture.hint)
        if self.gesture:
            self.gesture.move(point)
        elif not self._press:
            self._hover_at(point)
        self.canvas.update()

    def _begin(self, start: QPointF, hit: Hit, button: Qt.MouseButton, keys: Qt.KeyboardModifier) -> gestures.Gesture:
        self.canvas.look(self.canvas.camera)
        if button != _Button.LeftButton or keys & Qt.KeyboardModifier.AltModifier or self._close_up:
            self.canvas.setCursor(_Cursor.ClosedHandCursor)
            return gestures.Pan(self, start)
        if hit.node is not None:
            return (gestures.DrawArc if hit.on_rim else gestures.Move)(self, start, hit.node)
        if (arc := self.canvas.arc_of(hit)) is not None and self.canvas.drawing.geometry.fine:
            return gestures.Bend(self, start, arc)
        return gestures.Band(self, start, bool(keys & _ADDING))

    def _released(self, event: QMouseEvent) -> None:
        gesture, press, self.gesture, self._press = self.gesture, self._press, None, None
        if gesture:
            gesture.move(event.position())
            gesture.finish()
        elif press:
            _, hit, button, keys = press
            nodes, arcs = ([] if item is None else [item] for item in (hit.node, self.canvas.arc_of(hit)))
            selection = self.document.selection
            if button == _Button.RightButton:
                if not (np.isin(nodes, selection.nodes).any() or np.isin(arcs, selection.arcs).any()):
                    selection.set(nodes, arcs)
                self.menu_wanted.emit(event.globalPosition().toPoint())
            elif button == _Button.LeftButton:
                (selection.toggle if keys & _ADDING else selection.set)(nodes, arcs)
        self._hover_at(event.position())
        self.canvas.update()

    def _double_clicked(self, event: QMouseEvent) -> None:
        if not self.editor.settle():
            return
        hit = self.canvas.hit(event.position())
        if event.button() != _Button.LeftButton or event.modifiers() & _ADDING:
            self._pressed(event)
        elif hit.node is not None:
            self.editor.rename(hit.node)
        elif (arc := self.canvas.arc_of(hit)) is not None:
            self.editor.edit_arc(arc)
        elif not self._close_up:
            self.add_node(event.position())

    def _hover_at(self, point: QPointF) -> None:
        self._hover, self._pointer = self.canvas.hit(point), point
        if self._close_up:
            self._hover = self._hover._replace(on_rim=False)
            cursor, hint = _Cursor.ArrowCursor, "Click to select, double-click to change, drag to pan."
        elif self._hover.on_rim:
            cursor, hint = _Cursor.CrossCursor, "Drag to draw an arc from this node."
        elif self._hover.node is not None:
            cursor = _Cursor.SizeAllCursor
            hint = "Drag to move; drag the rim to draw an arc. Double-click renames; right-click sets supply or demand."
        elif self._hover.link is not None:
            bend = "Drag to bend. " if self.canvas.drawing.geometry.fine else ""
            cursor, hint = _Cursor.PointingHandCursor, f"{bend}Double-click to change capacity, gain and cost."
        else:
            cursor, hint = (
                _Cursor.ArrowCursor,
                "Double-click to add a node. Drag to select, right-drag to pan, scroll to zoom.",
            )
        self.canvas.setCursor(cursor)
        self.hinted.emit(self.editor.hint if self.editor.isVisible() else hint)

    def _forget_hover(self) -> None:
        self._hover = Hit()
        self.canvas.update()

    def _forget_press(self) -> None:
        self.gesture = self._press = None

    def _paint(self, painter: QPainter) -> None:
        drawing, hover = self.canvas.drawing, self._hover
        if self.gesture:
            self.gesture.paint(painter)
        elif hover.link is not None and hover.link < len(drawing.scene.links.tail):
            drawing.paint_halos(painter, np.empty(0, int), np.array([hover.link]), 0.2)
        elif hover.node is not None and hover.node < len(drawing.geometry.at):
            centre, radius, color = (
                drawing.geometry.at[hover.node],
                drawing.geometry.radius,
                current_theme().color("answer"),
            )
            painter.setPen(shapes.pen(current_theme().color("selection", 0.8 if hover.on_rim else 0.4), 4))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawEllipse(shapes.point(centre), radius + 3, radius + 3)
            if hover.on_rim:
                outward = shapes.unit(np.array([complex(self._pointer.x(), self._pointer.y()) - centre]))
                stub = centre + outward[:, None] * np.linspace(radius + 3, radius + 30, 3)
                shapes.draw_arrows(painter, stub, color, (np.full(1, 2.0), np.full(1, 2.0)), np.zeros(1, bool), 1.0)
