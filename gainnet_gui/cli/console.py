"""Exit statuses, messages and Ctrl+C."""

import argparse
import codecs
import io
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from gainnet_gui.analyses.batches import WorkerFailed
from gainnet_gui.network import InputError
from gainnet_gui.solvers import CheckFailed
from gainnet_gui.solvers.ends import MissingEnd

ANSWERED, INTERNAL_FAULT, BAD_INPUT, INTERRUPTED = 0, 1, 2, 130
_IN_ASCII = {"→": "->", "←": "<-", "↔": "<->", "∞": "inf", "−": "-", "×": "x", "·": "*", "…": "...", "–": "-", "—": "-"}
_IN_ASCII |= {"≤": "<=", "≥": ">=", "π": "pi", "’": "'"}


def _spelled_out(error: UnicodeError) -> tuple[str, int]:
    """Our own signs in ASCII. A user's letters are escaped, so that two names never read alike."""
    assert isinstance(error, UnicodeEncodeError)
    missing = error.object[error.start : error.end]
    return "".join(
        _IN_ASCII.get(sign) or sign.encode("ascii", "backslashreplace").decode() for sign in missing
    ), error.end


def prepare_streams() -> None:
    """On Windows, redirected output has a code page that lacks → and most alphabets."""
    codecs.register_error("gainnet", _spelled_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="gainnet")


def tell(message: str) -> None:
    if sys.stderr is None and sys.platform == "win32":  # started as gainnet-gui, without a console
        import ctypes

        ctypes.windll.user32.MessageBoxW(None, message, "GainNet", 0x10)
    else:
        print(f"gainnet: {message}", file=sys.stderr)


def fault_text(error: Exception) -> str:
    if isinstance(error, WorkerFailed):
        return str(error)
    if isinstance(error, CheckFailed):
        return f"internal fault: the answer failed its check: {error}"
    return "out of memory" if isinstance(error, MemoryError) else f"internal fault: {type(error).__name__}: {error}"


def argument_type(parse: Callable[[str], Any]) -> Callable[[str], Any]:
    def convert(text: str) -> Any:
        try:
            return parse(text)
        except InputError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return convert


@contextmanager
def about(file: str) -> Iterator[None]:
    """Put the file's name on a refusal, and the option that would mend it."""
    try:
        yield
    except InputError as error:
        hint = f"; name one with --{error.role} ID" if isinstance(error, MissingEnd) else ""
        raise InputError(f"{file}: {error}{hint}") from None


@contextmanager
def ended_by_interrupt() -> Iterator[None]:
    """Let Ctrl+C end the process at once: Python's own handler would wait for a running kernel to return."""
    in_charge = threading.current_thread() is threading.main_thread()
    previous = signal.signal(signal.SIGINT, signal.SIG_DFL) if in_charge else None
    try:
        yield
    finally:
        if previous is not None:
            signal.signal(signal.SIGINT, previous)


@contextmanager
def shown_progress(what: str) -> Iterator[Callable[[float], None]]:
    """On a terminal, a line that counts up and is then wiped."""
    on_terminal = sys.stderr.isatty()

    def show(share: float) -> None:
        if on_terminal:
            print(f"\r{what}: {share:.0%}", end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        if on_terminal:
            print("\r" + " " * (len(what) + 6) + "\r", end="", file=sys.stderr, flush=True)
