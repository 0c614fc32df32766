"""The one way in: pick the format, run its reader, and put the file's name on whatever goes wrong."""

import re
from collections.abc import Callable
from numbers import Real
from os import PathLike
from pathlib import Path

from gainnet_gui.formats.catalogue import FORMATS, Format, by_suffix, entry_point
from gainnet_gui.formats.options import FIELDS, Imported, NeedsChoice, ReadOptions
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.network import InputError
from gainnet_gui.network.numbers import quoted


def read(
    path: str | PathLike[str], options: ReadOptions | None = None, progress: Callable[[float], object] | None = None
) -> Imported:
    """Read a network or raise `InputError`. `progress` gets the share done, and may raise `Cancelled`."""
    source = Source(Path(path), options or ReadOptions(), progress or (lambda fraction: None))
    try:
        _check(source.options)
        format = _format_of(source.path)
        source.progress(0.0)
        network = entry_point(format.reader, "read")(source)
    except NeedsChoice as error:
        raise NeedsChoice(_located(path, error), error.choice, source.preview) from None
    except InputError as error:
        raise InputError(_located(path, error)) from None
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file") from None
    except OSError as error:
        raise InputError(f"{path}: the file cannot be read ({error.strerror or error})") from None
    except MemoryError:
        raise InputError(f"{path}: there is not enough memory to read it") from None
    source.progress(1.0)
    return Imported(network, format.name, source.notes, source.preview)


def _located(path: str | PathLike[str], error: InputError) -> str:
    return f"{path}{',' if str(error).startswith('line ') else ':'} {error}"


def _check(options: ReadOptions) -> None:
    for field in options.columns:
        if field not in FIELDS:
            raise InputError(f"--column knows the fields {', '.join(FIELDS)}, but not {quoted(str(field))}")
    if options.decimal not in (None, ".", ","):
        raise InputError(f'the decimal mark must be "." or ",", not {quoted(str(options.decimal))}')
    missing = options.missing_capacity
    if missing is not None and (not isinstance(missing, Real) or not float(missing) >= 0):
        raise InputError(f"--missing-capacity must be a number, 0 or more, not {missing!r}")


def _format_of(path: Path) -> Format:
    if "\0" in str(path):
        raise FileNotFoundError
    if path.is_dir():
        raise InputError("this is a folder, not a file")
    path.stat()
    if not path.is_file():
        raise InputError("this is a device or a pipe, not a file")
    with path.open("rb") as stream:
        start = stream.read(4096).decode("ascii", "ignore").replace("\0", "")  # good enough for UTF-16 too
    recognised = (format for format in FORMATS if format.signature and re.match(format.signature, start))
    format = next(recognised, None) or by_suffix(path)
    if format is None or not format.readable:
        suffixes = ", ".join(suffix for format in FORMATS if format.readable for suffix in format.suffixes)
        raise InputError(f"this is not a kind of file that GainNet reads; it reads {suffixes}")
    return format
