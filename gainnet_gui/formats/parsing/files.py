"""A file's bytes, whether it is plain, compressed or in a ZIP archive, and the files beside it."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import IO, Any

from gainnet_gui.formats.catalogue import COMPRESSED_SUFFIXES, by_suffix
from gainnet_gui.network import InputError
from gainnet_gui.network.memory import require_memory
from gainnet_gui.network.numbers import listed

_ALWAYS_ALLOWED, _MOST_EXPANSION = 100e6, 200
_PIECE = 1 << 22
_UNPACKERS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9](1AY&SY|\x17rE8P\x90)": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
_DAMAGE = (EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, OSError, ValueError)
_COMPANION = re.compile(r"(?<![a-z])(nodes?|trips|flow|readme|licen[sc]e)(?![a-z])")


@dataclass(frozen=True)
class File:
    path: Path
    member: str | None = None  # its name in the ZIP archive at `path`

    @property
    def name(self) -> str:
        """Without folders, and without a suffix that only says how it is compressed."""
        name = PurePosixPath(self.member or self.path.name)
        return name.stem if name.suffix.lower() in COMPRESSED_SUFFIXES else name.name

    @property
    def packed_size(self) -> int:
        return self.path.stat().st_size

    def start(self, count: int) -> bytes:
        with self._unpacked() as (stream, _):
            return stream.read(count)

    def content(self, memory_per_byte: float, progress: Callable[[float], object]) -> bytes:
        """What a packed file says of its size is not trusted: the limits are held as it unpacks."""
        with self._unpacked() as (stream, is_packed):
            if not is_packed:
                require_memory(self.packed_size * memory_per_byte, "reading it")
                return stream.read()
            pieces, size = [], 0
            while piece := stream.read(_PIECE):
                progress(0.0)
                self._require_room(size := size + len(piece), memory_per_byte)
                pieces.append(piece)
            return b"".join(pieces)

    def archive(self, kind: str, memory_per_byte: float, progress: Callable[[float], object]) -> IO[bytes]:
        """For a format that is itself a ZIP archive: a stream of it, once its members are known to fit."""
        with self._unpacked() as (_, is_packed):
            stream = io.BytesIO(self.content(1, progress)) if is_packed else self.path.open("rb")
        try:
            with _opened_zip(stream, kind) as archive:
                self._require_room(sum(member.file_size for member in archive.infolist()), memory_per_byte)
        except BaseException:
            stream.close()
            raise
        return stream

    def beside(self) -> dict[str, "File"]:
        """The files in its folder, by their names in lower case. A plain one outranks its compressed copy."""
        if self.member is None:
            files = [File(path) for path in sorted(self.path.parent.iterdir(), reverse=True)]
        else:
            folder = PurePosixPath(self.member).parent
            files = [File(self.path, name) for name in _members(self.path) if PurePosixPath(name).parent == folder]
        return {file.name.lower(): file for file in files}

    def _require_room(self, size: int, memory_per_byte: float) -> None:
        if size > _ALWAYS_ALLOWED + _MOST_EXPANSION * self.packed_size:
            raise InputError(f"it would unpack to {size / 1e6:,.0f} MB or more, over {_MOST_EXPANSION} times its size")
        require_memory(size * memory_per_byte, "reading it")

    @contextmanager
    def _unpacked(self) -> Iterator[tuple[IO[bytes], bool]]:
        with self.path.open("rb") as raw:
            start = raw.read(10)
            raw.seek(0)
            unpack = next((unpack for mark, unpack in _UNPACKERS.items() if re.match(mark, start)), None)
            if self.member is None and unpack is None:
                yield raw, False
                return
            try:
                with unpack(raw) if unpack else self._member_stream(raw) as stream:
                    yield stream, True
            except InputError:
                raise
            except _DAMAGE:
                raise InputError("the compressed data is damaged or cut off") from None

    def _member_stream(self, raw: IO[bytes]) -> IO[bytes]:
        try:
            return zipfile.ZipFile(raw).open(self.member or "")
        except (RuntimeError, NotImplementedError):
            raise InputError("it has a password, or an unusual compression; unpack it first") from None


def network_file(path: Path) -> File:
    """The file itself, or the one network in a `.zip`, beside which a node table or a README may lie."""
    if path.suffix.lower() != ".zip":
        return File(path)
    members = _members(path)
    known = [name for name in members if by_suffix(Path(name))] or members
    networks = [name for name in known if not _COMPANION.search(PurePosixPath(name).name.lower())] or known
    networks = [name for name in networks if not name.lower().endswith(".txt")] or networks
    if len(networks) != 1:
        holds = listed(networks) or "no file"
        raise InputError(f"a ZIP archive must hold one network, and this holds {holds}; unpack it and open one")
    return File(path, networks[0])


def _opened_zip(stream: IO[bytes], kind: str) -> zipfile.ZipFile:
    try:
        return zipfile.ZipFile(stream)
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise InputError(f"this is not {kind}, or it is cut off") from None


def _members(path: Path) -> list[str]:
    """Without folders, and without the hidden files that macOS adds."""
    with path.open("rb") as stream, _opened_zip(stream, "a ZIP archive") as archive:
        names = [member.filename for member in archive.infolist() if not member.is_dir()]
    return [name for name in names if not PurePosixPath(name).name.startswith(".")]
