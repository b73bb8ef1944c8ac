"""Decide whether a width is at most a bound, visiting only the vertex sets reachable within it.

The search itself is `kernels/chains.py`. Memory grows with the sets visited, never as a table of all 2^n.
"""

import numpy as np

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

    def __init__(self, graph: Graph, problem: Problem) -> None:
        n = graph.n
        words = -(-graph.n // 64)
        self.n = n
        self.infinity = (graph.total if problem.counts_cuts else 0) + n + 1
        cell = np.dtype(np.int16) if 4 * self.infinity < 2**15 else narrowest(4 * self.infinity)
        memory.claim(3 * n * n * cell.itemsize, f"The search over {n} vertices")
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
        self.reach = np.packbits(reach, axis=1, bitorder="little").view("<i8").astype(np.int64)
        self.codes = np.random.default_rng(0).integers(2**62, size=n)
        self.width = np.zeros(n + 1, cell)
        self.sets = np.zeros((n + 1, 3, words), np.int64)
        self.hashes = np.zeros(n + 1, np.int64)
        self.chain = np.zeros(n, np.int64)
        self.memo = np.zeros((2**10, words), np.int64)
        self.state = np.zeros(4, np.int64)
        self.limits = np.zeros(3, cell)
        self.question = (-1, n)
        self.started = 0
        self.first_gains = self.gain[0, :n].copy()

    @property
    def nodes(self) -> int:
        return int(self.state[chains.NODES])

    @property
    def next_bound(self) -> int:
        """After a failure: every chain is at least this wide."""
        return int(self.limits[1])

    def start_at(self, members: np.ndarray, width: int) -> None:
        """For cutwidth: go on from the set in this mask, and not from the empty one. What has failed stays known."""
        gains = self.first_gains - members @ self.rows[: self.n, : self.n]
        self.gain[0, : self.n] = np.where(members, 3 * self.infinity, gains)
        self.sets[0, chains.MEMBERS] = self.sets[0, chains.COVERED] = members @ self.reach
        self.width[0] = width
        self.hashes[0] = np.bitwise_xor.reduce(self.codes[members])
        self.started = int(members.sum())

    def find(self, bound: int, length: int, budget: int = UNLIMITED, deadline: Deadline = NEVER) -> Order | None:
        """A chain within the bound, from the start to `length` vertices, or None. Raises TimeoutError at a limit."""
        if bound > self.question[0] or length != self.question[1]:  # what failed may now succeed
            self.memo[:] = 0
            self.state[chains.STORED] = 0
            self.limits[1] = self.infinity
        self.question = bound, length
        self.limits[0] = bound
        self.limits[2] = 3 * self.infinity
        self.state[chains.DEPTH] = 0
        self.state[chains.ENTERING] = 1
        length -= self.started
        steps = max(1, SLICE // self.n // (1000 if self.rows.dtype.hasobject else 1))
        while self.nodes < budget and not deadline.passed:
            if 2 * self.state[chains.STORED] >= len(self.memo):
                if deadline.remaining < SECONDS_PER_BYTE * self.memo.nbytes:
                    break
                self._grow()
            outcome = chains.search(
                *(self.rows, self.reach, self.codes, self.gain, self.width, self.sets, self.hashes, self.chain),
                *(
                    self.memo,
                    self.state,
                    self.limits,
                    length,
                    min(steps, len(self.memo) // 8, min(budget, UNLIMITED) - self.nodes),
                ),
            )
            if outcome != chains.PAUSED:
                return self.chain[:length].tolist() if outcome == chains.FOUND else None
        raise TimeoutError

    def _grow(self) -> None:
        factor = 4 if self.memo.nbytes < 2**26 else 2
        memory.claim((factor + 1) * self.memo.nbytes, "The search's table of failed vertex sets")
        old = self.memo
        self.memo = np.zeros((factor * len(self.memo), self.memo.shape[1]), np.int64)
        chains.rehash(old, self.memo, self.codes)
