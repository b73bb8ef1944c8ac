"""Write a sweep's tables and figures, and one page that holds them all."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from vobench.analysis import figure_choice, figures
from vobench.analysis.answer import answers
from vobench.analysis.choosing import select
from vobench.analysis.comparison import compare
from vobench.analysis.export import export_results
from vobench.analysis.filters import GROUP, applicable, attempted
from vobench.analysis.growth import crossover, fitted_bases
from vobench.analysis.instances import instance_table_with, is_generated, settings_of
from vobench.analysis.latex import to_latex
from vobench.analysis.page import render
from vobench.analysis.paper_table import ROWS, table1
from vobench.analysis.sets import set_table
from vobench.analysis.summary import QUALITIES, TIMES, summarise_with
from vobench.analysis.tables import markdown_text, to_csv, to_markdown
from vobench.core.measures import INSTANCE_MEASURES
from vobench.core.selection import FigureSpec, Selection
from vobench.runtime.files import write_text

_MOST_TYPESET = 2000  # rows of a table that is written as Markdown and LaTeX too
_ANSWER = FigureSpec("answer", "distribution", measure="deviation")
_SOLVED = FigureSpec("solved", "solved")


def write_overview(results: pd.DataFrame, folder: Path, selection: Selection) -> pd.DataFrame | None:
    """What every sweep leaves: the rows, the summary, and its figures.

    A sweep over files leaves their table. One that covers the whole of the paper's Table 1 leaves that, and returns it.
    """
    export_results(results, folder / "results.csv")
    rows = select(results, selection)
    _write_table(summary_table(rows, selection), folder / "summary")
    if len(rows) and not is_generated(rows).all():
        _write_table(instance_table_with(rows, selection.columns), folder / "instances")
        if len(sets := set_table(rows, selection.columns)):
            _write_table(sets, folder / "sets")
    _draw(rows, selection.figures or figure_choice.defaults(rows), selection, folder)
    if not {problem for _, problem, _, _ in ROWS} <= set(rows["problem"]):
        return None  # spare the fits
    overview = table1(rows)
    if overview["row"].nunique() < len(ROWS):
        return None
    _write_table(overview, folder / "table1")
    return overview


def write_report(
    results: pd.DataFrame,
    folder: str | os.PathLike,
    provenance: pd.DataFrame | None = None,
    report: Mapping[str, Any] | None = None,
) -> Path:
    """Write ``report.html``, ``tables/``, ``figures/``, and all rows as CSV and Parquet.

    Parameters
    ----------
    results : pandas.DataFrame
        Rows from `vobench.load_results` or `vobench.run`.
    folder : path
        Where to write.
    provenance : pandas.DataFrame, optional
        From `vobench.load_provenance`, to show on the page.
    report : dict, optional
        What to show, with the keys of the config's ``report``: ``algorithms``, ``names``, ``columns``, ``query`` and
        ``figures``.

    Returns
    -------
    pathlib.Path
        The page. It needs no other file.

    Raises
    ------
    ValueError
        If the choice names an algorithm or column that the rows lack, or leaves no row.

    Examples
    --------
    >>> from importlib.resources import files
    >>> import vobench
    >>> from vobench import analysis
    >>> results = vobench.load_results(files("vobench") / "example")
    >>> choice = {"algorithms": ["balanced_cut"], "query": "n <= 12 and family == 'tournament'"}
    >>> analysis.write_report(results, "my_report", report=choice).name
    'report.html'
    """
    folder = Path(folder)
    selection = Selection.parse(report)
    rows = select(results, selection)
    export_results(results, folder / "results.csv")
    export_results(results, folder / "results.parquet")
    tried = rows[attempted(rows)]
    failures = tried[tried["status"] != "ok"].value_counts(["status", "setting", "message"], dropna=False)
    tables = {
        "summary": summary_table(rows, selection),
        "instances": instance_table_with(rows, selection.columns),
        "sets": set_table(rows, selection.columns),
        "compare": compare(rows, "deviation", failures="apart"),
        "table1": table1(rows),
        "growth": fitted_bases(rows[is_generated(rows)]),
        "crossover": crossover(rows),
        "failures": failures.rename("runs").reset_index(),
    }
    for name, table in tables.items():
        _write_table(table, folder / "tables" / name)

    declared = selection.figures or (*figure_choice.defaults(rows), _SOLVED)
    drawn = _draw(rows, declared, selection, folder)
    opening = answers(rows, tables["compare"]) if len(tried) else []
    if opening:
        compared = pd.concat([answer.compared for answer in opening])
        compared.attrs = rows.attrs
        drawn |= _draw(compared, [_ANSWER], selection, folder)
    write_text(folder / "report.html", render(folder.resolve().name, rows, opening, tables, drawn, provenance))
    return folder / "report.html"


def summary_table(rows: pd.DataFrame, selection: Selection) -> pd.DataFrame:
    """The summary of rows that have been selected, with the kinds of measure that the user chose."""
    chosen = selection.columns
    further = [name for name in chosen if name not in ("deviation", "seconds")]  # it has these two anyway
    table = summarise_with(applicable(rows), GROUP, further)
    if chosen and "seconds" not in chosen:
        table = table.drop(columns=list(TIMES))
    if chosen == ("seconds",):
        table = table.drop(columns=list(QUALITIES))
    table.attrs = {"measures": chosen, "warnings": rows.attrs.get("warnings", [])}
    return table


def _draw(
    rows: pd.DataFrame, declared: Sequence[FigureSpec], selection: Selection, folder: Path
) -> dict[str, list[figures.Drawn]]:
    drawn = {}
    for figure in declared:
        if panels := figure_choice.panels(rows, figure, selection):
            drawn[figure.name] = figures.save(figure.name, panels, folder / "figures")
    return drawn


def _write_table(table: pd.DataFrame, stem: Path) -> None:
    write_text(stem.with_suffix(".csv"), to_csv(_chosen_columns(table)))
    if len(table) <= _MOST_TYPESET and len(table.columns):
        write_text(stem.with_suffix(".md"), to_markdown(table) + _warnings(table))
        write_text(stem.with_suffix(".tex"), to_latex(table))


def _warnings(table: pd.DataFrame) -> str:
    return "".join(f"\n**Warning.** {markdown_text(warning)}\n" for warning in table.attrs.get("warnings", ()))


def _chosen_columns(table: pd.DataFrame) -> pd.DataFrame:
    if not settings_of(table):
        return table
    unwanted = set(INSTANCE_MEASURES) - set(table.attrs.get("measures") or INSTANCE_MEASURES)
    return table[[name for name in table if name.rpartition(": ")[2] not in unwanted]]
