"""Coq's lists never change. Python's may be treated alike if a list that changes has one name.

So a function may change only a list (or set) that it made itself. Until its last change, the list
is only indexed, measured or searched: it is not passed, stored, renamed or iterated over. The rows
of a list of lists may grow only if each was made apart, and nothing else touches them meanwhile.
"""

import ast
from collections.abc import Iterator

from .terms import refuse


def changed_list(node: ast.AST) -> str | None:
    """The variable whose contents this node changes, if any."""
    match node:
        case ast.Subscript(ast.Name(name), _, ast.Store()):
            return name
        case ast.Expr(ast.Call(ast.Attribute(ast.Name(name) | ast.Subscript(ast.Name(name))))):
            return name
    return None


def grown_rows(node: ast.AST) -> ast.Name | None:
    match node:
        case ast.Expr(ast.Call(ast.Attribute(ast.Subscript(ast.Name() as rows)))):
            return rows
    return None


def used_in_place(node: ast.AST) -> ast.expr | None:
    """The part of this node that is used without gaining a second name."""
    match node:
        case (
            ast.Subscript(part)
            | ast.Expr(ast.Call(ast.Attribute(part)))
            | ast.Call(ast.Name("len"), [part])
            | ast.Compare(_, [ast.In() | ast.NotIn()], [part])
        ):
            return part
    return None


def making(node: ast.AST, *, of_rows: bool) -> ast.expr | None:
    """The target of an assignment that makes a new list."""
    match node:
        case ast.Assign([target], made) | ast.AnnAssign(target, _, made):
            match made:
                case ast.ListComp(ast.List([])):
                    return target
                case (
                    ast.List()
                    | ast.ListComp()
                    | ast.Set()
                    | ast.BinOp()
                    | ast.Call(ast.Name("list"))
                ):
                    return None if of_rows else target
    return None


def outside_raise(node: ast.AST) -> Iterator[ast.AST]:
    yield node
    for child in () if isinstance(node, ast.Raise) else ast.iter_child_nodes(node):
        yield from outside_raise(child)


def check_ownership(function: ast.FunctionDef) -> None:
    nodes = [list(outside_raise(statement)) for statement in function.body]
    last_change = {changed_list(node): at for at, some in enumerate(nodes) for node in some}
    for name in filter(None, last_change):
        if name in (parameter.arg for parameter in function.args.args):
            refuse(function, f"changes its argument `{name}`")
        building = [node for some in nodes[: last_change[name] + 1] for node in some]
        of_rows = any(rows.id == name for rows in map(grown_rows, building) if rows)
        allowed = {*map(grown_rows if of_rows else used_in_place, building)}
        allowed |= {making(node, of_rows=of_rows) for node in building}
        for node in building:
            if isinstance(node, ast.Name) and node.id == name and node not in allowed:
                refuse(node, "may have a second name while it is changed")
