"""Which rows may be compared with which."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

import pandas as pd

from vobench.catalogue import ALGORITHMS
from vobench.errors import unknown

GROUP = ("problem", "family")
INSTANCE = ["problem", "instance", "graph", "seed", "k"]
FAILURES = ("timeout", "out_of_memory", "error", "invalid")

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
    """In the order of `vobench list`, and then users' algorithms."""
    groups = [(key["setting"], rows) for key, rows in split(results, ["setting"])]
    return sorted(groups, key=lambda group: _RANK.get(group[1]["algorithm"].iloc[0], len(_RANK)))


def shared(results: pd.DataFrame, by: Sequence[str] = ()) -> pd.DataFrame:
    """The ok rows on the instances that every setting in their group solved.

    A setting that solved nothing in the group takes no part, and stale rows are compared among themselves.
    """
    ok = results[results["status"] == "ok"]
    group = list(dict.fromkeys([*by, "problem", "stale"]))
    entrants = ok.groupby(group, dropna=False)["setting"].transform("nunique")
    solvers = ok.groupby(list(dict.fromkeys([*group, *INSTANCE])), dropna=False)["setting"].transform("nunique")
    return ok[(solvers == entrants).to_numpy(dtype=bool)]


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
