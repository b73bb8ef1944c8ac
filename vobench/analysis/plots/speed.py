"""Plots of running times."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from vobench.analysis.growth import fit_growth
from vobench.analysis.plots import style
from vobench.analysis.plots.quality import draw_shares, finite, ratio_axis, ratio_label
from vobench.analysis.rows import GROUP, INSTANCE, attempted, shared, unfinished

_LAG = 1.05  # a base of work this far above that of time is shown beside it


def plot_time(results: pd.DataFrame, ax: Axes | None = None, measure: str = "seconds") -> Axes:
    """Median `seconds` or `work` against n, with the fit of `fit_growth`. A failed run counts as the slowest."""
    ax = style.axes(ax, results, "vertices n", f"median {measure}")
    entries, notes, lagging = [], [], False
    for series in style.series(results, results[attempted(results)].dropna(subset="n")):
        rows = series.rows
        costs = rows[measure].astype(float).mask(unfinished(rows), np.inf)
        medians = costs.groupby(rows["n"].astype(int)).median()
        ax.plot(medians[np.isfinite(medians) & (medians > 0)], **series.style)
        fit = fit_growth(rows, measure, by=()).iloc[0]
        label = series.label
        if pd.notna(fit["base"]):
            ends = np.array([fit["n_from"], fit["n_to"]], dtype=float)
            ax.plot(ends, fit["scale"] * fit["base"] ** ends, color=series.colour, linewidth=4, alpha=0.25)
            label += f": {fit['base']:.2f}ⁿ"
            notes = ["Broad lines: the fits."]
            if fit["work_base"] > _LAG * fit["base"]:
                label += f" (work: {fit['work_base']:.2f}ⁿ)"
                lagging = True
        entries.append((label, series.style))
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
    ax = style.axes(ax, results, "median seconds", ratio_label(measure))
    chosen = shared(results, GROUP)
    rated = finite(chosen, measure)
    entries, notes = [], []
    if len(rated) and rated.groupby("n")["graph"].nunique().min() > 1:  # files come one to a size, so pool those
        rated = rated[rated["n"] == rated["n"].max()]
        notes = [f"At n = {rated['n'].max()}."]
    for series in style.series(results, rated):
        look = {**series.style, "linestyle": "", "markersize": 5}
        seconds, ratios = series.rows["seconds"].median(), series.rows[measure]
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
    ax = style.axes(ax, results, f"{measure} / best {measure} on the instance", "share of instances")
    tried = results[attempted(results) & ~results["stale"]].reset_index(drop=True)
    costs = tried[measure].astype(float).where(tried["status"] == "ok").fillna(np.inf)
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
