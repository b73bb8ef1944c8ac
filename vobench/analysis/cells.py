"""The text of a table's cells, which every output format starts from."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import groupby
from typing import Any, NamedTuple

import pandas as pd

from vobench.core import digits
from vobench.core.measures import MEASURES, Measure, find_measure

MISSING = "–"

# The columns of derived tables, where a measure's own heading or digits will not do.
_DERIVED = [
    Measure("setting", "algorithm"),
    Measure("seconds", "seconds", digits=digits.three_figures),
    Measure("lower_bound", "lower bound", digits=digits.objective),
    Measure("best_known", "best known", digits=digits.objective),
    Measure("optimum", "optimum", digits=digits.objective),
    Measure("shared", "over"),
    Measure("solved", "with a value"),
    Measure("deviation_mean", "dev. %", digits=digits.percent),
    Measure("ratio_mean", "mean ratio", digits=digits.three_decimals),
    Measure("ratio_max", "worst ratio", digits=digits.worst_ratio),
    Measure("optimal_share", "optimal", digits=digits.share),
    Measure("bound_share", "bound share", digits=digits.share),
    Measure("ratio_bound_mean", "mean bound", digits=digits.three_decimals),
    Measure("ratio_bound_max", "worst bound", digits=digits.worst_ratio),
    Measure("seconds_median", "median s", digits=digits.three_figures),
    Measure("own_deviation_mean", "own dev. %", digits=digits.percent),
    Measure("own_ratio_mean", "own mean ratio", digits=digits.three_decimals),
    Measure("own_ratio_bound_mean", "own mean bound", digits=digits.three_decimals),
    Measure("own_seconds_median", "own median s", digits=digits.three_figures),
    Measure("speedup", "speed-up", digits=digits.three_figures),
    Measure("n_compared", "at n"),
    Measure("n_rated", "ratios to n"),
    Measure("n_smallest", "measured from n"),
    Measure("n_measured", "measured to n"),
    Measure("p_value", "p (Holm)"),
    Measure("method", "Wilcoxon test"),
    Measure("friedman_p", "Friedman p (approx.)"),
    *(
        Measure(name, name.replace("_", " "), digits=digits.three_decimals)
        for name in ("base", "paper_base", "own_base", "seconds_base", "work_base", "baseline_ratio")
    ),
]
_COLUMNS = MEASURES | {column.name: column for column in _DERIVED}
INTERVALS = {
    "ratio_mean": ("ratio_low", "ratio_high"),
    "base": ("base_low", "base_high"),
    "speedup": ("speedup_min", "speedup_max"),
}
_COLUMNS |= {
    end: replace(_COLUMNS[name], heading=end.replace("_", " ")) for name, ends in INTERVALS.items() for end in ends
}


class Title(list):
    """A row of one cell that spans the table."""


class Power(str):
    """A cell such as O*(1.730^n) or 1.40^n, which LaTeX and HTML set with a raised n."""


class Column(NamedTuple):
    """`legend` is the sentence that explains it under the table."""

    heading: str
    texts: Sequence[str]
    numeric: bool = True
    group: str = ""
    legend: str = ""


@dataclass
class FormattedTable:
    """`groups` has for each column the heading that it shares with its neighbours. `closing` rows end the table.

    `spare` are the headings of the columns that a narrow page may give up, in that order. `legend` has the sentences
    under the table by the heading that they explain, and under "" those that explain the whole.
    """

    headings: list[str]
    rows: list[list[str]]
    numeric: list[bool]
    groups: list[str]
    bold: set[tuple[int, int]] = field(default_factory=set)
    closing: int = 0
    legend: dict[str, str] = field(default_factory=dict)
    spare: tuple[str, ...] = ()

    @classmethod
    def of(cls, columns: Sequence[Column], note: str = "", spare: Sequence[str] = ()) -> "FormattedTable":
        headings = [column.heading for column in columns]
        return cls(
            headings,
            [list(row) for row in zip(*(column.texts for column in columns), strict=True)],
            [column.numeric for column in columns],
            [column.group for column in columns],
            legend={"": note} | {column.heading: column.legend for column in columns if column.legend},
            spare=tuple(heading for heading in spare if heading in headings),
        )

    @property
    def note(self) -> str:
        return " ".join(text for heading, text in self.legend.items() if text and heading in ("", *self.headings))

    @property
    def flat_headings(self) -> list[str]:
        return [
            f"{group}: {heading}" if group else heading
            for group, heading in zip(self.groups, self.headings, strict=True)
        ]

    def without(self, heading: str) -> "FormattedTable":
        """For a table without bold cells or titles."""
        return self._only([column for column, own in enumerate(self.headings) if own != heading])

    def in_blocks(self) -> "FormattedTable":
        """Where several columns of text lead up to the algorithm, they become titles over its rows."""
        start = self.headings.index("algorithm") if "algorithm" in self.headings else 0
        if start < 2 or any(self.numeric[:start]) or self.bold:
            return self
        rest = self._only(list(range(start, len(self.headings))))
        rows: list[list[str]] = []
        for title, block in groupby(self.rows, lambda row: " on ".join(row[:start])):
            rows.append(Title([title]))
            rows.extend(row[start:] for row in block)
        return replace(rest, rows=rows)

    def stacked(self) -> "FormattedTable":
        """Algorithms that stand side by side go one below the other, under a title for each row."""
        leading = [column for column, group in enumerate(self.groups) if not group]
        sizes = Counter(self.groups)
        fullest_first = sorted(zip(self.groups, self.headings, strict=True), key=lambda pair: -sizes[pair[0]])
        headings = list(dict.fromkeys(heading for group, heading in fullest_first if group))
        columns = {pair: column for column, pair in enumerate(zip(self.groups, self.headings, strict=True))}
        rows: list[list[str]] = []
        bold = set()
        for number, row in enumerate(self.rows):
            rows.append(Title([", ".join(self._spelled(column, row) for column in leading if row[column])]))
            for group in filter(None, dict.fromkeys(self.groups)):
                own = [columns.get((group, heading)) for heading in headings]
                texts = ["" if column is None else row[column] for column in own]
                if set(texts) - {"", MISSING}:
                    bold |= {(len(rows), 1 + at) for at, column in enumerate(own) if (number, column) in self.bold}
                    rows.append([group, *texts])
        width = 1 + len(headings)
        numeric = [column > 0 for column in range(width)]
        return FormattedTable(["algorithm", *headings], rows, numeric, [""] * width, bold, legend={"": self.note})

    def _spelled(self, column: int, row: list[str]) -> str:
        if self.numeric[column]:
            return f"{self.headings[column]} {row[column]}"
        return row[column]

    def _only(self, columns: list[int]) -> "FormattedTable":
        return replace(
            self,
            headings=[self.headings[column] for column in columns],
            rows=[[row[column] for column in columns] for row in self.rows],
            numeric=[self.numeric[column] for column in columns],
            groups=[self.groups[column] for column in columns],
        )


def heading_of(name: str) -> str:
    return (_COLUMNS.get(name) or find_measure(name)).heading


def cell(name: str, value: Any) -> str:
    """A value, rounded as suits the column of this name."""
    if value is None or value is pd.NA or (isinstance(value, float) and math.isnan(value)):
        return MISSING
    if isinstance(value, Fraction):
        return str(round(value)) if abs(value) > 2**53 else cell(name, float(value))
    if not isinstance(value, float):
        return " ".join(str(value).split())
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    return (_COLUMNS.get(name) or find_measure(name)).digits(value)


def texts_of(table: pd.DataFrame, name: str) -> list[str]:
    """A column's cells, each with its interval if the table has one."""
    texts = [cell(name, value) for value in table[name].tolist()]
    if name not in INTERVALS or not set(INTERVALS[name]) <= set(table):
        return texts
    lows, highs = (texts_of(table, end) for end in INTERVALS[name])
    return [
        text if low == high else f"{text} [{low}, {high}]" for text, low, high in zip(texts, lows, highs, strict=True)
    ]


def measure_cell(measure: Measure, value: Any) -> str:
    """For the tables that set algorithms side by side, in which times line up."""
    if measure.clock and pd.notna(value):
        return digits.hundredths(value)
    return cell(measure.name, value)


def listed(names: Sequence[str]) -> str:
    """As in "a, b and c"."""
    if len(names) < 2:
        return "".join(names)
    return f"{', '.join(names[:-1])} and {names[-1]}"
