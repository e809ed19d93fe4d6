"""Typed pieces of Coq, and the scope in which they are put together."""

import ast
import re
from collections.abc import Iterator
from textwrap import indent
from typing import Any, NamedTuple, NoReturn

# A Coq type's name, or ("list", T), ("set", T), ("option", T) or ("tuple", T, U, ...).
# None is the unknown element of `[]` or `None`.
Type = Any
NUMBERS = ("nat", "Q")


class OutsideSubsetError(Exception):
    """The source has something whose meaning the translator does not vouch for."""


def refuse(node: ast.AST, why: str = "is not in the subset") -> NoReturn:
    source = ast.unparse(node).splitlines()[0]
    raise OutsideSubsetError(f"line {getattr(node, 'lineno', '?')}: `{source}` {why}")


class Term(NamedTuple):
    """If it `raises`, the code is an option of the type, and None stands for any exception."""

    code: str
    type: Type
    raises: bool = False

    def lifted(self) -> str:
        return self.code if self.raises else f"(Some {self.code})"


class Function(NamedTuple):
    """A translated function (py_...), constant (constant_...) or record's constructor (new_...)."""

    name: str
    parameters: dict[str, Type]
    result: Type
    raises: bool = False


def element(container: Type, kind: str = "list") -> Type:
    return container[1] if isinstance(container, tuple) and container[0] == kind else None


def written(type_: Type) -> str:
    match type_:
        case ("tuple", *parts):
            return f"({' * '.join(map(written, parts))})"
        case (kind, part):
            return f"({'list' if kind == 'set' else kind} {written(part)})"
    return str(type_)


def converted(term: Term, wanted: Type, node: ast.AST) -> Term:
    """The same Python value at a wider type: an int is an amount, and an amount is a bound."""

    def each(mapping: str, part: Type, wanted_part: Type) -> str:
        item = converted(Term("x", part), wanted_part, node).code
        return term.code if item == "x" else f"({mapping} (fun x => {item}) {term.code})"

    if wanted is None or term.type in (wanted, None):
        return term._replace(type=wanted or term.type)
    if term.raises:
        return Term(each("option_map", term.type, wanted), wanted, True)
    match term.type, wanted:
        case "nat", "Q":
            literal = re.fullmatch(r"(\d+)%nat", term.code)
            return Term(f"{literal[1]}%Q" if literal else f"(amount_of {term.code})", "Q")
        case ("list", part), ("list", wanted_part):
            return Term(each("map", part, wanted_part), wanted)
        case ("option", part), ("option", wanted_part):
            return Term(each("option_map", part, wanted_part), wanted)
        case plain, ("option", wanted_part) if plain != "unit":  # That result is itself None.
            return Term(f"(Some {converted(term, wanted_part, node).code})", wanted)
    refuse(node, f"is {written(term.type)}, where {written(wanted)} is needed")


def widest(one: Type, other: Type) -> Type:
    """A type for both, if there is any. `converted` refuses where there is none."""
    match one, other:
        case (kind, part), (other_kind, other_part) if kind == other_kind:
            return (kind, widest(part, other_part))
        case (("option", part), plain) | (plain, ("option", part)):
            return ("option", widest(part, plain))
    return other if one in (None, "nat") and other else one


class Scope:
    """The names in sight, and the `let`s that lead up to a term.

    No expression has an effect but to raise, and all exceptions are alike. So a part that may
    raise can be moved forward into a `let*`, as long as Python is sure to evaluate it.
    """

    def __init__(
        self, known: dict[str, Function], variables: dict[str, Type], fresh: Iterator[int]
    ):
        self.known, self.variables, self.fresh = known, dict(variables), fresh
        self.steps: list[str] = []
        self.raises = False

    def inner(self) -> "Scope":
        return Scope(self.known, self.variables, self.fresh)

    def let(self, pattern: str, term: Term) -> None:
        start = "let* " if term.raises else "let '" if pattern.startswith("(") else "let "
        self.steps.append(f"{start}{pattern} :={laid_out(term.code)} in")
        self.raises |= term.raises

    def value(self, term: Term) -> Term:
        if not term.raises:
            return term
        name = f"t{next(self.fresh)}"
        self.let(name, term)
        return Term(name, term.type)

    def close(self, term: Term) -> Term:
        if not self.steps:
            return term
        last = term.lifted() if self.raises else term.code
        code = indent("\n".join([*self.steps, last]), " ")[1:]
        return Term(f"({code})", term.type, self.raises or term.raises)

    def declare(self, target: ast.expr, type_: Type) -> str:
        """A pattern of new variables. A loop's variable outlives it, so none may hide another."""
        match target, type_:
            case ast.Name("_"), _:
                return "_"
            case ast.Name(), _ if re.search(r"\bNone\b", written(type_)):
                refuse(target, "needs an annotation")
            case ast.Name(name), _ if name not in self.variables:
                self.variables[name] = type_
                return f"{name}'"
            case ast.Tuple(targets), ("tuple", *parts) if len(targets) == len(parts):
                return f"({', '.join(map(self.declare, targets, parts))})"
        refuse(target, "hides a variable, or does not fit what it unpacks")


def laid_out(code: str) -> str:
    return "\n" + indent(code, "  ") if "\n" in code or len(code) > 70 else " " + code


def function_of(patterns: list[str], body: str) -> str:
    binders = " ".join(f"'{p}" if "," in p else p for p in patterns)
    return f"(fun {binders} =>{laid_out(body)})"
