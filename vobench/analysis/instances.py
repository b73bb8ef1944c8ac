"""The table that this field's papers print: an instance a row, and the settings side by side."""

from typing import Any

import numpy as np
import pandas as pd

from vobench.analysis.choosing import least_values
from vobench.analysis.filters import (
    GENERATED,
    attempted,
    by_setting,
    is_above,
    per_instance,
    places,
    split,
    time_column,
)
from vobench.core.numbers import ratio


def instance_table(results: pd.DataFrame) -> pd.DataFrame:
    """Make the table with an instance a row and the settings side by side.

    `to_markdown` and `to_latex` set the best value of each row in bold, mark proved optima and failed runs, and close
    with each setting's mean deviation and the number of instances behind it.

    Parameters
    ----------
    results : pandas.DataFrame
        Rows from `vobench.load_results` or `vobench.run`.

    Returns
    -------
    pandas.DataFrame
        ``best_known`` is the published value or the optimum, and failing both the best in these rows. ``proven`` says
        whether it is optimal. Each setting has the columns ``SETTING: best``, ``mean``, ``deviation``, ``seconds``,
        ``lower_bound``, ``proved`` and ``status``. The deviation is that of the mean over the trials from the best
        known value.

    Examples
    --------
    >>> import vobench
    >>> from vobench import analysis
    >>> results = vobench.load_results("results/reference/quickstart")
    >>> table = analysis.instance_table(results)
    >>> bool((table["held_karp: best"] == table["best_known"]).all())
    True
    """
    rows = per_instance(results[attempted(results)])
    rows = rows.assign(place=places(rows), least=least_values(rows.assign(value=rows["best"])))
    informed = rows.sort_values("status", key=lambda status: status != "ok", kind="stable")
    firsts = informed.drop_duplicates("place").set_index("place").sort_index()
    clock = time_column(rows)
    known = _best_known(firsts)
    optima = firsts["optimum"].tolist()
    proven = [pd.notna(optimum) and not is_above(value, optimum) for value, optimum in zip(known, optima, strict=True)]

    table = {"problem": firsts["problem"]} if firsts["problem"].nunique() > 1 else {}
    table |= {"instance": names(firsts), "n": firsts["n"], "m": firsts["m"], "best_known": _numbers(known)}
    table["proven"] = pd.Series(proven, firsts.index, bool)
    further = {}
    for setting, runs in by_setting(rows):
        runs = runs.drop_duplicates("place", keep="last").set_index("place")
        own = runs[runs["status"] == "ok"]
        values = zip(own.index, own["value"].tolist(), strict=True)
        deviations = pd.Series([ratio(value, known[place]) - 1 for place, value in values], own.index, float)
        main = {"best": own["best"], "mean": own["value"], "deviation": deviations, "seconds": own[clock]}
        table |= {f"{setting}: {name}": part.reindex(firsts.index) for name, part in main.items()}
        further[f"{setting}: lower_bound"] = own["lower_bound"].reindex(firsts.index)
        further[f"{setting}: proved"] = own["optimal"].reindex(firsts.index, fill_value=False)
        further[f"{setting}: status"] = runs["status"].reindex(firsts.index)
    frame = pd.DataFrame(table | further).reset_index(drop=True)
    frame.attrs = {"clock": clock}
    return frame


def _best_known(instances: pd.DataFrame) -> pd.Series:
    candidates = zip(*(instances[name].tolist() for name in ("best_known", "optimum", "least")), strict=True)
    return pd.Series([next(filter(pd.notna, values), None) for values in candidates], instances.index, object)


def names(rows: pd.DataFrame) -> pd.Series:
    """A file goes by its path, and a generated graph by what generates it."""
    generated = rows["family"] + ", n=" + rows["n"].astype(str) + ", seed=" + rows["seed"].astype(str)
    reweighted = rows["instance"] + ", " + rows["weights"].fillna("") + ", seed=" + rows["seed"].astype(str)
    return generated.where(
        is_generated(rows), rows["instance"].where(rows["weights"].fillna("unit") == "unit", reweighted)
    )


def is_generated(rows: pd.DataFrame) -> pd.Series:
    """A family's label starts with its name. A file's is its folder."""
    if GENERATED in rows:
        return rows[GENERATED]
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


def deviations(table: pd.DataFrame) -> pd.DataFrame:
    """A setting a column, empty where it gave no value."""
    present = [setting for setting in settings_of(table) if f"{setting}: deviation" in table]
    return table[[f"{setting}: deviation" for setting in present]].set_axis(present, axis=1)


def shared_deviations(table: pd.DataFrame) -> pd.DataFrame:
    """On the instances that every setting solved, among the settings that solved any instance of that problem."""
    groups = split(table, ["problem"] if "problem" in table else [])
    parts = [deviations(rows).dropna(axis=1, how="all").dropna() for _, rows in groups]
    return pd.concat(parts) if parts else deviations(table)


def _numbers(values: "pd.Series[Any]") -> pd.Series:
    is_small = all(value is None or abs(value) < 2**53 for value in values)
    return values.astype(float).convert_dtypes() if is_small else values
