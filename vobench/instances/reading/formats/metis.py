"""METIS, and the directed form of PACE 2022."""

from vobench.instances.reading.parsed import (
    Arc,
    BadFile,
    ParsedGraph,
    Row,
    ShortLine,
    check_promise,
    counts,
    listed_both_ways,
    need_fields,
    vertex,
    whole,
)
from vobench.instances.reading.source import Source


def metis(source: Source) -> ParsedGraph:
    """`n m [flags [constraints]]`, then line i lists the neighbours of i. If m counts each entry, they are arcs."""
    rows = source.rows(keep_blank=True)
    header = next((row for row in rows if row.cells), Row(1, []))
    need_fields(header, 2, 4, "'VERTICES EDGES [FLAGS]'")
    n, m = counts(header.cells[:2], header.line)
    flags = f"{whole(header.cells[2], header.line) if header.cells[2:] else 0:03}"
    if len(flags) > 3 or set(flags) - {"0", "1"}:
        raise BadFile(f"the third number must be up to three binary flags, not {flags}.", header.line)
    constraints = max(1, whole(header.cells[3], header.line)) if header.cells[3:] else 1
    vertex_fields = int(flags[0]) + int(flags[1]) * constraints
    if vertex_fields:
        source.notes.append("vertex weights ignored")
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
            raise ShortLine("a neighbour has no weight.", line)
        for i in range(0, len(cells), step):
            arcs.append(Arc(v, vertex(cells[i], n, line), source.weight(cells[i + 1], line) if step > 1 else 1, line))
    if len(body) > n or len(arcs) not in (m, 2 * m):  # an editor may have trimmed the last vertices' empty lines
        check_promise(n, len(body), "lines of neighbours", source.line_count)
    if len(arcs) == m > 0:
        if flags != "000" or not header.cells[2:]:  # only PACE's header, `n m 0`, lets arcs end early
            check_promise(n, len(body), "lines of neighbours", source.line_count)
        graph = ParsedGraph.of(range(1, n + 1), arcs, directed=True)
    elif len(arcs) == 2 * m:
        graph = listed_both_ways(range(1, n + 1), arcs)
    else:
        cause = f"the header promises {m:,} edges, which takes {2 * m:,} neighbours (or {m:,} for arcs)"
        raise BadFile(f"{cause}, but the file has {len(arcs):,}.", source.line_count)
    lone = [row.line for row in body if 0 < len(row.cells) <= vertex_fields]
    graph.other_lines = {header.line: "the counts"} | dict.fromkeys(lone, "a lone vertex")
    return graph
