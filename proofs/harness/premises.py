"""No theorem about the checker is empty: a stored certificate meets the premises of each.

The arguments are those that the shipped reader hands to the proved function. Coq computes that the
translation accepts them too, and then applies the theorem, which must leave no premise open.
"""

import re

from proofs.translator.__main__ import COQ
from proofs.translator.modules import Translation

from .coq import CoqError, importing, named_theorems, run_script
from .values import application, stored_calls


def checked_by(theorem: str) -> str:
    """The Python function whose acceptance is the theorem's premise."""
    *module, name = theorem.split(".")
    text = COQ.joinpath(*module).with_suffix(".v").read_text(encoding="utf-8")
    statement = re.search(rf"^(?:Theorem|Corollary) {name}\b(.*?)^Proof", text, re.M | re.S)
    function = statement and re.search(r"\bpy_(check_\w+)", statement[1])
    if not function:
        raise CoqError(f"{theorem} does not speak of a function of the checker")
    return function[1]


def confirm_premises(translation: Translation) -> dict[str, str]:
    """For each `accepted_...` theorem, the certificate that meets its premises."""
    stored = stored_calls("v*/*.jsonl", translation)
    lines, witnesses = [importing(list(translation.files))], {}
    for theorem in (name for name in named_theorems() if ".accepted_" in name):
        function = checked_by(theorem)
        found = [
            (p, call) for p, calls in stored.items() for call in calls if call.name == function
        ]
        if not found:
            raise CoqError(f"no stored certificate reaches {function}, the premise of {theorem}")
        path, call = found[-1]
        witnesses[theorem] = f"{path.parent.name}/{path.name}"
        result = "tt" if translation.defined[function].result == "unit" else "_"
        lines += [
            f"From ExactFlow Require {theorem.rpartition('.')[0]}.",
            f"Goal True. eassert (accepted : {application(call, translation)} = Some {result})"
            f" by (vm_compute; reflexivity). eapply {theorem} in accepted. exact I. Qed.",
        ]
    run_script(lines)
    return witnesses
