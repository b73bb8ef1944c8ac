"""A table as text, Markdown or CSV. In each, a name stays the text that it is."""

import json
import re
from typing import Any

import pandas as pd

from vobench.analysis.formatting import cells, flat


def to_text(table: pd.DataFrame) -> str:
    """For a terminal. The problem and family head their rows, to keep the lines short."""
    shown = cells(table)
    headings = shown.flat_headings
    rows = shown.rows
    numeric = shown.numeric
    start = headings.index("algorithm") if "algorithm" in headings else 0
    widths = [max(map(len, column)) for column in zip(headings, *rows, strict=True)]

    def line(row: list[str]) -> str:
        aligned = (
            cell.rjust(w) if right else cell.ljust(w) for cell, w, right in zip(row, widths, numeric, strict=True)
        )
        return "  " + "  ".join(list(aligned)[start:]).rstrip()

    lines = [line(headings)]
    for previous, row in zip([[], *rows], rows, strict=False):
        lines += [" on ".join(row[:start]), line(row)] if row[:start] != previous[:start] else [line(row)]
    return "\n".join(lines)


def to_markdown(table: pd.DataFrame) -> str:
    shown = cells(table)
    # An interval's bracket is plain, and so is an underscore inside a word.
    special = re.compile(r"[\\`*<>|$&~]|\[(?![\d., e+-]+\]$)|(?<![^\W_])_|_(?![^\W_])")
    escaped = [[special.sub(r"\\\g<0>", cell) for cell in row] for row in (shown.flat_headings, *shown.rows)]
    for row, column in shown.bold:
        escaped[row + 1][column] = f"**{escaped[row + 1][column]}**"
    rule = ["--:" if right else "---" for right in shown.numeric]
    note = f"\n\\{shown.note}\n" if shown.note else ""
    return "".join(f"| {' | '.join(row)} |\n" for row in (escaped[0], rule, *escaped[1:])) + note


def to_csv(table: pd.DataFrame) -> str:
    """At full precision. Lists become JSON, and text that a spreadsheet would run as a formula gets a leading '."""
    table = table if table.index.names == [None] and table.columns.nlevels == 1 else flat(table)
    safe = table.set_axis(
        [_inert(": ".join(filter(None, map(str, name))) if isinstance(name, tuple) else name) for name in table], axis=1
    )
    for name in safe.columns[[not pd.api.types.is_numeric_dtype(kind) for kind in safe.dtypes]]:
        safe[name] = pd.Series([_inert(value) for value in safe[name].tolist()], index=safe.index, dtype=object)
    return safe.to_csv(index=False, lineterminator="\n")


def _inert(value: Any) -> Any:
    if isinstance(value, list | tuple | dict):
        return as_json(value)
    return f"'{value}" if isinstance(value, str) and value.startswith(("=", "+", "-", "@", "\t", "\r")) else value


as_json = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), default=str).encode
