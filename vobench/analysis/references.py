"""Each instance's best known value, and the deviations from it."""

import math
from fractions import Fraction
from typing import Any

import pandas as pd

from vobench.analysis.filters import attempted, is_above, places
from vobench.analysis.trials import per_instance
from vobench.instances.benchmarks.sets import SETS, BenchmarkSet

# Columns that hold for the whole sweep, and stay with any part of its rows.
BEST_KNOWN = "report_best_known"  # the reference value, or else the best of any run, whether it is shown or not
HAS_REFERENCE = "report_has_reference"  # whether a value is published, or the optimum is known
HAS_RIVAL = "report_has_rival"  # whether several settings attempted the instance


def with_best_known(results: pd.DataFrame) -> pd.DataFrame:
    """The values are Python's numbers, so that none is rounded."""
    if BEST_KNOWN in results:
        return results
    rows = results.reset_index(drop=True)
    place = places(rows)
    references = _least(place, rows["optimum"]) | _least(place, rows["best_known"])
    known = _least(place, rows["value"].where(rows["status"] == "ok")) | references
    entrants = rows["setting"].where(attempted(rows)).groupby(place).transform("nunique")
    rows[BEST_KNOWN] = pd.Series([known.get(number) for number in place], rows.index, object)
    rows[HAS_REFERENCE] = place.isin(references)
    rows[HAS_RIVAL] = entrants > 1
    return rows


def with_deviations(results: pd.DataFrame) -> pd.DataFrame:
    """The rows of `per_instance`, each with the deviation of its mean. Nothing is measured against itself alone."""
    rows = per_instance(with_best_known(results))
    rated = rows[(rows["status"] == "ok") & (rows[HAS_REFERENCE] | rows[HAS_RIVAL])]
    found = map(deviation, rated["value"].tolist(), rated[BEST_KNOWN].tolist())
    return rows.assign(deviation=pd.Series(list(found), rated.index, float))


def deviation(value: Any, known: Any) -> float:
    """0 exactly if the two are equal, within the tolerance of floats."""
    if not is_above(value, known) and not is_above(known, value):
        return 0.0
    try:
        return float((Fraction(value) - Fraction(known)) / Fraction(known))
    except (ZeroDivisionError, OverflowError):
        return math.inf


def named_sets(rows: pd.DataFrame) -> list[BenchmarkSet]:
    """The benchmark sets that these rows ran on."""
    families = set(rows["family"])
    present = set(rows["instance"])
    candidates = [benchmark for name, benchmark in SETS.items() if name in families]
    return [one for one in candidates if any(f"{one.name}/{file.name}" in present for file in one.files)]


def _least(place: pd.Series, values: pd.Series) -> dict[int, Any]:
    least: dict[int, Any] = {}
    present = values.notna()
    for number, value in zip(place[present].tolist(), values[present].tolist(), strict=True):
        least[number] = min(value, least.get(number, value))
    return least
