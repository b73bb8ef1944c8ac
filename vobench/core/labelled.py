"""The user's graph as arrays. Readers and generators make it, and the judge scores orderings on it."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from vobench.core.errors import NotApplicable
from vobench.core.numbers import Number
from vobench.core.problems import PROBLEMS, Problem
from vobench.core.sorting import interleaved, stable_order

if TYPE_CHECKING:
    import networkx as nx

UNSTATED_DIRECTION = (
    "The file does not say whether its graph is directed. It is taken as directed. As undirected, values may differ."
)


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
        if problem.name in PROBLEMS and self.direction_matters(problem) and self.is_acyclic:
            raise ValueError(
                f"The file does not say whether its graph is directed. As arcs, its edges form no cycle, so {problem} "
                "would be 0. Give --undirected or --directed. For read_graph, that is directed=False or True."
            )
        return self.in_networkx_order()

    def direction_matters(self, problem: Problem) -> bool:
        """Whether its file leaves the direction open, and the problem has another value if the arcs are edges."""
        if problem.needs_direction or not (self.directed and self.attributes.get("direction_unstated")):
            return False
        return not (self._has_equal_opposites if problem.weighted else self._has_opposites)

    @cached_property
    def _has_equal_opposites(self) -> bool:
        return is_symmetric(self.n, self.tails, self.heads, self.weights)

    @cached_property
    def _has_opposites(self) -> bool:
        return is_symmetric(self.n, self.tails, self.heads, np.ones(self.m, bool))

    @cached_property
    def is_acyclic(self) -> bool:
        """Loops aside, as they cross no cut."""
        return self.component_sizes("strong").max(initial=0) <= 1

    def component_sizes(self, connection: str) -> np.ndarray:
        """`connection` is weak or strong."""
        from scipy import sparse
        from scipy.sparse.csgraph import connected_components

        if not self.n:
            return np.zeros(0, np.int64)
        pattern = sparse.csr_array((np.ones(self.m, bool), (self.tails, self.heads)), (self.n, self.n))
        return np.bincount(connected_components(pattern, connection=connection)[1])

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


def is_symmetric(n: int, tails: np.ndarray, heads: np.ndarray, weights: np.ndarray) -> bool:
    """Whether each of these distinct arcs has an opposite one of the same weight."""
    if not np.array_equal(np.bincount(tails, minlength=n), np.bincount(heads, minlength=n)):
        return False
    keys = tails * n + heads
    opposite_keys = heads * n + tails
    order = stable_order(keys)
    opposite_order = stable_order(opposite_keys)
    same_pairs = np.array_equal(keys[order], opposite_keys[opposite_order])
    return same_pairs and np.array_equal(weights[order], weights[opposite_order])
