"""Tell a table's delimiter, and its decimal mark."""

import re
from collections import Counter
from typing import NamedTuple

from vobench.instances.reading.cells import GROUPED, is_numeric, other_mark

_DELIMITERS = "\t;,|"  # the earlier ones are rarer in labels and numbers
_TITLE_LINES = 3


class _Use(NamedTuple):
    """How often a delimiter most usually stands in a line, and in how many lines it does so."""

    times: int
    lines: int


def guess_delimiter(lines: list[str]) -> str | None:
    """None for white space."""
    bare = [re.sub(r'"[^"]*"', "q", text).strip(" ") for text in lines]
    uses = {}
    for delimiter in _DELIMITERS:
        holders = [text for text in bare if _holds(text, delimiter)]
        if _is_rare(delimiter, holders, bare):
            continue
        if _mixes_tabs_and_spaces(delimiter, holders, bare):
            return None
        if _is_decimal_comma(delimiter, holders) or _is_in_labels(delimiter, bare):
            continue
        [(times, held)] = Counter(text.count(delimiter) for text in holders).most_common(1)
        uses[delimiter] = _Use(times, held)
    return _most_even(uses)


def _holds(text: str, delimiter: str) -> bool:
    """A tab at the end of a line parts nothing."""
    return delimiter in text.rstrip("\t")


def _is_rare(delimiter: str, holders: list[str], lines: list[str]) -> bool:
    """It is in under half of the lines: only in the title, or white space splits the others."""
    if not holders:
        return True
    if 2 * len(holders) >= len(lines):
        return False
    others_split = any(len(text.split()) > 1 for text in lines[_TITLE_LINES:] if delimiter not in text)
    return others_split or " " in lines[-1] or holders == lines[:1]


def _mixes_tabs_and_spaces(delimiter: str, holders: list[str], lines: list[str]) -> bool:
    """`1 2<tab>5`"""
    if delimiter != "\t" or not all(map(_is_numbers, holders)):
        return False
    return any(" " in text.strip() for text in lines if _is_numbers(text))


def _is_decimal_comma(delimiter: str, holders: list[str]) -> bool:
    """`a b 1,5`"""
    if delimiter != ",":
        return False
    rows = [text.split() for text in holders]
    with_commas = (word for row in rows for word in row if "," in word)
    return all(len(row) > 2 for row in rows) and all(re.fullmatch(r"-?[\d.]+,\d+", word) for word in with_commas)


def _is_in_labels(delimiter: str, lines: list[str]) -> bool:
    """`a,b c` and `c a,b`: white space gives the smaller vocabulary, and by far if each line has the mark alike."""
    if delimiter == "\t":
        return False
    is_even = _is_even(delimiter, lines)
    are_spaced = [len(text.split()) > 1 for text in lines]
    if not any(are_spaced):
        return False
    if is_even and delimiter in lines[0] and not all(are_spaced):
        return False
    if _is_in_one_label(delimiter, lines):
        return True
    margin = 2 if is_even else 1
    return margin * _vocabulary(lines, None) < _vocabulary(lines, delimiter)


def _is_even(delimiter: str, lines: list[str]) -> bool:
    """Each line has it equally often, below any title."""
    counts = [text.count(delimiter) for text in lines]
    may_have_title = len(lines) > _TITLE_LINES and len({len(text.split()) for text in lines}) > 1
    while may_have_title and counts and counts[0] == 0:
        del counts[0]
    return len(set(counts)) == 1


def _is_in_one_label(delimiter: str, lines: list[str]) -> bool:
    holders = [word for text in lines for word in text.split() if delimiter in word.strip(delimiter)]
    uses = sum(text.count(delimiter) for text in lines)
    return len(set(holders)) == 1 and len(holders) == uses and uses > 1


def _vocabulary(lines: list[str], delimiter: str | None) -> int:
    cells = {cell.strip() for text in lines for cell in text.split(delimiter)}
    return sum(len(cell) + 1 for cell in cells)


def _most_even(uses: dict[str, _Use]) -> str | None:
    """An earlier delimiter wins, unless a later one is in clearly more lines."""
    most_lines = max((use.lines for use in uses.values()), default=0)
    most_times = max((use.times for use in uses.values()), default=0)
    for delimiter, use in uses.items():
        if use.lines == most_lines:
            return delimiter
        if use.lines >= max(2, most_lines - 2) and use.times == most_times:
            return delimiter
    return None


def _is_numbers(text: str) -> bool:
    return all(map(is_numeric, text.split()))


def guess_decimal(marked: list[str], delimiter: str | None) -> str | None:
    """From the numbers with marks that can be read only one way; failing those, from the delimiter's custom."""
    votes = Counter(filter(None, map(_decimal_of, marked)))
    if votes:
        return votes.most_common(1)[0][0]
    has_commas = any("," in cell for cell in marked)
    if delimiter == ";":
        return "," if has_commas else None
    if delimiter == "," or not has_commas:
        return "."
    return None


def _decimal_of(cell: str) -> str | None:
    """`1,5` and `1.234.567` both show the comma to be decimal. `1.234` shows nothing."""
    last = max(".,", key=cell.rfind)
    is_grouped = GROUPED[last].fullmatch(cell)
    if is_grouped and cell.count(last) > 1:
        return other_mark(last)
    if not is_grouped and cell.count(last) == 1:
        return last
    return None
