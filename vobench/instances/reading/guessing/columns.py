"""A table as named columns, and what each column's name and content suggest."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from vobench.instances.reading.cells import is_numeric
from vobench.instances.reading.guessing.delimited import DelimitedText
from vobench.instances.reading.guessing.headers import commented_header, header_index, without_repeats
from vobench.instances.reading.guessing.names import DATE, EVENTS, Pair, words
from vobench.instances.reading.layout import Syntax
from vobench.instances.reading.parsed import BadFile, Flags, Row
from vobench.instances.reading.source import Source

# Years, dates as YYYYMMDD, and Unix times from 1980 to 2100 in seconds, milliseconds, microseconds and nanoseconds.
_MOMENTS = [(1900, 2100), (19000101, 21001231), *((315 * 10**power, 4103 * 10**power) for power in (6, 9, 12, 15))]
_INDEX_NAMES = ("", "unnamed 0", "unnamed 0 1", "index")


@dataclass
class Columns:
    """`header` is empty if there is none. Columns count from 0 here, and from 1 for users."""

    table: DelimitedText
    header: list[str]
    rows: list[Row]

    @classmethod
    def of(cls, source: Source, syntax: Syntax = "cells") -> "Columns":
        table = DelimitedText.of(source, syntax)
        index = header_index(table)
        if index is None:
            rows = table.without_title()
            above = table.rows[: -len(rows)]
            header = commented_header(table, rows[0])
        else:
            rows = table.rows[index + 1 :]
            above = table.rows[:index]
            header = table.rows[index].cells
            table.set_header(table.rows[index])
        if header and _has_unnamed_row_numbers(header, rows):
            header = ["", *header]
        if _is_another_table(above, header, rows):
            raise BadFile("another table stands above the header. Keep one table in the file.", above[0].line)
        table.leave_out_titles(above)
        return cls(table, header, without_repeats(table, header, rows))

    @cached_property
    def width(self) -> int:
        return len(self.header) or max(len(row.cells) for row in self.rows)

    @cached_property
    def names(self) -> list[str]:
        return [words(name) for name in self.header] or [""] * self.width

    @cached_property
    def columns(self) -> list[int]:
        """Those that hold anything, less those at the left that only number the rows."""
        first = 0
        while self.header and first < self.width - 2 and self.names[first] in _INDEX_NAMES:
            first += 1
        return [i for i in range(first, self.width) if not self.rows or any(row.cell(i) for row in self.rows)]

    def values(self, column: int) -> list[str]:
        return [row.cells[column] for row in self.rows if column < len(row.cells) and row.cells[column]]

    def named(self, *kinds: re.Pattern) -> list[int]:
        return [i for i in self.columns if any(kind.fullmatch(self.names[i]) for kind in kinds)]

    def assign(self, columns: dict[str, list[int]], roles: dict[int, str]) -> None:
        """Give the reading its columns, and tell the user each one's role. One that has none is named as ignored."""
        reading = self.table.reading
        reading.header = self.header
        reading.width = self.width
        reading.columns = {role: chosen for role, chosen in columns.items() if chosen}
        source = self.table.source
        for i in range(self.width):
            unused = "ignored" if i in self.columns else "row number or empty"
            source.roles[self.name_of(i)] = roles.get(i, unused)
        source.ignoring("columns", (self.name_of(i) for i in self.columns if i not in roles))

    def name_of(self, column: int) -> str:
        if self._is_named_once(column):
            return self.header[column]
        return str(column + 1)

    def title(self, *columns: int) -> str:
        """As --columns takes them."""
        if all(self._is_named_once(i) and re.fullmatch(r"[^\W\d][\w.-]*", self.header[i]) for i in columns):
            return ",".join(self.header[i] for i in columns)
        return ",".join(str(i + 1) for i in columns)

    def _is_named_once(self, column: int) -> bool:
        return bool(self.header and self.header[column]) and self.header.count(self.header[column]) == 1

    def chosen(self) -> list[int]:
        """The columns that the user asked for."""
        found = [self._find(wanted) for wanted in self.table.source.columns or ()]
        if len(set(found)) < len(found):
            raise BadFile("--columns names one column twice.")
        return found

    def _find(self, wanted: str) -> int:
        if wanted.isdecimal() and 1 <= int(wanted) <= self.width:
            return int(wanted) - 1
        exact = [i for i, name in enumerate(self.header) if name == wanted]
        matches = exact or [i for i, name in enumerate(self.names) if name and name == words(wanted)]
        if len(matches) == 1:
            return matches[0]
        cause = "several columns are" if matches else "no column is"
        there = f"The header has {', '.join(self.header)}." if self.header else f"There are {self.width}, from 1."
        raise BadFile(f"--columns: {cause} {wanted!r}. {there}")

    def is_numeric(self, column: int) -> bool:
        return any(map(is_numeric, self.values(column)[:100]))

    def is_all_numeric(self, column: int) -> bool:
        return all(map(is_numeric, self.values(column)))

    def is_date(self, column: int) -> bool:
        return all(map(DATE.fullmatch, self.values(column) or [""]))

    def may_be_times(self, column: int) -> bool:
        values = [value.partition(".")[0] for value in self.values(column)]
        if len(values) < 2 or not all(value.isdecimal() and len(value) < 20 for value in values):
            return False
        numbers = list(map(int, values))
        earliest = min(numbers)
        latest = max(numbers)
        are_close_or_rising = latest < 1.5 * earliest or numbers == sorted(numbers)
        return are_close_or_rising and any(low <= earliest and latest <= high for low, high in _MOMENTS)

    def is_event_log(self, tail: int) -> bool:
        return bool(EVENTS.fullmatch(self.names[tail]))

    def share_labels(self, first: int, second: int) -> bool:
        return not set(self.values(first)).isdisjoint(self.values(second))

    def label_pairs(self, among: list[int]) -> list[Pair]:
        """The pairs of text columns that draw on one set of labels."""
        texts = [i for i in among[:30] if not self.is_all_numeric(i) and not self.is_date(i)]
        return [pair for pair in combinations(texts, 2) if self.share_labels(*pair)]

    def doubt(self, cause: str, *choices: tuple[int, ...], remedies: Sequence[Flags] = ()) -> BadFile:
        ways = [{"columns": self.title(*choice)} for choice in choices]
        return BadFile(f"{cause}.", remedies=[*ways, *remedies])


def _has_unnamed_row_numbers(header: list[str], rows: list[Row]) -> bool:
    """R writes no name above them."""
    are_longer = all(len(row.cells) == len(header) + 1 for row in rows)
    return bool(rows) and are_longer and all(row.cells[0] == str(i) for i, row in enumerate(rows, 1))


def _is_another_table(above: list[Row], header: list[str], rows: list[Row]) -> bool:
    """Full rows that name the labels below, as in a table of vertices above one of edges."""
    if len(above) < 2 or len(above[1].cells) != len(header) or not all(above[1].cells):
        return False
    return not {row.cells[0] for row in above}.isdisjoint(cell for row in rows for cell in row.cells)
