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
    """A title, `n n m`, then undirected edges."""
    header, body = _split(source, 3, 3, "'VERTICES VERTICES EDGES'")
    return _numbered(source, *counts(header.cells[1:], header.line), body, directed=False)


def counted_edgelist(source: Source) -> ParsedGraph:
    """`n m`, or one of the two, then `u v [weight]` arcs, numbered from 0 or 1."""
    if large := source.parsed.get("counted") or large_counted_edgelist(source):
        return large
    header, body = _split(source, 1, 2, "'VERTICES EDGES'")
    n, m = counts([header.cells[0], header.cells[-1]], header.line)
    labels = {cell for row in body for cell in row.cells[:2]}
    if len(header.cells) == 2 and all_whole(list(labels)):
        if len(labels) != n or max(map(int, labels), default=0) <= n:
            return _numbered(source, n, m, body, directed=True)
    elif len(header.cells) == 1 and n not in (len(body), len(labels)):
        source.notes.append("the first line counts the vertices")
        return _numbered(source, n, len(body), body, directed=True)
    # The labels are names, or numbers with gaps.
    if len(header.cells) == 2:
        check_promise(m, len(body), "edges", source.line_count)
        if n != len(labels):
            raise BadFile(f"the header promises {n:,} vertices, but the edges name {len(labels):,}.", header.line)
    if len(header.cells) == 1:
        source.notes.append(f"the first line counts the {'vertices' if n == len(labels) else 'edges'}")
    arcs = [Arc(cells[0], cells[1], source.weight(cells[2], line) if cells[2:] else 1, line) for line, cells in body]
    return ParsedGraph.of([], arcs, directed=True).with_integer_labels()


def large_counted_edgelist(source: Source) -> ParsedGraph | None:
    """`n m`, and then exactly m regular lines of numbers."""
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


def numbered_arc(source: Source, row: Row, n: int, first: int = 1) -> Arc:
    tail, head = (vertex(cell, n, row.line, first) for cell in row.cells[:2])
    return Arc(tail, head, source.weight(row.cells[2], row.line) if row.cells[2:] else 1, row.line)


def _split(source: Source, least: int, most: int, shape: str) -> tuple[Row, list[Row]]:
    rows = source.rows()
    header = next((row for row in rows if all_whole(row.cells)), Row(source.line_count, []))
    need_fields(header, least, most, shape)
    body: list[Row] = []
    for row in rows:
        body.append(row)
        need_fields(row, max(2, len(body[0].cells)), 3, "an edge")
    return header, body


def _numbered(source: Source, n: int, m: int, body: list[Row], directed: bool) -> ParsedGraph:
    first = 0 if any("0" in row.cells[:2] for row in body) else 1
    check_promise(m, len(body), "edges", source.line_count)
    return ParsedGraph.of(range(first, first + n), [numbered_arc(source, row, n, first) for row in body], directed)
