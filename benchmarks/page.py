"""Put a run's results into docs/benchmarks.md, between its markers, and draw the plots."""

import os
import platform
import re
from importlib.metadata import version
from pathlib import Path
from statistics import geometric_mean

from benchmarks.families import MAIN_FAMILIES, SPREAD_FAMILIES
from benchmarks.files import HUGE
from benchmarks.plots import TITLES, plot_lengths, plot_sizes

DOCS = Path(__file__).resolve().parent.parent / "docs"
COVERS = ("closure", "tree", "ordered")


def table(header, rows):
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def cell(row, solver):
    if solver not in row:
        return ""
    seconds = row[solver]["seconds"]
    if not row[solver]["finished"]:
        return f"> {seconds:.0f}"
    return f"{seconds:.2f}" if seconds < 10 else f"{seconds:.1f}"


def targets(results):
    at = {(row["input"], row["target"]): row for row in results["files"]}

    def ratios(top, bottom, power, names=MAIN_FAMILIES):
        rows = [at[name, 10**power] for name in names]
        return [row[top]["seconds"] / row[bottom]["seconds"] for row in rows]

    def mean(*arguments):
        return geometric_mean(ratios(*arguments))

    def peak(solver):
        return max(at[name, 10**6][solver]["megabytes"] for name in MAIN_FAMILIES) / 1000

    def growth(solver):
        def outside(name, power):
            return at[name, 10**power][solver]["seconds"] - at[name, 10**power][solver]["engine"]

        return geometric_mean(outside(name, 6) / outside(name, 5) for name in MAIN_FAMILIES)

    least_lead = min(ratios("networkx", "framework", 5) + ratios("networkx", "framework", 6))
    huge = max(at["grid", 10**7][step]["megabytes"] for step in ("scaling", "check scaling")) / 1000
    start = mean_ratio(results["start"], "exactflow", "networkx")
    million = [at[name, 10**6] for name in MAIN_FAMILIES]
    released = mean_ratio(million, "check framework", "released", "cpu_seconds")
    at_least = [
        ("NetworkX ÷ framework with its trace, 10⁵ arcs", 3, mean("networkx", "framework", 5)),
        ("The same, 10⁶ arcs", 5, mean("networkx", "framework", 6)),
        ("The same, on the least favourable family at either size", 1, least_lead),
        ("NetworkX ÷ scaling, doubles, 10⁵ arcs", 5, mean("networkx", "scaling", 5, ["doubles"])),
        ("The same, 256-bit integers", 5, mean("networkx", "scaling", 5, ["wide"])),
    ]
    at_most = [
        ("Scaling with its certificate ÷ OR-Tools, 10⁶ arcs", 2, mean("scaling", "ortools", 6)),
        ("Auditing a solution file ÷ scaling, 10⁶ arcs", 1, mean("audit", "scaling", 6)),
        ("Checking a trace ÷ the checker of version 1.0, 10⁶ arcs, CPU time", 0.6, released),
        ("Checking a trace ÷ producing it, 10⁵ arcs", 1, mean("check framework", "framework", 5)),
        ("The same, 10⁶ arcs", 1, mean("check framework", "framework", 6)),
        ("Checking an answer ÷ reading the file, 10⁵ arcs", 2, mean("check scaling", "reader", 5)),
        ("The same, 10⁶ arcs", 2, mean("check scaling", "reader", 6)),
        ("GB to solve with a trace, 10⁶ arcs, worst family", 1, peak("framework")),
        ("GB to check that trace, worst family", 1, peak("check framework")),
        ("GB to solve 10⁷ arcs by scaling, or to check that", 6, huge),
        ("Framework outside the engine, 10⁶ ÷ 10⁵ arcs", 13, growth("framework")),
        ("Scaling outside the engine, 10⁶ ÷ 10⁵ arcs", 13, growth("scaling")),
        ("Start to answer on nine arcs ÷ `import networkx`", 1, start),
    ]
    return judged(at_most, at_least)


def mean_ratio(rows, top, bottom, measure="seconds"):
    return geometric_mean(row[top][measure] / row[bottom][measure] for row in rows)


def memory_targets(results):
    million, (tiny, *called), covers = results["arrays"], results["calls"], results["covers"]
    spread = [row for row in covers if row["input"] in SPREAD_FAMILIES]
    lags = (
        row["framework"]["seconds"] / row[cover]["seconds"]
        for row in covers
        for cover in COVERS
        if cover in row
    )
    return judged(
        [
            (
                "`audit_claim` on OR-Tools' exact flow ÷ OR-Tools, 10⁶ arcs",
                2,
                mean_ratio(million, "audit", "ortools"),
            ),
            (
                "Arrays to a checked answer and back, by `scaling` ÷ OR-Tools",
                3,
                mean_ratio(million, "scaling", "ortools"),
            ),
            (
                "`audit_claim` on a flow in doubles ÷ `scaling`",
                2,
                mean_ratio(million, "doubles", "scaling"),
            ),
            (
                "`flow_func` ÷ NetworkX's default, 150 nodes",
                2.5,
                mean_ratio(called, "ours", "default"),
            ),
            (
                "`maximum_flow_value` ÷ NetworkX's, 3 nodes",
                2.5,
                mean_ratio([tiny], "ours", "networkx"),
            ),
            (
                "Framework ÷ NetworkX, 10⁴ arcs of up to 32,768 bits",
                1.5,
                mean_ratio(spread, "framework", "networkx"),
            ),
            ("`--cover auto` ÷ the best cover, worst input", 1.2, max(lags)),
        ]
    )


def judged(at_most, at_least=()):
    rows = [(what, f"≥ {goal}", found, found >= goal) for what, goal, found in at_least]
    rows += [(what, f"≤ {goal}", found, found <= goal) for what, goal, found in at_most]
    return table(
        ["Measure", "Target", "Measured", ""],
        [(what, goal, f"{x:.2f}", "met" if met else "**missed**") for what, goal, x, met in rows],
    )


def times(results):
    rows = [row for row in results["files"] if row["target"] < HUGE]
    return table(
        ["Input", "Arcs", *TITLES.values()],
        [[row["input"], f"{row['arcs']:,}", *(cell(row, s) for s in TITLES)] for row in rows],
    )


def arrays(results):
    titles = {
        "ortools": "OR-Tools",
        "scaling": "Scaling",
        "audit": "Audit, exact",
        "object": "Audit, solver",
        "doubles": "Audit, doubles",
    }
    rows = [[row["input"], *(cell(row, name) for name in titles)] for row in results["arrays"]]
    return table(["Input", *titles.values()], rows)


def iterations(results):
    titles = (
        {"framework": "`auto`"} | {name: f"`{name}`" for name in COVERS} | {"networkx": "NetworkX"}
    )
    rows = [
        [row["input"], row["iterations"], *(cell(row, name) for name in titles)]
        for row in results["covers"]
    ]
    return table(["Input", "Iterations", *titles.values()], rows)


def machine(results):
    info = Path("/proc/cpuinfo")
    model = info.exists() and re.search(r"model name\s*: (.*)", info.read_text())
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    names = ["NumPy", "ortools", "NetworkX", "igraph", "SciPy"]
    winners = {row["input"]: row["algorithm"] for row in results["files"] if "algorithm" in row}
    return (
        f"Measured on {os.cpu_count()} cores ({model[1] if model else platform.machine()}) with"
        f" {memory:.0f} GiB, under {platform.system()} and Python {platform.python_version()}:\n"
        f"{', '.join(f'{name} {version(name)}' for name in names)}.\n\n"
        "NetworkX's fastest algorithm was "
        + ";\n".join(
            f"`{algorithm}` on {', '.join(n for n, won in winners.items() if won == algorithm)}"
            for algorithm in sorted(set(winners.values()))
        )
        + "."
    )


def rewrite(measured):
    page = DOCS / "benchmarks.md"
    text = page.read_text()
    for section in (memory_targets, targets, arrays, iterations, times, machine):
        opening, closing = f"<!-- {section.__name__} -->\n", "<!-- end -->"
        before, _, rest = text.partition(opening)
        text = f"{before}{opening}{section(measured)}\n{closing}{rest.partition(closing)[2]}"
    page.write_text(text)
    plot_sizes(measured, DOCS / "benchmarks.png")
    plot_lengths(measured, DOCS / "bit-lengths.png")
