"""Rankings as pairwise counts: u → v weighs the voters who rank u above v, so fas is the Kemeny ranking.

A ballot says nothing about tied alternatives, or about those that it leaves out.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence

from vobench.instances.reading import cells
from vobench.instances.reading.layout import Reading
from vobench.instances.reading.parsed import MAX_EDGES, Arc, BadFile, ParsedGraph, Row, whole
from vobench.instances.reading.source import Source

Ballot = tuple[int, int, Sequence[Sequence[Hashable]]]  # its line, its voters, and its tiers from the top

ABOVE = re.compile(r"(?<![-=<])[>≻](?!=)")
BUCKETS = re.compile(r"(?:[^\[\]{}]*:=?\s*)?\[?\s*((?:[\[{][^\[\]{}]*[\]}][\s,]*)+)\]?")
_BLANKS = {"", "NA", "N/A", "n/a", "#N/A", "NaN", "nan", "NULL", "null", "-", "–", "—"}


def ballots(source: Source, reading: Reading) -> ParsedGraph:
    """`[count:] a > b = c`, or buckets as in `[[a], [b, c]]`, or a table with one ranking a row, from the top."""
    if reading.syntax == "written":
        lines = source.rows(reading.comments)
        return _as_graph(source, [_written(row.line, " ".join(row.cells).rstrip(",;")) for row in lines])
    cast = []
    for row in cells.rows(source, reading):
        ranked = row.cells
        if reading.header:
            _check_width(row, reading)
            ranked = [row.cell(i) for i in reading.columns["ranking"]]
        tiers = [re.split(r"\s*=\s*", cell) for cell in ranked if cell not in _BLANKS]
        cast.append((row.line, _voters(row, reading), tiers))
    return _as_graph(source, cast)


def ranks(source: Source, reading: Reading) -> ParsedGraph:
    """A column for each alternative, which holds the rank that each voter gave it. The lowest is best."""
    names = reading.header or [str(i + 1) for i in range(reading.width)]
    cast = []
    for row in cells.rows(source, reading):
        _check_width(row, reading)
        tiers = defaultdict(list)
        for i in reading.columns["ranking"]:
            if row.cell(i) not in _BLANKS:
                tiers[cells.value(row.cells[i], row.line, reading.decimal)].append(names[i])
        cast.append((row.line, _voters(row, reading), [tiers[rank] for rank in sorted(tiers)]))
    source.notes.append("the lowest number is best")
    return _as_graph(source, cast)


def pairwise_counts(cast: Iterable[Ballot]) -> list[Arc]:
    wins: Counter = Counter()
    for line, voters, tiers in cast:
        listed = [v for tier in tiers for v in tier]
        if len(set(listed)) < len(listed):
            raise BadFile("the ballot lists an alternative twice.", line)
        if len(wins) + len(listed) ** 2 // 2 > 2 * MAX_EDGES:
            raise BadFile(f"the ballots make more than {MAX_EDGES:,} arcs, which is past the limit.", line)
        above: list[Hashable] = []
        for tier in tiers:
            wins.update({(u, v): voters for u in above for v in tier})
            above += tier
    return [Arc(u, v, weight) for (u, v), weight in wins.items() if weight]


def _as_graph(source: Source, cast: Sequence[Ballot]) -> ParsedGraph:
    source.notes.append(f"pairwise counts of {sum(voters for _, voters, _ in cast):,} ranking(s)")
    vertices = [v for _, _, tiers in cast for tier in tiers for v in tier]
    compared = {v for _, _, tiers in cast if sum(map(len, tiers)) > 1 for tier in tiers for v in tier}
    if lone := [v for v in dict.fromkeys(vertices) if v not in compared]:
        source.notes.append(f"{len(lone):,} alternative(s) on no ballot with another, such as {str(lone[0])[:40]!r}")
    graph = ParsedGraph.of(vertices, pairwise_counts(cast), directed=True)
    graph.data_lines = len(cast)
    return graph.with_integer_labels()


def _written(line: int, text: str) -> Ballot:
    counted = re.match(r"(\d+) ?(?::|[x×*] )\s*", text)
    text = text[counted.end() :] if counted else re.sub(r"^[^:>]*:\s", "", text)  # a voter's name
    buckets = None if ABOVE.search(text) else BUCKETS.fullmatch(text)
    parts = re.findall(r"[\[{]([^\[\]{}]*)", buckets[1]) if buckets else ABOVE.split(text)
    tiers = [[name.strip(" '\"") for name in re.split(r"[=,~]", part.strip(" {}[]()"))] for part in parts]
    if not all(name for tier in tiers for name in tier) or (
        not buckets and "," in parts[0] and parts[0][0] not in "{[("
    ):
        raise BadFile(f"expected a ballot like '3: a > b = c > {{d, e}}', not {text[:60]!r}.", line)
    return line, whole(counted[1], line) if counted else 1, tiers


def _check_width(row: Row, reading: Reading) -> None:
    if any(row.cells[reading.width :]):
        raise BadFile(f"this row has {len(row.cells)} fields, but the header has {reading.width}.", row.line)


def _voters(row: Row, reading: Reading) -> int:
    column = reading.column("voters")
    return 1 if column is None else whole(row.cell(column), row.line)
