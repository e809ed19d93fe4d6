"""Run a solver in its own process, and classify what comes back."""

from __future__ import annotations

import math
import textwrap
import time
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal, NamedTuple, Self, TypeAlias

from exactflow.audit.claims import Claim, ZeroBasedError, match_claim
from exactflow.audit.findings import Status
from exactflow.audit.reference import certified_answer, optimum_of
from exactflow.audit.tolerance import DEFAULT, DOUBLE_NOISE
from exactflow.audit.verdicts import Terms, judge, measure
from exactflow.formats.solutions.stated import Claimed
from exactflow.model.arrays import total
from exactflow.model.errors import InputError
from exactflow.model.network import FlowProblem
from exactflow.model.numbers import Exact
from exactflow.model.solution import Answer
from exactflow.model.wording import number, printable
from exactflow.peers.peer import CrashError, Peer, RefusalError
from exactflow.peers.ranges import Given, UnrepresentableError
from exactflow.workers import Lost, Worker, describe_error

Outcome: TypeAlias = Literal[
    "exact",
    "rounding only",
    "wrong value",
    "wrong cut",
    "infeasible flow",
    "refused",
    "crashed",
    "timed out",
]
FAULTS = ("wrong value", "wrong cut", "infeasible flow", "crashed")
DEFAULT_TIMEOUT = 60.0
_NOT_LOADED = "it cannot be loaded"
"""A broken installation says nothing of a solver's answers, so this is no fault."""

# In the order in which they decide the outcome.
_OUTCOMES: dict[Status, Outcome] = {
    "wrong value": "wrong value",
    "short": "wrong value",
    "wrong cut": "wrong cut",
    "infeasible": "infeasible flow",
    "rounding": "rounding only",
    "exact": "exact",
}


@dataclass(frozen=True)
class PeerResult:
    outcome: Outcome
    detail: str = ""
    given: Given | None = None
    """What the solver was handed; `None` if it cannot represent the input."""
    optimum: Exact | None = None
    """Of the given problem; `None` is infinity."""
    value: Claimed | None = None
    seconds: float = 0.0

    @property
    def is_cancellation(self) -> bool:
        """Whether rounding the large capacities explains an error in the small ones."""
        if self.outcome not in ("wrong value", "infeasible flow") or self.given is None:
            return False
        if self.given.arithmetic != "double" or self.optimum is None:
            return False
        capacities = list(filter(None, self.given.problem.capacities.tolist()))
        noise = DOUBLE_NOISE * sum(capacities)
        is_near = self.value is None or -noise <= self.value - self.optimum <= noise
        return is_near and noise > DEFAULT * min(capacities, default=0)


class Oracle:
    """The certified answers for one problem, each computed once for all the solvers."""

    def __init__(self, problem: FlowProblem) -> None:
        self.problem = problem
        self._answers: dict[int | None, Answer] = {}

    def answer(self, given: Given | None = None) -> Answer:
        # Merging parallel arcs keeps the optimum, but gives other sums to round.
        rounded = given.problem if given and given.rounded else None
        key = len(rounded.tails) if rounded else None
        if key not in self._answers:
            self._answers[key] = certified_answer(rounded or self.problem)
        return self._answers[key]


class _Failure(NamedTuple):
    outcome: Outcome
    detail: str


@dataclass(frozen=True)
class _Answerer:
    """The part that runs in the solver's process. Only our own types come back from it."""

    peer: Peer
    zero_based: bool

    def __setstate__(self, state: dict[str, object]) -> None:
        self.__dict__.update(state)
        self.peer.load()

    def __call__(self, given: Given) -> tuple[Claim | _Failure, float]:
        start = time.perf_counter()
        return self._claim(given), time.perf_counter() - start

    def _claim(self, given: Given) -> Claim | _Failure:
        try:
            stated = self.peer.answer(given)
            shift = self.zero_based and stated.naming != "label"
            return match_claim(given.problem, stated, zero_based=shift, option="--zero-based")
        except (RefusalError, ZeroBasedError) as error:
            return _Failure("refused", str(error))
        except (NotImplementedError, OverflowError) as error:
            return _Failure("refused", f"it raised {describe_error(error)}")
        except ImportError as error:
            return _Failure("refused", f"{_NOT_LOADED}: {describe_error(error)}")
        except CrashError as error:
            return _Failure("crashed", str(error))
        except InputError as error:
            return _Failure("crashed", f"its answer is unreadable: {printable(str(error))}")
        except Exception as error:
            return _Failure("crashed", f"it raised {describe_error(error)}")


class PeerRunner:
    """Keeps a solver's process alive across problems. Close it, or use it in a `with`."""

    def __init__(
        self,
        peer: Peer,
        *,
        timeout: float = DEFAULT_TIMEOUT,
        tolerance: Exact | None = None,
        zero_based: bool = False,
    ) -> None:
        if not (isinstance(timeout, int | float) and 0 < timeout < math.inf):
            raise InputError("the time limit must be a positive number of seconds")
        self.peer = peer
        self._timeout = timeout
        self._tolerance = tolerance
        self._worker = Worker(_Answerer(peer, zero_based))
        self._load_failure: Lost | None = None

    def run(self, problem: FlowProblem, oracle: Oracle | None = None) -> PeerResult:
        oracle = oracle or Oracle(problem)
        try:
            given = self.peer.give(problem)
            optimum = optimum_of(oracle.answer(given))
            bits = self.peer.numbers.value_bits
            if bits and given.arithmetic == "integer" and (optimum or 0) >= 2**bits:
                reason = f"its integers end below 2^{bits}"
                raise UnrepresentableError(f"the optimum {number(optimum)}: {reason}")
        except UnrepresentableError as error:
            return PeerResult("refused", f"cannot represent {error}")
        reply = self._load_failure or self._worker.call(given, self._timeout)
        if isinstance(reply, Lost):
            if reply.kind == "not loaded":
                self._load_failure = reply
                return PeerResult("refused", f"{_NOT_LOADED}: {reply.reason}", given, optimum)
            if reply.kind == "timed out":
                return PeerResult("timed out", reply.reason, given, optimum, None, self._timeout)
            return PeerResult("crashed", reply.reason, given, optimum)
        claim, seconds = reply
        if isinstance(claim, _Failure):
            return PeerResult(*claim, given, optimum, None, seconds)
        # A program knows the nodes as 1, 2, ...; the report uses their labels.
        labelled = replace(given, problem=replace(given.problem, labels=problem.labels))
        outcome, detail = self._classify(labelled, claim, optimum)
        return PeerResult(outcome, detail, given, optimum, claim.value, seconds)

    def _classify(self, given: Given, claim: Claim, optimum: Exact | None) -> tuple[Outcome, str]:
        tolerance, digits = self._tolerance, self.peer.printed_digits
        if tolerance is None and digits:
            tolerance = Fraction(5, 10**digits)
        if given.arithmetic == "double":
            # Whole doubles can have been rounded on the way, if their sums are large.
            claim = replace(
                claim, whole=claim.whole and total(given.problem.capacities.scaled) < 2**53
            )
        elif given.arithmetic == "integer":
            tolerance = 0
        measured = measure(given.problem, claim)
        findings = judge(Terms(given.problem), claim, measured, optimum, tolerance).findings
        findings.sort(key=lambda finding: list(_OUTCOMES).index(finding.status))
        gravest = findings[0].status
        shown = [f for f in findings if f.status not in ("exact", "rounding")] or findings[:1]
        details = [finding.message for finding in shown if gravest != "exact"]
        if digits and gravest != "exact":
            details.append(f"it prints {digits} digits")
        if given.rounded:
            details.append("judged on the capacities as doubles")
        return _OUTCOMES[gravest], "; ".join([*details, *claim.notes])

    def close(self) -> None:
        self._worker.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def reproduction_script(peer: Peer, result: PeerResult) -> str:
    """A stand-alone Python script that shows what `peer` answers on the problem behind `result`."""
    if result.given is None:
        raise InputError(f"{peer.name} was not run: it {result.detail}")
    summary = printable(f"{peer.name}: {result.outcome}. {result.detail}".strip())
    # The first line is ours, since a comment there could declare the file's encoding.
    comment = [
        "A maximum-flow problem, and a solver's answer to it.",
        "",
        *textwrap.wrap(summary, 96),
    ]
    return (
        "".join(f"# {line}".rstrip() + "\n" for line in comment)
        + f"\n{peer.script(result.given)}"
        + f"print({f'certified optimum: {number(result.optimum)}'!r})\n"
    )
