"""What a kernel does with the tape: poll for Cancel and, when asked, record."""

from gainnet_gui.network import Array
from gainnet_gui.network.compiled import leaf, load_first
from gainnet_gui.solvers.recording.tape import (
    BACK,
    DETAIL,
    FRONT,
    FULL,
    LEVEL,
    OFF,
    SCRIPT,
    STEP_SIZE,
    STOP,
    TURNS,
    WIPE,
    WRITE_SIZE,
)


@leaf("b1(f8[::1])")
def stopping(tape: Array) -> bool:
    """Count one turn of a main loop, and say whether to stop."""
    tape[TURNS] += 1
    return load_first(tape) != 0


@leaf("b1(f8[::1], i8)")
def _has_room(tape: Array, size: int) -> bool:
    if tape[LEVEL] != OFF and tape[FRONT] + size > tape[BACK]:
        tape[FULL] = tape[LEVEL]
        if tape[LEVEL] == DETAIL:
            tape[STOP] = 1  # the run starts again with phases only
        tape[LEVEL] = OFF
    return tape[LEVEL] != OFF


@leaf("void(f8[::1], i8, i8, f8)")
def put(tape: Array, field: int, index: int, value: float) -> None:
    if _has_room(tape, WRITE_SIZE):
        at = int(tape[FRONT])
        tape[at], tape[at + 1], tape[at + 2] = field, index, value
        tape[FRONT] += WRITE_SIZE


@leaf("void(f8[::1], i8)")
def wipe(tape: Array, field: int) -> None:
    put(tape, field, WIPE, 0.0)


@leaf("void(f8[::1], i8, i8, i8, f8, f8, f8)")
def say(tape: Array, kind: int, a: int, b: int, x: float, y: float, z: float) -> None:
    """End a step: sentence `kind` of the present script, with its arguments, after the writes made so far."""
    if _has_room(tape, STEP_SIZE):
        tape[BACK] -= STEP_SIZE
        at = int(tape[BACK])
        tape[at], tape[at + 1], tape[at + 2] = tape[SCRIPT] + kind, a, b
        tape[at + 3], tape[at + 4], tape[at + 5], tape[at + 6] = x, y, z, tape[FRONT]


@leaf("void(f8[::1], i8, i8[::1], f8[::1])")
def put_all(tape: Array, field: int, indices: Array, values: Array) -> None:
    for at in range(len(indices)):
        put(tape, field, indices[at], values[at])


@leaf("void(f8[::1], i8, i4[::1], i4[::1])")
def put_route(tape: Array, field: int, dart: Array, slots: Array) -> None:
    wipe(tape, field)
    for position in range(len(slots)):
        put(tape, field, position, dart[slots[position]])
