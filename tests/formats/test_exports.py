"""One network, as pandas, R, NumPy, SciPy, NetworkX, igraph and databases write it."""

import io
import json
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse

import exactflow
from exactflow.cli import main
from exactflow.formats.reading import read_network, read_over_time
from tests.formats.support import EXAMPLES, arcs, assert_refused, between, read, refusal, saved

ARCS = [("s", "a", 3), ("s", "b", 2), ("a", "b", 1), ("a", "t", 2), ("b", "t", 3)]
NODES = ["s", "a", "b", "t"]
NUMBERED = [(NODES.index(tail), NODES.index(head), amount) for tail, head, amount in ARCS]
NAMES = ["from", "to", "capacity"]
FRAME, IDS = pd.DataFrame(ARCS, columns=NAMES), pd.DataFrame(NUMBERED, columns=NAMES)
ROWS = FRAME.to_csv(index=False, header=False)
GRAPH = nx.DiGraph([(tail, head, {"capacity": amount}) for tail, head, amount in ARCS])
DENSE = nx.to_numpy_array(GRAPH, NODES, weight="capacity")
LABELLED = pd.DataFrame(DENSE, NODES, NODES)
MATRIX = {"format": "matrix"}
FROM_0, FROM_1 = ["0", "1", "2", "3"], ["1", "2", "3", "4"]


def written(write, *data, **options):
    write(stream := io.BytesIO(), *data, **options)
    return stream.getvalue()


def by_networkx(write, graph=GRAPH, **options):
    return written(lambda stream: write(graph, stream, **options))


def by_r(header, row, rows=ARCS):
    return header + "\n" + "".join(row.format(at, *arc) + "\n" for at, arc in enumerate(rows, 1))


def market(matrix, **options):
    return written(scipy.io.mmwrite, matrix, **options)


EXPORTS = {
    "pandas index": (FRAME.to_csv(), NODES, {}),
    "pandas index, no header": (FRAME.to_csv(header=False), NODES, {}),
    "pandas index, told no header": (FRAME.to_csv(header=False), NODES, {"no_header": True}),
    "pandas numbered columns": (pd.DataFrame(NUMBERED).to_csv(), FROM_0, {"no_header": True}),
    "pandas index without a label": (IDS.to_csv(index_label=False), FROM_0, {}),
    "pandas printed": (IDS.to_string(), FROM_0, {}),
    "pandas float ids": (IDS.astype({"to": float}).to_csv(), FROM_0, {}),
    "R table": (by_r('"from" "to" "capacity"', '"{}" "{}" "{}" {}'), NODES, {}),
    "R subset": (by_r('"from","to","capacity"', '"{}0",{},{},{}', NUMBERED), FROM_0, {}),
    "R unquoted": (by_r("from\tto\tcapacity", "{}\t{}\t{}\t{}", NUMBERED), FROM_0, {}),
    "R csv2": (by_r('"";"from";"to";"capacity"', '"{}";"{}";"{}";{},0'), NODES, {}),
    "units": ("from,to,capacity\n,,m3/s\n" + ROWS, NODES, {}),
    "units for all": ("from,to,capacity\nnode,node,1000 t\n" + ROWS, NODES, {}),
    "markdown": (by_r("|from|to|capacity|\n|:-|:-|-:|", "|{1}|{2}|{3}|"), NODES, {}),
    "psql": (by_r(" from | to | cap\n---+---+---", " {1} | {2} | {3}") + "(5 rows)", NODES, {}),
    "counts first": ("4 5\n" + ROWS.replace(",", "\t"), NODES, {}),
    "savetxt": (written(np.savetxt, NUMBERED, header="from to capacity"), FROM_0, {}),
    "edge list": (by_networkx(nx.write_edgelist), NODES, {}),
    "edge list with commas": (by_networkx(nx.write_edgelist, delimiter=","), NODES, {}),
    "named keys": (by_networkx(nx.write_graphml, named_key_ids=True), NODES, {}),
    "matrix savetxt": (written(np.savetxt, DENSE), FROM_0, MATRIX),
    "matrix after its size": (b"4\n" + written(np.savetxt, DENSE, fmt="%d"), FROM_0, MATRIX),
    "matrix labelled": (LABELLED.to_csv(), NODES, {}),
    "matrix under a title": ("Capacities,,,,\n,,,,\n" + LABELLED.to_csv(), NODES, {}),
    "matrix in another order": (LABELLED[["t", "b", "s", "a"]].to_csv(), NODES, {}),
    "matrix in two cases": (LABELLED.rename(columns=str.upper).to_csv(), NODES, {}),
    "matrix with remarks": (LABELLED.assign(remark="fine").to_csv(), NODES, {}),
    "matrix with spare commas": (LABELLED.to_csv().replace("\n", ",\n"), NODES, {}),
    "matrix printed": (LABELLED.to_string(), NODES, {}),
    "matrix with gaps": (LABELLED.replace(0, np.nan).to_csv(), NODES, {}),
    "matrix numbered": (pd.DataFrame(DENSE).to_csv(), FROM_0, {}),
    "matrix numbered above": (pd.DataFrame(DENSE).to_csv(index=False), FROM_0, MATRIX),
    "matrix numbered beside": (pd.DataFrame(DENSE).to_csv(header=False), FROM_0, MATRIX),
    "matrix named above": (pd.DataFrame(DENSE, columns=NODES).to_csv(), NODES, MATRIX),
    "matrix named beside": (LABELLED.to_csv(header=False), NODES, MATRIX),
    "matrix of gaps": (
        pd.DataFrame(DENSE).replace(0, np.nan).to_csv(index=False, header=False),
        FROM_0,
        MATRIX,
    ),
    "matrix by R": (by_r('"V1" "V2" "V3" "V4"', '"{}" {} {} {} {}', DENSE), FROM_1, MATRIX),
    "pivot": (FRAME.pivot(index="from", columns="to", values="capacity").to_csv(), NODES, MATRIX),
    "market dense": (market(DENSE), FROM_1, {}),
    "market sparse": (market(scipy.sparse.coo_array(DENSE.astype("uint8"))), FROM_1, {}),
}


@pytest.mark.parametrize("export", EXPORTS)
def test_an_export_gives_the_network(tmp_path, export):
    content, labels, options = EXPORTS[export]
    network = read_network(saved(tmp_path, content), source=labels[0], sink=labels[3], **options)

    def node(label):
        return labels.index(label if label in labels else str(int(float(label))))

    assert sorted((node(u), node(v), amount) for u, v, amount in network.arcs) == NUMBERED


@pytest.mark.parametrize("export", ["R table", "edge list", "matrix labelled", "market sparse"])
def test_every_command_takes_an_export(tmp_path, monkeypatch, capsys, export):
    content, labels, _ = EXPORTS[export]
    monkeypatch.chdir(tmp_path)
    ends = [saved(tmp_path, content).name, "--source", labels[0], "--sink", labels[3]]
    assert main(["solve", *ends, "--certificate", "proof", "--solution", "flow"]) == 0
    assert main(["check", "proof", "--against", *ends]) == 0
    assert main(["audit", ends[0], "flow", *ends[1:]]) == 0


def test_crosscheck_takes_the_exports(tmp_path):
    names = [
        name for name, (_, labels, options) in EXPORTS.items() if labels is NODES and not options
    ]
    files = [str(saved(tmp_path, EXPORTS[name][0], name)) for name in names]
    assert main(["crosscheck", *files, "--source=s", "--sink=t", "--solver=ortools"]) == 0


@pytest.mark.parametrize("dense", [False, True])
def test_a_symmetric_market_entry_is_two_arcs(tmp_path, dense):
    both = DENSE + DENSE.T
    content = market(both if dense else scipy.sparse.coo_array(both))
    assert b"symmetric" in content
    expected = {(u + 1, v + 1, both[u, v]) for u, v in zip(*both.nonzero(), strict=True)}
    assert set(arcs(read(tmp_path, content, "4", "1"))) == expected


@pytest.mark.parametrize(("options", "value"), [({}, 2), ({"default_capacity": "1/3"}, "2/3")])
def test_a_market_pattern(tmp_path, options, value):
    path = saved(tmp_path, market(scipy.sparse.coo_array(DENSE), field="pattern"))
    assert exactflow.solve(read_network(path, source=1, sink=4, **options)).value == Fraction(value)


BANNER = "%%MatrixMarket matrix coordinate real "
PIVOT = FRAME.pivot_table("capacity", "from", "to", "sum", margins=True, margins_name="Σύνολο")


@pytest.mark.parametrize(
    ("content", "options", "line", "phrase"),
    [
        (BANNER + "skew-symmetric\n2 2 1\n2 1 5", {}, 1, "not 'skew-symmetric'"),
        (BANNER + "general\n2 3 1\n2 1 5", {}, 2, "square"),
        (BANNER + "general\n2 2 2\n2 1 5", {}, 2, "--ignore-counts"),
        (BANNER + "general\n2 2 1\n0 1 5", {}, 3, "outside"),
        (BANNER + "general\n2 2 1\n2 1", {}, 3, "ROW COLUMN VALUE"),
        (BANNER + "symmetric\n2 2 2\n2 1 5\n1 2 5", {}, None, "both ways"),
        (BANNER.replace("coordinate", "array") + f"general\n{10**9} {10**9}\n1", {}, 2, "has 1"),
        ("0 1 2\n3 4 5", MATRIX, None, "must be square"),
        ("0 1 2\n3 4\n5 6 7\n", MATRIX, 1, "3 cells"),
        (",s,s\ns,0,1\nt,0,0", MATRIX, 1, "already"),
        (PIVOT.to_csv(), MATRIX, 2, "sums of the others"),
        (PIVOT.stack().dropna().rename("capacity").to_csv(), {}, 4, "--no-totals"),
        (written(np.savetxt, DENSE), {}, 1, "--format matrix"),
        ("4 6\n" + ROWS.replace(",", " "), {}, 1, "declares 6 arcs"),
        ("from,to,capacity\ns,t,unlimited\n" + ROWS, {}, 2, "not a number"),
        ("from,to,capacity\n1,2,2,5\n2,3,1,5\n3,4,7,5", {}, 2, "4 cells"),
        ('"from" "to" "cap"\n' + '"1" "s" "t" 1\n' + '"s" "t" 1', {}, 2, "4 cells"),
        ("from,to,capacity\ns,t,NA", {}, 2, "--empty-capacity"),
        ("from,to,weight,Kapazität\ns,t,1,2", {}, 1, "could be the capacity"),
        ("from,to,limit,capacity_mw\ns,t,1,2", {}, 1, "could be the capacity"),
        ("from,to,used_capacity\ns,t,1", {}, 1, "--capacity-column"),
        ("from,to\ns,t", {}, 1, "--default-capacity"),
        ("s t {}", {}, None, "--default-capacity"),
        ("s t {'capacity': 1}\ns New York {'capacity': 1}", {}, 2, "no space in a label"),
        ("s t {'capacity': 1}\ns t {'capacity': len('ab')}", {}, 2, "not a number"),
        ("from,to,capacity,rev_capacity\ns,t,1,2", {"undirected": True}, None, "reverse"),
        ("s,t,1", {"no_header": True, "capacity_column": "MW"}, None, "takes a number"),
        ("s,t,1", {"no_header": True, "tail_column": "2"}, None, "both the tail and the head"),
        ("," * 20_000, {}, 1, "limit of 16,384 columns"),
    ],
    ids=range(29),
)
def test_what_is_in_doubt_is_refused(tmp_path, content, options, line, phrase):
    assert_refused(refusal(read, tmp_path, content, **options), line, phrase)


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (by_networkx(nx.write_gml), "GML"),
        (by_networkx(nx.write_pajek, nx.path_graph(2)), "Pajek"),
        (by_networkx(nx.write_gexf), "GEXF"),
        ("/* by igraph */\ndigraph {\n 0 -> 1;\n}", "DOT"),
        ("@nodes\nlabel\n0\n", "LGF"),
        (FRAME.to_html(), "HTML"),
        (FRAME.to_json(orient="values"), "JSON"),
        (written(np.save, DENSE), "NumPy"),
        (written(np.savez, DENSE), ".npz"),
        (written(scipy.io.savemat, {"matrix": DENSE}), "MATLAB"),
        (written(FRAME.to_pickle), "pickle"),
        (written(FRAME.to_csv, compression="tar"), "tar archive"),
        (written(FRAME.to_csv, compression="zip"), "zip archive"),
        (b"PAR1\x15\x04\x15\x10", "Parquet"),
    ],
    ids=lambda value: value if len(value) < 12 else "",
)
def test_another_format_is_refused_by_its_name(tmp_path, content, name):
    assert_refused(refusal(read, tmp_path, content), None, name)


@pytest.mark.parametrize(
    ("content", "options", "phrase"),
    [
        (
            "from,to,cost,capacity,gain,\ns,t,1,5,2,",
            {},
            "read from, to, capacity; not read: cost, gain",
        ),
        ("from,to,capacity,\ns,t,5,\ns,t,5,x", {}, "not read: column 4"),
        ("from,to,capacity,directed\ns,t,5,1", {"undirected": True}, "not read: directed"),
        ("from,to,capacity,directed,undirected\ns,t,5,1,0", {}, "not read: directed"),
        ("from,to,capacity,type\ns,t,5,cable", {}, "not read: type"),
        ("from,to,capacity,min\ns,t,5,1", {}, "pass --lower-column min"),
        ("s t {'capacity': 5, 'pos': (1, 2)}", {}, "read capacity; not read: pos"),
        ("from,to,capacity,cost\ns,t,5,1\ns,t,5", {}, "line 3: this row has 3 cells"),
        ("from,to,maxCapacity\ns,t,5", {}, "'maxCapacity' is read as the capacity"),
        ("from,to,capacity\ns,1.10,5\n1.1,t,5", {}, "different nodes"),
        ('from,to,capacity\ns,"1,000",5\n1000,t,5', {}, "different nodes"),
        ("from,to,capacity\ns,1.23457E+11,5\ns,t,1", {}, "spreadsheet rounded"),
        ("0,1,2\n" + ROWS, {}, "numbers the columns"),
        ("4,5,1\n" + ROWS, {"no_header": True}, "counts the nodes and the rows"),
        ("from,to,capacity\n" + ROWS + "Summe,-,11", {}, "line 7: this row's capacity is the sum"),
        ("from,to,capacity\ns,t,5", {"default_capacity": "1"}, "--default-capacity has no effect"),
    ],
    ids=range(16),
)
def test_what_is_left_or_assumed_is_noted(tmp_path, caplog, content, options, phrase):
    read(tmp_path, content, **options)
    assert phrase in caplog.text


@pytest.mark.parametrize("frame", [IDS, IDS[["from", "to"]], IDS[::-1]])
def test_an_index_that_is_read_as_the_tails_is_noted(tmp_path, caplog, frame):
    read(tmp_path, frame.to_csv(header=False), "0", "3", no_header=True)
    assert "if it is an index" in caplog.text


def test_a_table_that_is_read_whole_gets_no_note(tmp_path, caplog):
    read(tmp_path, "from,to,capacity,remark,\ns,t,5,,\n")
    assert not caplog.text


def test_the_json_says_how_the_input_was_read(capsys):
    assert main(["solve", str(EXAMPLES / "town.tntp"), "--source=1", "--sink=2", "--json"]) == 0
    (note,) = json.loads(capsys.readouterr().out)["input_notes"]
    assert "town.tntp: read " in note
    assert "length" in note.partition("not read:")[2].lower()


def test_an_edge_list_has_python_numbers(tmp_path):
    graph = nx.MultiDiGraph()
    for amount in np.float64(0.1), Fraction(1, 3), float("inf"), np.int32(7):
        graph.add_edge((0, 0), (0, 1), name="a, b: {c}", capacity=amount)
    graph.add_edge((0, 0), (0, 1))
    content = by_networkx(nx.write_edgelist, graph)
    problem = read(tmp_path, content, "(0, 0)", "(0, 1)", default_capacity="2")
    assert problem.capacities.tolist() == [Fraction(1, 10), Fraction(1, 3), None, 7, 2]


@pytest.mark.parametrize(
    "content", ["u,v\ns,a\na,t", "s a\na t", "3 2\ns a\na t", "s a {}\na t {}"]
)
def test_arcs_without_capacities(tmp_path, content):
    assert arcs(read(tmp_path, content, default_capacity="4")) == [("s", "a", 4), ("a", "t", 4)]


def test_reverse_arcs_come_last_and_keep_their_transit_times(tmp_path):
    path = saved(
        tmp_path, "source,target,cost,reverse_cost,time\ns,a,1,-1,4\nt,a,-1,2,5\ns,t,3,0,6"
    )
    problem = read_over_time(path, between(horizon=9, capacity_column="cost"))
    assert arcs(problem) == [("s", "a", 1), ("s", "t", 3), ("a", "t", 2), ("t", "s", 0)]
    assert problem.transits.tolist() == [4, 6, 5, 6]


def test_a_whole_number_finds_its_float_but_not_its_padded_text(tmp_path):
    content = "from,to,capacity\n3.0,007,1\n007,1e+05,1"
    problem = read(tmp_path, content, "3", "100000")
    assert (problem.labels, problem.source, problem.sink) == (["3.0", "007", "1e+05"], 0, 2)
    assert_refused(refusal(read, tmp_path, content, "3", "7"), None, "not a known node")


def test_zones_fix_the_terminals():
    network = read_network(EXAMPLES / "town.tntp", source=1, sink=2)
    with pytest.raises(exactflow.InputError):
        network.with_terminals(2, 1)
