"""One small network, a to b to c and a to c, as other tools write it."""

EXAMPLES = {
    "a.graphml": """<?xml version="1.0"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
 <key id="c" for="edge" attr.name="Bandwidth"><default>4</default></key>
 <key id="n" for="node" attr.name="name"/>
 <graph edgedefault="directed">
  <node id="1"><data key="n">Zürich</data></node><node id="2"/><node id="3"/>
  <edge source="1" target="2"><data key="c">2.5</data></edge>
  <edge source="2" target="3" directed="false"/>
 </graph>
</graphml>
""",
    "a.gexf": """<gexf xmlns:viz="v"><graph defaultedgetype="directed">
 <attributes class="edge"><attribute id="0" title="km" type="float"><default>7</default></attribute></attributes>
 <nodes><node id="1" label="Zürich"><viz:position x="1" y="2"/></node><node id="2"/><node id="3"/></nodes>
 <edges><edge source="1" target="2" weight="2.5"/>
 <edge source="2" target="3" weight="4" type="undirected"><attvalues><attvalue for="0" value="9"/></attvalues></edge>
</edges></graph></gexf>
""",
    "a.gml": """Creator "x" # a comment
graph [ directed 1
 node [ id 1 label "Z&#252;rich" graphics [ x 1 y 2 fill "#fff" ] ] node [ id 2 ] node [ id 3 ]
 edge [ source 1 target 2 label "2.5" ]
 edge [ source 2 target 3 label "4" two_way 1 ]
]
""",
    "a.dot": """/* a comment */ digraph "G" { rankdir=LR; edge [cap=4, penwidth=2]
 1 [label=<<b>Zürich</b>>, pos="1,2!"]
 subgraph cluster { 1:n -> {2} [cap="2" + ".5"] }
 2 -> 3 [dir=both] // another
}
""",
    "a.net": '% a comment\n*Vertices 3\n1 "Zürich" 0.1 0.2 ic Red\n*Arcs\n1 2 2.5 c Blue\n*Edges\n2 3 4\n',
    "a.json": """{"directed": true, "nodes": [{"id": 1, "name": "Zürich"}, {"id": 2}, {"id": 3}],
 "links": [{"source": 1, "target": 2, "weight": 2.5},
  {"source": 2, "target": 3, "weight": 4, "two_way": true}]}
""",
}
NUMBERED = {
    "a.max": "c a comment\np max 3 2\nn 1 s\nn 3 t\na 1 2 2.5\na 2 3 4\n",
    "a.min": "p min 3 2\nn 1 5\nn 3 -5\na 1 2 0 2.5 7\na 2 3 1 4 9\n",
    "a.m": """function mpc = a % mpc.baseMVA = 1;
mpc.baseMVA = 100;
mpc.bus = [ 1 3; 2 1
 3 1 ];
mpc.branch = [
 1, 2, 0.4, 0, 0, 2.5, 0 0 0 0 1;
 1 3 0.1 0 0 9 0 0 0 0 0; % out of service
 2 3 0 0 0 ...
   4 0 0 0 0 1;
];
mpc.bus_name = { 'Zürich'; 'O''Hare'; 'c' };
""",
}
MATRIX = ";1;2;3\n1;;2,5;0\n2;-;;4\n3;;;\n"
