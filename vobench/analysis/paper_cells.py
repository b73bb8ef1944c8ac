"""Table 1 as the paper prints it: its three columns, and then five of what was measured."""

import pandas as pd

from vobench.analysis.cells import MISSING, Column, FormattedTable, Power, cell, listed
from vobench.analysis.paper_table import COLUMNS

_MOST_NAMED = 4  # families


def is_table1(table: pd.DataFrame) -> bool:
    return set(COLUMNS) <= set(table)


def paper_cells(table: pd.DataFrame) -> FormattedTable:
    """An algorithm has one row for a problem, which pools its families."""
    rated = table["shared"] - table["no_optimum"]
    parts = table.assign(rated=rated, ratio_sum=table["ratio_mean"] * rated)
    groups = parts.groupby(["row", "setting"], sort=False)
    rows = groups[["rated", "ratio_sum", "instances"]].sum()
    rows = rows.join(groups[["guarantee", "paper_base", "ratio_max", "seconds_base", "work_base"]].max()).reset_index()
    means = (rows["ratio_sum"] / rows["rated"].where(rows["rated"] > 0)).astype(float)
    growth = rows[["seconds_base", "work_base"]].max(axis=1)
    columns = [
        Column("problem", list(rows["row"]), False),
        Column("factor", [cell("guarantee", factor) for factor in rows["guarantee"].tolist()]),
        Column("running time", [_power("O*({:.3f}^n)", base) for base in rows["paper_base"]], False),
        Column("algorithm", [cell("setting", name) for name in rows["setting"]], False),
        Column("graphs", [f"{count}/{total}" for count, total in zip(rows["rated"], rows["instances"], strict=True)]),
        Column("mean ratio", [cell("ratio_mean", mean) for mean in means.tolist()]),
        Column("worst ratio", [cell("ratio_max", worst) for worst in rows["ratio_max"].tolist()]),
    ]
    if growth.notna().any():
        legend = "The growth is the highest fit to time or work, and no asymptotic claim."
        columns.append(Column("fitted growth", [_power("{:.2f}^n", base) for base in growth], False, legend=legend))
    return FormattedTable.of(columns, _note(table) if len(table) else "")


def _power(pattern: str, base: float) -> str:
    return Power(pattern.format(base)) if pd.notna(base) else MISSING


def _note(table: pd.DataFrame) -> str:
    families = list(dict.fromkeys(table["family"]))
    where = listed(families) if len(families) <= _MOST_NAMED else f"{len(families)} families"
    if table["n_rated"].notna().any():
        where += f", up to n = {table['n_rated'].max()}"
    parts = [
        "The running times are the paper's, and assume fast matrix multiplication, which this code lacks.",
        f"The ratios are over the graphs that have a value and a known optimum, out of all that were tried ({where}).",
    ]
    if (table["guarantee"].notna() & table["paper_base"].isna()).any():
        parts.append("A factor without a running time is as its author states it.")
    baselines = table.dropna(subset="baseline_ratio")
    if len(baselines):
        names = listed(list(dict.fromkeys(baselines["best_baseline"])))
        ends = (cell("ratio_mean", float(baselines["baseline_ratio"].agg(end))) for end in ("min", "max"))
        parts.append(
            f"On the same graphs the best heuristic ({names}) has a mean ratio of {' to '.join(dict.fromkeys(ends))}."
        )
    return " ".join(parts)
