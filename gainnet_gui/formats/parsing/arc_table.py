"""From a table with one arc to a row, to a network. Every format that lists arcs goes through here."""

import unicodedata
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from gainnet_gui.formats.errors import NeedsChoice, ReadError
from gainnet_gui.formats.formulas import unguarded
from gainnet_gui.formats.options import ARC_NUMBERS
from gainnet_gui.formats.parsing.columns import choose, names_a_field, note_skipped
from gainnet_gui.formats.parsing.source import Source, require_room_for_resources
from gainnet_gui.formats.parsing.table_numbers import Numbers
from gainnet_gui.formats.parsing.text_table import TextTable, distinct, unnamed
from gainnet_gui.network import Array, Network
from gainnet_gui.network.fields import ARC_FIELDS, COST, FIELDS, FINITE, FINITE_AMOUNT, Field, Kind
from gainnet_gui.network.numbers import TRUTH, counted, gain_from_loss, listed, plain_name, quoted

_DIRECTIONS = {"directed": False, "undirected": True, "mutual": True}
# Header: the model's column, and what the cells' words mean for it.
_FLAGS: dict[str, tuple[str, dict[str, bool]]] = {
    **{plain_name(field.key): (field.name, TRUTH) for field in ARC_FIELDS if field.kind == Kind.FLAG},
    "bidirectional": ("two_way", TRUTH),
    "undirected": ("two_way", TRUTH),
    "directed": ("two_way", {word: not truth for word, truth in TRUTH.items()}),
    "type": ("two_way", _DIRECTIONS),
}
_INVISIBLE = str.maketrans("\u00a0\u202f", "  ", "\u200b\ufeff")
_NOT_AMOUNTS = {"id", "label", "name", "key", "arcid", "edgeid", "linkid", "fromlabel", "tolabel", "mirror"}
RESOURCE_PREFIX = "resource:"


def resource_header(name: str, use: Array) -> str:
    """A resource's column name in an export, marked if it could be taken for something else or passed over."""
    special = (
        names_a_field(name)
        or plain_name(name) in {*_FLAGS, *_NOT_AMOUNTS, ""}
        or name.startswith((RESOURCE_PREFIX, "column "))
        or (plain_name(name) != COST and use.min(initial=0.0) < 0)
    )
    return RESOURCE_PREFIX + name if special else name


def network_from(
    table: TextTable,
    source: Source,
    known: Mapping[str, int] | None = None,
    resources: Mapping[str, int] | None = None,
    ends: tuple[list[str], Array, Array] | None = None,
    two_way: Array | bool = False,
) -> Network:
    """Nodes come in order of first mention. Progress runs from a half to the end.

    A format with fixed columns passes those of the fields as `known`, and names its `resources`.
    One that has its own list of nodes passes the ids, tails and heads as `ends`, and which arcs are `two_way`.
    """
    chosen = choose(table, source, known)
    if ends and (chosen["from"], chosen["to"]) != (0, 1):
        raise NeedsChoice('this format says itself where an arc runs: "from" and "to" cannot be chosen', "columns")
    ids, tail, head = ends or node_numbers_of(table, chosen["from"], chosen["to"], source.notes)
    source.progress(0.7)
    spare = [
        column for column in range(len(table.names)) if column not in chosen.values() or column == chosen.get(COST)
    ]
    fields: dict[str, Any] = _take_flags(table, spare)
    fields["two_way"] = fields.get("two_way", np.zeros(len(tail), bool)) | two_way
    fields["labels"] = _take_labels(table, spare, len(ids), (tail, head))
    amounts = [column for field, column in chosen.items() if field not in ("from", "to")]
    amounts += [column for column in spare if _may_be_resource(table, column)]
    costs = [column for column in amounts if column == chosen.get(COST) or plain_name(table.names[column]) == COST]
    numbers = Numbers(table, source, amounts, money=costs)
    numbers.done = 0.7
    fields["capacity"] = _capacities(numbers, chosen.get("capacity"))
    numbers.done = 0.8
    if field := next((field for field in ("gain", "loss") if field in chosen), None):
        fields["gain"] = _gains(numbers, chosen[field], field == "loss")
    numbers.done = 0.9
    for key, column in chosen.items():
        if key in ARC_NUMBERS and key not in ("capacity", "gain"):
            fields[ARC_NUMBERS[key].name] = _amounts(numbers, column, ARC_NUMBERS[key])
    if "minimum" in fields and not _fits_one_way(numbers, chosen["minimum"], fields["minimum"], fields["two_way"]):
        del fields["minimum"]
        spare.append(chosen["minimum"])
    fields["resources"] = _take_resources(numbers, spare, chosen.get(COST), resources)
    note_skipped(table, spare, source)
    return Network.build(ids, tail, head, **fields)


def with_nodes(network: Network, ids: Sequence[str], **columns: Any) -> Network:
    """The same arcs among these nodes, which must include all of the network's own."""
    index = {node_id: number for number, node_id in enumerate(ids)}
    number = np.array([index[node_id] for node_id in network.ids.tolist()], np.int32)
    arcs = {field.name: getattr(network, field.name) for field in ARC_FIELDS}
    arcs |= {"tail": number[network.tail], "head": number[network.head], "resources": network.resources}
    labels = np.array(columns.pop("labels", [""] * len(ids)), object)
    labels[number] = np.where(labels[number] == "", network.labels, labels[number])
    return Network.build(ids, labels=labels, **arcs, **columns)


def node_numbers_of(table: TextTable, tail: int, head: int, notes: list[str]) -> tuple[list[str], Array, Array]:
    ids, codes = distinct(np.stack([table.columns[tail], table.columns[head]], axis=1).ravel())
    if not all(map(str.isascii, ids)):
        ids, codes = _join_lookalikes(ids, codes, notes)
    if "" in ids:
        row, end = divmod(int((codes == ids.index("")).argmax()), 2)
        raise table.fault(row, (tail, head)[end], "the node is missing")
    if len(spellings := {node_id.lower(): node_id for node_id in ids}) < len(ids):
        twin = next(node_id for node_id in ids if spellings[node_id.lower()] != node_id)
        pair = f"{quoted(twin)} and {quoted(spellings[twin.lower()])}"
        notes.append(f"Ids that differ only in letter case, such as {pair}, were kept as different nodes.")
    return list(map(unguarded, ids)), codes[::2], codes[1::2]


def _take_labels(table: TextTable, spare: list[int], count: int, ends: tuple[Array, Array]) -> Array:
    labels = np.full(count, "", object)
    for column in list(spare):
        if nodes := {"fromlabel": ends[:1], "tolabel": ends[1:]}.get(plain_name(table.names[column])):
            texts, codes = distinct(table.columns[column])
            given = table.columns[column] != b""
            labels[nodes[0][given]] = np.array(list(map(unguarded, texts)), object)[codes[given]]
            spare.remove(column)
    return labels


def _join_lookalikes(ids: list[str], codes: Array, notes: list[str]) -> tuple[list[str], Array]:
    """Pasted text brings no-break spaces and accents in two parts, which would split a node in two unseen."""
    plain = [unicodedata.normalize("NFC", node_id.translate(_INVISIBLE)).strip() for node_id in ids]
    index: dict[str, int] = {}
    number = np.array([index.setdefault(node_id, len(index)) for node_id in plain], np.int32)
    if len(index) < len(ids):
        example = quoted(list(index)[np.bincount(number).argmax()])
        notes.append(f"Spellings of an id that differ only invisibly, as for {example}, were taken as one node.")
    return list(index), number[codes]


def _take_flags(table: TextTable, spare: list[int]) -> dict[str, Array]:
    flags: dict[str, Array] = {}
    for column in list(spare):
        field, meanings = _FLAGS.get(plain_name(table.names[column]), ("", {}))
        if not field or field in flags:
            continue
        texts, codes = distinct(table.columns[column])
        words = [text.casefold() for text in texts]
        if meanings is _DIRECTIONS and meanings.keys().isdisjoint(words):
            continue  # some other kind of type
        for code, word in enumerate(words):
            if word and word not in meanings:
                expected = "Directed or Undirected" if meanings is _DIRECTIONS else "true or false"
                raise table.fault(int((codes == code).argmax()), column, f"{quoted(texts[code])} should be {expected}")
        flags[field] = np.array([meanings.get(word, FIELDS[field].default) for word in words], bool)[codes]
        spare.remove(column)
    return flags


def _capacities(numbers: Numbers, column: int | None) -> Array:
    table = numbers.table
    values = np.full(len(table.lines), np.nan)
    hint = f", or pick one of {listed(table.names)} with {numbers.source.options.spelled_columns('capacity')}"
    if column is not None:
        values, hint = numbers.column(column), ""
        table.require(column, ~(values < 0), "a capacity must be 0 or more")
    if (missing := np.isnan(values)).any():
        values[missing] = numbers.source.missing_capacity(int(missing.sum()), table.lines[missing.argmax()], hint)
    return values


def _fill_blanks(numbers: Numbers, column: int, values: Array, default: float, outcome: str) -> Array:
    if (blank := np.isnan(values)).any():
        table = numbers.table
        first = numbers.source.row_name(table.lines[blank.argmax()])
        numbers.source.notes.append(
            f"{counted(int(blank.sum()), 'arc has', 'arcs have')} no value in the column "
            f"{quoted(table.names[column])} (first on {first}) and {outcome}."
        )
        values[blank] = default
    return values


def _gains(numbers: Numbers, column: int, is_loss: bool) -> Array:
    table = numbers.table
    values, cells = numbers.column(column), table.columns[column]
    losses = np.full(len(values), is_loss)
    percent = np.zeros(len(values), bool)
    if cells.dtype == object or b"%" in cells.tobytes():
        texts, codes = distinct(cells)
        percent = np.array([text.endswith("%") for text in texts], bool)[codes]
        if not is_loss:  # as in the editor, a gain of -10% is a change
            losses = percent & np.array([text.startswith(("+", "-", "−")) for text in texts], bool)[codes]
            values[losses] *= -1
    if "%" in table.names[column]:
        values[~percent] = _mapped(lambda value: float(f"{value / 100:.15g}"), values[~percent])
    values[losses] = _mapped(gain_from_loss, values[losses])
    rule = "a loss must be below 100% (write 5% or 0.05)" if is_loss else "a gain must be above 0 and finite"
    table.require(column, ~(values <= 0) & ~np.isinf(values), rule)
    return _fill_blanks(numbers, column, values, 1.0, "got a gain of 1")


def _mapped(function: Callable[[float], float], values: Array) -> Array:
    different, codes = np.unique(values, return_inverse=True)
    return np.array([function(value) for value in different.tolist()], np.float64)[codes]


def _amounts(numbers: Numbers, column: int, field: Field) -> Array:
    """An empty cell is the default, and needs no note: most arcs have no minimum."""
    values = numbers.column(column)
    values[np.isnan(values)] = field.default
    numbers.table.require(column, field.accepts(values), f"a {field.key} must be {field.allowed.wording}")
    return values


def _fits_one_way(numbers: Numbers, column: int, minimum: Array, two_way: Array) -> bool:
    """False if the column is on two-way arcs as a resource that the user limits."""
    if not (clash := two_way & (minimum > 0)).any():
        return True
    table, options = numbers.table, numbers.source.options
    if table.names[column].lower() in map(str.lower, options.limited):
        return False
    cause = "a two-way arc cannot have a minimum; if this column is something else, rename it"
    raise NeedsChoice(cause, "columns", line=table.lines[clash.argmax()], column=quoted(table.names[column]))


def _uses(numbers: Numbers, column: int, is_cost: bool = False) -> Array:
    """Only a cost, or what we marked as a resource, may be negative: other such columns are coordinates or the like."""
    values = numbers.column(column)
    allowed = FINITE if is_cost or numbers.table.names[column].startswith(RESOURCE_PREFIX) else FINITE_AMOUNT
    rule = f"a {COST if is_cost else 'resource'} must be {allowed.wording}"
    numbers.table.require(column, allowed.holds(values) | np.isnan(values), rule)
    return _fill_blanks(numbers, column, values, 0.0, "got 0")


def _may_be_resource(table: TextTable, column: int) -> bool:
    name = table.names[column]
    return name != unnamed(column) and plain_name(name) not in _NOT_AMOUNTS


def _take_resources(
    numbers: Numbers, spare: list[int], cost: int | None, fixed: Mapping[str, int] | None
) -> dict[str, Array]:
    """From the `fixed` columns, or else from all that hold numbers. A bad one is skipped, unless it is the cost."""
    table, source = numbers.table, numbers.source
    if fixed is None:
        columns = [column for column in spare if _may_be_resource(table, column)]
        candidates = {unguarded(table.names[column]).removeprefix(RESOURCE_PREFIX): column for column in columns}
    else:
        candidates = dict(fixed)
    named = _with_chosen_cost(candidates, cost) if COST in source.options.columns else candidates
    resources: dict[str, Array] = {}
    for name, column in named.items():
        is_cost = plain_name(name) == COST
        is_asked_for = fixed is not None or (is_cost and COST in source.options.columns)
        if not is_asked_for and not numbers.has_any(column):
            continue
        require_room_for_resources(len(resources) + 1, len(table.lines))
        try:
            resources[name] = _uses(numbers, column, is_cost)
        except ReadError as error:
            if is_cost or is_asked_for or isinstance(error, NeedsChoice):
                raise
            error.with_rows_named(source.row_name)
            source.notes.append(f"The column {quoted(table.names[column])} was skipped ({error}).")
        if column in spare:
            spare.remove(column)
    return resources


def _with_chosen_cost(columns: dict[str, int], cost: int | None) -> dict[str, int]:
    """The chosen column becomes the resource `cost`, and no other may pass for that."""
    columns = {name: column for name, column in columns.items() if column == cost or plain_name(name) != COST}
    if cost is None or COST in map(plain_name, columns):
        return columns
    return {name: column for name, column in columns.items() if column != cost} | {COST: cost}
