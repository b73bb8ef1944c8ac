"""Square matrices: bare, labelled, or after their size as in LOLIB. Row u, column v is the arc u → v."""

import re

import numpy as np

from vobench.core.adapters import matrix_entries
from vobench.core.numbers import weight_array
from vobench.instances.reading import cells
from vobench.instances.reading.layout import Reading
from vobench.instances.reading.parsed import BadFile, ParsedGraph, Row, ShortLine, check_counts, check_promise
from vobench.instances.reading.source import Source


def matrix(source: Source, reading: Reading) -> ParsedGraph:
    n = reading.width
    listed = cells.rows(source, reading)
    if reading.wraps:
        rows = _unwrapped(listed, n, source.line_count)
    else:
        rows = [Row(row.line, cells.without_columns(row.cells, reading.columns["aside"])) for row in listed]
        check_widths(rows, n)
        check_promise(n, len(rows), "rows", source.line_count)
    labels: list = list(reading.row_labels or range(n))
    place = {label: i for i, label in enumerate(labels)}
    diagonal = np.argsort([place[label] for label in reading.column_labels or labels]).tolist()
    square = _values(source, reading, rows, diagonal)
    tails, heads, weights = matrix_entries(square[:, diagonal])  # the columns in the order of the rows
    if weights.dtype.hasobject:
        weights = weight_array(weights.tolist())
    graph = ParsedGraph(labels, tails, heads, weights, directed=True, matrix=True, data_lines=len(listed))
    graph.lines = np.array([row.line for row in rows], np.int64)[tails]
    graph.states_direction = not graph.is_triangular
    return graph.with_integer_labels()


def check_widths(rows: list[Row], n: int) -> None:
    for row in rows:
        if len(row.cells) != n:
            refusal = ShortLine if len(row.cells) < n else BadFile
            raise refusal(f"this row has {len(row.cells)} entries, but the matrix has {n} columns.", row.line)


def _unwrapped(listed: list[Row], n: int, last_line: int) -> list[Row]:
    """Rows of n entries, each with the line on which it starts."""
    check_counts(n, n * (n - 1))
    entries = [cell for row in listed for cell in row.cells]
    check_promise(n * n, len(entries), f"entries ({n} × {n})", listed[-1].line if listed else last_line)
    if not n:
        return []
    lines = np.repeat([row.line for row in listed], [len(row.cells) for row in listed])
    return [Row(int(lines[start]), entries[start : start + n]) for start in range(0, n * n, n)]


def _values(source: Source, reading: Reading, rows: list[Row], diagonal: list[int]) -> np.ndarray:
    """With 0 on the diagonal, which may hold anything."""
    if any(re.search("[1-9]", row.cells[own]) for row, own in zip(rows, diagonal, strict=True)):
        source.notes.append("diagonal ignored")
    values: dict[str, int | float] = {"0": 0}
    marks: dict[str, int] = {}
    entries: list[int | float] = []
    for row, own in zip(rows, diagonal, strict=True):
        written = [*row.cells[:own], "0", *row.cells[own + 1 :]]
        for cell in sorted(set(written).difference(values)):
            if cells.MARK.fullmatch(cell):
                marks[cell] = row.line
                values[cell] = 1
            elif cells.BLANK.fullmatch(cell):
                values[cell] = 0
            else:
                values[cell] = cells.value(cell, row.line, reading.decimal)
        entries += map(values.__getitem__, written)
    source.roles["entries"] = "weights, from the row to the column"
    if marks:
        mark, line = next(iter(marks.items()))
        if source.weighted and any(value for cell, value in values.items() if cell not in marks):
            cause = f"the mark {mark!r} stands among numbers, so it may be an arc of unknown weight, or no arc."
            raise BadFile(cause, line, [{"weighted": False}])
        source.notes.append("each mark is an arc from its row to its column (--reverse turns them)")
        source.roles["entries"] = "marks"
    return weight_array(entries).reshape(len(rows), len(rows))
