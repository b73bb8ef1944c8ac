"""The totals around a matrix. A row or column is one if it is named so, or if it holds the sums of the others."""

import re

import numpy as np

from vobench.instances.reading.delimited import DelimitedText, is_numeric
from vobench.instances.reading.parsed import BadFile, Row

_TOTAL = re.compile(r"(grand |row |col(umn)? )?(totals?|sums?)( \w+)?|Σ", re.IGNORECASE)
MARK = re.compile(r"[x×✗✘✓✔√•●■*]", re.IGNORECASE)  # of an arc with no weight
_MOST_ROWS = 2000


def without_margins(table: DelimitedText, rows: list[Row]) -> list[Row]:
    if len(rows) < 3 or not all(row.cells for row in rows):
        return rows
    top = rows[0].cells
    # Columns are counted from the right, because the corner cell may be missing.
    column = next((i - len(top) for i, cell in enumerate(top) if _TOTAL.fullmatch(cell)), None)
    total = next((row for row in rows[1:] if _TOTAL.fullmatch(row.cells[0])), None)
    rows = _without(table, rows, column, total)
    if len(rows) < 3 or len(rows) > _MOST_ROWS:
        return rows
    return _without(table, rows, *_by_sums(table, rows))


def _without(table: DelimitedText, rows: list[Row], column: int | None, total: Row | None) -> list[Row]:
    top = rows[0].cells
    if column is not None:
        table.source.roles[f"column {top[column]}"] = "totals"
        kept = [Row(line, [*cells[:column], *cells[len(cells) + column + 1 :]] or cells) for line, cells in rows]
    else:
        kept = rows
    if total is not None:
        table.source.roles[f"line {total.line}"] = "totals"
    if column is not None or total is not None:
        table.source.notes.append("totals dropped")
    return [row for row in kept if total is None or row.line != total.line]


def _by_sums(table: DelimitedText, rows: list[Row]) -> tuple[int | None, Row | None]:
    """The first or last column and row, if their sums check out and a square is left without them."""
    has_labels = not is_numeric(rows[-1].cells[0]) or not is_numeric(rows[0].cells[0])
    has_header = not is_numeric(rows[0].cells[-1]) or (has_labels and len(rows) != len(rows[-1].cells) - 1)
    body = rows[1:] if has_header else rows
    width = len(body[-1].cells) - has_labels
    if min(width, len(body)) < 3 - (width != len(body)) or any(len(row.cells) < width for row in body):
        return None, None
    try:
        values = np.array([[_value(table, cell) for cell in row.cells[-width:]] for row in body])
    except (BadFile, OverflowError):
        return None, None
    fractions = (re.search(r"[.,](\d*)$", cell) for row in body for cell in row.cells[-width:])
    decimals = max((len(found[1]) for found in fractions if found), default=0)
    is_rounded = (values % 1).any()
    slack = width / 2 * 10.0**-decimals if is_rounded else 0  # each printed entry may be off by half a digit
    slack += 1e-12 * values.max() if is_rounded else 0  # and a sum of floats by its own rounding
    for end in (-1, 0):
        sums_rows = np.abs(values.sum(axis=1) - 2 * values[:, end]) <= min(slack, values[:, end].max() / 100)
        sums_columns = np.abs(values.sum(axis=0) - 2 * values[end]) <= min(slack, values[end].max() / 100)
        column = -1 if end else -width
        if width == len(body) + 1 and sums_rows.all() and values.any() and has_labels:
            return column, None
        if width == len(body) - 1 and sums_columns.all() and values.any() and has_labels:
            return None, body[end]
        if width != len(body) or width <= 3 - has_labels:
            continue
        are_sums = np.delete(sums_rows & sums_columns, end).all()
        if are_sums and values[end, end] and sums_rows[end]:
            return column, body[end]
        are_nearly_sums = min(np.delete(sums_rows, end).sum(), np.delete(sums_columns, end).sum()) >= width - 2
        is_coincidence = width < 4 or np.count_nonzero(values) <= 2.5 * width or (values.max() < 5 and not are_sums)
        if table.source.strict and are_nearly_sums and not is_coincidence:
            cause = "this row and its column hold sums of the others, so they may be totals or a vertex."
            raise BadFile(cause + " If they are totals, call them Total.", body[end].line, [{"format": "matrix"}])
    return None, None


def _value(table: DelimitedText, cell: str) -> float:
    return float(table.number(cell, 0)) if is_numeric(cell) else float(bool(MARK.fullmatch(cell)))
