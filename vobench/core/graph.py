"""The graph that algorithms work on: vertices 0..n-1 and arcs with positive integer weights."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from itertools import compress
from typing import TYPE_CHECKING

import numpy as np
import numpy.ma  # or numpy would import it at an algorithm's first call, on the clock

from vobench.core.problems import FLOAT_TOLERANCE, Edge, Number, weighted_edges
from vobench.runtime import memory

if TYPE_CHECKING:
    import networkx as nx

Order = list[int]
Vertices = Sequence[int] | np.ndarray
Adjacency = tuple[
    np.ndarray, np.ndarray, np.ndarray
]  # (start, other end, weight): v has the arcs start[v]..start[v + 1]


@dataclass(frozen=True, eq=False)
class Graph:
    """Arcs are distinct and never loops. An undirected edge is two arcs, of which any cut counts one.

    `weights` is int64 where no objective can overflow, and holds Python integers otherwise.
    `tolerance` is the relative gap that counts as none: 0 unless the weights were floats.
    """

    n: int
    tails: np.ndarray
    heads: np.ndarray
    weights: np.ndarray
    directed: bool = True
    tolerance: float = 0.0

    @classmethod
    def from_arcs(
        cls, n: int, arcs: dict[tuple[int, int], int], directed: bool = True, tolerance: float = 0.0
    ) -> Graph:
        ends = np.array(list(arcs), np.int64).reshape(-1, 2)
        weights = np.array(list(arcs.values()), _weight_type(n, sum(arcs.values())))
        return cls(n, ends[:, 0].copy(), ends[:, 1].copy(), weights, directed, tolerance)

    @cached_property
    def total(self) -> int:
        return int(self.weights.sum())

    @cached_property
    def matrix(self) -> np.ndarray:
        """matrix[u, v] is the weight of the arc u → v."""
        memory.check(8 * self.n**2, f"The weight matrix of {self.n} vertices")
        matrix = np.zeros((self.n, self.n), self.weights.dtype)
        matrix[self.tails, self.heads] = self.weights
        return matrix

    @cached_property
    def real_weights(self) -> np.ndarray:
        """The weights as floats, scaled into range. For heuristics only."""
        return (self.weights >> max(0, self.total.bit_length() - 200)).astype(np.float64)

    def arcs(self) -> list[tuple[int, int, int]]:
        return list(zip(self.tails.tolist(), self.heads.tolist(), self.weights.tolist(), strict=True))

    def grouped_by(self, ends: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """(start, arcs) such that arcs[start[v]:start[v + 1]] are the arcs whose entry in `ends` is v."""
        arcs = np.argsort(ends, kind="stable")
        return np.searchsorted(ends[arcs], np.arange(self.n + 1)), arcs

    @cached_property
    def out(self) -> Adjacency:
        start, arcs = self.grouped_by(self.tails)
        return start, self.heads[arcs], self.weights[arcs]

    @cached_property
    def into(self) -> Adjacency:
        return self.reversed().out if self.directed else self.out

    def real(self, rows: Adjacency) -> Adjacency:
        """With weights as in `real_weights`."""
        return rows[0], rows[1], (rows[2] >> max(0, self.total.bit_length() - 200)).astype(np.float64)

    def reweighted(self, weights: np.ndarray) -> Graph:
        return replace(self, weights=weights.astype(_weight_type(self.n, int(weights.sum()))))

    def contracted(self, name: np.ndarray, n: int) -> Graph:
        """The graph on n vertices in which v has become name[v]. Parallel arcs add up, and loops go."""
        tails = name[self.tails]
        heads = name[self.heads]
        kept = tails != heads
        pairs, weights = summed(tails[kept] * n + heads[kept], self.weights[kept])
        return replace(self, n=n, tails=pairs // n, heads=pairs % n, weights=weights)

    def induced(self, vertices: Sequence[int]) -> Graph:
        """The subgraph in which vertices[i] is called i."""
        name = np.full(self.n, -1)
        name[list(vertices)] = np.arange(len(vertices))
        tails = name[self.tails]
        heads = name[self.heads]
        kept = (tails >= 0) & (heads >= 0)
        return replace(self, n=len(vertices), tails=tails[kept], heads=heads[kept], weights=self.weights[kept])

    def reversed(self) -> Graph:
        return replace(self, tails=self.heads, heads=self.tails)

    def others(self, vertices: Sequence[int]) -> list[int]:
        return sorted(set(range(self.n)).difference(vertices))

    def cuts(self, order: Vertices) -> np.ndarray:
        """cut_0, ..., cut_n of an ordering."""
        tails, heads, weights = self._backward(order)
        change = np.zeros(self.n + 1, weights.dtype)
        np.add.at(change, heads + 1, weights)
        np.subtract.at(change, tails + 1, weights)
        return np.cumsum(change)

    def cost(self, problem: str, order: Vertices) -> int:
        """The objective, for an algorithm's own comparisons. Reported values come from `problems.evaluate`."""
        if problem == "cutwidth":
            return int(self.cuts(order).max())
        tails, heads, weights = self._backward(order)
        if problem == "pathwidth":
            closes = np.arange(self.n)
            np.maximum.at(closes, heads, tails)
            return int(np.cumsum(1 - np.bincount(closes, minlength=self.n)).max(initial=0))
        return int((weights if problem == "fas" else weights * (tails - heads)).sum())

    def objective(self, problem: str, order: Vertices, k: int | None) -> int:
        """`cost`, or for min_cut the cut at k."""
        return int(self.cuts(order)[k or 0]) if problem == "min_cut" else self.cost(problem, order)

    def _backward(self, order: Vertices) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        position = np.empty(self.n, np.int64)
        position[np.asarray(order, np.int64)] = np.arange(self.n)
        tails = position[self.tails]
        heads = position[self.heads]
        backward = tails > heads
        return tails[backward], heads[backward], self.weights[backward]


def summed(keys: np.ndarray, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """(the distinct keys in rising order, the sum of the weights of each)."""
    by_key = np.argsort(keys, kind="stable")
    keys = keys[by_key]
    firsts = np.flatnonzero(np.concatenate(([True], keys[1:] != keys[:-1])))[: len(keys)]
    return keys[firsts], np.add.reduceat(weights[by_key], firsts)


def encode(graph: nx.Graph, problem: str, listed: list[Edge] | None = None) -> tuple[Graph, Fraction, Number]:
    """(indexed graph, unit, offset), where an ordering's value is its cost × unit + offset."""
    index = {vertex: i for i, vertex in enumerate(graph)}
    n = len(graph)
    edges = listed or weighted_edges(graph)
    tails, heads = (np.fromiter((index[edge[end]] for edge in edges), np.int64, len(edges)) for end in (0, 1))
    loops = tails == heads
    offset = sum(Fraction(edges[i][2]) for i in np.flatnonzero(loops)) if problem == "fas" else 0
    given = [1] * len(edges) if problem == "pathwidth" else [edge[2] for edge in edges]
    integers, unit, tolerance = _integers(list(compress(given, ~loops)) if loops.any() else given)

    weights = np.array(integers, _weight_type(n, 2 * sum(integers)))
    tails = tails[~loops][weights > 0]
    heads = heads[~loops][weights > 0]
    weights = weights[weights > 0]
    if not graph.is_directed():
        tails, heads, weights = np.append(tails, heads), np.append(heads, tails), np.tile(weights, 2)
    indexed = Graph(n, tails, heads, weights, graph.is_directed(), tolerance)
    if graph.is_multigraph():
        indexed = indexed.contracted(np.arange(n), n)
    weights = np.ones_like(indexed.weights) if problem == "pathwidth" else indexed.weights
    divisor = int(np.gcd.reduce(weights)) if len(weights) else 1
    return indexed.reweighted(weights // divisor), unit * divisor, offset


def _integers(weights: list) -> tuple[list[int], Fraction, float]:
    """(integers, unit, tolerance), where each weight is its integer × unit."""
    if all(type(weight) is int for weight in weights):
        return weights, Fraction(1), 0.0
    # A float stands for its shortest decimal, so weights like 0.1 become small integers.
    exact = [Fraction(Decimal(repr(weight)) if type(weight) is float else weight) for weight in weights]
    unit = Fraction(1, math.lcm(*(weight.denominator for weight in exact)))
    if not any(isinstance(weight, float) and (weight % 1 or weight > 2**53) for weight in weights):
        return [int(weight / unit) for weight in exact], unit, 0.0
    # Long decimals are rounded, each by at most 2^-32 of itself: a quarter of the tolerance.
    unit = max(unit, min(filter(None, exact)) / 2**31)
    top = unit.numerator
    bottom = unit.denominator
    halves = (2 * weight.numerator * bottom // (weight.denominator * top) for weight in exact)
    return [(half + 1) // 2 for half in halves], unit, FLOAT_TOLERANCE / 4


def _weight_type(n: int, total: int) -> np.dtype:
    return np.dtype(np.int64 if total * max(n, 8) < 2**62 else object)
