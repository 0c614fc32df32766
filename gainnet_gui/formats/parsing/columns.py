"""Which column of a table has which role."""

import re
from collections.abc import Iterable, Mapping, Sequence

from gainnet_gui.formats.account import ARC_ROLES, FIELDS, RESOURCE, SKIP, rivals_of, role_title
from gainnet_gui.formats.errors import NeedsChoice
from gainnet_gui.formats.options import Preview
from gainnet_gui.formats.parsing.headers import BACK, Header, header_of
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.formats.parsing.table_numbers import is_amount
from gainnet_gui.formats.parsing.text_table import UNCOMPUTED, TextTable
from gainnet_gui.network.fields import COST
from gainnet_gui.network.naming import did_you_mean
from gainnet_gui.network.numbers import listed, plain_name, quoted

PREVIEW_ROWS = 20
CHOSEN = "it was chosen"

# In pairs, so that a "start" and an "end" of some other kind never get mixed with a "source" and a "target".
_END_PAIRS = [
    pair.split("/")
    for pair in (  # noqa: SIM905
        "from/to source/target tail/head source/destination origin/destination source/sink source/dest src/dst "
        "src/dest src/tgt src/trg orig/dest init/term start/end von/nach fbus/tbus node1/node2 vertex1/vertex2 "
        "bus0/bus1 bus1/bus2 busi/busj busa/busb hv/lv nodea/nodeb anode/bnode fnode/tnode upstream/downstream u/v i/j"
    ).split()
]
_NODE_WORDS = re.compile(r"^(node|bus|id(?=from|to))|(node|vertex|bus|junction)?(id|name|no|number)?$")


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


def show(table: TextTable, source: Source, chosen: Mapping[str, int]) -> None:
    rows = range(min(PREVIEW_ROWS, len(table.lines)))
    source.preview = Preview(
        table.names,
        [[table.text(row, column) for column in range(len(table.names))] for row in rows],
        {role: table.names[column] for role, column in chosen.items()},
    )


class Roles:
    """The user's choices, then what the format fixes as `known`, then guesses. Each goes into the account."""

    def __init__(self, table: TextTable, source: Source, known: Mapping[str, int] | None = None) -> None:
        self.names, self.source, options = table.names, source, source.options
        self.headers = [header_of(table.header(column)) for column in range(len(table.names))]
        self.chosen: dict[str, int] = {}
        self.spare = list(range(len(table.names)))  # the columns that have no role yet
        self.wanted = {role: str(name) for role, name in options.columns.items() if role in ARC_ROLES}
        self.resources = self._found(options.resources)  # by the user's word
        limited = {name.lower() for name in options.limited}
        self._kept = self.resources | {
            column
            for column, (name, header) in enumerate(zip(self.names, self.headers, strict=True))
            if (name in source.limited and header.role != COST)
            or (name.lower() in limited and header.role not in ("capacity", "minimum", COST))
        }
        self._blank = {column for column in self.spare if self.headers[column].role and table.is_blank(column)}
        for column in self.spare:
            source.record(self.names[column], "", "")
        for role, name in self.wanted.items():
            if name and (found := find_column(self.names, name)) is not None:
                self.give(role, found, CHOSEN)
        for column in self._found(name.removeprefix("arc:") for name in options.skip):
            if column in self.spare:
                self.take(column, SKIP, CHOSEN)
        self._guess(table, known or {})
        show(table, source, self.chosen)
        self._require_ends()

    def _found(self, names: Iterable[str]) -> set[int]:
        return {column for name in names if (column := find_column(self.names, name)) is not None}

    def take(self, column: int, role: str, why: str, guessed: bool = False) -> None:
        if column in self.spare:
            self.spare.remove(column)
        self.source.record(self.names[column], role, why, guessed=guessed)

    def give(self, role: str, column: int, why: str, guessed: bool = False) -> None:
        self.chosen[role] = column
        self.take(column, role, why, guessed)

    def give_by_name(self, role: str, column: int) -> None:
        name = self.names[column]
        exact = plain_name(name) == plain_name(role)
        self.give(role, column, "its name says so" if exact else "its name suggests it", not exact)
        if not exact and role in FIELDS:
            self.source.notes.append(f"The {role_title(role)} was taken from the column {quoted(name)}.")

    def is_open(self, role: str) -> bool:
        """Whether a guess may still fill it."""
        return role not in self.wanted and self.chosen.keys().isdisjoint((role, *rivals_of(role)))

    def is_free(self, column: int) -> bool:
        return column in self.spare and column not in self._kept

    def suggesting(self, *roles: str) -> list[int]:
        """The free columns whose headers suggest one of these roles, the likeliest first."""
        columns = [
            column
            for column in self.spare
            if (header := self.headers[column]).role in roles and header.side != BACK and column not in self._kept
        ]
        return sorted(columns, key=lambda column: (column in self._blank, self.headers[column].rank))

    def header(self, role: str) -> Header | None:
        return self.headers[self.chosen[role]] if role in self.chosen else None

    def question(self, cause: str, column: int, line: int | None = None, advice: str = "") -> NeedsChoice:
        """About a column that may mean something else, or nothing."""
        name, spelled = self.names[column], self.source.options.spelled_columns
        other = f"pass over the column with {spelled(SKIP, name=name)}, or keep it with {spelled(RESOURCE, name=name)}"
        return NeedsChoice(cause, "columns", line=line, column=quoted(name), advice=advice + other)

    def _guess(self, table: TextTable, known: Mapping[str, int]) -> None:
        for role, column in (guess_ends(self.names) | dict(known)).items():
            if self.is_open(role) and column in self.spare:
                by_place = role in known and role not in guess_ends(self.names)
                self.give(role, column, "it stands in that place" if by_place else "its name says so")
        for role in (role for role in FIELDS[2:] if role not in ("gain", "loss") and self.is_open(role)):
            columns = self.suggesting(role)
            columns = [one for one in columns if self.headers[one].base != "label" or _starts_numeric(table, one)]
            if columns:
                self.give_by_name(role, columns[0])
        for column in self.suggesting(*(role for role in ("gain", "loss") if self.is_open(role))):
            header = self.headers[column]
            if not header.rank or any(re.match(rf"\W*\d|{UNCOMPUTED}", cell) for cell in table.sample(column)):
                self.give_by_name(header.role, column)
                break

    def _require_ends(self) -> None:
        chosen, hint = self.chosen, ""
        if absent := [name for role, name in self.wanted.items() if name and role not in chosen]:
            problem, hint = f"there is no column {quoted(absent[0])}", did_you_mean(absent[0], self.names)
        elif not {"from", "to"} <= chosen.keys():
            problem = "it is unclear which columns hold the ends of the arcs"
        elif clash := [(role, rival) for role in chosen for rival in rivals_of(role) if rival in chosen]:
            problem = "choose a column for either the {} or the {}, not for both".format(*map(role_title, clash[0]))
        elif chosen["from"] == chosen["to"]:
            problem = '"from" and "to" need different columns'
        else:
            return
        advice = f"the columns are {listed(self.names)}"
        if unknown := [field for field in ("from", "to") if field not in chosen]:
            advice = f"say it with {self.source.options.spelled_columns(*unknown)}; {advice}"
        raise NeedsChoice(problem + hint, "columns", advice="" if hint else advice)


def note_skipped(table: TextTable, columns: list[int], source: Source, why: str = "it holds no amounts") -> None:
    blank = {column for column in columns if table.is_blank(column)}
    for column in columns:
        roles = None if ("arc", table.names[column]) in source.account else ()
        source.record(table.names[column], SKIP, "it is empty" if column in blank else why, roles=roles)
    if skipped := [table.names[column] for column in columns if column not in blank]:
        subject = "column {} was" if len(skipped) == 1 else "columns {} were"
        source.notes.append(f"The {subject.format(listed(skipped))} skipped.")


def _starts_numeric(table: TextTable, column: int) -> bool:
    sample = table.sample(column)
    return bool(sample) and all(is_amount(part) for cell in sample for part in _halves(cell))


def _halves(label: str) -> list[str]:
    """Of a flow over a capacity."""
    return [label] if is_amount(label) else label.split("/", 1)
