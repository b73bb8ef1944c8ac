"""A table as text, Markdown or CSV. In each, a name stays the text that it is."""

import json
import re
import textwrap
from typing import Any

import pandas as pd

from vobench.analysis.cells import FormattedTable
from vobench.analysis.formatting import cells, flat

# An interval's bracket is plain, and so is an underscore inside a word.
_MARKDOWN_SPECIAL = re.compile(r"[\\`*<>|$&~]|\[(?![\d., e+-]+\]$)|(?<![^\W_])_|_(?![^\W_])")


def to_text(table: pd.DataFrame) -> str:
    """For a terminal. The problem and family head their rows, to keep the lines short."""
    shown = cells(table)
    headings = shown.flat_headings
    start = headings.index("algorithm") if "algorithm" in headings and not shown.bold else 0
    if any(shown.numeric[:start]):
        start = 0
    parts = [list(range(len(headings)))]
    if "with a value" in headings and "over" in headings:  # a summary's own measures make a second table
        split = headings.index("with a value")
        parts = [parts[0][:split], parts[0][: start + 1] + parts[0][split:]]
    return "\n".join(["\n\n".join(_aligned(shown, part, start) for part in parts), *textwrap.wrap(shown.note, 110)])


def _aligned(shown: FormattedTable, columns: list[int], start: int) -> str:
    headings, *rows = ([row[column] for column in columns] for row in (shown.flat_headings, *shown.rows))
    numeric = [shown.numeric[column] for column in columns]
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
    """Write a table as Markdown, rounded for reading.

    Parameters
    ----------
    table : pandas.DataFrame
        A table from this module, or any other, such as a pivot table.

    Returns
    -------
    str
        Names are escaped, so that they stay text.

    Examples
    --------
    >>> import pandas as pd
    >>> from vobench import analysis
    >>> table = pd.DataFrame({"name": ["a_b"], "ratio": [1.23456]})
    >>> print(analysis.to_markdown(table).strip())
    | name | ratio |
    | --- | --: |
    | a_b | 1.235 |
    """
    shown = cells(table)
    escaped = [[markdown_text(cell) for cell in row] for row in (shown.flat_headings, *shown.rows)]
    for row, column in shown.bold:
        escaped[row + 1][column] = f"**{escaped[row + 1][column]}**"
    rule = ["--:" if right else "---" for right in shown.numeric]
    note = "\n" + markdown_text(shown.note) + "\n" if shown.note else ""
    return "".join(f"| {' | '.join(row)} |\n" for row in (escaped[0], rule, *escaped[1:])) + note


def markdown_text(text: str) -> str:
    return _MARKDOWN_SPECIAL.sub(r"\\\g<0>", text)


def to_csv(table: pd.DataFrame) -> str:
    """Write a table as CSV, at full precision.

    Parameters
    ----------
    table : pandas.DataFrame
        A table from this module, or any other, such as a pivot table.

    Returns
    -------
    str
        Lists become JSON. Text that a spreadsheet would run as a formula gets a leading apostrophe.

    Examples
    --------
    >>> import pandas as pd
    >>> from vobench import analysis
    >>> table = pd.DataFrame({"name": ["a_b"], "ratio": [1.23456]})
    >>> analysis.to_csv(table).splitlines()
    ['name,ratio', 'a_b,1.23456']
    """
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
