"""The dialog that makes a seeded random network."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

from PySide6.QtWidgets import QCheckBox, QDialog, QHBoxLayout, QLayout, QLineEdit, QVBoxLayout, QWidget

from gainnet_gui.app.properties import with_properties
from gainnet_gui.app.tasks import Task, Worker, describe
from gainnet_gui.app.widgets import button, clear, combo, form, restyle, row, text_label
from gainnet_gui.generators import FAMILIES, generate, parse_range
from gainnet_gui.layout import with_positions
from gainnet_gui.network import InputError, Network
from gainnet_gui.network.numbers import exact, parse_number


def _whole(text: str) -> int:
    if not text.strip().isdecimal():
        raise InputError("write a whole number, 0 or more")
    return int(text)


# Argument of `generate`: its label, first text, parser and tooltip.
_COMMON: dict[str, tuple[str, str, Callable[[str], Any], str]] = {
    "capacity": ("Capacity", "1..100", parse_range, "A range such as 1..100, or one number"),
    "gain": ("Gain", "0.5..1", parse_range, "A range such as 0.5..1.2, or one number"),
    "resources": ("Resources", "0", _whole, "How many resources each arc uses"),
    "resource": ("Use of each", "1..50", parse_range, "A range such as 1..50"),
    "limit_factor": ("Limit ÷ least use", "1.5", parse_number, "Each limit, over the least that any path uses"),
    "seed": ("Seed", "0", _whole, "The same seed gives the same network"),
}


class GenerateDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Generate a network")
        self.network: Network | None = None
        self.worker = Worker(self)
        self.family = combo("Family", list(FAMILIES))
        self._about, self.message = text_label(role="muted"), text_label()
        self._about.setFixedSize(480, 2 * self.fontMetrics().lineSpacing() + 4)
        self.fields: dict[str, QLineEdit] = {}
        self.rounded = with_properties(QCheckBox("Round the numbers"), checked=True)
        self._own, self._common = form(), form()  # side by side, to fit a low screen
        self.go = button("Generate", self._generate, primary=True)
        self.go.setDefault(True)
        layout = with_properties(QVBoxLayout(self), sizeConstraint=QLayout.SizeConstraint.SetFixedSize)
        layout.addWidget(self.family)
        layout.addWidget(self._about)
        sides = with_properties(QHBoxLayout(), spacing=16)
        for side in (self._own, self._common):
            sides.addLayout(side, 1)
        layout.addLayout(sides)
        layout.addWidget(self.rounded)
        layout.addWidget(self.message)
        layout.addLayout(row(0, button("Cancel", self.reject), self.go))
        self.family.currentTextChanged.connect(self._show_family)
        self.worker.failed.connect(lambda error: self._tell(describe(error), "error"))
        self.finished.connect(lambda: self.worker.shut_down(0.1))
        self._show_family()

    def _specification(self) -> dict[str, tuple[str, str, Callable[[str], Any], str]]:
        options = FAMILIES[self.family.currentText()].options
        return {
            o.name: (o.name.title(), exact(o.default), parse_number, o.help.capitalize()) for o in options
        } | _COMMON

    def _show_family(self) -> None:
        typed = {name: field.text() for name, field in self.fields.items()}
        self._about.setText(FAMILIES[self.family.currentText()].description)
        clear(self._own)
        clear(self._common)
        self.fields = {}
        for name, (label, text, _, tip) in self._specification().items():
            self.fields[name] = with_properties(QLineEdit(typed.get(name, text)), accessibleName=label, toolTip=tip)
            (self._common if name in _COMMON else self._own).addRow(label, self.fields[name])
        order = [self.family, *self.fields.values(), self.rounded]
        for first, second in pairwise(order):
            self.setTabOrder(first, second)

    def _tell(self, text: str, role: str) -> None:
        self.message.setText(text[0].upper() + text[1:])
        restyle(self.message, "role", role)

    def _generate(self) -> None:
        family, settings = self.family.currentText(), {"rounded": self.rounded.isChecked()}
        for name, (label, _, parse, _) in self._specification().items():
            try:
                settings[name] = parse(self.fields[name].text())
            except InputError as error:
                self._tell(f"{label}: {describe(error)}", "error")
                self.fields[name].setFocus()
                return

        def work(task: Task) -> Network:
            return with_positions(generate(family, **settings), task.progress)  # type: ignore[arg-type]

        self._tell("Generating…", "muted")
        self.worker.start("Generating", work, self._generated)

    def _generated(self, network: Network) -> None:
        self.network = network
        self.accept()
