"""From a table with one arc to a row, to a network. Every format that lists arcs goes through here."""

import unicodedata
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from gainnet_gui.formats.formulas import unguarded
from gainnet_gui.formats.options import NeedsChoice
from gainnet_gui.formats.parsing.columns import choose, names_a_field, plain_name
from gainnet_gui.formats.parsing.source import Source, listed, require_room_for_resources
from gainnet_gui.formats.parsing.table import Table, distinct, unnamed
from gainnet_gui.formats.parsing.table_numbers import Numbers
from gainnet_gui.network import Array, InputError, Network
from gainnet_gui.network.numbers import TRUTH, counted, gain_from_loss, quoted

_DIRECTIONS = {"directed": False, "undirected": True, "mutual": True}
# Header: the model's column, and what the cells' words mean for it.
_FLAGS: dict[str, tuple[str, dict[str, bool]]] = {
    "twoway": ("two_way", TRUTH),
    "bidirectional": ("two_way", TRUTH),
    "undirected": ("two_way", TRUTH),
    "directed": ("two_way", {word: not truth for word, truth in TRUTH.items()}),
    "type": ("two_way", _DIRECTIONS),
    "reversible": ("reversible", TRUTH),
}
_INVISIBLE = str.maketrans("\u00a0\u202f", "  ", "\u200b\ufeff")
_NOT_AMOUNTS = {"id", "label", "name", "key", "arcid", "edgeid", "linkid", "fromlabel", "tolabel", "mirror"}
RESOURCE_PREFIX = "resource:"


def resource_header(name: str) -> str:
    """A resource's column name in an export, marked if it could be taken for something else."""
    special = (
        names_a_field(name)
        or plain_name(name) in {*_FLAGS, *_NOT_AMOUNTS, ""}
        or name.startswith((RESOURCE_PREFIX, "column "))
    )
    return RESOURCE_PREFIX * special + name


def network_from(
    table: Table,
    source: Source,
    known: Mapping[str, int] | None = None,
    resources: Mapping[str, int] | None = None,
    ends: tuple[list[str], Array, Array] | None = None,
) -> Network:
    """Nodes come in order of first mention. Progress runs from a half to the end.

    A format with fixed columns passes those of the fields as `known`, and names its `resources`.
    One that has its own list of nodes passes the ids, tails and heads as `ends`.
    """
    chosen = choose(table, source, known)
    if ends and (chosen["from"], chosen["to"]) != (0, 1):
        raise NeedsChoice('this format says itself where an arc runs: "from" and "to" cannot be chosen', "columns")
    ids, tail, head = ends or _ends(table, chosen["from"], chosen["to"], source.notes)
    source.progress(0.7)
    spare = [column for column in range(len(table.names)) if column not in chosen.values()]
    fields: dict[str, Any] = _take_flags(table, spare)
    fields["labels"] = _take_labels(table, spare, len(ids), (tail, head))
    amounts = [column for field, column in chosen.items() if field not in ("from", "to")]
    numbers = Numbers(table, source, amounts + [column for column in spare if _may_be_resource(table, column)])
    numbers.done = 0.7
    fields["capacity"] = _capacities(numbers, chosen.get("capacity"))
    numbers.done = 0.8
    if field := next((field for field in ("gain", "loss") if field in chosen), None):
        fields["gain"] = _gains(numbers, chosen[field], field == "loss")
    numbers.done = 0.9
    if resources is None:
        fields["resources"] = _take_resources(numbers, spare)
    else:
        fields["resources"] = {name: _uses(numbers, column) for name, column in resources.items()}
        spare = [column for column in spare if column not in resources.values()]
    if skipped := [table.names[column] for column in spare if not table.is_blank(column)]:
        subject = "column {} was" if len(skipped) == 1 else "columns {} were"
        source.notes.append(f"The {subject.format(listed(skipped))} skipped.")
    return Network.build(ids, tail, head, **fields)


def with_nodes(network: Network, ids: Sequence[str], **columns: Any) -> Network:
    """The same arcs among these nodes, which must include all of the network's own."""
    index = {node_id: number for number, node_id in enumerate(ids)}
    number = np.array([index[node_id] for node_id in network.ids.tolist()], np.int32)
    arcs = {name: getattr(network, name) for name in ("capacity", "gain", "two_way", "reversible", "resources")}
    labels = np.array(columns.pop("labels", [""] * len(ids)), object)
    labels[number] = np.where(labels[number] == "", network.labels, labels[number])
    return Network.build(ids, number[network.tail], number[network.head], labels=labels, **arcs, **columns)


def _ends(table: Table, tail: int, head: int, notes: list[str]) -> tuple[list[str], Array, Array]:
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


def _take_labels(table: Table, spare: list[int], count: int, ends: tuple[Array, Array]) -> Array:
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


def _take_flags(table: Table, spare: list[int]) -> dict[str, Array]:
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
        flags[field] = np.array([meanings.get(word, field == "reversible") for word in words], bool)[codes]
        spare.remove(column)
    return flags


def _require(table: Table, column: int, valid: Array, rule: str) -> None:
    if not valid.all():
        row = int(valid.argmin())
        raise table.fault(row, column, f"{rule}, not {quoted(table.text(row, column))}")


def _capacities(numbers: Numbers, column: int | None) -> Array:
    table = numbers.table
    values = np.full(len(table.lines), np.nan)
    hint = f", or pick one of {listed(table.names)} with --column capacity=NAME"
    if column is not None:
        values, hint = numbers.column(column), ""
        _require(table, column, ~(values < 0), "a capacity must be 0 or more")
    if (missing := np.isnan(values)).any():
        values[missing] = numbers.source.missing_capacity(int(missing.sum()), table.lines[missing.argmax()], hint)
    return values


def _fill_blanks(numbers: Numbers, column: int, values: Array, default: float, outcome: str) -> Array:
    if (blank := np.isnan(values)).any():
        table = numbers.table
        numbers.source.notes.append(
            f"{counted(int(blank.sum()), 'arc has', 'arcs have')} no value in the column "
            f"{quoted(table.names[column])} (first on line {table.lines[blank.argmax()]}) and {outcome}."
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
    _require(table, column, ~(values <= 0) & ~np.isinf(values), rule)
    return _fill_blanks(numbers, column, values, 1.0, "got a gain of 1")


def _mapped(function: Callable[[float], float], values: Array) -> Array:
    different, codes = np.unique(values, return_inverse=True)
    return np.array([function(value) for value in different.tolist()], np.float64)[codes]


def _uses(numbers: Numbers, column: int) -> Array:
    values = numbers.column(column)
    _require(numbers.table, column, ~(values < 0) & ~np.isinf(values), "a resource must be 0 or more and finite")
    return _fill_blanks(numbers, column, values, 0.0, "got 0")


def _may_be_resource(table: Table, column: int) -> bool:
    name = table.names[column]
    return name != unnamed(column) and plain_name(name) not in _NOT_AMOUNTS


def _take_resources(numbers: Numbers, spare: list[int]) -> dict[str, Array]:
    table = numbers.table
    resources: dict[str, Array] = {}
    for column in [column for column in spare if _may_be_resource(table, column) and numbers.has_any(column)]:
        require_room_for_resources(len(resources) + 1, len(table.lines))
        try:
            resources[unguarded(table.names[column]).removeprefix(RESOURCE_PREFIX)] = _uses(numbers, column)
        except NeedsChoice:
            raise
        except InputError as error:
            numbers.source.notes.append(f"The column {quoted(table.names[column])} was skipped ({error}).")
        spare.remove(column)
    return resources
