"""Which setting is better, and whether that could be chance."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from vobench.analysis.filters import attempted, by_setting, check_measure, columns, is_above, places, split, time_column
from vobench.analysis.references import BEST_KNOWN, deviation, with_deviations
from vobench.analysis.signed_rank import signed_rank
from vobench.core.errors import unknown

_LEAD_OVER_FAILURE = 1e300
_FAILURE_RULES = {
    "lose": "A failed run loses to one that gave a value, and those forfeits are among the wins and losses.",
    "apart": "Wins, ties, losses and tests are on the instances on which both gave a value. "
    "Forfeits are those on which only one did.",
}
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


def compare(
    results: pd.DataFrame, measure: str = "value", by: str | Sequence[str] = ("problem",), failures: str = "lose"
) -> pd.DataFrame:
    """Count wins and losses for each pair of settings, and test whether they could be chance.

    A setting wins on an instance where its measure is lower. Trials count as their mean.

    Parameters
    ----------
    results : pandas.DataFrame
        Rows from `vobench.load_results` or `vobench.run`.
    measure : str
        The column to compare, such as ``value``, ``seconds``, ``ratio`` or ``deviation``.
    by : str or list of str
        The columns whose values make a group.
    failures : {"lose", "apart"}
        With ``lose``, a pair is compared on all the instances that both attempted. A failed run loses to one that gave
        a value, and two failures tie. With ``apart``, it is compared only where both gave a value.

    Returns
    -------
    pandas.DataFrame
        A row for each pair in each group. ``p_value`` is from the two-sided Wilcoxon signed-rank test, under Holm's
        correction for the pairs in the group. ``favours`` names the setting whose wins have the greater rank sum,
        whatever the p-value. ``forfeit_wins`` and ``forfeit_losses`` count the instances on which only one of the two
        gave a value. ``method`` is ``exact``, also with ties, for at least 1,000 unequal instances. Ratios and
        deviations are ranked by their differences. Other measures are ranked by the difference over the pair's sum, so
        that heavy instances do not drown the rest. With three settings or more, the mean ranks and ``friedman_p`` are
        Friedman's, on the instances that count for all. That p-value is a chi-squared approximation.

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
    >>> first = analysis.compare(results).iloc[0]
    >>> first["setting"], first["other"], int(first["losses"]), first["method"]
    ('held_karp', 'balanced_cut', 0, 'exact')
    """
    by = columns(results, by)
    check_measure(results, measure)
    if failures not in _FAILURE_RULES:
        raise unknown("rule for failures", failures, _FAILURE_RULES)
    rows = with_deviations(results)
    table = []
    for key, group in split(rows[attempted(rows)], by):
        group = group.assign(place=places(group))
        scores = _scores(group, measure)
        failed = pd.DataFrame({name: runs["status"] != "ok" for name, runs in _by_place(group)}).reindex(scores.index)
        counted = scores if failures == "lose" else scores.mask(failed.eq(True))
        known = group.drop_duplicates("place").set_index("place")[BEST_KNOWN]
        pairs = [
            _pair(counted[[one, other]].dropna(), measure, known) | _forfeits(failed[one], failed[other])
            for one, other in combinations(scores, 2)
        ]
        ranks, friedman = _friedman(counted.dropna())
        for pair, corrected in zip(pairs, holm([pair["p_uncorrected"] for pair in pairs]), strict=True):
            ranked = {"mean_rank": ranks.get(pair["setting"]), "other_mean_rank": ranks.get(pair["other"])}
            table.append({**key, **pair, "p_value": corrected, **ranked, "friedman_p": friedman})
    names = [*by, *_COLUMNS, "method", "instances", "favours", "forfeit_wins", "forfeit_losses"]
    frame = pd.DataFrame(table, columns=names).astype(dict.fromkeys(_COLUMNS[5:], float))
    frame.attrs["note"] = f"The first wins where its {measure.replace('_', ' ')} is lower. {_FAILURE_RULES[failures]}"
    return frame


def holm(p_values: Sequence[float]) -> np.ndarray:
    order = np.argsort(p_values, kind="stable")
    corrected = np.empty(len(p_values))
    corrected[order] = np.maximum.accumulate(np.array(p_values)[order] * np.arange(len(order), 0, -1))
    return np.minimum(corrected, 1)


def _by_place(rows: pd.DataFrame) -> list[tuple[str, pd.DataFrame]]:
    return [(name, runs.drop_duplicates("place", keep="last").set_index("place")) for name, runs in by_setting(rows)]


def _scores(rows: pd.DataFrame, measure: str) -> pd.DataFrame:
    """An instance a row and a setting a column, with infinity for a failure.

    Deviations are ordered by their values, which are exact.
    """
    column = {"seconds": time_column(rows), "deviation": "value"}.get(measure, measure)
    return pd.DataFrame(
        {name: runs[column].astype(object).where(runs["status"] == "ok", np.inf) for name, runs in _by_place(rows)}
    )


def _forfeits(own_failed: pd.Series, other_failed: pd.Series) -> dict[str, Any]:
    return {
        "forfeit_wins": int((own_failed.eq(False) & other_failed.eq(True)).sum()),
        "forfeit_losses": int((own_failed.eq(True) & other_failed.eq(False)).sum()),
    }


def _pair(scores: pd.DataFrame, measure: str, known: pd.Series) -> dict[str, Any]:
    setting, other = scores.columns
    triples = zip(scores[setting], scores[other], known[scores.index], strict=True)
    leads = [_lead(measure, *triple) for triple in triples]
    gaps = np.array([float(f"{lead:.9e}") for lead in leads if lead])  # so that rounding errors break no tie
    counts = {"wins": int((gaps > 0).sum()), "ties": len(scores) - len(gaps), "losses": int((gaps < 0).sum())}
    test = signed_rank(gaps)
    outcome = {"p_uncorrected": test.p_value, "method": test.method, "favours": {1: setting, -1: other}.get(test.sign)}
    return {"setting": setting, "other": other, **counts, **outcome, "instances": len(scores)}


def _lead(measure: str, own: Any, other: Any, known: Any) -> float:
    if not is_above(other, own) and not is_above(own, other):
        return 0
    sign = 1 if other > own else -1
    if np.inf in (own, other):
        return sign * _LEAD_OVER_FAILURE
    if measure == "deviation":
        gap = abs(Fraction(other) - Fraction(own))
        return sign * min(deviation(Fraction(known) + gap, Fraction(known)), _LEAD_OVER_FAILURE / 2)
    if measure in ("ratio", "ratio_bound"):
        return float(other - own)
    return float((other - own) / (abs(other) + abs(own)))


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
