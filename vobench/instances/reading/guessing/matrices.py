"""The `Reading` of a matrix.

Around the entries there may be labels, a column of longer names, totals, a title and notes. Nothing else may be left.
"""

from collections import Counter

from vobench.instances.reading.formats.matrix import check_widths
from vobench.instances.reading.guessing.delimited import DelimitedText
from vobench.instances.reading.guessing.frame import Grid, grid, is_serial, loose
from vobench.instances.reading.guessing.totals import without_totals
from vobench.instances.reading.layout import Reading
from vobench.instances.reading.parsed import BadFile, Row, TooFew, all_whole, check_counts
from vobench.instances.reading.source import Source


def has_size_line(rows: list[Row]) -> bool:
    """One whole number, as in LOLIB. A lone 0 is the matrix of one vertex."""
    size, *rest = rows[0].cells
    if any(rest) or not all_whole([size]):
        return False
    return len(rows) > 1 or size != "0"


def matrix_reading(source: Source) -> Reading:
    table = DelimitedText.of(source)
    reading = table.reading
    reading.decimal = table.decimal
    if has_size_line(table.without_title()):
        size = table.body()[0]
        table.leave_out(size, "the size")
        source.roles["first line"] = "the size"
        reading.width = int(size.cells[0])
        reading.wraps = True
        return reading
    square = without_totals(table, grid(table))
    _check_square(square, source)
    reading.width = square.width
    reading.columns["aside"] = square.aside
    if square.labels:
        source.roles["first row or column"] = "labels"
        reading.row_labels, reading.column_labels = _vertices(square)
    elif source.strict and _may_be_numbered([row.cells for row in square.body]):
        cause = "the first row and column count from 1, so they may be labels. If so, empty the corner cell."
        raise BadFile(cause, square.body[0].line, [{"format": "matrix"}])
    return reading


def _may_be_numbered(entries: list[list[str]]) -> bool:
    """Under a corner cell that holds a number. Distances along a path start so too, but they are symmetric."""
    corner, *top = entries[0]
    side = [row[0] for row in entries[1:]]
    if len(top) < 3 or top[0] != "1" or not is_serial(top) or side != top:
        return False
    if corner != "0":
        return True
    is_symmetric = entries == [list(column) for column in zip(*entries, strict=True)]
    return len(top) > 3 and not is_symmetric


def _check_square(square: Grid, source: Source) -> None:
    body = square.body
    if not body or not body[0].cells:
        raise BadFile("the matrix has no entries.")
    n = square.width
    check_counts(n, n * (n - 1), body[0].line)
    check_widths(body, n)
    for listed in (square.column_labels, square.row_labels):
        if twice := [label for label, count in Counter(listed).items() if count > 1]:
            raise BadFile(f"the matrix has the label {twice[0]!r} twice.")
    shared = square.shared_labels()
    labels = square.column_labels + square.row_labels
    lone = [label or "(blank)" for label in labels if shared and loose(label) not in shared]
    one_side_counts = is_serial(square.column_labels) or is_serial(square.row_labels)
    if len(body) != n:
        cause = f"a graph's matrix is square, but this one has {n} columns and {len(body)} rows."
    elif lone and not one_side_counts:
        cause = "the rows and the columns of a graph's matrix have the same labels."
    else:
        return
    if lone:
        cause += f" These are no totals that check out, and have no row or no column: {', '.join(lone[:8])}."
    may_have_other_columns = lone and source.text.endswith("\n")
    if len(body) < n and not may_have_other_columns:
        raise TooFew(cause, body[-1].line)
    raise BadFile(cause, body[-1].line)


def _vertices(square: Grid) -> tuple[list[str], list[str]]:
    """Of the rows, and of the columns. They may come in different orders."""
    tails = square.row_labels or square.column_labels
    heads = square.column_labels or square.row_labels
    if set(tails) == set(heads):
        return tails, heads
    if is_serial(tails):
        return heads, heads
    if is_serial(heads):
        return tails, tails
    spelling = {loose(label): label for label in tails}
    heads = [spelling.get(loose(label), label) for label in heads]
    for label, row in zip(tails, square.body, strict=True):
        if label not in heads:
            raise BadFile(f"the row label {label!r} does not match one column label.", row.line)
    return tails, heads
