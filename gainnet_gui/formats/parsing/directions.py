"""Which way each row of a table runs: by a flag, by a second capacity for the way back, or as a power line."""

import re

import numpy as np

from gainnet_gui.formats.account import SKIP
from gainnet_gui.formats.parsing.columns import Roles
from gainnet_gui.formats.parsing.table_numbers import is_number
from gainnet_gui.formats.parsing.text_table import TextTable, flag_word
from gainnet_gui.network import Array
from gainnet_gui.network.numbers import TRUTH, counted, parse_number, plain_name, quoted

UNSAID, FORWARD, BACKWARD, BOTH, NEITHER = range(5)


def _meaning(way: int, words: str) -> dict[str, int]:
    return dict.fromkeys(words.split(), way)


# These give a column away under any header.
_PLAIN = _meaning(FORWARD, "directed oneway unidirectional") | _meaning(BOTH, "undirected mutual twoway bidirectional")
_WORDS = (
    _PLAIN
    | _meaning(FORWARD, "forward forwards fwd ft ab atob fromto one 1way uni single -> --> → > =>")
    | _meaning(BACKWARD, "backward backwards back bwd reverse reversed rev tf ba btoa tofrom -1 <- <-- ← < <=")
    | _meaning(BOTH, "both bothways bothdirections two 2way bi bidir either double alternating reversible")
    | _meaning(BOTH, "<-> <--> ↔ ⇄ <> <=>")
)
_LETTERS = {"b": BOTH, "f": FORWARD, "t": BACKWARD, "n": NEITHER}  # of road data, where T is not true
_SIGNS = {"1": FORWARD, "0": BOTH}  # of transport models
_HEADINGS = {
    *"n s e w ne nw se sw nb sb eb wb north south east west northbound southbound eastbound westbound".split(),  # noqa: SIM905
    *("inbound", "outbound", "northeast", "northwest", "southeast", "southwest"),
}
_OF_POWER_LINES = {"snom", "ratea", "reactance", "xpu", "brx", "xohmperkm", "maxika", "susceptance"}
_ROLES = ("one_way", "direction", "two_way")
# An export of a road map calls every edge directed, and GMNS's dir_flag is about the drawn shape.
_WEAKER = {"directed": 1, "dirflag": 2}
_OF_GRAPHS = ("type", "undirected")  # where two opposite rows with different numbers are two edges


def are_power_lines(roles: Roles) -> bool:
    """PyPSA's links also join buses, but run one way."""
    names = set(map(plain_name, roles.names))
    if "pnom" in names and "snom" not in names:
        return False
    ends = [plain_name(roles.names[roles.chosen[end]]) for end in ("from", "to")]
    return all(re.search("bus(?!stop|station|route|line|iness)", end) for end in ends) or not names.isdisjoint(
        _OF_POWER_LINES
    )


def find_flag(table: TextTable, roles: Roles) -> tuple[str, int] | None:
    """The role and the column that say which way the rows run."""
    if chosen := [(role, roles.chosen[role]) for role in _ROLES if role in roles.chosen]:
        return chosen[0]
    candidates = [
        (role, column)
        for role in filter(roles.is_open, _ROLES)
        for column in roles.suggesting(role)
        if not table.is_blank(column) and not (role == "direction" and _is_heading(table.sample(column)))
    ]
    candidates.sort(
        key=lambda pair: (table.names[pair[1]] != "two_way", _WEAKER.get(plain_name(table.names[pair[1]]), 0))
    )
    for _, column in candidates[1:]:
        roles.take(column, SKIP, f"{quoted(table.names[candidates[0][1]])} gives the direction")
        roles.source.notes.append(f"The column {quoted(table.names[column])} was skipped.")
    if candidates:
        roles.give_by_name(*candidates[0])
        return candidates[0]
    for column in filter(roles.is_free, roles.spare if roles.is_open("direction") else ()):
        words, name = set(map(flag_word, table.sample(column, 100))) - {""}, plain_name(table.names[column])
        if words & _PLAIN.keys() and (name == "type" or words <= _WORDS.keys()):
            roles.give("direction", column, "its cells say so", guessed=name != "type")
            return "direction", column
        if name == "pminpu" and words & {"-1"}:
            roles.give("direction", column, "a PyPSA link with -1 here runs both ways", guessed=True)
            return "direction", column
    return None


def _is_heading(sample: list[str]) -> bool:
    """Compass points or degrees."""
    if all(map(is_number, sample)):
        return max(map(parse_number, sample)) > 9
    return set(map(flag_word, sample)) <= _HEADINGS | {""}


def ways_by_flag(table: TextTable, roles: Roles, role: str, column: int) -> Array:
    words, codes = table.words(column)
    yes, no = (BOTH, FORWARD) if role == "two_way" else (FORWARD, BOTH)
    meanings = _WORDS | (_SIGNS if role == "direction" else {w: yes if truth else no for w, truth in TRUTH.items()})
    if role != "two_way" and not {"b", "ft", "tf"}.isdisjoint(words):
        meanings |= _LETTERS
    if plain_name(table.names[column]) == "pminpu":
        meanings = {"-1": BOTH, "0": FORWARD}
    counts_ways = role == "direction" and set(words) <= {"1", "2", ""}
    if counts_ways and role in roles.wanted:
        meanings["2"] = BOTH
    is_road = role == "one_way" and roles.headers[column].base != "directed"
    meanings[""] = meanings["unknown"] = BOTH if is_road else UNSAID  # a road that is not marked one-way is not
    for code, word in enumerate(words):
        if word not in meanings:
            row = int((codes == code).argmax())
            table.require_computed(row, column)
            expected = "forward, backward or both" if role == "direction" else "true or false"
            way = roles.source.options.spelled_columns(role, name=table.names[column])
            advice = f"if 2 means both ways, say so with {way}; or " * counts_ways
            cause = f"{quoted(table.text(row, column))} should be {expected}"
            raise roles.question(cause, column, table.lines[row], advice)
    ways = np.array([meanings[word] for word in words], np.int8)[codes]
    if not is_literal(roles, column) and plain_name(table.names[column]) != "type" and (ways > FORWARD).any():
        phrases = {BOTH: "both ways", BACKWARD: "backwards", NEITHER: "neither way"}
        counts = [(int((ways == way).sum()), phrase) for way, phrase in phrases.items()]
        said = " and ".join(f"{counted(count, 'row runs', 'rows run')} {phrase}" for count, phrase in counts if count)
        roles.source.guess(f"By the column {quoted(table.names[column])}, {said}.")
    return ways


def is_literal(roles: Roles, column: int) -> bool:
    """Our own exports list each two-way arc once."""
    return roles.names[column] == "two_way"


def listed_twice(roles: Roles, flag: int | None, among: Array, ends: tuple[Array, Array], capacity: Array) -> Array:
    """Per row, whether it is one direction of a two-way link whose other direction has a row too."""
    twice = mirrored(among, *ends, capacity, capacity)
    if flag is None:  # a grid has parallel circuits in any orientation, so only a table that mirrors every line counts
        return twice if (twice == (among & (ends[0] != ends[1]))).all() else np.zeros_like(twice)
    if plain_name(roles.names[flag]) not in _OF_GRAPHS:
        twice |= mirrored(among & ~twice, *ends, *[np.zeros(len(among))] * 2)
    return twice


def mirrored(among: Array, tail: Array, head: Array, there: Array, back: Array) -> Array:
    """Per row, whether it pairs off with another that has its ends, and its two numbers, the other way round."""
    paired = np.zeros(len(among), bool)
    if not len(rows := np.flatnonzero(among & (tail != head))):
        return paired
    side = tail[rows] > head[rows]
    keys = [np.where(side, b[rows], a[rows]) for a, b in ((tail, head), (head, tail), (there, back), (back, there))]
    order = np.lexsort([side, *keys])
    starts = np.concatenate([[True], np.logical_or.reduce([key[order][1:] != key[order][:-1] for key in keys])])
    group, first = starts.cumsum() - 1, np.flatnonzero(starts)
    size, turned = np.bincount(group), np.bincount(group, side[order]).astype(int)
    place = np.arange(len(rows)) - first[group] - np.where(side[order], (size - turned)[group], 0)
    paired[rows[order]] = place < np.minimum(turned, size - turned)[group]
    return paired
