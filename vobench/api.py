"""`solve` and `min_cut`: from a networkx graph to a checked result in the graph's own labels and weights."""

from __future__ import annotations

import inspect
import math
from collections.abc import Hashable, Mapping
from contextlib import nullcontext
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from vobench.algorithms import catalogue, registry
from vobench.algorithms.external import function
from vobench.algorithms.external.function import Function
from vobench.algorithms.external.program import Program, is_command
from vobench.core import problems
from vobench.core.errors import TooLarge, unknown
from vobench.core.instance import Instance
from vobench.core.parameters import integer, positive
from vobench.core.problems import Number
from vobench.core.solutions import UncheckedResult
from vobench.runtime import clock, tracking
from vobench.runtime.tracking import Tracker

if TYPE_CHECKING:
    import networkx as nx

Solver = str | Function | Program

_OVERRUN = 1.05  # of a time limit, that posing and judging may add before the algorithm pays for them
_QUICK_TO_JUDGE = 50  # vertices; up to here, stopping the clock costs a sweep more than judging does


@dataclass(frozen=True)
class Result:
    """An ordering, and what is proven about it.

    `value` is recomputed from the ordering. `lower_bound` ≤ the optimum, and `optimal` says that the two meet.
    `guarantee` is the factor proven for the settings in `params`: None for a heuristic, or after a time limit.
    `seconds` is the algorithm alone, and `work` counts its subsets, search nodes and multiplications (None for
    a solver of your own). `feedback_arcs` is filled for fas. `cpu_seconds` is the user time, children included.
    `trace` has the (seconds, value) of each improvement. `stopped` says that a solver of your own was cut short.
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
    cpu_seconds: float = field(default=0.0, repr=False)
    system_seconds: float = field(default=0.0, repr=False)
    trace: list[tuple[float, Number]] = field(default_factory=list, repr=False)
    stopped: bool = field(default=False, repr=False)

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


def solve(graph: Any, problem: str = "fas", algorithm: Solver = "exact", *, threads: int = 1, **params: Any) -> Result:
    """Order the vertices of a networkx or igraph graph, or of a square matrix.

    `algorithm` is a name from `vobench list`; a function of your own, called as algorithm(graph, problem, **params);
    or a `Program`.
    """
    return solve_tracked(graph, problem, algorithm, threads, params, Tracker())


def solve_tracked(
    graph: Any, problem: str, algorithm: Solver, threads: int, params: Mapping[str, Any], tracker: Tracker
) -> Result:
    threads = integer(1, 1).check("threads", threads)
    instance = Instance(graph, problem, params.get("k"))
    outcome = _run(instance, algorithm, threads, dict(params), tracker)
    with clock.paused() if len(instance.labels) > _QUICK_TO_JUDGE else nullcontext():  # lest it count against a timeout
        value = problems.evaluate(instance.graph, outcome.ordering, problem, k=instance.k)
        return _report(instance, outcome, value, tracker)


def best_so_far(graph: nx.Graph, problem: str, name: str, params: dict[str, Any], tracker: Tracker) -> Result:
    """The result of a run that was interrupted."""
    instance = Instance(graph, problem, params.get("k"))
    ordering = tracker.ordering()
    value = problems.evaluate(graph, ordering, problem, k=instance.k)
    outcome = UncheckedResult(
        ordering, tracker.times, name, params, tracker.lower_bound, tracker.lower_bound >= value, stopped=True
    )
    return _report(instance, outcome, value, tracker)


def _run(
    instance: Instance, algorithm: Solver, threads: int, params: dict[str, Any], tracker: Tracker
) -> UncheckedResult:
    if isinstance(algorithm, str) and is_command(algorithm):
        algorithm = Program(algorithm)
    if isinstance(algorithm, Program):
        return algorithm.run(instance, threads, params, tracker)
    if callable(algorithm):
        return function.run(algorithm, instance, params, tracker)
    return _run_built_in(instance, algorithm, threads, params, tracker)


def _run_built_in(
    instance: Instance, algorithm: str, threads: int, params: dict[str, Any], tracker: Tracker
) -> UncheckedResult:
    def found(cost: int, order: Any) -> None:
        tracker.found(instance.value(cost), lambda: instance.ordering(order()))

    began = clock.now()
    entry, settings = _prepare(instance, algorithm, params)
    arguments = dict(settings)
    module = registry.load(entry.name)
    graph = instance.indexed
    if limit := settings.get("time_limit"):  # it covers the whole call, and judging takes a little longer than posing
        arguments["time_limit"] = max(0.0, min(limit, _OVERRUN * limit - 2.5 * (clock.now() - began)))
    with tracking.hooked(found, lambda bound: tracker.proved(instance.bound(bound))):
        tracker.start()
        try:
            answer = module.order(graph, instance.problem, threads, **arguments)
        except MemoryError as error:
            raise (
                error if isinstance(error, TooLarge) else TooLarge(f"{algorithm} ran out of memory. {error}")
            ) from None
        times = tracker.times

    cost = instance.cost(answer.order)
    tolerance = Fraction(graph.tolerance)
    bound = answer.lower_bound
    guarantee = entry.factor(instance.problem, graph.directed, settings) if answer.finished else None
    if guarantee is not None and guarantee > 1:  # the margin covers a factor like 4/3, which a float rounds down
        bound = max(bound, math.ceil(cost / Fraction(guarantee) / (1 + Fraction(1, 10**14) + tolerance)))
    optimal = bound <= cost <= bound * (1 + tolerance)
    ordering = instance.ordering(answer.order)
    work = int(answer.work)
    return UncheckedResult(ordering, times, algorithm, settings, instance.bound(bound), optimal, guarantee, work)


def _report(instance: Instance, outcome: UncheckedResult, value: Number, tracker: Tracker) -> Result:
    seconds, user, system = outcome.times.split()
    optimal = outcome.optimal or value == 0
    # The trace ends with the judged value, at the moment when it was first found.
    level = value * (1 + problems.FLOAT_TOLERANCE) if isinstance(value, float) else value
    earlier = [step for step in tracker.trace if step[1] > level]
    found_at = tracker.trace[len(earlier)][0] if len(earlier) < len(tracker.trace) else round(seconds, 9)
    return Result(
        value=value,
        ordering=outcome.ordering,
        lower_bound=value if optimal else outcome.lower_bound,
        guarantee=outcome.guarantee,
        optimal=optimal,
        seconds=seconds,
        work=outcome.work,
        problem=instance.problem,
        algorithm=outcome.name,
        params=outcome.params,
        feedback_arcs=problems.feedback_arcs(instance.graph, outcome.ordering) if instance.problem == "fas" else None,
        cpu_seconds=user,
        system_seconds=system,
        trace=[*earlier, (found_at, value)],
        stopped=outcome.stopped,
    )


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
    _prepare(Instance(graph, problem, params.get("k")), algorithm, params)


def _prepare(
    instance: Instance, algorithm: str, params: Mapping[str, Any]
) -> tuple[catalogue.Algorithm, catalogue.Settings]:
    is_cut = instance.problem == "min_cut"
    entry = catalogue.find("auto" if is_cut and algorithm == "exact" else algorithm)
    given = {name: value for name, value in params.items() if name != "k" or not is_cut}
    settings = entry.settings(instance.problem, instance.graph.is_directed(), given)
    settings |= {"k": instance.k, "method": entry.name} if is_cut else {}
    graph = instance.indexed
    if check := getattr(registry.load(entry.name), "check", None):
        check(
            graph, instance.problem, **{name: settings[name] for name in list(inspect.signature(check).parameters)[2:]}
        )
    return entry, settings
