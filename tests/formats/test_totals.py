"""The tables of closures and matchings: rows of figures, and columns of their own."""

from fractions import Fraction

import pytest

from exactflow.formats.reading import ReadOptions, read_closure, read_matching, read_nested
from tests.formats.support import assert_refused, refusal, saved

BODY = "ore,10 rock,-4 sand,7 clay,-2"


def closure(folder, rows, requires="node,requires\nore,rock", **options):
    values = saved(folder, "node,value\n" + rows.replace(" ", "\n"), "values")
    return read_closure(values, saved(folder, requires, "requires"), ReadOptions(**options))


@pytest.mark.parametrize(
    "figures",
    [
        "Gesamt,11",
        "合計,11.0",
        "Moyenne,2.75",
        "Media,2.8",
        "Suma,11 Recuento,4 Máx,10 Mín,-4",
        "Min,-4 Max,10",
        "Totaal,11 Afwijking,6.8",
    ],
)
@pytest.mark.parametrize("layout", ["{0} {1}", "{1} {0}"], ids=["below", "above"])
def test_figures_at_an_edge_are_refused(tmp_path, figures, layout):
    rows = layout.format(BODY, figures)
    assert "--no-totals" in refusal(closure, tmp_path, rows)[1]
    assert len(closure(tmp_path, rows, no_totals=True).labels) == len(rows.split())


@pytest.mark.parametrize(
    ("rows", "line"),
    [
        ("ore,10 rock,-4 Yhteensä,11 sand,7 clay,-2", 4),
        ("ore,10 Avg,2.75 rock,-4 All,11 sand,7 clay,-2", 5),
        ("ore,10 rock,-4 Part1,6 sand,7 clay,-2 Part2,5 Whole,11", 4),
        ("North,6 ore,10 rock,-4 South,5 sand,7 clay,-2", 2),
        ("ore,0.1 rock,0.2 doubles,0.30000000000000004", 4),
        ("ore,10.1 rock,-4.2 singles,5.9000006", 4),
        ("ore,10.14 rock,-4.24 sand,1.14 shown,7.05", 5),
        (f"ore,{10**20 + 1} rock,-3 large,1e+20", 4),
    ],
)
def test_a_sum_is_found_anywhere_and_however_it_was_added(tmp_path, rows, line):
    assert_refused(refusal(closure, tmp_path, rows), line, "of the others")


@pytest.mark.parametrize(
    ("rows", "requires", "note"),
    [
        (BODY + " Anzahl,4", "node,requires\nore,rock", "'Anzahl' is the count"),
        (BODY + " Total,12", "node,requires\nore,rock", "'Total' is read as a node"),
        ("a,1 b,2 c,3", "node,requires\na,b", "'c' is the sum"),
        ("b1,1 b2,2 b3,3", "node,requires", "'b3' is the sum"),
        ("ore,1 rock,-4 slag,-3", "node,requires\nore,rock", "'slag' is the sum"),
    ],
)
def test_what_may_be_chance_is_noted(tmp_path, caplog, rows, requires, note):
    closure(tmp_path, rows, requires)
    assert note in caplog.text


def test_a_node_that_is_required_is_no_total(tmp_path, caplog):
    closure(tmp_path, "ore,10 rock,-4 sand,6", "node,requires\nore,rock\nore,sand")
    assert not caplog.text


@pytest.mark.parametrize(
    "header", ["requires,requires.1", "Requires A,Requires B", "predecessor_1,predecessor_2"]
)
def test_several_requirements_in_a_row(tmp_path, header):
    problem = closure(tmp_path, BODY, f"node,{header}\nore,rock,sand\nrock,NA,clay\nsand,,")
    assert (problem.tails.tolist(), problem.heads.tolist()) == ([0, 0, 1], [1, 2, 3])


def test_a_count_below_the_edges_of_a_matching_is_refused(tmp_path):
    edges = saved(tmp_path, "left,right\na,x\nb,y\nc,y\nPaare,3")
    assert_refused(refusal(read_matching, edges), 5, "count of the other rows")


def test_a_header_that_is_read_as_a_pair_is_noted(tmp_path, caplog):
    read_matching(saved(tmp_path, "von,nach\na,x\nb,x"), options=ReadOptions(no_header=True))
    assert "line 1: this row is read as data" in caplog.text


@pytest.mark.parametrize(
    ("values", "options"),
    [
        ("node,cost,revenue\nore,0,2.5\nrock,4,0", {}),
        ("node,a,b\nore,2.5,0\nrock,0,4", {"revenue_column": "a", "cost_column": "b"}),
        ("node,value\nore,2.5\nrock,-4", {}),
    ],
)
def test_revenues_and_costs(tmp_path, values, options):
    files = saved(tmp_path, values), saved(tmp_path, "node,requires\nore,rock", "requires")
    problem = read_nested(*files, ReadOptions(**options))
    assert (problem.revenues.tolist(), problem.costs.tolist()) == ([Fraction(5, 2), 0], [0, 4])


@pytest.mark.parametrize(
    ("values", "line", "phrase"),
    [
        ("node,revenue,cost\nore,-1,0\nrock,0,1", 2, "negative"),
        ("node,revenue\nore,1\nrock,0", 1, "--cost-column"),
        ("node,revenue,cost\nore,9,1\nrock,3,4\nAlles,12,5", 4, "sum of the others"),
    ],
)
def test_doubtful_revenues_are_refused(tmp_path, values, line, phrase):
    files = saved(tmp_path, values), saved(tmp_path, "node,requires\nore,rock", "requires")
    assert_refused(refusal(read_nested, *files), line, phrase)
