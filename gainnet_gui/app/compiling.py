"""Work that needs kernels, in a task's thread. It waits for the compiler only if it would be slow without."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from gainnet_gui.app.tasks import Task
from gainnet_gui.solvers.description import Algorithm
from gainnet_gui.solvers.first_answer import Allowance
from gainnet_gui.solvers.precompile import compile_in_child

Missing = Sequence[tuple[Algorithm, str]]  # with their devices
Outcome = TypeVar("Outcome")


def compile_all(missing: Missing, task: Task) -> None:
    stage = task.stage
    for algorithm, device in missing:
        task.stage = f"Compiling {algorithm.name}, this once"
        compile_in_child(algorithm, device, task.checkpoint)
    task.stage = stage


def promptly(work: Callable[[], Outcome], missing: Missing, is_small: bool, task: Task) -> Outcome:
    if missing and is_small and (outcome := Allowance().attempt(work)) is not None:
        return outcome
    compile_all(missing, task)
    return work()
