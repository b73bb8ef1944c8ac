"""The totals of a matrix. A name such as `Total` raises the question, and only the numbers answer it."""

import re
from itertools import count, islice

import numpy as np

from vobench.instances.reading.cells import MARK, is_numeric, without_columns
from vobench.instances.reading.guessing.delimited import DelimitedText
from vobench.instances.reading.guessing.frame import Grid, is_serial, loose
from vobench.instances.reading.parsed import BadFile, Row

_TOTAL = re.compile(r"(grand |row |col(umn)? )?(totals?|sums?)( \w+)?|Σ", re.IGNORECASE)
_LARGEST = 1e300  # so that any sum is a float
_AS_VERTEX = [{"format": "matrix"}]


def without_totals(table: DelimitedText, grid: Grid) -> Grid:
    if len(grid.body) < 2:
        return grid
    named = {loose(label): label for label in grid.row_labels + grid.column_labels if _TOTAL.fullmatch(label)}
    # What is on one side only is no vertex. It goes first, so that the sums of the others leave it out.
    one_sided = [name for name in named if None in _place(grid, name)]
    two_sided = [name for name in reversed(named) if name not in one_sided]
    for name in one_sided + two_sided:
        grid = _by_name(table, grid, named[name])
    return _by_sums(table, grid)


def _place(grid: Grid, name: str) -> tuple[int | None, int | None]:
    """The row and the column of this label."""
    row = next((i for i, label in enumerate(grid.row_labels) if loose(label) == name), None)
    column = next((i for i, label in enumerate(grid.column_labels) if loose(label) == name), None)
    if len(grid.body) == grid.width:  # then a side with no names follows the other
        if is_serial(grid.row_labels):
            row = column
        elif is_serial(grid.column_labels):
            column = row
    return row, column


def _by_name(table: DelimitedText, grid: Grid, label: str) -> Grid:
    row, column = _place(grid, loose(label))
    if len(grid.body) < 2:
        return grid
    if grid.row_labels.count(label) > 1 or grid.column_labels.count(label) > 1:
        raise BadFile(f"the matrix has the label {label!r} twice.")
    diagonal = _diagonal(grid)
    values = _values(table, grid)
    slack = _rounding(grid)
    sides = []
    if column is not None:
        sides.append(_against_totals(values, diagonal, row, column, slack))
    if row is not None:
        sides.append(_against_totals(values.T, diagonal.T, column, row, slack))
    if not sides:
        return grid
    add_up, are_large = np.concatenate(sides, axis=1)
    if add_up.all():
        return _without(table, grid, row, column)
    if row is None or column is None:  # no vertex, so it may also count what the matrix does not show
        return _without(table, grid, row, column) if are_large.all() else grid
    is_at_the_edge = row in (0, len(grid.body) - 1)
    signs = are_large if is_at_the_edge else add_up
    if table.source.strict and 2 * signs.sum() >= len(signs):
        cause = f"the row and column {label!r} do not add up, so they may be totals or a vertex."
        raise BadFile(f"{cause} If they are totals, correct or remove them.", grid.body[row].line, _AS_VERTEX)
    note = f"{label!r} taken for a vertex, as its numbers are no totals"
    if is_at_the_edge:
        table.reading.slips.append(note)
    else:
        table.source.notes.append(note)
    return grid


def _against_totals(
    values: np.ndarray, diagonal: np.ndarray, own_row: int | None, column: int, slack: float
) -> np.ndarray:
    """For each other row that holds anything: whether it adds up to this column, and whether no entry is above it."""
    totals = values[:, column]
    entries = np.delete(values, column, axis=1)
    arcs = np.delete(values * ~diagonal, column, axis=1)
    tolerance = min(slack, totals.max() / 100)
    add_up = (abs(entries.sum(axis=1) - totals) <= tolerance) | (abs(arcs.sum(axis=1) - totals) <= tolerance)
    heaviest = arcs.max(axis=1, initial=0)
    are_large = (totals >= heaviest) & ((heaviest > 0) | (own_row is None))
    counted = arcs.any(axis=1) | (totals != 0)
    if own_row is not None:
        counted[own_row] = False
    return np.array([add_up, add_up | are_large])[:, counted]


def _diagonal(grid: Grid) -> np.ndarray:
    if not grid.shared_labels():
        return np.eye(len(grid.body), grid.width, dtype=bool)
    rows = np.array(list(map(loose, grid.row_labels)))
    columns = np.array(list(map(loose, grid.column_labels)))
    return rows[:, None] == columns


def _by_sums(table: DelimitedText, grid: Grid) -> Grid:
    """Under any name: the first or last row and its column, if their sums check out and a square is left."""
    if not _has_room_for_totals(grid):
        return grid
    try:
        values = _values(table, grid)
    except BadFile:
        return grid  # it may be no matrix at all, and if it is, the parser names the cell
    if not values.any():
        return grid
    height, width = values.shape
    slack = _rounding(grid) if (values % 1).any() else 0
    for row, column in _corners(grid):
        row_sums = _are_sums(values, column, slack)
        column_sums = _are_sums(values.T, row, slack)
        if width > height and row_sums.all():
            return _without(table, grid, None, column)
        if height > width and column_sums.all():
            return _without(table, grid, row, None)
        if width != height:
            continue
        if row_sums.all() and column_sums.all() and values[row, column]:
            return _without(table, grid, row, column)
        misses = max(np.delete(~row_sums, row).sum(), np.delete(~column_sums, column).sum())
        if table.source.strict and _nearly_add_up(values, misses):
            cause = "this row and its column hold sums of the others, so they may be totals or a vertex."
            raise BadFile(f"{cause} If they are totals, remove them.", grid.body[row].line, _AS_VERTEX)
    return grid


def _has_room_for_totals(grid: Grid) -> bool:
    """Without labels, only a square of four rows or more has."""
    height = len(grid.body)
    if not grid.body or any(len(row.cells) != grid.width for row in grid.body):
        return False
    if grid.row_labels:
        return max(height, grid.width) >= 3 and abs(height - grid.width) <= 1
    return height == grid.width and height >= 4


def _corners(grid: Grid) -> list[tuple[int, int]]:
    """The last row and the first, each with its column."""
    corners = [(len(grid.body) - 1, grid.width - 1), (0, 0)]
    if not grid.row_labels or len(grid.body) != grid.width:
        return corners
    places = {label: column for column, label in enumerate(grid.column_labels)}
    return [(row, places.get(grid.row_labels[row], column)) for row, column in corners]


def _nearly_add_up(values: np.ndarray, misses: int) -> bool:
    """With at most one slip, in a matrix that is too large and too full for that to be chance."""
    n = len(values)
    if misses > 1 or n < 4 or np.count_nonzero(values) <= 2.5 * n:
        return False
    return misses == 0 or values.max() >= 5


def _are_sums(values: np.ndarray, column: int, slack: float) -> np.ndarray:
    """For each row, whether its entry in this column is the sum of its others."""
    totals = values[:, column]
    return np.abs(values.sum(axis=1) - 2 * totals) <= min(slack + 1e-12 * values.max(), totals.max() / 100)


def _rounding(grid: Grid) -> float:
    """How far a sum may be off: by half a printed digit for each entry."""
    fractions = (re.search(r"[.,](\d*)$", cell) for cell in _cells(grid))
    decimals = max((len(found[1]) for found in fractions if found), default=0)
    return grid.width / 2 * 10.0 ** -min(decimals, 9)


def _without(table: DelimitedText, grid: Grid, row: int | None, column: int | None) -> Grid:
    column_labels, row_labels, body, aside = grid
    if row is not None:
        table.leave_out(body[row], "totals")
        row_labels = without_columns(row_labels, [row])
        body = body[:row] + body[row + 1 :]
    if column is not None:
        name = column_labels[column] if column_labels else column + 1
        table.source.roles[f"column {name}"] = "totals"
        column_labels = without_columns(column_labels, [column])
        body = [Row(line, without_columns(cells, [column])) for line, cells in body]
        inside = (i for i in count() if i not in grid.aside)
        aside = [*aside, next(islice(inside, column, None))]
    if "totals dropped" not in table.source.notes:
        table.source.notes.append("totals dropped")
    return Grid(column_labels, row_labels, body, aside)


def _cells(grid: Grid) -> set[str]:
    return set().union(*(row.cells for row in grid.body))


def _values(table: DelimitedText, grid: Grid) -> np.ndarray:
    """A mark counts 1, and whatever else is no number counts 0. So does a bad number on the diagonal."""
    value = {}
    faults = set()
    for cell in _cells(grid):
        try:
            value[cell] = _value(table, cell, 0)
        except BadFile:
            value[cell] = 0
            faults.add(cell)
    diagonal = _diagonal(grid)
    values = np.zeros((len(grid.body), grid.width))
    for i, row in enumerate(grid.body):
        entries = row.cells[: grid.width]
        if not faults.isdisjoint(entries):
            for j in np.flatnonzero(~diagonal[i, : len(entries)]):
                _value(table, entries[j], row.line)  # which now raises with the line
        values[i, : len(entries)] = np.fromiter(map(value.get, entries), float)
    return values


def _value(table: DelimitedText, cell: str, line: int) -> float:
    if is_numeric(cell):
        return max(-_LARGEST, min(table.number(cell, line), _LARGEST))
    return float(bool(MARK.fullmatch(cell)))
