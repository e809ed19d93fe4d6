"""The stored translation is that of today's source, and the translator refuses what it must.

None of this needs Coq.
"""

import pytest

from proofs.translator.__main__ import CHECKER, COQ, write_files
from proofs.translator.modules import Translation, marked_modules
from proofs.translator.terms import OutsideSubsetError


def test_the_checker_has_not_drifted_from_the_proved_translation():
    stored = {
        path.relative_to(COQ).as_posix(): path.read_text(encoding="utf-8")
        for path in COQ.glob("Generated/**/*.v")
    }
    assert "Generated/Answer/Rules.v" in stored
    assert Translation(marked_modules(CHECKER)).files == stored, "run `make coq`, and commit"


def test_writing_removes_what_is_no_longer_translated(tmp_path):
    write_files({"Generated/A/Old.v": "old", "Generated/Kept.v": "old"}, tmp_path)
    write_files({"Generated/Kept.v": "new"}, tmp_path)
    assert [(path.name, path.read_text()) for path in tmp_path.rglob("*.v")] == [("Kept.v", "new")]


def translate(source, other="def helper(n: int) -> int:\n return n"):
    return Translation({"package.other": other.encode(), "package.module": source.encode()})


SIGNATURE = "def f(xs: list[int], rows: list[list[int]], n: int, x: Amount, b: Bound) -> None:\n "
SECOND_NAME, UNKNOWN, NOT_AN_INDEX = "second name", "not in the subset", "where nat is needed"

BODIES = [
    # Aliasing.
    ("xs[0] = 1", "changes its argument"),
    ("rows[0].append(1)", "changes its argument"),
    ("ys = xs; ys[0] = 1", SECOND_NAME),
    ("ys = [0]; zs = ys; ys[0] = 1", SECOND_NAME),
    ("ys = [0]; pair = (ys, n); ys.append(1)", SECOND_NAME),
    ("ys = [0]; ys = xs; ys.append(1)", SECOND_NAME),
    ("ys = rows[0]; ys.append(1)", SECOND_NAME),
    ("ys = xs if n else [0]; ys.append(1)", SECOND_NAME),
    ("ys = [0]\n for y in ys:\n  ys.append(y)", SECOND_NAME),
    ("ys = [0]; zs = [xs]\n for y in xs:\n  ys.append(y)\n  zs.append(ys)", SECOND_NAME),
    ("for row in rows:\n  row.append(1)", SECOND_NAME),
    ("ys = [[0]] * n; ys[0].append(1)", SECOND_NAME),
    ("ys = [xs for _ in xs]; ys[0].append(1)", SECOND_NAME),
    ("ys: list[list[int]] = [[] for _ in xs]; ys[0] = xs; ys[0].append(1)", SECOND_NAME),
    ("ys: list[list[int]] = [[] for _ in xs]; row = ys[0]; ys[0].append(1)", SECOND_NAME),
    ("ys = zs = [0]", UNKNOWN),
    ("ys = xs; ys += xs", "where Q is needed"),
    ("rows[0][0] = 1", "does not fit"),
    ("ys = [0]; ys.sort(n)", "has no method"),
    # Rebinding.
    ("for n in xs:\n  x = n", "hides a variable"),
    ("n, m = 1, 2", "hides a variable"),
    ("for y in xs:\n  z = y\n n = z", UNKNOWN),
    ("for y in xs:\n  n = y\n n = y", UNKNOWN),
    ("if n:\n  y = 1\n n = y", UNKNOWN),
    ("len = 1", "hides a name"),
    ("f = 1", "hides a name"),
    ("y = None", "needs an annotation"),
    # Negative indices.
    ("y = xs[-1]", NOT_AN_INDEX),
    ("y = xs[n - 1]", NOT_AN_INDEX),
    ("y = xs[x]", NOT_AN_INDEX),
    ("y = xs[: n - 1]", NOT_AN_INDEX),
    ("n -= 1", NOT_AN_INDEX),
    ("y = xs[max(0, x - 1)]", NOT_AN_INDEX),
    ("y = xs[::2]", UNKNOWN),
    # Floats, and the difference between int and Fraction.
    ("y = x / 2", UNKNOWN),
    ("y = 0.5", UNKNOWN),
    ("y = x**n", UNKNOWN),
    ("y = x // 2", UNKNOWN),
    ("y = n + True", "where"),
    ("y = x is x", UNKNOWN),
    # Truth and None.
    ("if b:\n  n = 1", "neither a Boolean nor a number"),
    ("if xs:\n  n = 1", "neither a Boolean nor a number"),
    ("y = n or 1", "where bool is needed"),
    ("y = b < 1", UNKNOWN),
    ("y = b == 1", UNKNOWN),
    ("y = b + 1", UNKNOWN),
    ("y = xs < xs", UNKNOWN),
    # Iterators that are shared, or left unfinished.
    ("pairs = zip(xs, xs, strict=True)", UNKNOWN),
    ("ys = (y for y in xs)", UNKNOWN),
    ("ys = list(zip(xs, xs))", UNKNOWN),
    ("ys = list(compress(zip(xs, rows, strict=True), xs))", UNKNOWN),
    ("y = all(xs[y] > 0 for y in xs)", UNKNOWN),
    ("y = any(p > q for p, q in zip(xs, xs, strict=True))", UNKNOWN),
    # Control.
    ("for y in xs:\n  break", UNKNOWN),
    ("for y in xs:\n  if y:\n   return y", UNKNOWN),
    ("for y in xs:\n  n = y\n else:\n  n = 0", UNKNOWN),
    ("while n:\n  n = 0", UNKNOWN),
    ("try:\n  raise x\n except Exception:\n  n = 0", UNKNOWN),
    ("assert n", UNKNOWN),
    ("raise (yield)", UNKNOWN),
    ("global y", UNKNOWN),
    ("print(n)", UNKNOWN),
    ("name = lambda node=xs.pop(): node", UNKNOWN),
    ("name = lambda node: node\n name(n)", UNKNOWN),
]


@pytest.mark.parametrize(("body", "reason"), BODIES)
def test_refused_statements(body, reason):
    with pytest.raises(OutsideSubsetError, match=reason):
        translate(SIGNATURE + body)


TAKEN, PLAIN = "binds a name that is taken", "needs plain parameters"
RULE = "def rule(n: int) -> None:\n n = 1\n"

MODULES = [
    ("from operator import lt as gt", UNKNOWN),
    ("from itertools import *", UNKNOWN),
    ("import itertools", UNKNOWN),
    ("from elsewhere import compress", TAKEN),
    ("from numpy import sum", TAKEN),
    ("from .other import helper\nfrom elsewhere import helper", TAKEN),
    ("from elsewhere import helper\ndef f() -> int:\n return helper(1)", UNKNOWN),
    ("from .other import helper\ndef f() -> int:\n return helper(n=1)", UNKNOWN),
    ("from .other import helper\ndef f() -> int:\n return helper()", "every argument"),
    ("def helper() -> int:\n return 1", "another translated module"),
    (RULE + RULE, TAKEN),
    (RULE + "rule = 1", TAKEN),
    (RULE + "rule.__code__ = None", UNKNOWN),
    (RULE + "def f(n: int, apply: Apply) -> None:\n apply(n, print)", "not a translated rule"),
    (RULE + "def f(n: int, apply: Naming) -> None:\n apply(n, rule)", UNKNOWN),
    ("def zip() -> int:\n return 1", TAKEN),
    ("@cache\n" + RULE, PLAIN),
    ("def f(n: int = 1) -> int:\n return n", PLAIN),
    ("def f(*ns: int) -> int:\n return 1", PLAIN),
    ("def f(n) -> int:\n return 1", "has no type"),
    ("def f(_: int) -> int:\n return _", "needs a name"),
    (RULE + "def f(n: int) -> None:\n x = rule(n) if n else None", "is unit, where"),
    ("def f(x: float) -> int:\n return 1", "not a type"),
    ("def f(b: Bound | None) -> int:\n return 1", "not a type"),
    ("def f(n: int) -> int:\n return f(n)", UNKNOWN),
    ("def f(n: int) -> int:\n if n:\n  return n", "without a result"),
    ("class A:\n n: int", "neither a NamedTuple"),
    ("@dataclass\nclass A:\n n: int", "neither a NamedTuple"),
    ("class A(NamedTuple, metaclass=M):\n n: int", "neither a NamedTuple"),
    ("class A(NamedTuple):\n n: int = 1", "not a plain field"),
    ("class A(NamedTuple):\n n: int\n def __bool__(self): ...", "not a plain field"),
    ("@dataclass(frozen=True)\nclass A:\n def __post_init__(self): ...", "not a plain field"),
    ("class A(NamedTuple):\n n: int\ndef f(a: A) -> None:\n a.n = 1", "does not fit"),
]


@pytest.mark.parametrize(("source", "reason"), MODULES)
def test_refused_modules(source, reason):
    with pytest.raises(OutsideSubsetError, match=reason):
        translate(source)


def test_a_list_may_be_handed_on_after_its_last_change():
    text = translate(SIGNATURE + "ys = [0]; ys[0] = len(ys); zs = ys").files["Generated/Module.v"]
    assert "let zs' := ys' in" in text
