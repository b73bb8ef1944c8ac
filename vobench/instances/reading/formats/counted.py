"""Edge lists of numbered vertices under a line that counts them."""

from dataclasses import replace

from vobench.instances.reading import columnar
from vobench.instances.reading.parsed import (
    MAX_VERTICES,
    Arc,
    BadFile,
    ParsedGraph,
    Row,
    all_whole,
    check_promise,
    counts,
    need_fields,
    vertex,
)
from vobench.instances.reading.source import Source


def cmplib(source: Source) -> ParsedGraph:
    """A title, `n n m`, then undirected edges. VSPLIB's grids list each from both its ends."""
    above, header, body = _split(source, 3, 3, "'VERTICES VERTICES EDGES'")
    n, m = counts(header.cells[1:], header.line)
    listed = numbered(source, n, body, directed=False)
    graph = listed.as_edges()
    if m != graph.m:
        check_promise(m, listed.m, "edges", source.line_count)
    if graph.m < listed.m:
        source.notes.append(f"{listed.m - graph.m:,} edge(s) listed from both ends")
    graph.other_lines = {row.line: "a title" for row in above} | {header.line: "the counts"}
    return graph


def counted_edgelist(source: Source) -> ParsedGraph:
    """`n m`, or one of the two, then `u v [weight]` arcs, numbered from 0 or 1."""
    above: list[Row] = []
    if graph := large_counted_edgelist(source):
        header = next(source.rows())
    else:
        above, header, body = _split(source, 1, 2, "'VERTICES EDGES'")
        under = _under_two_counts if len(header.cells) == 2 else _under_one_count
        graph = under(source, header, body)
    source.notes += [f"title ignored: {' '.join(row.cells)[:60]!r}" for row in above]
    if len(header.cells) == 2:
        source.notes.append("the first line counts the vertices and edges")
    graph.other_lines = {row.line: "a title" for row in above} | {header.line: "the counts"}
    graph.states_direction = False
    return graph


def _under_two_counts(source: Source, header: Row, body: list[Row]) -> ParsedGraph:
    n, m = counts(header.cells, header.line)
    check_promise(m, len(body), "edges", source.line_count)
    labels = {cell for row in body for cell in row.cells[:2]}
    if all_whole(list(labels)) and (len(labels) != n or max(map(int, labels), default=0) <= n):
        return numbered(source, n, body, directed=True)
    if n != len(labels):
        raise BadFile(f"the header promises {n:,} vertices, but the edges name {len(labels):,}.", header.line)
    return _named(source, body)


def _under_one_count(source: Source, header: Row, body: list[Row]) -> ParsedGraph:
    count, _ = counts(header.cells * 2, header.line)
    labels = {cell for row in body for cell in row.cells[:2]}
    counts_edges = count == len(body) != len(labels)
    source.notes.append(f"the first line counts the {'edges' if counts_edges else 'vertices'}")
    if count in (len(body), len(labels)):
        return _named(source, body)
    return numbered(source, count, body, directed=True)


def large_counted_edgelist(source: Source) -> ParsedGraph | None:
    """`n m`, and then exactly m regular lines of numbers."""
    if "counted" in source.parsed:
        return source.parsed["counted"]
    header = next(source.rows(), Row(0, [])) if columnar.is_large(source) else Row(0, [])
    if len(header.cells) != 2 or not all_whole(header.cells) or int(header.cells[1]) > source.line_count:
        return None
    n, m = map(int, header.cells)
    if n > MAX_VERTICES or m < source.line_count - header.line - source.text.count("\n\n"):
        return None
    graph = columnar.numbered_arcs(source, header.line, range(n + 1))
    if graph is None or graph.m != m:
        return None
    first = 1 if min(graph.tails.min(), graph.heads.min()) else 0
    if max(graph.tails.max(), graph.heads.max()) >= first + n:
        return None
    labels = list(range(first, first + n))
    source.parsed["counted"] = replace(graph, labels=labels, tails=graph.tails - first, heads=graph.heads - first)
    return source.parsed["counted"]


def numbered(source: Source, n: int, body: list[Row], directed: bool) -> ParsedGraph:
    """Rows of `u v [weight]`. The vertices count from 0 if a row names 0, and otherwise from 1."""
    first = 0 if any("0" in row.cells[:2] for row in body) else 1
    arcs = []
    for row in body:
        tail = vertex(row.cells[0], n, row.line, first)
        head = vertex(row.cells[1], n, row.line, first)
        arcs.append(Arc(tail, head, _weight(source, row), row.line))
    return ParsedGraph.of(range(first, first + n), arcs, directed)


def _named(source: Source, body: list[Row]) -> ParsedGraph:
    """The labels are names, or numbers with gaps."""
    arcs = [Arc(row.cells[0], row.cells[1], _weight(source, row), row.line) for row in body]
    return ParsedGraph.of([], arcs, directed=True).with_integer_labels()


def _weight(source: Source, row: Row) -> int | float:
    return source.weight(row.cells[2], row.line) if len(row.cells) > 2 else 1


def _split(source: Source, least: int, most: int, shape: str) -> tuple[list[Row], Row, list[Row]]:
    """The lines above the counts, the counts, and the edges."""
    rows = list(source.rows())
    start = next((i for i, row in enumerate(rows) if all_whole(row.cells)), None)
    if start is None:
        raise BadFile(f"expected a line {shape}.")
    need_fields(rows[start], least, most, shape)
    body = rows[start + 1 :]
    for row in body:
        need_fields(row, max(2, len(body[0].cells)), 3, "an edge")
    return rows[:start], rows[start], body
