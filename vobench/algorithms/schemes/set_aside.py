"""A (1 + ε)-approximation for each problem, by setting a part Z of the graph aside.

Either the graph has a large part Z that is cheap to set aside, and a table over the other vertices is nearly right. Or
it has few light cuts, and a search that visits only those is exact.

The theorems set very few vertices aside at sizes that can be run. But each table also gives a lower bound, so a run can
prove its own factor. It therefore starts with half the vertices in Z, and takes one out at a time, which doubles the
table. It stops as soon as its ordering is within 1 + ε of its bound. Only when Z has shrunk to the theorem's size do
the theorem's steps run, and they secure the factor.
"""

from fractions import Fraction
from typing import Protocol

from vobench.algorithms import held_karp
from vobench.algorithms.schemes import cutwidth, fas, ola, pathwidth
from vobench.algorithms.schemes.attempt import Attempt
from vobench.core.graph import Graph
from vobench.core.problems import CUTWIDTH, FAS, OLA, Problem
from vobench.core.solutions import Solution


class Scheme(Protocol):
    """The module of one problem's scheme."""

    def sets_aside(self, graph: Graph) -> list[list[int]]:
        """For each size up to n/2, a good Z."""

    def theorem_size(self, graph: Graph, epsilon: Fraction) -> int: ...

    def lower_table(self, attempt: Attempt, aside: list[int]) -> None:
        """Offer an ordering, and prove a bound."""

    def theorem_steps(self, attempt: Attempt) -> None: ...


SCHEMES: dict[Problem, Scheme] = {FAS: fas, CUTWIDTH: cutwidth, OLA: ola}


def order(graph: Graph, problem: Problem, threads: int, epsilon: float, depth: int = 0) -> Solution:
    if problem.counts_boundary:
        return pathwidth.order(graph, Fraction(str(epsilon)), depth)
    scheme = SCHEMES[problem]
    attempt = Attempt(graph, problem, Fraction(str(epsilon)), threads)
    sets = scheme.sets_aside(attempt.graph)
    for size in range(graph.n // 2, scheme.theorem_size(graph, attempt.theorem_epsilon), -1):
        attempt.begin("growing", size)
        scheme.lower_table(attempt, sets[size])
        if attempt.is_proved:
            return attempt.solution()
    scheme.theorem_steps(attempt)
    return attempt.solution()


def check(graph: Graph, problem: Problem) -> None:
    """Refuse at once if even the first table cannot fit."""
    if not problem.counts_boundary:
        held_karp.check_size(graph.n - graph.n // 2)
