"""Which setting is better, and whether that could be chance."""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from vobench.analysis.filters import attempted, by_setting, columns, is_above, per_instance, places, split, time_column
from vobench.analysis.signed_rank import signed_rank

_LEAD_OVER_FAILURE = 1e300
_COLUMNS = [
    "setting",
    "other",
    "wins",
    "ties",
    "losses",
    "p_value",
    "p_uncorrected",
    "mean_rank",
    "other_mean_rank",
    "friedman_p",
]


def compare(results: pd.DataFrame, measure: str = "value", by: str | Sequence[str] = ("problem",)) -> pd.DataFrame:
    """Count wins and losses for each pair of settings, and test whether they could be chance.

    A setting wins on an instance where its measure is lower. Trials count as their mean, and a failed run loses to any
    that finished. Each pair is compared on all the instances that both attempted.

    Parameters
    ----------
    results : pandas.DataFrame
        Rows from `vobench.load_results` or `vobench.run`.
    measure : str
        The column to compare, such as ``value``, ``seconds`` or ``ratio``.
    by : str or list of str
        The columns whose values make a group.

    Returns
    -------
    pandas.DataFrame
        A row for each pair in each group. ``p_value`` is from the two-sided Wilcoxon signed-rank test, under Holm's
        correction for the pairs in the group. ``method`` is ``exact``, also with ties, for at least 1,000 unequal
        instances. The test ranks each difference relative to the pair's sum, so that heavy instances do not drown
        the rest. With three settings or more, the mean ranks and ``friedman_p`` are Friedman's, on the instances that
        all attempted. That p-value is a chi-squared approximation.

    Raises
    ------
    ValueError
        If a column that is named does not exist.

    Examples
    --------
    >>> import vobench
    >>> from vobench import analysis
    >>> results = vobench.load_results("results/reference/quickstart")
    >>> first = analysis.compare(results).iloc[0]
    >>> first["setting"], first["other"], int(first["losses"]), first["method"]
    ('held_karp', 'balanced_cut', 0, 'exact')
    """
    by = columns(results, by)
    [measure] = columns(results, measure)
    rows = per_instance(results[attempted(results)])
    table = []
    for key, group in split(rows, by):
        scores = _scores(group, time_column(group) if measure == "seconds" else measure)
        pairs = [_pair(scores[[one, other]].dropna(), measure) for one, other in combinations(scores, 2)]
        ranks, friedman = _friedman(scores.dropna())
        for pair, corrected in zip(pairs, holm([pair["p_uncorrected"] for pair in pairs]), strict=True):
            ranked = {"mean_rank": ranks.get(pair["setting"]), "other_mean_rank": ranks.get(pair["other"])}
            table.append({**key, **pair, "p_value": corrected, **ranked, "friedman_p": friedman})
    return pd.DataFrame(table, columns=[*by, *_COLUMNS, "method", "instances"]).astype(
        dict.fromkeys(_COLUMNS[5:], float)
    )


def holm(p_values: Sequence[float]) -> np.ndarray:
    order = np.argsort(p_values, kind="stable")
    corrected = np.empty(len(p_values))
    corrected[order] = np.maximum.accumulate(np.array(p_values)[order] * np.arange(len(order), 0, -1))
    return np.minimum(corrected, 1)


def _scores(rows: pd.DataFrame, measure: str) -> pd.DataFrame:
    """An instance a row and a setting a column, with infinity for a failure."""
    instance = places(rows)
    scores = rows[measure].astype(object).where(rows["status"] == "ok", np.inf)
    return pd.DataFrame({name: scores[runs.index].set_axis(instance[runs.index]) for name, runs in by_setting(rows)})


def _pair(scores: pd.DataFrame, measure: str) -> dict:
    is_relative = measure in ("ratio", "ratio_bound", "deviation")
    leads = [_lead(own, other, is_relative) for own, other in scores.itertuples(index=False)]
    gaps = np.array([float(f"{lead:.9e}") for lead in leads if lead])  # so that rounding errors break no tie
    counts = {"wins": int((gaps > 0).sum()), "ties": len(scores) - len(gaps), "losses": int((gaps < 0).sum())}
    test = signed_rank(gaps)
    names = {"setting": scores.columns[0], "other": scores.columns[1]}
    return {**names, **counts, "p_uncorrected": test.p_value, "method": test.method, "instances": len(scores)}


def _lead(own: Any, other: Any, is_relative: bool) -> float:
    if not is_above(other, own) and not is_above(own, other):
        return 0
    if np.inf in (own, other):
        return _LEAD_OVER_FAILURE if other > own else -_LEAD_OVER_FAILURE
    return float((other - own) / (1 if is_relative else abs(other) + abs(own)))


def _friedman(scores: pd.DataFrame) -> tuple[dict[str, float], float]:
    """The mean ranks, and the p-value from the chi-squared approximation, corrected for ties."""
    from scipy.special import chdtrc

    settings = scores.shape[1]
    if settings < 3 or not len(scores):
        return {}, np.nan
    ranks = np.array([[_mean_rank(own, row) for own in row] for row in scores.to_numpy().tolist()])
    centred = ranks - (settings + 1) / 2
    spread = np.square(centred).sum()
    statistic = (settings - 1) * np.square(centred.sum(axis=0)).sum() / spread if spread else 0
    return dict(zip(scores, ranks.mean(axis=0).tolist(), strict=True)), float(chdtrc(settings - 1, statistic))


def _mean_rank(own: Any, everyone: list) -> float:
    better = sum(is_above(own, other) for other in everyone)
    worse = sum(is_above(other, own) for other in everyone)
    return (len(everyone) + 1 + better - worse) / 2
