"""Adjacency lists."""

from vobench.instances.reading import cells
from vobench.instances.reading.layout import Reading
from vobench.instances.reading.parsed import Arc, BadFile, ParsedGraph
from vobench.instances.reading.source import Source


def adjlist(source: Source, reading: Reading) -> ParsedGraph:
    """`u v1 v2 ...` or `u: v1, v2, ...` rows."""
    vertices = []
    arcs = []
    lone = {}
    for line, (tail, *heads) in cells.rows(source, reading):
        if not tail:
            raise BadFile("the row has neighbours but no vertex.", line)
        vertices.append(tail)
        arcs += [Arc(tail, head, 1, line) for head in heads if head]
        if not any(heads):
            lone[line] = "a lone vertex"
    graph = ParsedGraph.of(vertices, arcs, directed=True)
    graph.other_lines = lone
    graph.states_direction = False
    return graph.with_integer_labels()
