"""Which setting is better, and whether that could be chance."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np
import pandas as pd

from vobench.analysis.filters import attempted, by_setting, columns, is_above, per_instance, split, time_column
from vobench.analysis.instances import places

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
    """One row for each pair of settings in each group. `setting` wins on an instance where its `measure` is lower.

    An instance's trials count as their mean, and a failed run loses to any that finished. `p_value` is from the
    two-sided Wilcoxon signed-rank test, under Holm's correction for the pairs in the group. It ranks the differences
    relative to the pair's sum, so that heavy instances do not drown the rest; a ratio or deviation is relative already.
    With three settings or more, the mean ranks and `friedman_p` are Friedman's, on the instances that all attempted.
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
    return pd.DataFrame(table, columns=[*by, *_COLUMNS]).astype(dict.fromkeys(_COLUMNS[5:], float))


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
    from scipy.stats import wilcoxon

    leads = []
    is_relative = measure in ("ratio", "ratio_bound", "deviation")
    for own, other in scores.itertuples(index=False):
        if is_above(other, own) or is_above(own, other):
            failed = np.inf in (own, other)
            leads.append(
                (1e300 if other > own else -1e300)
                if failed
                else (other - own) / (1 if is_relative else abs(other) + abs(own))
            )
    gaps = np.array([float(f"{float(lead):.9e}") for lead in leads])  # so that rounding errors break no tie
    counts = {"wins": int((gaps > 0).sum()), "ties": len(scores) - len(gaps), "losses": int((gaps < 0).sum())}
    p_value = float(wilcoxon(gaps).pvalue) if len(gaps) else 1.0
    return {"setting": scores.columns[0], "other": scores.columns[1], **counts, "p_uncorrected": p_value}


def _friedman(scores: pd.DataFrame) -> tuple[dict[str, float], float]:
    from scipy.stats import friedmanchisquare

    if scores.shape[1] < 3 or not len(scores):
        return {}, np.nan
    ranks = np.array(
        [
            [(1 + sum(1 + is_above(own, x) - is_above(x, own) for x in row)) / 2 for own in row]
            for row in scores.to_numpy().tolist()
        ]
    )
    p_value = float(friedmanchisquare(*ranks.T).pvalue) if ranks.std(axis=1).any() else 1.0
    return dict(zip(scores, ranks.mean(axis=0).tolist(), strict=True)), p_value
