"""A table as people read it: rounded, with intervals beside their values, and without counts that are all 0."""

from numbers import Number
from typing import Any

import pandas as pd

from vobench.analysis import instances
from vobench.analysis.cells import INTERVALS, Column, FormattedTable, cell, heading_of, measure_cell, texts_of
from vobench.analysis.filters import FAILURES
from vobench.analysis.instance_cells import Layout, compact_cells
from vobench.analysis.paper_cells import is_table1, paper_cells
from vobench.analysis.summary_cells import is_summary, summary_cells
from vobench.core.measures import MEASURES, find_measure

_ONLY_IF_ANY = (
    *(*FAILURES, "skipped", "no_optimum", "unfinished", "baseline_unfinished", "censored_sizes"),
    *("forfeit_wins", "forfeit_losses"),
)
# What a narrow page gives up of the tables of pairs, growth and crossovers. Each is known by a column of its own.
_SPARE = {
    "favours": ("p_uncorrected", "friedman_p", "other_mean_rank", "mean_rank", "forfeit_losses", "forfeit_wins"),
    "censored_sizes": ("scale", "points", "clock", "censored_sizes"),
    "overtakes_at": ("n_smallest", "n_measured", "clock"),
}


def cells(table: pd.DataFrame | pd.Series) -> FormattedTable:
    table = flat(table)
    if instances.settings_of(table):
        return compact_cells(Layout(table))
    if is_table1(table):
        return paper_cells(table)
    if is_summary(table):
        return summary_cells(table)
    hidden = {name for name in _ONLY_IF_ANY if name in table and not table[name].any()}
    for name, ends in INTERVALS.items():
        if {name, *ends} <= set(table):
            hidden.update(ends)
    notes = [table.attrs["note"]] if "note" in table.attrs else []
    if {"method", "p_value"} <= set(table) and table["method"].nunique() == 1:
        hidden.update(["method", "instances"])  # the instances are the wins, ties and losses
        notes.append(f"p: Wilcoxon's signed-rank test ({table['method'].iloc[0]}), two-sided, with Holm's correction.")
    if "clock" in table and table["clock"].nunique() == 1:
        hidden.add("clock")
        notes.append(f"Seconds are {table['clock'].dropna().iloc[0]} time.")
    spare = [heading_of(name) for own, names in _SPARE.items() if own in table for name in names]
    columns = [_column(table, name) for name in table if name not in hidden]
    return FormattedTable.of(columns, " ".join(notes), spare)


def _column(table: pd.DataFrame, name: Any) -> Column:
    last = str(name[-1] if isinstance(name, tuple) else name)
    group = ", ".join(map(str, name[:-1])).strip(", ") if isinstance(name, tuple) else ""
    heading = last if table.attrs["spelled"] else heading_of(last)
    if table.attrs.get("side_by_side") and last in MEASURES:
        measure = find_measure(last)
        heading = measure.heading
        texts = [measure_cell(measure, value) for value in table[name].tolist()]
    elif isinstance(name, str):
        texts = texts_of(table, name)
    else:
        texts = [cell(last, value) for value in table[name].tolist()]
    return Column(heading, texts, _is_numeric(table[name]) or last == "solved", group)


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


def _is_numeric(column: pd.Series) -> bool:
    return pd.api.types.is_numeric_dtype(column) or (
        len(column) > 0 and all(isinstance(value, Number) for value in column.dropna()) and column.notna().any()
    )
