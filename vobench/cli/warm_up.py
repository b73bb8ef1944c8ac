"""Small runs that between them call every kernel, with each width of cell that weights can call for."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np

from vobench import NotApplicable, generate, min_cut, solve
from vobench.algorithms.catalogue import ALGORITHMS
from vobench.core.problems import CUTWIDTH, FAS, OLA, PATHWIDTH, Problem

_HEAVIEST = (1, 300, 10**6, 10**12)  # for cells of 8, 16, 32 and 64 bits
_PROBLEMS = (FAS, CUTWIDTH, OLA, PATHWIDTH)
_CUT_METHODS = ("tropical", "matmul", "strassen", "branch", "rounded")

Exercise = tuple[str, Callable[[], None]]


def exercises() -> list[Exercise]:
    """Each with a title."""
    own = [name for name, entry in ALGORITHMS.items() if not entry.module.startswith("external")]
    small = [(name, partial(_small_graphs, name)) for name in own if name not in _CUT_METHODS]
    large = [(f"the searches for {problem}", partial(_larger_graphs, problem)) for problem in _PROBLEMS]
    return [*small, ("minimum cuts", _cuts), *large, ("dense matrices", _dense_matrices)]


def _graphs(n: int, p: float) -> list[Any]:
    return [
        generate(family, n, p=p, weights="uniform", max_weight=heaviest)
        for family in ("digraph", "gnp")
        for heaviest in _HEAVIEST
    ]


def _small_graphs(algorithm: str) -> None:
    for graph in _graphs(13, 0.4):
        for problem in _PROBLEMS:
            with suppress(NotApplicable):
                solve(graph, problem.name, algorithm)


def _cuts() -> None:
    for graph in _graphs(12, 0.4):
        for method in _CUT_METHODS:
            with suppress(NotApplicable):
                min_cut(graph, 6, method)


def _larger_graphs(problem: Problem) -> None:
    for n, p in ((26, 0.8), (34, 0.15), (50, 0.1), (150, 0.04)):
        for graph in _graphs(n, p):
            with suppress(NotApplicable):
                solve(graph, problem.name, time_limit=0.15)
                solve(graph, problem.name, "anytime", time_limit=0.05)
                solve(graph, problem.name, "local_search")
                if n < 30:
                    solve(graph, problem.name, "set_aside", epsilon=1)
    if problem is FAS:
        solve(generate("digraph", 3000, degree=3), time_limit=1)


def _dense_matrices() -> None:
    rng = np.random.default_rng(0)
    for heaviest in _HEAVIEST:
        matrix = np.triu(rng.integers(1, heaviest + 1, (70, 70)), 1)
        turned = rng.random(matrix.shape) < 0.03
        solve(np.where(turned, 0, matrix) + np.where(turned, matrix, 0).T, time_limit=1)
