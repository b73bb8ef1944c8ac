"""Which rows may be compared with which."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

import pandas as pd

from vobench.algorithms.catalogue import ALGORITHMS
from vobench.core.errors import unknown
from vobench.core.measures import INSTANCE_MEASURES, MEASURES
from vobench.core.numbers import FLOAT_TOLERANCE

GROUP = ("problem", "family")
INSTANCE = ["problem", "instance", "graph", "seed", "k"]
FAILURES = ("timeout", "out_of_memory", "error", "invalid")

CLOCKS = {"cpu_seconds": "user", "seconds": "wall"}

# Columns that a report adds to its rows, so that every part of the rows remembers what holds for the whole.
POSITION = "report_position"  # of the setting, in the user's order
CLOCK = "report_clock"  # the name of the one column of seconds that the report uses
GENERATED = "report_generated"  # whether the graphs are generated, where pooling has hidden their families

_WORTH_A_CURVE = 0.05  # seconds
_RANK = {name: rank for rank, name in enumerate(ALGORITHMS)}


def columns(results: pd.DataFrame, by: str | Sequence[str]) -> list[str]:
    names = [by] if isinstance(by, str) else list(by)
    for name in names:
        if name not in results:
            raise unknown("column", name, results.columns)
    return names


def check_measure(results: pd.DataFrame, name: str) -> str:
    """A measure that has a record, or any column of the rows."""
    if name not in MEASURES and name not in results:
        raise unknown("column", name, dict.fromkeys([*INSTANCE_MEASURES, *results.select_dtypes("number")]))
    return name


def split(results: pd.DataFrame, by: Sequence[str]) -> Iterator[tuple[dict[str, Any], pd.DataFrame]]:
    """Groups in natural order, with level=10 after level=2, and missing values as a group of their own."""
    groups: list[Any] = list(results.groupby(list(by), dropna=False, sort=False)) if by else [((), results)]
    for key, rows in sorted(groups, key=lambda group: [_natural(value) for value in group[0]]):
        yield dict(zip(by, key, strict=True)), rows


def by_setting(results: pd.DataFrame) -> list[tuple[str, pd.DataFrame]]:
    """In the order that the user chose. Otherwise in that of `vobench list`, and then users' algorithms."""
    groups = [(key["setting"], rows) for key, rows in split(results, ["setting"])]
    if POSITION in results:
        return sorted(groups, key=lambda group: group[1][POSITION].iloc[0])
    return sorted(groups, key=lambda group: _RANK.get(group[1]["algorithm"].iloc[0], len(_RANK)))


def is_above(value: Any, other: Any) -> bool:
    """Beyond the tolerance of floats. Whole numbers are exact, also where a column of mixed kinds made them floats."""
    inexact = any(isinstance(number, float) and not number.is_integer() for number in (value, other))
    return value > (other * (1 + 2 * FLOAT_TOLERANCE) if inexact else other)


def time_column(results: pd.DataFrame) -> str:
    """User time if all these runs have it and had one thread: page faults and neighbours do not count in it."""
    if CLOCK in results and len(results):
        return results[CLOCK].iloc[0]
    ok = results[results["status"] == "ok"]
    usable = "cpu_seconds" in ok and len(ok) and (ok["cpu_seconds"] > 0).all() and (ok["threads"] == 1).all()
    return "cpu_seconds" if usable else "seconds"


def count_instances(results: pd.DataFrame) -> int:
    """A run that never saw its graph has no fingerprint, and is on the instance of its name all the same."""
    return int(places(results).nunique())


def places(rows: pd.DataFrame) -> pd.Series:
    """A number for each run's instance, which is also its row in the table of instances."""
    names = ["problem", "family", "instance", "n", "seed", "k", "graph"]
    keys = rows[names].copy()
    for known, name in ((["problem", "family", "instance", "seed"], "n"), (names[:5], "k"), (names[:5], "graph")):
        if keys[name].isna().any() and keys[name].notna().any():
            keys[name] = keys[name].fillna(keys.groupby(known, dropna=False)[name].transform("first"))
    return keys.groupby(names, dropna=False).ngroup()


def has_curves(rows: pd.DataFrame) -> bool:
    """Whether a search improved on its first ordering, in a run that was long or had a time limit."""
    watched = rows["seconds"] > _WORTH_A_CURVE
    if "time_limit" in rows:
        watched |= rows["time_limit"].notna()
    return any(len(trace) > 1 for trace in rows.loc[watched, "trace"].dropna())


def is_polynomial(runs: pd.DataFrame) -> bool:
    entry = ALGORITHMS.get(runs["algorithm"].iloc[0])
    return entry is not None and (entry.heuristic or (bool(entry.needs) and runs["guarantee"].isna().all()))


def unfinished(results: pd.DataFrame) -> pd.Series:
    """The runs that failed, or were skipped for their size and not because they do not apply."""
    return results["status"].isin(FAILURES) | results["cause"].notna()


def attempted(results: pd.DataFrame) -> pd.Series:
    """Every run but those that do not apply."""
    return (results["status"] == "ok") | unfinished(results)


def applicable(results: pd.DataFrame) -> pd.DataFrame:
    """Without the settings that apply to no graph of their group, which would only fill a table with dashes."""
    settings = attempted(results).groupby([results[name] for name in (*GROUP, "setting")])
    return results[settings.transform("any").astype(bool)]


def _natural(value: Any) -> list[tuple[float, str]]:
    parts = re.split(r"(\d+(?:\.\d+)?(?:e-?\d+)?)", str(value))
    return [(float(part), "") if index % 2 else (-1, part) for index, part in enumerate(parts)]


def parameters(run: pd.Series) -> dict[str, Any]:
    """Those that a built-in algorithm ran with, as `theory` takes them. The row holds what epsilon chose."""
    entry = ALGORITHMS[run["algorithm"]]
    names = entry.parameters.keys() - ({"epsilon"} if entry.epsilon_sets else set())
    values = {name: run.get(f"algorithm_{name}", run.get(name)) for name in names}
    return {name: value for name, value in values.items() if pd.notna(value)}
