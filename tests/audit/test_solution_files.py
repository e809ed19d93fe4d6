"""The `audit` command, and the files that it reads and `solve --solution` writes."""

import json
import random

import pytest

from exactflow import check
from exactflow.cli import main
from exactflow.formats.text import words
from tests.support import listed_cases

NETWORK = "p max 5 4\nn 1 s\nn 3 t\na 1 2 2.5\na 1 2 4\na 2 3 5.5\na 3 1 1\n"
TABLE = 'from,to,capacity\n=s,"a,b",1/3\n"a,b",@t,7\n=s,@t,2\n'


@pytest.fixture
def audit(tmp_path, capsys):
    def run(solution, *options, network=NETWORK):
        (tmp_path / "network").write_text(network)
        (tmp_path / "solution").write_text(solution)
        status = main(["audit", str(tmp_path / "network"), str(tmp_path / "solution"), *options])
        return status, "".join(capsys.readouterr())

    return run


@pytest.mark.parametrize(
    "solution",
    [
        "5.5",
        "s 5.5",
        "s 11/2\ns 5.5",
        "Banner\nc comment\ns Max Flow   : 5.5\nn 1\nn 2",
        "Problem type: max\n\nMax flow value: 5.5",
        "n 1 s\nn 2 s\nn 3 t",
        "n 1\nn 2\nn 4\nn 5",
        "f 1 2 1.5\nf 1 2 4\nf 2 3 5.5\nf 3 1 0",
        "a 2 3 5.5\na 1 2 5.5\na 2 1 0",
        "tail,head,flow\n1,2,5.5\n2,3,5.5",
        "From;To;Value\n1;2;5,5\n2;3;5,5",
        "from to flow\n1 2 5.5\n2 3 5.5",
        "1,2,5.5\n2,3,5.5",
        "node\n1\n2",
        "node,side\n1,source\n2,S\n3,sink",
        "value\n5.5",
        "Flow = 5.5",
        "Flow = 5.5\nMinimum cut:\nnode0 is in the SOURCE set",
        "c hi_pr version 3.6\nc flow:      5.5\nc time:   0.00",
        "My solver 1.0\nc The maximum flow is 5.5.",
        "# objective value: 5.5",
        "c nodes on the sink side\nc 3",
        "Flow = 5.5\ntail,head,flow\n1,2,5.5\n2,3,5.5",
        "tail,head,flow\n1.0,2.0,5.5\n2.0,3.0,5.5",
    ],
)
def test_forms_of_an_exact_solution(audit, solution):
    status, output = audit(solution)
    assert (status, output.split(":")[0]) == (0, "exact")


@pytest.mark.parametrize(
    ("solution", "status", "said"),
    [
        ("s 5.5000000000001", 0, "rounding:"),
        ("s 5.6", 1, "wrong value:"),
        ("s nan", 1, "wrong value:"),
        ("s -inf", 1, "wrong value:"),
        ("f 1 2 4\nf 1 2 1.5\nf 2 3 5.5", 1, "carries 4, 1.5 over 2.5"),
        ("f 1 2 7\nf 2 3 5.5", 1, "carries 4.5, 0.5 over 4"),
        ("f 1 2 -1\nf 2 3 NaN", 1, "carries -1"),
        ("f 1 2 1\nf 2 3 1", 1, "4.5 below"),
        ("n 1", 1, "capacity 6.5, which is 1 above the optimum 5.5"),
        ("n 1\nn 2\nn 6", 1, "6, which is not a node"),
        ("n 3 t", 1, "lacks the source"),
        ("node,side\n1,sink", 1, "lacks the source"),
        ("c flow: 7.0\nf 1 2 5.5\nf 2 3 5.5", 1, "the value is 7"),
        ("# Max flow = 7\ntail,head,flow\n1,2,5.5\n2,3,5.5", 1, "the value is 7"),
        ("tail,head,flow\n1,2,5.5\n2,3,5.5\n# total flow: 7", 1, "the value is 7"),
        ("c nodes on the sink side\nc 2\nc 3", 1, "capacity 6.5"),
        ("n 1 s\nn 2 s\nn 2 t", 1, "2 on both sides"),
        ("s 5.5\nc flow: 7", 2, "line 2: line 1 gives another value"),
        ("s 5.5", 0, "exactly right (judged: value)"),
        ("n 1\nn 2\nf 1 2 5.5\nf 2 3 5.5\ns 5.5", 0, "(judged: value, flow, cut)"),
        ("Banner\nc we got a flow of 7\nc time 3\ns 5.5", 0, "2 lines of the solution were not"),
        ("c my answer: 7", 2, "1 line of the solution was not understood; it is line 1"),
        ("", 2, "no value, no flow and no cut"),
        ("c nothing", 2, "no value, no flow and no cut"),
        ("tail,head,flow", 2, "no value, no flow and no cut"),
        (NETWORK, 2, "a problem, not a solution"),
        ("s 5.5\ns 6", 2, "line 2: line 1 gives another value"),
        ("tail,head,flow,value\n,,,n/a\n1,2,5.5,\n2,3,5.5,", 2, "'n/a' is not a number"),
        ("s 5.5\nc my cut:\nc 1\nc 2", 0, "2 lines of the solution were not understood"),
        ("s five", 2, "expected 's VALUE'"),
        ("s 5.5\nf 1 2", 2, "line 2: expected 'f TAIL HEAD FLOW'"),
        ("s 5.5\nf 1 2 x", 2, "line 2: 'x' is not a number"),
        ("s 5.5\nx 1", 2, "line 2: a line begins"),
        ("s 1e999999999", 2, "limit"),
        ("f 2 3 1\nf 2 3 1", 2, "2 flows for 2 -> 3, where the network has 1 arc"),
        ("f 0 1 5.5\nf 1 2 5.5", 2, "use --zero-based"),
        ("tail,head,flow\n1,2,", 2, "line 2: the flow is empty"),
        ("tail,head,colour\n1,2,3", 2, "no column is recognised as the flow"),
        ("tail,head,flow,side\n1,2,1,source", 2, "none called 'node'"),
        ("node,side\n1,0", 2, "a side is 'source' or 'sink'"),
        ("node,side\n1,s\n1,t", 2, "on both sides"),
    ],
)
def test_faults_and_broken_files(audit, solution, status, said):
    result = audit(solution)
    assert result[0] == status
    assert said in result[1]


@pytest.mark.parametrize("spelling", ["{}", "{}.0", "{}/1"])
def test_a_long_file_is_read_alike_in_chunks_and_by_lines(audit, monkeypatch, spelling):
    monkeypatch.setattr(words, "CHUNK_BYTES", 50)
    arcs = [f"{node} {node + 1}" for node in range(1, 60)]
    network = "p max 60 59\nn 1 s\nn 60 t\n" + "".join(f"a {arc} 7\n" for arc in arcs)
    lines = ["s 7", *(f"f {arc} {spelling.format(7)}" for arc in reversed(arcs)), "n 1", "n 02"]
    assert audit("\n".join(lines), network=network)[1].count("[exact]") == 3
    for amount, status, said in (
        ("8", 1, "30 -> 31 carries 8"),
        ("nan", 1, "nan on 30"),
        ("x", 2, "line 31"),
    ):
        lines[30] = f"f 30 31 {amount}"
        result = audit("\n".join(lines), network=network)
        assert (result[0], said in result[1]) == (status, True)


def test_ids_from_zero(audit):
    assert audit("f 0 1 5.5\nf 1 2 5.5\nn 0\nn 1", "--zero-based")[0] == 0
    status, output = audit("f 1 2 1", network="p max 3 2\nn 2 s\nn 3 t\na 2 3 1\na 3 1 1\n")
    assert status == 1
    assert "appear to count from 0" in output


@pytest.mark.parametrize("spellings", [("\xe9", "e\u0301"), ("e\u0301", "\xe9")])
def test_an_accent_matches_in_either_normal_form(audit, spellings):
    network, claim = (f"from,to,{{}}\ns,{accent},1\n{accent},t,1" for accent in spellings)
    options = "--source=s", "--sink=t"
    assert audit(claim.format("flow"), *options, network=network.format("capacity"))[0] == 0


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


@pytest.mark.parametrize(
    "path", [path for path, value, _ in listed_cases() if value != "error"], ids=lambda p: p.stem
)
def test_what_solve_writes_audits_as_exact(path, tmp_path, capsys):
    solution = str(tmp_path / "solution")
    assert main(["solve", str(path), "--solution", solution]) == 0
    assert main(["audit", str(path), solution, "--tolerance", "0"]) == 0


def test_text_labels_are_written_as_a_table(audit, tmp_path):
    (tmp_path / "in.csv").write_text(TABLE)
    terminals = "--source", "=s", "--sink", "@t"
    assert (
        main(["solve", str(tmp_path / "in.csv"), *terminals, "--solution", str(tmp_path / "o")])
        == 0
    )
    written = (tmp_path / "o").read_text()
    assert "\n'=s,'@t,2" in written
    status, output = audit(written, *terminals, network=TABLE)
    assert (status, output.count("[exact]")) == (0, 3)


def test_published_solutions(shared, capsys):
    networks, solutions = shared / "data" / "dimacs", shared / "data" / "solutions"
    boost = ["audit", f"{networks}/boost-max_flow.dat", f"{solutions}/boost-max_flow.expected"]
    assert main(boost) == 2
    assert "--zero-based" in capsys.readouterr().err
    assert main([*boost, "--zero-based"]) == 0
    assert "[exact] the flow is feasible and delivers 13" in capsys.readouterr().out
    hpf = f"{networks}/hpf-dimacsMaxf.txt", f"{solutions}/hpf-dimacsMaxf.txt.HPF.sol"
    assert main(["audit", *hpf]) == 0
    assert "[exact] the cut has capacity 15" in capsys.readouterr().out
