"""Problems from `define_problem`, against known values, brute force and the built-in problems."""

import types
from itertools import permutations

import networkx as nx
import pytest

import vobench
from vobench import define_problem, evaluate, generate, solve
from vobench.core.problems import Problem


def entering(graph, inside):
    total = 0
    for v in range(graph.n):
        for u in range(graph.n):
            if inside >> v & 1 and not inside >> u & 1:
                total += graph.weights[u, v]
    return total


def cut_after(graph, placed, v):
    return entering(graph, placed | 1 << v)


def backward(graph, placed, v):
    total = 0
    for u in range(graph.n):
        if not placed >> u & 1:
            total += graph.weights[u, v]
    return total


def boundary(graph, placed, v):
    inside = placed | 1 << v
    count = 0
    for head in range(graph.n):
        for tail in range(graph.n):
            if inside >> head & 1 and not inside >> tail & 1 and graph.weights[tail, head]:
                count += 1
                break
    return count


def eliminated_degree(graph, placed, v):
    reached = todo = 1 << v
    while todo:
        u = (todo & -todo).bit_length() - 1
        new = graph.neighbours[u] & ~reached
        reached |= new
        todo = (todo ^ 1 << u) | (new & placed)
    return (reached & ~placed).bit_count() - 1


AS_STEPS = {
    "fas": define_problem("my_fas", backward, "sum", weighted=True),
    "cutwidth": define_problem("my_cutwidth", cut_after, "max", weighted=True),
    "ola": define_problem("my_ola", cut_after, "sum", weighted=True),
    "pathwidth": define_problem("my_pathwidth", boundary, "max"),
}
TREEWIDTH = define_problem("treewidth", eliminated_degree)


@pytest.mark.filterwarnings("error")
def test_our_problems_as_steps_have_our_values():
    for name, problem in AS_STEPS.items():
        for seed in range(12):
            family = "gnp" if seed % 2 and name != "fas" else "digraph"
            graph = nx.MultiDiGraph() if family == "digraph" else nx.MultiGraph()
            made = generate(family, 2 + seed, seed, p=0.4, weights="uniform", max_weight=9)
            graph.update(made.edges(data=True), made)
            graph.add_weighted_edges_from([(0, 0, 2), (0, 1, 4)])
            optimum = solve(graph, name).value
            for algorithm in ("held_karp", "exact", "greedy", "local_search"):
                result = solve(graph, problem, algorithm)
                assert result.value == evaluate(graph, result.ordering, name) >= optimum >= result.lower_bound
                assert algorithm in ("greedy", "local_search") or (result.value, result.optimal) == (optimum, True)


def test_treewidth_is_not_split_into_strong_components():
    known = [(nx.petersen_graph(), 4), (nx.grid_2d_graph(4, 4), 4), (nx.complete_graph(6), 5), (nx.empty_graph(0), 0)]
    acyclic = nx.DiGraph(nx.wheel_graph(9).edges)
    for graph, width in [*known, (acyclic, 3), (nx.path_graph(63), 1)]:
        assert solve(graph, TREEWIDTH).value == width
    graph = generate("gnp", 18, p=0.3)
    assert solve(graph, TREEWIDTH).work < solve(graph, TREEWIDTH, "held_karp").work / 4
    with pytest.raises(vobench.TooLarge, match="63"):
        solve(nx.path_graph(64), TREEWIDTH)


def test_a_time_limit_leaves_a_true_bound():
    result = solve(nx.grid_2d_graph(7, 7), TREEWIDTH, time_limit=0.2)
    assert (result.optimal, result.guarantee) == (False, None)
    assert result.lower_bound <= 7 <= result.value


def test_a_step_that_numba_refuses_runs_as_python_and_sees_the_weights_as_given():
    def squares(graph, placed, v):
        return len(f"{placed:b}".replace("0", "")) % 2 + backward(graph, placed, v) ** 2

    problem = define_problem("squares", squares, "sum", weighted=True)
    for scale, cause in ((6, "squares runs as Python"), (10**30, "too large")):
        graph = generate("tournament", 6, weights="uniform", max_weight=5)
        for _, _, arc in graph.edges(data=True):
            arc["weight"] *= scale
        optimum = min(evaluate(graph, ordering, problem) for ordering in permutations(graph))
        for algorithm in ("exact", "held_karp"):
            with pytest.warns(UserWarning, match=cause):
                assert solve(graph, problem, algorithm).value == optimum


@pytest.mark.filterwarnings("ignore:The step")
def test_a_bad_step_is_named():
    def sometimes(graph, placed, v):
        if placed != 0b101:
            return 1.0
        return [-1.0, 0.5, 1 / (graph.n - 6)][graph.n - 4]

    problem = define_problem("bad", sometimes)
    for n, message in ((6, "raised ZeroDivisionError"), (5, "returned 0.5"), (4, "returned -1.0")):
        with pytest.raises(ValueError, match=f"step of bad, called with placed=0b101.*{message}"):
            solve(nx.path_graph(n), problem, "held_karp")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("fas", backward), "built-in"),
        (("a b", backward), "one word"),
        (("a", len), "step"),
        (("a", backward, "min"), "max"),
    ],
)
def test_a_bad_definition_is_refused(arguments, message):
    with pytest.raises(ValueError, match=message):
        define_problem(*arguments)


def test_a_changed_attribute_of_a_module_is_compiled_in():
    settings = types.ModuleType("settings")

    def step(graph, placed, v):
        return settings.COST

    problem = define_problem("constant", step)
    for settings.COST in (5, 2):
        assert solve(nx.path_graph(4), problem, "held_karp").value == settings.COST


def test_a_rare_huge_cost_falls_back_to_python():
    def step(graph, placed, v):
        return 2**60 if placed == 0b101 else v

    with pytest.warns(UserWarning, match="runs as Python"):
        assert solve(nx.path_graph(7), define_problem("rare", step), "held_karp").value == 6


@pytest.mark.parametrize(
    ("score", "message"), [(lambda p: p.n / 2, "whole number"), (lambda p: (p.weights**2).sum(), "does not double")]
)
def test_a_score_that_would_give_a_false_optimum_is_refused(score, message):
    with pytest.raises(ValueError, match=message):
        solve(nx.cycle_graph(3), Problem("odd", "", score))
