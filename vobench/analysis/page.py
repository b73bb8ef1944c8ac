"""The report's HTML page, which needs no other file."""

import base64
from itertools import groupby
from pathlib import Path

import jinja2
import pandas as pd

from vobench.algorithms.catalogue import ALGORITHMS
from vobench.analysis.answer import Answer
from vobench.analysis.cells import FormattedTable, Power, Title
from vobench.analysis.explorer import explorer_data
from vobench.analysis.figures import Drawn
from vobench.analysis.filters import attempted
from vobench.analysis.formatting import cells
from vobench.analysis.paper_table import ROWS
from vobench.analysis.tables import as_json

_MOST_MESSAGES = 50
_MOST_SIDE_BY_SIDE = 18  # columns; past that, the algorithms go one below the other
_LONGEST_UNBROKEN = 24  # characters of a cell that does not wrap
_IN_TABLE1 = {
    *(name for *_, algorithms in ROWS for name in algorithms),
    *(name for name, entry in ALGORITHMS.items() if entry.heuristic),
    *("held_karp", "exact"),
}


def render(
    title: str,
    rows: pd.DataFrame,
    answers: list[Answer],
    tables: dict[str, pd.DataFrame],
    figures: dict[str, list[Drawn]],
    provenance: pd.DataFrame | None,
) -> str:
    tried = rows[attempted(rows)]
    instances = tables["instances"]
    tables = {**tables, "failures": tables["failures"].head(_MOST_MESSAGES)}
    shown = {name: _fitted(table) for name, table in tables.items() if len(table) and name != "instances"}
    environment = jinja2.Environment(loader=jinja2.PackageLoader("vobench.analysis", "."), autoescape=True)
    return environment.get_template("report.html.jinja").render(
        title=title,
        runs=count_runs(rows),
        statuses=tried["status"].value_counts().to_dict(),
        warnings=rows.attrs.get("warnings", []),
        opens_with_table1=_opens_with_table1(tried, tables["table1"]),
        answers=answers,
        answer_figures={figure.title: figure for figure in figures.get("answer", [])},
        figures={name: panels for name, panels in figures.items() if name != "answer"},
        tables=shown,
        explorer=explorer_data(tried, instances, provenance) if len(instances) else None,
        writers=[] if provenance is None else provenance.astype(object).fillna("–").to_dict("records"),
        longest_unbroken=_LONGEST_UNBROKEN,
        spans=_spans,
        is_title=lambda row: isinstance(row, Title),
        is_power=lambda text: isinstance(text, Power),
        as_json=as_json,
        embedded=_embedded,
    )


def count_runs(rows: pd.DataFrame) -> str:
    """Of rows that have been selected, and without the runs that do not apply."""
    shown = int(attempted(rows).sum())
    everything = rows.attrs.get("runs", shown)
    return f"{shown:,} runs" if shown == everything else f"{shown:,} of {everything:,} runs"


def _opens_with_table1(tried: pd.DataFrame, table1: pd.DataFrame) -> bool:
    """Whether the sweep is of the paper's algorithms and their baselines, and not of one algorithm's settings."""
    algorithms = set(tried["algorithm"])
    is_tuning = len(algorithms) == 1 and tried["setting"].nunique() > 1
    return bool(table1["ratio_mean"].notna().any()) and algorithms <= _IN_TABLE1 and not is_tuning


def _fitted(table: pd.DataFrame) -> FormattedTable:
    shown = cells(table)
    if table.attrs.get("side_by_side") and len(shown.headings) > _MOST_SIDE_BY_SIDE:
        return shown.stacked()
    return shown.in_blocks()


def _spans(table: FormattedTable) -> list[tuple[str, int]]:
    return [(group, len(list(members))) for group, members in groupby(table.groups)]


def _embedded(png: Path) -> str:
    return base64.b64encode(png.read_bytes()).decode()
