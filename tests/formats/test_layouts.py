"""Tables as R, pandas and spreadsheets lay them out: row names, pivots, totals, merged cells and number formats."""

import io
import zipfile

import openpyxl
import pytest

import gainnet_gui as gn
from tests.formats.contents import sketch

NAMED, NUMBERED = "s>a 5; s>t 1; a>t 3", "1>2 5; 1>3 1; 2>3 3"
LIST = "from,to,capacity|s,a,5|s,t,1|a,t,3"
TABLES = {
    "write.table": ('"from" "to" "capacity"|"1" "s" "a" 5|"2" "s" "t" 1|"7" "a" "t" 3', NAMED),
    "write.table, unquoted": ("from\tto\tcapacity|1\t1\t2\t5|2\t1\t3\t1|3\t2\t3\t3", NUMBERED),
    "write.table, commas": ('"from","to","capacity"|"1",1,2,5|"2",1,3,1|"3",2,3,3', NUMBERED),
    "write.csv": ('"","from","to","capacity"|"1","s","a",5|"2","s","t",1|"3","a","t",3', NAMED),
    "R's X1 for arcs": ('"","X1","X2","X3"|"1",1,2,5|"2",1,3,1|"3",2,3,3', NUMBERED),
    "R's V1 for arcs": ('"V1" "V2" "V3"|"1" "s" "a" 5|"2" "s" "t" 1|"3" "a" "t" 3', NAMED),
    "R's X1 for nodes": ('"","X1","X2","X3"|"1",0,5,1|"2",0,0,3|"3",0,0,0', NUMBERED),
    "R's V1 for nodes": ('"V1" "V2" "V3"|"1" 0 5 1|"2" NA 0 3|"3" 0 0 0', NUMBERED),
    "R's matrix": ('"s" "a" "t"|"s" 0 5 1|"a" 0 0 3|"t" 0 0 0', NAMED),
    "R's numbered matrix": ('"1" "2" "3"|"1" 0 5 1|"2" 0 0 3|"3" 0 0 0', NUMBERED),
    "no row names": ("s,a,t|0,5,1|0,0,3|0,0,0", NAMED),
    "R's X1 without row names": ("X1,X2,X3|0,5,1|0,0,3|0,0,0", NUMBERED),
    "R's dots": ('"","A.b","c"|"A b",0,5|"c",0,0', "A b>c 5"),
    "pandas without names": (",0,1,2|0,s,a,5|1,s,t,1|2,a,t,3", NAMED),
    "pivot": ("from,a,t|s,5.0,1.0|a,NaN,3.0", NAMED),
    "pivot of numbers": ("source,2.0,3.0|1,5,1|2,,3", NUMBERED),
    "pivot with both axes": ("to,a,t|from,,|s,5,1|a,,3", NAMED),
    "pivot by heads": ("to,s,a|a,5,|t,1,3", NAMED),
    "pivot with margins": ("from,a,t,All|s,5,1,6|a,,3,3|All,5,4,9", NAMED),
    "Excel's pivot": ("Sum of cap,Column Labels,,|Row Labels,a,t,Grand Total|s,5,1,6|a,,3,3|Grand Total,5,4,9", NAMED),
    "two kinds of node": (",x1,x2|p,5,1|q,,3", "p>x1 5; p>x2 1; q>x2 3"),
    "totals": (",s,a,t,Sum|s,0,5,1,6|a,0,0,3,3|t,0,0,0,0|Sum,0,5,4,", NAMED),
    "only a row of totals": (",s,a,t|s,0,5,1|a,0,0,3|t,0,0,0|Total in,0,5,4||Source: a survey", NAMED),
    "unnamed totals": (",1,2,3,|1,0,5,1,6|2,0,0,3,3|3,0,0,0,0|,0,5,4,9", NUMBERED),
    "stale totals": (",s,a,t,Total|s,0,5,1,7|a,0,0,3,4|t,0,0,0,0|Total,0,7,4,11", NAMED),
    "totals first": (",Total,S,A,T|Total,9,0,5,4|s,6,0,5,1|a,3,0,0,3|t,0,0,0,0|```", NAMED),
    "savetxt": ("|".join(" ".join(f"{n:.18e}" for n in row) for row in [(1, 2, 5), (1, 3, 1), (2, 3, 3)]), NUMBERED),
    "spaces at the ends": ('"from" "to" "capacity" |"1" "s" "a" 5 |"2" "s" "t" 1|"3" "a" "t" 3 ', NAMED),
    "a remark with a comma": (LIST + "|Capacities in MW, as of May|Total,all,9", NAMED),
    "a node called Total": (",s,a,Total|s,0,5,1|a,0,0,3|Total,0,0,0", NAMED.replace("t", "Total")),
    "a total below": (LIST + "|,Total,9", NAMED),
    "a bare sum below": (LIST + "|,,9", NAMED),
    "subtotals": (LIST.replace("|a,t", "|s Total,,6|a,t") + "|Grand Total,,9", NAMED),
    "a result below": (LIST + "||Maximum flow,4,|Checked by,Ann,", NAMED),
    "a footnote": (LIST + "|* measured in May, June, July, and August|Source: the utility, 2020 report", NAMED),
    "a sentence below": (LIST + "|All figures are provisional", NAMED),
    "a gap": (LIST.replace("|a,t", "||a,t"), NAMED),
    "a node called NA": ("from,to,capacity,gain|NA,nan,5,NA", "NA>nan 5"),
}


@pytest.mark.parametrize("way", TABLES)
def test_layouts(load, way):
    text, expected = TABLES[way]
    network = load(text.replace("|", "\n") + "\n").network
    assert sorted(sketch(network).split("; ")) == sorted(expected.split("; "))
    assert network.node_count == len({*network.tail, *network.head})


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("from,to,capacity|1,2,5,5|2,3,1,5", "the row has 4 cells"),
        (",Bern,Basel,Genf|Bern,0,1,2|Basle,1,0,2|Genf,1,1,0", 'did you mean "Basel"'),
        ("from,recipient,capacity|1,2,5|2,3,4", "unclear which columns"),
        (",s,a,Total|s,0,5,1|a,0,0,3|Total,2,2,0", "is a node or holds totals"),
        ("from,a,t|s,5,n.b.|a,,3", '"n.b." is not a number'),
        ("id,x,y|a,1,2|b,3,4", "unclear which columns"),
        (LIST + "||t,,4", "the node is missing"),
        (LIST + "||t,u,", "no capacity"),
    ],
)
def test_what_only_looks_like_them_is_refused(refusal, text, cause):
    assert cause in str(refusal(text.replace("|", "\n") + "\n"))


def test_a_transportation_tableau_holds_costs(load):
    text = ",x,y,Supply\np,4,0,30\nq,5,3,20\nDemand,25,25,\n"
    network = load(text, missing_capacity=float("inf")).network
    assert gn.solve(network, "min-cost-flow").value == 5 * 4 + 20 * 5


def workbook(*rows, formats=(), merged=()):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for address, number_format in dict(formats).items():
        book.active[address].number_format = number_format
    for cells in merged:
        book.active.merge_cells(cells)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


@pytest.mark.parametrize(
    ("value", "number_format", "gain"),
    [
        *((0.005, shown, 0.995) for shown in ("0.0%", "0.0%;[Red]-0.0%", "0.0%_);(0.0%)", '0.0% "lost"', "%0.0")),
        *((0.5, shown, 0.995) for shown in ('0.0"%"', r"0.0\%", '0.0" %";-0.0" %"', r"0.0\ \%", '0.0 "pct"')),
        *((0.5, shown, 0.5) for shown in ("0.0_%", "0.0;0.0%", '0.0"; "', "[>1]0%;0.0", "[$%-409]0.0")),
        (0.5, '[<1]0.0"%";0%', 0.995),
        (10, '0" dB"', 0.1),
    ],
)
def test_a_cell_means_what_it_shows(load, value, number_format, gain):
    book = workbook(["from", "to", "cap", "loss"], ["a", "b", 1, value], formats={"D2": number_format})
    assert load(book, "a.xlsx").network.gain[0] == pytest.approx(gain)


def test_units_in_number_formats_and_merged_cells(load):
    rows = ["Our links"], ["from", "to", "cap"], ["a", "b", 10], [None, "c", None], ["b", "c", 4e8]
    book = workbook(*rows, formats={"C3": '0" Gbps"', "C5": '0,," Mbps"'}, merged=["A1:C1", "A3:A4", "C3:C4"])
    assert sketch(load(book, "a.xlsx").network) == "a>b 10000; a>c 10000; b>c 400"


@pytest.mark.parametrize("column", range(6))
def test_a_formula_without_a_value_is_named(refusal, column):
    row = ["a", "b", 5, 0.9, 2, "yes"]
    row[column] = "=Z1"
    book = workbook(["from", "to", "cap", "gain", "cost", "oneway"], row)
    assert f"cell {'ABCDEF'[column]}2 has no stored value; open the workbook" in str(
        refusal(book, "a.xlsx", missing_capacity=1)
    )


def test_formulas_count_by_their_stored_values_and_only_where_used(load, refusal):
    def storing(value):
        book = workbook(["from", "to", "cap"], ["a", "b", "=2+3"])
        with zipfile.ZipFile(io.BytesIO(book)) as old, zipfile.ZipFile(stream := io.BytesIO(), "w") as new:
            for name in old.namelist():
                new.writestr(
                    name, old.read(name).replace(b"<v />", value).replace(b"<v></v>", value).replace(b"<v/>", value)
                )
        return stream.getvalue()

    assert sketch(load(storing(b"<v>5</v>"), "a.xlsx").network) == "a>b 5"
    assert "no stored value" in str(refusal(storing(b"<v>0</v>"), "a.xlsx"))  # as XlsxWriter leaves them
    book = workbook(["from", "to", "cap", "share"], ["a", "b", 5, "=C2/C3"], ["Total", None, "=SUM(C2:C2)"])
    assert sketch(load(book, "a.xlsx").network) == "a>b 5"
