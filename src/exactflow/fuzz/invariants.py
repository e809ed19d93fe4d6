"""exactflow itself as the target: a traced and checked run, and then a comparison."""

from __future__ import annotations

import random
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass

from exactflow.framework.branches import Branch
from exactflow.fuzz.cases import Case, Evidence, Judge, Settings, Trial, Violation
from exactflow.fuzz.comparisons import COMPARISONS, COVERS, Rerun
from exactflow.fuzz.problems import PROBLEMS
from exactflow.fuzz.shapes import KINDS
from exactflow.fuzz.sketch import Sketch
from exactflow.fuzz.traced import Traced, run_traced
from exactflow.model.numbers import Exact
from exactflow.model.solution import Answer, Optimum
from exactflow.model.wording import number
from exactflow.solving.pipeline import solve_problem
from exactflow.workers import describe_error

_BRANCHES = tuple(branch.value for branch in Branch)
_GENERATORS = tuple(KINDS.values())
_COMPARED_SHARE = 0.25
"""A comparison costs nearly as much as a checked run, and the rules miss little that it finds."""


@dataclass(frozen=True)
class Invariants:
    problem: str | None = None
    """A key of `PROBLEMS`. Such runs are checked, but not compared."""

    name = "exactflow"
    batch_size = 250

    @property
    def branches(self) -> tuple[str, ...]:
        return (*_BRANCHES, *(f"compared: {name}" for name in COMPARISONS if not self.problem))

    def fresh(self, rng: random.Random, max_nodes: int) -> Case:
        settings = Settings(
            rng.choice((*COVERS, *COVERS, "auto")),
            "ortools" if rng.random() < 0.1 else "python",
            adversary=rng.random() < 0.5,
            seed=rng.randrange(10**6),
            problem=self.problem,
        )
        generator = PROBLEMS[self.problem].generator if self.problem else rng.choice(_GENERATORS)
        return self.varied(rng, Case(generator(rng.randint, max_nodes), settings))

    def varied(self, rng: random.Random, case: Case) -> Case:
        if self.problem:
            return case
        compare = rng.choice(list(COMPARISONS)) if rng.random() < _COMPARED_SHARE else None
        return Case(case.sketch, case.settings._replace(compare=compare))

    def judging(self) -> AbstractContextManager[Judge]:
        return nullcontext(judge)

    def evidence(self, violation: Violation) -> Evidence:
        sketch, settings = violation.case
        certificate = _run(violation.case).certificate
        options = ["--cover", settings.cover, "--engine", settings.engine]
        options += ["--problem", settings.problem] if settings.problem else []
        options += ["--adversary"] if settings.adversary else []
        options += ["--compare", settings.compare] if settings.compare else []
        if settings.adversary or settings.compare:
            options += ["--seed", str(settings.seed)]
        return Evidence(sketch, {".cert.jsonl": certificate} if certificate else {}, options)


def judge(case: Case) -> Trial:
    alone = Case(case.sketch, case.settings._replace(compare=None))
    answer = _checked_answer(alone)
    if isinstance(answer, Violation):
        return Trial((), answer)
    counts = answer.counts if isinstance(answer, Optimum) else {}
    reached = [branch for branch in _BRANCHES if counts.get(branch)]
    reached += ["unbounded"] if not isinstance(answer, Optimum) else []
    if (name := case.settings.compare) is None:
        return Trial(tuple(reached))
    rerun = COMPARISONS[name](alone, random.Random(case.settings.seed))
    return Trial((*reached, f"compared: {name}"), _compare(case, answer, rerun))


def _run(case: Case) -> Traced:
    sketch, settings = case
    problem = PROBLEMS[settings.problem].problem(sketch) if settings.problem else sketch.problem()
    return run_traced(problem, settings.options())


def _checked_answer(case: Case) -> Answer | Violation:
    answer, _, verdict, crash = _run(case)
    if verdict is None:
        return Violation(case, "crash", f"the solver raised {crash}")
    if verdict and answer:
        return answer
    message = verdict.message + (f"; then the solver raised {crash}" if crash else "")
    rule, undecided = verdict.rule or "undecided", verdict.verdict == "undecided"
    return Violation(case, rule, message, verdict.statement, verdict.iteration, undecided)


def _compare(case: Case, answer: Answer, rerun: Rerun) -> Violation | None:
    rule = f"compare-{case.settings.compare}"
    try:
        second = solve_problem(rerun.case.sketch.problem(), rerun.options)
    except Exception as error:
        if isinstance(traced := _checked_answer(rerun.case), Violation):
            return traced
        return Violation(case, rule, f"the second run raised {describe_error(error)}")
    (value, side), (found, found_side) = (
        _result(case.sketch, answer),
        _result(rerun.case[0], second),
    )
    if found != (expected := value and value * rerun.factor):
        return Violation(case, rule, f"the second value is {number(found)}, not {number(expected)}")
    names = rerun.names or {node: node for node in case.sketch.nodes}
    moved = [v for v, name in names.items() if (v in side) != ((name in found_side) ^ rerun.turned)]
    if moved and value is not None:
        return Violation(case, rule, f"the second cut has node {moved[0]} on the other side")
    return None


def _result(sketch: Sketch, answer: Answer) -> tuple[Exact | None, set[int]]:
    if not isinstance(answer, Optimum):
        return None, set()
    sides = zip(sketch.nodes, answer.source_side.tolist(), strict=True)
    return answer.value, {node for node, inside in sides if inside}
