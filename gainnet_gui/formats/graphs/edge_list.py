"""NetworkX's edge lists, with a Python dict of attributes on each line. The dict is matched, never evaluated."""

import re

from gainnet_gui.formats.errors import ReadError
from gainnet_gui.formats.parsing.graph_builder import GraphBuilder
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.formats.parsing.tokens import numbered_lines
from gainnet_gui.formats.tables import csv_reader
from gainnet_gui.network import Network
from gainnet_gui.network.numbers import quoted

_TEXT = r"""'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+\""""
_FLAT = rf"(?:{_TEXT}|[^][(){{}}'\"])*+"
_NESTED = rf"[({{\[](?:{_TEXT}|[^][(){{}}'\"]|[({{\[]{_FLAT}[])}}])*+[])}}]"
_ENTRY = re.compile(rf"\s*({_TEXT}|\w+)\s*:\s*((?:{_TEXT}|{_NESTED}|[^][(){{}},'\"])++)(?:,|$)")
_NUMPY = re.compile(r"np\.\w+\((.*)\)|np\.(True|False)_")
_TUPLES = re.compile(r"(\([^()]*\))[ ,;\t](\([^()]*\))")


def read(source: Source) -> Network:
    text = source.text()
    if not re.search(r"\{.*\}", text[:10_000]):  # written without data, or with the weights alone
        source.format_name = "CSV"
        return csv_reader.read(source)
    builder = GraphBuilder(source)
    for line, content in numbered_lines(text, source):
        if content.startswith("#"):
            continue
        names, brace, rest = content.partition("{")
        if len(ends := _ends(names)) != 2 or (brace and not rest.endswith("}")):
            hint = "; write it with delimiter=',' if names have spaces" * (len(ends) > 2)
            raise ReadError(f"expected two nodes and a dict of attributes, not {quoted(content)}{hint}", line)
        builder.nodes.mention(ends[0])
        builder.nodes.mention(ends[1])
        builder.arc(ends[0], ends[1], line, False, _attributes(rest[:-1].strip(), line))
    if not source.options.two_way:
        way = source.options.spelled_switch("two_way")
        source.guess(f"An edge list does not say whether it is directed, and was read so; otherwise use {way}.")
    return builder.network(declared=())


def _ends(names: str) -> list[str]:
    if tuples := _TUPLES.match(names):
        return [tuples[1], tuples[2]]
    delimiter = names[-1] if names.endswith((",", ";", "\t", "|")) else None
    return [name.strip() for name in names.split(delimiter) if name.strip()]


def _attributes(entries: str, line: int) -> dict[str, str]:
    attributes, offset = {}, 0
    while offset < len(entries):
        if not (entry := _ENTRY.match(entries, offset)):
            raise ReadError(f"expected a name and a value, not {quoted(entries[offset:])}", line)
        attributes[_plain(entry[1])], offset = _plain(entry[2].strip()), entry.end()
    return attributes


def _plain(value: str) -> str:
    if wrapped := _NUMPY.fullmatch(value):
        value = wrapped[1] or wrapped[2] or ""
    return re.sub(r"\\(['\"\\])", r"\1", value[1:-1]) if value.startswith(("'", '"')) else value
