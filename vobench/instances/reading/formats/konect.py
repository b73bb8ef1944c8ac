"""KONECT: `% sym|asym|bip WEIGHTS`, perhaps `% m n n`, then `u v [weight [time]]`."""

from vobench.instances.reading.parsed import Arc, BadFile, ParsedGraph, all_whole, check_promise, need_fields, whole
from vobench.instances.reading.source import Source


def konect(source: Source) -> ParsedGraph:
    comments = [text.strip()[1:].lower().split() for text in source.lines[:4] if text.lstrip().startswith("%")]
    if not comments or comments[0][:1] not in (["sym"], ["asym"], ["bip"]):
        raise BadFile("expected '% sym', '% asym' or '% bip'.", 1)
    structure, *weights = comments[0]
    if "dynamic" in weights:
        raise BadFile("this KONECT network adds and removes edges over time, so it is not one graph.", 1)
    rows = list(source.rows())
    arcs = []
    for row in rows:
        need_fields(row, 2, 4, "an edge")
        tail, head = (whole(cell, row.line) for cell in row.cells[:2])
        weight = source.weight(row.cells[2], row.line) if row.cells[2:] else 1
        # The two sides of a bipartite network are numbered apart, each from 1.
        arcs.append(
            Arc(f"L{tail}", f"R{head}", weight, row.line) if structure == "bip" else Arc(tail, head, weight, row.line)
        )
    if comments[1:] and len(comments[1]) == 3 and all_whole(comments[1]):
        check_promise(int(comments[1][0]), len(arcs), "edges", source.line_count)
    if structure == "bip":
        source.notes.append("bipartite, with sides L and R")
    if any(row.cells[3:] for row in rows):
        source.notes.append("times ignored")
    return ParsedGraph.of([], arcs, directed=structure == "asym").with_integer_labels()
