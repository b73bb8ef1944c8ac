"""The text of a table's cells, which every output format starts from."""

import math
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import groupby
from typing import Any

import pandas as pd

MISSING = "–"
_ROUGH = ("seconds", "seconds_median", "guarantee")
_WHOLE = ("best", "best_known", "value", "optimum", "lower_bound")  # objective values lose no digit


class Title(list):
    """A row of one cell that spans the table."""


@dataclass
class FormattedTable:
    """`groups` has for each column the heading that it shares with its neighbours. `closing` rows end the table."""

    headings: list[str]
    rows: list[list[str]]
    numeric: list[bool]
    groups: list[str]
    bold: set[tuple[int, int]] = field(default_factory=set)
    closing: int = 0
    note: str = ""

    @property
    def flat_headings(self) -> list[str]:
        return [
            f"{group}: {heading}" if group else heading
            for group, heading in zip(self.groups, self.headings, strict=True)
        ]

    def in_blocks(self) -> "FormattedTable":
        """Where several columns of text lead up to the algorithm, they become titles over its rows."""
        start = self.headings.index("algorithm") if "algorithm" in self.headings else 0
        if start < 2 or any(self.numeric[:start]) or self.bold:
            return self
        rows: list[list[str]] = []
        for title, block in groupby(self.rows, lambda row: " on ".join(row[:start])):
            rows.append(Title([title]))
            rows.extend(row[start:] for row in block)
        rest = slice(start, None)
        return replace(
            self, headings=self.headings[rest], rows=rows, numeric=self.numeric[rest], groups=self.groups[rest]
        )


def cell(name: str, value: Any) -> str:
    """A value, rounded as suits the column of this name. Rounding never makes a value look perfect."""
    if value is None or value is pd.NA or (isinstance(value, float) and math.isnan(value)):
        return MISSING
    if isinstance(value, Fraction):
        return str(round(value)) if abs(value) > 2**53 else cell(name, float(value))
    if not isinstance(value, float):
        return " ".join(str(value).split())
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    if name == "mean":
        return f"{value:.1f}" if abs(value) >= 10 else f"{value:.4g}"
    if name in _WHOLE:
        return str(int(value)) if value.is_integer() and abs(value) <= 2**53 else f"{value:.12g}"
    if name == "deviation":
        return "0.00+" if 0 < value < 5e-5 else f"{100 * value:.2f}"
    if name.endswith("share"):
        return "<1%" if 0 < value < 0.005 else f"{min(value, 0.99) if value < 1 else 1:.0%}"
    if name.endswith("_max") and "ratio" in name and 1 < value < 1.0005:
        return "1.000+"
    if "ratio" in name or "base" in name or (1 < value < 1.1 and name not in _ROUGH and "speedup" not in name):
        return f"{value:.3f}"
    return f"{value:.0f}" if 999.5 <= abs(value) < 1e9 else f"{value:.3g}"


def seconds_cell(seconds: Any) -> str:
    """With two decimals, so that a column of them lines up."""
    if pd.isna(seconds):
        return MISSING
    return "<0.01" if seconds < 0.005 else f"{seconds:.2f}"
