"""The frame around a matrix: rows and columns of labels, and notes. What is inside it must be entries."""

import re
from typing import NamedTuple

from vobench.instances.reading.parsed import Row
from vobench.instances.reading.tables.delimited import DelimitedText, is_numeric

MARK = re.compile(r"[x×✗✘✓✔√•●■*]|true|yes", re.IGNORECASE)  # of an arc with no weight
BLANK = re.compile(r"|na|nan|n/a|#n/a|[-–—]+|\.+|…|·|false|no", re.IGNORECASE)
_CODE = re.compile(r"\w|\w{0,3}\d[\w.-]*")  # a label that stands for a longer name
_SAMPLE = 12  # rows, from which a column is told to be text


class Grid(NamedTuple):
    """The entries, and the labels above and beside them. Either list of labels may be empty."""

    column_labels: list[str]
    row_labels: list[str]
    body: list[Row]

    @property
    def labels(self) -> list[str]:
        return self.column_labels or self.row_labels

    @property
    def width(self) -> int:
        return len(self.column_labels or self.body[0].cells)

    def shared_labels(self) -> set[str]:
        return _loosely(self.column_labels) & _loosely(self.row_labels)


def is_entry(cell: str) -> bool:
    return is_numeric(cell) or bool(BLANK.fullmatch(cell) or MARK.fullmatch(cell))


def is_serial(cells: list[str]) -> bool:
    return any(cells == [str(first + i) for i in range(len(cells))] for first in (0, 1))


def loose(label: str) -> str:
    """A header may have another letter case, and R turns 'New York' into 'New.York' and '7' into 'X7'."""
    letters = "".join(filter(str.isalnum, label.casefold()))
    return re.sub(r"^x(?=\d)", "", letters) or label


def grid(table: DelimitedText) -> Grid:
    """Peel the frame off. The table's source gets a note of each part that is left out."""
    rows = table.body()
    rows[0] = _with_corner(rows)
    top = rows[0].cells
    numbering = [column for column in (1, 0) if _numbers_the_rows(rows, column)]
    texts = _text_columns(rows)
    sides = list(dict.fromkeys(texts + numbering))
    labels = _inside(top, sides)
    counts_columns = is_serial(labels) and len(rows) > len(labels)
    if numbering or counts_columns or _is_text(labels):
        rows = rows[1:]
    else:
        labels = []
    rows = _without_notes(table, rows, labels, sides, len(top))
    body = [Row(line, _inside(cells, sides)) for line, cells in rows]
    if not sides:
        return Grid(labels, [], body)

    beside = {column: _column(rows, column) for column in sides}
    key = max(sides, key=lambda column: (len(_loosely(beside[column]) & _loosely(labels)), len(set(beside[column]))))
    name = _name_column(beside, key, texts) if all(map(_CODE.fullmatch, labels or beside[key])) else key
    table.source.ignoring("columns", (top[i] or i + 1 for i in texts if i not in (key, name)))
    renamed = dict(zip(beside[key], beside[name], strict=True))
    return Grid([renamed.get(label, label) for label in labels], beside[name], body)


def _with_corner(rows: list[Row]) -> Row:
    """R writes no corner cell. A spreadsheet then pads the header at its end."""
    line, top = rows[0]
    if not top[-1] and set(top[:-1]) == set(_column(rows[1:], 0)):
        top = top[:-1]
    are_longer = [len(row.cells) == len(top) + 1 for row in rows[1 : len(top) + 1]]
    lacks_corner = any(are_longer) and all(are_longer[:-1])  # the last row may be cut short
    return Row(line, ["", *top]) if lacks_corner else rows[0]


def _text_columns(rows: list[Row]) -> list[int]:
    """A column that is named as a row is a vertex's, whatever it holds."""
    top = rows[0].cells
    vertices = set(_column(rows[1:], 0)) - {""}
    sample = rows[1:_SAMPLE]
    others = [i for i, name in enumerate(top) if i and name not in vertices and _is_text(_column(sample, i))]
    leading = set(_column(rows[1 : len(top)], 0)) - {top[0]}  # a diagonal may repeat the labels
    return others if all(map(is_entry, leading)) else [0, *others]


def _numbers_the_rows(rows: list[Row], column: int) -> bool:
    """Whether it has a label for each row under a corner cell. Either the header repeats them, or one side counts."""
    top = rows[0].cells
    if len(top) < column + 3 or is_numeric(top[column]) or top[column] in set(_column(rows[1:], 0)) - {""}:
        return False
    heads = top[column + 1 :]
    labels = [cell for cell in _column(rows[1:], column) if is_numeric(cell) or (cell and cell in heads)]
    if not 1 < len(set(labels)) == len(labels) <= len(heads) + bool(column):  # a total may follow
        return False
    may_be_coincidence = len(labels) < (4 if all(map(is_entry, top)) else 2 + bool(top[column]))
    one_side_counts = is_serial(labels) or (is_serial(heads) and not (column and top[column]))
    return set(labels) <= set(heads) or (one_side_counts and not may_be_coincidence)


def _without_notes(table: DelimitedText, rows: list[Row], labels: list[str], sides: list[int], width: int) -> list[Row]:
    """A note or a second header has no entries, and is no vertex's row: by its label, or else by its place."""
    known = _loosely(labels)
    is_vertex = [not known.isdisjoint(_loosely([row.cell(i) for i in sides])) for row in rows]
    if 2 * sum(is_vertex) <= len(labels):
        is_vertex = [i < width - len(sides) for i in range(len(rows))]
    kept = []
    for row, is_kept in zip(rows, is_vertex, strict=True):
        if is_kept or _has_entries(row, sides, width):
            kept.append(row)
        else:
            table.source.notes.append(f"note ignored: {' '.join(row.cells).strip()[:60]!r}")
    return kept


def _has_entries(row: Row, sides: list[int], width: int) -> bool:
    """A sentence may hold a number, but seldom splits into as many cells as a row."""
    filled = list(filter(None, _inside(row.cells, sides)))
    counts_columns = is_serial(filled) and bool(sides) and not any(row.cell(i) for i in sides)
    entries = sum(map(is_entry, filled))
    return not counts_columns and entries > (0 if len(row.cells) == width else len(filled) / 2)


def _name_column(beside: dict[int, list[str]], key: int, texts: list[int]) -> int:
    """Where the header has numbers or codes, another column may spell them out."""
    distinct = [i for i in texts if i != key and len(set(beside[i]) - {""}) == len(beside[i])]
    return next((i for i in distinct if _is_text(beside[i])), key)


def _is_text(cells: list[str]) -> bool:
    return 2 * sum(map(is_entry, cells)) < len(cells)


def _inside(cells: list[str], sides: list[int]) -> list[str]:
    inner = list(cells)
    for column in sorted(sides, reverse=True):
        del inner[column : column + 1]
    return inner


def _column(rows: list[Row], column: int) -> list[str]:
    return [row.cell(column) for row in rows]


def _loosely(labels: list[str]) -> set[str]:
    return {loose(label) for label in labels if label}
