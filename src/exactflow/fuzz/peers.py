"""Another solver as the target: its answers are judged against the certified ones."""

from __future__ import annotations

import math
import random
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import get_args

from exactflow.fuzz import shapes
from exactflow.fuzz.cases import Case, Evidence, Judge, Settings, Trial, Violation
from exactflow.fuzz.sketch import Sketch
from exactflow.fuzz.traced import run_traced
from exactflow.model.numbers import Exact
from exactflow.peers import (
    FAULTS,
    NumberRange,
    Outcome,
    Peer,
    PeerRunner,
    reproduction_script,
)

_CANCELLATION = "cancellation"


@dataclass(frozen=True)
class PeerTarget:
    peer: Peer
    timeout: float
    tolerance: Exact | None = None
    zero_based: bool = False
    options: tuple[str, ...] = ()
    """How the command line says all this."""

    branches = (*get_args(Outcome), _CANCELLATION)
    batch_size = 1_000

    @property
    def name(self) -> str:
        return self.peer.name

    def fresh(self, rng: random.Random, max_nodes: int) -> Case:
        """Most examples sit where the solver's numbers end: in rounding, or at its word size."""
        numbers, kind = self.peer.numbers, rng.randrange(4)
        if kind == 0:
            sketch = rng.choice(list(shapes.KINDS.values()))(rng.randint, max_nodes)
        elif numbers.others is not None and kind > 1:
            sketch = shapes.decimal(rng.randint, max_nodes)
        else:
            bits = numbers.integer_bits or None
            sketch = shapes.word_size(rng.randint, max_nodes, bits, fitting=bits is not None)
        return self.varied(rng, Case(sketch))

    def varied(self, rng: random.Random, case: Case) -> Case:
        return Case(_within(self.peer.numbers, case.sketch))

    def runner(self) -> PeerRunner:
        return PeerRunner(
            self.peer, timeout=self.timeout, tolerance=self.tolerance, zero_based=self.zero_based
        )

    @contextmanager
    def judging(self) -> Iterator[Judge]:
        with self.runner() as runner:

            def judge(case: Case) -> Trial:
                result = runner.run(case.sketch.problem())
                # A cross-check flags this. But any solver on doubles does it, so it is no bug.
                if self.tolerance is None and result.is_cancellation:
                    return Trial((_CANCELLATION,))
                violation = None
                if (is_late := result.outcome == "timed out") or result.outcome in FAULTS:
                    violation = Violation(case, result.outcome, result.detail, undecided=is_late)
                return Trial((result.outcome,), violation)

            yield judge

    def evidence(self, violation: Violation) -> Evidence:
        """The input is saved in the numbers that the solver was really given."""
        sketch = violation.case.sketch
        with self.runner() as runner:
            result = runner.run(sketch.problem())
            if result.given and result.given.rounded:
                # Doubles that all came out whole would go to the solver as integers next time.
                rounded = Sketch.of(result.given.problem)
                if runner.run(rounded.problem()).outcome == result.outcome:
                    sketch = rounded
        files = {".py": reproduction_script(self.peer, result).encode()}
        if certificate := run_traced(sketch.problem(), Settings().options()).certificate:
            files = {".cert.jsonl": certificate} | files
        return Evidence(sketch, files, list(self.options))


def _within(numbers: NumberRange, sketch: Sketch) -> Sketch:
    """Bring the capacities into the solver's range, so that few examples are wasted."""
    if not numbers.infinity:
        ample = sum(capacity or 0 for _, _, capacity in sketch.arcs) + 1
        sketch = sketch.with_arcs((a, b, ample if c is None else c) for a, b, c in sketch.arcs)
    if numbers.others is None and numbers.integer_bits:
        # One arc for each pair, since an adapter may add up parallel ones.
        bits = numbers.integer_bits
        arcs = {(a, b): c and _folded(math.ceil(c), bits) for a, b, c in sketch.arcs}
        sketch = sketch.with_arcs((*pair, capacity) for pair, capacity in arcs.items())
    return sketch


def _folded(capacity: int, bits: int) -> int:
    """Drop whole words from the end of a number that is too long."""
    return capacity >> ((capacity.bit_length() - 1) // bits * bits)
