"""Rankings as pairwise counts: u → v weighs the voters who rank u above v, so fas is the Kemeny ranking.

A ballot says nothing about tied alternatives, or about those that it leaves out.
"""

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from itertools import islice

from vobench.instances.reading.parsed import MAX_EDGES, NUMBER, Arc, BadFile, ParsedGraph, Row, whole
from vobench.instances.reading.source import Source
from vobench.instances.reading.tables.columns import ASIDE, RESULT, SCORE, TIME, WEIGHT, without_repeats, words
from vobench.instances.reading.tables.delimited import DelimitedText, is_numeric

Ballot = tuple[int, int, Sequence[Sequence[Hashable]]]  # its line, its voters, and its tiers from the top

_ABOVE = re.compile(r"(?<![-=<])[>≻](?!=)")
_BUCKETS = re.compile(r"(?:[^\[\]{}]*:=?\s*)?\[?\s*((?:[\[{][^\[\]{}]*[\]}][\s,]*)+)\]?")
_PLACE = re.compile(
    r"(rank|ranking|choice|place|pref|preference|position|pos|pick) \d+|\d+ (st|nd|rd|th)( \w+)?"
    r"|(first|second|third|fourth|fifth|sixth|seventh|eighth|ninth|tenth)( \w+)?"
)
_VOTER = re.compile(r"(voter|judge|respondent|ballot|user|rater|participant|expert)( \w+)?|unnamed 0|")
_VOTES = re.compile(r"votes|voters")
_BLANKS = {"", "NA", "N/A", "n/a", "#N/A", "NaN", "nan", "NULL", "null", "-", "–", "—"}


def ballots(source: Source) -> ParsedGraph:
    """`[count:] a > b = c`, or buckets as in `[[a], [b, c]]`, or a table with one ranking a row, from the top."""
    if is_written_out(source):
        return _as_graph(source, [_written(line, " ".join(cells).rstrip(",;")) for line, cells in source.rows()])
    rows = DelimitedText.of(source).body()
    header = rows.pop(0).cells if _places(rows[0]) else []
    places = _places(Row(0, header))
    rows = without_repeats(header, rows, source)
    count = _count_column(source, header, places)
    if header and (ragged := next((row for row in rows if any(row.cells[len(header) :])), None)):
        raise BadFile(f"this row has {len(ragged.cells)} fields, but the header has {len(header)}.", ragged.line)
    ranked = ([cells[i] for i in places if i < len(cells)] if header else cells for _, cells in rows)
    tiers = [[re.split(r"\s*=\s*", cell) for cell in cells if cell not in _BLANKS] for cells in ranked]
    return _as_graph(source, [(row.line, _voters(row, count), own) for row, own in zip(rows, tiers, strict=True)])


def ranks(source: Source) -> ParsedGraph:
    """A column for each alternative, which holds the rank that each voter gave it. The lowest is best."""
    table = DelimitedText.of(source)
    rows = table.body()
    header = rows.pop(0).cells if not all(map(is_numeric, rows[0].cells)) else []
    rows = without_repeats(header, rows, source)
    width = len(header) or max(len(row.cells) for row in rows)
    columns = _alternatives(header) if header else list(range(width))
    count = _count_column(source, header, columns)
    found = []
    for row in rows:
        if len(row.cells) > width:
            raise BadFile(f"this row has {len(row.cells)} fields, but the header has {width}.", row.line)
        given = [
            (table.number(row.cells[i], row.line), i) for i in columns if row.cells[i:] and row.cells[i] not in _BLANKS
        ]
        tiers = [
            [header[i] if header else str(i + 1) for rank, i in given if rank == level] for level in sorted(dict(given))
        ]
        found.append((row.line, _voters(row, count), tiers))
    source.notes.append("the lowest number is best")
    return _as_graph(source, found)


def is_written_out(source: Source) -> bool:
    lines = [" ".join(cells) for _, cells in islice(source.rows(), 2000)]
    ranked = sum(bool(_ABOVE.search(text)) and "<" not in text for text in lines)
    are_buckets = all(text[-1] in "]}" and _BUCKETS.fullmatch(text) for text in lines)
    return 2 * ranked > len(lines) or (are_buckets and any(re.search(r"[\]}][\s,]*[\[{]", text) for text in lines))


def by_header(rows: list[Row]) -> str | None:
    """`ballots` under a header of places, and `ranks` under alternatives, if each row gives them the ranks 1 to n."""
    header = rows[0].cells
    places = _places(rows[0])
    others = [words(cell) for i, cell in enumerate(header) if i not in places]
    may_be_pairs = not others or any(RESULT.fullmatch(name) or SCORE.fullmatch(name) for name in others)
    if len(places) > 1 + may_be_pairs and len(rows) > 1:
        return "ballots"
    columns = _alternatives(header)
    body = [cells for _, cells in rows if cells != header]
    are_ranks = all(_are_ranks([cells[i] for i in columns if i < len(cells)], len(columns)) for cells in body)
    has_names = not all(map(is_numeric, header)) and header != ["u", "v", "w"]
    return "ranks" if are_ranks and has_names and len(body) > 1 and len(columns) > 2 else None


def by_position(rows: list[Row]) -> list[str]:
    """The readings of rows that each hold the same labels in some order."""
    first = sorted(rows[0].cells)
    if len(rows) < 2 or len(set(first) - {""}) < max(3, len(first)) or any(sorted(cells) != first for _, cells in rows):
        return []
    return ["ballots", "ranks"] if all(map(is_numeric, first)) else ["ballots"]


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
    return ParsedGraph.of(vertices, pairwise_counts(cast), directed=True).with_integer_labels()


def _written(line: int, text: str) -> Ballot:
    counted = re.match(r"(\d+) ?(?::|[x×*] )\s*", text)
    text = text[counted.end() :] if counted else re.sub(r"^[^:>]*:\s", "", text)  # a voter's name
    buckets = None if _ABOVE.search(text) else _BUCKETS.fullmatch(text)
    parts = re.findall(r"[\[{]([^\[\]{}]*)", buckets[1]) if buckets else _ABOVE.split(text)
    tiers = [[name.strip(" '\"") for name in re.split(r"[=,~]", part.strip(" {}[]()"))] for part in parts]
    if not all(name for tier in tiers for name in tier) or (
        not buckets and "," in parts[0] and parts[0][0] not in "{[("
    ):
        raise BadFile(f"expected a ballot like '3: a > b = c > {{d, e}}', not {text[:60]!r}.", line)
    return line, whole(counted[1], line) if counted else 1, tiers


def _are_ranks(cells: list[str], count: int) -> bool:
    return all(map(NUMBER.fullmatch, cells)) and sorted(map(float, cells)) == list(range(1, count + 1))


def _places(header: Row) -> list[int]:
    columns = [i for i, cell in enumerate(header.cells) if _PLACE.fullmatch(words(cell)) and "score" not in words(cell)]
    return sorted(columns, key=lambda i: int((re.findall(r"\d+", words(header.cells[i])) or [0])[0]))


def _alternatives(header: list[str]) -> list[int]:
    asides = _VOTER, _VOTES, ASIDE, TIME, WEIGHT
    return [
        i for i, cell in enumerate(header) if len(cell) == 1 or not any(kind.fullmatch(words(cell)) for kind in asides)
    ]


def _count_column(source: Source, header: list[str], used: list[int]) -> int | None:
    others = [i for i in range(len(header)) if i not in used]
    count = next((i for i in others if WEIGHT.fullmatch(words(header[i])) or _VOTES.fullmatch(words(header[i]))), None)
    source.roles |= {header[i]: "ranking" for i in used if header} | (
        {} if count is None else {header[count]: "voters"}
    )
    source.ignoring("columns", (header[i] for i in others if i != count and header[i]))
    return count


def _voters(row: Row, column: int | None) -> int:
    return 1 if column is None else whole(row.cell(column), row.line)
