"""Graphs on which the paper's algorithms, at their default parameters, come as near to their factors as they can.

In each, the cut or prefix that the algorithm must take is the only minimum, and the harm does not depend on how a tie
within a side is broken. So every relabelling does as badly. A builder returns weighted edges on 0..n-1.
"""

from collections.abc import Iterable
from itertools import pairwise, permutations, product
from random import Random

from vobench.algorithms.catalogue import ALGORITHMS
from vobench.core.errors import NotApplicable
from vobench.theory import smallest_side

Edges = list[tuple[int, int, int]]

LEAST = 6  # vertices
UNIT = 1000  # the ratios fall short of their limits by about its inverse
FIXED = 10 * UNIT  # an arc that no ordering in question turns backward


def bisection(rng: Random, n: int) -> Edges:
    """Two fixed paths, of which the first is closed to a cycle. The optimum cuts that cycle, and interleaves the paths.

    Every bisection cuts it too, but the one that takes the whole first path. That pays just less, for another arc.
    """
    _check(n)
    return _two_paths(n // 2, n)


def boosted(rng: Random, n: int) -> Edges:
    """The same behind a vertex that must come first at a cost, and with a sink that is just cheaper to put first."""
    _check(n)
    sink = n - 2
    first = n - 1
    return [*_two_paths((n - 1) // 2, n - 2), (n - 3, sink, UNIT - 1), (first, 0, FIXED), (0, first, UNIT)]


def arrangement(rng: Random, n: int) -> Edges:
    """A heavy path, and a light one of k0 vertices, joined at their middles by an edge that is just lighter."""
    light = _smallest_side(n)
    heavy = UNIT * n**2
    joint = light // 2, (light + n) // 2, heavy - 1
    return [*_path(range(light), 1), *_path(range(light, n), heavy), joint]


def directed_arrangement(rng: Random, n: int) -> Edges:
    """Fixed paths A and B around a two-way path M. The lightest cut puts B in front, and an arc into it spans all."""
    side = max(2, _smallest_side(n)) - 1
    heavy = UNIT * n**2
    a = range(side)
    m = range(side, n - side)
    b = range(n - side, n)
    fixed = heavy * n**2
    arcs = [*_path(a, fixed), *_path(b, fixed), *_path(m, heavy), *_path(m[::-1], heavy)]
    arcs += [*((a[-1], v, fixed) for v in m), *((v, m[-1], fixed) for v in m[:-1])]
    arcs += [(m[-1], b[0], heavy - 1), (b[0], a[0], 1)]
    if side > 1:
        arcs.append((b[-1], b[0], 1))
    return list({arc[:2]: arc for arc in sorted(arcs, key=lambda arc: arc[2])}.values())


def pathwidth(rng: Random, n: int) -> Edges:
    """With p the prefix's size: a band of width p, all of which points to p - 1 gates, which point to one more vertex.

    The gates and that vertex are the only prefix narrower than p. They then stay open while the band is laid out.
    """
    _check(n)
    size = prefix_size(n)
    gates = range(1, size)
    band = range(size, n)
    arcs = [(u, v) for u, v in permutations(band, 2) if abs(u - v) <= size]
    return [(u, v, 1) for u, v in (*arcs, *product(band, gates), *product(gates, [0]))]


def prefix_size(n: int) -> int:
    return max(1, round(ALGORITHMS["prefix_split"].parameters["alpha"].default * n))


def _two_paths(first: int, n: int) -> Edges:
    arcs = [*_path(range(first), FIXED), *_path(range(first, n), FIXED), (0, first, FIXED)]
    return [*arcs, (first - 1, 0, UNIT), (first, 1, UNIT - 1)]


def _path(vertices: Iterable[int], weight: int) -> Edges:
    return [(u, v, weight) for u, v in pairwise(vertices)]


def _smallest_side(n: int) -> int:
    _check(n)
    return smallest_side(n, ALGORITHMS["balanced_cut"].parameters["alpha"].default)


def _check(n: int) -> None:
    if n < LEAST:
        raise NotApplicable(f"A tight family needs at least {LEAST} vertices, not {n}.")
