"""Carry out one planned run, inside a worker."""

import os
import statistics
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from typing import Any

import networkx as nx

from vobench import clock, memory, plugins, problems
from vobench.algorithms.api import Result, solve, solve_with
from vobench.catalogue import ALGORITHMS
from vobench.digests import digest_module
from vobench.errors import InvalidOrdering, NotApplicable, TooLarge
from vobench.instances.generate import generate
from vobench.sweep.planning import case_graph
from vobench.sweep.running.meter import Meter
from vobench.sweep.storing.store import Record, portable


def arguments(run: Record) -> dict[str, Any]:
    """The parameters that a built-in algorithm is given."""
    seed = {"seed": run["seed"]} if "seed" in ALGORITHMS[run["algorithm"]].parameters else {}
    return {**seed, **run["given"], **({"k": run["k"]} if run["problem"] == "min_cut" else {})}


class Executor:
    """Keeps the last graph, as runs come case by case. `tell` passes on what is known, in case the run never ends."""

    def __init__(self, meter: Meter, tell: Callable[[Record], None]) -> None:
        self._meter, self._tell = meter, tell
        self._case: tuple[str, nx.Graph, Record] | None = None
        self._warm: set[tuple[str, str, bool]] = set()

    def __call__(self, run: Record) -> Record:
        try:
            graph, facts = self._graph(run)
            self._tell({**facts, "code": _code(run["module"])})
            graph = problems.as_posed(graph, run["problem"])
            attempt = self._prepare(run, graph)
            results, peaks = zip(*(self._measure(run, attempt) for _ in range(run["repeats"])), strict=True)
        except BaseException as error:  # a user's sys.exit() too
            return _failure(error)
        result = results[0]
        seconds = round(statistics.median(repeat.seconds for repeat in results), 9)
        outcome = {name: getattr(result, name) for name in ("value", "lower_bound", "optimal", "work")}
        outcome |= {"ordering": list(map(portable, result.ordering)), "seconds": seconds, "peak_bytes": max(peaks)}
        if not run["function"]:
            used = {**run["given"], **result.params}
            params = {name: value for name, value in used.items() if value is not None and name not in ("k", "method")}
            outcome |= {"params": params, "guarantee": result.guarantee}
        return {**outcome, "status": "ok"}

    def _graph(self, run: Record) -> tuple[nx.Graph, Record]:
        if self._case is None or self._case[0] != run["case"]:
            self._case = None
            if run.get("generator"):
                _plugin(run["generator"])
                with self._meter.limited("generator"):
                    graph = case_graph.build(run, _plugin)
            else:
                graph = case_graph.build(run)
            self._case = run["case"], graph, case_graph.describe(graph, run["problem"], run["k"])
        return self._case[1:]

    def _prepare(self, run: Record, graph: nx.Graph) -> Callable[[], Result]:
        problem, algorithm = run["problem"], run["algorithm"]
        if run["function"]:
            k = {"k": problems.cut_size(len(graph), run["k"])} if problem == "min_cut" else {}
            return partial(solve_with, _plugin(run["function"]), graph, problem, {**run["given"], **k})
        if (setting := (run["variant"], problem, graph.is_directed())) not in self._warm:
            self._warm.add(setting)
            _warm_up(graph.is_directed(), problem, algorithm, run["given"])
        return partial(solve, graph, problem, algorithm, threads=run["threads"], **arguments(run))

    def _measure(self, run: Record, attempt: Callable[[], Result]) -> tuple[Result, int]:
        memory.limit = run["memory_limit"]
        try:
            with self._meter.limited("algorithm"):
                result = attempt()
        finally:
            memory.limit = None
        return result, self._meter.peak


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
    place = traceback.extract_tb(error.__traceback__)[-1]
    message = f"{type(error).__name__}: {error}"[:2000]
    if isinstance(error, MemoryError):
        return {"status": "out_of_memory", "message": message, "cause": "memory"}
    if isinstance(error, ValueError) and place.filename.startswith(os.path.dirname(problems.__file__)):
        return {"status": "error", "message": str(error)}
    return {"status": "error", "message": f"{message} ({os.path.basename(place.filename)}, line {place.lineno})"}
