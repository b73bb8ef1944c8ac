"""Square matrices: bare, labelled, or after their size as in LOLIB. Row u, column v is the arc u → v.

Around the entries there may be labels, a column of longer names, totals, a title and notes. Nothing else may be left.
"""

import re
from collections import Counter
from dataclasses import replace

import numpy as np

from vobench.core.adapters import matrix_entries
from vobench.core.numbers import weight_array
from vobench.instances.reading.parsed import BadFile, ParsedGraph, Row, all_whole, check_counts, check_promise, whole
from vobench.instances.reading.source import Source
from vobench.instances.reading.tables.delimited import DelimitedText
from vobench.instances.reading.tables.frame import BLANK, MARK, Grid, grid, is_serial, loose
from vobench.instances.reading.tables.totals import without_totals


def has_size_line(rows: list[Row]) -> bool:
    first = [cell for cell in rows[0].cells if cell]
    return len(first) == 1 and first[0] == rows[0].cells[0] and all_whole(first) and (len(rows) > 1 or first != ["0"])


def matrix(source: Source) -> ParsedGraph:
    table = DelimitedText.of(source)
    if has_size_line(table.without_title()):
        source.roles["first line"] = "the size"
        return _graph(table, *_after_size(table.body()), None, None)
    square = without_totals(table, grid(table))
    _check_square(square, source)
    labels, row_labels, body = square
    entries = [row.cells for row in body]
    lines = [row.line for row in body]
    if not labels and not row_labels:
        if source.strict and _may_be_numbered(entries):
            cause = "the first row and column count from 1, so they may be labels. If so, empty the corner cell."
            raise BadFile(cause, lines[0], [{"format": "matrix"}])
        return _graph(table, entries, lines, None, None)
    source.roles["first row or column"] = "labels"
    tails, heads = _match(row_labels or labels, labels or row_labels, body)
    return _graph(table, entries, lines, tails, heads).with_integer_labels()


def _may_be_numbered(entries: list[list[str]]) -> bool:
    """Under a corner cell that holds a number. Distances along a path start so too, but they are symmetric."""
    corner, *top = entries[0]
    if len(top) < 3 or top[0] != "1" or not is_serial(top) or [row[0] for row in entries[1:]] != top:
        return False
    is_symmetric = entries == [list(column) for column in zip(*entries, strict=True)]
    return corner != "0" or (len(top) > 3 and not is_symmetric)


def _check_square(square: Grid, source: Source) -> None:
    labels, row_labels, body = square
    if not body or not body[0].cells:
        raise BadFile("the matrix has no entries.")
    n = square.width
    check_counts(n, n * (n - 1), body[0].line)
    for row in body:
        if len(row.cells) != n:
            hint = " The file may be truncated." if len(row.cells) < n else ""
            raise BadFile(f"this row has {len(row.cells)} entries, but the matrix has {n} columns.{hint}", row.line)
    for listed in (labels, row_labels):
        if twice := [label for label, count in Counter(listed).items() if count > 1]:
            raise BadFile(f"the matrix has the label {twice[0]!r} twice.")
    shared = square.shared_labels()
    lone = [label for label in labels + row_labels if shared and loose(label) not in shared]
    if len(body) != n or (lone and not is_serial(labels) and not is_serial(row_labels)):
        cause = f"a graph's matrix is square, but this one has {n} columns and {len(body)} rows."
        if len(body) == n:
            cause = "the rows and the columns of a graph's matrix have the same labels."
        if lone:
            cause += f" These are no totals that check out, and have no row or no column: {', '.join(lone[:8])}."
        if len(body) < n and not (lone and source.text.endswith("\n")):
            cause += " The file may be truncated."
        raise BadFile(cause, body[-1].line)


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
    if is_serial(row_labels):
        return labels, labels
    if is_serial(labels):
        return row_labels, row_labels
    spelling = {loose(label): label for label in row_labels}
    heads = [spelling.get(loose(label), label) for label in labels]
    for label, row in zip(row_labels, body, strict=True):
        if label not in heads:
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
            values[cell] = 1 if cell in marks else 0 if BLANK.fullmatch(cell) else table.number(cell, line)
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
