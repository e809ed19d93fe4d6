"""A run that also asks z3.

z3's rule comes just before the quick rule for the same statement, so that it judges a false claim
for itself. It can only object: the quick rules are applied all the same.
"""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ..answer.network import Claim, Route
from ..answer.rules import flow_capacity, infinite_path
from ..answer.subset import Subject
from ..errors import LimitError
from ..run import Run, rule_name
from ..syntax.records import Records
from ..trace.auxiliary_rules import accuracy_falls
from ..trace.cover_rules import witness_walk
from ..trace.flow_rules import abundant_cut
from ..trace.growth_rules import admissible_arcs
from ..trace.phases import Accuracy
from ..trace.safety_rules import safe_enough
from . import questions
from .process import Z3Process

Rule = Callable[[Any], None]
ASKED_BEFORE: dict[Rule, Rule] = {
    flow_capacity: questions.z3_value,
    infinite_path: questions.z3_unbounded,
    abundant_cut: questions.z3_optimal,
    witness_walk: questions.z3_auxiliary,
    admissible_arcs: questions.z3_admissible,
    safe_enough: questions.z3_safe,
}


class SecondOpinion(Run):
    """Once a question is left open it asks no more, and nothing is "valid"."""

    def __init__(
        self, records: Records, nodes: int, seconds: float, folder: str | os.PathLike[str] | None
    ) -> None:
        super().__init__(records)
        self.nodes, self.folder, self.z3 = nodes, folder, Z3Process(seconds)
        self.asked, self.obstacle = 0, ""

    def apply(self, subject: Subject, *rules: Callable[[Subject], None]) -> None:
        for rule in rules:
            if isinstance(subject, Claim | Route):
                self.counts["nodes"] = subject.network.size
            if rule is accuracy_falls and isinstance(subject, Accuracy) and not subject.solved:
                self.ask(questions.z3_auxiliary, subject)
            elif rule in ASKED_BEFORE:
                self.ask(ASKED_BEFORE[rule], subject)
            super().apply(subject, rule)

    def ask(self, rule: Rule, subject: object) -> None:
        def exists(cuts: questions.Cuts, condition: str, needed: bool) -> bool:
            self.asked += 1
            script = cuts.smtlib(condition)
            if self.folder is not None:
                path = Path(self.folder, f"{self.asked:04}-{rule_name(rule)}.smt2")
                path.parent.mkdir(parents=True, exist_ok=True)
                status = "sat" if needed else "unsat"
                path.write_bytes(f"(set-info :status {status})\n{script}".encode())
            return self.z3.is_satisfiable(script)

        if self.counts["nodes"] > self.nodes:
            self.obstacle = f"the network has more than {self.nodes} nodes"
        if not self.obstacle:
            try:
                super().apply((exists, subject), rule)
            except LimitError as error:
                self.obstacle = str(error)

    def conclusion(self) -> str:
        if self.obstacle:
            raise LimitError(f"the quick rules pass, but z3 gave no opinion: {self.obstacle}")
        return "; z3 agrees"

    def close(self) -> None:
        self.z3.close()
