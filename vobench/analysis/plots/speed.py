"""Plots of running times."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from vobench.analysis.filters import CLOCKS, INSTANCE, attempted, check_measure, time_column, unfinished
from vobench.analysis.growth import fit_growth
from vobench.analysis.plots import style
from vobench.analysis.plots.axis import XAxis, choose
from vobench.analysis.plots.quality import RATIOS, as_ratio, draw_shares, finite, ratio_axis, ratio_label
from vobench.analysis.trials import per_instance
from vobench.core.measures import find_measure

_LAG = 1.05  # a base of work this far above that of time is shown beside it


def plot_time(results: pd.DataFrame, ax: Axes | None = None, measure: str = "seconds", x: str | None = None) -> Axes:
    """Plot the median time against n or a swept parameter.

    Against n, the fit of `fit_growth` is drawn too. A failed run counts as the slowest.

    Parameters
    ----------
    results : pandas.DataFrame
        Rows from `vobench.load_results` or `vobench.run`.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default, a new figure of one column's width.
    measure : str
        ``seconds``, ``work``, or another numeric column.
    x : str, optional
        ``n`` or a swept parameter. By default, whichever varies.

    Returns
    -------
    matplotlib.axes.Axes
        Its ``get_label()`` is a caption, which says what the figure leaves out.

    Raises
    ------
    ValueError
        If the measure or column is unknown.

    Examples
    --------
    >>> from importlib.resources import files
    >>> import vobench
    >>> from vobench import analysis
    >>> results = vobench.load_results(files("vobench") / "example")
    >>> analysis.plot_time(results).get_ylabel()
    'median user seconds'
    """
    axis = XAxis(x or choose(results), results)
    column, name = cost(results, measure)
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
    """Plot the mean ratio against the median time, at the largest n that every setting reached.

    Parameters
    ----------
    results : pandas.DataFrame
        Rows from `vobench.load_results` or `vobench.run`.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default, a new figure of one column's width.
    measure : {"ratio", "ratio_bound", "deviation"}
        The value over the optimum, over the best lower bound, or over the best known value.

    Returns
    -------
    matplotlib.axes.Axes
        Its ``get_label()`` is a caption, which says what the figure leaves out.

    Raises
    ------
    ValueError
        If the measure or column is unknown.

    Examples
    --------
    >>> from importlib.resources import files
    >>> import vobench
    >>> from vobench import analysis
    >>> results = vobench.load_results(files("vobench") / "example")
    >>> analysis.plot_tradeoff(results).get_xlabel()
    'median user seconds'
    """
    column, name = cost(results, "seconds")
    label = ratio_label(measure)
    chosen = as_ratio(style.solved(results), measure)
    rated = finite(chosen, measure)
    entries = []
    notes = []
    if len(rated) and rated.groupby("n")["graph"].nunique().min() > 1:  # files come one to a size, so pool those
        size = rated.groupby("setting")["n"].max().min()
        rated = rated[rated["n"] == size]
        results = results[results["n"].isin([size])]
        notes = [f"At n = {size}."]
    ax = style.axes(ax, results, f"median {name}", label)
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
    """Plot the performance profile of Dolan and Moré.

    For each factor, it is the share of instances on which a setting is within that factor of the best. A failed run
    is within no factor.

    Parameters
    ----------
    results : pandas.DataFrame
        Rows from `vobench.load_results` or `vobench.run`.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default, a new figure of one column's width.
    measure : str
        ``seconds``, ``work``, ``value``, or another numeric column.

    Returns
    -------
    matplotlib.axes.Axes
        Its ``get_label()`` is a caption, which says what the figure leaves out.

    Raises
    ------
    ValueError
        If the measure or column is unknown.

    Examples
    --------
    >>> from importlib.resources import files
    >>> import vobench
    >>> from vobench import analysis
    >>> results = vobench.load_results(files("vobench") / "example")
    >>> analysis.plot_profile(results, measure="value").get_xlabel()
    'value / the best on the instance'
    """
    column, name = cost(results, "value" if measure in ("quality", *RATIOS) else measure)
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
    style.legend(ax, entries, [f"{failed:,} unfinished run(s) are within no factor."] if failed else [])
    return ax


def cost(results: pd.DataFrame, measure: str) -> tuple[str, str]:
    """The column, and what to call it."""
    column = check_measure(results, time_column(results) if measure == "seconds" else measure)
    if column in CLOCKS:
        return column, f"{CLOCKS[column]} seconds"
    return column, find_measure(column).heading
