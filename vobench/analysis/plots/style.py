"""One look for all figures: sizes for a column of a paper, and a colour-blind safe colour for each algorithm."""

import textwrap
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import cycle
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from vobench.analysis.rows import GROUP, attempted, by_setting, split, unfinished

WIDTH, HEIGHT = 3.4, 2.5  # inches, without the legend
FONT, SMALL = 8, 7

# From the palettes of Okabe and Ito, and of Paul Tol. Cut methods never share a figure with the others.
COLOURS = {
    **dict.fromkeys(("held_karp", "tropical"), "#000000"),
    **dict.fromkeys(("balanced_cut", "branch"), "#0072B2"),
    **dict.fromkeys(("boosted", "matmul"), "#D55E00"),
    **dict.fromkeys(("prefix_split", "strassen"), "#009E73"),
    **dict.fromkeys(("certified", "rounded"), "#CC79A7"),
    **dict.fromkeys(("greedy", "auto"), "#56B4E9"),
    "exact": "#666666",
    "ilp": "#882255",
    "commitment_search": "#44AA99",
    "local_search": "#E69F00",
    "kwiksort": "#999933",
    "spectral": "#332288",
    "random": "#AAAAAA",
}
_USERS_COLOURS = ("#117733", "#AA4499", "#661100", "#CC6677", "#6699CC")
_MARKERS = "os^Dv<P>Xph*"
_DASHES = ("-", (0, (4, 1)), (0, (4, 1, 1, 1)), (0, (2, 1)), (0, (6, 1, 1, 1, 1, 1)))


@dataclass(frozen=True)
class Series:
    """The rows of one setting, and their look. Settings of one algorithm differ by marker and dashes."""

    label: str
    rows: pd.DataFrame
    style: dict[str, Any]

    @property
    def colour(self) -> str:
        return self.style["color"]


def series(results: pd.DataFrame, chosen: pd.DataFrame) -> Iterator[Series]:
    """The settings in `chosen`, a part of `results`. The look comes from the whole, so that figures agree."""
    varying = [name for name in GROUP if results[name].nunique() > 1]
    markers = cycle(_MARKERS)
    seen: dict[str, int] = {}
    for key, group in split(results[attempted(results)], varying):
        for setting, runs in by_setting(group):
            algorithm = runs["algorithm"].iloc[0]
            seen[algorithm] = rank = seen.get(algorithm, -1) + 1
            colour = COLOURS.get(algorithm) or _USERS_COLOURS[zlib.crc32(algorithm.encode()) % len(_USERS_COLOURS)]
            look = {"color": colour, "marker": next(markers), "linestyle": _DASHES[rank % len(_DASHES)]}
            rows = chosen
            for name, value in {**key, "setting": setting}.items():
                rows = rows[rows[name] == value]
            if len(rows):
                yield Series(", ".join([setting, *key.values()]), rows, {**look, "markersize": 3.2, "linewidth": 1})


def axes(ax: Axes | None, results: pd.DataFrame | None, x: str, y: str) -> Axes:
    if ax is None:
        from matplotlib import pyplot

        _, ax = pyplot.subplots(figsize=(WIDTH, HEIGHT), dpi=150)
    if results is not None:
        title = " on ".join(str(results[name].iloc[0]) for name in GROUP if results[name].nunique() == 1)
        ax.set_title(literal(title, 52), fontsize=FONT)
    ax.set_xlabel(x, fontsize=FONT)
    ax.set_ylabel(y, fontsize=FONT)
    ax.tick_params(which="both", labelsize=SMALL)
    ax.spines[["top", "right"]].set_visible(False)
    ax.grid(color="#E6E6E6", linewidth=0.5)
    ax.set_axisbelow(True)
    if x.startswith("vertices"):
        ax.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    return ax


def legend(ax: Axes, entries: list[tuple[str, dict[str, Any]]], notes: list[str]) -> None:
    """Below the axes, where it hides no data, with the notes under it."""
    handles = [Line2D([], [], **style) for _, style in entries]
    labels = [literal(label, 56) for label, _ in entries]
    narrow = max(map(len, labels), default=0) <= 26
    place: dict[str, Any] = {"loc": "upper center", "bbox_to_anchor": (0.45, -0.19), "borderaxespad": 0}
    box = ax.legend(handles, labels, ncols=1 + narrow, fontsize=SMALL, frameon=False, columnspacing=1, **place)
    text = literal(" ".join(notes), 66)
    ax.annotate(text, (0.5, 0), (0, -2), box, "offset points", ha="center", va="top", fontsize=6.5, color="#444444")


def left_out(results: pd.DataFrame, chosen: pd.DataFrame, measure: str | None = None) -> list[str]:
    """Say which runs a figure does not show."""
    failed = results.loc[unfinished(results), "status"].value_counts()
    parts = [f"{count:,} {status.replace('_', ' ')}" for status, count in failed.items()]
    if unshared := (results["status"] == "ok").sum() - len(chosen):
        parts.append(f"{unshared:,} on graphs that others did not solve")
    if measure and (missing := chosen[measure].isna().sum()):
        parts.append(f"{missing:,} with no optimum")
    if measure and (infinite := (chosen[measure] == float("inf")).sum()):
        parts.append(f"{infinite:,} with an infinite ratio")
    return [f"Runs not shown: {', '.join(parts)}."] if parts else []


def literal(text: str, width: int) -> str:
    """Wrapped, and safe from matplotlib's mathematics."""
    return textwrap.fill(text, width).replace("$", r"\$")
