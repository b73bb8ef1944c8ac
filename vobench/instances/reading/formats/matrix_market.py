"""Matrix Market, with its banner or without. scipy's reader rounds large integers, and knows no line numbers."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from vobench.instances.reading import columnar
from vobench.instances.reading.parsed import (
    Arc,
    BadFile,
    ParsedGraph,
    check_counts,
    check_promise,
    need_fields,
    number,
    vertex,
    whole,
)
from vobench.instances.reading.source import Source

_NUMBERS = {"pattern": 0, "integer": 1, "real": 1, "double": 1, "complex": 2}  # in an entry
_MIRROR = {"general": 0, "symmetric": 1, "hermitian": 1, "skew-symmetric": -1}


def matrix_market(source: Source) -> ParsedGraph:
    banner = source.text[:1000].lstrip().partition("\n")[0].lower().split() or [""]
    if large := _large(source, banner):
        return large
    rows = list(source.rows())
    is_bare = not banner[0].endswith("%matrixmarket")
    if is_bare and rows:
        banner = ["", "matrix", "coordinate", "pattern" if len(rows[-1].cells) == 2 else "real", "general"]
    if len(banner) != 5 or not rows or banner[3] not in _NUMBERS or banner[4] not in _MIRROR:
        raise BadFile("expected '%%MatrixMarket matrix LAYOUT FIELD SYMMETRY' and then the size.", 1)
    (header, *entries) = rows
    sparse = banner[2] == "coordinate"
    numbers = _NUMBERS[banner[3]]
    mirror = _MIRROR[banner[4]]
    if numbers == 2 and source.weighted:
        raise BadFile("complex numbers cannot be weights.", 1, [{"weighted": False}])
    need_fields(header, 2 + sparse, 2 + sparse, "the size of the matrix")
    n, columns, *listed = (whole(cell, header.line) for cell in header.cells)
    check_counts(n, count := listed[0] if listed else n * (n + mirror) // 2 if mirror else n * n, header.line)
    if n != columns:
        raise BadFile(f"the matrix is {n} × {columns}, but a graph's must be square.", header.line)
    check_promise(count, len(entries), "entries", source.line_count)

    arcs = []
    places = _dense_places(n, mirror)
    for row in entries:
        need_fields(row, 2 * sparse + numbers, 2 * sparse + numbers, f"an entry of {2 * sparse + numbers} numbers")
        u, v = (vertex(cell, n, row.line) for cell in row.cells[:2]) if sparse else next(places)
        values = [number(cell, row.line) for cell in row.cells[2 * sparse :]] or [1]
        weight = values[0] if numbers < 2 else int(any(values))
        if sparse and not source.weighted and not weight:
            weight = 1  # a stored zero is a part of the pattern
        arcs.append(Arc(u, v, weight, row.line))
    if is_bare and len({int(row.cells[0]) > int(row.cells[1]) for row in entries if row.cells[0] != row.cells[1]}) == 1:
        source.notes.append("no banner, and one triangle, so taken as symmetric")
        graph = ParsedGraph.of(range(1, n + 1), arcs, directed=False)
        graph = graph.only((graph.tails != graph.heads) & (graph.weights != 0))
    else:
        if is_bare:
            source.notes.append("no banner")
        arcs += [Arc(v, u, mirror * weight, line) for u, v, weight, line in arcs if mirror and u != v]
        graph = ParsedGraph.of(range(1, n + 1), arcs, directed=True, matrix=True)
    graph.other_lines = {header.line: "the counts"}
    return graph


def _large(source: Source, banner: list[str]) -> ParsedGraph | None:
    """A sparse matrix with positive entries, read by columns."""
    header = next(source.rows(), None)
    is_plain = len(banner) == 5 and banner[2] == "coordinate" and _NUMBERS.get(banner[3]) in (0, 1)
    if not (header and is_plain and _MIRROR.get(banner[4]) in (0, 1) and len(header.cells) == 3):
        return None
    n, columns, count = (whole(cell, header.line) for cell in header.cells)
    check_counts(n, count, header.line)
    entry = next(islice(source.rows(), 1, None), header)
    graph = columnar.numbered_arcs(source, header.line, range(1, n + 1))
    if (
        not graph
        or (n, count, 2 + _NUMBERS[banner[3]]) != (columns, graph.m, len(entry.cells))
        or not graph.weights.all()
    ):
        return None
    mirrored = graph.only((graph.tails != graph.heads) & bool(_MIRROR[banner[4]]))
    tails = np.append(graph.tails, mirrored.heads)
    heads = np.append(graph.heads, mirrored.tails)
    weights = np.append(graph.weights, mirrored.weights)
    return replace(
        graph, tails=tails, heads=heads, weights=weights, matrix=True, other_lines={header.line: "the counts"}
    )


def _dense_places(n: int, mirror: int) -> Iterator[tuple[int, int]]:
    for column in range(1, n + 1):
        yield from ((row, column) for row in range(column + (mirror < 0) if mirror else 1, n + 1))
