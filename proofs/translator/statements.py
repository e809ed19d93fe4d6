"""Statements. A block becomes a term for its result, or for the variables that it changes."""

import ast
from typing import NamedTuple

from .expressions import call, choice, expression, items, listed, value
from .ownership import changed_list
from .terms import Scope, Term, Type, converted, element, function_of, refuse

ANNOTATIONS: dict[str, Type] = {
    "int": "nat",
    "bool": "bool",
    "Amount": "Q",
    "Bound": ("option", "Q"),
    "str": "text",
    "Naming": "naming",
    "Apply": "Apply",
}


def annotated(node: ast.expr, scope: Scope) -> Type:
    match node:
        case ast.Name(name) if name in ANNOTATIONS:
            return ANNOTATIONS[name]
        case ast.Name(name) if name in scope.known and scope.known[name].name == f"new_{name}":
            return scope.known[name].result
        case ast.Subscript(ast.Name("list"), part):
            return ("list", annotated(part, scope))
        case ast.Subscript(ast.Name("tuple"), ast.Tuple([_, _, *_] as parts)):
            return ("tuple", *(annotated(part, scope) for part in parts))
        case ast.BinOp(part, ast.BitOr(), ast.Constant(None)):
            if not element(plain := annotated(part, scope), "option"):
                return ("option", plain)
    return refuse(node, "is not a type of the subset")


class State(NamedTuple):
    """The variables that a loop or a branch hands on, with their types."""

    variables: dict[str, Type]

    def pattern(self) -> str:
        return tupled([f"{name}'" for name in self.variables], "_")

    def term(self, scope: Scope) -> Term:
        codes = [value(ast.Name(name), scope, type_).code for name, type_ in self.variables.items()]
        return Term(tupled(codes, "tt"), "state")


def tupled(parts: list[str], nothing: str) -> str:
    return f"({', '.join(parts)})" if len(parts) > 1 else "".join(parts) or nothing


def state_of(statement: ast.stmt, scope: Scope) -> State:
    names = {changed_list(node) for node in ast.walk(statement)}
    for node in ast.walk(statement):
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            names.add(node.id)
    return State({name: type_ for name, type_ in scope.variables.items() if name in names})


def block(body: list[ast.stmt], scope: Scope, ending: State | Type) -> Term:
    """`ending` is the state to hand on, or else the type that the function returns."""
    for position, statement in enumerate(body):
        rest = body[position + 1 :]
        match statement:
            case _ if only_raises(body[position:]):
                return Term("None", None, True)
            case ast.Return(ast.expr() as result) if not isinstance(ending, State):
                return converted(expression(result, scope, ending), ending, result)
            case ast.If() if not rest or leaves(statement):
                return branches(statement, rest, scope, ending)
            case ast.If():
                state = state_of(statement, scope)
                scope.let(state.pattern(), branches(statement, [], scope, state))
            case ast.For(target, source, steps, []):
                state, over, inner = state_of(statement, scope), items(source, scope), scope.inner()
                item = inner.declare(target, over.type[1])
                turn = inner.close(block(steps, inner, state))
                start = (
                    f"{'for_each' if turn.raises else 'fold'} {over.code} {state.term(scope).code}"
                )
                loop = f"({start} {function_of([item, state.pattern()], turn.code)})"
                scope.let(state.pattern(), Term(loop, "state", turn.raises))
            case _:
                simple_statement(statement, scope)
    if isinstance(ending, State):
        return ending.term(scope)
    return Term("tt", "unit") if ending == "unit" else refuse(ast.Pass(), "ends without a result")


def only_raises(body: list[ast.stmt]) -> bool:
    """Whatever these statements compute, they end in an exception. So they are not translated."""
    for statement in body:
        if not isinstance(statement, ast.Assign):
            return isinstance(statement, ast.Raise)
    return False


def leaves(statement: ast.If) -> bool:
    returns = any(isinstance(node, ast.Return) for node in ast.walk(statement))
    return returns or only_raises(statement.body)


def branches(statement: ast.If, rest: list[ast.stmt], scope: Scope, ending: State | Type) -> Term:
    yes, no = statement.body + rest, statement.orelse + rest
    return choice(
        statement.test, scope, lambda s: block(yes, s, ending), lambda s: block(no, s, ending)
    )


def simple_statement(statement: ast.stmt, scope: Scope) -> None:
    def assign(target: ast.expr, source: ast.expr, type_: Type = None) -> None:
        if isinstance(target, ast.Subscript) and isinstance(target.value, ast.Name):
            code, (_, part), _ = listed(target.value, scope)
            index, item = value(target.slice, scope, "nat"), value(source, scope, part)
            scope.let(code, Term(f"(set_item {code} {index.code} {item.code})", None, True))
            return
        if isinstance(target, ast.Name):  # A variable keeps its type when it is bound again.
            type_ = scope.variables.get(target.id, type_)
        term = converted(expression(source, scope, type_), type_, source)
        if isinstance(target, ast.Name):
            scope.variables.pop(target.id, None)
        scope.let(scope.declare(target, term.type), term)

    match statement:
        case ast.Expr(ast.Constant(str())):
            pass
        case ast.Assign([target], source):
            assign(target, source)
        case ast.AnnAssign(ast.Name() as target, annotation, ast.expr() as source):
            assign(target, source, annotated(annotation, scope))
        case ast.AugAssign(target, operator, source):
            value(target, scope.inner(), "Q")  # On a list, `+=` would change it in place.
            assign(target, ast.copy_location(ast.BinOp(target, operator, source), statement))
        case ast.Expr(ast.Call(ast.Attribute(target, method), [argument], [])):
            grow(target, method, argument, scope)
        case ast.Expr(ast.Call(ast.Name(name), [subject, *rules], [])) if (
            scope.variables.get(name) == "Apply"
        ):
            term = value(subject, scope)
            for rule in rules:
                known = scope.known.get(ast.unparse(rule))
                if not known or list(known.parameters.values()) != [term.type]:
                    refuse(rule, "is not a translated rule for this subject")
                scope.let("_", Term(f"({known.name} {term.code})", None, known.raises))
        case ast.Expr(ast.Call(ast.Name(name), arguments, [])) if name in scope.known:
            scope.let("_", call(scope.known[name], arguments, scope, statement))
        case _:
            refuse(statement)


def grow(target: ast.expr, method: str, argument: ast.expr, scope: Scope) -> None:
    whole = target.value if isinstance(target, ast.Subscript) else target
    code, type_, _ = value(whole, scope) if isinstance(whole, ast.Name) else refuse(target)
    match target, method, type_:
        case ast.Name(), "add", ("set", part):
            term = Term(f"({value(argument, scope, part).code} :: {code})", type_)
        case ast.Name(), "append", ("list", part) if part:
            term = Term(f"({code} ++ [{value(argument, scope, part).code}])", type_)
        case ast.Name(), "extend", ("list", part) if part:
            term = Term(
                f"({code} ++ {converted(items(argument, scope), type_, argument).code})", type_
            )
        case ast.Subscript(_, index), "append", ("list", ("list", part)) if part:
            row, item = value(index, scope, "nat"), value(argument, scope, part)
            term = Term(f"(append_at {code} {row.code} {item.code})", type_, True)
        case _:
            refuse(target, f"has no method `{method}` in the subset")
    scope.let(code, term)
