"""For pathwidth a hub counts once, however far it reaches. So arrange the other vertices, and open each hub in time."""

import numpy as np
from scipy import sparse

from vobench.algorithms.heuristics.tuning import WIDTHS


def has_hubs(weights: sparse.csr_array) -> bool:
    degrees = np.diff(weights.indptr)
    return bool(degrees.max() > WIDTHS.hub_degree * np.median(degrees))


def discounted(weights: sparse.csr_array) -> sparse.csr_array:
    """An edge weighs one over the square of its ends' larger degree, scaled so that the lightest weighs 1."""
    degrees = np.diff(weights.indptr)
    lightness = degrees.max() / np.maximum(np.repeat(degrees, degrees), degrees[weights.indices])
    return sparse.csr_array((lightness * lightness, weights.indices, weights.indptr), weights.shape)


def opened(weights: sparse.csr_array, order: np.ndarray) -> np.ndarray:
    return by_first_neighbour(weights, order, np.diff(weights.indptr))


def by_first_neighbour(weights: sparse.csr_array, order: np.ndarray, rank: np.ndarray | None = None) -> np.ndarray:
    """Move each vertex just before its first neighbour, or its first of a lower `rank`.

    Without ranks, the undirected pathwidth is then at most that of the reversed ordering.
    """
    position = np.argsort(order)
    met = position[weights.indices]
    if rank is not None:
        is_lower = rank[weights.indices] < np.repeat(rank, np.diff(weights.indptr))
        met = np.where(is_lower, met, len(order))
    first = np.minimum.reduceat(met, weights.indptr[:-1])
    return np.lexsort((-position, np.minimum(first, position)))
