"""The (1 + 1/k)-approximation for feedback arc set (Theorems 1 and 3).

Level 1 is `balanced_cut`. Level k+1 tries every set P of p vertices as the prefix, optimally ordered. After the P with
the least weight coming in, the rest is ordered exactly; after every other P, by level k. If that least weight is small,
the exact candidate is near the optimum. If not, an optimal ordering's own prefix already pays much of the optimum, and
level k errs only on what remains.

Results are remembered by level and vertex set, which changes no output. No prefix is ever skipped.
"""

import math
from functools import cache
from itertools import combinations

from vobench import theory
from vobench.algorithms import held_karp
from vobench.algorithms.min_cut import Method
from vobench.algorithms.paper import balanced_cut
from vobench.core.graph import Graph, Order
from vobench.core.problems import FAS, Problem
from vobench.core.solutions import Solution
from vobench.runtime import memory

Vertices = tuple[int, ...]


def order(
    graph: Graph, problem: Problem, threads: int, level: int, prefix: int | None, cut: Method, cut_epsilon: float | None
) -> Solution:
    w = graph.matrix.tolist()
    work = 0

    def weight(tails: Vertices, heads: Vertices) -> int:
        return sum(w[u][v] for u in tails for v in heads)

    @cache
    def best_prefix(vertices: Vertices) -> tuple[int, Order]:
        """Held-Karp over the small sets alone."""
        nonlocal work
        work += 1
        options = []
        for i, last in enumerate(vertices):
            before = vertices[:i] + vertices[i + 1 :]
            cost, start = best_prefix(before)
            options.append((cost + weight((last,), before), [*start, last]))
        return min(options, default=(0, []))

    @cache
    def exactly(vertices: Vertices) -> tuple[int, Order, int]:
        nonlocal work
        answer = balanced_cut.order_exactly(graph, list(vertices), FAS, threads)
        work += answer.work
        return answer.lower_bound, answer.order, answer.lower_bound

    @cache
    def at_level(level: int, vertices: Vertices) -> tuple[int, Order, int]:
        """(cost, ordering, lower bound) within these vertices."""
        nonlocal work
        if level == 1 or not vertices:
            part = graph.induced(vertices)
            method = cut if isinstance(cut, str) else cut.within(vertices)
            answer = balanced_cut.order(part, FAS, threads, method, cut_epsilon)
            work += answer.work
            return part.cost(FAS, answer.order), [vertices[v] for v in answer.order], answer.lower_bound

        size = _prefix_size(level, len(vertices), prefix, cut)
        splits = [(start, tuple(v for v in vertices if v not in start)) for start in combinations(vertices, size)]
        entering = [weight(rest, start) for start, rest in splits]
        lightest = entering.index(min(entering))
        candidates = []
        for i, (start, rest) in enumerate(splits):
            cost, first = best_prefix(start)
            rest_cost, second, rest_bound = exactly(rest) if i == lightest else at_level(level - 1, rest)
            candidates.append((cost + entering[i] + rest_cost, first + second, cost + entering[i] + rest_bound))
        cost, best, _ = min(candidates, key=lambda candidate: candidate[0])
        # An optimal ordering starts with one of the prefixes, and costs at least any two disjoint subgraphs' optima.
        exact_sides = candidates[lightest][0] - entering[lightest]
        return cost, best, max(exact_sides, min(bound for _, _, bound in candidates))

    _, best, lower_bound = at_level(level, tuple(range(graph.n)))
    return Solution(best, lower_bound, work)


def check(graph: Graph, problem: Problem, level: int, prefix: int | None, cut: Method) -> None:
    if level == 1:
        return balanced_cut.check(graph, problem)
    size = _prefix_size(level, graph.n, prefix, cut)
    held_karp.check_size(graph.n - size)
    small_sets = sum(math.comb(graph.n, i) for i in range(size + 1))
    memory.check((300 + 24 * graph.n) * small_sets, f"The list of all prefixes of {size} vertices")


def _prefix_size(level: int, n: int, prefix: int | None, cut: Method) -> int:
    """Sized for the product that runs. Over a cut that saves nothing α is 0, or the time would pass 2^n."""
    return min(n, prefix or max(1, math.floor(theory.boost_alpha(level, theory.own_omega(cut)) * n)))
