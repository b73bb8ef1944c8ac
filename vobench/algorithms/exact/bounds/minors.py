"""Undirected pathwidth never grows in a minor. So contract the graph, and refute a width on what is left."""

import heapq
import random
from collections.abc import Iterator
from contextlib import suppress
from functools import partial

from vobench.algorithms.exact.searches.chains import ChainSearch
from vobench.algorithms.exact.subproblem import Subproblem
from vobench.algorithms.exact.tuning import BOUNDS
from vobench.core.graph import Graph
from vobench.core.problems import PATHWIDTH
from vobench.kernels.threads import parallel_map
from vobench.runtime.budget import Budget

STEPS_PER_NODE = 150
STEPS_PER_EDGE = 3000


def refute(subproblem: Subproblem, budget: Budget) -> None:
    """Each thread contracts the graph in a way of its own.

    Contracting is plain Python, which keeps other threads waiting. So a large graph gets few, long searches.
    """
    surplus = subproblem.graph.n - BOUNDS.largest_minor
    nodes = float(max(BOUNDS.minor_nodes, BOUNDS.nodes_per_contraction * surplus))
    rng = random.Random(0)
    while not (budget.over or subproblem.closed):
        before = subproblem.lower
        threads = subproblem.racing_threads
        parallel_map(partial(_refute_once, subproblem, budget, rng), [int(nodes)] * threads, threads)
        nodes *= 1 if subproblem.lower > before else BOUNDS.minor_growth


def _refute_once(subproblem: Subproblem, budget: Budget, rng: random.Random, nodes: int) -> None:
    for minor in reversed(list(contractions(subproblem, rng))):
        search = ChainSearch(minor, PATHWIDTH)
        with suppress(TimeoutError):
            while not subproblem.closed and not search.find(subproblem.lower, minor.n, nodes, subproblem.deadline):
                subproblem.prove(search.next_bound)
        subproblem.work += search.nodes
        budget.spend(STEPS_PER_NODE * search.nodes + STEPS_PER_EDGE * minor.m // 8)
        if search.nodes >= nodes or budget.over or subproblem.closed:
            break  # the larger ones are harder still
    budget.spend(STEPS_PER_EDGE * subproblem.graph.m)


def contractions(subproblem: Subproblem, rng: random.Random) -> Iterator[Graph]:
    """Ever smaller minors. A vertex of least degree goes into the neighbour with which it loses the fewest edges."""
    start, ends, _ = (part.tolist() for part in subproblem.graph.out)
    around = {v: set(ends[start[v] : start[v + 1]]) for v in range(subproblem.graph.n)}
    heap = sorted((len(others), rng.random(), v) for v, others in around.items())
    size = min(BOUNDS.largest_minor, len(around) - 1)
    by_degree = rng.random() < 0.5
    while len(around) > BOUNDS.smallest_minor and not subproblem.deadline.passed:
        degree, _, v = heapq.heappop(heap)
        if v not in around or len(around[v]) != degree:
            continue
        subproblem.prove(degree)
        others = around.pop(v)
        costs = {u: (len(others & around[u]), len(around[u])) for u in sorted(others)}
        host = min(costs, key=lambda u: (costs[u][::-1] if by_degree else costs[u], rng.random()))
        around[host] |= others - {host}
        for u in costs:
            around[u].discard(v)
            if u != host:
                around[u].add(host)
            heapq.heappush(heap, (len(around[u]), rng.random(), u))
        if len(around) == size:
            name = {u: i for i, u in enumerate(around)}
            size = int(BOUNDS.minor_shrink * size)
            yield Graph.from_arcs(len(name), {(name[u], name[x]): 1 for u in around for x in around[u]}, False)
