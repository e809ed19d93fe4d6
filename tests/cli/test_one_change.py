"""Change the problem in any one way, and the old certificate no longer passes against it."""

import copy
import random
from pathlib import Path

import networkx as nx
import openpyxl
import pytest

from exactflow.cli import main

NODES = ["1", "2", "3", "4", "5"]


def csv(rows):
    return "".join(",".join(map(str, row)) + "\n" for row in [rows[0], *map(dict.values, rows)])


def as_graph(arcs):
    return nx.DiGraph((arc["from"], arc["to"], dict(list(arc.items())[2:])) for arc in arcs)


def triples(arcs, form):
    return "".join(form.format(*arc.values()) + "\n" for arc in arcs)


def matrix(arcs):
    entries = {(arc["from"], arc["to"]): arc["capacity"] for arc in arcs}
    return csv([{"": u} | {v: entries.get((u, v), 0) for v in NODES} for u in NODES])


def write_workbook(arcs, path):
    book = openpyxl.Workbook()
    for row in [arcs[0], *map(dict.values, arcs)]:
        book.active.append(list(row))
    book.save(path)


def text(render):
    return lambda rows, path: Path(path).write_text(render(rows))


WRITERS = {
    "table": text(csv),
    "workbook": write_workbook,
    "graphml": lambda arcs, path: nx.write_graphml(as_graph(arcs), path),
    "edge list": lambda arcs, path: nx.write_edgelist(as_graph(arcs), path),
    "matrix": text(matrix),
    "dimacs": text(lambda arcs: f"p max 5 {len(arcs)}\nn 1 s\n" + triples(arcs, "a {} {} {}")),
    "tntp": text(lambda arcs: "<END OF METADATA>\n" + triples(arcs, "{} {} {} 1 {} ;")),
    "market": text(
        lambda arcs: (
            f"%%MatrixMarket matrix coordinate integer general\n5 5 {len(arcs)}\n"
            + triples(arcs, "{} {} {}")
        )
    ),
    "minelib": text(lambda rows: "OBJECTIVE_FUNCTION:\n" + triples(rows, "{} {}")),
}


def draw(chance, kind):
    """The command, its tables by operand or option, and its other options."""

    def nodes(*columns):
        return [{"node": n} | {name: chance.randint(1, 50) for name in columns} for n in NODES]

    def arcs(*columns):
        cycle = list(zip(NODES, NODES[1:] + NODES[:1], strict=True))
        ends = cycle + chance.sample([("1", "3"), ("2", "4"), ("3", "5")], chance.randint(1, 3))
        ranges = {"capacity": (5, 50), "transit": (0, 2), "low": (0, 3), "reverse_capacity": (1, 9)}
        return [
            {"from": u, "to": v} | {name: chance.randint(*ranges[name]) for name in columns}
            for u, v in ends
        ]

    ends = {"--source": "1", "--sink": "5"}
    if kind == "flow":
        return "solve", {"a": arcs("capacity")}, ends
    if kind == "unweighted":
        return "solve", {"a": arcs()}, ends | {"--default-capacity": 2}
    if kind == "reverse":
        return "solve", {"a": arcs("capacity", "reverse_capacity")}, ends
    if kind == "general":
        tables = {"a": arcs("capacity"), "--node-capacities": nodes("capacity")}
        return "solve", tables, ends | {"--undirected": True}
    if kind == "bounded":
        return "solve", {"a": arcs("capacity", "low")}, ends | {"--lower-column": "low"}
    if kind == "supplies":
        return "solve", {"a": arcs("capacity"), "--supplies": nodes("supply", "demand")}, {}
    if kind == "over-time":
        changes = [{"from": "1", "to": "2", "period": at, "capacity": at} for at in (1, 3)]
        tables = {"a": arcs("capacity", "transit"), "--storage": nodes("storage")[1:]}
        options = {"--horizon": 6, "--default-storage": 1, "--capacity-per": 2}
        return "over-time", tables | {"--changes": changes}, ends | options
    if kind in ("closure", "nested"):
        columns = ["value"] if kind == "closure" else ["revenue", "cost"]
        return kind, {"a": nodes(*columns), "b": arcs()}, {}
    edges = [arc | {"to": "r" + arc["to"]} for arc in arcs(*["capacity"] * (kind == "limited"))]
    limit = {"limited": {"--edge-capacity-column": "capacity"}, "once": {"--edge-capacity": 1}}
    options = {"--default-capacity": 2} | limit.get(kind, {})
    return "matching", {"a": edges, "b": nodes("capacity")}, options


def changes(chance, tables, options):
    """Each problem that differs in one cell, one row, one table or one option."""
    for name, rows in tables.items():
        for column in rows[0]:
            changed = copy.deepcopy(rows)
            row = chance.choice(changed)
            is_label = isinstance(row[column], str)
            row[column] = chance.choice(
                [n for n in NODES if n != row[column]] if is_label else [row[column] + 1]
            )
            yield f"{name} {column}", tables | {name: changed}, options
        yield f"{name} row", tables | {name: chance.choice([rows[1:], rows[:-1]])}, options
        if name.startswith("--"):
            yield f"no {name}", {key: tables[key] for key in tables if key != name}, options
    for option, value in options.items():
        if option in ("--source", "--sink"):  # Without either, the certificate's is borrowed.
            yield option, tables, options | {option: "3"}
            continue
        yield f"no {option}", tables, {key: options[key] for key in options if key != option}
        if type(value) is int:
            yield option, tables, options | {option: value + 1}
    limits = [{"node": "2", "capacity": 1}]
    for option in ("--node-capacities", "--storage", "--changes", "--supplies"):
        if option not in tables:
            yield f"with {option}", tables | {option: limits}, options
    for option, value in ("--undirected", True), ("--horizon", 3), ("--edge-capacity", 7):
        if option not in options:
            yield f"with {option}", tables, options | {option: value}


def words(form, tables, options):
    operands, rest = [], []
    for name, rows in tables.items():
        path = name.strip("-") + ".data"
        WRITERS[form if name == "a" else "table"](rows, path)
        if name.startswith("--"):
            rest += [name, path]
        else:
            operands.append(path)
    for option, value in options.items():
        rest += [option] if value is True else [option, str(value)]
    return operands + rest


PLAIN = ["table", "graphml", "edge list"]
CASES = {
    "flow": [*PLAIN, "matrix", "dimacs", "market"],
    "unweighted": PLAIN,
    "reverse": PLAIN,
    "general": [*PLAIN, "matrix", "dimacs", "market"],
    "bounded": [*PLAIN, "workbook"],
    "supplies": ["table", "dimacs"],
    "over-time": [*PLAIN, "tntp"],
    "closure": ["table", "minelib"],
    "nested": ["table"],
    "matching": ["table"],
    "limited": ["table"],
    "once": ["table"],
}


@pytest.mark.parametrize(("kind", "form"), [(k, form) for k in CASES for form in CASES[k]])
def test_one_change_fails_the_certificate(tmp_path, monkeypatch, kind, form):
    monkeypatch.chdir(tmp_path)
    chance = random.Random(f"{kind} {form}")
    command, tables, options = draw(chance, kind)
    assert main([command, *words(form, tables, options), "--certificate", "proof"]) == 0
    check = ["check", "proof", "--problem", command.replace("solve", "flow"), "--against"]
    assert main([*check, *words(form, tables, options)]) == 0
    statuses = {
        change: main([*check, *words(form, *problem)])
        for change, *problem in changes(chance, tables, options)
    }
    assert set(statuses.values()) == {1, 2}, statuses
