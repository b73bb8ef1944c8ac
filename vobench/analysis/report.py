"""Write a sweep's tables and figures, and one page that holds them all."""

import base64
import os
import re
from functools import partial
from pathlib import Path

import jinja2
import pandas as pd

from vobench.analysis import figures
from vobench.analysis.export import export_results, write_text
from vobench.analysis.growth import crossover, fitted_bases
from vobench.analysis.overview import ROWS, table1
from vobench.analysis.plots.quality import plot_ratio, plot_ratio_distribution
from vobench.analysis.plots.speed import plot_profile, plot_time, plot_tradeoff
from vobench.analysis.rows import GROUP, applicable, split, unfinished
from vobench.analysis.summary import summarise
from vobench.analysis.tables import as_json, cells, to_csv, to_latex, to_markdown

_MOST_PANELS = 12
_MOST_MESSAGES = 50


def write_overview(results: pd.DataFrame, folder: Path) -> pd.DataFrame | None:
    """What every sweep leaves: the rows, the summary, and ratio and time against n for its first twelve groups.

    A sweep that covers the whole of the paper's Table 1 leaves that too, and it is returned.
    """
    export_results(results, folder / "results.csv")
    _write_table(summarise(applicable(results)), folder / "summary")
    if groups := [rows for _, rows in _groups(results)][:_MOST_PANELS]:
        ratios = [
            partial(
                plot_ratio if rows["n"].nunique() > 1 else plot_ratio_distribution, rows, measure=_best_measure(rows)
            )
            for rows in groups
        ]
        for name, panels in (("ratio", ratios), ("time", [partial(plot_time, rows) for rows in groups])):
            figures.save(panels, [folder / "figures" / f"{name}.{kind}" for kind in ("png", "pdf")], dpi=150)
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
    export_results(results, folder / "results.csv")
    export_results(results, folder / "results.parquet")
    failures = results[results["status"] != "ok"].value_counts(["status", "setting", "message"], dropna=False)
    tables = {
        "summary": summarise(applicable(results)),
        "table1": table1(results),
        "growth": fitted_bases(results),
        "crossover": crossover(results),
        "failures": failures.rename("runs").reset_index(),
    }
    for name, table in tables.items():
        _write_table(table, folder / "tables" / name)
    tables["failures"] = tables["failures"].head(_MOST_MESSAGES)

    sections, stems = [], set()
    for title, rows in _groups(results):
        stem = re.sub(r"[^a-z0-9.]+", "_", title.lower()).strip("_.")[:100]
        while stem in stems:
            stem += "_"
        stems.add(stem)
        sections.append((title, [_figure(folder, f"{stem}-{name}", panel) for name, panel in _panels(rows).items()]))

    environment = jinja2.Environment(loader=jinja2.PackageLoader(__package__, "."), autoescape=True)
    page = environment.get_template("report.html.jinja").render(
        title=folder.resolve().name,
        statuses=results["status"].value_counts().to_dict(),
        warnings=results.attrs.get("warnings", []),
        tables={name: cells(table) for name, table in tables.items() if len(table)},
        sections=sections,
        writers=[] if provenance is None else provenance.astype(object).fillna("–").to_dict("records"),
        as_json=as_json,
    )
    write_text(folder / "report.html", page)
    return folder / "report.html"


def _groups(results: pd.DataFrame) -> list[tuple[str, pd.DataFrame]]:
    """Those with something to draw."""
    return [
        (" on ".join(key.values()), rows)
        for key, rows in split(results, GROUP)
        if (rows["status"] == "ok").any() or (unfinished(rows) & rows["n"].notna()).any()
    ]


def _best_measure(rows: pd.DataFrame) -> str:
    return "ratio_bound" if rows.loc[rows["status"] == "ok", "ratio"].isna().any() else "ratio"


def _panels(rows: pd.DataFrame) -> dict[str, figures.Panel]:
    measure = _best_measure(rows)
    measures = dict.fromkeys([*["ratio"] * bool(rows["ratio"].notna().any()), measure])
    return {name: partial(plot_ratio, rows, measure=name) for name in measures} | {
        "distribution": partial(plot_ratio_distribution, rows, measure=measure),
        "time": partial(plot_time, rows),
        "tradeoff": partial(plot_tradeoff, rows, measure=measure),
        "profile": partial(plot_profile, rows),
    }


def _figure(folder: Path, name: str, panel: figures.Panel) -> tuple[str, str]:
    png, pdf = (folder / "figures" / f"{name}.{kind}" for kind in ("png", "pdf"))
    figures.save([panel], [png, pdf])
    return name, base64.b64encode(png.read_bytes()).decode()


def _write_table(table: pd.DataFrame, stem: Path) -> None:
    for suffix, render in ((".md", to_markdown), (".csv", to_csv), (".tex", to_latex)):
        write_text(stem.with_suffix(suffix), render(table))
