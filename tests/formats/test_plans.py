"""Supplies, demands, costs and minimums, as other people's files state them."""

import math

import networkx as nx
import numpy as np
import openpyxl
import pytest
from scipy.optimize import linprog

import gainnet_gui as gn
from gainnet_gui import formats
from gainnet_gui.network.edits import with_question
from tests.formats.contents import arcs
from tests.support import DATA, needs_data

INF = math.inf
CALVIN = "i,j,k,cost,amplitude,lower_bound,upper_bound\n"
GRID = """function mpc = grid
mpc.baseMVA = 10;
mpc.bus = [
 1 3 0 0 0 0 1 1 0 20;
 2 1 -5 0 0 0 1 1 0 20;
 3 1 30 0 0 0 1 1 0 20;
 4 4 9 0 0 0 1 1 0 20;
];
mpc.gen = [
 1 0 0 0 0 1 100 1 40 10;
 2 0 0 0 0 1 100 1 20 0;
 3 0 0 0 0 1 100 0 99 0;
 4 0 0 0 0 1 100 1 99 0;
];
mpc.branch = [
 1 3 0.8 0 0 50 0 0 0 0 1;
 2 3 -0.1 0 0 9 0 0 0 0 1;
 3 4 0 0 0 0 0 0 0 0 1;
];
mpc.gencost = [
 2 0 0 3 0.5 7 1000 0 0 0;
 1 0 0 3 5 110 10 120 30 220;
 2 0 0 1 0 0 0 0 0 0;
 2 0 0 1 0 0 0 0 0 0;
];
"""
CONVERSIONS = """[PQ, PV, REF, NONE, BUS_I, BUS_TYPE, PD, QD, GS, BS, BUS_AREA, VM, ...
    VA, BASE_KV] = idx_bus;
Vbase = mpc.bus(1, BASE_KV) * 1e3;      %% in Volts
Sbase = mpc.baseMVA * 1e6;
mpc.branch(:, [BR_R BR_X]) = mpc.branch(:, [BR_R BR_X]) / (Vbase^2 / Sbase);
mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD, QD]) / 1e3;
mpc.bus(:, QD) = mpc.bus(:, PD) * sin(acos(0.85));
fixed = 0;
if fixed
    mpc.gen(k, PMAX) = mpc.gen(k, PG);
end
"""


def least_cost(network):
    """Of a plan on one-way arcs that meets every demand, or None."""
    nodes, columns = np.eye(network.node_count), np.arange(network.arc_count)
    balance = np.zeros((network.node_count, network.arc_count))
    np.add.at(balance, (network.tail, columns), -1)
    np.add.at(balance, (network.head, columns), network.gain)
    bounds = [*zip(network.minimum, network.capacity, strict=True), *((0, most) for most in network.supply)]
    bounds += [(0 if need == INF else need, need) for need in network.demand]
    costs = np.concatenate([network.cost, network.price, np.zeros(network.node_count)])
    return linprog(costs, A_eq=np.hstack([balance, nodes, -nodes]), b_eq=0 * nodes[0], bounds=bounds).fun


@pytest.mark.parametrize("seed", range(15))
def test_calvin_means_what_its_own_programme_means(load, seed):
    rng, names = np.random.default_rng(seed), ["SOURCE", "SINK", "a", "b", "c"]
    links = [(0, node, 9.0, 1.0, 0.0, 1e12) for node in (2, 3, 4)] + [
        (node, 1, 9.0, 1.0, 0.0, 1e12) for node in (2, 3, 4)
    ]
    for _ in range(6):
        bounds = sorted(rng.integers(-5, 6, 2).tolist())
        links.append((*rng.integers(2, 5, 2), rng.integers(-4, 5), rng.choice([0.5, 1, 1.25]), *bounds))
    balance = np.zeros((5, len(links)))
    for column, (i, j, _, amplitude, *_) in enumerate(links):
        balance[j, column] += 1
        balance[i, column] -= 1 / amplitude
    own = linprog([link[2] for link in links], A_eq=balance[2:], b_eq=[0] * 3, bounds=[link[4:] for link in links])
    rows = "".join(f"{names[i]},{names[j]},0,{','.join(map(str, rest))}\n" for i, j, *rest in links)
    network = load(CALVIN + rows).network
    assert least_cost(network) == pytest.approx(own.fun) and network.problem == "min-cost-flow"
    assert [set(arc[:2]) for arc in arcs(network)][: len(links)] == [{names[i], names[j]} for i, j, *_ in links]
    assert network.capacity[0] == INF


def test_matpower_loads_and_offers(load):
    imported = load(GRID, "grid.m")
    grid = imported.network
    assert grid.ids.tolist() == ["1", "2", "3", "4", "load 2", "gen 2"] and grid.problem == "min-cost-flow"
    assert arcs(grid) == [("1", "3", 50), ("2", "3", 9), ("load 2", "2", INF), ("gen 2", "2", INF)]
    assert grid.gain.tolist() == [0.2, 1, 1, 1] and grid.demand.tolist() == [0, 0, 30, 0, 0, 0]
    assert grid.supply.tolist() == [40, 0, 0, 0, 5, 20] and grid.price.tolist() == [27, 0, 0, 0, 0, 3.5]
    assert all(word in " ".join(imported.notes) for word in ("Pmin", "isolated", "negative resistance"))


def test_matpower_converts_ohms_and_kilowatts(load):
    grid = load(GRID + CONVERSIONS, "grid.m").network
    assert (grid.gain[0], grid.demand[2]) == pytest.approx((1 / 1.1, 0.03))
    for prefix in ("ppc.", ""):
        assert load((GRID + CONVERSIONS).replace("mpc.", prefix), "grid.m").network.gain[0] == grid.gain[0]
    assert load(GRID.replace("= 10;", "= 20/2;"), "grid.m").network.gain[0] == 0.2


@pytest.mark.parametrize(
    "code",
    [
        "mpc.bus(:, PD) = mpc.bus(:, PD) * 0.85;",
        "mpc.branch(:, 3) = mpc.branch(:, 3) / 7;",
        "mpc.branch(2, RATE_A) = 0;",
        "mpc.branch(2, :) = [];",
        "mpc.gen(:, unknown) = 1;",
        "mpc.gencost(:, 6) = 2 * mpc.gencost(:, 6);",
        "mpc = scale_load(2, mpc);",
        "mpc.baseMVA = 1;",
        "if rand > 0.5, mpc.bus(:, PD) = mpc.bus(:, PD) / 1e3; end",
    ],
)
def test_matpower_refuses_other_code_that_touches_what_is_used(refusal, code):
    assert refusal(GRID + code, "grid.m").line == 26


@needs_data
def test_real_files():
    assert least_cost(gn.load(DATA / "dimacs/netgen_8_08a.min")) == pytest.approx(142274536)
    water = formats.read(DATA.parent / "calvin/linksWY1922.csv").network
    assert (water.arc_count, water.supply[water.index["SOURCE"]], water.demand[water.index["SINK"]]) == (
        35846,
        INF,
        INF,
    )


def test_dimacs_min_keeps_outlets_and_both_amounts_of_a_node(tmp_path):
    plan = gn.Network.from_arrays([0, 1], [1, 2], [INF, 4], supply=[INF, 2, 0], demand=[0, 3, INF], minimum=[1, 0])
    assert "Other programs" in " ".join(gn.save(plan, tmp_path / "a.min"))
    back = gn.load(tmp_path / "a.min")
    for name in ("capacity", "minimum", "supply", "demand"):
        assert getattr(back, name).tolist() == getattr(plan, name).tolist()


def test_tables_of_nodes_and_arcs(load, tmp_path):
    (tmp_path / "nodes.csv").write_text("id;Supply (t);Price;Demand\na;1.200;2,5 €;\nb;;;7,5\nc;;;-3\n", "utf-8")
    text = "from,to,capacity,Lower bound,Cost (USD),toll\na,b,9,2,-$1.50,4\nc,b,9,,$3,5\n"
    plan = load(text, "edges.csv").network
    assert (plan.supply.tolist(), plan.price.tolist(), plan.demand.tolist()) == ([1200, 0, 3], [2.5, 0, 0], [0, 7.5, 0])
    assert (plan.minimum.tolist(), plan.cost.tolist(), list(plan.resources)) == (
        [2, 0],
        [-1.5, 3],
        ["Cost (USD)", "toll"],
    )
    chosen = load(text, "edges.csv", columns={"cost": "toll", "minimum": "capacity", "capacity": "toll"}).network
    assert (chosen.cost.tolist(), chosen.minimum.tolist()) == ([4, 5], [9, 9])


def test_a_minimum_stays_a_resource_if_a_limit_names_it(load, tmp_path):
    limited = with_question(load("from,to,capacity,min\na,b,9,2\n").network, None, None, {"min": 1})
    assert limited.resources["min"].tolist() == [2]
    two_way = load("from,to,capacity,min,two_way\na,b,9,2,yes\n", limited=("min",)).network
    graph = nx.DiGraph([("a", "b", {"capacity": 9, "min": 2})], gainnet='{"limits": {"min": 1}}')
    nx.write_graphml(graph, tmp_path / "a.graphml")
    for network in (two_way, gn.load(tmp_path / "a.graphml")):
        assert network.resources["min"].tolist() == [2] and not network.minimum.any()


def test_a_plan_as_networkx_states_it(tmp_path):
    graph = nx.DiGraph([(1, 2, {"capacity": 4, "weight": 3}), (1, 3, {"capacity": 9, "weight": 6})])
    graph.add_edge(3, 2, capacity=9, weight=-1)
    nx.set_node_attributes(graph, {1: -5, 2: 5}, "demand")
    for suffix, write in ((".graphml", nx.write_graphml), (".gml", nx.write_gml), (".gexf", nx.write_gexf)):
        write(graph, tmp_path / f"a{suffix}")
        assert least_cost(formats.read(tmp_path / f"a{suffix}").network) == nx.min_cost_flow_cost(graph)


@pytest.mark.parametrize(
    ("name", "text", "line", "words"),
    [
        ("a.csv", "from,to,capacity,minimum\na,b,1,0\nb,c,1,-1\n", 3, "minimum must be 0 or more"),
        ("a.csv", "from,to,capacity,minimum,two_way\na,b,1,1,yes\n", 2, "two-way"),
        ("a.csv", "from,to,capacity,cost\na,b,1,2\nb,c,1,dear\n", 3, "dear"),
        ("a.csv", "from,to,capacity,cost\na,b,1,$2\nb,c,1,€2\n", 2, "not a number"),
        ("a.csv", CALVIN + "a,b,0,0,0,0,1\n", 2, "amplitude"),
        ("a.csv", CALVIN + "a,b,0,0,1,0,\n", 2, "upper bound"),
        ("a.dot", "digraph {\n a [supply=-1]\n a -> b [capacity=1] }", 2, 'supply of "a"'),
        ("a.dot", "digraph {\n a [price=inf]\n a -> b [capacity=1] }", 2, 'price of "a"'),
        ("a.dot", "digraph {\n a [demand=lots]\n a -> b [capacity=1] }", 2, "lots"),
        ("a.gml", "graph [ node [ id 1 ]\n edge [ source 1 target 1 capacity 2 min 1 ] ]", 2, "two-way"),
        ("a.min", "p min 2 1\nn 1 5\nn 1 4\na 1 2 0 1 1\n", 3, "earlier"),
        ("a.m", GRID.replace("3 1 30", "3 1 NaN"), 6, "Pd"),
        ("a.m", GRID.replace("0 0 3 0.5", "0 0 9 0.5"), 21, "declares"),
        ("a.m", GRID.replace(" 1 0 0 0 0 1 100", " 7 0 0 0 0 1 100"), 10, "not in mpc.bus"),
    ],
)
def test_bad_values_are_refused_with_their_line(refusal, name, text, line, words):
    error = refusal(text, name)
    assert error.line == line and f"line {line}" in str(error) and words in str(error)


def test_calvin_without_one_of_its_columns_is_not_read_as_a_plain_list(refusal):
    assert '"lower_bound"' in str(refusal("i,j,cost,amplitude,upper_bound\na,b,1,0.5,4\n"))


def test_a_question_can_be_put_without_the_file_or_the_options(refusal):
    question = refusal("from,to,capacity\na,b,\n")
    assert question.statement(skip=1) == "line 2: 1 arc has no capacity" and "--missing-capacity" in question.advice


def test_a_workbook_speaks_of_sheets_and_rows(tmp_path):
    book = openpyxl.Workbook()
    book.active.title = "line 1"
    for row in (["from", "to", "capacity"], ["a", "b", -1]):
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    with pytest.raises(gn.InputError, match='sheet "line 1", row 2, column "capacity"'):
        gn.load(tmp_path / "a.xlsx")
