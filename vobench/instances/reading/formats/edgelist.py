"""Edge lists: a source, a target and perhaps a weight, in the columns that the reading gives."""

from dataclasses import replace

import numpy as np

from vobench.instances.reading import cells, columnar
from vobench.instances.reading.layout import Reading
from vobench.instances.reading.parsed import Arc, BadFile, ParsedGraph, Row, ShortLine, two_way
from vobench.instances.reading.source import Source

DIRECTIONS = {"directed": True, "undirected": False, "mutual": False}
_TRUTH = {
    **dict.fromkeys(("true", "t", "yes", "y", "1", "x"), True),
    **dict.fromkeys(("false", "f", "no", "n", "0", "na", ""), False),
}


def edgelist(source: Source, reading: Reading) -> ParsedGraph:
    """A row with an empty target is a lone vertex."""
    graph = by_columns(source, reading) or _row_by_row(source, reading)
    if reading.directed is False:
        return graph.as_edges()
    return replace(graph, states_direction=bool(reading.directed) or "direction" in reading.columns)


def by_columns(source: Source, reading: Reading) -> ParsedGraph | None:
    """The fast way, for a large table. None if anything in it is unusual."""
    if reading.regular_from is None:
        return None
    key = f"columns {reading.columns}"  # the guesser has mostly tried them already
    if key not in source.parsed:
        source.parsed[key] = _by_columns(source, reading, reading.regular_from)
    return source.parsed[key]


def _by_columns(source: Source, reading: Reading, first_line: int) -> ParsedGraph | None:
    columns = columnar.read_columns(source, first_line - 1, reading.delimiter, reading.width)
    if columns is None:
        return None
    if any(columnar.any_matches(columns[i], pattern) for i, pattern in reading.surprises.items()):
        return None
    tail, head = reading.columns["ends"]
    weight = reading.column("weight")
    graph = columnar.labelled_arcs(columns[tail], columns[head], None if weight is None else columns[weight])
    if graph and first_line + graph.m - 1 == source.line_count:  # no line is blank
        graph.lines = np.arange(first_line, source.line_count + 1, dtype=np.int32)
    return graph


def _row_by_row(source: Source, reading: Reading) -> ParsedGraph:
    tail_column, head_column = reading.columns["ends"]
    last_end = max(tail_column, head_column)
    weight_column = reading.column("weight")
    direction_column = reading.column("direction")
    may_be_drawn = "draws" in reading.columns or "remarks" in reading.columns
    vertices = []
    edges = []
    other_lines = {}
    for row in cells.rows(source, reading):
        if any(row.cells[reading.width :]):
            raise BadFile(f"this row has {len(row.cells)} fields, but the header has {reading.width}.", row.line)
        tail = row.cell(tail_column).removesuffix(reading.label_suffix)
        head = row.cell(head_column).removesuffix(reading.label_suffix)
        written = None if weight_column is None else row.cell(weight_column)
        if tail and not head and not written and len(row.cells) > last_end:
            vertices.append(tail)
            other_lines[row.line] = "a lone vertex"
            continue
        if not tail or not head or written == "":
            wanted = "a source and a target" if written is None else "a source, a target and a weight"
            raise ShortLine(f"expected {wanted}, not {' '.join(row.cells).strip()[:60]!r}.", row.line)
        vertices += [tail, head]
        if may_be_drawn and _is_drawn(row, reading):
            other_lines[row.line] = "a draw"
            continue
        weight = 1 if written is None else cells.value(written, row.line, reading.decimal)
        is_arc = direction_column is None or _is_directed(row.cell(direction_column), row.line)
        edges.append((Arc(tail, head, weight, row.line), is_arc))
    if drawn := list(other_lines.values()).count("a draw"):
        source.notes.append(f"{drawn:,} draw(s) dropped")
    graph = ParsedGraph.of(vertices, *two_way(edges, True))
    graph.other_lines = other_lines
    return graph.with_integer_labels()


def _is_drawn(row: Row, reading: Reading) -> bool:
    """The columns of draws hold true or false, and a remark may say "draw"."""
    if any(_truth(row.cell(i), row.line) for i in reading.columns.get("draws", ())):
        return True
    return any(cells.is_draw(row.cell(i)) for i in reading.columns.get("remarks", ()))


def _is_directed(cell: str, line: int) -> bool:
    known = DIRECTIONS | _TRUTH | {"": True}
    if cell.lower() not in known or cell.lower() == "na":
        raise BadFile(f"the column of directions must hold directed or undirected, not {cell[:40]!r}.", line)
    return known[cell.lower()]


def _truth(cell: str, line: int) -> bool:
    if cells.is_draw(cell):
        return True
    if cell.lower() not in _TRUTH:
        raise BadFile(f"the column of draws must hold true or false, not {cell[:40]!r}.", line)
    return _TRUTH[cell.lower()]
