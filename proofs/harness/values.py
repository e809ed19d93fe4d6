"""Python's values and calls, written in Coq."""

import io
import sys
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from types import FrameType
from typing import Any, NamedTuple

from exactflow_check.certificate import check_answer_only
from proofs.translator.__main__ import ROOT
from proofs.translator.modules import Translation
from proofs.translator.terms import Type, written

# Coq counts in unary, so it evaluates only small certificates.
MAX_BYTES = 4000


class Call(NamedTuple):
    """A call of a translated function. `arguments` are by name, and leave out `apply`."""

    name: str
    arguments: dict[str, Any]


def fields_of(type_: str, translation: Translation) -> dict[str, Type]:
    return translation.defined[type_.removeprefix("py_")].parameters


def literal(value: Any, type_: Type, translation: Translation) -> str:
    """A value that is not of its annotated type is an error: the theorems would not cover it."""
    match type_:
        case "unit" | "text" | "naming":
            return "tt"
        case "bool" if type(value) is bool:
            return str(value).lower()
        case "nat" if type(value) is int and value >= 0:
            return f"{value}%nat"
        case "Q" if type(value) in (int, Fraction):
            return f"({value.numerator} # {value.denominator})"
        case ("option", part):
            return "None" if value is None else f"(Some {literal(value, part, translation)})"
        case ("list", part) if type(value) is list:
            return f"[{'; '.join(literal(item, part, translation) for item in value)}]"
        case ("tuple", *parts) if type(value) is tuple:
            items = zip(value, parts, strict=True)
            return f"({', '.join(literal(item, part, translation) for item, part in items)})"
        case str() if type_ == f"py_{type(value).__name__}":
            fields = fields_of(type_, translation).items()
            items = (literal(getattr(value, name), part, translation) for name, part in fields)
            return f"(new_{type(value).__name__} {' '.join(items)})"
    raise TypeError(f"{value!r} is not of the type {written(type_)}")


def reduced(code: str, type_: Type, translation: Translation) -> str:
    """The term with each rational in lowest terms, as `literal` writes them."""
    match type_:
        case "Q":
            return f"(Qred {code})"
        case ("option" | "list" as kind, part):
            mapping = "map" if kind == "list" else "option_map"
            return f"({mapping} (fun x => {reduced('x', part, translation)}) {code})"
        case ("tuple", *parts):
            names = [f"x{position}" for position in range(len(parts))]
            items = map(reduced, names, parts, [translation] * len(parts))
            return f"(let '({', '.join(names)}) := {code} in ({', '.join(items)}))"
        case str() if type_.startswith("py_"):
            record, fields = type_.removeprefix("py_"), fields_of(type_, translation).items()
            items = (reduced(f"({record}_{name} x)", part, translation) for name, part in fields)
            return f"(let x := {code} in new_{record} {' '.join(items)})"
    return code


def application(call: Call, translation: Translation) -> str:
    function = translation.defined[call.name]
    items = (literal(v, function.parameters[n], translation) for n, v in call.arguments.items())
    return f"({function.name} {' '.join(items)})"


def calls_during(action: Callable[[], object], translation: Translation) -> list[Call]:
    """The calls of the answer's translated functions that `action` makes, outermost first."""
    calls = []

    def watch(frame: FrameType, event: str, _: object) -> None:
        module, name = frame.f_globals.get("__name__", ""), frame.f_code.co_qualname
        if event == "call" and ".answer." in module and name in translation.exports.get(module, ()):
            types = translation.defined[name].parameters
            calls.append(Call(name, {n: frame.f_locals[n] for n in types if types[n] != "Apply"}))

    earlier = sys.getprofile()
    sys.setprofile(watch)
    try:
        action()
    finally:
        sys.setprofile(earlier)
    return calls


def stored_calls(pattern: str, translation: Translation) -> dict[Path, list[Call]]:
    """What the shipped checker calls on the answer of each small stored certificate."""
    paths = sorted((ROOT / "certificates").glob(pattern), key=lambda p: (p.stat().st_size, p))
    return {
        path: calls_during(
            lambda path=path: check_answer_only(io.BytesIO(path.read_bytes())), translation
        )
        for path in paths
        if path.stat().st_size <= MAX_BYTES
    }
