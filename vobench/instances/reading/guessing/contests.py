"""The `Reading` of a table of matches."""

from vobench.instances.reading.guessing.columns import Columns
from vobench.instances.reading.guessing.names import WEIGHT
from vobench.instances.reading.guessing.results import leads, side, win_counts
from vobench.instances.reading.guessing.roles import match_columns, names_one
from vobench.instances.reading.layout import Reading
from vobench.instances.reading.parsed import BadFile
from vobench.instances.reading.source import Source


def match_reading(source: Source) -> Reading:
    sheet = Columns.of(source)
    reading = sheet.table.reading
    columns = sheet.chosen() or match_columns(sheet)
    if len(columns) < 3:
        raise BadFile("a match needs the columns NAME,NAME,SCORE,SCORE or NAME,NAME,WINNER.")
    role = _outcome_role(sheet, columns)
    counts = []
    if source.weighted and not source.columns:
        counts = [i for i in sheet.named(WEIGHT) if i not in columns]
    if len(counts) > 1 or (counts and role == "wins"):
        raise sheet.doubt("it is not clear which column counts the matches", tuple(columns))
    if role == "result":
        reading.outcomes = _outcomes(sheet, *columns)
    reading.decimal = sheet.table.decimal
    source.notes.append(f"an arc for each win, from columns {sheet.title(*columns, *counts)}")
    by_role = {"side": columns[:2], role: columns[2:], "count": counts}
    sheet.assign(by_role, {i: name for name, chosen in by_role.items() for i in chosen})
    return reading


def _outcome_role(sheet: Columns, columns: list[int]) -> str:
    if set(columns[2:]) == set(win_counts(sheet)):
        return "wins"
    if len(columns) == 4:
        return "score"
    if names_one(sheet, *columns):
        return "winner"
    return "result"


def _outcomes(sheet: Columns, first: int, second: int, column: int) -> dict[str, float]:
    told = leads(sheet, first, second, column)
    if sheet.is_all_numeric(column) and not told.keys() >= set(sheet.values(column)):
        return _leads_by_number(sheet, first, second, column)
    return dict(told)


def _leads_by_number(sheet: Columns, first: int, second: int, column: int) -> dict[str, float]:
    """A margin, or a share of the point. Such codes differ from one table to the next, so the user has to ask."""
    numbers = {cell: sheet.table.number(cell, 0) for cell in sheet.values(column)}
    level = 0 if min(numbers.values()) < 0 else 0.5
    if level and max(numbers.values()) > 1:
        return {}
    if sheet.table.source.strict:
        raise sheet.doubt(f"the numbers in {sheet.title(column)} do not say who won", remedies=[{"format": "matches"}])
    winner = first
    sign = 1
    if side(sheet.names[column]) == 1:
        winner = second
        sign = -1
    sheet.table.source.notes.append(f"taking more than {level} for a win of {sheet.title(winner)}, and less for a loss")
    return {cell: sign * (number - level) for cell, number in numbers.items()}
