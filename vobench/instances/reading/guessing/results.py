"""The ways in which a table of matches says who won."""

import re

from vobench.instances.reading.cells import DRAWS, is_numeric
from vobench.instances.reading.guessing.columns import Columns
from vobench.instances.reading.guessing.names import SCORELINE, words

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


def side(name: str) -> int | None:
    """0 for the name of a column of the first side, and 1 for the second."""
    sides = [side for side, marks in enumerate(_SIDES) if marks & set(name.split())]
    return sides[0] if len(sides) == 1 else None


def win_counts(sheet: Columns) -> list[int]:
    """The two columns, if any, that count each side's wins: win1 and win2, or winner_a and winner_b."""
    columns = [i for i in sheet.named(_WINS) if sheet.is_numeric(i) and side(sheet.names[i]) is not None]
    sides = {side(sheet.names[i]) for i in columns}
    return columns if len(columns) == 2 and sides == {0, 1} else []


def leads(sheet: Columns, first: int, second: int, column: int) -> dict[str, int]:
    """How far the first side is ahead, for each value in the column that says so by a score, a word or a side."""
    values = set(sheet.values(column))
    told = _vocabulary(sheet.names[first], sheet.names[second], {value.lower() for value in values})
    found = {}
    for value in values:
        if score := SCORELINE.fullmatch(value):
            found[value] = int(score[1]) - int(score[2])
        elif value.lower() in told:
            found[value] = told[value.lower()]
        elif not is_numeric(value) and words(value) in told:
            found[value] = told[words(value)]
    return found


def _vocabulary(first: str, second: str, used: set[str]) -> dict[str, int]:
    """The usual words, and those of the sides' own names. `a` is away beside `h`, and the first side beside `b`."""
    told = dict(OUTCOMES)
    if "b" in used:
        told |= {"a": 1, "b": -1}
    for lead, own, other in ((1, first, second), (-1, second, first)):
        own_words = {own} | (set(own.split()) - set(other.split()))
        own_words.discard("")
        if "h" in used:
            own_words.discard("a")
        told |= dict.fromkeys(own_words, lead)
    return told
