"""Solutions to maximum flow: in DIMACS, or as tables for labels that DIMACS cannot hold."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice
from typing import TextIO

from exactflow.formats.files import open_input
from exactflow.formats.networks.dimacs import dimacs_ids
from exactflow.formats.options import DEFAULTS, ReadOptions
from exactflow.formats.solutions.dimacs import (
    LONE_NUMBER,
    is_solution_record,
    read_dimacs_solution,
    read_program_output,
    write_dimacs_solution,
)
from exactflow.formats.solutions.remarks import COMMENT, states_a_value
from exactflow.formats.solutions.stated import StatedSolution
from exactflow.formats.solutions.tables import (
    has_solution_header,
    read_solution_table,
    write_solution_table,
)
from exactflow.formats.tables.table import MAX_TITLE_LINES
from exactflow.formats.text.decoding import FilePath, Text
from exactflow.formats.text.words import fields_of
from exactflow.model.columns import Field
from exactflow.model.network import FlowProblem
from exactflow.model.solution import Answer


def open_solution(
    path: FilePath, options: ReadOptions, fields: Sequence[Field] = ()
) -> tuple[Text, ReadOptions]:
    """The text, and the options that apply to it: only the encoding and the decimal mark."""
    options = ReadOptions(encoding=options.encoding, decimal=options.decimal)
    text = open_input(path, options, fields)
    if text.guessed:
        text.note("the file is not UTF-8, and is read as Windows-1252; see --encoding")
    return text, options


def read_solution(path: FilePath, options: ReadOptions = DEFAULTS) -> StatedSolution:
    text, options = open_solution(path, options)
    first_lines = [content for _, content, _ in islice(text.lines(), 2)]
    if len(first_lines) == 1 and LONE_NUMBER.fullmatch(first_lines[0]):
        return read_program_output(text, options)
    return (read_dimacs_solution if _is_dimacs(text) else read_solution_table)(text, options)


def _is_dimacs(text: Text) -> bool:
    records = (" ".join(fields_of(content)) for _, content, _ in text.lines())
    top = list(islice((r for r in records if r and not COMMENT.match(r)), MAX_TITLE_LINES + 1))
    # A value in words may be the title of either kind of file.
    known = [is_solution_record(record) for record in top if not states_a_value(record)]
    if not known or known[0]:
        return True
    if has_solution_header(text):  # Under a header, `a 1 2 5` could be the row of an arc called a.
        return False
    first = (" ".join(line.split()) for _, line, _ in islice(text.lines(), MAX_TITLE_LINES + 1))
    return any(known) or any(states_a_value(line) for line in first if line[0] not in "#%")


def write_solution(problem: FlowProblem, answer: Answer, stream: TextIO) -> None:
    """Write the value, the flow on every arc in order, and the source side, all exactly."""
    has_ids = dimacs_ids(problem.labels) == list(problem.labels)
    (write_dimacs_solution if has_ids else write_solution_table)(problem, answer, stream)
