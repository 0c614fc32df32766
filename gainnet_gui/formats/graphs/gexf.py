"""GEXF, as Gephi and others write it."""

from gainnet_gui.formats.errors import ReadError
from gainnet_gui.formats.parsing import xml_elements
from gainnet_gui.formats.parsing.graph_builder import GraphBuilder
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.formats.parsing.xml_elements import Element
from gainnet_gui.network import Network
from gainnet_gui.network.numbers import counted, quoted

# Whether an edge of this type is two-way. The short words are those of GEXF 1.0.
_TYPES = {"directed": False, "dir": False} | dict.fromkeys(
    ("undirected", "mutual", "sim", "simple", "dou", "double"), True
)


def read(source: Source) -> Network:
    builder = GraphBuilder(source, y_is_up=True)
    titles: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
    defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
    timed: list[Element] = []

    def declare(group: Element) -> None:
        for attribute in group.children if (kind := group.get("class")) in titles else ():
            title = titles[kind][attribute.get("id")] = attribute.get("title") or attribute.get("id")
            for default in attribute.below("default"):
                defaults[kind][title] = default.text

    def attributes(element: Element, *own: str) -> dict[str, str]:
        texts, given = dict(defaults[element.tag]), list(element.below("attvalue"))
        for value in given:
            key = value.get("for") or value.get("id")
            texts[titles[element.tag].get(key, key)] = value.get("value")
        if not timed and any(part.get("start") or part.get("end") for part in (element, *given)):
            timed.append(element)
        return texts | {name: element.get(name) for name in own if element.get(name)}

    def node(element: Element) -> None:
        position = {axis: place.get(axis) for place in element.below("position") for axis in "xy"}
        builder.nodes.declare(element.get("id"), element.line, attributes(element, "label") | position)

    def edge(element: Element) -> None:
        kind, holder = element.get("type") or element.get("edgetype"), element.parent
        while not kind and holder:
            kind, holder = holder.get("defaultedgetype").replace("mixed", ""), holder.parent
        if (two_way := _TYPES.get(kind.strip().lower() or "undirected")) is None:
            raise ReadError(
                f"an edge's type should be directed, undirected or mutual, not {quoted(kind)}", element.line
            )
        texts = attributes(element, "weight", "label")
        if cardinal := element.get("cardinal"):  # the weight's name in GEXF 1.0
            texts.setdefault("weight", cardinal)
        builder.arc(element.get("source"), element.get("target"), element.line, two_way, texts)

    xml_elements.parse(source, "gexf", {"attributes": declare, "node": node, "edge": edge})
    if timed:
        source.notes.append(
            f"Times were skipped (first on line {timed[0].line}): every node and edge was read, with its last values."
        )
    chosen = source.options.columns.get("capacity", "").lower()
    if chosen == "weight" or not (chosen or builder.has_better_than_weight()):
        name = next((name for name in builder.columns if name.lower() == "weight"), "weight")
        weights = builder.column(name)
        if missing := weights.count(""):
            source.notes.append(f"{counted(missing, 'edge has', 'edges have')} GEXF's default weight of 1.")
        builder.columns[name] = [weight or "1" for weight in weights]
    return builder.network()
