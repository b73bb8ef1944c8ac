"""The data behind the report's table of instances, which the page draws a screenful at a time."""

import json

import pandas as pd

from vobench.analysis.filters import attempted
from vobench.analysis.formatting import cells
from vobench.analysis.instances import places

_RUN_COLUMNS = ["setting", "trial", "status", "value", "lower_bound", "seconds", "message", "read_as"]


def explorer_data(results: pd.DataFrame, instances: pd.DataFrame) -> str:
    """JSON that is safe inside a script element."""
    table = cells(instances)
    tried = results[attempted(results)]
    shown = cells(tried[_RUN_COLUMNS].dropna(axis=1, how="all").reset_index(drop=True))
    runs: list[list[list[str]]] = [[] for _ in range(len(instances))]
    for place, row in zip(places(tried).tolist(), shown.rows, strict=True):
        runs[place].append(row)
    data = {**vars(table), "headings": table.flat_headings, "bold": sorted(table.bold), "runs": runs}
    data |= {"runHeadings": shown.headings, "runNumeric": shown.numeric}
    return json.dumps(data, separators=(",", ":"), default=bool).replace("<", "\\u003c")
