"""Naming a node by typing its id or its label."""

from collections.abc import Callable, Sequence
from itertools import islice

from PySide6.QtCore import QStringListModel
from PySide6.QtWidgets import QCompleter

from gainnet_gui.app.document import Document
from gainnet_gui.app.text_field import TextField
from gainnet_gui.network import InputError, Network
from gainnet_gui.network.numbers import quoted

_SUGGESTIONS = 30


def _entry(network: Network, node: int) -> str:
    label = network.labels[node]
    return f"{network.ids[node]} · {label}" if label and label != network.ids[node] else network.ids[node]


def _containing(network: Network, text: str) -> list[int]:
    wanted = text.casefold()
    names = enumerate(zip(network.ids.tolist(), network.labels.tolist(), strict=True))
    return list(
        islice((node for node, (name, label) in names if wanted in f"{name} · {label}".casefold()), _SUGGESTIONS)
    )


def find_node(network: Network, text: str) -> int:
    """By its id; or else by a label or a part of a name that only one node has."""
    text = text.strip()
    for name in (text, text.partition(" · ")[0]):
        if name in network.index:
            return network.index[name]
    matches = _containing(network, text)
    whole = [
        node for node in matches if text.casefold() in (network.ids[node].casefold(), network.labels[node].casefold())
    ]
    if len(whole or matches) == 1:
        return (whole or matches)[0]
    if not matches:
        raise InputError(f"no node has the id or label {quoted(text)}")
    raise InputError(
        f"several nodes match {quoted(text)}, such as {' and '.join(_entry(network, node) for node in matches[:2])}"
    )


def find_nodes(network: Network, text: str) -> list[int]:
    """A list with commas or semicolons between its names, unless the whole is one node's name."""
    if (whole := text.strip()) in network.index:
        return [network.index[whole]]
    if whole and len(matches := _containing(network, whole)) == 1:
        return matches
    return [find_node(network, name) for name in text.split(";" if ";" in text else ",") if name.strip()]


class NodeField(TextField):
    """`chosen` gets the nodes named: at most one, unless `takes_several` is set."""

    def __init__(self, name: str, document: Document, chosen: Callable[[list[int]], None], placeholder: str) -> None:
        super().__init__(name, lambda text: chosen(self._named(text)), placeholder)
        self._document = document
        self.takes_several = False
        self._names = QStringListModel(self)
        completer = QCompleter(self._names, self, completionMode=QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self.setCompleter(completer)
        completer.activated.connect(self._enter)
        self.textEdited.connect(self._suggest)

    def _named(self, text: str) -> list[int]:
        network = self._document.network
        return find_nodes(network, text) if self.takes_several or not text.strip() else [find_node(network, text)]

    def show_nodes(self, ids: Sequence[str]) -> None:
        network = self._document.network
        if len(ids) == 1:
            self.show_value(_entry(network, network.index[ids[0]]))
        else:
            self.show_value(("; " if any("," in node_id for node_id in ids) else ", ").join(ids))

    def _suggest(self, text: str) -> None:
        network, start = self._document.network, max(map(text.rfind, ",;")) + 1 if self.takes_several else 0
        before, name = f"{text[:start]} " if start else "", text[start:].strip()
        nodes = _containing(network, name) if name and name not in network.index else []
        self._names.setStringList([before + _entry(network, node) for node in nodes])
