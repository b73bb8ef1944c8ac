"""Proposition 1: guess the lightest triangle's edge weights, and detect it by a product of 0/1 matrices.

Two weights are guessed. Their product marks every pair of nodes that such a path joins, so the third is read off.
Guesses that cannot beat the best triangle so far are passed over. Work is the number of scalar multiplications.
"""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from functools import cache, partial

import numpy as np
from threadpoolctl import ThreadpoolController

from vobench.algorithms.min_cut import Cuts
from vobench.algorithms.min_cut.tripartite import Triangle, Tripartite, lightest_cuts
from vobench.core.errors import NotApplicable
from vobench.core.graph import Graph
from vobench.runtime import clock

MAX_GUESSES = 2**18  # for one tripartite graph

Product = Callable[[np.ndarray, np.ndarray], tuple[np.ndarray, int]]


def minimum_cuts(graph: Graph, sizes: Sequence[int], threads: int) -> Cuts:
    with blas_threads(threads):
        return lightest_cuts(graph, sizes, partial(lightest_by_guessing, product=blas_product))


def blas_product(x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, int]:
    """Only zero or not matters, and a float sum of ones never rounds to zero."""
    return x.astype(np.float32) @ y.astype(np.float32), len(x) * y.size


def blas_threads(threads: int) -> AbstractContextManager:
    return _controller().limit(limits=threads, user_api="blas")


@cache
def _controller() -> ThreadpoolController:
    with clock.paused():
        return ThreadpoolController()


def lightest_by_guessing(graph: Tripartite, below: int, product: Product) -> tuple[Triangle | None, int]:
    firsts = np.unique(graph.a).tolist()
    seconds = np.unique(graph.b).tolist()
    least_third = int(graph.c.min())
    if len(firsts) * len(seconds) > MAX_GUESSES:
        raise NotApplicable(
            f"This cut method guesses edge weights, and here there are {len(firsts) * len(seconds):,} pairs to guess "
            f"(the limit is {MAX_GUESSES:,}). Use small integer weights, the method 'rounded' with a larger epsilon, "
            "or 'auto'."
        )
    found = None
    work = 0
    for first in firsts:
        x = graph.a == first
        for second in seconds:
            if first + second + least_third >= below:
                break
            y = graph.b == second
            paths, multiplications = product(x, y)
            work += multiplications
            closing = (paths > 0) & (graph.c < below - first - second)
            if closing.any():
                ends = np.argwhere(closing)
                i, m = ends[graph.c[closing].argmin()].tolist()
                found = i, int((x[i] & y[:, m]).argmax()), m
                below = graph.weight(found)
    return found, work
