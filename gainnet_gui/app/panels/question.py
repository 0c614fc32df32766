"""The question to ask, how to solve it, and the answer in a sentence."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QStandardItemModel
from PySide6.QtWidgets import QCheckBox, QComboBox, QProgressBar, QVBoxLayout, QWidget

from gainnet_gui.app.dialogs.resources import set_limit
from gainnet_gui.app.editing import set_ends
from gainnet_gui.app.panels.linked import LinkedLabel
from gainnet_gui.app.panels.node_field import NodeField, find_node
from gainnet_gui.app.predict import Prediction
from gainnet_gui.app.presenters import presenter_of
from gainnet_gui.app.properties import with_properties
from gainnet_gui.app.session import Session
from gainnet_gui.app.text_field import TextField
from gainnet_gui.app.what_if import WhatIf
from gainnet_gui.app.widgets import (
    WrappingCombo,
    button,
    clear,
    combo,
    form,
    restyle,
    row,
    short_label,
    text_label,
    tooltip,
)
from gainnet_gui.network import InputError
from gainnet_gui.network.numbers import counted, exact, parse_number, short
from gainnet_gui.solvers.catalogue import algorithms_for, choose_algorithm
from gainnet_gui.solvers.description import Ends
from gainnet_gui.solvers.problems import PROBLEMS
from gainnet_gui.solvers.wording import Mention

Option = tuple[str, object, str, bool]  # text, value, tooltip, whether it can be chosen


def set_options(box: QComboBox, options: list[Option], chosen: object) -> None:
    if box.property("options") != repr(options):
        box.setProperty("options", repr(options))
        box.clear()
        model = box.model()
        assert isinstance(model, QStandardItemModel)
        for index, (text, value, tip, enabled) in enumerate(options):
            box.addItem(text, value)
            model.item(index).setToolTip(tooltip(tip))
            model.item(index).setEnabled(enabled)
        box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 24)
    index = [option[1] for option in options].index(chosen)
    box.setCurrentIndex(index)
    box.setToolTip(tooltip(options[index][2]))


class QuestionPanel(QWidget):
    resources_wanted = Signal()

    def __init__(self, session: Session, what_if: WhatIf, prediction: Prediction) -> None:
        super().__init__()
        self._what_if, self._prediction = what_if, prediction
        self._told: tuple[object, list[Mention]] = (None, [])
        self._session, self._document = session, session.document
        self.problem, self.algorithm = WrappingCombo("Question"), combo("Algorithm", narrow=True)
        self.device = combo("Device", narrow=True)
        self.source, self.sink = (
            NodeField(role.title(), self._document, partial(self._set_end, role), role) for role in ("source", "sink")
        )
        self.path = TextField("Path", self._set_path, "any best path, or 1, 5, 8, 9")
        self.time_limit = TextField("Time limit in seconds", self._set_time_limit, "seconds")
        self.time_limit.setToolTip("Seconds after which the solver stops with its best answer so far")
        self.limits: dict[str, TextField] = {}
        self._limit_form, self._limit_box = form(), QWidget()
        self._limit_box.setLayout(self._limit_form)
        self._resource_names: list[str] | None = None
        self.solve_button = button("Solve", self._solve_or_cancel, primary=True)
        self._offers_cancel = False
        self.live = QCheckBox("Solve as I edit")
        self.progress = with_properties(QProgressBar(textVisible=False), accessibleName="Progress", visible=False)
        self.status = text_label(role="muted")
        self.answer, self.leads, self.details = LinkedLabel("headline"), LinkedLabel(), text_label(role="muted")
        self.answer.setAccessibleName("Answer")
        self.change = with_properties(text_label(), accessibleName="Change since the pinned answer")
        self.leads.setAccessibleName("What to ask next")
        self.held = text_label("Predict is on, so the answer waits for the last step.", role="muted")
        self.reveal = button("Show the answer now", prediction.show_answer)

        self._form = form()
        self._form.addRow(self.problem)
        self._ends = row(self.source, 1, text_label("to", wrap=False), self.sink, 1)
        self._form.addRow("From", self._ends)
        self._form.addRow("Path", self.path)
        self._form.addRow(self._limit_box)
        self._form.addRow("Algorithm", self.algorithm)
        self._form.addRow("Device", row(self.device, 1, text_label("Time limit", wrap=False), self.time_limit, 1))
        layout = with_properties(QVBoxLayout(self), spacing=6)
        layout.setContentsMargins(10, 4, 10, 4)
        layout.addLayout(self._form)
        layout.addLayout(row(self.solve_button, 1, self.live))
        for widget in (self.progress, self.status, self.held, self.reveal):
            layout.addWidget(widget)
        for widget in (self.answer, self.change, self.leads, self.details):
            layout.addWidget(widget)
        layout.addStretch(1)

        self.problem.activated.connect(lambda: session.ask(problem=self.problem.currentData()))
        self.algorithm.activated.connect(lambda: session.ask(algorithm=self.algorithm.currentData()))
        self.device.activated.connect(lambda: session.ask(device=self.device.currentData()))
        self.live.toggled.connect(session.set_live)
        prediction.changed.connect(self._follow_prediction)
        session.worker.progressed.connect(self._show_progress)
        for signal in (self._document.changed, session.question_changed, session.result_changed, what_if.changed):
            signal.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        network, question = self._document.network, self._session.question
        problems = [(f"{p.question}  ({p.name})", p.name, p.explanation, True) for p in PROBLEMS.values()]
        set_options(self.problem, list(problems), question.problem)
        algorithms: list[Option] = []
        for algorithm in algorithms_for(question.problem):
            reason = algorithm.obstacle(network)
            tip = f"Does not apply: {reason}." if reason else f"{algorithm.idea}\n{algorithm.origin}"
            text = f"{algorithm.name} (does not apply)" if reason else algorithm.name
            algorithms.append((text, algorithm.name, tip, not reason))
        fastest = choose_algorithm(network, question.problem, None, question.device).name
        automatic = (f"automatic ({fastest})", None, "The fastest algorithm that is exact for this network", True)
        set_options(self.algorithm, [automatic, *algorithms], question.algorithm)
        self._show_devices()
        for role, field in (("source", self.source), ("sink", self.sink)):
            field.takes_several = self._session.problem.ends != Ends.ONE
            field.setPlaceholderText(f"{role}s: a, b" if field.takes_several else role)
            field.setToolTip(f"One {role}, or several with commas between them" if field.takes_several else "")
            field.show_nodes(network.ends(role)[: None if field.takes_several else 1])
        self._form.setRowVisible(self._ends, self._session.problem.ends != Ends.NONE)
        self._form.setRowVisible(self.path, self._session.problem.takes_path)
        self.path.show_value(", ".join(question.path or ()))
        self._form.setRowVisible(self._limit_box, self._session.problem.uses_limits)
        self._show_limits()
        self._show_answer()
        self._show_progress()

    def _show_devices(self) -> None:
        session, question = self._session, self._session.question
        options: list[Option] = [("auto", "auto", "The quickest for a network of this size", True)]
        for device, (_, about) in session.devices.items():
            reason = session.device_obstacle(session.algorithm(device), device)
            options.append((device, device, f"Cannot be used: {reason}." if reason else about, not reason))
        set_options(self.device, options, question.device)

    def _show_limits(self) -> None:
        network = self._document.network
        if list(network.resources) != self._resource_names:
            self._resource_names = list(network.resources)
            clear(self._limit_form)
            self.limits = {
                name: TextField(f"Limit on {name}", partial(set_limit, self._document, name), "no limit")
                for name in network.resources
            }
            for name, field in self.limits.items():
                self._limit_form.addRow(short_label(f"{name} ≤"), field)
            if not self.limits:
                self._limit_form.addRow(button("Add a resource to limit…", self.resources_wanted.emit))
        for name, field in self.limits.items():
            field.show_value(exact(network.limits[name]) if name in network.limits else "")

    def _follow_prediction(self) -> None:
        if self._prediction.holds_answer == self.held.isHidden():
            self._show_answer()

    def _show_answer(self) -> None:
        held = self._prediction.holds_answer
        result, outdated = None if held else self._session.result, self._session.outdated
        self.held.setVisible(held)
        self.reveal.setVisible(held)
        for label in (self.answer, self.leads, self.details):
            label.setVisible(result is not None)
            label.setEnabled(not outdated)
        since = None if held else self._what_if.since_pinned
        self.change.setText(f"Against the pinned answer: {since.sentence}" if since else "")
        self.change.setVisible(since is not None)
        if not result:
            self._told = (None, [])
        else:
            solution = result.solution
            if self._told[0] is not result:  # finding a large answer's names takes long
                self._told = (result, presenter_of(result).headline(result.sentence))
            self.answer.tell(self._told[1])
            self.leads.offer(leads := presenter_of(result).leads())
            self.leads.setVisible(bool(leads))
            seconds = (
                f"{short(solution.seconds * 1000, 2)} ms" if solution.seconds < 1 else f"{short(solution.seconds, 3)} s"
            )
            ran = f"{solution.algorithm} on {solution.device}, {seconds}."
            self.details.setText(" ".join([*solution.notes, result.verdict.text, ran]))

    def _show_progress(self) -> None:
        session, task = self._session, self._session.worker.task
        quiet = session.live and task is not None and task.age < 0.3  # live solves should not flicker
        self._offers_cancel = bool(task and not quiet and not task.control.cancelled)
        self.solve_button.setText("Cancel" if self._offers_cancel else "Solve")
        self.progress.setVisible(task is not None and not quiet)
        obstacle = None if task else session.obstacle()
        self.solve_button.setEnabled(not obstacle)
        self.solve_button.setToolTip(tooltip(obstacle or ""))
        if task and not quiet:
            share, steps = task.control.progress, task.control.steps
            self.progress.setMaximum(1000 if share else 0)
            self.progress.setValue(int(share * 1000))
            text = "Stopping…" if task.control.cancelled else f"{task.stage}… {counted(steps, 'step') if steps else ''}"
            role = "muted"
        elif session.failure or obstacle:
            text, role = session.failure or obstacle or "", "error" if session.failure else "muted"
        elif session.outdated and not session.live:
            text, role = "Outdated: the network or the question has changed.", "warning"
        else:
            text, role = "", "muted"
        self.status.setText(text)
        self.status.setVisible(bool(text))
        restyle(self.status, "role", role)

    def _solve_or_cancel(self) -> None:
        if self._offers_cancel:
            self._session.worker.cancel()
        else:
            self._session.solve()

    def _set_end(self, role: str, nodes: list[int]) -> None:
        set_ends(self._document, role, nodes)
        self.refresh()

    def _set_path(self, text: str) -> None:
        network = self._document.network
        names = text.split(",") if "," in text else text.replace("-", " ").split()
        self._session.ask(path=tuple(network.ids[find_node(network, name)] for name in names if name.strip()) or None)

    def _set_time_limit(self, text: str) -> None:
        seconds = parse_number(text.strip().removesuffix("s")) if text.strip() else None
        if seconds is not None and seconds <= 0:
            raise InputError("the time limit must be above 0")
        self._session.ask(time_limit=seconds)
