"""The nodes that a table's two columns of ends name. One node may be spelled in several ways."""

import unicodedata
from collections.abc import Container

import numpy as np

from gainnet_gui.formats.formulas import unguarded
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.formats.parsing.text_table import UNCOMPUTED, TextTable, distinct
from gainnet_gui.network import Array, Network
from gainnet_gui.network.fields import NODE_FIELDS
from gainnet_gui.network.naming import whole_spelling
from gainnet_gui.network.numbers import quoted

Ends = tuple[list[str], Array, Array]  # the ids, and each arc's tail and head
_INVISIBLE = str.maketrans("\u00a0\u202f", "  ", "\u200b\ufeff")
_SPREADSHEET_ERRORS = ("#REF!", "#N/A", "#VALUE!", "#NAME?")


def node_numbers_of(table: TextTable, tail: int, head: int, source: Source) -> Ends:
    ids, codes = distinct(np.stack([table.columns[tail], table.columns[head]], axis=1).ravel())
    if not (everything := "\n".join(ids)).isascii():
        ids, codes = _join_lookalikes(ids, codes, source.notes)
    faults = {"": "the node is missing"}
    if "#" in everything:
        faults |= {text: f"{text} is a spreadsheet's error, and no node" for text in _SPREADSHEET_ERRORS}
        faults |= {text: "" for text in ids if text.startswith(UNCOMPUTED)}
    for text in (text for text in faults if text in ids):
        row, end = divmod(int((codes == ids.index(text)).argmax()), 2)
        raise table.fault(row, (tail, head)[end], faults[text])
    ids = list(map(unguarded, ids))
    if renamed := _by_label(ids, source) or joined_numbers(ids, source):
        ids, codes = merged([renamed.get(node_id, node_id) for node_id in ids], codes)
    if len(spellings := {node_id.lower(): node_id for node_id in ids}) < len(ids):
        twin = next(node_id for node_id in ids if spellings[node_id.lower()] != node_id)
        pair = f"{quoted(twin)} and {quoted(spellings[twin.lower()])}"
        source.notes.append(f"Ids that differ only in letter case, such as {pair}, were kept as different nodes.")
    return ids, codes[::2], codes[1::2]


def merged(ids: list[str], codes: Array) -> tuple[list[str], Array]:
    index: dict[str, int] = {}
    number = np.array([index.setdefault(node_id, len(index)) for node_id in ids], np.int32)
    return list(index), number[codes]


def floats_among(ids: list[str]) -> dict[str, str]:
    """The ids that spell a whole number as a float, each with its plain spelling."""
    everything = "\n".join(ids)
    if ".0" not in everything and "+" not in everything:
        return {}
    return {node_id: whole for node_id in ids if (whole := whole_spelling(node_id)) != node_id}


def joined_numbers(ids: list[str], source: Source) -> dict[str, str]:
    """New ids for those that spell another's number, as 2.0 does 2. Nodes that the file declares stay apart."""
    declared = source.declared
    everyone = list(dict.fromkeys([*declared, *ids])) if declared else ids
    if source.options.keep_ids or not (floats := floats_among(everyone)):
        return {}
    spellings: dict[str, list[str]] = {whole: [] for whole in floats.values()}
    for node_id in everyone:
        spellings.get(floats.get(node_id, node_id), []).append(node_id)
    renamed: dict[str, str] = {}
    example = ""
    for whole, alike in spellings.items():
        stated = [node_id for node_id in alike if node_id in declared]
        if len(stated) > 1:
            source.note_once("apart", f"The file declares both {_both(stated)}, so they were kept as different nodes.")
            continue
        example = example or _both(alike) * (len(alike) > 1)
        renamed |= dict.fromkeys(alike, stated[0] if stated else whole)
    if not example:  # NumPy's savetxt writes every id as 1.000000000000000000e+00
        return renamed if not declared and all(len(node_id) > 20 and node_id in floats for node_id in ids) else {}
    source.joined_ids, way = True, source.options.spelled_switch("keep_ids")
    source.guess(f"Ids that spell the same whole number, such as {example}, were joined; keep them apart with {way}.")
    return renamed


def with_numbers_joined(network: Network, declared: Container[str], source: Source) -> Network:
    """For a graph format. A joined node has the attributes of the spelling that is declared."""
    ids = network.ids.tolist()
    if not floats_among(ids):
        return network
    source.declared = {node_id: "" for node_id in ids if node_id in declared}
    if not (renamed := joined_numbers(ids, source)):
        return network
    different, number = merged([renamed.get(node_id, node_id) for node_id in ids], np.arange(len(ids)))
    kept = np.zeros(len(different), int)
    for node in sorted(range(len(ids)), key=lambda node: ids[node] in declared):
        kept[number[node]] = node
    columns = {field.name: getattr(network, field.name)[kept] for field in NODE_FIELDS} | {"ids": different}
    return network.replace_unchecked(**columns, tail=number[network.tail], head=number[network.head])


def _both(ids: list[str]) -> str:
    return " and ".join(map(quoted, ids[:2]))


def _by_label(ids: list[str], source: Source) -> dict[str, str]:
    """For arcs that name all their nodes by the labels of the node table."""
    declared = source.declared
    if not declared or not ids or any(node_id in declared for node_id in ids):
        return {}
    by_label = {label: node_id for node_id, label in declared.items() if label}
    if len(by_label) < sum(map(bool, declared.values())) or not all(name in by_label for name in ids):
        return {}
    source.notes.append("The arcs name the nodes by their labels.")
    return by_label


def _join_lookalikes(ids: list[str], codes: Array, notes: list[str]) -> tuple[list[str], Array]:
    """Pasted text brings no-break spaces and accents in two parts, which would split a node in two unseen."""
    plain = [unicodedata.normalize("NFC", node_id.translate(_INVISIBLE)).strip() for node_id in ids]
    different, number = merged(plain, np.arange(len(ids)))
    if len(different) < len(ids):
        example = quoted(different[np.bincount(number).argmax()])
        notes.append(f"Spellings of an id that differ only invisibly, as for {example}, were taken as one node.")
    return different, number[codes]
