"""Plots of approximation ratios."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, NullFormatter

from vobench.analysis.plots import style
from vobench.analysis.rows import GROUP, shared
from vobench.errors import unknown

RATIOS = {"ratio": "value / optimum", "ratio_bound": "value / best lower bound"}


def plot_ratio(results: pd.DataFrame, ax: Axes | None = None, measure: str = "ratio") -> Axes:
    """Mean and worst ratio against n, under the guarantees. `measure="ratio_bound"` needs no optimum."""
    ax = style.axes(ax, results, "vertices n", ratio_label(measure))
    chosen = shared(results, [*GROUP, "n"])
    entries = []
    guarantees: dict[float, style.Series] = {}
    for series in style.series(results, finite(chosen, measure)):
        sizes = series.rows.groupby(series.rows["n"].astype(int))[measure]
        ax.plot(sizes.mean(), **series.style)
        ax.fill_between(sizes.max().index, sizes.mean(), sizes.max(), color=series.colour, alpha=0.12, linewidth=0)
        ax.plot(sizes.max(), "_", color=series.colour, markersize=4)
        entries.append((series.label, series.style))
        if (guarantee := series.rows["guarantee"].max(skipna=False)) > 1:
            guarantees.setdefault(guarantee, series)
    for guarantee, series in guarantees.items():
        hollow = {**series.style, "linestyle": ":", "markerfacecolor": "white", "markeredgewidth": 0.7}
        ax.axhline(guarantee, 0.03, 0.97, **hollow)
    ratio_axis(ax, "y")
    notes = ["Lines: mean. Shading: up to the worst.", *["Dotted: guarantee."] * bool(guarantees)]
    style.legend(ax, entries, notes + style.left_out(results, chosen, measure))
    return ax


def plot_ratio_distribution(results: pd.DataFrame, ax: Axes | None = None, measure: str = "ratio") -> Axes:
    """For each ratio, the share of instances on which a setting did at least that well."""
    ax = style.axes(ax, results, ratio_label(measure), "share of instances")
    chosen = shared(results, GROUP)
    shown = finite(chosen, measure)
    entries = []
    for series in style.series(results, chosen.dropna(subset=measure)):
        draw_shares(ax, series, series.rows[measure].to_numpy(), shown[measure].max())
        entries.append((series.label, series.style))
    ratio_axis(ax, "x")
    style.legend(ax, entries, style.left_out(results, chosen, measure))
    return ax


def draw_shares(ax: Axes, series: style.Series, values: np.ndarray, end: float) -> None:
    """A cumulative distribution from 1 to `end`. Infinite values keep it below 1."""
    steps = np.unique([1, *values[np.isfinite(values)], np.fmax(end, 1) * 1.01])
    shares = np.searchsorted(np.sort(values), steps, side="right") / len(values)
    ax.step(steps, shares, where="post", markevery=max(1, len(steps) // 4), **series.style)
    ax.set_ylim(-0.03, 1.03)


def ratio_label(measure: str) -> str:
    if measure not in RATIOS:
        raise unknown("measure", measure, RATIOS)
    return RATIOS[measure]


def finite(rows: pd.DataFrame, measure: str) -> pd.DataFrame:
    return rows[np.isfinite(rows[measure])]


def ratio_axis(ax: Axes, name: str) -> None:
    """Logarithmic once a poor baseline would squash the rest."""
    axis = getattr(ax, f"{name}axis")
    if (top := axis.get_data_interval()[1]) > 4:
        ax.set(**{f"{name}scale": "log"})
        axis.set_major_locator(LogLocator(subs=(1, 2, 5) if top < 200 else (1,)))
        axis.set_major_formatter("{x:g}")
        axis.set_minor_formatter(NullFormatter())
    else:
        ax.ticklabel_format(axis=name, useOffset=False)  # type: ignore[arg-type]
