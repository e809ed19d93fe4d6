"""Renews what the manual takes from the source: the list of rules, and the counts of lines.

A table of docs/checking.md with a column "Lines" names files in its first column. Each row gets
their count, and a row "Together" gets the sum of those above it.
"""

import ast
import re
from pathlib import Path

from exactflow_check.rules import RULES
from exactflow_check.single_file import PACKAGE, needed_parts
from proofs.translator.__main__ import CHECKER, ROOT

CHECKING, RULES_PAGE = ROOT / "docs" / "checking.md", ROOT / "docs" / "rules.md"
RULES_TABLE = "| Rule | Statement | It requires that |\n|---|---|---|\n"
COUNTED_ROW = re.compile(r"^\| (`.*?`|Together) \| [\d,]+ \|", re.MULTILINE)


def python_lines(source: str) -> int:
    """Lines of code, without blank lines, comments and docstrings."""
    lines = dict(enumerate(source.splitlines(), 1))
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
            lines |= dict.fromkeys(range(node.lineno, node.end_lineno + 1), "")
    return sum(line.strip()[:1] not in ("", "#") for line in lines.values())


def coq_lines(source: str) -> int:
    code = re.sub(r"\(\*.*?\*\)", "", source, flags=re.DOTALL)
    return sum(bool(line.strip()) for line in code.splitlines())


def answer_path() -> dict[Path, str]:
    """Of each module between a certificate's bytes and its answer's verdict, the part in use."""
    return {
        CHECKER / (name.removeprefix(f"{PACKAGE}.").replace(".", "/") + ".py"): "\n".join(
            definition.text for definition in module.definitions
        )
        for name, module in needed_parts().items()
    }


def files_in(cell: str) -> list[Path]:
    """A name is under the checker unless it starts with `proofs`. A folder has all its Python."""
    paths = [(ROOT if n.startswith("proofs") else CHECKER) / n for n in re.findall("`(.*?)`", cell)]
    return [file for path in paths for file in (path.rglob("*.py") if path.is_dir() else [path])]


def with_counts(page: str) -> str:
    in_use, lines, together = answer_path(), [], 0
    for line in page.splitlines(keepends=True):
        row = COUNTED_ROW.match(line)
        if row:
            count = together if row[1] == "Together" else 0
            for file in files_in(row[1]):
                source = in_use.get(file) or file.read_text(encoding="utf-8")
                count += coq_lines(source) if file.suffix == ".v" else python_lines(source)
            line = f"| {row[1]} | {count:,} |{line[row.end() :]}"
        together = together + count if row else 0
        lines.append(line)
    return "".join(lines)


def place_in_paper(statement: str) -> list[str]:
    """Format first, then by number, with the algorithms last."""
    kind, _, number = statement.partition(" ")
    return [str(kind == "Algorithm"), *(part.zfill(2) for part in re.findall(r"\d+", number)[:2])]


def with_rules(page: str) -> str:
    ordered = sorted(RULES.items(), key=lambda item: place_in_paper(item[1].statement))
    rows = (f"| `{name}` | {rule.statement} | {rule.words} |\n" for name, rule in ordered)
    return page[: page.index(RULES_TABLE)] + RULES_TABLE + "".join(rows)


RENEWALS = {CHECKING: with_counts, RULES_PAGE: with_rules}

if __name__ == "__main__":
    for path, renewed in RENEWALS.items():
        path.write_text(renewed(path.read_text(encoding="utf-8")), encoding="utf-8")
