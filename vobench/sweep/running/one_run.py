"""Carry out one task, inside a worker. What it sends and returns are fields for the task's row."""

import math
import os
import statistics
import sys
from collections.abc import Callable
from contextlib import nullcontext, suppress
from functools import cache, partial
from typing import Any

from vobench.algorithms.catalogue import ALGORITHMS
from vobench.algorithms.external.program import Program
from vobench.api import solve, solve_tracked
from vobench.core import judge
from vobench.core.labelled import LabelledGraph
from vobench.core.problems import Problem
from vobench.core.results import Result
from vobench.instances.generating.generate import generate_labelled
from vobench.runtime import clock, memory, plugins
from vobench.runtime.digests import digest_module
from vobench.runtime.tracking import Tracker
from vobench.sweep.planning import case_graph
from vobench.sweep.records import Task
from vobench.sweep.running.failures import failure
from vobench.sweep.running.isolation import isolated
from vobench.sweep.running.meter import Meter
from vobench.sweep.storing.store import portable

_SEND_SECONDS = 0.1  # between the orderings sent for a proof, which may make thousands of small gains

Fields = dict[str, Any]
Attempt = Callable[[Tracker], Result]

_code = cache(digest_module)
_problem = cache(plugins.load_problem)


def arguments(task: Task, problem: Problem) -> dict[str, Any]:
    """The parameters that the algorithm is given."""
    return task.given | {"k": task.k} if problem.takes_k else dict(task.given)


class Executor:
    """Keeps the last graph, as runs come case by case. `send` passes on what is known, in case the run never ends."""

    def __init__(self, meter: Meter, send: Callable[..., None]) -> None:
        self._meter = meter
        self._send = send
        self._case: tuple[str, LabelledGraph, Fields] | None = None
        self._warm: set[tuple[str, str, bool]] = set()

    def __call__(self, task: Task) -> Fields:
        try:
            problem = _problem(task.problem)
            graph, facts = self._graph(task, problem)
            self._send("facts", facts | {"code": _code(task.module) if task.module else task.code})
            graph = graph.for_problem(problem)
            attempt = self._prepare(task, graph, problem)
            measured = [self._measure(task, graph, problem, attempt) for _ in range(task.repeats or 1)]
        except BaseException as error:  # a user's sys.exit() too
            return failure(error)
        results, peaks = zip(*measured, strict=True)
        return _outcome(task, problem, list(results)) | {"peak_bytes": max(peaks)}

    def _graph(self, task: Task, problem: Problem) -> tuple[LabelledGraph, Fields]:
        if self._case is None or self._case[0] != task.case:
            self._case = None
            if task.generator:
                _plugin(task.generator)
                with isolated(task), self._meter.limited("generator"):
                    graph = case_graph.build(task, _plugin)
            else:
                graph = case_graph.build(task)
            self._case = task.case, graph, case_graph.describe(graph, problem, task.k)
        return self._case[1:]

    def _prepare(self, task: Task, graph: LabelledGraph, problem: Problem) -> Attempt:
        params = arguments(task, problem)
        algorithm: Any = task.algorithm
        if task.function:
            algorithm = _plugin(task.function)
        elif task.command:
            algorithm = Program(task.command, task.input or "edgelist")
            if task.timeout:  # it is asked to stop, where a function is killed
                params["time_limit"] = min(params.get("time_limit") or math.inf, task.timeout)
        elif (kind := (task.setting_key, task.problem, graph.directed)) not in self._warm:
            self._warm.add(kind)
            _warm_up(task, problem, graph.directed)
        if problem.takes_k and not task.is_built_in:
            params["k"] = problem.left_size(graph.n, task.k)
        return partial(solve_tracked, graph, problem, algorithm, task.threads or 1, params)

    def _measure(self, task: Task, graph: LabelledGraph, problem: Problem, attempt: Attempt) -> tuple[Result, int]:
        memory.limit = task.memory_limit
        tracker = Tracker(self._sender(task, graph, problem))
        try:
            with isolated(task) if task.function else nullcontext(), self._meter.limited("algorithm"):
                result = attempt(tracker)
        finally:
            memory.limit = None
        return result, max(self._meter.peak, tracker.peak_bytes)

    def _sender(self, task: Task, graph: LabelledGraph, problem: Problem) -> Callable[[Tracker], None] | None:
        """Sends each better ordering to the watcher, if that may have to kill the run."""
        timeout = task.timeout or math.inf
        limit = task.given.get("time_limit") or math.inf
        if task.command or (task.is_built_in and (timeout == math.inf or 1.2 * limit < timeout)):
            return None
        is_proof = task.is_built_in and not ALGORITHMS[task.algorithm].heuristic
        sent = 0
        sent_at = 0.0

        def send(tracker: Tracker) -> None:
            nonlocal sent, sent_at
            if len(tracker.trace) > sent and not (is_proof and tracker.seconds < sent_at + _SEND_SECONDS):
                order = tracker.order()
                *earlier, (seconds, _) = tracker.trace[sent:]
                value = judge.score(graph, order, problem, problem.left_size(graph.n, task.k))
                self._send("found", [*earlier, (seconds, value)], list(map(portable, graph.labels_of(order))))
                sent = len(tracker.trace)
                sent_at = tracker.seconds

        return send


def _outcome(task: Task, problem: Problem, repeats: list[Result]) -> Fields:
    result = repeats[0]
    outcome = {name: getattr(result, name) for name in ("value", "lower_bound", "optimal", "work", "trace", "details")}
    for name in ("seconds", "cpu_seconds", "system_seconds"):
        outcome[name] = round(statistics.median(getattr(repeat, name) for repeat in repeats), 9)
    outcome["ordering"] = list(map(portable, result.ordering))
    if task.is_built_in:
        implied = ("k", "method") if problem.takes_k else ("k",)
        used = task.given | result.params
        outcome["params"] = {name: value for name, value in used.items() if value is not None and name not in implied}
        outcome["guarantee"] = result.guarantee
    elif any(repeat.stopped for repeat in repeats):
        outcome |= {"stopped": True, "guarantee": None}
    return outcome | {"status": "ok"}


@cache
def _plugin(name: str) -> Callable[..., Any]:
    function = plugins.load(name)
    sys.path.insert(0, os.getcwd())  # for what it imports when it is called
    sys.dont_write_bytecode = True
    if "numba" in sys.modules:
        clock.load("vobench.kernels.jit")  # which stops the clock for the user's compilations too
    return function


def _warm_up(task: Task, problem: Problem, directed: bool) -> None:
    """A first call is slower by Python's and numpy's own set-up, so spend it on a tiny graph."""
    harmless = {name: value for name, value in task.given.items() if name in ("cut", "level", "alpha")}
    tiny = generate_labelled("digraph" if directed else "gnp", 6, 0, "unit", {"p": 0.6})
    with suppress(ValueError):
        solve(tiny, problem, task.algorithm, **harmless)
