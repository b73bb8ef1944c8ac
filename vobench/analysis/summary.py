"""Ratios and times for each setting."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from vobench.analysis.filters import FAILURES, GROUP, by_setting, columns, shared, split

_RESAMPLES = 1000
_COUNTS = ["runs", "ok", *FAILURES, "skipped", "shared", "no_optimum"]
_MEASURES = [
    *("guarantee", "ratio_mean", "ratio_low", "ratio_high", "ratio_max", "optimal_share"),
    *("ratio_bound_mean", "ratio_bound_max", "seconds_median"),
]


def summarise(results: pd.DataFrame, by: str | Sequence[str] = GROUP) -> pd.DataFrame:
    """One row for each setting in each group.

    The counts cover every run. The measures cover the `shared` instances, which all settings in the group solved.
    `no_optimum` of those have no ratio, and count only in `ratio_bound`. `ratio_low` and `ratio_high` are a 95%
    bootstrap interval for the mean. `guarantee` is empty unless it holds for every run.
    An instance's trials count as their mean, except in the worst ratio.
    """
    by = columns(results, by)
    table = []
    for key, group in split(results, [name for name in by if name != "setting"]):
        comparable = shared(group)
        for setting, runs in by_setting(group):
            rows = comparable[comparable["setting"] == setting]
            statuses = runs["status"].value_counts()
            counts = {status: statuses.get(status, 0) for status in ("ok", *FAILURES, "skipped")}
            counts |= {"runs": len(runs), "shared": len(rows), "no_optimum": rows["ratio"].isna().sum()}
            table.append({**key, "setting": setting, **counts, **_measures(rows)})
    return pd.DataFrame(table, columns=list(dict.fromkeys([*by, "setting", *_COUNTS, *_MEASURES])))


def _measures(rows: pd.DataFrame) -> dict[str, float]:
    ratios = rows["ratio"].dropna()
    low, high = bootstrap(ratios.to_numpy())
    return {
        "guarantee": rows["guarantee"].max(skipna=False),
        "ratio_mean": ratios.mean(),
        "ratio_low": low,
        "ratio_high": high,
        "ratio_max": rows["worst"].max(),
        "optimal_share": rows["hit"].mean(),
        "ratio_bound_mean": rows["ratio_bound"].mean(),
        "ratio_bound_max": rows["worst_bound"].max(),
        "seconds_median": rows["seconds"].median(),
    }


def bootstrap(sample: np.ndarray) -> tuple[float, float]:
    """A 95% percentile interval for the mean, the same on every call."""
    if len(sample) < 2 or not np.isfinite(sample).all():
        return np.nan, np.nan
    values, counts = np.unique(sample, return_counts=True)
    rng = np.random.default_rng(0)
    batches = (rng.multinomial(len(sample), counts / len(sample), _RESAMPLES // 20) for _ in range(20))
    low, high = np.percentile([batch @ values / len(sample) for batch in batches], [2.5, 97.5])
    return float(low), float(high)
