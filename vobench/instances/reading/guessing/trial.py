"""Tell the format of a plain table: the one reading that accounts for every cell. Several, or none, mean a refusal.

Counts that check out, a matrix's labels and a header each rule out the readings that would take them for data.
"""

import re
from itertools import accumulate

from vobench.instances.reading.cells import is_entry, is_numeric
from vobench.instances.reading.formats import parse
from vobench.instances.reading.guessing import doubts, lists, rankings
from vobench.instances.reading.guessing.columns import Columns
from vobench.instances.reading.guessing.delimited import DelimitedText
from vobench.instances.reading.guessing.frame import Grid, grid
from vobench.instances.reading.guessing.layouts import guess_layout
from vobench.instances.reading.guessing.matrices import has_size_line
from vobench.instances.reading.guessing.names import end_pairs, is_column_name
from vobench.instances.reading.guessing.roles import are_matches
from vobench.instances.reading.guessing.rules import Verdict, first_answer
from vobench.instances.reading.guessing.totals import without_totals
from vobench.instances.reading.parsed import BadFile, Flags, ParsedGraph, Row, UnknownLayout, all_whole
from vobench.instances.reading.source import Source

_NO_COINCIDENCE = 20  # rows, from which a first line that counts them exactly is seldom itself an edge
_READINGS = {
    "metis": "the first line may be a METIS header",
    "counted_edgelist": "the first line may hold the counts of vertices or edges",
    "ballots": "each row may be a ballot, from the top",
    "ranks": "each column may hold the ranks of one alternative",
    "matrix": "the rows may be a matrix",
    "edgelist": "each row may be an edge",
    "adjlist": "each row may list a vertex's neighbours",
}


def table_format(source: Source) -> Verdict:
    table = DelimitedText.of(source)
    counted = _by_counts(table)
    if counted and ("matrix" in counted or not _counts_may_be_data(table)):
        return Verdict(_the_only(table, counted), "its first line counts what follows")
    if not counted and (named := _by_names(table)):
        return Verdict(named, "its header or its labels name the roles")
    if possible := _by_position(table) + counted:
        return Verdict(_the_only(table, possible), "no other reading gives every cell a role")
    if nearest := first_answer(_NEAREST_RULES, table, table.without_title()):
        return Verdict(nearest, "no other format fits", is_nearest=True)
    raise _unknown(table)


def edges_or_matches(source: Source) -> str:
    return "matches" if are_matches(Columns.of(source)) else "edgelist"


# By counts: the formats whose first line counts what follows, and does so rightly.


def _by_counts(table: DelimitedText) -> list[str]:
    rows = table.without_title()
    names = [name for name in _counted_formats(table) if _has_arcs(table, name)]
    if not _has_squared_size(rows):
        return names
    body = rows[1:]
    if _is_square(body) and _has_empty_diagonal(body):
        return ["matrix"]
    if _is_square(body) or _may_be_wrapped_matrix(body, names):
        return ["matrix", *names]
    return names


def _counted_formats(table: DelimitedText) -> list[str]:
    """Those that start with such a line as the first."""
    first, *body = table.without_title()
    counts = first.cells
    if not body or table.delimiter in (",", ";") or len(counts) > 4 or not all_whole(counts):
        return []
    if len(counts) == 1:
        return ["counted_edgelist", "gra"]
    if len(counts) == 2:
        return ["counted_edgelist", "metis"]
    if len(counts) == 4 or counts[0] != counts[1] or table.source.suffix == ".graph":
        return ["metis"]
    if len(body[0].cells) == 2:
        return ["cmplib", "metis"]
    return ["matrix_market", "metis"]


def _has_squared_size(rows: list[Row]) -> bool:
    """`3`, and then nine entries."""
    if not has_size_line(rows):
        return False
    n = int(rows[0].cells[0])
    return n > 1 and _cell_count(rows[1:]) == n * n and _are_entries(rows)


def _may_be_wrapped_matrix(body: list[Row], rivals: list[str]) -> bool:
    """Numbers that no other format reads, or that would have loops as edges."""
    if not all(is_numeric(cell) for row in body for cell in set(row.cells)):
        return False
    has_loops = "counted_edgelist" in rivals and any(row.cells[0] == row.cell(1) for row in body)
    return has_loops or not rivals


def _counts_may_be_data(table: DelimitedText) -> bool:
    first, *body = table.without_title()
    if len(first.cells) == 1:
        return _may_be_a_lone_vertex(first, body)
    if table.source.suffix == ".graph" or any(len(row.cells) != len(first.cells) for row in body):
        return False
    return _may_be_the_first_edge(first, body)


def _may_be_a_lone_vertex(first: Row, body: list[Row]) -> bool:
    """`2` above the lists `1 2` and `3 1`."""
    rows = [first, *body]
    return is_numeric(body[0].cells[0]) and lists.are_possible(rows) and lists.are_closed(rows)


def _may_be_the_first_edge(first: Row, body: list[Row]) -> bool:
    """`4 5` above five edges. It is taken for counts if it also fits their labels, or if the edges are many."""
    if len(first.cells) == 3 and len(body) > 2 and first.cells[2] == str(len(body)):
        return False  # `n n m`
    labels = {cell for row in body for cell in row.cells[:2]}
    n = int(first.cells[0])
    highest = max((int(label) for label in labels if all_whole([label])), default=0)
    if len(body) >= _NO_COINCIDENCE:
        return len(first.cells) == 2 and len(labels) != n and int(first.cells[1]) <= highest
    return len(labels) != n or highest > n or labels.issuperset(first.cells)


# By names: the formats that a header or a matrix's labels point to.


def _by_names(table: DelimitedText) -> str | None:
    sheet = Columns.of(table.source)
    square = _grid(table)
    rows = table.without_title()
    if square and _is_labelled_twice(square, rows):
        return "matrix"
    if not end_pairs(sheet.names):
        if rankings.has_places_in_header(rows):
            return "ballots"
        if rankings.has_ranks_under_names(rows):
            return "ranks"
        if table.delimiter and lists.list_columns(table):
            return "dependencies"
        if square and square.labels and _is_labelled_once(without_totals(table, square)):
            return "matrix"
    if table.source.has_header or (sheet.header and not _is_square(rows)):
        return edges_or_matches(table.source)
    return None


def _grid(table: DelimitedText) -> Grid | None:
    """Of a table that is not much longer than it is wide. A few labels on the right may be winners."""
    rows = table.without_title()
    if len(rows) > 2 * len(rows[0].cells) + 8:
        return None
    found = grid(table)
    if not found.body or found.width < 2:
        return None
    leading = {cell for row in rows if row.line >= found.body[0].line for cell in row.cells[:2]}
    if leading.issuperset(found.row_labels) or len(found.shared_labels()) > 2:
        return found
    return None


def _is_labelled_twice(square: Grid, rows: list[Row]) -> bool:
    """The rows and the columns have largely the same labels, and either there are entries or the corner is empty."""
    shared = len(square.shared_labels())
    if 2 * shared <= min(square.width, len(square.body)):
        return False
    has_entries = _is_mostly_entries(square)
    has_corner = not rows[0].cells[0]
    if shared == 1:
        return has_entries and has_corner and square.width > 3
    return has_entries or has_corner


def _is_mostly_entries(square: Grid) -> bool:
    """Off the diagonal, which may hold anything."""
    sample = []
    for i, row in enumerate(square.body[:20]):
        sample += [cell for j, cell in enumerate(row.cells) if i != j and cell != square.row_labels[i]]
    return len(square.body[0].cells) == square.width and 4 * sum(map(is_entry, sample)) >= 3 * len(sample)


def _is_labelled_once(square: Grid) -> bool:
    """Entries alone, under or beside labels. A small or incomplete square also needs an empty diagonal."""
    if not square.labels or not all(square.labels) or not square.body:
        return False
    n = square.width
    height = len(square.body)
    fewest_rows = 2 if n > 3 else n
    if not fewest_rows <= height <= n or len(square.body[0].cells) != n:
        return False
    if not _are_entries(square.body) or rankings.by_position(square.body):
        return False
    if _has_empty_diagonal(square.body):
        return True
    return height == n and n > 3 and not any(map(is_column_name, square.column_labels))


# By position: the formats of a table that has nothing but data.


def _by_position(table: DelimitedText) -> list[str]:
    rows = table.without_title()
    is_square = _is_square(rows)
    if not is_square and are_matches(Columns.of(table.source)):
        return ["matches"]
    names = rankings.by_position(rows)
    if is_square and not names and _has_empty_diagonal(rows):
        return ["matrix"]
    if is_square and len(rows) > 2:
        names.append("matrix")
    if all(row.cells[0].endswith((":", "=")) for row in rows):
        return names  # `size: 3` is a setting
    if _are_edges(rows):
        names.append("edgelist")
    if lists.are_likely(table, may_be_edges="edgelist" in names):
        names.append("adjlist")
    return names


def _are_edges(rows: list[Row]) -> bool:
    """Each row has two cells, or each has two and a number."""
    if all(len(row.cells) > 1 and not any(row.cells[2:]) for row in rows):
        return True
    return all(len(row.cells) == 3 and (is_numeric(row.cells[2]) or not row.cells[2]) for row in rows)


def _the_only(table: DelimitedText, names: list[str]) -> str:
    """Readings that give the same graph are one. If none gives a graph, the first one's parser says why."""
    if len(names) == 1:
        return names[0]
    graphs = {name: _content(graph) for name in names if (graph := _tried(table, name))}
    if len(set(graphs.values())) > 1:
        readings = ", or ".join(_READINGS.get(name, f"it may be in the format {name}") for name in graphs)
        line = table.without_title()[0].line
        raise BadFile(f"several readings fit: {readings}.", line, [{"format": name} for name in graphs])
    return next(iter(graphs), names[0])


# The nearest: no format fits, but the file keeps to one of them for long enough that its parser can say what is wrong.


def _matrix_of_another_size(table: DelimitedText, rows: list[Row]) -> str | None:
    """`4`, and then too few or too many rows of four entries, which may wrap."""
    if not has_size_line(rows) or not _are_entries(rows) or len(rows) < 2:
        return None
    n = int(rows[0].cells[0])
    widths = [len(row.cells) for row in rows[1:]]
    if max(widths) != n and (max(widths) < 5 or len(widths) == n):
        return None  # more like edges, or like a line for each vertex
    if n == 0 or sum(widths) >= n * n:
        return "matrix"
    row_ends = range(n, sum(widths), n)
    rows_start_lines = sum(widths) >= n and set(accumulate(widths)).issuperset(row_ends)
    wraps_evenly = len(widths) > 2 and len(set(widths[:-1])) == 1 and widths[-1] <= widths[0]
    return "matrix" if rows_start_lines or wraps_evenly else None


def _top_of_a_bare_matrix(table: DelimitedText, rows: list[Row]) -> str | None:
    """Fewer rows than columns, with an empty diagonal."""
    width = len(rows[0].cells)
    are_even = all(len(row.cells) == width for row in rows[:-1])
    if width > 3 and 1 < len(rows) <= width and are_even and _has_empty_diagonal(rows) and _are_entries(rows):
        return "matrix"
    return None


def _counts_that_are_off(table: DelimitedText, rows: list[Row]) -> str | None:
    """`n m` or `n n m`, above edges if the rows are even, and otherwise above METIS's lists."""
    formats = _counted_formats(table)
    widths = [len(row.cells) for row in rows]
    if not formats or len(rows) < 4 or widths[0] in (1, widths[1]):
        return None
    if len(set(widths[1:-1])) == 1:
        return formats[0]
    return formats[-1]


def _edges_with_more_or_less(table: DelimitedText, rows: list[Row]) -> str | None:
    """Rows of one width; or edges, of which some lack their weight or the last is cut short."""
    widths = {len(row.cells) for row in rows}
    if len(rows) < 2 or len(rows[0].cells) < 2:
        return None
    if all(row.cells[0].endswith(":") for row in rows) and max(widths) > 2:
        return None  # each row has a name of its own
    weighted = [row for row in rows if row.cells[2:]]
    if len(widths) == 1 or _are_edges(weighted or rows[:-1]):
        return "edgelist"
    return None


_NEAREST_RULES = (_matrix_of_another_size, _top_of_a_bare_matrix, _counts_that_are_off, _edges_with_more_or_less)


def _unknown(table: DelimitedText) -> UnknownLayout:
    """Any text can be read as lists, so a format is offered only if the rows are of its kind."""
    rows = table.without_title()
    remedies: list[Flags] = [{"format": "graph6"}]
    if lists.are_possible(rows) and lists.name_each_other(rows) and not _counted_formats(table):
        remedies.append({"format": "adjlist"})
    if rankings.may_be_partial_ballots(rows):
        remedies.append({"format": "ballots"})
    cause = "no format fits this layout."
    if table.delimiter is None and _may_have_split_labels(rows):
        cause += " A label with spaces would need quotes, or commas or tabs between the columns."
    return UnknownLayout(cause, remedies=remedies)


def _may_have_split_labels(rows: list[Row]) -> bool:
    """`New York Boston` above `Boston Denver`."""
    widths = {len(row.cells) for row in rows}
    start_with_words = all(cell.isalpha() for row in rows for cell in row.cells[:2])
    return start_with_words and min(widths) > 1 and len(widths) > 1


def _tried(table: DelimitedText, name: str) -> ParsedGraph | None:
    source = table.source.on_trial()
    try:
        reading = guess_layout(source, name)
        graph = parse(source, reading)
        doubts.check_edge_list(source, reading, graph)
    except BadFile:
        return None
    return graph


def _has_arcs(table: DelimitedText, name: str) -> bool:
    graph = _tried(table, name)
    return graph is not None and graph.m > 0


def _content(graph: ParsedGraph) -> tuple:
    tails = [graph.labels[v] for v in graph.tails.tolist()]
    heads = [graph.labels[v] for v in graph.heads.tolist()]
    return frozenset(graph.labels), graph.directed, tuple(zip(tails, heads, graph.weights.tolist(), strict=True))


def _cell_count(rows: list[Row]) -> int:
    return sum(len(row.cells) for row in rows)


def _is_square(rows: list[Row]) -> bool:
    return len(rows) > 1 and all(len(row.cells) == len(rows) for row in rows) and _are_entries(rows)


def _are_entries(rows: list[Row]) -> bool:
    distinct = set().union(*(row.cells for row in rows))
    return all(map(is_entry, distinct))


def _has_empty_diagonal(rows: list[Row]) -> bool:
    return not any(re.search("[1-9]", row.cell(i)) for i, row in enumerate(rows))
