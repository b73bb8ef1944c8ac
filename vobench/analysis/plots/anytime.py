"""How the best value falls with time."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from vobench.analysis.filters import INSTANCE
from vobench.analysis.plots import style
from vobench.analysis.plots.quality import ratio_axis

_MOMENTS = 300


def plot_anytime(results: pd.DataFrame, ax: Axes | None = None) -> Axes:
    """Plot the best value so far over the best known value, against wall time.

    A curve is a mean over the trials and then over the instances. It starts once all its runs have an ordering, and
    its marker is where the last of them ended.

    Parameters
    ----------
    results : pandas.DataFrame
        Rows from `vobench.load_results` or `vobench.run`.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default, a new figure of one column's width.

    Returns
    -------
    matplotlib.axes.Axes
        Its ``get_label()`` is a caption, which says what the figure leaves out.

    Examples
    --------
    >>> from importlib.resources import files
    >>> import vobench
    >>> from vobench import analysis
    >>> results = vobench.load_results(files("vobench") / "example")
    >>> analysis.plot_anytime(results).get_ylabel()
    'best so far / best known'
    """
    ax = style.axes(ax, results, "wall seconds", "best so far / best known")
    chosen = style.solved(results)
    key = [*INSTANCE, "setting"]
    runs = results[results["status"] == "ok"].merge(chosen[key].drop_duplicates(), on=key)
    runs = runs.assign(value=runs["value"].astype(float))
    least = runs.groupby(INSTANCE, dropna=False)["value"].transform("min")
    runs = runs.assign(reference=runs["best_known"].astype(float).fillna(least))
    entries = []
    for series in style.series(results, runs[runs["reference"] > 0]):
        rows = series.rows
        traces = [
            np.array(trace or [(seconds, value)], float)
            for trace, seconds, value in zip(rows["trace"], rows["seconds"], rows["value"], strict=True)
        ]
        first = max(1e-6, *(trace[0, 0] for trace in traces))
        last = max(first, rows["seconds"].max(), *(trace[-1, 0] for trace in traces))
        moments = np.clip(np.geomspace(first, last, _MOMENTS), first, last)
        shares = 1 / rows.groupby(INSTANCE, dropna=False)["value"].transform("size")
        curve = np.zeros(_MOMENTS)
        for trace, weight in zip(traces, shares / shares.sum() / rows["reference"], strict=True):
            curve += weight * trace[np.searchsorted(trace[:, 0], moments, side="right") - 1, 1]
        ax.step(moments, curve, where="post", markevery=[-1], **series.style)
        entries.append((series.label, series.style))
    if entries:
        ax.set_xscale("log")
    ratio_axis(ax, "y")
    zero = (
        [f"{count:,} run(s) whose best value is 0 are left out."] if (count := (runs["reference"] == 0).sum()) else []
    )
    style.legend(
        ax, entries, ["Means over the instances. Marks: where the runs end.", *zero, *style.left_out(results, chosen)]
    )
    return ax
