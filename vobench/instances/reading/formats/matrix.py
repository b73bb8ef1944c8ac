"""Square matrices: bare, labelled, or after their size as in LOLIB. Row u, column v is the arc u → v.

Around the entries there may be labels, a column of longer names, totals, a title and notes. Nothing else may be left.
"""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from vobench.core.adapters import matrix_entries
from vobench.core.numbers import weight_array
from vobench.instances.reading.delimited import DelimitedText, is_numeric
from vobench.instances.reading.formats.margins import MARK, without_margins
from vobench.instances.reading.parsed import BadFile, ParsedGraph, Row, all_whole, check_counts, check_promise, whole
from vobench.instances.reading.source import Source

_BLANK = re.compile(r"|na|nan|n/a|#n/a|[-–—]+|\.+|…|·", re.IGNORECASE)


class Grid(NamedTuple):
    """The entries, and the labels above and beside them. Either list of labels may be empty."""

    column_labels: list[str]
    row_labels: list[str]
    body: list[Row]

    def off_diagonal(self) -> list[str]:
        tails = self.row_labels if set(self.row_labels) <= set(self.column_labels) else []
        places = [self.column_labels.index(label) for label in tails] or range(len(self.body))
        return [
            cell for own, row in zip(places, self.body, strict=True) for i, cell in enumerate(row.cells) if i != own
        ]


def is_entry(cell: str) -> bool:
    return is_numeric(cell) or bool(_BLANK.fullmatch(cell) or MARK.fullmatch(cell))


def has_size_line(rows: list[Row]) -> bool:
    first = [cell for cell in rows[0].cells if cell]
    return len(first) == 1 and first[0] == rows[0].cells[0] and all_whole(first) and (len(rows) > 1 or first != ["0"])


def matrix(source: Source) -> ParsedGraph:
    table = DelimitedText.of(source)
    rows = table.body()
    if has_size_line(rows):
        source.roles["first line"] = "the size"
        return _graph(table, *_after_size(rows), None, None)
    labels, row_labels, body = grid(table, rows)
    if not body or not body[0].cells:
        raise BadFile("the matrix has no entries.", rows[0].line)
    n = len(labels) if labels else len(body[0].cells)
    check_counts(n, n * (n - 1), rows[0].line)
    for row in body:
        if len(row.cells) != n:
            hint = " The file may be truncated." if len(row.cells) < n else ""
            raise BadFile(f"this row has {len(row.cells)} entries, but the matrix has {n} columns.{hint}", row.line)
    if len(body) != n:
        lone = ", ".join(sorted(set(labels) ^ set(row_labels))[:5]) if labels and row_labels else ""
        hint = f" These are no totals, and have no row or no column: {lone}." if lone else ""
        if len(body) < n and not (lone and source.text.endswith("\n")):
            hint += " The file may be truncated."
        raise BadFile(f"the matrix has {n} columns but {len(body)} rows.{hint}", body[-1].line)
    lines = [row.line for row in body]
    if not (labels := labels or row_labels):
        return _graph(table, [row.cells for row in body], lines, None, None)
    if len(set(labels)) < n:
        raise BadFile(f"the label {next(x for x in labels if labels.count(x) > 1)!r} comes twice.", rows[0].line)
    source.roles["first row or column"] = "labels"
    tails, heads = _match(row_labels or labels, labels, body)
    return _graph(table, [row.cells for row in body], lines, tails, heads).with_integer_labels()


def grid(table: DelimitedText, rows: list[Row]) -> Grid:
    while len(rows) > 3 and _is_note(rows[-1], rows[0]):
        table.source.notes.append(f"note ignored: {' '.join(rows[-1].cells).strip()[:60]!r}")
        rows = rows[:-1]
    return _split_labels(without_margins(table, rows))


def _is_note(row: Row, top: Row) -> bool:
    filled = [cell for cell in row.cells if cell]
    is_known = filled[0] in top.cells or any(map(is_entry, filled[1:] if len(filled) < 3 else filled[-2:]))
    return not is_known and not is_entry(filled[0]) and (len(filled) == 1 or len(row.cells) != len(top.cells))


def _split_labels(rows: list[Row]) -> Grid:
    top = rows[0].cells
    below = rows[1:]
    if not below or not all(row.cells for row in rows):
        return Grid([], [], rows)
    if not top[-1] and len(top) > 2 and sorted(row.cells[-1] for row in below) == sorted(top[:-1]):
        return Grid(top[:-1], [row.cells[-1] for row in below], [Row(line, cells[:-1]) for line, cells in below])
    sides = [row.cells[0] for row in below]
    seconds = ["".join(row.cells[1:2]) for row in below]
    if len(top) == len(below) + 2 and top[2:] in (sides, seconds) and len(set(seconds)) == len(seconds) > 1:
        # Two columns name the rows, and one of them also names the columns. The one that is no number is the name.
        names = seconds if all_whole(sides) or (sides == top[2:] and not all_whole(seconds)) else sides
        if all(names) and not any(map(is_entry, set(names) - set(top[2:]))):
            return Grid(names, names, [Row(line, cells[2:]) for line, cells in below])
    is_numbered = top[0] == "" and len(top) > 2 and sides == list(map(str, range(len(below))))
    if is_numbered and (len(top) == len(below) + 2 or not all(map(is_entry, seconds))):  # a pandas index
        return _split_labels([Row(line, cells[1:]) for line, cells in rows])
    stripped = [Row(line, cells[1:]) for line, cells in below]
    if len(below[0].cells) == len(top) + 1:  # R writes no corner cell
        return Grid(top, sides, stripped)
    named_sides = not all(map(is_entry, sides))
    named_top = not all(map(is_entry, top[1:]))
    if named_sides and not named_top and top[0] and len(top) == len(rows) + 1:
        return Grid([], [top[0], *sides], [Row(rows[0].line, top[1:]), *stripped])
    has_corner = not is_numeric(top[0]) and len(set(sides)) == len(sides) and set(sides) <= set(top[1:])
    if named_sides or has_corner or (not top[0] and named_top):
        return Grid(top[1:], sides, stripped)
    counts_columns = len(below) == len(top) and _counts(top)
    return Grid(top, [], below) if named_top or counts_columns else Grid([], [], rows)


def _counts(labels: list[str]) -> bool:
    return labels in ([str(i + first) for i in range(len(labels))] for first in (0, 1))


def _after_size(rows: list[Row]) -> tuple[list[list[str]], list[int]]:
    """The rows of entries, which may wrap over lines in any way, and the line on which each starts."""
    n = whole(rows[0].cells[0], rows[0].line)
    check_counts(n, n * (n - 1), rows[0].line)
    cells = [cell for row in rows[1:] for cell in row.cells]
    check_promise(n * n, len(cells), f"entries ({n} × {n})", rows[-1].line)
    lines = np.repeat([row.line for row in rows[1:]], [len(row.cells) for row in rows[1:]]) if n else np.zeros(0)
    return [cells[n * i : n * (i + 1)] for i in range(n)], lines[:: max(n, 1)].tolist()


def _match(row_labels: list[str], labels: list[str], body: list[Row]) -> tuple[list[str], list[str]]:
    """The rows' and the columns' vertices. They may come in different orders."""
    if set(row_labels) == set(labels):
        return row_labels, labels
    if _counts(row_labels):
        return labels, labels
    if _counts(labels) and len(set(row_labels)) == len(row_labels):
        return row_labels, row_labels

    def loosely(label: str) -> str:
        return "".join(filter(str.isalnum, label.casefold()))

    # R turns 'New York' into 'New.York' and '7' into 'X7' in a header.
    spelling = {prefix + loosely(label): label for prefix in ("x", "") for label in row_labels}
    heads = [spelling.get(loosely(label), label) for label in labels]
    for label, row in zip(row_labels, body, strict=True):
        if label not in heads or row_labels.count(label) > 1:
            raise BadFile(f"the row label {label!r} does not match one column label.", row.line)
    return row_labels, heads


def _graph(
    table: DelimitedText, rows: list[list[str]], lines: list[int], tails: list[str] | None, heads: list[str] | None
) -> ParsedGraph:
    source = table.source
    n = len(rows)
    place = {label: i for i, label in enumerate(tails or ())}
    vertex = np.array([place[label] for label in heads]) if heads else np.arange(n)
    diagonal = np.argsort(vertex).tolist()
    if any(re.search("[1-9]", row[own]) for row, own in zip(rows, diagonal, strict=True)):
        source.notes.append("diagonal ignored")
    values: dict[str, int | float] = {"0": 0}
    marks: dict[str, int] = {}
    entries: list[int | float] = []
    for row, own, line in zip(rows, diagonal, lines, strict=True):
        row = [*row[:own], "0", *row[own + 1 :]]
        for cell in sorted(set(row).difference(values)):
            if MARK.fullmatch(cell):
                marks[cell] = line
            values[cell] = 1 if cell in marks else 0 if _BLANK.fullmatch(cell) else table.number(cell, line)
        entries += map(values.__getitem__, row)
    if marks:
        mark, line = next(iter(marks.items()))
        if source.weighted and any(value for cell, value in values.items() if cell not in marks):
            cause = f"the mark {mark!r} stands among numbers, so it may be an arc of unknown weight, or no arc."
            raise BadFile(cause, line, [{"weighted": False}])
        source.notes.append("each mark is an arc from its row to its column (--reverse turns them)")
    source.roles["entries"] = "marks" if marks else "weights, from the row to the column"
    square = weight_array(entries).reshape(n, n)
    row_numbers, columns, weights = matrix_entries(square[:, diagonal])  # the columns in the order of the rows
    if weights.dtype.hasobject:
        weights = weight_array(weights.tolist())
    graph = ParsedGraph(list(tails or range(n)), row_numbers, columns, weights, directed=True, matrix=True)
    return replace(graph, lines=np.array(lines, np.int64)[row_numbers])
