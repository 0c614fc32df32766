"""Reading a file for the window, off its thread. A large one is read in a child process, since parsers hold the GIL."""

import multiprocessing
from contextlib import suppress
from dataclasses import replace
from multiprocessing.connection import Connection
from pathlib import Path

from gainnet_gui import formats
from gainnet_gui.formats import Imported, NeedsChoice, ReadOptions
from gainnet_gui.formats.errors import ReadError
from gainnet_gui.layout import with_positions
from gainnet_gui.layout.skeleton import Progress
from gainnet_gui.network import InputError

LARGE_FILE = 300_000  # bytes
Outcome = Imported | ReadError
Stamp = tuple[int, int] | None


def stamp_of(path: Path) -> Stamp:
    try:
        return (status := path.stat()).st_mtime_ns, status.st_size
    except (OSError, ValueError):
        return None


_USUAL_PACKING = 20  # how many times smaller a compressed table is


def load(path: Path, options: ReadOptions, progress: Progress) -> Imported:
    """The file's network, with a position for every node. `progress` may raise to cancel."""
    large = False
    with suppress(OSError, ValueError):  # the reader says what is wrong
        packing = _USUAL_PACKING if path.suffix.lower() in formats.COMPRESSED_SUFFIXES else 1
        large = path.stat().st_size * packing > LARGE_FILE and path.suffix != ".npz"
    imported = (_in_child if large else _read)(path, options, progress)
    if (end := imported.network.source or imported.network.sink) is not None:
        imported.network.node(end)  # indexes the ids, which the window's thread would otherwise have to
    return imported


def load_or_ask(path: Path, options: ReadOptions, progress: Progress) -> Outcome:
    """A refusal that other options might mend is returned, not raised."""
    try:
        return load(path, options, progress)
    except ReadError as error:
        if isinstance(error, NeedsChoice) or any(column.roles for column in error.account):
            return error
        raise


def _read(path: Path, options: ReadOptions, progress: Progress) -> Imported:
    imported = formats.read(path, options, lambda share: progress(0.8 * share))
    return replace(imported, network=with_positions(imported.network, lambda share: progress(0.8 + 0.2 * share)))


def _serve(pipe: Connection, path: Path, options: ReadOptions) -> None:
    try:
        pipe.send(_read(path, options, pipe.send))
    except Exception as error:
        pipe.send(error)


def _in_child(path: Path, options: ReadOptions, progress: Progress) -> Imported:
    context = multiprocessing.get_context("spawn")  # a fork would copy Qt's threads
    ours, theirs = context.Pipe(duplex=False)
    child = context.Process(target=_serve, args=(theirs, path, options), daemon=True)
    child.start()
    theirs.close()
    share = 0.0
    try:
        while True:
            progress(share)
            message = ours.recv() if ours.poll(0.02) else share
            if isinstance(message, Imported):
                return message
            if isinstance(message, Exception):
                raise message
            share = message
    except (EOFError, OSError):
        raise InputError(f"{path}: reading it ended early, perhaps for lack of memory") from None
    finally:
        child.kill()
        child.join()
        ours.close()
