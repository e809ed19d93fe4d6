"""The relation allows the solver's other choices, and refuses what Algorithm 1 would not do."""

from copy import deepcopy
from fractions import Fraction

import pytest

from exactflow import read_network
from exactflow.fuzz.adversary import Adversary
from proofs.harness.coq import CoqError
from proofs.harness.runs.reading import Run
from proofs.harness.runs.replay import confirm_verdicts, solved
from proofs.translator.__main__ import ROOT
from tests.support import require_program


@pytest.fixture(autouse=True)
def _needs_coq():
    require_program("coqc")


def stored(name):
    path = ROOT / "certificates" / "v1" / f"{name}-trace.jsonl"
    return Run(path.read_text(encoding="utf-8").splitlines())


def test_stored_traces_of_every_cover_are_runs():
    names = ["no-iteration", "gap-arc", "reversed-extension-arc", "tree-cover", "ordered-cover"]
    runs = {name: stored(name) for name in names}
    snapshots = [snapshot for run in runs.values() for snapshot in run.snapshots]
    assert any(snapshot.gaps for snapshot in snapshots)
    assert {pair.kind for each in snapshots for pair in each.added} == {"Extension", "Shortcut"}
    confirm_verdicts(runs, accepted=True)


def test_runs_with_other_choices_are_runs():
    network = read_network(ROOT / "tests/cases/branches/derived-witness.max")
    runs = {f"seed {seed}": solved(network, strategy=Adversary(seed))[0] for seed in range(4)}
    assert len({repr(run.snapshots) for run in runs.values()}) > 1
    confirm_verdicts(runs, accepted=True)


def raise_first(table):
    table[next(key for key, amount in table.items() if 0 < abs(amount) < 10**99)] += 1


def halve_y(run):
    y = run.choices[0].y
    y.update({pair: amount / 2 for pair, amount in y.items()})


def claim_a_gap(run):
    run.snapshots[0].gaps.append(next(iter(run.capacities)).pair)


def use_another_accuracy(run):
    run.snapshots[1] = run.snapshots[1]._replace(accuracy=Fraction(1))


def stop_early(run):
    run.choices.pop()
    run.snapshots.pop()


FORGERIES = {
    "another flow": lambda run: raise_first(run.snapshots[2].flows),
    "another safe capacity": lambda run: raise_first(run.snapshots[2].safe),
    "another root": lambda run: run.snapshots[2].roots.reverse(),
    "another answer": lambda run: raise_first(run.answer),
    "another accuracy": use_another_accuracy,
    "a gap that is none": claim_a_gap,
    "half of y": halve_y,
    "no cover": lambda run: run.choices[0].cover.clear(),
    "a walk backwards": lambda run: max(run.choices[2].walks.values(), key=len).reverse(),
    "a pair left out of PostProcess": lambda run: run.choices[0].order.pop(),
    "merges in an order that cannot be": lambda run: run.choices[1].merges.reverse(),
    "a merge left out": lambda run: run.choices[1].merges.pop(),
    "no end": stop_early,
}


def test_forged_runs_are_refused():
    genuine, runs = stored("reversed-extension-arc"), {}
    for name, forge in FORGERIES.items():
        runs[name] = deepcopy(genuine)
        forge(runs[name])
    confirm_verdicts(runs, accepted=False)
    with pytest.raises(CoqError, match="another answer"):
        confirm_verdicts({"another answer": runs["another answer"]}, accepted=True)
