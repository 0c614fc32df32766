"""Parsing JSON with progress, and finding the line of a value once something is wrong with it."""

import json
import math
import re
from collections.abc import Callable, Sequence
from typing import Any

from gainnet_gui.formats.errors import ReadError
from gainnet_gui.formats.parsing.decoding import line_at
from gainnet_gui.network import InputError
from gainnet_gui.network.numbers import quoted

MAX_DEPTH = 100
_STRING = r'"(?:[^"\\]++|\\.)*+"'
_TOKEN = re.compile(rf'{_STRING}|[][{{}}]|[^][{{}}",:\s]+')
_GAP = re.compile(r"[\s,:]*")
_HALF_CHARACTER = re.compile("[\ud800-\udfff]")
# Python writes these, although JSON has no such words.
_CONSTANTS = {"Infinity": "inf", "-Infinity": "-inf", "NaN": math.nan}


class _RepeatedKey(Exception):
    pass


def parse(text: str, progress: Callable[[float], object]) -> Any:
    expected, made = text.count("{"), 0

    def make_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        nonlocal made
        made += 1
        if made % 20_000 == 0:
            progress(made / expected)
        if len(members := dict(pairs)) < len(pairs):
            raise _RepeatedKey
        return members

    try:
        document = json.loads(text, object_pairs_hook=make_object, parse_constant=_CONSTANTS.__getitem__)
    except json.JSONDecodeError as error:
        raise _syntax_error(text, error) from None
    except InputError:
        raise
    except (_RepeatedKey, RecursionError, ValueError):
        _check_tokens(text)
        raise InputError(f"the JSON is nested too deeply; the limit is {MAX_DEPTH} levels") from None
    if re.search(r"\\u[dD][89a-fA-F]", text):
        _check_tokens(text)
    return document


def _syntax_error(text: str, error: json.JSONDecodeError) -> InputError:
    rest = text[error.pos :].rstrip()
    if error.msg.startswith("Extra data"):
        cause = "there is more text after the end of the JSON"
    elif error.msg.startswith("Unterminated") or (len(rest) < 200 and not re.search(r"[]}\n]", rest)):
        cause = "the JSON ends too early; the file seems to be cut off" if error.pos else "this is not JSON"
    elif "trailing comma" in error.msg or (rest[0] in "]}" and text[: error.pos].rstrip().endswith(",")):
        cause = "JSON allows no comma before a closing bracket"
    else:
        cause = (
            f"this is not valid JSON ({error.msg.removesuffix(' at').lower()} at {quoted(rest[:20].split(chr(10))[0])})"
        )
    return ReadError(cause, error.lineno, str(error.colno))


def _check_tokens(text: str) -> None:
    """Name the place of the faults for which the parser gives none."""
    open_keys: list[set[str]] = []
    for match in _TOKEN.finditer(text):
        token, fault = match[0], ""
        if token in ("[", "{"):
            open_keys.append(set())
            if len(open_keys) > MAX_DEPTH:
                fault = f"the JSON is nested more than {MAX_DEPTH} levels deep"
        elif token in ("]", "}"):
            open_keys.pop()
        elif token[0] == '"':
            string, gap = json.loads(token), _GAP.match(text, match.end())
            if _HALF_CHARACTER.search(string):
                fault = "a \\u escape gives only half of a character"
            elif gap and ":" in gap[0]:
                if string in open_keys[-1]:
                    fault = f"the key {quoted(string)} appears twice in one object"
                open_keys[-1].add(string)
        elif len(token) > 4000:
            fault = "a number has too many digits"
        if fault:
            raise ReadError(fault, line_at(text, match.start()))


def line_of(text: str, path: Sequence[str | int]) -> int:
    """The line of the value that these keys and positions lead to, or of the nearest one that holds it."""
    decode = json.JSONDecoder().raw_decode

    def after_gap(offset: int) -> int:
        gap = _GAP.match(text, offset)
        return gap.end() if gap else offset

    def member(container: int, wanted: str | int) -> int | None:
        offset, position = after_gap(container + 1), 0
        while text[offset] not in "]}":
            key: str | int = position
            if text[container] == "{":
                key, offset = decode(text, offset)
                offset = after_gap(offset)
            if key == wanted:
                return offset
            offset, position = after_gap(decode(text, offset)[1]), position + 1
        return None

    place = after_gap(0)
    for step in path:
        try:
            if text[place] not in "[{" or (inner := member(place, step)) is None:
                break
        except RecursionError:  # a value that only just fitted the stack the first time
            break
        place = inner
    return line_at(text, place)


def lines_of_items(text: str, list_key: str, member_key: str, count: int) -> list[int]:
    """The line of each object of a list, going by a key that each has; or else the list's own line for all."""
    lines: list[int] = []
    line, counted_to = 1, 0
    start = re.search(rf'"{list_key}"\s*:\s*\[', text)
    for match in re.compile(rf'"{member_key}"\s*:').finditer(text, start.end() if start else 0):
        if len(lines) == count:
            break
        line, counted_to = line + text.count("\n", counted_to, match.start()), match.start()
        lines.append(line)
    return lines if len(lines) == count else [line_at(text, start.start() if start else 0)] * count


def described(value: Any) -> str:
    """A JSON value inside a message."""
    if isinstance(value, str):
        return f"the text {quoted(value)}"
    if isinstance(value, list | dict):
        return "a list" if isinstance(value, list) else "an object"
    return text if len(text := json.dumps(value)) < 40 else text[:37] + "..."
