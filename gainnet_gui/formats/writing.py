"""The one way out. A file is replaced whole or not at all."""

import errno
import os
import secrets
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from gainnet_gui.formats.catalogue import FORMATS, by_suffix, entry_point
from gainnet_gui.network import InputError, Network

_REASONS = {
    errno.ENOSPC: "the disk is full",
    errno.EDQUOT: "the disk quota is used up",
    errno.EROFS: "the disk is read-only",
    errno.ENOENT: "its folder does not exist",
    errno.EACCES: "its folder is read-only, or another program has the file open",
}


def write(network: Network, path: str | os.PathLike[str]) -> list[str]:
    """Write the format that the suffix names, and return sentences on what that format drops."""
    format = by_suffix(Path(path))
    if format is None or not format.writable:
        suffixes = ", ".join(suffix for format in FORMATS if format.writable for suffix in format.suffixes)
        raise InputError(f"{path}: this is not a kind of file that GainNet writes; it writes {suffixes}")
    with saving(path) as stream:
        return entry_point(format.writer, "WRITER")(network, stream)


@contextmanager
def saving(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """A stream whose content replaces the file once all of it is written. Any failure is an `InputError`."""
    try:
        with _replacing(Path(os.path.realpath(path))) as stream:
            yield stream
    except (OSError, InputError) as error:
        reason = _REASONS.get(error.errno or 0, error.strerror) if isinstance(error, OSError) else None
        kept = "; the old file is unchanged" if os.path.isfile(path) else ""  # noqa: PTH113 (Path.is_file can raise)
        raise InputError(f"{path} was not saved: {reason or error}{kept}") from None


def temporary_name(name: str, token: str) -> str:
    return f".{name}.{token}.tmp"


@contextmanager
def _replacing(target: Path) -> Iterator[BinaryIO]:
    old = _replaceable(target)
    temporary = target.with_name(temporary_name(target.name[:40], secrets.token_hex(4)))
    stream = temporary.open("xb")  # unlike mkstemp, this gives a new file the usual permissions
    try:
        with stream:
            if old:
                _copy_permissions(old, temporary)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        temporary.replace(target)
    except BaseException:
        with suppress(OSError):
            temporary.unlink()
        raise
    with suppress(OSError):  # Windows cannot open a folder, and some file systems cannot sync one
        folder = os.open(target.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


def _replaceable(target: Path) -> os.stat_result | None:
    try:
        old = target.stat()
    except FileNotFoundError:
        return None
    if not stat.S_ISREG(old.st_mode):
        raise InputError("it is a folder" if stat.S_ISDIR(old.st_mode) else "it is a device or a pipe")
    # Renaming over a file needs no right to write it, so that right is checked here.
    if not old.st_mode & 0o222 or not os.access(target, os.W_OK):
        raise InputError("the file is read-only")
    return old


def _copy_permissions(old: os.stat_result, new: Path) -> None:
    if hasattr(os, "chown"):
        for owner in (old.st_uid, -1):  # only root may keep another's ownership, but a member may keep the group
            with suppress(OSError):
                os.chown(new, owner, old.st_gid)
                break
    with suppress(OSError):  # FAT and some network shares have no permissions
        new.chmod(stat.S_IMODE(old.st_mode))
