"""Decide whether a width is at most a bound, visiting only the vertex sets reachable within it.

The search itself is `kernels/chains.py`. Memory grows with the sets visited, never as a table of all 2^n.
"""

from functools import cache

import numpy as np

from vobench.algorithms.exact.searches import dominance
from vobench.core.graph import Graph, Order
from vobench.core.problems import Problem
from vobench.kernels import chains
from vobench.kernels.jit import narrowest
from vobench.runtime import memory
from vobench.runtime.clock import NEVER, Deadline

UNLIMITED = 2**62
SECONDS_PER_BYTE = 2e-8  # to grow the table, which cannot be interrupted; a cautious guess
SLICE = 2**22  # vertex updates between looks at the clock


class ChainSearch:
    """For cutwidth a chain is the start of an ordering. For pathwidth it is the end of one, read from the right."""

    def __init__(self, graph: Graph, problem: Problem, dominate: bool = True) -> None:
        """`dominate` applies the rules of `dominance.py`, which take about a millisecond to set up."""
        n = graph.n
        words = -(-graph.n // 64)
        self.n = n
        self.infinity = (graph.total if problem.counts_cuts else 0) + n + 1
        cell = np.dtype(np.int16) if 4 * self.infinity < 2**15 else narrowest(4 * self.infinity)
        memory.claim(n * n * (3 * cell.itemsize + 4), f"The search over {n} vertices")
        self.rows = np.zeros((n + 1, 64 * words), cell)
        self.gain = np.zeros_like(self.rows)
        self.gain[0, n:] = 3 * self.infinity
        rows = self.rows[:n, :n]
        reach = np.eye(n, 64 * words, dtype=bool)
        if problem.counts_cuts:
            rows[graph.tails, graph.heads] = graph.weights
            self.gain[0, :n] = rows.sum(axis=0)
            rows += rows.T
        else:
            reach[graph.tails, graph.heads] = True
            rows[:] = reach[:, :n].T
            self.gain[0, :n] = reach.sum(axis=1) - 1
        self.reach = _as_sets(reach)
        self.first_gains = self.gain[0, :n].copy()
        self.passive = np.zeros(n, bool)
        twins = np.full(n, -1)
        unit = 0
        if dominate and problem.counts_cuts and not cell.hasobject:
            self.passive, unit = dominance.passive_vertices(rows, self.first_gains)
            twins = dominance.earlier_twins(rows, self.first_gains, self.passive)
        partners = (rows == 2 * unit) & (self.passive | self.passive[:, None])
        self.function = chains.Function(
            rows=self.rows,
            reach=self.reach,
            codes=_codes(n),
            passive=_as_sets(self.passive),
            partners=_as_sets(partners),
            has_twin=_as_sets(twins >= 0),
            twin=twins,
        )
        self.stack = chains.Stack(
            gain=self.gain,
            width=np.zeros(n + 1, cell),
            sets=np.zeros((n + 1, 3, words), np.int64),
            hashes=np.zeros(n + 1, np.int64),
            chain=np.zeros(n, np.int64),
        )
        self.memo = np.zeros((2**10, words), np.int64)
        self.state = np.zeros(4, np.int64)
        self.limits = np.array([0, 0, 3 * self.infinity, unit], cell)
        self.question = (-1, n)
        self.started = 0

    @property
    def nodes(self) -> int:
        return int(self.state[chains.NODES])

    @property
    def next_bound(self) -> int:
        """After a failure: every chain is at least this wide."""
        return int(self.limits[chains.EXCEEDED])

    def start_at(self, members: np.ndarray, width: int) -> None:
        """For cutwidth: go on from the set in this mask, and not from the empty one. What has failed stays known."""
        gains = self.first_gains - members @ self.rows[: self.n, : self.n]
        self.gain[0, : self.n] = np.where(members, 3 * self.infinity, gains)
        self.stack.sets[0, chains.MEMBERS] = self.stack.sets[0, chains.COVERED] = members @ self.reach
        self.stack.width[0] = width
        self.stack.hashes[0] = np.bitwise_xor.reduce(self.function.codes[members])
        self.started = int(members.sum())

    def find(self, bound: int, length: int, budget: int = UNLIMITED, deadline: Deadline = NEVER) -> Order | None:
        """A chain within the bound, from the start to `length` vertices, or None. Raises TimeoutError at a limit."""
        if bound > self.question[0] or length != self.question[1]:  # what failed may now succeed
            self.memo[:] = 0
            self.state[chains.STORED] = 0
            self.limits[chains.EXCEEDED] = self.infinity
        self.question = bound, length
        self.limits[chains.BOUND] = bound
        self.state[chains.DEPTH] = 0
        self.state[chains.ENTERING] = 1
        length -= self.started
        steps = max(1, SLICE // self.n // (1000 if self.rows.dtype.hasobject else 1))
        while self.nodes < budget and not deadline.passed:
            if 2 * self.state[chains.STORED] >= len(self.memo):
                if deadline.remaining < SECONDS_PER_BYTE * self.memo.nbytes:
                    break
                self._grow()
            nodes = min(steps, len(self.memo) // 8, min(budget, UNLIMITED) - self.nodes)
            outcome = chains.search(self.function, self.stack, self.memo, self.state, self.limits, length, nodes)
            if outcome != chains.PAUSED:
                return self._found(bound, length) if outcome == chains.FOUND else None
        raise TimeoutError

    def _found(self, bound: int, length: int) -> Order:
        chain = self.stack.chain[:length].tolist()
        if self.stack.width[: length + 1].max() <= bound:
            return chain
        room = bound - int(self.stack.width[0])
        pull = self.rows[: self.n, : self.n]
        return dominance.with_partners_first(chain, pull, self.gain[0, : self.n], room, self.passive)

    def _grow(self) -> None:
        factor = 4 if self.memo.nbytes < 2**26 else 2
        memory.claim((factor + 1) * self.memo.nbytes, "The search's table of failed vertex sets")
        old = self.memo
        self.memo = np.zeros((factor * len(self.memo), self.memo.shape[1]), np.int64)
        chains.rehash(old, self.memo, self.function.codes)


@cache
def _codes(n: int) -> np.ndarray:
    """A random word for each vertex. Those of a set's members make its hash."""
    return np.random.default_rng(0).integers(2**62, size=n)


def _as_sets(masks: np.ndarray) -> np.ndarray:
    """Each row of a mask as 64-bit words."""
    *rows, n = masks.shape
    padded = np.zeros((*rows, n + -n % 64), bool)
    padded[..., :n] = masks
    return np.packbits(padded, axis=-1, bitorder="little").view("<i8").astype(np.int64)
