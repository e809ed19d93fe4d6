"""Lower bounds, supplies and demands, and the limits of a matching's edges."""

from fractions import Fraction

import pytest

from exactflow.formats.reading import ReadOptions, read_flow_problem, read_matching
from tests.formats.support import assert_refused, read, refusal, saved

GRAPHML = """<graphml><key id="c" for="edge" attr.name="capacity"/>
<key id="d" for="edge" attr.name="least"/><graph edgedefault="directed">
<edge source="s" target="t"><data key="c">5</data><data key="d">0.5</data></edge>
<edge source="s" target="t"><data key="c">inf</data></edge></graph></graphml>"""


@pytest.mark.parametrize(
    "content",
    [
        "from,to,least,capacity\ns,t,0.5,5\ns,t,,inf",
        "s t {'capacity': 5, 'least': 0.5}\ns t {'capacity': inf}",
        GRAPHML,
    ],
    ids=["table", "edge list", "GraphML"],
)
def test_lower_bounds(tmp_path, caplog, content):
    assert read(tmp_path, content, lower_column="least").lowers.tolist() == [Fraction(1, 2), 0]
    assert "not read" not in caplog.text
    assert not hasattr(read(tmp_path, content), "lowers")
    assert "not read: least" in caplog.text


@pytest.mark.parametrize(
    ("row", "phrase"),
    [
        ("s,t,-1,5,1", "negative"),
        ("s,t,inf,inf,1", "not finite"),
        ("s,t,2/3,0.66,1", "above the arc's capacity"),
        ("s,t,1,5,0", "undirected"),
    ],
)
def test_an_impossible_lower_bound_is_refused(tmp_path, row, phrase):
    content = "from,to,low,capacity,directed\ns,t,0,1,0\n" + row
    assert_refused(refusal(read, tmp_path, content, lower_column="low"), 3, phrase)


def test_a_lower_bound_is_for_the_forward_arc_alone(tmp_path):
    content = "from,to,low,capacity,reverse_capacity\ns,t,1,5,2\nt,s,0E+00,-1,3"
    assert read(tmp_path, content, lower_column="low").lowers.tolist() == [1, 0, 0]


def supplied(folder, table, **options):
    network = saved(folder, "from,to,capacity\na,b,1\nb,c,1")
    return read_flow_problem(network, ReadOptions(supplies=saved(folder, table, "n"), **options))


def test_supplies_and_demands(tmp_path):
    problem = supplied(tmp_path, "Node,Demand,Supply (t)\nc,inf,\na,1,2.5")
    assert problem.supplies.tolist() == [Fraction(5, 2), 0, 0]
    assert problem.demands.tolist() == [1, 0, None]
    assert len(problem.inputs) == 2


@pytest.mark.parametrize(
    ("table", "options", "line", "phrase"),
    [
        ("node,supply\na,1\nc,-1", {}, 1, "demand"),
        ("node,supply,demand\na,1,0\nc,0,-1", {}, 3, "negative"),
        ("node,supply,demand\na,1,0\nTotal,1,0", {}, 3, "not a known node"),
        ("node,supply,demand\na,1,0", {"sources": ("a",)}, None, "--source"),
    ],
)
def test_doubtful_supplies_are_refused(tmp_path, table, options, line, phrase):
    assert_refused(refusal(supplied, tmp_path, table, **options), line, phrase)


@pytest.mark.parametrize(
    ("options", "limits"),
    [({"edge_capacity_column": "hours"}, [2, None]), ({"edge_capacity": "1"}, [1, 1])],
)
def test_the_limits_of_a_matchings_edges(tmp_path, options, limits):
    edges = saved(tmp_path, "left,right,hours\na,x,2\nb,x,inf")
    assert read_matching(edges, None, ReadOptions(**options)).edge_capacities.tolist() == limits
