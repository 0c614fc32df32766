"""Which column of a table holds which field."""

import re
from collections.abc import Mapping, Sequence

from gainnet_gui.formats.errors import NeedsChoice
from gainnet_gui.formats.options import ARC_NUMBERS, Preview
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.formats.parsing.table_numbers import is_number
from gainnet_gui.formats.parsing.text_table import TextTable
from gainnet_gui.network.fields import COST
from gainnet_gui.network.numbers import listed, plain_name, quoted

PREVIEW_ROWS = 20

# In pairs, so that a "start" and an "end" of some other kind never get mixed with a "source" and a "target".
_END_PAIRS = [
    pair.split("/")
    for pair in (  # noqa: SIM905
        "from/to source/target tail/head source/destination origin/destination source/sink source/dest src/dst "
        "src/dest src/tgt src/trg orig/dest init/term start/end von/nach fbus/tbus node1/node2 vertex1/vertex2 "
        "bus0/bus1 nodea/nodeb anode/bnode u/v i/j"
    ).split()
]
_NODE_WORDS = re.compile(r"^node|(node|vertex|bus)?(id|name)?$")
_NAMES = {key: (plain_name(key), *field.synonyms) for key, field in ARC_NUMBERS.items()}
_NAMES |= {"loss": ("loss", "lossrate", "lossfactor")}


def outranks_weight(name: str) -> bool:
    return plain_name(name) in _NAMES["capacity"][: _NAMES["capacity"].index("weight")]


def names_a_field(name: str) -> bool:
    return any(plain_name(name) in words for words in (*_NAMES.values(), ("from", "to", "source", "target")))


def guess_ends(names: Sequence[str]) -> dict[str, int]:
    """The columns of "from" and "to", or of the one that can be recognised."""
    plain = [plain_name(name) for name in names]
    spellings = (plain, [_NODE_WORDS.sub("", name) for name in plain])
    guesses = [
        {field: spelled.index(word) for field, word in zip(("from", "to"), pair, strict=True) if word in spelled}
        for pair in _END_PAIRS
        for spelled in spellings
    ]
    return max(guesses, key=len)


def find_column(names: Sequence[str], wanted: str) -> int | None:
    """The column that the user means: by its exact name, its name loosely spelled, or its place from 1."""
    for spelling in (str, lambda name: " ".join(name.casefold().split()), plain_name):
        if (word := spelling(wanted)) and word in (spelled := [spelling(name) for name in names]):
            return spelled.index(word)
    return int(wanted) - 1 if re.fullmatch(r"[1-9][0-9]{0,5}", wanted) and int(wanted) <= len(names) else None


def choose(table: TextTable, source: Source, known: Mapping[str, int] | None = None) -> dict[str, int]:
    """The user's choices, then what the format fixes as `known`, then guesses. This also sets the preview."""
    wanted = source.options.columns
    asked_for = {field: find_column(table.names, str(name)) for field, name in wanted.items() if name != ""}
    chosen = {field: column for field, column in asked_for.items() if column is not None}
    for field, column in (_guesses(table, source) | dict(known or {})).items():
        rival = {"gain": "loss", "loss": "gain"}.get(field)
        if field not in wanted and column not in chosen.values() and rival not in chosen:
            chosen[field] = column
    rows = range(min(PREVIEW_ROWS, len(table.lines)))
    source.preview = Preview(
        table.names,
        [[table.text(row, column) for column in range(len(table.names))] for row in rows],
        {field: table.names[column] for field, column in chosen.items()},
    )
    if problem := _problem(chosen, [wanted[field] for field in asked_for if field not in chosen]):
        advice = f"the columns are {listed(table.names)}"
        if unknown := [field for field in ("from", "to") if field not in chosen]:
            advice = f"say it with {source.options.spelled_columns(*unknown)}; {advice}"
        raise NeedsChoice(problem, "columns", advice=advice)
    for field in _NAMES:
        if field in chosen and field not in wanted and plain_name(name := table.names[chosen[field]]) != field:
            source.notes.append(f"The {field} was taken from the column {quoted(name)}.")
    return chosen


def note_skipped(table: TextTable, columns: list[int], source: Source) -> None:
    if skipped := [table.names[column] for column in columns if not table.is_blank(column)]:
        subject = "column {} was" if len(skipped) == 1 else "columns {} were"
        source.notes.append(f"The {subject.format(listed(skipped))} skipped.")


def _problem(chosen: dict[str, int], absent: list[str]) -> str:
    if absent:
        return f"there is no column {quoted(str(absent[0]))}"
    if not {"from", "to"} <= chosen.keys():
        return "it is unclear which columns hold the ends of the arcs"
    if "gain" in chosen and "loss" in chosen:
        return "choose a column for either the gain or the loss, not for both"
    if chosen["from"] == chosen["to"]:
        return '"from" and "to" need different columns'
    return ""


def _guesses(table: TextTable, source: Source) -> dict[str, int]:
    guesses = guess_ends(table.names)
    plain = [plain_name(name) for name in table.names]
    for field, words in (_NAMES | {COST: (COST,)}).items():
        matches = [column for word in words for column, name in enumerate(plain) if name == word]
        matches = [column for column in matches if plain[column] != "label" or _starts_numeric(table, column)]
        matches = [column for column in matches if field == COST or table.names[column] not in source.limited]
        if matches:
            guesses[field] = min(matches, key=table.is_blank)
    return guesses


def _starts_numeric(table: TextTable, column: int) -> bool:
    cells = table.columns[column]
    sample = cells[cells != b""][:1000].tolist()
    return bool(sample) and all(is_number(cell.decode()) for cell in sample)
