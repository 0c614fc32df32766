"""Reading XML a piece at a time, with line numbers. Entities are refused, and nothing outside the file is opened."""

import codecs
import dataclasses
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from xml.parsers import expat

from gainnet_gui.formats.errors import ReadError
from gainnet_gui.formats.parsing.graph_builder import MAX_DEPTH
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.network import InputError

_PIECE = 1 << 18
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")


class Element:
    """Its tag has no namespace prefix."""

    __slots__ = ("attributes", "children", "line", "parent", "pieces", "tag")

    def __init__(self, tag: str, attributes: dict[str, str], line: int, parent: "Element | None") -> None:
        self.tag, self.attributes, self.line, self.parent = tag, attributes, line, parent
        self.children: list[Element] = []
        self.pieces: list[str] = []

    @property
    def text(self) -> str:
        return "".join(self.pieces)

    def get(self, name: str, default: str = "") -> str:
        return self.attributes.get(name, default)

    def below(self, tag: str) -> Iterator["Element"]:
        for child in self.children:
            if child.tag == tag:
                yield child
            yield from child.below(tag)


def _text(source: Source) -> str:
    declared = _DECLARED.match(source.file.start(200))
    if declared and not source.options.encoding:
        with suppress(LookupError, InputError):  # editors re-encode a file and leave its declaration
            if not (name := codecs.lookup(declared[1].decode()).name).startswith("utf"):
                return dataclasses.replace(source, options=dataclasses.replace(source.options, encoding=name)).text()
    return source.text()


def parse(source: Source, root: str, handlers: Mapping[str, Callable[[Element], None]]) -> None:
    """Hand each element with a handler to it once it has closed, and then forget that element."""
    whole = _text(source)
    text = whole.lstrip()
    skipped = whole.count("\n", 0, len(whole) - len(text))
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    stack: list[Element] = []

    def fault(cause: str) -> InputError:
        return ReadError(cause, parser.CurrentLineNumber + skipped)

    def start(name: str, attributes: dict[str, str]) -> None:
        tag = name.rpartition(":")[2]
        if not stack and tag != root:
            raise fault(f"the outermost element should be <{root}>, not <{tag[:40]}>")
        if len(stack) == MAX_DEPTH:
            raise fault(f"the XML is nested more than {MAX_DEPTH} levels deep")
        stack.append(Element(tag, attributes, parser.CurrentLineNumber + skipped, stack[-1] if stack else None))

    def end(_name: str) -> None:
        element = stack.pop()
        if handler := handlers.get(element.tag):
            handler(element)
        elif stack:
            stack[-1].children.append(element)
        element.parent = None

    def refuse_entity(*_: object) -> None:
        raise fault("the file uses an XML entity, which could expand without limit or name another file")

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = lambda piece: (
        None if stack[-1].children or stack[-1].tag in _LISTS else stack[-1].pieces.append(piece)
    )
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse_entity
    try:
        for offset in range(0, len(text), _PIECE):
            source.progress(offset / len(text) / 2)
            parser.Parse(text[offset : offset + _PIECE].encode(), False)
    except expat.ExpatError as error:
        raise ReadError(f"this is not valid XML ({expat.ErrorString(error.code)})", error.lineno + skipped) from None
    try:
        parser.Parse(b"", True)
    except expat.ExpatError as error:
        raise ReadError("the XML ends too early; the file seems to be cut off", error.lineno + skipped) from None


_LISTS = {"graph", "nodes", "edges"}  # the white space between a million children is not worth keeping
