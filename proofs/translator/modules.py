"""Modules: their imports, their records and functions, and the Coq files that they become."""

import ast
import builtins
from importlib.util import resolve_name
from itertools import count
from pathlib import Path

from .ownership import check_ownership
from .statements import annotated, block
from .terms import Function, OutsideSubsetError, Scope, laid_out, refuse, written

MARK = "# In the proved subset."

# The names that have a meaning here, besides Python's built-in ones, each with its only source.
PINNED = {
    "compress": "itertools",
    "NamedTuple": "typing",
    "dataclass": "dataclasses",
    "Amount": "exactflow_check.syntax.numbers",
    "Bound": "exactflow_check.syntax.numbers",
    "Apply": "exactflow_check.answer.subset",
    "Naming": "exactflow_check.answer.subset",
}
RESERVED = {*PINNED, *vars(builtins)} - {"_"}
# Even in code that is not translated, these would change how the function around them runs.
FORBIDDEN = ast.Yield | ast.YieldFrom | ast.Await | ast.NamedExpr
STATEMENTS = (
    ast.Assign
    | ast.AnnAssign
    | ast.AugAssign
    | ast.Expr
    | ast.If
    | ast.For
    | ast.Return
    | ast.Raise
)


def marked_modules(package: Path) -> dict[str, bytes]:
    """The source of each module of a package that asks to be translated, by its dotted name."""
    return {
        ".".join(path.relative_to(package.parent).with_suffix("").parts): path.read_bytes()
        for path in sorted(package.rglob("*.py"))
        if MARK.encode() in path.read_bytes().splitlines()
    }


def coq_name(module: str) -> str:
    return ".".join(["Generated", *module.title().replace("_", "").split(".")[1:]])


class Translation:
    """`files` has the text of each Coq file by its path, and `defined` all that they define."""

    def __init__(self, sources: dict[str, bytes]) -> None:
        self.sources = sources
        self.files: dict[str, str] = {}
        self.defined: dict[str, Function] = {}
        self.exports: dict[str, dict[str, Function]] = {}
        for module in sources:
            self.translated(module)

    def translated(self, module: str) -> dict[str, Function]:
        if module not in self.exports:
            try:
                self.exports[module] = self.translate(module)
            except OutsideSubsetError as error:
                raise OutsideSubsetError(f"{module}, {error}") from None
        return self.exports[module]

    def translate(self, module: str) -> dict[str, Function]:
        tree = ast.parse(self.sources[module])
        body = tree.body[ast.get_docstring(tree) is not None :]
        taken = global_names(body, module)
        known: dict[str, Function] = {}
        own: dict[str, Function] = {}
        required, definitions = ["Python.Meaning"], []
        for statement in body:
            if isinstance(statement, ast.ImportFrom):
                # A name from any other module stays unknown, so only a `raise` can use it.
                if (source := source_of(statement, module)) in self.sources:
                    exports = self.translated(source)
                    known |= {a.name: exports[a.name] for a in statement.names if a.name in exports}
                    required.append(coq_name(source))
            else:
                name = defined_name(statement)
                if name in self.defined:
                    refuse(statement, "has a name that another translated module uses")
                # A record is also known by its Coq type, as it may be reached through a field.
                records = {f.result: f for f in self.defined.values() if f.name.startswith("new_")}
                scope = Scope(records | known, {}, count(1))
                if isinstance(statement, ast.ClassDef):
                    made, text = record(statement, scope)
                elif isinstance(statement, ast.FunctionDef):
                    made, text = function(statement, scope, taken)
                else:
                    made = Function(f"constant_{name}", {}, "Q")
                    text = f"Definition {made.name} : Q := {ast.unparse(statement).split()[-1]}."
                self.defined[name] = known[name] = own[name] = made
                definitions.append(text)
        origin = f"(* Translated from {module} by `make coq`. Do not edit. *)"
        imports = "\n".join(f"From ExactFlow Require Export {name}." for name in required)
        path = coq_name(module).replace(".", "/") + ".v"
        self.files[path] = "\n\n".join([origin, imports, *definitions]) + "\n"
        return own


def source_of(statement: ast.ImportFrom, module: str) -> str:
    return resolve_name("." * statement.level + (statement.module or ""), module.rpartition(".")[0])


def defined_name(statement: ast.stmt) -> str:
    match statement:
        case ast.ClassDef(name) | ast.FunctionDef(name):
            return name
        case ast.Assign([ast.Name(name)], ast.Constant(number)) if type(number) is int:
            return name
    return refuse(statement)


def global_names(body: list[ast.stmt], module: str) -> set[str]:
    """Each is bound once, and hides no name that has a meaning here."""
    taken = set(RESERVED)
    for statement in body:
        match statement:
            case ast.ImportFrom(names=aliases) if not any(
                a.asname or a.name == "*" for a in aliases
            ):
                names = [
                    a.name for a in aliases if PINNED.get(a.name) != source_of(statement, module)
                ]
            case _:
                names = [defined_name(statement)]
        if taken.intersection(names) or any(name.startswith(("_", "py_")) for name in names):
            refuse(statement, "binds a name that is taken")
        taken.update(names)
    return taken


def record(node: ast.ClassDef, scope: Scope) -> tuple[Function, str]:
    form = [ast.unparse(part) for part in (*node.decorator_list, *node.bases, *node.keywords)]
    if form != (["NamedTuple"] if node.bases else ["dataclass(frozen=True)"]):
        refuse(node, "is neither a NamedTuple nor a frozen dataclass")
    fields = {}
    for statement in node.body[ast.get_docstring(node) is not None :]:
        match statement:
            case ast.AnnAssign(ast.Name(name), annotation, None) if not name.startswith("_"):
                fields[name] = annotated(annotation, scope)
            case _:
                refuse(statement, "is not a plain field")
    made = Function(f"new_{node.name}", fields, f"py_{node.name}")
    lines = ";\n".join(f"  {node.name}_{name} : {written(type_)}" for name, type_ in fields.items())
    return made, f"Record {made.result} := {made.name} {{\n{lines}\n}}."


def function(node: ast.FunctionDef, scope: Scope, taken: set[str]) -> tuple[Function, str]:
    signature = node.args
    plain = ast.arguments([], signature.args, None, [], [], None, [])
    if node.decorator_list or ast.dump(signature) != ast.dump(plain) or not node.returns:
        refuse(node, "needs plain parameters, a result type, and no decorator")
    for part in (part for statement in (signature, *node.body) for part in ast.walk(statement)):
        if isinstance(part, FORBIDDEN) or (
            isinstance(part, ast.stmt) and not isinstance(part, STATEMENTS)
        ):
            refuse(part)
        match part:
            case ast.Name(name, ast.Store()) | ast.arg(name) if name in taken or name.startswith(
                "py_"
            ):
                refuse(part, "hides a name of the module or of Python")
    check_ownership(node)
    for parameter in signature.args:
        type_ = annotated(parameter.annotation or refuse(parameter, "has no type"), scope)
        if scope.declare(ast.Name(parameter.arg), type_) == "_":
            refuse(parameter, "needs a name")
    parameters = dict(scope.variables)
    result = "unit" if ast.unparse(node.returns) == "None" else annotated(node.returns, scope)
    body = scope.close(block(node.body, scope, result))
    binders = "".join(f" ({n}' : {written(t)})" for n, t in parameters.items() if t != "Apply")
    type_ = written(("option", result) if body.raises else result)
    made = Function(f"py_{node.name}", parameters, result, body.raises)
    return made, f"Definition {made.name}{binders} : {type_} :={laid_out(body.code)}."
