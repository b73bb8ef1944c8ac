"""Match results: two names, with two scores or a result. Each win is an arc from the winner to the loser."""

from collections.abc import Callable, Mapping

from vobench.instances.reading.parsed import Arc, BadFile, ParsedGraph, Row
from vobench.instances.reading.source import Source
from vobench.instances.reading.tables.columns import WEIGHT, Columns
from vobench.instances.reading.tables.results import leads, side, win_counts
from vobench.instances.reading.tables.roles import match_columns, names_one

_UNPLAYED = {"", "na", "nan", "-", "*"}


def matches(source: Source) -> ParsedGraph:
    sheet = Columns.of(source)
    columns = sheet.chosen() or match_columns(sheet)
    if len(columns) < 3:
        raise BadFile("a match needs the columns NAME,NAME,SCORE,SCORE or NAME,NAME,WINNER.")
    are_wins = set(columns[2:]) == set(win_counts(sheet))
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


def _judge(sheet: Columns, columns: list[int]) -> Callable[[Row], float]:
    """How far the first side is ahead, from (first, second, result) or (first, second, score, score)."""
    if len(columns) == 4:
        return lambda row: sheet.table.number(row.cells[2], row.line) - sheet.table.number(row.cells[3], row.line)
    if names_one(sheet, *columns):
        return lambda row: (row.cells[2] == row.cells[0]) - (row.cells[2] == row.cells[1])
    told: Mapping[str, float] = leads(sheet, *columns)
    if sheet.is_all_numeric(columns[2]) and not told.keys() >= set(sheet.values(columns[2])):
        told = _leads_by_number(sheet, columns)

    def margin(row: Row) -> float:
        result = row.cells[2]
        if result not in told:
            cause = f"the result {result[:40]!r} does not say who won. Give the winner's name, or two scores."
            raise BadFile(cause, row.line)
        return told[result]

    return margin


def _leads_by_number(sheet: Columns, columns: list[int]) -> dict[str, float]:
    """A margin, or a share of the point. Such codes differ from one table to the next, so the user has to ask."""
    first, second, column = columns
    numbers = {cell: sheet.table.number(cell, 0) for cell in sheet.values(column)}
    level = 0 if min(numbers.values()) < 0 else 0.5
    if level and max(numbers.values()) > 1:
        return {}
    if sheet.table.source.strict:
        raise sheet.doubt(f"the numbers in {sheet.title(column)} do not say who won", remedies=[{"format": "matches"}])
    is_second = side(sheet.names[column]) == 1
    winner = sheet.title(second if is_second else first)
    sheet.table.source.notes.append(f"taking more than {level} for a win of {winner}, and less for a loss")
    return {cell: level - number if is_second else number - level for cell, number in numbers.items()}
