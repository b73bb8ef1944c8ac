"""One look for all figures: sizes for a column of a paper, and a colour-blind safe colour for each algorithm."""

import re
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

from vobench.analysis.filters import GROUP, by_setting, per_instance, split, unfinished

WIDTH = 3.4  # inches, without the legend
HEIGHT = 2.5
FONT = 8
SMALL = 7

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
    "anytime": "#88CC33",
    "random": "#AAAAAA",
}
_SPARE_COLOURS = (
    *("#117733", "#AA4499", "#661100", "#CC6677", "#6699CC", "#EE7733", "#0077BB", "#DDCC77"),
    *("#EE3377", "#33BBEE", "#997700", "#004488", "#228833", "#BB5566", "#555555", "#7F3C8D"),
)
_MARKERS = "os^Dv<P>Xph*"
_DASHES = ("-", (0, (4, 1)), (0, (4, 1, 1, 1)), (0, (2, 1)), (0, (6, 1, 1, 1, 1, 1)))


@dataclass(frozen=True)
class Series:
    """The rows of one setting, and their look."""

    label: str
    rows: pd.DataFrame
    style: dict[str, Any]

    @property
    def colour(self) -> str:
        return self.style["color"]


def series(results: pd.DataFrame, chosen: pd.DataFrame, x: str | None = None) -> Iterator[Series]:
    """The settings in `chosen`, a part of `results`. If those cover several families, the dashes tell them apart.

    What is on the x-axis drops out of the labels, so that the rows that differ only in it make one series.
    The looks are shared out among all settings that were loaded together, so that figures of their parts agree.
    """
    everyone = [
        *results.attrs.get("settings", ()),
        *results[["setting", "algorithm"]].drop_duplicates().itertuples(index=False),
    ]
    looks = _looks({(without(setting, x), algorithm) for setting, algorithm in everyone})
    chosen = merged(chosen, x)
    varying = [name for name in GROUP if merged(results, x)[name].nunique() > 1]
    for dashes, (key, group) in zip(cycle(_DASHES), split(chosen, varying)):
        for setting, rows in by_setting(group):
            look = {**looks[setting], "linestyle": dashes, "markersize": 3.2, "linewidth": 1}
            yield Series(", ".join([setting, *key.values()]), rows, look)


def merged(rows: pd.DataFrame, x: str | None) -> pd.DataFrame:
    names = [] if x in (None, "n", "setting") else ["setting", "family"]
    return rows.assign(
        **{name: rows[name].map({text: without(text, x) for text in rows[name].unique()}) for name in names}
    )


def without(label: str, parameter: str | None) -> str:
    name = re.escape(re.sub("^(algorithm|instance|weights)_", "", parameter or ""))
    bare = re.sub(rf"(?<=\(){name}=[^,()]*(, )?|, {name}=[^,()]*", "", label) if name else label
    return bare.replace("()", "")


def _looks(settings: set[tuple[str, str]]) -> dict[str, dict[str, str]]:
    """An algorithm's plainest setting has its colour. The others draw theirs from their names, and never share one."""
    looks: dict[str, dict[str, str]] = {}
    for setting, algorithm in sorted(settings, key=lambda pair: (len(pair[0]), pair[0])):
        code = zlib.crc32(setting.encode())
        taken = {look["color"] for look in looks.values()}
        spare = [_SPARE_COLOURS[(code + step) % len(_SPARE_COLOURS)] for step in range(len(_SPARE_COLOURS))]
        colours = [COLOURS[algorithm], *spare] if algorithm in COLOURS else spare
        place = list(COLOURS).index(setting) if setting in COLOURS else code // 16
        colour = next((colour for colour in colours if colour not in taken), spare[0])
        looks[setting] = {"color": colour, "marker": _MARKERS[place % len(_MARKERS)]}
    return looks


def axes(ax: Axes | None, results: pd.DataFrame | None, x: str, y: str) -> Axes:
    if ax is None:
        from matplotlib import pyplot

        _, ax = pyplot.subplots(figsize=(WIDTH, HEIGHT), dpi=150)
    if results is not None:
        title = " on ".join(str(results[name].iloc[0]) for name in GROUP if results[name].nunique() == 1)
        title += f", n = {results['n'].max()}" if results["n"].nunique() == 1 else ""
        ax.set_title(literal(title, 52), fontsize=FONT)
    ax.set_xlabel(literal(x, 60), fontsize=FONT)
    ax.set_ylabel(y, fontsize=FONT)
    ax.tick_params(which="both", labelsize=SMALL)
    ax.spines[["top", "right"]].set_visible(False)
    ax.grid(color="#E6E6E6", linewidth=0.5)
    ax.set_axisbelow(True)
    if x.startswith("vertices"):
        ax.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    return ax


def legend(ax: Axes, entries: list[tuple[str, dict[str, Any]]], notes: list[str]) -> None:
    """Below the axes, where it hides no data. The notes are for a caption, and are kept as `ax.get_label()`."""
    handles = [Line2D([], [], **style) for _, style in entries]
    labels = [literal(label, 56) for label, _ in entries]
    narrow = max(map(len, labels), default=0) <= 26
    place: dict[str, Any] = {"loc": "upper center", "bbox_to_anchor": (0.45, -0.19), "borderaxespad": 0}
    ax.legend(handles, labels, ncols=1 + narrow, fontsize=SMALL, frameon=False, columnspacing=1, **place)
    ax.set_label(" ".join(notes))


def left_out(results: pd.DataFrame, chosen: pd.DataFrame, measure: str | None = None) -> list[str]:
    """Say which runs a figure does not show."""
    failed = results.loc[unfinished(results), "status"].value_counts()
    parts = [f"{count:,} {status.replace('_', ' ')}" for status, count in failed.items()]
    if unshared := (per_instance(results)["status"] == "ok").sum() - len(chosen):
        parts.append(f"{unshared:,} on graphs that others did not solve")
    if measure and (missing := chosen[measure].isna().sum()):
        parts.append(f"{missing:,} with no optimum")
    if measure and (infinite := (chosen[measure] == float("inf")).sum()):
        parts.append(f"{infinite:,} with an infinite ratio")
    return [f"Runs not shown: {', '.join(parts)}."] if parts else []


def literal(text: str, width: int) -> str:
    """Wrapped, and safe from matplotlib's mathematics."""
    return textwrap.fill(text, width).replace("$", r"\$")
