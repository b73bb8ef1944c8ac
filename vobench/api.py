"""`solve` and `min_cut`: from a user's graph to a checked result in the graph's own labels and weights."""

import inspect
import math
from collections.abc import Mapping
from contextlib import nullcontext
from fractions import Fraction
from typing import Any

from vobench.algorithms import catalogue
from vobench.algorithms.external import function
from vobench.algorithms.external.cut import UsersCut
from vobench.algorithms.external.function import Function
from vobench.algorithms.external.program import Program, is_command
from vobench.core import factors, judge
from vobench.core.errors import FalseClaim, TooLarge, unknown
from vobench.core.instance import Instance
from vobench.core.numbers import FLOAT_TOLERANCE, exceeds
from vobench.core.parameters import integer, positive
from vobench.core.problems import MIN_CUT, Problem
from vobench.core.results import Cut, Result
from vobench.core.solutions import UncheckedResult
from vobench.runtime import clock, plugins, tracking
from vobench.runtime.tracking import LazyOrder, Tracker

Solver = str | Function | Program

# A time limit covers the whole call. Converting the graph and judging the result may overrun it by this factor, and
# what they take beyond that comes out of the algorithm's time.
_OVERRUN = 1.05
_CONVERTING_AND_JUDGING = 1.5  # times what converting took
_QUICK_TO_JUDGE = 50  # vertices; up to here, stopping the clock costs a sweep more than judging does


def solve(
    graph: Any, problem: str | Problem = "fas", algorithm: Solver = "exact", *, threads: int = 1, **params: Any
) -> Result:
    """Order the vertices of a graph.

    Parameters
    ----------
    graph : graph or matrix
        A networkx or igraph graph, or a square numpy, scipy or pandas matrix. The edge attribute ``weight`` defaults
        to 1, and parallel arcs add up. In a matrix, the entry in row u and column v is the arc u → v. Its diagonal,
        zeros and NaN are no arcs, and a symmetric matrix is undirected.
    problem : {"fas", "cutwidth", "ola", "pathwidth", "min_cut"}
        What to minimise. ``fas`` is feedback arc set, and needs a directed graph. ``ola`` is linear arrangement.
        Or a problem of your own, from `define_problem`.
    algorithm : str, function or Program
        The name of a built-in algorithm; `describe` lists them. Or your own function, which is called as
        ``algorithm(graph, problem, **params)`` and returns the vertices in order, an `Answer` or a `Result`. Or a
        `Program`.
    threads : int
        The number of threads. Without a time limit, it does not change the result.
    **params
        The algorithm's options, such as ``epsilon``, ``seed`` or ``time_limit`` in seconds. ``time_limit`` includes
        converting the graph and checking the result. For ``min_cut``, ``k`` is the size of the left side.

    Returns
    -------
    Result
        The ordering, its value, and what is proven about it.

    Raises
    ------
    NotApplicable
        If the algorithm does not solve this problem, or does not take this graph.
    TooLarge
        If a table would not fit in memory.
    ValueError
        If a name is unknown, an option is out of range, or a weight is negative or not finite.

    References
    ----------
    Bentert, Fomin, Inamdar and Saurabh. Exponential-Time Approximation (Schemes) for Vertex-Ordering Problems.
    ITCS 2025. doi:10.4230/LIPIcs.ITCS.2025.15

    Examples
    --------
    >>> import networkx as nx, vobench
    >>> graph = nx.DiGraph()
    >>> graph.add_weighted_edges_from([("a", "b", 3), ("b", "c", 4), ("c", "a", 2)])
    >>> result = vobench.solve(graph, "fas")
    >>> result.value, result.ordering, result.optimal
    (2, ['a', 'b', 'c'], True)
    >>> vobench.solve(graph, "fas", "boosted", level=2).guarantee
    1.5
    """
    return solve_tracked(graph, problem, algorithm, threads, params, Tracker())


def min_cut(
    graph: Any, k: int | None = None, method: str = "auto", *, epsilon: float | None = None, threads: int = 1
) -> Cut:
    """Find the k vertices with the least weight coming in from the others.

    Parameters
    ----------
    graph : graph or matrix
        Anything that `solve` accepts.
    k : int, optional
        The size of the left side. The default is half the vertices.
    method : {"auto", "branch", "tropical", "matmul", "strassen", "rounded"}
        All are exact but ``rounded``. ``matmul`` is the paper's, and ``auto`` the fastest.
    epsilon : float, optional
        ``rounded`` comes within 1 + epsilon of the minimum. The default is 0.1.
    threads : int
        The number of threads.

    Returns
    -------
    Cut
        The left side and the weight of the cut.

    Raises
    ------
    NotApplicable
        If k is above the number of vertices, or the weights are too varied for ``matmul`` or ``strassen``.

    Examples
    --------
    >>> import networkx as nx, vobench
    >>> vobench.min_cut(nx.barbell_graph(4, 0)).value
    1
    """
    if method not in catalogue.CUT_METHODS:
        raise unknown("cut method", method, catalogue.CUT_METHODS)
    epsilon = positive(None).check("epsilon", epsilon)
    params = {"epsilon": epsilon} if method == "rounded" and epsilon else {}
    found = solve(graph, MIN_CUT, method, threads=threads, k=k, **params)
    left = frozenset(found.ordering[: found.params["k"]])
    return Cut(found.value, left, found.lower_bound, found.guarantee, found.optimal, found.seconds, found.work)


def solve_tracked(
    graph: Any, problem: str | Problem, algorithm: Solver, threads: int, params: Mapping[str, Any], tracker: Tracker
) -> Result:
    """`solve`, with a tracker that hears of each improvement."""
    threads = integer(1, 1).check("threads", threads)
    began = clock.now()
    instance = Instance(graph, problem, params.get("k"))
    if isinstance(algorithm, str) and is_command(algorithm):
        algorithm = Program(algorithm)
    with clock.solving(), tracking.running(tracker):
        if isinstance(algorithm, Program):
            unchecked = algorithm.run(instance, threads, dict(params), tracker)
        elif callable(algorithm):
            unchecked = function.run(algorithm, instance, dict(params), tracker)
        else:
            unchecked = _run_built_in(instance, algorithm, threads, params, tracker, began)
    tracker.peak_bytes = unchecked.peak_bytes
    with clock.paused() if instance.graph.n > _QUICK_TO_JUDGE else nullcontext():  # or it counts against a timeout
        return _judged(instance, unchecked, tracker)


def best_so_far(graph: Any, problem: Problem, name: str, params: dict[str, Any], tracker: Tracker) -> Result:
    """The result of a run that was interrupted."""
    unchecked = UncheckedResult(tracker.order(), tracker.times, name, params, tracker.lower_bound, stopped=True)
    return _judged(Instance(graph, problem, params.get("k")), unchecked, tracker)


def preflight(graph: Any, problem: Problem, algorithm: str, params: Mapping[str, Any]) -> None:
    """Raise what `solve` would raise before it starts the algorithm."""
    _prepare(Instance(graph, problem, params.get("k")), algorithm, params)


def _run_built_in(
    instance: Instance, algorithm: str, threads: int, params: Mapping[str, Any], tracker: Tracker, began: float
) -> UncheckedResult:
    def found(cost: int, order: LazyOrder) -> None:
        tracker.found(instance.value(cost), order)

    def proved(bound: int) -> None:
        tracker.proved(instance.bound(bound))

    entry, settings = _prepare(instance, algorithm, params)
    graph = instance.indexed
    arguments = dict(settings)
    has_users_cut = factors.has_users_cut(settings)
    if has_users_cut:
        arguments["cut"] = _users_cut(settings["cut"], instance)
        del arguments["cut_factor"]
    if limit := settings.get("time_limit"):
        overhead = _CONVERTING_AND_JUDGING * (clock.now() - began)
        arguments["time_limit"] = max(0.0, min(limit, _OVERRUN * limit - overhead))
    with tracking.hooked(found, proved):
        tracker.start()
        try:
            solution = entry.load(instance.problem).order(graph, instance.problem, threads, **arguments)
        except TooLarge:
            raise
        except MemoryError as error:
            raise TooLarge(f"{algorithm} ran out of memory. {error}") from None
        times = tracker.times
    tracker.own_work = int(solution.work)
    tracker.details = solution.details

    guarantee = entry.factor(instance.problem, graph.directed, settings) if solution.finished else None
    bound = solution.lower_bound
    optimal = False
    if bound or guarantee:
        cost = instance.cost(solution.order)
        tolerance = Fraction(graph.tolerance) if graph.tolerance else 0
        if guarantee and guarantee > 1 and not has_users_cut:  # its factor is only a claim
            # The margin covers a factor like 4/3, which a float rounds down.
            bound = max(bound, math.ceil(cost / Fraction(guarantee) / (1 + Fraction(1, 10**14) + tolerance)))
        optimal = bound <= cost <= bound * (1 + tolerance)
    elif instance.encoding.offset:  # no ordering can avoid the loops
        optimal = instance.cost(solution.order) == 0
    return UncheckedResult(
        solution.order,
        times,
        algorithm,
        settings,
        lower_bound=instance.bound(bound),
        optimal=optimal,
        guarantee=guarantee,
    )


def _users_cut(cut: Any, instance: Instance) -> UsersCut:
    with clock.paused():
        function = plugins.load(cut) if isinstance(cut, str) else cut
    return UsersCut(function, instance.graph, range(instance.graph.n))


def _prepare(
    instance: Instance, algorithm: str, params: Mapping[str, Any]
) -> tuple[catalogue.Algorithm, catalogue.Settings]:
    problem = instance.problem
    entry = catalogue.find("auto" if problem.takes_k and algorithm == "exact" else algorithm)
    given = {name: value for name, value in params.items() if name != "k" or not problem.takes_k}
    settings = entry.settings(problem, instance.graph.directed, given)
    if problem.takes_k:
        settings |= {"k": instance.k, "method": entry.name}
    if check := getattr(entry.load(problem), "check", None):
        wanted = list(inspect.signature(check).parameters)[2:]
        check(instance.indexed, problem, **{name: settings[name] for name in wanted})
    return entry, settings


def _judged(instance: Instance, unchecked: UncheckedResult, tracker: Tracker) -> Result:
    graph = instance.graph
    value = judge.score(graph, unchecked.order, instance.problem, instance.k)
    if tracker.claimed_bound is not None and exceeds(tracker.claimed_bound, value):
        raise FalseClaim(f"It claims a lower bound of {tracker.claimed_bound}, but its own ordering has value {value}.")
    seconds, user_seconds, system_seconds = unchecked.times.split()
    optimal = unchecked.optimal or value == unchecked.lower_bound
    # The trace ends with the judged value, at the moment when it was first found.
    level = value * (1 + FLOAT_TOLERANCE) if isinstance(value, float) else value
    earlier = [step for step in tracker.trace if step[1] > level]
    found_at = tracker.trace[len(earlier)][0] if len(earlier) < len(tracker.trace) else round(seconds, 9)
    return Result(
        value=value,
        ordering=graph.labels_of(unchecked.order),
        lower_bound=value if optimal else unchecked.lower_bound,
        guarantee=unchecked.guarantee,
        optimal=optimal,
        seconds=seconds,
        work=tracker.work,
        problem=instance.problem.name,
        algorithm=unchecked.name,
        params=unchecked.params,
        feedback_arcs=judge.backward_arcs(graph, unchecked.order) if instance.problem.counts_arcs else None,
        cpu_seconds=user_seconds,
        system_seconds=system_seconds,
        trace=[*earlier, (found_at, value)],
        stopped=unchecked.stopped,
        details=tracker.details,
        claimed_bound=tracker.claimed_bound,
    )
