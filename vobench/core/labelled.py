"""The user's graph as arrays. Readers and generators make it, and the judge scores orderings on it."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from vobench.core.errors import NotApplicable
from vobench.core.numbers import Number
from vobench.core.problems import Problem
from vobench.core.sorting import interleaved, stable_order

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True, eq=False)
class LabelledGraph:
    """Arc i runs from labels[tails[i]] to labels[heads[i]]. An undirected edge comes once, and loops are allowed.

    `weights` is int64 or float64, or holds Python numbers. `attributes` is what networkx calls `graph.graph`.
    `original` is the networkx graph that it was made from, if any. `implicit_weights` says that none were given.
    """

    labels: list[Hashable]
    tails: np.ndarray
    heads: np.ndarray
    weights: np.ndarray
    directed: bool
    attributes: dict[str, Any] = field(default_factory=dict)
    has_parallel_arcs: bool = False
    implicit_weights: bool = False
    original: nx.Graph | None = None

    @property
    def n(self) -> int:
        return len(self.labels)

    @property
    def m(self) -> int:
        return len(self.tails)

    @cached_property
    def index(self) -> dict[Hashable, int]:
        return dict(zip(self.labels, range(self.n), strict=True))

    @cached_property
    def weight_types(self) -> set[type]:
        return set(map(type, self.weights if self.weights.dtype.hasobject else self.weights[:1].tolist()))

    def arcs(self, chosen: slice = slice(None)) -> list[tuple[int, int, Number]]:
        columns = (column[chosen].tolist() for column in (self.tails, self.heads, self.weights))
        return list(zip(*columns, strict=True))

    def labels_of(self, vertices: np.ndarray | list[int]) -> list[Hashable]:
        listed = vertices.tolist() if isinstance(vertices, np.ndarray) else vertices
        return list(map(self.labels.__getitem__, listed))

    def for_problem(self, problem: Problem) -> LabelledGraph:
        """The graph as the problem takes it. A symmetric matrix is undirected, unless the problem needs direction."""
        if self.attributes.get("counts_crossings") and not problem.counts_arcs:
            raise NotApplicable(
                f"A one-sided crossing instance (p ocr) is read as the graph whose fas is its number of crossings. "
                f"Its {problem} would mean nothing, so solve it with the problem fas."
            )
        if problem.needs_direction and not self.directed and self.attributes.get("symmetric_matrix"):
            return self.two_way().in_networkx_order()
        problem.check_direction(self.directed)
        return self.in_networkx_order()

    def two_way(self) -> LabelledGraph:
        """With two arcs for each undirected edge."""
        kept = interleaved(np.ones(self.m, bool), self.tails != self.heads)
        return replace(
            self,
            tails=interleaved(self.tails, self.heads)[kept],
            heads=interleaved(self.heads, self.tails)[kept],
            weights=np.repeat(self.weights, 2)[kept],
            directed=True,
            original=None,
        )

    def networkx_order(self) -> np.ndarray:
        """The arcs in the order in which networkx would list them, had they been added one by one."""
        return stable_order(self.tails if self.directed else np.minimum(self.tails, self.heads))

    def in_networkx_order(self) -> LabelledGraph:
        """Fingerprints and tie-breaks depend on the order of the arcs, so it must not depend on what carried them."""
        is_grouped = (self.tails[:-1] <= self.tails[1:]).all()
        if is_grouped and (self.directed or (self.tails <= self.heads).all()):
            return self
        order = self.networkx_order()
        tails = self.tails if self.directed else np.minimum(self.tails, self.heads)
        heads = self.heads if self.directed else np.maximum(self.tails, self.heads)
        return replace(self, tails=tails[order], heads=heads[order], weights=self.weights[order])
