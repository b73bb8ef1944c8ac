"""Split a graph into components that can be ordered apart, and shrink them by rules that keep an optimal ordering.

Each of our problems splits into strong components: in topological order, no arc between two of them points backward.
For fas, two more rules repeat as long as they apply:

- Opposite arcs cancel, since every ordering pays the lighter one.
- If v's only in-arc, from u, weighs at least as much as all its out-arcs, then v loses nothing by standing right after
  u, and the two are merged. Likewise for an only out-arc.

Each rule changes the cost of all remaining orderings by one constant.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from vobench.core.errors import NotApplicable
from vobench.core.graph import Graph, Order, Vertices
from vobench.core.problems import Problem
from vobench.core.sorting import summed
from vobench.kernels import structure
from vobench.runtime.clock import NEVER, Deadline

CLOSURE_UP_TO = 64  # vertices
MAX_ROUNDS = 50  # each takes O(m log m), and circuits are done in about ten


class Reduction:
    """`components` are the strong components of two or more vertices. `lift` lays their orderings out as one."""

    def __init__(self, graph: Graph, problem: Problem, deadline: Deadline = NEVER) -> None:
        if not problem.splits:
            raise NotApplicable(f"{problem} does not say that a graph may be split into its strong components.")
        self._graph = graph
        self._run = np.arange(graph.n)  # the vertex that each original one is now part of
        self._within = np.zeros(graph.n, np.int64)  # and its place in that run
        self._home = np.zeros(graph.n, np.int64)  # each vertex's component, in topological order
        self._split()
        for _ in range(MAX_ROUNDS if problem.counts_arcs else 0):
            arcs = self._graph.m
            if deadline.passed or not arcs:
                break
            self._cancel()
            self._merge(after=True)
            self._merge(after=False)
            if self._graph.m == arcs:
                break
            self._split()
        self._layout = np.argsort(self._home, kind="stable")
        self._starts, self.components = self._cut_out()

    def lift(self, orders: Sequence[Vertices]) -> Order:
        layout = self._layout.copy()
        for start, order in zip(self._starts, orders, strict=True):
            layout[start : start + len(order)] = self._layout[start + np.asarray(order)]
        return np.lexsort((self._within, np.argsort(layout)[self._run])).tolist()

    def _split(self) -> None:
        graph = self._graph
        home = _strong_components(graph)
        # Arcs dropped in an earlier round still need the earlier components in their order.
        self._home = np.unique(self._home * graph.n + home, return_inverse=True)[1]
        self._keep(home[graph.tails] == home[graph.heads])

    def _keep(self, kept: np.ndarray) -> None:
        if not kept.all():
            graph = self._graph
            self._graph = replace(graph, tails=graph.tails[kept], heads=graph.heads[kept], weights=graph.weights[kept])

    def _cancel(self) -> None:
        graph = self._graph
        rising = self._graph.tails < self._graph.heads
        keys = np.minimum(graph.tails, graph.heads) * graph.n + np.maximum(graph.tails, graph.heads)
        pairs, net = summed(keys, np.where(rising, graph.weights, -graph.weights))
        if len(pairs) < len(keys):
            low, high = np.divmod(pairs, graph.n)
            tails = np.where(net > 0, low, high)
            heads = np.where(net > 0, high, low)
            self._graph = replace(graph, tails=tails, heads=heads, weights=abs(net))
            self._keep(net != 0)

    def _merge(self, after: bool) -> None:
        """All vertices at once: a merge leaves its host with no more out-weight than before."""
        graph = self._graph if after else self._graph.reversed()
        onward = np.zeros(graph.n, graph.weights.dtype)
        np.add.at(onward, graph.tails, graph.weights)
        only = (np.bincount(graph.heads, minlength=graph.n)[graph.heads] == 1) & (graph.weights >= onward[graph.heads])
        if not only.any():
            return
        chain, place = structure.chain_up(graph.heads[only], graph.tails[only], graph.n)
        members = np.lexsort((self._within, (place if after else -place)[self._run]))
        self._within[members] = np.arange(len(members))
        self._run = chain[self._run]
        self._graph = self._graph.contracted(chain, int(chain.max()) + 1)
        self._home = self._home[place == 0]

    def _cut_out(self) -> tuple[list[int], list[Graph]]:
        graph = self._graph
        sizes = np.bincount(self._home)
        if len(sizes) == 1 < graph.n:
            return [0], [graph.reweighted(graph.weights) if graph.weights.dtype.hasobject else graph]
        starts = np.cumsum(sizes) - sizes
        name = np.argsort(self._layout) - starts[self._home]
        first, arcs = graph.grouped_by(self._home[graph.tails])
        tails = name[graph.tails[arcs]]
        heads = name[graph.heads[arcs]]
        weights = graph.weights[arcs]
        components = []
        for i in np.flatnonzero(sizes > 1).tolist():
            own = slice(first[i], first[i + 1])
            component = Graph(int(sizes[i]), tails[own], heads[own], weights[own], graph.directed, graph.tolerance)
            components.append(component.reweighted(component.weights) if weights.dtype.hasobject else component)
        return starts[sizes > 1].tolist(), components


def _strong_components(graph: Graph) -> np.ndarray:
    """A number for each vertex's component. No arc leads to a lower one. A small graph needs no kernel for this."""
    if not 0 < graph.n <= CLOSURE_UP_TO:
        return structure.strong_components(graph.out.start, graph.out.ends)
    reach = np.eye(graph.n, dtype=np.float32)  # for a fast product; whole numbers this small are exact
    reach[graph.tails, graph.heads] = 1
    for _ in range(graph.n.bit_length()):
        reach = np.minimum(reach @ reach, 1)
    ancestors = np.count_nonzero(reach, axis=0)
    first_member = (reach * reach.T).argmax(axis=0)
    return np.unique(ancestors * graph.n + first_member, return_inverse=True)[1]
