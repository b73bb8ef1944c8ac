"""Carry out one task, inside a worker. What it sends and returns are fields for the task's row."""

import math
import os
import statistics
import sys
from collections.abc import Callable
from contextlib import nullcontext, suppress
from functools import cache, partial
from pathlib import Path
from typing import Any

from vobench.algorithms.catalogue import ALGORITHMS
from vobench.algorithms.external.program import Program
from vobench.api import solve, solve_tracked
from vobench.core import judge
from vobench.core.labelled import LabelledGraph
from vobench.core.problems import PROBLEMS, Problem
from vobench.core.results import Result
from vobench.instances.generating.generate import generate_labelled
from vobench.runtime import clock, memory, plugins
from vobench.runtime.digests import digest_module
from vobench.runtime.tracking import Tracker
from vobench.sweep.planning import case_graph, in_memory
from vobench.sweep.records import Task
from vobench.sweep.running.failures import failure
from vobench.sweep.running.isolation import isolated
from vobench.sweep.running.meter import Meter
from vobench.sweep.storing import saved_graphs
from vobench.sweep.storing.store import portable

_SEND_SECONDS = 0.1  # between the orderings sent for a proof, which may make thousands of small gains

Fields = dict[str, Any]
Attempt = Callable[[Tracker], Result]

_OF_THE_RESULT = ("value", "lower_bound", "claimed_bound", "optimal", "work", "trace", "details")

_code = cache(digest_module)


def arguments(task: Task, problem: Problem) -> dict[str, Any]:
    """The parameters that the algorithm is given."""
    return task.given | {"k": task.k} if problem.takes_k else dict(task.given)


class Executor:
    """Keeps the last graph, as runs come case by case. `send` passes on what is known, in case the run never ends."""

    def __init__(self, meter: Meter, send: Callable[..., None]) -> None:
        self._meter = meter
        self._send = send
        self._case: tuple[str, LabelledGraph, Fields] | None = None
        self._tracker = Tracker()
        self._warm: set[tuple[str, str, bool]] = set()

    def __call__(self, task: Task) -> Fields:
        try:
            self._tracker = Tracker()
            problem = _problem(task.problem, task.output, task.code.rpartition("-")[2])
            graph, facts = self._graph(task, problem)
            self._send("facts", facts | {"code": _loaded_code(task)})
            graph = graph.for_problem(problem)
            if task.kind == "graph":
                return {"status": "built"}
            attempt = self._prepare(task, graph, problem)
            measured = [self._measure(task, graph, problem, attempt) for _ in range(task.repeats or 1)]
        except BaseException as error:  # a user's sys.exit() too
            return failure(error) | {"log": self._tracker.log}
        results, peaks = zip(*measured, strict=True)
        return _outcome(task, problem, list(results)) | {"peak_bytes": max(peaks), "log": self._tracker.log}

    def _graph(self, task: Task, problem: Problem) -> tuple[LabelledGraph, Fields]:
        if self._case is None or self._case[0] != task.case:
            self._case = None
            if task.is_users_graph:
                for name in filter(None, (task.generator, task.instance_params.get("reader"))):
                    _plugin(name)
                with isolated(task), self._meter.limited("generator" if task.generator else "reader"):
                    graph = case_graph.build(task, _plugin)
            else:
                graph = case_graph.build(task)
            facts = case_graph.describe(graph, problem, task.k)
            if task.is_users_graph and task.output:
                taken = graph.for_problem(problem)
                saved_graphs.save(taken, saved_graphs.path(task.output, facts["graph"], facts["labels"]))
            self._case = task.case, graph, facts
        return self._case[1:]

    def _prepare(self, task: Task, graph: LabelledGraph, problem: Problem) -> Attempt:
        params = arguments(task, problem)
        algorithm: Any = task.algorithm
        if task.function and in_memory.holds(task.function):
            algorithm = _unpickled(in_memory.path(task.output or "", task.code))
        elif task.function:
            algorithm = _plugin(task.function)
        elif task.cut_function:
            params["cut"] = _plugin(task.cut_function)
        elif task.command:
            algorithm = Program(task.command, task.input or "edgelist")
            if task.timeout:  # it is asked to stop, where a function is killed
                params["time_limit"] = min(params.get("time_limit") or math.inf, task.timeout)
        elif task.problem in PROBLEMS and (kind := (task.setting_key, task.problem, graph.directed)) not in self._warm:
            self._warm.add(kind)
            _warm_up(task, problem, graph.directed)
        if problem.takes_k and not task.is_built_in:
            params["k"] = problem.left_size(graph.n, task.k)
        return partial(solve_tracked, graph, problem, algorithm, task.threads or 1, params)

    def _measure(self, task: Task, graph: LabelledGraph, problem: Problem, attempt: Attempt) -> tuple[Result, int]:
        memory.limit = task.memory_limit
        tracker = self._tracker = Tracker(self._sender(task, graph, problem))
        try:
            with (
                isolated(task) if task.function or task.cut_function else nullcontext(),
                self._meter.limited("algorithm"),
            ):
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
                claims = {"work": tracker.work, "claimed_bound": tracker.claimed_bound, "details": tracker.details}
                self._send("found", [*earlier, (seconds, value)], list(map(portable, graph.labels_of(order))), claims)
                sent = len(tracker.trace)
                sent_at = tracker.seconds

        return send


def _outcome(task: Task, problem: Problem, repeats: list[Result]) -> Fields:
    result = repeats[0]
    outcome = {name: getattr(result, name) for name in _OF_THE_RESULT}
    for name in ("seconds", "cpu_seconds", "system_seconds"):
        outcome[name] = round(statistics.median(getattr(repeat, name) for repeat in repeats), 9)
    outcome["ordering"] = list(map(portable, result.ordering))
    if task.is_built_in:
        implied = ("k", "method") if problem.takes_k else ("k",)
        used = task.given | result.params
        if task.cut_function:
            used["cut"] = task.cut_function
        outcome["params"] = {name: value for name, value in used.items() if value is not None and name not in implied}
        outcome["guarantee"] = result.guarantee
    elif any(repeat.stopped for repeat in repeats):
        outcome |= {"stopped": True, "guarantee": None}
    return outcome | {"status": "ok"}


def _loaded_code(task: Task) -> str:
    if not task.module:
        return task.code
    _, hyphen, rest = task.code.partition("-")
    return _code(task.module) + hyphen + rest


@cache
def _problem(name: str, output: str, digest: str) -> Problem:
    if in_memory.holds_problem(name):
        return _unpickled(in_memory.path(output, digest))
    return plugins.load_problem(name)


@cache
def _unpickled(file: Path) -> Any:
    sys.path.insert(0, os.getcwd())  # for the user's modules that it refers to
    return _made_ready(in_memory.load(file))


@cache
def _plugin(name: str) -> Callable[..., Any]:
    return _made_ready(plugins.load(name))


def _made_ready(function: Any) -> Any:
    sys.path.insert(0, os.getcwd())  # for what it imports when it is called
    sys.dont_write_bytecode = True
    if "numba" in sys.modules:
        clock.load("vobench.kernels.jit")  # which stops the clock for the user's compilations too
    return function


def _warm_up(task: Task, problem: Problem, directed: bool) -> None:
    """A first call is slower by Python's and numpy's own set-up, so spend it on a tiny graph."""
    harmless = {name: value for name, value in task.given.items() if name in ("cut", "level", "alpha", "leaves")}
    tiny = generate_labelled("digraph" if directed else "gnp", 6, 0, "unit", {"p": 0.6})
    with suppress(ValueError):
        solve(tiny, problem, task.algorithm, **harmless)
