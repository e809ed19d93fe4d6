import csv
import io
from fractions import Fraction

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import exactflow
from exactflow.formats.reading import (
    ReadOptions,
    read_flow_problem,
    read_matching,
    read_network,
    read_over_time,
)
from exactflow.formats.tables.table import write_table
from exactflow.model.network import FlowProblem
from exactflow.model.problems import GeneralFlowProblem
from tests.formats.support import arcs, assert_refused, between, capacities, read, refusal, saved

HEADER = "from,to,capacity\n"


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("Capacity (MW),id,Target,Source\n5,1,t,s", {}),
        ("from_node|to_node|cap\ns|t|5", {}),
        ("tail  head\tcapacity\n# a remark\ns   t 5", {}),
        ("u,v,weight,capacity\ns,t,9,5", {}),
        ("\tfrom\tto\tcapacity\n0\ts\tt\t5", {}),
        ("sep=;\nNetwork;;\n;;\nfrom;to;capacity\ns;t;5\n;;", {}),
        ('"from","to","capacity"\n "s" , "t" , "5" ', {}),
        ("# from,to,capacity\n# a remark\ns,t,5,\n```", {}),
        ("s,t,5", {}),
        ("a;1;2;5;from;to;capacity\n;;;;s;t;5", {}),
        ('from,to,capacity,shape\ns,t,5,"' + "1 2,\n" * 40_000 + '"', {}),
        ("s,t,x,5", {"no_header": True, "capacity_column": "4"}),
        (
            "von:nach:MW\ns:t:5",
            {"delimiter": ":", "tail_column": "Von", "head_column": "2", "capacity_column": "MW"},
        ),
        ("from,to,2024,2025\ns,t,4,5", {"capacity_column": "2025"}),
        (HEADER + "s,t,", {"empty_capacity": "5"}),
    ],
    ids=range(15),
)
def test_layouts(tmp_path, content, options):
    problem = read(tmp_path, content, **options)
    assert isinstance(problem, FlowProblem)
    assert arcs(problem) == [("s", "t", 5)]


@pytest.mark.parametrize(
    ("content", "options", "line", "phrase"),
    [
        (HEADER + "s,t,1,234", {}, 2, "4 cells"),
        ("from,to,capacity,note\ns,t,1,\ns,t,1,234,", {}, 3, "--decimal"),
        (HEADER + 's,t,"1,234"', {}, 2, "--decimal"),
        (HEADER + '"s\n",t,1\n\ns,t', {}, 5, "--empty-capacity"),
        (HEADER + "s,t,1\nTotal,,1", {}, 3, "the head is empty"),
        ('from,to,capacity,note\ns,t,1,"open\ns,t,2,"shut"', {}, 2, "quotation mark"),
        ('from,to,capacity,note\ns,t,1,"open\ns,t,2,', {}, 2, "quotation mark"),
        (
            "Title\nfrom,to,size\ns,t,1",
            {},
            2,
            "found 'from', 'to', 'size'; name it with --capacity-column",
        ),
        ("from,source,to,capacity\ns,s,t,1", {}, 1, "choose with --tail-column"),
        (HEADER + "s,t,1", {"capacity_column": "MW"}, 1, "no column is called 'MW'"),
        (HEADER + "s,t,1", {"head_column": "from"}, 1, "both the tail and the head"),
        (
            "s,t,1\ns,t,2",
            {"tail_column": "1", "head_column": "2", "capacity_column": "3"},
            1,
            "--no-header",
        ),
        ("s,t", {"no_header": True}, 1, "expected the columns"),
        (HEADER, {"delimiter": "ab"}, None, "one character"),
        ("from,to,capacity,directed\ns,t,1,maybe", {}, 2, "true, false"),
        (" \n", {}, None, "empty"),
        ("Dear reader", {}, 1, "format is not recognised"),
    ],
)
def test_a_doubtful_table_is_refused(tmp_path, content, options, line, phrase):
    assert_refused(refusal(read, tmp_path, content, **options), line, phrase)


@pytest.mark.parametrize(
    ("content", "phrase"),
    [
        ("s,t,5", "no header"),
        ("from,to,weight\ns,t,5", "'weight' is read as the capacity"),
        ("s,t,4\n" + HEADER + "s,t,5", "skipped as a title"),
        (HEADER + "s,Bern,5\nBERN,t,5", "'Bern' and 'BERN' are read as different nodes"),
        (HEADER + "s,7,5\n7.0,t,5", "are read as one node"),
        (HEADER + "s,\u00fc,5\nu\u0308,t,5", "different nodes"),
        (HEADER + "s,t,5\n#s,t,5", "not as a comment"),
    ],
)
def test_an_assumption_is_noted(tmp_path, caplog, content, phrase):
    read(tmp_path, content)
    assert phrase in caplog.text


def test_labels_stay_text(tmp_path, caplog):
    content = HEADER + "007,7,1\n7,2_220kV,1\nNaN,'s-Hertogenbosch,1\n2_220kV,Zu\u0308rich,1\n"
    problem = read(tmp_path, content, "007", "Z\u00fcrich")
    assert problem.labels == ["007", "7", "2_220kV", "NaN", "'s-Hertogenbosch", "Zu\u0308rich"]
    assert (problem.source, problem.sink, caplog.text) == (0, 5, "")
    assert_refused(
        refusal(read, tmp_path, content, "7", "2_220KV"), None, "nearest label is '2_220kV'"
    )


def test_what_a_plain_problem_cannot_say_makes_a_general_one(tmp_path):
    network = saved(tmp_path, "from,to,capacity,directed\na,m,1,yes\nb,m,2,No\nm,t,3,1\n")
    limits = saved(tmp_path, "Node;Capacity\nm;2,5\n", "limits")
    options = ReadOptions(sources=("a", "b", "a"), sinks=("t",), node_capacities=limits)
    problem = read_flow_problem(network, options)
    assert isinstance(problem, GeneralFlowProblem)
    assert problem.labels == ["a", "m", "b", "t"]
    assert problem.is_source.tolist() == [True, False, True, False]
    assert problem.undirected.tolist() == [False, True, False]
    assert problem.node_capacities.tolist() == [None, Fraction(5, 2), None, None]
    assert len(set(problem.inputs)) == 2


@pytest.mark.parametrize(
    ("rows", "line", "phrase"),
    [("s,1\ns,2", 3, "already on line 2"), ("tt,1", 2, "nearest label is 't'")],
)
def test_node_capacities_name_each_known_node_once(tmp_path, rows, line, phrase):
    limits = saved(tmp_path, "node,capacity\n" + rows, "limits")
    assert_refused(refusal(read, tmp_path, HEADER + "s,t,1", node_capacities=limits), line, phrase)


def test_the_german_grid(shared):
    path = shared / "data" / "tables" / "scigrid-de-lines.csv"
    network = read_network(path, source=3, sink=7, undirected=True)
    assert exactflow.solve(network).value == Fraction("3422.53239576")


# Reading trims the end of a cell, and makes every line end a line feed.
labels = (
    st.text("=+-@'\" \t\n,;|#`1aü<\x1b", min_size=1, max_size=5)
    | st.text(st.characters(codec="utf-8", exclude_characters="\0\r"), min_size=1)
).filter(lambda label: label == label.rstrip())


@given(st.lists(st.tuples(labels, labels, capacities), max_size=6))
@example([("=1+1", "'=1", 1), ("-5", "-5+A1", None), (" @x", 'a," ,b', 2), ("#", "x;=1", 3)])
def test_what_is_written_is_no_formula_and_is_read_back(tmp_path_factory, rows):
    rows = [("source", "sink", 0), *rows]
    write_table(stream := io.StringIO(), ["tail", "head", "capacity"], rows)
    for row in csv.reader(io.StringIO(stream.getvalue())):
        for cell in row:
            assert not cell.lstrip().startswith(("=", "+", "@"))
            assert not cell.startswith("-") or Fraction(cell) <= 0
    assert arcs(read(tmp_path_factory.getbasetemp(), stream.getvalue(), "source", "sink")) == rows


@pytest.mark.parametrize(
    "content",
    [
        "# from to capacity cost\n# a remark\ns t 5 9",
        "% from to capacity\ns t 5",
        "# from to capacity\n1 s t 5",
        "from to capacity (MW)\ns t 5",
    ],
)
def test_names_between_spaces_stay_over_their_columns(tmp_path, content):
    assert arcs(read(tmp_path, content)) == [("s", "t", 5)]


def test_a_name_of_two_words_between_spaces_is_refused(tmp_path):
    content = "line id from to capacity length\n1 2 3 100 7"
    assert_refused(refusal(read, tmp_path, content, "3", "100"), 2, "6 words", "5 cells")


def test_gephis_edge_types_are_followed(tmp_path):
    content = "Source,Target,Type,Weight\ns,a,Directed,2\nt,a,Undirected,3"
    assert read(tmp_path, content).undirected.tolist() == [False, True]


@pytest.mark.parametrize("header", ["type,note", "Type (from),Type (to)"])
def test_other_types_are_ignored(tmp_path, header):
    problem = read(tmp_path, f"from,to,capacity,{header}\ns,t,5,cable,line")
    assert isinstance(problem, FlowProblem)


def test_a_column_of_two_way_links_gets_a_note(tmp_path, caplog):
    assert arcs(read(tmp_path, "from,to,capacity,oneway\ns,t,5,False")) == [("s", "t", 5)]
    assert "every row is read as one way" in caplog.text


@pytest.mark.parametrize("content", ['{"record":"header"}', '[\n {\n  "from": "s", "to": "t"}]'])
def test_json_is_refused_as_such(tmp_path, content):
    assert_refused(refusal(read, tmp_path, content), None, "this is JSON")


@pytest.mark.parametrize(
    ("rows", "note"),
    [
        ("a,x\nleft,right\nb,y", "line 3: this row repeats the header"),
        ("a,b\nb,c", "line 2: 'b' is on both sides"),
    ],
)
def test_doubtful_edges_of_a_matching_get_a_note(tmp_path, caplog, rows, note):
    read_matching(saved(tmp_path, "left,right\n" + rows))
    assert note in caplog.text


@pytest.mark.parametrize(("lower", "noted"), [("0.0", False), ("0.5", True)])
def test_lower_bounds_get_a_note(tmp_path, caplog, lower, noted):
    assert arcs(read(tmp_path, f"from,to,lower,upper\ns,t,{lower},5")) == [("s", "t", 5)]
    assert ("lower bounds are not read" in caplog.text) == noted


def test_periods_among_the_arcs_get_a_note(tmp_path, caplog):
    path = saved(tmp_path, "from,to,capacity,time,period\ns,t,5,1,0\ns,t,0,1,1")
    read_over_time(path, between(horizon=3))
    assert "see --changes" in caplog.text
