"""Tell ballots and tables of ranks, and make their `Reading`."""

import re
from collections import Counter
from itertools import islice

from vobench.instances.reading.cells import is_numeric
from vobench.instances.reading.formats.ballots import ABOVE, BUCKETS
from vobench.instances.reading.guessing.delimited import DelimitedText
from vobench.instances.reading.guessing.headers import without_repeats
from vobench.instances.reading.guessing.names import ASIDE, RESULT, SCORE, TIME, WEIGHT, words
from vobench.instances.reading.layout import Reading
from vobench.instances.reading.parsed import NUMBER, Row
from vobench.instances.reading.source import COMMENTS, Source

_PLACE = re.compile(
    r"(rank|ranking|choice|place|pref|preference|position|pos|pick) \d+|\d+ (st|nd|rd|th)( \w+)?"
    r"|(first|second|third|fourth|fifth|sixth|seventh|eighth|ninth|tenth)( \w+)?"
)
_VOTER = re.compile(r"(voter|judge|respondent|ballot|user|rater|participant|expert)( \w+)?|unnamed 0|")
_VOTES = re.compile(r"votes|voters")


def ballot_reading(source: Source) -> Reading:
    if is_written_out(source):
        return Reading(syntax="written", comments=COMMENTS)
    table = DelimitedText.of(source)
    rows = table.body()
    if places := _places(rows[0].cells):
        _under_header(table, rows, places)
    return table.reading


def rank_reading(source: Source) -> Reading:
    table = DelimitedText.of(source)
    reading = table.reading
    reading.decimal = table.decimal
    rows = table.body()
    if all(map(is_numeric, rows[0].cells)):
        reading.width = max(len(row.cells) for row in rows)
        reading.columns["ranking"] = list(range(reading.width))
    else:
        _under_header(table, rows, _alternatives(rows[0].cells))
    return reading


def _under_header(table: DelimitedText, rows: list[Row], ranking: list[int]) -> None:
    header = rows[0].cells
    table.set_header(rows[0])
    without_repeats(table, header, rows[1:])
    others = [i for i in range(len(header)) if i not in ranking]
    voters = [i for i in others if WEIGHT.fullmatch(words(header[i])) or _VOTES.fullmatch(words(header[i]))][:1]
    table.reading.width = len(header)
    table.reading.columns = {"ranking": ranking, "voters": voters}
    table.source.roles |= {header[i]: role for role, columns in table.reading.columns.items() for i in columns}
    table.source.ignoring("columns", (header[i] for i in others if i not in voters and header[i]))


def is_written_out(source: Source) -> bool:
    """`a > b > c` in most lines, or `[[a], [b, c]]` in all."""
    lines = [" ".join(row.cells) for row in islice(source.rows(), 2000)]
    ranked = [text for text in lines if ABOVE.search(text) and "<" not in text]
    if 2 * len(ranked) > len(lines):
        return True
    are_buckets = all(text[-1] in "]}" and BUCKETS.fullmatch(text) for text in lines)
    return are_buckets and any(re.search(r"[\]}][\s,]*[\[{]", text) for text in lines)


def has_places_in_header(rows: list[Row]) -> bool:
    """`1st,2nd,3rd`. Just `first,second` may be the sides of a match, unless a column such as `votes` is with them."""
    header = rows[0].cells
    places = _places(header)
    if len(rows) < 2 or len(places) < 2:
        return False
    if len(places) > 2:
        return True
    others = [words(cell) for i, cell in enumerate(header) if i not in places]
    return bool(others) and not any(RESULT.fullmatch(name) or SCORE.fullmatch(name) for name in others)


def has_ranks_under_names(rows: list[Row]) -> bool:
    """`a,b,c` above `2,3,1`: each row gives them the ranks 1 to n."""
    header = rows[0].cells
    if all(map(is_numeric, header)) or header == ["u", "v", "w"]:
        return False
    columns = _alternatives(header)
    body = [row for row in rows if row.cells != header]
    return len(columns) > 2 and len(body) > 1 and all(_are_ranks([row.cell(i) for i in columns]) for row in body)


def by_position(rows: list[Row]) -> list[str]:
    """The formats of rows that each hold the same labels in some order."""
    labels = sorted(rows[0].cells)
    are_distinct = all(labels) and len(set(labels)) == len(labels)
    if len(rows) < 2 or len(labels) < 3 or not are_distinct:
        return []
    if any(sorted(row.cells) != labels for row in rows):
        return []
    if all(map(is_numeric, labels)):
        return ["ballots", "ranks"]
    return ["ballots"]


def may_be_partial_ballots(rows: list[Row]) -> bool:
    """Each row ranks some of a few labels, all of which come again in another row."""
    uses = Counter(cell for row in rows for cell in row.cells if cell)
    longest = max(len(row.cells) for row in rows)
    return min(uses.values()) > 1 and len(uses) <= 2 * longest and not all(map(is_numeric, uses))


def _are_ranks(cells: list[str]) -> bool:
    return all(map(NUMBER.fullmatch, cells)) and sorted(map(float, cells)) == list(range(1, len(cells) + 1))


def _places(header: list[str]) -> list[int]:
    """The columns that are named as places, from the top."""
    numbers = {}
    for i, name in enumerate(map(words, header)):
        if _PLACE.fullmatch(name) and "score" not in name:
            digits = re.search(r"\d+", name)
            numbers[i] = int(digits[0]) if digits else 0
    return sorted(numbers, key=numbers.__getitem__)


def _alternatives(header: list[str]) -> list[int]:
    return [i for i, cell in enumerate(header) if len(cell) == 1 or not _is_aside(words(cell))]


def _is_aside(name: str) -> bool:
    return any(kind.fullmatch(name) for kind in (_VOTER, _VOTES, ASIDE, TIME, WEIGHT))
