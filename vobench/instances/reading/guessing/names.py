"""What the name of a column says about it."""

import re
from itertools import product

from vobench.instances.reading.guessing.rules import first_answer

Pair = tuple[int, int]

# The names of an arc's two ends. A contest says who won, and pairs only with its like.
_CONTEST = "winner|winning|dominant|victor|preferred|chosen|better", "loser|losing|subordinate|defeated|rejected|worse"
_DIRECTION = (
    "source|src|from|tail|start|origin|parent|actor|aggressor|initiator|sender|giver|citing|predator|follower|ego"
    "|pre|presynaptic|caller|upstream|exporter|supplier|seller|predecessor",
    "target|tgt|dst|dest|destination|to|head|end|child|recipient|receiver|reactor|victim|cited|prey|followee|alter"
    "|post|postsynaptic|callee|downstream|importer|customer|buyer|successor",
)
SYMBOLS = re.compile(r"u v|(node|vertex|id|v|n)[\W_]?[1a] (node|vertex|id|v|n)[\W_]?[2b]", re.IGNORECASE)
_AFFIX = "(?:node|vertex|id|name|label|code|team|player|animal|v|n){0,2}"
# Gephi, pandas and igraph write these above the ends of undirected edges too.
_ANY_TAIL = re.compile("source|src|from|start|ego")
EVENTS = re.compile(rf".*({_CONTEST[0]}|actor|aggressor|initiator).*")

WEIGHT = re.compile(
    r"(\w+ )*(weights?|wt|counts?|wins|freq|frequency|cost|capacity)( \w+)*|(edge|arc)?weight.*|w|n|value"
)
SCORE = re.compile(r"(\w+ )*(scores?|goals?|points|pts|runs)( \w+)*|(ft)?[ha]g")
TIME = re.compile(r"(\w+ )*(time|timestamp|datetime|date|year|season|month|week|day|hour|round|ts)( \w+)*")
ASIDE = re.compile(r"(\w+ )*(id|key|label|name|type|index|row|group|notes?|comments?|remarks?|session|trial|colou?r)")
RESULT = re.compile(r"(\w+ )*(winner|result|outcome|won|ftr|preferred|chosen|choice)( \w+)*")
JUDGEMENT = re.compile(r"(\w+ )*(label|preference|vote|verdict|win)")
SCORELINE = re.compile(r"(\d{1,9}) ?[-–:] ?(\d{1,9})")
DRAW = re.compile(r"(\w+ )?(draw|drawn|tie|tied)")
DATE = re.compile(r"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}([ T].*)?|\d{1,2}:\d\d(:\d\d)?")
_MOST_COLUMNS = 200  # among which ends are looked for


def words(name: str) -> str:
    """`WinnerID`, `winner.id` and `winner_id` are all `winner id`."""
    return " ".join(re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:80]).lower()))


def is_column_name(cell: str) -> bool:
    """A single letter may as well be a vertex."""
    return len(cell) > 1 and any(kind.fullmatch(words(cell)) for kind in (WEIGHT, SCORE, RESULT, ASIDE))


def names_a_direction(tail: str) -> bool:
    """Of the first of a pair of ends: `winner` and `caller` do, and `source` does not."""
    return not _ANY_TAIL.search(tail)


def end_pairs(names: list[str]) -> list[Pair]:
    """The pairs of columns that are named as a tail and a head, of the most certain kind that there is."""
    return first_answer(_END_RULES, names[:_MOST_COLUMNS]) or []


def _bare_names(names: list[str]) -> list[Pair] | None:
    """`source`, `target`"""
    return _named_with(names, "") or None


def _with_the_same_affix(names: list[str]) -> list[Pair] | None:
    """`winner id`, `loser id`"""
    affixed = _named_with(names, _AFFIX)
    return [pair for pair in _alike(_squashed(names), "") if pair in affixed] or None


def _with_any_affixes(names: list[str]) -> list[Pair] | None:
    """`from node`, `to id`"""
    return _named_with(names, _AFFIX) or None


def _among_the_same_words(names: list[str]) -> list[Pair] | None:
    """`from stop`, `to stop`; but not `start time`, `end time`."""
    measures = TIME, SCORE, WEIGHT
    return [pair for pair in _alike(names, r"\b") if not any(kind.fullmatch(names[pair[0]]) for kind in measures)]


_END_RULES = (_bare_names, _with_the_same_affix, _with_any_affixes, _among_the_same_words)


def _named_with(names: list[str], affix: str) -> list[Pair]:
    squashed = _squashed(names)

    def columns(end: str) -> list[int]:
        pattern = re.compile(f"{affix}(?:{end}){affix}")
        return [i for i, name in enumerate(squashed) if pattern.fullmatch(name)]

    pairs = [pair for tail, head in (_CONTEST, _DIRECTION) for pair in product(columns(tail), columns(head))]
    return [(tail, head) for tail, head in pairs if tail != head]


def _alike(names: list[str], bound: str) -> list[Pair]:
    """The pairs whose names differ only in the word for the end."""

    def by_other_words(end: str) -> dict[str, int]:
        pattern = re.compile(f"{bound}({end}){bound}")
        return {pattern.sub("*", name, count=1): i for i, name in enumerate(names) if pattern.search(name)}

    pairs = []
    for tail, head in (_CONTEST, _DIRECTION):
        heads = by_other_words(head)
        pairs += [(i, heads[rest]) for rest, i in by_other_words(tail).items() if rest in heads]
    return [(tail, head) for tail, head in pairs if tail != head]


def _squashed(names: list[str]) -> list[str]:
    return [name.replace(" ", "") for name in names]
