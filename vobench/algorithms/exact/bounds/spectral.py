"""Lower bounds from the Laplacian L of w + wᵀ, after Juvan and Mohar. They are the strong ones on random graphs.

A set of k vertices has at least λ₂ k(n-k)/n of w + wᵀ on its boundary. Of that, the arcs into it weigh half, plus half
of its in-weight less its out-weight.

An eigensolver may err upward, so its λ is only a guess. It is below λ₂ if L - λI + cJ is positive definite, with J all
ones. That holds if Cholesky's method in floats succeeds with the diagonal lowered by a bound on its rounding errors
(Rump, "Verification of positive definiteness").
"""

import math
from fractions import Fraction

import numpy as np
from scipy import linalg

from vobench.algorithms.min_cut.matmul import blas_threads
from vobench.core.graph import Graph

STEPS_PER_CUBE = 0.15  # times n³
BITS = 30  # of the weights, rounded down, so that every entry and its sums are exact in a float


def cut_lower_bounds(graph: Graph) -> list[int]:
    """For k = 0..n, at most the least cut with k vertices on its left."""
    n = graph.n
    shift = max(0, int(graph.weights.max()).bit_length() - BITS)
    w = np.zeros((n, n))
    w[graph.tails, graph.heads] = graph.weights >> shift
    with blas_threads(1):
        connectivity = _below_second_eigenvalue(np.diag((w + w.T).sum(axis=0)) - w - w.T)
    nets = np.append(0, np.cumsum(np.sort(w.sum(axis=0) - w.sum(axis=1)).astype(np.int64))).tolist()
    return [max(0, math.ceil((connectivity * k * (n - k) / n + nets[k]) / 2)) << shift for k in range(n + 1)]


def _below_second_eigenvalue(laplacian: np.ndarray) -> Fraction:
    n = len(laplacian)
    guess = float(linalg.eigh(laplacian, eigvals_only=True, subset_by_index=(1, 1))[0]) * (1 - 1e-6)
    lifted = laplacian + (math.ceil(max(guess, 0) / n) + 1)  # whole numbers, so this is exact
    # Rump's bound is about (n + 1) 2^-53 times the trace. Eight times that also covers the subtraction below.
    margin = (n + 2) * 2.0**-50 * lifted.trace()
    try:
        linalg.cholesky(lifted - guess * np.eye(n))
    except linalg.LinAlgError:
        return Fraction(0)
    return max(Fraction(0), Fraction(guess) - Fraction(margin))
