"""Square matrices: bare, labelled, or after their size as in LOLIB. Row u, column v is the arc u → v."""

import re
from collections.abc import Sequence

from vobench.instances.reading.delimited import DelimitedText, is_numeric
from vobench.instances.reading.parsed import (
    Arc,
    BadFile,
    ParsedGraph,
    Row,
    all_whole,
    check_counts,
    check_promise,
    whole,
)
from vobench.instances.reading.source import Source

_TOTAL = re.compile(r"(grand |row |col(umn)? )?(totals?|sums?)( \w+)?|Σ", re.IGNORECASE)
_NO_ENTRY = {"", "na", "nan", "n/a", "#n/a", "-", "–", "—", "x", "."}


def is_entry(cell: str) -> bool:
    return is_numeric(cell) or cell.lower() in _NO_ENTRY


def matrix(source: Source) -> ParsedGraph:
    table = DelimitedText.of(source)
    rows = table.body()
    if has_size_line(rows):
        return _after_size(table, rows)
    if (inner := without_totals(rows)) is not rows:
        source.notes.append("totals dropped")
    labels, row_labels, body = split_labels(rows := inner)
    if not body or not body[0].cells:
        raise BadFile("the matrix has no entries.", rows[0].line)
    n = len(labels) if labels else len(body[0].cells)
    check_counts(n, n * n, rows[0].line)
    for row in body:
        if len(row.cells) != n:
            hint = " The file may be truncated." if len(row.cells) < n else ""
            raise BadFile(f"this row has {len(row.cells)} entries, but the matrix has {n} columns.{hint}", row.line)
    if len(body) != n:
        hint = " The file may be truncated." if len(body) < n else ""
        raise BadFile(f"the matrix has {n} columns but {len(body)} rows.{hint}", body[-1].line)
    diagonal = (row.cells[i] for i, row in enumerate(body) if not (labels and row_labels) or labels[i] == row_labels[i])
    if any(re.search("[1-9]", cell) for cell in diagonal):
        source.notes.append("diagonal ignored")
    if not (labels := labels or row_labels):
        return ParsedGraph(range(n), _arcs(table, body, range(n), range(n)), directed=True, matrix=True)
    if len(set(labels)) < n:
        raise BadFile(f"the label {next(x for x in labels if labels.count(x) > 1)!r} comes twice.", rows[0].line)
    tails, heads = _match(row_labels or labels, labels, body)
    return ParsedGraph(tails, _arcs(table, body, tails, heads), directed=True, matrix=True).with_integer_labels()


def without_totals(rows: list[Row]) -> list[Row]:
    """Less the row and the column that are named as totals, or a last of each that hold the sums of the others."""
    if len(rows) < 3 or not all(row.cells for row in rows):
        return rows
    summed = _are_sums(rows)
    top = rows[0].cells
    column = next((i for i, cell in enumerate(top) if _TOTAL.fullmatch(cell)), len(top) - 1 if summed else None)
    if column is not None:
        after = len(top) - 1 - column  # counted from the right, as the corner cell may be missing
        rows = [Row(line, [*cells[: -after - 1], *cells[len(cells) - after :]] or cells) for line, cells in rows]
    total = next((row for row in rows[1:] if _TOTAL.fullmatch(row.cells[0])), rows[-1] if summed else None)
    return rows if total is None else [row for row in rows if row is not total]


def _are_sums(rows: list[Row]) -> bool:
    size = min(len(rows), len(rows[-1].cells)) - (not is_numeric(rows[-1].cells[0]))
    corner = rows[-1].cells[-1]
    if size < 4 - (not is_numeric(rows[-1].cells[0])) or not corner.isdecimal() or not corner.strip("0") or size > 2000:
        return False
    grid = [
        [int(cell) if cell.isdecimal() and len(cell) < 19 else 0 for cell in row.cells[-size:]] for row in rows[-size:]
    ]
    return all(len(line) == size and sum(line) == 2 * line[-1] for line in (*grid, *zip(*grid, strict=False)))


def has_size_line(rows: list[Row]) -> bool:
    first = [cell for cell in rows[0].cells if cell]
    return len(first) == 1 and first[0] == rows[0].cells[0] and all_whole(first) and (len(rows) > 1 or first != ["0"])


def _after_size(table: DelimitedText, rows: list[Row]) -> ParsedGraph:
    """The entries may wrap over lines in any way."""
    n = whole(rows[0].cells[0], rows[0].line)
    check_counts(n, n * n, rows[0].line)
    entries = [(line, cell) for line, cells in rows[1:] for cell in cells]
    check_promise(n * n, len(entries), f"entries ({n} × {n})", rows[-1].line)
    cells = ((*divmod(i, n), line, cell) for i, (line, cell) in enumerate(entries))
    arcs = [Arc(u, v, table.number(cell, line), line) for u, v, line, cell in cells if _counts(u, v, cell)]
    if any(re.search("[1-9]", cell) for _, cell in entries[:: n + 1]):
        table.source.notes.append("diagonal ignored")
    return ParsedGraph(range(n), arcs, directed=True, matrix=True)


def split_labels(rows: list[Row]) -> tuple[list[str], list[str], list[Row]]:
    """(column labels, row labels, rows of entries). Either list of labels may be empty."""
    top = rows[0].cells
    below = rows[1:]
    if not below or not all(row.cells for row in rows):
        return [], [], rows
    if not top[-1] and len(top) > 2 and sorted(row.cells[-1] for row in below) == sorted(top[:-1]):
        return top[:-1], [row.cells[-1] for row in below], [Row(line, cells[:-1]) for line, cells in below]
    numbered = top[0] == "" and len(top) > 2 and [row.cells[0] for row in below] == list(map(str, range(len(below))))
    labels_next = len(top) == len(below) + 2 or not all(is_entry(row.cells[1]) for row in below if row.cells[1:])
    if numbered and labels_next:  # a pandas index before the labels
        return split_labels([Row(line, cells[1:]) for line, cells in rows])
    sides = [row.cells[0] for row in below]
    stripped = [Row(line, cells[1:]) for line, cells in below]
    if len(below[0].cells) == len(top) + 1:  # R writes no corner cell
        return top, sides, stripped
    named_sides = not all(map(is_entry, sides))
    named_top = not all(map(is_entry, top[1:]))
    if named_sides and not named_top and top[0] and len(top) == len(rows) + 1:
        return [], [top[0], *sides], [Row(rows[0].line, top[1:]), *stripped]
    has_corner = not is_numeric(top[0]) and len(set(sides)) == len(sides) and set(sides) <= set(top[1:])
    if named_sides or has_corner or (not top[0] and named_top):
        return top[1:], sides, stripped
    counts_columns = len(below) == len(top) and top in ([str(i + first) for i in range(len(top))] for first in (0, 1))
    return (top, [], below) if named_top or counts_columns else ([], [], rows)


def _match(row_labels: list[str], labels: list[str], body: list[Row]) -> tuple[list[str], list[str]]:
    """The rows' and the columns' vertices. They may come in different orders."""
    if set(row_labels) == set(labels):
        return row_labels, labels
    if row_labels in ([str(i + first) for i in range(len(labels))] for first in (0, 1)):
        return labels, labels

    def loosely(label: str) -> str:
        return "".join(filter(str.isalnum, label.casefold()))

    # R turns 'New York' into 'New.York' and '7' into 'X7' in a header.
    spelling = {prefix + loosely(label): label for prefix in ("x", "") for label in row_labels}
    heads = [spelling.get(loosely(label), label) for label in labels]
    for label, row in zip(row_labels, body, strict=True):
        if label not in heads or row_labels.count(label) > 1:
            raise BadFile(f"the row label {label!r} does not match one column label.", row.line)
    return row_labels, heads


def _counts(tail: object, head: object, cell: str) -> bool:
    return cell != "0" and tail != head and cell.lower() not in _NO_ENTRY


def _arcs(table: DelimitedText, body: list[Row], tails: Sequence, heads: Sequence) -> list[Arc]:
    return [
        Arc(tail, head, table.number(cell, line), line)
        for tail, (line, cells) in zip(tails, body, strict=True)
        for head, cell in zip(heads, cells, strict=True)
        if _counts(tail, head, cell)
    ]
