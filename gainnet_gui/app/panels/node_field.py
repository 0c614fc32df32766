"""Naming a node by typing its id or its label."""

from collections.abc import Callable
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


class NodeField(TextField):
    def __init__(self, name: str, document: Document, chosen: Callable[[int | None], None], placeholder: str) -> None:
        super().__init__(
            name, lambda text: chosen(find_node(document.network, text) if text.strip() else None), placeholder
        )
        self._document = document
        self._names = QStringListModel(self)
        completer = QCompleter(self._names, self, completionMode=QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self.setCompleter(completer)
        completer.activated.connect(self._enter)
        self.textEdited.connect(self._suggest)

    def show_node(self, node_id: str | None) -> None:
        network = self._document.network
        self.show_value("" if node_id is None else _entry(network, network.index[node_id]))

    def _suggest(self, text: str) -> None:
        network, text = self._document.network, text.strip()
        nodes = _containing(network, text) if text and text not in network.index else []
        self._names.setStringList([_entry(network, node) for node in nodes])
