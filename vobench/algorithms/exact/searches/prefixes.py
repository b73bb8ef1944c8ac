"""Feedback arc set by a search over prefixes, bounded by triangle packings. It suits dense graphs."""

import numpy as np

from vobench.algorithms.exact.subproblem import Subproblem
from vobench.algorithms.exact.tuning import CYCLES
from vobench.kernels import prefixes

MOST_VERTICES = 64  # a set is one word
SCALE = 2**10  # the packing is rounded down to this fraction of a unit
MOST_WEIGHT = 2**48
MEMO_BITS = 22  # 64 MiB, which is touched only as it fills
BATCH = 2**8  # nodes between looks at the clock


def search(subproblem: Subproblem, budget: int) -> None:
    """Close the subproblem, or give up after this many nodes."""
    n = subproblem.graph.n
    w = np.zeros((64, 64), np.int64)
    w[:n, :n] = subproblem.graph.matrix.astype(np.int64) * SCALE
    arc = w > 0
    rising = np.triu(np.ones_like(w, bool), 1)
    a, b, c = np.nonzero((arc & rising)[:, :, None] & arc[None] & (arc.T & rising)[:, None])
    triangles = np.zeros((n + 1, len(a) + 1, 3), np.uint16)
    triangles[0, :-1] = np.random.default_rng(0).permutation(np.column_stack((64 * a + b, 64 * b + c, 64 * c + a)))
    amounts = np.zeros(triangles.shape[:2], np.float32)
    prices = np.zeros((n + 1, w.size), np.float32)
    stack = np.zeros((n + 1, 5, n), np.int64)
    path = np.zeros((n + 1, 5), np.int64)
    stack[0, prefixes.INFLOW] = stack[0, prefixes.RISE] = w.sum(axis=0)[:n]
    stack[0, prefixes.LEAD] = (w - w.T).sum(axis=1)[:n]
    path[0, prefixes.UNTRIED] = (stack[0, prefixes.LEAD] >= 0) @ (1 << np.arange(n))
    path[0, prefixes.TRIANGLES] = len(a)
    soft = (CYCLES.softness / np.maximum(w, 1)).astype(np.float32).ravel()
    memo = np.zeros((2**MEMO_BITS, 2), np.int64)
    state = prefixes.State(w.ravel(), soft, stack, path, triangles, amounts, prices, memo)

    depth = nodes = 0
    while nodes < budget and not subproblem.over:
        limit = (subproblem.target_bound - 1) * SCALE
        outcome, depth, visited = prefixes.search(state, limit, depth, min(BATCH, budget - nodes))
        nodes += visited
        subproblem.work += visited
        if outcome == prefixes.FOUND:
            subproblem.offer(path[:n, prefixes.VERTEX])
        elif outcome == prefixes.FAILED:
            subproblem.prove(subproblem.target_bound)
