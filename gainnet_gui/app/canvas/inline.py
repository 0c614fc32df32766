"""The text box that opens on the canvas, for an arc's numbers, or a node's name, supply or demand."""

from collections.abc import Callable

from PySide6.QtCore import QPointF, Qt, Signal

from gainnet_gui.app.canvas.typed import arc_line, supply_line, with_arc_line, with_supply_line
from gainnet_gui.app.canvas.widget import Canvas
from gainnet_gui.app.document import Document
from gainnet_gui.app.text_field import TextField
from gainnet_gui.network import InputError, Network, edits
from gainnet_gui.network.numbers import counted, exact, quoted

_ARC_HINT = "Type 40, 40 x 0.9, 40 -10% or inf. Add @ 2 for a cost, and min 5 for a minimum."
_SUPPLY_HINT = "Type the most that it may give and its price, as in 100 @ 3. inf is unlimited, and 0 is none."
_DEMAND_HINT = "Type what it must receive. inf makes it an outlet for any amount, and 0 is none."


class InlineEditor(TextField):
    hinted = Signal(str)
    given_up = Signal(str)

    def __init__(self, canvas: Canvas, document: Document) -> None:
        super().__init__("Value on the canvas", self._apply, parent=canvas)
        self.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.hide()
        self.always_applies = True
        self._canvas, self._document = canvas, document
        self._change: Callable[[str], tuple[str, Network]] | None = None
        self._edited: Network | None = None
        self.hint = ""
        self._last_numbers = "10"  # what the next new arc offers
        self.finished.connect(self.dismiss)
        document.changed.connect(self._dismiss_if_stale)
        document.flush.connect(self._leave)
        canvas.camera_moved.connect(self._leave)

    def new_arc(self, network: Network, tail: int, head: int) -> None:
        """Show an arc on `network`, which may hold a new node. Both become one undo step once the numbers are in."""
        if self._change and not self.settle():
            return
        name = "Add node and arc" if network.node_count > self._document.committed.node_count else "Add arc"

        def change(text: str) -> tuple[str, Network]:
            added = with_arc_line(edits.add_arc(network, tail, head), network.arc_count, text)
            self._last_numbers = text
            return name, added

        self._document.selection.set()
        try:
            offered = change(self._last_numbers)
        except InputError:  # such as a negative cost, which has been limited since
            offered = change("10")
        self._document.preview(offered[1])
        self._open(self._canvas.arc_point(network.arc_count), self._last_numbers, change, _ARC_HINT)

    def edit_arc(self, arc: int) -> None:
        network = self._document.network

        def change(text: str) -> tuple[str, Network]:
            return f"Change arc {network.arc_name(arc)}", with_arc_line(network, arc, text)

        self._open(self._canvas.arc_point(arc), arc_line(network, arc), change, _ARC_HINT)

    def edit_supply(self, nodes: list[int]) -> None:
        network = self._document.network

        def change(text: str) -> tuple[str, Network]:
            return f"Change supply of {counted(len(nodes), 'node')}", with_supply_line(network, nodes, text)

        self._open(self._canvas.node_point(nodes[0]), supply_line(network, nodes[0]), change, _SUPPLY_HINT)

    def edit_demand(self, nodes: list[int]) -> None:
        network = self._document.network

        def change(text: str) -> tuple[str, Network]:
            changed = edits.assign_texts(network, "demand", nodes, [text])
            return f"Change demand of {counted(len(nodes), 'node')}", changed

        self._open(self._canvas.node_point(nodes[0]), exact(network.demand[nodes[0]]), change, _DEMAND_HINT)

    def rename(self, node: int) -> None:
        """A node that shows a label gets another label, and any other gets another id."""
        network = self._document.network

        def change(text: str) -> tuple[str, Network]:
            name = f"Rename node {network.node_name(node)}"
            if network.labels[node]:
                return name, edits.assign(network, [node], labels=text.strip())
            return name, edits.rename_nodes(network, [node], [text.strip()])

        self._open(self._canvas.node_point(node), network.node_name(node), change, "Type a name.")

    def settle(self) -> bool:
        """Apply what was typed, and close. If it is not valid, stay open with the reason, and return False."""
        if self._change and not self.commit():
            self.setFocus()
            return False
        self.dismiss()
        return True

    def _leave(self) -> None:
        """Where the box cannot stay, a mistyped text is given up aloud."""
        typed = self.text()
        if not self.settle():
            reason = self.complaint
            self.dismiss()
            self.given_up.emit(f"{quoted(typed)} was not applied. {reason}")

    def dismiss(self) -> None:
        if self._change:
            self._change, focused = None, self.hasFocus()
            if focused:
                self._canvas.setFocus()
            self.hide()
            self._document.cancel_preview()

    def _open(self, at: QPointF, text: str, change: Callable[[str], tuple[str, Network]], hint: str) -> None:
        self.hint = f"{hint} Enter applies, Escape cancels."
        self.hinted.emit(self.hint)
        self._change, self._edited = change, self._document.network
        self.show_value(text)
        self.resize(min(max(120, self.fontMetrics().horizontalAdvance(text) + 30), 320), self.sizeHint().height())
        x, y = at.x() - self.width() / 2, at.y() - self.height() / 2
        room = self._canvas.size() - self.size()
        self.move(int(min(max(x, 0), room.width())), int(min(max(y, 0), room.height())))
        self.show()
        self.setFocus()
        self.selectAll()

    def _apply(self, text: str) -> None:
        if self._change:
            self._document.edit(*self._change(text))

    def _dismiss_if_stale(self) -> None:
        if self._change and self._document.network is not self._edited:
            typed, reason = self.text(), self.complaint
            self.dismiss()
            if reason:
                self.given_up.emit(f"{quoted(typed)} was not applied. {reason}")
