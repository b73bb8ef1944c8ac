"""The ways in which a table of matches says who won."""

import re

from vobench.instances.reading.tables.columns import SCORELINE, Columns, words
from vobench.instances.reading.tables.delimited import is_numeric

DRAWS = {"draw", "drawn", "tie", "tied", "tie (bothbad)", "1/2-1/2", "½-½"}
DRAWS |= {"both_bad", "both bad", "bothbad", "both_good", "both good", "neither", "equal", "tievote", "bothbad_vote"}
LOSSES = {"l", "loss", "lost", "lose"}
# Above 0 if the first side won. `h` and `a` are home and away.
OUTCOMES = {
    **dict.fromkeys(("h", "home", "w", "win", "won", "leftvote"), 1),
    **dict.fromkeys(("a", "away", "rightvote", *LOSSES), -1),
    **dict.fromkeys(("d", *DRAWS), 0),
}
_SIDES = (
    {"home", "host", "white", "left", "first", "1", "a", "for", "fthg", "hg"},
    {"away", "visitor", "guest", "black", "right", "second", "2", "b", "against", "opponent", "opp", "ftag", "ag"},
)
_WINS = re.compile(r"(\w+ )*(wins?|winner|won|victories|votes|w)( \w+)*")


def is_draw(cell: str) -> bool:
    return cell.lower() in DRAWS


def side(name: str) -> int | None:
    """0 for the name of a column of the first side, and 1 for the second."""
    sides = [side for side, marks in enumerate(_SIDES) if marks & set(name.split())]
    return sides[0] if len(sides) == 1 else None


def win_counts(sheet: Columns) -> list[int]:
    """The two columns, if any, that count each side's wins: win1 and win2, or winner_a and winner_b."""
    columns = [i for i in sheet.named(_WINS) if sheet.is_numeric(i) and side(sheet.names[i]) is not None]
    return columns if sorted(side(sheet.names[i]) or 0 for i in columns) == [0, 1] else []


def leads(sheet: Columns, first: int, second: int, column: int) -> dict[str, int]:
    """How far the first side is ahead, for each value in the column that says so by a score, a word or a side."""
    values = set(sheet.values(column))
    told = dict(OUTCOMES)
    letters = {value.lower() for value in values}
    if "b" in letters:
        told |= {"a": 1, "b": -1}
    for lead, own, other in ((1, first, second), (-1, second, first)):
        own_words = set(sheet.names[own].split()) - set(sheet.names[other].split())
        told |= dict.fromkeys({sheet.names[own], *own_words} - {"", "a" if "h" in letters else ""}, lead)
    found = {}
    for value in values:
        key = value.lower() if value.lower() in told or is_numeric(value) else words(value)
        if score := SCORELINE.fullmatch(value):
            found[value] = int(score[1]) - int(score[2])
        elif key in told:
            found[value] = told[key]
    return found
