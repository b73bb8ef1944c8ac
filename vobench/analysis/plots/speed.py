"""Plots of running times."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from vobench.analysis.filters import (
    CLOCKS,
    GROUP,
    INSTANCE,
    attempted,
    columns,
    per_instance,
    shared,
    time_column,
    unfinished,
)
from vobench.analysis.growth import fit_growth
from vobench.analysis.plots import style
from vobench.analysis.plots.axis import XAxis, choose
from vobench.analysis.plots.quality import RATIOS, as_ratio, draw_shares, finite, ratio_axis, ratio_label

_LAG = 1.05  # a base of work this far above that of time is shown beside it


def plot_time(results: pd.DataFrame, ax: Axes | None = None, measure: str = "seconds", x: str | None = None) -> Axes:
    """Median `seconds` or `work` against `x`, as in `plot_ratio`; against n, with the fit of `fit_growth`.

    A failed run counts as the slowest.
    """
    axis = XAxis(x or choose(results), results)
    (column, name) = _cost(results, measure)
    ax = style.axes(ax, style.merged(results, axis.name), axis.label, f"median {name}")
    entries = []
    notes = []
    lagging = False
    for series in style.series(results, per_instance(results[attempted(results)].dropna(subset="n")), axis.name):
        rows = series.rows
        places = axis.places(series.rows)
        costs = rows[column].astype(float).mask(unfinished(rows), np.inf)
        medians = costs.groupby(places).median()
        ax.plot(medians[np.isfinite(medians) & (medians > 0)], **axis.look(series))
        if places.isna().all() and 0 < costs.median() < np.inf:
            ax.axhline(costs.median(), 0.02, 0.98, **series.style)
        fit = fit_growth(rows, column, by=()).iloc[0] if axis.name == "n" and axis.joined else {"base": np.nan}
        label = series.label
        if pd.notna(fit["base"]):
            ends = np.array([fit["n_from"], fit["n_to"]], dtype=float)
            ax.plot(ends, fit["scale"] * fit["base"] ** ends, color=series.colour, linewidth=4, alpha=0.25)
            label += f": {fit['base']:.2f}ⁿ"
            notes = ["Broad lines: the fits."]
            if fit["work_base"] > _LAG * fit["base"]:
                label += f" (work: {fit['work_base']:.2f}ⁿ)"
                lagging = True
        entries.append((label, axis.look(series)))
    axis.finish(ax)
    if any(len(line.get_xydata()) for line in ax.lines):  # type: ignore[arg-type]
        ax.set_yscale("log")
    if lagging:
        notes.append("Where work grows faster, time has yet to catch up.")
    if failed := unfinished(results).sum():
        notes.append(f"{failed:,} unfinished run(s) count as the slowest.")
    style.legend(ax, entries, notes)
    return ax


def plot_tradeoff(results: pd.DataFrame, ax: Axes | None = None, measure: str = "ratio") -> Axes:
    """Mean ratio against median time, at the largest n with a ratio that every setting reached."""
    column, name = _cost(results, "seconds")
    ax = style.axes(ax, results, f"median {name}", ratio_label(measure))
    chosen = as_ratio(shared(results, GROUP), measure)
    rated = finite(chosen, measure)
    entries = []
    notes = []
    if len(rated) and rated.groupby("n")["graph"].nunique().min() > 1:  # files come one to a size, so pool those
        rated = rated[rated["n"] == rated["n"].max()]
        notes = [f"At n = {rated['n'].max()}."]
    for series in style.series(results, rated):
        look = {**series.style, "linestyle": "", "markersize": 5}
        seconds = series.rows[column].median()
        ratios = series.rows[measure]
        ax.plot(seconds, ratios.mean(), **look)
        ax.vlines(seconds, ratios.min(), ratios.max(), color=series.colour, linewidth=0.8)
        entries.append((series.label, look))
    if entries:
        ax.set_xscale("log")
    ratio_axis(ax, "y")
    style.legend(ax, entries, [*notes, "Marks: mean. Bars: range.", *style.left_out(results, chosen, measure)])
    return ax


def plot_profile(results: pd.DataFrame, ax: Axes | None = None, measure: str = "seconds") -> Axes:
    """Dolan and Moré's performance profile of `seconds`, `work` or `value`. A failed run never counts as solved."""
    column, name = _cost(results, "value" if measure in ("quality", *RATIOS) else measure)
    ax = style.axes(ax, results, f"{name} / the best on the instance", "share of instances")
    tried = per_instance(results[attempted(results) & ~results["stale"]])
    costs = tried[column].astype(float).where(tried["status"] == "ok").fillna(np.inf)
    best = costs.groupby([tried[name] for name in INSTANCE], dropna=False).transform("min")
    factors = (costs / best).mask(costs == best, 1.0).mask(np.isinf(costs), np.inf)
    entries = []
    for series in style.series(results, tried):
        draw_shares(ax, series, factors[series.rows.index].to_numpy(), factors[np.isfinite(factors)].max())
        entries.append((series.label, series.style))
    ratio_axis(ax, "x")
    failed = unfinished(tried).sum()
    style.legend(ax, entries, [f"{failed:,} unfinished run(s) count as never solved."] * bool(failed))
    return ax


def _cost(results: pd.DataFrame, measure: str) -> tuple[str, str]:
    """The column, and what to call it."""
    [column] = columns(results, time_column(results) if measure == "seconds" else measure)
    return column, f"{CLOCKS[column]} seconds" if column in CLOCKS else column
