"""Proposition 1 over Strassen's product, in integers: O*(2^(n·log2(7)/3)) = O*(1.913^n) in the worst case."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from vobench.algorithms.min_cut import Cuts
from vobench.algorithms.min_cut.matmul import lightest_by_guessing
from vobench.algorithms.min_cut.tripartite import lightest_cuts
from vobench.core.graph import Graph
from vobench.runtime import memory

LEAF = 16  # blocks with a side this short are multiplied the school way


def minimum_cuts(graph: Graph, sizes: Sequence[int], threads: int) -> Cuts:
    return lightest_cuts(graph, sizes, partial(lightest_by_guessing, product=strassen_product))


def strassen_product(x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, int]:
    """(x @ y, the number of multiplications). Sums may wrap on the way, which the ring of int32 undoes."""
    levels = ((min(*x.shape, y.shape[1]) - 1) // LEAF).bit_length()
    memory.check(24 * max(x.size, y.size) * 7**levels // 4**levels, "Strassen's product")
    product, multiplications = _multiply(_padded(x, 1 << levels), _padded(y, 1 << levels), levels)
    return product[0, : len(x), : y.shape[1]], multiplications


def _padded(x: np.ndarray, multiple: int) -> np.ndarray:
    padded = np.zeros((1, *(side + -side % multiple for side in x.shape)), np.int32)
    padded[0, : x.shape[0], : x.shape[1]] = x
    return padded


def _multiply(x: np.ndarray, y: np.ndarray, levels: int) -> tuple[np.ndarray, int]:
    """Multiply two stacks of matrices. The seven half-size products of all of them form the next level's stack."""
    if not levels:
        return x @ y, x.size * y.shape[2]
    a, b, c, d = _quarters(x)
    e, f, g, h = _quarters(y)
    products, multiplications = _multiply(
        np.concatenate([a + d, c + d, a, d, a + b, c - a, b - d]),
        np.concatenate([e + h, e, f - h, g - e, h, e + f, g + h]),
        levels - 1,
    )
    m1, m2, m3, m4, m5, m6, m7 = products.reshape(7, len(x), *products.shape[1:])
    result = np.empty((len(x), x.shape[1], y.shape[2]), x.dtype)
    for quarter, value in zip(_quarters(result), (m1 + m4 - m5 + m7, m3 + m5, m2 + m4, m1 - m2 + m3 + m6), strict=True):
        quarter[:] = value
    return result, multiplications


def _quarters(x: np.ndarray) -> tuple[np.ndarray, ...]:
    rows = x.shape[1] // 2
    columns = x.shape[2] // 2
    return x[:, :rows, :columns], x[:, :rows, columns:], x[:, rows:, :columns], x[:, rows:, columns:]
