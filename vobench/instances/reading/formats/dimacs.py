"""DIMACS and PACE."""

from collections.abc import Iterator
from itertools import chain

from vobench.instances.reading import columnar
from vobench.instances.reading.formats.counted import numbered_arc
from vobench.instances.reading.formats.crossings import crossings
from vobench.instances.reading.parsed import BadFile, ParsedGraph, Row, check_promise, counts, need_fields
from vobench.instances.reading.source import Source

_OTHER_PROBLEMS = {
    **dict.fromkeys(("min", "max", "asn"), "a DIMACS flow problem, whose arcs carry bounds and costs"),
    **dict.fromkeys(("cnf", "wcnf"), "a SAT formula"),
    "hs": "a PACE hitting set instance",
}
_ASIDES = ("n", "d", "v", "x")  # vertex weights, and the geometry and parameters that made the graph


def dimacs(source: Source) -> ParsedGraph:
    """`p NAME n m`, then `a u v [weight]` arcs, `e u v [weight]` edges, or PACE's bare `u v` edges."""
    rows = source.rows(("c", "#", "%", *_ASIDES))
    source.ignoring("lines", [mark for mark in _ASIDES if f"\n{mark}" in source.text])
    header = next((row for row in rows if row.cells[0].lower() in ("p", "a", "e")), None)
    if header is None or header.cells[0].lower() != "p":
        raise BadFile("expected the line 'p NAME VERTICES EDGES' before any edge.", header and header.line)
    if header.cell(1).lower() == "ocr":
        return crossings(source, header, rows)
    if other := _OTHER_PROBLEMS.get(header.cell(1).lower()):
        raise BadFile(f"this is {other}. It is not read: write the graph that you mean as an edge list.", header.line)
    need_fields(header, 4, 5, "'p NAME VERTICES EDGES'")
    n, m = counts(header.cells[2:4], header.line)
    first = next(rows, None)
    kind = _kind(first) if first else "a" if header.cells[1].lower() == "sp" else ""
    listed = columnar.numbered_arcs(source, first.line - 1, range(1, n + 1), kind) if first else None
    listed = listed or _line_by_line(source, chain([first], rows) if first else rows, n, kind)
    graph = listed if kind == "a" else listed.as_edges()
    has_half = m > 0 and m == 2 * graph.m
    if has_half and kind != "a" and (graph.m < listed.m or _lists_edges(source, header)):
        source.notes.append("the header counts each edge twice")
    elif has_half and kind == "e" and not source.text.endswith("\n"):
        cause = f"the header promises {m:,} edges, but the file has {graph.m:,} and may be truncated."
        raise BadFile(f"{cause} If the header counts each edge twice, end the last line.", source.line_count)
    elif m != graph.m:
        check_promise(m, listed.m, "edges", source.line_count)
    if first and len(first.cells) > 4:
        source.notes.append("the numbers after each weight ignored")
    return graph


def _kind(row: Row) -> str:
    return row.cells[0].lower() if row.cells[0].lower() in ("a", "e") else ""


def _line_by_line(source: Source, rows: Iterator[Row], n: int, first_kind: str) -> ParsedGraph:
    arcs = []
    first_width = 0
    for row in rows:
        kind = _kind(row)
        need_fields(row, 2 + len(kind), 6 if kind else 3, "an edge")
        arcs.append(numbered_arc(source, Row(row.line, row.cells[len(kind) :]), n))
        if (kind == "a") != (first_kind == "a"):
            raise BadFile("the file mixes arcs ('a') with edges.", row.line)
        first_width = first_width or len(row.cells)
        if source.weighted and len(row.cells) < first_width:
            raise BadFile("this edge has fewer fields than the first. The file may be truncated.", row.line)
    return ParsedGraph.of(range(1, n + 1), arcs, directed=True)


def _lists_edges(source: Source, header: Row) -> bool:
    """Whether it is a whole colouring file, some of which count so. PACE's never do."""
    return header.cells[1].lower() in ("edge", "edges", "col") and source.text.endswith("\n")
