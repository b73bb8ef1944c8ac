"""The two figures of a paper on a solver: one algorithm against another, and instances solved against time."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from vobench.analysis.choosing import settings_named
from vobench.analysis.filters import CLOCKS, attempted, by_setting, count_instances, is_above, places, time_column
from vobench.analysis.plots import style
from vobench.analysis.plots.speed import cost
from vobench.analysis.references import BEST_KNOWN, with_best_known
from vobench.analysis.trials import per_instance
from vobench.core.errors import unknown

GOALS = {"finished": "instances finished", "proved": "instances proved optimal", "best": "instances at the best value"}
_LOG_FROM = 20  # the ratio of the largest value to the least
_NEAR_LIMIT = 0.9
_BORDER = 1.07  # where failures stand, as a share of the range of the others


def plot_scatter(
    results: pd.DataFrame, first: str, second: str, measure: str = "seconds", ax: Axes | None = None
) -> Axes:
    """Plot one algorithm against another, with a point for each instance.

    The first is on the x-axis, so it is lower on the points above the diagonal. A failed run stands on the dotted
    border. For seconds, so does a run that was stopped at its time limit without a proof.

    Parameters
    ----------
    results : pandas.DataFrame
        Rows from `vobench.load_results` or `vobench.run`.
    first, second : str
        Algorithms, or settings if an algorithm has several.
    measure : str
        ``seconds``, ``value``, ``ratio``, or another numeric column.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default, a new figure of one column's width.

    Returns
    -------
    matplotlib.axes.Axes
        Its ``get_label()`` is a caption, which says what the figure leaves out.

    Raises
    ------
    ValueError
        If a name fits no setting or several, or the measure is unknown.

    Examples
    --------
    >>> from importlib.resources import files
    >>> import vobench
    >>> from vobench import analysis
    >>> results = vobench.load_results(files("vobench") / "example")
    >>> analysis.plot_scatter(results, "held_karp", "balanced_cut").get_xlabel()
    'held_karp: user seconds'
    """
    settings = [_one_setting(results, name) for name in (first, second)]
    pair = results[results["setting"].isin(settings) & attempted(results)]
    column, name = cost(pair, "value" if measure == "best" else measure)
    rows = per_instance(pair)
    is_solved = _finished(rows) if column in CLOCKS else rows["status"] == "ok"
    rows = rows.assign(score=rows[column].astype(float).where(is_solved, np.inf), place=places(rows))
    scores = rows.pivot_table("score", "place", "setting", "max").reindex(columns=settings).dropna().to_numpy()

    ax = style.axes(ax, pair, f"{settings[0]}: {name}", f"{settings[1]}: {name}")
    low, border, high = _square_axes(ax, scores[np.isfinite(scores)])
    ax.plot([low, high], [low, high], color="#888888", linewidth=0.7)
    failed = ~np.isfinite(scores).all(axis=1)
    if failed.any():
        ax.plot([low, border, border], [border, border, low], ":", color="#888888", linewidth=0.7)
    points = np.minimum(scores, border)
    leads = scores[:, 0] < scores[:, 1], scores[:, 1] < scores[:, 0]
    looks = style.looks(results)
    kinds = [(f"{setting} lower", lead, looks[setting]) for setting, lead in zip(settings, leads, strict=True)]
    kinds.append(("equal", scores[:, 0] == scores[:, 1], {"color": "#555555", "marker": "+", "markersize": 5}))
    entries = []
    for label, chosen, look in kinds:
        look = {**look, "linestyle": "", "markeredgewidth": 0.7}
        ax.plot(*points[chosen].T, **look, alpha=0.8)
        if chosen.any():
            entries.append((f"{label}: {chosen.sum():,} of {len(scores):,}", look))
    if failed.any():
        entries.append((f"border, unfinished: {failed.sum():,}", {"color": "#888888", "linestyle": ":"}))
    style.legend(ax, entries, [f"A point for each of the {len(scores):,} instances that both attempted."])
    return ax


def plot_solved(results: pd.DataFrame, ax: Axes | None = None, goal: str = "finished") -> Axes:
    """Plot on how many instances each setting reached a goal within each time.

    Parameters
    ----------
    results : pandas.DataFrame
        Rows from `vobench.load_results` or `vobench.run`.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default, a new figure of one column's width.
    goal : {"finished", "proved", "best"}
        What counts. ``finished``: the run gave an ordering and was not stopped at a time limit without a
        proof. A heuristic finishes whatever its value, so to compare quality choose ``proved`` (optimal) or ``best``
        (it reached the best known value).

    Returns
    -------
    matplotlib.axes.Axes
        Its ``get_label()`` is a caption, which says what the figure leaves out.

    Raises
    ------
    ValueError
        If the goal is unknown.

    Examples
    --------
    >>> from importlib.resources import files
    >>> import vobench
    >>> from vobench import analysis
    >>> results = vobench.load_results(files("vobench") / "example")
    >>> analysis.plot_solved(results, goal="proved").get_ylabel()
    'instances proved optimal'
    """
    if goal not in GOALS:
        raise unknown("goal", goal, GOALS)
    clock = time_column(results)
    ax = style.axes(ax, results, f"{CLOCKS[clock]} seconds", GOALS[goal])
    tried = results[attempted(results)]
    rows = per_instance(with_best_known(tried))
    times = rows[clock].clip(lower=1e-6).where(_reaches(rows, goal))
    total = count_instances(tried)
    looks = style.looks(results)
    entries = []
    for setting, runs in by_setting(rows):
        own = np.sort(times[runs.index].dropna().to_numpy())
        moments = np.array([times.min() / 1.3, *own, times.max() * 1.3])
        counts = [0, *range(1, len(own) + 1), len(own)]
        marked = [*range(1, len(own) + 1, max(1, len(own) // 5))] or [-1]
        ax.step(moments, counts, where="post", markevery=marked, **looks[setting])
        entries.append((f"{setting} ({len(own):,} of {total:,})", looks[setting]))
    if times.notna().any():
        ax.set_xscale("log")
    ax.set_ylim(-0.03 * max(total, 1), 1.04 * max(total, 1))
    ax.yaxis.set_major_locator(MaxNLocator(integer=True))
    meaning = (
        ["Finished: the run ended by itself before any time limit, whatever its value."] if goal == "finished" else []
    )
    style.legend(ax, entries, [*meaning, "The time is that of the whole run."])
    return ax


def _one_setting(results: pd.DataFrame, name: str) -> str:
    found = [name] if (results["setting"] == name).any() else settings_named(results, (name,))
    if len(found) > 1:
        raise ValueError(f"{name} ran with several settings. Name one of them: {'; '.join(found)}.")
    return found[0]


def _finished(rows: pd.DataFrame) -> pd.Series:
    stopped = rows["stopped"]
    if "time_limit" in rows:  # a search ends a little early if its next step would not fit
        stopped = stopped | (rows["seconds"] > _NEAR_LIMIT * rows["time_limit"].astype(float))
    return (rows["status"] == "ok") & (~stopped | rows["optimal"])


def _reaches(rows: pd.DataFrame, goal: str) -> pd.Series:
    is_ok = rows["status"] == "ok"
    if goal == "finished":
        return _finished(rows)
    if goal == "proved":
        return is_ok & rows["optimal"]
    triples = zip(is_ok, rows["value"].tolist(), rows[BEST_KNOWN].tolist(), strict=True)
    return pd.Series([ok and not is_above(value, target) for ok, value, target in triples], rows.index, bool)


def _square_axes(ax: Axes, values: np.ndarray) -> tuple[float, float, float]:
    """Give both axes one scale and range. Returns its low end, the place of the border, and its high end."""
    least, most = (values.min(), values.max()) if len(values) else (0, 1)
    is_logarithmic = least > 0 and most > _LOG_FROM * least
    if is_logarithmic:
        ax.set(xscale="log", yscale="log")
        least, most = np.log([least, most])
    marks = least + (most - least or abs(most) or 1) * np.array([-0.05, _BORDER, _BORDER + 0.05])
    low, border, high = np.exp(marks) if is_logarithmic else marks
    ax.set(xlim=(low, high), ylim=(low, high))
    return low, border, high
