"""From a table with one arc to a row, to a network. Every format that lists arcs goes through here."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from gainnet_gui.formats.account import ARC_FLAGS, ARC_NUMBERS
from gainnet_gui.formats.errors import NeedsChoice
from gainnet_gui.formats.formulas import unguarded
from gainnet_gui.formats.parsing import capacities, directions, resources, ways_back
from gainnet_gui.formats.parsing.columns import Roles, note_skipped
from gainnet_gui.formats.parsing.directions import BACKWARD, BOTH, FORWARD, NEITHER, UNSAID
from gainnet_gui.formats.parsing.gains import read_gains
from gainnet_gui.formats.parsing.ids import Ends, node_numbers_of
from gainnet_gui.formats.parsing.service import in_service
from gainnet_gui.formats.parsing.source import Source
from gainnet_gui.formats.parsing.table_numbers import Numbers
from gainnet_gui.formats.parsing.text_table import TextTable, distinct
from gainnet_gui.network import Array, Network
from gainnet_gui.network.fields import ARC_FIELDS, COST, FIELDS
from gainnet_gui.network.numbers import TRUTH, counted, plain_name

Columns = dict[str, Any]  # for `Network.build`


def network_from(
    table: TextTable,
    source: Source,
    known: Mapping[str, int] | None = None,
    resources: Mapping[str, int] | None = None,
    ends: Ends | None = None,
    two_way: Array | bool = False,
) -> Network:
    """Nodes come in order of first mention. Progress runs from a half to the end.

    A format with fixed columns passes those of the fields as `known`, and names its `resources`.
    One that has its own list of nodes passes the ids, tails and heads as `ends`, and which arcs are `two_way`.
    """
    roles = Roles(table, source, known)
    if ends and (roles.chosen["from"], roles.chosen["to"]) != (0, 1):
        raise NeedsChoice('this format says itself where an arc runs: "from" and "to" cannot be chosen', "columns")
    for column in (0, 1) if ends else ():
        source.record(table.names[column], table.names[column], "the format says so", roles=())
    ids, tail, head = ends or node_numbers_of(table, roles.chosen["from"], roles.chosen["to"], source)
    source.progress(0.7)
    labels = _take_labels(table, roles, len(ids), (tail, head))
    arcs = _Rows(table, roles, (tail, head), np.broadcast_to(two_way, len(tail)), resources).arcs()
    note_skipped(table, sorted(roles.spare), source, "it holds no amounts" if resources is None else "it has no role")
    return Network.build(ids, labels=labels, **arcs)


def with_nodes(network: Network, ids: Sequence[str], **columns: Any) -> Network:
    """The same arcs among these nodes, which must include all of the network's own."""
    index = {node_id: number for number, node_id in enumerate(ids)}
    number = np.array([index[node_id] for node_id in network.ids.tolist()], np.int32)
    arcs = {field.name: getattr(network, field.name) for field in ARC_FIELDS}
    arcs |= {"tail": number[network.tail], "head": number[network.head], "resources": network.resources}
    labels = np.array(columns.pop("labels", [""] * len(ids)), object)
    labels[number] = np.where(labels[number] == "", network.labels, labels[number])
    return Network.build(ids, labels=labels, **arcs, **columns)


def _take_labels(table: TextTable, roles: Roles, count: int, ends: tuple[Array, Array]) -> Array:
    labels = np.full(count, "", object)
    for column in filter(roles.is_free, list(roles.spare)):
        if nodes := {"fromlabel": ends[:1], "tolabel": ends[1:]}.get(plain_name(table.names[column])):
            texts, codes = distinct(table.columns[column])
            given = table.columns[column] != b""
            labels[nodes[0][given]] = np.array(list(map(unguarded, texts)), object)[codes[given]]
            roles.take(column, "labels", "its name says so")
    return labels


class _Rows:
    """The rows that are in service, each with the way that it runs."""

    def __init__(
        self,
        table: TextTable,
        roles: Roles,
        ends: tuple[Array, Array],
        undirected: Array,
        fixed: Mapping[str, int] | None,
    ) -> None:
        self.table, self.roles, self.source, self.fixed = table, roles, roles.source, fixed
        self.ends, self.undirected = ends, undirected
        self.resources: dict[str, int] | None = None
        self.flag: int | None = None
        self.ways = np.full(len(table.lines), UNSAID, np.int8)
        self.is_power = fixed is None and directions.are_power_lines(roles)
        self._keep(in_service(table, roles, self.is_power))
        if flag := directions.find_flag(self.table, roles):
            self.flag, self.ways = flag[1], directions.ways_by_flag(self.table, roles, *flag)
            self._keep(self.ways != NEITHER)
        capacities.find_lanes(self.table, roles)
        capacities.with_unit_columns(self.table, roles)
        self.twins = ways_back.find_twins(self.table, roles, bool(flag or self.is_power or undirected.any()))

    def _keep(self, rows: Array) -> None:
        if not rows.all():
            self.table, self.ends = self.table.rows(rows), (self.ends[0][rows], self.ends[1][rows])
            self.undirected, self.ways = self.undirected[rows], self.ways[rows]

    def arcs(self) -> Columns:
        is_literal = self.flag is not None and directions.is_literal(self.roles, self.flag)
        ways = self.ways
        ways[self.undirected & ((ways == UNSAID) | is_literal)] = BOTH
        has_back_capacity = self.roles.chosen.get("capacity") in self.twins
        lines = (ways == UNSAID) & (self.is_power and self.flag is None and not has_back_capacity)
        if self.source.options.two_way is None and lines.any():
            ways[lines] = BOTH
            way = self.source.options.spelled_switch("one_way")
            self.source.guess(f"These look like power lines, so each runs both ways; undo that with {way}.")
        if self.twins:
            return self._in_each_direction()
        (tail, head), backward = self.ends, ways == BACKWARD
        two_way = (ways == BOTH) & (self.source.options.two_way is not False)
        arcs = self._numbers(self.table, two_way)
        if not is_literal and (flagged := two_way & ~self.undirected).any():
            twice = directions.listed_twice(self.roles, self.flag, flagged, self.ends, arcs["capacity"])
            if twice.any():
                links = counted(int(twice.sum()) // 2, "link is", "links are")
                self.source.guess(f"{links} listed in both directions, so there each row is one direction.")
            two_way &= ~twice
        if backward.any():
            tail, head = np.where(backward, head, tail), np.where(backward, tail, head)
        return arcs | {"tail": tail, "head": head, "two_way": two_way}

    def _in_each_direction(self) -> Columns:
        """A row's first arc keeps its place, and a second comes after all those."""
        self.ways[(self.ways == UNSAID) & (self.flag is not None and self._is_flag_complete())] = FORWARD
        there, back = ways_back.split(self.table, self.roles, self.twins, self.ways, self.ends)
        one = self._numbers(self.table.rows(there), np.zeros(len(there), bool))
        other = self._numbers(ways_back.turned(self.table, self.twins, back), np.zeros(len(back), bool))
        tail, head = self.ends
        one |= {"tail": tail[there], "head": head[there]}
        other |= {"tail": head[back], "head": tail[back]}
        order = np.argsort(np.concatenate([there, back + len(tail) * np.isin(back, there)]))

        def joined(first: Any, second: Any) -> Any:
            if isinstance(first, dict):
                return {name: joined(first[name], second[name]) for name in first}
            return np.concatenate([first, second])[order]

        return dict(joined(one, other))

    def _is_flag_complete(self) -> bool:
        """An empty cell among marks of "two-way" is a no."""
        return self.roles.chosen.get("two_way") == self.flag

    def _numbers(self, table: TextTable, two_way: Array) -> Columns:
        roles, chosen = self.roles, self.roles.chosen
        amounts = [column for role, column in chosen.items() if role in (*ARC_NUMBERS, "loss", COST)]
        amounts += [column for column in roles.spare if resources.may_be_resource(roles, column)]
        costs = [column for column in amounts if column == chosen.get(COST) or roles.headers[column].role == COST]
        numbers = Numbers(table, self.source, amounts, money=costs)
        arcs: Columns = {"capacity": capacities.read_capacities(numbers, roles)}
        self.source.progress(0.8)
        if (gain := read_gains(numbers, roles, arcs["capacity"])) is not None:
            arcs["gain"] = gain
        self.source.progress(0.9)
        for key, field in ARC_NUMBERS.items():
            if key in chosen and key not in ("capacity", "gain"):
                values = numbers.flow(chosen[key])
                values[np.isnan(values)] = field.default  # this needs no note: most arcs have no minimum
                table.require(chosen[key], field.accepts(values), f"a {key} must be {field.allowed.wording}")
                arcs[field.name] = values
        if "minimum" in arcs and not self._fits_one_way(table, arcs["minimum"], two_way):
            del arcs["minimum"]
            roles.spare.append(chosen.pop("minimum"))
        arcs |= self._flags(table)
        if self.resources is None:
            found = resources.take_resources(numbers, roles, self.fixed, set(self.twins))
            self.resources = {name: column for name, (column, _) in found.items()}
            return arcs | {"resources": {name: use for name, (_, use) in found.items()}}
        uses = {name: resources.uses(numbers, one, plain_name(name) == COST) for name, one in self.resources.items()}
        return arcs | {"resources": uses}

    def _flags(self, table: TextTable) -> Columns:
        flags, roles = {}, self.roles
        for role in (role for role in ARC_FLAGS if role != "two_way"):
            if roles.is_open(role) and (columns := roles.suggesting(role)):
                roles.give_by_name(role, columns[0])
            if (column := roles.chosen.get(role)) is not None:
                words, codes = table.words(column)
                meanings = TRUTH | {"": FIELDS[role].default}
                table.require(column, np.isin(words, list(meanings))[codes], "this should be true or false")
                flags[role] = np.array([meanings[word] for word in words], bool)[codes]
        return flags

    def _fits_one_way(self, table: TextTable, minimum: Array, two_way: Array) -> bool:
        """False if the column is on two-way arcs as a resource that the user limits."""
        if not (clash := two_way & (minimum > 0)).any():
            return True
        column, options = self.roles.chosen["minimum"], self.source.options
        if table.names[column].lower() in map(str.lower, options.limited):
            return False
        advice = f"make the lines one-way with {options.spelled_switch('one_way')}, " * self.is_power
        raise self.roles.question("a two-way arc cannot have a minimum", column, table.lines[clash.argmax()], advice)
