"""Fuzz the checker with Atheris: `python -m tests.checker.fuzz_parser SECONDS FOLDER`.

An input is a certificate, and also a DIMACS file. Any exception is a finding, and so is a message
that a terminal could not show. Atheris saves it in FOLDER; it then belongs in test_limits.py.
"""

import io
import random
import re
import sys
from contextlib import suppress
from pathlib import Path


def exercise(data):
    from exactflow_check import check
    from exactflow_check.against import dimacs_input
    from exactflow_check.errors import LimitError, UnreadableProblemError

    verdict = check(io.BytesIO(data))
    assert verdict.message.isprintable()
    assert (verdict.verdict == "rejected") == bool(verdict.rule and verdict.line)
    with suppress(UnreadableProblemError, LimitError):
        dimacs_input(data, "input", [1], [2])
    return verdict


def main(seconds, folder):
    import atheris

    with atheris.instrument_imports(include=["exactflow_check"]):
        import exactflow_check  # noqa: F401

    from tests.checker.support import ACCEPTED, REJECTED

    Path(folder, "corpus").mkdir(parents=True, exist_ok=True)
    options = [f"-max_total_time={seconds}", f"-artifact_prefix={folder}/", "-max_len=6000"]
    atheris.Setup(
        [sys.argv[0], *options, f"{folder}/corpus", str(ACCEPTED), str(REJECTED)],
        exercise,
        custom_mutator=mutate,
    )
    atheris.Fuzz()


TOKENS = [
    b"0",
    b"1",
    b"-1",
    b"7",
    b"9" * 30,
    b"9" * 4300,
    b"1/2",
    b"inf",
    b"true",
    b"null",
    b"[]",
    b"{}",
    b"\\u001b",
    b"\\ud800",
    b'""',
]


def mutate(data, size, seed):
    """Changed bytes seldom stay JSON, so two times in three a whole word changes instead."""
    import atheris

    rng, words = random.Random(seed), re.split(rb"([-\w/]+)", data)
    if len(words) < 2 or rng.random() < 1 / 3:
        return atheris.Mutate(data, size)
    words[rng.randrange(1, len(words), 2)] = rng.choice(rng.choice([TOKENS, words[1::2]]))
    return b"".join(words)[:size]


if __name__ == "__main__":
    main(*sys.argv[1:])
