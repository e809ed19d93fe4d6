import importlib.util
import json
import shlex
import subprocess
import sys
from fractions import Fraction
from types import SimpleNamespace
from xml.etree import ElementTree

import pytest

from exactflow import InputError, Network
from exactflow.cli import main
from exactflow.model.network import problem_of
from exactflow.peers import commands
from exactflow.peers.adapters import LIBRARIES
from exactflow.peers.choice import choose_peers
from exactflow.peers.comparisons import as_junit
from exactflow.peers.crosscheck import crosscheck
from exactflow.peers.ranges import UnrepresentableError
from exactflow.peers.runner import PeerRunner, reproduction_script
from tests.audit.networks import DIAMOND
from tests.peers import faulty
from tests.support import CASES, require_program

AWKWARD = Network(
    [(0, 1, 2), (0, 1, 3), (1, 1, 9), (1, 0, 4), (0, 2, 1), (1, 2, 4), (2, 1, 8), (1, 3, 0)],
    0,
    2,
    nodes=range(5),
)


def path(*capacities):
    return Network([(at, at + 1, c) for at, c in enumerate(capacities)], 0, len(capacities))


def outcomes(result):
    return [each.outcome for each in result.comparisons]


@pytest.mark.parametrize(
    ("solver", "outcome", "status", "words"),
    [
        (faulty.chatters, "exact", "agreed", ""),
        (faulty.rounds, "rounding only", "agreed", "above the optimum 5"),
        (faulty.off_by_one, "wrong value", "disagreed", "1 below"),
        (faulty.gives_nan, "wrong value", "disagreed", "nan"),
        (faulty.stops_early, "wrong value", "disagreed", "can take"),
        (faulty.cuts_at_the_sink, "wrong cut", "disagreed", "capacity 6"),
        (faulty.saturates_everything, "infeasible flow", "disagreed", "b lacks 1"),
        (faulty.declines, "refused", "undecided", "no cycles"),
        (faulty.raises, "crashed", "disagreed", "ValueError"),
        (faulty.gives_nothing, "crashed", "disagreed", "no value"),
        (faulty.exits_with_zero, "crashed", "disagreed", "status 0"),
    ],
)
def test_faulty_solvers_are_classified(solver, outcome, status, words):
    result = crosscheck(DIAMOND, solver)
    assert (outcomes(result), result.status) == ([outcome], status)
    assert words in result.comparisons[0].detail
    assert bool(result) == (status == "agreed")
    assert "\x1b" not in str(result)
    assert outcome in ElementTree.tostring(ElementTree.fromstring(as_junit(result)), "unicode")


def test_lambdas_and_closures_are_solvers():
    five = 5
    result = crosscheck(DIAMOND, [lambda network: five, lambda network: five + 1])
    assert outcomes(result) == ["exact", "wrong value"]
    assert len({each.solver for each in result.comparisons}) == 2


def test_a_solver_is_restarted_after_a_crash_and_a_time_out():
    result = crosscheck([path(1), path(1, 1), path(1, 1, 1)], faulty.misbehaves_by_size, timeout=3)
    assert outcomes(result) == ["crashed", "timed out", "exact"]
    assert "SIGKILL" in result.comparisons[0].detail


def test_every_library_agrees_on_awkward_networks():
    no_arcs = Network([], 0, 1, nodes=range(2))
    result = crosscheck([AWKWARD, no_arcs, path(0.5, 0.25), path("inf", 1), path("inf")])
    by_solver = {library.name: [] for library in LIBRARIES}
    for each in result.comparisons:
        by_solver[each.solver].append(each.outcome == "exact" or each.representable)
        assert each.outcome == "exact" or each.detail.startswith("cannot represent"), each
    assert by_solver["networkx-dinitz"] == [True] * 5
    assert by_solver["igraph"] == by_solver["pymaxflow"] == [True, True, True, False, False]
    assert by_solver["scipy"] == by_solver["ortools"] == [True, True, False, False, False]
    assert result.status == "agreed"


@pytest.mark.parametrize("library", LIBRARIES[4:], ids=lambda library: library.name)
def test_a_library_script_stands_alone(library, capsys):
    script = library.script(library.give(problem_of(AWKWARD)))
    assert "exactflow" not in script
    exec(script, {})
    assert capsys.readouterr().out.splitlines()[0] in ("value: 5", "value: 5.0")


@pytest.mark.parametrize(
    ("name", "capacities", "fits"),
    [
        ("scipy", [2**31 - 1], True),
        ("scipy", [2**31], False),
        ("scipy", [2**30, 2**30], False),
        ("ortools", [2**63 - 1], True),
        ("ortools", [2**63], False),
        ("networkx", [10**400], True),
        ("networkx", [10**400, 0.5], False),
        ("igraph", [10**400], False),
        ("igraph", ["1e-400"], False),
    ],
)
def test_number_ranges(name, capacities, fits):
    problem = problem_of(Network([(0, 1, capacity) for capacity in capacities], 0, 1))
    peer = choose_peers([name])[0]
    if fits:
        assert peer.give(problem).problem.capacities.tolist() == capacities
    else:
        with pytest.raises(UnrepresentableError):
            peer.give(problem)


def test_a_solver_is_judged_on_the_numbers_that_it_was_given():
    (each,) = crosscheck(path("0.1"), faulty.correct, numbers="double").comparisons
    assert (each.outcome, each.optimum) == ("exact", Fraction(0.1))
    assert "as doubles" in each.detail
    too_large = Network([(0, 1, 2**30), (0, 1, 2**30)], 0, 1)
    result = crosscheck([too_large, path(0.5)], faulty.raises, numbers="int32")
    assert (outcomes(result), result.status) == (["refused"] * 2, "undecided")


def test_no_tolerance_excuses_integer_arithmetic():
    result = crosscheck(path(2**30), faulty.off_by_one, numbers="int32", tolerance=0.01)
    assert outcomes(result) == ["wrong value"]


@pytest.mark.parametrize(
    ("script", "outcome", "words"),
    [
        ("grep -q 'a 1 2 3' && echo 'a banner'; echo 's 5'; echo 'n 1'", "exact", ""),
        ("echo 'Flow = 5'; echo 'done in 3 s'", "exact", "1 line of the solution was not"),
        ("echo 'c flow: 3'; echo 'c flow: 5'; echo 's 5'", "exact", "line 1"),
        ("echo 'c flow: 7.0'; echo 'n 1'", "wrong value", "2 above"),
        ("echo 4", "wrong value", "1 below"),
        ("echo 's 5'; echo 'n 0'", "refused", "--zero-based"),
        ("echo 'too large' >&2; exit 1", "refused", "too large"),
        ("echo 's 5'; kill -SEGV $$", "crashed", "SIGSEGV"),
        ("echo 'bad input'", "crashed", "no answer"),
        ("exec yes", "crashed", "printing more than"),
    ],
)
def test_commands(script, outcome, words):
    (each,) = crosscheck(DIAMOND, commands=shlex.join(["sh", "-c", script])).comparisons
    assert each.outcome == outcome
    assert words in each.detail


def test_a_command_meets_no_shell(tmp_path):
    mark = tmp_path / "mark"
    result = crosscheck(DIAMOND, commands=f"echo {{}} ; touch {mark} > {mark} $(touch {mark})")
    assert outcomes(result) == ["crashed"]
    assert not mark.exists()


def test_lemon():
    program = require_program("dimacs-solver")
    inputs = [AWKWARD, path("0.1234567"), path(2**40)]
    result = crosscheck(inputs, commands=[f"{program} {{}}", f"{program} -double"])
    assert outcomes(result) == ["exact"] * 2 + ["refused", "rounding only"] * 2


def test_scripts_reproduce_a_function_and_a_command():
    peers = choose_peers(["tests.peers.faulty:off_by_one"], ["sh -c 'test -s {} && echo 4'"])
    for peer in peers:
        with PeerRunner(peer) as runner:
            script = reproduction_script(peer, runner.run(problem_of(DIAMOND)))
        run = subprocess.run(
            [sys.executable, "-c", script], capture_output=True, text=True, cwd=CASES.parent.parent
        )
        lines = run.stdout.splitlines()
        assert (lines[0], lines[-1]) == ("4", "certified optimum: 5")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"solvers": "simplex"}, "choose networkx"),
        ({"solvers": "no_such_module:solve"}, "cannot import"),
        ({"solvers": 5}, "a name or a function"),
        ({"commands": "no-such-program {}"}, "not found"),
        ({"commands": "echo 'open"}, "malformed"),
        ({"commands": " "}, "empty"),
        ({"numbers": "int8"}, "one of"),
        ({"timeout": float("nan")}, "time limit"),
        ({"jobs": -1}, "jobs"),
    ],
)
def test_bad_options(options, words):
    with pytest.raises(InputError, match=words):
        crosscheck(DIAMOND, **options)


@pytest.mark.parametrize("fault", ["raise ImportError('no libgomp')", "import os; os.abort()"])
def test_a_library_that_cannot_be_imported_is_no_disagreement(fault, tmp_path, monkeypatch):
    (tmp_path / "igraph.py").write_text(fault)
    monkeypatch.syspath_prepend(tmp_path)
    result = crosscheck([DIAMOND, DIAMOND], "igraph")
    assert (outcomes(result), result.status) == (["refused"] * 2, "undecided")
    assert "cannot be loaded" in result.comparisons[1].detail


def test_other_solvers_that_cannot_start_are_no_disagreement(tmp_path):
    program = tmp_path / "for-another-machine"
    program.write_bytes(b"\x7fELF")
    program.chmod(0o755)
    lines = [str(program), shlex.join([sys.executable, "-c", "import no_such_module"])]
    result = crosscheck(DIAMOND, lambda _: __import__("no_such_module"), commands=lines)
    assert (outcomes(result), result.status) == (["refused"] * 3, "undecided")


def test_a_function_in_the_working_directory_is_imported_only_elsewhere(tmp_path, monkeypatch):
    (tmp_path / "neighbour.py").write_text("FIVE = 5")
    (tmp_path / "nearby.py").write_text("from neighbour import FIVE\nsolve = lambda _: FIVE")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", [entry for entry in sys.path if entry])
    before = list(sys.path)
    assert outcomes(crosscheck(DIAMOND, "nearby:solve")) == ["exact"]
    assert sys.path == before
    assert "nearby" not in sys.modules
    with pytest.raises(InputError, match="not a function"):
        crosscheck(DIAMOND, "nearby:FIVE")


@pytest.mark.parametrize(
    ("platform", "line", "words"),
    [
        (
            "win32",
            r'C:\bin\hi_pr.exe "\\host\a b\" #1',
            [r"C:\bin\hi_pr.exe", "\\\\host\\a b\\", "#1"],
        ),
        ("linux", r"my\ solver 'a b' #1", ["my solver", "a b", "#1"]),
    ],
)
def test_a_command_is_split_as_its_platform_would(platform, line, words, monkeypatch):
    monkeypatch.setattr(commands, "sys", SimpleNamespace(platform=platform))
    assert commands._split(line) == words


def test_pymaxflow_is_given_all_that_its_integers_hold():
    import maxflow

    (peer,) = choose_peers(["pymaxflow"])
    graph, largest = maxflow.Graph[int](), 2**peer.numbers.integer_bits - 1
    graph.add_nodes(2)
    graph.add_edge(0, 1, largest, 0)
    with pytest.raises(OverflowError):
        graph.add_edge(0, 1, largest + 1, 0)


def test_junit_has_only_the_attributes_that_jenkins_allows():
    root = ElementTree.fromstring(as_junit(crosscheck(path(0.5), abs, numbers="int32")))
    assert set(root.attrib) == {"name", "time", "tests", "failures", "errors"}
    assert root[0].get("skipped") == "1"


def test_a_missing_library_says_what_to_install(monkeypatch, caplog):
    find = importlib.util.find_spec
    monkeypatch.setattr(importlib.util, "find_spec", lambda m: None if m == "maxflow" else find(m))
    with pytest.raises(InputError, match="pip install PyMaxflow"):
        choose_peers(["pymaxflow"])
    assert len(choose_peers()) == len(LIBRARIES) - 1
    assert "pip install PyMaxflow" in caplog.text


def test_one_bad_file_loses_no_other_result(tmp_path, capsys):
    bad = tmp_path / "<bad\x01&.max"
    bad.write_text("p max 2 1\nn 1 s\nn 2 t\na 1 2 x\n")
    files = [str(bad), str(CASES / "traps" / "short-path.max"), str(tmp_path / "absent")]
    solver = "--solver", "tests.peers.faulty:correct"
    junit = tmp_path / "out.xml"
    assert main(["crosscheck", *files, *solver, "--jobs=2", "--json", f"--junit={junit}"]) == 2
    results = json.loads(capsys.readouterr().out)["results"]
    assert [each["outcome"] for each in results] == ["unreadable", "exact", "unreadable"]
    assert (results[1]["optimum"], results[1]["value"]) == ("3", "3")
    root = ElementTree.parse(junit).getroot()
    assert (root.get("tests"), root.get("errors"), root.get("failures")) == ("3", "2", "0")
    assert root[0].get("name").endswith("<bad\\x01&.max")


def test_exit_statuses():
    command = ["crosscheck", str(CASES / "traps" / "decimal-sum.max"), "--solver"]
    assert main([*command, "tests.peers.faulty:rounds"]) == 0
    assert main([*command, "tests.peers.faulty:off_by_one"]) == 1
    assert main([*command, "scipy"]) == 3


def test_the_libraries_agree_on_published_networks(shared):
    files = sorted((shared / "data" / "dimacs").glob("[bh]*"))
    result = crosscheck(files, ["networkx-dinitz", "scipy", "igraph", "ortools", "pymaxflow"])
    assert outcomes(result) == ["exact"] * 20


@pytest.mark.parametrize(
    ("rows", "terminals", "optimum"),
    [
        ("s,a,2\nt,a,3", ["--source", "s", "--sink", "t"], "2"),
        ("s,a,2\nr,a,4\nt,a,7", ["--source", "s", "--source", "r", "--sink", "t"], "6"),
    ],
)
def test_a_reduction_adds_no_infinity_that_a_peer_would_refuse(
    rows, terminals, optimum, tmp_path, capsys
):
    (tmp_path / "edges").write_text("from,to,capacity\n" + rows)
    options = ["--undirected", *terminals, "--solver", "ortools", "--json"]
    assert main(["crosscheck", str(tmp_path / "edges"), *options]) == 0
    (result,) = json.loads(capsys.readouterr().out)["results"]
    assert (result["outcome"], result["optimum"]) == ("exact", optimum)
