"""Plots of approximation ratios."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from vobench import theory
from vobench.analysis.filters import GROUP, INSTANCE, attempted, parameters
from vobench.analysis.plots import style
from vobench.analysis.plots.axis import XAxis, choose
from vobench.analysis.trials import per_instance
from vobench.core.errors import unknown

RATIOS = {"ratio": "value / optimum", "ratio_bound": "value / best lower bound", "deviation": "value / best known"}
_BOUND_LOOK = {"color": "grey", "linestyle": ":", "marker": "o", "markerfacecolor": "white", "markersize": 3}
_ROOM = 2.5  # a guarantee is drawn if it is at most this many times as far above 1 as the data reach


def plot_ratio(results: pd.DataFrame, ax: Axes | None = None, measure: str = "ratio", x: str | None = None) -> Axes:
    """Plot the mean and the worst ratio against n or a swept parameter.

    A guarantee is drawn if the data come near it, and is otherwise named in the legend.

    Parameters
    ----------
    results : pandas.DataFrame
        Rows from `vobench.load_results` or `vobench.run`.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default, a new figure of one column's width.
    measure : {"ratio", "ratio_bound", "deviation"}
        The value over the optimum, over the best lower bound, or over the best known value.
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
    >>> analysis.plot_ratio(results).get_ylabel()
    'value / optimum'
    """
    axis = XAxis(x or choose(results), results)
    ax = style.axes(ax, style.merged(results, axis.name), axis.label, ratio_label(measure))
    chosen = as_ratio(_whole_points(results, axis.name), measure)
    shown = finite(chosen, measure)
    worst = {"ratio": "worst", "ratio_bound": "worst_bound"}.get(measure, measure)
    entries = []
    drawn = False
    for series in style.series(results, shown, axis.name):
        rows = series.rows
        places = axis.places(series.rows)
        label = series.label
        mean = rows[measure].groupby(places).mean()
        top = rows[worst].groupby(places).max()
        if places.isna().all():  # it has no such parameter, so it is the same for all
            ax.axhline(rows[measure].mean(), 0.02, 0.98, **series.style)
        elif axis.joined:
            ax.fill_between(top.index, mean, top, color=series.colour, alpha=0.12, linewidth=0)
        else:
            ax.vlines(top.index, mean, top, color=series.colour, linewidth=0.8)
        ax.plot(mean, **axis.look(series))
        ax.plot(top, "_", color=series.colour, markersize=4)
        bounds = _bounds(rows).groupby(places).max()
        if rows["guarantee"].notna().all() and bounds.max() > 1 and measure == "ratio":
            if bounds.min() - 1 <= _ROOM * (shown[worst].max() - 1):
                hollow = {**series.style, "linestyle": ":" if axis.joined else "", "markerfacecolor": "white"}
                hollow["markeredgewidth"] = 0.7
                hollow["markersize"] = 6  # so that it shows around a mark that meets it
                ax.plot(bounds, **hollow, zorder=1.5)
                drawn = True
            else:
                label += f" (≤ {rows['guarantee'].max():.3g})"
        entries.append((label, axis.look(series)))
    axis.finish(ax)
    ax.update_datalim([(0, 1)], updatex=False)
    ax.autoscale_view()
    ratio_axis(ax, "y")
    if drawn:
        entries.append(("proved bound", _BOUND_LOOK))
    notes = ["Marks: mean. Dashes above them: the worst.", "A point is drawn only if all its runs finished."]
    style.legend(ax, entries, [*notes, *style.left_out(results, chosen, measure)])
    return ax


def _whole_points(results: pd.DataFrame, x: str) -> pd.DataFrame:
    """Without the points at which a setting failed some runs: the mean of the rest would flatter it."""
    rows = per_instance(results[attempted(results)])
    point = [rows[name] for name in dict.fromkeys([*GROUP, "setting", "n", x])]
    return rows[(rows["status"] == "ok").groupby(point, dropna=False).transform("all").astype(bool)]


def _bounds(rows: pd.DataFrame) -> pd.Series:
    """The guarantee, or for the one algorithm whose factor is known to depend on n, that."""
    bounds = rows["guarantee"].copy()
    own = rows[(rows["algorithm"] == "balanced_cut") & (rows["problem"] == "ola")]
    for _, runs in own.groupby(["n", "directed", "guarantee"]):
        run = runs.iloc[0]
        sharp = theory.sharp_factor(
            "balanced_cut", "ola", int(run["n"]), directed=bool(run["directed"]), **parameters(run)
        )
        bounds[runs.index] = sharp
    return bounds


def as_ratio(rows: pd.DataFrame, measure: str) -> pd.DataFrame:
    return rows.assign(deviation=rows["deviation"] + 1) if measure == "deviation" else rows


def plot_ratio_distribution(results: pd.DataFrame, ax: Axes | None = None, measure: str = "ratio") -> Axes:
    """Plot, for each ratio, the share of instances on which a setting did at least that well.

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
    >>> analysis.plot_ratio_distribution(results).get_ylabel()
    'share of instances'
    """
    ax = style.axes(ax, results, ratio_label(measure), "share of instances")
    chosen = as_ratio(per_instance(results[attempted(results)]), measure)
    shown = finite(chosen, measure)
    is_rated = chosen.groupby(INSTANCE, dropna=False)[measure].transform("count") > 0
    counted = chosen.assign(**{measure: chosen[measure].where(chosen["status"] == "ok", np.inf)})[is_rated]
    entries = []
    for series in style.series(results, counted.dropna(subset=measure)):
        draw_shares(ax, series, series.rows[measure].to_numpy(), shown[measure].max())
        entries.append((series.label, series.style))
    ratio_axis(ax, "x")
    notes = style.left_out(results, chosen[chosen["status"] == "ok"], measure)
    style.legend(ax, entries, ["A failed run never counts as reaching a ratio.", *notes])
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
    if axis.get_data_interval()[1] > 4:
        ax.set(**{f"{name}scale": "log"})
    else:
        ax.ticklabel_format(axis=name, useOffset=False)  # type: ignore[arg-type]
