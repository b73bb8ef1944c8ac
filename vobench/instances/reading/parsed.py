"""What every parser returns, and the checks that they share."""

import math
import re
from collections import Counter
from collections.abc import Container, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

from vobench.core.numbers import weight_array
from vobench.core.sorting import run_starts, stable_order

Flags = dict[str, Any]  # arguments of `read_graph`

MAX_VERTICES = 10_000_000
MAX_EDGES = 25_000_000

NUMBER = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_WHOLE = re.compile(r"\d{1,18}", re.ASCII)
_PLAIN_INTEGER = re.compile(r"0|-?[1-9]\d{0,17}", re.ASCII)


class BadFile(Exception):
    """The cause, and the line if there is one. `remedies` might mend it, and each is tried before it is offered."""

    def __init__(self, cause: str, line: int | None = None, remedies: Iterable[Flags] = ()) -> None:
        super().__init__(cause)
        self.line = line
        self.remedies = list(remedies)
        self.cause = cause
        self.may_be_own_layout = False

    def at(self, path: object, advice: str = "") -> ValueError:
        return ValueError(f"{path}{f', line {self.line}' if self.line else ''}: {self.cause}{advice}")


class TooFew(BadFile):
    """Less follows than a header promises. At the end of a file, that is evidence that it was cut short."""


class ShortLine(BadFile):
    """A line lacks something. That is evidence of a cut only if it is the last, and has no line end."""


class PastLimit(BadFile):
    """It is too large, whatever its layout."""


class UnknownLayout(BadFile):
    """No format fits, so the user needs a reader of their own."""


class Arc(NamedTuple):
    tail: Hashable
    head: Hashable
    weight: int | float = 1
    line: int | None = None


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        """Empty past the end of a short row."""
        return self.cells[column] if column < len(self.cells) else ""


@dataclass
class ParsedGraph:
    """The arcs as the file lists them, repeats included. `lines` has each arc's line, or 0 where that is not known.

    In a matrix, the diagonal and the zeros are no arcs, and symmetry means undirected.
    For the count check, `data_lines` is the number of lines that gave the arcs, and `other_lines` says what each line
    was that the parser met and made no arc of.
    """

    labels: list
    tails: np.ndarray
    heads: np.ndarray
    weights: np.ndarray
    directed: bool
    matrix: bool = False
    lines: np.ndarray | None = None
    counts_crossings: bool = False  # it stands for a one-sided crossing instance, and repeats no arc
    states_direction: bool = True  # or else the arcs may as well be edges
    is_map: bool = False  # from each name to a list, as any file of settings is too
    data_lines: int = 0
    other_lines: dict[int, str] = field(default_factory=dict)

    @classmethod
    def of(cls, vertices: Iterable[Hashable], arcs: list[Arc], directed: bool, matrix: bool = False) -> "ParsedGraph":
        """The vertices come in the order given, and then in the order in which the arcs name them."""
        index = {label: number for number, label in enumerate(dict.fromkeys(vertices))}
        ends = [index.setdefault(end, len(index)) for arc in arcs for end in arc[:2]]
        tails, heads = np.array(ends, np.int64).reshape(-1, 2).T.copy()
        weights = weight_array([arc.weight for arc in arcs])
        lines = np.array([arc.line or 0 for arc in arcs], np.int64)
        data_lines = np.count_nonzero(np.bincount(lines)[1:])
        return cls(list(index), tails, heads, weights, directed, matrix, lines, data_lines=int(data_lines))

    @property
    def m(self) -> int:
        return len(self.tails)

    @property
    def is_triangular(self) -> bool:
        """Half of a symmetric matrix is often all that is written."""
        return bool((self.tails <= self.heads).all() or (self.tails >= self.heads).all())

    def line_of(self, arc: int) -> int | None:
        return None if self.lines is None else int(self.lines[arc]) or None

    def only(self, kept: np.ndarray) -> "ParsedGraph":
        if kept.all():
            return self
        lines = None if self.lines is None else self.lines[kept]
        return replace(self, tails=self.tails[kept], heads=self.heads[kept], weights=self.weights[kept], lines=lines)

    def with_integer_labels(self) -> "ParsedGraph":
        """Labels become integers if they all are written as such. Otherwise they stay as typed."""
        if all(map(_PLAIN_INTEGER.fullmatch, map(str, self.labels))):
            return replace(self, labels=list(map(int, self.labels)))
        return self

    def as_edges(self) -> "ParsedGraph":
        """Undirected. The i-th listing of u v and the i-th of v u with the same weight are one edge."""
        n = len(self.labels)
        pairs = np.minimum(self.tails, self.heads) * n + np.maximum(self.tails, self.heads)
        if len(run_starts(np.sort(pairs))) == self.m:
            return replace(self, directed=False)
        weight_numbers = np.unique(self.weights, return_inverse=True)[1]
        edges = np.unique(pairs, return_inverse=True)[1] * self.m + weight_numbers
        edges = np.unique(edges, return_inverse=True)[1]
        listings = _earlier_equals(2 * edges + (self.tails > self.heads))
        return replace(self.only(_earlier_equals(edges * self.m + listings) == 0), directed=False)


def _earlier_equals(keys: np.ndarray) -> np.ndarray:
    """For each key, how many equal ones come before it."""
    order = stable_order(keys)
    starts = run_starts(keys[order])
    earlier = np.empty(len(keys), np.int64)
    earlier[order] = np.arange(len(keys)) - np.repeat(starts, np.diff(starts, append=len(keys)))
    return earlier


def two_way(edges: Sequence[tuple[Arc, bool]], otherwise: bool) -> tuple[list[Arc], bool]:
    """(arcs, directed) for edges that each say whether they are directed. Among arcs, an edge is two."""
    directed = any(is_arc for _, is_arc in edges) if edges else otherwise
    returns = [arc for arc, is_arc in edges if directed and not is_arc and arc.tail != arc.head]
    return [arc for arc, _ in edges] + [arc._replace(tail=arc.head, head=arc.tail) for arc in returns], directed


def check_ends(arcs: Iterable[Arc], declared: Container) -> None:
    for tail, head, _, line in arcs:
        if tail not in declared or head not in declared:
            raise BadFile(f"the edge from {tail!r} to {head!r} names a node that the file does not declare.", line)


def named(labels: Mapping[Any, Any], arcs: Iterable[Arc], directed: bool) -> ParsedGraph:
    """Vertices go by their labels if those are distinct, and otherwise by their ids."""
    names = {key: str(label) for key, label in labels.items() if label not in (None, "")}
    if len(set(names.values())) < len(labels):
        names = {key: str(key) for key in labels}
    renamed = [Arc(names[tail], names[head], weight, line) for tail, head, weight, line in arcs]
    return ParsedGraph.of(names.values(), renamed, directed).with_integer_labels()


def check_counts(vertices: int, edges: int = 0, line: int | None = None) -> None:
    for count, limit, what in ((vertices, MAX_VERTICES, "vertices"), (edges, MAX_EDGES, "edges")):
        if count > limit:
            raise PastLimit(f"{count:,} {what} are past the limit of {limit:,}.", line)


def check_promise(promised: int, found: int, what: str, line: int | None) -> None:
    cause = f"the header promises {promised:,} {what}, but the file has {found:,}."
    if found < promised:
        raise TooFew(cause, line)
    if found > promised:
        raise BadFile(cause, line)


def all_whole(cells: Sequence[str]) -> bool:
    return all(_WHOLE.fullmatch(cell) for cell in cells)


def whole(cell: str, line: int | None) -> int:
    if not _WHOLE.fullmatch(cell):
        raise BadFile(f"expected a whole number of at most 18 digits, not {cell[:40]!r}.", line)
    return int(cell)


def vertex(cell: str, n: int, line: int, first: int = 1) -> int:
    if not first <= (v := whole(cell, line)) < first + n:
        raise BadFile(f"vertex {v} is outside {first}..{first + n - 1}, the range that the header gives.", line)
    return v


def number(cell: str, line: int | None) -> int | float:
    """Whole numbers stay exact, however they are written."""
    if not NUMBER.fullmatch(cell):
        raise BadFile(f"expected a finite number, not {cell[:40]!r}.", line)
    if len(cell) < 19 and cell.isdigit():
        return int(cell)
    if len(cell) > 4000 or len(cell.lower().partition("e")[2]) > 5 or abs((value := Decimal(cell)).adjusted()) > 4000:
        raise BadFile(f"the number {cell[:40]} is out of range.", line)
    if value == value.to_integral_value():
        return int(value)
    if not 0 < abs(float(value)) < math.inf:
        raise BadFile(f"the number {cell[:40]} is out of range.", line)
    return float(value)


def need_fields(row: Row, least: int, most: int, shape: str) -> None:
    if not least <= len(row.cells) <= most:
        refusal = ShortLine if len(row.cells) < least else BadFile
        raise refusal(f"expected {shape}, not {' '.join(row.cells)[:60]!r}.", row.line)


def listed_both_ways(vertices: Iterable[Hashable], arcs: list[Arc]) -> ParsedGraph:
    listed = Counter(arc[:3] for arc in arcs)
    for tail, head, weight, line in arcs:
        if listed[head, tail, weight] != listed[tail, head, weight]:
            raise BadFile(f"{tail} lists {head} as a neighbour, but {head} does not list {tail} likewise.", line)
    return ParsedGraph.of(vertices, arcs, directed=False).as_edges()


def counts(cells: list[str], line: int) -> tuple[int, int]:
    n, m = (whole(cell, line) for cell in cells)
    check_counts(n, m, line)
    return n, m
