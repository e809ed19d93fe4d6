"""Certificates as lists of records, and small hand-made ones."""

import gzip
import io
import json

import pytest

from exactflow_check import check
from exactflow_check.run import Run
from tests.support import ROOT

ACCEPTED = ROOT / "certificates" / "v1"
VALID = sorted(ROOT.glob("certificates/v*/*"))
REJECTED = ROOT / "certificates" / "rejected"

# The tables that can follow each single record, with their columns.
FLOWS = {"flows": ("pair", "net")}
TRACE_TABLES = {
    "normal-form": {"groups": ("group",)},
    "start": FLOWS,
    "iteration": {"essential": ("pair",)},
    "solved": {
        "base-witnesses": ("arc",),
        "derived-witnesses": ("first", "second"),
        "cover": ("entry",),
        "essential-flow": ("pair", "net"),
        "cover-flow": ("entry", "amount"),
    },
    "accuracy": {
        "extensions": ("entry",),
        "merges": ("root", "into", "arc"),
        **FLOWS,
        "safe": ("arc", "capacity"),
    },
    "reroute-shortcuts": FLOWS,
    "reroute-extensions": FLOWS,
}


def read(path):
    data = path.read_bytes()
    lines = (gzip.decompress(data) if path.suffix == ".gz" else data).splitlines()
    return [json.loads(line) for line in lines]


def example(name):
    return read(ACCEPTED / f"{name}.jsonl")


def columns(record):
    """The columns of a table's record. Any other record has none."""
    if record["record"] == "header":
        return {}
    return {name: value for name, value in record.items() if isinstance(value, list)}


def with_empty_tables(records):
    """A copy in which each table of the trace has a record, so that rows can be added to it."""
    result, pending = [], {}
    for record in json.loads(json.dumps(records)):
        while pending:
            kind = next(iter(pending))
            names = pending.pop(kind)
            if kind == record["record"]:
                break
            result.append({"record": kind} | {name: [] for name in names})
        result.append(record)
        pending |= TRACE_TABLES.get(record["record"], {})
        pending |= TRACE_TABLES["solved"] if record.get("solved") else {}
    return result


def tidied(records):
    """Without empty tables, and with an end record that counts what is left."""
    kept = [r for r in records if r["record"] != "end" and all(columns(r).values())]
    return [*kept, {"record": "end", "records": len(kept)}]


def row_by_row(records):
    """The same certificate with one row a line, so that a line number names a row."""
    lines = []
    for record in records:
        table = columns(record)
        rows = zip(*table.values(), strict=True)
        split = [record | {n: [cell] for n, cell in zip(table, row, strict=True)} for row in rows]
        lines += split if table else [record]
    return tidied(lines)


def encoded(records):
    return "".join(json.dumps(record, separators=(",", ":")) + "\n" for record in records).encode()


def judge(records, **options):
    data = records if isinstance(records, bytes) else encoded(records)
    return check(io.BytesIO(data), **options)


def find(records, kind, occurrence=0):
    return [record for record in records if record["record"] == kind][occurrence]


def edited(records, kind, occurrence=0, /, **fields):
    copy = json.loads(json.dumps(records))
    find(copy, kind, occurrence).update(fields)
    return tidied(copy)


def record(kind, /, **fields):
    return {"record": kind, **fields}


def certificate(*records):
    header = record("header", format="exactflow-certificate", version=1, level="answer", inputs=[])
    return tidied([header, *records])


def optimal(value, flow, cut, chosen=(), side="smallest"):
    return [
        record("answer", status="optimal", value=str(value), cut=side),
        record("flow", amount=[str(amount) for amount in flow]),
        record("cut", node=list(cut)),
        record("chosen", node=list(chosen)),
    ]


def unbounded(*path):
    return [record("answer", status="unbounded"), record("path", arc=list(path))]


def max_flow(labels, *arcs):
    """From the first label to the last. An arc is (tail, head, capacity), with ends by label."""
    labels = list(labels)
    return [
        record("problem", kind="max-flow", source=0, sink=len(labels) - 1),
        record("nodes", label=labels),
        record(
            "arcs",
            tail=[labels.index(arc[0]) for arc in arcs],
            head=[labels.index(arc[1]) for arc in arcs],
            capacity=[str(arc[2]) for arc in arcs],
        ),
    ]


PROBLEM = max_flow("sabt", ("s", "a", 3), ("a", "b", 5), ("b", "a", 2), ("b", "t", 2))
SMALL = certificate(*PROBLEM, *optimal(2, [2, 2, 0, 2], [0, 1, 2]))


def outcome(verdict):
    """All that a verdict says, on one line."""
    if verdict.verdict != "rejected":
        return f"{verdict.verdict}: {verdict.message}"
    iteration = f", iteration {verdict.iteration}" if verdict.iteration is not None else ""
    return f"{verdict.rule}, line {verdict.line}{iteration}: {verdict.message}"


class StoppedError(Exception):
    pass


def stopped(rule, name="gap-arc", when=lambda subject: True):
    """The subject of the rule in the stored trace, the first time that `when` holds of it."""
    apply = Run.apply

    def apply_or_stop(run, subject, *rules):
        for each in rules:
            if each is rule and when(subject):
                raise StoppedError(subject)
            apply(run, subject, each)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Run, "apply", apply_or_stop)
        with pytest.raises(StoppedError) as caught:
            judge(example(f"{name}-trace"))
    return caught.value.args[0]
