"""Tell which format a network is in, and call its reader."""

from __future__ import annotations

import re
from itertools import islice

from exactflow.formats.networks.arc_table import read_arc_table
from exactflow.formats.networks.dimacs import is_dimacs_record, read_dimacs
from exactflow.formats.networks.edge_list import is_edge_line, read_edge_list
from exactflow.formats.networks.graph import Graph
from exactflow.formats.networks.matrix import is_labelled_matrix, read_matrix
from exactflow.formats.networks.matrix_market import is_matrix_market_banner, read_matrix_market
from exactflow.formats.networks.tntp import is_tntp_line, read_tntp
from exactflow.formats.options import Format, ReadOptions, given
from exactflow.formats.problems.minelib import is_upit
from exactflow.formats.tables.table import MAX_TITLE_LINES
from exactflow.formats.text.decoding import Text
from exactflow.model.columns import CAPACITY, TAIL

_XML = re.compile(r"<(\?xml|(\w+:)?graphml|!doctype|!--)")
_WITHOUT_TIMES = {"dimacs": "a DIMACS file", "matrix": "a matrix", "matrix-market": "a matrix"}
_COMMENT = re.compile(r"c(?![\w,;])|[#%~]")


def detect_format(text: Text, options: ReadOptions) -> Format:
    """Tell a format by the first lines. Whatever shows no other format's signs is a table."""
    others = 0
    for _, content, _ in text.lines():
        start = content[:100].lower()
        if _XML.match(start):
            return "graphml"
        if is_matrix_market_banner(content):
            return "matrix-market"
        if is_tntp_line(content):
            return "tntp"
        # Under a header, `a 1 2 5` could be the row of an arc called a.
        if (start[0] in "pn" or not others) and is_dimacs_record(content):
            return "dimacs"
        # Under a header, the braces would be a cell.
        if others < 3 and is_edge_line(content) and not _has_arc_header(text):
            return "edgelist"
        others += not _COMMENT.match(start)
        if others > MAX_TITLE_LINES:
            break
    if is_upit(text):
        return "minelib"
    is_table = given(options).keys() & {"no_header", "tail_column", "head_column"}
    return "matrix" if not is_table and is_labelled_matrix(text) else "table"


def _has_arc_header(text: Text) -> bool:
    lines = (content for _, content, _ in islice(text.lines(), 3) if "{" not in content)
    headers = (re.split(r"[\s,;|]+", content) for content in lines if content[0] != "#")
    return any(TAIL.locate(header) and CAPACITY.locate(header) for header in headers)


def read_any_format(text: Text, options: ReadOptions, *, timed: bool) -> Graph:
    form = options.format or detect_format(text, options)
    if timed and form in _WITHOUT_TIMES:
        cause = f"{_WITHOUT_TIMES[form]} has no transit times; give a table, TNTP or GraphML"
        raise text.error(cause)
    match form:
        case "dimacs":
            return read_dimacs(text, options)
        case "tntp":
            return read_tntp(text, options, timed=timed)
        case "graphml":
            from exactflow.formats.networks.graphml import read_graphml

            return read_graphml(text, options, timed=timed)
        case "table":
            return read_arc_table(text, options, timed=timed)
        case "matrix":
            return read_matrix(text, options)
        case "matrix-market":
            return read_matrix_market(text, options)
        case "edgelist":
            return read_edge_list(text, options, timed=timed)
        case "minelib":
            raise text.error("this is a MineLib file, which 'exactflow closure' reads")
