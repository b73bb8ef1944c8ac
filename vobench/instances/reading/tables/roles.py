"""Give each column a role: an end, the outcome of a match, the weight, or something that its name says it is not."""

import re
from itertools import pairwise

from vobench.instances.reading.tables.columns import (
    ASIDE,
    JUDGEMENT,
    RESULT,
    SCORE,
    TIME,
    WEIGHT,
    Columns,
    end_pairs,
    words,
)
from vobench.instances.reading.tables.results import LOSSES, OUTCOMES, is_draw, leads, side, win_counts

Pair = tuple[int, int]

DRAW = re.compile(r"(\w+ )?(draw|drawn|tie|tied)")
_OUTCOME_CODES = {"-1", "0", "0.5", "1", "2", "-1.0", "0.0", "1.0", "2.0"}


def are_matches(sheet: Columns) -> bool:
    """Whether the user's columns, or the table's own, say who won."""
    if chosen := sheet.chosen():
        has_result = len(chosen) == 3 and (names_one(sheet, *chosen) or not sheet.is_numeric(chosen[2]))
        return has_result or len(chosen) == 4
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
    follows_the_ends = len(outcome) == 2 and all(side(sheet.names[i]) is None for i in outcome)
    return [*ends, *outcome] if follows_the_ends else _by_side(sheet, list(ends)) + _by_side(sheet, outcome)


def edge_columns(sheet: Columns) -> tuple[int, ...]:
    """The source, the target and perhaps the weight."""
    if sheet.width < 2:
        raise sheet.doubt("an edge list needs two columns")
    if len(sheet.columns) < 2:
        return 0, 1
    ends = _ends(sheet) if sheet.header else _first_two(sheet)
    weight = _weight(sheet, ends) if sheet.header else _third(sheet)
    if weight and not WEIGHT.fullmatch(sheet.names[weight[0]]) and sheet.may_be_times(weight[0]):
        raise sheet.doubt(f"column {sheet.title(*weight)} may hold times or weights", ends, (*ends, *weight))
    return *ends, *weight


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
    """The columns that are named as ends. Else the only two that share their labels, or that are left."""
    named = _named_ends(sheet)
    if len({_shape(sheet, *pair) for pair in named}) > 1:
        raise sheet.doubt("several pairs of columns could be the ends", *named[:3])
    if named:
        return named[0]
    measures = sheet.named(WEIGHT, SCORE, RESULT, DRAW) + win_counts(sheet)
    left = [i for i in sheet.columns if i not in measures + _times(sheet) or (i < 2 and len(sheet.names[i]) == 1)]
    pairs = sheet.label_pairs(left)
    if len(pairs) > 1 and len(labels := sorted(set().union(*pairs))) == 3 and names_one(sheet, *labels):
        return labels[0], labels[1]
    sides = [i for i in left if side(sheet.names[i]) is not None]
    left = sides if len(sides) == 2 and len(pairs) != 1 and measures else left
    if (
        len(left) == 2
        and sheet.is_numeric(left[0]) == sheet.is_numeric(left[1])
        and (measures or left == sheet.columns)
    ):
        return left[0], left[1]
    if len(pairs) == 1:
        return pairs[0]
    if len(left) in (2, 3) and not pairs and sheet.share_labels(*left[:2]):
        may_number_rows = len(left) == 3 and left[0] in sheet.named(ASIDE) and left[1] not in sheet.named(ASIDE)
        if not may_number_rows:
            return left[0], left[1]
    choices = pairs or [pair for pair in pairwise(left) if sheet.share_labels(*pair)]
    raise sheet.doubt("the header does not say which columns are an edge's two ends", *choices)


def _outcome(sheet: Columns, ends: Pair) -> list[int]:
    """The columns that say who won. Ends that are named as a direction need none, unless one goes against them."""
    others = _others(sheet, ends)
    results = [i for i in sheet.named(RESULT) if i in others]
    if _named_ends(sheet):
        return [i for i in results if names_one(sheet, *ends, i) or _tells_losses(sheet, i)][:1]
    winners = [i for i in results + others if names_one(sheet, *ends, i)]
    scores = win_counts(sheet) or sheet.named(SCORE)
    if winners or len(scores) == 2:
        return winners[:1] or scores
    told = [i for i in others if _tells_who_won(sheet, ends, i)]
    return results or told or (scores if len(scores) > 2 else [])


def _weight(sheet: Columns, ends: Pair) -> list[int]:
    """A column that is named as one, or else the only other numbers. Unnamed ends allow no other unknown column."""
    others = [i for i in _others(sheet, ends) if i not in sheet.named(DRAW) and not gives_direction(sheet, i)]
    weights = [i for i in others if sheet.names[i] == "weight"] or [i for i in others if i in sheet.named(WEIGHT)]
    unknown = [i for i in others if i not in weights + _times(sheet) + sheet.named(ASIDE)]
    numbers = [i for i in unknown if sheet.is_numeric(i)]
    choices = [ends, *((*ends, i) for i in weights + numbers)]
    if not _named_ends(sheet):
        if sheet.names[ends[0]] in ("id", "name", "label") and not sheet.share_labels(*ends):
            raise sheet.doubt("this seems to be a table of vertices, with no edges")
        if coded := [i for i in others if _may_be_outcome(sheet, i)]:
            cause = f"the column {sheet.title(coded[0])} may say who won, or be a weight"
            raise sheet.doubt(cause, *choices, remedies=[{"format": "matches"}])
        if len(unknown) > (1 if numbers and not weights else 0):
            cause = f"the header does not say what the column {sheet.title(unknown[-1])} means"
            may_turn_arcs = unknown[-1] in sheet.named(JUDGEMENT)  # then dropping it is no remedy
            raise sheet.doubt(cause, *([] if may_turn_arcs else choices))
    is_log = sheet.is_event_log(ends[0])  # its rows are single events, whose numbers are seldom how many
    candidates = weights or [i for i in numbers if not (is_log and i in sheet.named(SCORE))]
    if not sheet.table.source.weighted:
        return []
    if len(candidates) > 1 or (candidates and not weights and is_log):
        raise sheet.doubt("it is not clear which column is the weight, if any", *choices)
    return candidates


def _first_two(sheet: Columns) -> Pair:
    if sheet.is_date(0) or sheet.is_date(1) or (sheet.may_be_times(0) and not sheet.share_labels(0, 1)):
        pairs = sheet.label_pairs(sheet.columns)[:1] or [(1, 2), (0, 1)]
        raise sheet.doubt("there is no header, and the first columns hold times", *pairs)
    return 0, 1


def _third(sheet: Columns) -> list[int]:
    """With no header, only one number can follow the ends."""
    extra = [i for i in sheet.columns[2:] if not sheet.is_date(i)]
    numbers = [i for i in extra if sheet.is_all_numeric(i)]
    are_small = all(len(value) < 4 and value.isdecimal() for i in numbers for value in sheet.values(i))
    if len(extra) == len(numbers) == 2 and are_small:
        cause = "the two numbers may be the scores of a match"
        raise sheet.doubt(cause, (0, 1), (0, 1, extra[0]), remedies=[{"format": "matches"}])
    texts = {value for i in extra if i not in numbers for value in sheet.values(i)}
    if not extra or (not sheet.table.source.weighted and _only_remarks(sheet, texts)):
        return []
    if len(extra) > 1 or not sheet.is_numeric(extra[0]):
        [ends] = sheet.label_pairs(sheet.columns)[:1] or [(0, 1)]
        choices = [ends, *((*ends, i) for i in numbers if i not in ends)]
        raise sheet.doubt("there is no header to say what the columns mean", *choices, remedies=[{"format": "matches"}])
    return extra


def _only_remarks(sheet: Columns, texts: set[str]) -> bool:
    """Whether the text after the ends is neither a part of a label nor a result."""
    are_results = {text.lower() for text in texts} <= OUTCOMES.keys()
    are_apart = texts.isdisjoint(sheet.values(0) + sheet.values(1)) and not are_results
    return not texts or (are_apart and sheet.share_labels(0, 1) and len({len(row.cells) for row in sheet.rows}) == 1)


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
    told = {words(value) for value in sheet.values(column)}
    return not told.isdisjoint({*LOSSES, *filter(None, sheet.names)}) or told in ({"0", "1"}, {"true", "false"})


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
    is_known = column in sheet.named(ASIDE, TIME, WEIGHT) and side(sheet.names[column]) is None
    return column in sheet.named(JUDGEMENT) or (min(map(float, values)) <= 0 and not is_known)
