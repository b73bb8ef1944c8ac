"""Tell a line of free text above a table."""

from collections import Counter
from typing import NamedTuple

from vobench.instances.reading.cells import is_numeric
from vobench.instances.reading.guessing.rules import first_answer
from vobench.instances.reading.parsed import Row

_MOST_TITLES = 5


class _Top(NamedTuple):
    """The top row's words, and the rows below with their most usual width."""

    words: list[str]
    below: list[Row]
    width: int
    delimiter: str | None


def count_titles(rows: list[Row], delimiter: str | None) -> int:
    count = 0
    while count < min(_MOST_TITLES, len(rows) - 1) and _is_title(rows[count], rows[count + 1 :], delimiter):
        count += 1
    return count


def _is_title(row: Row, below: list[Row], delimiter: str | None) -> bool:
    words = [cell for cell in row.cells if cell]
    if all(map(is_numeric, words)) or any(words[0] in other.cells for other in below):
        return False  # numbers are data, and so is a label
    [(width, _)] = Counter(len(other.cells) for other in below).most_common(1)
    return bool(first_answer(_RULES, _Top(words, below, width, delimiter)))


def _few_cells_in_a_sheet(top: _Top) -> bool | None:
    """`Flights in May,,` above `source,target,weight`."""
    if top.delimiter is None:
        return None
    if len(top.words) == 1:
        return True
    return len(top.words) < top.width - 1 and not all(map(is_numeric, top.below[0].cells))


def _as_wide_as_the_rows(top: _Top) -> bool | None:
    """It is one of them, unless it is like `Name: grid`."""
    if len(top.words) != top.width:
        return None
    return any(word.endswith(":") for word in top.words)


def _words_above_numbers(top: _Top) -> bool | None:
    """`a small grid` above `1 2`."""
    if all(is_numeric(cell) for row in top.below[1:] for cell in row.cells):
        return True
    return None


def _new_words_above_even_rows(top: _Top) -> bool:
    """`pecks in spring` above `ash box`."""
    are_even = all(len(row.cells) == top.width for row in top.below[1:])
    return are_even and not any(word in row.cells for word in top.words for row in top.below)


_RULES = (_few_cells_in_a_sheet, _as_wide_as_the_rows, _words_above_numbers, _new_words_above_even_rows)
