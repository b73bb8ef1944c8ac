"""The scheme for undirected linear arrangement (Theorem 3 of the manual's page on the schemes).

Z is the vertices of least degree, and the table is plain Held-Karp on the rest.
"""

import math
from fractions import Fraction

import numpy as np

from vobench import theory
from vobench.algorithms import held_karp
from vobench.algorithms.schemes import choosing, light_cuts
from vobench.algorithms.schemes.attempt import Attempt
from vobench.core.graph import Graph
from vobench.core.problems import OLA


def sets_aside(graph: Graph) -> list[list[int]]:
    by_degree = np.argsort(graph.matrix.sum(axis=0), kind="stable").tolist()
    return [by_degree[:size] for size in range(graph.n + 1)]


def theorem_size(graph: Graph, epsilon: Fraction) -> int:
    return math.floor(epsilon * graph.n / theory.OLA_SCHEME_DIVISOR)


def lower_table(attempt: Attempt, aside: list[int]) -> None:
    """The rest costs at least its own optimum, and each other edge has length 1 at least."""
    graph = attempt.graph
    rest = graph.others(aside)
    part = graph.induced(rest)
    solution = held_karp.order(part, OLA, attempt.threads)
    attempt.cells += solution.work
    attempt.offer(choosing.inserted(graph, OLA, [rest[v] for v in solution.order], aside[::-1]))
    attempt.prove(solution.lower_bound + (graph.total - part.total) // 2)


def theorem_steps(attempt: Attempt) -> None:
    """Appending Z costs at most n times its degrees D. Either the search is exact, or that is at most ε OPT.

    Inserting each z at its best place costs no more than appending it.
    """
    graph = attempt.graph
    aside = sets_aside(graph)[theorem_size(graph, attempt.theorem_epsilon)]
    degrees = int(graph.matrix[aside].sum())
    attempt.begin("search", 0)
    light_cuts.run(attempt, graph.n * degrees / attempt.theorem_epsilon)
    if not attempt.is_proved:
        attempt.begin("tables", len(aside))
        lower_table(attempt, aside)
