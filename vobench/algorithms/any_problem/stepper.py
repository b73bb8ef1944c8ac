"""Run the kernels of `stepping` with a problem's step: compiled where that is exact, and otherwise as Python."""

import warnings
from collections.abc import Callable
from functools import lru_cache, partial
from random import Random
from typing import Any

import numpy as np

from vobench.algorithms.any_problem.compiling import compile_step
from vobench.core.graph import Graph
from vobench.core.problems import Problem
from vobench.core.solutions import Solution
from vobench.core.steps import StepGraph, checked_step
from vobench.kernels.stepping import CompiledStep
from vobench.runtime import clock
from vobench.runtime.objects import Content

_MOST_WEIGHT = 2**28  # in all. Up to here even the square of a sum of weights fits into a cost.


class _BeyondWords(Exception):
    """The compiled step has failed where the step as it is written does not."""


def with_stepper(graph: Graph, problem: Problem, search: Callable[["Stepper"], Solution]) -> Solution:
    """The search starts again in Python if it meets a cost that the compiled step cannot give."""
    try:
        return search(Stepper(graph, problem))
    except _BeyondWords as error:
        return search(Stepper(graph, problem, str(error)))


class Stepper:
    """`cell` is the type for arrays of costs. `notice` says why the step runs as Python, if it does."""

    def __init__(self, graph: Graph, problem: Problem, notice: str | None = None) -> None:
        assert graph.steps and problem.step
        self._graph = graph.steps
        self._problem = problem
        self._fault = np.zeros(3, np.int64)
        self._arrays = _as_arrays(graph.steps)
        with clock.paused():
            compiled: Any = notice or _compiled(problem, graph.steps, self._arrays)
        self.notice = compiled if isinstance(compiled, str) else None
        self.cell = np.dtype(object if self.notice else np.int64)
        self._step: Any = partial(checked_step, problem, graph.steps)
        if self.notice:
            warnings.warn(f"The step of {problem} runs as Python, which is far slower: {self.notice}.", stacklevel=2)
        elif self._arrays:
            self._code = compiled  # it must outlive its address
            weights, neighbours = (array.ctypes.data for array in self._arrays)
            self._step = CompiledStep(self._code.address, graph.n, weights, neighbours, self._fault.ctypes.data)

    @property
    def details(self) -> dict[str, str]:
        return {"uncompiled": self.notice} if self.notice else {}

    def run(self, kernel: Callable[..., Any], *arguments: Any) -> Any:
        """Its arrays of costs decide whether it runs compiled."""
        result = kernel(self._step, self._problem.additive, *arguments)
        has_failed, placed, v = self._fault.tolist()
        if has_failed:
            cost = checked_step(self._problem, self._graph, placed, v)  # which raises with the cause, as a rule
            raise _BeyondWords(f"compiled, with integers of 64 bits, it fails to give the cost {cost}")
        return result

    def confirm(self, found: int, judged: int) -> None:
        """A proof rests on the compiled step, so that must agree with the step as it is written."""
        if found != judged:
            raise ValueError(
                f"The step of {self._problem} gave {found} in the search, and {judged} for that ordering afterwards. "
                "It must depend on its arguments alone, and compiled it has integers of 64 bits."
            )


def _as_arrays(graph: StepGraph) -> tuple[np.ndarray, np.ndarray] | None:
    """None if the weights need more than a word."""
    kinds = set(map(type, graph.weights.flat))
    if not kinds <= {int, float} or graph.weights.sum() > _MOST_WEIGHT:
        return None
    return graph.weights.astype(np.float64 if float in kinds else np.int64), np.array(graph.neighbours, np.int64)


def _compiled(problem: Problem, graph: StepGraph, arrays: tuple[np.ndarray, np.ndarray] | None) -> Any:
    """The compiled step, or the reason why there is none."""
    if arrays is None:
        return "its weights are too large or too fine for words of 64 bits"
    compiled = _cached(problem.step, arrays[0].dtype, Content(problem.step, as_loaded=True).digest)
    if isinstance(compiled, str):
        return compiled
    weights, neighbours = (array.ctypes.data for array in arrays)
    fault = np.zeros(3, np.int64)
    placed = 0
    for v in Random(0).sample(range(graph.n), graph.n):  # an overflow is silent, so try both along one ordering
        cost = compiled.ctypes(graph.n, weights, neighbours, fault.ctypes.data, placed, v)
        if cost != checked_step(problem, graph, placed, v) or fault[0]:
            return "compiled, with integers of 64 bits, it gives other costs"
        placed |= 1 << v
    return compiled


@lru_cache(16)
def _cached(step: Callable[..., Any], weight_type: np.dtype, digest: str) -> Any:
    """numba freezes the globals that a step names, so a change to one of them must compile it again."""
    return compile_step(step, weight_type)
