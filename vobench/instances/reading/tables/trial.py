"""Tell the format of a plain table: the one reading that accounts for every cell. Several, or none, mean a refusal.

Counts that check out, a matrix's labels and a header each rule out the readings that would take them for data.
"""

import re
from contextlib import suppress

from vobench.instances.reading.formats import FORMATS, adjlist, ballots, dependencies, matrix
from vobench.instances.reading.parsed import BadFile, ParsedGraph, Row, all_whole
from vobench.instances.reading.source import Source
from vobench.instances.reading.tables.columns import Columns, end_pairs, is_column_name
from vobench.instances.reading.tables.delimited import DelimitedText, is_numeric
from vobench.instances.reading.tables.frame import Grid, grid, is_entry
from vobench.instances.reading.tables.roles import are_matches
from vobench.instances.reading.tables.totals import without_totals

_NO_COINCIDENCE = 20  # rows, from which a first line that counts them exactly is not itself an edge
_READINGS = {
    "metis": "the first line may be a METIS header",
    "counted_edgelist": "the first line may count the vertices or edges",
    "ballots": "each row may be a ballot, from the top",
    "ranks": "each column may hold the ranks of one alternative",
    "matrix": "the rows may be a matrix",
    "edgelist": "each row may be an edge",
    "adjlist": "each row may list a vertex's neighbours",
}


def table_format(source: Source) -> tuple[str, str]:
    """The format, and the reason for it."""
    table = DelimitedText.of(source)
    counted = _by_counts(table)
    if counted and ("matrix" in counted or not _counts_may_be_data(table)):
        return _the_only(table, counted), "its first line counts what follows"
    if not counted and (named := _by_names(table)):
        return named, "its header or its labels name the roles"
    if possible := _by_position(table) + counted:
        return _the_only(table, possible), "no other reading gives every cell a role"
    return _nearest(table), "no other format fits"


def edges_or_matches(source: Source) -> str:
    return "matches" if are_matches(Columns.of(source)) else "edgelist"


def _by_counts(table: DelimitedText) -> list[str]:
    rows = table.without_title()
    names = [name for name in _counted_formats(table) if (graph := _parse(table, name)) and graph.m]
    n = int(rows[0].cells[0]) if matrix.has_size_line(rows) else 0
    if n < 2 or sum(len(row.cells) for row in rows[1:]) != n * n or not _are_entries(rows):
        return names
    if not _is_square(rows[1:]):
        has_loops = "counted_edgelist" in names and any(row.cells[:1] == row.cells[1:2] for row in rows[1:])
        may_wrap = all(is_numeric(cell) for row in rows for cell in set(row.cells))
        return ["matrix", *names] if may_wrap and (has_loops or not names) else names
    return ["matrix"] if _has_empty_diagonal(rows[1:]) else ["matrix", *names]


def _counted_formats(table: DelimitedText) -> list[str]:
    """Those that start with such a line as the first."""
    first, *body = table.without_title()
    if not body or table.delimiter in (",", ";") or len(first.cells) > 4 or not all_whole(first.cells):
        return []
    if len(first.cells) < 3:
        return ["counted_edgelist", "gra" if len(first.cells) == 1 else "metis"]
    if len(first.cells) == 3 and first.cells[0] == first.cells[1] and table.source.suffix != ".graph":
        return ["cmplib" if len(body[0].cells) == 2 else "matrix_market", "metis"]
    return ["metis"]


def _counts_may_be_data(table: DelimitedText) -> bool:
    """Whether the first line could be a short list's first edge, or a vertex with no neighbours."""
    first, *body = table.without_title()
    if len(first.cells) == 1:
        rows = [first, *body]
        return is_numeric(body[0].cells[0]) and adjlist.is_possible(rows) and adjlist.is_closed(rows)
    if table.source.suffix == ".graph" or any(len(row.cells) != len(first.cells) for row in body):
        return False
    labels = {cell for row in body for cell in row.cells[:2]}
    counts_labels = len(labels) == int(first.cells[0]) and not labels.issuperset(first.cells)
    is_market = len(body) > 2 and len(first.cells) == 3 and first.cells[2] == str(len(body))
    return len(body) < _NO_COINCIDENCE and not counts_labels and not is_market


def _by_names(table: DelimitedText) -> str | None:
    rows = table.without_title()
    sheet = Columns.of(table.source)
    square = _grid(table)
    if square and _is_labelled_twice(square, rows):
        return "matrix"
    if not end_pairs(sheet.names):
        if ranking := ballots.by_header(rows):
            return ranking
        if table.delimiter and dependencies.list_columns(table):
            return "dependencies"
        if square and square.labels and _is_labelled_once(without_totals(table, square)):
            return "matrix"
    return edges_or_matches(table.source) if sheet.header and not _is_square(rows) else None


def _grid(table: DelimitedText) -> Grid | None:
    """Of a table that is not much longer than it is wide. A few labels on the right may be winners."""
    rows = table.without_title()
    found = grid(table) if len(rows) <= 2 * len(rows[0].cells) + 8 else None
    if not found or not found.body or found.width < 2:
        return None
    leading = {cell for row in rows if row.line >= found.body[0].line for cell in row.cells[:2]}
    return found if leading.issuperset(found.row_labels) or len(found.shared_labels()) > 2 else None


def _is_labelled_twice(square: Grid, rows: list[Row]) -> bool:
    """The rows and the columns have largely the same labels, and either there are entries or the corner is empty."""
    sample = [
        cell
        for i, row in enumerate(square.body[:20])
        for j, cell in enumerate(row.cells)
        if i != j and [cell] != square.row_labels[i : i + 1]  # a diagonal may hold anything
    ]
    has_entries = 4 * sum(map(is_entry, sample)) >= 3 * len(sample) and len(square.body[0].cells) == square.width
    has_corner = not rows[0].cells[0]
    shared = len(square.shared_labels())
    if 2 * shared <= min(square.width, len(square.body)):
        return False
    return (has_entries or has_corner) if shared > 1 else (has_entries and has_corner and square.width > 3)


def _is_labelled_once(square: Grid) -> bool:
    """Entries alone, under or beside labels. A small or incomplete square also needs an empty diagonal."""
    n = square.width
    if not square.labels or not all(square.labels) or len(square.body) > n or not _are_entries(square.body):
        return False
    if ballots.by_position(square.body):
        return False
    is_enough = len(square.body) > (1 if n > 3 else n - 1) and len(square.body[0].cells) == n
    is_header = any(map(is_column_name, square.column_labels))
    return is_enough and ((len(square.body) == n > 3 and not is_header) or _has_empty_diagonal(square.body))


def _by_position(table: DelimitedText) -> list[str]:
    """The readings of a table that has nothing but data."""
    rows = table.without_title()
    is_square = _is_square(rows)
    if not is_square and are_matches(Columns.of(table.source)):
        return ["matches"]
    names = ballots.by_position(rows)
    if is_square:
        if _has_empty_diagonal(rows) and not names:
            return ["matrix"]
        names += ["matrix"] * (len(rows) > 2)
    are_settings = all(row.cells[0].endswith((":", "=")) for row in rows)
    if _are_edges(rows) and not are_settings:
        names.append("edgelist")
    if adjlist.is_likely(table, may_be_edges="edgelist" in names) and not are_settings:
        names.append("adjlist")
    return names


def _are_edges(rows: list[Row]) -> bool:
    """Each row has two cells, or each has two and a number."""
    are_pairs = all(len(row.cells) > 1 and not any(row.cells[2:]) for row in rows)
    return are_pairs or all(len(row.cells) == 3 and (is_numeric(row.cells[2]) or not row.cells[2]) for row in rows)


def _the_only(table: DelimitedText, names: list[str]) -> str:
    """Readings that give the same graph are one. If none gives a graph, the first one's reader says why."""
    graphs = {name: _content(graph) for name in names if len(names) > 1 and (graph := _parse(table, name))}
    if len(set(graphs.values())) > 1:
        doubts = ", or ".join(_READINGS.get(name, f"it may be in the format {name}") for name in graphs)
        line = table.without_title()[0].line
        raise BadFile(f"several readings fit: {doubts}.", line, [{"format": name} for name in graphs])
    return next(iter(graphs), names[0])


def _nearest(table: DelimitedText) -> str:
    """No reading fits. If the file begins as some format does, that one's reader can best say what is left over."""
    rows = table.without_title()
    widths = [len(row.cells) for row in rows]
    is_sized = matrix.has_size_line(rows) and (max(widths) > 3 or rows[0].cells[0] == str(max(widths)))
    is_cut_short = 1 < len(rows) <= widths[0] > 3 and _has_empty_diagonal(rows)
    if (is_sized or is_cut_short) and _are_entries(rows):
        return "matrix"
    if (counted := _counted_formats(table)) and len(rows) > 3 and 1 < widths[0] != widths[1]:
        return counted[0] if len(set(widths[1:-1])) == 1 else counted[-1]
    weighted = [row for row in rows if row.cells[2:]]
    if len(rows) > 1 and widths[0] > 1 and (len(set(widths)) == 1 or _are_edges(weighted or rows[:-1])):
        return "edgelist"
    sheet = Columns.of(table.source)
    remedies = [{"format": name} for name in ("adjlist", "ballots", "graph6") if _names_a_vertex_twice(table, name)]
    remedies += [{"columns": sheet.title(*pair)} for pair in sheet.label_pairs(sheet.columns)[:2]]
    cause = "no format fits it. Labels with spaces need quotes, commas or tabs."
    raise BadFile(f"{cause} Split up, it starts:{table.shown()}", remedies=remedies)


def _names_a_vertex_twice(table: DelimitedText, name: str) -> bool:
    """Any text can be read as lists, so that alone is not worth offering."""
    graph = _parse(table, name)
    cells = sum(bool(cell) for row in table.rows for cell in row.cells)
    return graph is not None and graph.m > 0 and (name == "graph6" or len(graph.labels) < cells)


def _parse(table: DelimitedText, name: str) -> ParsedGraph | None:
    with suppress(BadFile):
        return FORMATS[name](table.source.on_trial())
    return None


def _content(graph: ParsedGraph) -> tuple:
    ends = (map(graph.labels.__getitem__, ends.tolist()) for ends in (graph.tails, graph.heads))
    return frozenset(graph.labels), graph.directed, tuple(zip(*ends, graph.weights.tolist(), strict=True))


def _is_square(rows: list[Row]) -> bool:
    return len(rows) > 1 and all(len(row.cells) == len(rows) for row in rows) and _are_entries(rows)


def _are_entries(rows: list[Row]) -> bool:
    return all(is_entry(cell) for row in rows for cell in set(row.cells))


def _has_empty_diagonal(rows: list[Row]) -> bool:
    return not any(re.search("[1-9]", row.cell(i)) for i, row in enumerate(rows))
