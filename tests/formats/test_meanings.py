"""A column that changes the meaning is understood, or the file is refused with its name, in every format."""

import pytest

from gainnet_gui import formats
from tests.formats.contents import sketch
from tests.formats.dialects import DIALECTS, written_as

EVERYWHERE = {
    "capacity,Loss (pct); a,b,100,0.5": "a>b 100 x0.995",
    "capacity,loss_dB; a,b,100,3": "a>b 100 x0.501187",
    "capacity,losses; a,b,100,0.02; b,c,1,NaN": "a>b 100 x0.98; b>c 1",
    "capacity,oneway; a,b,5,0; b,c,4,1; c,d,3,-1": "a=b 5; b>c 4; d>c 3",
    "capacity,oneway; a,b,5,False; b,a,5,False; b,c,4,False": "a>b 5; b>a 5; b=c 4",
    "capacity,Direction; a,b,5,both; b,c,4,forward; c,d,3,reverse": "a=b 5; b>c 4; d>c 3",
    "capacity,reverse_capacity; a,b,5,7; b,c,4,0; c,d,-1,3": "a>b 5; b>c 4; d>c 3; b>a 7",
    "capacity_ab,capacity_ba; a,b,5,7": "a>b 5; b>a 7",
    "capacity,status; a,b,5,1; a,b,4,0; b,c,3,out of service": "a>b 5",
    "capacity; a,b,10 Gbps; b,c,400 Mbps": "a>b 10000; b>c 400",
    "capacity_per_lane,lanes; a,b,1800,2": "a>b 3600",
}
REFUSED_EVERYWHERE = {
    "capacity,loss_MW; a,b,200,0.8": "loss_MW",
    "capacity,efficiency; a,b,100,95": "efficiency",
    "capacity,status; a,b,100,iffy": "status",
    "capacity,direction; a,b,100,2": "direction",
}


@pytest.mark.parametrize("name", DIALECTS)
def test_every_format_understands(load, name):
    for table, expected in EVERYWHERE.items():
        imported = load(written_as(name, table), name)
        assert sketch(imported.network) == expected, table
        assert imported.guessed and not imported.network.resources.keys() - {"weight"}, table


@pytest.mark.parametrize("name", DIALECTS)
def test_every_format_asks(refusal, name):
    for table, column in REFUSED_EVERYWHERE.items():
        error = refusal(written_as(name, table), name)
        assert isinstance(error, formats.NeedsChoice) and f'column "{column}"' in str(error)


@pytest.fixture
def table(load):
    return lambda text, **options: load(text.replace("; ", "\n"), **options)


@pytest.mark.parametrize(
    ("header", "cell", "gain"),
    [
        *(
            (header, "0.5", 0.995)
            for header in (
                *("loss_pct", "Loss [%]", "% loss", "Loss (per cent)", "LossPercent", "losspct", "loss percentage"),
                *("pct_loss", "Line losses (%)", "Loss rate (%)", "loss.pc", "Verlust (Prozent)", "loss％"),
                *("Loss in %", "Loss (% of capacity)", "packet_loss_pct", "LINELOSSPCT", "Leakage %"),
            )
        ),
        *((header, "10", 0.1) for header in ("Loss (dB)", "lossdB", "LOSS_DB", "Attenuation [dB]", "loss decibels")),
        *((header, "0.25", 0.75) for header in ("loss_rate", "Loss (p.u.)", "loss fraction", "line_loss", "Loss (-)")),
        *((header, "95", 0.95) for header in ("Efficiency (%)", "efficiency_pct", "eff %", "Yield (percent)")),
        ("Loss (‰)", "5", 0.995),
        ("Gain (dB)", "-10", 0.1),
        ("loss", "10 dB", 0.1),
        ("loss", "2 pct", 0.98),
        ("efficiency", "95%", 0.95),
        ("efficiency", "0.95", 0.95),
        ("gain", "95", 95),
        ("Elevation gain (m)", "95", 1),
        ("head_loss", "0.5", 1),
        ("loss_cause", "leak", 1),
        ("loss_mw", "0", 1),
        ("glossary", "0.5", 1),
    ],
)
def test_units_of_gains_and_losses(table, header, cell, gain):
    assert table(f"from,to,capacity,{header}; a,b,100,{cell}").network.gain[0] == pytest.approx(gain, rel=1e-12)


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        *((header, "0.8") for header in ("Loss (MW)", "loss_kw", "lossMW", "Loss (litres)", "Losses m3/h", "Loss (t)")),
        *((header, "0.2") for header in ("Loss (dB/km)", "loss_pct_per_km", "loss_per_mile", "Loss (widgets)")),
        ("loss", "0.8 MW"),
        ("loss", "5"),
        ("Loss (dB)", "-3"),
        ("Efficiency", "1.5"),
    ],
)
def test_a_unit_that_is_no_share_is_asked_about(refusal, header, cell):
    error = refusal(f"from,to,capacity,{header}\na,b,200,{cell}\n")
    assert error.choice == "units" and header in error.statement() and "--unit" in error.advice


def test_the_user_settles_a_unit_or_a_role(table):
    text = "from,to,Capacity (MW),Loss (kW); a,b,200,800"
    assert sketch(table(text, units={"loss": "amount"}).network) == "a>b 200 x0.996"
    assert sketch(table(text, skip=["Loss (kW)"]).network) == "a>b 200"
    for options in ({"resources": ["Loss (kW)"]}, {"limited": ("loss (kw)",)}, {"columns": {"loss": ""}}):
        assert list(table(text, **options).network.resources) == ["Loss (kW)"]
    assert table("from,to,cap,efficiency; a,b,1,95", units={"Efficiency": "%"}).network.gain[0] == 0.95
    assert table("from,to,cap,efficiency; a,b,1,3", units={"efficiency": "factor"}).network.gain[0] == 3
    assert table("from,to,cap,drip; a,b,1,0.1", columns={"loss": "drip"}).network.gain[0] == 0.9


def test_two_columns_of_gains_must_agree(table, refusal):
    assert sketch(table("from,to,cap,loss_mw,loss_pct,gain; a,b,200,2,1,0.99").network) == "a>b 200 x0.99"
    assert "different gains" in str(refusal("from,to,cap,gain,loss\na,b,1,2,0.1\n"))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("from,to,cap; a,b,1 GW; b,c,250MW; c,d,inf; d,e,0", "a>b 1000; b>c 250; c>d inf; d>e 0"),
        ("from,to,Capacity (Gbps); a,b,400 Mbit/s; b,c,2", "a>b 0.4; b>c 2"),
        ("from,to,cap; a,b,1 MB/s; b,c,2 Mb/s", "a>b 8; b>c 2"),
        ("from,to,cap; a,b,10G; b,c,400M; c,d,5", "a>b 1e+10; b>c 400000000; c>d 5"),
        ("from,to,cap; a,b,1 l/s; b,c,2 m³/h", "a>b 3.6; b>c 2"),
        ("from,to,cap; a,b,1 truck; b,c,2 trucks", "a>b 1; b>c 2"),
        ("from,to,cap,unit; a,b,10,Gbps; b,c,400,Mbps", "a>b 10000; b>c 400"),
        ("from,to,cap,loss; ,,MW,%; a,b,5,0.5", "a>b 5 x0.995"),
        ("from,to,weight,capacity_mw; a,b,1,5", "a>b 5"),
        ("from,to,label; a,b,2/5; b,c,0 / 3; c,d,4", "a>b 5; b>c 3; c>d 4"),
        ("from,to,Flow/Capacity; a,b,2/5", "a>b 5"),
        ("from,to,cap,oneway; a,b,1,B; b,c,1,F; c,d,1,T; d,e,1,N", "a=b 1; b>c 1; d>c 1"),
        ("from,to,cap,One way?; a,b,1,yes; b,c,1,", "a>b 1; b=c 1"),
        ("from,to,cap,isOneWay; a,b,1,1.0; b,c,1,0.0", "a>b 1; b=c 1"),
        ("from,to,cap,directed; a,b,1,false; b,a,2,false; a,b,1,false", "a>b 1; b>a 2; a=b 1"),
        ("from,to,cap,two_way; a,b,1,yes; b,a,1,yes", "a=b 1; b=a 1"),
        ("Source,Target,Type,cap,oneway; a,b,Directed,1,no", "a=b 1"),
        ("from,to,cap,kind; a,b,1,Two-way; b,c,1,One-way", "a=b 1; b>c 1"),
        ("from,to,cap,direction; a,b,1,NB; b,a,1,SB", "a>b 1; b>a 1"),
        ("from,to,cap,direction; a,b,1,270", "a>b 1"),
        ("a_node,b_node,Dir,AB_Cap,BA_Cap; a,b,0,5,6; b,c,1,4,9; c,d,-1,,3", "a>b 5; b>c 4; d>c 3; b>a 6"),
        ("from,to,Capacity (A→B),Capacity (B→A); a,b,5,6", "a>b 5; b>a 6"),
        ("from,to,cap_fwd,cap_rev; a,b,5,6; b,a,6,5", "a>b 5; b>a 6"),
        ("from,to,capacity,back_capacity; a,b,5,; b,c,4,NA", "a>b 5; b>c 4"),
        ("source,target,cap,cost,reverse_cost; a,b,5,1,-1; b,c,4,-1,2; c,d,3,1,1", "a>b 5; c>b 4; c>d 3; d>c 3"),
        ("From Bus,To Bus,cap; a,b,5; b,a,5; b,c,4", "a=b 5; b=a 5; b=c 4"),
        ("fbus,tbus,cap; a,b,5; b,a,5", "a>b 5; b>a 5"),
        ("from,to,cap,reactance; a,b,5,0.1", "a=b 5"),
        ("bus0,bus1,cap,p_nom,p_min_pu; a,b,5,5,0; b,c,5,5,-1", "a>b 5; b=c 5"),
        ("from,to,cap,In Service; a,b,1,Yes; b,c,,no; c,d,1,", "a>b 1; c>d 1"),
        ("from,to,cap,closed; a,b,1,FALSE; b,c,1,TRUE", "a>b 1"),
        ("from,to,cap,Link status; a,b,1,Open; b,c,1,Closed; c,d,1,planned", "a>b 1"),
        ("from,to,cap,remark; a,b,1,new; b,c,1,Out of service", "a>b 1"),
        ("from,to,cap,service; a,b,1,driveway", "a>b 1"),
        ("from_node_id,to_node_id,capacity,lanes,directed; a,b,9,2,false; b,c,9,,true", "a=b 18; b>c 9"),
        ("from_node_id,to_node_id,capacity,dir_flag,directed; a,b,9,-1,true; b,c,9,0,true", "a>b 9; b>c 9"),
        ("from,to,capacity12,capacity21; a,b,5,6", "a>b 5; b>a 6"),
        ("id,from,to,cap,oneway,reverse_id; 1,a,b,5,no,7", "a=b 5"),
        ("from,to,cap,state; a,b,5,ON; b,c,1,NY", "a>b 5; b>c 1"),
        ("from,to,cap,state; a,b,5,ON; b,c,1,OFF", "a>b 5"),
        ("from,to,capacity,lanes; a,b,9,2", "a>b 9"),
        ("from,to,cap; 1,2.0,5; 2,1e+05,4; 100000,3.0,1", "1>2 5; 2>100000 4; 100000>3 1"),
        ("from,to,cap; 007,1.1,5; 7,1.10,4; 1e5,100000,1", "007>1.1 5; 7>1.10 4; 1e5>100000 1"),
        ("from,to,cap; 1.0,2.0,5", "1.0>2.0 5"),
    ],
)
def test_what_a_table_means(table, text, expected):
    assert sketch(table(text).network) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("from,to,cap; a,b,10 Gbps; b,c,400", "needs a unit too"),
        ("from,to,cap; a,b,10 Gbps; b,c,4 MW", "converts to Gbps"),
        ("from,to,label; a,b,5/2", "flow over a capacity"),
        ("from,to,capacity; a,b,1/2", "flow over a capacity"),
        ("bus0,bus1,cap,status; a,b,1,closed", "means in service"),
        ("bus0,bus1,cap,min; a,b,2,1", "--one-way"),
        ("from,to,cap; a,#REF!,1", "spreadsheet's error"),
    ],
)
def test_what_stays_open_is_refused(refusal, text, cause):
    assert cause in str(refusal(text.replace("; ", "\n")))


def test_each_direction_has_its_own_numbers(table):
    header = "from,to,capacity_ab,capacity_ba,time_ab,time_ba,Loss AB (%),Loss BA (%),km"
    network = table(f"{header}; a,b,5,6,1,2,1,2,9").network
    assert sketch(network) == "a>b 5 x0.99; b>a 6 x0.98"
    assert {name: use.tolist() for name, use in network.resources.items()} == {"time": [1, 2], "km": [9, 9]}


def test_amounts_share_the_capacity_s_unit(table, tmp_path):
    (tmp_path / "nodes.csv").write_text("id,Supply (GW),demand_kw\na,2,\nb,,500\nTotal,2,500\n")
    network = table("from,to,Capacity (MW),Minimum (kW); a,b,5,250").network
    assert (network.minimum.tolist(), network.supply.tolist(), network.demand.tolist()) == ([0.25], [2000, 0], [0, 0.5])


def test_guesses_can_be_undone(table, refusal):
    assert sketch(table("bus0,bus1,cap; a,b,5", two_way=False).network) == "a>b 5"
    assert sketch(table("from,to,cap,oneway; a,b,5,1", two_way=True).network) == "a=b 5"
    assert table("from,to,cap; 1,2.0,5; 2,3,4", keep_ids=True).network.node_count == 4
    assert (
        sketch(table("from,to,cap,n,up; a,b,5,2,1; b,c,1,1,0", columns={"lanes": "n", "in_service": "up"}).network)
        == "a>b 10"
    )
    assert sketch(table("from,to,cap,dir; a,b,5,2; b,c,1,1", columns={"direction": "dir"}).network) == "a=b 5; b>c 1"
    assert "has a minimum" in str(refusal("from,to,cap,min\na,b,2,1\n", two_way=True))
    assert 'did you mean "status"?' in str(refusal("from,to,cap,status\na,b,2,1\n", skip=["statsu"]))
    assert 'did you mean "Throughput"?' in str(refusal("from,to,Throughput\na,b,2\n", columns={"capacity": "thruput"}))


def test_a_resource_that_sounds_like_more_is_pointed_out(table):
    for name in ("lanes", "capacity_winter", "unit_cost", "head_loss"):
        imported = table(f"from,to,capacity,{name}; a,b,5,2")
        assert imported.guessed and f'"{name}" is only a resource' in imported.notes[0]
    assert not table("Source,Target,capacity,time; a,b,5,2").guessed


@pytest.mark.parametrize(
    ("nodes", "closed", "expected"),
    [
        ("id,zone; a,1; b,1; c,2", [], "a>b 1; b>c 1"),
        ("id,zone; a,1; b,1; c,1", [], "a>b 1; b>c 1"),
        ("id,zone; a,yes; b,no; c,", ["a"], "a>b 1; b>c 1"),
        ("id,in_service; a,True; b,True; c,False", [], "a>b 1"),
        ("id,status; a,married; b,single; c,single", [], "a>b 1; b>c 1"),
        ("id,name; 1,a; 2,b; 3,c", [], "1>2 1; 2>3 1"),
        ('"id" "zone"; "1" "a" TRUE; "2" "b" FALSE', ["a"], "a>b 1; b>c 1"),
    ],
)
def test_node_tables(table, tmp_path, nodes, closed, expected):
    (tmp_path / "nodes.csv").write_text(nodes.replace("; ", "\n"))
    network = table("from,to,cap; a,b,1; b,c,1").network
    assert network.ids[~network.transit].tolist() == closed and sketch(network) == expected


def test_declared_nodes_settle_which_spellings_are_one(load, table, tmp_path):
    (tmp_path / "nodes.csv").write_text("id\n1.0\n2\n2.0\n")
    assert sketch(table("from,to,cap; 1,2,5; 2.0,1,4").network) == "1.0>2 5; 2.0>1.0 4"
    assert sketch(load("digraph { 1 -> 2.0 [cap=5]; 2 -> 3 [cap=4] }", "a.dot").network) == "1>2 5; 2>3 4"
    linked = '{"directed": true, "nodes": [{"id": 1}, {"id": 2}], "links": [{"source": 1, "target": 2.0, "cap": 5}]}'
    assert sketch(load(linked, "a.json").network) == "1>2 5"
    both = load(written_as("a.graphml", "cap; 1,2.0,5; 2,3,4"), "a.graphml")
    assert both.network.node_count == 4 and "declares both" in " ".join(both.notes)
