"""The README's chart of speed against accuracy."""

from collections.abc import Mapping

from matplotlib import rc_context
from matplotlib.figure import Figure

from bench.running import ROOT


def draw(points: Mapping[str, tuple[float, float]]) -> None:
    """For each system its MB/s and its F; the first is ours."""
    figure = Figure(figsize=(6.4, 3), layout="constrained")
    axes = figure.subplots()
    for index, (name, point) in enumerate(points.items()):
        axes.scatter(*point, s=60, color="#777777" if index else "#c0392b")
        axes.annotate(name, point, xytext=(0, 9), textcoords="offset points", ha="center")
    axes.set(xscale="log", xlim=(1, 400), ylim=(96, 98.5))
    axes.set(xlabel="MB/s on one core, whole process", ylabel="Word F on KWDLC test")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.spines[["top", "right"]].set_visible(False)
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "mmtools"}):
        figure.savefig(ROOT / "docs/speed-and-accuracy.svg", metadata={"Date": None, "Creator": None})
