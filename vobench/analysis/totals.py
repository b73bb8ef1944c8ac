"""The closing rows of the table of instances. Each covers one problem, and only the settings that ran on it."""

from dataclasses import dataclass
from typing import Literal

import pandas as pd

from vobench.analysis import instances
from vobench.analysis.cells import cell
from vobench.analysis.filters import is_above, split


@dataclass(frozen=True)
class Total:
    """`values` has a number for each instance and setting that counts, so the page can add up any part of them.

    The `kind` says what the row shows:
    - `mean`: each setting's mean, followed by its count if that is not of all the instances;
    - `shared mean`: the means on instances that count for every setting, with the count in the title;
    - `count`: the sum;
    - `out of`: the sum, and the number of instances that count.
    """

    problem: str
    title: str
    kind: Literal["mean", "shared mean", "count", "out of"]
    under: str  # the measure in whose column it stands
    values: pd.DataFrame
    legend: str = ""

    @property
    def full_title(self) -> str:
        if self.kind == "shared mean":
            return f"{self.title} on {len(self.values.dropna())} of {len(self.values)}"
        return self.title

    def text(self, setting: str) -> str:
        values = self.values[setting].dropna()
        if self.kind == "count":
            return str(int(values.sum()))
        if self.kind == "out of":
            return f"{int(values.sum())} of {len(values)}"
        mean = cell("deviation", float(values.mean()))
        if self.kind == "mean" and 0 < len(values) < len(self.values):
            return f"{mean} ({len(values)})"
        return mean


def totals(table: pd.DataFrame, ranked: str | None) -> list[Total]:
    """`ranked` is the measure whose best values are counted."""
    found = []
    for key, rows in split(table, ["problem"] if "problem" in table else []):
        found += _of_problem(rows, key.get("problem", ""), ranked)
    return found


def _of_problem(table: pd.DataFrame, problem: str, ranked: str | None) -> list[Total]:
    has_value = instances.by_measure(table, "best").notna()
    attempted = instances.by_measure(table, "status").notna().reindex(columns=has_value.columns, fill_value=True)
    has_value = has_value.loc[:, attempted.any()]
    settings = has_value.columns
    deviations = instances.by_measure(table, "deviation").reindex(columns=settings).astype(float)
    is_rated = deviations.notna().any(axis=None)

    found = []
    if is_rated:
        legend = "A mean deviation is from the best known value, over all instances or over the number in parentheses."
        found.append(Total(problem, "mean dev. %", "mean", "deviation", deviations, legend))
    if ranked and len(settings) > 1:
        bests = instances.bests(table, ranked).reindex(columns=settings)
        found.append(Total(problem, "bests", "count", ranked, bests.astype(float)))
    if is_rated:
        legend = "Met: its best trial is at or below the best known value."
        met = pd.DataFrame({setting: _meets(table, setting) for setting in settings})
        found.append(Total(problem, "best known met", "count", "best", met.where(deviations.notna()), legend))
    found.append(Total(problem, "with a value", "out of", "best", has_value.astype(float)))
    rated = deviations.dropna(axis=1, how="all")
    if len(rated.columns) > 1 and 0 < len(rated.dropna()) < len(table):
        legend = "The row with a count in its title is over the instances on which all gave a value."
        shared = rated.dropna().reindex(table.index)
        found.append(Total(problem, "dev. %", "shared mean", "deviation", shared, legend))
    return found


def _meets(table: pd.DataFrame, setting: str) -> pd.Series:
    """1 where the setting's best trial reaches or beats the best known value."""
    pairs = zip(table[f"{setting}: best"].tolist(), table["best_known"].tolist(), strict=True)
    return pd.Series([pd.notna(value) and not is_above(value, known) for value, known in pairs], table.index, float)
