"""One look for all figures: sizes for a column of a paper, and a colour-blind safe colour for each algorithm."""

import math
import re
import textwrap
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import cycle
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator
from PIL import Image

from vobench.analysis.filters import GROUP, attempted, by_setting, count_instances, split, unfinished
from vobench.analysis.trials import per_instance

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
    "set_aside": "#117733",
    "nested_cuts": "#AA4499",
}
_SPARE_COLOURS = (
    *("#117733", "#AA4499", "#661100", "#CC6677", "#6699CC", "#EE7733", "#0077BB", "#DDCC77"),
    *("#EE3377", "#33BBEE", "#997700", "#004488", "#228833", "#BB5566", "#555555", "#7F3C8D"),
    *COLOURS.values(),
)
_SIBLING_LEAD = 15  # how much farther a colour should be from its own algorithm's than from the others
_MARKERS = "os^Dv<P>Xph*"
_OWN_MARKERS = {  # those that meet most often differ most
    **dict.fromkeys(("held_karp", "tropical"), "o"),
    **dict.fromkeys(("balanced_cut", "branch"), "s"),
    **dict.fromkeys(("boosted", "matmul"), "^"),
    **dict.fromkeys(("prefix_split", "strassen"), "D"),
    **dict.fromkeys(("certified", "rounded"), "v"),
    **dict.fromkeys(("greedy", "auto"), "X"),
    "exact": "p",
    "local_search": "P",
    "anytime": "*",
    "set_aside": ">",
}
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
    A series that lacks some instances says so in its label, as "5 of 12".
    """
    all_looks = looks(results, x)
    chosen = merged(chosen, x)
    everything = merged(results[attempted(results)], x)
    varying = [name for name in GROUP if everything[name].nunique() > 1]
    totals = {tuple(key.values()): count_instances(group) for key, group in split(everything, varying)}
    for dashes, (key, group) in zip(cycle(_DASHES), split(chosen, varying)):
        for setting, rows in by_setting(group):
            look = {**all_looks[setting], "linestyle": dashes} if varying else all_looks[setting]
            label = ", ".join([setting, *key.values()])
            shown = count_instances(rows)
            total = totals.get(tuple(key.values()), shown)
            yield Series(label if shown == total else f"{label} ({shown:,} of {total:,})", rows, look)


def looks(results: pd.DataFrame, x: str | None = None) -> dict[str, dict[str, Any]]:
    """Shared out among all settings that were loaded together, so that figures of their parts agree."""
    present = results[["setting", "algorithm"]].drop_duplicates().itertuples(index=False)
    everyone = [*results.attrs.get("settings", ()), *present]
    return _looks(frozenset((without(setting, x), algorithm) for setting, algorithm in everyone))


def merged(rows: pd.DataFrame, x: str | None) -> pd.DataFrame:
    names = [] if x in (None, "n", "setting") else ["setting", "family"]
    return rows.assign(
        **{name: rows[name].map({text: without(text, x) for text in rows[name].unique()}) for name in names}
    )


def without(label: str, parameter: str | None) -> str:
    name = re.escape(re.sub("^(algorithm|instance|weights)_", "", parameter or ""))
    bare = re.sub(rf"(?<=\(){name}=[^,()]*(, )?|, {name}=[^,()]*", "", label) if name else label
    return bare.replace("()", "")


@lru_cache(32)
def _looks(settings: frozenset[tuple[str, str]]) -> dict[str, dict[str, Any]]:
    """An algorithm's plainest setting has its colour and marker. The others get the colour that is farthest from
    those in use, and above all from their own algorithm's.

    While they last, no two settings share a marker, so that a figure can be read in greyscale.
    """
    found: dict[str, dict[str, Any]] = {}
    ordered = sorted(settings, key=lambda pair: (pair[1] not in COLOURS, len(pair[0]), pair[0]))
    plainest = {algorithm: setting for setting, algorithm in reversed(ordered)}
    ordered.sort(key=lambda pair: pair[1] not in _OWN_MARKERS or plainest[pair[1]] != pair[0])
    reserved = [COLOURS[algorithm] for algorithm in plainest if algorithm in COLOURS]
    for number, (setting, algorithm) in enumerate(ordered):
        code = zlib.crc32(setting.encode())
        is_plainest = plainest[algorithm] == setting
        own_colour = COLOURS.get(algorithm) if is_plainest else None
        siblings = [found[name]["color"] for name, own in ordered[:number] if own == algorithm]
        siblings += [COLOURS[algorithm]] if algorithm in COLOURS else []
        colour = own_colour or _farthest(siblings, [*reserved, *(look["color"] for look in found.values())])
        marker = _first_free(_OWN_MARKERS.get(algorithm), _MARKERS, code, [look["marker"] for look in found.values()])
        found[setting] = {
            "color": colour,
            "marker": marker,
            "markersize": 5.5 if marker == "*" else 4,
            "markeredgewidth": 0.4,
            "linestyle": _DASHES[number % len(_DASHES)],
            "linewidth": 1,
        }
    return found


def _farthest(siblings: list[str], taken: list[str]) -> str:
    def room(colour: str) -> float:
        from_siblings = min((colour_distance(colour, other) for other in siblings), default=math.inf)
        from_others = min((colour_distance(colour, other) for other in taken), default=math.inf)
        return min(from_siblings, _SIBLING_LEAD + from_others)

    return max(_SPARE_COLOURS, key=room)


def colour_distance(colour: str, other: str) -> float:
    """In CIELAB, where 2 is just noticeable and thin lines need about 20."""
    return math.dist(_lab(colour), _lab(other))


@cache
def _lab(colour: str) -> tuple[float, float, float]:
    pixel: Any = Image.new("RGB", (1, 1), colour).convert("LAB").getpixel((0, 0))
    return pixel[0] / 2.55, pixel[1], pixel[2]


def _first_free(own: str | None, spares: Sequence[str], code: int, taken: list[str]) -> str:
    turned = [spares[(code + step) % len(spares)] for step in range(len(spares))]
    return min([own, *turned] if own else turned, key=taken.count)


def axes(ax: Axes | None, results: pd.DataFrame | None, x: str, y: str) -> Axes:
    if ax is None:
        from matplotlib import pyplot

        _, ax = pyplot.subplots(figsize=(WIDTH, HEIGHT), dpi=150)
    if results is not None:
        title = " on ".join(str(results[name].iloc[0]) for name in GROUP if results[name].nunique() == 1)
        title += f", n = {results['n'].max()}" if results["n"].nunique() == 1 else ""
        count = count_instances(results[attempted(results)])
        title += f" ({count:,} instance{'' if count == 1 else 's'})"
        ax.set_title(literal(title, 48), fontsize=FONT, y=1)  # a given height spares a second layout
    ax.set_xlabel(literal(x, 60), fontsize=FONT)
    ax.set_ylabel(literal(y, 36), fontsize=FONT)
    ax.tick_params(which="both", labelsize=SMALL)
    ax.spines[["top", "right"]].set_visible(False)
    ax.grid(color="#E6E6E6", linewidth=0.5)
    ax.set_axisbelow(True)
    if x.startswith("vertices"):
        ax.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    return ax


def legend(ax: Axes, entries: list[tuple[str, dict[str, Any]]], notes: list[str]) -> None:
    """Below the axes, where it hides no data. The notes are for a caption, and are kept as `ax.get_label()`."""
    _plain_logarithms(ax)
    handles = [Line2D([], [], **style) for _, style in entries]
    labels = [literal(label, 50) for label, _ in entries]
    narrow = max(map(len, labels), default=0) <= 23
    place: dict[str, Any] = {"loc": "upper center", "bbox_to_anchor": (0.43, -0.2), "borderaxespad": 0}
    ax.legend(
        handles,
        labels,
        ncols=2 if narrow else 1,
        handlelength=2.6,
        fontsize=SMALL,
        frameon=False,
        columnspacing=1,
        **place,
    )
    ax.set_label(" ".join(notes))


def _plain_logarithms(ax: Axes) -> None:
    """Label a logarithmic axis with a few plain numbers, which read more easily than powers and draw much faster."""
    for axis in (ax.xaxis, ax.yaxis):
        if axis.get_scale() == "log":
            low, high = axis.get_view_interval()
            steps = (1,) if high > 100 * low else (1, 2, 5) if high > 5 * low else range(1, 10)
            axis.set_major_locator(LogLocator(subs=steps, numticks=7))
            axis.set_major_formatter("{x:g}")
            axis.set_minor_locator(NullLocator())


def left_out(results: pd.DataFrame, chosen: pd.DataFrame, measure: str | None = None) -> list[str]:
    """Say which runs a figure does not show."""
    failed = results.loc[unfinished(results), "status"].value_counts()
    parts = [f"{count:,} {status.replace('_', ' ')}" for status, count in failed.items()]
    if measure and (missing := chosen[measure].isna().sum()):
        parts.append(f"{missing:,} with no optimum")
    if measure and (infinite := (chosen[measure] == float("inf")).sum()):
        parts.append(f"{infinite:,} with an infinite ratio")
    return [f"Runs not shown: {', '.join(parts)}."] if parts else []


def solved(results: pd.DataFrame) -> pd.DataFrame:
    """One row for each setting on each instance on which it gave a value."""
    rows = per_instance(results)
    return rows[rows["status"] == "ok"]


def literal(text: str, width: int) -> str:
    """Wrapped, and safe from matplotlib's mathematics."""
    return textwrap.fill(text, width).replace("$", r"\$")
