"""The data behind the page's table of instances, which explorer.js draws a screenful at a time."""

import json
import math
import shlex
from typing import Any

import pandas as pd

from vobench.analysis.cells import cell
from vobench.analysis.filters import places, time_column
from vobench.analysis.formatting import cells
from vobench.analysis.instance_cells import FAILURE_MARKS, Layout, instance_cells
from vobench.analysis.totals import Total
from vobench.core.measures import find_measure

_RUN_COLUMNS = ["setting", "trial", "status", "value", "lower_bound", "seconds"]


def explorer_data(tried: pd.DataFrame, instances: pd.DataFrame, provenance: pd.DataFrame | None) -> str:
    """As JSON that is safe inside a script."""
    layout = Layout(instances)
    table = instance_cells(layout)
    own = tried.assign(seconds=tried[time_column(tried)], place=places(tried))
    runs = cells(own[_RUN_COLUMNS].dropna(axis=1, how="all").reset_index(drop=True))
    data = {
        "headings": table.headings,
        "groups": table.groups,
        "numeric": table.numeric,
        "rows": table.rows[: len(instances)],
        "bold": sorted(table.bold),
        "note": table.note,
        "ranks": [
            _ranks(layout.values(name)) if numeric else None
            for name, numeric in zip(layout.names, table.numeric, strict=True)
        ],
        "highFirst": [find_measure(measure).better == "higher" for _, measure in layout.names],
        "titleColumn": layout.names.index(("", "instance")),
        "totals": [_total(layout, total) for total in layout.totals],
        "runHeadings": runs.headings,
        "runNumeric": runs.numeric,
        "cases": _cases(own, runs.rows, _rerunnable(provenance)),
    }
    return json.dumps(data, separators=(",", ":"), default=bool).replace("<", "\\u003c")


def _ranks(column: pd.Series) -> list[int | None]:
    """What the page sorts by. JavaScript's numbers would round large values, and the cells' text is rounded."""
    values = column.tolist()
    ranks = {value: rank for rank, value in enumerate(sorted(set(column.dropna().tolist())))}
    return [ranks.get(value) for value in values]


def _total(layout: Layout, total: Total) -> dict[str, Any]:
    return {
        "problem": total.problem,
        "title": total.title,
        "kind": total.kind,
        "rows": layout.table.index.get_indexer(total.values.index).tolist(),
        "values": {layout.place(setting, total): list(map(_number, own)) for setting, own in total.values.items()},
    }


def _number(value: float) -> float | str | None:
    if math.isnan(value):
        return None
    if math.isinf(value):
        return "Infinity"
    return int(value) if value.is_integer() else value


def _rerunnable(provenance: pd.DataFrame | None) -> set[str] | None:
    """The writers that kept their config. None if that is not known."""
    if provenance is None:
        return None
    return set(provenance.loc[provenance["config"].notna(), "writer"]) if "config" in provenance else set()


def _cases(tried: pd.DataFrame, texts: list[list[str]], writers: set[str] | None) -> list[dict[str, Any]]:
    """For each instance: its runs with their messages, how it was read, words for the filter, and how to rerun it."""
    cases: list[dict[str, Any]] = [{"runs": []} for _ in range(tried["place"].nunique())]
    columns = ["place", "status", "message", "read_as", "output", "case", "writer"]
    for run, row in zip(tried[columns].fillna("").itertuples(index=False), texts, strict=True):
        case = cases[run.place]
        case["runs"].append([*row, cell("message", run.message)])
        if run.read_as:
            case["read"] = run.read_as
        if run.status in FAILURE_MARKS:
            words = ["failed", run.status, *FAILURE_MARKS[run.status]]
            case["words"] = list(dict.fromkeys([*case.get("words", ()), *words]))
        if run.output and run.case and (writers is None or run.writer in writers):
            command = shlex.join(
                ["vobench", "rerun", run.output, "--case", run.case, "--output", f"results/{run.case}"]
            )
            case["commands"] = list(dict.fromkeys([*case.get("commands", ()), command]))
    return cases
