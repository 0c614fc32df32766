"""Bytes to text: byte-order marks, UTF-16, code pages and line endings."""

import codecs
import re

from gainnet_gui.formats.errors import NeedsChoice, ReadError
from gainnet_gui.formats.options import ReadOptions
from gainnet_gui.network import InputError
from gainnet_gui.network.numbers import quoted

_MARKS = (  # UTF-32 first, because its mark starts like that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTAINERS = {
    b"PK\x03\x04": "a workbook or a ZIP archive",
    b"\xd0\xcf\x11\xe0": "an old Excel or Word file",
    b"\x1f\x8b": "a gzip archive",
    b"%PDF-": "a PDF document",
}
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "mac_roman", "cp850", "cp932", "gbk")
_WORD_BEYOND_ASCII = re.compile(rb"[A-Za-z]{0,20}[\x80-\xff][A-Za-z\x80-\xff]{0,30}")
# What other code pages look like when read as Windows-1252.
_NOT_WESTERN = re.compile(
    r"[À-ÿ]{4}|(?<![A-Za-zÀ-ÿ])[À-ÿ]{3}(?![A-Za-z])"  # words of accented letters only
    r"|[A-Za-zÀ-ÿ][^\x00-\x7fÀ-ÿŠšŽžŒœ’´–—·\xa0\xad°µ]+[A-Za-zÀ-ÿ]"  # a sign inside a word
    r"|[ÃÂ][^\x00-\x7fÀ-ÿ]|[a-z][ŠŽŒŸ]|[A-Z]Ÿ[a-z]|[£¥¯][a-zà-ÿ]|[ƒ†‡ˆ‰˜¤¦¨¬¸\ufffd]"
)


def decode(data: bytes, options: ReadOptions, notes: list[str], has_names: bool = True) -> str:
    encoding, option = options.encoding, options.spelled("encoding")
    for start, kind in _CONTAINERS.items():
        if data.startswith(start):
            raise InputError(f"this is {kind}, not a text file")
    # A mark is certain, so it outranks an encoding that was chosen for a batch of files.
    if known := next((name for mark, name in _MARKS if data.startswith(mark)), None):
        text = _decoded_as(data, known, "")
    elif known := encoding or unmarked_utf16(data):
        text = _decoded_as(data, known, option if encoding else "")
    else:
        try:
            text = data.decode("utf-8")
        except UnicodeDecodeError as error:
            text = _from_code_page(data, error.start, option, notes) if has_names else data.decode("cp1252", "replace")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if (zero := text.find("\0")) >= 0:
        raise _binary(line_at(text, zero))
    return text.lstrip("\ufeff").removesuffix("\x1a")  # DOS programs end a file with Ctrl+Z


def line_at(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def unmarked_utf16(data: bytes) -> str | None:
    start = data[:2000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 8 and min(even, odd) <= max(even, odd) / 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _binary(line: int) -> InputError:
    return ReadError("there is binary data here, so the file is damaged or is not text", line)


def _decoded_as(data: bytes, encoding: str, option: str) -> str:
    """`option` is how the user chose this encoding, or empty."""
    try:
        text = data.decode(encoding)
        if option:
            text.encode()  # a few codecs can produce half a character
        return text
    except UnicodeDecodeError as error:
        before = data[: error.start].decode(encoding if encoding.lower().startswith("utf") else "latin-1", "replace")
        problem, line = f"the text is not valid {encoding}", line_at(before, len(before))
        if option:
            raise NeedsChoice(problem, "encoding", line=line, advice=f"name another encoding with {option}") from None
        raise ReadError(f"{problem}; the file is damaged or cut off", line) from None
    except (LookupError, ValueError):
        raise NeedsChoice(f"{quoted(encoding)} is not a usable encoding; try cp1252 or utf-8", "encoding") from None


def _from_code_page(data: bytes, fault: int, option: str, notes: list[str]) -> str:
    """No file says which code page it is in. Take the commonest where the words look right in it, or else ask."""
    if (zero := data.find(0)) >= 0:
        raise _binary(data.count(b"\n", 0, zero) + 1)
    if not data[: data.rfind(b"\n", 0, fault) + 1].isascii():
        line = data.count(b"\n", 0, fault) + 1
        raise NeedsChoice(
            "the lines above are UTF-8 but this one is not, so the file is damaged or mixes encodings",
            "encoding",
            advice=f"mend the line, or name the encoding with {option}",
            line=line,
        )
    text = data.decode("cp1252", "replace")
    doubt = _NOT_WESTERN.search(text)
    place = doubt.start() if doubt else fault
    match = _WORD_BEYOND_ASCII.search(data, max(data.rfind(b"\n", 0, place), place - 20, 0))
    word, line = match[0] if match else b"", line_at(text, place)
    if not doubt:
        notes.append(
            f"The file is not UTF-8 and was read as Windows-1252, which gives {quoted(word.decode('cp1252'))} on "
            f"line {line}; if that is wrong, name the code page with {option}."
        )
        return text
    readings = {word.decode(page, "replace"): page for page in reversed(_CODE_PAGES)}
    candidates = [f"{quoted(text)} in {page}" for text, page in reversed(readings.items()) if "\ufffd" not in text]
    raise NeedsChoice(
        f"the text is not UTF-8, and its code page is unclear (it reads {', '.join(candidates)})",
        "encoding",
        advice=f"name it with {option}, or save the file as UTF-8",
        line=line,
    )
