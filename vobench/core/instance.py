"""A user's graph and problem beside the integer graph that algorithms work on, and the way between the two."""

import math
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from vobench.core.adapters import as_labelled
from vobench.core.graph import Graph, Vertices, narrowed
from vobench.core.labelled import LabelledGraph
from vobench.core.numbers import FLOAT_TOLERANCE, Number
from vobench.core.problems import Problem, find_problem
from vobench.core.steps import step_graph

# A float weight with a long decimal is rounded to a multiple of the lightest weight over 2^ROUNDING_BITS. That changes
# it by at most 2^-32 of itself, which is less than a quarter of the tolerance.
ROUNDING_BITS = 31


class Encoding(NamedTuple):
    """An ordering's value is its cost on `graph` times `unit`, plus `offset`."""

    graph: Graph
    unit: int | Fraction
    offset: int | Fraction


class Instance:
    """`graph` is the user's, and `indexed` its integer form. `k` is None unless the problem takes one."""

    def __init__(self, graph: Any, problem: str | Problem, k: int | None = None) -> None:
        self.problem = find_problem(problem)
        self.graph = as_labelled(graph, self.problem)
        self.k = self.problem.left_size(self.graph.n, k)

    @cached_property
    def encoding(self) -> Encoding:
        return encode(self.graph, self.problem)

    @property
    def indexed(self) -> Graph:
        return self.encoding.graph

    def cost(self, order: Vertices) -> int:
        return self.indexed.cost(self.problem, order, self.k)

    def value(self, cost: int) -> Number:
        """A cost in the user's weights. With floats, it is within the tolerance of what the judge gives."""
        exact = int(cost) * self.encoding.unit + self.encoding.offset
        if self.problem.weighted and not self.problem.step and float in self.graph.weight_types:
            return float(exact)
        return int(exact) if exact.denominator == 1 else exact

    def bound(self, cost: int) -> Number:
        """The same for a lower bound, which must never be rounded up."""
        value = self.value(cost)
        return math.nextafter(value * (1 - FLOAT_TOLERANCE / 2), 0) if isinstance(value, float) else value


def encode(graph: LabelledGraph, problem: Problem) -> Encoding:
    tails = graph.tails
    heads = graph.heads
    weights = graph.weights if problem.weighted else np.ones(graph.m, np.int64)
    loops = tails == heads
    offset = sum(map(Fraction, weights[loops].tolist())) if problem.counts_arcs else 0
    kept = ~loops & (weights > 0)
    if not kept.all():
        tails = tails[kept]
        heads = heads[kept]
        weights = weights[kept]
    integers, unit, tolerance = _as_integers(weights)
    if not graph.directed:
        ends = np.append(tails, heads)
        heads = np.append(heads, tails)
        tails = ends
        integers = np.tile(integers, 2)
    indexed = Graph(graph.n, tails, heads, narrowed(graph.n, integers), graph.directed, tolerance)
    if graph.has_parallel_arcs:
        indexed = indexed.contracted(np.arange(graph.n), graph.n)
        if not problem.weighted:
            indexed = indexed.reweighted(np.ones(indexed.m, np.int64))
    if problem.step:  # its costs are whole numbers already, and need not scale with the weights
        return Encoding(replace(indexed, tolerance=0.0, steps=step_graph(graph, problem)), 1, 0)
    divisor = _common_divisor(indexed.weights)
    if divisor > 1:
        indexed = indexed.reweighted(indexed.weights // divisor)
    return Encoding(indexed, unit * divisor, offset)


def _common_divisor(integers: np.ndarray) -> int:
    if not len(integers) or np.gcd.reduce(integers[:100]) == 1:  # the first few nearly always settle it
        return 1
    return int(np.gcd.reduce(integers))


def _as_integers(weights: np.ndarray) -> tuple[np.ndarray, int | Fraction, float]:
    """Integers, their unit, and the relative gap that the rounding of floats may hide. The weights are positive."""
    if weights.dtype == np.int64 or not len(weights):
        return weights.astype(np.int64, copy=False), 1, 0.0
    kinds = set(map(type, weights)) if weights.dtype.hasobject else {float}
    if kinds == {int}:
        return weights, 1, 0.0
    if kinds <= {int, float} and weights.min() > 2.0**-400 and weights.max() <= 2**53:
        return _floats_as_integers(weights.astype(np.float64))
    return _fractions_as_integers(weights.tolist())


def _floats_as_integers(weights: np.ndarray) -> tuple[np.ndarray, Fraction, float]:
    """A float stands for its shortest decimal, so weights like 0.1 become small integers."""
    finest = float(weights.min()) / 2**ROUNDING_BITS
    places = 0
    while places == 0 or (10.0**-places >= finest and places <= 22 and weights.max() * 10.0**places < 2**50):
        scale = 10.0**places
        if _are_multiples(weights[:100], scale) and _are_multiples(weights, scale):
            tolerance = FLOAT_TOLERANCE / 4 if places else 0.0
            return np.rint(weights * scale).astype(np.int64), Fraction(1, 10**places), tolerance
        places += 1
    multiples = np.rint(weights / finest)
    if multiples.max() < 2**62:
        return multiples.astype(np.int64), Fraction(finest), FLOAT_TOLERANCE / 4
    return np.array(list(map(int, multiples.tolist())), object), Fraction(finest), FLOAT_TOLERANCE / 4


def _are_multiples(weights: np.ndarray, scale: float) -> bool:
    return np.array_equal(np.rint(weights * scale) / scale, weights)


def _fractions_as_integers(weights: list) -> tuple[np.ndarray, Fraction, float]:
    """The same for any mix of numbers, one at a time."""
    exact = [Fraction(Decimal(repr(weight)) if type(weight) is float else weight) for weight in weights]
    unit = Fraction(1, math.lcm(*{weight.denominator for weight in exact}))
    tolerance = 0.0
    if any(type(weight) is float and (weight % 1 or weight > 2**53) for weight in weights):
        unit = max(unit, min(exact) / 2**ROUNDING_BITS)
        tolerance = FLOAT_TOLERANCE / 4
    return np.array([round(weight / unit) for weight in exact], object), unit, tolerance
