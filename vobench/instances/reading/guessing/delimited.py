"""Text as people and spreadsheets save it: which lines are rows of cells, and what each of the others is."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property

from vobench.instances.reading import cells
from vobench.instances.reading.cells import is_numeric
from vobench.instances.reading.guessing.delimiters import guess_decimal, guess_delimiter
from vobench.instances.reading.guessing.titles import count_titles
from vobench.instances.reading.layout import Reading, Syntax
from vobench.instances.reading.parsed import BadFile, Row
from vobench.instances.reading.source import Source

DELIMITER_LINES = 2000  # from which the delimiter is told
_RULE = re.compile(r":?[-=]{3,}:?|:-+:?|-+:")  # under the header of a Markdown or plain-text table


@dataclass
class DelimitedText:
    """A table's rows, and a `Reading` of it that the later rules fill in. Each `of` starts that afresh."""

    source: Source
    rows: list[Row]
    reading: Reading

    @classmethod
    def of(cls, source: Source, syntax: Syntax = "cells") -> "DelimitedText":
        source = cells.as_cells(source, syntax)
        if "table" not in source.parsed:
            source.parsed["table"] = _split_up(source)
        rows, reading = source.parsed["table"]
        fresh = replace(reading, syntax=syntax, left_out=dict(reading.left_out), columns={}, slips=[])
        return cls(source, rows, fresh)

    @property
    def delimiter(self) -> str | None:
        return self.reading.delimiter

    def leave_out(self, row: Row, reason: str) -> None:
        self.reading.left_out[row.line] = reason

    def leave_out_titles(self, rows: list[Row]) -> None:
        for row in rows:
            self.leave_out(row, "a title")
            self.source.notes.append(f"title ignored: {shown(row)}")

    def set_header(self, row: Row) -> None:
        self.leave_out(row, "the header")
        self.reading.header = row.cells

    def without_title(self) -> list[Row]:
        """The rows below any lines of free text at the top."""
        return self.rows[self._title_count() :]

    def body(self) -> list[Row]:
        """`without_title`, with the titles left out of the reading."""
        self.leave_out_titles(self.rows[: self._title_count()])
        return self.without_title()

    def _title_count(self) -> int:
        if self.source.has_header:
            return 0
        if "titles" not in self.source.parsed:
            self.source.parsed["titles"] = count_titles(self.rows, self.delimiter)
        return self.source.parsed["titles"]

    def number(self, cell: str, line: int) -> int | float:
        return cells.value(cell, line, self.decimal)

    @cached_property
    def decimal(self) -> str | None:
        return self.decimal_in(slice(1, None))

    def decimal_in(self, columns: slice) -> str | None:
        """As the numbers in these columns show it, or else those in the first, which is mostly of labels."""
        if self.source.decimal:
            return self.source.decimal
        marked = self._marked_numbers(columns) or self._marked_numbers(slice(1))
        return guess_decimal(marked, self.delimiter)

    def _marked_numbers(self, columns: slice) -> list[str]:
        if "." not in self.source.text and "," not in self.source.text:
            return []
        marked = (cell for row in self.rows for cell in row.cells[columns] if "." in cell or "," in cell)
        return list(filter(is_numeric, marked))


def shown(row: Row) -> str:
    """For a note or a message."""
    return repr(" ".join(row.cells).strip()[:60])


def _split_up(source: Source) -> tuple[list[Row], Reading]:
    records = cells.records(source)
    reading = Reading()
    comments = {line: text for line, text in records.items() if cells.is_comment(text)}
    lines = [line for line in records if line not in comments]
    first_line, first_text = next(iter(records.items()), (0, ""))
    if declared := re.fullmatch(r'"?sep=(.)"?', first_text.strip(" "), re.IGNORECASE):
        reading.delimiter = declared[1]
        reading.left_out[first_line] = "Excel's note of the delimiter"
        lines.remove(first_line)
    else:
        reading.delimiter = guess_delimiter([records[line] for line in lines[:DELIMITER_LINES]])
    rows = cells.split_rows(source, lines, reading.delimiter)
    if '"' in source.text:
        _follow_long_cells(records, rows, reading)
    if comments:
        data = _data_among_comments(comments, rows, reading.delimiter)
        reading.left_out |= dict.fromkeys(comments.keys() - {row.line for row in data}, "a comment")
        rows = sorted(rows + data)
    reading.left_out |= {row.line: "an empty row" for row in rows if not any(row.cells)}
    rows = [row for row in rows if any(row.cells)]
    if not rows:
        raise BadFile("the file holds no data.")
    if _has_rule_under_header(rows):
        reading.left_out[rows.pop(1).line] = "a rule"
    if reading.delimiter:
        reading.span = _filled_columns(rows)
    return cells.within(rows, reading.span), reading


def _has_rule_under_header(rows: list[Row]) -> bool:
    """`|---|---|`"""
    if len(rows) < 3 or any(map(is_numeric, rows[0].cells[:2])):
        return False
    return all(_RULE.fullmatch(cell) for cell in rows[1].cells if cell)


def _filled_columns(rows: list[Row]) -> slice:
    if any(row.cells[0] for row in rows) and any(rows[0].cells[max(len(row.cells) for row in rows) - 1 :]):
        return slice(None)
    filled = {i for row in rows for i, cell in enumerate(row.cells) if cell}
    return slice(min(filled), max(filled) + 1)


def _follow_long_cells(records: dict[int, str], rows: list[Row], reading: Reading) -> None:
    """A quoted cell may go on over several lines. But between two stray quotes, those lines are rows."""
    long_rows = [row for row in rows if "\n" in records[row.line]]
    if not long_rows:
        return
    [(width, _)] = Counter(len(row.cells) for row in rows).most_common(1)
    labels = {cell for row in rows for cell in row.cells if cell}
    for row in long_rows:
        first, *rest = records[row.line].split("\n")
        if _are_swallowed_rows(first, rest, reading.delimiter, width, labels):
            cause = f"a quote opens here and closes on line {row.line + len(rest)}, around what look like rows."
            raise BadFile(f"{cause} Remove the stray quotes, or the line breaks inside the cell.", row.line)
        for line, text in enumerate(rest, row.line + 1):
            if text.strip():
                reading.left_out[line] = "the rest of a quoted cell"


def _are_swallowed_rows(first: str, rest: list[str], delimiter: str | None, width: int, labels: set[str]) -> bool:
    """`a,b,"5 inch` above `b,c,ok`: the first line is a whole row, and so is another, with a label or with no prose."""
    if len(first.split(delimiter)) < width:
        return False
    filled = [text for text in rest if text.strip()]
    whole = [text for text in filled if len(text.split(delimiter)) == width]
    if any(not labels.isdisjoint(text.split(delimiter)) for text in whole):
        return True
    if len(whole) < len(filled):
        return False
    spaced = f"{delimiter} "  # as after a comma in prose
    return spaced in first.partition('"')[0] or not any(spaced in text for text in whole)


def _data_among_comments(comments: dict[int, str], rows: list[Row], delimiter: str | None) -> list[Row]:
    """A label may start as a comment does."""
    if not rows:
        return []
    split = {line: text for line, text in comments.items() if not cells.has_odd_quotes(text)}
    candidates = [Row(line, cells.split(text, delimiter, line) or [""]) for line, text in split.items()]
    labels = {cell for row in rows for cell in row.cells}
    labels |= {cell for row in candidates if row.cells[0] in labels for cell in row.cells}
    widths = {len(row.cells) for row in rows}
    data = []
    for row in candidates:
        is_above = row.line < rows[0].line
        is_corner = is_above and comments[row.line].startswith(f"#{delimiter}") and len(row.cells) in widths
        if is_corner or _starts_with_a_label(row, labels):
            data.append(row)
        elif not _is_shaped_like_a_row(row, labels, widths):
            continue
        elif delimiter and _unmarked(row) and not is_above:
            data.append(row)  # a spreadsheet has no comments among its rows
        elif _may_be_an_edge(row, labels):
            cause = f"{comments[row.line].strip()[:60]!r} may be a comment or an edge."
            raise BadFile(f"{cause} Put the label in double quotes, or remove the line.", row.line)
    return data


def _unmarked(row: Row) -> str:
    return row.cells[0].lstrip("#%/")


def _starts_with_a_label(row: Row, labels: set[str]) -> bool:
    """`#a b`, where #a is a label elsewhere."""
    return len(row.cells) > 1 and row.cells[0] != "" and row.cells[0] in labels


def _is_shaped_like_a_row(row: Row, labels: set[str], widths: set[int]) -> bool:
    """Not `#a b` where a is a label: that row was commented out."""
    if len(row.cells) < 2 or _unmarked(row) in labels or _unmarked(row).startswith(" "):
        return False
    is_a_list = len(widths) > 1 and row.cells[0] != "#" and labels.issuperset(row.cells[1:])
    return len(row.cells) in widths or is_a_list


def _may_be_an_edge(row: Row, labels: set[str]) -> bool:
    """`#x y`, where y is a label; or `#x z 3`."""
    if not _unmarked(row):
        return row.cells[1] in labels and not is_numeric(row.cells[1])
    return row.cells[1] in labels or is_numeric(row.cell(2))
