"""The frame around a matrix: rows and columns of labels, and notes. What is inside it must be entries."""

import re
from typing import NamedTuple

from vobench.instances.reading.cells import is_entry, is_numeric, without_columns
from vobench.instances.reading.guessing.delimited import DelimitedText, shown
from vobench.instances.reading.parsed import Row

_CODE = re.compile(r"\w|\w{0,3}\d[\w.-]*")  # a label that stands for a longer name
_SAMPLE = 12  # rows, from which a column is told to be text


class Grid(NamedTuple):
    """The entries, and the labels above and beside them. Either list of labels may be empty.

    `aside` has the table's columns that hold no entries.
    """

    column_labels: list[str]
    row_labels: list[str]
    body: list[Row]
    aside: list[int]

    @property
    def labels(self) -> list[str]:
        return self.column_labels or self.row_labels

    @property
    def width(self) -> int:
        return len(self.column_labels or self.body[0].cells)

    def shared_labels(self) -> set[str]:
        return _loosely(self.column_labels) & _loosely(self.row_labels)


def is_serial(cells: list[str]) -> bool:
    """They count up from 0 or 1."""
    return any(cells == [str(first + i) for i in range(len(cells))] for first in (0, 1))


def loose(label: str) -> str:
    """A header may have another letter case, and R turns 'New York' into 'New.York' and '7' into 'X7'."""
    letters = "".join(filter(str.isalnum, label.casefold()))
    return re.sub(r"^x(?=\d)", "", letters) or label


def grid(table: DelimitedText) -> Grid:
    """Peel the frame off. Each part of it is left out of the table's reading."""
    rows = table.body()
    rows[0] = _with_corner(rows)
    top = rows[0].cells
    numbering = [column for column in (1, 0) if _numbers_the_rows(rows, column)]
    texts = _text_columns(rows)
    sides = list(dict.fromkeys(texts + numbering))
    labels = without_columns(top, sides)
    counts_columns = is_serial(labels) and len(rows) > len(labels)
    if numbering or counts_columns or _is_text(labels) or table.source.has_header:
        table.set_header(rows.pop(0))
    else:
        labels = []
    rows = _without_notes(table, rows, labels, sides, len(top))
    body = [Row(line, without_columns(cells, sides)) for line, cells in rows]
    if not sides:
        return Grid(labels, [], body, sides)

    beside = {column: _column(rows, column) for column in sides}
    key = _key_column(beside, labels)
    name = key
    if all(map(_CODE.fullmatch, labels or beside[key])):
        name = _name_column(beside, key, texts)
    table.source.ignoring("columns", (top[i] or i + 1 for i in texts if i not in (key, name)))
    renamed = dict(zip(beside[key], beside[name], strict=True))
    return Grid([renamed.get(label, label) for label in labels], beside[name], body, sides)


def _with_corner(rows: list[Row]) -> Row:
    """R writes no corner cell. A spreadsheet then pads the header at its end."""
    line, top = rows[0]
    if not top[-1] and set(top[:-1]) == set(_column(rows[1:], 0)):
        top = top[:-1]
    are_longer = [len(row.cells) == len(top) + 1 for row in rows[1 : len(top) + 1]]
    if any(are_longer) and all(are_longer[:-1]):  # the last row may be cut short
        return Row(line, ["", *top])
    return rows[0]


def _text_columns(rows: list[Row]) -> list[int]:
    """A column that is named as a row is a vertex's, whatever it holds."""
    top = rows[0].cells
    vertices = _first_labels(rows)
    sample = rows[1:_SAMPLE]
    others = [i for i in range(1, len(top)) if top[i] not in vertices and _is_text(_column(sample, i))]
    leading = set(_column(rows[1 : len(top)], 0)) - {top[0]}  # a diagonal may repeat the labels
    if all(map(is_entry, leading)):
        return others
    return [0, *others]


def _numbers_the_rows(rows: list[Row], column: int) -> bool:
    """Whether it has a label for each row under a corner cell. Either the header repeats them, or one side counts."""
    top = rows[0].cells
    heads = top[column + 1 :]
    if len(heads) < 2 or is_numeric(top[column]) or top[column] in _first_labels(rows):
        return False
    labels = [cell for cell in _column(rows[1:], column) if is_numeric(cell) or (cell and cell in heads)]
    most = len(heads) + column  # under a second column, a total may follow
    if len(set(labels)) < len(labels) or not 2 <= len(labels) <= most:
        return False
    if set(labels) <= set(heads):
        return True
    if len(labels) < _fewest_to_count(top, column):
        return False
    is_named_second_column = column == 1 and bool(top[column])
    return is_serial(labels) or (is_serial(heads) and not is_named_second_column)


def _fewest_to_count(top: list[str], column: int) -> int:
    """The rows from which counting up is no coincidence: `,1,2` above `1,,3` may be all entries."""
    if all(map(is_entry, top)):
        return 4
    if top[column]:
        return 3
    return 2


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
            table.leave_out(row, "a note")
            table.source.notes.append(f"note ignored: {shown(row)}")
    return kept


def _has_entries(row: Row, sides: list[int], width: int) -> bool:
    """A sentence may hold a number, but seldom splits into as many cells as a row."""
    filled = list(filter(None, without_columns(row.cells, sides)))
    has_no_label = bool(sides) and not any(row.cell(i) for i in sides)
    if has_no_label and is_serial(filled):
        return False  # it counts the columns
    entries = sum(map(is_entry, filled))
    if len(row.cells) == width:
        return entries > 0
    return 2 * entries > len(filled)


def _key_column(beside: dict[int, list[str]], labels: list[str]) -> int:
    """The one that has most of the header's labels, or else the most distinct cells."""
    known = _loosely(labels)
    return max(beside, key=lambda column: (len(_loosely(beside[column]) & known), len(set(beside[column]))))


def _name_column(beside: dict[int, list[str]], key: int, texts: list[int]) -> int:
    """Where the header has numbers or codes, another column may spell them out."""
    for column in texts:
        names = beside[column]
        if column != key and all(names) and len(set(names)) == len(names) and _is_text(names):
            return column
    return key


def _is_text(cells: list[str]) -> bool:
    return 2 * sum(map(is_entry, cells)) < len(cells)


def _first_labels(rows: list[Row]) -> set[str]:
    return set(_column(rows[1:], 0)) - {""}


def _column(rows: list[Row], column: int) -> list[str]:
    return [row.cell(column) for row in rows]


def _loosely(labels: list[str]) -> set[str]:
    return {loose(label) for label in labels if label}
