"""Combine an instance's trials. One setting on one instance is the unit of all statistics."""

import statistics
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import pandas as pd

from vobench.analysis.filters import INSTANCE, is_above
from vobench.core.measures import MEASURES, Measure, Statistic

_EXACT_MEANS = 2**29  # below it, two different means differ by more than the tolerance of floats
_EXTREMES: dict[str, Callable[[list[Any]], Any]] = {"min": min, "max": max, "all": all, "any": any}
_COMBINED = "report_combined"  # a column that marks the rows as done


def per_instance(results: pd.DataFrame) -> pd.DataFrame:
    """One row for each setting on each instance, with a column for each measure.

    If any trial failed, the instance counts as failed: the others are the lucky ones.
    """
    if _COMBINED in results:
        return results
    rows = results.reset_index(drop=True)
    rows["hit"] = _hits(rows)
    measures = [measure for measure in MEASURES.values() if (measure.source or measure.name) in rows]
    rows = rows.assign(**{measure.name: _of_each_run(rows, measure) for measure in measures}, **{_COMBINED: True})
    key = [name for name in (*INSTANCE, "family", "n", "setting", "stale") if name in rows]
    if not rows.duplicated(key).any():
        return rows.assign(**{measure.name: float("nan") for measure in measures if measure.trials == "std"})

    answers_first = rows.sort_values("status", key=lambda status: status != "ok", kind="stable")
    is_copy = answers_first.duplicated([*key, *rows.columns.intersection(["trial"])])
    rows = rows[~is_copy.sort_index()]
    unit = rows.groupby(key, dropna=False, sort=False).ngroup()
    how: dict[str, Statistic] = dict.fromkeys(_varying_numbers(rows, unit), "mean")
    how |= {measure.name: measure.trials for measure in measures}
    combined = {name: _combine(rows[name], unit, statistic) for name, statistic in how.items()}
    lacks_guarantee = rows["guarantee"].isna().groupby(unit).transform("any")
    combined["guarantee"] = combined["guarantee"].mask(lacks_guarantee)
    failures_first = rows.assign(**combined).sort_values("status", key=lambda status: status == "ok", kind="stable")
    return failures_first.drop_duplicates(key).sort_index()


def shared(results: pd.DataFrame) -> pd.DataFrame:
    """The rows of `per_instance` on the instances on which every setting gave a value.

    A setting that gave none for a problem takes no part, and stale rows are compared among themselves.
    """
    results = per_instance(results)
    ok = results[results["status"] == "ok"]
    entrants = ok.groupby(["problem", "stale"], dropna=False)["setting"].transform("nunique")
    solvers = ok.groupby(["stale", *INSTANCE], dropna=False)["setting"].transform("nunique")
    return ok[(solvers == entrants).to_numpy(dtype=bool)]


def _of_each_run(rows: pd.DataFrame, measure: Measure) -> pd.Series:
    values = rows[measure.source or measure.name]
    if measure.convert:
        return values.map(measure.convert).astype(float)
    return values


def _hits(rows: pd.DataFrame) -> pd.Series:
    """1 where the value is the optimum. Integers are compared as such, since a float ratio hides a small gap."""
    known = rows[rows["ratio"].notna()]
    hits = [not is_above(*pair) for pair in zip(known["value"].tolist(), known["optimum"].tolist(), strict=True)]
    return pd.Series(hits, known.index, float)


def _varying_numbers(rows: pd.DataFrame, unit: pd.Series) -> list[str]:
    """The columns that differ between trials and have no record, such as an algorithm's details."""
    numbers = rows.select_dtypes("number").drop(columns=[*MEASURES, "trial"], errors="ignore")
    groups = numbers.groupby(unit)
    varies = (groups.min() < groups.max()).any()
    return list(varies[varies].index)


def _combine(values: pd.Series, unit: pd.Series, statistic: Statistic) -> pd.Series:
    is_large = values.dtype == "Int64" and (values.abs() > _EXACT_MEANS).any()
    if values.dtype == object or (is_large and statistic in ("mean", "std")):
        groups = values.astype(object).groupby(unit)
        exact = {number: _exactly(own.dropna().tolist(), statistic) for number, own in groups}
        return pd.Series([exact[number] for number in unit], values.index, object)
    groups = values.groupby(unit)
    combined = groups.transform(statistic)
    if statistic == "mean" and values.dtype == float:  # the mean of equal floats need not equal them
        least = groups.transform("min")
        return combined.mask(least == groups.transform("max"), least)
    return combined


def _exactly(values: list[Any], statistic: Statistic) -> Any:
    """For integers whose mean no float can hold."""
    if not values or (statistic == "std" and len(values) < 2):
        return None
    if statistic == "mean":
        return sum(map(Fraction, values)) / len(values)
    if statistic == "std":
        return statistics.stdev(map(Fraction, values))
    return _EXTREMES[statistic](values)
