"""PACE 2024's one-sided crossing minimisation, as feedback arc set.

Edges join n0 fixed vertices to n1 free ones, and the free ones are to be ordered. Let c(u, v) count the crossings
between the edges of u and of v when u is left of v. With an arc v → u of that weight, an ordering's backward weight is
its number of crossings.
"""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from vobench.core.adapters import matrix_entries
from vobench.instances.reading.parsed import (
    BadFile,
    ParsedGraph,
    Row,
    check_counts,
    check_promise,
    need_fields,
    vertex,
    whole,
)
from vobench.instances.reading.source import Source

MOST_FREE = 5000


def crossings(source: Source, header: Row, rows: Iterator[Row]) -> ParsedGraph:
    need_fields(header, 5, 6, "'p ocr FIXED FREE EDGES'")
    fixed, free, m = (whole(cell, header.line) for cell in header.cells[2:5])
    check_counts(fixed, m, header.line)
    if free > MOST_FREE:
        raise BadFile(
            f"this crossing instance (p ocr) has {free:,} free vertices, and the limit is {MOST_FREE:,}. "
            "Nearly every pair of them becomes an arc, so the graph would grow past the limit on arcs.",
            header.line,
        )
    layout = {}
    if header.cells[5:]:  # the parameterised track gives a layout of small cutwidth first
        for row in islice(rows, fixed + free):
            need_fields(row, 1, 1, "one vertex of the given layout")
            layout[row.line] = "the given layout"
        source.notes.append("the given cutwidth layout ignored")
    edges = []
    for row in rows:
        need_fields(row, 2, 2, "an edge")
        low, high = sorted(vertex(cell, fixed + free, row.line) for cell in row.cells)
        if not low <= fixed < high:
            raise BadFile(f"an edge must join one of the first {fixed:,} vertices to a later one.", row.line)
        edges.append((high - fixed - 1, low - 1))
    check_promise(m, len(edges), "edges", source.line_count)
    source.notes.append(f"one-sided crossings (p ocr) of {free:,} free vertices and {m:,} edges")
    tails, heads, weights = matrix_entries(_crossing_matrix(free, np.array(sorted(edges), np.int64).reshape(-1, 2)))
    labels = list(range(fixed + 1, fixed + free + 1))
    graph = ParsedGraph(labels, tails, heads, weights.astype(np.int64), directed=True, counts_crossings=True)
    graph.data_lines = len(edges)
    graph.other_lines = layout
    return graph


def _crossing_matrix(free: int, edges: np.ndarray) -> np.ndarray:
    """matrix[v, u] = c(u, v). The edges are (free end, fixed end), in rising order."""
    owners, starts = np.unique(edges[:, 0], return_index=True)
    places, ends = np.unique(edges[:, 1], return_inverse=True)
    matrix = np.zeros((free, free), np.int32 if len(edges) ** 2 < 2**32 else np.int64)
    for v, neighbours in zip(owners, np.split(ends, starts[1:]), strict=False):
        to_the_left = np.repeat(np.arange(len(neighbours) + 1), np.diff(neighbours, prepend=-1, append=len(places) - 1))
        matrix[v, owners] = np.add.reduceat(to_the_left[ends], starts)
    return matrix
