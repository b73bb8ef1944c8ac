"""The `Reading`: all that was decided about a file. The guesser writes it, and a parser does what it says."""

from dataclasses import dataclass, field
from typing import Literal

# How a line is written: as cells, as `u: v1 v2`, as networkx's `u v {'weight': 3}`, or as the ballot `a > b`.
Syntax = Literal["cells", "colons", "attributes", "written"]


@dataclass
class Reading:
    """A format that describes itself, such as GraphML, needs only the first group. Columns count from 0."""

    format: str = ""
    reason: str = ""
    directed: bool | None = None  # None if nothing says
    comments: tuple[str, ...] = ()  # a line that starts so is left out
    left_out: dict[int, str] = field(default_factory=dict)  # what each line is that holds no data
    slips: list[str] = field(default_factory=list)  # what was kept, and may be a mistake in the file
    # From a line to its cells.
    syntax: Syntax = "cells"
    delimiter: str | None = None  # None for white space
    span: slice = field(default_factory=lambda: slice(None))  # the columns outside it are empty throughout
    decimal: str | None = "."  # None if the numbers do not show which mark is decimal
    # From cells to arcs.
    header: list[str] = field(default_factory=list)
    width: int = 0
    columns: dict[str, list[int]] = field(default_factory=dict)  # for each role
    label_suffix: str = ""  # which is no part of a label, as the .0 of 1.0
    outcomes: dict[str, float] = field(default_factory=dict)  # how far each result puts the first side ahead
    wraps: bool = False  # a matrix's rows may break over lines in any way
    row_labels: list[str] = field(default_factory=list)  # of a matrix
    column_labels: list[str] = field(default_factory=list)
    # Of a large table, whose first lines decided the above.
    regular_from: int | None = None  # the line from which all are rows of data
    surprises: dict[int, str] = field(default_factory=dict)  # the pattern, in a column, that would call it into doubt

    def column(self, role: str) -> int | None:
        return next(iter(self.columns.get(role, ())), None)
