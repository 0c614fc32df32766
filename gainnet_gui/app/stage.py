"""The middle of the window: the canvas in the chosen view, a second one beside it on request, and playback."""

import operator
from collections.abc import Sequence
from typing import Any

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QSplitter, QVBoxLayout, QWidget

from gainnet_gui.app.banner import Banner
from gainnet_gui.app.canvas.camera import Camera
from gainnet_gui.app.canvas.geometry import FINE_LINKS
from gainnet_gui.app.canvas.interaction import Interaction
from gainnet_gui.app.canvas.widget import Canvas
from gainnet_gui.app.panels.attributes import Attribute, attributes_of
from gainnet_gui.app.playback import Playback
from gainnet_gui.app.presenters import (
    Display,
    answer_columns,
    prepare,
    presenter_of,
    scene_for,
)
from gainnet_gui.app.prompts import prompt_for
from gainnet_gui.app.properties import with_properties
from gainnet_gui.app.session import Session
from gainnet_gui.app.views.close_up import close_up_of
from gainnet_gui.app.views.network import is_crowded
from gainnet_gui.app.what_if import WhatIf
from gainnet_gui.network import Array
from gainnet_gui.network.edits import mask
from gainnet_gui.solvers.wording import Mention

_TOO_FAST_TO_READ = 20  # steps a second


class Stage(QWidget):
    view_changed = Signal()

    def __init__(self, session: Session, playback: Playback) -> None:
        super().__init__()
        self.session, self.playback, self.document = session, playback, session.document
        self.view = "network"
        self.beside = False  # the residual network beside the solution
        self.display = Display()
        self.what_if = WhatIf(session)
        session.prepare = prepare
        self._drawn: tuple[object, ...] = ()  # what the scene was made from
        self._answer_nodes: Array = np.empty(0, int)
        self._framed_answer = self._answer_nodes
        self.banner, self.recovery, self.prompt = Banner(), Banner(), Banner(closable=False)
        empty = scene_for("network", self.document.network, None)
        self.canvas = Canvas("Canvas", empty, self.document.selection)
        self.twin = Canvas("Solution, beside the residual network", empty, self.document.selection)
        self.interactions = [Interaction(canvas, self.document) for canvas in (self.canvas, self.twin)]
        self._splitter = QSplitter(Qt.Orientation.Horizontal, childrenCollapsible=False, handleWidth=3)
        self._splitter.addWidget(self.twin)
        self._splitter.addWidget(self.canvas)
        self.twin.hide()
        self.column = with_properties(QVBoxLayout(self), spacing=0)
        self.column.setContentsMargins(0, 0, 0, 0)
        for banner in (self.recovery, self.banner, self.prompt):
            self.column.addWidget(banner)
        self.column.addWidget(self._splitter, 1)
        self.canvas.camera_moved.connect(self.twin.look)
        self.twin.camera_moved.connect(self._follow_twin)
        self.document.changed.connect(self.refresh)
        self.document.replaced.connect(self._start_over)
        session.result_changed.connect(self._follow_result)
        self.what_if.changed.connect(self._follow_what_if)
        session.solved.connect(self._show_answer)
        playback.moved.connect(self._show_step)

    @property
    def interaction(self) -> Interaction:
        return self.interactions[self.twin.hasFocus()]

    def configure(self, **settings: object) -> None:
        """Set any of `view`, `beside` and `display`."""
        for name, value in settings.items():
            setattr(self, name, value)
        split = self.view == "residual" and self.beside
        if split == self.twin.isHidden():
            self.twin.setVisible(split)
            self._splitter.setSizes([self.width() // 2] * 2)
            self.canvas.fit()
        if settings.get("view") == "tolerance" and not self.session.worker.busy:
            self.session.follow_edit()
        self.refresh()
        self.view_changed.emit()

    def draw_with(self, **choices: Any) -> None:
        self.configure(display=self.display._replace(**choices))

    def toggle_beside(self) -> None:
        self.configure(view="residual", beside=self.twin.isHidden())

    def refresh(self) -> None:
        self.what_if.follow_result()  # playback hears of a new answer first, and then asks for this
        network, result = self.document.network, self.session.shown
        self.display = self.display._replace(tolerances=self.what_if.tolerances() if self.view == "tolerance" else None)
        step, note, alone = self.playback.shown_step, self._note(), self.twin.isHidden()
        # One change reaches here by several signals, and a large scene is slow to make.
        drawn, self._drawn = self._drawn, (self.view, network, result, step, note, alone, *self.display)
        if not drawn or any(map(operator.is_not, drawn, self._drawn)):
            scene = scene_for(self.view, network, result, step, self.display)
            scene.note = note or scene.note
            fleeting = self.playback.playing and self.playback.speed >= _TOO_FAST_TO_READ and is_crowded(network)
            self.canvas.show_scene(scene, fleeting)
            if not alone:
                self.twin.show_scene(
                    scene_for("solution", network, result, step, self.display._replace(beside=True)), fleeting
                )
        self._update_prompt()

    def _note(self) -> str:
        """Said on the canvas, since a banner that came and went with each edit would shift the drawing."""
        session, study = self.session, self.what_if.tolerance_study
        if self.view != "network" and session.result and session.outdated and not session.live:
            return "This answer is outdated: solve again." if session.shown else "The answer is outdated: solve again."
        return study.remark if self.view == "tolerance" and study.worker.busy else ""

    def table_columns(self, owner: str) -> list[Attribute]:
        columns = attributes_of(self.document.network, owner)
        display = self.display
        if self.what_if.failed_arc is not None and self.view != "change":  # only there is it said which arc is out
            display = display._replace(comparison=None)
        columns += answer_columns(owner, self.session.shown, self.playback.shown_step, display)
        return sorted(columns, key=lambda column: column.comes_last)

    def has_drawn_answer(self) -> bool:
        return len(self._answer_nodes) > 0

    def price_column(self) -> str:
        return presenter_of(self.session.shown).price_column if self.session.shown else ""

    def shows_prices(self) -> bool:
        return self.display.node_colour == self.price_column() != ""

    def toggle_prices(self) -> None:
        self.draw_with(node_colour="" if self.shows_prices() else self.price_column())
        if self.view == "network":
            self.configure(view="solution")

    def zoom_to_answer(self) -> None:
        self.leave_close_up()
        self.canvas.fit(self._answer_nodes)
        self._framed_answer = self._answer_nodes

    def zoom_to_selection(self) -> None:
        nodes, close_up = self.selected_nodes(), self.display.close_up
        if close_up and not np.isin(nodes, close_up.nodes).all():
            self.leave_close_up()
        self.canvas.fit(nodes)

    def point_out(self, nodes: Sequence[int], arcs: Sequence[int], surroundings: tuple[Array, Array]) -> None:
        """Select these. A network too large to be read whole gives way to a close-up of their surroundings."""
        network = self.document.network
        self.playback.pause()
        self.playback.go_to(len(self.playback.stops) - 1)
        self.document.selection.set(nodes, arcs)
        if self.view in ("network", "change"):
            self.configure(view="solution")
        if is_crowded(network):
            self.draw_with(close_up=close_up_of(network, *surroundings))
            self.canvas.fit()
        else:
            self.bring_into_view()

    def show_close_up(self) -> None:
        """Of the selection and its neighbours."""
        selection, result = self.document.selection, self.session.shown
        assert result
        network, name = self.document.network, Mention("", selection.nodes.tolist(), selection.arcs.tolist())
        centres, arcs = presenter_of(result).surroundings(name)
        is_centre = mask(network.node_count, self.selected_nodes())
        left_out = (is_centre[network.tail] | is_centre[network.head]) & ~mask(network.arc_count, arcs)
        if self.view == "network":
            self.configure(view="solution")
        self.draw_with(close_up=close_up_of(network, centres, arcs)._replace(left_out=int(left_out.sum())))
        self.canvas.fit()

    def bring_into_view(self) -> None:
        """Move the view only if the selection lies outside it."""
        nodes, close_up, canvas = self.selected_nodes(), self.display.close_up, self.canvas
        if close_up and not np.isin(nodes, close_up.nodes).all():
            self.leave_close_up()
        if not all(canvas.rect().contains(canvas.node_point(node).toPoint()) for node in nodes[:200]):
            canvas.fit()

    def show_outage(self, arc: int | None) -> None:
        """None returns to the intact answer."""
        self.playback.pause()
        self.playback.go_to(len(self.playback.stops) - 1)
        self.what_if.fail(arc)
        self.configure(view="solution" if arc is None else "change")
        if arc is not None:
            self.document.selection.set(arcs=[arc])
            self.bring_into_view()

    def point_out_named(self, name: Mention) -> None:
        if result := self.session.shown:
            self.point_out(name.nodes, name.arcs, presenter_of(result).surroundings(name))

    def leave_close_up(self) -> None:
        if self.display.close_up:
            self.draw_with(close_up=None)
            self.canvas.fit()

    def _follow_result(self) -> None:
        result = self.session.shown
        self._answer_nodes = presenter_of(result).answer_nodes() if result else np.empty(0, int)
        if not result:
            self.leave_close_up()
        self.refresh()

    def selected_nodes(self) -> Array:
        network, selection = self.document.network, self.document.selection
        return np.concatenate([selection.nodes, network.tail[selection.arcs], network.head[selection.arcs]])

    def _follow_what_if(self) -> None:
        if (
            self.view == "change"
            and self.display.comparison
            and not (self.what_if.pinned or self.what_if.failed_arc is not None)
        ):
            self.view = "solution"
        self.draw_with(comparison=self.what_if.comparison, studied=self.what_if.arc_columns)

    def _update_prompt(self) -> None:
        if not (prompt := prompt_for(self)):
            self.prompt.hide()
        elif self.prompt.text != prompt[0]:
            self.prompt.tell(prompt[0], *prompt[1])

    def _follow_twin(self, camera: Camera) -> None:
        if camera != self.canvas.camera:
            self.canvas.look(camera)

    def _start_over(self) -> None:
        for interaction in self.interactions:
            interaction.cancel()
        self.banner.hide()
        self.configure(view="network", display=Display(self.display.factors))
        self.canvas.fit()
        self.canvas.setFocus()

    def _show_answer(self) -> None:
        self.banner.hide()
        whole = self.canvas.keeps_fitted and not self.display.close_up
        part = 0 < len(self._answer_nodes) < self.document.network.node_count / 4
        on_last_answer = self.canvas.framed is self._framed_answer and self.has_drawn_answer()
        if on_last_answer or (whole and part and not self._is_drawn_finely()):
            self.zoom_to_answer()
        if self.view not in ("residual", "tolerance"):
            self.configure(view="change" if self.what_if.comparison else self.session.problem.first_view)

    def _is_drawn_finely(self) -> bool:
        """Of a canvas that shows the whole network."""
        return self.document.network.arc_count <= FINE_LINKS and self.canvas.drawing.geometry.fine

    def _show_step(self) -> None:
        if self.view == "network" and not self.playback.at_end:
            self.configure(view="solution")
        else:
            self.refresh()
