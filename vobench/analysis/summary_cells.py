"""The summary as people read it: each mean with the count behind it, and no column that says nothing."""

import numpy as np
import pandas as pd

from vobench.analysis.cells import MISSING, Column, FormattedTable, heading_of, texts_of
from vobench.analysis.filters import FAILURES
from vobench.core.measures import find_measure

_COUNTS = ["setting", "shared", "instances", "solved", "own_rated", "no_optimum", "no_reference", *FAILURES]
_SPARE = (
    "own median s",
    "failed runs",
    "mean bound",
    "own mean ratio",
    "own dev. %",
    "optimal",
    "guarantee",
    "worst ratio",
)
_LEGENDS = {
    "deviation_mean": "Dev.: the mean deviation from the best known value.",
    "ratio_bound_mean": "Bound: the value over the best lower bound.",
    "solved": "Measures are over the instances on which all gave a value.",
    "own_deviation_mean": "Own: over all on which this one gave a value.",
    "own_ratio_mean": "Own: over all on which this one gave a value.",
}


def is_summary(table: pd.DataFrame) -> bool:
    return set(_COUNTS) <= set(table)


def summary_cells(table: pd.DataFrame) -> FormattedTable:
    chosen = table.attrs.get("measures", ())
    names = list(table)
    columns = [Column(heading_of(name), texts_of(table, name), False) for name in names[: names.index("setting") + 1]]
    columns.append(Column("over", _out_of(table["shared"], table["instances"])))

    lacks_optima = (table["own_rated"] < table["solved"]).any()
    shown = ["guarantee"]
    if lacks_optima or "deviation" in chosen:
        shown.append("deviation_mean")
    shown += ["ratio_mean", "ratio_max", "optimal_share"]
    if table["no_optimum"].any():
        shown.append("ratio_bound_mean")
    shown += [name for name in chosen if name not in shown]
    shown.append("seconds_median")
    if (table["solved"] != table["shared"]).any():
        shown += ["solved", "own_deviation_mean" if lacks_optima else "own_ratio_mean", "own_seconds_median"]
    measures = [_column(table, name) for name in shown if name in table]
    measures.append(Column("failed runs", _failures(table), False))
    columns += [column for column in measures if set(column.texts) - {MISSING, ""}]
    return FormattedTable.of(columns, spare=_SPARE)


def _column(table: pd.DataFrame, name: str) -> Column:
    texts = texts_of(table, name)
    legend = _LEGENDS.get(name, "")
    if name == "solved":
        texts = _out_of(table["solved"], table["instances"])
    elif name == "deviation_mean":
        texts = _with_count(texts, table["shared"], table["no_reference"])
    elif name in ("ratio_mean", "ratio_max", "optimal_share"):
        texts = _with_count(texts, table["shared"], table["no_optimum"])
        if name == "ratio_mean" and table["no_optimum"].any():
            legend = "The ratios and the share that is optimal are over the instances with a known optimum alone."
    elif name == "ratio_bound_mean":  # a lower bound of 0 says nothing
        texts = [text if np.isfinite(value) else MISSING for text, value in zip(texts, table[name], strict=True)]
    elif name == "seconds_median" and "clock" in table and len(table):
        legend = f"Seconds are {table['clock'].iloc[0]} time."
    elif (measure := find_measure(name)).meaning:
        legend = f"{measure.heading}: {measure.meaning}, as a {measure.instances} over the instances."
    return Column(heading_of(name), texts, legend=legend)


def _out_of(counts: pd.Series, totals: pd.Series) -> list[str]:
    return [f"{count} of {total}" for count, total in zip(counts, totals, strict=True)]


def _with_count(texts: list[str], shared: pd.Series, lacking: pd.Series) -> list[str]:
    """A mean over only some of the shared instances says over how many."""
    return [
        f"{text} ({total - gaps} of {total})" if 0 < gaps < total else text
        for text, total, gaps in zip(texts, shared, lacking, strict=True)
    ]


def _failures(table: pd.DataFrame) -> list[str]:
    counts = table[table.columns.intersection([*FAILURES, "skipped"])].to_dict("records")
    return [", ".join(f"{runs} {status.replace('_', ' ')}" for status, runs in row.items() if runs) for row in counts]
