"""The editing commands of the menus and the keyboard. Each acts on the selection and is one undo step."""

from functools import partial

import numpy as np
from PySide6.QtCore import QEvent, QObject, QPointF, QRectF, Qt
from PySide6.QtGui import QCursor, QGuiApplication, QKeyEvent

from gainnet_gui.app.document import Document
from gainnet_gui.app.stage import Stage
from gainnet_gui.app.tasks import Worker, describe
from gainnet_gui.formats.clipboard import network_from_text, network_text
from gainnet_gui.layout import laid_out, with_positions
from gainnet_gui.network import Array, InputError, Network, edits
from gainnet_gui.network.fields import FIELDS
from gainnet_gui.network.numbers import counted
from gainnet_gui.network.settings import OTHER_ENDS

_ARROWS = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Up: (0, -1), Qt.Key.Key_Down: (0, 1)}


def set_ends(document: Document, role: str, nodes: list[int]) -> None:
    """Make exactly these nodes the sources or the sinks. A lone source and a lone sink can change places."""
    network, other = document.committed, "sink" if role == "source" else "source"
    ends = {role: list(dict.fromkeys(network.ids[nodes]))}
    ends[other] = [end for end in network.ends(other) if end not in ends[role]]
    if len(nodes) == 1 == len(network.ends(role)) == len(network.ends(other)) and not ends[other]:
        ends[other] = list(network.ends(role))
    firsts = {name: ids[0] if ids else None for name, ids in ends.items()}
    others = {OTHER_ENDS[name]: tuple(ids[1:]) for name, ids in ends.items()}
    document.edit(f"Set the {role}{'s' if len(nodes) > 1 else ''}", network.replace_unchecked(**firsts, **others))


class Editing(QObject):
    def __init__(self, stage: Stage) -> None:
        super().__init__(stage)
        self.stage, self.document, self.selection = stage, stage.document, stage.document.selection
        self.layouts = Worker(self)
        self.document.replaced.connect(self.layouts.abandon)
        stage.canvas.installEventFilter(self)

    def eventFilter(self, _canvas: QObject, event: QEvent) -> bool:
        """In the Network view the arrow keys nudge selected nodes; otherwise they belong to playback."""
        if not isinstance(event, QKeyEvent) or event.key() not in _ARROWS or self.stage.interaction.gesture:
            return False
        if not len(self.selection.nodes) or (self.stage.view != "network" and self.stage.playback.trace):
            return False
        event.accept()
        if event.type() == QEvent.Type.KeyPress:
            steps = 5 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1
            self.nudge(*(steps * side for side in _ARROWS[Qt.Key(event.key())]))
        return True

    @property
    def network(self) -> Network:
        return self.document.committed

    def _selected(self) -> str:
        counts = ((len(self.selection.nodes), "node"), (len(self.selection.arcs), "arc"))
        return " and ".join(counted(*count) for count in counts if count[0])

    def select_all(self) -> None:
        self.selection.set(np.arange(self.network.node_count), np.arange(self.network.arc_count))

    def select_next(self, direction: int, arcs: bool = False) -> None:
        """Step the selection through the nodes or the arcs, for those without a mouse."""
        chosen, count = (
            (self.selection.arcs, self.network.arc_count) if arcs else (self.selection.nodes, self.network.node_count)
        )
        if count:
            following = (chosen[-1 if direction > 0 else 0] + direction) % count if len(chosen) else 0
            items = [following]
            self.selection.set(*(((), items) if arcs else (items, ())))

    def add_node(self) -> None:
        """Under the pointer, or else in the first free place from the middle."""
        self.stage.leave_close_up()
        canvas = self.stage.interaction.canvas
        point = QPointF(canvas.mapFromGlobal(QCursor.pos()))
        if not QRectF(canvas.rect()).contains(point):
            point = QRectF(canvas.rect()).center()
        spiral = complex(point.x(), point.y()) + 55 * np.sqrt(np.arange(200)) * np.exp(2.4j * np.arange(200))
        taken = canvas.drawing.geometry.at[canvas.drawing.geometry.nodes[:2000]]
        spot = spiral[(np.abs(spiral[:, None] - taken).min(axis=1, initial=np.inf) > 80).argmax()]
        self.stage.interaction.add_node(QPointF(spot.real, spot.imag))

    def join(self) -> None:
        nodes = self.selection.nodes.tolist()
        self.stage.interaction.editor.new_arc(self.network, nodes[0], nodes[-1])

    def edit_in_place(self) -> None:
        editor = self.stage.interaction.editor
        if len(self.selection.arcs):
            editor.edit_arc(int(self.selection.arcs[0]))
        else:
            editor.rename(int(self.selection.nodes[0]))

    def delete(self, verb: str = "Delete") -> None:
        self.document.edit(
            f"{verb} {self._selected()}", edits.remove(self.network, self.selection.nodes, self.selection.arcs)
        )

    def copy(self) -> None:
        QGuiApplication.clipboard().setText(network_text(self._excerpt()))

    def cut(self) -> None:
        self.copy()
        self.delete("Cut")

    def paste(self) -> None:
        try:
            pasted = with_positions(network_from_text(QGuiApplication.clipboard().text()))
        except InputError:
            self.stage.banner.tell(
                "The clipboard holds no copied nodes. Spreadsheet cells paste into the tables below."
            )
            return
        self._insert("Paste", pasted)

    def duplicate(self) -> None:
        self._insert("Duplicate", self._excerpt())

    def _excerpt(self) -> Network:
        return edits.excerpt(self.network, self.selection.nodes, self.selection.arcs)

    def _insert(self, verb: str, part: Network) -> None:
        """At the pointer; or else where it was, if that is in view, or in the middle; and off what is already there."""
        if not part.node_count:
            return
        self.stage.leave_close_up()
        network, canvas = self.network, self.stage.canvas
        camera, view = canvas.camera, QRectF(canvas.rect())
        x, y = part.x.mean(), part.y.mean()
        places = [QPointF(canvas.mapFromGlobal(QCursor.pos()))] if verb == "Paste" else []
        places += [QPointF(*map(float, camera.to_screen(x, y, canvas.area))), view.center()]
        target = self.stage.interaction.place(next(place for place in places if view.contains(place)))
        dx, dy = ((target - (x, y)) / camera.grid).round() * camera.grid
        for _ in range(100):
            if not (np.hypot(network.x - part.x[0] - dx, network.y - part.y[0] - dy) < camera.grid).any():
                break
            dx, dy = dx + 2 * camera.grid, dy + 2 * camera.grid
        try:
            merged = edits.merge(network, part, dx, dy)
        except InputError as error:
            self.stage.banner.tell(f"Nothing was pasted: {describe(error)}", error=True)
            return
        self.document.edit(f"{verb} {counted(part.node_count, 'node')}", merged)
        self.selection.set(
            np.arange(network.node_count, merged.node_count), np.arange(network.arc_count, merged.arc_count)
        )

    def edit_supply(self) -> None:
        self.stage.interaction.editor.edit_supply(self.selection.nodes.tolist())

    def edit_demand(self) -> None:
        self.stage.interaction.editor.edit_demand(self.selection.nodes.tolist())

    def make_end(self, role: str) -> None:
        set_ends(self.document, role, self.selection.nodes.tolist())

    def are_ends(self, role: str) -> bool:
        network, nodes = self.document.network, self.selection.nodes
        return 0 < len(nodes) <= len(ends := network.ends(role)) and set(network.ids[nodes]) <= set(ends)

    def toggle_end(self, role: str) -> None:
        """Add the selected nodes to the sources or the sinks, or take them from these."""
        ends, selected = [self.network.index[end] for end in self.network.ends(role)], self.selection.nodes.tolist()
        kept = [end for end in ends if end not in selected]
        set_ends(self.document, role, kept if self.are_ends(role) else ends + selected)

    def reverse(self) -> None:
        self.document.edit(
            f"Reverse {counted(len(self.selection.arcs), 'arc')}", edits.reverse(self.network, self.selection.arcs)
        )

    def _selected_items(self, flag: str) -> Array:
        return self.selection.nodes if FIELDS[flag].owner == "node" else self.selection.arcs

    def flag_is_on(self, flag: str) -> bool:
        """Whether all of the selection is two-way, reversible or, for "transit", a zone."""
        items = self._selected_items(flag)
        return bool(len(items) and (getattr(self.document.network, flag)[items] != FIELDS[flag].negated).all())

    def toggle_flag(self, flag: str) -> None:
        on = not self.flag_is_on(flag)
        try:
            changed = edits.assign(self.network, self._selected_items(flag), **{flag: on != FIELDS[flag].negated})
        except InputError as error:
            self.stage.banner.tell(describe(error), error=True)
        else:
            self.document.edit(f"Turn {FIELDS[flag].title.lower()} {'on' if on else 'off'}", changed)

    def bend(self, by: float | None) -> None:
        """None straightens."""
        arcs = self.selection.arcs
        bend = 0.0 if by is None else (self.network.bend[arcs] + by).round(3) + 0.0
        self.document.edit(
            f"{'Bend' if by else 'Straighten'} {counted(len(arcs), 'arc')}", edits.assign(self.network, arcs, bend=bend)
        )

    def _position(self, name: str, **coordinates: Array | float) -> None:
        self.stage.leave_close_up()
        self.document.edit(
            f"{name} {counted(len(self.selection.nodes), 'node')}",
            edits.assign(self.network, self.selection.nodes, **coordinates),
        )

    def nudge(self, dx: float, dy: float) -> None:
        canvas = self.stage.canvas
        nodes, step = self.selection.nodes, canvas.camera.grid / (1 if canvas.shows_grid else 4)
        self._position("Nudge", x=self.network.x[nodes] + dx * step, y=self.network.y[nodes] + dy * step)

    def snap(self) -> None:
        nodes, step = self.selection.nodes, self.stage.canvas.camera.grid
        self._position(
            "Snap", **{axis: (getattr(self.network, axis)[nodes] / step).round() * step + 0.0 for axis in "xy"}
        )

    def align(self, axis: str) -> None:
        self._position("Align", **{axis: float(np.median(getattr(self.network, axis)[self.selection.nodes]))})

    def distribute(self, axis: str) -> None:
        values = getattr(self.network, axis)[self.selection.nodes]
        even = np.empty(len(values))
        even[np.argsort(values, kind="stable")] = np.linspace(values.min(), values.max(), len(values))
        self._position("Distribute", **{axis: even})

    def lay_out(self, layout: str) -> None:
        network = self.network
        self.layouts.start(
            "Laying out", lambda task: laid_out(network, layout, task.progress), partial(self._laid_out, layout)
        )

    def _laid_out(self, layout: str, placed: Network) -> None:
        if not np.array_equal(placed.ids, self.network.ids):
            self.stage.banner.tell("The nodes changed while the layout ran, so it was not applied.")
            return
        self.document.edit(
            f"Lay out ({layout})", self.network.replace(x=placed.x, y=placed.y, bend=np.zeros(self.network.arc_count))
        )
        self.stage.leave_close_up()
        self.stage.canvas.fit()
