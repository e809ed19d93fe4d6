"""Run examples in batches.

A batch depends only on the seed and its own place, and steers with a corpus of its own. So the
result is the same however the batches are shared out, and a lost batch costs no other.
"""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from itertools import tee
from typing import Literal, NamedTuple

from exactflow.fuzz.cases import Target, Trial, Violation
from exactflow.fuzz.corpus import Corpus
from exactflow.fuzz.shapes import USUAL_NODES
from exactflow.workers import Lost, run_batch

_STEERED_SHARE = 1 / 3


@dataclass(frozen=True)
class Plan:
    targets: Sequence[Target]
    examples: int
    """For each target."""
    seed: int
    max_nodes: int = USUAL_NODES
    keep_going: bool = False


class Finding(NamedTuple):
    target: Target
    example: int
    """Counted from 1."""
    violation: Violation

    @property
    def kind(self) -> tuple[str, str]:
        return self.target.name, self.violation.rule


class LostBatch(NamedTuple):
    target: Target
    examples: range
    reason: str


@dataclass
class Tally:
    examples: int = 0
    reached: Counter[str] = field(default_factory=Counter)
    """How many examples reached each branch."""
    violating: int = 0
    findings: list[Finding] = field(default_factory=list)
    """The first for each target and rule."""
    lost: list[LostBatch] = field(default_factory=list)

    @classmethod
    def of(cls, target: Target, example: int, trial: Trial) -> Tally:
        findings = [Finding(target, example, trial.violation)] if trial.violation else []
        return cls(1, Counter(trial.reached), len(findings), findings)

    @property
    def status(self) -> Literal["passed", "violated", "undecided"]:
        if not all(finding.violation.undecided for finding in self.findings):
            return "violated"
        is_untried = self.reached["refused"] == self.examples
        return "undecided" if self.findings or self.lost or is_untried else "passed"

    def add(self, other: Tally) -> None:
        self.examples += other.examples
        self.reached.update(other.reached)
        self.violating += other.violating
        known = {finding.kind for finding in self.findings}
        self.findings += [finding for finding in other.findings if finding.kind not in known]
        self.lost += other.lost


class _Batch(NamedTuple):
    plan: Plan
    target: Target
    examples: range


def run_campaign(plan: Plan, *, jobs: int = 1, scheduler: str | None = None) -> Iterator[Tally]:
    """Yield the tally of each batch, in order. The findings are not yet shrunk."""
    sent, expected = tee(_batches(plan))
    with closing(run_batch(_run, sent, jobs=jobs, scheduler=scheduler)) as results:
        for batch, result in zip(expected, results, strict=True):
            if isinstance(result, Lost):
                yield Tally(lost=[LostBatch(batch.target, batch.examples, result.reason)])
            elif result.findings and not plan.keep_going:
                break
            else:
                yield result
        else:
            return
    yield result  # The other batches have been stopped by now.


def _batches(plan: Plan) -> Iterator[_Batch]:
    size, end = min(target.batch_size for target in plan.targets), plan.examples + 1
    for first in range(1, end, size):
        for target in plan.targets:
            yield _Batch(plan, target, range(first, min(first + size, end)))


def _run(batch: _Batch) -> Tally:
    plan, target, examples = batch
    rng, corpus, tally = random.Random(f"{plan.seed} {examples.start}"), Corpus(), Tally()
    with target.judging() as judge:
        for example in examples:
            if corpus and rng.random() < _STEERED_SHARE:
                case = target.varied(rng, corpus.variant(rng))
            else:
                case = target.fresh(rng, plan.max_nodes)
            trial = judge(case)
            corpus.add(case, trial.reached)
            tally.add(Tally.of(target, example, trial))
            if trial.violation and not plan.keep_going:
                break
    return tally
