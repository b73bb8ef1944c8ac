"""Carry out one planned run, inside a worker."""

import math
import os
import statistics
import sys
import traceback
from collections.abc import Callable
from contextlib import nullcontext, suppress
from functools import cache, partial
from typing import Any

import networkx as nx

import vobench
from vobench.algorithms.catalogue import ALGORITHMS
from vobench.algorithms.external.program import Program
from vobench.api import Result, solve, solve_tracked
from vobench.core import problems
from vobench.core.errors import InvalidOrdering, NotApplicable, ProgramTimedOut, TooLarge
from vobench.instances.generating.generate import generate
from vobench.runtime import clock, memory, plugins
from vobench.runtime.digests import digest_module
from vobench.runtime.tracking import Tracker
from vobench.sweep.planning import case_graph
from vobench.sweep.running.isolation import isolated
from vobench.sweep.running.meter import Meter
from vobench.sweep.storing.store import Record, portable

_SHIP_SECONDS = 0.1  # between the orderings sent for a proof, which may make thousands of small gains


def arguments(run: Record) -> dict[str, Any]:
    """The parameters that the algorithm is given."""
    return {**run["given"], **({"k": run["k"]} if run["problem"] == "min_cut" else {})}


def is_built_in(run: Record) -> bool:
    return not (run["function"] or run["command"])


class Executor:
    """Keeps the last graph, as runs come case by case. `send` passes on what is known, in case the run never ends."""

    def __init__(self, meter: Meter, send: Callable[..., None]) -> None:
        self._meter = meter
        self._send = send
        self._case: tuple[str, nx.Graph, Record] | None = None
        self._warm: set[tuple[str, str, bool]] = set()

    def __call__(self, run: Record) -> Record:
        try:
            graph, facts = self._graph(run)
            self._send("facts", {**facts, "code": _code(run["module"]) if run["module"] else run["code"]})
            graph = problems.for_problem(graph, run["problem"])
            attempt = self._prepare(run, graph)
            results, peaks = zip(*(self._measure(run, graph, attempt) for _ in range(run["repeats"])), strict=True)
        except BaseException as error:  # a user's sys.exit() too
            return _failure(error)
        result = results[0]
        outcome = {name: getattr(result, name) for name in ("value", "lower_bound", "optimal", "work", "trace")}
        for name in ("seconds", "cpu_seconds", "system_seconds"):
            outcome[name] = round(statistics.median(getattr(repeat, name) for repeat in results), 9)
        outcome |= {"ordering": list(map(portable, result.ordering)), "peak_bytes": max(peaks)}
        if is_built_in(run):
            used = {**run["given"], **result.params}
            params = {name: value for name, value in used.items() if value is not None and name != "k"}
            params = {name: value for name, value in params.items() if name != "method" or run["problem"] != "min_cut"}
            outcome |= {"params": params, "guarantee": result.guarantee}
        elif any(repeat.stopped for repeat in results):
            outcome |= {"stopped": True, "guarantee": None}
        return {**outcome, "status": "ok"}

    def _graph(self, run: Record) -> tuple[nx.Graph, Record]:
        if self._case is None or self._case[0] != run["case"]:
            self._case = None
            if run.get("generator"):
                _plugin(run["generator"])
                with isolated(run), self._meter.limited("generator"):
                    graph = case_graph.build(run, _plugin)
            else:
                graph = case_graph.build(run)
            self._case = run["case"], graph, case_graph.describe(graph, run["problem"], run["k"])
        return self._case[1:]

    def _prepare(self, run: Record, graph: nx.Graph) -> Callable[[Tracker], Result]:
        problem = run["problem"]
        algorithm = run["algorithm"]
        params = arguments(run)
        if is_built_in(run):
            if (setting := (run["variant"], problem, graph.is_directed())) not in self._warm:
                self._warm.add(setting)
                _warm_up(graph.is_directed(), problem, algorithm, run["given"])
        else:
            algorithm = _plugin(run["function"]) if run["function"] else Program(run["command"], run["input"])
            params |= {"k": problems.cut_size(len(graph), run["k"])} if problem == "min_cut" else {}
            if run["command"] and run["timeout"]:  # it is asked to stop, where a function is killed
                params["time_limit"] = min(params.get("time_limit") or math.inf, run["timeout"])
        return partial(solve_tracked, graph, problem, algorithm, run["threads"], params)

    def _measure(self, run: Record, graph: nx.Graph, attempt: Callable[[Tracker], Result]) -> tuple[Result, int]:
        memory.limit = run["memory_limit"]
        try:
            with isolated(run) if run["function"] else nullcontext(), self._meter.limited("algorithm"):
                result = attempt(Tracker(self._shipper(run, graph)))
        finally:
            memory.limit = None
        return result, self._meter.peak

    def _shipper(self, run: Record, graph: nx.Graph) -> Callable[[Tracker], None] | None:
        """Sends each better ordering to the watcher, if that may have to kill the run."""
        timeout = run["timeout"] or math.inf
        limit = run["given"].get("time_limit") or math.inf
        if run["command"] or (is_built_in(run) and (timeout == math.inf or 1.2 * limit < timeout)):
            return None
        is_proof = is_built_in(run) and ALGORITHMS[run["algorithm"]].base is None
        shipped = 0
        last = 0.0

        def ship(tracker: Tracker) -> None:
            nonlocal shipped, last
            if len(tracker.trace) > shipped and not (is_proof and tracker.seconds < last + _SHIP_SECONDS):
                ordering = tracker.ordering()
                (*earlier, (seconds, _)) = tracker.trace[shipped:]
                value = problems.evaluate(graph, ordering, run["problem"], k=run["k"])
                self._send("found", [*earlier, (seconds, value)], list(map(portable, ordering)))
                shipped = len(tracker.trace)
                last = tracker.seconds

        return ship


_code = cache(digest_module)


@cache
def _plugin(name: str) -> Callable[..., Any]:
    function = plugins.load(name)
    sys.path.insert(0, os.getcwd())  # for what it imports when it is called
    sys.dont_write_bytecode = True
    if "numba" in sys.modules:
        clock.load("vobench.kernels.jit")  # which stops the clock for the user's compilations too
    return function


def _warm_up(directed: bool, problem: str, algorithm: str, given: dict[str, Any]) -> None:
    """A first call is slower by Python's and numpy's own set-up, so spend it on a tiny graph."""
    harmless = {name: value for name, value in given.items() if name in ("cut", "level", "alpha")}
    with suppress(ValueError):
        solve(generate("digraph" if directed else "gnp", 6, p=0.6), problem, algorithm, **harmless)


def _failure(error: BaseException) -> Record:
    if isinstance(error, NotApplicable):
        return {"status": "skipped", "message": str(error), "cause": "memory" if isinstance(error, TooLarge) else None}
    if isinstance(error, InvalidOrdering):
        return {"status": "invalid", "message": str(error)}
    if isinstance(error, ProgramTimedOut):
        return {"status": "timeout", "message": str(error)}
    place = traceback.extract_tb(error.__traceback__)[-1]
    message = f"{type(error).__name__}: {error}"[:2000]
    if isinstance(error, MemoryError):
        return {"status": "out_of_memory", "message": message, "cause": "memory"}
    if isinstance(error, ValueError) and place.filename.startswith(os.path.dirname(vobench.__file__)):
        return {"status": "error", "message": str(error)}
    return {"status": "error", "message": f"{message} ({os.path.basename(place.filename)}, line {place.lineno})"}
