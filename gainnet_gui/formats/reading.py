"""The one way in: pick the format, run its reader, and put the file's name on whatever goes wrong."""

import re
from collections.abc import Callable
from os import PathLike
from pathlib import Path

from gainnet_gui.formats.account import Column
from gainnet_gui.formats.catalogue import COMPRESSED_SUFFIXES, FORMATS, Format, by_suffix, entry_point
from gainnet_gui.formats.errors import as_read_error
from gainnet_gui.formats.options import Imported, ReadOptions
from gainnet_gui.formats.parsing.files import File, network_file
from gainnet_gui.formats.parsing.finishing import finished
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.network import InputError


def read(
    path: str | PathLike[str], options: ReadOptions | None = None, progress: Callable[[float], object] | None = None
) -> Imported:
    """Read a network or raise `InputError`. `progress` gets the share done, and may raise `Cancelled`."""
    source = Source(File(Path(path)), options or ReadOptions(), _rising(progress or (lambda fraction: None)))
    try:
        source.options.check()
        source.file = _file_at(Path(path))
        format = _format_of(source.file)
        source.progress(0.0)
        network = finished(entry_point(format.reader, "read")(source), source)
    except InputError as error:
        fault = as_read_error(error).within(str(path))
        fault.preview, fault.account = source.preview, _account(source)
        raise fault from None
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file") from None
    except OSError as error:
        raise InputError(f"{path}: the file cannot be read ({error.strerror or error})") from None
    except MemoryError:
        raise InputError(f"{path}: there is not enough memory to read it") from None
    source.progress(1.0)
    account, notes = _account(source), list(dict.fromkeys(source.notes))
    guessed = source.guessed or any(column.guessed for column in account)
    return Imported(
        network, source.format_name or format.name, notes, source.preview, account, guessed, source.joined_ids
    )


def _account(source: Source) -> tuple[Column, ...]:
    return tuple(sorted(source.account.values(), key=lambda column: column.owner))


def _rising(progress: Callable[[float], object]) -> Callable[[float], object]:
    """So that a step which is taken at several stages need not know how far the reading is."""
    most = 0.0

    def report(share: float) -> object:
        nonlocal most
        most = max(most, share)
        return progress(most)

    return report


def _file_at(path: Path) -> File:
    if "\0" in str(path):
        raise FileNotFoundError
    if path.is_dir():
        raise InputError("this is a folder, not a file")
    path.stat()
    if not path.is_file():
        raise InputError("this is a device or a pipe, not a file")
    return network_file(path)


def _format_of(file: File) -> Format:
    start = file.start(4096).decode("ascii", "ignore").replace("\0", "")  # good enough for UTF-16 too
    recognised = (format for format in FORMATS if format.signature and re.match(format.signature, start))
    format = next(recognised, None) or by_suffix(Path(file.name))
    if format is None or not format.readable:
        suffixes = ", ".join(suffix for format in FORMATS if format.readable for suffix in format.suffixes)
        packed = ", ".join(COMPRESSED_SUFFIXES)
        raise InputError(f"this is not a kind of file that GainNet reads; it reads {suffixes}, also in {packed}")
    return format
