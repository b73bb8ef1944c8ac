"""DIMACS and PACE."""

from vobench.instances.reading.formats.counted import numbered_arc
from vobench.instances.reading.parsed import BadFile, ParsedGraph, Row, check_promise, counts, need_fields, once
from vobench.instances.reading.source import Source

_OTHER_PROBLEMS = {
    **dict.fromkeys(("min", "max", "asn"), "a DIMACS flow problem, whose arcs carry bounds and costs"),
    **dict.fromkeys(("cnf", "wcnf"), "a SAT formula"),
    "ocr": "a PACE one-sided crossing instance (p ocr), which asks for an order of one layer",
    "hs": "a PACE hitting set instance",
}
_ASIDES = ("n", "d", "v", "x")  # vertex weights, and the geometry and parameters that made the graph


def dimacs(source: Source) -> ParsedGraph:
    """`p NAME n m`, then `a u v [weight]` arcs, `e u v [weight]` edges, or PACE's bare `u v` edges."""
    rows = source.rows(("c", "#", "%", *_ASIDES))
    source.ignoring("lines", {text[0] for text in source.lines if text[:1] in _ASIDES})
    header = next((row for row in rows if row.cells[0].lower() in ("p", "a", "e")), None)
    if header is None or header.cells[0].lower() != "p":
        raise BadFile("expected the line 'p NAME VERTICES EDGES' before any edge.", header and header.line)
    if other := _OTHER_PROBLEMS.get("".join(header.cells[1:2]).lower()):
        raise BadFile(f"this is {other}. It is not read: write the graph that you mean as an edge list.", header.line)
    need_fields(header, 4, 5, "'p NAME VERTICES EDGES'")
    n, m = counts(header.cells[2:4], header.line)
    arcs = []
    kinds = set()
    for row in rows:
        kind = row.cells[0].lower() if row.cells[0].lower() in ("a", "e") else ""
        need_fields(row, 2 + len(kind), 6 if kind else 3, "an edge")
        arcs.append(numbered_arc(source, Row(row.line, row.cells[len(kind) :]), n))
        kinds.add(kind == "a")
        if len(kinds) > 1:
            raise BadFile("the file mixes arcs ('a') with edges.", row.line)
        if source.weighted and len(row.cells) < len(source.lines[(arcs[0].line or 1) - 1].split()):
            raise BadFile("this edge has fewer fields than the first. The file may be truncated.", row.line)
    directed = kinds == {True} or (not kinds and header.cells[1].lower() == "sp")
    edges = arcs if directed else once(arcs)
    if m and m == 2 * len(edges) and not directed and (len(edges) < len(arcs) or _lists_edges(source, header)):
        source.notes.append("the header counts each edge twice")
    elif m != len(edges):
        check_promise(m, len(arcs), "edges", len(source.lines))
    if arcs and len(source.lines[(arcs[0].line or 1) - 1].split()) > 4:
        source.notes.append("the numbers after each weight ignored")
    return ParsedGraph(range(1, n + 1), edges, directed)


def _lists_edges(source: Source, header: Row) -> bool:
    """Whether it is a whole colouring file, some of which count so. PACE's never do."""
    return header.cells[1].lower() in ("edge", "edges", "col") and source.text.endswith("\n")
