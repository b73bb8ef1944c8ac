import networkx as nx
import numpy as np
import pytest
from internals import encode

from vobench import evaluate, generate, solve
from vobench.algorithms import held_karp
from vobench.algorithms.heuristics import dense_fas, multilevel, sparse_fas, widths
from vobench.algorithms.heuristics.annealing import NOISE
from vobench.algorithms.heuristics.incumbent import Incumbent
from vobench.core.problems import PROBLEMS
from vobench.kernels import beam, insertion
from vobench.runtime.budget import Budget

METHODS = [(dense_fas, "fas"), (sparse_fas, "fas"), (multilevel, "ola"), (widths, "cutwidth"), (widths, "pathwidth")]
WEIGHTS = [{}, {"weights": "uniform"}, {"weights": "log_uniform"}, {"weights": "log_uniform", "max_weight": 10**90}]


@pytest.mark.parametrize(("method", "problem"), METHODS, ids=lambda part: getattr(part, "__name__", part))
def test_each_method_alone_comes_near_the_optimum(method, problem):
    ratios = []
    for seed in range(8):
        family = "digraph" if problem == "fas" or seed % 2 else "gnp"
        graph = encode(generate(family, 15, seed, p=0.4, **WEIGHTS[seed // 2]), problem)[0]
        best = Incumbent(graph, PROBLEMS[problem])
        method.search(best, Budget(6 * 10**7), np.random.default_rng(seed))
        assert sorted(best.order) == list(range(15))
        ratios.append(best.upper / held_karp.order(graph, PROBLEMS[problem]).lower_bound)
    assert np.median(ratios) == 1
    assert max(ratios[:4]) < 1.03


@pytest.mark.parametrize("problem", ["fas", "ola", "cutwidth", "pathwidth"])
@pytest.mark.parametrize("family", ["digraph", "gnp"])
def test_a_sweep_keeps_its_books(problem, family):
    """The profile and the gain that it updates move by move are those worked out afresh."""
    graph, objective, shape = (
        encode(generate(family, 30, weights="uniform"), "ola").graph,
        insertion.OBJECTIVES[problem],
        (0.0, 0.01),
    )
    out, into, order = graph.real(graph.out), graph.real(graph.into), np.arange(30)
    marks, profile, fresh = np.empty((2, 30), np.int64), np.empty(31), np.empty(31)
    _, before = insertion._measure(into, objective, shape, order, marks, profile)
    goal = insertion.Goal(out, into, objective, shape)
    moves = insertion.Moves(NOISE, before / 1e3, 9, np.inf)
    gain, _ = insertion._sweep(goal, insertion.Layout(order, marks, profile), moves, 10**9, 5)
    _, after = insertion._measure(into, objective, shape, order, marks.copy(), fresh)
    assert sorted(order) == list(range(30)) != order.tolist()
    assert gain == pytest.approx(before - after)
    assert problem == "fas" or profile.tolist() == fresh.tolist()


def test_a_wide_beam_is_exact_on_a_small_graph():
    graph = encode(generate("digraph", 12, p=0.4), "pathwidth")[0]
    codes = np.random.default_rng(0).integers(2**62, size=12)
    orders = [beam.search(graph.real(graph.out), graph.real(graph.into), codes, v, 900, 0.5, 0) for v in range(12)]
    assert (
        min(graph.cost(PROBLEMS["pathwidth"], order) for order in orders)
        == held_karp.order(graph, PROBLEMS["pathwidth"]).lower_bound
    )


@pytest.mark.parametrize("problem", ["fas", "ola", "cutwidth", "pathwidth"])
def test_without_a_limit_the_seed_alone_decides(problem):
    graph = generate("digraph", 150, degree=3)
    one, again, other = (
        solve(graph, problem, "anytime", seed=seed, threads=threads) for seed, threads in ((1, 1), (1, 2), (2, 1))
    )
    assert (one.ordering, one.work) == (again.ordering, again.work)
    assert one.ordering != other.ordering
    assert one.value <= solve(graph, problem, "local_search").value


@pytest.mark.parametrize("algorithm", ["anytime", "local_search", "exact", "certified"])
@pytest.mark.parametrize("limit", [0, 0.3])
def test_a_search_leaves_a_falling_trace(algorithm, limit):
    graph = generate("digraph", 300, degree=4, weights="uniform")
    result = solve(graph, "fas", algorithm, time_limit=limit, threads=2)
    seconds, values = map(list, zip(*result.trace, strict=True))
    assert seconds == sorted(seconds)
    assert values == sorted(set(values), reverse=True)
    assert (values[0], values[-1]) == (solve(graph, "fas", "greedy").value, evaluate(graph, result.ordering))
    assert (len(values) > 1) == bool(limit)


def test_anytime_finds_the_optimum_of_a_tree_and_a_grid():
    assert solve(nx.balanced_tree(2, 5), "ola", "anytime").value == 144  # Chung's formula
    assert solve(generate("grid", 144), "cutwidth", "anytime").value == 13


@pytest.mark.parametrize("problem", ["cutwidth", "pathwidth"])
def test_anytime_finds_the_width_of_a_shuffled_grid(problem):
    grid = generate("grid", 18 * 27, rows=18)
    shuffled = nx.Graph()
    shuffled.add_nodes_from(np.random.default_rng(0).permutation(len(grid)).tolist())
    shuffled.add_edges_from(grid.edges)
    assert solve(shuffled, problem, "anytime").value == grid.graph[f"optimum_{problem}"]


@pytest.mark.parametrize(("problem", "family"), [("fas", "digraph"), ("cutwidth", "gnp"), ("pathwidth", "gnp")])
def test_anytime_stops_once_it_has_a_proof(problem, family):
    """Otherwise this would take an hour."""
    graph = generate(family, 45, p=0.08)
    result = solve(graph, problem, "anytime", time_limit=3600)
    assert (result.optimal, result.value) == (True, solve(graph, problem).value)


@pytest.mark.parametrize(("problem", "family"), [("fas", "tournament"), ("ola", "gnp")])
def test_a_longer_limit_does_not_delay_a_proof(problem, family):
    graph = generate(family, 22)
    hour, year = (solve(graph, problem, "anytime", time_limit=limit) for limit in (3600, 3 * 10**7))
    assert hour.optimal
    assert year.optimal
    assert year.work < 2 * hour.work


def test_anytime_proves_what_the_lp_proves_under_wide_weights():
    """Annealing alone ends several percent above this optimum, and would take an hour."""
    graph = generate("digraph", 200, 2, degree=4, weights="log_uniform")
    result = solve(graph, "fas", "anytime", time_limit=3600)
    assert (result.optimal, result.value) == (True, solve(graph).value)
