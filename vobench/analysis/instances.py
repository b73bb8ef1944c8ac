"""The table that this field's papers print: an instance a row, and the settings side by side."""

from typing import Any

import numpy as np
import pandas as pd

from vobench.analysis.filters import GENERATED, attempted, by_setting, is_above, places, time_column
from vobench.analysis.references import BEST_KNOWN, with_deviations
from vobench.core.measures import INSTANCE_MEASURES, find_measure

MAIN_MEASURES = ("best", "mean", "deviation", "seconds")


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
        whether it is optimal. Each setting has a column ``SETTING: MEASURE`` for each measure that the manual's guide
        to tables lists, and for ``proved`` and ``status``. The deviation is that of the mean over the trials from the
        best known value. It is empty where a setting would be measured against itself alone.

    Examples
    --------
    >>> from importlib.resources import files
    >>> import vobench
    >>> from vobench import analysis
    >>> results = vobench.load_results(files("vobench") / "example")
    >>> table = analysis.instance_table(results)
    >>> bool((table["held_karp: best"] == table["best_known"]).all())
    True
    """
    return instance_table_with(results, ())


def instance_table_with(results: pd.DataFrame, chosen: tuple[str, ...]) -> pd.DataFrame:
    """With the measures that the user chose to show, which may be any columns."""
    rows = with_deviations(results)
    rows = rows[attempted(rows)]
    clock = time_column(rows)
    rows = rows.assign(place=places(rows), seconds=rows[clock])
    informed = rows.sort_values("status", key=lambda status: status != "ok", kind="stable")
    firsts = informed.drop_duplicates("place").set_index("place").sort_index()
    known = firsts[BEST_KNOWN]
    optima = firsts["optimum"].tolist()
    proven = [pd.notna(optimum) and not is_above(value, optimum) for value, optimum in zip(known, optima, strict=True)]

    table = {"problem": firsts["problem"]} if firsts["problem"].nunique() > 1 else {}
    table |= {"instance": names(firsts), "n": firsts["n"], "m": firsts["m"], "best_known": _numbers(known)}
    table["proven"] = pd.Series(proven, firsts.index, bool)
    further = {}
    last: dict[str, pd.Series] = {}
    for setting, runs in by_setting(rows):
        runs = runs.drop_duplicates("place", keep="last").set_index("place")
        own = runs[runs["status"] == "ok"]
        measures = {name: own[name].reindex(firsts.index) for name in (*INSTANCE_MEASURES, *chosen)}
        table |= {f"{setting}: {name}": measures.pop(name) for name in MAIN_MEASURES}
        further[f"{setting}: lower_bound"] = measures.pop("lower_bound")
        further[f"{setting}: proved"] = own["optimal"].reindex(firsts.index, fill_value=False)
        further[f"{setting}: status"] = runs["status"].reindex(firsts.index)
        last |= {f"{setting}: {name}": column for name, column in measures.items()}
    frame = pd.DataFrame(table | further | last).reset_index(drop=True)
    frame.attrs = {"clock": clock, "measures": chosen}
    return frame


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


def by_measure(table: pd.DataFrame, measure: str) -> pd.DataFrame:
    """A setting a column, for those that have the measure."""
    present = [setting for setting in settings_of(table) if f"{setting}: {measure}" in table]
    return table[[f"{setting}: {measure}" for setting in present]].set_axis(present, axis=1)


def bests(table: pd.DataFrame, measure: str = "best") -> pd.DataFrame:
    """For each row and setting, whether no other setting did better."""
    values = by_measure(table, "mean" if measure == "deviation" else measure)  # the same order, and exact
    is_higher_better = find_measure(measure).better == "higher"
    marks = []
    for row in values.astype(object).to_numpy().tolist():
        present = [value for value in row if pd.notna(value)]
        if is_higher_better:
            top = max(present, default=None)
            marks.append([pd.notna(value) and not is_above(top, value) for value in row])
        else:
            low = min(present, default=None)
            marks.append([pd.notna(value) and not is_above(value, low) for value in row])
    return pd.DataFrame(np.array(marks, bool).reshape(values.shape), table.index, values.columns)


def _numbers(values: "pd.Series[Any]") -> pd.Series:
    is_small = all(value is None or abs(value) < 2**53 for value in values)
    return values.astype(float).convert_dtypes() if is_small else values
