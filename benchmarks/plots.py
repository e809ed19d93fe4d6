"""The plots of docs/benchmarks.md."""

from matplotlib.figure import Figure

from benchmarks.families import MAIN_FAMILIES

TITLES = {
    "framework": "Framework",
    "check framework": "Check trace",
    "scaling": "Scaling",
    "check scaling": "Check answer",
    "audit": "Audit",
    "networkx": "NetworkX",
    "ortools": "OR-Tools",
    "igraph": "igraph",
    "scipy": "SciPy",
    "reader": "Reading alone",
}


def draw(panel, rows, along, solvers):
    """A run that was stopped has no point."""
    for solver in solvers:
        done = [row for row in rows if solver in row and row[solver]["finished"]]
        points = [row[along] for row in done], [row[solver]["seconds"] for row in done]
        style = "o-" if solver in ("framework", "scaling") else ".--"
        panel.loglog(*points, style, label=TITLES[solver])
    panel.grid(alpha=0.3)


def save(figure, measure, path):
    figure.axes[0].set_ylabel(measure)
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=6)
    figure.savefig(path, dpi=100)


def plot_sizes(results, path):
    figure = Figure(figsize=(11, 3.4), layout="constrained")
    panels = figure.subplots(1, len(MAIN_FAMILIES), sharey=True)
    for panel, name in zip(panels, MAIN_FAMILIES, strict=True):
        rows = [row for row in results["files"] if row["input"] == name and "networkx" in row]
        draw(
            panel, rows, "arcs", ("framework", "scaling", "networkx", "ortools", "igraph", "scipy")
        )
        panel.set(title=name, xlabel="arcs")
    save(figure, "seconds, from file to answer", path)


def plot_lengths(results, path):
    figure = Figure(figsize=(8, 3.6), layout="constrained")
    for panel, arcs in zip(figure.subplots(1, 2, sharey=True), (10**4, 10**5), strict=True):
        rows = [row for row in results["lengths"] if row["target"] == arcs]
        draw(panel, rows, "bits", ("framework", "scaling", "networkx"))
        panel.set(title=f"grid, {arcs:,} arcs", xlabel="bits of the longest capacity")
        panel.set_xticks([row["bits"] for row in rows], [f"{row['bits']:,}" for row in rows])
        panel.tick_params(axis="x", which="minor", bottom=False)
    save(figure, "CPU seconds, in memory", path)
