"""Edge lists of numbered vertices under a line that counts them."""

from vobench.instances.reading.parsed import (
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
        check_promise(m, len(body), "edges", len(source.lines))
        if n != len(labels):
            raise BadFile(f"the header promises {n:,} vertices, but the edges name {len(labels):,}.", header.line)
    if len(header.cells) == 1:
        source.notes.append(f"the first line counts the {'vertices' if n == len(labels) else 'edges'}")
    arcs = [Arc(cells[0], cells[1], source.weight(cells[2], line) if cells[2:] else 1, line) for line, cells in body]
    return ParsedGraph([], arcs, directed=True).with_integer_labels()


def numbered_arc(source: Source, row: Row, n: int, first: int = 1) -> Arc:
    tail, head = (vertex(cell, n, row.line, first) for cell in row.cells[:2])
    return Arc(tail, head, source.weight(row.cells[2], row.line) if row.cells[2:] else 1, row.line)


def _split(source: Source, least: int, most: int, shape: str) -> tuple[Row, list[Row]]:
    rows = source.rows()
    header = next((row for row in rows if all_whole(row.cells)), Row(len(source.lines), []))
    need_fields(header, least, most, shape)
    body = list(rows)
    for row in body:
        need_fields(row, max(2, len(body[0].cells)), 3, "an edge")
    return header, body


def _numbered(source: Source, n: int, m: int, body: list[Row], directed: bool) -> ParsedGraph:
    first = 0 if any("0" in row.cells[:2] for row in body) else 1
    check_promise(m, len(body), "edges", len(source.lines))
    return ParsedGraph(range(first, first + n), [numbered_arc(source, row, n, first) for row in body], directed)
