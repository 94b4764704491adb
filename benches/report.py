"""Turns measurements into Markdown and a plot, and puts them into the pages."""

import re
from collections.abc import Iterable
from pathlib import Path

from matplotlib import rc_context
from matplotlib.figure import Figure

# Okabe and Ito's colours, which stay apart under colour blindness.
COLOURS = ["#0072b2", "#d55e00", "#009e73"]

BLOCK = re.compile(r"(<!-- figures: (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)


def figure(value: float) -> str:
    """Two significant digits, and no exponent."""
    rounded = float(f"{value:.2g}")
    return f"{rounded:,.0f}" if rounded >= 10 else f"{rounded:#.2g}"


def table(head: list[str], rows: Iterable[list[str]], words: int = 1) -> str:
    """The first `words` columns are text, and the others are numbers."""
    rule = "|" + "---|" * words + "--:|" * (len(head) - words)
    first, *rest = ("| " + " | ".join(row) + " |" for row in [head, *rows])
    return "\n".join([first, rule, *rest])


def fill(page: Path, blocks: dict[str, str]) -> str:
    """The page, with the block of each name between `<!-- figures: NAME -->` and `<!-- end -->`."""
    return BLOCK.sub(lambda found: f"{found[1]}{blocks[found[2]]}\n{found[3]}", page.read_text(encoding="utf-8"))


def plot(path: Path, arcs: list[int], microseconds: dict[str, list[float]]) -> None:
    picture = Figure(figsize=(7, 4.2), layout="constrained")
    axes = picture.subplots()
    for (name, times), colour, marker in zip(microseconds.items(), COLOURS, "os^", strict=True):
        axes.loglog(arcs, times, label=name, color=colour, marker=marker)
    axes.set_xticks(arcs, [f"{count:,}" for count in arcs])
    axes.yaxis.set_major_formatter("{x:,g}")
    axes.minorticks_off()
    axes.set(xlabel="arcs", ylabel="microseconds per pivot")
    axes.grid(color="0.9")
    axes.legend()
    # Text stays text, and equal figures give equal bytes.
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "clusterflow"}):
        picture.savefig(path, metadata={"Date": None, "Creator": None, "Format": None, "Type": None})
