"""The README's chart of speed against accuracy."""

from collections.abc import Mapping

from matplotlib import rc_context
from matplotlib.figure import Figure

from bench.figures import Rounds
from bench.running import ROOT

Points = Mapping[str, tuple[Rounds, float]]  # for each system its MB/s and its F; the first is ours


def draw(panels: Mapping[tuple[str, str], Points]) -> None:
    """Each panel has a title, and a label for its F. A bar shows the range of the rounds."""
    figure = Figure(figsize=(10, 3.2), layout="constrained")
    for axes, ((title, label), points) in zip(figure.subplots(1, len(panels)), panels.items(), strict=True):
        for index, (name, (speed, score)) in enumerate(points.items()):
            spread = [[speed.median - min(speed.values)], [max(speed.values) - speed.median]]
            axes.errorbar(speed.median, score, xerr=spread, fmt="o", color="#777777" if index else "#c0392b")
            offset = (0, 8 if index else -16)  # ours goes below, clear of a near peer's
            axes.annotate(name, (speed.median, score), xytext=offset, textcoords="offset points", ha="center")
        scores = [score for _, score in points.values()]
        axes.set(xscale="log", xlim=(0.2, 900), ylim=(min(scores) - 1.5, max(scores) + 1.5))
        axes.set(title=title, xlabel="MB/s on one core, whole process", ylabel=label)
        axes.xaxis.set_major_formatter("{x:g}")
        axes.spines[["top", "right"]].set_visible(False)
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "mmtools"}):
        figure.savefig(ROOT / "docs/speed-and-accuracy.svg", metadata={"Date": None, "Creator": None})
