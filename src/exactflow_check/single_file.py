"""Writes the answer checker as one file: `python -m exactflow_check.single_file OUT.py`.

The file is this package's own text. It has each definition that the command needs, with its
comments, and only the imports between the modules are taken out.
"""

import argparse
import ast
import builtins
import re
import sys
from importlib.resources import files
from importlib.util import resolve_name
from typing import NamedTuple

PACKAGE = "exactflow_check"
ENTRY = f"{PACKAGE}.answer_command", "check_answer_file"
PROVED = "# In the proved subset."
OPENING = '''"""Checks the answer in an exactflow certificate. It needs only Python 3.11 or later.

    python THIS_FILE.py CERTIFICATE

It checks that the answer is right for the problem that the certificate states. It does not check a
trace, and does not compare that problem with any input. The exit status is 0 only for "valid".

Each part below is a module of exactflow_check, and uses only the parts above it. Those marked
PROVED are translated to Coq, where it is proved that they accept only right answers. The others
read the file, and word the verdict.
"""'''


class Definition(NamedTuple):
    """A statement at the top of a module. `text` has the comments and blank lines before it."""

    name: str
    text: str
    uses: set[str]


class Module(NamedTuple):
    """`imported` has the module and the name behind each name from this package."""

    source: str
    definitions: list[Definition]
    imported: dict[str, tuple[str, str]]
    library: dict[str, str]


def source_of(module: str) -> str | None:
    path = files(PACKAGE).joinpath(module.partition(".")[2].replace(".", "/") + ".py")
    return path.read_text(encoding="utf-8") if path.is_file() else None


def names_in(node: ast.AST) -> list[str]:
    return [part.id for part in ast.walk(node) if isinstance(part, ast.Name)]


def read_module(name: str) -> Module:
    module = Module(source_of(name) or "", [], {}, {})
    lines, start = module.source.splitlines(), 0
    for node in ast.parse(module.source).body:
        text, start = "\n".join(lines[start : node.end_lineno]), node.end_lineno or 0
        match node:
            case ast.Import(aliases):
                module.library.update({alias.name: "" for alias in aliases})
            case ast.ImportFrom(str(origin), aliases, 0):
                module.library.update({alias.name: origin for alias in aliases})
            case ast.ImportFrom(origin, aliases, level):
                home = resolve_name("." * level + (origin or ""), name.rpartition(".")[0])
                module.imported.update({alias.name: (home, alias.name) for alias in aliases})
            case ast.FunctionDef(defined) | ast.ClassDef(defined):
                module.definitions.append(Definition(defined, text, set(names_in(node))))
            case ast.Assign([target]) | ast.AnnAssign(target) | ast.AugAssign(target):
                defined = names_in(target)[0]
                module.definitions.append(Definition(defined, text, set(names_in(node))))
    return module


def unqualified(definition: Definition, module: Module) -> Definition:
    """`closure.check_closure` becomes `check_closure`, as if it were imported by that name."""
    text = definition.text
    for name in sorted(definition.uses & module.imported.keys()):
        if source_of(home := ".".join(module.imported[name])):
            for member in re.findall(rf"\b{name}\.(\w+)", text):
                module.imported[member] = home, member
                definition.uses.add(member)
            definition.uses.remove(name)
            text = re.sub(rf"\b{name}\.(?=\w)", "", text)
    return definition._replace(text=text)


def needed_parts() -> dict[str, Module]:
    """The modules that the command needs, each after those it uses, and cut down to that need."""
    modules: dict[str, Module] = {}
    needed, queue = {ENTRY}, [ENTRY]
    for home, name in queue:
        if home not in modules:
            whole = read_module(home)
            modules[home] = whole._replace(
                definitions=[unqualified(d, whole) for d in whole.definitions]
            )
        module = modules[home]
        uses = {use for each in module.definitions if each.name == name for use in each.uses}
        found = {module.imported.get(use, (home, use)) for use in uses | {name}} - needed
        needed |= found
        queue += found
    ordered: dict[str, Module] = {}

    def place(home: str) -> None:
        if home not in ordered:
            module = modules[home]
            kept = [each for each in module.definitions if (home, each.name) in needed]
            uses = {use for each in kept for use in each.uses}
            for earlier in sorted(
                {module.imported[use][0] for use in uses & module.imported.keys()}
            ):
                place(earlier)
            library = {name: origin for name, origin in module.library.items() if name in uses}
            ordered[home] = module._replace(definitions=kept, library=library)

    place(ENTRY[0])
    return ordered


def require_distinct_names(parts: dict[str, Module]) -> None:
    """In one file, each name must mean what it meant in each module."""
    meanings = dict.fromkeys(vars(builtins), "built-in")
    for home, module in parts.items():
        for name, meaning in (module.library | {d.name: home for d in module.definitions}).items():
            if meanings.setdefault(name, meaning) != meaning:
                raise ValueError(f"{name} means one thing in {home}, and another elsewhere")


def single_file(parts: dict[str, Module]) -> str:
    require_distinct_names(parts)
    library = {name: origin for part in parts.values() for name, origin in part.library.items()}
    imports = [f"import {name}" for name in sorted(library) if not library[name]]
    for origin in sorted(filter(None, set(library.values()))):
        names = sorted(name for name in library if library[name] == origin)
        imports.append(f"from {origin} import {', '.join(names)}")
    sections = [OPENING + "\n\n" + "\n".join(imports)]
    for home, module in parts.items():
        title = home + " (PROVED)" * (PROVED in module.source.splitlines())
        about = (ast.get_docstring(ast.parse(module.source)) or "").splitlines()
        heading = "\n".join(
            f"# {line}".rstrip() for line in ["=" * 98, title, "", *about, "=" * 98]
        )
        body = "\n".join(each.text for each in module.definitions).strip("\n")
        sections.append(f"{heading}\n\n{body}")
    sections.append(f'if __name__ == "__main__":\n    sys.exit({ENTRY[1]}(sys.argv[1:]))\n')
    return "\n\n\n".join(sections)


def main(argv: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        f"python -m {PACKAGE}.single_file",
        description="Write the answer checker as one Python file.",
    )
    parser.add_argument("out", metavar="OUT.py", help="the file to write, which must not exist")
    text, out = single_file(needed_parts()), parser.parse_args(argv).out
    try:
        with open(out, "x", encoding="utf-8", newline="\n") as file:
            file.write(text)
    except OSError as error:
        print(f"{parser.prog}: {error}", file=sys.stderr)
        return 2
    print(f"wrote {out}; check a certificate with: python {out} CERTIFICATE")
    return 0


if __name__ == "__main__":
    sys.exit(main())
