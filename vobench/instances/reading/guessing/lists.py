"""Tell adjacency lists, tables of dependencies and lines with arrows, and make their `Reading`."""

import re
from collections import Counter
from typing import NamedTuple

from vobench.instances.reading.cells import is_numeric
from vobench.instances.reading.formats.dependencies import ARROW, arrow_ends, split_list
from vobench.instances.reading.guessing.columns import Columns
from vobench.instances.reading.guessing.delimited import DelimitedText, shown
from vobench.instances.reading.guessing.doubts import LabelDoubt
from vobench.instances.reading.guessing.headers import without_repeats
from vobench.instances.reading.guessing.names import end_pairs, words
from vobench.instances.reading.guessing.rules import first_answer
from vobench.instances.reading.layout import Reading
from vobench.instances.reading.parsed import NUMBER, BadFile, Row, UnknownLayout, all_whole
from vobench.instances.reading.source import Source

_EARLIER = re.compile(r"(immediate )?(predecessors|prerequisites)")
_NEIGHBOURS = re.compile("neighbou?rs")
_LISTED = re.compile(
    rf"{_EARLIER.pattern}|{_NEIGHBOURS.pattern}|successors|dependencies|deps|depends( on)?|requires|imports"
)
_FRAME = re.compile(r"\s*(@(start|end)uml.*|(graph|flowchart)( [A-Z]{2})?;?|('|%%|#).*|)\s*")


def adjacency_reading(source: Source) -> Reading:
    if re.search(r"\{['\"}]", source.text):
        raise UnknownLayout("adjacency lists with attributes are not read.")
    table = DelimitedText.of(source, "colons" if has_colons(source) else "cells")
    rows = _without_title(table.rows)
    table.leave_out_titles(table.rows[: -len(rows)])
    if source.strict:
        _check_one_graph(rows)
        _check_no_sentence(rows)
    source.roles |= {"first cell": "source", "other cells": "targets"}
    return table.reading


def _without_title(rows: list[Row]) -> list[Row]:
    """Words above lists of numbers."""
    first, *below = rows
    word = first.cells[0]
    if not below or is_numeric(word) or any(word in row.cells for row in below):
        return rows
    return below if all(is_numeric(row.cells[0]) for row in below) else rows


def _check_one_graph(rows: list[Row]) -> None:
    """A list may go on in the next row. If a vertex comes again further down, a second graph may have begun."""
    lines: dict[str, int] = {}
    previous = None
    for line, (vertex, *_) in rows:
        if vertex in lines and vertex != previous:
            cause = f"the vertex {vertex[:40]!r} has a list on line {lines[vertex]}, and one again here."
            starts_over = vertex == rows[0].cells[0]
            remedies = [] if starts_over else [{"format": "adjlist"}]
            raise BadFile(f"{cause} If the file holds several graphs, put each in a file of its own.", line, remedies)
        lines.setdefault(vertex, line)
        previous = vertex


def _check_no_sentence(rows: list[Row]) -> None:
    """A sentence is a row too, but its words are nowhere else, and only they lack rows."""
    uses = Counter(cell for row in rows for cell in set(row.cells) if cell)
    lone = [row for row in rows if any(row.cells[2:]) and all(uses[cell] < 2 for cell in row.cells)]
    if not lone or 2 * len(lone) >= len(rows) or all_whole(lone[0].cells):
        return
    known = {row.cells[0] for row in rows}.union(*(row.cells for row in lone))
    if known.issuperset(uses):
        cause = f"the row {shown(lone[0])} shares no label with the others, like a title or a note."
        raise LabelDoubt(f"{cause} If it is one, remove it.", lone[0].line, [{"format": "adjlist"}])


def has_colons(source: Source) -> bool:
    """Whether each line is `u: ...`, and these name each other. A file of settings has such lines too."""
    separator = r"\s*,\s*" if "," in source.text else r"\s+"
    rows = []
    for row in source.rows():
        found = re.match(r"([^:,;]+):(?:\s|$)(.*)", " ".join(row.cells))
        if not found:
            return False
        rows.append(Row(row.line, [found[1].strip(), *re.split(separator, found[2])]))
    return bool(rows) and name_each_other(rows)


class _Lists(NamedTuple):
    """Rows that could be lists. `is_even` says that all are equally wide, but for a last that may be cut short."""

    source: Source
    rows: list[Row]
    width: int
    is_even: bool
    may_be_edges: bool


def are_likely(table: DelimitedText, may_be_edges: bool) -> bool:
    """Whether the rows are adjacency lists. Rows of one length need more evidence, as they may be columns."""
    rows = _without_title(table.rows)
    if not are_possible(rows):
        return False
    widths = [sum(map(bool, row.cells)) for row in table.without_title()]
    is_even = min(widths[:-1], default=widths[0]) == max(widths)
    return bool(first_answer(_LIST_RULES, _Lists(table.source, rows, max(widths), is_even, may_be_edges)))


def _lone_numbers(lists: _Lists) -> bool | None:
    """A column of numbers is a graph with no edges, and a column of words is none."""
    if lists.width > 1:
        return None
    return all_whole([row.cells[0] for row in lists.rows])


def _pairs_are_edges(lists: _Lists) -> bool | None:
    """`a b`, also if the last line is cut short."""
    may_be_cut = lists.is_even and not lists.source.text.endswith("\n")
    if lists.width == 2 and (lists.may_be_edges or may_be_cut):
        return False
    return None


def _triples_of_vertices(lists: _Lists) -> bool | None:
    """`1 2 3` is a weighted edge, unless each third number is a vertex too, and the file is no spreadsheet."""
    if not (lists.width == 3 and lists.is_even and lists.may_be_edges):
        return None
    ends = {cell for row in lists.rows for cell in row.cells[:2]}
    return all(row.cells[-1] in ends for row in lists.rows) and lists.source.suffix not in (".csv", ".tsv")


def _rows_end_in_remarks(lists: _Lists) -> bool | None:
    """`ash,box,checked by hand`"""
    remarks = [row for row in lists.rows if " " in row.cells[-1]]
    if 2 * len(remarks) > len(lists.rows) and not any(" " in row.cells[0] for row in lists.rows):
        return False
    return None


def _neighbours_have_rows(lists: _Lists) -> bool:
    """All of them do; or most do, where the rows are no columns and are under no counts."""
    if are_closed(lists.rows):
        return True
    may_be_columns = lists.is_even and lists.width > 2
    return not may_be_columns and not _may_start_with_counts(lists.rows) and name_each_other(lists.rows)


def _may_start_with_counts(rows: list[Row]) -> bool:
    """`6 10` above the rows of 0 to 5."""
    first, *below = rows
    owners = [row.cells[0] for row in below]
    if len(first.cells) != 2 or len(below) < 3 or not all_whole(first.cells + owners):
        return False
    return int(first.cells[0]) > max(map(int, owners)) and first.cells[1] not in owners


_LIST_RULES = (_lone_numbers, _pairs_are_edges, _triples_of_vertices, _rows_end_in_remarks, _neighbours_have_rows)


def are_possible(rows: list[Row]) -> bool:
    """No vertex has two rows, and no row repeats a neighbour. No row has a gap, as a matrix of marks would."""
    if len({row.cells[0] for row in rows}) < len(rows):
        return False
    for row in rows:
        neighbours = list(filter(None, row.cells[1:]))
        has_gap = row.cells[-1] and not all(row.cells)
        if has_gap or len(set(neighbours)) < len(neighbours):
            return False
    return True


def are_closed(rows: list[Row]) -> bool:
    """Every neighbour has a row of its own."""
    return _neighbours(rows) <= {row.cells[0] for row in rows}


def name_each_other(rows: list[Row]) -> bool:
    """The rows and the neighbours are largely the same vertices; or they are all numbers, with the rows in order."""
    owners = [row.cells[0] for row in rows]
    neighbours = _neighbours(rows)
    strays = neighbours.difference(owners)
    if all_whole([*owners, *neighbours]):
        if sorted(owners, key=int) == owners:
            return True
    elif any(map(is_numeric, strays)) and not any(map(is_numeric, owners)):
        return False  # weights or scores, among names
    shared = len(neighbours) - len(strays)
    return shared > 0 and 2 * shared >= min(len(owners), len(neighbours))


def _neighbours(rows: list[Row]) -> set[str]:
    return {cell for row in rows for cell in row.cells[1:] if cell}


def list_columns(table: DelimitedText) -> list[int]:
    """The columns whose header says that they hold lists."""
    header = table.without_title()[0].cells
    return [i for i, cell in enumerate(header) if len(header) > 1 and _LISTED.fullmatch(words(cell))]


def dependency_reading(source: Source) -> Reading:
    table = DelimitedText.of(source)
    header, *rows = table.body()
    lists = list_columns(table)
    if len(lists) != 1:
        raise BadFile("expected a header with one column of lists, such as `predecessors` or `dependencies`.")
    [column] = lists
    table.set_header(header)
    sheet = Columns(table, header.cells, without_repeats(table, header.cells, rows))
    own = _name_column(sheet, column)
    role = "successors"
    tail, head = own, column
    if _EARLIER.fullmatch(sheet.names[column]):
        role = "predecessors"
        tail, head = column, own
    if not _NEIGHBOURS.fullmatch(sheet.names[column]):
        table.reading.directed = True
    source.notes.append(f"arcs from {sheet.name_of(tail)} to {sheet.name_of(head)} (--reverse turns them)")
    sheet.assign({"name": [own], role: [column]}, {own: "name", column: "list of names"})
    return table.reading


def _name_column(sheet: Columns, lists: int) -> int:
    """The first column that has as many as any of the names in the lists."""

    def names_listed(column: int) -> int:
        names = dict.fromkeys(sheet.values(column))
        return len(names.keys() & {name for cell in sheet.values(lists) for name in split_list(cell, names)})

    return max((i for i in range(sheet.width) if i != lists), key=names_listed)


def has_arrows(source: Source) -> bool:
    lines = [text for text in source.head(200).lines if not _FRAME.fullmatch(text)]
    return 2 * sum(bool(ARROW.fullmatch(text)) for text in lines) > len(lines)


def arrow_reading(source: Source) -> Reading:
    reading = Reading()
    arrows = {}
    for line, text in enumerate(source.lines, 1):
        if not text.strip():
            continue
        if _FRAME.fullmatch(text):
            reading.left_out[line] = "a comment, or the diagram's frame"
        elif found := ARROW.fullmatch(text):
            arrows[line] = found
    if _starts_with_header(list(map(arrow_ends, arrows.values()))):
        line = min(arrows)
        reading.left_out[line] = "the header"
        source.notes.append(f"header ignored: {arrows.pop(line)[0].strip()!r}")
    captions = [found["caption"] or "" for found in arrows.values()]
    if all(NUMBER.fullmatch(caption.strip()) for caption in captions):
        reading.columns["weight"] = [2]
        source.roles["captions"] = "weights"
    return reading


def _starts_with_header(ends: list[tuple[str, str]]) -> bool:
    """Such as `source -> target`, whose words are no vertices further down."""
    if len(ends) < 2 or any(end in ends[0] for pair in ends[1:] for end in pair):
        return False
    return end_pairs([words(end) for end in ends[0]]) == [(0, 1)]
