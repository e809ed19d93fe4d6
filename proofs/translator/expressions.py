"""Expressions, conditions and iterators."""

import ast
from collections.abc import Callable
from functools import reduce
from itertools import pairwise

from .terms import (
    NUMBERS,
    Function,
    Scope,
    Term,
    Type,
    converted,
    element,
    function_of,
    laid_out,
    refuse,
    widest,
    written,
)

Branch = Callable[[Scope], Term]

# Each comparison, as a test on its two sides.
RELATIONS = {
    ast.Lt: "({less} {0} {1})",
    ast.Gt: "({less} {1} {0})",
    ast.LtE: "({at_most} {0} {1})",
    ast.GtE: "({at_most} {1} {0})",
    ast.Eq: "({equal} {0} {1})",
    ast.NotEq: "(negb ({equal} {0} {1}))",
}
TESTS: dict[Type, dict[str, str]] = {
    "nat": {"less": "Nat.ltb", "at_most": "Nat.leb", "equal": "Nat.eqb"},
    "Q": {"less": "Qlt_bool", "at_most": "Qle_bool", "equal": "Qeq_bool"},
    "bool": {"equal": "Bool.eqb"},
    ("list", "nat"): {"equal": "equal_lists"},
}
TRUTH = {"bool": "{}", "nat": "(negb (Nat.eqb {} 0))", "Q": "(nonzero {})"}


def value(node: ast.expr, scope: Scope, wanted: Type = None) -> Term:
    """The expression as a term that does not raise. What may raise goes into the scope's steps."""
    return converted(scope.value(expression(node, scope, wanted)), wanted, node)


def values(nodes: list[ast.expr], scope: Scope, wanted: Type = None) -> tuple[list[str], Type]:
    """Several expressions, at one type."""
    terms = [value(node, scope, wanted) for node in nodes]
    type_ = reduce(widest, (term.type for term in terms), wanted)
    return [converted(term, type_, nodes[0]).code for term in terms], type_


def numbers(nodes: list[ast.expr], scope: Scope) -> tuple[list[str], Type]:
    codes, type_ = values(nodes, scope)
    return (codes, type_) if type_ in NUMBERS else refuse(nodes[0], "is not sure to be a number")


def listed(node: ast.expr, scope: Scope, wanted: Type = None) -> Term:
    term = value(node, scope, wanted)
    return term if element(term.type) else refuse(node, "is not a list of a known type")


def expression(node: ast.expr, scope: Scope, wanted: Type) -> Term:
    match node:
        case ast.Name(name) if name in scope.variables:
            return Term(f"{name}'", scope.variables[name])
        case ast.Name(name) if name in scope.known and scope.known[name].name == f"constant_{name}":
            return Term(f"constant_{name}", "Q")
        case ast.Constant(str()):
            return Term("tt", "text")  # Nothing in the subset can read it.
        case ast.Constant(None):
            return Term("None", ("option", None))
        case ast.Constant(bool(truth_value)):
            return Term(str(truth_value).lower(), "bool")
        case ast.Constant(int(number)):
            return Term(f"{number}%nat", "nat")
        case ast.Lambda(ast.arguments(defaults=[], kw_defaults=[])):
            return Term("tt", "naming")  # Nothing in the subset can call it.
        case ast.Attribute(whole, field):
            code, type_, _ = value(whole, scope)
            record = scope.known.get(type_)
            if type_ == "Q" and field in ("numerator", "denominator"):
                return Term(f"({field} {code})", "Q")
            if record and field in record.parameters:
                return Term(
                    f"({type_.removeprefix('py_')}_{field} {code})", record.parameters[field]
                )
        case ast.Subscript(whole, ast.Slice(None, ast.expr() as stop, None)):
            code, type_, _ = listed(whole, scope)
            return Term(f"(firstn {value(stop, scope, 'nat').code} {code})", type_)
        case ast.Subscript(whole, ast.Slice(ast.expr() as start, None, None)):
            code, type_, _ = listed(whole, scope)
            return Term(f"(skipn {value(start, scope, 'nat').code} {code})", type_)
        case ast.Subscript(whole, index):
            code, type_, _ = listed(whole, scope)
            return Term(f"(nth_error {code} {value(index, scope, 'nat').code})", type_[1], True)
        case ast.Tuple(parts) if len(parts) > 1:
            hints = wanted[1:] if element(wanted, "tuple") else [None] * len(parts)
            if len(hints) == len(parts):
                terms = [value(part, scope, hint) for part, hint in zip(parts, hints, strict=True)]
                return Term(
                    f"({', '.join(t.code for t in terms)})", ("tuple", *(t.type for t in terms))
                )
        case ast.List(parts) if parts and all(isinstance(part, ast.Starred) for part in parts):
            terms = [items(part.value, scope) for part in parts if isinstance(part, ast.Starred)]
            type_ = reduce(widest, (term.type for term in terms), element(wanted) and wanted)
            return Term(f"({' ++ '.join(converted(t, type_, node).code for t in terms)})", type_)
        case ast.List(parts):
            codes, type_ = values(parts, scope, element(wanted))
            return Term(f"[{'; '.join(codes)}]", ("list", type_))
        case ast.Set([member]):
            return Term(f"[{value(member, scope, 'nat').code}]", ("set", "nat"))
        case ast.ListComp(item, clauses):
            return comprehension(item, clauses, scope, element(wanted))
        case ast.IfExp(test, yes, no):
            return choice(
                test, scope, lambda s: value(yes, s, wanted), lambda s: value(no, s, wanted)
            )
        case ast.BoolOp():  # It gives one of its operands, so they must all be Booleans.
            return connective(node, scope, lambda operand, s: value(operand, s, "bool"))
        case ast.UnaryOp(ast.Not(), operand):
            return Term(f"(negb {truth(operand, scope).code})", "bool")
        case ast.UnaryOp(ast.USub(), operand):
            return Term(f"(- {value(operand, scope, 'Q').code})%Q", "Q")
        case ast.BinOp():
            return arithmetic(node, scope, wanted)
        case ast.Compare():
            return comparison(node, scope)
        case ast.Call(ast.Name(name), arguments, []) if name in scope.known:
            return call(scope.known[name], arguments, scope, node)
        case ast.Call(ast.Name(name), arguments, []):
            return built_in(name, arguments, scope, node)
    return refuse(node)


def arithmetic(node: ast.BinOp, scope: Scope, wanted: Type) -> Term:
    left, right = node.left, node.right
    match left, node.op, right:
        case ast.List([item]), ast.Mult(), _:
            code, type_, _ = value(item, scope, element(wanted))
            return Term(f"(repeat {code} {value(right, scope, 'nat').code})", ("list", type_))
        case _, ast.Add(), _:
            (a, b), type_ = values([left, right], scope, element(wanted) and wanted)
            if element(type_) or type_ in NUMBERS:
                return Term(f"({a} ++ {b})" if element(type_) else f"({a} + {b})%{type_}", type_)
        case _, ast.Sub(), _:  # It may be negative, so it is an amount, and never an index.
            (a, b), _ = values([left, right], scope, "Q")
            return Term(f"({a} - {b})%Q", "Q")
        case _, ast.Mult(), _:
            (a, b), type_ = numbers([left, right], scope)
            return Term(f"({a} * {b})%{type_}", type_)
        case _, ast.Pow(), ast.Constant(exponent) if type(exponent) is int:
            (a,), type_ = numbers([left], scope)
            return Term(f"({a} ^ {exponent})%{type_}", type_)
    return refuse(node)


def comparison(node: ast.Compare, scope: Scope) -> Term:
    left, right = node.left, node.comparators[0]
    match node.ops, right:
        case [_, _, *_], _:
            sides = zip(node.ops, pairwise([left, *node.comparators]), strict=True)
            links: list[ast.expr] = [ast.Compare(a, [relation], [b]) for relation, (a, b) in sides]
            return connective(ast.BoolOp(ast.And(), links), scope, truth)
        case [ast.IsNot() | ast.NotIn() as relation], _:
            opposite = ast.Is() if isinstance(relation, ast.IsNot) else ast.In()
            return Term(
                f"(negb {truth(ast.Compare(left, [opposite], [right]), scope).code})", "bool"
            )
        case [ast.Is()], ast.Constant(None):
            code, type_, _ = value(left, scope)
            if element(type_, "option"):
                return Term(f"(is_none {code})", "bool")
        case [ast.In()], _:
            among = value(ast.List(right.elts) if isinstance(right, ast.Tuple) else right, scope)
            if among.type in (("list", "nat"), ("set", "nat")):
                return Term(f"(is_among {value(left, scope, 'nat').code} {among.code})", "bool")
        case [relation], _ if type(relation) in RELATIONS:
            codes, type_ = values([left, right], scope)
            if type_ in (TESTS if isinstance(relation, ast.Eq | ast.NotEq) else NUMBERS):
                return Term(RELATIONS[type(relation)].format(*codes, **TESTS[type_]), "bool")
    return refuse(node)


def call(function: Function, arguments: list[ast.expr], scope: Scope, node: ast.AST) -> Term:
    if len(arguments) != len(function.parameters):
        refuse(node, "does not give every argument by position")
    terms = map(value, arguments, [scope] * len(arguments), function.parameters.values())
    codes = [term.code for term in terms if term.type != "Apply"]
    return Term(f"({' '.join([function.name, *codes])})", function.result, function.raises)


def built_in(name: str, arguments: list[ast.expr], scope: Scope, node: ast.AST) -> Term:
    match name, arguments:
        case "len", [whole]:
            return Term(f"(length {listed(whole, scope).code})", "nat")
        case "list", [source]:
            return items(source, scope)
        case "max", [ast.Constant(0) as zero, ast.BinOp(left, ast.Sub(), right)] if (
            values([zero, left, right], scope.inner())[1] == "nat"
        ):
            (a, b), _ = values([left, right], scope)
            return Term(f"({a} - {b})%nat", "nat")
        case "min" | "max", [_, _]:
            (a, b), type_ = numbers(arguments, scope)
            return Term(f"({'Nat.' if type_ == 'nat' else 'Q'}{name} {a} {b})", type_)
        case "sum", [source]:
            code, (_, type_), _ = generated(source, scope)
            if type_ in NUMBERS:
                return Term(f"({'list_sum' if type_ == 'nat' else 'sum_of'} {code})", type_)
        case "all" | "any", [source]:
            inner = scope.inner()
            term = inner.close(generated(source, inner))
            # They stop early, and would then miss an exception that the translation sees.
            if term.type == ("list", "bool") and not term.raises:
                return Term(f"({name}_of {term.code})", "bool")
    return refuse(node)


# Conditions.


def truth(node: ast.expr, scope: Scope) -> Term:
    if isinstance(node, ast.BoolOp):
        return scope.value(connective(node, scope, truth))
    code, type_, _ = value(node, scope)
    if type_ not in TRUTH:  # `if bound:` would take None and 0 alike.
        refuse(node, "is neither a Boolean nor a number")
    return Term(TRUTH[type_].format(code), "bool")


def split(node: ast.BoolOp) -> tuple[ast.expr, ast.expr]:
    first, *others = node.values
    return first, ast.BoolOp(node.op, others) if len(others) > 1 else others[0]


def connective(node: ast.BoolOp, scope: Scope, operand: Callable[[ast.expr, Scope], Term]) -> Term:
    first, rest = split(node)
    operand(first, scope.inner())  # Only to refuse a first operand of the wrong type.
    if isinstance(node.op, ast.And):
        return choice(first, scope, lambda s: operand(rest, s), lambda _: Term("false", "bool"))
    return choice(first, scope, lambda _: Term("true", "bool"), lambda s: operand(rest, s))


def tested_for_none(test: ast.expr) -> str | None:
    match test:
        case ast.Compare(ast.Name(name), [ast.Is() | ast.IsNot()], [ast.Constant(None)]):
            return name
    return None


def choice(test: ast.expr, scope: Scope, yes: Branch, no: Branch) -> Term:
    """`yes if test else no`. Where a variable is known not to be None, it has its plain type."""
    if isinstance(test, ast.BoolOp) and tested_for_none(test.values[0]):
        first, rest = split(test)
        if isinstance(test.op, ast.And):
            return choice(first, scope, lambda s: choice(rest, s, yes, no), no)
        return choice(first, scope, yes, lambda s: choice(rest, s, yes, no))
    condition, name = truth(test, scope).code, tested_for_none(test)
    if isinstance(test, ast.Compare) and name and isinstance(test.ops[0], ast.IsNot):
        yes, no = no, yes
    scopes = scope.inner(), scope.inner()
    if name:
        scopes[1].variables[name] = element(scope.variables[name], "option")
    terms = scopes[0].close(yes(scopes[0])), scopes[1].close(no(scopes[1]))
    type_, raises = widest(terms[0].type, terms[1].type), terms[0].raises or terms[1].raises
    terms = converted(terms[0], type_, test), converted(terms[1], type_, test)
    a, b = (laid_out(term.lifted() if raises else term.code) for term in terms)
    gap = "\n" if "\n" in a + b or len(a + b) > 60 else " "
    if name:
        return Term(
            f"match {name}' with{gap}| None =>{a}{gap}| Some {name}' =>{b}{gap}end", type_, raises
        )
    if a == " true" or b == " false":
        return Term(f"({condition} ||{b})" if a == " true" else f"({condition} &&{a})", "bool")
    return Term(f"(if {condition} then{a}{gap}else{b})", type_, raises)


# Iterators. One may only stand where it is used up at once, so it is never shared or resumed.


def items(node: ast.expr, scope: Scope, *, to_the_end: bool = True) -> Term:
    """The list of what an iterable gives. Under `zip` or `compress`, it may be left unfinished."""
    match node:
        case ast.Call(ast.Name("range"), [stop], []):
            return Term(f"(seq 0 {value(stop, scope, 'nat').code})", ("list", "nat"))
        case ast.Call(ast.Name("enumerate"), [source], []):
            code, (_, type_), _ = items(source, scope, to_the_end=to_the_end)
            return Term(f"(enumerate {code})", ("list", ("tuple", "nat", type_)))
        case ast.Call(ast.Name("compress"), [_, _] as sources, []):
            data, marks = (items(source, scope, to_the_end=False) for source in sources)
            if marks.type[1] in TRUTH:
                test = function_of(["x"], TRUTH[marks.type[1]].format("x"))
                selected = marks.code if marks.type[1] == "bool" else f"(map {test} {marks.code})"
                return Term(f"(compress {data.code} {selected})", data.type)
        case ast.Call(
            ast.Name("zip"), [_, _, *_] as sources, [ast.keyword("strict", ast.Constant(strict))]
        ) if strict is False or (strict is True and to_the_end):
            columns = [items(source, scope, to_the_end=False) for source in sources]
            code, name = columns[0].code, "zip_strict" if strict else "combine"
            for column in columns[1:]:
                code = scope.value(Term(f"({name} {code} {column.code})", None, bool(strict))).code
            return Term(code, ("list", ("tuple", *(column.type[1] for column in columns))))
    return listed(node, scope)


def generated(node: ast.expr, scope: Scope) -> Term:
    if isinstance(node, ast.GeneratorExp):
        return scope.value(comprehension(node.elt, node.generators, scope, None))
    return items(node, scope)


def comprehension(
    item: ast.expr, clauses: list[ast.comprehension], scope: Scope, wanted: Type
) -> Term:
    clause, *later = clauses
    source, inner = items(clause.iter, scope), scope.inner()
    pattern = f"({inner.declare(clause.target, source.type[1])} : {written(source.type[1])})"

    def rest(s: Scope) -> Term:
        if later:
            return comprehension(item, later, s, wanted)
        code, type_, _ = value(item, s, wanted)
        return Term(f"[{code}]", ("list", type_))

    if clause.is_async or len(clause.ifs) > 1:
        refuse(item)
    if clause.ifs:
        name, body = (
            "flat_map",
            choice(clause.ifs[0], inner, rest, lambda _: Term("[]", ("list", None))),
        )
    else:
        name, body = ("flat_map", rest(inner)) if later else ("map", value(item, inner, wanted))
    code, type_, raises = inner.close(body)
    mapping = f"{name}{'_or_raise' * raises} {function_of([pattern], code)}"
    return Term(
        f"({mapping}{laid_out(source.code)})", ("list", type_) if name == "map" else type_, raises
    )
