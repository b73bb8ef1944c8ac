"""Give each column a role: an end, the outcome of a match, the weight, or something that its name says it is not."""

from itertools import pairwise
from typing import NamedTuple

from vobench.instances.reading.cells import is_draw
from vobench.instances.reading.guessing.columns import Columns
from vobench.instances.reading.guessing.names import (
    ASIDE,
    DRAW,
    JUDGEMENT,
    RESULT,
    SCORE,
    TIME,
    WEIGHT,
    Pair,
    end_pairs,
    words,
)
from vobench.instances.reading.guessing.results import LOSSES, OUTCOMES, leads, side, win_counts
from vobench.instances.reading.guessing.rules import first_answer

_OUTCOME_CODES = {"-1", "0", "0.5", "1", "2", "-1.0", "0.0", "1.0", "2.0"}
_AS_MATCHES = [{"format": "matches"}]


class _Unnamed(NamedTuple):
    """Of a header that names no ends: the columns that measure something, those left, and pairs that share labels."""

    sheet: Columns
    measures: list[int]
    left: list[int]
    pairs: list[Pair]


def are_matches(sheet: Columns) -> bool:
    """Whether the user's columns, or the table's own, say who won."""
    chosen = sheet.chosen()
    if len(chosen) == 3:
        return names_one(sheet, *chosen) or not sheet.is_numeric(chosen[2])
    if chosen:
        return len(chosen) == 4
    if not sheet.header:
        return sheet.width == 3 and names_one(sheet, 0, 1, 2)
    return len(sheet.columns) > 2 and bool(_outcome(sheet, _ends(sheet)))


def match_columns(sheet: Columns) -> list[int]:
    """The two sides, and then their scores or the result."""
    if not sheet.header:
        rest = [i for i in sheet.columns if not sheet.is_date(i)]
        if len(rest) not in (3, 4):
            raise sheet.doubt("without a header, a match is two names with two scores or with its winner")
        return sorted(rest, key=sheet.is_all_numeric)
    ends = _ends(sheet)
    outcome = _outcome(sheet, ends) or [i for i in sheet.columns if i not in ends]
    if len(outcome) not in (1, 2):
        raise sheet.doubt("it is not clear which columns say who won", *((*ends, i) for i in outcome))
    if len(outcome) == 2 and all(side(sheet.names[i]) is None for i in outcome):
        return [*ends, *outcome]  # the scores follow the order of the names
    return _by_side(sheet, list(ends)) + _by_side(sheet, outcome)


def edge_columns(sheet: Columns) -> list[int]:
    """The source, the target and perhaps the weight."""
    if sheet.width < 2:
        raise sheet.doubt("an edge list needs two columns")
    if len(sheet.columns) < 2:
        return [0, 1]
    if sheet.header:
        ends = _ends(sheet)
        weight = _weight(sheet, ends)
    else:
        ends = _first_two(sheet)
        weight = _third(sheet)
    if weight and not WEIGHT.fullmatch(sheet.names[weight[0]]) and sheet.may_be_times(weight[0]):
        raise sheet.doubt(f"column {sheet.title(*weight)} may hold times or weights", ends, (*ends, *weight))
    return [*ends, *weight]


def names_one(sheet: Columns, first: int, second: int, column: int) -> bool:
    """Whether the column repeats one of the other two in each row that is no draw."""
    if sheet.is_all_numeric(column) and not RESULT.fullmatch(sheet.names[column]):
        return False
    rows = [cells for _, cells in sheet.rows if len(cells) > max(first, second, column)]
    decided = [cells for cells in rows if cells[column] and not is_draw(cells[column])]
    return bool(decided) and all(cells[column] in (cells[first], cells[second]) for cells in decided)


def gives_direction(sheet: Columns, column: int) -> bool:
    values = {value.lower() for value in sheet.values(column)}
    if sheet.names[column] in ("directed", "is directed"):
        return bool(values)
    return not values.isdisjoint(("directed", "undirected")) or values == {"mutual"}


def _ends(sheet: Columns) -> Pair:
    """The columns that are named as ends, or else those that the rules below find."""
    named = _named_ends(sheet)
    if len(named) > 1 and len({_shape(sheet, *pair) for pair in named}) > 1:
        raise sheet.doubt("several pairs of columns could be the ends", *named[:3])
    if named:
        return named[0]
    measures = sheet.named(WEIGHT, SCORE, RESULT, DRAW) + win_counts(sheet)
    taken = measures + _times(sheet)
    letters = [i for i in (0, 1) if len(sheet.names[i]) == 1]  # `n` or `w` may as well name an end
    left = [i for i in sheet.columns if i not in taken or i in letters]
    pairs = sheet.label_pairs(left)
    sides = [i for i in left if side(sheet.names[i]) is not None]
    if measures and len(sides) == 2 and len(pairs) != 1:
        left = sides  # `home` and `away`, beside a venue
    if ends := first_answer(_END_RULES, _Unnamed(sheet, measures, left, pairs)):
        return ends
    choices = pairs or [pair for pair in pairwise(left) if sheet.share_labels(*pair)]
    raise sheet.doubt("the header does not say which columns are an edge's two ends", *choices)


def _two_sides_and_their_winner(table: _Unnamed) -> Pair | None:
    """`red,blue,best` above `ash,box,ash`."""
    columns = sorted(set().union(*table.pairs))
    if len(columns) == 3 and names_one(table.sheet, *columns):
        return columns[0], columns[1]
    return None


def _the_only_two_left(table: _Unnamed) -> Pair | None:
    """`one,other,weight`"""
    if len(table.left) != 2:
        return None
    first, second = table.left
    are_alike = table.sheet.is_numeric(first) == table.sheet.is_numeric(second)
    if are_alike and (table.measures or table.left == table.sheet.columns):
        return first, second
    return None


def _the_only_two_that_share_labels(table: _Unnamed) -> Pair | None:
    """`line,city_x,city_y`"""
    return table.pairs[0] if len(table.pairs) == 1 else None


def _numbered_ends_come_first(table: _Unnamed) -> Pair | None:
    """`i,j,km` above numbers. In `id,i,j`, the first may number the rows."""
    if table.pairs or len(table.left) not in (2, 3):
        return None
    first, second, *more = table.left
    asides = table.sheet.named(ASIDE)
    may_number_rows = more and first in asides and second not in asides
    if may_number_rows or not table.sheet.share_labels(first, second):
        return None
    return first, second


_END_RULES = (
    _two_sides_and_their_winner,
    _the_only_two_left,
    _the_only_two_that_share_labels,
    _numbered_ends_come_first,
)


def _outcome(sheet: Columns, ends: Pair) -> list[int]:
    """The columns that say who won. Ends that are named as a direction need none, unless one goes against them."""
    others = _others(sheet, ends)
    results = [i for i in sheet.named(RESULT) if i in others]
    if _named_ends(sheet):
        return [i for i in results if names_one(sheet, *ends, i) or _tells_losses(sheet, i)][:1]
    if winners := [i for i in results + others if names_one(sheet, *ends, i)]:
        return winners[:1]
    scores = win_counts(sheet) or sheet.named(SCORE)
    if len(scores) == 2:
        return scores
    if results:
        return results
    if told := [i for i in others if _tells_who_won(sheet, ends, i)]:
        return told
    return scores if len(scores) > 2 else []


def _weight(sheet: Columns, ends: Pair) -> list[int]:
    """A column that is named as one, or else the only other numbers."""
    others = [i for i in _others(sheet, ends) if i not in sheet.named(DRAW) and not gives_direction(sheet, i)]
    weights = [i for i in others if sheet.names[i] == "weight"] or [i for i in others if i in sheet.named(WEIGHT)]
    known = weights + _times(sheet) + sheet.named(ASIDE)
    unknown = [i for i in others if i not in known]
    numbers = [i for i in unknown if sheet.is_numeric(i)]
    choices = [ends, *((*ends, i) for i in weights + numbers)]
    if not _named_ends(sheet):
        allowed = 1 if numbers and not weights else 0  # the one that is then the weight
        _check_beside_unnamed_ends(sheet, others, unknown[allowed:], choices)
    if not sheet.table.source.weighted:
        return []
    candidates = weights or numbers
    is_unclear = len(candidates) > 1
    if not weights and sheet.is_event_log(ends[0]):  # its rows are single events, whose numbers are seldom how many
        candidates = [i for i in numbers if i not in sheet.named(SCORE)]
        is_unclear = bool(candidates)
    if is_unclear:
        raise sheet.doubt("it is not clear which column is the weight, if any", *choices)
    return candidates


def _check_beside_unnamed_ends(sheet: Columns, others: list[int], unknown: list[int], choices: list[tuple]) -> None:
    """Any other column could say which way an arc runs, so each must be understood."""
    ends = choices[0]
    if sheet.names[ends[0]] in ("id", "name", "label") and not sheet.share_labels(*ends):
        raise sheet.doubt("this seems to be a table of vertices, with no edges")
    if coded := [i for i in others if _may_be_outcome(sheet, i)]:
        cause = f"the column {sheet.title(coded[0])} may say who won, or be a weight"
        raise sheet.doubt(cause, *choices, remedies=_AS_MATCHES)
    if unknown:
        cause = f"the header does not say what the column {sheet.title(unknown[-1])} means"
        if unknown[-1] in sheet.named(JUDGEMENT):
            raise sheet.doubt(cause)  # it may turn arcs, so dropping it is no remedy
        raise sheet.doubt(cause, *choices)


def _first_two(sheet: Columns) -> Pair:
    starts_with_times = sheet.may_be_times(0) and not sheet.share_labels(0, 1)
    if starts_with_times or sheet.is_date(0) or sheet.is_date(1):
        pairs = sheet.label_pairs(sheet.columns)[:1] or [(1, 2), (0, 1)]
        raise sheet.doubt("there is no header, and the first columns hold times", *pairs)
    return 0, 1


def _third(sheet: Columns) -> list[int]:
    """With no header, only one number can follow the ends."""
    extra = [i for i in sheet.columns[2:] if not sheet.is_date(i)]
    if not extra:
        return []
    numbers = [i for i in extra if sheet.is_all_numeric(i)]
    if extra == numbers and _may_be_scores(sheet, numbers):
        cause = "the two numbers may be the scores of a match"
        raise sheet.doubt(cause, (0, 1), (0, 1, extra[0]), remedies=_AS_MATCHES)
    texts = {value for i in extra if i not in numbers for value in sheet.values(i)}
    if not sheet.table.source.weighted and _only_remarks(sheet, texts):
        return []
    if len(extra) == 1 and sheet.is_numeric(extra[0]):
        return extra
    [ends] = sheet.label_pairs(sheet.columns)[:1] or [(0, 1)]
    choices = [ends, *((*ends, i) for i in numbers if i not in ends)]
    raise sheet.doubt("there is no header to say what the columns mean", *choices, remedies=_AS_MATCHES)


def _may_be_scores(sheet: Columns, columns: list[int]) -> bool:
    values = (value for i in columns for value in sheet.values(i))
    return len(columns) == 2 and all(len(value) < 4 and value.isdecimal() for value in values)


def _only_remarks(sheet: Columns, texts: set[str]) -> bool:
    """Whether the text after the ends is neither a part of a label nor a result."""
    if not texts:
        return True
    are_results = {text.lower() for text in texts} <= OUTCOMES.keys()
    are_labels = not texts.isdisjoint(sheet.values(0) + sheet.values(1))
    if are_results or are_labels:
        return False
    return sheet.share_labels(0, 1) and len({len(row.cells) for row in sheet.rows}) == 1


def _named_ends(sheet: Columns) -> list[Pair]:
    return [pair for pair in end_pairs(sheet.names) if not sheet.is_date(pair[0])]


def _others(sheet: Columns, ends: Pair) -> list[int]:
    taken = set(ends).union(*_named_ends(sheet))
    return [i for i in sheet.columns if i not in taken]


def _times(sheet: Columns) -> list[int]:
    return sheet.named(TIME) + [i for i in sheet.columns if sheet.is_date(i)]


def _shape(sheet: Columns, tail: int, head: int) -> tuple[int, ...]:
    """The same for columns that differ only in how they call the vertices."""
    numbers: dict[str, int] = {}
    return tuple(numbers.setdefault(cell, len(numbers)) for cell in sheet.values(tail) + sheet.values(head))


def _by_side(sheet: Columns, columns: list[int]) -> list[int]:
    is_turned = side(sheet.names[columns[0]]) == 1 or side(sheet.names[columns[-1]]) == 0
    return columns[::-1] if is_turned else columns


def _tells_losses(sheet: Columns, column: int) -> bool:
    """It holds `lost`, the name of a column, or true and false."""
    told = {words(value) for value in sheet.values(column)}
    names = set(filter(None, sheet.names))
    return not told.isdisjoint(LOSSES | names) or told in ({"0", "1"}, {"true", "false"})


def _tells_who_won(sheet: Columns, ends: Pair, column: int) -> bool:
    """By its values alone. Under a name such as `type`, they must name a side."""
    values = set(sheet.values(column))
    if not values or sheet.is_numeric(column) or column in sheet.named(TIME):
        return False
    if column in sheet.named(ASIDE):
        sides = tuple(sheet.names[end].partition(" ")[0] for end in ends)
        return min(map(len, sides)) > 3 and any(value.lower().startswith(sides) for value in values)
    return values == leads(sheet, *ends, column).keys()


def _may_be_outcome(sheet: Columns, column: int) -> bool:
    """Codes such as 0 and 1, under a name that speaks of a judgement, or of nothing that is known."""
    values = set(sheet.values(column))
    if len(values) < 2 or not values <= _OUTCOME_CODES:
        return False
    if column in sheet.named(JUDGEMENT):
        return True
    is_known = column in sheet.named(ASIDE, TIME, WEIGHT) and side(sheet.names[column]) is None
    return min(map(float, values)) <= 0 and not is_known
