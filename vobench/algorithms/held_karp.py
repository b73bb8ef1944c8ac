"""Held-Karp: dynamic programming over all 2^n vertex subsets, exact for all four problems.

It is the yardstick of every table, so it never prunes or decomposes by the graph's structure. The graph decides only
the width of a cell: the narrowest that holds the cost of one quick ordering, and so the optimum.
The recurrences and the table's layout are in `kernels/subsets.py`.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from vobench.core.graph import Graph, Order
from vobench.core.problems import Problem
from vobench.core.solutions import Solution
from vobench.kernels import subsets
from vobench.kernels.simd import BYTES
from vobench.kernels.threads import over_subsets
from vobench.runtime import memory
from vobench.runtime.clock import NEVER, Deadline

CHUNK_BITS = 20  # a megabyte takes about a millisecond, which hides the cost of handing it to a thread
CELLS = [(np.dtype(cell), min(np.iinfo(cell).max, 2**63 - 1)) for cell in (np.uint8, np.uint16, np.uint32, np.uint64)]


def order(graph: Graph, problem: Problem, threads: int = 1, deadline: Deadline = NEVER) -> Solution:
    """Raises TimeoutError at the deadline."""
    if graph.n >= 64:  # refuse before building even the weight matrix
        check_size(graph.n)
    w, bound = _weights_and_bound(graph, problem)
    if w.dtype.hasobject:
        best = _order_with_huge_weights(graph, problem, np.minimum(w, bound + 1), threads, deadline)
    else:
        table = _fill(w, problem, bound, threads, deadline)
        best = subsets.trace_back(table, w, graph.n, subsets.OBJECTIVES[problem.name]).tolist()
    return Solution(best, graph.cost(problem, best), 2**graph.n)


def check(graph: Graph, problem: Problem) -> int:
    """The table's size in bytes. Raises TooLarge unless it fits."""
    cell_bytes = cell_type(_weights_and_bound(graph, problem)[1])[0].itemsize if graph.n < 64 else 1
    check_size(graph.n, cell_bytes)
    return cell_bytes << graph.n


def check_size(n: int, cell_bytes: int = 1) -> None:
    memory.check(cell_bytes << n, _describe(n))


def _describe(n: int) -> str:
    return f"The Held-Karp table of 2^{n} subsets"


def _weights_and_bound(graph: Graph, problem: Problem) -> tuple[np.ndarray, int]:
    w = graph.matrix
    if problem.counts_boundary:
        return w, graph.n
    by_score = np.argsort(w.sum(axis=0) - w.sum(axis=1), kind="stable")
    bound = graph.cost(problem, by_score.tolist())
    if problem.counts_arcs:
        # Every ordering pays the lighter of two opposite arcs, so the cells need not hold it.
        shared = np.minimum(w, w.T)
        return w - shared, bound - int(shared.sum()) // 2
    return w, bound


def cell_type(bound: int) -> tuple[np.dtype, int]:
    """The narrowest cell whose maximum is above the bound, and that maximum."""
    return next(((cell, top) for cell, top in CELLS if bound < top), CELLS[-1])


def _fill(w: np.ndarray, problem: Problem, bound: int, threads: int, deadline: Deadline) -> np.ndarray:
    cell, top = cell_type(bound)
    w = np.pad(w, (0, padding(len(w), cell))) if padding(len(w), cell) else w
    neighbours = (w > 0) @ (1 << np.arange(len(w))) if problem.counts_boundary else None

    def fill(table: np.ndarray, teams: np.ndarray, first: int, blocks: int) -> None:
        if deadline.passed:
            raise TimeoutError
        if problem.counts_arcs:
            subsets.fill_fas(table, w, top, teams, first, blocks)
        elif problem.counts_cuts:
            subsets.fill_profile(table, w, None, top, teams, first, blocks, subsets.OBJECTIVES[problem.name])
        else:
            subsets.fill_profile(table, None, neighbours, top, teams, first, blocks, subsets.PATHWIDTH)

    return filled_table(len(w), cell, fill, threads)


def padding(n: int, cell: np.dtype) -> int:
    """The isolated vertices that a tiny graph needs to fill one vector."""
    return max(0, subsets.lane_bits(cell) - n)


def filled_table(
    n: int, cell: np.dtype, fill: Callable[[np.ndarray, np.ndarray, int, int], None], threads: int
) -> np.ndarray:
    """A table in the layout of `kernels/subsets.py`. fill(table, teams, first, blocks) is called for each chunk."""
    memory.claim(cell.itemsize << n, _describe(n))
    space = np.empty((cell.itemsize << n) + BYTES, np.uint8)
    table = space[-space.ctypes.data % BYTES :][: cell.itemsize << n].view(cell)
    lane_bits = subsets.lane_bits(cell)
    row_bits = min(subsets.ROW_BITS, n - lane_bits)
    chunk_bits = min(n, CHUNK_BITS + 1 - cell.itemsize.bit_length())
    blocks = 1 << (chunk_bits - lane_bits - row_bits)
    teams = subsets.row_teams(row_bits)
    over_subsets(lambda chunk: fill(table, teams, chunk * blocks, blocks), n - chunk_bits, threads)
    return table


def _order_with_huge_weights(graph: Graph, problem: Problem, w: np.ndarray, threads: int, deadline: Deadline) -> Order:
    """Fill the table from the weights' leading bits, then redo in exact integers each choice that those leave open."""
    n = graph.n
    shift = max(0, (int(w.sum()) * n).bit_length() - 61)
    coarse = (w >> shift).astype(np.int64)
    table = _fill(coarse, problem, 2**62, threads, deadline)
    slack = n**3 if shift else 0  # a cost has fewer terms than this, and each lost less than one unit
    exact = w.tolist()
    last: dict[int, int] = {}

    @cache
    def least(members: int) -> int:
        inside = [v for v in range(n) if members >> v & 1]
        if not inside:
            return 0
        if len(last) % 4096 == 4095:
            memory.check(400 * len(last), "Exact arithmetic on weights this large")
            if deadline.passed:
                raise TimeoutError
        if problem.counts_arcs:
            step = {v: sum(exact[v][u] for u in inside) for v in inside}
        else:
            cut = sum(exact[u][v] for u in range(n) if not members >> u & 1 for v in inside)
            step = dict.fromkeys(inside, cut)
        estimate = {v: int(table[members - (1 << v)]) + (step[v] >> shift) for v in inside}
        close = min(estimate.values()) + slack
        costs = {}
        for v in sorted((v for v in inside if estimate[v] <= close), key=estimate.__getitem__):
            before = least(members - (1 << v))
            costs[v] = problem.combine([before, step[v]])
            if costs[v] == step[v] and (not problem.counts_arcs or not step[v]):
                break  # no other choice can cost less
        last[members] = min(costs, key=costs.__getitem__)
        return costs[last[members]]

    members = (1 << n) - 1
    backwards = []
    least(members)
    while members:
        backwards.append(last[members])
        members -= 1 << last[members]
    return backwards[::-1]
