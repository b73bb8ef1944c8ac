"""The lightest triangle by a min-plus product: exact for any weights, and looks at every one of the C(n, k) cuts."""

from collections.abc import Sequence

import numpy as np

from vobench.algorithms.min_cut import Cuts
from vobench.algorithms.min_cut.tripartite import Triangle, Tripartite, lightest_cuts
from vobench.core.graph import Graph
from vobench.kernels.jit import narrowest
from vobench.kernels.threads import parallel_map
from vobench.kernels.tropical import lightest_by_row

THREADS_FROM = 2**22  # triangles


def minimum_cuts(graph: Graph, sizes: Sequence[int], threads: int) -> Cuts:
    infinity = graph.total + 1
    cell = np.dtype(np.int16) if 2 * infinity < 2**15 else narrowest(2 * infinity)

    def find(tripartite: Tripartite, _: int) -> tuple[Triangle, int]:
        a, b, c = (edges.astype(cell) for edges in (tripartite.a, tripartite.b, tripartite.c))
        triangles = len(a) * b.size
        by_row = np.empty(len(a), cell)
        share = -(-len(a) // (threads if triangles >= THREADS_FROM else 1))
        shares = [slice(start, start + share) for start in range(0, len(a), share)]
        parallel_map(lambda rows: lightest_by_row(a[rows], b, c[rows], infinity, by_row[rows]), shares, threads)
        i = int(by_row.argmin())
        j, m = divmod(int((a[i][:, None] + b + c[i]).argmin()), b.shape[1])
        return (i, j, m), triangles

    return lightest_cuts(graph, sizes, find)
