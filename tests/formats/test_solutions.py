"""The solution files that `audit` reads and `solve --solution` writes."""

import pytest

from exactflow.cli import main
from exactflow.formats.text import words
from tests.audit.command import NETWORK, auditor
from tests.support import listed_cases

TABLE = 'from,to,capacity\n=s,"a,b",1/3\n"a,b",@t,7\n=s,@t,2\n'


@pytest.fixture
def audit(tmp_path, capsys):
    return auditor(tmp_path, capsys)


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


@pytest.mark.parametrize("spellings", [("\xe9", "e\u0301"), ("e\u0301", "\xe9")])
def test_an_accent_matches_in_either_normal_form(audit, spellings):
    network, claim = (f"from,to,{{}}\ns,{accent},1\n{accent},t,1" for accent in spellings)
    options = "--source=s", "--sink=t"
    assert audit(claim.format("flow"), *options, network=network.format("capacity"))[0] == 0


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
