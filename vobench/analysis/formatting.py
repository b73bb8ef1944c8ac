"""A table as people read it: rounded, with intervals beside their values, and without counts that are all 0."""

from numbers import Number
from typing import Any

import pandas as pd

from vobench.analysis import instances
from vobench.analysis.cells import FormattedTable, cell, seconds_cell
from vobench.analysis.filters import FAILURES
from vobench.analysis.instance_cells import instance_cells

_HEADINGS = {
    "setting": "algorithm",
    "ratio_mean": "mean ratio",
    "ratio_max": "worst ratio",
    "optimal_share": "optimal",
    "ratio_bound_mean": "mean bound",
    "ratio_bound_max": "worst bound",
    "seconds_median": "median s",
    "speedup": "speed-up",
    "n_compared": "at n",
    "n_rated": "ratios to n",
    "n_smallest": "measured from n",
    "n_measured": "measured to n",
    "p_value": "p (Holm)",
    "method": "Wilcoxon test",
    "friedman_p": "Friedman p (approx.)",
    "deviation": "dev. %",
    "shared": "over",
    "own_ratio_mean": "own mean ratio",
    "own_ratio_bound_mean": "own mean bound",
    "own_seconds_median": "own median s",
}
_INTERVALS = {
    "ratio_mean": ("ratio_low", "ratio_high"),
    "base": ("base_low", "base_high"),
    "speedup": ("speedup_min", "speedup_max"),
}
_ONLY_IF_ANY = (*FAILURES, "skipped", "no_optimum", "unfinished", "baseline_unfinished", "censored_sizes")


def cells(table: pd.DataFrame | pd.Series) -> FormattedTable:
    table = flat(table)
    if instances.settings_of(table):
        return instance_cells(table)
    text = {name: [cell(_last(name), value) for value in table[name].tolist()] for name in table}
    for name in text:
        if isinstance(name, tuple) and name[-1] == "seconds" and "note" in table.attrs:
            text[name] = list(map(seconds_cell, table[name]))
    for name, (low, high) in _INTERVALS.items():
        if {name, low, high} <= text.keys():
            ends = zip(text[name], text.pop(low), text.pop(high), strict=True)
            text[name] = [value if a == b else f"{value} [{a}, {b}]" for value, a, b in ends]
    hidden = [name for name in _ONLY_IF_ANY if name in text and not table[name].any()]
    if "no_optimum" in hidden:
        hidden += ["ratio_bound_mean", "ratio_bound_max"]  # the same as the ratios
    if "ok" in text:
        hidden += ["runs", "ok"] if "instances" in text else ["runs"]
    notes = [table.attrs["note"]] if "note" in table.attrs else []
    if {"shared", "instances"} <= text.keys():
        hidden += _spell_out_coverage(table, text, notes)
    if {"method", "p_value"} <= text.keys() and table["method"].nunique() == 1:
        hidden += ["method", "instances"]  # the instances are the wins, ties and losses
        notes.append(f"p: Wilcoxon's signed-rank test ({table['method'].iloc[0]}), two-sided, with Holm's correction.")
    if "clock" in text and table["clock"].nunique() == 1:
        hidden.append("clock")
        notes.append(f"Seconds are {table['clock'].dropna().iloc[0]} time.")
    names = [name for name in text if name not in hidden]
    groups = [", ".join(map(str, name[:-1])).strip(", ") if isinstance(name, tuple) else "" for name in names]
    headings = [_heading(_last(name), table.attrs.get("spelled", False)) for name in names]
    rows = [list(row) for row in zip(*(text[name] for name in names), strict=True)]
    return FormattedTable(
        headings,
        rows,
        [_is_numeric(table[name]) or _last(name) == "solved" for name in names],
        groups,
        note=" ".join(notes),
    )


def _spell_out_coverage(table: pd.DataFrame, text: dict[Any, list[str]], notes: list[str]) -> list[str]:
    """Write counts of instances as "5 of 12". Returns the columns that this makes needless."""
    for name in text.keys() & {"shared", "solved"}:
        text[name] = [f"{count} of {total}" for count, total in zip(text[name], text["instances"], strict=True)]
    needless = ["instances", "own_rated"]
    own = [name for name in text if str(name).startswith("own_") and name != "own_base"]
    if "solved" not in table or (table["solved"] == table["shared"]).all():
        return [*needless, "solved", *own]
    notes.append(
        "The measures are over the instances that all solved. An own measure is over all that this one solved."
    )
    if "own_rated" not in table or (table["own_rated"] == table["solved"]).all():
        return [*needless, "own_ratio_bound_mean"]
    if "own_ratio_mean" in text:
        for row, (rated, solved) in enumerate(zip(table["own_rated"], table["solved"], strict=True)):
            if 0 < rated < solved:
                text["own_ratio_mean"][row] += f" ({rated} of {solved})"
    return needless


def flat(table: pd.DataFrame | pd.Series) -> pd.DataFrame:
    """With the index as columns, if it holds more than row numbers. A pivot's column labels stay as typed."""
    table = table.to_frame() if isinstance(table, pd.Series) else table
    spelled = any(table.columns.names)
    if any(table.index.names) or (len(table) and not pd.api.types.is_integer_dtype(table.index)):
        table = table.reset_index(col_level=-1, allow_duplicates=True)
    if isinstance(table.columns, pd.MultiIndex) or spelled:
        levels = table.columns.names
        table = table.set_axis(pd.Index([_labelled(name, levels) for name in table], tupleize_cols=False), axis=1)
    table = table.loc[:, ~table.columns.duplicated()]
    table.attrs = {**table.attrs, "spelled": spelled}
    return table


def _labelled(name: Any, levels: list) -> Any:
    """A number that heads a column is shown with what it is a value of."""
    parts = zip(levels, name if isinstance(name, tuple) else (name,), strict=True)
    shown = tuple(f"{level}={part}" if level and isinstance(part, Number) else part for level, part in parts)
    return shown if isinstance(name, tuple) else shown[0]


def _last(name: Any) -> str:
    return str(name[-1] if isinstance(name, tuple) else name)


def _heading(name: str, spelled: bool) -> str:
    return name if spelled else _HEADINGS.get(name, name.replace("_", " "))


def _is_numeric(column: pd.Series) -> bool:
    return pd.api.types.is_numeric_dtype(column) or (
        len(column) > 0 and all(isinstance(value, Number) for value in column.dropna()) and column.notna().any()
    )
