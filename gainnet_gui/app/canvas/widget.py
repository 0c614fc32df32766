"""The canvas widget: it shows a scene, and pans and zooms. Editing is in `interaction.py`."""

import time
from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, QSizeF, Qt, QTimer, Signal
from PySide6.QtGui import (
    QHelpEvent,
    QHideEvent,
    QInputDevice,
    QNativeGestureEvent,
    QPainter,
    QPaintEvent,
    QPixmap,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QToolTip, QWidget

from gainnet_gui.app.canvas.camera import Camera
from gainnet_gui.app.canvas.drawing import Drawing
from gainnet_gui.app.canvas.geometry import Hit
from gainnet_gui.app.canvas.labels import canvas_font
from gainnet_gui.app.canvas.motion import paint_motion
from gainnet_gui.app.canvas.scene import Scene
from gainnet_gui.app.canvas.shapes import draw_dots
from gainnet_gui.app.document import Selection
from gainnet_gui.app.properties import with_properties
from gainnet_gui.app.theme import current_theme
from gainnet_gui.app.widgets import tooltip
from gainnet_gui.layout import typical_spacing
from gainnet_gui.network import Array
from gainnet_gui.network.numbers import exact

_REST_MS = 150
EMPTY_HINT = (
    "Double-click to add a node.\nDrag from a node's rim to draw an arc, then type its capacity.\n\n"
    "Or drop a file here, or choose File › Samples."
)


class Canvas(QWidget):
    camera_moved = Signal(object)

    def __init__(self, name: str, scene: Scene, selection: Selection) -> None:
        super().__init__()
        with_properties(self, accessibleName=name, focusPolicy=Qt.FocusPolicy.StrongFocus, mouseTracking=True)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(160, 50)
        self.scene, self.selection = scene, selection
        self.camera = Camera()
        self.animated = True
        self.shows_grid = False
        self.overlay: Callable[[QPainter], None] | None = None
        self.keeps_fitted = False  # until the user pans, zooms or drags, a resize fits again
        self.framed: Array | None = None  # likewise, the nodes that were zoomed to
        self._drawing: Drawing | None = None
        self._still: QPixmap | None = None
        self._began = time.monotonic()
        self._frames = QTimer(self, interval=30)
        self._frames.timeout.connect(self.update)
        self._resting = QTimer(self, singleShot=True, interval=_REST_MS)  # runs while the view is on the move
        self._resting.timeout.connect(self._come_to_rest)
        self._hurried = False
        selection.changed.connect(self.redraw)

    @property
    def area(self) -> QSizeF:
        return QSizeF(self.size())

    @property
    def drawing(self) -> Drawing:
        if self._drawing is None:
            self._drawing = Drawing(self.scene, self.camera, self.area, current_theme())
        return self._drawing

    def show_scene(self, scene: Scene, fleeting: bool = False) -> None:
        """A `fleeting` scene gets its lesser labels only if it stays."""
        if fleeting:
            self._hurried = True
            self._resting.start()
        if not self.scene.moves:
            self._began = time.monotonic()
        if scene.network.x is not self.scene.network.x:  # moved or renumbered
            self.framed = None
        self.scene = scene
        self.redraw()

    def redraw(self) -> None:
        self._drawing = self._still = None
        self.update()

    def look(self, camera: Camera, fitted: bool = False) -> None:
        self.keeps_fitted, self.framed = fitted, None
        if camera != self.camera:
            self.camera, self._hurried = camera, self._resting.isActive() and not fitted
            self._resting.start()
            self.redraw()
            self.camera_moved.emit(camera)

    def _come_to_rest(self) -> None:
        if self._hurried:
            self._hurried = False
            self.redraw()

    def fit(self, nodes: Array | None = None) -> None:
        """Show these nodes; or all, sized anew for how closely they stand."""
        network = self.scene.network
        if nodes is None:
            camera = self.camera._replace(spacing=typical_spacing(*self.scene.positions))
            self.look(camera.fitted(*self.scene.positions, self.area), fitted=network.node_count > 0)
        else:
            self.look(self.camera.fitted(network.x[nodes], network.y[nodes], self.area))
            self.framed = nodes

    def zoom(self, factor: float, about: QPointF | None = None) -> None:
        self.look(self.camera.zoomed(factor, QRectF(self.rect()).center() if about is None else about, self.area))

    def node_point(self, node: int) -> QPointF:
        at = self.drawing.geometry.at[node]
        return QPointF(at.real, at.imag)

    def arc_point(self, arc: int) -> QPointF:
        links = self.scene.links.of_arcs(np.array([arc]))
        if not len(links):
            return QRectF(self.rect()).center()
        at = self.drawing.geometry.curves(links[:1], samples=3)[0, 1]
        return QPointF(at.real, at.imag)

    def hit(self, point: QPointF) -> Hit:
        nearest = self.drawing.geometry.hit(complex(point.x(), point.y()))
        labeller, at = self.drawing.labeller, (point.x(), point.y())
        labelled = Hit(labeller.node_at(*at), labeller.link_at(*at))
        return labelled if nearest.node is None and labelled != Hit() else nearest

    def arc_of(self, hit: Hit) -> int | None:
        arc = -1 if hit.link is None else int(self.scene.links.arcs(np.array([hit.link]))[0])
        return arc if arc >= 0 else None

    def tip_at(self, point: QPointF) -> str:
        hit, scene, network = self.hit(point), self.scene, self.scene.network
        if (node := hit.node) is not None:
            lines = [
                f"Node {network.ids[node]}",
                network.labels[node],
                "" if network.transit[node] else "Zone: closed to transit",
            ]
            lines += scene.terminals.lines(node) if scene.terminals else []
            lines.append(f"{scene.badge_legend}: {text}" if scene.badge and (text := scene.badge(node)) else "")
        elif hit.link is None:
            return ""
        elif (arc := self.arc_of(hit)) is None:
            lines = [f"Artificial arc: {scene.label(hit.link)}"]
        else:
            lines = [
                f"Arc {arc}: {network.arc_ends_name(arc)}",
                f"Capacity {exact(network.capacity[arc])}, gain {exact(network.gain[arc])}",
            ]
            lines.append(f"Minimum {exact(network.minimum[arc])}" if network.minimum[arc] else "")
            lines += [f"{name} {exact(use[arc])}" for name, use in network.resources.items()][:8]
            lines.append(scene.tip(hit.link) if scene.tip else "")
        return "\n".join(filter(None, lines))

    def paintEvent(self, _event: QPaintEvent) -> None:
        ratio = self.devicePixelRatioF()
        if self._still is None or self._still.devicePixelRatio() != ratio:
            self._drawing = None
            self._still = self._paint_still(ratio)
        moving = self.animated and self.scene.moves
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._still)
            if moving:
                paint_motion(painter, self.drawing, time.monotonic() - self._began)
            self.drawing.paint_text(painter)
            if self.overlay:
                self.overlay(painter)
        if not moving:
            self._frames.stop()
        elif not self._frames.isActive():
            self._frames.start()

    def _paint_still(self, ratio: float) -> QPixmap:
        theme, still = current_theme(), QPixmap(self.size() * ratio)
        still.setDevicePixelRatio(ratio)
        still.fill(theme.color("canvas"))
        with QPainter(still) as painter:
            if self.shows_grid and (step := self.camera.grid * self.camera.zoom) >= 8:
                x, y = self.camera.to_screen(np.zeros(1), np.zeros(1), self.area)
                dots = (
                    np.arange(x[0] % step, self.width(), step)
                    + 1j * np.arange(y[0] % step, self.height(), step)[:, None]
                )
                draw_dots(painter, dots, theme.color("faint"), 2)
            self.drawing.paint(painter, self.selection.nodes, self.selection.arcs, self._hurried)
            if not self.scene.network.node_count:
                painter.setPen(theme.color("muted"))
                painter.setFont(canvas_font(15))
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(self.rect().adjusted(8, 0, -8, 0), flags, EMPTY_HINT)
        return still

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self.redraw()
        if self.keeps_fitted:
            self.look(self.camera.fitted(*self.scene.positions, self.area), fitted=True)
        elif self.framed is not None:
            self.fit(self.framed)

    def hideEvent(self, _event: QHideEvent) -> None:
        self._frames.stop()

    def wheelEvent(self, event: QWheelEvent) -> None:
        on_touchpad = event.device().type() == QInputDevice.DeviceType.TouchPad and not event.pixelDelta().isNull()
        if on_touchpad and not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.look(self.camera.panned(QPointF(event.pixelDelta())))
        else:
            self.zoom(1.2 ** (event.angleDelta().y() / 120), event.position())

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            QToolTip.showText(event.globalPos(), tooltip(self.tip_at(QPointF(event.pos()))), self)
            return True
        if isinstance(event, QNativeGestureEvent) and event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
            self.zoom(1 + event.value(), event.position())
            return True
        if event.type() == QEvent.Type.PaletteChange:
            self.redraw()
        return super().event(event)
