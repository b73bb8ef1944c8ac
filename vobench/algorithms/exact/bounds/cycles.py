"""The cycles of a digraph as constraints: every ordering has a backward arc on each."""

import numpy as np

from vobench.algorithms.exact.bracket import Bracket
from vobench.graph import Graph
from vobench.kernels import cycles

Rows = tuple[np.ndarray, np.ndarray]  # (ends, arcs): cycle i is arcs[ends[i]:ends[i + 1]]

HOP = 1e-3  # added to each arc's length, so that of two violated cycles the shorter is preferred
USES = 3  # new cycles through one arc in one round
BATCH = 2**22  # arcs scanned between looks at the clock


class Cycles:
    """Arcs are numbered in the order of their tails."""

    def __init__(self, graph: Graph) -> None:
        self.n = graph.n
        self.start, arcs = graph.grouped_by(graph.tails)
        self.graph = Graph(graph.n, graph.tails[arcs], graph.heads[arcs], graph.weights[arcs])
        self.tails, self.heads, self.weights = self.graph.tails, self.graph.heads, self.graph.weights
        self.into = self.graph.grouped_by(self.heads)
        self.rng = np.random.default_rng(0)
        self.codes = self.rng.integers(2**62, size=len(arcs))

    def backward(self, order: list[int]) -> np.ndarray:
        position = np.argsort(order)
        return position[self.tails] > position[self.heads]

    def pack(self, bracket: Bracket) -> list[Rows]:
        """Prove the weight of a cycle packing as a lower bound, and return its cycles.

        A packing that matches an ordering has one backward arc on each cycle, so those come first, shortest first.
        """
        spare, backward = self.weights.copy(), self.backward(bracket.order)
        rounds = [(~backward, longest) for longest in (3, 4, 6, self.n)] + [(np.ones_like(backward), self.n)]
        total, found = 0, []
        for usable, longest in rounds:
            closing = np.flatnonzero(backward & (spare > 0))
            for batch in np.array_split(closing, 1 + len(closing) * len(spare) // BATCH):
                if bracket.deadline.passed:
                    raise TimeoutError
                packed, ends, arcs = cycles.pack(
                    self.start, self.tails, self.heads, spare, batch, usable, longest, 4 * len(spare)
                )
                total += int(packed)
                found.append((ends.copy(), arcs.copy()))
                bracket.work += len(ends) - 1
                bracket.prove(total)
        return found

    def violated(self, x: np.ndarray) -> Rows:
        """Some cycles with x(C) < 1, and none only if there is none."""
        length = x + HOP * (1 + 0.2 * self.rng.random(len(x)))
        for lengths in (length, x + 1e-9 / self.n):
            for sources in np.array_split(self.rng.permutation(self.n), 1 + self.n * len(x) // (4 * BATCH)):
                ends, arcs, totals = cycles.violated(
                    self.start, self.tails, self.heads, *self.into, x, lengths, sources, 16 * len(x)
                )
                if len(totals):
                    return cycles.spread_out(ends, arcs, np.argsort(totals, kind="stable"), self.codes, USES, len(x))
        return ends, arcs
