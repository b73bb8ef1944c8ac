"""The table that this field's papers print: an instance a row, and the settings side by side."""

from typing import Any

import numpy as np
import pandas as pd

from vobench.analysis.filters import attempted, by_setting, is_above, per_instance, split, time_column
from vobench.core.numbers import ratio

MEASURES = "best", "mean", "deviation", "seconds"


def instance_table(results: pd.DataFrame) -> pd.DataFrame:
    """One row an instance, with the columns `SETTING: best`, `mean`, `deviation` and `seconds` for each setting.

    `best_known` is the published value or the optimum, and failing both the best in these rows; `proven` says if it is
    optimal. The deviation is of the mean over the trials from it. `to_markdown` and `to_latex` mark the proven values,
    set the best of each row in bold, and close with the mean deviation, the bests, and the best known values met.
    """
    rows = per_instance(results[attempted(results)])
    rows = rows.assign(place=places(rows))
    firsts = rows.drop_duplicates("place").set_index("place").sort_index()
    clock = time_column(rows)
    answers = rows[rows["status"] == "ok"]
    least: dict[int, Any] = {}
    for place, value in zip(answers["place"].tolist(), answers["best"].tolist(), strict=True):
        least[place] = min(value, least.get(place, value))
    given = firsts["best_known"].astype(object).fillna(firsts["optimum"].astype(object))
    known = pd.Series(
        [least.get(place) if pd.isna(value) else value for place, value in given.items()], firsts.index, object
    )
    proven = [
        pd.notna(optimum) and not is_above(value, optimum)
        for value, optimum in zip(known, firsts["optimum"].tolist(), strict=True)
    ]

    table = {"problem": firsts["problem"]} if firsts["problem"].nunique() > 1 else {}
    table |= {"instance": names(firsts), "n": firsts["n"], "m": firsts["m"], "best_known": _numbers(known)}
    table["proven"] = pd.Series(proven, firsts.index, bool)
    for setting, runs in by_setting(rows):
        own = runs[runs["status"] == "ok"].set_index("place")
        deviation = [
            ratio(value, known[place]) - 1 for place, value in zip(own.index, own["value"].tolist(), strict=True)
        ]
        parts = own["best"], own["value"], pd.Series(deviation, own.index, float), own[clock]
        table |= {f"{setting}: {name}": part.reindex(firsts.index) for name, part in zip(MEASURES, parts, strict=True)}
    frame = pd.DataFrame(table).reset_index(drop=True)
    frame.attrs = {"clock": clock}
    return frame


def places(rows: pd.DataFrame) -> pd.Series:
    """The number of each run's instance, which is its row in the table."""
    return rows.groupby(["problem", "family", "instance", "n", "seed", "k", "graph"], dropna=False).ngroup()


def names(rows: pd.DataFrame) -> pd.Series:
    """A file goes by its path, and a generated graph by what generates it."""
    generated = rows["family"] + ", n=" + rows["n"].astype(str) + ", seed=" + rows["seed"].astype(str)
    reweighted = rows["instance"] + ", " + rows["weights"].fillna("") + ", seed=" + rows["seed"].astype(str)
    return generated.where(
        is_generated(rows), rows["instance"].where(rows["weights"].fillna("unit") == "unit", reweighted)
    )


def is_generated(rows: pd.DataFrame) -> pd.Series:
    """A family's label starts with its name. A file's is its folder."""
    pairs = zip(rows["family"].tolist(), rows["instance"].tolist(), strict=True)
    named = pd.Series([family.startswith(name) for family, name in pairs], rows.index, bool)
    return named & rows["read_as"].isna() if "read_as" in rows else named


def settings_of(table: pd.DataFrame) -> list[str]:
    """Those of an instance table; none for any other table."""
    found = [str(name).removesuffix(": best") for name in table if str(name).endswith(": best")]
    return found if {"instance", "best_known"} <= set(table) else []


def bests(table: pd.DataFrame) -> pd.DataFrame:
    """For each row and setting, whether no other setting did better."""
    values = table[[f"{setting}: best" for setting in settings_of(table)]].astype(object).to_numpy().tolist()
    least = [min((value for value in row if pd.notna(value)), default=None) for row in values]
    marks = [
        [pd.notna(value) and not is_above(value, low) for value in row] for row, low in zip(values, least, strict=True)
    ]
    return pd.DataFrame(
        np.array(marks, bool).reshape(len(table), len(settings_of(table))), table.index, settings_of(table)
    )


def known_met(table: pd.DataFrame, setting: str) -> int:
    """The number of instances on which a setting reaches or beats the best known value."""
    pairs = zip(table[f"{setting}: best"].tolist(), table["best_known"].tolist(), strict=True)
    return sum(pd.notna(value) and not is_above(value, known) for value, known in pairs)


def mean_deviations(table: pd.DataFrame) -> pd.Series:
    """Over the instances that every setting solved, among those of each problem that it solved any of."""
    present = [setting for setting in settings_of(table) if f"{setting}: deviation" in table]
    parts = [
        rows[[f"{setting}: deviation" for setting in present]]
        .set_axis(present, axis=1)
        .dropna(axis=1, how="all")
        .dropna()
        for _, rows in split(table, [name for name in ("problem",) if name in table])
    ]
    return pd.concat(parts).mean() if parts else pd.Series(dtype=float)


def _numbers(values: pd.Series) -> pd.Series:
    is_small = all(value is None or abs(value) < 2**53 for value in values)
    return values.astype(float).convert_dtypes() if is_small else values
