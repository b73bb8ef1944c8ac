"""Score an ordering on the user's own graph. Every reported value comes from here, and no solver shares this code.

Sums are exact. If any weight is a float, the exact sum is rounded once, at the end.
"""

import math
from collections.abc import Hashable, Iterable
from fractions import Fraction
from typing import Any

import numpy as np

from vobench.core.adapters import as_labelled
from vobench.core.errors import InvalidOrdering
from vobench.core.labelled import LabelledGraph
from vobench.core.numbers import Number
from vobench.core.problems import FAS, PROBLEMS, Placement, Problem, cut_weights, find_problem
from vobench.core.steps import cost_by_steps, step_graph


def evaluate(
    graph: Any, ordering: Iterable[Hashable], problem: str | Problem = "fas", *, k: int | None = None
) -> Number:
    """Compute the objective value of an ordering.

    Parameters
    ----------
    graph : graph or matrix
        Anything that `solve` accepts.
    ordering : iterable
        Every vertex once, from first to last.
    problem : {"fas", "cutwidth", "ola", "pathwidth", "min_cut"}
        The objective.
    k : int, optional
        For ``min_cut``, the size of the left side. The default is half the vertices.

    Returns
    -------
    int, Fraction or float
        The exact value. With float weights, it is rounded once.

    Raises
    ------
    ValueError
        If the ordering is not a permutation of the vertices, or a weight is negative or not finite.

    Examples
    --------
    >>> import networkx as nx, vobench
    >>> vobench.evaluate(nx.path_graph(3), [1, 0, 2], "ola")
    3
    """
    problem = find_problem(problem)
    graph = as_labelled(graph, problem)
    return score(graph, vertex_numbers(graph, ordering), problem, problem.left_size(graph.n, k))


def feedback_arcs(graph: Any, ordering: Iterable[Hashable]) -> list[tuple[Hashable, Hashable]]:
    """List the arcs that point backward in an ordering. Without them the graph is acyclic.

    Parameters
    ----------
    graph : graph or matrix
        Any directed graph that `solve` accepts.
    ordering : iterable
        Every vertex once, from first to last.

    Returns
    -------
    list of (tail, head)
        The backward arcs and the loops. Each parallel arc is listed.

    Raises
    ------
    ValueError
        If the graph is undirected, or the ordering is not a permutation of its vertices.

    Examples
    --------
    >>> import networkx as nx, vobench
    >>> vobench.feedback_arcs(nx.cycle_graph(3, nx.DiGraph), [0, 1, 2])
    [(2, 0)]
    """
    graph = as_labelled(graph, FAS)
    return backward_arcs(graph, vertex_numbers(graph, ordering))


def vertex_numbers(graph: LabelledGraph, ordering: Iterable[Hashable]) -> list[int]:
    """An ordering of labels as one of vertex numbers. Raises unless it lists every vertex once."""
    numbers: dict[int, None] = {}
    for label in ordering:
        try:
            number = graph.index[label]
        except (KeyError, TypeError):
            raise _no_permutation(f"{label!r} is not a vertex of the graph") from None
        if number in numbers:
            raise _no_permutation(f"it lists {label!r} twice")
        numbers[number] = None
    if len(numbers) < graph.n:
        missing = next(number for number in range(graph.n) if number not in numbers)
        raise _no_permutation(f"it lacks {graph.labels[missing]!r}")
    return list(numbers)


def score(graph: LabelledGraph, order: list[int], problem: Problem, k: int | None = None) -> Number:
    if not problem.score:
        positions(graph, order)  # which raises unless it is a permutation
        return cost_by_steps(problem, step_graph(graph, problem), order)
    if not problem.weighted:
        return problem.checked_score(_placement(graph, order, np.ones(graph.m, np.int64), k))
    integers, unit = _as_integers(graph)
    placement = _placement(graph, order, integers, k)
    if problem.name not in PROBLEMS:
        problem.check_scaling(placement)
    return _as_given(graph, problem.checked_score(placement) * unit)


def cut_profile(graph: LabelledGraph, order: list[int]) -> list[Number]:
    """cut_0, ..., cut_n."""
    integers, unit = _as_integers(graph)
    cuts = cut_weights(_placement(graph, order, integers, None))
    return [_as_given(graph, cut * unit) for cut in cuts.tolist()]


def backward_arcs(graph: LabelledGraph, order: list[int]) -> list[tuple[Hashable, Hashable]]:
    position = positions(graph, order)
    backward = position[graph.tails] >= position[graph.heads]
    return list(zip(graph.labels_of(graph.tails[backward]), graph.labels_of(graph.heads[backward]), strict=True))


def positions(graph: LabelledGraph, order: list[int]) -> np.ndarray:
    position = np.full(graph.n, -1)
    position[order] = np.arange(len(order))
    if len(order) != graph.n or position.min(initial=0) < 0:
        raise _no_permutation("it repeats or lacks a vertex")
    return position


def _placement(graph: LabelledGraph, order: list[int], weights: np.ndarray, k: int | None) -> Placement:
    position = positions(graph, order)
    tails = position[graph.tails]
    heads = position[graph.heads]
    if graph.directed:
        return Placement(graph.n, tails, heads, weights, k)
    return Placement(graph.n, np.maximum(tails, heads), np.minimum(tails, heads), weights, k)


def _as_integers(graph: LabelledGraph) -> tuple[np.ndarray, int | Fraction]:
    """Integers and a unit, such that each weight is exactly its integer times the unit."""
    weights = graph.weights
    if graph.weight_types <= {int}:
        may_overflow = int(weights.max(initial=0)) * graph.m * graph.n >= 2**63
        return weights.astype(object if may_overflow else np.int64, copy=False), 1
    if weights.dtype == np.float64:
        mantissas, exponents = np.frexp(weights)
        least = int(exponents.min())
        integers = np.ldexp(mantissas, 53).astype(np.int64).astype(object) << (exponents - least).astype(object)
        return integers, Fraction(2) ** (least - 53)
    ratios = [weight.as_integer_ratio() for weight in weights]
    common = math.lcm(*{denominator for _, denominator in ratios})
    integers = np.array([numerator * (common // denominator) for numerator, denominator in ratios], object)
    return integers, Fraction(1, common)


def _as_given(graph: LabelledGraph, value: int | Fraction) -> Number:
    if float not in graph.weight_types:
        return value
    try:
        return float(value)
    except OverflowError:
        raise ValueError("The value is too large for a float. Scale the weights down, or use integers.") from None


def _no_permutation(cause: str) -> InvalidOrdering:
    return InvalidOrdering(f"The ordering is not a permutation: {cause}.")
