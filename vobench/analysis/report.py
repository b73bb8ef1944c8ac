"""Write a sweep's tables and figures, and one page that holds them all."""

import base64
import os
import re
from functools import partial
from pathlib import Path

import jinja2
import pandas as pd

from vobench.analysis import figure_choice, figures
from vobench.analysis.comparison import compare
from vobench.analysis.explorer import explorer_data
from vobench.analysis.export import export_results, write_text
from vobench.analysis.filters import applicable, attempted
from vobench.analysis.formatting import cells
from vobench.analysis.growth import crossover, fitted_bases
from vobench.analysis.instances import instance_table, is_generated
from vobench.analysis.latex import to_latex
from vobench.analysis.paper_table import ROWS, table1
from vobench.analysis.plots.anytime import plot_anytime
from vobench.analysis.summary import summarise
from vobench.analysis.tables import as_json, to_csv, to_markdown

_MOST_PANELS = 12
_MOST_MESSAGES = 50
_MOST_TYPESET = 2000  # rows of a table that is written as Markdown and LaTeX too
_SHORT = ["problem", "setting", "shared", "ratio_mean", "ratio_max", "ratio_bound_mean", "no_optimum", "seconds_median"]


def write_overview(results: pd.DataFrame, folder: Path) -> pd.DataFrame | None:
    """What every sweep leaves: the rows, the summary, and quality and time for its first twelve groups.

    A sweep over files leaves their table. One that covers the whole of the paper's Table 1 leaves that, and returns it.
    """
    export_results(results, folder / "results.csv")
    _write_table(summarise(applicable(results)), folder / "summary")
    if len(results) and not is_generated(results).all():
        _write_table(instance_table(results), folder / "instances")
    _main_figures(results, folder, dpi=150)
    if not {problem for _, problem, _, _ in ROWS} <= set(results["problem"]):
        return None  # spare the fits
    overview = table1(results)
    if overview["row"].nunique() < len(ROWS):
        return None
    _write_table(overview, folder / "table1")
    return overview


def write_report(results: pd.DataFrame, folder: str | os.PathLike, provenance: pd.DataFrame | None = None) -> Path:
    """Write `report.html`, `tables/`, `figures/` and the rows as CSV and Parquet. Returns the page's path."""
    folder = Path(folder)
    tried = results[attempted(results)]
    export_results(results, folder / "results.csv")
    export_results(results, folder / "results.parquet")
    failures = tried[tried["status"] != "ok"].value_counts(["status", "setting", "message"], dropna=False)
    tables = {
        "summary": summarise(applicable(results)),
        "instances": instance_table(results),
        "compare": compare(results),
        "table1": table1(results),
        "growth": fitted_bases(results),
        "crossover": crossover(results),
        "failures": failures.rename("runs").reset_index(),
    }
    for name, table in tables.items():
        _write_table(table, folder / "tables" / name)
    instances = tables.pop("instances")
    tables |= {"failures": tables["failures"].head(_MOST_MESSAGES), "short": _short(results)}

    sections = []
    stems = set()
    by_group = [(title, figure_choice.panels(rows)) for title, rows in figure_choice.groups(results)]
    for title, panels in [*figure_choice.across_families(results), *by_group]:
        stem = re.sub(r"[^a-z0-9.]+", "_", title.lower()).strip("_.")[:100]
        while stem in stems:
            stem += "_"
        stems.add(stem)
        sections.append((title, [_figure(folder, f"{stem}-{name}", [panel]) for name, panel in panels.items()]))

    environment = jinja2.Environment(loader=jinja2.PackageLoader(__package__, "."), autoescape=True)
    page = environment.get_template("report.html.jinja").render(
        title=folder.resolve().name,
        statuses=tried["status"].value_counts().to_dict(),
        warnings=results.attrs.get("warnings", []),
        main=_main_figures(results, folder, dpi=150)[:1],
        tables={name: cells(table) for name, table in tables.items() if len(table)},
        explorer=explorer_data(results, instances) if len(instances) else None,
        sections=sections,
        writers=[] if provenance is None else provenance.astype(object).fillna("–").to_dict("records"),
        as_json=as_json,
        embedded=lambda png: base64.b64encode(png.read_bytes()).decode(),
    )
    write_text(folder / "report.html", page)
    return folder / "report.html"


def _short(results: pd.DataFrame) -> pd.DataFrame:
    """The summary with the families pooled, and with the failures that it leaves out."""
    table = summarise(applicable(results), "problem")
    unfinished = table["runs"] - table["ok"] - table["skipped"]
    table = table[_SHORT].assign(unfinished=unfinished)
    return table.dropna(axis=1, how="all")


def _main_figures(results: pd.DataFrame, folder: Path, dpi: int) -> list[tuple[str, Path, str]]:
    groups = [rows for _, rows in figure_choice.groups(results)][:_MOST_PANELS]
    panels = {name: [figure_choice.main_panels(rows)[name] for rows in groups] for name in ("ratio", "time")}
    panels["anytime"] = [partial(plot_anytime, rows) for rows in groups if figure_choice.has_curves(rows)]
    return [_figure(folder, name, own, dpi) for name, own in panels.items() if own]


def _figure(folder: Path, name: str, panels: list[figures.Panel], dpi: int = 200) -> tuple[str, Path, str]:
    """(its name, its PNG, its caption)."""
    png, pdf = (folder / "figures" / f"{name}.{kind}" for kind in ("png", "pdf"))
    caption = figures.save(panels, [png, pdf], dpi)
    return name, png, caption


def _write_table(table: pd.DataFrame, stem: Path) -> None:
    typeset = [(".md", to_markdown), (".tex", to_latex)] * (len(table) <= _MOST_TYPESET)
    for suffix, render in ((".csv", to_csv), *typeset):
        write_text(stem.with_suffix(suffix), render(table))
