"""A user's graph and problem beside their integer form, and the way back from the one to the other."""

from __future__ import annotations

import math
from collections.abc import Hashable
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING

from vobench.core import problems
from vobench.core.graph import Graph, Vertices, encode
from vobench.core.problems import FLOAT_TOLERANCE, Number

if TYPE_CHECKING:
    import networkx as nx


class Instance:
    """`k` is the size of the left side for min_cut, and otherwise None."""

    def __init__(self, graph: nx.Graph, problem: str, k: int | None = None) -> None:
        self.graph = problems.for_problem(graph, problem)
        self.problem = problem
        self.k = problems.cut_size(len(self.graph), k) if problem == "min_cut" else None
        self.labels = list(self.graph)

    @cached_property
    def _encoded(self) -> tuple[Graph, Fraction, Number, bool]:
        edges = problems.weighted_edges(self.graph)
        floats = self.problem != "pathwidth" and any(type(weight) is float for _, _, weight in edges)
        return *encode(self.graph, self.problem, edges), floats

    @property
    def indexed(self) -> Graph:
        return self._encoded[0]

    def cost(self, order: Vertices) -> int:
        return self.indexed.objective(self.problem, order, self.k)

    def ordering(self, order: Vertices) -> list[Hashable]:
        return [self.labels[v] for v in order]

    def value(self, cost: int) -> Number:
        """In the user's weights. With floats, it is within the tolerance of what `evaluate` gives."""
        exact = cost * self._encoded[1] + Fraction(self._encoded[2])
        return float(exact) if self._encoded[3] else int(exact) if exact.denominator == 1 else exact

    def bound(self, cost: int) -> Number:
        """The same, but never rounded up past what is proven."""
        value = self.value(cost)
        return math.nextafter(value * (1 - FLOAT_TOLERANCE / 2), 0) if isinstance(value, float) else value
