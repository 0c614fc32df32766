"""Cutting a text into tokens with their lines, for the formats that have a grammar."""

import html
import re
from collections.abc import Iterator
from html.entities import html5

from gainnet_gui.formats.parsing.source import Source

_REFERENCE = re.compile(r"&(#[0-9]{1,7};|#[xX][0-9a-fA-F]{1,6};|\w{1,32};)")


def unescaped(text: str) -> str:
    """Only whole character references count: a browser would also find "&not" in "&notes"."""
    return _REFERENCE.sub(
        lambda match: html.unescape(match[0]) if match[1][0] == "#" else html5.get(match[1], match[0]), text
    )


def numbered_lines(text: str, source: Source) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, without their outer spaces. Progress runs to a half."""
    lines = text.split("\n")
    for number, line in enumerate(lines, 1):
        if number % 20_000 == 0:
            source.progress(number / len(lines) / 2)
        if line := line.strip():
            yield number, line


class Tokens:
    """The pattern must match at every place, and name its groups; one named `skip` is passed over."""

    def __init__(self, text: str, pattern: re.Pattern[str], source: Source) -> None:
        self.text, self._pattern, self._source = text, pattern, source
        self.kind, self.value = "", ""  # the present token; the kind is "" at the end
        self.line, self.start, self.end = 1, 0, 0
        self._taken = 0
        self.advance()

    def advance(self) -> str:
        """Move on, and return the token that was present."""
        taken, match = self.value, self._pattern.match(self.text, self.end)
        while match and match.lastgroup == "skip":
            match = self._pattern.match(self.text, match.end())
        start, self.end = match.span() if match else (len(self.text.rstrip()), len(self.text))
        self.line += self.text.count("\n", self.start, start)
        self.kind, self.value, self.start = (match.lastgroup or "", match[0], start) if match else ("", "", start)
        self._taken += 1
        if self._taken % 50_000 == 0:
            self._source.progress(start / len(self.text) / 2)
        return taken
