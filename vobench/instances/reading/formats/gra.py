"""Petit's .gra."""

from itertools import accumulate, islice

from vobench.instances.reading.parsed import (
    Arc,
    ParsedGraph,
    ShortLine,
    check_promise,
    counts,
    listed_both_ways,
    vertex,
    whole,
)
from vobench.instances.reading.source import Source


def gra(source: Source) -> ParsedGraph:
    """An optional `opt V`, then n, m, the degrees, the joined adjacency lists, -1 and the lists' offsets."""
    tokens = ((line, cell) for line, cells in source.rows(("#", "%", "opt")) for cell in cells)

    def take(count: int, what: str) -> list[tuple[int, str]]:
        taken = list(islice(tokens, count))
        check_promise(count, len(taken), what, source.line_count)
        return taken

    (line, first), (_, second) = take(2, "counts")
    n, m = counts([first, second], line)
    degrees = [whole(cell, line) for line, cell in take(n, "degrees")]
    check_promise(2 * m, sum(degrees), "edge ends in its degrees", line)
    tails = (v for v, degree in enumerate(degrees) for _ in range(degree))
    ends = zip(tails, take(2 * m, "neighbours"), strict=True)
    arcs = [Arc(v, vertex(cell, n, line, first=0), 1, line) for v, (line, cell) in ends]
    rest = [cell for _, cell in tokens]
    if rest[:1] != ["-1"] or rest[1:] not in ([], [str(offset) for offset in accumulate(degrees, initial=0)]):
        raise ShortLine("the lists must end with -1 and their offsets.", source.line_count)
    return listed_both_ways(range(n), arcs)
