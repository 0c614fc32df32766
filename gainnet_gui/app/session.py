"""The question that the window asks of the document, and the latest answer."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from gainnet_gui.app.compiling import Outcome, compile_all, promptly
from gainnet_gui.app.document import Document
from gainnet_gui.app.tasks import Task, Worker, describe
from gainnet_gui.devices import DEVICES, Availability, availability
from gainnet_gui.network import InputError, Network
from gainnet_gui.network.fields import FIELDS
from gainnet_gui.network.patch import Patch
from gainnet_gui.network.settings import SETTINGS
from gainnet_gui.solvers import Solution, Verdict, solve, verify
from gainnet_gui.solvers.arrows import against_the_arrows
from gainnet_gui.solvers.catalogue import Algorithm, algorithm_named, choose_algorithm
from gainnet_gui.solvers.description import Ends, Problem
from gainnet_gui.solvers.ends import MissingEnd, question_ends
from gainnet_gui.solvers.first_answer import Allowance, suits
from gainnet_gui.solvers.precompile import uncompiled
from gainnet_gui.solvers.problems import PROBLEMS, opening_problem
from gainnet_gui.solvers.problems.paths.answer import RouteSolution
from gainnet_gui.solvers.report import summary

COSMETIC = {name for table in (FIELDS, SETTINGS) for name in table if table[name].cosmetic}  # no answer needs them
_BEFORE_COMPILING = 1500  # ms; a small network's answer does not need the child, and would compete with it


@dataclass(frozen=True)
class Question:
    problem: str
    algorithm: str | None = None
    device: str = "auto"
    time_limit: float | None = None
    path: tuple[str, ...] | None = None  # for a problem that takes one


@dataclass(frozen=True, eq=False)
class Result:
    network: Network
    question: Question
    solution: Solution
    verdict: Verdict
    sentence: str
    arrows: str = ""  # what could be reached if the arcs were two-way

    @property
    def problem(self) -> Problem:
        return PROBLEMS[self.solution.problem]


def answer(network: Network, question: Question, task: Task | None = None, trace: bool = True) -> Result:
    """Solve and check, in the calling thread."""
    return with_kernels(partial(_answer, network, question, task, trace), network, question, task)


def with_kernels(work: Callable[[], Outcome], network: Network, question: Question, task: Task | None) -> Outcome:
    is_small = suits(network, question.device, question.time_limit)
    if task is None:
        return Allowance().run(work, is_small)
    return promptly(work, uncompiled(network, question.problem, question.algorithm, question.device), is_small, task)


def _answer(network: Network, question: Question, task: Task | None, trace: bool) -> Result:
    solution = solve(
        network,
        question.problem,
        algorithm=question.algorithm,
        device=question.device,
        time_limit=question.time_limit,
        path=question.path if PROBLEMS[question.problem].takes_path else None,
        trace=trace,
        control=task.control if task else None,
    )
    sentence = solution.trace.closing if solution.trace else summary(network, solution)
    return Result(
        network, question, solution, verify(network, solution), sentence, against_the_arrows(network, solution)
    )


def compile_for(network: Network, question: Question, task: Task) -> None:
    compile_all(uncompiled(network, question.problem, question.algorithm, question.device), task)


def _answer_keeping(network: Network, question: Question, path: list[str] | None, task: Task) -> Result:
    """Keep the last path while the problem still accepts it, so that it changes only when it must."""
    if path and PROBLEMS[question.problem].takes_path and not question.path:
        try:
            return replace(answer(network, replace(question, path=tuple(path)), task), question=question)
        except InputError:
            pass
    return answer(network, question, task)


class Session(QObject):
    question_changed = Signal()
    result_changed = Signal()  # another result, or the same one became outdated or current
    solved = Signal()  # a result that the user asked for, rather than one that follows an edit

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.document = document
        self.question = Question(opening_problem(document.network).name)
        self.result: Result | None = None
        self.outdated = False
        self.fits = False  # whether the result's node and arc numbers are still the document's
        self.failure = ""
        self.live = False  # solve as I edit
        self.prepare: Callable[[Result], object] = lambda _result: None  # runs on the solver's thread
        self.worker, self.compiler, self._prober = Worker(self), Worker(self), Worker(self)
        self.devices = {device: availability(device) for device in DEVICES[:2]}
        self.devices["cuda"] = Availability(False, "not looked for yet")
        self.worker.failed.connect(self._failed)
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self.follow_edit)
        self._behind = False
        self._problem_is_chosen = False  # by the user
        self.question_changed.connect(lambda: document.ask(self.question.problem))
        document.replaced.connect(self._reset)
        document.changed.connect(self._compare)
        document.changed.connect(self._follow_demands)
        document.changed_live.connect(self.follow_edit)

    @property
    def shown(self) -> Result | None:
        """The result, if it can be drawn on the document."""
        return self.result if self.fits else None

    @property
    def problem(self) -> Problem:
        return PROBLEMS[self.question.problem]

    def ask(self, **changes: object) -> None:
        self._problem_is_chosen |= "problem" in changes or "algorithm" in changes
        self._change_question(**changes)

    def _follow_demands(self) -> None:
        """Whoever gives demands, and neither a question nor its ends, means a plan."""
        network = self.document.network
        if self._problem_is_chosen or self.result or network.source is not None or network.sink is not None:
            return
        if Ends.NONE in (self.problem.ends, (suited := opening_problem(network)).ends):
            self._change_question(problem=suited.name)

    def _change_question(self, **changes: object) -> None:
        if changes.get("problem", self.question.problem) != self.question.problem:
            changes = {"algorithm": None, "device": "auto"} | changes
        question = replace(self.question, **changes)  # type: ignore[arg-type]
        if question.algorithm and question.device not in algorithm_named(question.problem, question.algorithm).devices:
            question = replace(question, device="auto")
        if question != self.question:
            self.question = question
            self.question_changed.emit()
            self._compare()

    def algorithm(self, device: str = "") -> Algorithm:
        """The named algorithm, or the one that would be picked for a device, by default the chosen one."""
        if self.question.algorithm:
            return algorithm_named(self.question.problem, self.question.algorithm)
        return choose_algorithm(self.document.network, self.question.problem, None, device or self.question.device)

    def obstacle(self) -> str | None:
        """Why Solve cannot start, if it cannot."""
        network, problem = self.document.network, self.problem
        if problem.ends != Ends.NONE and network.node_count < 2:
            return "Draw at least two nodes, or open a file."
        if reason := problem.obstacle(network):
            return f"{reason[0].upper()}{reason[1:].rstrip('.')}."
        try:
            question_ends(network, problem)
            choose_algorithm(network, problem.name, self.question.algorithm)
        except MissingEnd as missing:
            return f"Choose a {missing.role}: type it here, or right-click a node."
        except InputError as error:
            return describe(error)
        return None

    def solve(self) -> None:
        self.failure = self.obstacle() or ""
        if self.failure:
            self.result_changed.emit()
        else:
            self._start(partial(answer, self.document.network, self.question), self._asked_for)

    def _start(self, find: Callable[[Task], Result], on_done: Callable[[Result], None]) -> None:
        prepare = self.prepare

        def work(task: Task) -> Result:
            prepare(result := find(task))
            return result

        self.worker.start("Solving", work, on_done)

    def follow_edit(self) -> None:
        """Bring the answer up to date. While a solve runs, edits wait for it, so that a drag still gets answers."""
        self._behind = self.worker.busy
        if not self._behind and (self.outdated or not self.result) and not self.obstacle():
            last = self.result.solution if self.result else None
            path = last.path if isinstance(last, RouteSolution) else None
            self._start(partial(_answer_keeping, self.document.network, self.question, path), self._take)

    def set_live(self, live: bool) -> None:
        self.live = live
        self._compare()

    def device_obstacle(self, algorithm: Algorithm, device: str) -> str | None:
        if not self.devices[device].usable:
            return self.devices[device].text
        return None if device in algorithm.devices else f"{algorithm.name} has no form for {device}"

    def look_for_gpu(self) -> None:
        """In the background, since CuPy is slow to load."""

        def looked(outcome: Availability) -> None:
            self.devices["cuda"] = outcome
            self.question_changed.emit()

        self._prober.start("", lambda _task: availability("cuda"), looked)

    def compile_ahead(self) -> None:
        """From now on, compile what a question needs as soon as it is chosen."""
        pause = QTimer(self, singleShot=True, interval=_BEFORE_COMPILING)
        pause.timeout.connect(self._compile)
        for signal in (self.question_changed, self.solved):
            signal.connect(lambda: pause.start() if suits(self.document.network) else self._compile())
        pause.start()

    def _compile(self) -> None:
        if not self.compiler.busy:
            self.compiler.start("", partial(compile_for, self.document.network, self.question))

    def _asked_for(self, result: Result) -> None:
        self._take(result)
        self.solved.emit()

    def _take(self, result: Result) -> None:
        self.result, self.failure = result, ""
        self._compare(new=True)
        if self._behind:
            self.follow_edit()

    def _failed(self, error: Exception) -> None:
        self.failure = describe(error)
        self.result_changed.emit()

    def _reset(self) -> None:
        self.worker.abandon()
        network = self.document.network
        self.result, self.fits, self.outdated, self.failure, self._behind = None, False, False, "", False
        self._problem_is_chosen = False
        self.question = Question(opening_problem(network).name, time_limit=self.question.time_limit)
        self.question_changed.emit()
        self.result_changed.emit()

    def _compare(self, new: bool = False) -> None:
        before = (self.outdated, self.fits, self.failure)
        self.failure = ""
        if self.result:
            old, network = self.result.network, self.document.network
            changed = Patch(old, network).changed
            self.fits = old.node_count == network.node_count and not changed & {"tail", "head"}
            if not changed - COSMETIC and "labels" in changed:  # the sentence names nodes by their labels
                self.result = replace(self.result, network=network, sentence=summary(network, self.result.solution))
                new = True
            self.outdated = bool(changed - COSMETIC) or self.result.question != self.question
        if new or before != (self.outdated, self.fits, self.failure):
            self.result_changed.emit()
        if self.live and (self.outdated or not self.result):
            if not new and self.worker.task and self.worker.task.control.steps > 1_000_000:
                self.worker.abandon()  # a long search for a network that is gone
            self._soon.start()
