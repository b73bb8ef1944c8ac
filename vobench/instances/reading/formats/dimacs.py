"""DIMACS and PACE."""

from collections.abc import Iterator

from vobench.instances.reading import columnar
from vobench.instances.reading.formats.counted import numbered
from vobench.instances.reading.formats.crossings import crossings
from vobench.instances.reading.parsed import (
    BadFile,
    ParsedGraph,
    Row,
    ShortLine,
    TooFew,
    UnknownLayout,
    all_whole,
    check_promise,
    counts,
    need_fields,
)
from vobench.instances.reading.source import Source

_OTHER_PROBLEMS = {
    **dict.fromkeys(("min", "max", "asn"), "a DIMACS flow problem, whose arcs carry bounds and costs"),
    **dict.fromkeys(("cnf", "wcnf"), "a SAT formula"),
    "hs": "a PACE hitting set instance",
}
_ASIDES = ("n", "d", "v", "x")  # vertex weights, and the geometry and parameters that made the graph
COMMENTS = ("c", "#", "%", *_ASIDES)


def dimacs(source: Source) -> ParsedGraph:
    """`p [NAME] n m`, then `a u v [weight]` arcs, `e u v [weight]` edges, or PACE's bare `u v` edges."""
    rows = source.rows(COMMENTS)
    source.ignoring("lines", [mark for mark in _ASIDES if f"\n{mark}" in source.text])
    header, titles = _problem_line(rows)
    source.notes += [f"title ignored: {' '.join(row.cells)[:60]!r}" for row in titles]
    parser = crossings if header.cell(1).lower() == "ocr" else _edges
    graph = parser(source, header, rows)
    graph.other_lines |= {row.line: "a title" for row in titles} | {header.line: "the counts"}
    return graph


def _problem_line(rows: Iterator[Row]) -> tuple[Row, list[Row]]:
    """With a name, also where the file gives none; and the lines above it."""
    titles: list[Row] = []
    missing = "expected the line 'p NAME VERTICES EDGES' before any edge."
    for row in rows:
        if _kind(row):
            raise BadFile(missing, row.line)
        if row.cells[0].lower() != "p":
            titles.append(row)
        elif len(row.cells) == 3 and all_whole(row.cells[1:]):
            return Row(row.line, ["p", "edge", *row.cells[1:]]), titles
        else:
            return row, titles
    raise BadFile(missing)


def _edges(source: Source, header: Row, rows: Iterator[Row]) -> ParsedGraph:
    if other := _OTHER_PROBLEMS.get(header.cell(1).lower()):
        raise UnknownLayout(f"this is {other}. It is not read.", header.line)
    need_fields(header, 4, 5, "'p NAME VERTICES EDGES'")
    n, m = counts(header.cells[2:4], header.line)
    first = next(rows, None)
    if first is None:
        check_promise(m, 0, "edges", source.line_count)
        return ParsedGraph.of(range(1, n + 1), [], directed=header.cells[1].lower() == "sp")
    kind = _kind(first)
    listed = columnar.numbered_arcs(source, first.line - 1, range(1, n + 1), kind)
    listed = listed or _line_by_line(source, [first, *rows], n, kind)
    graph = listed if kind == "a" else listed.as_edges()
    has_half = m > 0 and m == 2 * graph.m
    if has_half and kind != "a" and (graph.m < listed.m or _lists_edges(source, header)):
        source.notes.append("the header counts each edge twice")
    elif has_half and kind == "e" and not source.text.endswith("\n"):
        cause = f"the header promises {m:,} edges, but the file has {graph.m:,}."
        raise TooFew(f"{cause} If the header counts each edge twice, end the last line.", source.line_count)
    elif m != graph.m:
        check_promise(m, listed.m, "edges", source.line_count)
    if len(first.cells) > 4:
        source.notes.append("the numbers after each weight ignored")
    return graph


def _kind(row: Row) -> str:
    return row.cells[0].lower() if row.cells[0].lower() in ("a", "e") else ""


def _line_by_line(source: Source, rows: list[Row], n: int, first_kind: str) -> ParsedGraph:
    bare = []
    for row in rows:
        kind = _kind(row)
        need_fields(row, 2 + len(kind), 6 if kind else 3, "an edge")
        if (kind == "a") != (first_kind == "a"):
            raise BadFile("the file mixes arcs ('a') with edges.", row.line)
        if source.weighted and len(row.cells) < len(rows[0].cells):
            raise ShortLine("this edge has fewer fields than the first.", row.line)
        bare.append(Row(row.line, row.cells[len(kind) :]))
    return numbered(source, n, bare, directed=True)


def _lists_edges(source: Source, header: Row) -> bool:
    """Whether it is a whole colouring file, some of which count so. PACE's never do."""
    return header.cells[1].lower() in ("edge", "edges", "col") and source.text.endswith("\n")
