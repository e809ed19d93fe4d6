"""The CPU time that each reader takes for 10⁴, 10⁵ and 10⁶ arcs.

python benchmarks/readers.py [FORMAT...]
"""

import logging
import math
import os
import random
import sys
import tempfile
import zipfile
from pathlib import Path

from exactflow.formats.reading import ReadOptions, read_flow_problem

SIZES = (10**4, 10**5, 10**6)
OFFICE = "http://schemas.openxmlformats.org"
OPEN_DOCUMENT = "application/vnd.oasis.opendocument.spreadsheet"


def lines(form, arcs):
    return "".join(form.format(*arc, row=row) + "\n" for row, arc in enumerate(arcs, 2))


def matrix(arcs, _):
    side = math.isqrt(len(arcs))
    rows = (arcs[start : start + side] for start in range(0, side * side, side))
    body = "".join(f"{at}," + ",".join(arc[2] for arc in row) + "\n" for at, row in enumerate(rows))
    return "," + ",".join(map(str, range(side))) + "\n" + body


def graphml(arcs, nodes):
    start = '<graphml><key id="c" for="edge" attr.name="capacity"/><graph edgedefault="directed">'
    declared = "".join(f'<node id="{node}"/>\n' for node in range(1, nodes + 1))
    edges = lines('<edge source="{}" target="{}"><data key="c">{}</data></edge>', arcs)
    return f"{start}{declared}{edges}</graph></graphml>"


def xlsx(arcs, _):
    cells = "".join(f'<c r="{column}{{row}}"><v>{{}}</v></c>' for column in "ABC")
    rows = lines(f'<row r="{{row}}">{cells}</row>', arcs)
    relation = '<Relationships><Relationship Id="a" Type="{}" Target="{}"/></Relationships>'.format
    types = f"{OFFICE}/officeDocument/2006/relationships"
    return {
        "_rels/.rels": relation(f"{types}/officeDocument", "xl/workbook.xml"),
        "xl/workbook.xml": '<workbook><sheets><sheet name="A" r:id="a"/></sheets></workbook>',
        "xl/_rels/workbook.xml.rels": relation(f"{types}/worksheet", "worksheets/a.xml"),
        "xl/worksheets/a.xml": f"<worksheet><sheetData>{rows}</sheetData></worksheet>",
    }


def ods(arcs, _):
    cells = '<table:table-cell office:value-type="float" office:value="{}"/>' * 3
    rows = lines(f"<table:table-row>{cells}</table:table-row>", arcs)
    return {
        "mimetype": OPEN_DOCUMENT,
        "META-INF/manifest.xml": "<manifest/>",
        "content.xml": f'<a><table:table table:name="A">{rows}</table:table></a>'.replace("\n", ""),
    }


FORMATS = {
    "dimacs": lambda arcs, n: f"p max {n} {len(arcs)}\n" + lines("a {} {} {}", arcs),
    "table": lambda arcs, _: "from,to,capacity,cost\n" + lines("{},{},{},1", arcs),
    "r-table": lambda arcs, _: '"from" "to" "capacity"\n' + lines('"{row}" {} {} {}', arcs),
    "tntp": lambda arcs, _: "<END OF METADATA>\n" + lines("\t{}\t{}\t{}\t1\t1\t;", arcs),
    "edgelist": lambda arcs, _: lines("{} {} {{'capacity': {}}}", arcs),
    "matrix": matrix,
    "matrix-market": lambda arcs, n: (
        f"%%MatrixMarket matrix coordinate real general\n{n} {n} {len(arcs)}\n"
        + lines("{} {} {}", arcs)
    ),
    "graphml": graphml,
    "xlsx": xlsx,
    "ods": ods,
}


def seconds(name, size, path):
    """With that of the process which converts a workbook."""
    chance, nodes = random.Random(size), size // 5
    arcs = [
        (arc % nodes + 1, chance.randint(1, nodes), f"{chance.randint(1, 10**6) / 100}")
        for arc in range(size)
    ]
    content = FORMATS[name](arcs, nodes)
    if isinstance(content, str):
        path.write_text(content)
    else:
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            for part, xml in content.items():
                archive.writestr(part, xml)
    del arcs, content
    before = sum(os.times()[:4])
    read_flow_problem(path, ReadOptions(sources=("1",), sinks=("2",)))
    return sum(os.times()[:4]) - before


if __name__ == "__main__":
    logging.disable()
    with tempfile.TemporaryDirectory() as folder:
        for name in sys.argv[1:] or FORMATS:
            times = (f"{seconds(name, size, Path(folder, 'input')):.2f}" for size in SIZES)
            print(f"| {name} | {' | '.join(times)} |", flush=True)
