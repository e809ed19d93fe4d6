"""The command of the answer checker in one file."""

import sys

from .certificate import check_answer_only
from .syntax.wording import printable

USAGE = "usage: python FILE.py CERTIFICATE (plain or gzip; - is standard input)"


def check_answer_file(arguments: list[str]) -> int:
    """Print the verdict, and return the exit status that `python -m exactflow_check` would."""
    if len(arguments) != 1 or arguments[0] in ("-h", "--help"):
        print(USAGE, file=sys.stderr)
        return 2
    try:
        with sys.stdin.buffer if arguments == ["-"] else open(arguments[0], "rb") as stream:
            verdict = check_answer_only(stream)
    except Exception as error:  # Python's own exit status, 1, would read as "rejected".
        print(printable(f"not checked: {type(error).__name__}: {error}"), file=sys.stderr)
        return 2 if isinstance(error, OSError) else 4
    text, encoding = f"{verdict.verdict}: {verdict.message}", sys.stdout.encoding or "utf-8"
    print(text.encode(encoding, "backslashreplace").decode(encoding))
    if verdict.rule:
        print(f"rule:     {verdict.rule} ({verdict.statement}), at line {verdict.line}")
    print("checked:  the answer, for the problem that the certificate states; no trace, no input")
    return {"valid": 0, "rejected": 1, "undecided": 3}[verdict.verdict]
