"""Smooth functions on a graph whose level sets are straight fronts.

Where the Laplacian's second eigenvalue repeats, a Fiedler vector is any mix of its waves, and its fronts run askew.
Annealing cannot turn such a front. Two measures tell a single wave from a mix: its values have a smaller sum of fourth
powers, and its differences along the edges mostly a smaller sum. So minimise either in the span of the low
eigenvectors.

Nothing here calls BLAS or LAPACK. Their rounding differs by machine, and would turn a repeated eigenvalue's vectors.
"""

import itertools
import math

import numpy as np
from scipy import sparse

from vobench.algorithms.heuristics.tuning import WAVES
from vobench.runtime.budget import Budget

STEPS_PER_ENTRY = 1
STEPS_PER_ARRAY = 2000  # what numpy adds to each operation


class Waves:
    """The low eigenvectors of a connected graph, as well as the budget allows. `weights` is symmetric."""

    def __init__(self, weights: sparse.csr_array, budget: Budget, rng: np.random.Generator) -> None:
        self._rng = rng
        self._vectors = _low_eigenvectors(weights, budget, rng)
        self._values = np.ascontiguousarray(self._vectors[:, rng.permutation(weights.shape[0])[: WAVES.sample]])
        edges = sparse.triu(weights).tocoo()
        sample = rng.permutation(edges.nnz)[: WAVES.sample]
        self._weights = edges.data[sample] / edges.data.max()
        self._slopes = np.ascontiguousarray(self._vectors[:, edges.row[sample]] - self._vectors[:, edges.col[sample]])

    def straight(self, count: int, is_even: bool, budget: Budget) -> np.ndarray:
        """A mix of the first `count` vectors, from a random start, in units of its mean difference along an edge.

        It minimises the fourth powers of its values if `is_even`, and otherwise its differences.
        """
        vectors = self._vectors[:count]
        slopes = self._slopes[:count]
        rows = self._values[:count] if is_even else slopes
        mix = _unit(self._rng.random(len(rows)) - 0.5)
        turn = WAVES.first_turn
        while turn > WAVES.last_turn:
            mixed = _mixed(mix, rows)
            pulls = mixed * mixed * mixed if is_even else self._weights * np.sign(mixed)
            gradient = (rows * pulls).sum(axis=1)
            gradient -= (gradient * mix).sum() * mix
            mix = _unit(mix - turn * _unit(gradient))
            turn *= WAVES.damping
            budget.spend(2 * STEPS_PER_ENTRY * rows.size + 15 * STEPS_PER_ARRAY)
        return _mixed(mix, vectors) / max(np.abs(_mixed(mix, slopes)).mean(), 1e-100)


def _low_eigenvectors(weights: sparse.csr_array, budget: Budget, rng: np.random.Generator) -> np.ndarray:
    """One a row, without the constant one: subspace iteration under Chebyshev filters."""
    n = weights.shape[0]
    degrees = np.maximum(weights @ np.ones(n), 1)  # beside huge weights, the others are rounded to 0
    # Of the random walk, so that a hub does not stretch the spectrum. Its eigenvalues are from 0 to 2.
    root = np.sqrt(degrees)
    scaling = sparse.diags_array(1 / root)
    laplacian = sparse.csr_array(sparse.eye_array(n) - scaling @ weights @ scaling)
    constant = _unit(root)
    vectors = rng.random((min(WAVES.vectors, n - 1), n)) - 0.5
    cutoff = 1.0
    for _ in range(WAVES.filters):
        vectors = _orthonormal(_filtered(laplacian, vectors, cutoff, budget), constant)
        images = np.ascontiguousarray((laplacian @ vectors.T).T)
        values, mixes = _eigenpairs(np.array([(vectors * image).sum(axis=1) for image in images]))
        vectors = np.array([_mixed(mix, vectors) for mix in mixes])
        budget.spend(len(vectors) ** 2 * (4 * STEPS_PER_ENTRY * n + 20 * STEPS_PER_ARRAY))
        cutoff = float(np.clip(values[-1], WAVES.least_cutoff, 1))
        if budget.over:
            break
    return vectors / root


def _filtered(laplacian: sparse.csr_array, vectors: np.ndarray, cutoff: float, budget: Budget) -> np.ndarray:
    """Damp the eigenvalues from `cutoff` to 2 against those below."""
    identity = sparse.eye_array(laplacian.shape[0])
    doubled = sparse.csr_array((laplacian - (1 + cutoff / 2) * identity) * (4 / (2 - cutoff)))
    before = np.ascontiguousarray(vectors.T)
    now = doubled @ before / 2
    for _ in range(int(WAVES.sharpness / math.sqrt(2 * cutoff))):
        if budget.over:
            break
        before, now = now, doubled @ now - before
        budget.spend(STEPS_PER_ENTRY * doubled.nnz * len(vectors) + 10 * STEPS_PER_ARRAY)
    return np.ascontiguousarray(now.T)


def _orthonormal(vectors: np.ndarray, constant: np.ndarray) -> np.ndarray:
    basis = [constant]
    for vector in vectors:
        for other in basis:
            vector = vector - (vector * other).sum() * other
        basis.append(_unit(vector))
    return np.array(basis[1:])


def _eigenpairs(matrix: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Of a small symmetric matrix, roughly, by Jacobi's rotations: the rising values, and a row for each vector."""
    size = len(matrix)
    both = np.hstack((matrix, np.eye(size)))
    for _, (p, q) in itertools.product(range(WAVES.rotation_sweeps), itertools.combinations(range(size), 2)):
        gap = both[q, q] - both[p, p]
        coupling = 2 * both[p, q]
        if abs(coupling) <= 1e-6 * abs(gap):
            continue
        radius = math.sqrt(gap * gap + coupling * coupling)
        tangent = coupling / (gap + math.copysign(radius, gap))
        cosine = 1 / math.sqrt(1 + tangent * tangent)
        for rows in (both, both.T):
            rows[p], rows[q] = cosine * (rows[p] - tangent * rows[q]), cosine * (rows[q] + tangent * rows[p])
    rising = np.argsort(both.diagonal(), kind="stable")
    return both.diagonal()[rising], both[rising, size:]


def _mixed(mix: np.ndarray, rows: np.ndarray) -> np.ndarray:
    return (mix[:, None] * rows).sum(axis=0)


def _unit(vector: np.ndarray) -> np.ndarray:
    return vector / max(math.sqrt((vector * vector).sum()), 1e-300)
