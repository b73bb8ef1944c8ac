import numpy as np
import pytest
from internals import encode

from vobench import generate, solve
from vobench.algorithms import held_karp
from vobench.algorithms.heuristics import polishing
from vobench.algorithms.heuristics.incumbent import Incumbent
from vobench.core.problems import OLA, PROBLEMS
from vobench.kernels import insertion, sifting, structure
from vobench.runtime.budget import Budget


@pytest.mark.parametrize("problem", ["fas", "ola"])
@pytest.mark.parametrize("heaviest", [1, 100, 10**15, 10**30])
def test_restarts_reach_the_optimum_of_a_small_graph(problem, heaviest):
    for seed in range(4):
        graph = encode(generate("digraph", 10, seed, p=0.35, weights="uniform", max_weight=heaviest), problem)[0]
        best = Incumbent(graph, PROBLEMS[problem])
        polishing.polish(best, best.order, 200, seed, Budget())
        assert best.upper == held_karp.order(graph, PROBLEMS[problem]).lower_bound


def test_sifting_keeps_each_vertexs_step_of_the_cut():
    graph = encode(generate("digraph", 25, p=0.3, weights="uniform"), "ola")[0]
    w = graph.matrix.astype(np.int64)

    def steps(order):
        cuts = [w[np.ix_(order[k:], order[:k])].sum() for k in range(26)]
        return np.diff(cuts)[np.argsort(order)]

    order = np.arange(25)
    step = steps(order)
    sifting.sift(np.zeros_like(w), w + w.T, step, order, 5, 0)
    assert (step == steps(order)).all()
    assert graph.cost(OLA, order) < graph.cost(OLA, np.arange(25))


@pytest.mark.parametrize("problem", ["fas", "ola", "cutwidth", "pathwidth"])
def test_an_easy_small_graph_needs_no_kernel_for_large_ones(problem, monkeypatch):
    monkeypatch.delattr(insertion, "descend")
    monkeypatch.delattr(structure, "strong_components")
    assert solve(generate("digraph" if problem == "fas" else "gnp", 26, p=0.2), problem).optimal
