"""Match results: two names, with two scores or a result. Each win is an arc from the winner to the loser."""

import re
from collections.abc import Callable

from vobench.instances.reading.columns import RESULT, SCORE, SCORELINE, WEIGHT, Columns, end_pairs, words
from vobench.instances.reading.delimited import is_numeric
from vobench.instances.reading.parsed import Arc, BadFile, ParsedGraph, Row
from vobench.instances.reading.source import Source

DRAWS = {"draw", "drawn", "tie", "tied", "tie (bothbad)", "1/2-1/2", "½-½"}
DRAWS |= {"both_bad", "both bad", "bothbad", "both_good", "both good", "neither", "equal"}
# Above 0 if the first side won. `h` and `a` are home and away.
OUTCOMES = {
    **dict.fromkeys(("h", "home", "w", "win", "won"), 1),
    **dict.fromkeys(("a", "away", "l", "loss", "lost", "lose"), -1),
    **dict.fromkeys(("d", *DRAWS), 0),
}
_SIDES = (
    {"home", "host", "white", "left", "first", "1", "a", "for", "fthg", "hg"},
    {"away", "visitor", "guest", "black", "right", "second", "2", "b", "against", "opponent", "opp", "ftag", "ag"},
)
_WINS = re.compile(r"(\w+ )*(wins?|winner|won|victories|votes|w)( \w+)*")  # with a side, it counts that side's wins
_UNPLAYED = {"", "na", "nan", "-", "*"}


def matches(source: Source) -> ParsedGraph:
    sheet = Columns.of(source)
    columns = sheet.chosen() or _find_columns(sheet)
    if len(columns) < 3:
        raise BadFile("a match needs the columns NAME,NAME,SCORE,SCORE or NAME,NAME,WINNER.")
    are_wins = set(columns[2:]) == set(_win_counts(sheet))
    counts = [i for i in sheet.named(WEIGHT) if i not in columns and source.weighted and not source.columns]
    if len(counts) > 1 or (counts and are_wins):
        raise sheet.doubt("it is not clear which column counts the matches", tuple(columns))
    margin = _judge(sheet, columns)
    vertices = []
    arcs = []
    dropped = 0
    for line, cells in sheet.rows:
        is_short = len(cells) <= max(columns + counts)
        if is_short or any(cells[sheet.width :]) or not (cells[columns[0]] and cells[columns[1]]):
            raise BadFile(f"expected a match in {sheet.width} columns, not {' '.join(cells)[:60]!r}.", line)
        first, second, *result = (cells[i] for i in columns)
        vertices += [first, second]
        if all(cell.lower() in _UNPLAYED and cell not in (first, second) for cell in result):
            wins: list[int | float] = [0, 0]
        elif are_wins:
            wins = [sheet.table.number(cell or "0", line) for cell in result]
        else:
            lead = margin(Row(line, [first, second, *result]))
            times = sheet.table.number(cells[counts[0]], line) if counts else 1
            wins = [times if lead > 0 else 0, times if lead < 0 else 0]
        arcs += [arc for arc in (Arc(first, second, wins[0], line), Arc(second, first, wins[1], line)) if arc.weight]
        dropped += not any(wins)
    source.notes.append(f"an arc for each win, from columns {sheet.title(*columns, *counts)}")
    if dropped:
        source.notes.append(f"{dropped:,} drawn or unplayed dropped")
    outcome = "wins" if are_wins else "score" if len(columns) == 4 else "result"
    sheet.assign(
        dict.fromkeys(columns[:2], "side") | dict.fromkeys(columns[2:], outcome) | dict.fromkeys(counts, "count")
    )
    return ParsedGraph.of(vertices, arcs, directed=True).with_integer_labels()


def is_draw(cell: str) -> bool:
    return cell.lower() in DRAWS


def _win_counts(sheet: Columns) -> list[int]:
    """The two columns, if any, that count each side's wins: win1 and win2, or winner_a and winner_b."""
    columns = [i for i in sheet.named(_WINS) if sheet.is_numeric(i) and _side(sheet.names[i]) is not None]
    return columns if sorted(_side(sheet.names[i]) or 0 for i in columns) == [0, 1] else []


def fits(sheet: Columns) -> bool:
    """Whether the user's columns, the header, or a column that always repeats one of two names, speak of matches."""
    if chosen := sheet.chosen():
        return len(chosen) == 4 or (
            len(chosen) == 3 and (_names_one(sheet, *chosen) or not sheet.is_numeric(chosen[2]))
        )
    if not sheet.header:
        return sheet.width == 3 and not sheet.is_numeric(2) and _names_one(sheet, 0, 1, 2)
    if pairs := end_pairs(sheet.names):
        results = [i for i in sheet.named(RESULT) if not any(i in pair for pair in pairs)]
        return any(_names_one(sheet, *pairs[0], i) or _tells_losses(sheet, i) for i in results)
    scores = sheet.named(SCORE)
    return (
        bool(sheet.named(RESULT) or _win_counts(sheet))
        or len(scores) > 1
        or any(SCORELINE.fullmatch(cell) for i in scores for cell in sheet.values(i)[:1])
    )


def _names_one(sheet: Columns, first: int, second: int, column: int) -> bool:
    rows = [row.cells for row in sheet.rows if len(row.cells) > max(first, second, column)]
    named = [
        cells[column] in (cells[first], cells[second]) for cells in rows if cells[column].lower() not in {"", *DRAWS}
    ]
    return bool(named) and all(named) and not (sheet.is_numeric(column) and not RESULT.fullmatch(sheet.names[column]))


def _tells_losses(sheet: Columns, column: int) -> bool:
    """Whether the result sometimes goes against the direction that the header suggests."""
    told = {words(value) for value in sheet.values(column)}
    return bool(told & {"l", "loss", "lost", "lose", *filter(None, sheet.names)}) or told in (
        {"0", "1"},
        {"true", "false"},
    )


def _side(name: str) -> int | None:
    sides = [side for side, marks in enumerate(_SIDES) if marks & set(name.split())]
    return sides[0] if len(sides) == 1 else None


def _find_columns(sheet: Columns) -> list[int]:
    scores = _win_counts(sheet) or sheet.named(SCORE)
    results = sheet.named(RESULT)
    if not sheet.header:
        rest = [i for i in sheet.columns if not sheet.is_date(i)]
        numbers = [i for i in rest if sheet.is_numeric(i)]
        if len(rest) not in (3, 4):
            raise sheet.doubt("without a header, a match is two names with two scores or with its winner")
        return [*(i for i in rest if i not in numbers), *numbers] if len(numbers) == len(rest) - 2 else rest
    rest = [i for i in sheet.columns if i not in scores + results]
    marked = [[i for i in rest if _side(sheet.names[i]) == side] for side in (0, 1)]
    pairs = end_pairs(sheet.names) or sheet.label_pairs(rest)
    if len(pairs) != 1:
        pairs = []
        if list(map(len, marked)) == [1, 1]:
            pairs = [(marked[0][0], marked[1][0])]
        elif len(rest) == 2:
            pairs = [(rest[0], rest[1])]
    named = [i for i in results if pairs and _names_one(sheet, *pairs[0], i)]
    decisive = named[:1] or (scores if len(scores) == 2 else results or scores)
    if not pairs or len(decisive) not in (1, 2) or (len(decisive) == 2 and decisive != scores):
        choices = [(*pair, result) for pair in pairs or sheet.label_pairs(rest) for result in results + scores]
        raise sheet.doubt("these look like matches, but it is not clear which columns say who won", *choices)

    def in_order(two: list[int]) -> list[int]:
        return (
            two[::-1] if len(two) == 2 and (_side(sheet.names[two[0]]) == 1 or _side(sheet.names[two[1]]) == 0) else two
        )

    names = list(pairs[0])
    if any(_side(sheet.names[i]) is not None for i in decisive) or len(decisive) == 1:
        names = in_order(names)
    return names + in_order(decisive)


def _judge(sheet: Columns, columns: list[int]) -> Callable[[Row], float]:
    """How far the first side is ahead, from (first, second, result) or (first, second, score, score)."""
    if len(columns) == 4:
        return lambda row: sheet.table.number(row.cells[2], row.line) - sheet.table.number(row.cells[3], row.line)
    by_name = _names_one(sheet, *columns)
    told = dict(OUTCOMES)
    for sign, column, other in zip((1, -1), columns, (columns[1], columns[0]), strict=False):
        own = sheet.names[column]
        told |= dict.fromkeys({own, *set(own.split()) - set(sheet.names[other].split())} - {""}, sign)

    def margin(row: Row) -> float:
        first, second, result = row.cells
        if by_name:
            return (result == first) - (result == second)
        if score := SCORELINE.fullmatch(result):
            return int(score[1]) - int(score[2])
        key = result.lower() if result.lower() in told else words(result)
        if key not in told or (is_numeric(result) and not set(sheet.values(columns[2])) <= told.keys()):
            raise BadFile(
                f"the result {result[:40]!r} does not say who won. Give the winner's name, or two scores.", row.line
            )
        return told[key]

    return margin
