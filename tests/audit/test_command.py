"""The `audit` command on flows: its options, its outputs, and general networks."""

import json
import random

import pytest

from exactflow import check
from exactflow.cli import main
from tests.audit.command import auditor


@pytest.fixture
def audit(tmp_path, capsys):
    return auditor(tmp_path, capsys)


def test_ids_from_zero(audit):
    assert audit("f 0 1 5.5\nf 1 2 5.5\nn 0\nn 1", "--zero-based")[0] == 0
    status, output = audit("f 1 2 1", network="p max 3 2\nn 2 s\nn 3 t\na 2 3 1\na 3 1 1\n")
    assert status == 1
    assert "appear to count from 0" in output


def test_undirected_edges_take_signed_flows(audit):
    network = "from,to,capacity\nt,a,2\ns,a,1\na,s,4\n"
    options = "--source", "s", "--sink", "t", "--undirected"
    assert audit("from,to,flow\nt,a,-2\ns,a,1\na,s,-1", *options, network=network)[0] == 0
    assert audit("from,to,flow\na,t,2\ns,a,2", *options, network=network)[0] == 0
    assert audit("from,to,flow\nt,a,-2\ns,a,2\na,s,0", *options, network=network)[0] == 1


@pytest.mark.parametrize(("way", "flows"), [("a", ["1", "0"]), ("b", ["0", "1"])])
def test_the_certificate_of_undirected_edges_holds_the_repaired_flow(audit, tmp_path, way, flows):
    network = "from,to,capacity\nm,a,5\nm,b,5\na,t,5\nb,t,5\ns,m,1\n"
    claim = f"from,to,flow\ns,m,1\nm,{way},1\n{way},t,0.9"
    certificate = tmp_path / "certificate"
    options = "--source=s", "--sink=t", "--undirected", f"--certificate={certificate}"
    assert audit(claim, *options, network=network)[0] == 1
    records = map(json.loads, certificate.read_text().splitlines())
    assert next(r["amount"] for r in records if r["record"] == "flow")[:2] == flows


@pytest.mark.parametrize("seed", range(12))
def test_several_terminals_and_node_capacities(audit, tmp_path, seed):
    draw = random.Random(seed)
    ends = ["ac", "bd", "ce", "df", *(draw.choices("abcdef", k=2) for _ in range(6))]
    network = "from,to,capacity\n" + "".join(f"{u},{v},{draw.randint(1, 9)}\n" for u, v in ends)
    limits = "".join(f"{node},{draw.randint(1, 6)}.5\n" for node in draw.sample("abcdef", 3))
    (tmp_path / "limits").write_text("node,capacity\n" + limits)
    options = ["--source=a", "--source=b", "--sink=e", "--sink=f", *["--undirected"] * (seed % 2)]
    options.append(f"--node-capacities={tmp_path / 'limits'}")
    file, out, certificate = (str(tmp_path / name) for name in ("network", "out", "certificate"))

    outputs = "--solution", out, "--certificate", certificate
    status, output = audit("from,to,flow\na,c,99\nnode", *options, network=network)
    assert (status, "the head is empty" in output) == (2, True)
    assert audit("from,to,flow\na,c,99", *options, *outputs, network=network)[0] == 1
    assert main(["check", certificate, "--against", file, *options]) == 0
    status, output = audit((tmp_path / "out").read_text(), *options, network=network)
    assert (status, output.count("[exact]")) == (0, 3)
    assert "lacks the source b" in audit("node\na", *options, network=network)[1]
    assert main(["solve", file, *options, "--solution", out]) == 0
    assert audit((tmp_path / "out").read_text(), *options, network=network)[0] == 0


def test_our_own_unbounded_path_is_exact_and_no_other_is(audit, tmp_path):
    network = "from,to,capacity\ns,a,1\na,s,inf\nt,a,inf\ns,t,2\n"
    options = "--source=s", "--sink=t", "--undirected"
    (tmp_path / "edges").write_text(network)
    assert main(["solve", str(tmp_path / "edges"), *options, f"--solution={tmp_path / 'out'}"]) == 0
    assert audit((tmp_path / "out").read_text(), *options, network=network)[0] == 0
    for claim in "s,a,inf", "s,t,inf", "t,a,inf\na,s,inf":
        assert audit(f"from,to,flow\n{claim}", *options, network=network)[0] == 1


@pytest.mark.parametrize("command", ["audit", "crosscheck"])
def test_lower_bounds_and_supplies_are_refused_by_name(command, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "arcs").write_text("from,to,capacity,least\ns,t,3,1\n")
    (tmp_path / "supplies").write_text("node,supply,demand\ns,1,0\nt,0,2\n")
    (tmp_path / "claim").write_text("3")
    files = ["arcs", "claim"] if command == "audit" else ["arcs"]
    for option in ["--lower-column", "least", "--source=s", "--sink=t"], ["--supplies", "supplies"]:
        assert main([command, *files, *option]) == 2
        assert f"a problem with {option[0]}" in capsys.readouterr().err


def test_a_flow_must_keep_to_node_capacities(audit, tmp_path):
    (tmp_path / "limits").write_text("node,capacity\n2,5\n")
    status, output = audit("f 1 2 5.5\nf 2 3 5.5", f"--node-capacities={tmp_path / 'limits'}")
    assert status == 1
    assert "2 -> 2 (exit) carries 5.5, 0.5 over 5" in output


def test_json_certificate_and_repaired_solution(audit, tmp_path):
    outputs = "--certificate", str(tmp_path / "c.jsonl"), "--solution", str(tmp_path / "fixed")
    status, output = audit("s 5\nf 1 2 2.5\nf 1 2 2.5\nf 2 3 5\nn 1", "--json", *outputs)
    facts = json.loads(output)
    assert (status, facts["status"], facts["optimum"]) == (1, "short", "11/2")
    assert (facts["shortfall"], facts["cut_capacity"]) == ("1/2", "13/2")
    assert [step["arc"] for step in facts["augmenting_path"]] == [1, 2]
    assert facts["repair"] == {"changed_arcs": 2, "largest_change": "1/2", "total_change": "1"}
    assert check(tmp_path / "c.jsonl", against=tmp_path / "network").verdict == "valid"
    assert "f 1 2 2.5\nf 1 2 3\nf 2 3 5.5\n" in (tmp_path / "fixed").read_text()


def test_no_input_is_overwritten(audit, tmp_path):
    assert audit("s 5.5", "--solution", str(tmp_path / "solution"))[0] == 2
    assert (tmp_path / "solution").read_text() == "s 5.5"
