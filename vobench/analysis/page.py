"""The report's HTML page, which needs no other file."""

import base64
import json
from itertools import groupby
from pathlib import Path

import jinja2
import pandas as pd

from vobench.analysis.answer import Answer
from vobench.analysis.cells import FormattedTable, Title
from vobench.analysis.figures import Drawn
from vobench.analysis.filters import attempted, places, time_column
from vobench.analysis.formatting import cells
from vobench.analysis.tables import as_json

_MOST_MESSAGES = 50
_MOST_CHARACTERS = 138  # across one table on the page; a wider one goes on below
_LONGEST_UNBROKEN = 24  # characters of a cell that does not wrap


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
    shown = {name: cells(table).in_blocks() for name, table in tables.items() if len(table) and name != "instances"}
    environment = jinja2.Environment(loader=jinja2.PackageLoader("vobench.analysis", "."), autoescape=True)
    return environment.get_template("report.html.jinja").render(
        title=title,
        statuses=tried["status"].value_counts().to_dict(),
        warnings=rows.attrs.get("warnings", []),
        answers=answers,
        answer_figures={figure.title: figure for figure in figures.get("answer", [])},
        figures={name: panels for name, panels in figures.items() if name != "answer"},
        tables=shown,
        explorer=_explorer_data(tried, instances) if len(instances) else None,
        writers=[] if provenance is None else provenance.astype(object).fillna("–").to_dict("records"),
        cells=cells,
        column_ranges=_column_ranges,
        longest_unbroken=_LONGEST_UNBROKEN,
        spans=_spans,
        is_title=lambda row: isinstance(row, Title),
        as_json=as_json,
        embedded=_embedded,
    )


def _column_ranges(table: FormattedTable) -> list[list[int]]:
    """The columns of each part of a table. Every part repeats the leading columns of text."""
    naming = list(range(max(1, (*table.numeric, True).index(True))))
    rows = [row for row in table.rows if not isinstance(row, Title)]
    widths = [
        2 + min(_LONGEST_UNBROKEN, max(map(len, [*heading.split(), *(row[column] for row in rows)]), default=0))
        for column, heading in enumerate(table.headings)
    ]
    parts = [naming.copy()]
    rest = range(len(naming), len(widths))
    for _, members in groupby(rest, lambda column: table.groups[column] or column):
        columns = list(members)
        starts_own_measures = table.headings[columns[0]] == "solved" and "over" in table.headings
        if starts_own_measures or sum(widths[column] for column in parts[-1] + columns) > _MOST_CHARACTERS:
            parts.append(naming.copy())
        parts[-1] += columns
    return parts


def _spans(table: FormattedTable, columns: list[int]) -> list[tuple[str, int]]:
    return [(group, len(list(members))) for group, members in groupby(columns, table.groups.__getitem__)]


def _explorer_data(tried: pd.DataFrame, instances: pd.DataFrame) -> str:
    """The table of instances, which the page draws a screenful at a time, as JSON that is safe inside a script."""
    table = cells(instances)
    own = tried.assign(seconds=tried[time_column(tried)])
    own = own[["setting", "trial", "status", "value", "lower_bound", "seconds", "message", "read_as"]]
    shown = cells(own.dropna(axis=1, how="all").reset_index(drop=True))
    runs: list[list[list[str]]] = [[] for _ in range(len(instances))]
    for place, row in zip(places(tried).tolist(), shown.rows, strict=True):
        runs[place].append(row)
    data = {**vars(table), "bold": sorted(table.bold), "runs": runs}
    data |= {"runHeadings": shown.headings, "runNumeric": shown.numeric}
    return json.dumps(data, separators=(",", ":"), default=bool).replace("<", "\\u003c")


def _embedded(png: Path) -> str:
    return base64.b64encode(png.read_bytes()).decode()
