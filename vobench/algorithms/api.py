"""`solve` and `min_cut`: from a networkx graph to a checked result in the graph's own labels and weights."""

from __future__ import annotations

import inspect
import math
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from vobench import catalogue, clock, problems
from vobench.algorithms import registry
from vobench.errors import InvalidOrdering, unknown
from vobench.graph import Graph, encode
from vobench.parameters import integer, positive
from vobench.problems import FLOAT_TOLERANCE, Number

if TYPE_CHECKING:
    import networkx as nx

Function = Callable[..., Iterable[Hashable]]


@dataclass(frozen=True)
class Result:
    """An ordering, and what is proven about it.

    `value` is recomputed from the ordering. `lower_bound` ≤ the optimum, and `optimal` says that the two meet.
    `guarantee` is the factor proven for the settings in `params`: None for a heuristic, or after a time limit.
    `seconds` is the algorithm alone, and `work` counts its subsets, search nodes and multiplications (None for
    a function of your own). `feedback_arcs` is filled for fas.
    """

    value: Number
    ordering: list[Hashable]
    lower_bound: Number
    guarantee: float | None
    optimal: bool
    seconds: float
    work: int | None
    problem: str
    algorithm: str
    params: dict[str, Any]
    feedback_arcs: list[tuple[Hashable, Hashable]] | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        if self.lower_bound > self.value:
            raise RuntimeError(f"{self.algorithm} proved {self.lower_bound} but found {self.value}: a bug in vobench.")


@dataclass(frozen=True)
class Cut:
    """`value` is the weight of the arcs from the other vertices into `left`. The rest is as in `Result`."""

    value: Number
    left: frozenset[Hashable]
    lower_bound: Number
    guarantee: float | None
    optimal: bool
    seconds: float
    work: int | None


def solve(
    graph: nx.Graph, problem: str = "fas", algorithm: str | Function = "exact", *, threads: int = 1, **params: Any
) -> Result:
    """Order the vertices of a networkx graph. `vobench list` shows the algorithms and their parameters.

    `algorithm` may be a function of your own, which is called as algorithm(graph, problem, **params).
    """
    threads = integer(1, 1).check("threads", threads)
    graph = problems.as_posed(graph, problem)
    if callable(algorithm):
        return solve_with(algorithm, graph, problem, params)
    entry, settings = _configure(graph, problem, algorithm, params)
    indexed, unit, offset = encode(graph, problem)
    module = registry.load(entry.name)
    _check(entry, indexed, problem, settings)

    start = clock.now()
    answer = module.order(indexed, problem, threads, **settings)
    seconds = clock.now() - start

    labels = list(graph)
    ordering = [labels[v] for v in answer.order]
    value = problems.evaluate(graph, ordering, problem, k=settings.get("k"))
    cost = (
        int(indexed.cuts(answer.order)[settings["k"]]) if problem == "min_cut" else indexed.cost(problem, answer.order)
    )
    guarantee = entry.factor(problem, graph.is_directed(), settings) if answer.finished else None
    bound = answer.lower_bound
    if guarantee is not None and guarantee > 1:  # the margin covers a factor like 4/3, which a float rounds down
        bound = max(
            bound, math.ceil(cost / Fraction(guarantee) / (1 + Fraction(1, 10**14) + Fraction(indexed.tolerance)))
        )
    optimal = bound <= cost <= bound * (1 + Fraction(indexed.tolerance))
    lower_bound = value if optimal else _in_kind(bound * unit + offset, value)
    arcs = problems.feedback_arcs(graph, ordering) if problem == "fas" else None
    work = int(answer.work)
    return Result(value, ordering, lower_bound, guarantee, optimal, seconds, work, problem, algorithm, settings, arcs)


def solve_with(function: Function, graph: nx.Graph, problem: str, params: dict[str, Any]) -> Result:
    """A user's function gets a copy that it may change, and that does not give a known optimum away."""
    with clock.paused():
        copy = problems.without_optima(graph)
    start = clock.now()
    answer = function(copy, problem, **params)
    if not isinstance(answer, Iterable) or isinstance(answer, set | frozenset | dict):
        raise InvalidOrdering(f"The function must return the vertices in order, not {type(answer).__name__}.")
    answer = list(answer)
    seconds = clock.now() - start
    with clock.paused():
        ordering = sorted(graph, key=problems.positions(graph, answer).__getitem__)  # the graph's 1 for an answer's 1.0
        value = problems.evaluate(graph, ordering, problem, k=params.get("k"))
        arcs = problems.feedback_arcs(graph, ordering) if problem == "fas" else None
    name = getattr(function, "__name__", "function")
    return Result(value, ordering, 0, None, value == 0, seconds, None, problem, name, params, arcs)


def min_cut(
    graph: nx.Graph, k: int | None = None, method: str = "auto", *, epsilon: float | None = None, threads: int = 1
) -> Cut:
    """The k vertices (default: half) with the least weight coming in. Only `rounded` uses `epsilon` (default 0.1)."""
    if method not in catalogue.CUT_METHODS:
        raise unknown("cut method", method, catalogue.CUT_METHODS)
    epsilon = positive(None).check("epsilon", epsilon)
    params = {"epsilon": epsilon} if method == "rounded" and epsilon else {}
    found = solve(graph, "min_cut", method, threads=threads, k=k, **params)
    left = frozenset(found.ordering[: found.params["k"]])
    return Cut(found.value, left, found.lower_bound, found.guarantee, found.optimal, found.seconds, found.work)


def preflight(graph: nx.Graph, problem: str, algorithm: str, params: Mapping[str, Any]) -> None:
    """Raise what `solve` would raise before it starts the algorithm."""
    graph = problems.as_posed(graph, problem)
    entry, settings = _configure(graph, problem, algorithm, params)
    _check(entry, encode(graph, problem)[0], problem, settings)


def _configure(
    graph: nx.Graph, problem: str, algorithm: str, params: Mapping[str, Any]
) -> tuple[catalogue.Algorithm, catalogue.Settings]:
    if problem != "min_cut":
        entry = catalogue.find(algorithm)
        return entry, entry.settings(problem, graph.is_directed(), params)
    entry = catalogue.find("auto" if algorithm == "exact" else algorithm)
    given = {name: value for name, value in params.items() if name != "k"}
    settings = entry.settings(problem, graph.is_directed(), given)
    return entry, {**settings, "k": problems.cut_size(len(graph), params.get("k")), "method": entry.name}


def _check(entry: catalogue.Algorithm, graph: Graph, problem: str, settings: catalogue.Settings) -> None:
    if check := getattr(registry.load(entry.name), "check", None):
        check(graph, problem, **{name: settings[name] for name in list(inspect.signature(check).parameters)[2:]})


def _in_kind(bound: Fraction, value: Number) -> Number:
    """A lower bound in the value's own type, never rounded up past what is proven."""
    if isinstance(value, float):
        return float(bound) * (1 - FLOAT_TOLERANCE / 2)
    return math.ceil(bound) if isinstance(value, int) else bound
