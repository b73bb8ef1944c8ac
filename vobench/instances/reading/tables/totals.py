"""The totals of a matrix. A row or column is one if it is named so, or if it holds the sums of the others."""

import re

import numpy as np

from vobench.instances.reading.parsed import BadFile, Row
from vobench.instances.reading.tables.delimited import DelimitedText, is_numeric
from vobench.instances.reading.tables.frame import MARK, Grid

_TOTAL = re.compile(r"(grand |row |col(umn)? )?(totals?|sums?)( \w+)?|Σ", re.IGNORECASE)


def without_totals(table: DelimitedText, grid: Grid) -> Grid:
    if len(grid.body) < 2:
        return grid
    grid = _without(table, grid, _named(grid.row_labels), _named(grid.column_labels))
    return _without(table, grid, *_by_sums(table, grid))


def _named(labels: list[str]) -> int | None:
    return next((i for i, label in enumerate(labels) if _TOTAL.fullmatch(label)), None)


def _without(table: DelimitedText, grid: Grid, row: int | None, column: int | None) -> Grid:
    column_labels, row_labels, body = grid
    if row is not None:
        table.source.roles[f"line {body[row].line}"] = "totals"
        row_labels = _skip(row_labels, row)
        body = _skip(body, row)
    if column is not None:
        table.source.roles[f"column {column_labels[column] if column_labels else column + 1}"] = "totals"
        column_labels = _skip(column_labels, column)
        body = [Row(line, _skip(cells, column)) for line, cells in body]
    if row is not None or column is not None:
        table.source.notes.append("totals dropped")
    return Grid(column_labels, row_labels, body)


def _skip(items: list, index: int) -> list:
    return items[:index] + items[index + 1 :]


def _by_sums(table: DelimitedText, grid: Grid) -> tuple[int | None, int | None]:
    """The first or last row and its column, if their sums check out and a square is left without them."""
    height = len(grid.body)
    width = grid.width
    has_labels = bool(grid.row_labels)
    is_ragged = any(len(row.cells) != width for row in grid.body)
    if is_ragged or max(height, width) < 4 - has_labels or abs(height - width) > has_labels:
        return None, None
    cells = set().union(*(row.cells for row in grid.body))
    try:
        value = {cell: _value(table, cell) for cell in cells}
    except (BadFile, OverflowError):
        return None, None
    values = np.array([np.fromiter(map(value.get, row.cells), float) for row in grid.body])
    slack = _rounding(cells, values)
    places = {label: column for column, label in enumerate(grid.column_labels)} if has_labels else {}
    for row, corner in ((height - 1, width - 1), (0, 0)):
        column = places.get(grid.row_labels[row], corner) if places and width == height else corner
        row_sums = _are_sums(values, column, slack)
        column_sums = _are_sums(values.T, row, slack)
        if width > height and row_sums.all() and values.any():
            return None, column
        if height > width and column_sums.all() and values.any():
            return row, None
        if width != height:
            continue
        if row_sums.all() and column_sums.all() and values[row, column]:
            return row, column
        misses = max(np.delete(~row_sums, row).sum(), np.delete(~column_sums, column).sum())
        is_coincidence = width < 4 or np.count_nonzero(values) <= 2.5 * width or (misses and values.max() < 5)
        if table.source.strict and misses < 2 and not is_coincidence:
            cause = "this row and its column hold sums of the others, so they may be totals or a vertex."
            raise BadFile(f"{cause} If they are totals, call them Total.", grid.body[row].line, [{"format": "matrix"}])
    return None, None


def _are_sums(values: np.ndarray, column: int, slack: float) -> np.ndarray:
    """For each row, whether its entry in this column is the sum of its others."""
    totals = values[:, column]
    return np.abs(values.sum(axis=1) - 2 * totals) <= min(slack, totals.max() / 100)


def _rounding(cells: set[str], values: np.ndarray) -> float:
    """How far a sum may be off: by half a printed digit for each entry, and by the rounding of floats."""
    if not (values % 1).any():
        return 0
    fractions = (re.search(r"[.,](\d*)$", cell) for cell in cells)
    decimals = max((len(found[1]) for found in fractions if found), default=0)
    return values.shape[1] / 2 * 10.0**-decimals + 1e-12 * values.max()


def _value(table: DelimitedText, cell: str) -> float:
    return float(table.number(cell, 0)) if is_numeric(cell) else float(bool(MARK.fullmatch(cell)))
