"""Proposition 5: a (1+ε)-cut for any weights, with one round of matrix products for each doubling of the scale.

At scale T, edges above T are dropped and the rest are rounded down to a unit of about εT/6, which leaves O(1/ε)
levels. A triangle whose heaviest edge is in (T/2, T] weighs more than T/2 and loses at most εT/2 to rounding.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from vobench.algorithms.min_cut import Cuts
from vobench.algorithms.min_cut.matmul import blas_product, blas_threads, lightest_by_guessing
from vobench.algorithms.min_cut.tripartite import Triangle, Tripartite, lightest_cuts
from vobench.core.graph import Graph
from vobench.kernels.jit import narrowest


def minimum_cuts(graph: Graph, sizes: Sequence[int], threads: int, epsilon: float) -> Cuts:
    error = Fraction(str(epsilon))
    with blas_threads(threads):
        cuts = lightest_cuts(graph, sizes, lambda tripartite, below: _light_triangle(tripartite, below, error))
    return replace(cuts, lower_bounds=[math.ceil(value / (1 + error)) for value in cuts.values])


def _light_triangle(graph: Tripartite, below: int, epsilon: Fraction) -> tuple[Triangle | None, int]:
    edges = graph.a, graph.b, graph.c
    found = None
    work = 0
    heaviest = max(int(x.max()) for x in edges)
    scale = max(1, *(int(x.min()) for x in edges))
    while True:
        unit = math.floor(min(epsilon, Fraction(1)) * scale / 6) + 1
        dropped = 3 * (scale // unit) + 1
        levels = (np.where(x > scale, dropped, x // unit).astype(narrowest(4 * dropped)) for x in edges)
        rounded = Tripartite(*levels)
        triangle, spent = lightest_by_guessing(rounded, min(dropped, -(-below // unit)), blas_product)
        work += spent
        if triangle is not None and graph.weight(triangle) < below:
            found = triangle
            below = graph.weight(triangle)
        if scale >= min(below - 1, heaviest):
            return found, work
        scale = min(2 * scale, heaviest)
