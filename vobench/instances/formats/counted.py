"""Formats with numbered vertices and a header that counts them: DIMACS, PACE, METIS, CMPLIB and Petit's .gra."""

from collections import Counter
from itertools import accumulate, islice

from vobench.instances.formats.listing import (
    Arc,
    BadFile,
    Listing,
    Row,
    all_whole,
    check_counts,
    check_promise,
    need_fields,
    vertex,
    whole,
)
from vobench.instances.formats.source import Source

COMMENTS = ("c", "#", "%")


def dimacs(source: Source) -> Listing:
    """`p NAME n m`, then `a u v [weight]` arcs, `e u v [weight]` edges, or PACE's bare `u v` edges."""
    rows = source.rows((*COMMENTS, "n"))
    header = next((row for row in rows if row.cells[0].lower() in ("p", "a", "e")), None)
    if header is None or header.cells[0].lower() != "p":
        raise BadFile("expected the line 'p NAME VERTICES EDGES' before any edge.", header and header.line)
    need_fields(header, 4, 5, "'p NAME VERTICES EDGES'")
    n, m = _counts(header.cells[2:4], header.line)
    arcs, kinds = [], set()
    for row in rows:
        kind = row.cells[0].lower() if row.cells[0].lower() in ("a", "e") else ""
        need_fields(row, 2 + len(kind), 6 if kind else 3, "an edge")
        arcs.append(_arc(source, Row(row.line, row.cells[len(kind) :]), n))
        kinds.add(kind == "a")
        if len(kinds) > 1:
            raise BadFile("the file mixes arcs ('a') with edges.", row.line)
        if source.weighted and len(row.cells) < len(source.lines[(arcs[0].line or 1) - 1].split()):
            raise BadFile("this edge has fewer fields than the first. The file may be truncated.", row.line)
    directed = kinds == {True} or (not kinds and header.cells[1].lower() == "sp")
    edges = arcs if directed else _once(arcs)
    if m not in (len(edges), 2 * len(edges) if len(edges) < len(arcs) else None):
        check_promise(m, len(arcs), "edges", len(source.lines))
    return Listing(range(1, n + 1), edges, directed)


def _once(arcs: list[Arc]) -> list[Arc]:
    """An edge that is listed from both its ends is one edge."""
    unmatched: Counter = Counter()
    edges = []
    for arc in arcs:
        if arc.tail != arc.head and unmatched[arc.head, arc.tail, arc.weight]:
            unmatched[arc.head, arc.tail, arc.weight] -= 1
        else:
            unmatched[arc[:3]] += 1
            edges.append(arc)
    return edges


def cmplib(source: Source) -> Listing:
    """A title, `n n m`, then undirected edges."""
    return _header_and_edges(source, 3, "'VERTICES VERTICES EDGES'", directed=False)


def counted_edgelist(source: Source) -> Listing:
    """`n m`, then `u v [weight]` arcs, numbered from 0 or 1."""
    return _header_and_edges(source, 2, "'VERTICES EDGES'", directed=True)


def _header_and_edges(source: Source, width: int, shape: str, directed: bool) -> Listing:
    rows = source.rows()
    header = next((row for row in rows if all_whole(row.cells)), Row(len(source.lines), []))
    need_fields(header, width, width, shape)
    n, m = _counts(header.cells[-2:], header.line)
    body = list(rows)
    first = 0 if any("0" in row.cells[:2] for row in body) else 1
    for row in body:
        need_fields(row, max(2, len(body[0].cells)), 3, "an edge")
    check_promise(m, len(body), "edges", len(source.lines))
    return Listing(range(first, first + n), [_arc(source, row, n, first) for row in body], directed)


def metis(source: Source) -> Listing:
    """`n m [flags [constraints]]`, then line i lists the neighbours of i. If m counts each entry, they are arcs."""
    rows = source.rows(keep_blank=True)
    header = next((row for row in rows if row.cells), Row(1, []))
    need_fields(header, 2, 4, "'VERTICES EDGES [FLAGS]'")
    n, m = _counts(header.cells[:2], header.line)
    flags = f"{whole(header.cells[2], header.line) if header.cells[2:] else 0:03}"
    if len(flags) > 3 or set(flags) - {"0", "1"}:
        raise BadFile(f"the third number must be up to three binary flags, not {flags}.", header.line)
    vertex_fields = int(flags[0]) + int(flags[1]) * (whole(header.cells[3], header.line) if header.cells[3:] else 1)
    step = 1 + int(flags[2])

    body = list(rows)
    filled = [row for row in body if row.cells]
    if len(filled) == n:  # no vertex is isolated, so blank lines are only blank
        body = filled
    while len(body) > n and not body[-1].cells:
        body.pop()
    arcs = []
    for v, (line, cells) in enumerate(body[:n], 1):
        cells = cells[vertex_fields:]
        if len(cells) % step:
            raise BadFile("a neighbour has no weight. The file may be truncated.", line)
        for i in range(0, len(cells), step):
            arcs.append(Arc(v, vertex(cells[i], n, line), source.weight(cells[i + 1], line) if step > 1 else 1, line))
    if len(body) > n or len(arcs) not in (m, 2 * m):  # an editor may have trimmed the last vertices' empty lines
        check_promise(n, len(body), "lines of neighbours", len(source.lines))
    if len(arcs) == m > 0:
        if flags != "000" or not header.cells[2:]:  # only PACE's header, `n m 0`, lets arcs end early
            check_promise(n, len(body), "lines of neighbours", len(source.lines))
        return Listing(range(1, n + 1), arcs, directed=True)
    if len(arcs) != 2 * m:
        cause = f"the header promises {m:,} edges, which takes {2 * m:,} neighbours (or {m:,} for arcs)"
        raise BadFile(f"{cause}, but the file has {len(arcs):,}.", len(source.lines))
    return Listing(range(1, n + 1), _both_ways(arcs), directed=False)


def gra(source: Source) -> Listing:
    """An optional `opt V`, then n, m, the degrees, the joined adjacency lists, -1 and the lists' offsets."""
    tokens = ((line, cell) for line, cells in source.rows(("#", "%", "opt")) for cell in cells)

    def take(count: int, what: str) -> list[tuple[int, str]]:
        taken = list(islice(tokens, count))
        check_promise(count, len(taken), what, len(source.lines))
        return taken

    (line, first), (_, second) = take(2, "counts")
    n, m = _counts([first, second], line)
    degrees = [whole(cell, line) for line, cell in take(n, "degrees")]
    check_promise(2 * m, sum(degrees), "edge ends in its degrees", line)
    tails = (v for v, degree in enumerate(degrees) for _ in range(degree))
    ends = zip(tails, take(2 * m, "neighbours"), strict=True)
    arcs = [Arc(v, vertex(cell, n, line, first=0), 1, line) for v, (line, cell) in ends]
    rest = [cell for _, cell in tokens]
    if rest[:1] != ["-1"] or rest[1:] not in ([], [str(offset) for offset in accumulate(degrees, initial=0)]):
        raise BadFile("the lists must end with -1 and their offsets. The file may be truncated.", len(source.lines))
    return Listing(range(n), _both_ways(arcs), directed=False)


def _both_ways(arcs: list[Arc]) -> list[Arc]:
    listed = Counter(arc[:3] for arc in arcs)
    for tail, head, weight, line in arcs:
        if listed[head, tail, weight] != listed[tail, head, weight]:
            raise BadFile(f"{tail} lists {head} as a neighbour, but {head} does not list {tail} likewise.", line)
    return _once(arcs)


def _counts(cells: list[str], line: int) -> tuple[int, int]:
    n, m = (whole(cell, line) for cell in cells)
    check_counts(n, m, line)
    return n, m


def _arc(source: Source, row: Row, n: int, first: int = 1) -> Arc:
    tail, head = (vertex(cell, n, row.line, first) for cell in row.cells[:2])
    return Arc(tail, head, source.weight(row.cells[2], row.line) if row.cells[2:] else 1, row.line)
