"""How time and work grow with n, and where one algorithm overtakes another."""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from vobench.analysis.rows import GROUP, INSTANCE, attempted, by_setting, columns, split, unfinished

_FIXED_COST_SECONDS = 0.005, 0.1  # fixed costs rule below the first, and never above the second
_OVER_FASTEST = 4  # in between, a size counts if it takes this many times as long as the fastest
_LEAST_SIZES = 3


def fit_growth(results: pd.DataFrame, measure: str = "seconds", by: str | Sequence[str] = GROUP) -> pd.DataFrame:
    """Fit `measure` ≈ scale × base^n for each setting, by least squares on the logarithms, with a 95% interval.

    The fit takes the larger half of the usable sizes, and at least three. A size is not usable if fixed costs may rule
    its median time (under 5 ms, or under both 0.1 s and four times the fastest size's), or if a run there failed, since
    the rest would be the easy ones: those are counted in `censored_sizes`. The base is empty with too few sizes,
    or if the median falls, as it does where `exact` changes method.

    `work_base` is fitted to the work of the same runs. A `base` well below it is still held down by lesser costs.
    """
    by, [measure] = columns(results, by), columns(results, measure)
    table = []
    for key, group in split(results, by):
        for setting, runs in by_setting(group):
            censored = runs.loc[unfinished(runs), "n"].dropna().unique()
            if (runs["status"] == "ok").any() or len(censored):
                fit = _fit(runs[(runs["status"] == "ok") & ~runs["n"].isin(censored)], measure)
                table.append({**key, "setting": setting, "measure": measure, **fit, "censored_sizes": len(censored)})
    names = ["setting", "measure", "base", "base_low", "base_high", "work_base", "scale", "n_from", "n_to", "points"]
    frame = pd.DataFrame(table, columns=[*by, *names, "censored_sizes"])
    return frame.astype(dict.fromkeys(("n_from", "n_to", "points"), "Int64"))


def fitted_bases(results: pd.DataFrame) -> pd.DataFrame:
    """The fits of both seconds and work that gave a base, as a table to show."""
    fits = pd.concat([fit_growth(results, measure) for measure in ("seconds", "work")], ignore_index=True)
    fits["work_base"] = fits["work_base"].where(fits["measure"] == "seconds")  # elsewhere it repeats the base
    return fits.dropna(subset="base").drop(columns="scale")


def _fit(rows: pd.DataFrame, measure: str) -> dict[str, float]:
    points = pd.DataFrame({"n": rows["n"], "y": rows[measure], "work": rows["work"]}).astype(float)
    points = points.dropna(subset=["n", "y"])
    medians = points.groupby("n")["y"].median()
    floor = np.clip(_OVER_FASTEST * medians.min(), *_FIXED_COST_SECONDS) if measure == "seconds" else 0
    usable = medians[medians > floor]
    chosen = usable.tail(max(_LEAST_SIZES, math.ceil(len(usable) / 2)))
    if len(chosen) < _LEAST_SIZES or chosen.iloc[-1] < chosen.iloc[0]:
        return {}
    points = points[points["n"].isin(chosen.index) & (points["y"] > 0)]
    n, logs = points["n"].to_numpy(), np.log(points["y"].to_numpy())
    slope, intercept = np.polyfit(n, logs, 1)
    variance = np.sum((logs - slope * n - intercept) ** 2) / (len(n) - 2)
    margin = stdtrit(len(n) - 2, 0.975) * np.sqrt(variance / np.sum((n - n.mean()) ** 2))
    work_slope = np.polyfit(n, np.log(points["work"]), 1)[0] if (points["work"] > 0).all() else np.nan
    logarithms = {"base": slope, "base_low": slope - margin, "base_high": slope + margin, "scale": intercept}
    with np.errstate(over="ignore"):
        fit = {name: np.exp(value) for name, value in {**logarithms, "work_base": work_slope}.items()}
    return {**fit, "n_from": n.min(), "n_to": n.max(), "points": len(n)}


def speedups(results: pd.DataFrame, baseline: str = "held_karp", by: str | Sequence[str] = GROUP) -> pd.DataFrame:
    """For each setting and n, the baseline's time over its own: a geometric mean over the instances that both solved.

    `unfinished` and `baseline_unfinished` count the runs at that size which gave no time.
    """
    by = columns(results, by)
    table = []
    current = results[~results["stale"]]
    for key, group in split(current[attempted(current)], by):
        is_baseline = (group["algorithm"] == baseline) | (group["setting"] == baseline)
        for setting, runs in by_setting(group[~is_baseline]):
            yardstick = group[is_baseline & group["threads"].isin(runs["threads"])]
            for n, own in runs.groupby("n"):
                other = yardstick[yardstick["n"].isin([n])]
                if len(other):
                    pairs = own[own["status"] == "ok"].merge(other[other["status"] == "ok"], on=INSTANCE)
                    speedup = np.exp(np.log(pairs["seconds_y"] / pairs["seconds_x"]).mean())
                    counts = [len(pairs), unfinished(own).sum(), unfinished(other).sum()]
                    table.append([*key.values(), setting, n, speedup, *counts])
    return pd.DataFrame(table, columns=[*by, "setting", "n", "speedup", "shared", "unfinished", "baseline_unfinished"])


def crossover(results: pd.DataFrame, baseline: str = "held_karp", by: str | Sequence[str] = GROUP) -> pd.DataFrame:
    """For each setting, the least n from which it beats the baseline at every size measured. Empty if there is none.

    Where runs failed, the one with fewer failures wins. `speedup` is at `n_compared`, the largest size with none.
    """
    by = columns(results, by)
    table = []
    for key, sizes in speedups(results, baseline, by).groupby([*by, "setting"], sort=False, dropna=False):
        complete = (sizes["unfinished"] == 0) & (sizes["baseline_unfinished"] == 0)
        decided = sizes[(complete & (sizes["shared"] > 0)) | (sizes["unfinished"] != sizes["baseline_unfinished"])]
        wins = (decided["speedup"] > 1).where(complete, decided["unfinished"] < decided["baseline_unfinished"])
        streak = decided["n"][wins[::-1].astype(bool).cummin()[::-1]]
        last = sizes[complete & (sizes["shared"] > 0)].tail(1)
        table.append([*key, streak.min(), decided["n"].max(), last["n"].max(), last["speedup"].max()])
    frame = pd.DataFrame(table, columns=[*by, "setting", "overtakes_at", "n_measured", "n_compared", "speedup"])
    return frame.astype(dict.fromkeys(("overtakes_at", "n_measured", "n_compared"), "Int64"))
