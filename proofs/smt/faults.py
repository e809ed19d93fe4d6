"""Plant a fault in the shipped source, for as long as a control runs."""

import ast
import inspect
import textwrap
from contextlib import contextmanager
from types import CodeType

import pytest

from proofs.smt.prover import RefutedError


def source_of(function):
    return textwrap.dedent(inspect.getsource(function))


@contextmanager
def rewritten(function, source):
    """Swap the function's code, which also reaches every module that imported it by name."""
    module = compile(source, inspect.getfile(function), "exec")
    original = function.__code__
    (function.__code__,) = (item for item in module.co_consts if isinstance(item, CodeType))
    try:
        yield
    finally:
        function.__code__ = original


@contextmanager
def refuted_with(function, old, new):
    """The proof inside must fail once `new` replaces `old` in the function's source."""
    source = source_of(function)
    if source.count(old) != 1:
        raise LookupError(f"{function.__name__} has {source.count(old)} times {old!r}, not once")
    with rewritten(function, source.replace(old, new)), pytest.raises(RefutedError):
        yield


def off_by_one(function):
    """The function's source with each of its integers in turn made one less, and one more."""
    tree = ast.parse(source_of(function))
    for node in ast.walk(tree):
        if isinstance(node, ast.Constant) and isinstance(node.value, int):
            right = node.value
            for node.value in (right - 1, right + 1):
                yield ast.unparse(tree)
            node.value = right
