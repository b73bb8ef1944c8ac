"""How time and work grow with n, and where one algorithm overtakes another."""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from vobench.analysis.filters import (
    CLOCKS,
    GROUP,
    INSTANCE,
    attempted,
    by_setting,
    check_measure,
    columns,
    is_polynomial,
    split,
    time_column,
    unfinished,
)
from vobench.analysis.trials import per_instance

_FIXED_COST_SECONDS = 0.005, 0.1  # fixed costs rule below the first, and never above the second
_OVER_FASTEST = 4  # in between, a size counts if it takes this many times as long as the fastest
_SPREAD = "speedup_min", "speedup_max", "clock"
_LEAST_SIZES = 3
_SIZES_FOR_INTERVAL = 5


def fit_growth(results: pd.DataFrame, measure: str = "seconds", by: str | Sequence[str] = GROUP) -> pd.DataFrame:
    """Fit a measure to scale × base^n, for each setting.

    The fit is by least squares on the logarithm, with one point for each size. It takes the larger half of the usable
    sizes, and at least five if there are so many. A size is not usable if a run there failed, since the rest would be
    the easy ones. Nor is it if fixed costs may rule its median time: under 5 ms, or under both 0.1 s and four times the
    fastest size's.

    Parameters
    ----------
    results : pandas.DataFrame
        Rows from `vobench.load_results` or `vobench.run`.
    measure : str
        ``seconds``, ``work``, or another numeric column.
    by : str or list of str
        The columns whose values make a group.

    Returns
    -------
    pandas.DataFrame
        A row for each setting in each group. ``base`` is empty for a polynomial algorithm, with under three sizes, or
        if the median falls. The 95% interval comes from how the sizes lie around the line, and needs five.
        ``work_base`` is fitted to the work of the same runs; a base well below it is still held down by lesser costs.
        ``censored_sizes`` counts the sizes with a failed run, and ``clock`` names the kind of seconds.

    Raises
    ------
    ValueError
        If a column that is named does not exist.

    Examples
    --------
    >>> from importlib.resources import files
    >>> import vobench
    >>> from vobench import analysis
    >>> results = vobench.load_results(files("vobench") / "example")
    >>> fits = analysis.fit_growth(results, "work", by="problem").set_index("setting")
    >>> round(float(fits.loc["held_karp", "base"]), 1)
    2.0
    """
    by = columns(results, by)
    check_measure(results, measure)
    table = []
    for key, group in split(per_instance(results), by):
        for setting, runs in by_setting(group):
            censored = runs.loc[unfinished(runs), "n"].dropna().unique()
            if (runs["status"] == "ok").any() or len(censored):
                column = time_column(runs) if measure == "seconds" else measure
                whole = runs[(runs["status"] == "ok") & ~runs["n"].isin(censored)]
                fit = {} if is_polynomial(runs) else _fit(whole, column)
                facts = {"measure": measure, "censored_sizes": len(censored), "clock": CLOCKS.get(column)}
                table.append({**key, "setting": setting, **facts, **fit})
    names = ["setting", "measure", "base", "base_low", "base_high", "work_base", "scale", "n_from", "n_to", "points"]
    frame = pd.DataFrame(table, columns=[*by, *names, "censored_sizes", "clock"])
    return frame.astype(dict.fromkeys(("n_from", "n_to", "points"), "Int64"))


def fitted_bases(results: pd.DataFrame) -> pd.DataFrame:
    """The fits of both seconds and work that gave a base, as a table to show."""
    fits = pd.concat([fit_growth(results, measure) for measure in ("seconds", "work")], ignore_index=True)
    fits["work_base"] = fits["work_base"].where(fits["measure"] == "seconds")  # elsewhere it repeats the base
    return fits.dropna(subset="base").drop(columns="scale")


def _fit(rows: pd.DataFrame, measure: str) -> dict[str, float]:
    points = pd.DataFrame({"n": rows["n"], "y": rows[measure], "work": rows["work"]}).astype(float)
    medians = points.dropna(subset=["n", "y"]).groupby("n").median()
    floor = np.clip(_OVER_FASTEST * medians["y"].min(), *_FIXED_COST_SECONDS) if measure in CLOCKS else 0
    usable = medians[medians["y"] > floor]
    chosen = usable.tail(max(_SIZES_FOR_INTERVAL, math.ceil(len(usable) / 2)))
    if len(chosen) < _LEAST_SIZES or chosen["y"].iloc[-1] < chosen["y"].iloc[0]:
        return {}
    n = chosen.index.to_numpy()
    logs = np.log(chosen["y"].to_numpy())
    slope, intercept = np.polyfit(n, logs, 1)
    variance = np.sum((logs - slope * n - intercept) ** 2) / (len(n) - 2)
    margin = stdtrit(len(n) - 2, 0.975) * np.sqrt(variance / np.sum((n - n.mean()) ** 2))
    margin = margin if len(n) >= _SIZES_FOR_INTERVAL else np.nan
    work_slope = np.polyfit(n, np.log(chosen["work"]), 1)[0] if (chosen["work"] > 0).all() else np.nan
    logarithms = {"base": slope, "base_low": slope - margin, "base_high": slope + margin, "scale": intercept}
    with np.errstate(over="ignore"):
        fit = {name: np.exp(value) for name, value in {**logarithms, "work_base": work_slope}.items()}
    return {**fit, "n_from": n.min(), "n_to": n.max(), "points": len(n)}


def speedups(results: pd.DataFrame, baseline: str = "held_karp", by: str | Sequence[str] = GROUP) -> pd.DataFrame:
    """Measure how many times as fast as a baseline each setting is, at each size.

    Parameters
    ----------
    results : pandas.DataFrame
        Rows from `vobench.load_results` or `vobench.run`.
    baseline : str
        The algorithm or setting to measure against.
    by : str or list of str
        The columns whose values make a group.

    Returns
    -------
    pandas.DataFrame
        A row for each setting and n. ``speedup`` is a geometric mean over the ``shared`` instances that both solved,
        between ``speedup_min`` and ``speedup_max``. ``unfinished`` and ``baseline_unfinished`` count the runs that gave
        no time, and ``clock`` names the kind of seconds.

    Raises
    ------
    ValueError
        If a column that is named does not exist.

    Examples
    --------
    >>> from importlib.resources import files
    >>> import vobench
    >>> from vobench import analysis
    >>> results = vobench.load_results(files("vobench") / "example")
    >>> analysis.speedups(results)["n"].unique().tolist()
    [8, 12, 16, 20, 22, 24]
    """
    by = columns(results, by)
    table = []
    current = per_instance(results[~results["stale"]])
    for key, group in split(current[attempted(current)], by):
        is_baseline = (group["algorithm"] == baseline) | (group["setting"] == baseline)
        for setting, runs in by_setting(group[~is_baseline]):
            yardstick = group[is_baseline & group["threads"].isin(runs["threads"])]
            clock = time_column(pd.concat([runs, yardstick]))
            for n, own in runs.groupby("n"):
                other = yardstick[yardstick["n"].isin([n])]
                if len(other):
                    pairs = own[own["status"] == "ok"].merge(other[other["status"] == "ok"], on=INSTANCE)
                    each = pairs[f"{clock}_y"] / pairs[f"{clock}_x"]
                    speedup = np.exp(np.log(each).mean())
                    spread = [each.min(), each.max(), CLOCKS[clock]]
                    counts = [len(pairs), unfinished(own).sum(), unfinished(other).sum()]
                    table.append([*key.values(), setting, n, speedup, *counts, *spread])
    names = ["setting", "n", "speedup", "shared", "unfinished", "baseline_unfinished", *_SPREAD]
    return pd.DataFrame(table, columns=[*by, *names])


def crossover(results: pd.DataFrame, baseline: str = "held_karp", by: str | Sequence[str] = GROUP) -> pd.DataFrame:
    """Find the size from which each setting is faster than a baseline at every size measured.

    At a size where runs failed, the one with fewer failures is ahead.

    Parameters
    ----------
    results : pandas.DataFrame
        Rows from `vobench.load_results` or `vobench.run`.
    baseline : str
        The algorithm or setting to measure against.
    by : str or list of str
        The columns whose values make a group.

    Returns
    -------
    pandas.DataFrame
        A row for each setting in each group. ``overtakes_at`` is empty if there is no such size. If it is
        ``n_smallest``, the true crossover may be lower. ``speedup`` is at ``n_compared``, the largest size without a
        failure.

    Raises
    ------
    ValueError
        If a column that is named does not exist.

    Examples
    --------
    >>> from importlib.resources import files
    >>> import vobench
    >>> from vobench import analysis
    >>> results = vobench.load_results(files("vobench") / "example")
    >>> analysis.crossover(results)["n_compared"].unique().tolist()
    [24]
    """
    by = columns(results, by)
    table = []
    for key, sizes in speedups(results, baseline, by).groupby([*by, "setting"], sort=False, dropna=False):
        complete = (sizes["unfinished"] == 0) & (sizes["baseline_unfinished"] == 0)
        decided = sizes[(complete & (sizes["shared"] > 0)) | (sizes["unfinished"] != sizes["baseline_unfinished"])]
        wins = (decided["speedup"] > 1).where(complete, decided["unfinished"] < decided["baseline_unfinished"])
        streak = decided["n"][wins[::-1].astype(bool).cummin()[::-1]]
        last = sizes[complete & (sizes["shared"] > 0)].tail(1)
        at_last = [last[name].max() for name in ("n", "speedup", *_SPREAD[:2], "shared")]
        table.append([*key, streak.min(), decided["n"].max(), *at_last, decided["n"].min(), sizes["clock"].iloc[0]])
    names = ["overtakes_at", "n_measured", "n_compared", "speedup", *_SPREAD[:2], "shared", "n_smallest", "clock"]
    frame = pd.DataFrame(table, columns=[*by, "setting", *names])
    return frame.astype(dict.fromkeys(("overtakes_at", "n_measured", "n_compared", "shared", "n_smallest"), "Int64"))
