"""Which rows may be compared with which."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

import pandas as pd

from vobench.algorithms.catalogue import ALGORITHMS
from vobench.core.errors import unknown
from vobench.core.numbers import FLOAT_TOLERANCE

GROUP = ("problem", "family")
INSTANCE = ["problem", "instance", "graph", "seed", "k"]
FAILURES = ("timeout", "out_of_memory", "error", "invalid")

CLOCKS = {"cpu_seconds": "user", "seconds": "wall"}

# Columns that a report adds to its rows, so that every part of the rows remembers what holds for the whole.
POSITION = "report_position"  # of the setting, in the user's order
CLOCK = "report_clock"  # the name of the one column of seconds that the report uses
GENERATED = "report_generated"  # whether the graphs are generated, where pooling has hidden their families
LEAST = "report_least"  # the best value that any setting found on the instance, whether it is shown or not

_MEANS = ("value", "ratio", "ratio_bound", "deviation", "hit", "seconds", "cpu_seconds", "system_seconds", "work")
_EXACT_MEANS = 2**29  # below it, two different means differ by more than the tolerance of floats
_WORTH_A_CURVE = 0.05  # seconds
_RANK = {name: rank for rank, name in enumerate(ALGORITHMS)}


def columns(results: pd.DataFrame, by: str | Sequence[str]) -> list[str]:
    names = [by] if isinstance(by, str) else list(by)
    for name in names:
        if name not in results:
            raise unknown("column", name, results.columns)
    return names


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


def shared(results: pd.DataFrame, by: Sequence[str] = ()) -> pd.DataFrame:
    """The ok rows, one for all trials, on the instances that every setting in their group solved.

    A setting that solved nothing in the group takes no part, and stale rows are compared among themselves.
    """
    results = per_instance(results)
    ok = results[results["status"] == "ok"]
    group = list(dict.fromkeys([*by, "problem", "stale"]))
    entrants = ok.groupby(group, dropna=False)["setting"].transform("nunique")
    solvers = ok.groupby(list(dict.fromkeys([*group, *INSTANCE])), dropna=False)["setting"].transform("nunique")
    return ok[(solvers == entrants).to_numpy(dtype=bool)]


def per_instance(results: pd.DataFrame) -> pd.DataFrame:
    """One row for each setting on each instance, which is the unit of all statistics.

    Trials give their mean; `best`, `worst` and `worst_bound` keep the extremes, and `hit` the share that were optimal.
    If any trial failed, the instance counts as failed: the others are the lucky ones.
    """
    if "worst_bound" in results:
        return results
    rows = results.reset_index(drop=True)
    rows = rows.assign(best=rows["value"], worst=rows["ratio"], worst_bound=rows["ratio_bound"], hit=_hits(rows))
    key = [name for name in (*INSTANCE, "family", "n", "setting", "stale") if name in rows]
    if not rows.duplicated(key).any():
        return rows
    rows = rows[
        ~rows.sort_values("status", key=lambda status: status != "ok", kind="stable")
        .duplicated([*key, *rows.columns.intersection(["trial"])])
        .sort_index()
    ]
    if rows["value"].dtype == "Int64" and (rows["value"].abs() > _EXACT_MEANS).any():
        rows = rows.astype({"value": object, "best": object})
    groups = rows.groupby(key, dropna=False, sort=False)
    means = {name: groups[name].transform("mean") for name in _MEANS if name in rows and rows[name].dtype != object}
    extremes = {name: groups[name].transform("max") for name in ("worst", "worst_bound")}
    if rows["value"].dtype == object:  # integers whose mean no float can hold
        means["value"] = groups["value"].transform(lambda values: sum(map(Fraction, values.dropna())) / len(values))
        extremes["best"] = groups["best"].transform(lambda values: min(values.dropna(), default=None))
    else:
        extremes["best"] = groups["best"].transform("min")
    if {"optimal", "stopped"} <= set(rows):
        extremes["optimal"] = groups["optimal"].transform("all")
        extremes["stopped"] = groups["stopped"].transform("any")
    rows = rows.assign(
        **means,
        **extremes,
        guarantee=rows["guarantee"].mask(rows["guarantee"].isna().groupby(groups.ngroup()).transform("any")),
    )
    return (
        rows.sort_values("status", key=lambda status: status == "ok", kind="stable").drop_duplicates(key).sort_index()
    )


def _hits(rows: pd.DataFrame) -> pd.Series:
    """1 where the value is the optimum. Integers are compared as such, since a float ratio hides a small gap."""
    known = rows[rows["ratio"].notna()]
    hits = [not is_above(*pair) for pair in zip(known["value"].tolist(), known["optimum"].tolist(), strict=True)]
    return pd.Series(hits, known.index, float)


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
