"""Tell whether a table has a header, and which row it is."""

from typing import NamedTuple

from vobench.instances.reading.cells import is_numeric
from vobench.instances.reading.guessing.delimited import DelimitedText
from vobench.instances.reading.guessing.names import (
    DATE,
    JUDGEMENT,
    RESULT,
    SCORELINE,
    SYMBOLS,
    end_pairs,
    is_column_name,
    words,
)
from vobench.instances.reading.guessing.rules import first_answer
from vobench.instances.reading.parsed import Row

_TOP_ROWS = 8  # among which a header is looked for
_MOST_COLUMNS = 200  # whose cells are looked at


class _FirstRow(NamedTuple):
    """Its cells, the rows below, and for each column whether those hold only numbers, dates or scores."""

    cells: list[str]
    below: list[Row]
    typed: list[bool]
    delimiter: str | None


def header_index(table: DelimitedText) -> int | None:
    """Among the table's rows."""
    if "header" not in table.source.parsed:
        table.source.parsed["header"] = first_answer(_PLACE_RULES, table)
    return table.source.parsed["header"]


def _always_first(table: DelimitedText) -> int | None:
    """In Parquet, even the names 0 and 1 are a header."""
    return 0 if table.source.has_header else None


def _names_the_ends(table: DelimitedText) -> int | None:
    """`source,target`, or the names of --columns, under any lines of text."""
    asked = {words(name) for name in table.source.columns or () if not name.isdecimal()}
    for i, row in enumerate(table.rows[:_TOP_ROWS]):
        names = [words(cell) if len(cell) > 1 or asked else "" for cell in row.cells]  # letters may be vertices
        if asked and asked <= set(names):
            return i
        ends = [row.cells[end] for pair in end_pairs(names) for end in pair]
        if ends and not _reappear(ends, [other for other in table.rows if not is_same(other.cells, row.cells)]):
            return i
    return None


def _unlike_the_rows_below(table: DelimitedText) -> int | None:
    """The first row under the titles, by the rules below."""
    first, *below = table.without_title()
    if not below:
        return None
    index = len(table.rows) - len(below) - 1
    if not first.cells[0]:
        return index  # the corner above an index
    if any(map(_is_typed, first.cells)):
        return None
    below = [row for row in below if row.cells != first.cells] or below  # a header may be repeated
    typed = [all(_is_typed(row.cell(i)) for row in below) for i in range(min(len(first.cells), _MOST_COLUMNS))]
    if first_answer(_FIRST_ROW_RULES, _FirstRow(first.cells, below, typed, table.delimiter)):
        return index
    return None


_PLACE_RULES = (_always_first, _names_the_ends, _unlike_the_rows_below)


def _word_above_weights_or_dates(row: _FirstRow) -> bool | None:
    """`one,other,km` above `ash,box,3`."""
    if any(row.typed[2:]):
        return True
    if any(is_typed and DATE.fullmatch(row.below[0].cell(i)) for i, is_typed in enumerate(row.typed)):
        return True
    return None


def _names_a_result(row: _FirstRow) -> bool | None:
    """`left,right,winner`, whose other names may come again as results."""
    results = [cell for cell in row.cells if RESULT.fullmatch(words(cell)) or JUDGEMENT.fullmatch(words(cell))]
    is_full = len(row.cells) > 2 and len(row.cells) == len(row.below[-1].cells)
    if results and is_full and not _reappear(results, row.below):
        return True
    return None


def _holds_labels(row: _FirstRow) -> bool | None:
    """`ash,box` above `box,cob` is data, and so is `ash,ash`."""
    if _reappear(row.cells, row.below) or len(set(row.cells)) < len(row.cells):
        return False
    return None


def _cannot_be_an_edge(row: _FirstRow) -> bool | None:
    """`one other` above `1 2`; or three new words above rows of three cells."""
    is_wide = len(row.cells) > 2 and all(len(other.cells) == len(row.cells) for other in row.below)
    if all(row.typed) or (is_wide and (any(row.typed) or row.delimiter)):
        return True
    return None


def _has_a_known_name(row: _FirstRow) -> bool:
    """`id,friend` or `node1,node2`."""
    return any(map(is_column_name, row.cells)) or bool(SYMBOLS.fullmatch(" ".join(row.cells[:2])))


_FIRST_ROW_RULES = (_word_above_weights_or_dates, _names_a_result, _holds_labels, _cannot_be_an_edge, _has_a_known_name)


def commented_header(table: DelimitedText, first: Row) -> list[str]:
    """`# source target`, just above the first row. Empty if there is none."""
    if first.line == 1:
        return []
    above = table.source.lines[first.line - 2].strip()
    if not above.startswith(("#", "%", "/")):
        return []
    names = [cell.strip() for cell in above.lstrip("#%/ ").split(table.delimiter)]
    if len(names) == len(first.cells) and end_pairs([words(name) for name in names]):
        return names
    return []


def without_repeats(table: DelimitedText, header: list[str], rows: list[Row]) -> list[Row]:
    """Tables that were pasted together have their header more than once."""
    if not header or table.source.has_header:
        return rows
    kept = []
    for row in rows:
        if is_same(row.cells, header):
            table.leave_out(row, "the header again")
        else:
            kept.append(row)
    if len(kept) < len(rows):
        table.source.notes.append(f"header repeated {len(rows) - len(kept):,} time(s) and skipped")
    return kept


def is_same(cells: list[str], header: list[str]) -> bool:
    """In any letter case, unless they are single letters, which may be vertices."""
    if len(cells) != len(header) or len(cells[0]) != len(header[0]) or len(cells[0]) == 1:
        return cells == header
    return list(map(str.casefold, cells)) == list(map(str.casefold, header))


def _is_typed(cell: str) -> bool:
    return is_numeric(cell) or bool(DATE.fullmatch(cell) or SCORELINE.fullmatch(cell))


def _reappear(cells: list[str], rows: list[Row]) -> bool:
    """Whether some of these words are labels elsewhere, and so no column names."""
    texts = {cell for cell in cells if cell and not is_numeric(cell)}
    return any(not texts.isdisjoint(row.cells) for row in rows)
