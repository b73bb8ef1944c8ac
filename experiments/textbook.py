"""The Held-Karp loop as a textbook gives it, compiled by numba. Its time on a 24-vertex tournament is the unit U."""

import numba
import numpy as np


@numba.njit
def feedback_arc_set(w: np.ndarray) -> int:
    """For each subset, for each last vertex, sum its arcs."""
    n = len(w)
    least = np.zeros(1 << n, np.int64)
    for subset in range(1, 1 << n):
        best = 1 << 62
        for last in range(n):
            if subset >> last & 1:
                cost = least[subset ^ 1 << last]
                for other in range(n):
                    if subset >> other & 1:
                        cost += w[last, other]
                best = min(best, cost)
        least[subset] = best
    return least[-1]
