"""`solve --paths` and `--all-cuts`."""

import csv
import json
from fractions import Fraction

import pytest

from exactflow.cli import flow_details, main

TIED = "from,to,capacity\ns,a,1\na,b,1\nb,t,1\ns,c,2\nc,t,3\n"


@pytest.fixture
def solve(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)

    def run(arcs, *options, status=0, terminals=("--source", "s", "--sink", "t")):
        (tmp_path / "arcs.csv").write_text(arcs)
        assert main(["solve", "arcs.csv", *terminals, *options]) == status
        return capfd.readouterr()

    return run


def paths():
    with open("paths.csv", newline="") as file:
        return [
            (Fraction(row["amount"]), row["nodes"], row["arcs"]) for row in csv.DictReader(file)
        ]


def test_paths_name_their_nodes_and_rows(solve):
    solve("from,to,capacity\ns,a,0.5\ns,a,1/3\na,t,9\n", "--paths", "paths.csv")
    assert paths() == [(0.5, "s -> a -> t", "1 3"), (Fraction(1, 3), "s -> a -> t", "2 3")]


def test_paths_through_undirected_edges_and_limited_nodes(solve, tmp_path):
    (tmp_path / "nodes.csv").write_text("node,capacity\na,2\n")
    options = "--undirected", "--node-capacities", "nodes.csv", "--paths", "paths.csv"
    solve("from,to,capacity\nt,a,5\ns,a,5\n", *options)
    assert paths() == [(2, "s -> a -> t", "2 1")]


def test_a_path_is_no_formula(solve):
    terminals = "--source", "=1+1", "--sink", "t"
    solve("from,to,capacity\n=1+1,t,1\n", "--paths", "paths.csv", terminals=terminals)
    assert not paths()[0][1].startswith("=")


def test_all_cuts(solve):
    facts = json.loads(solve(TIED, "--all-cuts", "--json").out)
    assert facts["minimum_cuts"] == [["s"], ["s", "a"], ["s", "a", "b"]]
    assert (facts["cut_is_unique"], facts["all_cuts_listed"]) == (False, True)
    roles = [(arc["in"], arc["raises_flow"]) for arc in facts["cut_membership"]]
    assert roles == [("some", False)] * 3 + [("every", True), ("none", False)]
    assert "There are 3 minimum cuts" in solve(TIED, "--all-cuts").out
    assert "is unique" in solve("from,to,capacity\ns,t,1\n", "--all-cuts").out


def test_all_cuts_with_limited_nodes_lists_each_cut_once(solve, tmp_path):
    (tmp_path / "nodes.csv").write_text("node,capacity\na,1\nidle,1\n")
    options = "--undirected", "--node-capacities", "nodes.csv", "--all-cuts", "--json"
    facts = json.loads(solve("from,to,capacity\na,s,1\na,t,2\nidle,t,0\n", *options).out)
    cuts = list(zip(map(sorted, facts["minimum_cuts"]), facts["minimum_cut_nodes"], strict=True))
    assert sorted(cuts) == [
        (["a", "idle", "s"], ["a"]),
        (["a", "s"], ["a"]),
        (["idle", "s"], []),
        (["s"], []),
    ]
    roles = [(limit["from"], limit["in"]) for limit in facts["cut_membership"]]
    assert roles == [
        ("a", "some"),
        ("a", "none"),
        ("idle", "some"),
        ("a", "some"),
        ("idle", "none"),
    ]


def test_the_limit_of_cuts_is_stated(solve, monkeypatch):
    monkeypatch.setattr(flow_details, "MOST_CUTS", 2)
    assert "Stopped at the limit of 2 minimum cuts" in solve(TIED, "--all-cuts").out
    assert not json.loads(solve(TIED, "--all-cuts", "--json").out)["all_cuts_listed"]


def test_an_unbounded_flow_has_a_path_and_no_cut(solve, caplog):
    assert "inf,s -> t,1" in solve("from,to,capacity\ns,t,inf\n", "--all-cuts", "--paths", "-").out
    assert "--all-cuts has no effect" in caplog.text


@pytest.mark.parametrize("option", [("--all-cuts",), ("--paths", "paths.csv")])
def test_lower_bounds_are_refused(solve, option):
    arcs = "from,to,capacity,least\ns,t,2,1\n"
    assert option[0] in solve(arcs, "--lower-column", "least", *option, status=2).err
