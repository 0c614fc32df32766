"""Which rows of a table are in service."""

import numpy as np

from gainnet_gui.formats.account import SKIP
from gainnet_gui.formats.parsing.columns import Roles
from gainnet_gui.formats.parsing.table_numbers import is_number
from gainnet_gui.formats.parsing.text_table import TextTable, flag_word
from gainnet_gui.network import Array
from gainnet_gui.network.numbers import TRUTH, counted, quoted

_RUNNING = "on in up ok open opened active enabled online inservice inuse inoperation operational operating existing "
_RUNNING += "available working running energized energised live built normal commissioned connected aktiv inbetrieb cv"
_STOPPED = (
    "off out down closed shut inactive disabled offline outofservice notinservice outofuse outoforder oos outage "
)
_STOPPED += "unavailable failed broken blocked maintenance undermaintenance retired decommissioned abandoned removed "
_STOPPED += "repair underrepair ausserbetrieb horsservice cancelled "
_STOPPED += "removed mothballed disconnected deenergized planned proposed construction underconstruction"
STOPPED = frozenset(_STOPPED.split())
_STATES = dict.fromkeys(_RUNNING.split(), True) | dict.fromkeys(STOPPED, False)
_NEVER_ELSE = {"inservice", "outofservice", "notinservice"}  # these give a column away under any header
OFTEN_ELSE = {
    "service",
    "available",
    "open",
    "outage",
    "blocked",
    "operating",
    "state",
    "built",
    "failed",
    "working",
}  # as headers


def serves(word: str, negated: bool = False) -> bool | None:
    """None for a word that does not tell."""
    return TRUTH[word] != negated if word in TRUTH else _STATES.get(word) if word else True


def in_service(table: TextTable, roles: Roles, is_power: bool) -> Array:
    """Per row, whether no column says that it is out of service."""
    serving = np.ones(len(table.lines), bool)
    for role, column in _columns(table, roles):
        words, codes = table.words(column)
        meanings = [serves(word, role == "out_of_service") for word in words]
        if roles.headers[column].role != role and role not in roles.wanted:  # a column of remarks
            meanings = [word not in STOPPED for word in words]
        for code, word in enumerate(words):
            is_switch = is_power and word in ("open", "opened", "closed")  # a closed switch conducts
            if meanings[code] is None or (is_switch and role not in roles.wanted):
                row = int((codes == code).argmax())
                table.require_computed(row, column)
                cause = f"it is unclear whether {quoted(table.text(row, column))} means in service"
                raise roles.question(cause, column, table.lines[row], "write yes or no, ")
        says_yes = np.array(meanings, bool)[codes]
        if idle := int((serving & ~says_yes).sum()):
            rows, name = counted(idle, "row is", "rows are"), quoted(table.names[column])
            first = roles.source.row_name(table.lines[(serving & ~says_yes).argmax()])
            roles.source.guess(f"{rows} out of service by the column {name} (first on {first}), and left out.")
        serving &= says_yes
    return serving


def _columns(table: TextTable, roles: Roles) -> list[tuple[str, int]]:
    both = ("in_service", "out_of_service")
    if not roles.wanted.keys().isdisjoint(both):
        return [(role, roles.chosen[role]) for role in both if role in roles.chosen]
    found = []
    for column in filter(roles.is_free, list(roles.spare)):
        header, sample = roles.headers[column], table.sample(column, 100)
        words = set(map(flag_word, sample))
        if header.role in both and sample:
            if header.base in OFTEN_ELSE and any(serves(word) is None for word in words) and not words & STOPPED:
                if not any(map(is_number, sample)):
                    roles.take(column, SKIP, "it holds more than yes and no")
                    roles.source.notes.append(f"The column {quoted(table.names[column])} was skipped.")
                continue
            roles.give_by_name(header.role, column)
            found.append((header.role, column))
        elif words & _NEVER_ELSE:
            roles.give("in_service", column, "its cells say so", guessed=True)
            found.append(("in_service", column))
    return found
