"""Ratios and times for each setting."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from vobench.analysis.filters import (
    CLOCK,
    CLOCKS,
    FAILURES,
    GROUP,
    attempted,
    by_setting,
    columns,
    count_instances,
    split,
    time_column,
)
from vobench.analysis.references import with_best_known, with_deviations
from vobench.analysis.trials import shared
from vobench.core.measures import find_measure

_RESAMPLES = 1000
_COUNTS = ["runs", "ok", *FAILURES, "skipped", "shared", "no_optimum"]
_MEASURES = [
    *("guarantee", "ratio_mean", "ratio_low", "ratio_high", "ratio_max", "optimal_share"),
    *("ratio_bound_mean", "ratio_bound_max", "seconds_median"),
]
_OWN = ["instances", "solved", "own_ratio_mean", "own_ratio_bound_mean", "own_rated", "own_seconds_median", "clock"]
_DEVIATIONS = ["deviation_mean", "no_reference", "own_deviation_mean"]
TIMES = ("seconds_median", "own_seconds_median", "clock")
QUALITIES = (*_MEASURES[1:-1], "deviation_mean", "own_deviation_mean", "own_ratio_mean", "own_ratio_bound_mean")


def summarise(results: pd.DataFrame, by: str | Sequence[str] = GROUP) -> pd.DataFrame:
    """Summarise the ratios and times of each setting.

    Means are comparable only over the same instances. So the main measures cover the instances on which every setting
    in the group gave a value, and the ``own_`` measures cover all on which the setting itself did.

    Parameters
    ----------
    results : pandas.DataFrame
        Rows from `vobench.load_results` or `vobench.run`.
    by : str or list of str
        The columns whose values make a group.

    Returns
    -------
    pandas.DataFrame
        A row for each setting in each group. Of the group's ``instances``, the setting gave a value on ``solved``, and
        all settings on ``shared``. ``no_optimum`` of the shared ones have no ratio. They count in the ratio to the
        lower bound, and in ``deviation_mean``, the mean deviation from the best known value. That leaves out only the
        ``no_reference`` ones, where a setting would be measured against itself. ``own_rated`` of the setting's own have
        a ratio. ``ratio_low`` and ``ratio_high`` are a 95% bootstrap interval for the mean. ``guarantee`` is empty
        unless it holds for every run. Trials count as their mean, except in the worst ratio. ``clock`` names the kind
        of seconds.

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
    >>> summary = analysis.summarise(results, by="problem").set_index("setting")
    >>> float(summary.loc["held_karp", "ratio_mean"])
    1.0
    """
    return summarise_with(results, columns(results, by), ())


def summarise_with(results: pd.DataFrame, by: Sequence[str], further: Sequence[str]) -> pd.DataFrame:
    """With a column for each further measure, over the shared instances."""
    clock = time_column(results) if CLOCK in results else "seconds"
    table = []
    for key, group in split(with_best_known(results), [name for name in by if name != "setting"]):
        instances = count_instances(group[attempted(group)])
        units = with_deviations(group)
        comparable = shared(units)
        for setting, runs in by_setting(group):
            rows = comparable[comparable["setting"] == setting]
            solved = units[(units["setting"] == setting) & (units["status"] == "ok")]
            statuses = runs["status"].value_counts()
            counts = {status: statuses.get(status, 0) for status in ("ok", *FAILURES, "skipped")}
            counts |= {"runs": len(runs), "shared": len(rows), "no_optimum": rows["ratio"].isna().sum()}
            counts |= {"instances": instances, "solved": len(solved), "clock": CLOCKS[clock]}
            chosen = {name: over_instances(rows[name], name) for name in further}
            table.append(
                {**key, "setting": setting, **counts, **_measures(rows, clock), **_own(solved, clock), **chosen}
            )
    names = [*by, "setting", *_COUNTS, *_MEASURES, *_OWN, *_DEVIATIONS, *further]
    return pd.DataFrame(table, columns=list(dict.fromkeys(names)))


def over_instances(values: pd.Series, measure: str) -> float:
    """Empty unless every instance has the measure, or it would be over fewer instances than its table says."""
    if values.isna().any():
        return np.nan
    return values.astype(float).agg(find_measure(measure).instances)


def _own(solved: pd.DataFrame, clock: str) -> dict[str, float]:
    return {
        "own_ratio_mean": solved["ratio"].mean(),
        "own_ratio_bound_mean": solved["ratio_bound"].mean(),
        "own_deviation_mean": over_instances(solved["deviation"], "deviation"),
        "own_rated": solved["ratio"].count(),
        "own_seconds_median": solved[clock].median(),
    }


def _measures(rows: pd.DataFrame, clock: str) -> dict[str, float]:
    ratios = rows["ratio"].dropna()
    low, high = bootstrap(ratios.to_numpy())
    return {
        "guarantee": rows["guarantee"].max(skipna=False),
        "deviation_mean": rows["deviation"].mean(),
        "no_reference": rows["deviation"].isna().sum(),
        "ratio_mean": ratios.mean(),
        "ratio_low": low,
        "ratio_high": high,
        "ratio_max": rows["worst"].max(),
        "optimal_share": rows["hit"].mean(),
        "ratio_bound_mean": rows["ratio_bound"].mean(),
        "ratio_bound_max": rows["worst_bound"].max(),
        "seconds_median": rows[clock].median(),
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
