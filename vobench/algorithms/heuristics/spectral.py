"""Spectral orderings, one connected component after another. L is the Laplacian of w + wᵀ.

undirected   Sort by the Fiedler vector, which minimises the edges' squared lengths among real positions.
directed     Sort by the x that solves L x = in-weight - out-weight, which fits every arc a length of +1 by least
             squares. Where every vertex is balanced that says nothing, and the Fiedler vector is used.

Of the ordering and its reverse, the better is returned: an eigenvector has no sign.
"""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components, laplacian
from scipy.sparse.linalg import cg, eigsh
from threadpoolctl import ThreadpoolController

from vobench.core.graph import Graph
from vobench.core.problems import Problem
from vobench.core.solutions import Solution

DENSE_UP_TO = 400
_BLAS = ThreadpoolController()


def order(graph: Graph, problem: Problem, threads: int) -> Solution:
    if not graph.m:
        return Solution(list(range(graph.n)))
    weights = np.maximum(graph.real_weights / graph.real_weights.max(), 1e-12)
    w = sparse.csr_array((weights, (graph.tails, graph.heads)), shape=(graph.n, graph.n))
    count, component = connected_components(w, directed=False)
    position = np.zeros(graph.n)
    with _BLAS.limit(limits=1):  # more threads would sum in another order
        for i in np.flatnonzero(np.bincount(component, minlength=count) > 1):
            vertices = np.flatnonzero(component == i)
            position[vertices] = _positions(w[vertices][:, vertices])
    best = np.lexsort((position.round(10), component)).tolist()
    return Solution(min(best, best[::-1], key=lambda ordering: graph.cost(problem, ordering)), work=graph.m)


def _positions(w: sparse.csr_array) -> np.ndarray:
    matrix = sparse.csc_array(laplacian(w + w.T))
    n = w.shape[0]
    imbalance = w.sum(axis=0) - w.sum(axis=1)
    if np.abs(imbalance).max() > 1e-9 * w.max():
        return cg(matrix, imbalance - imbalance.mean(), rtol=1e-10, maxiter=10 * n)[0]
    if n <= DENSE_UP_TO:
        return np.linalg.eigh(matrix.toarray())[1][:, 1]
    values, vectors = eigsh(matrix, k=2, sigma=-1e-6, v0=np.random.default_rng(0).random(n), tol=1e-8)
    return vectors[:, values.argmax()]
