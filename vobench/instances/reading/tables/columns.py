"""A table as named columns: whether it has a header, and what each column's name and content suggest."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, product

from vobench.instances.reading.parsed import BadFile, Flags, Row
from vobench.instances.reading.source import Source
from vobench.instances.reading.tables.delimited import DelimitedText, is_numeric

# The names of an arc's two ends. A contest says who won, and pairs only with its like.
_CONTEST = "winner|winning|dominant|victor|preferred|chosen|better", "loser|losing|subordinate|defeated|rejected|worse"
_DIRECTION = (
    "source|src|from|tail|start|origin|parent|actor|aggressor|initiator|sender|giver|citing|predator|follower|ego"
    "|pre|presynaptic|caller|upstream|exporter|supplier|seller|predecessor",
    "target|tgt|dst|dest|destination|to|head|end|child|recipient|receiver|reactor|victim|cited|prey|followee|alter"
    "|post|postsynaptic|callee|downstream|importer|customer|buyer|successor",
)
_SYMBOLS = re.compile(r"u v|(node|vertex|id|v|n)[\W_]?[1a] (node|vertex|id|v|n)[\W_]?[2b]", re.IGNORECASE)
_AFFIX = "(?:node|vertex|id|name|label|code|team|player|animal|v|n){0,2}"
_EVENTS = re.compile(rf".*({_CONTEST[0]}|actor|aggressor|initiator).*")

WEIGHT = re.compile(
    r"(\w+ )*(weights?|wt|counts?|wins|freq|frequency|cost|capacity)( \w+)*|(edge|arc)?weight.*|w|n|value"
)
SCORE = re.compile(r"(\w+ )*(scores?|goals?|points|pts|runs)( \w+)*|(ft)?[ha]g")
TIME = re.compile(r"(\w+ )*(time|timestamp|datetime|date|year|season|month|week|day|hour|round|ts)( \w+)*")
ASIDE = re.compile(r"(\w+ )*(id|key|label|name|type|index|row|group|notes?|comments?|remarks?|session|trial|colou?r)")
RESULT = re.compile(r"(\w+ )*(winner|result|outcome|won|ftr|preferred|chosen|choice)( \w+)*")
JUDGEMENT = re.compile(r"(\w+ )*(label|preference|vote|verdict|win)")
SCORELINE = re.compile(r"(\d{1,9}) ?[-–:] ?(\d{1,9})")
_DATE = re.compile(r"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}([ T].*)?|\d{1,2}:\d\d(:\d\d)?")
# Years, dates as YYYYMMDD, and Unix times from 1980 to 2100 in seconds, milliseconds, microseconds and nanoseconds.
_MOMENTS = [(1900, 2100), (19000101, 21001231), *((315 * 10**power, 4103 * 10**power) for power in (6, 9, 12, 15))]


def words(name: str) -> str:
    """`WinnerID`, `winner.id` and `winner_id` are all `winner id`."""
    return " ".join(re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:80]).lower()))


def is_column_name(cell: str) -> bool:
    """A single letter may as well be a vertex."""
    return len(cell) > 1 and any(kind.fullmatch(words(cell)) for kind in (WEIGHT, SCORE, RESULT, ASIDE))


def end_pairs(names: list[str]) -> list[tuple[int, int]]:
    """The pairs of columns that are named as a tail and a head, of the most certain kind that there is."""
    squashed = [name.replace(" ", "") for name in names[:200]]

    def plainly(kinds: tuple[str, str], affix: str) -> list[tuple[int, int]]:
        ends = (
            [i for i, name in enumerate(squashed) if re.fullmatch(f"{affix}(?:{kind}){affix}", name)] for kind in kinds
        )
        return [(tail, head) for tail, head in product(*ends) if tail != head]

    def alike(kinds: tuple[str, str], names: list[str], bound: str) -> list[tuple[int, int]]:
        tails, heads = (
            {re.sub(f"{bound}({kind}){bound}", "*", name, count=1): i for i, name in enumerate(names)} for kind in kinds
        )
        return [(i, heads[rest]) for rest, i in tails.items() if "*" in rest and rest in heads and i != heads[rest]]

    kinds = _CONTEST, _DIRECTION
    exact, affixed = ([pair for kind in kinds for pair in plainly(kind, affix)] for affix in ("", _AFFIX))
    parallel = [pair for kind in kinds for pair in alike(kind, squashed, "") if pair in affixed]
    loose = [pair for kind in kinds for pair in alike(kind, names[:200], r"\b")]
    loose = [pair for pair in loose if not any(kind.fullmatch(names[pair[0]]) for kind in (TIME, SCORE, WEIGHT))]
    return exact or parallel or affixed or loose


def without_repeats(header: list[str], rows: list[Row], source: Source) -> list[Row]:
    """Tables that were pasted together have their header more than once."""
    kept = [row for row in rows if not _is_same(row.cells, header)]
    if len(kept) < len(rows):
        source.notes.append(f"header repeated {len(rows) - len(kept):,} time(s) and skipped")
    return kept


@dataclass
class Columns:
    """`header` is empty if there is none. Columns count from 0 here, and from 1 for users."""

    table: DelimitedText
    header: list[str]
    rows: list[Row]

    @classmethod
    def of(cls, source: Source) -> "Columns":
        table = DelimitedText.of(source)
        header, rows = _split_header(table)
        if (
            header
            and rows
            and all(len(row.cells) == len(header) + 1 and row.cells[0] == str(i) for i, row in enumerate(rows, 1))
        ):
            header = ["", *header]  # R writes no name above its row numbers
        above = [row for row in table.rows[: len(table.rows) - len(rows)] if row.cells != header[-len(row.cells) :]]
        if len(above) > 1 and len(above[1].cells) == len(header) and all(above[1].cells) and _names_labels(above, rows):
            raise BadFile("another table stands above the header. Keep one table in the file.", above[0].line)
        table.note_title(len(above))
        return cls(table, header, without_repeats(header, rows, source))

    @cached_property
    def width(self) -> int:
        return len(self.header) or max(len(row.cells) for row in self.rows)

    @cached_property
    def names(self) -> list[str]:
        return [words(name) for name in self.header] or [""] * self.width

    @cached_property
    def columns(self) -> list[int]:
        """Those that hold anything, less those at the left that only number the rows."""
        first = 0
        while self.header and first < self.width - 2 and self.names[first] in ("", "unnamed 0", "unnamed 0 1", "index"):
            first += 1
        filled = {i for row in self.rows for i, cell in enumerate(row.cells) if cell}
        return [i for i in range(first, self.width) if i in filled or not self.rows]

    def values(self, column: int) -> list[str]:
        return [row.cells[column] for row in self.rows if column < len(row.cells) and row.cells[column]]

    def named(self, *kinds: re.Pattern) -> list[int]:
        return [i for i in self.columns if any(kind.fullmatch(self.names[i]) for kind in kinds)]

    def assign(self, roles: dict[int, str]) -> None:
        """Record each column's role. One that has none is ignored, and is named to the user."""
        source = self.table.source
        source.roles |= {
            self.name_of(i): roles.get(i, "ignored" if i in self.columns else "row number or empty")
            for i in range(self.width)
        }
        source.ignoring("columns", (self.name_of(i) for i in self.columns if i not in roles))

    def name_of(self, column: int) -> str:
        name = self.header[column] if self.header else ""
        return name if name and self.header.count(name) == 1 else str(column + 1)

    def title(self, *columns: int) -> str:
        """As --columns takes them."""
        usable = self.header and all(re.fullmatch(r"[^\W\d][\w.-]*", self.header[i]) for i in columns)
        distinct = usable and all(self.header.count(self.header[i]) == 1 for i in columns)
        return ",".join(self.header[i] if distinct else str(i + 1) for i in columns)

    def chosen(self) -> list[int]:
        """The columns that the user asked for."""
        found = []
        for wanted in self.table.source.columns or ():
            matches = [i for i, name in enumerate(self.header) if name == wanted]
            matches = matches or [i for i, name in enumerate(self.names) if name and name == words(wanted)]
            if wanted.isdecimal() and 1 <= int(wanted) <= self.width:
                matches = [int(wanted) - 1]
            if len(matches) != 1:
                there = (
                    f"The header has {', '.join(self.header)}." if self.header else f"There are {self.width}, from 1."
                )
                raise BadFile(f"--columns: {'several columns are' if matches else 'no column is'} {wanted!r}. {there}")
            found += matches
        if len(set(found)) < len(found):
            raise BadFile("--columns names one column twice.")
        return found

    def is_numeric(self, column: int) -> bool:
        return any(map(is_numeric, self.values(column)[:100]))

    def is_all_numeric(self, column: int) -> bool:
        return all(map(is_numeric, self.values(column)))

    def is_date(self, column: int) -> bool:
        return all(map(_DATE.fullmatch, self.values(column) or [""]))

    def may_be_times(self, column: int) -> bool:
        values = [value.partition(".")[0] for value in self.values(column)]
        if len(values) < 2 or not all(value.isdecimal() and len(value) < 20 for value in values):
            return False
        numbers = list(map(int, values))
        close = max(numbers) < 1.5 * min(numbers) or numbers == sorted(numbers)
        return close and any(low <= min(numbers) and max(numbers) <= high for low, high in _MOMENTS)

    def is_event_log(self, tail: int) -> bool:
        return bool(_EVENTS.fullmatch(self.names[tail]))

    def share_labels(self, first: int, second: int) -> bool:
        return not set(self.values(first)).isdisjoint(self.values(second))

    def label_pairs(self, among: list[int]) -> list[tuple[int, int]]:
        """The pairs of text columns that draw on one set of labels."""
        texts = [i for i in among[:30] if not self.is_all_numeric(i) and not self.is_date(i)]
        return [pair for pair in combinations(texts, 2) if self.share_labels(*pair)]

    def doubt(self, cause: str, *choices: tuple[int, ...], remedies: Sequence[Flags] = ()) -> BadFile:
        ways = [*({"columns": self.title(*choice)} for choice in choices), *remedies]
        return BadFile(f"{cause}. It starts:{self.table.shown()}", remedies=ways)


def _split_header(table: DelimitedText) -> tuple[list[str], list[Row]]:
    rows = table.rows
    wanted = table.source.columns or []
    asked = {words(name) for name in wanted if not name.isdecimal()}
    for i, row in enumerate(rows[:8]):
        names = [words(cell) if len(cell) > 1 or asked else "" for cell in row.cells]  # letters may be vertices
        if asked and asked <= set(names):
            return row.cells, rows[i + 1 :]
        telling = [row.cells[end] for pair in end_pairs(names) for end in pair]
        if telling and not _reappear(telling, [other for other in rows if not _is_same(other.cells, row.cells)]):
            return row.cells, rows[i + 1 :]
    first, *rows = table.without_title()
    if rows and _is_header(first.cells, rows, table.delimiter):
        return first.cells, rows
    above = table.source.lines[first.line - 2].strip() if first.line > 1 else ""
    commented = [cell.strip() for cell in above.lstrip("#%/ ").split(table.delimiter)] if above[:1] in "#%/" else []
    fits = len(commented) == len(first.cells) and end_pairs([words(cell) for cell in commented])
    return commented if fits else [], [first, *rows]


def _is_header(cells: list[str], rows: list[Row], delimiter: str | None) -> bool:
    """Words over numbers or dates. Or words that are no labels, if one is known or they cannot be an edge."""
    if not cells[0]:
        return True
    if any(map(_is_typed, cells)):
        return False
    rows = [row for row in rows if row.cells != cells] or rows  # a header may be repeated
    typed = [all(len(row.cells) > i and _is_typed(row.cells[i]) for row in rows) for i in range(min(len(cells), 200))]
    dated = any(is_typed and _DATE.fullmatch(cell) for is_typed, cell in zip(typed, rows[0].cells, strict=False))
    # A column of results may repeat the names of the others.
    results = [cell for cell in cells if RESULT.fullmatch(words(cell)) or JUDGEMENT.fullmatch(words(cell))]
    if any(typed[2:]) or dated or (results and len(cells) == len(rows[-1].cells) > 2 and not _reappear(results, rows)):
        return True
    if _reappear(cells, rows) or len(set(cells)) < len(cells):
        return False
    is_wide = len(cells) > 2 and all(len(row.cells) == len(cells) for row in rows) and (any(typed) or bool(delimiter))
    return all(typed) or is_wide or any(map(is_column_name, cells)) or bool(_SYMBOLS.fullmatch(" ".join(cells[:2])))


def _names_labels(above: list[Row], rows: list[Row]) -> bool:
    return not {row.cells[0] for row in above}.isdisjoint(cell for row in rows for cell in row.cells)


def _is_same(cells: list[str], header: list[str]) -> bool:
    """In any letter case, unless they are single letters, which may be vertices."""
    if len(cells) != len(header) or len(cells[0]) != len(header[0]) or len(cells[0]) == 1:
        return cells == header
    return list(map(str.casefold, cells)) == list(map(str.casefold, header))


def _is_typed(cell: str) -> bool:
    return is_numeric(cell) or bool(_DATE.fullmatch(cell) or SCORELINE.fullmatch(cell))


def _reappear(cells: list[str], rows: list[Row]) -> bool:
    """Whether some of these words are labels elsewhere, and so no column names."""
    texts = {cell for cell in cells if cell and not is_numeric(cell)}
    return any(not texts.isdisjoint(row.cells) for row in rows)
