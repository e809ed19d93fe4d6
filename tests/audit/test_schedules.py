"""Another program's schedule over time."""

import math

import pytest

from exactflow import Departure, audit_over_time, solve_over_time
from exactflow.cli import main
from tests.problems import generate


def delivered(problem, departures):
    """What a schedule delivers, from the definition; None if it is not allowed."""
    arcs, horizon = problem["arcs"], problem["horizon"]
    gains = {node: [0] * (horizon + 1) for node in problem["nodes"]}
    for (period, arc), amount in departures.items():
        tail, head, capacity, transit = arcs[arc]
        changes = [change for change in problem["changes"] if change[0] == arc]
        capacity = max([(arc, -1, capacity), *(c for c in changes if c[1] <= period)])[2]
        if not 0 <= amount <= capacity or period + transit > horizon:
            return None
        gains[tail][period] -= amount
        gains[head][period + transit] += amount
    for node in "abct":
        most = math.inf if node == "t" else problem["storage"].get(node, math.inf)
        stocks = [sum(gains[node][: period + 1]) for period in range(horizon + 1)]
        if not all(0 <= stock <= most for stock in stocks[:-1]) or (node != "t" and stocks[-1]):
            return None
    return sum(gains["t"])


def test_the_audit_agrees_with_the_definition():
    seen = set()
    for seed in range(60):
        draw = generate.Draw(seed)
        problem = generate.over_time(draw)
        solution = solve_over_time(**problem, method="scaling")
        for ours in solution, solution.to_dataframe():
            assert audit_over_time(**problem, schedule=ours).status == "exact"
        departures = {(period, arc): amount for period, arc, amount in solution.departures}
        if draw.random() < 0.3:
            departures = {key: amount / 2 for key, amount in departures.items()}
        for _ in range(2):
            schedule = [Departure(*key, amount) for key, amount in departures.items()]
            audit = audit_over_time(**problem, schedule=schedule, tolerance=0)
            statuses = {None: "infeasible", solution.value: "exact"}
            assert audit.status == statuses.get(delivered(problem, departures), "short"), audit
            seen.add(audit.status)
            key = draw.randint(0, problem["horizon"]), draw.randrange(len(problem["arcs"]))
            departures[key] = draw.amount() + 1
    assert seen == {"exact", "short", "infeasible"}


def test_a_round_trip_is_allowed_but_the_sink_has_only_what_arrived():
    arcs = [
        ("s", "t", 1, 2),
        ("s", "a", 1, 0),
        ("a", "s", 1, 1),
        ("t", "b", 1, 0),
        ("b", "t", 1, 1),
    ]
    best = [(0, "s", "t", 1), (1, "s", "t", 1)]

    def status(*more):
        return audit_over_time(arcs, "s", "t", [*best, *more], horizon=3).status

    assert status((0, "s", "a", 1), (0, "a", "s", 1)) == "exact"
    assert status((2, "t", "b", 1), (2, "b", "t", 1)) == "exact"
    assert status((0, "t", "b", 1), (0, "b", "t", 1)) == "infeasible"


STREETS = "from,to,capacity,transit\ns,a,2,1\na,t,1,1\n"
HEADER = "period,from,to,amount\n"
BEST = "0,s,a,2\n1,a,t,1\n2,a,t,1\n"
FULL = "period,action,from,to,until,amount\n0,move,s,a,1,2\n1,move,a,t,2,1\n2,move,a,t,3,1\n"
PROBLEM = "--source=s", "--sink=t", "--horizon=3"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def audit(claim, *options, streets=STREETS):
        (tmp_path / "streets").write_text(streets)
        (tmp_path / "claim").write_text(claim)
        status = main(["audit", "streets", "claim", "--problem=over-time", *PROBLEM, *options])
        return status, "".join(capsys.readouterr())

    return audit


@pytest.mark.parametrize(
    ("claim", "status", "said"),
    [
        (HEADER + BEST, 0, "(judged: schedule)"),
        (HEADER + BEST + "1,a,a,1\n9,s,a,0", 0, "exact"),
        (HEADER + BEST + "2,t,t,1", 0, "waiting at the source or the sink is free"),
        (FULL + "1,wait,a,a,2,1", 0, "exact"),
        (FULL + "1,wait,a,a,2,2", 1, "a in period 1 lacks 1"),
        (FULL.replace("a,1,2", "a,2,2"), 1, "s -> a in period 0 to 2, which is no arc"),
        (HEADER + "0,s,a,1\n1,a,t,1", 1, "the path s@1 -> a@2 -> t@3 can take 1 more"),
        (HEADER + "0,s,a,2\n1,a,t,2", 1, "a -> t carries 2 in period 1, 1 over 1"),
        (HEADER + "1,s,a,2\n1,a,t,1\n2,a,t,1", 1, "a holds -1 after period 1"),
        (HEADER + BEST + "1,s,a,1", 1, "a in period 3 keeps 1"),
        (HEADER + BEST + "3,a,t,1", 1, "no arc that arrives by the horizon"),
        (HEADER + BEST + "-1,s,a,1", 1, "period -1"),
        (HEADER + BEST + "0,x,x,1", 1, "x -> x in period 0"),
        (HEADER, 1, "2 below the optimum"),
        (HEADER + "0.5,s,a,1", 2, "line 2: a period is a whole number"),
        ("from,to,amount\ns,a,2", 2, "no column is recognised as the period"),
    ],
)
def test_schedule_files(run, claim, status, said):
    result = run(claim)
    assert (result[0], said in result[1]) == (status, True), result[1]


def test_storage_and_transit_times_are_kept_to(run):
    assert "a holds 1 after period 1, 1 over 0" in run(HEADER + BEST, "--default-storage=0")[1]
    assert "needs a column 'until'" in run(HEADER + BEST, streets=STREETS + "s,a,1,2")[1]


@pytest.mark.parametrize(
    "streets",
    [
        STREETS,
        STREETS + "s,a,1/3,0\ns,a,1,1\na,t,0.5,1\na,a,1,1\na,t,4,3",
        STREETS.replace("2,1", "2,9"),
        STREETS + "s,a,inf,0\na,t,inf,1",
    ],
    ids=["plain", "parallel", "nothing arrives", "unbounded"],
)
def test_our_own_solution_is_exact(run, tmp_path, streets):
    (tmp_path / "streets").write_text(streets)
    assert main(["over-time", "streets", *PROBLEM, "--solution=ours"]) == 0
    ours = (tmp_path / "ours").read_text()
    assert run(ours, "--tolerance=0", "--solution=again", "--json", streets=streets)[0] == 0
    assert run((tmp_path / "again").read_text(), "--tolerance=0", streets=streets)[0] == 0
