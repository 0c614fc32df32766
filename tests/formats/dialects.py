"""One table of arcs, written in every format that has attributes, so that a rule can be tested in all of them."""

import csv
import io
import json
from xml.sax.saxutils import escape, quoteattr

import openpyxl


def _csv(names, rows, _nodes):
    csv.writer(text := io.StringIO()).writerows([["from", "to", *names], *([a, b, *d.values()] for a, b, d in rows)])
    return text.getvalue()


def _xlsx(names, rows, _nodes):
    book = openpyxl.Workbook()
    for row in [["from", "to", *names], *([a, b, *data.values()] for a, b, data in rows)]:
        book.active.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def _graphml(names, rows, nodes):
    keys = "".join(f'<key id="k{n}" for="edge" attr.name={quoteattr(name)}/>' for n, name in enumerate(names))
    edges = "".join(
        f'<edge source="{a}" target="{b}">'
        + "".join(f'<data key="k{n}">{escape(text)}</data>' for n, text in enumerate(data.values()))
        + "</edge>\n"
        for a, b, data in rows
    )
    listed = "".join(f'<node id="{node}"/>' for node in nodes)
    return f'<graphml>{keys}<graph edgedefault="directed">{listed}{edges}</graph></graphml>'


def _gexf(_names, rows, nodes):
    edges = "".join(
        f'<edge source="{a}" target="{b}"><attvalues>'
        + "".join(f"<attvalue for={quoteattr(name)} value={quoteattr(text)}/>" for name, text in data.items())
        + "</attvalues></edge>\n"
        for a, b, data in rows
    )
    listed = "".join(f'<node id="{node}"/>' for node in nodes)
    return f'<gexf><graph defaultedgetype="directed"><nodes>{listed}</nodes><edges>{edges}</edges></graph></gexf>'


def _pairs(data, pattern):
    return " ".join(pattern.format(*pair) for pair in data.items())


def _dot(_names, rows, _nodes):
    return "digraph {\n" + "".join(f"""{a} -> {b} [{_pairs(d, '"{}"="{}"')}];\n""" for a, b, d in rows) + "}"


def _gml(_names, rows, nodes):
    def plain(data):
        return {
            "_".join(name.replace("%", "pct").replace("(", " ").replace(")", " ").split()): data[name] for name in data
        }

    edges = "".join(f"""edge [ source "{a}" target "{b}" {_pairs(plain(d), '{} "{}"')} ]\n""" for a, b, d in rows)
    return "graph [ directed 1 " + "".join(f'node [ id "{node}" ] ' for node in nodes) + edges + "]"


def _pajek(_names, rows, nodes):
    arcs = "".join(f"""{a} {b} 1.0 {_pairs(data, '"{}" "{}"')}\n""" for a, b, data in rows)
    return f"*Vertices {len(nodes)}\n" + "".join(f"{node}\n" for node in nodes) + "*Arcs\n" + arcs


def _links(rows):
    return [{"source": a, "target": b, **data} for a, b, data in rows]


def _node_link(_names, rows, nodes):
    return json.dumps({"directed": True, "nodes": [{"id": node} for node in nodes], "links": _links(rows)})


def _cytoscape(_names, rows, nodes):
    return json.dumps([{"data": data} for data in [*({"id": node} for node in nodes), *_links(rows)]])


def _geojson(_names, rows, _nodes):
    line = {"type": "LineString", "coordinates": [[0, 0], [1, 1]]}
    features = [{"type": "Feature", "geometry": line, "properties": link} for link in _links(rows)]
    return json.dumps({"type": "FeatureCollection", "features": features})


def _edge_list(_names, rows, _nodes):
    return "".join(f"{a} {b} {data}\n" for a, b, data in rows)


DIALECTS = {
    "a.csv": _csv,
    "a.xlsx": _xlsx,
    "a.graphml": _graphml,
    "a.gexf": _gexf,
    "a.dot": _dot,
    "a.gml": _gml,
    "a.net": _pajek,
    "a.json": _node_link,
    "a.cyjs": _cytoscape,
    "a.geojson": _geojson,
    "a.edgelist": _edge_list,
}


def written_as(name, table):
    """The table is its columns' names, then its rows with their ends, as in "cap,loss; a,b,5,0.1; b,c,4,0"."""
    names, *rows = ([cell.strip() for cell in row.split(",")] for row in table.split(";"))
    rows = [(a, b, dict(zip(names, cells, strict=True))) for a, b, *cells in rows]
    return DIALECTS[name](names, rows, list(dict.fromkeys(node for row in rows for node in row[:2])))
