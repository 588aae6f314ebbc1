"""The chart of fsot against its peers."""

from pathlib import Path

from matplotlib import rc_context
from matplotlib.figure import Figure

from timing import duration


def draw(races: dict[str, dict[str, float]], path: Path) -> None:
    """One panel for each job, with linear bars."""
    figure = Figure(figsize=(7.5, 1.25 * len(races)), layout="constrained")
    panels = figure.subplots(len(races), squeeze=False)[:, 0]
    for axes, (job, times) in zip(panels, races.items(), strict=True):
        colours = ["#1a6fb5" if name == "fsot" else "#9aa3ab" for name in times]
        bars = axes.barh(list(times), list(times.values()), color=colours)
        axes.bar_label(bars, [duration(seconds) for seconds in times.values()], padding=4)
        axes.set_title(job, loc="left", fontsize=11)
        axes.set(xticks=[], xlim=(0, 1.12 * max(times.values())))
        axes.spines[["top", "right", "bottom"]].set_visible(False)
        axes.invert_yaxis()
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "fsot"}):
        figure.savefig(path, metadata={"Date": None, "Creator": None})
