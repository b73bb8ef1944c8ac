"""Adjacency lists."""

import re

from vobench.instances.reading.parsed import Arc, BadFile, ParsedGraph, Row, all_whole
from vobench.instances.reading.source import Source
from vobench.instances.reading.tables.delimited import DelimitedText, is_numeric
from vobench.instances.reading.tables.doubts import check_lists


def adjlist(source: Source) -> ParsedGraph:
    """`u v1 v2 ...` or `u: v1, v2, ...` rows."""
    if has_colons(source):
        source = source.rewritten(
            re.sub(r"^([^:#\n]*):", r"\1," if "," in source.text else r"\1 ", source.text, flags=re.M)
        )
    if re.search(r"\{['\"}]", source.text):
        raise BadFile("adjacency lists with attributes are not read. Write an edge list or GraphML.")
    table = DelimitedText.of(source)
    rows = without_title(table.rows)
    table.note_title(len(table.rows) - len(rows))
    for row in rows:
        if not row.cells[0]:
            raise BadFile("the row has neighbours but no vertex.", row.line)
    if source.strict:
        check_lists(rows)
    source.roles |= {"first cell": "source", "other cells": "targets"}
    arcs = [Arc(cells[0], head, 1, line) for line, cells in rows for head in cells[1:] if head]
    return ParsedGraph.of([row.cells[0] for row in rows], arcs, directed=True).with_integer_labels()


def without_title(rows: list[Row]) -> list[Row]:
    numbered = len(rows) > 1 and not is_numeric(rows[0].cells[0]) and all(is_numeric(row.cells[0]) for row in rows[1:])
    return rows[1:] if numbered and not any(rows[0].cells[0] in row.cells for row in rows[1:]) else rows


def has_colons(source: Source) -> bool:
    """Whether each line is `u: ...`, and these name each other. A file of settings has such lines too."""
    separator = r"\s*,\s*" if "," in source.text else r"\s+"
    rows = []
    for row in source.rows():
        if not (found := re.match(r"([^:,;]+):(?:\s|$)(.*)", " ".join(row.cells))):
            return False
        rows.append(Row(row.line, [found[1].strip(), *re.split(separator, found[2])]))
    return bool(rows) and is_listed(rows)


def is_likely(table: DelimitedText, may_be_edges: bool) -> bool:
    """Whether the rows name each other as lists do. Rows of one length need more evidence, as they may be columns."""
    rows = without_title(table.rows)
    if not is_possible(rows):
        return False
    widths = [sum(map(bool, row.cells)) for row in table.without_title()]
    heads = {row.cells[0] for row in rows}
    if max(widths) == 1:
        return all_whole(list(heads))
    is_even = min(widths[:-1], default=widths[0]) == max(widths)
    if max(widths) == 2 and (may_be_edges or (is_even and not table.source.text.endswith("\n"))):
        return False  # edges, whose last line may be cut short
    if max(widths) == 3 and is_even and may_be_edges:
        ends = {cell for row in rows for cell in row.cells[:2]}
        return all(row.cells[-1] in ends for row in rows) and table.source.suffix not in (".csv", ".tsv")
    if 2 * sum(" " in row.cells[-1] for row in rows) > len(rows) and not any(" " in head for head in heads):
        return False  # the rows end in remarks
    return is_closed(rows) or ((not is_even or max(widths) == 2) and is_listed(rows))


def is_possible(rows: list[Row]) -> bool:
    """No vertex has two rows, and no row repeats a neighbour. No row has a gap, as a matrix of marks would."""
    if any(all(row.cells[-1:]) and not all(row.cells) for row in rows):
        return False
    neighbours = ([cell for cell in row.cells[1:] if cell] for row in rows)
    return len({row.cells[0] for row in rows}) == len(rows) and all(
        len(set(cells)) == len(cells) for cells in neighbours
    )


def is_closed(rows: list[Row]) -> bool:
    """Every neighbour has a row of its own."""
    return {cell for row in rows for cell in row.cells[1:] if cell} <= {row.cells[0] for row in rows}


def is_listed(rows: list[Row]) -> bool:
    """The rows and the neighbours are largely the same vertices; or they are all numbers, with the rows in order."""
    heads = [row.cells[0] for row in rows]
    others = {cell for row in rows for cell in row.cells[1:] if cell}
    numbers = [cell.isdecimal() and len(cell) < 19 for cell in (*heads, *others)]
    if all(numbers) and sorted(heads, key=int) == heads:
        return True
    strays = others.difference(heads)
    if not all(numbers) and any(map(is_numeric, strays)) and not any(map(is_numeric, heads)):
        return False  # weights or scores, among names
    return 2 * len(others - strays) >= max(1, min(len(heads), len(others)))
