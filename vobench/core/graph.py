"""The graph that algorithms work on: vertices 0..n-1 and arcs with positive integer weights."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import numpy.ma  # or numpy would import it at an algorithm's first call, on the clock

from vobench.core.problems import Placement, Problem
from vobench.core.sorting import stable_order, summed
from vobench.core.steps import StepGraph, cost_by_steps
from vobench.runtime import memory

Order = list[int]
Vertices = Sequence[int] | np.ndarray


class Adjacency(NamedTuple):
    """Compressed rows: the arcs of v are those from start[v] up to start[v + 1], and `ends` has their other ends."""

    start: np.ndarray
    ends: np.ndarray
    weights: np.ndarray


@dataclass(frozen=True, eq=False)
class Graph:
    """Arcs are distinct and never loops. An undirected edge is two arcs, of which any cut counts one.

    `weights` is int64 where no objective can overflow, and holds Python integers otherwise.
    `tolerance` is the relative gap that counts as none: 0 unless the weights were floats.
    `steps` is the graph as the step of a user's problem sees it.
    """

    n: int
    tails: np.ndarray
    heads: np.ndarray
    weights: np.ndarray
    directed: bool = True
    tolerance: float = 0.0
    steps: StepGraph | None = None

    @classmethod
    def from_arcs(
        cls, n: int, arcs: dict[tuple[int, int], int], directed: bool = True, tolerance: float = 0.0
    ) -> Graph:
        ends = np.array(list(arcs), np.int64).reshape(-1, 2)
        weights = narrowed(n, np.array(list(arcs.values()), object))
        return cls(n, ends[:, 0].copy(), ends[:, 1].copy(), weights, directed, tolerance)

    @property
    def m(self) -> int:
        return len(self.tails)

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
        return self._as_floats(self.weights)

    def arcs(self) -> list[tuple[int, int, int]]:
        return list(zip(self.tails.tolist(), self.heads.tolist(), self.weights.tolist(), strict=True))

    def grouped_by(self, ends: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """(start, arcs) such that arcs[start[v]:start[v + 1]] are the arcs whose entry in `ends` is v."""
        start = np.zeros(self.n + 1, np.int64)
        np.bincount(ends, minlength=self.n).cumsum(out=start[1:])
        return start, stable_order(ends)

    @cached_property
    def out(self) -> Adjacency:
        start, arcs = self.grouped_by(self.tails)
        return Adjacency(start, self.heads[arcs], self.weights[arcs])

    @cached_property
    def into(self) -> Adjacency:
        return self.reversed().out if self.directed else self.out

    def real(self, adjacency: Adjacency) -> Adjacency:
        """With weights as in `real_weights`."""
        return adjacency._replace(weights=self._as_floats(adjacency.weights))

    def _as_floats(self, weights: np.ndarray) -> np.ndarray:
        excess_bits = self.total.bit_length() - 200
        return (weights >> excess_bits if excess_bits > 0 else weights).astype(np.float64)

    def reweighted(self, weights: np.ndarray) -> Graph:
        return replace(self, weights=narrowed(self.n, weights))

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
        tails, heads = self._positions(order)
        backward = tails > heads
        weights = self.weights[backward]
        change = np.zeros(self.n + 1, weights.dtype)
        np.add.at(change, heads[backward] + 1, weights)
        np.subtract.at(change, tails[backward] + 1, weights)
        return np.cumsum(change)

    def cost(self, problem: Problem, order: Vertices, k: int | None = None) -> int:
        """The objective, for an algorithm's own comparisons. Reported values come from the judge."""
        if self.steps:
            return cost_by_steps(problem, self.steps, order)
        if problem.counts_cuts and not problem.additive:
            return int(self.cuts(order).max())
        tails, heads = self._positions(order)
        backward = tails > heads
        if problem.counts_arcs:
            return int(self.weights[backward].sum())
        if problem.sums_cuts:
            return int(self.weights[backward] @ (tails - heads)[backward])
        if problem.counts_boundary:
            closes = np.arange(self.n)
            np.maximum.at(closes, heads, tails)
            return int(np.cumsum(1 - np.bincount(closes, minlength=self.n)).max(initial=0))
        kept = slice(None) if self.directed else backward
        return problem.checked_score(Placement(self.n, tails[kept], heads[kept], self.weights[kept], k))

    def _positions(self, order: Vertices) -> tuple[np.ndarray, np.ndarray]:
        """Of each arc's tail and head."""
        position = np.empty(self.n, np.int64)
        position[np.asarray(order, np.int64)] = np.arange(self.n)
        return position[self.tails], position[self.heads]


def narrowed(n: int, weights: np.ndarray) -> np.ndarray:
    """As int64 if no objective on n vertices can overflow, and otherwise as Python integers."""
    room = 2**62 // max(n, 8)
    if int(weights.max(initial=0)) * len(weights) >= room:
        weights = weights.astype(object, copy=False)
        if weights.sum() >= room:
            return weights
    return weights.astype(np.int64, copy=False)
