"""A solution in a notebook: the top of its table, and the report's drawing if it is small."""

from __future__ import annotations

import io
from itertools import islice
from typing import Any

from exactflow.certificate.answer import certificate_records
from exactflow.certificate.writer import CertificateWriter
from exactflow.model.amounts import Amounts
from exactflow.model.shortening import escaped
from exactflow.model.solution import Optimum
from exactflow.report.figures import figure
from exactflow.report.findings import Contents, examine
from exactflow.report.page import style_sheet, template
from exactflow.solving.display import Display

_MOST_ROWS = 12
_MOST_ARCS = 20_000
"""A larger network is not checked again only to find that it has no drawing."""


def notebook_html(title: str, display: Display) -> str:
    table = display.table()
    return template("notebook.html").render(
        title=title,
        # Nested under one class, the report's rules leave the rest of the notebook alone.
        style=style_sheet().replace(":root", "&"),
        contents=_contents(display),
        header=[(name, isinstance(cells, Amounts)) for name, cells in table.items()],
        rows=list(zip(*map(_first_cells, table.values()), strict=True)),
        size=len(next(iter(table.values()))),
    )


def _first_cells(cells: Any) -> list[Any]:
    if not isinstance(cells, Amounts):
        return [escaped(str(cell)) for cell in islice(cells, _MOST_ROWS)]
    amounts = (cells[row] for row in range(min(len(cells), _MOST_ROWS)))
    return [figure(amount, 1) for amount in amounts]


def _contents(display: Display) -> Contents | None:
    """As on the page, the drawing shows what the checker made of the answer."""
    _, reduction, answer = display
    if not isinstance(answer, Optimum) or len(answer.flow) > _MOST_ARCS:
        return None
    stream = io.BytesIO()
    CertificateWriter(stream, io.BytesIO()).finish(
        reduction.problem, certificate_records(reduction, answer)
    )
    stream.seek(0)
    return examine(stream).contents
