"""Well-known formats that are not read, so that each can be refused by its name."""

from __future__ import annotations

import re

_UNPACK = "unpack it first"
_AS_CSV = "save the table as CSV"
_CONVERT = "convert it to GraphML or to a table of arcs"

_BINARY = {
    rb"PK(\x03\x04|\x05\x06)": f"a zip archive or a workbook; {_UNPACK}, or save it as CSV",
    rb"\xd0\xcf\x11\xe0": "an Office document; save it as CSV",
    rb"\xfd7zXZ\x00": f"compressed with xz; {_UNPACK}",
    rb"\x28\xb5\x2f\xfd": f"compressed with Zstandard; {_UNPACK}",
    rb"\x04\x22\x4d\x18": f"compressed with LZ4; {_UNPACK}",
    rb"\x1f\x8b|BZh[1-9]1AY&SY": f"compressed twice; {_UNPACK}",
    rb"7z\xbc\xaf\x27\x1c": f"a 7-Zip archive; {_UNPACK}",
    rb"Rar!\x1a\x07": f"a RAR archive; {_UNPACK}",
    rb".{257}ustar( {2})?\x00": f"a tar archive; {_UNPACK}",
    rb"PAR1[\x00-\x08\x15]": f"a Parquet file; {_AS_CSV}",
    rb"ARROW1\x00|FEA1\x00": f"an Arrow or Feather file; {_AS_CSV}",
    rb"Obj\x01": f"an Avro file; {_AS_CSV}",
    rb"SQLite format 3\x00": f"an SQLite database or a GeoPackage; {_AS_CSV}",
    rb"\x89HDF\r\n": f"an HDF5 file; {_AS_CSV}",
    rb"CDF[\x01\x02\x05]": f"a NetCDF file; {_AS_CSV}",
    rb"\x93NUMPY": "a NumPy array (.npy); write it with numpy.savetxt",
    rb"MATLAB \d\.\d MAT-file": f"a MATLAB file; {_AS_CSV}",
    rb"(RD[XAB][23]\n)?X\n\x00\x00\x00": "R data (.rds or .RData); write it with write.csv",
    rb"\x80[\x02-\x05][\x95c}\]\(]": f"a Python pickle, which is never opened; {_AS_CSV}",
    rb"<stata_dta>": f"a Stata file; {_AS_CSV}",
    rb"\$FL[23]@": f"an SPSS file; {_AS_CSV}",
    rb"\x00\x00\x27\x0a": f"a shapefile; {_AS_CSV}",
    rb"\xe2\x9b\xbe gt": f"a graph-tool file; {_CONVERT}",
    rb"%PDF-": f"a PDF document; {_AS_CSV}",
    rb"\x89PNG\r\n|\xff\xd8\xff": "a picture",
}
# Each is matched at the first line that is no comment.
_TEXTS = {
    r"((Creator|Version)\b.*+\s++)*+graph\s*\[": "GML",
    r"(\*network.*+\s++)?\*vertices\s+\d": "Pajek",
    r'(strict\s+)?(di)?graph\s*+("[^"\n]*"|\w+)?\s*+\{': "Graphviz DOT",
    r"LEDA\.GRAPH": "LEDA",
    r"@(nodes|arcs|edges)\s": "LEMON's LGF",
    r"nodedef>": "GDF",
    r"dl[\s,]+n\s*=": "UCINET DL",
    r"\*(node|tie) data": "Netdraw VNA",
    r"\(tlp\b": "Tulip",
    r">>(di)?(graph|sparse)6<<": "graph6",
    r"33D32945 STP": "SteinLib STP",
    r"function\s+mpc\s*=": "MATPOWER",
    r"NAME\b.*+\s++ROWS\s": "MPS",
    r'[\s\[]*+\{\s*+"[^"\n]*+"\s*+:': "JSON",
    r'\[\s*+\[\s*+["0-9]': "JSON",
    r"<!doctype\s+html|<table\b": "HTML",
}
_XML_ROOTS = {"gexf": "GEXF", "gxl": "GXL", "html": "HTML", "osm": "OpenStreetMap XML"}
_XML_ROOTS |= {"kml": "KML", "svg": "SVG", "graph": "XGMML", "workbook": "Excel 2003 XML"}
_COMMENTS = re.compile(r"(?:\s*+(?:(?:[#%]|//)[^\n]*+|/\*[^*]*+\*/))*+\s*+")
_XML_ROOT = re.compile(r"(?:<[?!][^>]*+>\s*+)*+<(?:\w+:)?(\w+)(?:\s+[\w:]+\s*=|>\s*<)")
_FIRST_BYTES = 2**14


def foreign_binary(data: bytes) -> str | None:
    """What a file is and what to do about it, if it is a known kind that is not text."""
    kinds = (kind for sign, kind in _BINARY.items() if re.match(sign, data, re.DOTALL))
    # Compiling the patterns would slow every start, and only binary data needs them.
    return None if re.fullmatch(rb"[\t\n\r -~]*", data[:1024]) else next(kinds, None)


def foreign_text(data: bytes) -> str | None:
    """Why a text is refused, if it is in a known format that is not read."""
    top = data[:_FIRST_BYTES].decode(errors="ignore")
    top = top[comments.end() :] if (comments := _COMMENTS.match(top)) else top
    name = next((name for sign, name in _TEXTS.items() if re.match(sign, top, re.I)), None)
    if name is None and (root := _XML_ROOT.match(top)):
        name = _XML_ROOTS.get(root[1].lower())
    if name == "JSON":
        return "this is JSON, not a table; if it is a certificate, use 'exactflow check'"
    return name and f"this is {name}, which exactflow does not read; {_CONVERT}"
