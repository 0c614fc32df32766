"""Help that needs no network: the chosen problem and algorithm, the shortcuts, and what GainNet is."""

from collections.abc import Iterable
from html import escape

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QDialog, QTextBrowser, QVBoxLayout, QWidget

from gainnet_gui import __version__
from gainnet_gui.app.properties import with_properties
from gainnet_gui.app.widgets import button, row
from gainnet_gui.solvers.catalogue import Algorithm, algorithms_for
from gainnet_gui.solvers.problems import PROBLEMS

_MOUSE = (
    ("Add a node", "Double-click empty space"),
    ("Draw an arc", "Drag from a node's rim to another node, or into empty space"),
    ("Change an arc, rename a node", "Double-click it. An arc takes 40, 40 x 0.9, 40 -10% or inf"),
    ("Give an arc a cost or a minimum", "Add them to its numbers: 40 x 0.9 @ 2 min 5"),
    ("Give a node a supply or a demand", "Right-click it. A supply takes 100 @ 3, for 100 at a price of 3"),
    ("Move nodes, bend an arc", "Drag them"),
    ("Select", "Click, or drag over empty space; Shift adds"),
    ("Pan", "Drag with the right or middle button, or with Alt"),
    ("Zoom", "Scroll, or pinch"),
    ("Nudge the selected nodes", "Arrow keys in the Network view; Shift moves further"),
    ("Cancel any drag or edit", "Escape"),
)


def algorithm_page(chosen: Algorithm) -> str:
    problem = PROBLEMS[chosen.problem]
    code = "\n".join(map(escape, chosen.pseudocode))
    others = "".join(
        f"<p><b>{other.name}</b> ({escape(other.origin)}). {escape(other.idea)}</p>"
        for other in algorithms_for(problem.name)
        if other is not chosen
    )
    return (
        f"<h2>{escape(problem.question)}</h2><p><b>{problem.name}.</b> {escape(problem.explanation)}</p>"
        f"<h3>The algorithm {chosen.name}</h3><p>{escape(chosen.idea)}</p><pre>{code}</pre>"
        f"<p>Source: {escape(chosen.origin)}.</p>{'<h3>Other algorithms</h3>' if others else ''}{others}"
        "<h3>Terms</h3><p>An arc lets in at most its <b>capacity</b>, and multiplies that by its <b>gain</b>: 0.9 "
        "loses a tenth. A <b>path</b> visits no node twice. Nothing passes through a <b>zone</b>, drawn square. "
        "A <b>supply</b> (▲) may give up to its amount, at its price; a <b>demand</b> (▼) must receive its amount; an "
        "<b>outlet</b> (◎) takes any. "
        "The <b>residual network</b> shows what could still be sent or taken back.</p>"
    )


def shortcuts_page(actions: Iterable[QAction]) -> str:
    def table(pairs: Iterable[tuple[str, str]]) -> str:
        return (
            "<table cellpadding=2>"
            + "".join(f"<tr><td width=240>{escape(a)}</td><td>{escape(b)}</td></tr>" for a, b in pairs)
            + "</table>"
        )

    keys = (
        (
            action.data(),
            " or ".join(key.toString(QKeySequence.SequenceFormat.NativeText) for key in action.shortcuts()[:2]),
        )
        for action in actions
        if action.shortcuts()
    )
    remark = "<p>Keys without Ctrl or Alt work while the canvas has the focus.</p>"
    return f"<h3>Mouse</h3>{table(_MOUSE)}<h3>Keyboard</h3>{remark}{table(keys)}"


def about_page() -> str:
    sources = sorted(
        {
            algorithm.origin.split(" in ")[-1]
            for name in PROBLEMS
            for algorithm in algorithms_for(name)
            if " in " in algorithm.origin
        }
    )
    return (
        f"<h2>GainNet {__version__}</h2><p>Networks with capacities, gains and resource limits. MIT licence.</p>"
        f"<p>It implements, and where needed corrects:</p><ul><li>{'<li>'.join(map(escape, sources))}</ul>"
        "<p>Built with Qt (LGPL) through PySide6, pyqtgraph, NumPy and numba.</p>"
    )


class PageDialog(QDialog):
    def __init__(self, parent: QWidget, title: str, page: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.resize(660, 560 if len(page) > 900 else 340)
        self.text = with_properties(QTextBrowser(), accessibleName=title)
        self.text.document().setDocumentMargin(12)
        self.text.setHtml(page)
        layout = QVBoxLayout(self)
        layout.addWidget(self.text)
        layout.addLayout(row(0, button("Close", self.accept)))
